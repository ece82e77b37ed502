"""What every package shares: the station, its performance, errors, limits and long work."""

from queueing_core.base import limits, work
from queueing_core.base.errors import number, whole
from queueing_core.base.performance import Floats, Occupancy, occupancy_of, waits_of
from queueing_core.base.spelling import SECONDS_IN, spelled_seconds
from queueing_core.base.station import can_block, can_wait, is_unbounded, offered_load, require_stable

__all__ = [
    "SECONDS_IN",
    "Floats",
    "Occupancy",
    "can_block",
    "can_wait",
    "is_unbounded",
    "limits",
    "number",
    "occupancy_of",
    "offered_load",
    "require_stable",
    "spelled_seconds",
    "waits_of",
    "whole",
    "work",
]
