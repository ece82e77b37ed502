"""Network."""

import math

from queueing_core.networks import can_be_held_up, limit_under_blocking, overloaded, solve_with
from queueing_ui.kit.blocks import Figure
from queueing_ui.kit.starts import Start
from queueing_ui.kit.topic import (
    ARRANGEMENTS,
    Pins,
    Report,
    Standing,
    Topic,
)
from queueing_ui.topics.network import answer
from queueing_ui.topics.network.editing import BLANK
from queueing_ui.topics.network.examples import EXAMPLES
from queueing_ui.topics.network.forms import FORMS
from queueing_ui.topics.network.inputs import NetworkInputs


def _standing(inputs: NetworkInputs) -> Standing:
    stations, rules = inputs.network.read()
    result = solve_with(stations, rules, inputs.network.by_textbook)
    figures = answer.key_figures(stations, result)
    limit = limit_under_blocking(stations, rules) if can_be_held_up(stations, rules) else None
    if not math.isfinite(result.W) or overloaded(stations) or (limit and limit.factor <= 1):
        return Standing(figures, "cannot keep up")
    if stations.population or rules.endless:
        figures = [figures[-1], *figures[:-1]]  # it is output that a closed loop is run for
    servers = sum(node.servers or 0 for node in stations.nodes)
    return Standing([*figures[:3], Figure("Servers", servers, "number", basis=result.basis)])


NETWORK = Topic(
    name="network",
    title=answer.TITLE,
    address="network",
    group=ARRANGEMENTS,
    inputs=NetworkInputs,
    answer=answer.answer,
    shows_changes=True,
    forms=FORMS,
    pins=Pins("network", "Networks", _standing),
    report=Report(lambda inputs: inputs.network.given()),
    examples=EXAMPLES,
    starts=[
        Start(
            name="bottleneck",
            place=80,
            goal="Find a bottleneck",
            plan=lambda fresh, _: fresh.changed("network", **BLANK),
        )
    ],
)
