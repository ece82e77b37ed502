"""The mathematics of Queue Planner. The names exported here are the public API; submodules are not."""

from queueing_core.errors import InputError, UnstableError
from queueing_core.networks.network import Network, Node
from queueing_core.networks.solver import solve_network
from queueing_core.performance import Performance
from queueing_core.planning.day import evaluate_day
from queueing_core.planning.day_plan import plan_day
from queueing_core.planning.staffing import people_needed, required_servers
from queueing_core.planning.target import Target
from queueing_core.simulation.experiment import simulate
from queueing_core.solver import solve
from queueing_core.station import Station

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
