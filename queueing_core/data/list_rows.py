"""The headings and rows of a short table, apart from its titles, totals and remarks."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise, zip_longest
from typing import NamedTuple

from queueing_core.base.errors import InputError
from queueing_core.data import words
from queueing_core.data.files import Grid, read_file
from queueing_core.text.numbers import read_number
from queueing_core.text.scanner import could_be
from queueing_core.text.stamps import weekday_of

MOST_ROWS, MOST_COLUMNS = 10_000, 200
_LATEST_HEADER = 15  # rows from the top
_NO_VALUE = ("n/a", "#n/a", "n.a.", "null", "nan")
_TOTAL = re.compile(rf"{words.TOTAL}(?: (?:hours|calls|for the \w+|\w+ ?day))?:?", re.IGNORECASE)
_CLEAR_MAJORITY = 2 / 3

Test = Callable[[str], bool]


class ListRows(NamedTuple):
    """The columns at the places `set_aside` are not used, whatever their headings say. `key` has the codes
    that the file explains, each with its meaning."""

    headings: tuple[str, ...]
    columns: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    left_out: tuple[str, ...]
    set_aside: tuple[int, ...] = ()
    key: tuple[tuple[str, str], ...] = ()


class _Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_a_value(self) -> bool:
        """A cell that begins with a figure, as few headings do."""
        return any(re.match(r"\W?\d", cell) for cell in self.cells)


def tidied(cell: str) -> str:
    cell = " ".join(re.sub("[\u200b\u200e\u200f\ufeff]", "", cell).split())
    if formula := re.fullmatch(r'="(.*)"', cell):  # how some systems keep a spreadsheet from changing a value
        cell = formula[1]
    return "" if cell.lower() in _NO_VALUE else cell.removeprefix("'")


def _lines_of(grid: Grid, of_numbers: bool) -> list[_Line]:
    lines = [
        _Line(number, [tidied(cell) for cell in row])
        for number, row in zip(grid.cells.index, grid.cells.to_numpy().tolist(), strict=True)
    ]
    if not of_numbers or grid.sheet:
        return lines
    if grid.separator == "," and _are_single_numbers(lines):
        return [_Line(line.number, [",".join(line.filled)]) for line in lines]
    has_one_column = all(len(line.filled) <= 1 for line in lines)
    if has_one_column and not all(could_be(read_number, line.filled[0]) for line in lines[1:] if line.filled):
        return [_Line(line.number, _cut_at_spaces("".join(line.cells))) for line in lines]
    if has_one_column and len(lines) == 1:
        return [_Line(1, _cut_at_spaces(lines[0].cells[0]))]
    return lines


def _cut_at_spaces(text: str) -> list[str]:
    """A time keeps its am or pm, its other end and its weekday."""
    return re.findall(
        r"(?i)(?:[a-z]{3,9} (?=\d+:))?\d\S*(?: ?[ap]m)?(?: (?:-|–|to) \d\S*(?: ?[ap]m)?)?|\S+", text
    )


def _are_single_numbers(lines: list[_Line]) -> bool:
    """Such as 1,200 and 20,5, as against 8,20 and 9,35, whose first halves count the hours."""
    cut = [line.filled for line in lines if line.filled]
    if not all(could_be(read_number, ",".join(cells)) for cells in cut):
        return False
    firsts = [int(cells[0][:9]) for cells in cut if len(cells) == 2 and cells[0].isdecimal()]
    counts_hours = len(firsts) == len(cut) > 1 and all(later == hour + 1 for hour, later in pairwise(firsts))
    return not counts_hours


def _runs_across(lines: list[_Line], labels_a_row: Test) -> bool:
    """One row of numbers, or labels that lie along the top and not down the side."""
    first, *others = lines
    if not others:
        is_one_row_of_a_table = labels_a_row(first.filled[0]) and not could_be(read_number, first.filled[0])
        return len(first.filled) > 1 and first.has_a_value and not is_one_row_of_a_table
    along, down = first.filled[1:], [line.cells[0] for line in others]
    return (
        len(along) > 1
        and sum(map(labels_a_row, along)) >= _CLEAR_MAJORITY * len(along)
        and sum(map(labels_a_row, down)) < _CLEAR_MAJORITY * len(down)
    )


def is_number(cell: str) -> bool:
    return could_be(read_number, cell)


def _could_be_the_header(line: _Line, is_heading: Test, is_first: bool) -> bool:
    known = sum(map(is_heading, line.filled))
    if known > 1 and known >= len(line.filled) - 1 and not any(map(is_number, line.filled)):
        return True  # even with a heading that begins with a figure, such as a date
    if not known or line.has_a_value:
        return False
    return known > 1 or is_first or is_heading(line.filled[0])


def _header_place(lines: list[_Line], is_heading: Test) -> int | None:
    """The row with the most headings that are known, or else a full row of words above the first values."""
    top = lines[:_LATEST_HEADER]
    first_values = next(
        (at for at, line in enumerate(top) if line.has_a_value and len(line.filled) > 1), len(top)
    )
    candidates = [
        at
        for at, line in enumerate(top[: first_values + 1])
        if _could_be_the_header(line, is_heading, at == 0)
    ]
    if candidates:
        return max(candidates, key=lambda at: (sum(map(is_heading, top[at].filled)), len(top[at].filled)))
    width = max(len(line.filled) for line in top)
    if 0 < first_values < len(top) and len(top[first_values - 1].filled) == width:
        return first_values - 1
    return None


def _why_no_data(line: _Line, header: _Line | None) -> str:
    if _TOTAL.fullmatch(line.filled[0]):
        return "a total"
    if header and line.filled == header.filled:
        return "the headings again"
    if all(re.fullmatch(r"[-=_`: ]{3,}|[(\[].*[)\]]", cell) for cell in line.filled):
        return "a rule, or a row of units"
    if header and line.number == header.number + 1 and not line.cells[0] and not line.has_a_value:
        return "a row of units"
    return "a remark" if line.filled[0].startswith("# ") else ""


def _left_out(line: _Line, why: str) -> str:
    return f"Row {line.number} (“{line.filled[0][:40]}”) is {why}, and is left out."


def rows_in(
    name: str, content: bytes, is_heading: Test, labels_a_row: Test | None, of_numbers: bool
) -> ListRows:
    """From the first sheet that is shown. In a single column of numbers, an empty line is an empty row."""
    grids = [grid for grid in read_file(name, content) if grid.cells.size] if content.strip() else []
    grids.sort(key=lambda grid: grid.hidden)
    if grids and (len(grids[0].cells) > MOST_ROWS or grids[0].cells.shape[1] > 10 * MOST_COLUMNS):
        raise InputError(name, ..., f"it is past the limit of {MOST_ROWS:,} rows for a table of this kind")
    every_line = _lines_of(grids[0], of_numbers) if grids else []
    lines = [line for line in every_line if line.filled]
    if not lines:
        raise InputError(name, ..., "it is empty")
    left_out = [f"The sheet {grid.sheet} is left out." for grid in grids[1:]]
    left_out += [f"{remark[0].upper()}{remark[1:]}." for remark in grids[0].remarks]

    usual_width = Counter(len(line.filled) for line in lines).most_common(1)[0][0]
    while labels_a_row and usual_width > 1 and len(lines[0].filled) == 1:
        left_out.append(_left_out(lines.pop(0), "a title"))
    if labels_a_row and _runs_across(lines, labels_a_row):
        turned = zip_longest(*(line.cells for line in lines), fillvalue="")
        every_line = [_Line(number, list(cells)) for number, cells in enumerate(turned, 1)]
        lines = [line for line in every_line if line.filled]

    place = _header_place(lines, is_heading)
    header = None if place is None else lines[place]
    if place is not None:
        left_out += [_left_out(line, "above the headings") for line in lines[:place]]
        lines = lines[place + 1 :]
    if of_numbers and lines and all(len(line.filled) == 1 for line in lines):
        lines = [line for line in every_line if lines[0].number <= line.number <= lines[-1].number]
    reasons = [_why_no_data(line, header) if line.filled else "" for line in lines]
    left_out += [_left_out(line, why) for line, why in zip(lines, reasons, strict=True) if why]
    lines = [line for line, why in zip(lines, reasons, strict=True) if not why]
    if not lines:
        raise InputError(name, ..., "it has headings but no rows")
    return _as_columns(name, header.cells if header else [], lines, left_out)


def _as_columns(name: str, headings: list[str], lines: list[_Line], left_out: list[str]) -> ListRows:
    """Without those that have neither a heading nor a value, where there are headings or before the first."""
    columns = list(zip_longest(*(line.cells for line in lines), fillvalue=""))
    while columns and not any(columns[-1]):
        columns.pop()
    while headings and not headings[-1]:
        headings = headings[:-1]
    if headings and len(headings) == len(columns) - 1 and headings[0] and weekday_of(headings[0]) is not None:
        headings = ["", *headings]  # its empty corner was lost in pasting
    pairs = [
        (heading, cells or ("",) * len(lines))
        for heading, cells in zip_longest(headings, columns, fillvalue="")
        if heading or any(cells) or not headings
    ]
    while not pairs[0][0] and not any(pairs[0][1]):
        pairs.pop(0)
    if len(pairs) > MOST_COLUMNS:
        raise InputError(
            name, ..., f"it is past the limit of {MOST_COLUMNS} columns for a table of this kind"
        )
    return ListRows(
        headings=tuple(heading[:120] for heading, _ in pairs),
        columns=tuple(tuple(cells) for _, cells in pairs),
        lines=tuple(line.number for line in lines),
        left_out=tuple(left_out),
    )
