"""From the counts as they came to the totals worth learning from: without closures, outages and odd days."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from queueing_core.base.performance import Floats
from queueing_core.forecasting.history import History, weekdays_of
from queueing_core.forecasting.known import Known

_SURELY_SOME = 12  # expected arrivals, from which none at all is not chance
_LONGEST_CLOSURE = 4  # days without a record; more is a gap


class OddDay(NamedTuple):
    date: np.datetime64
    came: float
    usual: float
    reason: str


@dataclass(frozen=True, eq=False)
class Cleaned:
    """`counts` are without outages and closures. `totals` are made up for the periods missing, and are NaN
    where most are. `is_usual` marks the rows to learn from, and `was_shut` the days that are open as a rule
    and were not. `open_at` is by weekday and time of day."""

    counts: Floats
    totals: Floats
    is_usual: np.ndarray
    was_shut: np.ndarray
    open_at: np.ndarray
    odd_days: list[OddDay]


def clean(history: History, known: Known) -> Cleaned:
    kinds = weekdays_of(history.dates) % history.cycle
    counts, came = history.counts.copy(), np.nansum(history.counts, axis=1)
    usual = _around(came, kinds, 9)
    is_sparse = np.nanmean(came[came > 0]) < _SURELY_SOME
    is_empty = np.isnan(counts).all(axis=1) | ((came == 0) & (not is_sparse))
    if history.unit == "day":
        is_empty |= known.is_closed(history.dates)
    counts[is_empty] = np.nan
    open_at = _opening_hours(counts, kinds, history.cycle)
    spell = np.cumsum(~is_empty)
    is_missed = is_empty & open_at[kinds].any(axis=1)
    was_shut = is_missed & (np.bincount(spell, is_missed)[spell] <= _LONGEST_CLOSURE)
    shares = _shares(counts, kinds, open_at)
    odd = []
    if history.period and not known.keeps_odd_days:
        is_out = _outages(counts, shares * np.minimum(usual, 2 * came)[:, None])
        counts[is_out] = np.nan
        odd = [
            OddDay(history.dates[i], came[i], usual[i], "an outage")
            for i in np.flatnonzero(is_out.any(axis=1))
        ]
    seen = np.where(np.isnan(counts), 0, shares).sum(axis=1)
    totals = np.nansum(counts, axis=1) / np.where(seen > 0.5, seen, np.nan)
    is_usual = ~np.isnan(totals)
    if not is_usual.any():
        totals, is_usual = np.where(came > 0, came, np.nan), came > 0
    if not known.keeps_odd_days:
        explained = np.convolve(was_shut | (known.holiday_names(history.dates) != ""), [1, 1])[:-1] > 0
        for event in known.events:
            explained |= event.share_of(history.dates, history.unit) > 0
        for i, expected in _odd(totals, kinds, history).items():
            if not explained[i]:
                is_usual[i] = False
                odd.append(
                    OddDay(
                        history.dates[i],
                        came[i],
                        expected,
                        "far more" if totals[i] > expected else "far fewer",
                    )
                )
    return Cleaned(counts, totals, is_usual, was_shut, open_at, sorted(odd))


def _around(values: Floats, kinds: np.ndarray, window: int) -> Floats:
    """The median of the nearest rows of the same kind."""
    found = np.zeros(len(values))
    for kind in np.unique(kinds):
        found[kinds == kind] = pd.Series(values[kinds == kind]).rolling(window, 1, center=True).median()
    return found


def _opening_hours(counts: Floats, kinds: np.ndarray, cycle: int) -> np.ndarray:
    """A time is open if it was recorded on a fair share of the latest such days, or on the last two."""
    open_at = np.zeros((cycle, counts.shape[1]), bool)
    weeks = (len(counts) - 1 - np.arange(len(counts))) // cycle
    recorded = ~np.isnan(counts)
    latest = np.isin(weeks, np.unique(weeks[recorded.any(axis=1)])[:8])
    for kind in range(cycle):
        days = recorded[latest & (kinds == kind)]
        worked = days[days.any(axis=1)]
        if len(worked) and (len(worked) > 0.3 * len(days) or days[-2:].any(axis=1).all()):
            open_at[kind] = (worked.mean(axis=0) > 0.3) | worked[-2:].all(axis=0)
    if not open_at.any():
        open_at[np.unique(kinds[recorded.any(axis=1)])] = recorded.any(axis=0)
    return open_at


def _shares(counts: Floats, kinds: np.ndarray, open_at: np.ndarray) -> Floats:
    """Roughly, each time's part of its day."""
    means = pd.DataFrame(counts).groupby(kinds).mean().reindex(range(len(open_at))).fillna(0).to_numpy()
    means = (means + 1e-9) * open_at
    return (means / np.maximum(means.sum(axis=1, keepdims=True), 1e-300))[kinds]


def _outages(counts: Floats, expected: Floats) -> np.ndarray:
    """Runs of zeros where many were due, at times that hardly ever have none."""
    is_zero = counts == 0
    is_zero &= is_zero.sum(axis=0) <= np.maximum(0.1 * (~np.isnan(counts)).sum(axis=0), 1)
    runs = np.cumsum(~is_zero.ravel())
    due = np.bincount(runs, np.where(is_zero, expected, 0).ravel())
    return is_zero & (due[runs].reshape(counts.shape) > _SURELY_SOME)


def _odd(totals: Floats, kinds: np.ndarray, history: History) -> dict[int, float]:
    """The rows far from those around them, each with what was to be expected. One that is odd in the same
    way a year apart belongs to the season."""
    if np.isfinite(totals).sum() < max(3 * history.cycle, 12):
        return {}
    logs = np.log1p(totals)
    typical = _around(logs, kinds, 13)
    expected = typical + pd.Series(logs - typical).rolling(7, 1, center=True).median().to_numpy()
    away = np.nan_to_num(logs - expected)
    spread = 1.8 * np.nanmedian(np.abs(logs - expected))
    is_odd = np.abs(away) > np.fmax(np.maximum(4.5 * spread, 0.3), 4.5 * np.exp(-expected / 2))
    year = {"day": 365, "week": 52, "month": 12}[history.unit]
    if len(away) > year:
        recurs = away[year:] * away[:-year] > 0.4 * np.maximum(away[year:] ** 2, away[:-year] ** 2)
        is_odd[year:] &= ~recurs
        is_odd[:-year] &= ~recurs
    elif history.unit != "day":  # a peak may be a season that has been seen only once
        is_odd &= away < 0
    return {int(i): float(np.expm1(expected[i])) for i in np.flatnonzero(is_odd)}
