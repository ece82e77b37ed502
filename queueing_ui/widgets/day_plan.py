"""Day plan's answer, worked out in steps, and the shifts of a plan that was saved with some."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import streamlit as st

from queueing_core import InputError
from queueing_core.day import Plan
from queueing_ui.kit.blocks import Answer
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.case import cheapest_cover, plan_for
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.day.schedule import as_worked
from queueing_ui.widgets import controls, display, editors, meeting, state, waiting
from queueing_ui.widgets.visit import this_visit


def _planned(inputs: DayInputs) -> Plan:
    """A plan that has to be simulated is shown first as it would be for exponential service."""
    problem, place = inputs.problem(), st.empty()
    if not (
        problem.day.is_a_chain
        or problem.can_wait
        or problem.is_a_forecast
        or waiting.is_ready("day plan", problem)
    ):
        with suppress(InputError):
            rough = display.worked_out("day first look", problem, lambda: day.first_look(inputs))
            with place.container():
                display.first_look(rough)
    try:
        return display.worked_out("day plan", problem, lambda: plan_for(problem))
    finally:
        place.empty()


def answer() -> Answer:
    """In steps, so that a change of roster or of a shift's count plans nothing again."""
    inputs = state.workspace().inputs(DayInputs)
    plan = _planned(inputs)
    cover = display.worked_out("day shifts", inputs.for_shifts(), lambda: cheapest_cover(inputs, plan))
    this_visit().shown.cheapest_shifts = as_worked(cover.schedule) if cover.schedule else ()
    found = display.with_questions(
        display.worked_out("day", inputs, lambda: day.answer(inputs, plan, cover)), inputs
    )

    def for_baseline(before: DayInputs) -> Answer:
        if before.sizes_places:
            return day.answer(before)
        if before.for_shifts() == inputs.for_shifts():
            return day.answer(before, plan, cover)
        return day.answer(before, plan if before.problem() == plan.outcome.problem else None)

    return meeting.against_baseline(found, DayInputs, for_baseline)


def _shift_counts() -> None:
    own = state.workspace().day.worked
    editors.table("day.worked", own or this_visit().shown.cheapest_shifts)
    if own:
        st.button("Back to the cheapest shifts", on_click=lambda: state.change("day", worked=()))


@contextmanager
def saved_shifts() -> Iterator[None]:
    """Their fold, drawn around the answer. The user's own counts come before it, since an error in them would
    stop it. The cheapest counts come after it, since it finds them."""
    plan, place = state.workspace().day, None
    if plan.is_given("shifts", "worked", "most_people", "solver_seconds"):
        with controls.fold("Change the shifts", ":material/edit:") as is_open:
            if is_open:
                st.caption("This plan was saved with shifts of its own. Rota plans whole weeks for people.")
                editors.table("day.shifts")
                controls.side_by_side("day.most_people", "day.solver_seconds")
                place = st.container()
                st.button(
                    "Plan without shifts",
                    on_click=lambda: state.change("day", **state.workspace().day.without_shifts()),
                )
    if place and plan.worked:
        with place:
            _shift_counts()
    yield
    if place and not plan.worked:
        with place:
            _shift_counts()
