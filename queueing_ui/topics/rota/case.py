"""The rota that the page shows, and what follows from it."""

import datetime
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import cached_property, work
from queueing_core.day import Outcome, Plan
from queueing_core.operation import DAY, Demand
from queueing_core.rota import (
    MAX_PEOPLE,
    MAX_WEEKS,
    Breach,
    Horizon,
    Person,
    Rota,
    RotaPlanner,
    Rule,
    Schedule,
    Workplace,
    breaches,
    extra_hours,
    rota_for,
)
from queueing_core.text import Context
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.case import plan_for
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.inputs import date_in
from queueing_ui.topics.operation.table import read_people
from queueing_ui.topics.rota import lines, stored
from queueing_ui.topics.rota.inputs import HEADCOUNTS, RotaInputs, RotaPlan
from queueing_ui.topics.rota.staff import Employed, staff_of
from queueing_ui.topics.rota.stored import A_WEEK, Place, Run, StoredDay

_SHORTEST_FULL_WEEK = 35.0  # hours
SECONDS = 6.0  # for each search; the best so far is used after that


class Planned(NamedTuple):
    """There is no `plan` where the need was given as headcounts. `leave` is a share of the paid time."""

    plan: Plan | None
    planner: RotaPlanner
    staff: list[Employed]
    workplace: Workplace
    first_day: datetime.date
    leave: float
    rota: Rota


def _needed(inputs: RotaInputs) -> Demand:
    """The headcounts, with the people in place of the arrivals."""
    operation = inputs.operation
    demand = read_people(inputs.rota.rows("headcounts"), operation.interval_seconds)
    is_round_the_clock = all(demand.arrivals) and len(demand) * demand.interval % DAY == 0
    hours = operation.opening_hours if operation.is_given("hours") else None
    return replace(demand, hours=hours, cyclic=is_round_the_clock)


def _headcounts(inputs: RotaInputs, weeks: int | None) -> Horizon:
    with fields_called({"Demand": HEADCOUNTS.label}):
        demand = _needed(inputs)
        return Horizon.of(demand, np.ceil(np.round(demand.arrivals, 6)).astype(np.int64), weeks)


def _demand_of(inputs: RotaInputs) -> Demand:
    return _needed(inputs) if inputs.rota.rows("headcounts") else inputs.week.setup.demand


def _first_day(inputs: RotaInputs, demand: Demand) -> datetime.date:
    """Of a fresh rota."""
    return demand.date or inputs.rota.first_day(demand.weekday or 0)


def context_of(inputs: RotaInputs) -> Context:
    """What the cells of the contracts and the people are read by. It takes no planning."""
    context = Context(full_week=inputs.operation.week_hours)
    try:
        demand = _demand_of(inputs)
        first_day = _first_day(inputs, demand)
    except InputError:  # the answer explains it
        return context
    return context._replace(first_day=first_day, is_open=demand.opening_hours.is_open_during)


def stored_days_shown(inputs: RotaInputs) -> Run | None:
    """Whole weeks of the stored rota, from the first day that was given, or else where it meets the days
    that would be planned. None if it is for other days."""
    settings = inputs.rota
    if not (runs := stored.runs_in(settings)):
        return None
    wanted = date_in(settings.first_date, "First day") if settings.first_date else None
    run = next(
        (run for run in runs if settings.is_given("first_date") and wanted and run.holds(wanted)), None
    )
    if run is None or wanted is None:
        wanted = _first_day(inputs, _demand_of(inputs))
        run = next((run for run in runs if run.first - A_WEEK < wanted <= run.last), None)
    if run is None:
        return None
    first = run.first + max((wanted - run.first) // A_WEEK, 0) * A_WEEK
    return Run(first, min(run.last, first + (settings.weeks or MAX_WEEKS) * A_WEEK - datetime.timedelta(1)))


class Unplanned(NamedTuple):
    """All of `Planned` that takes no search."""

    plan: Plan | None
    planner: RotaPlanner
    staff: list[Employed]
    workplace: Workplace
    first_day: datetime.date

    def with_a_first_rota(self) -> Planned:
        with work.stage(1.0, "Planning the rota"):
            rota, leave = self.planner.first_rota(SECONDS)
        return Planned(*self, leave, rota)


def _horizon(inputs: RotaInputs, plan: Plan | None, weeks: int | None) -> Horizon:
    """Without a `plan`, the need is the headcounts."""
    horizon = Horizon.of(plan.need.demand, plan.need.servers, weeks) if plan else _headcounts(inputs, weeks)
    if not horizon.servers.any():
        raise InputError("Demand", ..., "nobody is needed at any time, so there is no rota to make")
    return horizon


def to_be_planned(inputs: RotaInputs, plan: Plan | None) -> Unplanned:
    """Whoever is stored as away on its days is on leave."""
    horizon = _horizon(inputs, plan, inputs.rota.weeks)
    unplanned = _staffed(inputs, plan, horizon, _first_day(inputs, horizon.demand))
    if not inputs.rota.absences:
        return unplanned
    days, groups = stored.days_in(inputs.rota), []
    for each in unplanned.staff:
        away = lines.days_away(days, each.key, unplanned.first_day) if each.group.contract.people == 1 else ()
        groups.append(replace(each.group, leave=each.group.leave.union(away)))
    return unplanned._replace(planner=replace(unplanned.planner, groups=groups))


def _staffed(inputs: RotaInputs, plan: Plan | None, horizon: Horizon, first_day: datetime.date) -> Unplanned:
    settings = inputs.rota
    label, rows = specs(RotaPlan)[settings.table].label, settings.rows(settings.table)
    if not rows:
        raise InputError(label, ..., "the table is empty; type or paste at least one row")
    workplace = Workplace(horizon.working_hours, settings.lunch_seconds / HOUR, inputs.costs.wage)
    staff = staff_of(label, rows, workplace, inputs.operation.week_hours, first_day, horizon.timeline)
    planner = RotaPlanner(
        horizon,
        [each.group for each in staff],
        settings.rest_seconds / HOUR,
        inputs.target.shrinkage,
        plan.outcome.problem if plan else None,
    )
    return Unplanned(plan, planner, staff, workplace, first_day)


@remembered
def first_planned(inputs: RotaInputs) -> Planned:
    """With the first workable rota."""
    return to_be_planned(inputs, _day_plan(inputs)).with_a_first_rota()


def _day_plan(inputs: RotaInputs) -> Plan | None:
    if inputs.rota.rows("headcounts"):
        return None
    with work.stage(0.6):
        return plan_for(inputs.week.problem())


def at_its_best(first: Planned) -> Planned:
    if not first.rota.timed_out:
        return first
    with work.stage(1.0, "Improving the rota"):
        return first._replace(rota=rota_for(first.rota.problem, SECONDS))


@remembered
def improved(inputs: RotaInputs) -> Planned:
    return at_its_best(first_planned(inputs))


@remembered
def _need_on(inputs: RotaInputs, run: Run) -> tuple[Plan | None, Horizon]:
    """Days that a forecast does not reach at all have the demand of its ordinary days."""
    demand = _demand_of(inputs)
    if demand.date and not _shares_a_day(demand, run):
        inputs = inputs._replace(demand=inputs.demand.on_ordinary_days())
    plan = _day_plan(inputs)
    horizon = _horizon(inputs, plan, None)
    return plan, horizon.on_dates(run.first, run.days, horizon.demand.date)


def _shares_a_day(demand: Demand, run: Run) -> bool:
    return bool(demand.date and -run.days < (run.first - demand.date).days <= demand.days[-1])


@remembered
def _to_be_judged(inputs: RotaInputs, run: Run, by_quarter_hours: bool) -> Unplanned:
    plan, horizon = _need_on(inputs, run)
    return _staffed(inputs, plan, horizon.by_quarter_hours() if by_quarter_hours else horizon, run.first)


def _as_stored(inputs: RotaInputs, run: Run) -> Planned:
    """It takes no search for shifts."""
    days, rest = stored.days_in(inputs.rota), inputs.as_planned()
    rest = rest._replace(rota=rest.rota.assuming(absences=(), first_date=None, weeks=None, planned_on=None))
    parts = {
        part for (_, date), day in days.items() if day.cell and run.holds(date) for part in day.cell.parts
    }
    times = {time for part in parts for time in (*part.stretch, part.lunch_at) if time is not None}
    unplanned = _to_be_judged(rest, run, not _need_on(rest, run)[1].has_edges_at(times))
    people = lines.lines_of(days, unplanned.staff, run)
    if len(people) > MAX_PEOPLE:
        raise InputError("The rota", ..., f"it has more than the limit of {MAX_PEOPLE:,} people")
    rota, leave = unplanned.planner.given_rota(people, lines.leave_of(people, days, unplanned.staff, run))
    return Planned(*unplanned, leave, rota)


@dataclass(frozen=True)
class RotaCase:
    """A rota that is stored for the days of a `run`, or else a fresh one."""

    inputs: RotaInputs
    planned: Planned
    run: Run | None = None

    @property
    def rota(self) -> Rota:
        return self.planned.rota

    @property
    def is_stored(self) -> bool:
        return self.run is not None

    @property
    def dates(self) -> Run:
        return self.run or Run(self.planned.first_day, self.date_of(7 * self.horizon.weeks - 1))

    @property
    def is_brought(self) -> bool:
        settings = self.inputs.rota
        return (
            self.is_stored and settings.question == "people" and any(row.assumed for row in settings.people)
        )

    @property
    def lacks_a_demand(self) -> bool:
        """The user has brought a rota, and the demand is still the example's."""
        return self.is_brought and self.planned.plan is not None and self.inputs.week.setup.is_example

    @property
    def is_for_other_dates(self) -> bool:
        """Than those of the demand."""
        demand = self.planned.plan and self.planned.plan.need.demand
        return bool(demand and demand.date and not _shares_a_day(demand, self.dates))

    @cached_property
    def stored_days(self) -> dict[Place, StoredDay]:
        return stored.days_in(self.inputs.rota)

    def with_rota(self, rota: Rota) -> "RotaCase":
        return RotaCase(self.inputs, self.planned._replace(rota=rota), self.run)

    def place_of(self, person: Person, day: int) -> Place:
        return Place(lines.key_of_person(self.planned.staff, person), self.date_of(day))

    @property
    def horizon(self) -> Horizon:
        return self.planned.planner.horizon

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(replace(self.horizon.demand, date=self.planned.first_day))

    @cached_property
    def days(self) -> list[int]:
        """Those on which it is open, or anybody starts."""
        is_open = self.horizon.timeline.is_open.reshape(7 * self.horizon.weeks, -1)[: self.dates.days].any(
            axis=1
        )
        return sorted({*np.flatnonzero(is_open).tolist(), *(duty.day for duty in self.rota.duties)})

    @property
    def busiest_day(self) -> int:
        """That on which most is short, or else most is needed."""
        by_day = [
            values.reshape(7 * self.horizon.weeks, -1).sum(axis=1)
            for values in (self.rota.short, self.rota.problem.needed)
        ]
        return max(self.days, key=lambda day: (by_day[0][day], by_day[1][day]))

    def date_of(self, day: int) -> datetime.date:
        return self.planned.first_day + datetime.timedelta(day)

    def name_of(self, person: Person) -> str:
        contract = self.rota.problem.groups[person.group].contract
        return contract.name if contract.people == 1 else f"{contract.name} {person.number + 1}"

    @cached_property
    def outcomes(self) -> list[Outcome]:
        with work.stage(0.8, "Following the rota through the week"):
            return self.planned.planner.followed(self.rota, self.planned.leave)

    def overall(self, figure: str) -> float | None:
        """Over all who arrive. None without the day model, or if the line has no end."""
        values = [outcome.overall(figure) for outcome in self.outcomes]
        if not values or None in values:
            return None
        arrivals = [sum(outcome.problem.demand.arrivals) + 1e-12 for outcome in self.outcomes]
        return float(np.average(np.array(values, float), weights=arrivals))

    @property
    def missed(self) -> list[int]:
        per_week = self.rota.problem.per_week
        return [
            week * per_week + place for week, outcome in enumerate(self.outcomes) for place in outcome.missed
        ]

    @property
    def levels(self) -> np.ndarray:
        return np.concatenate([[], *(outcome.levels for outcome in self.outcomes)])

    @cached_property
    def breaches(self) -> list[Breach]:
        found = breaches(self.rota) if self.is_stored else []
        if self.lacks_a_demand and not self.inputs.operation.is_given("hours"):
            return [breach for breach in found if breach.rule is not Rule.CLOSED]
        return found

    @cached_property
    def extra(self) -> Schedule:
        return extra_hours(self.rota, SECONDS)

    @property
    def hours_short(self) -> float:
        return float(self.rota.short.sum()) * self.horizon.demand.interval

    @property
    def paid_a_week(self) -> float:
        """Those of a rota that was planned here are with the minutes that people stay on."""
        if self.is_brought:
            return self.rota.paid_hours / self.horizon.weeks
        overtime = (
            self.planned.plan.need.overtime / self.planned.plan.need.demand.weeks
            if self.planned.plan
            else 0.0
        )
        return (
            self.rota.paid_hours + self.horizon.paid_while_barely_open(self.rota)
        ) / self.horizon.weeks + overtime

    @property
    def to_a_full_week(self) -> float:
        """What turns its hours into those of a full week, where the demand says nothing of some open days."""
        plan, open_days = self.planned.plan, len(self.days)
        if not self.horizon.holidays or (plan and (plan.need.demand.stated_weeks or 0) >= 1):
            return 1.0
        return open_days / max(open_days - len(self.horizon.holidays), 1)

    @property
    def full_time(self) -> float:
        """In hours a week: as given, as on the longest contract, or as fit the opening hours."""
        settings, operation = self.inputs.rota, self.inputs.operation
        if operation.is_given("week_hours") or settings.question == "people":
            return operation.week_hours
        if settings.is_given("kinds"):
            longest = max(each.group.contract.max_hours for each in self.planned.staff)
            has_a_full_week = longest >= _SHORTEST_FULL_WEEK and all(
                row["hours"] for row in settings.rows("kinds")
            )
            return longest if has_a_full_week else operation.week_hours
        if self.horizon.holidays or not self.rota.people:
            return self.planned.staff[0].group.contract.max_hours
        return self.rota.paid_hours / self.horizon.weeks / self.rota.people

    @property
    def is_priced(self) -> bool:
        settings = self.inputs.rota
        return self.inputs.costs.is_known("wage") or all(
            row["pay"] is not None for row in settings.rows(settings.table)
        )


@remembered
def case_of(inputs: RotaInputs) -> RotaCase:
    if run := stored_days_shown(inputs):
        return RotaCase(inputs, _as_stored(inputs, run), run)
    return RotaCase(inputs, improved(inputs.as_planned()))
