"""A network's figures as tables."""

import math
from collections.abc import Mapping

from queueing_core import Network
from queueing_core.networks import NetworkPerformance
from queueing_ui.kit.blocks import Cell, Table
from queueing_ui.kit.numbers import HOUR
from queueing_ui.topics.line.measures import method_of


def endless(value: float) -> float | str:
    return value if math.isfinite(value) else "no end"


def side_by_side(title: str, results: Mapping[str, NetworkPerformance]) -> Table:
    def row(label: str, member: str, station: str = "") -> list:
        parts = [result.nodes[station] if station else result for result in results.values()]
        kind, scale = ("time", HOUR) if member[0] == "W" else ("number", 1.0)
        first, second = (getattr(part, member) * scale for part in parts)
        margins = [Cell(part.half_width[member] * scale, kind) for part in parts[1:] if part.half_width]  # type: ignore[arg-type]
        change = second / first - 1 if first and math.isfinite(first + second) else None
        return [label, Cell(endless(first), kind), Cell(endless(second), kind), *margins, change]  # type: ignore[arg-type]

    first, second = results.values()
    rows = [
        row("Time in the network", "W"),
        row("Of which waiting", "Wq"),
        row("Finished per hour", "throughput"),
    ]
    rows += [
        row(f"Wait at {name}", "Wq", name)
        for name in first.nodes
        if first.nodes[name].Wq or second.nodes[name].Wq
    ]
    columns: dict = (
        {"Figure": "text"}
        | dict.fromkeys([*results, *(["± (95%)"] if second.half_width else [])], "number")
        | {"Difference": "share"}
    )
    note = " ".join(dict.fromkeys([method_of(first), method_of(second), *second.warnings]))
    return Table(title, columns, rows, note=note, digits=4)


def station_table(network: Network, result: NetworkPerformance) -> Table:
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
        note="Times are for one visit.",
        digits=3 if extras else 4,
    )
