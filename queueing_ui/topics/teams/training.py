"""People against the number cross-trained, and what a missing desk would save, in words."""

import math
from collections.abc import Sequence
from dataclasses import replace

from queueing_core.teams import Centre, DetailedTeam, Frontier, MoreDesks, Sizing, Training, misses
from queueing_ui.kit.blocks import Block, Chart, Kind, Notes, Table, weakest
from queueing_ui.kit.numbers import counted, listed, money
from queueing_ui.topics.teams import charts
from queueing_ui.topics.teams.case import Targets
from queueing_ui.topics.teams.inputs import TeamsInputs

_MOST_IN_A_SENTENCE = 4
_MOST_DESK_COLUMNS = 3


def blocks(inputs: TeamsInputs, training: Training, best: Sizing) -> list[Block]:
    frontier, centre = training.frontier, inputs.centre()
    points = [(option.centre.people, option.centre.trained) for option in frontier.options]
    today = None if inputs.teams.has_sizes_to_find else (centre.people, centre.trained)
    title = "How many to cross-train"
    if training.more_desks:
        title += f", with {desks_in_words(training.more_desks.desks)}"
    found: list[Block] = [
        Chart(title, charts.people_and_trained(points, today), _reading(frontier), wide=True),
        _table(frontier, centre, inputs.targets()),
    ]
    if training.more_desks:
        found.append(Notes("A desk of its own", [_saving(inputs, training.more_desks, best)]))
    return found


def _reading(frontier: Frontier) -> str:
    basis = weakest(*(option.result.basis for option in frontier.options)).capitalize()
    trained = [option.centre for option in frontier.options if option.centre.trained]
    last = frontier.options[-1].centre
    if not trained:
        return f"Cross-training saves nobody: apart they are {last.people:,}. {basis}."
    first, *others = trained[:_MOST_IN_A_SENTENCE]
    parts = [
        f"{counted(first.people, 'person needs', 'people need')} {first.trained:,} cross-trained",
        *(f"{each.people:,} need {each.trained:,}" for each in others),
    ]
    apart = "" if last.trained else f"; apart they are {last.people:,}"
    return f"{listed(parts)}{apart}. {basis}."


def _table(frontier: Frontier, centre: Centre, targets: Targets) -> Table:
    streams = [stream.name for stream in centre.streams]
    shown = streams if len(streams) <= _MOST_DESK_COLUMNS else []
    columns: dict[str, Kind] = {
        "People": "number",
        "Cross-trained": "number",
        **{f"{name} only": "number" for name in shown},
        "Points to spare": "number",
        "Basis": "text",
    }
    rows = []
    for option in frontier.options:
        alone = {team.skills[0]: team.servers for team in option.centre.teams if len(team.skills) == 1}
        to_spare = round(-100 * float(misses(option.result, targets).max()), 1)
        basis = option.result.basis + (", close call" if option.is_a_close_call(targets) else "")
        rows.append(
            [option.centre.people, option.centre.trained, *(alone[name] for name in shown), to_spare, basis]
        )
    note = _what_is_covered(frontier, centre, targets)
    return Table("The fewest cross-trained for each headcount", columns, rows, note=note)


def _what_is_covered(frontier: Frontier, centre: Centre, targets: Targets) -> str:
    [trained] = [team for team in frontier.options[0].centre.teams if len(team.skills) > 1]
    notes = ["Every row meets every target."]
    if replace(trained, servers=0) in centre.emptied().teams:
        notes.append(f"The cross-trained keep the speed and rules of the team {trained.name}.")
    else:
        notes.append("The cross-trained work at full speed, and take what the others cannot.")
    if len(centre.streams) > 2:
        notes.append(
            f"Each person serves one stream or all {len(centre.streams)}. To try other mixes of skills, "
            "add teams and tick them."
        )
    if frontier.has_gaps:
        notes.append("Headcounts between the rows were not tried.")
    if any(option.is_a_close_call(targets) for option in frontier.options):
        notes.append("A close call is within the simulation's margin, and may take a few more trained.")
    return " ".join(notes)


def desks_in_words(desks: Sequence[DetailedTeam]) -> str:
    if len(desks) == 1:
        return f"a desk for {desks[0].own} alone"
    return f"a desk each for {listed([desk.own for desk in desks], 3)}"


def _staff(centre: Centre) -> str:
    return f"{counted(centre.people, 'person', 'people')} with {centre.trained:,} cross-trained"


def with_more_desks(desks: Sequence[DetailedTeam], best: Sizing) -> str:
    return f"With {desks_in_words(desks)}, {_staff(best.centre)} would do."


def _saving(inputs: TeamsInputs, more: MoreDesks, without: Sizing) -> str:
    if more.best is None:
        return f"Adding {desks_in_words(more.desks)} would save neither people nor training."
    now, then = without.centre, more.best.centre
    saving = f"Adding {desks_in_words(more.desks)} would take {_staff(then)}, in place of {_staff(now)}."
    if inputs.is_priced and not math.isclose(now.cost, then.cost):
        saved = money(inputs.pay_for(now) - inputs.pay_for(then), inputs.costs.currency)
        saving += f" At the lowest pay of your teams, that saves {saved} an hour."
    return f"{saving} {weakest(more.best.result.basis, without.result.basis).capitalize()}."
