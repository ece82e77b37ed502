"""Where more servers would do the most good."""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from queueing_core.base import work
from queueing_core.models.solver import solve
from queueing_core.networks.closed import visit_ratios
from queueing_core.networks.network import Network, NetworkPerformance
from queueing_core.networks.open import flows, overloads

_MOST_TRIALS = 300
Loss = Callable[[Network], float]


def with_more(network: Network, extra: Mapping[str, int]) -> Network:
    """Room grows with the servers, so that the waiting places stay."""
    nodes = [
        replace(node, servers=node.servers + more, capacity=node.capacity and node.capacity + more)
        if node.servers and (more := extra.get(node.name))
        else node
        for node in network.nodes
    ]
    return replace(network, nodes=nodes)


def bottleneck(network: Network, result: NetworkPerformance) -> str | None:
    """The station whose servers work the largest share of the time, and among equals has the longest line."""
    staffed = {node.name: result.nodes[node.name] for node in network.nodes if node.servers}
    used = {name: (round(own.utilization, 9), own.Lq) for name, own in staffed.items() if own.utilization}
    return max(used, key=used.__getitem__, default=None)


def first_to_overload(network: Network) -> str | None:
    """The bottleneck by the flows alone, which needs no solving."""
    rates = visit_ratios(network) if network.population else flows(network)
    loads = {
        node.name: rate / node.servers / node.service_rate
        for node, rate in zip(network.nodes, rates, strict=True)
        if node.servers
    }
    return max(loads, key=loads.__getitem__, default=None)


def tipping_factor(network: Network) -> float:
    """The multiple of today's arrivals at which the first station stops keeping up."""
    pairs = zip(network.nodes, flows(network).tolist(), strict=True)
    return min(
        (node.servers * node.service_rate / rate for node, rate in pairs if node.servers and rate),
        default=math.inf,
    )


@dataclass(frozen=True)
class Spending:
    extra: dict[str, int]
    proven: bool


def spend_independent(network: Network, budget: int) -> Spending | None:
    """The least total waiting when stations are independent; None if the budget cannot make all keep up.

    Each further server at a station saves less than the one before (Dyer and Proll), so giving each
    to whichever station saves most is optimal.
    """
    rates = dict(zip(network.nodes, flows(network).tolist(), strict=True))
    needed = overloads(network, flows(network))
    extra = Counter(
        {node.name: needed[node.name] - (node.servers or 0) for node in network.nodes if node.name in needed}
    )
    if extra.total() > budget:
        return None
    staffed = [node for node in network.nodes if node.servers and rates[node]]

    def change(at: int) -> tuple[float, int]:
        node = staffed[at]
        now = (node.servers or 0) + extra[node.name]
        lines = [solve(replace(node.station(rates[node]), servers=count)).Lq for count in (now, now + 1)]
        return lines[1] - lines[0], at

    queue = sorted(map(change, range(len(staffed))))
    while queue and extra.total() < budget:
        work.report(extra.total() / budget)
        _, at = heapq.heappop(queue)
        extra[staffed[at].name] += 1
        heapq.heappush(queue, change(at))
    return Spending(dict(extra), True)


def spend(
    network: Network, names: list[str], budget: int, loss: Loss, most_trials: int = _MOST_TRIALS
) -> Spending:
    """When stations affect each other: every way if there are few, else one server at a time."""
    if math.comb(len(names) + budget - 1, budget) <= most_trials:
        ways = work.steps([Counter(way) for way in combinations_with_replacement(names, budget)], 0.9)
        return Spending(dict(min(ways, key=lambda way: loss(with_more(network, way)))), True)
    extra: Counter[str] = Counter()
    while left := budget - extra.total():
        lot = min(left, math.ceil(budget * len(names) / most_trials))
        ways = work.steps([extra + Counter({name: lot}) for name in names], 0.9 * lot / left)
        extra = min(ways, key=lambda way: loss(with_more(network, way)))
    return Spending(dict(extra), False)
