"""An operation's need laid on the whole weeks of a rota, and what customers meet under that rota."""

import datetime
import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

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
from queueing_core.rota.rotas import Outside, OwnLeave, Person, Rota, RotaProblem, Who
from queueing_core.rota.search import CLOSE_ENOUGH
from queueing_core.rota.shifts import Timeline, paid_hours
from queueing_core.rota.stops import with_stops_placed
from queueing_core.staffing.people import Crew

_CLOCK_SLACK = 4.0  # a page would rather be slow than give another rota for the same inputs
_LONGEST_INTERVAL = 0.5  # hours, so that a lunch takes no more than it lasts
_FINEST_INTERVAL = 0.25  # hours, for a rota that was not planned here
_FOR_STEADY_TIMES = 0.06  # of the cost, so that nobody has days and nights in one week
_SHORT_CLOSURE = 2.5  # hours
_SAME_SHRINKAGE = 0.003


@dataclass(frozen=True, eq=False)
class Horizon:
    """The `demand` from the first midnight through whole weeks, and the `servers` that it needs."""

    demand: Demand
    servers: Staff
    rounds_times: bool = False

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

    def on_dates(self, first: datetime.date, days: int, own_first: datetime.date | None) -> "Horizon":
        """For so many `days` from the `first`, with nothing to do in the rest of their last week. Where it
        has dates, from `own_first`, a day outside them is like the same weekday of its first week."""
        per_day, own_days = round(DAY / self.demand.interval), 7 * self.weeks
        places = np.full((7 * math.ceil(days / 7), per_day), -1)
        for day in range(days):
            if own_first is None:
                source = ((first.weekday() - self.weekday) % 7 + day) % own_days
            elif not 0 <= (source := (first - own_first).days + day) < own_days:
                source %= 7
            places[day] = source * per_day + np.arange(per_day)
        demand = replace(self.demand.at(places.ravel()), weekday=first.weekday(), date=first)
        return Horizon(demand, np.append(self.servers, 0)[places.ravel()])

    def with_days_of(self, other: "Horizon | None", days: Collection[int]) -> "Horizon":
        """On these days it is as the `other`, which has the same intervals. Without one, it is closed."""
        is_chosen = np.isin(self.demand.days, list(days))
        if other is None:
            places = np.where(is_chosen, -1, np.arange(len(self.demand)))
            return replace(self, demand=self.demand.at(places), servers=np.where(is_chosen, 0, self.servers))
        arrivals = tuple(np.where(is_chosen, other.demand.arrivals, self.demand.arrivals).tolist())
        servers = np.where(is_chosen, other.servers, self.servers)
        return replace(self, demand=replace(self.demand, arrivals=arrivals), servers=servers)

    def has_edges_at(self, times: Collection[float]) -> bool:
        places = (np.fromiter(times, float) - self.demand.first) / self.demand.interval
        return bool(np.allclose(places, np.round(places), rtol=0, atol=1e-4))

    def by_quarter_hours(self, rounds_times: bool) -> "Horizon":
        """For paid breaks, and for shifts that begin or end within its intervals."""
        parts = math.ceil(self.demand.interval / _FINEST_INTERVAL - 1e-9)
        finer = self.demand.split(parts)
        return Horizon(finer, np.where(finer.share_open > 0, np.repeat(self.servers, parts), 0), rounds_times)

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
        return Timeline(demand.first, demand.interval, is_open, cyclic=True, rounds_times=self.rounds_times)

    @cached_property
    def holidays(self) -> frozenset[int]:
        """Days that are usually open, on which nobody is needed. Everybody has them off."""
        is_open, is_needed = (
            values.reshape(7 * self.weeks, -1).any(axis=1) for values in (self.timeline.is_open, self.servers)
        )
        return frozenset(np.flatnonzero(is_open & ~is_needed).tolist())

    def _with_holidays(self, group: Group) -> Group:
        """One is a day off with pay only where too few days are left for the week's work. Leave on a day
        that is never open stands for no work."""
        is_open = np.array(self.timeline.is_open.reshape(7 * self.weeks, -1).any(axis=1))
        contract, rest_days = (
            group.contract,
            [day for day in np.flatnonzero(~is_open).tolist() if day in group.leave],
        )
        for week in range(self.weeks):
            days = [7 * week + day for day in range(7) if day not in contract.off and is_open[7 * week + day]]
            to_spare = max(len(days) - contract.max_days, 0)
            rest_days += [day for day in days if day in self.holidays][:to_spare]
        return replace(group, leave=group.leave | self.holidays, rest_days=frozenset(rest_days))

    def problem(
        self, on_duty: Staff, groups: Sequence[Group], rest: float, load: Floats | None = None
    ) -> RotaProblem:
        return RotaProblem(
            needed=np.where(self.timeline.is_open, on_duty, 0),
            timeline=self.timeline,
            groups=[self._with_holidays(group) for group in groups],
            rest=rest,
            load=load,
            weekday=self.weekday,
            clock_slack=_CLOCK_SLACK,
            for_steady_times=_FOR_STEADY_TIMES
            if self.demand.opening_hours.is_open_all_night
            else CLOSE_ENOUGH,
        )

    def needed_during(self, hours: OpeningHours, people: int) -> Staff:
        """So many in each interval of those `hours` in which customers are served."""
        demand = self.demand
        is_served = self.timeline.is_open & (demand.share_open > 0)
        is_served.reshape(7 * self.weeks, -1)[list(self.holidays)] = False
        return people * (is_served & (hours.share_open(demand.times_of_week, demand.interval) > 0))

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


def shrinkage_besides(held: float, shrinkage: float) -> float:
    """What is left of it where a rota itself holds the share `held` of paid time as leave and paid
    breaks, which counts once.
    An unpaid lunch is not paid time, and so no part of either.

    >>> round(shrinkage_besides(0.125, 0.3), 4)
    0.2
    """
    return max(1 - (1 - shrinkage) / (1 - held), 0.0) if held < 1 else 0.0


def time_off_in(rota: Rota, holidays: frozenset[int]) -> float:
    """Its leave and its paid breaks, as a share of paid time. A break counts for the intervals that it
    takes."""
    leave = 0.0
    for person in rota.lines:
        group = rota.problem.group_of(person)
        if group.leave - holidays:
            for week in range(rota.problem.weeks):
                without = replace(group, leave=holidays).in_week(week)
                leave += without.contract.max_hours - group.in_week(week).contract.max_hours
    worked = sum(paid_hours(duty.shift) for duty in rota.duties)
    breaks = Counter(length for duty in rota.duties for length in duty.shift.breaks)
    timeline = rota.problem.timeline
    taken = (
        sum(count * timeline.intervals_taken_by(length) for length, count in breaks.items())
        * timeline.interval
    )
    return (leave + taken) / (worked + leave) if worked else 0.0


@dataclass(frozen=True, eq=False)
class RotaPlanner:
    """A `horizon` to staff. Without the `day` model, its servers are headcounts that the user gave.

    What is `held` is the share of paid time that the rota itself holds as leave and paid breaks. The rest of
    the `shrinkage` is covered by having more people on. The `roles` need no such cover.
    """

    horizon: Horizon
    groups: Sequence[Group]
    rest: float
    shrinkage: float = 0.0
    day: DayProblem | None = None
    roles: Mapping[str, Staff] = field(default_factory=dict)
    outside: Mapping[Who, Outside] = field(default_factory=dict)

    def _crew(self, held: float) -> Crew:
        crew = self.day.service.crew if self.day else Crew()
        return replace(crew, shrinkage=shrinkage_besides(held, self.shrinkage))

    def problem(self, held: float) -> RotaProblem:
        horizon, crew = self.horizon, self._crew(held)
        load = None
        if self.day:
            load = horizon.demand.rates * horizon.demand.times(self.day.service) * crew.unrounded(1)
        problem = horizon.problem(crew.people_for_each(horizon.servers), self.groups, self.rest, load)
        return replace(problem, roles=self.roles, outside=self.outside)

    def _to_plan(self, held: float) -> RotaProblem:
        """A week that stands alone is planned so that it can be worked again. It can say nothing of one
        weekend in several."""
        problem = self.problem(held)
        if problem.weeks > 1 or self.outside:
            return problem
        groups = [
            group if group.contract.weekend_every == 1 else group.with_terms(weekend_every=None)
            for group in problem.groups
        ]
        return replace(problem, groups=groups, repeats=True)

    def first_rota(self, seconds: float) -> tuple[Rota, float]:
        """A workable one, at once, and what it holds. That share depends on how much is worked, so a rota
        that holds some is planned a second time."""
        with work.stage(0.6):
            rota = rota_for(self._to_plan(0.0), seconds, quickly=True)
        held = self._held_in(rota)
        if held and self.shrinkage:
            return rota_for(self._to_plan(held), seconds, quickly=True), held
        return rota, held

    def given_rota(
        self, lines: Sequence[Person], own_leave: OwnLeave, outside: Mapping[Who, Outside]
    ) -> tuple[Rota, float]:
        """With its free lunches and breaks placed, and what it holds."""

        def rota_with(held: float) -> Rota:
            return Rota(replace(self.problem(held), own_leave=own_leave, outside=outside), tuple(lines))

        held = self._held_in(rota_with(0.0))
        return with_stops_placed(rota_with(held)), held

    def _held_in(self, rota: Rota) -> float:
        """0 where it would hardly change the shrinkage."""
        held = time_off_in(rota, self.horizon.holidays)
        is_slight = self.shrinkage - shrinkage_besides(held, self.shrinkage) <= _SAME_SHRINKAGE
        return 0.0 if self.shrinkage and is_slight else held

    def followed(self, rota: Rota, held: float) -> list[Outcome]:
        """What customers meet in each week. Nothing, if only headcounts were given."""
        if self.day is None:
            return []
        service = replace(self.day.service, crew=self._crew(held))
        day = replace(self.day, demand=self.horizon.demand, service=service)
        found = {}
        weeks = [
            (day.demand.part(week), rota.at_work[week])
            for week in map(rota.problem.week, range(rota.problem.weeks))
        ]
        for demand, people in work.steps(weeks):
            if (demand.arrivals, people.tobytes()) not in found:
                one_week = replace(day, demand=replace(demand, cyclic=day.demand.cyclic))
                found[demand.arrivals, people.tobytes()] = one_week.with_people(people)
        return [found[demand.arrivals, people.tobytes()] for demand, people in weeks]
