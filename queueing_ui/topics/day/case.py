"""The staffings that the Day plan page sets side by side."""

from dataclasses import dataclass

import numpy as np

from queueing_core import InputError
from queueing_core.base import Floats, work
from queueing_core.day import Outcome, Plans, Schedule, plan_staff, schedule_for
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day.charts import ALONE, PLAN, ROSTER, SHIFTS
from queueing_ui.topics.day.inputs import DayInputs, Demand
from queueing_ui.topics.line.measures import explain


@dataclass(frozen=True)
class DayCase:
    """`outcomes` are by the name that charts and tables give them. `refusal` says why there are no shifts."""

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

    @property
    def paid_hours(self) -> float:
        return self.schedule.paid_hours if self.schedule else self.plan.hours

    @property
    def cost(self) -> float | None:
        """None if it would rest on a price that nobody gave."""
        wage = self.inputs.costs.known_wage
        if self.schedule is None:
            return None if wage is None else wage * self.plan.hours
        each_is_priced = all(row["cost"] is not None for row in self.inputs.day.rows("shifts"))
        return self.schedule.cost if each_is_priced or wage is not None else None

    @property
    def first_midnight(self) -> float:
        """In hours from Monday's, which is where the charts' clock starts."""
        return 24.0 * (self.demand.weekday or 0)

    @property
    def edges(self) -> Floats:
        return self.inputs.day.timeline(self.demand).edges + self.first_midnight


def plans_for(inputs: DayInputs) -> Plans:
    with fields_called({"arrival_rates": "Demand", "target": "The target"}):
        return plan_staff(inputs.problem())


def case_of(inputs: DayInputs, plans: Plans) -> DayCase:
    settings, demand = inputs.day, inputs.day.read()
    outcomes = {PLAN: plans.plan, ALONE: plans.erlang_plan}
    schedule, refusal = None, ""
    try:
        shifts = settings.shift_types(inputs.costs.wage)
        if shifts and plans.plan.people.any():
            with work.stage(0.6, "Choosing shifts"), fields_called({"shifts": "Shift types"}):
                schedule = schedule_for(
                    plans.plan.people,
                    shifts,
                    settings.timeline(demand),
                    settings.most_people,
                    settings.solver_seconds,
                )
            with work.stage(0.7, "Following the shifts through the day"):
                outcomes[SHIFTS] = plans.problem.with_people(schedule.at_work)
    except InputError as error:
        schedule, refusal = None, explain(error)
    if demand.roster:
        outcomes[ROSTER] = plans.problem.with_people(np.array(demand.roster))
    return DayCase(inputs, demand, plans.plan, outcomes, schedule, refusal)
