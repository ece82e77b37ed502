"""Options for an operation: what each takes in a year, what it gives, and which of them to name."""

from queueing_core.options.choosing import Candidate, Verdict, choose
from queueing_core.options.closing import with_other_hours
from queueing_core.options.kinds import as_today, guaranteed_hours, with_headcount
from queueing_core.options.staffing import (
    Staffing,
    headroom,
    or_as_today,
    or_as_usual,
    with_overflow_sent_out,
)
from queueing_core.options.year import WEEKS_A_YEAR, CostSteps, Year, year_of

__all__ = [
    "WEEKS_A_YEAR",
    "Candidate",
    "CostSteps",
    "Staffing",
    "Verdict",
    "Year",
    "as_today",
    "choose",
    "guaranteed_hours",
    "headroom",
    "or_as_today",
    "or_as_usual",
    "with_headcount",
    "with_other_hours",
    "with_overflow_sent_out",
    "year_of",
]
