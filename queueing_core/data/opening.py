"""When a log was open, and its arrivals counted by period."""

import numpy as np
import pandas as pd

from queueing_core.base.performance import Floats
from queueing_core.data.logs import Log
from queueing_core.data.periods import Periods
from queueing_core.text.vocabulary import DAY, HOUR

_GROUP_SECONDS = 300
_THIN_DAY, _OFTEN_EMPTY = 10, 4  # arrivals on a day that has any
_FEWEST_THIN_DAYS = 5

_PERIODS = ((300.0, 3 * 3600), (900.0, 400 * DAY), (3600.0, np.inf))  # each for logs up to this long


def opening_times(arrival: Floats, lulls_are_open: bool = False) -> tuple[Floats, Floats]:
    """When each spell of being open began and ended.

    A lull counts as closed if it is far longer than chance would give, or spans hours of the day in
    which nobody ever comes. A spell reaches to the nearest half hour if that is only a few gaps away.
    """
    if thin := _days_of_a_thin_log(arrival):
        return thin
    gaps = np.diff(arrival)
    typical = _typical_gap(gaps)
    long = gaps > max(3600, 30 * typical)
    first, last = _spells(arrival, long)
    in_groups = long.any() and np.median(last - first) < _GROUP_SECONDS
    if in_groups:  # such as coach parties: the gaps that count are those between them
        typical = _typical_gap(np.diff(first))
        long = gaps > 30 * typical
    unused = np.bincount((arrival % DAY // 3600).astype(int), minlength=24) == 0
    dead = np.append(0, np.cumsum(unused))
    passed = arrival // DAY * dead[-1] + dead[(arrival % DAY // 3600).astype(int)]
    dead_hours = (
        (np.diff(passed) >= 3) & (len(arrival) >= 20) & (not in_groups or np.diff(arrival // DAY) > 0)
    )
    first, last = _spells(arrival, dead_hours if lulls_are_open else long | dead_hours)
    before, after = first % 1800, 1800 - last % 1800
    return first - np.where(before < 5 * typical, before, typical / 2), last + np.where(
        after < 5 * typical, after, typical / 2
    )


def _days_of_a_thin_log(arrival: Floats) -> tuple[Floats, Floats] | None:
    """With a few arrivals a day, a day's first and last say little about its hours. Each day is then taken as
    open from the earliest hour in the log to the latest. None for a busier log, or for short watches."""
    by_day = pd.Series(arrival).groupby(arrival // DAY)
    counts = by_day.size()
    if len(counts) < _FEWEST_THIN_DAYS or counts.mean() >= _THIN_DAY:
        return None
    opens, closes = (arrival % DAY).min() // HOUR * HOUR, ((arrival % DAY).max() // HOUR + 1) * HOUR
    spread_by_chance = (closes - opens) * ((counts - 1) / (counts + 1)).sum()
    if (by_day.max() - by_day.min()).sum() < 0.5 * spread_by_chance:
        return None
    days = counts.index.to_numpy()
    if counts.mean() < _OFTEN_EMPTY:  # so a day without a row was open too, unless its weekday never has one
        gaps = np.diff(days, append=days[-1] + 1).astype(int)
        lengths = np.where(gaps <= max(30 * np.median(gaps), 7), gaps, 1)
        between = np.concatenate([day + np.arange(length) for day, length in zip(days, lengths, strict=True)])
        is_working_day = (between + 3) % 7 < 5  # 1 January 1970 was a Thursday
        days = between[np.isin(between % 7, days % 7) | is_working_day]
    return days * DAY + opens, days * DAY + closes


def _typical_gap(gaps: Floats) -> float:
    """The mean of an exponential, from the part below its 80th percentile. Rounded stamps give gaps of 0."""
    if not gaps.any():
        return 60.0
    return float(gaps[gaps <= np.quantile(gaps, 0.8)].mean()) / 0.598 or float(gaps.mean())


def _spells(arrival: Floats, closed: np.ndarray) -> tuple[Floats, Floats]:
    return arrival[np.append(True, closed)], arrival[np.append(closed, True)]


def count_log(log: Log, lulls_are_open: bool) -> Periods:
    if log.resolution == DAY:
        opened, closed, length = log.arrival[:1], log.arrival[-1:] + DAY, DAY
    else:
        opened, closed = opening_times(log.arrival, lulls_are_open)
        span = closed[-1] - opened[0]
        length = next(length for length, most in _PERIODS if span <= most)
    first = opened[0] // length * length
    edges = first + length * np.arange((closed[-1] - first) // length + 2)
    corners = np.maximum.accumulate(np.column_stack([opened, closed]).ravel())
    open_so_far = np.append(0, np.cumsum(np.diff(corners) * (np.arange(len(corners) - 1) % 2 == 0)))
    slot = ((log.arrival - first) // length).astype(int)

    def total(values: Floats | np.ndarray | None) -> Floats:
        return np.bincount(slot, None if values is None else np.nan_to_num(values), len(edges) - 1).astype(
            float
        )

    rows = pd.DataFrame(
        {
            "start": edges[:-1],
            "open": np.diff(np.interp(edges, corners, open_so_far)),
            "count": total(None),
            "abandoned": total(log.gave_up) if log.knows_outcomes else np.nan,
            "staff": np.nan,
            "work": total(log.service),
            "handled": total(~np.isnan(log.service)),
            "waiting": total(log.wait),
            "waiters": total(~np.isnan(log.wait)),
        }
    )
    return Periods(rows[(rows["open"] > 1e-3) | (rows["count"] > 0)].reset_index(drop=True), length)
