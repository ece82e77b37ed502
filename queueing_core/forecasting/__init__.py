"""The coming days from a history, and the staff that they need to a chosen confidence."""

from queueing_core.forecasting.changes import Change
from queueing_core.forecasting.checking import Departure
from queueing_core.forecasting.confidence import PastNeeds
from queueing_core.forecasting.errors import ENOUGH
from queueing_core.forecasting.history import History, history_of, weekdays_of
from queueing_core.forecasting.known import Event, Known
from queueing_core.forecasting.outlook import Outlook, look_ahead, with_ordinary_days, with_own_forecast
from queueing_core.forecasting.record import AVERAGE_DAY, OURS, PastDay, track_record
from queueing_core.forecasting.sources import arrivals_of, service_by_hour

__all__ = [
    "AVERAGE_DAY",
    "ENOUGH",
    "OURS",
    "Change",
    "Departure",
    "Event",
    "History",
    "Known",
    "Outlook",
    "PastDay",
    "PastNeeds",
    "arrivals_of",
    "history_of",
    "look_ahead",
    "service_by_hour",
    "track_record",
    "weekdays_of",
    "with_ordinary_days",
    "with_own_forecast",
]
