"""Several servers with general times: the cases that are exact, and the textbook factor."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from queueing_core.base.performance import SIMULATED_OCCUPANCY, Known, Occupancy, Performance
from queueing_core.base.station import Station
from queueing_core.models.exponential import solve_exponential
from queueing_core.models.waiting import ExponentialWaits


def variability_factor(station: Station) -> float:
    return (station.arrival_cv**2 + station.service_cv**2) / 2


def solve_by_factor(station: Station, occupancy: Callable[[], Occupancy]) -> Performance:
    """G/G/c, approximately: M/M/c's wait times (ca² + cs²)/2, with its chance of waiting kept.

    >>> steadier = Station(arrival_rate=2, service_rate=1.5, servers=2, service_cv=0.75)
    >>> round(solve_by_factor(steadier, lambda: Occupancy(0, np.ones(1))).Lq, 4)
    0.8333
    """
    base, factor = solve_exponential(station), variability_factor(station)
    waiting, wait = base.Lq * factor, base.Wq * factor
    return replace(
        base,
        L=station.arrival_rate / station.service_rate + waiting,
        Lq=waiting,
        W=1 / station.service_rate + wait,
        Wq=wait,
        basis="approximate",
        method="Erlang C times " + ("(1 + cv²)/2" if station.arrival_cv == 1 else "(ca² + cs²)/2"),
        _occupancy=occupancy,
        _waits=ExponentialWaits(base.p_wait, base.p_wait / wait if wait else 1.0),
        _bases=SIMULATED_OCCUPANCY,
    )


def solve_clockwork(station: Station) -> Performance:
    """D/D/c with spare servers: nobody waits, and the number present flips between two neighbours.

    >>> solve_clockwork(Station(arrival_rate=3, service_rate=4, service_cv=0, arrival_cv=0)).L
    0.75
    """
    rate, load = station.arrival_rate, station.arrival_rate / station.service_rate
    return Performance(
        L=load,
        Lq=0.0,
        W=1 / station.service_rate,
        Wq=0.0,
        utilization=load / (station.servers or math.inf),
        effective_arrival_rate=rate,
        throughput=rate,
        p_wait=0.0,
        p_block=0.0,
        p_abandon=0.0,
        basis="exact",
        method="clockwork arrivals and service (D/D/c)",
        _occupancy=Known(Occupancy(math.floor(load), np.array([1 - load % 1, load % 1]))),
        _waits=ExponentialWaits(0.0, 1.0),
    )
