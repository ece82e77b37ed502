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
_FEWEST_WORKING_DAYS = 3  # fewer weekdays without a heading may well be the days off
_CAN = ("all day", "any", "anytime", "any time", "available", "ok", "✓", "✔", "open")
_CANNOT = ("off", "a/l", "al", "leave", "holiday", "unavailable", "none", "not available", "✗", "✘", "–", "—")
_IN_THE_TABLES_ORDER = ("name", "hours", "days", "shifts", "cannot", "leave", "together", "pay")
_GIVES_WAY_TO = {"fte": ("hours",), "hours": ("least_hours", "most_hours"), "day_hours": ("shifts",)}
_OF_TIME_OFF = re.compile(r"(?i)\b(?:leave|holidays?|vacation|off|away|sick|cannot|can.?t|unavailable)\b")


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
    return _with_one_name(_without_what_is_said_better(_with_plausible_values(columns)))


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


def _with_plausible_values(columns: list[ListColumn]) -> list[ListColumn]:
    has_hours = any(column.meaning in ("hours", "fte", "most_hours") for column in columns)
    for column in columns:
        amounts = [if_readable(partial(read_number, is_price=True), cell) or 0 for cell in column.filled]
        says_hourly = re.search(r"(?i)hour|\bhr?\b|hora|stunde|uur|godzin|jam", column.heading)
        says_weekly = re.search(
            r"(?i)w(?:ee)?k|\bp?w\b|seman|hebdo|woche|settiman|tygod|minggu", column.heading
        )
        hours = [each.most for cell in column.filled if (each := if_readable(_week_hours, cell))]
        if column.meaning == "pay" and not says_hourly and max(amounts, default=0) > _MOST_AN_HOUR:
            columns[column.place] = column.taken_for("", remark="it is too much for an hour's pay")
        elif column.meaning == "hours" and not says_weekly and 0 < max(hours, default=0) <= _LONGEST_DAY:
            columns[column.place] = column.taken_for(
                "hours", "open", "so few hours may be a day's, or a week's"
            )
        elif (
            column.meaning == "by_day"
            and not has_hours
            and any(re.search(r"\d", cell) for cell in column.filled)
        ):
            columns[column.place] = column.taken_for(
                "by_day", "guess", "these may be shifts that are already planned"
            )
        elif column.meaning == "by_day" and {cell.lower() for cell in column.filled} == {"x"}:
            columns[column.place] = column.taken_for("by_day", "open", "an x may mark a day on, or a day off")
        elif not column.meaning and not column.remark and _OF_TIME_OFF.search(" ".join(column.filled)):
            columns[column.place] = column.taken_for("", "guess", "it seems to speak of time off")
    return columns


def _with_one_name(columns: list[ListColumn]) -> list[ListColumn]:
    """Only the parts of a name are joined."""
    names = [column for column in columns if column.meaning == "name"]
    parts = [column for column in names if is_heading_of(column.heading, "part_of_a_name")]
    in_words = [column for column in names if column.share_that(is_number) < 1] or names
    wanted = parts if len(parts) > 1 else sorted(in_words, key=lambda each: -len(set(each.filled)))[:1]
    for column in names:
        if column not in wanted:
            columns[column.place] = column.taken_for("", remark=f"the name is in {wanted[0].title}")
    free = [column for column in columns if not column.meaning and column.filled and not column.remark]
    if not names and free:
        distinct = [column for column in free if len(set(column.filled)) == len(column.cells)] or free
        first = next((column for column in distinct if column.share_that(is_number) < 1), distinct[0])
        is_clear = first.place == 0
        remark = "" if is_clear else "no heading says which column holds the names"
        columns[first.place] = first.taken_for("name", "sure" if is_clear else "guess", remark)
    return columns


STAFF_COLUMNS = ListKind(_MEANINGS, _by_values)
