"""What the user runs: opening hours, demand and service, and the need that follows.

Every time here is in hours, and every count of arrivals is for a whole interval.
"""

from queueing_core.operation.demand import CLOSED_AFTER, Demand, forecast_demand, spread_over
from queueing_core.operation.hours import DAY, WEEK, OpeningHours, Spell, read_hours, write_hours
from queueing_core.operation.need import Ladder, Need
from queueing_core.operation.service import Service
from queueing_core.operation.steady import rough_on_duty, steady_need

__all__ = [
    "CLOSED_AFTER",
    "DAY",
    "WEEK",
    "Demand",
    "Ladder",
    "Need",
    "OpeningHours",
    "Service",
    "Spell",
    "forecast_demand",
    "read_hours",
    "rough_on_duty",
    "spread_over",
    "steady_need",
    "write_hours",
]
