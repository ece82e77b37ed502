"""Closed networks of exponential stations, exactly."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.models.transient import EMPTY, Spread
from queueing_core.networks.network import Network, NetworkPerformance, by_littles_law, shares_of
from queueing_core.networks.open import most_rates


def visit_ratios(network: Network) -> Floats:
    """Visits to each node for one to the first."""
    shares = shares_of(network)
    return np.append(1.0, np.linalg.solve(np.eye(len(shares) - 1) - shares[1:, 1:].T, shares[0, 1:]))


def solve_closed(network: Network) -> NetworkPerformance:
    """By convolution, in which every term is positive; mean value analysis subtracts, and loses its digits.

    The counts are independent stations' counts, given that they add up to the population. Any common
    scale of the flows gives the same answer, so the one is used that makes the expected total the
    population: then nothing that matters overflows or underflows.

    >>> from queueing_core.networks.network import Node
    >>> running = Node(name="running", service_rate=3, servers=None)
    >>> nodes = [running, Node(name="repair", service_rate=12, servers=2)]
    >>> ring = [("running", "repair", 1), ("repair", "running", 1)]
    >>> round(solve_closed(Network(nodes=nodes, routing=ring, population=10)).nodes["repair"].L, 3)
    3.166
    """
    total, visits = network.population or 1, visit_ratios(network)
    counts = np.arange(total + 1.0)
    servers = np.array([min(node.servers or total, total) for node in network.nodes])
    speeds = np.array([node.service_rate for node in network.nodes])
    steps = np.log(visits / speeds)[:, None] - np.log(np.minimum(counts[1:], servers[:, None]))

    def alone(tilt: float) -> Floats:
        logs = np.column_stack([np.zeros(len(steps)), np.cumsum(steps + tilt, axis=1)])
        weights = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -300))
        return weights / weights.sum(axis=1, keepdims=True)

    low, high = -steps.max() - np.log(len(steps)) - 2, -steps[:, -1].max() + 2
    while (
        abs((expected := float((alone(tilt := (low + high) / 2) * counts).sum())) - total) > 0.2 * total**0.5
        and high - low > 1e-9
    ):
        low, high = (tilt, high) if expected < total else (low, tilt)

    def together(a: Spread, b: Spread) -> Spread:
        return _kept(Spread(a.first + b.first, np.convolve(a.p, b.p)), total)

    spreads = [_kept(Spread(0, p), total) for p in alone(tilt)]
    before = list(accumulate(spreads[:-1], together, initial=EMPTY))
    after = list(accumulate(spreads[:0:-1], together, initial=EMPTY))[::-1]
    p = np.array(
        [
            own.over(0, total + 1) * together(a, b).over(0, total + 1)[::-1]
            for own, a, b in zip(spreads, before, after, strict=True)
        ]
    )
    p /= p.sum(axis=1, keepdims=True)
    busy = (p * np.minimum(counts, servers[:, None])).sum(axis=1)
    rate = float((busy * speeds / visits)[busy.argmax()])
    waiting = (p * np.maximum(counts - servers[:, None], 0)).sum(axis=1)
    return by_littles_law(
        network, visits * rate, waiting, rate, "exact", "closed product-form network, by convolution"
    )


def _kept(spread: Spread, total: int) -> Spread:
    p = spread.p[: max(total + 1 - spread.first, 1)]
    used = np.flatnonzero(p >= 1e-45 * p.max())
    return Spread(spread.first + int(used[0]), p[used[0] : used[-1] + 1] / p.max())


@dataclass(frozen=True)
class Bounds:
    """Throughput is at most `most`, and at most the population over `round_trip`; they meet at the knee."""

    round_trip: float
    most: float

    @property
    def knee(self) -> float:
        return self.round_trip * self.most


def bounds(network: Network) -> Bounds:
    visits = visit_ratios(network)
    return Bounds(
        float(visits @ [1 / node.service_rate for node in network.nodes]),
        float((most_rates(network) / visits).min()),
    )
