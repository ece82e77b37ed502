"""An operation's need laid on the whole weeks of a rota, and what customers meet under that rota."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.day.plans import DayProblem, Outcome
from queueing_core.operation.demand import Demand
from queueing_core.operation.hours import DAY, WEEK, OpeningHours
from queueing_core.operation.need import Staff
from queueing_core.rota.contracts import MAX_WEEKS, Group
from queueing_core.rota.planner import rota_for
from queueing_core.rota.rotas import Rota, RotaProblem
from queueing_core.rota.shifts import Timeline, paid_hours

_LONGEST_INTERVAL = 0.5  # hours, so that a lunch takes no more than it lasts
_FOR_STEADY_TIMES = 0.06  # of the cost, so that nobody has days and nights in one week
_SHORT_CLOSURE = 2.5  # hours
_SAME_SHRINKAGE = 0.003


@dataclass(frozen=True, eq=False)
class Horizon:
    """The `demand` from the first midnight through whole weeks, and the `servers` that it needs."""

    demand: Demand
    servers: Staff

    @classmethod
    def of(cls, demand: Demand, servers: Staff, weeks: int | None = None) -> "Horizon":
        """Without `weeks`, as many as the demand fills. Past those, it repeats."""
        parts = math.ceil(demand.interval / _LONGEST_INTERVAL - 1e-9)
        per_day = DAY * parts / demand.interval
        if abs(per_day - round(per_day)) > 1e-6 or demand.interval < 1 / 12 - 1e-9:
            remedy = "a rota needs intervals of 5 minutes or more that fit a day exactly, such as 30 minutes"
            raise InputError("Demand", ..., remedy)
        hours, finer = demand.opening_hours, demand.split(parts)
        places = finer.places_in_a_week() if demand.is_one_day else _places_in_whole_weeks(finer)
        per_week = 7 * round(per_day)
        places = np.resize(places, per_week * (weeks or min(len(places) // per_week, MAX_WEEKS)))
        laid = replace(
            finer.at(places),
            first=finer.past_the_grid,
            weekday=demand.weekday or 0,
            hours=hours,
            cyclic=demand.cyclic or demand.is_one_day,
        )
        servers = np.append(np.repeat(servers, parts), 0)[places]
        return cls(laid, np.where(laid.share_open > 0, servers, 0))

    @property
    def weeks(self) -> int:
        return round(len(self.demand) * self.demand.interval / WEEK)

    @property
    def weekday(self) -> int:
        return self.demand.weekday or 0

    @cached_property
    def working_hours(self) -> OpeningHours:
        """A shift may run through a short closure, such as one for lunch."""
        return self.demand.opening_hours.through_gaps(_SHORT_CLOSURE)

    @cached_property
    def timeline(self) -> Timeline:
        demand = replace(self.demand, hours=self.working_hours)
        is_open = (demand.share_open > 0) & ~demand.is_barely_open
        return Timeline(demand.first, demand.interval, is_open, cyclic=True)

    @cached_property
    def holidays(self) -> frozenset[int]:
        """Days that are usually open, on which nobody is needed. Everybody has them off, with pay."""
        is_open, is_needed = (
            values.reshape(7 * self.weeks, -1).any(axis=1) for values in (self.timeline.is_open, self.servers)
        )
        return frozenset(np.flatnonzero(is_open & ~is_needed).tolist())

    def problem(
        self, on_duty: Staff, groups: Sequence[Group], rest: float, load: Floats | None = None
    ) -> RotaProblem:
        return RotaProblem(
            needed=np.where(self.timeline.is_open, on_duty, 0),
            timeline=self.timeline,
            groups=[replace(group, leave=group.leave | self.holidays) for group in groups],
            rest=rest,
            load=load,
            weekday=self.weekday,
            for_steady_times=_FOR_STEADY_TIMES if self.demand.opening_hours.is_open_all_night else 0.0,
        )

    def paid_while_barely_open(self, rota: Rota) -> float:
        """The minutes by which people come early or stay on, where it opens or closes within an interval."""
        server_hours = np.where(self.timeline.is_open, 0, self.servers) @ self.demand.lengths
        people_a_server = rota.problem.needed.sum() / (self.servers[self.timeline.is_open].sum() or 1)
        return float(server_hours * people_a_server)


def _places_in_whole_weeks(demand: Demand) -> np.ndarray:
    """A last week counts if the demand reaches all its open days."""
    per_day, ends = round(DAY / demand.interval), demand.intervals_before + len(demand)
    days = math.ceil(ends / per_day)
    while days % 7 and ((demand.weekday or 0) + days) % 7 not in demand.opening_hours.weekdays:
        days += 1
    places = np.arange(7 * per_day * max(days // 7, 1)) - demand.intervals_before
    if demand.cyclic and len(demand) % per_day == 0:
        return places % len(demand)
    if places[-1] < len(demand) - 1 < len(places):  # a week that ends in the small hours of its first day
        places %= len(places)
    return np.where((places >= 0) & (places < len(demand)), places, -1)


class TimeOff(NamedTuple):
    """The shares of people's time that a rota itself holds as `lunches` and as `leave`."""

    lunches: float = 0.0
    leave: float = 0.0

    def left_in(self, shrinkage: float) -> float:
        """Shrinkage without these, so that each is counted once.

        >>> round(TimeOff(lunches=0.5 / 8.5).left_in(0.3), 4)
        0.2563
        """
        present = (1 - self.lunches) * (1 - self.leave)
        return max(1 - (1 - shrinkage) / present, 0.0) if present else 0.0


def time_off_in(rota: Rota, holidays: frozenset[int]) -> TimeOff:
    at_work = sum(duty.shift.length for duty in rota.duties)
    leave = 0.0
    for person in rota.lines:
        group = rota.problem.groups[person.group]
        if group.leave - holidays:
            for week in range(rota.problem.weeks):
                without = replace(group, leave=holidays).in_week(week)
                leave += without.contract.max_hours - group.in_week(week).contract.max_hours
    paid = sum(paid_hours(duty.shift) for duty in rota.duties)
    return TimeOff(1 - paid / at_work, leave / (paid + leave)) if at_work else TimeOff()


@dataclass(frozen=True, eq=False)
class RotaPlanner:
    """A `horizon` to staff. Without the `day` model, its servers are headcounts that the user gave."""

    horizon: Horizon
    groups: Sequence[Group]
    rest: float
    day: DayProblem | None = None

    def _day_with(self, time_off: TimeOff) -> DayProblem:
        assert self.day
        service = self.day.service
        crew = replace(service.crew, shrinkage=time_off.left_in(service.crew.shrinkage))
        return replace(self.day, demand=self.horizon.demand, service=replace(service, crew=crew))

    def problem(self, time_off: TimeOff) -> RotaProblem:
        horizon = self.horizon
        if self.day is None:
            return horizon.problem(horizon.servers, self.groups, self.rest)
        service = self._day_with(time_off).service
        load = horizon.demand.rates * horizon.demand.times(service) * service.crew.unrounded(1)
        return horizon.problem(service.crew.people_for_each(horizon.servers), self.groups, self.rest, load)

    def first_rota(self, seconds: float) -> tuple[Rota, TimeOff]:
        """A workable one, at once. How many lunch depends on who works, and who works on how many lunch,
        so a guess at that is put right once."""
        shift = max(self.groups[0].contract.shifts, key=lambda shift: shift.length)
        guess = TimeOff(lunches=shift.pause / shift.length)
        with work.stage(0.6):
            rota = rota_for(self.problem(guess), seconds, quickly=True)
        found = time_off_in(rota, self.horizon.holidays)
        shrinkage = self.day.service.crew.shrinkage if self.day else 0.0
        if abs(found.left_in(shrinkage) - guess.left_in(shrinkage)) <= _SAME_SHRINKAGE:
            return rota, guess if shrinkage else found
        return rota_for(self.problem(found), seconds, quickly=True), found

    def followed(self, rota: Rota, time_off: TimeOff) -> list[Outcome]:
        """What customers meet in each week. Nothing, if only headcounts were given."""
        if self.day is None:
            return []
        day, found = self._day_with(time_off), {}
        weeks = [
            (day.demand.part(week), rota.at_work[week])
            for week in map(rota.problem.week, range(rota.problem.weeks))
        ]
        for demand, people in work.steps(weeks):
            if (demand.arrivals, people.tobytes()) not in found:
                one_week = replace(day, demand=replace(demand, cyclic=day.demand.cyclic))
                found[demand.arrivals, people.tobytes()] = one_week.with_people(people)
        return [found[demand.arrivals, people.tobytes()] for demand, people in weeks]
