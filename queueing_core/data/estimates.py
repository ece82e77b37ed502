"""The numbers that a model needs, estimated from records. Times are seconds."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from queueing_core.base.performance import Floats
from queueing_core.data.demand import dispersion
from queueing_core.data.logs import Log
from queueing_core.data.records import Records
from queueing_core.text.vocabulary import DAY

_Z = float(special.ndtri(0.975))


@dataclass(frozen=True)
class Estimate:
    """With its 95% half-width, which is 0 where the file does not allow one."""

    value: float
    half_width: float = 0.0


@dataclass(frozen=True)
class Estimates:
    """None is what the records do not say. `rate` is per open second."""

    arrivals: float
    rate: Estimate | None
    dispersion: float | None
    service: Estimate | None
    service_cv: Estimate | None
    services: float
    wait: Estimate | None
    abandoned: float | None
    patience: Estimate | None
    servers: int | None


def estimate(records: Records) -> Estimates:
    periods, log = records.periods, records.log
    totals = periods.rows.sum(min_count=1)
    arrivals, spread = float(totals["count"]), dispersion(periods)
    rate = (
        None
        if periods.rate is None
        else Estimate(periods.rate, _Z * periods.rate * math.sqrt(max(spread or 1, 1) / max(arrivals, 1)))
    )
    work, waiting = periods.mean("work", "handled"), periods.mean("waiting", "waiters")
    service, cv = None, None
    if work:
        service, cv = mean_and_cv(log.service, log.resolution) if log else (Estimate(work), None)
    if records.given_handle_time:
        service = Estimate(records.given_handle_time)
    abandoned = None if math.isnan(totals["abandoned"]) else float(totals["abandoned"])
    # Those who were served would have waited at least as long as they did, so all waiting counts as
    # exposure: the exponential's likelihood peaks at total waiting over the number who gave up.
    leavers = float((log.gave_up & ~np.isnan(log.wait)).sum()) if log else abandoned
    patience = None
    if log and abandoned and (leavers or 0) < 0.5 * abandoned:
        patience = _patience_from_the_served(log)
    elif leavers and waiting:
        mean = waiting * (float(totals["waiters"]) if log else arrivals) / leavers
        patience = Estimate(mean, _Z * mean / math.sqrt(leavers) if log else 0.0)
    staff = periods.rows["staff"].mean()
    reported_staff = round(staff) if staff >= 1 else None
    servers = servers_at_work(log) if log else reported_staff
    wait = None if waiting is None else Estimate(waiting)
    return Estimates(
        arrivals,
        rate,
        spread,
        service,
        cv,
        float(np.nan_to_num(totals["handled"])),
        wait,
        abandoned,
        patience,
        servers,
    )


def _patience_from_the_served(log: Log) -> Estimate | None:
    """Where those who left have no time. Someone served after w stands for exp(w / patience) who faced
    that wait, and the patience is the one at which they stand for everybody."""
    from scipy.optimize import brentq

    waits = log.wait[~log.gave_up & ~np.isnan(log.wait)]
    if not waits.any():
        return None
    leavers = int(log.gave_up.sum())
    everybody = math.log(len(waits) * len(log.wait) / (len(log.wait) - leavers))
    rate = brentq(lambda rate: special.logsumexp(rate * waits) - everybody, 0, (everybody + 1) / waits.max())
    return Estimate(1 / rate, _Z / rate / math.sqrt(leavers))


def mean_and_cv(times: Floats, resolution: float = 0.0) -> tuple[Estimate, Estimate | None]:
    """The cv's interval is by the delta method, which assumes no shape.

    Each of two stamps cut to a `resolution` adds a twelfth of its square to the variance, which is taken off.
    """
    times = times[~np.isnan(times)]
    count, mean = len(times), float(times.mean())
    if count < 2:
        return Estimate(mean), None
    if resolution and (times % resolution).any():  # they were timed, and not taken from the stamps
        resolution = 0.0
    gaps = times / mean - 1
    cv = float(gaps.std())
    influence = (gaps**2 - cv**2) / (2 * cv) - cv * gaps if cv else gaps
    reach = float(special.stdtrit(count - 1, 0.975)) / math.sqrt(count)
    return Estimate(mean, reach * cv * mean), Estimate(
        math.sqrt(max(cv**2 - (resolution / mean) ** 2 / 6, 0)), reach * float(influence.std())
    )


def servers_at_work(log: Log) -> int | None:
    """The number busy when someone who had to wait was served; else those named in a typical hour."""
    known = ~np.isnan(log.service)
    starts = (log.arrival + np.nan_to_num(log.wait))[known]
    if not len(starts) or (log.resolution == DAY and np.mean(log.service[known]) < DAY):
        return None  # dates alone do not show who was served at the same time
    delayed = log.wait[known] > max(0.05 * np.mean(log.service[known]), log.resolution)
    if delayed.sum() < 5 and (log.server >= 0).any():
        hours = (starts // 3600).astype(np.int64)
        named = np.unique((hours * (log.server.max() + 1) + log.server[known])[log.server[known] >= 0]) // (
            log.server.max() + 1
        )
        return max(int(np.median(np.searchsorted(named, hours, "right") - np.searchsorted(named, hours))), 1)
    moments = starts[delayed if delayed.sum() >= 5 else slice(None)]
    moments = moments[:: len(moments) // 20_000 + 1] + min(1.5, 0.05 * np.mean(log.service[known]))
    busy = np.searchsorted(np.sort(starts), moments, "right") - np.searchsorted(
        np.sort(starts + log.service[known]), moments, "right"
    )
    return max(int(np.median(busy) if delayed.sum() >= 5 else busy.max()), 1)


def fitted_shapes(times: Floats, edges: Floats) -> dict[str, tuple[Floats, float]]:
    """For each shape, best first: its share between the edges, and its largest gap from the data's curve."""
    from scipy import stats

    times = np.sort(times[times > 0])
    times = times[:: len(times) // 20_000 + 1]
    if len(times) < 5 or times.std() < 1e-6 * times.mean():
        return {}
    shapes = {"Exponential": stats.expon, "Gamma": stats.gamma, "Lognormal": stats.lognorm}
    fits = {name: shape(*shape.fit(times, floc=0)) for name, shape in shapes.items()}
    found = {
        name: (np.diff(fit.cdf(edges)), float(stats.kstest(times, fit.cdf, method="asymp").statistic))
        for name, fit in fits.items()
    }
    return dict(sorted(found.items(), key=lambda item: item[1][1]))
