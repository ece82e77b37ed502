"""A day or a week whose demand changes: its staff and its shifts."""

from queueing_core.day.plans import CLOSED_AFTER, DayProblem, Outcome, Plans, plan_staff
from queueing_core.day.rehearsal import rehearse
from queueing_core.day.schedule import Schedule, schedule_for
from queueing_core.day.shifts import Timeline

__all__ = [
    "CLOSED_AFTER",
    "DayProblem",
    "Outcome",
    "Plans",
    "Schedule",
    "Timeline",
    "plan_staff",
    "rehearse",
    "schedule_for",
]
