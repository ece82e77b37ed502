"""The ordinary week of Today or of an option: who comes, who is needed, and who is employed."""

from dataclasses import replace
from typing import NamedTuple

from queueing_core import InputError, Target
from queueing_core.base import work
from queueing_core.day import CanWait, DayProblem, Plan
from queueing_core.operation import Demand, Ladder, OpeningHours, write_hours
from queueing_core.options import (
    Staffing,
    as_today,
    guaranteed_hours,
    or_as_today,
    with_other_hours,
    with_overflow_sent_out,
)
from queueing_core.rota import Group, paid_for
from queueing_ui.kit.memory import remembered
from queueing_ui.topics.compare.inputs import MOST_CASES, MOST_CHOICES
from queueing_ui.topics.day.case import plan_for
from queueing_ui.topics.day.inputs import DayPlan
from queueing_ui.topics.hiring.first_week import week_inputs
from queueing_ui.topics.hiring.inputs import Hiring, HiringInputs
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.inputs import Operation
from queueing_ui.topics.operation.levers import has_another_shape
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import RotaInputs, RotaPlan
from queueing_ui.topics.rota.planning import Planned, Unplanned, at_its_best, to_be_planned
from queueing_ui.topics.staffing.inputs import Prices

MOST_ROWS = (MOST_CHOICES + 2) * (MOST_CASES + 1)  # with Today and the trial, in every case
_first_week = remembered(week_inputs, MOST_ROWS)


class YearInputs(NamedTuple):
    """Hiring's sections. Only the command says that the work `can_wait`."""

    hiring: Hiring
    rota: RotaPlan
    day: DayPlan
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices
    can_wait: CanWait | None = None

    @property
    def of_hiring(self) -> HiringInputs:
        return HiringInputs(*self[:-1])

    @property
    def has_named_people(self) -> bool:
        return self.rota.question == "people" and bool(self.rota.rows("people"))

    def week(self, by_name: bool = False) -> RotaInputs:
        """With the kinds of contract, or else the people `by_name`, none of whom is on leave."""
        week = _first_week(self.of_hiring)._replace(can_wait=self.can_wait)
        if not by_name:
            return week
        people = self.rota.changed(people=[row._replace(leave="") for row in self.rota.people]).people
        return week._replace(rota=week.rota.assuming(question="people", people=people)).as_planned()


def pay_by_contract(week: RotaInputs) -> list[float]:
    return [week.costs.wage if row["pay"] is None else row["pay"] for row in week.rota.rows(week.rota.table)]


def _at_the_pay_of(today: RotaInputs, week: RotaInputs) -> RotaInputs:
    """For planning. Pay decides a rota only where contracts differ in it, so a new pay plans nothing."""
    table = week.rota.table
    own, todays = getattr(week.rota, table), getattr(today.rota, table)
    if [row._replace(pay="") for row in own] == [row._replace(pay="") for row in todays]:
        week = week._replace(
            rota=today.rota if own != todays else week.rota, costs=week.costs.assuming(wage=today.costs.wage)
        )
    costs = Prices().assuming(overtime_premium=week.costs.overtime_premium)
    if any(row.pay.strip() for row in getattr(week.rota, table)):
        costs = costs.assuming(wage=week.costs.wage)
    return week._replace(costs=costs)


class Arriving(NamedTuple):
    """The `demand` is of those who find it open. `a_week` counts the others too."""

    demand: Demand
    a_week: float


def arriving(today: RotaInputs, week: RotaInputs, moved: float) -> Arriving:
    """Other hours neither bring customers nor make any vanish. But where the demand does not say who comes
    on each day of the week, added hours have those whom Day plan assumes for them."""
    setup = week.week.setup
    has_other_hours = week.operation.hours != today.operation.hours
    if not has_other_hours or week.can_wait or has_another_shape(today.demand, week.demand):
        return Arriving(setup.demand, sum(_everyone(setup).arrivals) / setup.demand.weeks)
    hours, todays = today.operation.hours, today.week.setup
    if (setup.hours - todays.hours).spells and (todays.shape.is_one_day or not week.demand.has_a_shape):
        hours = write_hours(setup.hours | todays.hours)
    as_open = replace(setup, operation=week.operation.assuming(hours=hours))
    everyone = _everyone(as_open)
    demand = with_other_hours(everyone, setup.hours, moved)
    return Arriving(demand, sum(everyone.arrivals) / as_open.demand.weeks)


def _everyone(setup: Setup) -> Demand:
    """One day that stands for all does not say that anyone comes after a short Saturday has closed."""
    return setup.everyone if setup.shut_out else setup.demand


def _plan(problem: DayProblem) -> Plan:
    return plan_for(problem)


plan_of = remembered(_plan, MOST_ROWS)


class Asked(NamedTuple):
    """All that a week's staffing depends on. It is judged by Today's `target`."""

    week: RotaInputs
    today: RotaInputs
    problem: DayProblem
    target: Target

    @classmethod
    def of(cls, today: RotaInputs, week: RotaInputs, demand: Demand) -> "Asked":
        week = _at_the_pay_of(today, week)
        problem = replace(week.week.problem(), demand=demand)
        return cls(week, _at_the_pay_of(today, today), problem, today.week.setup.service.target)

    @property
    def as_judged(self) -> DayProblem:
        return replace(self.problem, service=replace(self.problem.service, target=self.target))

    @property
    def ladder(self) -> Ladder:
        return plan_of(self.problem).need.a_week()

    @property
    def staying_on(self) -> float:
        """To finish a customer, in hours a week."""
        need = plan_of(self.problem).need
        return need.overtime / need.demand.weeks

    @property
    def for_today(self) -> "Asked":
        return Asked.of(self.today, self.today, self.today.week.setup.demand)

    @property
    def hours(self) -> OpeningHours:
        return self.problem.demand.opening_hours

    @property
    def keeps_todays_shifts(self) -> bool:
        """Under other opening hours, for which Rota would pick others."""
        return self.has_todays_contracts and self.hours != self.for_today.hours

    @property
    def has_todays_contracts(self) -> bool:
        week, today = self.week, self.today
        return (week.rota, week.operation.week_hours) == (today.rota, today.operation.week_hours)


def _to_be_planned(asked: Asked) -> Unplanned:
    with work.stage(0.5):
        unplanned = to_be_planned(asked.week, plan_of(asked.problem))
    planner = unplanned.planner
    groups = planner.groups
    if asked.keeps_todays_shifts:
        groups = as_today(contracts_of(asked.for_today), groups, planner.horizon)
    return unplanned._replace(planner=replace(planner, groups=groups, day=asked.as_judged))


def weeks_paid(asked: Asked) -> list[float]:
    """The fewest hours that each contract is paid for in a week."""
    planner = _to_be_planned(asked).planner
    if not asked.keeps_todays_shifts:
        return [group.contract.min_hours for group in planner.groups]
    pairs = zip(contracts_of(asked.for_today), planner.groups, strict=True)
    return [guaranteed_hours(todays, own, planner.horizon.timeline) for todays, own in pairs]


def _staffing(asked: Asked, planned: Planned) -> Staffing:
    case, groups = RotaCase(asked.week, planned), planned.planner.groups
    guaranteed = weeks_paid(asked) if asked.keeps_todays_shifts else [0.0] * len(groups)
    hours, made_up = [0.0] * len(groups), 0.0
    for person in case.rota.lines:
        worked = paid_for(person.duties) / case.horizon.weeks * case.to_a_full_week
        least = guaranteed[person.group]
        paid = max(worked, least) if least > groups[person.group].contract.min_hours else worked
        hours[person.group] += paid
        made_up += paid - worked
    return Staffing(
        people=case.rota.people,
        paid_hours=case.paid_a_week * case.to_a_full_week + made_up,
        outcomes=case.outcomes,
        employed=planned.employed,
        shares=[each / (sum(hours) or 1) for each in hours],
    )


def _as_planned(asked: Asked) -> Staffing:
    """The fewest that cover the need, or the people who are named."""
    own, todays = _staffing(asked, at_its_best(_to_be_planned(asked).with_a_first_rota())), asked.for_today
    if asked == todays or not asked.has_todays_contracts or _hours_needed(asked) > _hours_needed(todays):
        return own
    return or_as_today(own, as_planned(todays), pay_by_contract(asked.week))


def _hours_needed(asked: Asked) -> float:
    need = plan_of(asked.problem).need
    return round(need.hours_of(need.on_duty) / need.demand.weeks, 6)


as_planned = remembered(_as_planned, MOST_ROWS)


def contracts_of(asked: Asked) -> list[Group]:
    return list(_to_be_planned(asked).planner.groups)


def contracts_on_rota(asked: Asked) -> list[Group]:
    """With the shifts that are usual for its own hours, which Today's need not be."""
    return list(to_be_planned(asked.week, plan_of(asked.problem)).planner.groups)


def _with_so_many(asked: Asked, employed: tuple[int, ...], people: int) -> Staffing:
    return _staffing(asked, _to_be_planned(asked).with_so_many(employed, people))


with_so_many = remembered(_with_so_many, MOST_ROWS)


def _as_rostered(asked: Asked, needed: Staffing) -> Staffing:
    """Its people are the full weeks that its hours fill."""
    problem = asked.as_judged
    on_duty = asked.week.week.setup.roster_during(problem.demand)
    if on_duty is None:
        raise InputError("Your roster", ..., "nobody is on it")
    outcome = problem.with_people(on_duty * (problem.demand.share_open > 0))
    hours = (outcome.hours + outcome.overtime) / problem.demand.weeks
    people = max(round(hours / asked.week.operation.week_hours), 1)
    return replace(needed, people=people, paid_hours=hours, outcomes=[outcome])


as_rostered = remembered(_as_rostered, MOST_ROWS)
sending_out = remembered(with_overflow_sent_out, MOST_ROWS)
