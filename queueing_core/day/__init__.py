"""A day or a week whose demand changes, and its staff."""

from queueing_core.day.places import PlacesInUse, fewest_places, places_in_use
from queueing_core.day.plans import (
    CanWait,
    DayProblem,
    Outcome,
    Plan,
    erlang_plan,
    plan_staff,
)
from queueing_core.day.rehearsal import rehearse
from queueing_core.day.time_off import Rounding, level_without_rounding, rounding_in

__all__ = [
    "CanWait",
    "DayProblem",
    "Outcome",
    "PlacesInUse",
    "Plan",
    "Rounding",
    "erlang_plan",
    "fewest_places",
    "level_without_rounding",
    "places_in_use",
    "plan_staff",
    "rehearse",
    "rounding_in",
]
