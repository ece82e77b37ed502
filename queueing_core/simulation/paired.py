"""Runs of one line that meet the same luck whatever the cv, so that their difference is nearly free of it."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from queueing_core.base import work
from queueing_core.base.performance import Floats
from queueing_core.base.service import CONSTANT
from queueing_core.base.station import Station

CUSTOMERS, BATCHES = 198_000, 10  # after one more batch of warm-up
LEVELS = np.linspace(0, 0.995, 41)
_GAPS, _SERVICES, _PATIENCES = range(3)


class Tally(NamedTuple):
    """Sums for each batch. `idle` is server time, and `empty` the time with nobody present."""

    elapsed: Floats
    at_once: Floats
    delayed: Floats
    served_late: Floats
    turned_away: Floats
    wait: Floats
    idle: Floats
    empty: Floats


class PairedRun(NamedTuple):
    """The quantiles at LEVELS of the waits of all who wait, of those among them who are served, and of the
    latter in each batch. They are NaN where too few did."""

    tally: Tally
    delays: Floats
    served_delays: Floats
    served_delays_by_batch: Floats


@cache
def _ranks(purpose: int) -> np.ndarray:
    return np.random.default_rng([0, purpose]).permutation(CUSTOMERS).astype(np.int32)


@lru_cache(maxsize=8)
def _draws(purpose: int, cv: float) -> Floats:
    """Evenly spaced quantiles of a gamma of mean 1, in an order that depends on the purpose alone."""
    if cv < CONSTANT:
        return np.ones(CUSTOMERS)
    odds = special.logit((np.arange(CUSTOMERS) + 0.5) / CUSTOMERS)
    grid = np.linspace(odds[0], odds[-1], 1000)
    quantiles = np.interp(odds, grid, special.gammainccinv(cv**-2, special.expit(-grid)))
    return quantiles[_ranks(purpose)] / quantiles.mean()


def paired_run(station: Station, present: int) -> PairedRun:
    """Times are in mean service times, so the station's service rate must be 1."""
    from queueing_core.simulation.paired_kernel import pass_through

    work.check()
    servers = station.servers or station.capacity or 1
    arrivals = np.cumsum(_draws(_GAPS, station.arrival_cv)) / station.arrival_rate
    arrivals = np.maximum(arrivals - arrivals[present], 0)
    found = pass_through(
        arrivals,
        _draws(_SERVICES, station.service_cv),
        _draws(_PATIENCES, 1.0) * (station.mean_patience or math.inf),
        servers,
        station.capacity - servers if station.capacity else CUSTOMERS,
    )
    waits, idle, empty = (values.reshape(BATCHES + 1, -1)[1:] for values in found)
    lengths = np.abs(waits)
    at_once, delayed = np.count_nonzero(waits == 0, axis=1), np.count_nonzero(lengths > 0, axis=1)
    tally = Tally(
        elapsed=np.diff(arrivals.reshape(BATCHES + 1, -1)[:, -1]),
        at_once=at_once,
        delayed=delayed,
        served_late=np.count_nonzero(waits > 0, axis=1),
        turned_away=waits.shape[1] - at_once - delayed,
        wait=np.fmax(lengths, 0).sum(axis=1),
        idle=idle.sum(axis=1),
        empty=empty.sum(axis=1),
    )
    some = waits[:, ::5]  # neighbours wait alike, so a fifth of them tell as much
    by_batch = np.array([_quantiles(batch) for batch in some])
    return PairedRun(tally, _quantiles(np.abs(some)), _quantiles(some), by_batch)


def _quantiles(waits: Floats) -> Floats:
    delays = np.sort(waits[waits > 0])
    if len(delays) < 10:
        return np.full(len(LEVELS), np.nan)
    return delays[(LEVELS * len(delays)).astype(int)]
