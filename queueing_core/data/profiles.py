"""What to plan for, from records: a day or a week of demand."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.data import demand
from queueing_core.data.records import Records, weekday
from queueing_core.operation.hours import OpeningHours
from queueing_core.text.stamps import A_MONDAY
from queueing_core.text.vocabulary import DAY, WEEKDAYS


class DemandProfile(NamedTuple):
    """`days` holds a table of `count`, `handle` time and `staff` by time of day, for each weekday or else
    for None."""

    days: dict[int | None, pd.DataFrame]
    never_closes: bool


def day_names(records: Records) -> dict[str, float]:
    """The days with arrivals, busiest first."""
    totals = demand.daily_totals(records.periods).sort_values(ascending=False, kind="stable")
    if records.is_a_typical_week:
        return {WEEKDAYS[int(day - A_MONDAY) % 7]: day for day in totals.index}
    return {
        str(np.datetime64(int(day), "D")) if records.dated else f"Day {day + 1:.0f}": day
        for day in totals.index
    }


def demand_profile(
    records: Records, kind: str, interval: float, date: str = "", percentile: float = 0.9
) -> DemandProfile:
    """An average "week" or "weekday", the average of all days ("chosen"), one "date" or a "busy" day."""
    periods = records.periods
    length = periods.length or DAY
    step = length * max(round(interval / length), 1)
    days = demand.daily_totals(periods).index.to_numpy()
    weekdays = weekday(days * DAY)
    groups: dict[int | None, np.ndarray] = {None: days}
    if kind == "week":
        if not records.dated:
            remedy = "it has no dates, so its weekdays are not known; plan for an average day"
            raise InputError("Your data", ..., remedy)
        groups = {int(day): days[weekdays == day] for day in np.unique(weekdays)}
    elif kind == "weekday" and records.dated and (weekdays < 5).any():
        groups = {None: days[weekdays < 5]}
    elif kind == "date":
        names = day_names(records)
        groups = {None: np.array([names.get(date, next(iter(names.values())))])}
    elif kind == "busy":
        groups = {None: np.array([demand.busy_day(periods, percentile)])}
    tables = {day: demand.profile(periods, chosen, step) for day, chosen in groups.items()}
    whole_span = 7 * DAY if kind == "week" else DAY
    return DemandProfile(tables, never_closes=sum(map(len, tables.values())) * step == whole_span)


def daily_hours(records: Records) -> OpeningHours:
    """Every day, from the earliest time of day that the records hold to the latest."""
    opens, closes = records.periods.daily_span
    return OpeningHours.daily(opens / 3600, closes / 3600)


def likely_servers(load: float) -> int:
    """A staffing to start from when the file shows none: the square-root rule."""
    return math.ceil(load + math.sqrt(load) + 1e-9)
