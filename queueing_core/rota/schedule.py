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
from queueing_core.rota.allowance import Allowance
from queueing_core.rota.choices import Choice
from queueing_core.rota.model import Model
from queueing_core.rota.network import Network
from queueing_core.rota.pools import Pool, Ways
from queueing_core.rota.search import Search
from queueing_core.rota.shifts import Shift, Timeline
from queueing_core.rota.sliding import slide_shifts
from queueing_core.rota.slots import slots_of
from queueing_core.rota.task import Task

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
    hours = timeline.edges.tolist()
    choices = [
        Choice(shift, slot, hours[slot.starts[0]], hours[slot.starts[-1]])
        for shift in shifts
        for slot in slots_of(shift, timeline)
    ]
    if not choices:
        remedy = "none fits within the hours that are open; add a shorter one, or allow other starts"
        raise InputError("shifts", ..., remedy)
    if sum(len(choice.slot.starts) for choice in choices) > _MOST_STARTS:
        raise InputError(
            "Shifts", ..., f"they can start in more than {_MOST_STARTS:,} ways; allow fewer starts"
        )
    task = Task(needed[None], most_a_day=most_people, lap=len(needed) if timeline.cyclic else 0)
    one_step = Network([np.zeros((1, len(choices)), np.int64)], sources=np.zeros(1, np.int64))
    model = Model(task, [Pool(Ways([choices], one_step), 0, 0, math.inf)])
    search = Search(model, Allowance(seconds))
    search.relax(model)
    search.begin(model)
    if not quickly:
        search.improve(model)
        search.find_the_very_cheapest(model)
    draft, gap, is_settled = search.finish(is_thorough=not quickly)
    slide_shifts(draft)

    def hour(place: int) -> float:
        return timeline.first + place * timeline.interval

    alike = Counter(line.worked[0] for line in draft.lines)
    assignments = [
        Assignment(
            shift=choice.shift,
            people=people,
            start=hour(start),
            end=hour(start) + choice.shift.length,
            break_start=hour(stops[0]) if stops else None,
            break_end=hour(stops[0] + choice.slot.stops[0].length) if stops else None,
        )
        for (choice, start, stops), people in alike.items()
    ]
    return Schedule(
        assignments=tuple(
            sorted(assignments, key=lambda each: (each.start, each.end, each.break_start or 0))
        ),
        at_work=draft.at_work[0],
        short=np.maximum(needed - draft.at_work[0], 0),
        gap=gap,
        timed_out=not is_settled,
    )


def schedule_of(assignments: Sequence[Assignment], needed: Staff, timeline: Timeline) -> Schedule:
    """Shifts as somebody has set them. An interval counts only if it is worked whole."""
    at_work = np.zeros_like(needed)
    for each in assignments:
        pause = (
            [] if each.break_start is None or each.break_end is None else [(each.break_start, each.break_end)]
        )
        worked = timeline.worked(each.start, each.end, pause)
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
