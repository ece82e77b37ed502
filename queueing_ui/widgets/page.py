"""A topic's page: its forms, and its answer among them."""

from contextlib import suppress

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.topic import Topic, Upkeep
from queueing_ui.kit.workspace import sections_of
from queueing_ui.widgets import display, forms, meeting, pieces, state, uploads, waiting
from queueing_ui.widgets.answering import Answering
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.topics import TOPICS


def show(topic: Topic) -> None:
    on_page = topic.forms
    forms.close_the_folds()
    begin(topic)
    forms.draw(on_page.above)
    top = st.container()
    before_editors = st.container()
    forms.draw(on_page.editors)
    with top:
        answering = Answering(topic)
        answer = answering.answer
        is_current = not this_visit().run.is_out_of_date
        display.buttons(answer)
        pieces.mount("figures", "live.figures")
        if (what_ifs := on_page.what_ifs(state.workspace(), answer)) is not None:
            meeting.buttons(what_ifs, sections_of(topic.inputs))
        if is_current:
            forms.draw(on_page.actions(state.workspace(), answer))
    with top if on_page.under_the_charts else st.container():
        pieces.mount("blocks", "live.blocks")
    if is_current:
        with before_editors:
            forms.draw(on_page.before_editors(state.workspace(), answer))
        forms.draw(on_page.below(state.workspace(), answer))
    display.details(answer, on_page.in_details)
    end(topic, answering)


def begin(topic: Topic) -> None:
    with st.container(key="preparing"):
        prepare(topic)
    with st.sidebar:
        forms.draw(topic.forms.sidebar)


def prepare(topic: Topic) -> None:
    """Read any new files, and bring up to date what follows from them."""
    uploads.read_what_has_come()
    for keeper in TOPICS.values():
        if keeper.upkeep and keeper.upkeep.section in sections_of(topic.inputs):
            _keep_up(keeper, keeper.upkeep, is_own_page=keeper is topic)


def end(topic: Topic, answering: Answering) -> None:
    if not st.context.is_embedded:
        forms.draw(topic.forms.ending)
    answering.finish()


def _keep_up(keeper: Topic, upkeep: Upkeep, is_own_page: bool) -> None:
    inputs = state.inputs(keeper.inputs)
    doubt = keeper.doubt(state.workspace())
    if not (is_own_page or upkeep.is_in_use(inputs)):
        return
    try:
        with suppress(InputError):  # its own page explains it
            name = f"upkeep of {upkeep.section}"
            state.assume(**waiting.result_of(name, inputs, lambda: upkeep.work_out(inputs), upkeep.doing))
    except waiting.Stopped:
        state.problems().append(f"You stopped the work for {keeper.title}.")
    if keeper.doubt(state.workspace()) != doubt:
        st.rerun()  # it stands at the top of the page
