"""What the columns of a table of demand, or of headcounts, are taken for."""

import datetime
import statistics
from dataclasses import replace
from functools import partial
from itertools import pairwise

from queueing_core import InputError
from queueing_core.data import (
    NOT_USED,
    ListColumn,
    ListKind,
    ListReading,
    Meaning,
    is_heading_of,
    is_number,
    unit_in,
)
from queueing_core.text import (
    Order,
    could_be,
    dates_of_column,
    if_readable,
    read_clock,
    read_date,
    read_days,
    read_length,
    read_number,
    read_start,
    write_length,
)
from queueing_ui.kit.entry import PASTED
from queueing_ui.kit.numbers import HOUR

CLOSED = "closed"
NOBODY = ("", "-", "–", CLOSED, "x")
_MOST_MINUTES = 30  # a larger service time without a unit is taken as seconds
_MAJORITY = 0.5
UNIT_OF = {"service": 1.0, "service_minutes": 60.0}
ORDER_OF: dict[str, Order] = {"date": "dmy", "date_month_first": "mdy"}
SERVICE_TIMES = (
    Meaning("service", "Service time, in seconds", partial(could_be, read_length)),
    Meaning("service_minutes", "Service time, in minutes", partial(could_be, read_length)),
)


def _is_count(cell: str) -> bool:
    return cell.lower() in NOBODY or is_number(cell)


def _is_time(cell: str) -> bool:
    return could_be(read_start, cell.removesuffix(".0"))


def is_day(cell: str) -> bool:
    return could_be(read_days, cell) or could_be(partial(read_date, around=datetime.date.today()), cell)


def _names_a_day(heading: str) -> bool:
    return len(heading) > 1 and is_day(heading)


def _meanings(counted: Meaning, *others: Meaning) -> list[Meaning]:
    return [
        Meaning("start", "Starts", _is_time),
        Meaning("end", "Ends", _is_time),
        Meaning("date", "Day, or date with the day first", is_day),
        Meaning("date_month_first", "Date with the month first", is_day),
        counted,
        Meaning(
            "by_day",
            f"{counted.label} on that day",
            _is_count,
            repeats=True,
            is_a_count=True,
            is_named=_names_a_day,
        ),
        *others,
    ]


def _with_times(columns: list[ListColumn]) -> list[ListColumn]:
    """The start and the day, where no heading names them."""
    for column in columns:
        taken = {each.meaning for each in columns}
        if column.meaning or not column.filled or (column.remark and column.certainty == "sure"):
            continue
        are_numbers = column.share_that(is_number) == 1
        is_first_of_several = column.place == 0 and len(columns) > 1
        if (
            "start" not in taken
            and not (are_numbers and "end" in taken)
            and column.share_that(_is_time) > _MAJORITY
            and (not are_numbers or is_first_of_several)
        ):
            is_clear = not are_numbers or "by_day" in taken or _count_the_hours(column.filled)
            remark = "" if is_clear else "its numbers may be times of day, or counts"
            columns[column.place] = column.taken_for("start", "sure" if is_clear else "open", remark)
        elif "date" not in taken and not are_numbers and column.share_that(is_day) > _MAJORITY:
            columns[column.place] = column.taken_for("date")
    return columns


def _count_the_hours(cells: list[str]) -> bool:
    hours = [(if_readable(read_clock, cell) or 0) / HOUR for cell in cells]
    return len(hours) > 1 and all(0 < (later - hour) % 12 <= 1 for hour, later in pairwise(hours))


def _holds_spare_amounts(column: ListColumn) -> bool:
    if column.meaning or column.remark or not column.filled or is_heading_of(column.heading, "total"):
        return False
    return column.share_that(lambda cell: _is_count(cell) or could_be(read_length, cell)) > _MAJORITY


def _arrivals_among(spare: list[ListColumn], columns: list[ListColumn]) -> list[ListColumn]:
    """Parts such as answered and missed calls, or else the first counts. A roster may come alone."""
    parts = [column for column in spare if is_heading_of(column.heading, "part_of_arrivals")]
    if len(parts) > 1:
        remark = f"{' and '.join(column.title for column in parts)} are added together"
        others = [column.taken_for("more_arrivals", "guess", remark) for column in parts[1:]]
        return [parts[0].taken_for("arrivals"), *others]
    counts = [column for column in spare if column.share_that(_is_count) > _MAJORITY]
    if len(counts) == 1 and not counts[0].heading:
        return [counts[0].taken_for("arrivals")]
    if counts:
        return [counts[0].taken_for("arrivals", "guess", "no heading says which column holds the arrivals")]
    remark = "there is no column of arrivals"
    return [column.taken_for("roster", "guess", remark) for column in columns if column.meaning == "roster"]


def _with_counts(columns: list[ListColumn], rest_may_be: str) -> list[ListColumn]:
    """A column of counts that is left over, and has no heading, has to be asked about."""
    spare = [column for column in columns if _holds_spare_amounts(column)]
    if not any(column.meaning in ("arrivals", "hourly_arrivals", "by_day") for column in columns):
        for column in _arrivals_among(spare, columns):
            columns[column.place] = column
    for column in spare:
        if column.heading or columns[column.place].meaning:
            continue
        if column.share_that(_is_count) <= _MAJORITY and rest_may_be:
            columns[column.place] = column.taken_for("service")
        else:
            columns[column.place] = column.taken_for(rest_may_be, "open", "it has no heading")
    return columns


def _with_one_count(columns: list[ListColumn]) -> list[ListColumn]:
    """A count for the interval is preferred to a rate beside it."""
    counts = [column for column in columns if column.meaning in ("arrivals", "by_day")]
    for column in columns:
        if counts and column.meaning == "hourly_arrivals":
            columns[column.place] = column.taken_for(
                NOT_USED, remark=f"the arrivals are in {counts[0].title}"
            )
    return columns


def with_units(columns: list[ListColumn]) -> list[ListColumn]:
    for column in (each for each in columns if each.meaning == "service"):
        bare = [number for cell in column.filled if (number := if_readable(read_number, cell))]
        if unit_in(column.heading) == UNIT_OF["service_minutes"]:
            columns[column.place] = column.taken_for("service_minutes")
        elif bare and not unit_in(column.heading):
            meaning = "service" if statistics.median(bare) > _MOST_MINUTES else "service_minutes"
            columns[column.place] = column.taken_for(meaning, "guess", "its heading names no unit")
    return columns


def _with_order(columns: list[ListColumn]) -> list[ListColumn]:
    for column in (each for each in columns if each.meaning == "date"):
        dates = dates_of_column(column.filled)
        meaning = "date_month_first" if dates.order == "mdy" else "date"
        remark = f"{dates.doubtful} could have the day or the month first" if dates.doubtful else ""
        columns[column.place] = column.taken_for(meaning, "guess" if remark else "sure", remark)
    return columns


def _by_values(columns: list[ListColumn], rest_may_be: str) -> list[ListColumn]:
    columns = _with_counts(_with_times(columns), rest_may_be)
    return _with_order(with_units(_with_one_count(columns)))


def service_times(reading: ListReading) -> list[str]:
    columns = reading.of(*UNIT_OF)
    if len(columns) > 1:
        raise InputError(PASTED, ..., "two columns are taken for the service time; choose one")
    if not columns:
        return [""] * len(reading.lines)
    [column] = columns
    unit = UNIT_OF[column.meaning]
    if unit_in(column.heading) not in (None, *UNIT_OF.values()):
        unit = unit_in(column.heading) or unit
    return [_service_time(cell, unit) for cell in column.cells]


def _service_time(cell: str, unit: float) -> str:
    """With its unit. A cell that is no length of time stays as it is, for the table to refuse."""
    seconds = if_readable(partial(read_length, unit=unit), cell)
    if seconds:
        return write_length(seconds)
    return "" if seconds == 0 or cell.lower() in NOBODY else cell


DEMAND_COLUMNS = ListKind(
    meanings=_meanings(
        Meaning("arrivals", "Arrivals", _is_count, is_a_count=True),
        Meaning("more_arrivals", "More arrivals, to add", _is_count, repeats=True, is_a_count=True),
        Meaning("hourly_arrivals", "Arrivals an hour", _is_count, is_a_count=True),
        *SERVICE_TIMES,
        Meaning("roster", "Your roster", _is_count),
    ),
    by_values=partial(_by_values, rest_may_be="roster"),
    labels_a_row=_is_time,
    of_numbers=True,
)
HEADCOUNT_COLUMNS = replace(
    DEMAND_COLUMNS,
    meanings=_meanings(
        Meaning(
            "arrivals",
            "People needed",
            _is_count,
            is_named=lambda name: is_heading_of(name, "needed", "roster"),
        )
    ),
    by_values=partial(_by_values, rest_may_be=NOT_USED),
)
