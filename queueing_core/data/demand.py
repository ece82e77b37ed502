"""How demand moves through the day and the week."""

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.data.periods import Periods
from queueing_core.data.records import weekday
from queueing_core.text.vocabulary import DAY


def _whole(periods: Periods) -> pd.DataFrame:
    return periods.rows[periods.rows["open"] >= 0.99 * (periods.length or np.inf)]


def dispersion(periods: Periods) -> float | None:
    """The variance of counts over their mean, which is 1 for Poisson arrivals.

    Each time of day is compared with itself on other days, the same weekday if there are enough. With
    only a day or two, each period is compared with the one before.
    """
    rows = _whole(periods)
    if len(rows) < 6 or not rows["count"].sum():
        return None
    for keys in ([rows["start"] % (7 * DAY)], [rows["start"] % DAY]):
        groups = rows["count"].groupby(keys)
        if groups.size().median() >= 3:
            weights = groups.size() - 1
            return float((groups.var() * weights).sum() / max((groups.mean() * weights).sum(), 1e-9))
    return float(np.mean(np.diff(rows["count"]) ** 2) / 2 / rows["count"].mean())


def by_time_of_day(periods: Periods, step: float) -> pd.DataFrame:
    """For each time of day: the `rate` per open second, the `mean` count a period and its `deviation`."""
    rows = periods.rows
    totals = rows.groupby(rows["start"] % DAY // step * step)[["count", "open"]].sum()
    whole = _whole(periods)
    counts = whole["count"].groupby(whole["start"] % DAY // step * step)
    found = pd.DataFrame(
        {"rate": totals["count"] / totals["open"], "mean": counts.mean(), "deviation": counts.std()}
    )
    return found[totals["open"] >= 0.1 * totals["open"].max()]


def by_weekday_and_hour(periods: Periods) -> pd.DataFrame:
    """Arrivals per open second; a row a weekday, a column an hour, and NaN when closed."""
    rows = periods.rows
    totals = rows.groupby([weekday(rows["start"]), (rows["start"] % DAY // 3600).astype(int)])[
        ["count", "open"]
    ].sum()
    return (totals["count"] / totals["open"].where(totals["open"] > 0)).unstack()


def daily_totals(periods: Periods) -> pd.Series:
    return periods.rows["count"].groupby(periods.rows["start"] // DAY).sum()


def busy_day(periods: Periods, percentile: float) -> float:
    """The real day whose total stands at this share of the way from the quietest to the busiest."""
    totals = daily_totals(periods).sort_values(kind="stable")
    return float(totals.index[round(percentile * (len(totals) - 1))])


def profile(periods: Periods, days: np.ndarray, step: float) -> pd.DataFrame:
    """The average of some days in periods of `step`, from first arrival to last: `count`, `handle` time
    and `staff`.

    A period that was only partly observed keeps its rate. One that the file leaves out of a day counts as
    closed, unless it is outside the file's span or is known to be unrecorded.
    """
    if not periods.timed or not periods.length or periods.length >= DAY:
        raise InputError(
            "The data",
            ...,
            "it has no times of day, so it cannot shape a day; use a daily total with a shape instead",
        )
    rows = periods.rows[np.isin(periods.rows["start"] // DAY, days)]
    if not rows["count"].sum():
        raise InputError("The data", ..., "nobody arrives on those days; choose others")
    slots = rows.assign(day=rows["start"] // DAY).groupby((rows["start"] % DAY // step).astype(int))
    sums = slots[["count", "open", "work", "handled"]].sum().assign(days=slots["day"].nunique())
    used = sums.index[sums["count"] > 0]
    sums = sums.reindex(range(used[0], used[-1] + 1), fill_value=0)
    moments = np.unique(rows["start"] // DAY)[:, None] * DAY + sums.index.to_numpy() * step
    covered = ((moments + step > periods.rows["start"].min()) & (moments <= periods.rows["start"].max())).sum(
        axis=0
    )
    if periods.absent == "unrecorded":
        covered = sums["days"].to_numpy()
    observed = sums["open"] / (periods.usually_open(sums.index.to_numpy() * step, step) * sums["days"])
    sums["count"] /= observed.where(
        observed.between(0.1, 0.999), 1.0
    )  # a glimpse is too short to tell a rate
    handle = sums["work"] / sums["handled"].where(sums["handled"] >= 30)  # fewer would mostly be noise
    return pd.DataFrame(
        {
            "count": sums["count"] / np.maximum(covered, 1),
            "handle": handle,
            "staff": slots["staff"].mean().reindex(sums.index),
        }
    ).set_axis(sums.index * step)
