"""The key that says what a rota's codes mean, wherever it stands: below, beside or on another sheet."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from queueing_core.data.list_rows import is_number
from queueing_core.data.lists import is_heading_of
from queueing_core.data.rotas import times
from queueing_core.data.rotas.dates import is_a_date, undated_day
from queueing_core.data.rotas.phrases import KEY
from queueing_core.data.rotas.sheets import LeftOut, Sheet, filled

_LONGEST_CODE = 12  # characters
_LONGEST_BARE_CODE = 4  # where no times follow it, or it is not used
_MOST_CELLS_AFTER = 5  # such as a description, a start, an end, a break and the hours
_CODE_AND_MEANING = re.compile(r"(?:[^\W\d]+: )?([^\W_][\w/]{0,11})(?: ?= ?|: | [-–] | (?=\(?\d))(.+)")
_CLOCK_ALONE = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_BEFORE_A_CODE = re.compile(r"[,;|]? +(?=[\w/]{1,12} ?=)|[,;|] *(?=[^\W\d][\w/]{0,11}(?::| [-–] | \d))")


class _Line(NamedTuple):
    """What may be a line of a key: `size` cells from a place, with `meanings` by code."""

    row: int
    column: int
    size: int
    meanings: dict[str, str]


def _meaning_in(cells: list[str], headings: list[str]) -> str:
    """Empty unless the cells give one shift, or a word for not working."""
    breaks = [
        cell
        for cell, heading in zip(cells, headings, strict=False)
        if is_heading_of(heading, "unpaid_break") and cell
    ]
    lunch = times.lunch_in(breaks[0]) if breaks else ""
    with_times = [cell for cell in cells if times.has_times(cell)]
    if len(with_times) == 1:
        found = times.times_among_words(re.sub(r"(?i)\b(?:late|close)\b", "", with_times[0]).strip())
        return times.with_lunch(found.text, lunch) if found else ""
    clocks = [cell for cell in cells if times.is_a_time(cell)]
    if not with_times and len(clocks) >= 2 and not all(len(cell) <= 2 for cell in clocks[:2]):
        return times.with_lunch(times.between(*clocks[:2]), lunch)
    in_words = [cell for cell in cells if not is_number(cell)]
    return in_words[0] if len(in_words) == 1 and times.meaning_of(in_words[0]) else ""


def _is_a_day(cell: str) -> bool:
    return is_a_date(times.split_stamp(cell).date or cell) or (
        len(cell) > 2 and undated_day(cell) is not None
    )


def _line_at(sheet: Sheet, row: int, column: int, headings: list[str]) -> _Line | None:
    code, *after = sheet.rows[row][column:]
    while after and not after[-1]:
        after.pop()
    if any(map(_is_a_day, filled([code, *after][: _MOST_CELLS_AFTER + 2]))):
        return None
    written_out = [
        _CODE_AND_MEANING.fullmatch(part) for cell in filled([code, *after]) for part in _parts(cell)
    ]
    if all(written_out) and (not after or "=" in code or ":" in code):
        meanings = {found[1]: _meaning_in([found[2]], []) for found in written_out if found}
        if any(meanings.values()) or "=" in code:
            return _Line(row, column, 1 + len(after), meanings)
    code = code.rstrip(" =:")
    if not 0 < len(filled(after)) <= _MOST_CELLS_AFTER or len(code) > _LONGEST_CODE or times.has_times(code):
        return None
    meaning = _meaning_in(after, headings[column + 1 :])
    is_described = len(filled(after)) == 1 and len(code) <= _LONGEST_BARE_CODE < len(filled(after)[0])
    return _Line(row, column, 1 + len(after), {code: meaning}) if meaning or is_described else None


def _parts(cell: str) -> list[str]:
    return filled(_BEFORE_A_CODE.split(re.sub(r"(?i)^(?:key|legend|codes):? ", "", cell)))


def _possible_lines(sheet: Sheet) -> list[_Line]:
    """A line begins its row, or follows an empty column, or stands under or after a word such as "Key"."""
    is_empty = [not any(column) for column in zip(*sheet.rows, strict=True)]
    apart = {column for column in range(1, sheet.width) if is_empty[column - 1]}
    lines = []
    headings: list[str] = []
    for row, cells in enumerate(sheet.rows):
        places = [column for column, cell in enumerate(cells) if cell]
        labels = [column for column in places if len(cells[column]) < 20 and KEY.are_all_of(cells[column])]
        places = [column for column in places if column not in labels]
        starts = [column for column in places if column == places[0] or column in apart]
        line = next(filter(None, (_line_at(sheet, row, column, headings) for column in starts)), None)
        if line:
            lines.append(line)
        elif any(is_heading_of(cells[column], "unpaid_break") for column in places if len(cells[column]) > 4):
            headings = cells
        apart.update(labels)
    return lines


def _places_of_texts(sheets: list[Sheet]) -> dict[str, set[tuple[str, int]]]:
    """The sheets and rows in which each short text follows another cell, as a code follows a name.
    One that stands before a start time is rather a label of that shift."""
    places = defaultdict(set)
    for sheet in sheets:
        for row, cells in enumerate(sheet.rows):
            for cell, following in pairwise([*filled(cells)[1:], ""]):
                if len(cell) <= _LONGEST_CODE and not _CLOCK_ALONE.fullmatch(following):
                    places[cell.casefold()].add((sheet.name, row))
    return places


def _lines_of_the_key(sheet: Sheet, places: dict[str, set[tuple[str, int]]]) -> list[_Line]:
    """Those whose code is in use, and the short codes that are listed with them."""
    possible = _possible_lines(sheet)

    def is_used(line: _Line) -> bool:
        return any(places.get(code.casefold(), set()) - {(sheet.name, line.row)} for code in line.meanings)

    found = {(line.row, line.column): line for line in possible if is_used(line)}
    for lines, step in ((possible, -1), (possible[::-1], 1)):
        for line in lines:
            neighbour = found.get((line.row + step, line.column))
            if neighbour and all(_is_like(code, neighbour) for code in line.meanings):
                found[line.row, line.column] = line
    return [found[place] for place in sorted(found)]


def _is_like(code: str, neighbour: _Line) -> bool:
    """A word among capitals is more likely the name of somebody who has one shift."""
    if _is_a_word(code):
        return any(map(_is_a_word, neighbour.meanings))
    return len(code) <= _LONGEST_BARE_CODE


def _is_a_word(code: str) -> bool:
    return code.isalpha() and code[1:].islower()


def _erase_headings_above(sheet: Sheet, line: _Line) -> None:
    cells = sheet.rows[line.row - 1]
    if line.row and KEY.are_all_of(cells[line.column]):
        cells[line.column :] = [""] * (sheet.width - line.column)


def take_key(sheets: list[Sheet], left_out: LeftOut) -> dict[str, str]:
    """Each code's meaning. The key's cells are emptied, so that they are not taken for people or days."""
    places = _places_of_texts(sheets)
    meanings: dict[str, set[str]] = defaultdict(set)
    for sheet in sheets:
        for line in _lines_of_the_key(sheet, places):
            cells = sheet.rows[line.row]
            if not all(line.meanings.values()):
                left_out.add("Lines of the key that give no times", " ".join(filled(cells[line.column :])))
            for code, meaning in line.meanings.items():
                meanings[code].update(filled([meaning]))
            cells[line.column : line.column + line.size] = [""] * line.size
            _erase_headings_above(sheet, line)
    left_out.add(
        "Codes with two meanings in the key", *(code for code in meanings if len(meanings[code]) > 1)
    )
    return {code: found.pop() for code, found in meanings.items() if len(found) == 1}
