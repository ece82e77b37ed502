"""Closed networks of exponential stations, exactly."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from queueing_core.base import work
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

    def together(a: Spread, b: Spread) -> Spread:
        work.check()
        return _kept(Spread(a.first + b.first, _convolved(a.p, b.p)), total)

    spreads = [_kept(Spread(0, p), total) for p in _independent_counts(steps, total)]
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


def _independent_counts(steps: Floats, total: int) -> Floats:
    """Each station's distribution on its own, at a scale of flows that makes them add up to about `total`.

    `steps` holds log(P_n / P_(n-1)) at a scale of 1. The scale's logarithm is found by Newton's method.
    """
    counts = np.arange(total + 1.0)
    untilted = np.column_stack([np.zeros(len(steps)), np.cumsum(steps, axis=1)])
    low, high = -steps.max() - np.log(len(steps)) - 2, -steps[:, -1].max() + 2
    tilt = float(-steps[:, -1].max())  # where the bottleneck just keeps up
    while True:
        work.check()
        weights = untilted + tilt * counts
        weights -= weights.max(axis=1, keepdims=True)
        np.exp(np.maximum(weights, -300, out=weights), out=weights)
        weights /= weights.sum(axis=1, keepdims=True)
        means = weights @ counts
        excess, variance = means.sum() - total, max((weights @ counts**2 - means**2).sum(), 0.01)
        if abs(excess) <= 0.7 * variance**0.5 or high - low < 1e-9:
            return weights
        low, high = (tilt, high) if excess < 0 else (low, tilt)
        newton = tilt - excess / variance
        tilt = newton if low < newton < high else (low + high) / 2


def _convolved(a: Floats, b: Floats) -> Floats:
    """Directly while that is quick. By transform, what is under 1e-15 of the peak is rounding, and is cut."""
    if len(a) * len(b) < 1_000_000:
        return np.convolve(a, b)
    from scipy.signal import fftconvolve

    p = fftconvolve(a, b)
    return np.where(p > 1e-15 * p.max(), p, 0.0)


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
