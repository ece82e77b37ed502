"""Shifts, and weeks that people can work."""

from queueing_core.rota.breaches import Breach, breaches
from queueing_core.rota.burdens import Burden, burden_of, is_late, is_night, wishes_of
from queueing_core.rota.contracts import MAX_CONTRACTS, MAX_PEOPLE, MAX_ROLES, MAX_WEEKS, Group, Leeway
from queueing_core.rota.horizon import Horizon, RotaPlanner, shrinkage_besides
from queueing_core.rota.judging import hours_without_a_role, roles_missing, spare_hours, worst_shortage
from queueing_core.rota.mending import Change, changes_that_mend, could_come_in, days_changed, with_changes
from queueing_core.rota.planner import rota_for
from queueing_core.rota.remedies import (
    Without,
    extra_hours,
    extra_people,
    least_easing,
    rules_in_force,
    without,
)
from queueing_core.rota.rotas import Duty, Outside, Person, Rota, with_a_free_lunch
from queueing_core.rota.rules import Rule, hours_while_closed, paid_for
from queueing_core.rota.schedule import Assignment, Schedule, plan_cover, schedule_of
from queueing_core.rota.search import CLOSE_ENOUGH
from queueing_core.rota.shifts import Span, SplitShift, Timeline, paid_hours, with_breaks_after
from queueing_core.rota.terms import with_hours_that_fit, workable_slots
from queueing_core.rota.usual import LONGEST_WITHOUT_LUNCH, SHORTEST_WITH_A_BREAK, Workplace

__all__ = [
    "CLOSE_ENOUGH",
    "LONGEST_WITHOUT_LUNCH",
    "MAX_CONTRACTS",
    "MAX_PEOPLE",
    "MAX_ROLES",
    "MAX_WEEKS",
    "SHORTEST_WITH_A_BREAK",
    "Assignment",
    "Breach",
    "Burden",
    "Change",
    "Duty",
    "Group",
    "Horizon",
    "Leeway",
    "Outside",
    "Person",
    "Rota",
    "RotaPlanner",
    "Rule",
    "Schedule",
    "Span",
    "SplitShift",
    "Timeline",
    "Without",
    "Workplace",
    "breaches",
    "burden_of",
    "changes_that_mend",
    "could_come_in",
    "days_changed",
    "extra_hours",
    "extra_people",
    "hours_while_closed",
    "hours_without_a_role",
    "is_late",
    "is_night",
    "least_easing",
    "paid_for",
    "paid_hours",
    "plan_cover",
    "roles_missing",
    "rota_for",
    "rules_in_force",
    "schedule_of",
    "shrinkage_besides",
    "spare_hours",
    "wishes_of",
    "with_a_free_lunch",
    "with_breaks_after",
    "with_changes",
    "with_hours_that_fit",
    "without",
    "workable_slots",
    "worst_shortage",
]
