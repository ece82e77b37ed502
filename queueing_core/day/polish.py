"""An exact plan made cheaper, one server at a time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.limits import MAX_DAY_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.day.chain import SAME, Crossing, ExactDay
from queueing_core.day.rules import DayRules, meets
from queueing_core.models.transient import EMPTY
from queueing_core.operation.need import Staff

_SWAPPING_WORK = 4_000  # intervals crossed in the search for swaps, so that it stays quick and repeatable
_WORTH_LEAVING_A_PEAK = 0.01  # of one server's interval, which a move to a quieter one has to save


class _Trial(NamedTuple):
    staff: Staff
    crossings: list[Crossing]
    overtime: Floats


def polished(
    model: ExactDay, rules: DayRules, staff: Staff, floor: Staff, is_level: Callable[[int], bool]
) -> Staff:
    """No server can then be spared to any gain, except where that would dip below `is_level`."""
    search, everywhere = _Polisher(model, rules, floor, is_level), range(len(staff))
    plan = search.plan_of(staff, model.lap(model.opening(staff), staff))
    plan = search.swapped(search.pruned(plan, work.steps(everywhere, 0.7)))
    # A server fewer can help elsewhere: by leaving with a customer, or by letting the impatient go sooner.
    if not model.day.hand_back or model.day.leaving > model.day.service_rates.min():
        while search.is_small and (leaner := search.pruned(plan, everywhere)) is not plan:
            plan = leaner
    return plan.staff


class _Polisher:
    def __init__(
        self, model: ExactDay, rules: DayRules, floor: Staff, is_level: Callable[[int], bool]
    ) -> None:
        self.model, self.day, self.rules, self.floor, self.is_level = (
            model,
            model.day,
            rules,
            floor,
            is_level,
        )
        self.crossed = 0
        busiest = self.day.arrival_rates.max() * self.day.interval
        self.budget = _SWAPPING_WORK * min(1.0, 50 / (1 + busiest))
        self.is_small = self.budget >= 8 * len(self.day)

    def plan_of(self, staff: Staff, crossings: list[Crossing], before: _Trial | None = None) -> _Trial:
        overtime = np.zeros(len(staff)) if before is None else before.overtime.copy()
        for i, crossing in enumerate(crossings):
            following = (i + 1) % len(staff)
            if (
                before is None
                or crossing is not before.crossings[i]
                or staff[following] != before.staff[following]
            ):
                overtime[i] = self.model.figure("overtime", i, crossing, staff)
        return _Trial(staff, crossings, overtime)

    def cost(self, plan: _Trial) -> float:
        return float(plan.staff.sum() * self.day.interval + self.rules.premium * plan.overtime.sum())

    def _meets(self, i: int, crossing: Crossing, staff: Staff) -> bool:
        return meets(self.model, self.rules.target, i, crossing, staff)

    def _still_waiting(self, plan: _Trial, i: int) -> list[int]:
        """Earlier intervals whose arrivals may still be waiting when interval i begins."""
        day, found = self.day, []
        for back in range(1, len(day) if self.rules.needs_waits else min(day.lookahead + 1, len(day))):
            j = (i - back) % len(day)
            if day.closes_after[j] or day.closed[j]:
                break
            found.append(j)
            places = np.arange(j, j + back) % len(day)
            served = float(plan.staff[places] @ day.service_rates[places]) * day.interval
            line = plan.crossings[j].start
            if line.first + len(line.p) - plan.staff[places].min() <= served - 6 * served**0.5:
                break
        return found

    def changed(self, plan: _Trial, i: int, by: int) -> _Trial | None:
        """The plan with more or fewer in interval i, followed until the difference has died away.
        None if that would miss the target anywhere."""
        day, model, staff, crossings = self.day, self.model, plan.staff.copy(), list(plan.crossings)
        staff[i] += by
        if day.closed[i] or not self.floor[i] <= staff[i] <= MAX_DAY_SERVERS or not day.keeps_up(staff):
            return None
        if any(
            self._dips(staff, j % len(day)) and not self._dips(plan.staff, j % len(day))
            for j in (i - 1, i, i + 1)
        ):
            return None
        if by < 0 and self._dips(staff, i):
            return None
        now = crossings[i - 1].end if i or day.cyclic else EMPTY
        for j in (*range(i, len(day)), *range(i if day.cyclic else 0)):
            crossings[j] = model.cross(j, now, staff)
            self.crossed += 1
            if not self._meets(j, crossings[j], staff):
                return None
            if j == i and not all(self._meets(k, crossings[k], staff) for k in self._still_waiting(plan, i)):
                return None
            if (now := crossings[j].end).distance(plan.crossings[j].end) < SAME and j != i:
                return self.plan_of(staff, crossings, plan)
        if day.cyclic:
            crossings = model.lap(model.opening(staff), staff)
            self.crossed += 3 * len(day)
            if not all(self._meets(j, crossing, staff) for j, crossing in enumerate(crossings)):
                return None
        return self.plan_of(staff, crossings, plan)

    def _dips(self, staff: Staff, i: int) -> bool:
        day = self.day
        if day.closes_after[i] and not day.hand_back:
            return bool(i and staff[i] < staff[i - 1] and day.holds_up(i))
        return bool(staff[i] < min(staff[i - 1], staff[(i + 1) % len(staff)])) and self.is_level(i)

    def pruned(self, plan: _Trial, places: Iterable[int]) -> _Trial:
        for i in places:
            stride = 1
            while stride:
                leaner = self.changed(plan, i, -stride)
                if leaner and self.cost(leaner) < self.cost(plan) - 1e-9:
                    plan, stride = leaner, 2 * stride
                else:
                    stride //= 2
        return plan

    def swapped(self, plan: _Trial) -> _Trial:
        """One more in one interval can save overtime, or clear a backlog that costs its neighbours two."""
        count, before, limit = len(self.day), plan, self.crossed + self.budget
        for i in np.flatnonzero(~self.day.closed).tolist() if self.is_small else []:
            if self.crossed > limit:
                break
            if richer := self.changed(plan, i, 1):
                near = [j % count for j in (i + 1, i - 1, i + 2, i + 3) if self.day.cyclic or 0 <= j < count]
                leaner = self.pruned(richer, [j for j in near if j != i])
                leaves_a_busier_one = (self.day.loads[leaner.staff < plan.staff] > self.day.loads[i]).any()
                least_gain = _WORTH_LEAVING_A_PEAK * self.day.interval if leaves_a_busier_one else 1e-9
                if self.cost(leaner) < self.cost(plan) - least_gain:
                    plan = leaner
        return plan if plan is before else self.pruned(plan, range(count))
