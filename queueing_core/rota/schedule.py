"""The cheapest shifts that cover the people needed, with no thought of whose week they make.

Times are hours from the first midnight.
"""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.day.plans import Outcome
from queueing_core.operation.need import Staff
from queueing_core.rota.search import cover_with_pools
from queueing_core.rota.shifts import Shift, Timeline, slots_of
from queueing_core.rota.task import Task
from queueing_core.rota.weeks import END, Pool, Step

_MOST_STARTS = 20_000
_MOST_REPAIRS = 4


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """`people` work this shift from `start` to `end`. The times of its break are None if it has none."""

    shift: Shift
    people: int
    start: float
    end: float
    break_start: float | None
    break_end: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Schedule:
    """`at_work` and `short` are by interval. The cost is at most the share `gap` above the cheapest."""

    assignments: tuple[Assignment, ...]
    at_work: Staff
    short: Staff
    gap: float = 0.0
    timed_out: bool = False

    @property
    def people(self) -> int:
        return sum(each.people for each in self.assignments)

    @property
    def cost(self) -> float:
        return float(sum(each.people * each.shift.cost for each in self.assignments))

    @property
    def paid_hours(self) -> float:
        return float(sum(each.people * (each.shift.length - each.shift.pause) for each in self.assignments))

    @property
    def hourly_cost(self) -> float:
        return self.cost / (self.paid_hours or 1)


def schedule_for(
    needed: Staff,
    shifts: Sequence[Shift],
    timeline: Timeline,
    most_people: int | None,
    seconds: float,
    quickly: bool = False,
) -> Schedule:
    """It is a rota in which everybody works a single shift."""

    if not needed.any():
        return Schedule(assignments=(), at_work=np.zeros_like(needed), short=np.zeros_like(needed))
    steps = [
        Step(END + 1, END, shift, slot, shift.cost) for shift in shifts for slot in slots_of(shift, timeline)
    ]
    if not steps:
        remedy = "none fits within the hours that are open; add a shorter one, or allow other starts"
        raise InputError("shifts", ..., remedy)
    if sum(len(step.slot.starts) for step in steps if step.slot) > _MOST_STARTS:
        raise InputError(
            "Shifts", ..., f"they can start in more than {_MOST_STARTS:,} ways; allow fewer starts"
        )
    task = Task(needed, most_a_day=most_people)
    draft, gap, is_settled = cover_with_pools(task, [Pool(tuple(steps), 0, math.inf)], seconds, quickly)

    def hour(place: int) -> float:
        return timeline.first + place * timeline.interval

    alike = Counter((line.steps[0].shift, line.worked[0]) for line in draft.lines)
    assignments = [
        Assignment(
            shift=shift,
            people=people,
            start=hour(start),
            end=hour(start) + shift.length,
            break_start=hour(pause_at) if shift.pause else None,
            break_end=hour(pause_at + slot.pause) if shift.pause else None,
        )
        for (shift, (slot, start, pause_at)), people in alike.items()
        if shift
    ]
    return Schedule(
        assignments=tuple(
            sorted(assignments, key=lambda each: (each.start, each.end, each.break_start or 0))
        ),
        at_work=draft.at_work,
        short=np.maximum(needed - draft.at_work, 0),
        gap=gap,
        timed_out=not is_settled,
    )


def schedule_of(assignments: Sequence[Assignment], needed: Staff, timeline: Timeline) -> Schedule:
    """Shifts as somebody has set them. An interval counts only if it is worked whole."""
    at_work = np.zeros_like(needed)
    for each in assignments:
        worked = timeline.worked(each.start, each.end, each.break_start, each.break_end)
        at_work[worked % timeline.count if timeline.cyclic else worked[worked < timeline.count]] += (
            each.people
        )
    ordered = tuple(sorted((each for each in assignments if each.people), key=lambda each: each.start))
    return Schedule(assignments=ordered, at_work=at_work, short=np.maximum(needed - at_work, 0))


def plan_cover(
    plan: Outcome, shifts: Sequence[Shift], most_people: int | None, seconds: float
) -> tuple[Schedule, Outcome]:
    """The shifts for a plan, followed through the day. Cover above the need can still miss, since staff
    leave at other times; the need is then raised where it does."""
    demand = plan.problem.demand
    needed, timeline = np.where(demand.is_barely_open, 0, plan.people), Timeline.of(demand)
    deadline = time.monotonic() + seconds
    best: tuple[Schedule, Outcome] | None = None
    for _ in range(_MOST_REPAIRS + 1):
        with work.stage(0.5, "Choosing shifts"):
            schedule = schedule_for(
                needed, shifts, timeline, most_people, max(deadline - time.monotonic(), 0.1 * seconds)
            )
        began = time.monotonic()
        with work.stage(0.5, "Following the shifts through the day"):
            outcome = plan.problem.with_people(schedule.at_work)
        deadline += time.monotonic() - began  # the limit is for choosing them
        if best is None or (len(outcome.missed) < len(best[1].missed) and not schedule.short.any()):
            best = schedule, outcome
        missed = [i for i in outcome.missed if i not in plan.missed and needed[i]]
        if schedule.short.any() or not missed:
            break
        needed = needed.copy()
        needed[missed] = schedule.at_work[missed] + 1
    assert best
    return best
