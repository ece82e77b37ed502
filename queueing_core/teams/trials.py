"""Staffings tried against the targets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.limits import MAX_TEAM_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.staffing.target import Target, distances
from queueing_core.teams.capacity import keeps_up
from queueing_core.teams.centre import Centre, StreamPerformance, TeamsPerformance
from queueing_core.teams.solver import FULL, evaluate

Sizes = tuple[int, ...]
SEARCH_SEED, FRESH_SEED = 1, 0  # the second is the page's own, so that it shows what was confirmed
_BEYOND_DOUBT = 1.5  # 95% half-widths, or about three standard errors


class Sizing(NamedTuple):
    """`result` is from a long run, on the customers that the page shows. `chosen_from` holds the options
    of the frontier that were found on the way, so that they need not be searched for again."""

    centre: Centre
    result: TeamsPerformance
    chosen_from: tuple["Sizing", ...] = ()

    def is_a_close_call(self, targets: Sequence[Target]) -> bool:
        """Whether some target is met by less than the simulation's margin."""
        return bool(misses(self.result, targets, allowance=-1).max() > 0)


def _miss(own: StreamPerformance, target: Target, allowance: float) -> float:
    """How far the worst goal is from being met, as a share; below zero, the room to spare."""
    if math.isnan(own.Wq):  # nobody arrives
        return -1.0

    def figure(name: str) -> float:
        if name == "service_level":
            within = target.within or 0.0
            margin = own.half_width_at(name, within) if allowance else 0.0
            return own.service_level(within) + allowance * margin
        return max(getattr(own, name) - allowance * own.half_width.get(name, 0.0), 0.0)

    return max(distances(target, figure).values(), default=-1.0)


def misses(result: TeamsPerformance, targets: Sequence[Target], allowance: float = 0.0) -> Floats:
    """By stream: above zero where its target is missed. Each simulated figure is first made better by an
    `allowance` of so many half-widths."""
    return np.array(
        [_miss(own, target, allowance) for own, target in zip(result.streams.values(), targets, strict=True)]
    )


def changed(sizes: Sizes, team: int, more: int) -> Sizes:
    return tuple(size + more * (at == team) for at, size in enumerate(sizes))


@dataclass
class Trials:
    """Staffings on one set of customers, each tried once. One that misses beyond doubt on any of the
    `shorter_runs` is spared the long one."""

    centre: Centre
    targets: Sequence[Target]
    customers: int
    seed: int
    shorter_runs: Sequence[int] = ()
    tried: dict[Sizes, Floats] = field(default_factory=dict)
    kept: dict[Sizes, TeamsPerformance] = field(default_factory=dict)

    def misses(self, sizes: Sizes) -> Floats:
        if sizes not in self.tried:
            self.tried[sizes] = self.centre.loads / max(self.centre.loads.max(), 1e-300) + 1
            if max(sizes) <= MAX_TEAM_SERVERS and keeps_up(option := self.centre.with_sizes(sizes)):
                result = self._run(option)
                self.tried[sizes] = misses(result, self.targets)
                if self.meets(sizes):
                    self.kept = {sizes: result}
        return self.tried[sizes]

    def _run(self, option: Centre) -> TeamsPerformance:
        for customers in (*self.shorter_runs, self.customers):
            with work.stage(customers / FULL / 8):
                result = evaluate(option, customers, self.seed)
            if customers < self.customers and misses(result, self.targets, _BEYOND_DOUBT).max() > 0:
                break
        return result

    def meets(self, sizes: Sizes) -> bool:
        return min(sizes) >= 0 and bool(self.misses(sizes).max() <= 0)

    def sizing(self, sizes: Sizes) -> Sizing:
        centre = self.centre.with_sizes(sizes)
        return Sizing(centre, self.kept.get(sizes) or evaluate(centre, self.customers, self.seed))

    def cost(self, sizes: Sizes) -> tuple[float, int, int]:
        return self.centre.with_sizes(sizes).outlay
