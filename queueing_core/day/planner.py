"""The staffing that holds a target through the day, with no server to spare."""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError, whole
from queueing_core.base.limits import MAX_DAY_SERVERS
from queueing_core.base.search import smallest
from queueing_core.day.chain import SAME, Day, Passage, Staff, make_day
from queueing_core.day.intervals import staff_alone, too_many_servers
from queueing_core.models.transient import EMPTY, Spread
from queueing_core.staffing.target import FIGURES, Target, goals, shortfalls

if TYPE_CHECKING:
    import pandas as pd

_SWAPPING_WORK = 4_000  # intervals crossed in the search for swaps, so that it stays quick and repeatable


def plan_day(
    *,
    arrival_rates: Iterable[float],
    service_rate: float | Iterable[float],
    interval: float,
    target: Target,
    cyclic: bool = False,
    mean_patience: float | None = None,
) -> "pd.DataFrame":
    """`evaluate_day` of a staffing that meets `target` in every interval with arrivals, and would not
    with one server fewer in any one interval. It is a good plan, not a proven minimum. A cap on
    utilization is not met by having nobody at work.

    >>> target = Target(max_p_wait=0.2)
    >>> plan = plan_day(arrival_rates=[20, 75, 0], service_rate=12, interval=0.5, target=target)
    >>> plan["servers"].tolist()
    [3, 9, 0]
    """
    if not isinstance(target, Target):
        raise InputError("target", target, "give a Target")
    day = make_day(arrival_rates, service_rate, interval, target.within or 0.0, cyclic, mean_patience)
    return day.evaluate(staff_for(day, target))


def staff_for(day: Day, target: Target, minimum: int = 0, whole_day: bool = False) -> Staff:
    """With `whole_day`, the target is for the day's average. Closed intervals need no minimum."""
    target = replace(target, max_p_block=None, max_p_abandon=target.max_p_abandon if day.leaving else None)
    if not goals(target):
        raise InputError("target", ..., "set a service level, a wait or a utilization to plan for")
    floor = np.where(day.closed, 0, whole("minimum", minimum, 0, MAX_DAY_SERVERS))
    guess = np.maximum(staff_alone(day, target), floor)
    if guess.max() > 1.1 * MAX_DAY_SERVERS:
        raise too_many_servers()
    planner = _Planner(day, target, floor)
    with work.stage(0.4):
        plan = planner.swept(np.minimum(guess, MAX_DAY_SERVERS))
    plan = planner.pruned(plan, work.steps(range(len(day)), 0.5))
    plan = planner.swapped(plan)
    # Giving up faster than being served, an extra server can lengthen later lines, so pruning is not final.
    while (
        day.leaving > day.service_rates.min()
        and (leaner := planner.pruned(plan, range(len(day)))) is not plan
    ):
        plan = leaner
    return (planner.averaged(plan) if whole_day else plan).staff


@dataclass(frozen=True, eq=False)
class _Plan:
    staff: Staff
    passages: list[Passage]


class _Planner:
    def __init__(self, day: Day, target: Target, floor: Staff) -> None:
        self.day, self.target, self.floor, self.crossings = day, target, floor, 0
        self.waits = target.max_mean_wait is not None or target.max_p_abandon is not None
        # How far back a change of staff reaches: to those who arrived earlier and are still waiting.
        self.reach = (
            len(day) - 1
            if self.waits
            else min(day.lookahead, len(day) - 1) * (target.service_level is not None)
        )

    def meets(self, i: int, passage: Passage, staff: Staff) -> bool:
        if not self.day.arrival_rates[i]:
            return True
        if not staff[i] and (self.target.max_utilization is not None or not staff.any()):
            return False  # with nobody at work, figures would pass for nothing
        return not shortfalls(self.target, lambda name: self.day.figure(name, i, passage, staff))

    def swept(self, staff: Staff) -> _Plan:
        """Give each interval in turn the fewest that do, then go round again adding until none is short."""
        day, floor, alone = self.day, self.floor, staff.copy()
        start = day.passages(staff, False)[0].start if day.cyclic else EMPTY
        known: list[Passage] = []
        while True:
            now, passages, offset = start, [], 0
            for i in work.steps(range(len(day)), 0.8):
                tried = {int(staff[i]): known[i]} if known and now.distance(known[i].start) < SAME else {}
                guess = staff[i] if known else alone[i] + offset
                passages.append(self._fewest(i, now, staff, tried, floor[i], guess))
                now, offset = passages[-1].end, staff[i] - alone[i]
            while not day.keeps_up(staff):
                staff[np.argmax(alone - staff)] += 1
            known = (
                passages
                if not day.cyclic or now.distance(start) < SAME
                else day.passages(staff, self.waits, start=now)
            )
            if all(self.meets(i, passage, staff) for i, passage in enumerate(known)):
                return _Plan(staff, known)
            floor, start = staff.copy(), known[0].start

    def _fewest(
        self, i: int, start: Spread, staff: Staff, tried: dict[int, Passage], low: int, guess: int
    ) -> Passage:
        def passes(servers: int) -> bool:
            staff[i] = servers
            if servers not in tried:
                tried[servers] = self.day.cross(i, start, servers, self.waits)
            return self.meets(i, tried[servers], staff)

        found = smallest(passes, int(low), MAX_DAY_SERVERS, int(guess) if self.day.arrival_rates[i] else 0)
        if found is None:
            raise too_many_servers()
        staff[i] = found
        return tried[found]

    def _touched(self, plan: _Plan, i: int) -> list[int]:
        """Earlier intervals whose arrivals may still be waiting when interval i begins."""
        found = []
        for back in range(1, self.reach + 1):
            j = (i - back) % len(self.day)
            if (i < back and not self.day.cyclic) or self.day.closed[j]:
                break
            found.append(j)
            if back >= self.day.lookahead and not self._may_outwait(plan, j, back):
                break
        return found

    def _may_outwait(self, plan: _Plan, j: int, span: int) -> bool:
        """Whether the line found at interval j's start could outlast the `span` intervals from there."""
        places = np.arange(j, j + span) % len(self.day)
        served = float(plan.staff[places] @ self.day.service_rates[places]) * self.day.interval
        line = plan.passages[j].start
        return line.first + len(line.p) - plan.staff[places].min() > served - 6 * served**0.5

    def changed(self, plan: _Plan, i: int, by: int, checked: bool = True) -> _Plan | None:
        """The plan with more or fewer in interval i, followed until the difference has died away.
        None if that would miss the target anywhere."""
        day, staff, passages = self.day, plan.staff.copy(), list(plan.passages)
        staff[i] += by
        if not self.floor[i] <= staff[i] <= MAX_DAY_SERVERS or not day.keeps_up(staff):
            return None
        if checked and not all(self.meets(j, passages[j], staff) for j in self._touched(plan, i)):
            return None
        now = passages[i].start
        for j in (*range(i, len(day)), *range(i if day.cyclic else 0)):
            passages[j] = day.cross(j, now, staff[j], self.waits)
            self.crossings += 1
            if checked and not self.meets(j, passages[j], staff):
                return None
            if (now := passages[j].end).distance(plan.passages[j].end) < SAME:
                return _Plan(staff, passages)
        if day.cyclic:
            passages = day.passages(staff, self.waits, start=passages[0].start)
            self.crossings += 3 * len(day)
            if checked and not all(self.meets(j, passage, staff) for j, passage in enumerate(passages)):
                return None
        return _Plan(staff, passages)

    def pruned(self, plan: _Plan, places: Iterable[int]) -> _Plan:
        """Taking servers away only makes the rest harder to spare, so one pass is enough."""
        for i in places:
            stride = 1
            while stride:
                leaner = self.changed(plan, i, -stride)
                plan, stride = (leaner, 2 * stride) if leaner else (plan, stride // 2)
        return plan

    def swapped(self, plan: _Plan) -> _Plan:
        """One more in one interval can clear a backlog that costs its neighbours two."""
        count, before = len(self.day), plan
        budget = self.crossings + _SWAPPING_WORK * min(
            1.0, 50 / (1 + self.day.arrival_rates.max() * self.day.interval)
        )
        if budget - self.crossings < 8 * count:
            return plan
        for i in np.flatnonzero(self.day.arrival_rates).tolist():
            if self.crossings > budget:
                break
            if richer := self.changed(plan, i, 1):
                near = [
                    j % count
                    for j in (i + 1, i - 1, i + 2, i + 3)
                    if (self.day.cyclic or 0 <= j < count) and j % count != i
                ]
                leaner = self.pruned(richer, near)
                plan = leaner if leaner.staff.sum() < plan.staff.sum() else plan
        return plan if plan is before else self.pruned(plan, range(count))

    def averaged(self, plan: _Plan) -> _Plan:
        """Take away the server that the day as a whole misses least, while the day's average holds."""
        day, names = self.day, [FIGURES[goal] for goal in goals(self.target)]
        table = np.array(
            [[day.figure(name, i, plan.passages[i], plan.staff) for i in range(len(day))] for name in names]
        )

        def without(i: int) -> tuple[float, _Plan, np.ndarray] | None:
            leaner = (
                self.changed(plan, i, -1, checked=False)
                if plan.staff[i] > bool(day.arrival_rates[i])
                else None
            )
            if leaner is None:
                return None
            values = table.copy()
            for j in {j for j, passage in enumerate(leaner.passages) if passage is not plan.passages[j]} | {
                *self._touched(plan, i)
            }:
                values[:, j] = [day.figure(name, j, leaner.passages[j], leaner.staff) for name in names]
            means = {
                name: day.overall(name, row, leaner.staff) for name, row in zip(names, values, strict=True)
            }
            loss = abs(means[names[0]] - day.overall(names[0], table[0], plan.staff))
            return None if shortfalls(self.target, means.__getitem__) else (loss, leaner, values)

        queue = [(0.0, i) for i in range(len(day))]
        while queue:
            _, i = heapq.heappop(queue)
            if option := without(i):
                if (
                    not queue or option[0] <= 1.05 * queue[0][0]
                ):  # losses only grow, so the others' are floors
                    _, plan, table = option
                heapq.heappush(queue, (option[0], i))
            work.report(1 - len(queue) / len(day))
        return plan
