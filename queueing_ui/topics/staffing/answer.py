"""How many servers, and what is cheapest?"""

from dataclasses import replace

import numpy as np

from queueing_core import InputError, Target, people_needed
from queueing_core.staffing import (
    FIGURES,
    Headcount,
    Staffings,
    achieved,
    cheapest,
    goals,
    headcount,
    missed_goals,
)
from queueing_ui.kit.blocks import Answer, Figure, weakest, written
from queueing_ui.kit.numbers import HOUR, capital, counted, listed, percent
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.formulas import assumptions
from queueing_ui.topics.line.measures import MEASURES, explain, figures_of, method_of
from queueing_ui.topics.staffing import margins
from queueing_ui.topics.staffing.choice import Choice
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.staffing.overview import overview
from queueing_ui.topics.staffing.tables import cost_notes, neighbours, steps_to_people

TITLE = "Staffing and cost"


def answer(inputs: StaffingInputs) -> Answer:
    line, aims = inputs.line, inputs.target
    station = line.model_copy(update={"servers": None}).station() if _too_small(inputs) else line.station()
    staffings, target = Staffings(station, aims.room_follows), aims.target()
    floor = min(aims.minimum * aims.concurrency, staffings.most)
    if not station.arrival_rate:
        people = people_needed(aims.minimum, aims.shrinkage)
        sentence = (
            f"No {line.customers_are} arrive, "
            f"so {line.staff(aims.minimum)} {'is' if aims.minimum == 1 else 'are'} needed"
        )
        figures = [Figure("People to schedule", people, "number", "exact")]
        return Answer(TITLE, sentence + (": your minimum." if aims.minimum else "."), figures=figures)
    staffings.required(Target())  # refuses a demand that no allowed staffing keeps up with
    path, warnings = None, []
    try:
        path = headcount(staffings, target, aims.crew, floor) if goals(target) else None
    except InputError as error:
        warnings.append(explain(error))
    costs = inputs.costs.costs(aims)
    choice = Choice(
        inputs,
        staffings,
        target,
        costs,
        path.servers if path else None,
        cheapest(staffings, costs, floor),
        cheapest(staffings, costs, path.servers) if path else None,
    )
    result, within = staffings[choice.chosen], target.within or 0.0
    if aims.shrinkage and aims.max_utilization is not None:
        warnings.append(
            "You set both shrinkage and a cap on utilization. Time spent waiting for work is already in the "
            "number at work, so leave it out of shrinkage or it is counted twice."
        )
    basis = weakest(result.basis, result.basis_of("service_level"))
    figures = [
        Figure(
            "People to schedule",
            choice.people(choice.chosen),
            "number",
            basis,
            help="Those at work, plus shrinkage.",
        ),
        Figure(f"{capital(line.servers_are)} at work", aims.crew.at_work(choice.chosen), "number", basis),
        *figures_of(result, ["service_level", "Wq", "utilization"], within),
        Figure(
            "Cost per hour",
            choice.cost(choice.chosen),
            "money",
            result.basis,
            currency=inputs.costs.currency,
            help="Servers, waiting and lost customers together.",
        ),
    ]
    there = staffings.with_servers(choice.chosen)
    return Answer(
        TITLE,
        _sentence(choice, path),
        f"{capital(line.model_copy(update={'servers': choice.chosen}).summary())}. {method_of(result)}",
        [*warnings, *result.warnings],
        _with_baseline(figures, choice),
        [*overview(choice), neighbours(choice), *([steps_to_people(choice, path, basis)] if path else [])],
        {
            "Most demand, longest service, room needed": lambda: margins.turned_round(
                inputs, staffings, choice.chosen
            ),
            "Forecast risk": lambda: margins.forecast_risk(inputs, staffings, choice.needed),
            "Cost and profit against room and speed": lambda: margins.room_and_speed(inputs, there),
            "Assumptions": lambda: [assumptions(there, result), cost_notes(inputs)],
        },
        servers=choice.chosen if choice.chosen != line.servers and (path or not goals(target)) else None,
        check=check_of(within, {"": there}),
    )


def _too_small(inputs: StaffingInputs) -> bool:
    """Today's servers do not matter here, so they need not fit the room."""
    return (inputs.line.capacity or np.inf) < (inputs.line.servers or 0)


def _with_baseline(figures: list[Figure], choice: Choice) -> list[Figure]:
    try:
        base = choice.inputs.baseline
        if base is None or not base.line.servers:
            return figures
        costs = choice.inputs.costs.costs(choice.inputs.target, base.wage)
        then = replace(choice, staffings=Staffings(base.line.station()), costs=costs)
        servers = base.line.servers
        service = figures_of(
            then.staffings[servers], ["service_level", "Wq", "utilization"], choice.target.within or 0
        )
        at_work = choice.inputs.target.crew.at_work(servers)
        before = [
            then.people(servers),
            at_work,
            *(f.value for f in service),
            then.cost(servers) + base.extra_cost,
        ]
    except InputError:  # Compare explains what is wrong with it
        return figures
    return [replace(f, baseline=value) for f, value in zip(figures, before, strict=True)]  # type: ignore[arg-type]


def _sentence(choice: Choice, path: Headcount | None) -> str:
    line, aims = choice.inputs.line, choice.inputs.target
    low_cost = f"{line.staff(choice.cheapest)}, at {choice.price(choice.cheapest)} an hour"
    if path is None:
        if goals(choice.target):
            return f"No staffing meets the target. Setting it aside, the cheapest is {low_cost}."
        return f"The cheapest staffing is {low_cost}."

    def gives(servers: int, goal: str) -> str:
        measure = MEASURES[FIGURES[goal]]
        value = achieved(choice.staffings[servers], choice.target, FIGURES[goal])
        return written(value * HOUR if measure.kind == "time" else value, measure.kind)

    wanted = listed([aims.phrase(goal) for goal in goals(choice.target)])
    sentence = f"You need {line.staff(path.at_work)} for {wanted}"
    if aims.concurrency > 1:
        sentence += f" ({path.servers:,} chats at once)"
    if path.people != path.at_work:
        sentence += (
            f", which is {counted(path.people, 'person', 'people')} with {percent(aims.shrinkage)} shrinkage"
        )
    if path.binding:
        goal = path.binding[0]
        lead = (
            f"What binds is {aims.phrase(goal)}: that gives "
            if len(goals(choice.target)) > 1
            else "That gives "
        )
        sentence += (
            f". {lead}{gives(path.servers, goal)}, "
            f"where {path.servers - 1:,} would give {gives(path.servers - 1, goal)}"
        )
    elif path.servers > path.for_target:
        sentence += f". That is your minimum; {path.for_target:,} would do"
    elif path.servers > 1:
        sentence += f". With {path.servers - 1:,} the line would grow without end"
    if choice.cheapest == path.servers:
        return f"{sentence}. It is also the cheapest staffing, at {choice.price(path.servers)} an hour."
    misses = (
        ", but it misses the target" if missed_goals(choice.staffings[choice.cheapest], choice.target) else ""
    )
    return f"{sentence}. The cheapest overall is {low_cost}{misses}."
