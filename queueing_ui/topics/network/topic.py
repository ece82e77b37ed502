"""Network."""

import math
from functools import partial

from queueing_core.networks import can_be_held_up, limit_under_blocking, overloaded, solve_with
from queueing_ui.kit.blocks import Figure
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.section import specs
from queueing_ui.kit.starts import Start
from queueing_ui.kit.topic import (
    FOR_ANALYSTS,
    Report,
    Topic,
    pinned_for,
)
from queueing_ui.kit.yardstick import CASE, Preset, Standing, Yardstick, by_its_own
from queueing_ui.topics.network import answer
from queueing_ui.topics.network.editing import BLANK
from queueing_ui.topics.network.examples import EXAMPLES
from queueing_ui.topics.network.forms import FORMS
from queueing_ui.topics.network.inputs import NetworkInputs, Stations


def _standing(inputs: NetworkInputs) -> Standing:
    stations, rules = inputs.network.read()
    result = solve_with(stations, rules, inputs.network.by_textbook)
    figures = answer.key_figures(stations, result)
    limit = limit_under_blocking(stations, rules) if can_be_held_up(stations, rules) else None
    servers = Figure(
        "Servers", sum(node.servers or 0 for node in stations.nodes), "number", basis=result.basis
    )
    standing = partial(
        Standing, price=servers, target="", premises=answer.premises_of(inputs.network, stations)
    )
    if not math.isfinite(result.W) or overloaded(stations) or (limit and limit.factor <= 1):
        return standing(figures=[servers, *figures], fault="cannot keep up")
    if stations.population or rules.endless:
        figures = [figures[-1], *figures[:-1]]  # it is output that a closed loop is run for
    return standing(figures=[servers, *figures[:3]], service=figures[0])


_BY_THE_NETWORK = Yardstick(
    name="network",
    title="A network",
    inputs=NetworkInputs,
    standing=by_its_own(_standing),
    usual=(
        of_an_input(
            "network.scale",
            specs(Stations)["scale"],
            name="demand",
            example="+20%",
            is_work=True,
            is_the_demand=True,
        ),
    ),
    offered=("network",),
    presets=(Preset("More demand", ("demand",), CASE),),
    is_worked_on=lambda inputs: inputs.network.given(),
)
NETWORK = Topic(
    name="network",
    title=answer.TITLE,
    address="network",
    group=FOR_ANALYSTS,
    inputs=NetworkInputs,
    answer=answer.answer,
    shows_changes=True,
    forms=FORMS,
    pins=pinned_for(_BY_THE_NETWORK.name),
    yardsticks=[_BY_THE_NETWORK],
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
