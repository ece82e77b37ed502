"""Open networks with unlimited room."""

import math

import numpy as np

from queueing_core.base.limits import MAX_CV
from queueing_core.base.performance import Floats
from queueing_core.base.station import servers_for_stability
from queueing_core.models.general import textbook_shortcut
from queueing_core.models.solver import solve
from queueing_core.networks.network import Network, NetworkPerformance, by_littles_law, reachable, shares_of


def external_rates(network: Network) -> Floats:
    return np.array([node.external_rate for node in network.nodes])


def most_rates(network: Network) -> Floats:
    return np.array([node.service_rate * (node.servers or math.inf) for node in network.nodes])


def flows(network: Network, limits: Floats | None = None) -> Floats:
    """The traffic equations, λ = external + λP. With `limits`, no node passes on more than its limit."""
    shares, outside = shares_of(network), external_rates(network)
    used, limits = (
        reachable(shares, outside > 0),
        np.full(len(shares), math.inf) if limits is None else limits,
    )
    # Start with every node that has a limit at that limit, and release those that turn out to keep up.
    full = used & np.isfinite(limits)
    while True:
        given = outside + np.where(full, limits, 0) @ shares
        found = np.where(used, np.linalg.solve(np.eye(len(shares)) - (shares * ~full[:, None]).T, given), 0.0)
        if (found >= limits)[full].all():
            return np.maximum(found, 0)
        full &= found >= limits


def overloads(network: Network, rates: Floats) -> dict[str, int]:
    """The nodes that cannot keep up with these arrival rates, and the servers that each would need."""
    needed = {
        node: servers_for_stability(rate / node.service_rate * (1 + 1e-12))
        for node, rate in zip(network.nodes, rates, strict=True)
    }
    return {node.name: count for node, count in needed.items() if node.servers and node.servers < count}


def arrival_cvs(network: Network, rates: Floats) -> Floats:
    """Whitt's QNA: linear equations for how departures, splits and merges pass variability on."""
    shares, count = shares_of(network), len(rates)
    load = np.minimum(rates / most_rates(network), 1)
    parts = rates[:, None] * shares / np.maximum(rates, 1e-300)  # of each node's arrivals, by origin
    outside = external_rates(network) / np.maximum(rates, 1e-300)
    streams = 1 / np.maximum((parts**2).sum(axis=0) + outside**2, 1e-9)
    weight = 1 / (1 + 4 * (1 - load) ** 2 * (streams - 1))
    service = np.array(
        [1 + (max(node.service_cv**2, 0.2) - 1) / math.sqrt(node.servers or 1) for node in network.nodes]
    )
    fixed = 1 + weight * (
        outside - 1 + (parts * (1 - shares + shares * (load**2 * service)[:, None])).sum(axis=0)
    )
    passed = weight * parts * shares * (1 - load**2)[:, None]
    return np.sqrt(np.clip(np.linalg.solve(np.eye(count) - passed.T, fixed), 0, MAX_CV**2))


def solve_open(network: Network, by_textbook: bool = False) -> NetworkPerformance:
    """Each node as a station of its own, which is exact for exponential service (Jackson).

    Otherwise each is given the variability that reaches it or, `by_textbook`, random arrivals and the
    textbook's shortcut. An overloaded node passes on what it can, and its line is infinite.

    >>> from queueing_core.networks.network import Node
    >>> desk = Node(name="desk", service_rate=3, external_rate=1)
    >>> loop = Network(nodes=[desk], routing=[("desk", "desk", 0.5)])
    >>> round(solve_open(loop).W, 9)
    2.0
    """
    limits = most_rates(network)
    rates = flows(network, limits)
    over = overloads(network, rates)
    general = [
        at for at, node in enumerate(network.nodes) if node.service_cv != 1 and node.servers and rates[at]
    ]
    cvs = (
        arrival_cvs(network, np.minimum(rates, limits))
        if general and not by_textbook
        else np.ones(len(rates))
    )
    waiting = []
    for node, rate, cv in zip(network.nodes, rates, cvs, strict=True):
        if node.name in over:
            waiting.append(math.inf)
        elif not node.servers:
            waiting.append(0.0)
        else:
            station = node.station(rate, 1.0 if abs(cv - 1) < 1e-9 else cv)
            waiting.append((textbook_shortcut if by_textbook else solve)(station).Lq)
    # Pollaczek-Khinchine stays exact at one server fed only from outside, if nobody queues after it.
    shares, queues = shares_of(network), np.isfinite(limits)
    apart = all(
        (network.nodes[at].servers == 1)
        and not shares[:, at].any()
        and not (reachable(shares, shares[at] > 0) & queues).any()
        for at in general
    )
    method = "Jackson network" if not general else "Pollaczek-Khinchine formula at each station"
    if not apart:
        method = (
            "stations taken as independent, with the factor (1 + cv²)/2"
            if by_textbook
            else "Whitt's QNA, which carries variability downstream"
        )
    return by_littles_law(
        network,
        np.minimum(rates, limits),
        np.array(waiting),
        float(external_rates(network).sum()),
        "exact" if apart and not over else "approximate",
        method,
    )
