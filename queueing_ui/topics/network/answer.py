"""Where is the bottleneck?"""

import math
from dataclasses import replace

import numpy as np

from queueing_core import Network
from queueing_core.base import limits
from queueing_core.networks import (
    NetworkPerformance,
    advice,
    bounds,
    overloaded,
    shares_of,
    simulate_network,
    solve_with,
)
from queueing_ui.kit import diagrams
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Kind, Notes, Table
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed, percent
from queueing_ui.topics.line.measures import method_of
from queueing_ui.topics.network import advice as network_advice
from queueing_ui.topics.network import charts
from queueing_ui.topics.network.advice import Case, endless, side_by_side
from queueing_ui.topics.network.inputs import NetworkInputs

TITLE = "Network"


def answer(inputs: NetworkInputs) -> Answer:
    network, rules = inputs.network.read()
    if not (network.population or rules.endless or any(node.external_rate for node in network.nodes)):
        return Answer(
            TITLE,
            "Nobody arrives. Give a station arrivals from outside, "
            "or set the number circulating for a closed loop.",
        )
    case = Case(inputs, network, rules, solve_with(network, rules, inputs.network.carry_variability))
    result, over = case.result, overloaded(network)
    times = _time_charts(case)
    blocks = [_diagram(case, over, wide=len(network.nodes) > 4 or len(times) > 1), *times]
    if network.population:
        blocks += _population_charts(case)
    details = {
        "Before and after a change": lambda: network_advice.before_and_after(case),
        "Spread a budget of servers": lambda: network_advice.budget(case),
    }
    if result.basis == "approximate" and not over:
        details["Both approximations"] = lambda: [
            side_by_side(
                "Both approximations",
                {
                    name: solve_with(network, rules, carry)
                    for name, carry in (("Independent", False), ("Whitt's QNA", True))
                },
            )
        ]
    checkable = result.basis != "simulated" and not over
    return Answer(
        TITLE,
        _sentence(case, over),
        method_of(result),
        result.warnings,
        _figures(network, result),
        [*blocks, _station_table(network, result), *([] if over else network_advice.ranking(case))],
        details | {"Assumptions": lambda: [_assumptions(case)]},
        check=(
            lambda: [
                side_by_side(
                    "Formula against simulation",
                    {"Formula": result, "Simulated": simulate_network(network, rules, 3_000_000, 1)},
                )
            ]
        )
        if checkable
        else None,
    )


def _sentence(case: Case, over: dict[str, int]) -> str:
    network, result = case.network, case.result
    demand = sum(node.external_rate for node in network.nodes)
    factor = advice.tipping_factor(network) if demand and not case.rules.endless else math.inf
    if over:
        needs = listed([f"{name} needs at least {counted(count, 'server')}" for name, count in over.items()])
        limit = (
            f" As staffed, the network tips over at {figure(demand * factor)} arrivals an hour."
            if factor < math.inf
            else ""
        )
        return f"{listed(list(over))} cannot keep up, so the line there grows without end: {needs}.{limit}"
    trip = (
        f"{'One round' if network.population else 'A visit'} takes {duration(result.W * HOUR)}, "
        f"{percent(result.Wq / (result.W or 1), 2)} of it waiting"
    )
    if not (name := advice.bottleneck(network, result)):
        return f"There is no bottleneck: no station that is used has a limit on its servers. {trip}."
    sentence = f"{name} is the bottleneck, busy {percent(result.nodes[name].utilization)} of the time"
    busiest = result.nodes[name].utilization
    if ties := [
        other
        for other, node in result.nodes.items()
        if other != name and abs(node.utilization - busiest) < 1e-9
    ]:
        sentence += f"; {listed(ties, most=3)} {'is' if len(ties) == 1 else 'are'} just as busy"
    if network.population:
        knee = bounds(network).knee
        return (
            f"{sentence}. {trip}, giving {figure(result.throughput)} rounds an hour. "
            f"Past about {figure(knee, 2)} in the loop, each extra one mostly adds waiting."
        )
    if case.rules.endless:
        return f"{sentence}. The line turns out {figure(result.throughput)} an hour."
    return (
        f"{sentence}. {trip}. The network reaches its limit at {figure(demand * factor)} arrivals an hour, "
        f"{percent(factor)} of today's."
    )


def _figures(network: Network, result: NetworkPerformance) -> list[Figure]:
    def shown(label: str, member: str, kind: Kind) -> Figure:
        scale = HOUR if kind == "time" else 1.0
        return Figure(
            label,
            endless(getattr(result, member) * scale),
            kind,
            result.basis,
            result.half_width.get(member, 0) * scale,
        )

    figures = [
        shown("Time for one round" if network.population else "Time in the network (W)", "W", "time"),
        shown("Of which waiting (Wq)", "Wq", "time"),
        shown("In the network (L)", "L", "number"),
    ]
    if math.inf > result.W:
        figures.insert(2, Figure("Share spent waiting", result.Wq / (result.W or 1), "share", result.basis))
        figures.append(
            shown("Rounds per hour" if network.population else "Finished per hour", "throughput", "number")
        )
    return figures


def _diagram(case: Case, over: dict[str, int], wide: bool) -> Block:
    network, found = case.network, case.result.nodes
    stations: dict[str, tuple[float, str]] = {}
    moves: dict[tuple[str | None, str | None], str] = {}
    for node, shares in zip(network.nodes, shares_of(network), strict=True):
        own = found[node.name]
        caption = (
            "overloaded"
            if node.name in over
            else f"{percent(own.utilization, 2)} busy"
            if node.servers
            else "no line"
        )
        stations[node.name] = (own.utilization, caption)
        if node.external_rate or node.name in case.rules.endless:
            moves[None, node.name] = figure(node.external_rate or own.throughput)
        moves |= {
            (node.name, network.nodes[to].name): figure(own.throughput * shares[to])
            for to in np.flatnonzero(shares).tolist()
        }
        if shares.sum() < 1 - 1e-9:
            moves[node.name, None] = figure(own.throughput * (1 - shares.sum()))
    reading = f"Arrows give customers an hour; colour is utilization. {case.result.basis.capitalize()}."
    return Chart("The flow", diagrams.flow(stations, moves), reading, wide)


def _time_charts(case: Case) -> list[Block]:
    basis, nodes = case.result.basis.capitalize(), {node.name: node for node in case.network.nodes}
    found = {name: own for name, own in case.result.nodes.items() if own.Wq < math.inf}
    if not found:
        return []
    visits, waits, stays = np.array([(own.visits, own.Wq, own.W) for own in found.values()]).T
    serving = (
        np.minimum([1 / nodes[name].service_rate for name in found], stays - waits)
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
    left_out = " Overloaded stations are left out." * (len(found) < len(nodes))
    blocks: list[Block] = [
        Chart(
            "Where the time goes",
            charts.by_station(list(found), parts, "Time per customer", True),
            f"The most goes to {most}.{left_out} {basis}.",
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
        reading = (
            "Stations before the bottleneck are blocked by a full buffer; "
            f"those after it are starved. {basis}."
        )
        blocks.append(
            Chart(
                "Working, blocked and starved",
                charts.by_station(list(staffed), shares, "Share of the servers' time", False),
                reading,
            )
        )
    return blocks


def _population_charts(case: Case) -> list[Block]:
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
        for count in counts
    ]
    rates = np.array([each.throughput for each in found])
    if not rates.all():
        return []
    best = np.minimum(counts / ideal.round_trip, ideal.most)
    basis = "Exact" if all(each.basis == "exact" for each in found) else "Simulated"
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
            f"{limit} {basis}.",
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
            f"With no waiting a round takes {duration(ideal.round_trip * HOUR)}. {basis}.",
        ),
    ]


def _station_table(network: Network, result: NetworkPerformance) -> Table:
    extras = (
        {"blocked": "Blocked", "starved": "Starved", "p_block": "Lost"} if result.basis == "simulated" else {}
    )
    rows = []
    for node in network.nodes:
        own = result.nodes[node.name]
        row = [
            node.name,
            node.servers or "unlimited",
            own.throughput,
            own.visits,
            own.utilization if node.servers else None,
        ]
        row += map(endless, (own.Wq * HOUR, own.W * HOUR, own.Lq, own.L))
        rows.append(
            row + [getattr(own, name) for name in extras] + [own.half_width["Wq"] * HOUR] if extras else row
        )
    columns: dict = {
        "Station": "text",
        "Servers": "number",
        "Served per hour": "number",
        "Visits": "number",
        "Utilization": "share",
        "Wait (Wq)": "time",
        "Time (W)": "time",
        "In line (Lq)": "number",
        "Present (L)": "number",
    }
    columns |= dict.fromkeys(extras.values(), "share") | ({"Wait ± (95%)": "time"} if extras else {})
    return Table(
        "By station",
        columns,
        rows,
        f"Times are for one visit. {result.basis.capitalize()}.",
        digits=3 if extras else 4,
    )


def _assumptions(case: Case) -> Notes:
    lines = [
        "Arrivals from outside are random and steady. Each station serves one shared line, first come, "
        "first served, and moving takes no time.",
        "Formulas send customers on by chance, in the shares given. "
        "Check by simulation to see a rotation or classes followed exactly.",
        "A blocked server holds its finished customer until there is room. "
        "Someone from outside who finds a station full is lost.",
    ]
    if case.network.population:
        lines.append(
            f"A round starts and ends at {case.network.nodes[0].name}, the first station. "
            "In a closed loop a full station always blocks."
        )
    return Notes("Assumptions", lines)
