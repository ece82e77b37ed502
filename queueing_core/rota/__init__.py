"""Shifts, and weeks that people can work."""

from queueing_core.rota.contracts import MAX_CONTRACTS, MAX_PEOPLE, MAX_WEEKS, Group, Leeway, Span
from queueing_core.rota.fairness import burden_of, is_late, is_night
from queueing_core.rota.horizon import Horizon, RotaPlanner, shrinkage_besides
from queueing_core.rota.judging import spare_hours, worst_shortage
from queueing_core.rota.mending import Change, changes_that_mend, could_come_in, days_changed, with_changes
from queueing_core.rota.planner import rota_for
from queueing_core.rota.remedies import Without, afresh, extra_hours, extra_people, without_each_rule
from queueing_core.rota.rotas import Duty, Person, Rota, with_a_free_lunch
from queueing_core.rota.rules import Breach, Rule, breaches, paid_for
from queueing_core.rota.schedule import Assignment, Schedule, plan_cover, schedule_of
from queueing_core.rota.search import CLOSE_ENOUGH
from queueing_core.rota.shifts import Timeline, paid_hours, slots_of
from queueing_core.rota.usual import LONGEST_WITHOUT_LUNCH, Workplace
from queueing_core.rota.weeks import with_hours_that_fit

__all__ = [
    "CLOSE_ENOUGH",
    "LONGEST_WITHOUT_LUNCH",
    "MAX_CONTRACTS",
    "MAX_PEOPLE",
    "MAX_WEEKS",
    "Assignment",
    "Breach",
    "Change",
    "Duty",
    "Group",
    "Horizon",
    "Leeway",
    "Person",
    "Rota",
    "RotaPlanner",
    "Rule",
    "Schedule",
    "Span",
    "Timeline",
    "Without",
    "Workplace",
    "afresh",
    "breaches",
    "burden_of",
    "changes_that_mend",
    "could_come_in",
    "days_changed",
    "extra_hours",
    "extra_people",
    "is_late",
    "is_night",
    "paid_for",
    "paid_hours",
    "plan_cover",
    "rota_for",
    "schedule_of",
    "shrinkage_besides",
    "slots_of",
    "spare_hours",
    "with_a_free_lunch",
    "with_changes",
    "with_hours_that_fit",
    "without_each_rule",
    "worst_shortage",
]
