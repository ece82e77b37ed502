"""Targets, people, costs, headroom and curves for one line."""

from queueing_core.staffing import headroom
from queueing_core.staffing.costs import Bill, Costs, against_room, against_speed, bill, bill_for, cheapest
from queueing_core.staffing.curves import at_load, demand_steps, load_curve, load_of
from queueing_core.staffing.people import Crew
from queueing_core.staffing.servers import Headcount, Staffings, headcount
from queueing_core.staffing.target import FIGURES, achieved, goals, missed_goals, shortfalls

__all__ = [
    "FIGURES",
    "Bill",
    "Costs",
    "Crew",
    "Headcount",
    "Staffings",
    "achieved",
    "against_room",
    "against_speed",
    "at_load",
    "bill",
    "bill_for",
    "cheapest",
    "demand_steps",
    "goals",
    "headcount",
    "headroom",
    "load_curve",
    "load_of",
    "missed_goals",
    "shortfalls",
]
