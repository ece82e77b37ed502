"""What a change to the network would buy."""

import math
from dataclasses import dataclass, replace

from queueing_core import InputError, Network
from queueing_core.base import limits, work
from queueing_core.networks import Limit, NetworkPerformance, Rules, advice, solve_with
from queueing_ui.kit.blocks import Block, Notes, Table, written
from queueing_ui.kit.numbers import counted, listed
from queueing_ui.topics.network.inputs import NetworkInputs
from queueing_ui.topics.network.tables import side_by_side


@dataclass(frozen=True)
class Case:
    inputs: NetworkInputs
    network: Network
    rules: Rules
    result: NetworkPerformance
    limit: Limit | None = None

    @property
    def by_output(self) -> bool:
        """Where buffers cap the waiting, or supply has no end, more servers show in what comes out."""
        return bool(self.rules.endless) or any(node.p_block > 0.001 for node in self.result.nodes.values())

    @property
    def noise(self) -> float:
        """The change in `loss` that a simulation cannot tell from chance."""
        margin = self.result.half_width.get
        return margin("throughput", 0.0) if self.by_output else margin("Wq", 0.0) * self.result.throughput

    def solved(self, network: Network) -> NetworkPerformance:
        return solve_with(network, self.rules, self.inputs.network.by_textbook, services=150_000)

    def loss(self, network: Network) -> float:
        result = self.solved(network)
        return -result.throughput if self.by_output else sum(node.Lq for node in result.nodes.values())

    def candidates(self) -> list[str]:
        """The stations with the most waiting or work, as many as can be tried in a moment."""
        found = self.result.nodes
        staffed = [
            node.name
            for node in self.network.nodes
            if node.servers
            and (node.capacity or node.servers) < limits.MAX_COUNT - 1000
            and found[node.name].throughput
        ]
        slow = self.result.basis == "simulated" or len(found) * (self.network.population or 1) > 50_000
        return sorted(
            staffed, key=lambda name: -(found[name].utilization if self.by_output else found[name].Lq)
        )[: 4 if slow else 20]


def ranking(case: Case) -> list[Block]:
    wages, now = case.inputs.network.wages(case.inputs.costs.known_wage), case.loss(case.network)
    priced = wages is not None
    wages = wages or dict.fromkeys(case.result.nodes, 1.0)
    gains = {
        name: now - case.loss(advice.with_more(case.network, {name: 1}))
        for name in work.steps(case.candidates())
    }
    order = sorted(gains, key=lambda name: -gains[name] / max(wages[name], 1e-12))
    what = "More finished per hour" if case.by_output else "Hours of waiting saved per hour"
    rows = [
        (name, gains[name], wages[name], gains[name] / wages[name] if wages[name] else "free")
        if gains[name] > case.noise
        else (name, "none that shows", wages[name], None)
        for name in order
    ]
    columns: dict = {
        "One more server at": "text",
        what: "number",
        "Cost per hour": "money",
        "For each unit of cost": "number",
    }
    table = Table(
        "Where the next server should go",
        columns,
        rows,
        note="Best first.",
        currency=case.inputs.costs.currency,
    )
    if not priced:
        table = table.without("Cost per hour", "For each unit of cost")
    return [table] if rows else []


def before_and_after(case: Case) -> list[Block]:
    settings, nodes = case.inputs.network, {node.name: node for node in case.network.nodes}
    name = (
        settings.change_at
        if settings.change_at in nodes
        else advice.bottleneck(case.network, case.result) or next(iter(nodes))
    )
    if nodes[name].servers and (nodes[name].servers or 0) + settings.change_servers < 1:
        raise InputError(
            name, ..., f"it has {counted(nodes[name].servers or 0, 'server')}, and needs to keep one"
        )
    changed = advice.with_more(case.network, {name: settings.change_servers})
    changed = replace(
        changed,
        nodes=[
            replace(n, service_rate=n.service_rate * settings.change_speed) if n.name == name else n
            for n in changed.nodes
        ],
    )
    after = solve_with(changed, case.rules, settings.by_textbook)
    what = (
        f"{name} with {settings.change_servers:+,} servers, "
        f"at {written(settings.change_speed, 'share')} of today's speed."
    )
    next_up = advice.bottleneck(changed, after)
    return [
        Notes("", [what + (f" The bottleneck is then {next_up}." if next_up else "")]),
        side_by_side("Before and after", {"Before": case.result, "After": after}),
    ]


def budget(case: Case) -> list[Block]:
    count, network, names = case.inputs.network.budget, case.network, case.candidates()
    if not names:
        return [Notes("", ["No station that is used has a limit on its servers."])]
    spending: advice.Spending | None
    # Where variability is carried, a server at one station changes the waits at the next.
    carried = case.result.basis != "exact" and math.inf > case.result.W
    if network.population or case.result.basis == "simulated" or carried:
        slow = case.result.basis == "simulated" or len(network.nodes) * (network.population or 1) > 5_000
        spending = advice.spend(network, names, count, case.loss, *([20] if slow else []))
        spending = replace(
            spending,
            proven=spending.proven and len(names) == sum(bool(node.servers) for node in network.nodes),
        )
    else:
        spending = advice.spend_independent(network, count)
    if spending is None:
        return [
            Notes(
                "", [f"{counted(count, 'more server')} cannot make every station keep up. Raise the budget."]
            )
        ]
    placed = listed([f"{more:,} at {name}" for name, more in spending.extra.items() if more], most=30)
    how = (
        "No other way of placing them does better."
        if spending.proven
        else "They were placed one by one where each helped most, which may not be the very best."
    )
    after = solve_with(advice.with_more(network, spending.extra), case.rules, case.inputs.network.by_textbook)
    return [
        Notes("", [f"Put {placed}. {how}"]),
        side_by_side("With the budget spent", {"Before": case.result, "After": after}),
    ]
