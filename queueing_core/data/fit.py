"""Records against the model: the formula's wait beside the real one, and the log served again."""

from dataclasses import dataclass

import numpy as np

from queueing_core.base.errors import UnstableError
from queueing_core.base.limits import MAX_CV
from queueing_core.base.performance import Floats, Performance
from queueing_core.base.station import Station
from queueing_core.data.estimates import Estimates
from queueing_core.data.logs import Log
from queueing_core.data.records import Records
from queueing_core.models.sample_path import SamplePath
from queueing_core.models.solver import solve
from queueing_core.simulation import layout
from queueing_core.simulation.histories import replay
from queueing_core.text.vocabulary import DAY


@dataclass(frozen=True)
class Fit:
    """`formula` is in seconds, and None if on paper the servers cannot keep up. `ratio` is the real wait
    over the formula's. `rush` is the busiest stretch's rate over the mean, if that is more than chance.
    `staffing` is what a log shows of the number at work: "more" or "fewer" at times, "constant", or ""."""

    formula: Performance | None
    ratio: float | None
    rush: float | None
    staffing: str = ""


def compare(records: Records, found: Estimates, servers: int) -> Fit | None:
    """With giving up, service is taken as exponential (Erlang A), which keeps the answer a formula."""
    if not (found.rate and found.service and found.wait and found.rate.value):
        return None
    cv = min(found.service_cv.value, MAX_CV) if found.service_cv and not found.patience else 1.0
    station = Station(
        arrival_rate=found.rate.value,
        service_rate=1 / found.service.value,
        servers=servers,
        service_cv=cv,
        mean_patience=found.patience.value if found.patience else None,
    )
    try:
        formula = solve(station)
    except UnstableError:
        formula = None
    ratio = found.wait.value / formula.Wq if formula and formula.Wq > 1e-9 else None
    staffing = _staffing_shown(records.log, servers) if records.log else ""
    return Fit(formula, ratio, _rush(records), staffing)


def _staffing_shown(log: Log, servers: int) -> str:
    """From the number in service as each one starts: "more", "fewer", "constant", or "" if it cannot tell."""
    timed = (log.service > 0) & ~np.isnan(log.wait)
    if log.resolution or timed.sum() < max(0.9 * (~log.gave_up).sum(), 20):
        return ""
    starts = (log.arrival + log.wait)[timed]
    ends, slack = np.sort(starts + log.service[timed]), min(1.5, 0.05 * float(log.service[timed].mean()))
    busy = np.searchsorted(np.sort(starts), starts, "right") - np.searchsorted(ends, starts + slack, "right")
    if np.mean(busy > servers) > 0.05:
        return "more"
    delayed = log.wait[timed] > max(0.2 * log.service[timed].mean(), 15)
    return "fewer" if delayed.sum() >= 10 and np.mean(busy[delayed] < servers) > 0.25 else "constant"


def _rush(records: Records) -> float | None:
    rows, mean = records.periods.rows, records.periods.rate or 0.0
    stretch = 3600 if rows["open"].sum() > 4 * 3600 else 900
    totals = rows.groupby(rows["start"] % DAY // stretch)[["count", "open"]].sum()
    expected = totals["open"] * mean
    beyond = (
        (totals["count"] > expected + 2 * np.sqrt(expected))
        & (totals["count"] > 1.15 * expected)
        & (expected > 5)
    )
    return float((totals["count"] / expected)[beyond].max()) if beyond.any() else None


def day_path(log: Log, day: float) -> tuple[float, SamplePath] | None:
    """The first arrival of a day, and the customers from then on whose stay is known."""
    stay = log.wait + np.where(log.gave_up, 0, log.service)
    chosen = (log.arrival // DAY == day) & ~np.isnan(stay)
    if not (stay[chosen] > 0).any():
        return None
    first = float(log.arrival[chosen][0])
    arrivals, ends = log.arrival[chosen] - first, (log.arrival + stay)[chosen] - first
    return first, SamplePath(
        arrivals, np.where(log.gave_up[chosen], np.nan, arrivals + log.wait[chosen]), ends, float(ends.max())
    )


def replayed(log: Log, servers: int, mean_patience: float | None) -> tuple[Floats, np.ndarray]:
    """Each customer's wait with this many servers, and who gives up.

    What the log cannot say is drawn, with a fixed seed: a service time for those who had none, and how
    much longer than they did those who were served would have waited.
    """
    rng, unknown = np.random.default_rng(0), np.isnan(log.service)
    services, patience = log.service.copy(), None
    services[unknown] = rng.choice(log.service[~unknown], unknown.sum())
    if mean_patience:
        patience = np.nan_to_num(log.wait) + np.where(
            log.gave_up, 0, rng.exponential(mean_patience, len(services))
        )
    trace = replay(log.arrival, services, servers, patience)
    return np.fmin(trace["start"], trace["end"]) - trace["arrival"], trace["outcome"] == layout.GAVE_UP
