"""The search for the best rota: the fewest people-intervals short, the lowest cost, and the most wishes.

A workable rota is in hand from the first step. All that follows either improves it or proves that little
could, and is skipped once that is so.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.base.programs import with_only
from queueing_core.rota.allowance import WORK_A_SECOND, Allowance, of_a_turn
from queueing_core.rota.bidding import bid_for_people
from queueing_core.rota.bounds import least_cost, lowest_prices
from queueing_core.rota.draft import Draft, Standing
from queueing_core.rota.model import Model
from queueing_core.rota.program import Limits
from queueing_core.rota.sliding import slide_shifts
from queueing_core.rota.solutions import NOBODY, draft_of, values_of

CLOSE_ENOUGH = 0.004  # of the cost: nobody waits for less
SMALL_PROGRAM = 400  # columns: so small that the very cheapest is worth a moment more
MOST_STEPS = 300_000  # of a model whose program is written
_A_MOMENT = 2.0  # seconds of a time limit
_FEW_PEOPLE = 60  # so few that each one's line is worth planning again
_ROUNDS, _ROUNDS_WHILE_SHORT = 60, 500  # of bidding, without a better rota


class Found(NamedTuple):
    """The cost is at most the share `gap` above the cheapest. It `is_settled` unless the search was cut
    short."""

    draft: Draft
    gap: float
    is_settled: bool


class _Relaxed(NamedTuple):
    """The solution of a model in parts of people, with its shortage and its cost."""

    values: Floats
    short: float
    cost: float


class _Aim(NamedTuple):
    """The `weights` to lessen within some `limits`, until no more than a `trifle` could be saved."""

    weights: Floats
    limits: Limits
    trifle: float = 0.0


class Search:
    """No rota is less short than `least_short`, and none that is so little short costs less than
    `least_cost`."""

    def __init__(self, model: Model, allowance: Allowance, least_pay: float = 0.0) -> None:
        """Any `model` of the problem will do. Its people are paid `least_pay` whatever the need."""
        self.allowance = allowance
        self._best: Draft | None = None
        self._standing = Standing(0, 0.0, 0)
        self._relaxed: dict[Model, _Relaxed] = {}
        self._tolerance = CLOSE_ENOUGH
        self._random = np.random.default_rng(0)
        self._task, self._least_pay = model.task, least_pay
        self._prices = lowest_prices(model.task, model.pools)
        self._out_of_reach = int(model.task.missing.clip(0)[np.isinf(self._prices)].sum())
        self.least_short = self._out_of_reach
        self.least_cost = self._reckoned_cost(self.least_short)

    # What is known

    def _reckoned_cost(self, short: int) -> float:
        return max(self._least_pay, least_cost(self._task, self._prices, short - self._out_of_reach))

    def learn(self, short: float = 0, cost: float = 0.0) -> None:
        """Some bounds. A rota that has to be shorter than was thought may also cost less."""
        if math.isfinite(short) and math.ceil(short - 1e-4) > self.least_short:
            self.least_short = math.ceil(short - 1e-4)
            self.least_cost = self._reckoned_cost(self.least_short)
        self.least_cost = max(self.least_cost, cost)

    @property
    def has_a_rota(self) -> bool:
        return self._best is not None

    def _gap(self, standing: Standing) -> float:
        """A rota that is shorter than it may have to be is held against those that are as short."""
        least = self.least_cost if standing.short <= self.least_short else self._reckoned_cost(standing.short)
        return max(float(1 - least / standing.cost), 0.0) if standing.cost else 0.0

    def _is_within(self, standing: Standing, tolerance: float) -> bool:
        return standing.short <= self.least_short and self._gap(standing) <= tolerance + 1e-9

    def is_within(self, tolerance: float) -> bool:
        return self.has_a_rota and self._is_within(self._standing, tolerance)

    def may_be_within(self, model: Model, tolerance: float) -> bool:
        """Unless its relaxation already shows that it cannot."""
        if (relaxed := self._relaxed.get(model)) is None:
            return True
        return self._is_within(Standing(math.ceil(relaxed.short - 1e-4), relaxed.cost, 0), tolerance)

    def has_more_to_do(self) -> bool:
        return not self.is_within(self._tolerance) and self.allowance.has_more()

    def offer(self, draft: Draft) -> None:
        """It is repaired, and kept if it is then the best."""
        if draft.short > self.least_short:
            slide_shifts(draft)
        draft.fill()
        draft.let_go_of_spare_people()
        if len(draft.lines) <= _FEW_PEOPLE and not self._is_within(draft.standing(), 0.0):
            draft.replan_people()
            draft.let_go_of_spare_people()
        standing = draft.standing()
        if draft.has_everybody and (self._best is None or standing < self._standing):
            self._best, self._standing = draft, standing

    def _best_in(self, model: Model) -> Draft | None:
        return model.holding(self._best) if self._best else None

    # Ways to a first rota, or a better one

    def begin(self, model: Model) -> None:
        """Where nothing else has given a rota: people are taken on one by one."""
        if not self.has_a_rota:
            self.offer(Draft(model.task, model.pools))

    def relax(self, model: Model) -> None:
        """Its linear program gives a rota if it is workable, and bounds if it is complete."""
        if not self.allowance.could_relax(model.steps):
            return
        program = model.program
        values = self.allowance.minimise(program.program(model.cover_and_cost, False, Limits())).values
        if values is None:
            return
        short, cost = program.unavoidable + float(values[program.short].sum()), program.pay(values)
        self._relaxed[model] = _Relaxed(values, short, cost)
        if model.is_complete:
            self.learn(short=program.unavoidable)
            if short > self.least_short + NOBODY:
                fullest = self.allowance.minimise(program.program(program.shortage, False, Limits()))
                self.learn(short=program.unavoidable + fullest.bound)
            if short >= self.least_short - NOBODY:
                self.learn(cost=model.rounded_up(cost))
        if model.is_workable and not self.is_within(self._tolerance):
            self.offer(draft_of(program, values))

    def bid(self, model: Model, rounds: int) -> None:
        """For a small team, from the best or from nothing. Where people may be let go, it tries with one
        fewer for as long as that is better. It gives up after so many `rounds` without a better rota."""
        best = self._best_in(model)
        draft = Draft(model.task, model.pools, list(best.lines) if best else [])
        people = len(draft.lines) or sum(pool.fewest for pool in model.pools)
        if not 0 < people <= _FEW_PEOPLE or draft.has_caps:
            return
        turn = of_a_turn(7 * model.weeks, model.task.layers.size, model.steps / len(model.pools))

        def is_enough(standing: Standing) -> bool:
            self.allowance.spend(turn)
            return self._is_within(standing, self._tolerance) or not self.allowance.has_more()

        while self.has_more_to_do():
            draft.fill()
            before = self._standing
            has_let_go = before.short <= self.least_short and draft.let_go_of_the_least_useful()
            self.offer(bid_for_people(draft, self._prices, rounds, self._random, is_enough))
            if not has_let_go or self._standing == before or not (best := self._best_in(model)):
                return
            draft = Draft(model.task, model.pools, list(best.lines))

    def improve(self, model: Model) -> None:
        """By bidding, near the relaxation, a week at a time, and as a whole. One week that could be relaxed
        is quicker by its programs."""
        if model.is_workable and (model.weeks > 1 or model not in self._relaxed):
            with self.allowance.only(0.4):
                self.bid(model, _ROUNDS_WHILE_SHORT if self._standing.short > self.least_short else _ROUNDS)
        if not self.has_more_to_do():
            return
        if model.steps > MOST_STEPS:
            self.allowance.fell_short = True
            return
        if model.is_workable:
            if relaxed := self._relaxed.get(model):
                everywhere = np.ones(model.program.width, bool)
                with self.allowance.only(0.3):
                    self._near(model, self._cover_and_cost(model), everywhere, relaxed.values)
            self._week_by_week(model)
        self._as_a_whole(model)

    def find_the_very_cheapest(self, model: Model) -> None:
        """If the program is small, and a moment will do."""
        if self.is_within(0.0) or not self.is_within(CLOSE_ENOUGH):
            return
        if model.steps <= SMALL_PROGRAM and model.program.width <= SMALL_PROGRAM:
            self._tolerance = 0.0
            self.allowance.left = min(self.allowance.left, WORK_A_SECOND * _A_MOMENT)
            self._as_a_whole(model)

    def grant_wishes(self, models: Sequence[Model]) -> None:
        """At no more shortage or cost, in whichever model holds the best. It has work of its own to spend."""
        model = next((each for each in models if self._best and each.pools is self._best.pools), None)
        if model is None or not self._standing.wishes or model.steps > MOST_STEPS:
            return
        allowance, program = self.allowance, model.program
        allowance.left, fell_short = allowance.whole / 3, allowance.fell_short
        most_cost = self._standing.cost + self._tie_breaks(model) + NOBODY
        aim = _Aim(program.wishes, Limits(self._standing.short, most_cost, self._most_people()), trifle=0.05)
        regions = model.columns_of_each_week() or [np.ones(program.width, bool)]
        for done, region in enumerate(regions):
            if self._standing.wishes and allowance.has_more():
                with allowance.only(1 / (len(regions) - done + 1)):
                    self._near(model, aim, region)
        if self._standing.wishes and allowance.has_more():
            self._solve(model, aim)
        allowance.fell_short = fell_short

    def finish(self, is_thorough: bool = True) -> Found:
        draft = self._best
        if draft is None:
            remedy = "the caps on starts in a day leave too few for everybody's hours; raise a cap"
            if self.allowance.is_out_of_time:
                remedy = "no rota was found in time; allow more"
            raise InputError("Shifts", ..., remedy)
        if len(draft.lines) <= _FEW_PEOPLE or draft.short:
            draft.replan_people()
        if draft.short:
            slide_shifts(draft)
        self._standing = draft.standing()
        is_settled = self.is_within(CLOSE_ENOUGH) or (is_thorough and not self.allowance.fell_short)
        return Found(draft, self._gap(self._standing), is_settled)

    # Integer programs

    def _cover_and_cost(self, model: Model, parts: int = 1) -> _Aim:
        """For one of so many `parts` of the rota."""
        return _Aim(model.cover_and_cost, Limits(people=self._most_people()), self._trifle() / parts)

    def _trifle(self) -> float:
        return 0.9 * self._tolerance * self._standing.cost

    def _most_people(self) -> float:
        """On any one step or slot: well above all the people of a rota that is already near the best."""
        return 3 * len(self._best.lines) // 2 + 10 if self._best else math.inf

    def _tie_breaks(self, model: Model) -> float:
        """What they add to the cost of the best."""
        best = self._best_in(model)
        return float(model.program.costs @ values_of(model.program, best)) - best.cost if best else 0.0

    def _solve(self, model: Model, aim: _Aim, is_free: np.ndarray | None = None) -> float:
        """In whole people. The columns that are not free stay as the best has them. Returns the bound."""
        program, best = model.program.program(aim.weights, True, aim.limits), self._best_in(model)
        values = values_of(model.program, best) if best else np.zeros(model.program.width)
        if is_free is None:
            is_free = np.ones(len(values), bool)
        else:
            program = with_only(program, is_free, values)
        solution = self.allowance.minimise(program, aim.trifle, values[is_free] if best else None)
        if (
            model.is_workable
            and solution.values is not None
            and (not best or (solution.values != values[is_free]).any())
        ):
            values[is_free] = solution.values
            self.offer(draft_of(model.program, values))
        return solution.bound

    def _near(self, model: Model, aim: _Aim, region: np.ndarray, relaxed: Floats | None = None) -> None:
        """Within a `region` of the columns, on only the steps that its relaxation or the best rota takes."""
        if not (best := self._best_in(model)):
            return
        values = values_of(model.program, best)
        if relaxed is None:
            part = with_only(model.program.program(aim.weights, False, aim.limits), region, values)
            solution = self.allowance.minimise(part)
            if solution.values is None or solution.bound >= aim.weights @ values - aim.trifle:
                return
            relaxed = values.copy()
            relaxed[region] = solution.values
        self._solve(model, aim, region & (~model.program.is_a_step | (relaxed + values > NOBODY)))

    def _week_by_week(self, model: Model) -> None:
        """Again and again, while that helps."""
        regions, before = model.columns_of_each_week(), None
        while before != self._standing:
            before = self._standing
            for done, region in enumerate(regions):
                if self.has_more_to_do():
                    with self.allowance.only(1 / (len(regions) - done)):
                        self._near(model, self._cover_and_cost(model, len(regions)), region)

    def _as_a_whole(self, model: Model) -> None:
        """First the shortage, and then the cost."""
        program = model.program
        if self.has_more_to_do() and (not self.has_a_rota or self._standing.short > self.least_short):
            with self.allowance.only(0.5):
                bound = self._solve(model, _Aim(program.shortage, Limits(people=self._most_people())))
            if model.is_complete:
                self.learn(short=program.unavoidable + bound)
        if self.has_a_rota and self.has_more_to_do():
            limits = Limits(self._standing.short, people=self._most_people())
            bound = self._solve(model, _Aim(program.costs, limits, self._trifle()))
            if model.is_complete:
                self.learn(cost=model.rounded_up(bound - self._tie_breaks(model)))
