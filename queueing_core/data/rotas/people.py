"""Whose each row of a block is, and what it says for each day."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from queueing_core.data.list_rows import is_number
from queueing_core.data.lists import is_heading_of
from queueing_core.data.rotas import phrases, times
from queueing_core.data.rotas.blocks import Block, part_named
from queueing_core.data.rotas.dates import is_a_date
from queueing_core.data.rotas.sheets import LONGEST_CODE, LeftOut, NotARota, filled, most
from queueing_core.data.rotas.titles import dates_in_title

_MOST_WORDS_IN_A_NAME = 5
_MOST_NUMBERED_SHIFTS = 4  # shifts 1, 2 and 3, as against hours worked
_NO_SHIFT = ("00:00-00:00", "0-0")  # as a formula fills an empty day
_TICKS = ("x", "y", "yes", "1", "✓", "✔")
_FEW = 0.1  # as a share
_BETWEEN_NAMES = re.compile(r" ?[,;/&+] ?| and ")
_AMOUNT = re.compile(r"(?i)[-$£€ ]*\d[\d.,: ]*(?:h|hrs|hours|%|€)?")


@dataclass
class Person:
    """`rows` are theirs in the block, `days` has a text for each day, and `facts` their other cells by
    heading."""

    name: str
    rows: list[int]
    days: list[str] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)


def _name_columns(block: Block) -> list[int]:
    """Those that are headed so, or else the one whose words differ most."""
    columns = [column for column in block.labels or block.others if block.cells_of(column)]
    if not columns:
        raise NotARota("it has days, but no names beside them")
    columns = [column for column in columns if not most(block.cells_of(column), part_named)] or columns
    parts = [column for column in columns if is_heading_of(block.heading_of(column), "part_of_a_name")]
    if len(parts) > 1:
        return parts

    def likeness(column: int) -> tuple[bool, bool, int]:
        heading, cells = block.heading_of(column), block.cells_of(column)
        is_headed_so = is_heading_of(heading, "name") and heading.lower() != "group"
        return not most(cells, _AMOUNT.fullmatch), is_headed_so, len(set(cells))

    return [max(columns, key=likeness)]


def _day_cells(block: Block, row: int) -> list[str]:
    return filled(block.sheet.rows[row][column] for day in block.days for column in day.columns)


def _text_for_a_day(cells: list[tuple[str, str]]) -> str:
    """From a day's cells in order, each with the part that it is headed as. Lone times pair up."""
    shifts: list[str] = []
    start = ""
    for part, cell in cells:
        if part == "hours_worked" and (not cell or _AMOUNT.fullmatch(cell)):
            continue
        if part == "unpaid_break":
            if shifts and cell:
                shifts[-1] = times.with_lunch(shifts[-1], times.lunch_in(cell))
        elif part == "shift_start":
            shifts.append(start)
            start = cell
        elif part == "shift_end" or (start and times.is_a_time(cell)):
            shifts.append(times.between(start, cell))
            start = ""
        elif times.is_a_time(cell) and not is_a_date(cell):  # a spreadsheet makes a date of 9-5
            start = cell
        elif cell.strip("-–") or not start:
            shifts.append(cell)
    shifts = filled(shifts)
    if start and start != "0" and not _is_the_hours_of(start, shifts):
        shifts.append(times.split_stamp(start).clock)
    return ", ".join(dict.fromkeys(shift for shift in shifts if shift not in _NO_SHIFT))


def _is_the_hours_of(cell: str, shifts: list[str]) -> bool:
    """Whether a lone number is the length of the day's shifts, less at most an hour's break."""
    meanings = [times.meaning_of(shift) for shift in shifts]
    hours = sum(part.stretch.length for meaning in meanings if meaning for part in meaning.parts)
    said = times.hours_in(cell)
    return bool(shifts) and said is not None and hours - 1 <= said <= hours


def _with_its_heading(cell: str, block: Block, column: int) -> str:
    """A tick under AM is another shift than a tick under PM."""
    is_under_a_heading = block.parts.get(column) == "" and block.heading_of(column)
    return f"{cell} ({block.heading_of(column)})" if is_under_a_heading and cell.lower() in _TICKS else cell


def _fill_in(person: Person, block: Block, name_columns: list[int]) -> None:
    rows = [block.sheet.rows[row] for row in person.rows]
    row_parts = [next(filter(None, (part_named(cells[at]) for at in block.labels)), "") for cells in rows]
    for day in block.days:
        cells = [
            (block.parts.get(column) or row_part, _with_its_heading(cells[column], block, column))
            for cells, row_part in zip(rows, row_parts, strict=True)
            for column in day.columns
        ]
        person.days.append(_text_for_a_day(cells))
    for column in block.labels + block.others:
        texts = filled(dict.fromkeys(cells[column] for cells in rows))
        if texts and column not in name_columns and not all(map(part_named, texts)):
            heading = (
                block.heading_of(column) or f"{'Row' if block.sheet.is_turned else 'Column'} {column + 1}"
            )
            person.facts.setdefault(heading, " ".join(texts))


def _is_a_heading(name: str, names_with_shifts: list[str]) -> bool:
    """For a row with nothing on any day, which may also be somebody who has no shifts."""
    stands_out = name.isupper() and not most(names_with_shifts, str.isupper)
    is_a_sentence = len(name.split()) > _MOST_WORDS_IN_A_NAME or ":" in name or name[0] in "*#("
    is_a_title = phrases.WEEK.are_in(name) or phrases.KEY.are_all_of(name) or dates_in_title(name)
    return bool(stands_out or is_a_sentence or is_a_title or phrases.SECTION.are_all_of(name))


def _why_nobodys(name: str, cells: list[str], has_numbers_for_shifts: bool) -> str:
    are_amounts = most(cells, _AMOUNT.fullmatch) and not has_numbers_for_shifts
    if phrases.TOTAL.are_all_of(name) or are_amounts:
        return "Totals and counts"
    if phrases.NOBODY.are_all_of(name):
        return "Open shifts, which are nobody's,"
    is_a_title = phrases.WEEK.are_in(name) and any(map(dates_in_title, cells))
    is_a_heading = is_heading_of(name, "part_of_a_name") or phrases.NOTE.are_all_of(name)
    return "Headings and notes" if is_a_heading or is_a_title else ""


def _people_by_row(block: Block, name_columns: list[int], left_out: LeftOut) -> list[Person]:
    """A row without a name goes on from the one directly above it."""
    names = {row: " ".join(filled(block.sheet.rows[row][at] for at in name_columns)) for row in block.rows}
    cells_of = {row: _day_cells(block, row) for row in block.rows}
    with_shifts = [names[row] for row in block.rows if names[row] and cells_of[row]]
    first_cells = next((cells_of[row] for row in block.rows if names[row] and cells_of[row]), [])
    every_cell = [cell for row in block.rows for cell in cells_of[row]]
    has_numbers = len(block.days[0].columns) > 1 or all(
        most(cells, _AMOUNT.fullmatch) for cells in (first_cells, every_cell)
    )
    last_with_shifts = max((row for row in block.rows if cells_of[row]), default=block.rows.stop)
    people: list[Person] = []
    nobodys: list[str] = []
    is_past_the_end = False
    for row in block.rows:
        name, cells = names[row], cells_of[row]
        labels = filled(block.sheet.rows[row][column] for column in block.labels)
        is_next = bool(people) and people[-1].rows[-1] == row - 1
        goes_on = is_next and (name in ("", people[-1].name) or part_named(name) == "unpaid_break")
        if not labels and not cells and not name:
            is_past_the_end = row > last_with_shifts
            left_out.add("Headings and notes", *(block.sheet.rows[row][column] for column in block.others))
        elif goes_on and any(map(part_named, labels)) and not phrases.TOTAL.are_all_of(labels[0]):
            people[-1].rows.append(row)
        elif why := _why_nobodys(name or " ".join(labels), cells, has_numbers):
            left_out.add(why, name or " ".join(labels + cells))
        elif not cells and (not name or is_past_the_end or _is_a_heading(name, with_shifts)):
            left_out.add("Headings and notes", " ".join(labels) or name)
        elif goes_on:
            people[-1].rows.append(row)
        elif name:
            people.append(Person(name, [row]))
        else:
            left_out.add("Cells in rows without a name", *cells)
            nobodys += cells
    if sum(map(_is_a_clock_or_two, nobodys)) > _FEW * len(every_cell) + len(block.days):
        raise NotARota("many of its times are in rows without a name; give each row its name")
    return people


def _is_a_clock_or_two(cell: str) -> bool:
    return times.has_times(cell) or (":" in cell and times.is_a_time(cell))


def _without_a_table_beside(people: list[Person], left_out: LeftOut) -> list[Person]:
    """A row whose cells are the names of the rows before it begins another table, such as their totals."""
    for place, person in enumerate(people):
        earlier = {each.name for each in people[:place]}
        if len(earlier) > 1 and most(filled(person.days), earlier.__contains__):
            left_out.add("Other tables", *(each.name for each in people[place:]))
            return people[:place]
    return people


def _tell_namesakes_apart(people: list[Person]) -> None:
    """Two rows with one name are two people, if they say different things for most days."""
    first_of: dict[str, Person] = {}
    namesakes: Counter[str] = Counter()
    for person in people:
        first = first_of.setdefault(person.name, person)
        both = [
            (mine, theirs) for mine, theirs in zip(person.days, first.days, strict=True) if mine and theirs
        ]
        clashes = sum(mine != theirs and not times.is_readable(f"{mine}, {theirs}") for mine, theirs in both)
        if clashes > _FEW * len(person.days) and 2 * len(both) > len(person.days):
            namesakes[person.name] += 1
            person.name = f"{person.name} ({namesakes[person.name] + 1})"


def _names_a_shift(text: str) -> bool:
    return times.has_times(text) or phrases.SHIFT_NAME.are_in(text)


def _from_names_in_cells(shifts: list[Person], left_out: LeftOut) -> list[Person]:
    """Where each row is a shift, and its cells say who works it."""
    people: dict[str, Person] = {}
    for shift in shifts:
        hours = [fact for fact in shift.facts.values() if times.has_times(fact)]
        text = hours[0] if hours and not times.has_times(shift.name) else shift.name
        for day, cell in enumerate(shift.days):
            for name in filled(_BETWEEN_NAMES.split(cell)):
                if len(name) < 2 or phrases.NOBODY.are_all_of(name) or times.meaning_of(name):
                    left_out.add("Cells that name nobody", name)
                    continue
                person = people.setdefault(name, Person(name, shift.rows, [""] * len(shift.days)))
                person.days[day] = "; ".join(filled([person.days[day], text]))
    return list(people.values())


def _check_that_they_are_shifts(texts: list[str], key: Mapping[str, str]) -> None:
    unexplained = [text for text in texts if text not in key]
    numbers = [text for text in unexplained if _AMOUNT.fullmatch(text.replace(",", ""))]
    are_numbered_shifts = all(text.isdecimal() and int(text) <= _MOST_NUMBERED_SHIFTS for text in numbers)
    if 2 * len(numbers) > len(texts) and not are_numbered_shifts:
        raise NotARota("its cells hold numbers, which do not say when each shift starts and ends")

    def could_be_a_shift(text: str) -> bool:
        code = text.partition(", ")[0]
        is_a_code = code in key or len(code) <= LONGEST_CODE
        return is_a_code or _names_a_shift(text) or times.is_readable(text) or is_a_date(text)

    if texts and not most(texts, could_be_a_shift):
        example = next(text for text in texts if not could_be_a_shift(text))
        raise NotARota(f"most of its cells, such as “{example[:30]}”, are neither times nor short codes")


def people_in(block: Block, key: Mapping[str, str], left_out: LeftOut) -> list[Person]:
    name_columns = _name_columns(block)
    people = _people_by_row(block, name_columns, left_out)
    for person in people:
        _fill_in(person, block, name_columns)
    people = _without_a_table_beside(people, left_out)
    names = [person.name for person in people if any(person.days)]
    texts = [text for person in people for text in filled(person.days)]
    are_weeks = phrases.WEEK_NUMBERS.are_all_of(block.heading_of(name_columns[0])) and most(names, is_number)
    if are_weeks or most(names, phrases.WEEK_NUMBERS.are_all_of) or most(names, dates_in_title):
        raise NotARota("its rows are weeks, not people")
    if most(names, lambda name: _names_a_shift(name) or name in key):
        if most(texts, lambda text: times.has_times(text) or _AMOUNT.fullmatch(text)):
            raise NotARota("its rows are shifts or times of day, and its cells hold more than names")
        return _from_names_in_cells(people, left_out)
    if most(names, lambda name: times.is_a_time(name) and not is_number(name)):
        raise NotARota("its rows are times of day, not people")
    _check_that_they_are_shifts(texts, key)
    _tell_namesakes_apart(people)
    return people
