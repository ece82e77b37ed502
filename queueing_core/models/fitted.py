"""GI/G/c with gamma times: a random walk, corrected by a fit to simulations.

The walk is exact for one server and for constant service, and has the right limit near saturation. Its
stride is chosen so that it fluctuates as much as the number of busy servers would. What error is left was
fitted by `scripts/fit_waits.py` with one layer of tanh units. The correction vanishes where the walk is
exact, and near a service cv of 1 it is pulled onto the exact GI/M/c.
"""

import json
import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import special

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats, Waits
from queueing_core.models.lattice import DelayShape
from queueing_core.models.renewal import Renewal
from queueing_core.models.walk import Walk

FITTED_CV = 3.0  # the largest of either kind among the simulations
WEIGHTS = Path(__file__).with_name("fitted.json")
_TINY = 1e-290


class Correction(NamedTuple):
    """Logarithms of factors on the odds of waiting and on the mean wait. The wait of those who wait is a
    mixture of the walk's and a gamma, which has `gamma_share` of the weight."""

    log_odds: Floats
    log_mean: Floats
    gamma_share: Floats
    gamma_shape: Floats


def peakedness(arrival_cv: float, service_cv: float) -> float:
    """The variance over the mean of the number busy, in a large staff with servers to spare."""
    gini = special.poch(service_cv**-2 + 1, -0.5) / math.sqrt(math.pi) if service_cv else 0.0
    return float(arrival_cv**2 * (1 - gini) + gini)


@dataclass(frozen=True, kw_only=True)
class GeneralLine:
    """Times are in mean service times; `load` is ρ and `gap` is 1 - ρ."""

    servers: int
    load: float
    gap: float
    arrival_cv: float
    service_cv: float

    @cached_property
    def walk(self) -> Walk:
        variances = self.arrival_cv**2 + self.service_cv**2
        stride = 1 + (self.servers - 1) * variances / peakedness(self.arrival_cv, self.service_cv)
        return Walk(
            load=self.load,
            gap=self.gap,
            arrival_cv=self.arrival_cv,
            service_cv=self.service_cv,
            stride=stride,
        )

    @property
    def facts(self) -> Floats:
        return np.array([self.servers, self.load, self.arrival_cv, self.service_cv, self.walk.p_wait])


def features(facts: Floats) -> Floats:
    """Each lies between -1 and 1, so that the fit stays tame outside its range."""
    servers, load, arrival_cv, service_cv, p_wait = facts.T
    shares = [
        servers**-0.5,
        load,
        arrival_cv / (1 + arrival_cv),
        service_cv / (1 + service_cv),
        service_cv / (service_cv + arrival_cv),
        service_cv / (service_cv + servers**-0.5),
        p_wait**0.3,
    ]
    return 2 * np.array(shares).T - 1


def correction(facts: Floats, outputs: Floats) -> Correction:
    """What the four outputs of the fit mean."""
    servers, _, arrival_cv, service_cv, p_wait = facts.T
    odds, mean, mixture, shape = outputs.T
    inexact = (1 - 1 / servers) * service_cv / (service_cv + 0.3 * arrival_cv)
    off_exponential = (1 - service_cv) / (1 + service_cv)
    for_gamma = inexact * np.exp(mixture)
    return Correction(
        log_odds=inexact * odds,
        log_mean=inexact * (1 - p_wait) * mean,
        gamma_share=for_gamma / (for_gamma + off_exponential**2),
        gamma_shape=np.exp(off_exponential * (1 - p_wait) * shape),
    )


@cache
def _layers() -> list[Floats]:
    weights = json.loads(WEIGHTS.read_text(encoding="utf-8"))
    return [np.array(weights[layer]) for layer in ("inner", "outer")]


def _corrected(line: GeneralLine) -> tuple[Floats, Correction]:
    """The logarithms of the odds of waiting and of the mean wait, and the correction that is in them."""
    inner, outer = _layers()
    hidden = np.tanh(features(line.facts) @ inner[1:] + inner[0])
    found = correction(line.facts, hidden @ outer[1:] + outer[0])
    logs = np.log([line.walk.odds_of_waiting + _TINY, line.walk.mean / line.servers + _TINY])
    return logs + np.array([found.log_odds, found.log_mean]), found


@dataclass(frozen=True)
class WalkWaits(Waits):
    """A share `p_wait` waits, for `delay` on average."""

    walk: Walk
    p_wait: float
    delay: float
    gamma_share: float = 0.0
    gamma_shape: float = 1.0

    @cached_property
    def _shape(self) -> DelayShape:
        return DelayShape.of(self.walk)

    def longer_than(self, t: float) -> float:
        if not self.p_wait or not self.delay:
            return 0.0
        as_gamma = float(special.gammaincc(self.gamma_shape, self.gamma_shape * t / self.delay))
        as_walk = self._shape.longer_than(t / self.delay)
        return self.p_wait * (self.gamma_share * as_gamma + (1 - self.gamma_share) * as_walk)


def fitted_waits(line: GeneralLine, service_time: float) -> WalkWaits:
    logs, found = _corrected(line)
    if abs(line.service_cv - 1) < 0.8:
        exact = Renewal(servers=line.servers, load=line.load, gap=line.gap, arrival_cv=line.arrival_cv)
        truth = np.log([exact.odds_of_waiting + _TINY, exact.p_wait / exact.decay + _TINY])
        there, _ = _corrected(replace(line, service_cv=1.0))
        distance = ((line.service_cv - 1) / 0.2) ** 2 + (logs[0] - there[0]) ** 2
        logs += math.exp(-distance) * (truth - there)
    p_wait = float(special.expit(logs[0])) if line.walk.p_wait else 0.0
    delay = math.exp(logs[1]) / p_wait * service_time if p_wait else 0.0
    return WalkWaits(line.walk, p_wait, delay, float(found.gamma_share), float(found.gamma_shape))
