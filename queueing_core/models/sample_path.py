"""One history of a line, customer by customer: its step curves and Little's law on it."""

import heapq
from dataclasses import dataclass

import numpy as np

from queueing_core.base.errors import InputError, positive
from queueing_core.base.performance import Floats


def step_curve(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """How many of the spans are open from each moment at which that changes. A NaN end never comes."""
    begun = ~np.isnan(starts)
    ends = ends[begun & ~np.isnan(ends)]
    times, place = np.unique(np.append(starts[begun], ends), return_inverse=True)
    steps = np.append(np.ones(begun.sum()), -np.ones(len(ends)))
    return times, np.cumsum(np.bincount(place, steps, len(times)))


def level_at(curve: tuple[Floats, Floats], moments: Floats) -> Floats:
    return np.append(0.0, curve[1])[np.searchsorted(curve[0], moments, side="right")]


@dataclass(frozen=True, eq=False)
class SamplePath:
    """Customers watched from time 0 to `horizon`. Time past the horizon is not counted, so the area
    under L(t) is the sum of the stays, and L = λW holds exactly even with people still inside.

    >>> path = SamplePath(np.array([0.0, 3]), np.array([0.0, 3]), np.array([2.0, 8]), horizon=5)
    >>> path.L, path.arrival_rate, path.W
    (0.8, 0.4, 2.0)
    """

    arrivals: Floats
    starts: Floats
    ends: Floats
    horizon: float

    def __post_init__(self) -> None:
        positive("horizon", self.horizon)

    def _until(self, times: Floats) -> Floats:
        return (np.fmin(times, self.horizon) - self.arrivals)[self.arrivals <= self.horizon]

    @property
    def stays(self) -> Floats:
        return self._until(self.ends)

    @property
    def waits(self) -> Floats:
        return self._until(np.fmin(self.starts, self.ends))

    @property
    def arrival_rate(self) -> float:
        return len(self.stays) / self.horizon

    @property
    def W(self) -> float:
        return float(self.stays.sum()) / max(len(self.stays), 1)

    @property
    def Wq(self) -> float:
        return float(self.waits.sum()) / max(len(self.stays), 1)

    @property
    def L(self) -> float:
        return self._mean(self.present())

    @property
    def Lq(self) -> float:
        return self._mean(self.waiting())

    @property
    def mean_busy(self) -> float:
        return self._mean(self.busy())

    def present(self) -> tuple[Floats, Floats]:
        return self._curve(self.arrivals, self.ends)

    def waiting(self) -> tuple[Floats, Floats]:
        return self._curve(self.arrivals, np.fmin(self.starts, self.ends))

    def busy(self) -> tuple[Floats, Floats]:
        return self._curve(self.starts, self.ends)

    def time_with(self) -> Floats:
        """The time spent with 0, 1, 2, ... present."""
        times, levels = self.present()
        return np.bincount(levels[:-1].astype(int), np.diff(times)).astype(float)

    def _curve(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        curve = step_curve(starts, ends)
        times = np.union1d(curve[0][curve[0] < self.horizon], [0.0, self.horizon])
        return times, level_at(curve, times)

    def _mean(self, curve: tuple[Floats, Floats]) -> float:
        return float(np.diff(curve[0]) @ curve[1][:-1]) / self.horizon


def served_in_order(
    arrivals: Floats, services: Floats, departures: Floats, servers: int
) -> tuple[Floats, Floats]:
    """Starts and ends, first come, first served. Each customer has a departure or, if NaN, a service time.

    >>> served_in_order(np.array([0, 1.0]), np.array([np.nan, 2]), np.array([3, np.nan]), 1)
    (array([0., 3.]), array([3., 5.]))
    """
    free, starts, ends = [0.0] * min(servers, len(arrivals)), np.empty(len(arrivals)), departures.copy()
    for who, arrival in enumerate(arrivals):
        starts[who] = max(arrival, free[0])
        if np.isnan(ends[who]):
            ends[who] = starts[who] + services[who]
        if ends[who] < starts[who] - 1e-9:
            remedy = (
                f"they leave at {ends[who]:g}, before a server is free for them at {starts[who]:g}; "
                "change that, or add a server"
            )
            raise InputError(f"The customer who arrives at {arrival:g}", ..., remedy)
        heapq.heapreplace(free, ends[who])
    return starts, ends
