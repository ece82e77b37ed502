"""A rota's problem with one degree of freedom: its pools, and their program."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.rota.draft import Draft
from queueing_core.rota.pools import Pool, Worked
from queueing_core.rota.program import ANY_DAY, CoverProgram
from queueing_core.rota.task import Task

_A_PERSON_SHORT = 100  # times the costliest shift: far more than the line that would cover it

Seeds = Sequence[Sequence[Mapping[int, Worked]]]  # for each pool, lines by day


@dataclass(frozen=True, eq=False)
class Model:
    """If it `is_workable` its solutions keep every rule, and if it `is_complete` none that does is missing.
    All models of one search have their pools in the same order."""

    task: Task
    pools: Sequence[Pool]
    is_workable: bool = True
    is_complete: bool = True

    @property
    def weeks(self) -> int:
        return math.ceil(len(self.pools[0].ways.by_day) / 7)

    @cached_property
    def steps(self) -> int:
        return sum(ways.network.steps for ways in {pool.ways for pool in self.pools})

    @cached_property
    def program(self) -> CoverProgram:
        return CoverProgram(self.task, self.pools)

    @cached_property
    def cover_and_cost(self) -> Floats:
        return self.program.costs + _A_PERSON_SHORT * self.program.costs.max() * self.program.shortage

    def draft_with(self, seeds: Seeds) -> Draft:
        """Whoever cannot work their line gets the best that they can."""
        draft, left = Draft(self.task, self.pools), []
        for pool, lines in zip(self.pools, seeds, strict=True):
            for days in lines:
                if line := pool.line_of(days):
                    draft.add(line)
                else:
                    left.append(pool)
        for pool in left:
            if offer := draft.best_offer(pool, gains := draft.gains()):
                draft.add(offer.line(gains))
        return draft

    def holding(self, draft: Draft) -> Draft | None:
        """The same rota, which may be of another model. None if this one does not allow it."""
        if draft.pools is self.pools:
            return draft
        counterparts = dict(zip(draft.pools, self.pools, strict=True))
        lines = [counterparts[line.pool].line_of(line.days) for line in draft.lines]
        return Draft(self.task, self.pools, [line for line in lines if line]) if all(lines) else None

    def columns_of_each_week(self) -> list[np.ndarray]:
        """None if there is only one."""
        days = self.program.days
        return [(days // 7 == week) | (days == ANY_DAY) for week in range(self.weeks) if self.weeks > 1]

    def rounded_up(self, cost: float) -> float:
        """Where all shifts cost whole numbers, every rota costs a multiple of their common divisor."""
        costs = np.concatenate([pool.ways.costs for pool in self.pools])
        if not (math.isfinite(cost) and costs.any() and (costs == costs.round()).all()):
            return cost
        unit = int(np.gcd.reduce(costs.astype(np.int64)))
        return unit * math.ceil(cost / unit - 1e-3)
