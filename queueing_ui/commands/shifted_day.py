"""A day covered by bare shifts, which only the command `plan` does. On the dashboard, Rota plans people."""

from dataclasses import dataclass

from queueing_core import InputError
from queueing_core.day import Outcome
from queueing_core.rota import Schedule, Timeline, plan_cover, schedule_of
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day import case as day
from queueing_ui.topics.day.charts import PLAN, SHIFTS
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line.measures import explain


@dataclass(frozen=True)
class ShiftedDay(day.DayCase):
    """With its `schedule`, or the `refusal` that says why there is none."""

    schedule: Schedule | None = None
    refusal: str = ""

    @property
    def final(self) -> Outcome:
        return self.outcomes.get(SHIFTS, self.plan)

    @property
    def has_own_shifts(self) -> bool:
        return bool(self.schedule and self.inputs.day.rows("worked"))

    @property
    def paid_hours(self) -> float:
        """Overtime included."""
        if not self.schedule:
            return super().paid_hours
        while_barely_open = float(self.final.people @ (self.demand.lengths * self.demand.is_barely_open))
        return self.schedule.paid_hours + while_barely_open + self.final.overtime

    def cost_of(self, outcome: Outcome) -> float | None:
        """With its overtime. None if it would rest on a price that nobody gave."""
        wage = self.inputs.costs.known_wage
        schedule = self.schedule
        if not schedule or outcome is not self.final:
            return super().cost_of(outcome)
        if wage is None and any(row["cost"] is None for row in self.inputs.day.rows("shifts")):
            return None
        return outcome.cost(schedule.hourly_cost if wage is None else wage, schedule.cost)


def case_of(inputs: DayInputs) -> ShiftedDay:
    """With the shifts that were set by hand, or else the cheapest."""
    bare = day.case_of(inputs)
    settings = inputs.day
    if settings.rows("worked"):
        worked = settings.assignments(inputs.costs.wage)
        schedule = schedule_of(worked, bare.need.on_duty, Timeline.of(bare.demand))
        outcome = bare.plan.problem.with_people(schedule.at_work)
    else:
        try:
            shifts = settings.shift_types(inputs.costs.wage)
            if not shifts or not bare.need.servers.any():
                return ShiftedDay(inputs, bare.need, bare.outcomes)
            with fields_called({"shifts": "Shift types"}):
                schedule, outcome = plan_cover(
                    bare.plan, shifts, settings.most_people, settings.solver_seconds
                )
        except InputError as error:
            return ShiftedDay(inputs, bare.need, bare.outcomes, refusal=explain(error))
    return ShiftedDay(inputs, bare.need, {PLAN: bare.plan, SHIFTS: outcome} | bare.outcomes, schedule)
