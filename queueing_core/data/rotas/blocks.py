"""A sheet cut into blocks, each with one run of days across it and its own columns of names."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from queueing_core.data.lists import is_heading_of
from queueing_core.data.rotas import times
from queueing_core.data.rotas.day_headings import DayHeading, Header
from queueing_core.data.rotas.phrases import NOTE, WEEK, WEEK_NUMBERS
from queueing_core.data.rotas.sheets import LONGEST_CODE, NotARota, Sheet, filled, most
from queueing_core.text.days import read_days
from queueing_core.text.scanner import could_be

_TITLE_ROWS = 3  # above a block that is not the first
_MOST_CELLS_IN_A_TITLE = 3
_PARTS_OF_A_DAY = ("shift_start", "shift_end", "unpaid_break", "hours_worked")


class Day(NamedTuple):
    heading: DayHeading
    columns: range


class Block(NamedTuple):
    """`labels` are the columns that say whose a row is, and `others` those that follow the days. `parts` has
    what each column is for, such as "shift_start", where a row of headings under the days says so."""

    sheet: Sheet
    heading_rows: range
    rows: range
    days: list[Day]
    labels: list[int]
    others: list[int]
    parts: dict[int, str]
    titles: list[str]

    def heading_of(self, column: int) -> str:
        return next(iter(filled(self.sheet.rows[row][column] for row in reversed(self.heading_rows))), "")

    def cells_of(self, column: int) -> list[str]:
        return filled(self.sheet.rows[row][column] for row in self.rows)


def part_named(heading: str) -> str:
    return next((part for part in _PARTS_OF_A_DAY if heading and is_heading_of(heading, part)), "")


def _heads_parts(cells: list[str], header: Header) -> bool:
    """Whether a row repeats headings such as Start and Finish, or AM and PM, under each day."""
    under_days = filled(cells[min(header.days) :])
    if sum(part_named(cell) in ("shift_start", "shift_end") for cell in under_days) >= len(header.days):
        return True
    is_nobodys = all(is_heading_of(cell, "name") for cell in filled(cells[: min(header.days)]))
    in_words = not any(times.has_times(cell) or times.is_a_time(cell) for cell in under_days)
    return is_nobodys and in_words and len(under_days) >= 2 * len(header.days)


def _days_of(sheet: Sheet, header: Header) -> list[Day]:
    """A day runs up to the next heading, and is no wider than most days are."""
    starts = list(header.days)
    widths = sorted(later - start for start, later in pairwise(starts))
    usual_width = widths[(len(widths) - 1) // 2]
    days = []
    for start, following in pairwise([*starts, sheet.width]):
        has_another_heading = (
            column
            for column in range(start + 1, following)
            if any(sheet.rows[row][column] not in ("", sheet.rows[row][start]) for row in header.rows[:1])
        )
        stop = next(has_another_heading, following)
        is_before_names = _holds_names(sheet, header, stop - 1)
        if following == sheet.width or is_before_names:
            stop = min(stop, start + usual_width)
        days.append(Day(header.days[start], range(start, stop)))
    return days


def _holds_names(sheet: Sheet, header: Header, column: int) -> bool:
    """Whether a column among the days has names, as for a second week beside the first."""
    below = sheet.rows[header.rows.stop :]
    names = {cell for cells in below for cell in cells[: min(header.days)] if not cell.isdecimal()}
    texts = filled(cells[column] for cells in below)
    headings = filled(sheet.rows[row][column] for row in header.rows)
    corner = {cell for row in header.rows for cell in sheet.rows[row][: min(header.days)]}
    if any(heading in corner or is_heading_of(heading, "name") for heading in headings):
        return True
    return most(texts, names.__contains__) or (not headings and most(texts, _could_be_a_name))


def _could_be_a_name(text: str) -> bool:
    return len(text) > LONGEST_CODE and text[0].isalpha() and not times.has_times(text)


def _side_by_side(sheet: Sheet, header: Header) -> list[list[Day]]:
    days = _days_of(sheet, header)
    runs = [days[:1]]
    for day, later in pairwise(days):
        gap = range(day.columns.stop, later.columns.start)
        if any(_holds_names(sheet, header, column) for column in gap):
            runs.append([])
        runs[-1].append(later)
    return runs


def _titles_above(sheet: Sheet, rows: range, columns: range, first_day: int) -> list[str]:
    """The nearest first. A row's cells are one title, as in "Week commencing" and then a date."""
    titles = []
    for row in reversed(rows):
        cells = filled(sheet.rows[row][columns.start : columns.stop])
        is_somebodys = any(map(times.has_times, filled(sheet.rows[row][first_day:]))) and len(cells) > 2
        if cells and not is_somebodys:
            titles.append(" ".join(cells))
    return titles


def _first_title_row(sheet: Sheet, header: Header, before: Header | None) -> int:
    if before is None:
        return 0
    row = header.rows.start
    while row > max(before.rows.stop, header.rows.start - _TITLE_ROWS):
        if len(filled(sheet.rows[row - 1])) > _MOST_CELLS_IN_A_TITLE:
            break
        row -= 1
    return row


def _week_by_week(block: Block) -> Iterator[Block]:
    """Weeks may share one row of days, each under a title of its own or named in a column."""
    week_columns = [column for column in block.labels if WEEK_NUMBERS.are_all_of(block.heading_of(column))]
    has_names_too = any(block.cells_of(column) for column in block.labels if column not in week_columns)
    titles: dict[int, str] = {}
    for row in block.rows if not any(day.heading.date or day.heading.number for day in block.days) else ():
        cells = block.sheet.rows[row]
        texts = filled(cells[min(block.labels, default=0) : block.days[-1].columns.stop])
        if week_columns and has_names_too and cells[week_columns[0]]:
            title = f"Week: {cells[week_columns[0]]}"
        elif 0 < len(texts) <= 2 and WEEK.are_in(texts[0]) and not any(map(times.has_times, texts)):
            title = " ".join(texts)
        else:
            continue
        if title not in titles.values():
            titles[row] = title
    for start, stop in pairwise(sorted({block.rows.start, *titles, block.rows.stop})):
        if start in titles:
            yield block._replace(rows=range(start, stop), titles=[titles[start]])
        else:
            yield block._replace(rows=range(start, stop))


def check_for_days_not_understood(block: Block) -> None:
    """A column of shifts under a heading such as "Wensday" or "Mon-Fri" cannot just be left out."""
    first, last = block.days[0].columns.start, block.days[-1].columns.stop
    for column in block.labels + block.others:
        heading, cells = block.heading_of(column), block.cells_of(column)
        if NOTE.are_all_of(heading) or WEEK.are_in(heading) or is_heading_of(heading, "shift_text"):
            continue
        is_among_days = first < column < last and most(cells, lambda cell: cell[0].isalpha())
        is_beside_days = first - 1 <= column <= last or could_be(read_days, heading)
        if heading and (is_among_days or (is_beside_days and most(cells, times.has_times))):
            raise NotARota(f"the heading “{heading[:30]}” is not understood as one day")


def blocks_in(sheet: Sheet, headers: list[Header]) -> Iterator[Block]:
    ends = [header.rows.start for header in headers[1:]] + [len(sheet.rows)]
    for header, before, end in zip(headers, [None, *headers], ends, strict=False):
        heading_rows, parts = header.rows, {}
        if header.rows.stop < end and _heads_parts(sheet.rows[header.rows.stop], header):
            parts = dict(enumerate(map(part_named, sheet.rows[header.rows.stop])))
            heading_rows = range(header.rows.start, header.rows.stop + 1)
        title_rows = range(_first_title_row(sheet, header, before), header.rows.start)
        runs = _side_by_side(sheet, header)
        lefts = [0, *(run[-1].columns.stop for run in runs[:-1])]
        for days, left in zip(runs, lefts, strict=True):
            first, last = days[0].columns.start, days[-1].columns.stop
            right = sheet.width if days is runs[-1] else last
            in_a_day = {column for day in days for column in day.columns}
            block = Block(
                sheet,
                heading_rows,
                rows=range(heading_rows.stop, end),
                days=days,
                labels=list(range(left, first)),
                others=[column for column in range(first, right) if column not in in_a_day],
                parts=parts,
                titles=_titles_above(sheet, header.rows, range(left, first), first)
                + _titles_above(sheet, title_rows, range(left, right), first),
            )
            yield from _week_by_week(block)
