"""Waiting-time distributions of first-come lines with exponential service."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from queueing_core.base.performance import Floats, Waits


@dataclass(frozen=True)
class ExponentialWaits(Waits):
    """A share `p_wait` waits, for an exponential time that ends at `rate`."""

    p_wait: float
    rate: float

    def longer_than(self, t: float) -> float:
        return self.p_wait * math.exp(-self.rate * t)

    def quantile(self, p: float, scale: float) -> float:  # noqa: ARG002
        return max(math.log(self.p_wait / (1 - p)), 0.0) / self.rate


@dataclass(frozen=True, eq=False)
class LineWaits(Waits):
    """Waits from the line that arrivals find: `ahead[i]` of all attempts find `first_ahead + i` waiting.

    Someone with j ahead needs j + 1 moves, at rates cμ + jθ, ..., cμ. The number of such moves that fit
    into a time t is negative binomial with shape cμ/θ (Poisson when θ is 0). They outlast their own
    patience with chance cμ / (cμ + (j + 1)θ), and given that, the shape is one larger.
    """

    at_once: float
    first_ahead: int
    ahead: Floats
    clearing_rate: float
    leaving_rate: float

    def served_within(self, t: float) -> float:
        if not len(self.ahead):
            return self.at_once
        moves = np.arange(1.0, len(self.ahead) + 1) + self.first_ahead
        patient = self.ahead / (1 + moves * (self.leaving_rate / self.clearing_rate))
        return self.at_once + self._reached(patient, t, 1)

    def longer_than(self, t: float) -> float:
        if not len(self.ahead):
            return 0.0
        delayed = float(self.ahead.sum())
        left = delayed - self._reached(self.ahead, t, 0)
        if left < 1e-15 * delayed:  # rounding, which a search for a quantile must not chase
            return 0.0
        return math.exp(-self.leaving_rate * t) * left / (self.at_once + delayed)

    def _reached(self, shares: Floats, t: float, extra_shape: int) -> float:
        """The sum over j of shares[j] × P(more than j moves in t), visiting only the j in doubt."""
        if t == 0:
            return 0.0
        exponent = min(self.leaving_rate * t, 200.0)
        if exponent > 1e-30:
            shape = self.clearing_rate / self.leaving_rate + extra_shape
            chance, stretch = -math.expm1(-exponent), math.exp(exponent)
            mean, drift = shape * chance * stretch, shape * chance
        else:
            chance, stretch = 0.0, 1.0
            mean = drift = self.clearing_rate * t

        def more_than(j: int) -> float:
            if j < 0:
                return 1.0
            if chance > 0.5:  # near 1, `chance` no longer holds the digits of its complement
                return float(special.betaincc(shape, j + 1, 1 / stretch))
            return float(special.betainc(j + 1, shape, chance) if chance else special.gammainc(j + 1, mean))

        reach = 10 * math.sqrt(mean) * math.sqrt(stretch) + 40 * stretch
        first, last = self.first_ahead, self.first_ahead + len(shares) - 1
        low, high = int(min(max(mean - reach, first), last)), int(max(min(mean + reach, last), first))
        # Neighbouring terms have a simple ratio, so two special-function calls scale the whole window.
        counts = np.arange(low + 1.0, high + 1)
        logs = np.cumsum(np.log((drift + chance * (counts - 1)) / counts + 1e-300))
        tails = np.full(high - low + 1, more_than(high))
        if len(logs):
            mass = np.exp(logs - logs.max())
            tails[:-1] += np.cumsum(mass[::-1])[::-1] * ((more_than(low) - tails[-1]) / mass.sum())
        return float(shares[: low - first].sum() + shares[low - first : high - first + 1] @ tails)
