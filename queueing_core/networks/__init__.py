"""Stations joined by routes, open or closed."""

from queueing_core.networks import advice
from queueing_core.networks.closed import bounds
from queueing_core.networks.network import NetworkPerformance, shares_of
from queueing_core.networks.simulated import Rules, simulate_network
from queueing_core.networks.solver import overloaded, solve_with

__all__ = [
    "NetworkPerformance",
    "Rules",
    "advice",
    "bounds",
    "overloaded",
    "shares_of",
    "simulate_network",
    "solve_with",
]
