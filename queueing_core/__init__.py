"""The mathematics of Queue Planner. The names exported here are the public API; submodules are not."""

from typing import TYPE_CHECKING, Any

from queueing_core.base.errors import InputError, UnstableError
from queueing_core.base.performance import Performance
from queueing_core.base.station import Station
from queueing_core.day.functions import evaluate_day, plan_day
from queueing_core.day.schedule import plan_shifts
from queueing_core.day.shifts import Shift
from queueing_core.models.simulated import simulate
from queueing_core.models.solver import solve
from queueing_core.networks.network import Network, Node
from queueing_core.networks.solver import solve_network
from queueing_core.staffing.people import people_needed
from queueing_core.staffing.servers import required_servers
from queueing_core.staffing.target import Target

if TYPE_CHECKING:
    from queueing_core.data.paths import read_demand

__all__ = [
    "InputError",
    "Network",
    "Node",
    "Performance",
    "Shift",
    "Station",
    "Target",
    "UnstableError",
    "evaluate_day",
    "people_needed",
    "plan_day",
    "plan_shifts",
    "read_demand",
    "required_servers",
    "simulate",
    "solve",
    "solve_network",
]


def __getattr__(name: str) -> Any:
    """The importer brings in pandas and Arrow, which a program that only solves should not wait for."""
    if name == "read_demand":
        from queueing_core.data.paths import read_demand

        return read_demand
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
