"""Teams."""

import math
from collections.abc import Iterator

from queueing_core.teams import evaluate, misses
from queueing_ui.kit.blocks import Advice, Figure
from queueing_ui.kit.factor import Factor
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import HOUR, counted
from queueing_ui.kit.section import specs
from queueing_ui.kit.topic import (
    ARRANGEMENTS,
    Report,
    Stage,
    Topic,
    Upkeep,
    pinned_for,
)
from queueing_ui.kit.yardstick import CASE, Preset, Standing, Yardstick, by_its_own
from queueing_ui.topics.line.factors import of_the_target, scaled_demand
from queueing_ui.topics.line.levers import AIMS, SERVICE_LEVEL, WITHIN
from queueing_ui.topics.staffing.inputs import PAY
from queueing_ui.topics.teams import answer
from queueing_ui.topics.teams.examples import EXAMPLES
from queueing_ui.topics.teams.forms import FORMS
from queueing_ui.topics.teams.inputs import Teams, TeamsInputs
from queueing_ui.topics.teams.start import START


def _factors(inputs: TeamsInputs, _: Advice) -> Iterator[Factor]:
    streams = inputs.centre().streams
    arrivals = sum(stream.arrival_rate for stream in streams)
    yield scaled_demand("teams.scale", inputs.teams.scale, arrivals, "an hour")
    if any(row["level"] is None for row in inputs.teams.rows("streams")):
        yield from of_the_target(inputs.target, HOUR / streams[0].service_rate)


def _standing(inputs: TeamsInputs) -> Standing:
    inputs = inputs._replace(teams=answer.sizes_found(inputs).get("teams", inputs.teams))
    centre = inputs.centre()
    result = evaluate(centre)
    missed = int((misses(result, inputs.targets()) > 0).sum())
    figures = [
        Figure("People at work", centre.people, "number", basis=result.basis),
        Figure(
            "Longest average wait",
            max((own.Wq for own in result.streams.values() if not math.isnan(own.Wq)), default=0) * HOUR,
            "time",
            basis=result.basis,
        ),
    ]
    if inputs.is_priced:
        figures.insert(
            0,
            Figure("Pay per hour", centre.cost, "money", basis=result.basis, currency=inputs.costs.currency),
        )
    fault = f"misses the target of {counted(missed, 'stream')}" if missed else ""
    return Standing(figures=figures, price=figures[0], service=figures[-1], fault=fault)


_BY_THE_TEAMS = Yardstick(
    name="teams",
    title="Teams",
    inputs=TeamsInputs,
    standing=by_its_own(_standing),
    usual=(
        of_an_input(
            "teams.scale",
            specs(Teams)["scale"],
            name="demand",
            example="+20%",
            is_work=True,
            is_the_demand=True,
        ),
        SERVICE_LEVEL,
        WITHIN,
        PAY,
    ),
    offered=("teams",),
    aims=AIMS,
    presets=(Preset("More demand", ("demand",), CASE),),
    is_worked_on=lambda inputs: inputs.teams.given(),
)


_SEARCHING = "Searching for the cheapest team sizes"
TEAMS = Topic(
    name="teams",
    title=answer.TITLE,
    address="teams",
    group=ARRANGEMENTS,
    inputs=TeamsInputs,
    first_looks=[
        Stage(answer.at_a_glance),
        Stage(answer.sharpened, "Sharpening the figures"),
        Stage(answer.with_the_best_sizes, _SEARCHING),
        Stage(answer.with_the_frontier, "Finding how many to cross-train at each headcount"),
    ],
    answer=answer.answer,
    doing="Trying the next moves",
    upkeep=Upkeep("teams", answer.sizes_found, doing=_SEARCHING),
    forms=FORMS,
    factors=_factors,
    pins=pinned_for(_BY_THE_TEAMS.name),
    yardsticks=[_BY_THE_TEAMS],
    report=Report(lambda inputs: inputs.teams.given()),
    examples=EXAMPLES,
    starts=[START],
)
