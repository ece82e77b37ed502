"""What the columns of a list of staff are taken for."""

import datetime
import re
from collections.abc import Callable
from functools import partial

from queueing_core.data import ListColumn, ListKind, Meaning, as_flag, is_heading_of, is_number
from queueing_core.text import (
    EVERY_DAY,
    WeekHours,
    could_be,
    if_readable,
    read_absences,
    read_days,
    read_number,
    read_periods,
    read_shifts,
    read_week_hours,
    read_working_days,
)
from queueing_ui.kit.numbers import listed
from queueing_ui.topics.rota.inputs import PEOPLE

_ANY_FULL_WEEK = 40.0  # hours. It only has to let "0.6 FTE" be understood
_FEWEST_HOURS = 8  # a week. A smaller number without a heading may be days, or people
_LONGEST_DAY = 10  # hours
_MOST_AN_HOUR = 1000  # under a heading that does not say "hour", more is a month's or a year's pay
_USUAL_MOST_AN_HOUR = 100  # and more than this may be a day's or a week's
_FEWEST_WORKING_DAYS = 3  # fewer weekdays without a heading may well be the days off
_CAN = ("all day", "any", "anytime", "any time", "available", "ok", "✓", "✔", "open")
_CANNOT = ("off", "a/l", "al", "leave", "holiday", "unavailable", "none", "not available", "✗", "✘", "–", "—")
_IN_THE_TABLES_ORDER = ("name", "hours", "days", "shifts", "cannot", "leave", "together", "pay")
_GIVES_WAY_TO = {"fte": ("hours",), "hours": ("least_hours", "most_hours"), "day_hours": ("shifts",)}
_OF_TIME_OFF = re.compile(r"(?i)\b(?:leave|holidays?|vacation|off|away|sick|cannot|can.?t|unavailable)\b")
_HOURLY = re.compile(r"(?i)hour|\bhr?\b|hora|stunde|uur|godzin|jam")
_WEEKLY = re.compile(r"(?i)w(?:ee)?k|\bp?w\b|seman|hebdo|woche|settiman|tygod|minggu")


def _week_hours(cell: str) -> WeekHours:
    return read_week_hours(cell, _ANY_FULL_WEEK)


def _is_hours(cell: str) -> bool:
    return could_be(_week_hours, cell)


def _is_days(cell: str) -> bool:
    return could_be(read_working_days, cell)


def _is_times(cell: str) -> bool:
    return could_be(read_absences, cell)


def _is_dates(cell: str) -> bool:
    return could_be(partial(read_periods, first_day=datetime.date.today()), cell)


def _is_pay(cell: str) -> bool:
    return could_be(partial(read_number, is_price=True), cell)


def can_work_by(cell: str) -> bool | None:
    """None if it is neither a yes nor a no."""
    if cell.lower() in (*_CAN, *_CANNOT):
        return cell.lower() in _CAN
    return as_flag(cell)


def _or_nothing(fits: Callable[[str], bool]) -> Callable[[str], bool]:
    return lambda cell: fits(cell) or PEOPLE.columns["leave"].is_blank(cell)


_MEANINGS = [
    Meaning("name", "Name", lambda _: True, repeats=True),
    Meaning("count", "How many", str.isdecimal),
    Meaning("hours", "Hours a week", _is_hours),
    Meaning("least_hours", "Least hours a week", _is_hours),
    Meaning("most_hours", "Most hours a week", _is_hours),
    Meaning("fte", "Share of full time (FTE)", lambda cell: is_number(cell.removesuffix("%"))),
    Meaning("day_hours", "Hours a day", partial(could_be, read_shifts)),
    Meaning("days", "Days that they work", _is_days),
    Meaning("available", "When they can work", _is_times),
    Meaning("shifts", "Shifts", partial(could_be, read_shifts)),
    Meaning("cannot", "Cannot work", _or_nothing(_is_times), repeats=True),
    Meaning("leave", "Leave", _or_nothing(_is_dates), repeats=True),
    Meaning("leave_from", "First day of leave", _is_dates),
    Meaning("leave_to", "Last day of leave", _is_dates),
    Meaning("leave_return", "First day back from leave", _is_dates),
    Meaning(
        "by_day",
        "When they can work on that day",
        lambda cell: can_work_by(cell) is not None or _is_times(cell),
        repeats=True,
        is_named=lambda heading: len(heading) > 2 and could_be(read_days, heading),
    ),
    Meaning("off_by_day", "When they cannot work on that day", _is_times, repeats=True),
    Meaning("together", "Days off together", lambda cell: as_flag(cell) is not None),
    Meaning("pay", "Pay an hour", _is_pay),
    Meaning("roles", "Roles", lambda cell: not is_number(cell), repeats=True),
    Meaning("weekends", "One weekend off in", partial(could_be, PEOPLE.columns["weekends"].read)),
    Meaning("rather_not", "Would rather not", _or_nothing(_is_times), repeats=True),
]
_FITS = {meaning.name: meaning.fits for meaning in _MEANINGS}


def _without_headings(columns: list[ListColumn]) -> list[ListColumn]:
    """Each is what the table has at its place, if its values suit that, or else the first thing that they
    do."""
    names = list(_IN_THE_TABLES_ORDER)
    if len(columns) > 2 and set(columns[1].filled) <= {"1"}:
        names.insert(1, "count")
    found: list[ListColumn] = []
    for column in columns:
        free = [name for name in _IN_THE_TABLES_ORDER[1:] if name not in [each.meaning for each in found]]
        in_place = names[column.place : column.place + 1]
        meaning = next((name for name in in_place + free if column.share_that(_FITS[name]) == 1), "")
        if not column.filled:
            found.append(column._replace(remark="it is empty"))
        elif [meaning] != in_place or _may_be_something_else(column, meaning):
            found.append(column.taken_for(meaning, "open", "it has no heading"))
        elif meaning in ("name", "hours"):
            found.append(column.taken_for(meaning))
        else:
            found.append(column.taken_for(meaning, "guess", "it has no heading"))
    return found


def _may_be_something_else(column: ListColumn, meaning: str) -> bool:
    if meaning == "days":
        return any(
            len(if_readable(read_days, cell) or EVERY_DAY) < _FEWEST_WORKING_DAYS for cell in column.filled
        )
    numbers = [if_readable(read_number, cell) for cell in column.filled]
    return meaning == "hours" and all(number is not None and number < _FEWEST_HOURS for number in numbers)


def _by_values(columns: list[ListColumn]) -> list[ListColumn]:
    if not any(column.heading for column in columns):
        return _without_headings(columns)
    meanings = {column.meaning for column in columns}
    checked = [_checked_against_its_values(column, meanings) for column in columns]
    columns = _without_what_is_said_better(checked)
    if any(column.meaning == "name" for column in columns):
        return _with_one_name(columns)
    return _with_a_name_found(columns)


def _without_what_is_said_better(columns: list[ListColumn]) -> list[ListColumn]:
    """A column that would decide no row is named as not used."""
    by_meaning = {column.meaning: column for column in columns}
    for meaning, better in _GIVES_WAY_TO.items():
        if meaning in by_meaning and all(other in by_meaning for other in better):
            column, others = by_meaning[meaning], [by_meaning[other] for other in better]
            if all(other.cells[row] for other in others for row, cell in enumerate(column.cells) if cell):
                titles = listed([other.title for other in others])
                columns[column.place] = column.taken_for("", remark=f"that is taken from {titles}")
    return columns


def _checked_against_its_values(column: ListColumn, meanings: set[str]) -> ListColumn:
    """`meanings` are those of all the list's columns."""
    if column.meaning == "pay" and not _HOURLY.search(column.heading):
        amounts = [if_readable(partial(read_number, is_price=True), cell) or 0 for cell in column.filled]
        if max(amounts, default=0) > _MOST_AN_HOUR:
            return column.taken_for("", remark="it is too much for an hour's pay")
        if max(amounts, default=0) > _USUAL_MOST_AN_HOUR:
            return column.taken_for("pay", "open", "so much may be a day's or a week's pay")
    if column.meaning == "hours" and not _WEEKLY.search(column.heading):
        hours = [week.most for cell in column.filled if (week := if_readable(_week_hours, cell))]
        if 0 < max(hours, default=0) <= _LONGEST_DAY:
            return column.taken_for("hours", "open", "so few hours may be a day's, or a week's")
    if column.meaning == "by_day":
        has_hours = meanings & {"hours", "fte", "most_hours"}
        if not has_hours and any(re.search(r"\d", cell) for cell in column.filled):
            return column.taken_for("by_day", "guess", "these may be shifts that are already planned")
        if {cell.lower() for cell in column.filled} == {"x"}:
            return column.taken_for("by_day", "open", "an x may mark a day on, or a day off")
    if column.meaning == "leave_return" and ("leave_from" not in meanings or "leave_to" in meanings):
        return column.taken_for("")
    if column.meaning == "leave_from" and not meanings & {"leave_to", "leave_return"}:
        return column.taken_for("leave_from", "open", "no column says when the leave ends, so it is one day")
    if not column.meaning and not column.remark and _OF_TIME_OFF.search(" ".join(column.filled)):
        return column.taken_for("", "guess", "it seems to speak of time off")
    return column


def _in_words_if_any(columns: list[ListColumn]) -> list[ListColumn]:
    return [column for column in columns if column.share_that(is_number) < 1] or columns


def _with_one_name(columns: list[ListColumn]) -> list[ListColumn]:
    """The parts of a name are joined. Of several whole names, the one that varies most is the person's."""
    names = [column for column in columns if column.meaning == "name"]
    wanted = [column for column in names if is_heading_of(column.heading, "part_of_a_name")]
    if len(wanted) < 2:
        wanted = [max(_in_words_if_any(names), key=lambda column: len(set(column.filled)))]
    for column in names:
        if column not in wanted:
            columns[column.place] = column.taken_for("", remark=f"the name is in {wanted[0].title}")
    return columns


def _with_a_name_found(columns: list[ListColumn]) -> list[ListColumn]:
    """Where no heading says so, the names are the first free column that differs in every row."""
    free = [column for column in columns if not column.meaning and column.filled and not column.remark]
    if not free:
        return columns
    distinct = [column for column in free if len(set(column.filled)) == len(column.cells)]
    names = _in_words_if_any(distinct or free)[0]
    if names.place == 0:
        columns[0] = names.taken_for("name")
    else:
        columns[names.place] = names.taken_for(
            "name", "guess", "no heading says which column holds the names"
        )
    return columns


STAFF_COLUMNS = ListKind(_MEANINGS, _by_values)
