"""The rows that head a grid with days: weekdays, dates, days of the month, or one above another."""

from itertools import pairwise
from typing import NamedTuple

from queueing_core.data.rotas.dates import DAYS_A_WEEK, calendar_of, undated_day, written_date
from queueing_core.data.rotas.phrases import WEEKS_IN_WORDS
from queueing_core.data.rotas.sheets import Sheet
from queueing_core.text.dates import WrittenDate
from queueing_core.text.scanner import simplified

_FEWEST_DAYS = 2
_FEWEST_INITIALS = 5  # fewer may be somebody's codes
_FEWEST_DAY_NUMBERS = 5
_SHORTEST_MONTH = 28
_LONGEST_WEEKDAY = 14  # characters
_DATES_TRIED = 14
_TUESDAY = 1
_MOST = 0.8


class DayHeading(NamedTuple):
    """`date` is as written, and has a month. `number` is a day of the month that stands without one."""

    weekday: int | None = None
    date: str = ""
    number: int | None = None

    def joined(self, other: "DayHeading") -> "DayHeading":
        weekday = other.weekday if self.weekday is None else self.weekday
        return DayHeading(weekday, self.date or other.date, self.number or other.number)


class Header(NamedTuple):
    """`days` are by column."""

    rows: range
    days: dict[int, DayHeading]


def _once_each(cells: list[str]) -> dict[int, str]:
    """By column. A heading that is repeated over a day's start and finish counts once."""
    if len(cells[0]) > 1 and cells[0] in cells[1:3]:
        cells = ["", *cells[1:]]  # the corner repeats the first date, as a title
    return {
        column: cell
        for column, cell in enumerate(cells)
        if cell and (len(cell) == 1 or not column or cell != cells[column - 1])
    }


def _longest_run_of_weekdays(cells: dict[int, str]) -> dict[int, int]:
    """In any one language. Other cells may stand between one week and the next."""
    texts = {
        column: simplified(cell).rstrip(".")
        for column, cell in cells.items()
        if len(cell) <= _LONGEST_WEEKDAY and not cell[0].isdecimal()
    }
    best: dict[int, int] = {}
    for week in WEEKS_IN_WORDS if len(texts) >= _FEWEST_INITIALS else ():
        fitting = {
            column: days
            for column, text in texts.items()
            if text and (days := [day for day, name in enumerate(week) if name.startswith(text)])
        }
        for first in range(DAYS_A_WEEK) if len(fitting) >= _FEWEST_INITIALS else ():
            run: dict[int, int] = {}
            for column, days in fitting.items():
                if (day := (first + len(run)) % DAYS_A_WEEK) in days:
                    run[column] = day
            if len(run) > len(best) and len(run) >= len(fitting) - 1:
                best = run
    return best if len(best) >= _FEWEST_INITIALS else {}


def _weekdays_in(cells: dict[int, str]) -> dict[int, DayHeading]:
    named = {
        column: day
        for column, cell in cells.items()
        if 1 < len(cell) <= _LONGEST_WEEKDAY and (day := undated_day(cell)) is not None
    }
    are_codes = len(set(named.values())) < _FEWEST_INITIALS and all(
        len(cells[column]) < 3 for column in named
    )
    if are_codes or len(set(named.values())) < _FEWEST_DAYS:
        named = {}
    found = max(_longest_run_of_weekdays(cells), named, key=len)
    return {column: DayHeading(weekday) for column, weekday in found.items()}


def _longest_count(numbers: dict[int, int]) -> dict[int, int]:
    """The longest run that counts up as the days of a month do."""
    runs: list[dict[int, int]] = []
    last = None
    for column, number in numbers.items():
        if last is None or not (number == last + 1 or (number == 1 and last >= _SHORTEST_MONTH)):
            runs.append({})
        runs[-1][column] = last = number
    return max(runs, key=len, default={})


def _day_numbers_in(cells: dict[int, str], written: dict[int, WrittenDate]) -> dict[int, DayHeading]:
    numbers = {column: date.day or 0 for column, date in written.items() if not date.month}
    run = _longest_count(numbers)
    are_ordinals = all(cells[column][-1].isalpha() for column in run)
    is_enough = len(run) >= (_FEWEST_DAYS if are_ordinals else _FEWEST_DAY_NUMBERS)
    if not is_enough or len(run) < _MOST * len(numbers):
        return {}
    return {column: DayHeading(number=number) for column, number in run.items()}


def _numbered_weekdays_in(cells: dict[int, str], written: dict[int, WrittenDate]) -> dict[int, DayHeading]:
    """Such as "Mon 3". Codes such as F1 and S2 look the same, but do not follow the calendar."""
    days = {}
    for column, date in written.items():
        if date.weekday is None and simplified(cells[column]).startswith("mar"):
            days[column] = DayHeading(_TUESDAY, number=date.day)  # among "Lun 3" and "Mié 5"
        elif date.weekday is not None:
            days[column] = DayHeading(date.weekday, number=date.day)
    steps = [_is_a_step(day, later) for day, later in pairwise(days.values())]
    return days if steps and sum(steps) >= _MOST * len(steps) else {}


def _is_a_step(day: DayHeading, later: DayHeading) -> bool:
    days = ((later.weekday or 0) - (day.weekday or 0)) % DAYS_A_WEEK
    reached = (day.number or 0) + days
    return days > 0 and (later.number == reached or reached - (later.number or 0) >= _SHORTEST_MONTH)


def _follow_each_other(texts: list[str]) -> bool:
    """Unlike the dates that a spreadsheet makes of 9-5 and 10-6, or those in a list of shifts."""
    if len(texts) < _FEWEST_DAYS or len(set(texts)) < _MOST * len(texts):
        return False
    for order in ("dmy", "mdy"):
        dates = calendar_of(texts[:_DATES_TRIED], order).dates.values()
        steps = [abs((later - date).days) <= DAYS_A_WEEK for date, later in pairwise(dates)]
        if 2 * sum(steps) > len(steps):
            return True
    return False


def _dates_in(cells: dict[int, str]) -> dict[int, DayHeading]:
    written = {column: date for column, cell in cells.items() if (date := written_date(cell))}
    if sum(not date.month and date.weekday is not None for date in written.values()) >= _FEWEST_DAYS:
        return _numbered_weekdays_in(cells, written)
    dated = {
        column: DayHeading(date.weekday, cells[column]) for column, date in written.items() if date.month
    }
    if _follow_each_other([day.date for day in dated.values()]):
        return dated
    return _day_numbers_in(cells, written)


def _days_in(row: list[str]) -> dict[int, DayHeading]:
    cells = _once_each(row)
    if len(cells) < _FEWEST_DAYS:
        return {}
    days = max(_dates_in(cells), _weekdays_in(cells), key=len)
    is_a_range_in_a_title = len(days) == _FEWEST_DAYS and any(
        min(days) < column < max(days) for column in cells
    )
    return {} if is_a_range_in_a_title else days


def _joined(upper: dict[int, DayHeading], lower: dict[int, DayHeading]) -> dict[int, DayHeading]:
    if len(upper) == len(lower):  # even if a weekday stands over the start and its date over the finish
        pairs = zip(upper.items(), lower.items(), strict=True)
        return {min(above, below): day.joined(other) for (above, day), (below, other) in pairs}
    columns = sorted(upper.keys() | lower.keys())
    return {
        column: upper.get(column, DayHeading()).joined(lower.get(column, DayHeading())) for column in columns
    }


def headers_in(sheet: Sheet) -> list[Header]:
    headers: list[Header] = []
    for row, cells in enumerate(sheet.rows):
        if not (days := _days_in(cells)):
            continue
        if headers and headers[-1].rows.stop == row:
            above = headers.pop()
            if len(days) > 2 * len(above.days):  # dates that only mark where each week begins are titles
                headers.append(Header(range(row, row + 1), days))
            else:
                headers.append(Header(range(above.rows.start, row + 1), _joined(above.days, days)))
        else:
            headers.append(Header(range(row, row + 1), days))
    return headers
