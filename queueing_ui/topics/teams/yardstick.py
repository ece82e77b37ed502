"""The figures by which options for the teams are compared."""

import math

from queueing_core.teams import TeamsPerformance, evaluate, misses
from queueing_ui.kit.blocks import Figure, Premise, premise
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import HOUR, duration, figure, listed, money
from queueing_ui.kit.section import specs
from queueing_ui.kit.yardstick import CASE, Background, Preset, Standing, Yardstick, by_its_own
from queueing_ui.topics.line.levers import AIMS, SERVICE_LEVEL, WITHIN
from queueing_ui.topics.staffing.inputs import PAY
from queueing_ui.topics.teams import answer
from queueing_ui.topics.teams.inputs import Teams, TeamsInputs

_MOST_NAMED = 6


def _with_sizes(inputs: TeamsInputs) -> TeamsInputs:
    return inputs._replace(teams=answer.sizes_found(inputs).get("teams", inputs.teams))


def _service(inputs: TeamsInputs, result: TeamsPerformance) -> list[Figure]:
    """Of the stream that does worst. The last figure is the one that the targets are in."""
    served = [
        (own, target)
        for own, target in zip(result.streams.values(), inputs.targets(), strict=True)
        if not math.isnan(own.Wq)
    ]
    longest = max((own.Wq for own, _ in served), default=0)
    found = [Figure("Longest average wait", longest * HOUR, "time", basis=result.basis)]
    levels = [own.service_level(target.within or 0.0) for own, target in served if target.service_level]
    if levels:
        label = "Lowest share in time"
        found.append(Figure(label, min(levels), "share", basis=result.basis, better="higher", digits=3))
    return found


def _standing(inputs: TeamsInputs) -> Standing:
    has_sizes_to_find = inputs.teams.has_sizes_to_find
    inputs = _with_sizes(inputs)
    centre = inputs.centre()
    result = evaluate(centre)
    figures = [Figure("People at work", centre.people, "number", basis=result.basis)]
    if inputs.is_priced:
        pay, currency = inputs.pay_for(centre), inputs.costs.currency
        figures.insert(
            0, Figure("Pay per hour", pay, "money", basis=result.basis, currency=currency, digits=5)
        )
    figures += _service(inputs, result)
    missed = [
        name for name, by in zip(result.streams, misses(result, inputs.targets()), strict=True) if by > 0
    ]
    sizes = listed([f"{team.name} {team.servers:,}" for team in centre.teams], _MOST_NAMED)
    return Standing(
        figures=figures,
        price=figures[0],
        service=figures[-1],
        fault=f"misses the target for {listed(missed, 3)}" if missed else "",
        remarks=[f"has the best sizes, since you gave none: {sizes}"] if has_sizes_to_find else [],
    )


def _background(inputs: TeamsInputs) -> Background:
    inputs = _with_sizes(inputs)
    centre, costs = inputs.centre(), inputs.costs
    streams, *others = answer.premises(inputs, centre)
    demands = [
        f"{each.name} {figure(each.arrival_rate)} an hour at {duration(HOUR / each.service_rate, 4)}"
        for each in centre.streams
    ]
    premises: list[Premise] = [streams._replace(text=listed(demands, _MOST_NAMED)), *others]
    if costs.is_known("wage"):
        premises.append(premise("costs", costs, "wage", "Pay per hour", money(costs.wage, costs.currency)))
    pays_for = "Pay is for an hour of this demand, with shrinkage and without training."
    return Background(
        pays_for if inputs.is_priced else "", premises, is_example=not inputs.teams.is_given("streams")
    )


BY_THE_TEAMS = Yardstick(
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
    background=_background,
    is_worked_on=lambda inputs: inputs.teams.given(),
)
