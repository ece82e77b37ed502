"""M/D/c: the distributions of the wait and of the number present."""

import math
from dataclasses import dataclass

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats, Occupancy, Waits
from queueing_core.base.station import Station, offered_load
from queueing_core.models.chain import weights_around
from queueing_core.models.lattice import highest_point


def _poisson(mean: float) -> tuple[int, Floats]:
    """The first count that matters, and the chances from there."""
    if mean < 1e-30:
        return 0, np.ones(1)
    first, weights = weights_around(int(mean), int(mean + 12 * math.sqrt(mean) + 40), lambda n: mean / n)
    skipped = int(np.argmax(weights > 1e-35))
    return first + skipped, weights[skipped:] / weights.sum()


@dataclass(frozen=True)
class ConstantService(Waits):
    """One service time from now, those present will be today's line plus the arrivals since (Crommelin)."""

    station: Station

    @cached_property
    def _line(self) -> Occupancy:
        first, arrivals = _poisson(offered_load(self.station))
        return highest_point(first - (self.station.servers or 1), arrivals, 8)

    def occupancy(self) -> Occupancy:
        first, arrivals = _poisson(offered_load(self.station))
        line = self._line.between(0, self._line.last + len(arrivals))
        if len(line) * len(arrivals) < 1e7:
            p = np.convolve(line, arrivals)
        else:  # quicker, but the tiny chances lose their digits
            size = 2 ** math.ceil(math.log2(len(line) + len(arrivals)))
            p = np.maximum(np.fft.irfft(np.fft.rfft(line, size) * np.fft.rfft(arrivals, size)), 0)
        return Occupancy(first, p[: len(line)], self._line.gap)

    def longer_than(self, t: float) -> float:
        """With k = ⌊μt⌋ + 1, the wait exceeds t when the line a moment k/μ - t earlier, plus the arrivals
        since, number kc or more. This is Franx's form, which has no alternating signs."""
        services = min(t * self.station.service_rate, 1e12)
        first, arrivals = _poisson(offered_load(self.station) * (1 - services % 1))
        needed = (math.floor(services) + 1) * (self.station.servers or 1) - first - np.arange(len(arrivals))
        return float(arrivals @ np.where(needed > 0, self._line.more_than(needed - 1), 1))
