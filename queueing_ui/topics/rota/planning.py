"""From the inputs to a rota: which days are shown, and whether they are planned afresh or read as stored."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.day import Plan
from queueing_core.operation import DAY, Demand, OpeningHours
from queueing_core.options import with_headcount
from queueing_core.rota import (
    MAX_PEOPLE,
    MAX_WEEKS,
    Horizon,
    Rota,
    RotaPlanner,
    Workplace,
    rota_for,
)
from queueing_core.text import Context
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.case import plan_for
from queueing_ui.topics.operation.holidays import SpecialDays
from queueing_ui.topics.operation.inputs import date_in
from queueing_ui.topics.operation.table import read_people
from queueing_ui.topics.rota import lines, stored
from queueing_ui.topics.rota.inputs import HEADCOUNTS, RotaInputs, RotaPlan
from queueing_ui.topics.rota.staff import Employed, role_needs, staff_of
from queueing_ui.topics.rota.stored import A_WEEK, Run

SECONDS = 6.0  # of work, for a search of one week; the best so far is used after that
_SECONDS_A_WEEK_MORE = 3.0
_A_DAY = datetime.timedelta(1)
_ALWAYS = OpeningHours.daily(0, DAY)


class Planned(NamedTuple):
    """There is no `plan` where the need was given as headcounts. The rota has `held` a share of the
    paid time as leave and paid breaks."""

    plan: Plan | None
    planner: RotaPlanner
    staff: list[Employed]
    workplace: Workplace
    first_day: datetime.date
    held: float
    rota: Rota

    @property
    def unplanned(self) -> "Unplanned":
        return Unplanned(self.plan, self.planner, self.staff, self.workplace, self.first_day)

    @property
    def employed(self) -> list[int]:
        """By contract."""
        counts = Counter(person.group for person in self.rota.lines)
        return [counts[place] for place in range(len(self.planner.groups))]


def seconds_for(weeks: int) -> float:
    return SECONDS + _SECONDS_A_WEEK_MORE * (weeks - 1)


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
    """Of a fresh rota. A week may begin with days that are closed for once."""
    if demand.date is None:
        return inputs.rota.first_day(demand.weekday or 0)
    first, closed = demand.date, inputs.week.setup.closed_for_once
    while first - _A_DAY in closed:
        first -= _A_DAY
    return first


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
            rota, held = self.planner.first_rota(seconds_for(self.planner.horizon.weeks))
        return Planned(*self, held, rota)

    def with_so_many(self, employed: Sequence[int], people: int) -> Planned:
        """In place of those `employed` on each contract, and on the first workable rota. Their pay is fixed,
        and a longer search hardly moves their service."""
        groups = with_headcount(self.planner.groups, employed, people)
        return self._replace(planner=replace(self.planner, groups=groups)).with_a_first_rota()


def _horizon(inputs: RotaInputs, plan: Plan | None, weeks: int | None) -> Horizon:
    """Without a `plan`, the need is the headcounts."""
    horizon = Horizon.of(plan.need.demand, plan.need.servers, weeks) if plan else _headcounts(inputs, weeks)
    if not horizon.servers.any():
        raise InputError("Demand", ..., "nobody is needed at any time, so there is no rota to make")
    return horizon.by_quarter_hours(rounds_times=False) if inputs.rota.breaks else horizon


def _fresh_horizon(inputs: RotaInputs, plan: Plan | None) -> Horizon:
    """Unless the weeks are given, they are enough for every rule on weekends to tell."""
    settings = inputs.rota
    horizon = _horizon(inputs, plan, settings.weeks)
    rarest = max((settings.weekend_every_of(row) or 1 for row in settings.rows(settings.table)), default=1)
    opens_at_weekends = horizon.demand.opening_hours.has_a_weekend_day
    if settings.weeks is None and opens_at_weekends and rarest > horizon.weeks:
        return _horizon(inputs, plan, rarest)
    return horizon


def _on_its_days(inputs: RotaInputs, horizon: Horizon, run: Run) -> Horizon:
    """Closed where the user has said so. Past the end of a forecast its days are ordinary ones, or else one
    holiday would come round every week."""
    ordinary = inputs._replace(demand=inputs.demand.on_ordinary_days())
    closed = SpecialDays(inputs.forecast, run.dates).closed
    if inputs.demand.has_times and ordinary.demand is not inputs.demand and not inputs.rota.headcounts:
        setup = inputs.week.setup
        last = setup.stretches()[-1].begins
        closed = [*closed, *filter(run.holds, setup.closed_for_once)]
        if beyond := [day for day, date in enumerate(run.dates) if date > last]:
            usual = _horizon(ordinary, _day_plan(ordinary), None)
            horizon = horizon.with_days_of(usual.on_dates(run.first, run.days, usual.demand.date), beyond)
    if closed:
        horizon = horizon.with_days_of(None, [(date - run.first).days for date in closed])
    return horizon


def for_planning(inputs: RotaInputs) -> RotaInputs:
    """All that a fresh rota depends on. Of the stored rota, that is the weeks before its first day."""
    planned, settings = inputs.as_planned(), inputs.rota
    if not settings.shifts:
        return planned
    first = _first_day(inputs, _demand_of(inputs))
    before = [row for row in settings.shifts if first - lines.LOOKS_BACK <= stored.date_of(row.date) < first]
    return (
        planned._replace(rota=planned.rota.assuming(shifts=tuple(before), codes=settings.codes))
        if before
        else planned
    )


def to_be_planned(inputs: RotaInputs, plan: Plan | None) -> Unplanned:
    """Whoever is stored as away on its days is on leave."""
    horizon = _fresh_horizon(inputs, plan)
    first = _first_day(inputs, horizon.demand)
    run = Run(first, first + horizon.weeks * A_WEEK - datetime.timedelta(1))
    if horizon.demand.date not in (None, first):
        horizon = horizon.on_dates(first, run.days, horizon.demand.date)
    horizon = _on_its_days(inputs, horizon, run)
    if not horizon.servers.any():
        raise InputError("The rota", ..., "it is closed on all of its days; give another First day")
    unplanned = _staffed(inputs, plan, horizon, first)
    days, groups = stored.days_in(inputs.rota), []
    for each in unplanned.staff:
        away = lines.days_away(days, each.key, first) if each.group.contract.people == 1 else ()
        groups.append(replace(each.group, leave=each.group.leave.union(away)))
    outside = lines.outside_of(inputs.rota, unplanned.staff, run)
    return unplanned._replace(planner=replace(unplanned.planner, groups=groups, outside=outside))


def _roles_needed(settings: RotaPlan, horizon: Horizon) -> dict[str, np.ndarray]:
    needed: dict[str, np.ndarray] = {}
    for people, role, times in role_needs(settings):
        for hours in [OpeningHours.daily(*stretch, days) for days, stretch in times] or [_ALWAYS]:
            needed[role] = np.maximum(needed.get(role, 0), horizon.needed_during(hours, people))
    return needed


def _staffed(inputs: RotaInputs, plan: Plan | None, horizon: Horizon, first_day: datetime.date) -> Unplanned:
    settings = inputs.rota
    label, rows = specs(RotaPlan)[settings.table].label, settings.rows(settings.table)
    if not rows:
        raise InputError(label, ..., "the table is empty; type or paste at least one row")
    hours = horizon.working_hours
    if plan and (setup := inputs.week.setup).days_left_out and setup.is_a_whole_week:
        hours -= OpeningHours.daily(0, DAY, setup.days_left_out)  # which would otherwise decide the shifts
    workplace = Workplace(hours, settings.lunch_seconds / HOUR, inputs.costs.wage, settings.paid_breaks)
    staff = staff_of(settings, rows, workplace, inputs.operation.week_hours, first_day, horizon.timeline)
    planner = RotaPlanner(
        horizon,
        [each.group for each in staff],
        settings.rest_seconds / HOUR,
        inputs.target.shrinkage,
        plan.outcome.problem if plan else None,
        _roles_needed(settings, horizon),
    )
    return Unplanned(plan, planner, staff, workplace, first_day)


@remembered
def first_planned(inputs: RotaInputs) -> Planned:
    """With the first workable rota."""
    return to_be_planned(inputs, _day_plan(inputs)).with_a_first_rota()


def people_needed(inputs: RotaInputs) -> int:
    """Without taking the place of the rotas that are remembered."""
    return _people_needed(for_planning(inputs))


@remembered
def _people_needed(inputs: RotaInputs) -> int:
    return at_its_best(to_be_planned(inputs, _day_plan(inputs)).with_a_first_rota()).rota.people


def _day_plan(inputs: RotaInputs) -> Plan | None:
    if inputs.rota.rows("headcounts"):
        return None
    with work.stage(0.6):
        return plan_for(inputs.week.problem())


def at_its_best(first: Planned) -> Planned:
    if not first.rota.timed_out:
        return first
    with work.stage(1.0, "Improving the rota"):
        return first._replace(rota=rota_for(first.rota.problem, seconds_for(first.rota.problem.weeks)))


@remembered
def improved(inputs: RotaInputs) -> Planned:
    return at_its_best(first_planned(inputs))


@remembered
def _need_on(inputs: RotaInputs, run: Run) -> tuple[Plan | None, Horizon]:
    """Days that a forecast does not reach at all have the demand of its ordinary days."""
    demand = _demand_of(inputs)
    if demand.date and not shares_a_day(demand, run):
        inputs = inputs._replace(demand=inputs.demand.on_ordinary_days())
    plan = _day_plan(inputs)
    horizon = _horizon(inputs, plan, None)
    return plan, _on_its_days(inputs, horizon.on_dates(run.first, run.days, horizon.demand.date), run)


def shares_a_day(demand: Demand, run: Run) -> bool:
    return bool(demand.date and -run.days < (run.first - demand.date).days <= demand.days[-1])


@remembered
def _to_be_judged(inputs: RotaInputs, run: Run, by_quarter_hours: bool) -> Unplanned:
    plan, horizon = _need_on(inputs, run)
    return _staffed(
        inputs, plan, horizon.by_quarter_hours(rounds_times=True) if by_quarter_hours else horizon, run.first
    )


def as_stored(inputs: RotaInputs, run: Run) -> Planned:
    """It takes no search for shifts."""
    days, rest = stored.days_in(inputs.rota), inputs.as_planned()
    rest = rest._replace(rota=rest.rota.assuming(absences=(), first_date=None, weeks=None, planned_on=None))
    parts = {
        part for (_, date), day in days.items() if day.cell and run.holds(date) for part in day.cell.parts
    }
    times = {
        time for part in parts for time in (*part.stretch, part.lunch_at, *part.breaks_at) if time is not None
    }
    unplanned = _to_be_judged(rest, run, not _need_on(rest, run)[1].has_edges_at(times))
    people = lines.lines_of(days, unplanned.staff, run)
    if len(people) > MAX_PEOPLE:
        raise InputError("The rota", ..., f"it has more than the limit of {MAX_PEOPLE:,} people")
    own_leave = lines.leave_of(people, days, unplanned.staff, run)
    rota, held = unplanned.planner.given_rota(
        people, own_leave, lines.outside_of(inputs.rota, unplanned.staff, run)
    )
    return Planned(*unplanned, held, rota)
