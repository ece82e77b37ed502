"""Where is the bottleneck?"""

import math
from dataclasses import replace

from queueing_core import Network
from queueing_core.networks import (
    NetworkPerformance,
    advice,
    bounds,
    can_be_held_up,
    limit_under_blocking,
    needs_simulation,
    overloaded,
    simulate_network,
    solve_open,
    solve_with,
)
from queueing_ui.kit.blocks import Answer, Block, Figure, Kind, Notes, Premise, premise
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed, percent
from queueing_ui.topics.line.measures import method_of
from queueing_ui.topics.network import advice as network_advice
from queueing_ui.topics.network.advice import Case
from queueing_ui.topics.network.inputs import NetworkInputs, Stations
from queueing_ui.topics.network.overview import flow_diagram, population_charts, time_charts
from queueing_ui.topics.network.tables import endless, side_by_side, station_table

TITLE = "Network"
TEXTBOOK = "Beside the textbook's shortcut"


def answer(inputs: NetworkInputs) -> Answer:
    if not inputs.network.rows("stations"):
        return Answer(TITLE, "List the steps that your customers go through.")
    network, rules = inputs.network.read()
    if not (network.population or rules.endless or any(node.external_rate for node in network.nodes)):
        return Answer(
            TITLE,
            "Nobody arrives. Give a station arrivals from outside, "
            "or set the number circulating for a closed loop.",
        )
    result, over = solve_with(network, rules, inputs.network.by_textbook), overloaded(network)
    limit = limit_under_blocking(network, rules) if can_be_held_up(network, rules) else None
    case, held_up = Case(inputs, network, rules, result, limit), limit is not None and limit.factor <= 1
    times = time_charts(case)
    blocks = [
        flow_diagram(
            case,
            [*over, limit.station] if limit and held_up else list(over),
            wide=len(network.nodes) > 4 or len(times) > 1,
        ),
        *times,
    ]
    if network.population:
        blocks += population_charts(case)
    details = {
        "Before and after a change": lambda: network_advice.before_and_after(case),
        "Spread a budget of servers": lambda: network_advice.budget(case),
    }
    has_shortcuts = result.basis != "exact" and not needs_simulation(network, rules)
    if has_shortcuts and not over:
        details[TEXTBOOK] = lambda: _beside_the_shortcuts(case)
    is_example = not inputs.network.is_given("stations")
    if is_example and TEXTBOOK in details:  # so that a student can match the book
        blocks += details.pop(TEXTBOOK)()
    checkable = result.basis != "simulated" and not over
    return Answer(
        TITLE,
        _sentence(case, over),
        method="Exact for steady demand; peaks make it worse."
        if result.basis == "exact"
        else method_of(result),
        warnings=result.warnings,
        figures=key_figures(
            network,
            replace(result, L=math.inf, W=math.inf, Wq=math.inf, half_width={})
            if held_up or over
            else result,
        ),
        premises=premises_of(inputs.network, network),
        is_example=is_example,
        risk=lambda: "Demand is taken as steady. A rush builds longer lines, at the bottleneck first.",
        screen_only=("Before and after a change", "Spread a budget of servers", TEXTBOOK),
        blocks=[
            *blocks,
            station_table(network, result),
            *([] if over or held_up else network_advice.ranking(case)),
        ],
        details=details | {"Assumptions": lambda: [_assumptions(case)]},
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


def _beside_the_shortcuts(case: Case) -> list[Block]:
    network, rules = case.network, case.rules
    ours = solve_with(network, rules) if case.inputs.network.by_textbook else case.result
    textbook = solve_with(network, rules, by_textbook=True)
    if ours.basis != "simulated":
        return [side_by_side(TEXTBOOK, {"Whitt's QNA": ours, "Textbook": textbook})]
    return [
        side_by_side(TEXTBOOK, {"Textbook": textbook, "Simulated": ours}),
        side_by_side("Beside Whitt's QNA", {"Whitt's QNA": solve_open(network), "Simulated": ours}),
    ]


def _sentence(case: Case, over: dict[str, int]) -> str:
    network, result = case.network, case.result
    demand = sum(node.external_rate for node in network.nodes)
    most = demand * advice.tipping_factor(network) if demand and not case.rules.endless else math.inf
    if case.limit:
        most = demand * case.limit.factor
    if case.limit and case.limit.factor <= 1 and not over:
        return (
            f"{case.limit.station} cannot keep up, because it is blocked whenever the next station is full. "
            f"The limit is about {figure(most, 3)} arrivals an hour, and {figure(demand)} come: add "
            f"room or servers after it."
        )
    if over:
        needs = listed(
            [f"{name} needs at least {counted(count, 'server')}" for name, count in over.items()], 3
        )
        limit = f" As staffed, the limit is {figure(most)} arrivals an hour." if most < math.inf else ""
        return f"{listed(list(over), 3)} cannot keep up: {needs}.{limit}"
    trip = f"{'One round' if network.population else 'A visit'} takes {duration(result.W * HOUR)}"
    if not (name := advice.bottleneck(network, result)):
        return f"There is no bottleneck: no station that is used has a limit on its servers. {trip}."
    busiest = result.nodes[name].utilization
    sentence = f"{name} is the bottleneck, busy {percent(busiest)} of the time"
    ties = [
        other
        for other, node in result.nodes.items()
        if other != name and abs(node.utilization - busiest) < 1e-9
    ]
    if ties:
        sentence += f"; {listed(ties, most=3)} {'is' if len(ties) == 1 else 'are'} just as busy"
    if network.population:
        knee = figure(bounds(network).knee, 2)
        return f"{sentence}. Past about {knee} in the loop, each extra one mostly adds waiting."
    if case.rules.endless:
        return f"{sentence}. The line turns out {figure(result.throughput)} an hour."
    if (lost := 1 - result.throughput / demand) > 0.005 and any(own.p_block for own in result.nodes.values()):
        return f"{sentence}. {trip}, and {percent(lost)} are lost at a full station."
    if not case.limit and any(node.capacity for node in network.nodes):
        return f"{sentence}. {trip}, and hardly anyone is lost at a full station."
    return (
        f"{sentence}. {trip}, and the limit is {'about ' if case.limit else ''}{figure(most)} arrivals "
        f"an hour."
    )


def key_figures(network: Network, result: NetworkPerformance) -> list[Figure]:
    def shown(label: str, member: str, kind: Kind) -> Figure:
        scale = HOUR if kind == "time" else 1.0
        return Figure(
            label,
            endless(getattr(result, member) * scale),
            kind,
            basis=result.basis,
            half_width=result.half_width.get(member, 0) * scale,
            better="higher" if member == "throughput" else "lower",
            digits=3 if member == "throughput" else 0,
        )

    figures = [
        shown("Time for one round" if network.population else "Time for a visit", "W", "time"),
        shown("Of which waiting", "Wq", "time"),
        shown("Present", "L", "number"),
    ]
    if math.isfinite(result.W):
        figures.append(
            shown("Rounds per hour" if network.population else "Finished per hour", "throughput", "number")
        )
    return figures


def premises_of(settings: Stations, network: Network) -> list[Premise]:
    found = [premise("network", settings, "stations", text=listed([node.name for node in network.nodes], 4))]
    found += [
        Premise(f"Arrival variability at {node.name}", figure(node.arrival_cv), True, ())
        for node in network.nodes
        if node.external_rate and node.arrival_cv != 1
    ]
    return found + [
        premise("network", settings, name) for name in ("scale", "population") if settings.is_given(name)
    ]


def _assumptions(case: Case) -> Notes:
    lines = [
        method_of(case.result),
        "Demand is steady, and the gaps between arrivals from outside are gamma-shaped. Each station serves "
        "one shared line, first come, first served, and moving takes no time.",
        "A station that serves in batches waits until it has a full one.",
        "A blocked server holds its finished customer until there is room. "
        "Someone from outside who finds a station full is lost.",
    ]
    if case.network.population:
        lines.append(
            f"A round starts and ends at {case.network.nodes[0].name}, the first station. "
            "In a closed loop a full station always blocks."
        )
    return Notes("Assumptions", lines)
