"""GI/M/c: gamma or constant gaps between arrivals, and exponential service."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats, Occupancy

_MOST_OPERATIONS = 3e7  # for P_n


@dataclass(frozen=True, kw_only=True)
class Renewal:
    """Takács's solution. Times are in mean service times; `load` is ρ and `gap` is 1 - ρ.

    Those who wait do so for an exponential time that ends at the rate `decay`, which solves
    decay = c (1 - E exp(-decay × a gap between arrivals)).

    >>> rotation = Renewal(servers=1, load=0.8, gap=0.2, arrival_cv=0.5**0.5)
    >>> round(6 * rotation.p_wait / rotation.decay, 2)
    17.06
    """

    servers: int
    load: float
    gap: float
    arrival_cv: float

    @property
    def _rate(self) -> float:
        return self.servers * self.load

    def _log_transform(self, s: Floats | float, start: Floats | float = 0.0) -> Floats:
        """log E exp(-(start + s) × gap), less the same at `start`."""
        variance = self.arrival_cv**2
        scaled = np.asarray(s) / (self._rate + variance * start)
        return -np.log1p(variance * scaled) / variance if variance else -scaled

    @cached_property
    def decay(self) -> float:
        from scipy.optimize import brentq

        variance = self.arrival_cv**2

        def excess(share: float) -> float:
            x = share / self.load
            if x * max(variance, 1) < 1e-4:  # near saturation the difference below has no digits left
                bend = (
                    x
                    * (1 + variance)
                    * (1 / 2 - x * (1 + 2 * variance) * (1 / 6 - x * (1 + 3 * variance) / 24))
                )
                return (self.gap - bend) / self.load
            return -math.expm1(self._log_transform(share * self.servers)) / share - 1

        return self.servers * float(brentq(excess, 0, 1, xtol=1e-300, rtol=1e-15, maxiter=300))

    @cached_property
    def odds_of_waiting(self) -> float:
        """Every term of the sum is positive, and it is taken in logarithms, so any size of staff will do."""
        servers, decay = self.servers, self.decay
        # The terms peak near twice the spare servers, and vanish within some square roots of that.
        j = np.arange(1.0, min(servers, 3 * servers * self.gap + 60 * math.sqrt(servers) + 100) + 1)
        log_none = self._log_transform(j)
        log_some = np.log(-np.expm1(log_none))
        logs = np.cumsum(np.log((servers - j + 1) / j) + log_some - log_none) - log_some
        # The slope of the transform between j and the decay, which may be as good as equal.
        apart = np.where(np.abs(j - decay) < 1e-12, 1e-12, j - decay)
        lower = np.minimum(j, decay)
        fall = -np.expm1(self._log_transform(np.abs(apart), lower)) * np.exp(self._log_transform(lower))
        logs += np.log(np.maximum(1 - servers * fall / np.abs(apart), 1e-300))
        return math.exp(math.log(servers / decay) - logs.max() - math.log(np.exp(logs - logs.max()).sum()))

    @property
    def p_wait(self) -> float:
        return self.odds_of_waiting / (1 + self.odds_of_waiting)

    @property
    def _most_departures(self) -> int:
        """Between two arrivals, were every server busy."""
        spread = self.arrival_cv**2 / self.load
        return int(1 / self.load + 9 * math.sqrt((1 + spread) / self.load) + 36 * spread + 15)

    @property
    def has_quick_occupancy(self) -> bool:
        return (
            self.servers == 1
            or (self.servers + self._most_departures) * self._most_departures**2 < _MOST_OPERATIONS
        )

    def occupancy(self) -> Occupancy:
        """From what arrivals find: as many pass from n - 1 to n by arriving as come back by leaving."""
        gap = self.decay / self.servers
        found = self._found(gap) if self.servers > 1 else np.array([gap])
        p = self._rate * found / np.arange(1, self.servers + 1)
        return Occupancy(0, np.append(max(1 - p[:-1].sum() - p[-1] / gap, 0), p), gap)

    def _found(self, gap: float) -> Floats:
        """The chances of finding 0 to c - 1. Each follows from those above it, by sums of positive terms."""
        servers, most = self.servers, self._most_departures
        at_least = np.cumsum(self._departures()[:, ::-1], axis=1)[:, ::-1]
        found = np.append(np.zeros(servers - 1), (1 - gap) ** np.arange(most + 1.0))
        none = np.exp(self._log_transform(np.arange(servers + 1.0)))
        falls = np.arange(2, most + 1)
        for n in range(servers - 2, -1, -1):
            found[n] = found[n + falls - 1] @ at_least[n + falls, falls] / max(none[n + 1], 1e-150)
            if found[n] > 1e100:
                found /= found[n]
        return found[:servers] / (found[: servers - 1].sum() + found[servers - 1] / gap)

    def _departures(self) -> Floats:
        """[present just after an arrival, departures before the next], by uniformization at the rate c."""
        most, variance = self._most_departures, self.arrival_cv**2
        ticks = np.arange(most + 1.0)
        ratios = (1 + variance * ticks[:-1]) / (self.load + variance) / ticks[1:]
        chances = np.exp(self._log_transform(self.servers) + np.append(0, np.cumsum(np.log(ratios))))
        leaves = np.clip((np.arange(self.servers + most + 1.0)[:, None] - ticks) / self.servers, 0, 1)
        now, total = np.zeros_like(leaves), np.zeros_like(leaves)
        now[:, 0] = 1
        for chance in chances:
            total += chance * now
            moved = now * leaves
            now -= moved
            now[:, 1:] += moved[:, :-1]
        return total


def share_turned_away(servers: int, erlangs: float, arrival_cv: float) -> float:
    """Takács's loss formula for GI/M/c/c, which is Erlang B at a cv of 1.

    One over the share is the sum over j of C(c, j) times the product over i ≤ j of (1 - φ(i)) / φ(i), where
    φ is the Laplace transform of a gap between arrivals.

    >>> round(share_turned_away(15, 8.108, arrival_cv=1), 4)
    0.01
    """
    j, variance = np.arange(1.0, servers + 1), arrival_cv**2
    log_none = -np.log1p(variance * j / erlangs) / variance if variance else -j / erlangs
    logs = np.cumsum(np.log((servers - j + 1) / j) + np.log(-np.expm1(log_none)) - log_none)
    return math.exp(-special.logsumexp(np.append(logs, 0)))
