"""The periods of a hiring plan: their names, their lengths and their demand."""

import calendar
import datetime
import math
import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.text import MONTHS, if_readable, read_date, read_month
from queueing_ui.topics.operation.forecast import Stretch

DAYS_IN = {"week": 7.0, "month": 365.25 / 12}
_MONTH_TO_ITS_MIDDLE = 0.4  # a season peaks in the middle of its month
MOST = {"week": limits.MAX_HIRING_PERIODS, "month": 36}


class Period(NamedTuple):
    """`month` counts from January as 0, in fractions for a week. Without its own, a period has the usual
    service time and shrinkage, and its demand is as uncertain as usual."""

    name: str
    month: float
    days: float
    volume: float = 0.0
    service_seconds: float | None = None
    shrinkage: float | None = None
    band: tuple[float, float] | None = None

    @property
    def calendar_month(self) -> int:
        """From January as 0. A week belongs to the month in which it begins."""
        return math.floor(self.month + _MONTH_TO_ITS_MIDDLE + 1e-9) % 12


def month_in(text: str) -> int | None:
    """From January as 0. The names that `numbered` gives have one too.

    >>> [month_in(text) for text in ("Sept", "aug-27", "2027-03", "03/2027", "2027-05-01", "week 3")]
    [8, 7, 2, 2, 4, None]
    """
    month = if_readable(read_month, re.sub(r"(?i)^week \d+ \((.*)\)$| of year \d+$", r"\1", text))
    return None if month is None else month - 1


def numbered(unit: str, count: int, first_month: int) -> list[Period]:
    """Months of equal length, so that a steady level of demand needs a steady staff."""
    periods = []
    for at in range(count):
        month = first_month + at * DAYS_IN[unit] / DAYS_IN["month"]
        name = MONTHS[int(month + 1e-9) % 12]
        if unit == "week":
            name = f"week {at + 1} ({name[:3]})"
        elif count > 12:
            name += f" of year {at // 12 + 1}"
        periods.append(
            Period(name, month if unit == "month" else month - _MONTH_TO_ITS_MIDDLE, DAYS_IN[unit])
        )
    return periods


def named(names: Sequence[str], unit: str, first_month: int, table: str) -> tuple[str, list[Period]]:
    """Periods with the user's names, and their unit if the names tell it. They must follow one another."""
    dates = [date for name in names if (date := if_readable(read_date, name))]
    months = [month for name in names if (month := month_in(name)) is not None]
    weeks = [
        int(found[1]) for name in names if (found := re.search(r"(?i)(?:^|\bw[a-z]*\s*)(\d{1,3})$", name))
    ]

    if len(names) / 2 < len(months) < len(names):  # a slip, which must not move the other rows
        place = next(place for place, name in enumerate(names) if month_in(name) is None)
        remedy = "the other rows are months, so give this one's too, such as April or 2027-04"
        raise InputError(f"{table}, row {place + 1}: Period", names[place] or ..., remedy)

    def gap_at(place: int, expected: str) -> InputError:
        return InputError(
            f"{table}, row {place + 1}: Period",
            names[place],
            f"{expected} should follow {names[place - 1]}; add the row, or correct it",
        )

    if len(dates) == len(names) > 1 and min(abs((b - a).days) for a, b in pairwise(dates)) < 28:
        unit = "week"
        for place, (before, date) in enumerate(pairwise(dates), 1):
            if (date - before).days != 7:
                raise gap_at(place, "the date a week later")
    elif len(months) == len(names) and (len(set(months)) > len(months) / 3 or unit == "month"):
        unit = "month"
        for place, (earlier, month) in enumerate(pairwise(months), 1):
            if month != (earlier + 1) % 12:
                raise gap_at(place, MONTHS[(earlier + 1) % 12])
    elif len(weeks) == len(names):
        unit = "week" if re.search(r"(?i)\bw", names[0]) else unit
        for place, (earlier, number) in enumerate(pairwise(weeks), 1):
            if number != earlier + 1 and not (number == 1 and earlier in (12, 52, 53)):
                raise gap_at(place, f"number {earlier + 1}")
    if len(names) > MOST[unit]:
        raise InputError(table, ..., f"{len(names):,} rows are past the limit of {MOST[unit]} {unit}s")
    periods = numbered(unit, len(names), months[0] if months else first_month)
    if unit == "month" and len(months) == len(names):
        periods = [
            period._replace(days=calendar.monthrange(2001, month + 1)[1])
            for period, month in zip(periods, months, strict=True)
        ]
    is_plain = len(set(names)) == len(names) and all(names) and not names[0].isdigit()
    return unit, [
        period._replace(name=name) if is_plain else period
        for period, name in zip(periods, names, strict=True)
    ]


def from_forecast(stretches: Sequence[Stretch], unit: str) -> list[Period]:
    """A stretch's demand is spread over its days. Only whole weeks or months are kept."""
    if not stretches:
        raise InputError(
            "Demand", ..., "there is no forecast to take it from; make one on Forecast, or type it"
        )
    days = [
        (
            each.begins + datetime.timedelta(day),
            [part / each.days for part in (each.mean, each.low, each.high)],
        )
        for each in stretches
        for day in range(each.days)
    ]

    def first_day(date: datetime.date) -> datetime.date:
        return (
            date.replace(day=1)
            if unit == "month"
            else date - datetime.timedelta((date - stretches[0].begins).days % 7)
        )

    periods = []
    for first, group in groupby(days, lambda day: first_day(day[0])):
        counts = [amounts for _, amounts in group]
        if len(counts) == (7 if unit == "week" else calendar.monthrange(first.year, first.month)[1]):
            mean, low, high = map(sum, zip(*counts, strict=True))
            name = f"{MONTHS[first.month - 1]} {first.year}" if unit == "month" else f"the week of {first}"
            periods.append(Period(name, first.month - 1, len(counts), mean, band=(low, high)))
    if not periods:
        raise InputError("Demand", ..., f"the forecast holds no whole {unit}; look further ahead on Forecast")
    return periods[: MOST[unit]]
