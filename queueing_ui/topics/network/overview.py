"""A network at a glance: its flow, where the time goes, and what more customers would do."""

import math
from dataclasses import replace

import numpy as np

from queueing_core.base import limits, work
from queueing_core.networks import bounds, shares_of, solve_with
from queueing_ui.kit import diagrams
from queueing_ui.kit.blocks import Block, Chart, if_other, weakest
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.network import charts
from queueing_ui.topics.network.advice import Case


def flow_diagram(case: Case, over: list[str], wide: bool) -> Block:
    network, found = case.network, case.result.nodes
    stations: dict[str, tuple[float, str]] = {}
    moves: dict[tuple[str | None, str | None], str] = {}
    for node, shares in zip(network.nodes, shares_of(network), strict=True):
        own = found[node.name]
        caption = f"{percent(own.utilization, 2)} busy" if node.servers else "no line"
        if node.name in over:
            caption = "overloaded"
        stations[node.name] = (own.utilization, caption)
        if node.external_rate or node.name in case.rules.endless:
            moves[None, node.name] = figure(node.external_rate or own.throughput)
        moves |= {
            (node.name, network.nodes[to].name): figure(own.throughput * shares[to])
            for to in np.flatnonzero(shares).tolist()
        }
        if shares.sum() < 1 - 1e-9:
            moves[node.name, None] = figure(own.throughput * (1 - shares.sum()))
    reading = "Arrows give customers an hour; colour is utilization."
    return Chart("The flow", diagrams.flow(stations, moves), reading, wide)


def time_charts(case: Case) -> list[Block]:
    nodes = {node.name: node for node in case.network.nodes}
    found = {name: own for name, own in case.result.nodes.items() if own.Wq < math.inf}
    if not found:
        return []
    visits, waits, stays = np.array([(own.visits, own.Wq, own.W) for own in found.values()]).T
    batches = dict(case.rules.batches)
    serving = (
        np.minimum([batches.get(name, 1) / nodes[name].service_rate for name in found], stays - waits)
        if case.result.basis == "simulated"
        else stays - waits
    )
    held = np.where([own.blocked > 0 for own in found.values()], stays - waits - serving, 0)
    parts = {
        "Waiting": visits * waits,
        "In service": visits * np.maximum(serving, 0),
        "Blocked": visits * held,
    }
    most = list(found)[int(np.argmax(visits * stays))]
    left_out = " Overloaded stations are left out." if len(found) < len(nodes) else ""
    blocks: list[Block] = [
        Chart(
            "Where the time goes",
            charts.by_station(list(found), parts, "Time per customer", True),
            f"The most goes to {most}.{left_out}",
        )
    ]
    staffed = {name: own for name, own in found.items() if nodes[name].servers}
    if staffed and (case.rules.endless or any(own.blocked for own in found.values())):
        shares = dict(
            zip(
                ("Working", "Blocked", "Starved"),
                np.array([(own.utilization, own.blocked, own.starved) for own in staffed.values()]).T,
                strict=True,
            )
        )
        reading = "Stations before the bottleneck are blocked by a full buffer; those after it are starved."
        blocks.append(
            Chart(
                "Working, blocked and starved",
                charts.by_station(list(staffed), shares, "Share of the servers' time", False),
                reading,
            )
        )
    return blocks


def population_charts(case: Case) -> list[Block]:
    network, result, ideal = case.network, case.result, bounds(case.network)
    now = network.population or 1
    room = sum(node.capacity or limits.MAX_CLOSED_POPULATION + 1 for node in network.nodes) - 1
    top = int(min(max(1.5 * now, min(2 * ideal.knee, 4 * now), 4), limits.MAX_CLOSED_POPULATION, room))
    points = 6 if result.basis == "simulated" or len(network.nodes) * top > 50_000 else 30
    counts = np.unique(
        np.append(np.linspace(1, top, points).round(), [now, min(round(min(ideal.knee, top)) or 1, top)])
    )
    found = [
        result
        if count == now
        else solve_with(replace(network, population=int(count)), case.rules, services=40_000)
        for count in work.steps(counts, 0.5)
    ]
    rates = np.array([each.throughput for each in found])
    if not rates.all():
        return []
    best = np.minimum(counts / ideal.round_trip, ideal.most)
    basis = if_other(weakest(*(each.basis for each in found)), result.basis)
    limit = (
        f"It levels off at {figure(ideal.most)} an hour; the knee is at {figure(ideal.knee)}."
        if ideal.most < math.inf
        else "Nothing limits it."
    )
    return [
        Chart(
            "Throughput against population",
            charts.against_population(
                counts, rates, best, "Rounds per hour", (now, result.throughput), ideal.knee, False
            ),
            f"{limit}{basis}",
        ),
        Chart(
            "Cycle time against population",
            charts.against_population(
                counts,
                counts / rates,
                counts / best,
                "Time for one round",
                (now, result.W),
                ideal.knee,
                True,
            ),
            f"With no waiting a round takes {duration(ideal.round_trip * HOUR)}.{basis}",
        ),
    ]
