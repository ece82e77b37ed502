"""Every forecast is held against its own history before anyone sees it.

Each day has to lie among the earlier such weekdays, and each week among the latest weeks. Outside them it
needs a cause, and without one it falls back to the plain mean. Longer periods are checked as days are.
"""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from queueing_core.base.performance import Floats
from queueing_core.forecasting.history import DAYS_IN, Dates, History

Cause = Literal["trend", "season", "event", "none"]
_SLACK = 1.05  # besides one deviation of pure chance
_LATEST_WEEKS, _PLAIN_OVER = 8, 4
_TREND_OVER = 26  # weeks, or longer periods
_TREND_DEVIATIONS, _TREND_SLACK = 3, 1.5


class Departure(NamedTuple):
    """Dates that were forecast above or below all that the history holds. With the cause "none", the plain
    mean has taken their place."""

    cause: Cause
    dates: Dates
    is_above: bool


def checked(
    history: History, past: Floats, dates: Dates, coming: Floats, has_event: np.ndarray
) -> tuple[Floats, list[Departure]]:
    """`past` and `coming` are totals without what is known to have moved them, and NaN where closed."""
    cycle, rows = history.cycle, len(past) + np.arange(len(coming))
    alike = pd.Series(past).groupby(np.arange(len(past)) % cycle)
    lowest, highest, plain = (
        found.reindex(range(cycle)).to_numpy()[rows % cycle]
        for found in (alike.min(), alike.max(), alike.apply(lambda each: each.dropna()[-_PLAIN_OVER:].mean()))
    )
    weeks = _weeks(past, cycle)
    trend = np.exp(_TREND_SLACK * _growth(weeks) * ((rows - len(past)) / cycle + 2))
    season = _season(past, rows, cycle, round(364 / DAYS_IN[history.unit]))
    causes = _causes(coming, lowest, highest, trend, season)
    is_above = coming > highest
    latest = weeks[-_LATEST_WEEKS:][np.isfinite(weeks[-_LATEST_WEEKS:])]
    if cycle > 1 and len(latest) >= 3 and latest[-_PLAIN_OVER:].any():
        week = np.arange(len(coming)) // cycle
        is_plain = np.isfinite(coming + plain) & ~has_event & (causes != "none")
        ours, usual = (
            np.bincount(week, np.where(is_plain, each, 0))[week].astype(float) for each in (coming, plain)
        )
        levels = latest / latest[-_PLAIN_OVER:].mean()
        by_week = _causes(ours, usual * levels.min(), usual * levels.max(), trend, season)
        is_news = is_plain & (by_week != "") & ((causes == "") | (by_week == "none"))
        causes, is_above = np.where(is_news, by_week, causes), np.where(is_news, ours > usual, is_above)
    causes = np.where(has_event & (causes != ""), "event", causes)
    causes = np.where(np.isnan(plain) & (coming > 0), "none", causes)  # it may not borrow another day's level
    found = [
        Departure(cause, dates[chosen], above)
        for cause in ("none", "event", "trend", "season")
        for above in (True, False)
        if (chosen := (causes == cause) & (is_above == above)).any()
    ]
    return np.where(causes == "none", np.nan_to_num(plain), coming), found


def _causes(values: Floats, lowest: Floats, highest: Floats, trend: Floats, season: Floats) -> np.ndarray:
    """Empty where a value needs none."""

    def is_outside(*factors: Floats) -> np.ndarray:
        low = lowest * np.prod([np.minimum(each, 1) for each in factors], axis=0)
        high = highest * np.prod([np.maximum(each, 1) for each in factors], axis=0)
        return (values < low / _SLACK - np.sqrt(low)) | (values > high * _SLACK + np.sqrt(high))

    tests = [is_outside(trend, season), is_outside(trend), is_outside(np.ones(len(values)))]
    return np.select(tests, ["none", "season", "trend"], "")


def _weeks(past: Floats, cycle: int) -> Floats:
    """Each week's level, counting back from the last day, with any missing day taken to be like the rest."""
    grid = np.append(np.full(-len(past) % cycle, np.nan), past).reshape(-1, cycle)
    usual = np.where(np.isnan(grid), np.nan, pd.DataFrame(grid).mean().to_numpy())
    due = np.nansum(usual, axis=1)
    return np.nansum(grid, axis=1) / np.where(due > 0.5 * due.max(), due, np.nan)


def _growth(weeks: Floats) -> float:
    """Of the log, each week: the steepest that cannot be chance, lately or over the whole history."""
    found = [0.0]
    for latest in (weeks[-_LATEST_WEEKS:], weeks[-_TREND_OVER:], weeks):
        places = np.flatnonzero(latest > 0)
        if len(places) >= 4 and np.ptp(latest[places]) > 1e-9:
            line = stats.linregress(places, np.log(latest[places]))
            if abs(line.slope) > _TREND_DEVIATIONS * line.stderr:
                found.append(float(line.slope))
    return max(found, key=abs)


def _season(past: Floats, rows: np.ndarray, cycle: int, year: int) -> Floats:
    """How the same days stood in the last year seen, against the weeks that match the latest ones."""
    if len(past) < year + cycle:
        return np.ones(len(rows))
    levels = pd.Series(past / pd.Series(past).groupby(np.arange(len(past)) % cycle).transform("mean"))
    week = levels.rolling(cycle, 1, center=True).mean().to_numpy()
    base = levels[: len(past) - year][-_PLAIN_OVER * cycle :].mean()
    then = rows - year * ((rows - len(past)) // year + 1)
    return np.nan_to_num(week[then] / base, nan=1.0) if base > 0 else np.ones(len(rows))
