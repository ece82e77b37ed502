"""The staffings that the Day plan page sets side by side."""

from dataclasses import dataclass

from queueing_core.base import cached_property, work
from queueing_core.day import DayProblem, Outcome, Plan, erlang_plan, plan_staff
from queueing_core.operation import Demand, Ladder, Need
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.charts import PLAN, ROSTER
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.setup import Setup


@dataclass(frozen=True)
class DayCase:
    """`outcomes` are by the name that charts and tables give them."""

    inputs: DayInputs
    need: Need
    outcomes: dict[str, Outcome]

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
        return self.plan

    @cached_property
    def erlang_plan(self) -> Outcome:
        return erlang_plan(self.plan.problem)

    @property
    def paid_hours(self) -> float:
        """Overtime included."""
        return self.need.ladder().paid

    @property
    def week(self) -> Ladder:
        return self.need.a_week(self.paid_hours)

    def cost_of(self, outcome: Outcome) -> float | None:
        """With its overtime. None if it would rest on a price that nobody gave."""
        wage = self.inputs.costs.known_wage
        return None if wage is None else outcome.cost(wage)

    @property
    def cost(self) -> float | None:
        return self.cost_of(self.final)


@remembered
def plan_for(problem: DayProblem) -> Plan:
    with fields_called({"arrival_rates": "Demand", "target": "The target"}):
        return plan_staff(problem)


def case_of(inputs: DayInputs) -> DayCase:
    with work.stage(0.6):
        plan = plan_for(inputs.problem())
    outcomes = {PLAN: plan.outcome}
    with fields_called({"roster": ROSTER}):
        if (roster := inputs.setup.roster()) is not None:
            outcomes[ROSTER] = plan.outcome.problem.with_people(roster)
    return DayCase(inputs, plan.need, outcomes)
