"""Rota's answer, worked out in steps."""

import streamlit as st

from queueing_ui.kit.blocks import Answer
from queueing_ui.topics.day.case import plan_for
from queueing_ui.topics.rota import answer as rota
from queueing_ui.topics.rota.case import RotaCase, as_changed, first_planned, improved
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.widgets import (
    display,
    state,
    waiting,
)
from queueing_ui.widgets.visit import this_visit


def _current_case() -> RotaCase:
    """In steps, so that a change by hand plans nothing again. A workable rota shows while it is improved."""
    inputs, plan = state.workspace().inputs(RotaInputs), None
    asked = inputs.as_planned()
    if not inputs.rota.headcounts:
        problem = inputs.week.problem()
        plan = display.worked_out("day plan", problem, lambda: plan_for(problem))
    first = display.worked_out("first rota", asked, lambda: first_planned(asked, plan))
    if as_changed(inputs.rota, first):
        return RotaCase(inputs, first)
    place = st.empty()
    if first.rota.timed_out and not waiting.is_ready("rota", asked):
        with place.container():
            display.first_look(rota.first_look(RotaCase(inputs, first)))
    try:
        return RotaCase(inputs, display.worked_out("rota", asked, lambda: improved(first)))
    finally:
        place.empty()


def answer() -> Answer:
    case = _current_case()
    this_visit().shown.rota, found = display.worked_out(
        "rota answer", case.inputs, lambda: (case, rota.answer_to(case))
    )
    return display.with_questions(found, case.inputs)


def shown_case() -> RotaCase:
    """The one that the answer on the page is for."""
    case = this_visit().shown.rota
    assert case, "the page draws its answer first"
    return case
