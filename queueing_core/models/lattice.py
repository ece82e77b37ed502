"""The distribution of a random walk's highest point, for steps that are whole numbers."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from queueing_core.base.performance import Floats, Occupancy
from queueing_core.models.walk import Walk

_POINTS = 1500
_RARE = 1e-6


def highest_point(first: int, chances: Floats, padding: int) -> Occupancy:
    """`chances[i]` is that of a step of `first + i`; the mean step is below zero.

    This is the Wiener-Hopf factorization of 1 - E z^step, by the Fourier transform of its logarithm. The two
    real zeros are divided out first, so the work does not grow near saturation.

    >>> highest_point(-1, np.array([0.75, 0, 0.25]), 8).between(0, 2).round(6).tolist()
    [0.666667, 0.222222, 0.074074]
    """
    from scipy.optimize import brentq

    chances = np.trim_zeros(chances, "b")
    if first + len(chances) <= 1:
        return Occupancy(0, np.ones(1))
    downs, ups = np.arange(first + 1, 1), np.arange(1, first + len(chances))
    below = np.log(np.cumsum(chances)[:-first] + 1e-300)  # P(step < j), for j in downs
    above = np.log(np.cumsum(chances[::-1])[: len(ups)][::-1])  # P(step >= j), for j in ups

    def balance(decay: float) -> float:
        return _log_sum(above + decay * ups) - _log_sum(below + decay * downs)

    if (at_zero := balance(0.0)) >= 0:  # saturated, as far as rounding can tell
        return Occupancy(0, np.full(1, 1e-16), 1e-16)
    decay = float(brentq(balance, 0, -at_zero * (1 + 1e-9) + 1e-14, xtol=1e-300, rtol=1e-14, disp=False))
    size = 2 ** math.ceil(math.log2(padding * (len(downs) + len(ups)) + 64))
    # What is left after the division, on the circle half way between the two zeros.
    rest = np.zeros(size)
    rest[downs] = np.exp(np.logaddexp.accumulate(below + decay * downs) - decay * downs / 2)
    from_top = np.logaddexp.accumulate((above + decay * ups)[::-1])[::-1]
    rest[ups[:-1]] = np.exp(from_top[1:] - decay * ups[:-1] / 2)
    spectrum = np.fft.rfft(rest)
    logs = np.fft.irfft(np.log(np.abs(spectrum) + 1e-300) + 1j * np.unwrap(np.angle(spectrum)))
    logs[0] = logs[size // 2 :] = 0
    states = np.arange(int(min(size / 2, 600 / decay + 1)))
    inverse = np.fft.irfft(np.exp(-np.fft.rfft(logs)))[states]
    p = np.maximum(np.cumsum(inverse * np.exp(decay * states / 2)) * np.exp(-decay * states), 0)
    gap = -math.expm1(-decay)
    return Occupancy(0, p / (p.sum() + p[-1] * (1 - gap) / gap), gap)


def _log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + math.log(np.exp(logs - top).sum()))


@dataclass(frozen=True, eq=False)
class DelayShape:
    """The wait of those who wait, in units of its mean: a table, then an exponential tail."""

    times: Floats
    tails: Floats
    decay: float

    def longer_than(self, t: float) -> float:
        beyond = max(t - self.times[-1], 0.0)
        return float(np.interp(t, self.times, self.tails)) * math.exp(-self.decay * beyond)

    @classmethod
    def of(cls, walk: Walk) -> Self:
        """From the walk with its steps rounded to a fine grid."""
        # Nearer saturation than this the shape no longer changes, and rounding would swamp the drift.
        least_gap = min(0.01 * math.hypot(walk.arrival_cv, walk.service_cv) / math.sqrt(walk.stride), 0.5)
        if walk.gap < least_gap:
            walk = replace(walk, gap=least_gap, load=1 - least_gap)
        if walk.p_wait < 100 * _RARE:
            return cls(np.zeros(1), np.ones(1), 1.0)
        work = _Gamma(walk.stride, walk.service_cv**2 / walk.stride)
        time = _Gamma(walk.stride / walk.load, walk.arrival_cv**2 / walk.stride)
        (least_work, most_work), (least_time, most_time) = work.reach(), time.reach()
        # A longer pause empties the line, however long it is.
        most_time = max(min(most_time, most_work + 16 * walk.mean / walk.p_wait), least_time)
        spacing = (most_work - least_work + most_time - least_time) / _POINTS
        origin = work.mean if walk.service_cv < walk.arrival_cv else time.mean
        work_from, works = work.rounded(least_work, most_work, origin, spacing)
        time_from, times = time.rounded(least_time, most_time, origin, spacing)
        found = highest_point(work_from - time_from - len(times) + 1, np.convolve(works, times[::-1]), 2)
        points = np.append(0, np.arange(len(found.p)) + 0.5)
        tails = np.append(1, np.minimum(found.more_than(np.arange(len(found.p))) / walk.p_wait, 1))
        decay = -math.log1p(-min(found.gap, 0.5))
        mean = float(np.trapezoid(tails, points) + tails[-1] / decay)
        return cls(points / mean, tails, decay * mean)


@dataclass(frozen=True)
class _Gamma:
    mean: float
    cv_squared: float

    def reach(self) -> tuple[float, float]:
        if not self.cv_squared:
            return self.mean, self.mean
        ends = special.gammaincinv(1 / self.cv_squared, [_RARE, 1 - _RARE]) * self.mean * self.cv_squared
        return float(ends[0]), float(ends[1])

    def rounded(self, low: float, high: float, origin: float, spacing: float) -> tuple[int, Floats]:
        """The first grid point and the chances from there, each value shared between its two neighbours."""
        first, last = math.floor((low - origin) / spacing), math.ceil((high - origin) / spacing)
        if first == last:
            return first, np.ones(1)
        grid = origin + spacing * np.arange(first, last + 1)
        if self.cv_squared:
            shape = 1 / self.cv_squared
            x = np.maximum(grid, 0) * shape / self.mean
            excess = self.mean * special.gammaincc(shape + 1, x) - grid * special.gammaincc(shape, x)
        else:
            excess = np.maximum(self.mean - grid, 0)
        more = np.concatenate([[1], -np.diff(excess) / spacing, [0]])
        return first, np.maximum(-np.diff(more), 0)
