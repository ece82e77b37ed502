"""The staffings that the Day plan page sets side by side, each followed through the day."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from queueing_core import InputError, Target, UnstableError, people_needed
from queueing_core.base import limits
from queueing_core.day import Day, Schedule, Staff, candidates, cover, make_day, staff_alone, staff_for
from queueing_core.staffing import shortfalls
from queueing_ui.kit.blocks import Progress, quiet
from queueing_ui.kit.numbers import HOUR
from queueing_ui.topics.day.inputs import CLOSED_AFTER, DayInputs, Demand
from queueing_ui.topics.line.target import Goals


@dataclass(frozen=True, eq=False)
class Outcome:
    """`table` is None if, repeated day after day, the staffing cannot keep up."""

    staff: Staff
    people: Staff
    table: pd.DataFrame | None
    missed: list[int]


@dataclass(frozen=True)
class Problem:
    """All that the plan depends on, and nothing that only shifts or a roster do."""

    demand: Demand
    goals: Goals
    patience_seconds: float | None
    cyclic: bool
    whole_day: bool

    @property
    def target(self) -> Target:
        return replace(self.goals.target(), max_p_block=None)

    def day(self) -> Day:
        step, patience = self.demand.step / HOUR, self.patience_seconds and self.patience_seconds / HOUR
        rates, speeds = np.divide(self.demand.arrivals, step), HOUR / np.array(self.demand.service_seconds)
        return make_day(
            rates, speeds, step, self.goals.within_seconds / HOUR, self.cyclic, patience, CLOSED_AFTER
        )

    def with_servers(self, staff: Staff, progress: Progress = quiet) -> Outcome:
        people = [
            people_needed(-(-int(count) // self.goals.concurrency), self.goals.shrinkage) for count in staff
        ]
        return self._outcome(staff, np.array(people), progress)

    def with_people(self, people: Staff, progress: Progress = quiet) -> Outcome:
        at_work = np.floor(people * (1 - self.goals.shrinkage) * (1 + 1e-12)).astype(np.int64)
        return self._outcome(
            np.minimum(at_work * self.goals.concurrency, limits.MAX_DAY_SERVERS), people, progress
        )

    def _outcome(self, staff: Staff, people: Staff, progress: Progress) -> Outcome:
        day = self.day()
        busy = np.flatnonzero(day.arrival_rates).tolist()
        try:
            table = day.evaluate(staff, progress)
        except UnstableError:
            return Outcome(staff, people, None, busy)
        rows, target = table.to_dict("records"), self.target
        return Outcome(staff, people, table, [i for i in busy if shortfalls(target, rows[i].__getitem__)])


@dataclass(frozen=True, eq=False)
class Planned:
    problem: Problem
    plan: Outcome
    alone: Outcome


def problem_of(inputs: DayInputs) -> Problem:
    settings = inputs.day
    return Problem(
        replace(settings.read(), roster=None),
        inputs.target,
        settings.patience_seconds,
        settings.cyclic,
        settings.whole_day,
    )


def planned(problem: Problem, progress: Progress = quiet) -> Planned:
    day, minimum = problem.day(), problem.goals.minimum * problem.goals.concurrency
    try:
        staff = staff_for(
            day, problem.target, minimum, problem.whole_day, lambda share: progress(0.75 * share)
        )
    except InputError as error:
        raise InputError(
            {"arrival_rates": "Demand", "target": "The target"}.get(error.field, error.field),
            error.value,
            error.remedy,
        ) from None
    alone = np.clip(
        staff_alone(day, problem.target), np.where(day.closed, 0, minimum), limits.MAX_DAY_SERVERS
    )
    return Planned(
        problem,
        problem.with_servers(staff, lambda share: progress(0.75 + share / 8)),
        problem.with_servers(alone, lambda share: progress(0.875 + share / 8)),
    )


def scheduled(
    inputs: DayInputs, work: Planned, progress: Progress = quiet
) -> tuple[Schedule, Outcome] | None:
    settings = inputs.day
    if not (types := settings.shift_types(inputs.costs.wage)) or not work.plan.people.any():
        return None
    timeline = settings.timeline(work.problem.demand)
    schedule = cover(work.plan.people, types, timeline, settings.most_people, settings.solver_seconds)
    if not schedule.shifts and not candidates(types, timeline):
        raise InputError(
            "Shift types",
            ...,
            "none fits within the hours that are open; add a shorter one, or allow other starts",
        )
    return schedule, work.problem.with_people(schedule.at_work, progress)
