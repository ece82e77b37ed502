"""What is worked out for Teams, in stages: a glance, then a long run, then the searches."""

from typing import NamedTuple

from queueing_core import InputError, Target, UnstableError
from queueing_core.base import work
from queueing_core.teams import (
    FULL,
    GLANCE,
    Centre,
    Ends,
    Move,
    Sizing,
    TeamsPerformance,
    Training,
    cheapest_sizes,
    evaluate,
    next_moves,
    training_choices,
    two_ends,
)
from queueing_ui.kit.memory import remembered
from queueing_ui.topics.line.measures import explain

Targets = tuple[Target, ...]


class TeamsStanding(NamedTuple):
    """How the teams do, or the `overload` that says why they cannot. `others` are the same people arranged
    differently, and `no_ends` says why there are no `ends`."""

    result: TeamsPerformance | None
    overload: str
    others: dict[str, TeamsPerformance | None]
    ends: Ends | None
    no_ends: str = ""


class Cheapest(NamedTuple):
    """The best sizes, or the `refusal` that says why there are none. It has neither until it is
    worked out.
    """

    sizing: Sizing | None = None
    refusal: str = ""


class Choices(NamedTuple):
    """The choices in `training`, or the `refusal` that says why there are none."""

    training: Training | None = None
    refusal: str = ""


class TeamsCase(NamedTuple):
    standing: TeamsStanding
    cheapest: Cheapest = Cheapest()
    choices: Choices = Choices()
    moves: list[Move] | None = None


def _unless_overloaded(centre: Centre, customers: int) -> TeamsPerformance | None:
    try:
        return evaluate(centre, customers)
    except InputError:
        return None


@remembered
def standing(centre: Centre, targets: Targets, at_a_glance: bool) -> TeamsStanding:
    customers, result, overload = GLANCE if at_a_glance else FULL, None, ""
    try:
        with work.stage(0.3):
            result = evaluate(centre, customers)
    except UnstableError as error:
        overload = explain(error)
    arranged = {
        "No helping out": centre.without_help(),
        "One pool": centre.pooled(centre.people) if len(centre.teams) > 1 else None,
    }
    others = {
        name: _unless_overloaded(option, customers)
        for name, option in work.steps(arranged.items(), 0.4)
        if option
    }
    try:
        return TeamsStanding(result, overload, others, two_ends(centre, targets, customers))
    except InputError as error:
        return TeamsStanding(result, overload, others, None, explain(error))


@remembered
def _cheapest(of_no_size: Centre, targets: Targets) -> Cheapest:
    try:
        return Cheapest(cheapest_sizes(of_no_size, targets))
    except InputError as error:
        return Cheapest(refusal=explain(error))


def cheapest(centre: Centre, targets: Targets) -> Cheapest:
    """The search does not read today's sizes, so a change of them need not repeat it."""
    return _cheapest(centre.emptied(), targets)


def cheapest_if_known(centre: Centre, targets: Targets) -> Cheapest:
    return cheapest(centre, targets) if _cheapest.is_known(centre.emptied(), targets) else Cheapest()


@remembered
def _choices(of_no_size: Centre, targets: Targets, best: Sizing) -> Choices:
    try:
        return Choices(training_choices(of_no_size, targets, best))
    except InputError as error:
        return Choices(refusal=explain(error))


def choices(centre: Centre, targets: Targets, best: Cheapest) -> Choices:
    return _choices(centre.emptied(), targets, best.sizing) if best.sizing else Choices()


def choices_if_known(centre: Centre, targets: Targets, best: Cheapest) -> Choices:
    is_known = _choices.is_known(centre.emptied(), targets, best.sizing) if best.sizing else False
    return choices(centre, targets, best) if is_known else Choices()


@remembered
def _moves(centre: Centre, targets: Targets) -> list[Move]:
    return next_moves(centre, targets)


def whole_case(centre: Centre, targets: Targets) -> TeamsCase:
    with work.stage(0.2):
        now = standing(centre, targets, at_a_glance=False)
    with work.stage(0.4):
        sizing = cheapest(centre, targets)
    with work.stage(0.8):
        training = choices(centre, targets, sizing)
    return TeamsCase(now, sizing, training, _moves(centre, targets) if now.result else [])
