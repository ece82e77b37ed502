"""A day or a week whose demand changes: its staff and its shifts."""

from queueing_core.day.chain import Day, Staff, make_day
from queueing_core.day.intervals import staff_alone
from queueing_core.day.planner import staff_for
from queueing_core.day.rehearsal import rehearse
from queueing_core.day.shifts import Schedule, ShiftType, Timeline, candidates, cover

__all__ = [
    "Day",
    "Schedule",
    "ShiftType",
    "Staff",
    "Timeline",
    "candidates",
    "cover",
    "make_day",
    "rehearse",
    "staff_alone",
    "staff_for",
]
