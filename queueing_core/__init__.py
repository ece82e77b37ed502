"""The mathematics of Queue Planner. The names exported here are the public API; submodules are not."""

from queueing_core.base.errors import InputError, UnstableError
from queueing_core.base.performance import Performance
from queueing_core.base.station import Station
from queueing_core.day.chain import evaluate_day
from queueing_core.day.planner import plan_day
from queueing_core.models.simulated import simulate
from queueing_core.models.solver import solve
from queueing_core.networks.network import Network, Node
from queueing_core.networks.solver import solve_network
from queueing_core.staffing.servers import people_needed, required_servers
from queueing_core.staffing.target import Target

__all__ = [
    "InputError",
    "Network",
    "Node",
    "Performance",
    "Station",
    "Target",
    "UnstableError",
    "evaluate_day",
    "people_needed",
    "plan_day",
    "required_servers",
    "simulate",
    "solve",
    "solve_network",
]
