"""The staffings that the Day plan page sets side by side."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import Floats, work
from queueing_core.day import DayProblem, Outcome, Schedule, erlang_plan, plan_cover, plan_staff, schedule_of
from queueing_ui.kit.clock import hours_until
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.charts import PLAN, ROSTER, SHIFTS
from queueing_ui.topics.day.demand import Demand
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line.measures import explain


class Cover(NamedTuple):
    """Shifts and what they give, or the `refusal` that says why there are none."""

    schedule: Schedule | None = None
    outcome: Outcome | None = None
    refusal: str = ""


@dataclass(frozen=True)
class DayCase:
    """`outcomes` are by the name that charts and tables give them."""

    inputs: DayInputs
    demand: Demand
    plan: Outcome
    outcomes: dict[str, Outcome]
    schedule: Schedule | None
    refusal: str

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
        return (self.schedule.paid_hours if self.schedule else self.plan.hours) + self.final.overtime

    @property
    def full_time_people(self) -> float:
        day = self.inputs.day
        return self.plan.problem.weekly(self.paid_hours, day.open_days(self.demand)) / day.week_hours

    def cost_of(self, outcome: Outcome) -> float | None:
        """With its overtime. None if it would rest on a price that nobody gave."""
        prices, wage = self.inputs.costs, self.inputs.costs.known_wage
        if not self.schedule or outcome is not self.final:
            return (
                None if wage is None else wage * (outcome.hours + prices.overtime_premium * outcome.overtime)
            )
        if wage is None:
            if any(row["cost"] is None for row in self.inputs.day.rows("shifts")):
                return None
            wage = self.schedule.cost / (self.schedule.paid_hours or 1)
        return self.schedule.cost + wage * prices.overtime_premium * outcome.overtime

    @property
    def cost(self) -> float | None:
        return self.cost_of(self.final)

    @property
    def first_midnight(self) -> float:
        """On the charts' clock."""
        return hours_until(self.demand.date) if self.demand.date else 24.0 * (self.demand.weekday or 0)

    @property
    def edges(self) -> Floats:
        return self.inputs.day.timeline(self.demand).edges + self.first_midnight


def plan_for(problem: DayProblem) -> Outcome:
    with fields_called({"arrival_rates": "Demand", "target": "The target"}):
        return plan_staff(problem)


def cheapest_cover(inputs: DayInputs, plan: Outcome) -> Cover:
    day = inputs.day
    try:
        shifts = day.shift_types(inputs.costs.wage)
        if not shifts or not plan.people.any():
            return Cover()
        with fields_called({"shifts": "Shift types"}):
            return Cover(
                *plan_cover(plan, shifts, day.timeline(day.read()), day.most_people, day.solver_seconds)
            )
    except InputError as error:
        return Cover(refusal=explain(error))


def case_of(inputs: DayInputs, plan: Outcome | None = None, cover: Cover | None = None) -> DayCase:
    """The `plan` and the cheapest `cover` are worked out unless they are given."""
    day, demand = inputs.day, inputs.day.read()
    if plan is None:
        with work.stage(0.6):
            plan = plan_for(inputs.problem())
    with fields_called({"roster": ROSTER}):
        if day.rows("worked"):
            schedule = schedule_of(day.assignments(inputs.costs.wage), plan.people, day.timeline(demand))
            cover = Cover(schedule, plan.problem.with_people(schedule.at_work))
        cover = cover or cheapest_cover(inputs, plan)
        outcomes = {PLAN: plan}
        if cover.outcome:
            outcomes[SHIFTS] = cover.outcome
        if demand.roster:
            outcomes[ROSTER] = plan.problem.with_people(np.array(demand.roster))
    return DayCase(inputs, demand, plan, outcomes, cover.schedule, cover.refusal)
