"""The highest point of a random walk whose steps are gamma work less gamma time.

With a step for each customer that is the wait at one server (Lindley). With a step for every c customers it
is the wait at c servers whose service is constant, since they then take customers in turn. Times here are in
units of 1/(cμ), and `load` is ρ.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats

_TERMS_ONE_BY_ONE = 90
_NEARLY_NORMAL = 1e5  # a gamma shape past which the saddle-point formula is right to 1e-9


@dataclass(frozen=True, kw_only=True)
class Walk:
    """A step is the work of `stride` customers less the time in which they arrive. `gap` is 1 - `load`.

    By Spitzer's identities, with S_n the position after n steps, the chance that the walk never rises above
    zero is exp(-Σ P(S_n > 0) / n), and the mean of its highest point is Σ E max(S_n, 0) / n.

    >>> single = Walk(load=0.8, gap=0.2, arrival_cv=1, service_cv=1, stride=1)
    >>> round(single.p_wait, 9), round(single.mean, 9)
    (0.8, 4.0)
    """

    load: float
    gap: float
    arrival_cv: float
    service_cv: float
    stride: float

    @property
    def p_wait(self) -> float:
        return -math.expm1(-self._sums[0])

    @property
    def odds_of_waiting(self) -> float:
        return math.expm1(self._sums[0])

    @property
    def mean(self) -> float:
        return self._sums[1]

    @cached_property
    def _sums(self) -> tuple[float, float]:
        arrival, service = self.arrival_cv**2, self.service_cv**2
        steps, weights = _nodes(40 / (self._rarity * self.stride))
        customers = steps * self.stride
        above = self._chance_above(customers)
        # The density at zero, in Stirling's form, which keeps its digits for any number of customers.
        correction = _stirling(arrival / customers) + _stirling(service / customers)
        if arrival and service:
            correction -= _stirling(arrival * service / (arrival + service) / customers)
        density = np.exp(-customers * self._rarity - correction)
        density *= np.sqrt(customers / (2 * math.pi * (arrival + service)))
        excess = (service + arrival / self.load) * density - customers * self.gap / self.load * above
        return float(weights @ above), float(weights @ np.maximum(excess, 0))

    @cached_property
    def _rarity(self) -> float:
        """The chance of being above zero falls by the exponential of this with each customer."""
        arrival, service = self.arrival_cv**2, self.service_cv**2
        tilt = self.gap / (self.load * service + arrival)
        return _deviance(tilt, service) + _deviance(-tilt, arrival)

    def _chance_above(self, customers: Floats) -> Floats:
        arrival, service = self.arrival_cv**2, self.service_cv**2
        small = customers < _NEARLY_NORMAL * max(arrival, service)
        few, many = customers[small], customers[~small]
        if not service:
            exact = special.gammainc(few / arrival, few * self.load / arrival)
        elif not arrival:
            exact = special.gammaincc(few / service, few / self.load / service)
        elif (work := service * self.load) < arrival:
            exact = special.betainc(few / arrival, few / service, work / (work + arrival))
        else:  # the share near 1 would have lost its digits
            exact = special.betaincc(few / service, few / arrival, arrival / (work + arrival))
        # Lugannani and Rice
        root = np.sqrt(2 * many * self._rarity)
        slope = self.gap * np.sqrt(many * (arrival + service)) / (arrival + self.load * service)
        bend = np.exp(-(root**2) / 2) / math.sqrt(2 * math.pi) * (1 / slope - 1 / root)
        return np.append(exact, np.maximum(special.ndtr(-root) + bend, 0))


def _nodes(last: float) -> tuple[Floats, Floats]:
    """Ascending n and weights that give Σ f(n) / n. A long sum fades smoothly into an integral over log n."""
    steps = np.arange(1.0, min(last, _TERMS_ONE_BY_ONE) + 3)
    if last <= _TERMS_ONE_BY_ONE:
        return steps, 1 / steps
    spacing, middle, width = 0.09, math.log(40), 0.16
    logs = np.arange(middle - 5 * width, math.log(last), spacing)
    nodes = np.append(steps, np.exp(logs))
    weights = np.append(
        special.erfc((np.log(steps) - middle) / width) / steps,
        special.erfc((middle - logs) / width) * spacing,
    )
    order = np.argsort(nodes)
    return nodes[order], weights[order] / 2


def _deviance(tilt: float, variance: float) -> float:
    """(e - log(1 + e)) / variance, for e = tilt × variance."""
    e = tilt * variance
    if abs(e) < 1e-3:
        return tilt * e * (1 / 2 - e * (1 / 3 - e * (1 / 4 - e / 5)))
    return (e - math.log1p(max(e, -1 + 1e-16))) / variance


def _stirling(inverse: Floats) -> Floats:
    """log Γ(x) less Stirling's approximation of it, for x = 1 / inverse."""
    x, square = 1 / np.maximum(inverse, 0.05), inverse**2
    direct = special.gammaln(x) - (x - 0.5) * np.log(x) + x - math.log(2 * math.pi) / 2
    series = inverse * (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680)))
    return np.where(inverse > 0.05, direct, series)
