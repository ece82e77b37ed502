"""Pick the best method for a network."""

import numpy as np

from queueing_core.errors import InputError, UnstableError
from queueing_core.networks.closed import solve_closed
from queueing_core.networks.network import Network, NetworkPerformance
from queueing_core.networks.open import flows, most_rates, overloads, solve_open
from queueing_core.networks.simulated import Rules, simulate_network


def solve_network(network: Network) -> NetworkPerformance:
    """Exact where the network has a product form; else stations taken as independent, for an open one
    with unlimited room; else a seeded simulation, in which a full station blocks the one before it.

    >>> from queueing_core import Node
    >>> nodes = [Node(name="order", service_rate=3, external_rate=2), Node(name="pay", service_rate=4)]
    >>> round(solve_network(Network(nodes=nodes, routing=[("order", "pay", 1)])).W, 9)
    1.5
    """
    if not isinstance(network, Network):
        raise InputError("network", network, "give a Network")
    for name, needed in overloaded(network).items():
        at, node = next((at, node) for at, node in enumerate(network.nodes) if node.name == name)
        growth = flows(network, most_rates(network))[at] - most_rates(network)[at]
        raise UnstableError(f"{name}: servers", node.servers, max(float(growth), 0.0), needed)
    return solve_with(network, Rules())


def overloaded(network: Network) -> dict[str, int]:
    """The stations whose lines grow without end, and the servers they need once those before them keep up."""
    if network.population:
        return {}
    limited = [bool(node.capacity) for node in network.nodes]
    rates = flows(network, np.where(limited, most_rates(network), np.inf))
    unlimited = {node.name for node in network.nodes if not node.capacity}
    return {name: count for name, count in overloads(network, rates).items() if name in unlimited}


def needs_simulation(network: Network, rules: Rules) -> bool:
    if network.population:
        crowd = network.population
        return any(
            (node.capacity or crowd) < crowd or (node.service_cv != 1 and (node.servers or crowd) < crowd)
            for node in network.nodes
        )
    flowing = any(node.external_rate for node in network.nodes)
    return bool(rules.endless) or (flowing and any(node.capacity for node in network.nodes))


def solve_with(
    network: Network, rules: Rules, carry_variability: bool = False, services: int = 500_000
) -> NetworkPerformance:
    """An overloaded station is not refused: its line is infinite, or in a simulation keeps growing."""
    if needs_simulation(network, rules):
        return simulate_network(network, rules, services)
    return solve_closed(network) if network.population else solve_open(network, carry_variability)
