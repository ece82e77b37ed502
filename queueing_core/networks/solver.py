"""Pick the best method for a network."""

import numpy as np

from queueing_core.base.errors import InputError, UnstableError
from queueing_core.base.performance import Floats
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
    if over := overloaded(network):
        growth = flows(network, np.minimum(_sure_rates(network), most_rates(network))) - most_rates(network)
        at = max((at for at, node in enumerate(network.nodes) if node.name in over), key=growth.__getitem__)
        node = network.nodes[at]
        raise UnstableError(
            f"{node.name}: servers", node.servers, max(float(growth[at]), 0.0), over[node.name]
        )
    return solve_with(network, Rules())


def overloaded(network: Network) -> dict[str, int]:
    """The stations whose lines grow without end, and the servers they need once those before them keep up."""
    if network.population:
        return {}
    rates = flows(network, _sure_rates(network))
    unlimited = {node.name for node in network.nodes if not node.capacity}
    return {name: count for name, count in overloads(network, rates).items() if name in unlimited}


def _sure_rates(network: Network) -> Floats:
    """How much a station with limited room passes on is for a simulation to find, so none is counted on."""
    return np.array([0.0 if node.capacity else np.inf for node in network.nodes])


def needs_simulation(network: Network, rules: Rules) -> bool:
    if network.population:
        crowd = network.population
        return any(
            (node.capacity or crowd) < crowd or (node.service_cv != 1 and (node.servers or crowd) < crowd)
            for node in network.nodes
        )
    used = zip(network.nodes, flows(network), strict=True)
    return bool(rules.endless) or any(node.capacity and rate for node, rate in used)


def solve_with(
    network: Network, rules: Rules, carry_variability: bool = False, services: int = 500_000
) -> NetworkPerformance:
    """An overloaded station is not refused: its line is infinite, or in a simulation keeps growing."""
    if needs_simulation(network, rules):
        return simulate_network(network, rules, services)
    return solve_closed(network) if network.population else solve_open(network, carry_variability)
