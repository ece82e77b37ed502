"""From demand to full-time people, from people to hires, and back to what customers meet."""

from queueing_core.hiring.hires import Remedies, Roster, Workforce, cheapest_hires, remedies
from queueing_core.hiring.people import Need, Operation, Service
from queueing_core.hiring.weeks import SAMPLE_WEEKS, Week, shift_fit, week_from

__all__ = [
    "SAMPLE_WEEKS",
    "Need",
    "Operation",
    "Remedies",
    "Roster",
    "Service",
    "Week",
    "Workforce",
    "cheapest_hires",
    "remedies",
    "shift_fit",
    "week_from",
]
