"""The search for the best rota: the fewest people-intervals short, and then the lowest cost.

A workable rota is in hand from the first linear program, rounded and repaired. All that follows either
improves it or proves that little could, and is skipped once that is so.
"""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs, work
from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.rota.contracts import Contract
from queueing_core.rota.draft import Draft
from queueing_core.rota.program import CoverProgram
from queueing_core.rota.shifts import paid_hours
from queueing_core.rota.task import Task
from queueing_core.rota.weeks import Freedom, Pool, TooManyWeeks, Weeks

CLOSE_ENOUGH = 0.004  # of the cost: nobody waits for less
_SMALL_PROGRAM = 400  # columns: so small that the very cheapest is worth a moment more
_A_MOMENT = 1.0  # seconds
_FEW_PEOPLE = 60  # so few that each one's week is worth planning again
_MOST_STEPS = 60_000  # of all networks together


class Found(NamedTuple):
    """The cost is at most the share `gap` above the cheapest. It `is_settled` unless time ran out."""

    draft: Draft
    gap: float
    is_settled: bool


class _Model(NamedTuple):
    """If it `is_workable` its solutions keep every rule, and if it `is_complete` none that does is
    missing."""

    program: CoverProgram
    is_workable: bool = True
    is_complete: bool = True


def cover_with_pools(task: Task, pools: Sequence[Pool], seconds: float, quickly: bool = False) -> Found:
    """Where the pools hold every path that is allowed."""
    search, model = _Search(task, seconds), _Model(CoverProgram(task, pools))
    search.begin(model.program)
    search.improve(model, whole=False)
    if quickly and search.best:
        return search.finish(None)
    search.improve(model, whole=True)
    return search.finish(model)


def cover_with_weeks(
    task: Task, weeks: Sequence[Weeks], seconds: float, quickly: bool, for_steady_times: float
) -> Found:
    """With steady times of day first, and more freedom only if that may save more than the share
    `for_steady_times`. `quickly` stops at the first workable rota. The pools of the draft are in the order
    of the `weeks`."""
    search = _Search(task, seconds)
    pools = [each.steadiest_pool() for each in weeks]
    search.least_cost = sum(_least_pay(each.group.contract) for each in weeks)
    rest_matters = any(each.rest_matters for each in weeks)
    model = bounding = _Model(CoverProgram(task, pools), is_complete=not rest_matters)
    search.begin(model.program)
    if rest_matters:
        without_rest = _pools(weeks, pools, Freedom.NO_REST)
        bounding = _Model(CoverProgram(task, without_rest), is_workable=False) if without_rest else model
    search.improve(bounding, whole=False)
    if quickly and search.best:
        return search.finish(None)
    search.improve(model, whole=True, share=0.4 if rest_matters else 1.0)
    if rest_matters:
        search.improve(bounding, whole=True, share=0.2)
        if for_steady_times and search.is_within(for_steady_times):
            return search.finish(model)._replace(is_settled=True)
        for freedom, share in ((Freedom.WIDE_BANDS, 0.5), (Freedom.EVERY_WEEK, 1.0)):
            if search.has_more_to_do() and (freer := _pools(weeks, pools, freedom)):
                model = _Model(CoverProgram(task, freer), is_complete=freedom is Freedom.EVERY_WEEK)
                search.improve(model, whole=False, share=share)
                search.improve(model, whole=True, share=share)
        if not model.is_complete and search.is_within(CLOSE_ENOUGH) and not search.is_within(0.0):
            few_starts = sum(len(choices) for each in weeks for choices in each.choices(Freedom.EVERY_WEEK))
            if few_starts < _SMALL_PROGRAM / 4 and (freer := _pools(weeks, pools, Freedom.EVERY_WEEK)):
                model = _Model(CoverProgram(task, freer))
    return search.finish(model)


def _least_pay(contract: Contract) -> float:
    """For those who are employed whatever the need."""
    hourly = min(shift.cost / paid_hours(shift) for shift in contract.shifts)
    return (contract.people or 0) * contract.min_hours * hourly


def _pools(weeks: Sequence[Weeks], steadiest: Sequence[Pool], freedom: Freedom) -> list[Pool] | None:
    """None if they are too large to be of use."""
    pools = []
    for each, pool in zip(weeks, steadiest, strict=True):
        try:
            pools.append((each.pool(freedom) or pool) if each.rest_matters else pool)
        except TooManyWeeks:
            return None
        if sum(len(pool.steps) for pool in pools) > _MOST_STEPS:
            return None
    return pools


class _Search:
    def __init__(self, task: Task, seconds: float) -> None:
        self.task, self.seconds = task, seconds
        self.deadline = time.monotonic() + seconds
        self.best: Draft | None = None
        self.least_short, self.least_cost = 0, 0.0
        self.tolerance = CLOSE_ENOUGH
        self.ran_out = False

    def is_within(self, tolerance: float) -> bool:
        best = self.best
        return bool(best and best.short <= self.least_short and self._gap(best) <= tolerance + 1e-9)

    def _gap(self, draft: Draft) -> float:
        return max(1 - self.least_cost / draft.cost, 0.0) if draft.cost else 0.0

    def has_more_to_do(self) -> bool:
        if self.is_within(self.tolerance):
            return False
        self.ran_out |= time.monotonic() > self.deadline
        return time.monotonic() < self.deadline

    def _minimise(
        self, program: highs.Program, share: float, gap: float, start: Floats | None
    ) -> highs.Solution:
        work.report(1 - (self.deadline - time.monotonic()) / self.seconds)
        solution = highs.minimise(program, share * (self.deadline - time.monotonic()), gap, start)
        self.ran_out |= solution.status == "out of time"
        return solution

    def begin(self, program: CoverProgram) -> None:
        # A person-interval short weighs far more than the week that would cover it.
        weights = program.costs + 100 * program.costs.max() * program.shortage
        values = self._minimise(program.program(weights), 1.0, 0.0, None).values
        self._offer(Draft(self.task, program.pools) if values is None else program.draft_of(values))

    def _offer(self, draft: Draft) -> None:
        if draft.short > self.least_short:
            draft.slide_shifts()
        draft.fill()
        draft.let_go_of_spare_people()
        if len(draft.lines) <= _FEW_PEOPLE:
            draft.replan_people()
            draft.let_go_of_spare_people()
        best = self.best
        if draft.is_whole and (best is None or (draft.short, draft.cost) < (best.short, best.cost - 1e-9)):
            self.best = draft

    def improve(self, model: _Model, whole: bool, share: float = 1.0) -> None:
        """In that `share` of the time left: first the shortage, then the cost."""
        program = model.program
        if model.is_complete:
            self.least_short = max(self.least_short, program.unavoidable)
        if self.has_more_to_do() and (self.best is None or self.best.short > self.least_short):
            fullest = program.program(program.shortage, whole, most_people=self._most_people(whole))
            bound = self._solve(model, fullest, share / 2, 0.0).bound
            if model.is_complete and math.isfinite(bound):
                self.least_short = max(self.least_short, program.unavoidable + math.ceil(bound - 1e-4))
        if self.best and self.has_more_to_do():
            cheapest = program.program(program.costs, whole, self.best.short, self._most_people(whole))
            bound = self._solve(model, cheapest, share, 0.9 * self.tolerance).bound
            if model.is_complete:
                tie_breaks = 0.0
                if self._holds(program):
                    tie_breaks = float(program.costs @ self._values(program)) - self.best.cost
                self.least_cost = max(self.least_cost, bound - tie_breaks)

    def _most_people(self, whole: bool) -> float:
        """On any one step or slot: well above all the people of a rota that is already near the best."""
        return 3 * len(self.best.lines) // 2 + 10 if whole and self.best else math.inf

    def _holds(self, program: CoverProgram) -> bool:
        return bool(self.best and self.best.pools is program.pools)

    def _values(self, program: CoverProgram) -> Floats:
        assert self.best
        return program.values_of(self.best)

    def _solve(self, model: _Model, program: highs.Program, share: float, gap: float) -> highs.Solution:
        start = self._values(model.program) if program.whole and self._holds(model.program) else None
        solution = self._minimise(program, share, gap, start)
        is_worth_rounding = program.whole or program.costs is model.program.costs
        if model.is_workable and solution.values is not None and is_worth_rounding:
            self._offer(model.program.draft_of(solution.values))
        return solution

    def finish(self, model: _Model | None) -> Found:
        if model and model.program.width <= _SMALL_PROGRAM and self.is_within(CLOSE_ENOUGH):
            self.tolerance, self.deadline = 0.0, min(self.deadline, time.monotonic() + _A_MOMENT)
            self.improve(model, whole=True)
        draft = self.best
        if draft is None:
            remedy = "the caps on starts in a day leave too few for everybody's hours; raise a cap"
            raise InputError(
                "Shifts", ..., "no rota was found in time; allow more" if self.ran_out else remedy
            )
        if len(draft.lines) <= _FEW_PEOPLE or draft.short > self.least_short or self.least_short:
            draft.replan_people()
        draft.slide_shifts()
        self.least_cost = max(self.least_cost, _price_of_the_cover(draft))
        is_settled = self.is_within(CLOSE_ENOUGH) or (model is not None and not self.ran_out)
        return Found(draft, self._gap(draft), is_settled)


def _price_of_the_cover(draft: Draft) -> float:
    """Every person-interval that is covered, at the lowest price that any shift has for one."""
    steps = [step for pool in draft.pools for step in pool.steps]
    prices = [
        step.cost / (step.slot.length - step.slot.pause)
        for step in steps
        if step.slot and step.slot.length > step.slot.pause
    ]
    return float(np.clip(draft.task.missing, 0, draft.at_work).sum()) * min(prices, default=0.0)
