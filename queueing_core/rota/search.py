"""The search for the best rota: the fewest people-intervals short, the lowest cost, and the most wishes.

A workable rota is in hand from the first linear program, rounded and repaired. All that follows either
improves it or proves that little could, and is skipped once that is so.

The search is limited by the work that HiGHS does, so it ends at the same rota on a busy machine as on an idle
one. The clock stops it only where that work takes much longer than usual.
"""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs, work
from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.base.programs import with_only
from queueing_core.rota.bidding import bid_for_people
from queueing_core.rota.bounds import least_cost, lowest_prices
from queueing_core.rota.draft import Draft, Standing
from queueing_core.rota.pools import Pool, Worked
from queueing_core.rota.program import ANY_DAY, CoverProgram, Limits
from queueing_core.rota.sliding import slide_shifts
from queueing_core.rota.solutions import NOBODY, draft_of, values_of
from queueing_core.rota.task import Task

CLOSE_ENOUGH = 0.004  # of the cost: nobody waits for less
SMALL_PROGRAM = 400  # columns: so small that the very cheapest is worth a moment more
_A_MOMENT = 1.0  # seconds
_FEW_PEOPLE = 60  # so few that each one's line is worth planning again
_A_PERSON_SHORT = 100  # times the costliest shift: far more than the line that would cover it
_MOST_COLUMNS = 60_000  # of a linear program
MOST_STEPS = 500_000  # of a program of which only parts are solved
_MOST_BRANCHED = 20_000  # columns of an integer program
_WORK_A_SECOND = 150_000  # about a third of what an idle core does
_ROUNDS = 60  # of bidding, without a better rota
_A_FIRST_LOOK = 30  # looks that starting on an integer program counts as
_A_RELAXATION = 3  # and a linear one

Seeds = Sequence[Sequence[Mapping[int, Worked]]]  # for each pool, lines by day


class Found(NamedTuple):
    """The cost is at most the share `gap` above the cheapest. It `is_settled` unless the search was cut
    short."""

    draft: Draft
    gap: float
    is_settled: bool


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
    def weight_of_a_shortage(self) -> float:
        return _A_PERSON_SHORT * float(self.program.costs.max())

    @cached_property
    def cover_and_cost(self) -> Floats:
        return self.program.costs + self.weight_of_a_shortage * self.program.shortage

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


class Relaxed(NamedTuple):
    """The solution of a model in parts of people, with its shortage and its cost."""

    values: Floats
    short: float
    cost: float


class _Aim(NamedTuple):
    """The `weights` to lessen within some `limits`, until no more than a `trifle` could be saved."""

    weights: Floats
    limits: Limits
    trifle: float


class Search:
    """No rota is less short than `least_short`, and none that is as short as the best costs less than
    `least_cost`."""

    def __init__(self, model: Model, seconds: float, least_pay: float = 0.0) -> None:
        """Any `model` of the problem will do. Its people are paid `least_pay` whatever the need."""
        self._deadline = time.monotonic() + seconds
        self._work = self._work_left = _WORK_A_SECOND * seconds
        self._best: Draft | None = None
        self._standing = Standing(0, 0.0, 0)
        self._relaxed: dict[Model, Relaxed] = {}
        self._tolerance = CLOSE_ENOUGH
        self._was_cut_short = False
        self._least_pay = least_pay
        self._task, self._prices = model.task, lowest_prices(model.task, model.pools)
        self._out_of_reach = int(self._task.missing.clip(0)[np.isinf(self._prices)].sum())
        self.least_short = self._out_of_reach
        self.least_cost = self._reckoned_cost(self.least_short)

    def _reckoned_cost(self, short: int) -> float:
        return max(self._least_pay, least_cost(self._task, self._prices, short - self._out_of_reach))

    @property
    def has_a_rota(self) -> bool:
        return self._best is not None

    @property
    def _gap(self) -> float:
        """A rota that is shorter than it may have to be is held against those that are as short."""
        short, cost, _ = self._standing
        least = self.least_cost if short <= self.least_short else self._reckoned_cost(short)
        return max(1 - least / cost, 0.0) if cost else 0.0

    def is_within(self, tolerance: float) -> bool:
        return self.has_a_rota and self._standing.short <= self.least_short and self._gap <= tolerance + 1e-9

    def _may_go_on(self) -> bool:
        may_go_on = self._work_left > 0 and time.monotonic() < self._deadline
        self._was_cut_short |= not may_go_on
        return may_go_on

    def has_more_to_do(self) -> bool:
        return not self.is_within(self._tolerance) and self._may_go_on()

    def may_be_within(self, model: Model, tolerance: float) -> bool:
        """Unless its relaxation already shows that it cannot."""
        relaxed = self._relaxed.get(model)
        if relaxed is None:
            return True
        return (
            relaxed.short <= self.least_short + NOBODY
            and relaxed.cost * (1 - tolerance) <= self.least_cost + NOBODY
        )

    def offer(self, draft: Draft) -> None:
        """It is repaired, and kept if it is then the best."""
        if draft.short > self.least_short:
            slide_shifts(draft)
        draft.fill()
        draft.let_go_of_spare_people()
        is_proven = draft.short <= self.least_short and draft.cost <= self.least_cost + NOBODY
        if len(draft.lines) <= _FEW_PEOPLE and not is_proven:
            draft.replan_people()
            draft.let_go_of_spare_people()
        standing = draft.standing()
        if draft.has_everybody and (self._best is None or standing < self._standing):
            self._best, self._standing = draft, standing

    def _in(self, model: Model) -> Draft | None:
        """The best so far, if the model holds it."""
        best = self._best
        if best is None or best.pools is model.pools:
            return best
        counterparts = dict(zip(best.pools, model.pools, strict=True))
        lines = [counterparts[line.pool].line_of(line.days) for line in best.lines]
        return Draft(model.task, model.pools, [line for line in lines if line]) if all(lines) else None

    def _minimise(
        self, program: highs.Program, share: float, trifle: float, start: Floats | None
    ) -> highs.Solution:
        """With that `share` of the work that is left. Each look of HiGHS's counts for the program's size."""
        work.report(1 - self._work_left / self._work)
        seconds, size = self._deadline - time.monotonic(), len(program.costs) + program.rows.shape[0]
        effort = highs.Effort(trifle, looks=max(share * self._work_left / size, _A_FIRST_LOOK))
        solution = highs.minimise(program, seconds, start=start, effort=effort)
        self._work_left -= size * (_A_FIRST_LOOK + solution.looks if np.any(program.whole) else _A_RELAXATION)
        return solution

    def relax(self, model: Model) -> None:
        """Its linear program gives a rota if it is workable, and bounds if it is complete."""
        if model.steps > _MOST_COLUMNS:
            if model.is_workable:
                self.offer(self._copy_in(model))
            return
        program = model.program
        solution = self._minimise(program.program(model.cover_and_cost, False, Limits()), 1.0, 0.0, None)
        if solution.values is None:
            self._was_cut_short |= solution.status == "out of time"
            if model.is_workable and not self.has_a_rota:
                self.offer(Draft(model.task, model.pools))
            return
        values = solution.values
        short = program.unavoidable + float(values[program.short].sum())
        self._relaxed[model] = Relaxed(values, short, program.pay(values))
        if model.is_complete:
            self.least_short = max(self.least_short, program.unavoidable)
            if short > self.least_short + NOBODY:
                fullest = self._minimise(program.program(program.shortage, False, Limits()), 1.0, 0.0, None)
                self._bound_the_shortage(program, fullest.bound)
            if short >= self.least_short - NOBODY:
                self._bound_the_cost(model, self._relaxed[model].cost)
        if model.is_workable and not self.is_within(self._tolerance):
            self.offer(draft_of(program, values))

    def bid(self, model: Model, rounds: int) -> None:
        """From the best, or from nothing. It gives up after so many `rounds` without a better rota. One week
        is quicker by its programs."""
        people = len(self._best.lines) if self._best else sum(pool.fewest for pool in model.pools)
        if model.weeks == 1 or not 0 < people <= _FEW_PEOPLE or not self.has_more_to_do():
            return

        def is_enough(standing: Standing) -> bool:
            is_cheap = standing.cost * (1 - self._tolerance) <= self.least_cost + NOBODY
            return (standing.short <= self.least_short and is_cheap) or time.monotonic() > self._deadline

        draft = self._copy_in(model)
        if not draft.has_caps:
            draft.fill()
            self.offer(bid_for_people(draft, self._prices, rounds, is_enough))

    def _copy_in(self, model: Model) -> Draft:
        draft = self._in(model)
        return Draft(model.task, model.pools, [line.copy() for line in draft.lines] if draft else [])

    def _bound_the_shortage(self, program: CoverProgram, bound: float) -> None:
        """A rota that is shorter than was thought may also cost less."""
        if (
            math.isfinite(bound)
            and (short := program.unavoidable + math.ceil(bound - 1e-4)) > self.least_short
        ):
            self.least_short = short
            self.least_cost = self._reckoned_cost(short)

    def _bound_the_cost(self, model: Model, bound: float) -> None:
        """Where all shifts cost whole numbers, every rota costs a multiple of their common divisor."""
        costs = np.concatenate([pool.ways.costs for pool in model.pools])
        if math.isfinite(bound) and (costs == costs.round()).all() and costs.any():
            unit = int(np.gcd.reduce(costs.astype(np.int64)))
            bound = unit * math.ceil(bound / unit - 1e-3)
        self.least_cost = max(self.least_cost, bound)

    def _cover_and_cost(self, model: Model) -> _Aim:
        return _Aim(model.cover_and_cost, Limits(people=self._most_people()), self._trifle())

    def _trifle(self) -> float:
        return 0.9 * self._tolerance * self._standing.cost

    def _most_people(self) -> float:
        """On any one step or slot: well above all the people of a rota that is already near the best."""
        return 3 * len(self._best.lines) // 2 + 10 if self._best else math.inf

    def _solve(self, model: Model, aim: _Aim, share: float, is_free: np.ndarray | None = None) -> float:
        """In whole people. The columns that are not free stay as the best has them. Returns the bound."""
        program, best = model.program.program(aim.weights, True, aim.limits), self._in(model)
        values = values_of(model.program, best) if best else np.zeros(model.program.width)
        if is_free is None:
            is_free = np.ones(len(values), bool)
        elif best is None:
            return -math.inf
        else:
            program = with_only(program, is_free, values)
        if len(program.costs) > _MOST_BRANCHED:
            self._was_cut_short = True
            return -math.inf
        solution = self._minimise(program, share, aim.trifle, values[is_free] if best else None)
        self._was_cut_short |= solution.status == "out of time"
        if model.is_workable and solution.values is not None and (solution.values != values[is_free]).any():
            values[is_free] = solution.values
            self.offer(draft_of(model.program, values))
        return solution.bound

    def _near(
        self, model: Model, aim: _Aim, share: float, region: np.ndarray, relaxed: Floats | None
    ) -> None:
        """Within a `region` of the columns, on only the steps that its relaxation or the best rota takes."""
        if not (best := self._in(model)):
            return
        values = values_of(model.program, best)
        if relaxed is None:
            part = with_only(model.program.program(aim.weights, False, aim.limits), region, values)
            if len(part.costs) > _MOST_COLUMNS:
                return
            solution = self._minimise(part, 1.0, 0.0, None)
            if solution.values is None or solution.bound >= aim.weights @ values - aim.trifle:
                return
            relaxed = values.copy()
            relaxed[region] = solution.values
        self._solve(model, aim, share, region & (~model.program.is_a_step | (relaxed + values > NOBODY)))

    def _regions(self, model: Model) -> list[np.ndarray]:
        """The columns of each week, if there are several."""
        days, weeks = model.program.days, model.weeks
        return [(days // 7 == week) | (days == ANY_DAY) for week in range(weeks)] if weeks > 1 else []

    def improve(self, model: Model, share: float = 1.0) -> None:
        """With that `share` of the work that is left: near the relaxation, a week at a time, and as a
        whole."""
        if not self.has_more_to_do():
            return
        if model.steps > MOST_STEPS:
            self._was_cut_short = True
            return
        kept_back = (1 - share) * self._work_left
        self._work_left -= kept_back
        if model.is_workable:
            self.bid(model, _ROUNDS)
            if model in self._relaxed and self.has_more_to_do():
                everywhere = np.ones(model.program.width, bool)
                self._near(model, self._cover_and_cost(model), 0.3, everywhere, self._relaxed[model].values)
            self._week_by_week(model)
        self._as_a_whole(model)
        self._work_left += kept_back

    def _week_by_week(self, model: Model) -> None:
        """Again and again, while that helps."""
        regions, before = self._regions(model) if self.has_more_to_do() else [], None
        while regions and before != self._standing:
            before = self._standing
            for done, region in enumerate(regions):
                if not self.has_more_to_do():
                    return
                aim = self._cover_and_cost(model)._replace(trifle=self._trifle() / len(regions))
                self._near(model, aim, 1 / (len(regions) - done + 1), region, None)

    def _as_a_whole(self, model: Model) -> None:
        """First the shortage, and then the cost."""
        if not self.has_more_to_do():
            return
        program = model.program
        if not self.has_a_rota or self._standing.short > self.least_short:
            bound = self._solve(model, _Aim(program.shortage, Limits(people=self._most_people()), 0.0), 0.5)
            if model.is_complete:
                self._bound_the_shortage(program, bound)
        if self.has_a_rota and self.has_more_to_do():
            limits = Limits(self._standing.short, people=self._most_people())
            bound = self._solve(model, _Aim(program.costs, limits, self._trifle()), 1.0)
            if model.is_complete:
                self._bound_the_cost(model, bound - self._tie_breaks(model))

    def _tie_breaks(self, model: Model) -> float:
        """What they add to the cost of the best."""
        best = self._in(model)
        return float(model.program.costs @ values_of(model.program, best)) - best.cost if best else 0.0

    def find_the_very_cheapest(self, model: Model) -> None:
        """If the program is small, and a moment will do."""
        if self.is_within(0.0) or not self.is_within(CLOSE_ENOUGH):
            return
        if model.steps <= SMALL_PROGRAM and model.program.width <= SMALL_PROGRAM:
            self._tolerance, self._work_left = 0.0, min(self._work_left, _WORK_A_SECOND * _A_MOMENT)
            self._as_a_whole(model)

    def grant_wishes(self, models: Sequence[Model]) -> None:
        """At no more shortage or cost, in whichever model holds the best. It has work of its own to spend."""
        model = next((each for each in models if self._best and each.pools is self._best.pools), None)
        if model is None or not self._standing.wishes or model.steps > MOST_STEPS:
            return
        self._work_left, was_cut_short = self._work / 2, self._was_cut_short
        program, everywhere = model.program, np.ones(model.program.width, bool)
        most_cost = self._standing.cost + self._tie_breaks(model) + NOBODY
        aim = _Aim(program.wishes, Limits(self._standing.short, most_cost, self._most_people()), trifle=0.05)
        regions = [everywhere, *self._regions(model)]
        for done, region in enumerate(regions):
            if self._standing.wishes and self._may_go_on():
                self._near(model, aim, 1 / (len(regions) - done + 1), region, None)
        if self._standing.wishes and self._may_go_on():
            self._solve(model, aim, 1.0)
        self._was_cut_short = was_cut_short

    def finish(self, is_thorough: bool = True) -> Found:
        draft = self._best
        if draft is None:
            remedy = "the caps on starts in a day leave too few for everybody's hours; raise a cap"
            if time.monotonic() > self._deadline:
                remedy = "no rota was found in time; allow more"
            raise InputError("Shifts", ..., remedy)
        if len(draft.lines) <= _FEW_PEOPLE or draft.short:
            draft.replan_people()
        slide_shifts(draft)
        self._standing = draft.standing()
        is_settled = self.is_within(CLOSE_ENOUGH) or (is_thorough and not self._was_cut_short)
        return Found(draft, self._gap, is_settled)
