"""From a week's need to full-time people, from people to hires, and back to what customers meet."""

from queueing_core.hiring.hires import Remedies, Roster, Workforce, cheapest_hires, remedies, remedies_with
from queueing_core.hiring.people import ENDLESS, Cover, Experience, Year

__all__ = [
    "ENDLESS",
    "Cover",
    "Experience",
    "Remedies",
    "Roster",
    "Workforce",
    "Year",
    "cheapest_hires",
    "remedies",
    "remedies_with",
]
