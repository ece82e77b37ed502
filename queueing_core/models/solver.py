"""Pick the best method for a station: exact, else a named approximation, else a simulation."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from queueing_core.base.errors import InputError
from queueing_core.base.performance import (
    SIMULATED_OCCUPANCY,
    Occupancy,
    Performance,
    Waits,
    occupancy_of,
    waits_of,
)
from queueing_core.base.station import (
    Station,
    can_block,
    can_wait,
    is_unbounded,
    offered_load,
    require_stable,
)
from queueing_core.models import general, single_server
from queueing_core.models.exponential import solve_exponential
from queueing_core.models.simulated import simulate

FALLBACK_CUSTOMERS = 200_000


def solve(station: Station) -> Performance:
    """The long-run performance of `station`; `basis` and `method` say how it was found.

    >>> result = solve(Station(arrival_rate=2, service_rate=3))
    >>> round(result.L, 9), result.basis
    (2.0, 'exact')
    """
    return solve_by_formula(station) or _simulated(station)


def solve_by_formula(station: Station) -> Performance | None:
    """An exact or approximate answer, or None where only a simulation will do."""
    if not isinstance(station, Station):
        raise InputError("station", station, "give a Station")
    require_stable(station)
    poisson = station.arrival_cv == 1
    if (poisson and station.service_cv == 1) or station.arrival_rate == 0:
        return solve_exponential(station)
    lossless = not can_wait(station) and not can_block(station)
    if (poisson and not can_wait(station)) or (lossless and station.population):
        result = solve_exponential(station)
        return replace(result, method=f"{result.method}, which holds for any service shape")
    if station.population:
        return None
    places = station.servers or station.capacity or math.inf
    if station.arrival_cv == station.service_cv == 0 and offered_load(station) <= places:
        return general.solve_clockwork(station)
    if lossless:
        return replace(
            solve_exponential(station),
            method="Little's law (unlimited servers)",
            _occupancy=_SimulatedOccupancy(station),
            _bases=SIMULATED_OCCUPANCY,
        )
    if poisson and station.servers == 1 and station.mean_patience is None:
        if station.capacity:
            return single_server.solve_limited(station, _SimulatedWaits(station))
        return single_server.solve_unlimited(station)
    return general.solve_by_factor(station, _SimulatedOccupancy(station)) if is_unbounded(station) else None


@lru_cache(maxsize=32)
def _simulated(station: Station) -> Performance:
    return simulate(station, customers=FALLBACK_CUSTOMERS)


@dataclass(frozen=True)
class _SimulatedOccupancy:
    station: Station

    def __call__(self) -> Occupancy:
        return occupancy_of(_simulated(self.station))


@dataclass(frozen=True)
class _SimulatedWaits(Waits):
    station: Station

    def longer_than(self, t: float) -> float:
        return waits_of(_simulated(self.station)).longer_than(t)

    def half_width(self, member: str, argument: float) -> float:
        return waits_of(_simulated(self.station)).half_width(member, argument)
