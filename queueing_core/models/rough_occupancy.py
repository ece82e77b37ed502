"""The number present in M/G/c without a simulation, for a first look."""

import math

import numpy as np
from scipy import special

from queueing_core.base.performance import Occupancy
from queueing_core.base.station import Station, is_unbounded, offered_load
from queueing_core.models.solver import solve_by_formula

_DEVIATIONS = 10  # either side of the load, past which no state is likely enough to matter


def rough_occupancy(station: Station) -> Occupancy | None:
    """None unless arrivals are random, room and patience are unlimited, and P_n alone needs a simulation.

    While a server is free the chances have the Poisson shape that they have in M/M/c. The line is geometric,
    with the chance of waiting and the mean length that the formula gives.
    """
    servers = station.servers
    load = offered_load(station)
    if station.arrival_cv != 1 or not servers or not load or not is_unbounded(station):
        return None
    result = solve_by_formula(station)
    if result is None or result.basis_of("probabilities") != "simulated":
        return None
    reach = _DEVIATIONS * (math.sqrt(load) + 1)
    first = max(math.floor(load - reach), 0)
    states = np.arange(first, min(servers, math.ceil(load + reach)))
    with_one_free = special.softmax(states * math.log(load) - special.gammaln(states + 1))
    if states[-1] < servers - 1 or not result.p_wait:
        return Occupancy(first, with_one_free)
    gap = result.p_wait / (result.p_wait + result.Lq)
    return Occupancy(first, np.append((1 - result.p_wait) * with_one_free, result.p_wait * gap), gap)
