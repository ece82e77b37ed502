"""The staffings of a day that are set side by side, each followed through it. Times are hours."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError, UnstableError
from queueing_core.base.limits import MAX_DAY_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.day.backlog import staff_for_deadlines
from queueing_core.day.day import Day, Deferred, Staff, make_day
from queueing_core.day.intervals import staff_alone
from queueing_core.day.planner import model_of, staff_for
from queueing_core.day.rules import OVERTIME_PREMIUM, DayRules
from queueing_core.day.schedule import Schedule, schedule_for
from queueing_core.day.shifts import Shift, Timeline
from queueing_core.staffing.people import Crew
from queueing_core.staffing.target import Target

if TYPE_CHECKING:
    import pandas as pd

    from queueing_core.day.sampled import Course

CLOSED_AFTER = 3.0  # hours without arrivals
_MOST_REPAIRS = 4


@dataclass(frozen=True, eq=False)
class Outcome:
    """`table` is None if, repeated day after day, the staffing cannot keep up."""

    problem: "DayProblem"
    servers: Staff
    people: Staff
    table: "pd.DataFrame | None"
    missed: list[int]

    @property
    def day(self) -> Day:
        return self.problem.day

    @property
    def hours(self) -> float:
        return float(self.people.sum()) * self.day.interval

    @property
    def overtime(self) -> float:
        """In people's hours."""
        return (
            0.0 if self.table is None else float(self.table["overtime"].sum()) / self.problem.crew.concurrency
        )

    def overall(self, figure: str = "service_level") -> float | None:
        if self.table is None:
            return None
        return self.day.overall(figure, self.table[figure].to_numpy(), self.servers)

    @property
    def levels(self) -> Floats:
        """The service level of each interval; NaN where nobody arrives, or the line has no end."""
        if self.table is None:
            return np.full(len(self.day), np.nan)
        return np.where(self.day.arrival_rates > 0, self.table["service_level"], np.nan)

    @property
    def worst(self) -> float | None:
        return None if np.isnan(self.levels).all() else float(np.nanmin(self.levels))

    @property
    def basis(self) -> str:
        return "exact" if self.day.is_a_chain else "simulated"

    def backlog_course(self) -> "Course":
        """The line of work that can wait, until the opening backlog has gone or a quarter has."""
        from queueing_core.day.sampled import SampledDay

        return SampledDay(self.day).course(self.servers, round(13 * 168 / self.day.interval))


@dataclass(frozen=True, kw_only=True)
class CanWait:
    """Nobody works in the `unstaffed` intervals, nor on a day without arrivals. Unless the hours are
    `stated`, nobody works either where nothing arrives for hours."""

    unstaffed: tuple[bool, ...]
    stated: bool = False
    backlog: int = 0
    counts_open_hours: bool = False


@dataclass(frozen=True, kw_only=True)
class DayProblem:
    """All that a plan depends on, and nothing that only shifts or a roster do.

    `minimum` is people at work. `start` is the hour of the day at which the first interval begins.
    """

    arrival_rates: tuple[float, ...]
    service_rates: tuple[float, ...]
    interval: float
    target: Target
    crew: Crew
    start: float = 0.0
    minimum: int = 0
    mean_patience: float | None = None
    cyclic: bool = False
    whole_day: bool = False
    floor: float | None = None
    hand_back: bool = False
    service_cv: float = 1.0
    overtime_premium: float = OVERTIME_PREMIUM
    can_wait: CanWait | None = None

    @cached_property
    def day(self) -> Day:
        day = make_day(
            arrival_rates=self.arrival_rates,
            service_rate=self.service_rates,
            interval=self.interval,
            within=self.target.within or 0.0,
            cyclic=self.cyclic,
            mean_patience=self.mean_patience,
            hand_back=self.hand_back,
            service_cv=self.service_cv,
            closed_after=CLOSED_AFTER,
        )
        busy = day.arrival_rates > 0
        if busy.any() and not np.ptp(day.service_rates[busy]):  # the time of an empty interval is nobody's
            day = replace(day, service_rates=np.full(len(day), day.service_rates[busy][0]))
        day = replace(day, keeps_own_time=True)
        if self.can_wait is None:
            return day
        quiet = ~np.isin(self.dates, self.dates[busy]) if self.can_wait.stated else day.closed
        deferred = Deferred(
            unstaffed=np.array(self.can_wait.unstaffed) | (quiet & busy.any()),
            backlog=self.can_wait.backlog,
            counts_open_hours=self.can_wait.counts_open_hours,
        )
        return replace(day, deferred=deferred, closed=np.zeros(len(day), bool), leaving=0.0)

    @cached_property
    def dates(self) -> np.ndarray:
        """The day that each interval belongs to. A stretch of up to 24 hours is one day."""
        hours = np.arange(len(self.arrival_rates)) * self.interval
        return np.floor((hours + (self.start if hours[-1] >= 24 - 1e-9 else 0)) / 24 + 1e-9).astype(int)

    @cached_property
    def rules(self) -> DayRules:
        return DayRules(
            target=self.target,
            minimum=self.minimum * self.crew.concurrency,
            premium=self.overtime_premium,
            dates=self.dates if self.whole_day else None,
            floor=self.floor if self.whole_day else None,
        )

    def as_a_chain(self) -> "DayProblem":
        """The nearest problem that is solved exactly, and so at once."""
        weights = np.array(self.arrival_rates) + 1e-12
        rate = 1 / float(np.average(1 / np.array(self.service_rates), weights=weights))
        loads = np.divide(self.arrival_rates, self.service_rates)
        return replace(
            self, service_cv=1.0, service_rates=(rate,) * len(loads), arrival_rates=tuple(loads * rate)
        )

    def with_servers(self, servers: Staff) -> Outcome:
        return self._followed(servers, np.array([self.crew.people(int(count)) for count in servers]))

    def with_people(self, people: Staff) -> Outcome:
        servers = np.array([self.crew.servers(int(count)) for count in people])
        if servers.max() > MAX_DAY_SERVERS:
            remedy = f"it has {servers.max():,} at work at once, past the limit of {MAX_DAY_SERVERS:,}"
            raise InputError("roster", ..., remedy)
        return self._followed(servers, people)

    def _followed(self, servers: Staff, people: Staff) -> Outcome:
        try:
            table = model_of(self.day).evaluate(servers)
        except UnstableError:
            return Outcome(
                self, servers, people, table=None, missed=np.flatnonzero(self.day.arrival_rates).tolist()
            )
        return Outcome(self, servers, people, table, self.rules.missed(self.day, table, servers))

    def weekly(self, hours: float, days_a_week: float) -> float:
        """The hours of a week of such days."""
        open_days = len(np.unique(self.dates[self.day.arrival_rates > 0]))
        return hours / max(open_days, 1) * days_a_week


def plan_staff(problem: DayProblem) -> Outcome:
    day = problem.day
    with work.stage(0.8, "Planning the day" if day.is_a_chain else "Planning by simulation"):
        servers = staff_for_deadlines(day, problem.rules) if day.deferred else staff_for(day, problem.rules)
    return problem.with_servers(servers)


def erlang_plan(problem: DayProblem) -> Outcome:
    """What staffing each interval alone, by Erlang C or A, would give."""
    least = np.where(problem.day.closed, 0, problem.rules.minimum)
    return problem.with_servers(np.clip(staff_alone(problem.day, problem.target), least, MAX_DAY_SERVERS))


def plan_cover(
    plan: Outcome, shifts: Sequence[Shift], timeline: Timeline, most_people: int | None, seconds: float
) -> tuple[Schedule, Outcome]:
    """The shifts for a plan, followed through the day. Cover above the need can still miss, since staff
    leave at other times; the need is then raised where it does."""
    needed, deadline = plan.people, time.monotonic() + seconds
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
        missed = [i for i in outcome.missed if i not in plan.missed and plan.people[i]]
        if schedule.short.any() or not missed:
            break
        needed = needed.copy()
        needed[missed] = schedule.at_work[missed] + 1
    assert best
    return best
