"""M/PH/c by the matrix-geometric method, for as long as the busy servers have few ways to be spread."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats, Occupancy, Waits
from queueing_core.base.service import Phases, generator_of

MOST_WAYS = 36  # to spread the busy servers over the phases, which keeps a solve within 5 ms


def ways_for(servers: int, phases: int) -> int:
    return math.comb(servers + phases - 1, servers)


@dataclass(frozen=True, eq=False)
class _Level:
    """Rates and chances with some number busy: of a change of phase, of a service ending, and of the phase
    in which one starts from the level below."""

    moves: Floats
    ends: Floats
    starts: Floats


@lru_cache(maxsize=16)
def _levels(phases: Phases, servers: int) -> list[_Level]:
    return list(_each_level(phases, servers))


def _each_level(phases: Phases, servers: int) -> Iterator[_Level]:
    start, rates = generator_of(phases)
    exits = -rates.sum(axis=1)
    below: dict[tuple[int, ...], int] = {(): 0}
    for busy in range(1, servers + 1):
        ways = {way: at for at, way in enumerate(combinations_with_replacement(range(len(phases)), busy))}
        moves, ends = np.zeros((len(ways), len(ways))), np.zeros((len(ways), len(below)))
        starts = np.zeros((len(below), len(ways)))
        for way, at in ways.items():
            for phase in set(way):
                count, place = way.count(phase), way.index(phase)
                others = way[:place] + way[place + 1 :]
                moves[at, at] += count * rates[phase, phase]
                ends[at, below[others]] = count * exits[phase]
                starts[below[others], at] = start[phase]
                if phase + 1 < len(phases):
                    moves[at, ways[tuple(sorted((*others, phase + 1)))]] = count * rates[phase, phase + 1]
        yield _Level(moves, ends, starts)
        below = ways


@dataclass(frozen=True, kw_only=True)
class PhaseType(Waits):
    """Past c present, each level's chances are the last level's times a matrix R (Neuts).

    >>> from queueing_core.base.service import quick_or_slow
    >>> round(PhaseType(phases=quick_or_slow(2), servers=10, erlangs=9, service_time=1).in_line / 9, 6)
    1.548955
    """

    phases: Phases
    servers: int
    erlangs: float
    service_time: float

    @cached_property
    def _ratio(self) -> Floats:
        """R, from the phases in which the line first shortens, found by logarithmic reduction."""
        top = _levels(self.phases, self.servers)[-1]
        same = np.eye(len(top.moves))
        stay = np.linalg.inv(self.erlangs * same - top.moves)
        up, down = self.erlangs * stay, stay @ top.ends @ top.starts
        descent, climbed = down, up
        for _ in range(64):
            unmoved = np.linalg.inv(same - up @ down - down @ up)
            up, down = unmoved @ up @ up, unmoved @ down @ down
            descent, climbed = descent + climbed @ down, climbed @ up
            if climbed.max() < 1e-17:
                break
        descent = descent / descent.sum(axis=1, keepdims=True)
        return self.erlangs * np.linalg.inv(self.erlangs * (same - descent) - top.moves)

    @cached_property
    def _solution(self) -> tuple[Floats, Floats, Floats]:
        """P_0 to P_(c-1), the chances of the phases with c present, and the same with c or more."""
        levels = _levels(self.phases, self.servers)
        returns, ratios = self._ratio @ levels[-1].ends @ levels[-1].starts, []
        for level in reversed(levels):
            staying = self.erlangs * np.eye(len(level.moves)) - level.moves - returns
            ratios.append(self.erlangs * level.starts @ np.linalg.inv(staying))
            returns = ratios[-1] @ level.ends
        chances, fewer = np.ones(1), []
        for ratio in reversed(ratios):
            fewer.append(chances.sum())
            chances = chances @ ratio
        all_busy = np.linalg.solve((np.eye(len(chances)) - self._ratio).T, chances)
        total = sum(fewer) + all_busy.sum()
        return np.array(fewer) / total, chances / total, all_busy / total

    @property
    def p_wait(self) -> float:
        return float(self._solution[2].sum())

    @property
    def in_line(self) -> float:
        ratio = self._ratio
        return float(self._solution[2] @ np.linalg.solve(np.eye(len(ratio)) - ratio, ratio.sum(axis=1)))

    def occupancy(self) -> Occupancy:
        fewer, chances, beyond = self._solution
        p = list(fewer)
        for _ in range(3000):
            p.append(chances.sum())
            chances, beyond = chances @ self._ratio, beyond @ self._ratio
            if p[-1] < 1e-18:
                break
        return Occupancy(0, np.array(p), float(p[-1] / (p[-1] + beyond.sum())) if p[-1] else 1.0)

    def longer_than(self, t: float) -> float:
        """The line that a customer leaves behind is the arrivals during their wait, which inverts to this."""
        from scipy.linalg import expm

        top = _levels(self.phases, self.servers)[-1]
        rates = top.moves + self._ratio @ top.ends @ top.starts
        return max(float(self._solution[2] @ expm(rates * min(t / self.service_time, 1e15)).sum(axis=1)), 0.0)
