"""What an open network can carry when full stations hold up those before them."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.networks.advice import tipping_factor
from queueing_core.networks.network import Network, NetworkPerformance, shares_of
from queueing_core.networks.open import flows
from queueing_core.networks.simulated import Rules, simulate_network

_SERVICES = 300_000


class Limit(NamedTuple):
    """Past `factor` times today's arrivals, the line at `station` grows without end."""

    factor: float
    station: str


def can_be_held_up(network: Network, rules: Rules) -> bool:
    """Whether a station with unlimited room sends customers to one that may be full."""
    if network.population or rules.endless or not rules.blocking:
        return False
    shares, limited = shares_of(network), np.array([bool(node.capacity) for node in network.nodes])
    return bool((shares[~limited & (flows(network) > 0)][:, limited] > 0).any())


def limit_under_blocking(network: Network, rules: Rules) -> Limit | None:
    """By simulation under too much demand, and again under less, in case the streams crowded each other out.

    None if the stations that lose customers keep every line from growing.
    """
    wanted, trial, found = flows(network), 1.3 * tipping_factor(network), None
    if not math.isfinite(trial):
        trial = 2.0
    for _ in work.steps(range(3), 0.3):
        busier = [replace(node, external_rate=trial * node.external_rate) for node in network.nodes]
        result = simulate_network(replace(network, nodes=busier), rules, _SERVICES)
        carried = {
            node.name: result.nodes[node.name].throughput / rate
            for node, rate in zip(network.nodes, wanted.tolist(), strict=True)
            if rate and never_rests(node.name, network, result)
        }
        if not carried:
            break
        station, before = min(carried, key=carried.__getitem__), found
        found = Limit(carried[station], station)
        if not found.factor or (before and found.factor < 1.02 * before.factor):
            break
        trial = 1.08 * found.factor
    return found


def never_rests(name: str, network: Network, result: NetworkPerformance) -> bool:
    """Whether a station with unlimited room was always working or blocked, or has ever more to hold."""
    node, own = next(node for node in network.nodes if node.name == name), result.nodes[name]
    if node.capacity:
        return False
    return own.starved < 0.002 if node.servers else 100 / node.service_rate < own.W and own.L > 200
