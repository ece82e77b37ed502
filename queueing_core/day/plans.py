"""The staffings of a day that are set side by side, each followed through it. Times are hours."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import UnstableError
from queueing_core.base.limits import MAX_DAY_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.day.chain import Day, Staff, make_day
from queueing_core.day.intervals import staff_alone
from queueing_core.day.planner import staff_for
from queueing_core.staffing.people import Crew
from queueing_core.staffing.target import Target, shortfalls

if TYPE_CHECKING:
    import pandas as pd

CLOSED_AFTER = 3.0  # hours without arrivals


@dataclass(frozen=True, eq=False)
class Outcome:
    """`table` is None if, repeated day after day, the staffing cannot keep up."""

    day: Day
    servers: Staff
    people: Staff
    table: "pd.DataFrame | None"
    missed: list[int]

    @property
    def hours(self) -> float:
        return float(self.people.sum()) * self.day.interval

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


@dataclass(frozen=True, kw_only=True)
class DayProblem:
    """All that a plan depends on, and nothing that only shifts or a roster do. `minimum` is those at work."""

    arrival_rates: tuple[float, ...]
    service_rates: tuple[float, ...]
    interval: float
    target: Target
    crew: Crew
    minimum: int = 0
    mean_patience: float | None = None
    cyclic: bool = False
    whole_day: bool = False

    @cached_property
    def day(self) -> Day:
        within = self.target.within or 0.0
        return make_day(
            self.arrival_rates,
            self.service_rates,
            self.interval,
            within,
            self.cyclic,
            self.mean_patience,
            CLOSED_AFTER,
        )

    def with_servers(self, servers: Staff) -> Outcome:
        return self._followed(servers, np.array([self.crew.people(int(count)) for count in servers]))

    def with_people(self, people: Staff) -> Outcome:
        servers = [self.crew.servers(int(count)) for count in people]
        return self._followed(np.minimum(servers, MAX_DAY_SERVERS), people)

    def _followed(self, servers: Staff, people: Staff) -> Outcome:
        busy = np.flatnonzero(self.day.arrival_rates).tolist()
        try:
            table = self.day.evaluate(servers)
        except UnstableError:
            return Outcome(self.day, servers, people, table=None, missed=busy)
        rows = table.to_dict("records")
        missed = [i for i in busy if shortfalls(self.target, rows[i].__getitem__)]
        return Outcome(self.day, servers, people, table, missed)


@dataclass(frozen=True, eq=False)
class Plans:
    """The plan, and what staffing each interval alone by Erlang C or A would give."""

    problem: DayProblem
    plan: Outcome
    erlang_plan: Outcome


def plan_staff(problem: DayProblem) -> Plans:
    day, minimum = problem.day, problem.minimum * problem.crew.concurrency
    with work.stage(0.75, "Planning the day"):
        servers = staff_for(day, problem.target, minimum, problem.whole_day)
    erlang = np.clip(staff_alone(day, problem.target), np.where(day.closed, 0, minimum), MAX_DAY_SERVERS)
    plan, erlang_plan = map(problem.with_servers, work.steps([servers, erlang]))
    return Plans(problem, plan, erlang_plan)
