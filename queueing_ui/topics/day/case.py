"""The staffings that the Day plan page sets side by side."""

from dataclasses import dataclass
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import cached_property, work
from queueing_core.day import DayProblem, Outcome, Plan, erlang_plan, plan_staff
from queueing_core.operation import Demand, Ladder, Need
from queueing_core.rota import Schedule, Timeline, plan_cover, schedule_of
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.charts import PLAN, ROSTER, SHIFTS
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.setup import Setup


class Cover(NamedTuple):
    """Shifts and what they give, or the `refusal` that says why there are none."""

    schedule: Schedule | None = None
    outcome: Outcome | None = None
    refusal: str = ""


@dataclass(frozen=True)
class DayCase:
    """`outcomes` are by the name that charts and tables give them."""

    inputs: DayInputs
    need: Need
    outcomes: dict[str, Outcome]
    schedule: Schedule | None
    refusal: str

    @cached_property
    def setup(self) -> Setup:
        return self.inputs.setup

    @property
    def demand(self) -> Demand:
        return self.need.demand

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.demand)

    @property
    def plan(self) -> Outcome:
        return self.outcomes[PLAN]

    @property
    def final(self) -> Outcome:
        """What would really be worked."""
        return self.outcomes.get(SHIFTS, self.plan)

    @cached_property
    def erlang_plan(self) -> Outcome:
        return erlang_plan(self.plan.problem)

    @property
    def has_own_shifts(self) -> bool:
        return bool(self.schedule and self.inputs.day.rows("worked"))

    @property
    def paid_hours(self) -> float:
        """Overtime included."""
        if not self.schedule:
            return self.need.ladder().paid
        while_barely_open = float(self.final.people @ (self.demand.lengths * self.demand.is_barely_open))
        return self.schedule.paid_hours + while_barely_open + self.final.overtime

    @property
    def week(self) -> Ladder:
        return self.need.a_week(self.paid_hours)

    def cost_of(self, outcome: Outcome) -> float | None:
        """With its overtime. None if it would rest on a price that nobody gave."""
        wage, schedule = self.inputs.costs.known_wage, self.schedule
        if not schedule or outcome is not self.final:
            return None if wage is None else outcome.cost(wage)
        if wage is None and any(row["cost"] is None for row in self.inputs.day.rows("shifts")):
            return None
        return outcome.cost(schedule.hourly_cost if wage is None else wage, schedule.cost)

    @property
    def cost(self) -> float | None:
        return self.cost_of(self.final)


def plan_for(problem: DayProblem) -> Plan:
    with fields_called({"arrival_rates": "Demand", "target": "The target"}):
        return plan_staff(problem)


def cheapest_cover(inputs: DayInputs, plan: Plan) -> Cover:
    day = inputs.day
    try:
        shifts = day.shift_types(inputs.costs.wage)
        if not day.has_shifts or not shifts or not plan.need.servers.any():
            return Cover()
        with fields_called({"shifts": "Shift types"}):
            return Cover(*plan_cover(plan.outcome, shifts, day.most_people, day.solver_seconds))
    except InputError as error:
        return Cover(refusal=explain(error))


def case_of(inputs: DayInputs, plan: Plan | None = None, cover: Cover | None = None) -> DayCase:
    """The `plan` and the cheapest `cover` are worked out unless they are given."""
    if plan is None:
        with work.stage(0.6):
            plan = plan_for(inputs.problem())
    day, problem, outcomes = inputs.day, plan.outcome.problem, {PLAN: plan.outcome}
    with fields_called({"roster": ROSTER}):
        if day.rows("worked"):
            schedule = schedule_of(
                day.assignments(inputs.costs.wage), plan.need.on_duty, Timeline.of(problem.demand)
            )
            cover = Cover(schedule, problem.with_people(schedule.at_work))
        cover = cover or cheapest_cover(inputs, plan)
        if cover.outcome:
            outcomes[SHIFTS] = cover.outcome
        if (roster := inputs.setup.roster()) is not None:
            outcomes[ROSTER] = problem.with_people(roster)
    return DayCase(inputs, plan.need, outcomes, cover.schedule, cover.refusal)
