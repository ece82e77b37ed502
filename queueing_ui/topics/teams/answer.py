"""Should we pool, cross-train or give priority?"""

import math
from dataclasses import replace

from queueing_core.teams import Centre, Sizing, TeamsPerformance, Training, misses, rough_pool
from queueing_ui.kit.blocks import Advice, Answer, Block, Chart, Figure, Notes, Premise, premise
from queueing_ui.kit.numbers import HOUR, counted, digits_against, duration, listed, percent
from queueing_ui.topics.line.measures import MEASURES
from queueing_ui.topics.teams import charts, tables, training
from queueing_ui.topics.teams.case import (
    Cheapest,
    Choices,
    Targets,
    TeamsCase,
    TeamsStanding,
    cheapest_if_known,
    choices,
    choices_if_known,
    standing,
    whole_case,
)
from queueing_ui.topics.teams.case import cheapest as cheapest_for
from queueing_ui.topics.teams.inputs import Teams, TeamsInputs

TITLE = "Teams"
_ASSUMPTIONS = (
    "Demand is steady, and each stream arrives at random. Service is gamma-shaped, and patience exponential.",
    "An arrival takes a free person from a team whose own stream it is, or else from the first team listed.",
    "Someone who comes free takes the highest priority among their skills, and then the longest wait.",
    "People do not move between teams.",
    "The pool has every skill at the usual speed. Each separate stream has a team of its own, and "
    "unlimited room.",
)

_NOBODY_INTERRUPTS = "All streams have the same priority, so nobody interrupts. Give them priorities."
_MOST_CLASSES_NAMED = 3


def at_a_glance(inputs: TeamsInputs) -> Answer:
    return _with_what_is_known(inputs, at_a_glance=True)


def sharpened(inputs: TeamsInputs) -> Answer:
    return _with_what_is_known(inputs, at_a_glance=False)


def _with_what_is_known(inputs: TeamsInputs, at_a_glance: bool) -> Answer:
    centre, targets = inputs.centre(), inputs.targets()
    now = standing(centre, targets, at_a_glance=at_a_glance)
    best = cheapest_if_known(centre, targets)
    return answer_to(inputs, TeamsCase(now, best, choices_if_known(centre, targets, best)))


def with_the_best_sizes(inputs: TeamsInputs) -> Answer | None:
    if cheapest_if_known(inputs.centre(), inputs.targets()) != Cheapest():
        return None  # the stage before has them
    cheapest_for(inputs.centre(), inputs.targets())
    return sharpened(inputs)


def with_the_frontier(inputs: TeamsInputs) -> Answer | None:
    centre, targets = inputs.centre(), inputs.targets()
    best = cheapest_for(centre, targets)
    if choices_if_known(centre, targets, best) != Choices():
        return None  # the stages before have it
    return None if choices(centre, targets, best) == Choices() else sharpened(inputs)


def sizes_found(inputs: TeamsInputs) -> dict[str, Teams]:
    """Where the user has left them to us."""
    if inputs.teams.has_sizes_to_find and (best := cheapest_for(inputs.centre(), inputs.targets()).sizing):
        return {"teams": inputs.teams.with_best(best.centre)}
    return {}


def answer(inputs: TeamsInputs) -> Answer:
    inputs = inputs._replace(teams=sizes_found(inputs).get("teams", inputs.teams))
    return answer_to(inputs, whole_case(inputs.centre(), inputs.targets()))


def answer_to(inputs: TeamsInputs, case: TeamsCase) -> Answer:
    centre, targets, now = inputs.centre(), inputs.targets(), case.standing
    cheapest = case.cheapest.sizing
    blocks: list[Block] = []
    is_one_line = _is_one_line(centre)
    if now.result and is_one_line:
        blocks.append(tables.by_class(centre, now.result))
    if cheapest and case.choices.training and not is_one_line:
        blocks += training.blocks(inputs, case.choices.training, cheapest)
    if now.result:
        blocks += [
            _levels_chart(now, now.result, targets),
            _time_chart(centre, now.result),
            tables.by_stream(now, now.result, targets),
        ]
        if not is_one_line:
            blocks.append(tables.by_class(centre, now.result))
    blocks.append(tables.by_team(inputs, centre, now, cheapest))
    if case.moves:
        blocks.append(tables.next_moves(case.moves))
    refusals = dict.fromkeys(filter(None, (now.no_ends, case.cheapest.refusal, case.choices.refusal)))
    return Answer(
        TITLE,
        _about_the_classes(inputs, now, cheapest)
        if is_one_line
        else _sentence(inputs, now, cheapest, case.choices.training),
        method=_method(now.result)
        + ("" if inputs.is_priced or is_one_line else " It counts people, and not what training costs."),
        warnings=[
            *inputs.target.about_the_nearest(),
            *filter(None, ["" if inputs.teams.has_sizes_to_find else now.overload]),
            *(now.result.warnings if now.result else ()),
            *refusals,
            *([_NOBODY_INTERRUPTS] if centre.interrupt and not centre.interrupts else []),
        ],
        premises=premises(inputs, centre),
        is_example=not inputs.teams.is_given("streams"),
        figures=_figures(inputs, centre, now, cheapest),
        blocks=blocks,
        case=case,
        advice=_advice(inputs, cheapest.centre.people)._replace(leads=not is_one_line) if cheapest else None,
        details={"Assumptions": lambda: [Notes("Assumptions", [*_ASSUMPTIONS, _about_interruption(centre)])]},
        risk=lambda: (
            "Demand is taken as steady, and a borrowed skill as good as you gave it. Plan for the busy hour."
        ),
    )


def _is_one_line(centre: Centre) -> bool:
    """One team, or one stream: either way there is nobody to cross-train."""
    has_every_skill = all(len(team.skills) == len(centre.streams) for team in centre.teams)
    return has_every_skill and (len(centre.teams) == 1 or len(centre.streams) == 1)


def _about_interruption(centre: Centre) -> str:
    if not centre.interrupts:
        return "Nobody is interrupted."
    return (
        "An arrival who finds nobody free interrupts the latest customer of the lowest priority below its "
        "own. That customer goes to the head of its line, never gives up, and later resumes."
    )


def _about_the_classes(inputs: TeamsInputs, now: TeamsStanding, cheapest: Sizing | None) -> str:
    centre = inputs.centre()
    people = counted(centre.people, "person", "people")
    if now.result is None:
        return f"With {people}, the work is more than can be done."
    waits = {name: own.Wq * HOUR for name, own in now.result.streams.items() if not math.isnan(own.Wq)}
    if len(waits) == 1:
        own = now.result.streams[next(iter(waits))]
        sentence = (
            f"With {people}, {percent(own.p_wait)} wait, and the average wait is {duration(own.Wq * HOUR)}."
        )
    elif len(set(map(duration, waits.values()))) <= 1:
        sentence = f"With {people}, every class waits {duration(max(waits.values(), default=0))} on average."
    else:
        names = sorted(waits, key=waits.__getitem__)
        names = names if len(names) <= _MOST_CLASSES_NAMED else [names[0], names[-1]]
        each = listed([f"{duration(waits[name])} for {name}" for name in names])
        sentence = f"With {people}, the average wait is {each}."
    if cheapest is None or _uses_example_target(inputs):
        return sentence
    if cheapest.centre.people == centre.people and misses(now.result, inputs.targets()).max() <= 0:
        return f"{sentence} That meets every target."
    return f"{sentence} The targets take {cheapest.centre.people:,}."


def _method(result: TeamsPerformance | None) -> str:
    if result and result.basis == "simulated":
        return f"Simulated: {result.method.removeprefix('simulation of ')}; ± is a 95% interval."
    if result and result.basis == "approximate":
        return "Approximate: a fitted formula for service that is not exponential."
    return "Exact for steady demand; peaks make it worse."


def _verdict(inputs: TeamsInputs, centre: Centre, now: TeamsStanding, targets: Targets) -> str:
    people = counted(centre.people, "person", "people")
    if now.result is None:
        return f"With {people} like this, the teams cannot keep up."
    missed, names = misses(now.result, targets), list(now.result.streams)
    whose = "the example target" if _uses_example_target(inputs) else "its target"
    if missed.max() <= 0:
        return f"With {people}, every stream meets {whose}."
    worst = int(missed.argmax())
    own, target = now.result.streams[names[worst]], targets[worst]
    how = f"an average wait of {duration(own.Wq * HOUR)}"
    if (
        target.service_level is not None
        and (level := own.service_level(target.within or 0.0)) < target.service_level
    ):
        how = (
            f"{percent(level, digits_against(level, target.service_level))} against "
            f"{tables.goal_in_words(target)}"
        )
    people += " as now"
    if (count := int((missed > 0).sum())) > 1:
        return (
            f"With {people}, {count} streams miss {whose.replace('its', 'their')}, {names[worst]} most: "
            f"{how}."
        )
    return f"With {people}, {names[worst]} misses {whose}: {how}."


def _sentence(
    inputs: TeamsInputs, now: TeamsStanding, cheapest: Sizing | None, choice: Training | None
) -> str:
    """Whether to train, how many and what that saves. Then how today's teams do, if they are known, or
    else what another desk would save."""
    today = "" if inputs.teams.has_sizes_to_find else _verdict(inputs, inputs.centre(), now, inputs.targets())
    if now.ends is None:
        return today or "No teams of any size meet these targets."
    separate, pooled = sum(now.ends.separate), now.ends.pooled
    ends = f"Separate teams need {counted(separate, 'person', 'people')} and one pool {pooled:,}."
    if cheapest is None or len(cheapest.centre.streams) < 2:
        return f"{ends} {today}".strip()
    people, trained = cheapest.centre.people, cheapest.centre.trained
    leanest = choice.frontier.options[0].centre if choice else None
    if trained and people < separate:
        verdict = (
            f"Cross-training pays: {people:,} people in place of {separate:,}, with {trained:,} of them "
            "cross-trained."
        )
    elif leanest and leanest.trained and leanest.people < separate:
        verdict = (
            f"Cross-training {leanest.trained:,} would take {leanest.people:,} people in place of "
            f"{separate:,}; these skills take {people:,}."
        )
    elif pooled < separate:
        verdict = (
            f"Cross-training everyone to full speed would take {pooled:,} people in place of {separate:,}; "
            f"these skills take {people:,}."
        )
    else:
        verdict = f"Cross-training saves nobody: separate teams need {counted(separate, 'person', 'people')}."
    if not today and choice and choice.more_desks and choice.more_desks.best:
        return f"{verdict} {training.with_more_desks(choice.more_desks.desks, choice.more_desks.best)}"
    return f"{verdict} {today}".strip()


def _advice(inputs: TeamsInputs, people: int) -> Advice:
    def as_one_pool(each: TeamsInputs) -> int:
        return rough_pool(each.centre(), each.targets())

    return Advice(
        people,
        lambda other: people + as_one_pool(other) - as_one_pool(inputs),
        "people",
        lambda count: counted(count, "person", "people"),
        lambda span: f"With these skills you need {span} people",
        can_tell_its_limit=False,
    )


def _uses_example_target(inputs: TeamsInputs) -> bool:
    return inputs.target.level_is_example and any(
        row["level"] is None for row in inputs.teams.rows("streams")
    )


def premises(inputs: TeamsInputs, centre: Centre) -> list[Premise]:
    found = [
        premise("teams", inputs.teams, "streams", text=listed([stream.name for stream in centre.streams], 4))
    ]
    found.append(
        premise(
            "teams",
            inputs.teams,
            "teams",
            text=listed([f"{team.name} {team.servers:,}" for team in centre.teams], 4),
        )
    )
    if centre.interrupts:
        found.append(premise("teams", inputs.teams, "interrupt"))
    if any(row["level"] is None for row in inputs.teams.rows("streams")):
        found += inputs.target.premises(replace(inputs.target.target(), max_utilization=None))
    return found


def _figures(
    inputs: TeamsInputs, centre: Centre, now: TeamsStanding, cheapest: Sizing | None
) -> list[Figure]:
    figures = []
    if not inputs.teams.has_sizes_to_find:
        basis = now.result.basis if now.result else "exact"
        figures.append(Figure("People at work", centre.people, "number", basis=basis))
    is_not_for_staffing = _is_one_line(centre) and _uses_example_target(inputs)
    if now.result and is_not_for_staffing:
        streams, basis = now.result.streams.values(), now.result.basis
        figures += [
            MEASURES[name].figure(sum(getattr(own, name) for own in streams), basis) for name in ("Lq", "L")
        ]
    elif now.ends:
        is_exponential = all(stream.service_cv == 1 for stream in centre.streams)
        figures += [
            Figure(
                "Needed, all separate",
                sum(now.ends.separate),
                "number",
                basis="exact" if is_exponential else "approximate",
            ),
            Figure("Needed, all pooled", now.ends.pooled, "number", basis=now.ends.basis),
        ]
    if cheapest and not is_not_for_staffing:
        help = "At the lowest pay that meets every target." if inputs.is_priced else ""
        figures.append(
            Figure(
                "Needed with your skills",
                cheapest.centre.people,
                "number",
                basis=cheapest.result.basis,
                help=help,
            )
        )
    return figures


def _levels_chart(now: TeamsStanding, result: TeamsPerformance, targets: Targets) -> Chart:
    levels = {
        name: [
            own.service_level(target.within or 0.0)
            for own, target in zip(found.streams.values(), targets, strict=True)
        ]
        for name, found in {"As you have it": result, **now.others}.items()
        if found
    }
    drawn = charts.against_targets(list(result.streams), levels, [target.service_level for target in targets])
    return Chart("Each stream against its target", drawn, _cost_of_helping(now, result))


def _cost_of_helping(now: TeamsStanding, result: TeamsPerformance) -> str:
    if not (alone := now.others.get("No helping out")):
        return "Each stream's share that is served within its own time."
    changes = {name: own.Wq - alone.streams[name].Wq for name, own in result.streams.items()}
    changes = {name: change for name, change in changes.items() if not math.isnan(change)}
    if not changes:
        return "Nobody arrives."
    parts = [
        f"{name} from {duration(alone.streams[name].Wq * HOUR)} to {duration(result.streams[name].Wq * HOUR)}"
        for name in dict.fromkeys(
            (max(changes, key=changes.__getitem__), min(changes, key=changes.__getitem__))
        )
    ]
    return f"Helping out takes the average wait of {listed(parts)}."


def _time_chart(centre: Centre, result: TeamsPerformance) -> Chart:
    shares = {
        stream.name: [
            result.teams[team.name].busy.get(stream.name, 0.0) / max(team.servers, 1) for team in centre.teams
        ]
        for stream in centre.streams
    }
    busiest = max(result.teams, key=lambda name: result.teams[name].utilization)
    reading = (
        f"{busiest} is busiest, at {percent(result.teams[busiest].utilization)}. The rest of each bar "
        f"is idle."
    )
    if centre.interrupts and len(centre.teams) > 1 and result.basis == "exact":
        reading += " How a bar is divided is approximate."
    return Chart("Who serves what", charts.who_serves_what(list(result.teams), shares), reading)
