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
    Breach,
    Horizon,
    Person,
    Rota,
    RotaPlanner,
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
from queueing_ui.topics.operation.table import read_people
from queueing_ui.topics.rota import kept
from queueing_ui.topics.rota.inputs import HEADCOUNTS, RotaInputs, RotaPlan
from queueing_ui.topics.rota.staff import Employed, staff_of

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


def _headcounts(inputs: RotaInputs) -> Horizon:
    with fields_called({"Demand": HEADCOUNTS.label}):
        demand = _needed(inputs)
        return Horizon.of(demand, np.ceil(np.round(demand.arrivals, 6)).astype(np.int64), inputs.rota.weeks)


def context_of(inputs: RotaInputs) -> Context:
    """What the cells of the contracts and the people are read by. It takes no planning."""
    context = Context(full_week=inputs.operation.week_hours)
    try:
        demand = _needed(inputs) if inputs.rota.rows("headcounts") else inputs.week.setup.demand
        first_day = demand.date or inputs.rota.first_day(demand.weekday or 0)
    except InputError:  # the answer explains it
        return context
    return context._replace(first_day=first_day, is_open=demand.opening_hours.is_open_during)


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


def to_be_planned(inputs: RotaInputs, plan: Plan | None) -> Unplanned:
    """Without a `plan`, the need is the headcounts."""
    settings = inputs.rota
    horizon = Horizon.of(plan.need.demand, plan.need.servers, settings.weeks) if plan else _headcounts(inputs)
    if not horizon.servers.any():
        raise InputError("Demand", ..., "nobody is needed at any time, so there is no rota to make")
    label, rows = specs(RotaPlan)[settings.table].label, settings.rows(settings.table)
    if not rows:
        raise InputError(label, ..., "the table is empty; type or paste at least one row")
    first_day = horizon.demand.date or settings.first_day(horizon.weekday)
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
    plan = None
    if not inputs.rota.rows("headcounts"):
        with work.stage(0.6):
            plan = plan_for(inputs.week.problem())
    return to_be_planned(inputs, plan).with_a_first_rota()


def at_its_best(first: Planned) -> Planned:
    if not first.rota.timed_out:
        return first
    with work.stage(1.0, "Improving the rota"):
        return first._replace(rota=rota_for(first.rota.problem, SECONDS))


@remembered
def improved(inputs: RotaInputs) -> Planned:
    return at_its_best(first_planned(inputs))


def as_changed(settings: RotaPlan, planned: Planned) -> Rota | None:
    """None unless the user has changed this rota by hand."""
    problem = planned.rota.problem
    lines = kept.lines_in(settings.kept, planned.staff, 7 * problem.weeks)
    return Rota(problem, lines) if lines else None


@dataclass(frozen=True)
class RotaCase:
    inputs: RotaInputs
    planned: Planned

    @cached_property
    def rota(self) -> Rota:
        return as_changed(self.inputs.rota, self.planned) or self.planned.rota

    @property
    def is_changed(self) -> bool:
        return self.rota is not self.planned.rota

    @property
    def horizon(self) -> Horizon:
        return self.planned.planner.horizon

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(replace(self.horizon.demand, date=self.planned.first_day))

    @cached_property
    def days(self) -> list[int]:
        """Those on which it is open, or anybody starts."""
        is_open = self.horizon.timeline.is_open.reshape(7 * self.horizon.weeks, -1).any(axis=1)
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
        return breaches(self.rota) if self.is_changed else []

    @cached_property
    def extra(self) -> Schedule:
        return extra_hours(self.rota, SECONDS)

    @property
    def hours_short(self) -> float:
        return float(self.rota.short.sum()) * self.horizon.demand.interval

    @property
    def paid_a_week(self) -> float:
        """With the minutes that people stay on."""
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


def case_of(inputs: RotaInputs) -> RotaCase:
    """A change by hand plans nothing again."""
    with work.stage(0.5):
        first = first_planned(inputs.as_planned())
    return RotaCase(inputs, first if as_changed(inputs.rota, first) else improved(inputs.as_planned()))
