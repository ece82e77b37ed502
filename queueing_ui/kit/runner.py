"""The one way in which a topic's answer is worked out, for a page, a drag, a report or a command."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer, assumptions_that_moved
from queueing_ui.kit.memory import remembered
from queueing_ui.kit.sensitivity import with_sensitivity
from queueing_ui.kit.topic import Topic


class Baseline(NamedTuple):
    """The inputs that changes are shown against, and what to call them."""

    inputs: Any
    name: str


class Request(NamedTuple):
    """While it `is_asking`, an assumption that decides the advice is asked about."""

    topic: Topic
    inputs: Any
    baseline: Baseline | None = None
    is_asking: bool = False


class Reached(NamedTuple):
    """An answer, and the place among its topic's stages of the one that gave it."""

    answer: Answer
    stage: int


def final_answer(request: Request) -> Answer:
    return soonest(request, len(request.topic.first_looks)).answer


def latest_known(topic: Topic, inputs: Any) -> int:
    """The last stage that is remembered for these inputs, or else the first."""
    known = [place for place, stage in enumerate(topic.stages) if remembered(stage.answer).is_known(inputs)]
    return max(known, default=0)


def worked_out(topic: Topic, inputs: Any, first: int) -> Reached:
    """The bare answer of the earliest stage that has one, beginning with the `first`."""
    for place in range(first, len(topic.first_looks)):
        if answer := remembered(topic.first_looks[place].answer)(inputs):
            return Reached(replace(answer, is_a_first_look=True), place)
    return Reached(remembered(topic.answer)(inputs), len(topic.first_looks))


def soonest(request: Request, first: int = 0) -> Reached:
    """The same, with what it hangs on, and with each figure beside the baseline's."""
    topic, inputs = request.topic, request.inputs
    answer, stage = worked_out(topic, inputs, first)
    if answer.advice:
        factors = list(topic.factors(inputs, answer.advice))
        answer = with_sensitivity(answer, inputs, factors, request.is_asking)
    if request.is_asking and not (answer.asks or answer.is_example):
        answer = replace(answer, asks=answer.slow_asks())
    if request.baseline and answer.figures and request.baseline.inputs != inputs:
        with suppress(InputError):  # a baseline that has no answer shows no changes
            answer = _against(
                answer, worked_out(topic, request.baseline.inputs, stage).answer, request.baseline
            )
    return Reached(answer, stage)


def _against(answer: Answer, before: Answer, baseline: Baseline) -> Answer:
    compared = answer.against(before)
    if all(figure.change in (None, "same") for figure in compared.figures):
        return answer
    moved = [
        f"Part of the change comes from an assumption that moved with it. {each}."
        for each in assumptions_that_moved(before.premises, answer.premises)
    ]
    return replace(
        compared,
        method=f"{answer.method} Changes are against {baseline.name}.",
        warnings=[*moved, *answer.warnings],
    )
