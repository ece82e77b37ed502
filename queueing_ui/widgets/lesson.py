"""A lesson with a large picture, and its slider above it."""

from collections.abc import Callable

import streamlit as st

from queueing_ui.kit.blocks import Topic
from queueing_ui.widgets import classroom, controls, display, live, state
from queueing_ui.widgets.visit import this_visit

_CHART, _FILM = "Chart", "Watch it happen"


def show(section: str, topic: Topic, sidebar: Callable[[], None], film: Callable[[], None]) -> None:
    page = live.begin(live.answer_to(topic), topic)
    if st.session_state.get(f"{section}.view") == _FILM:
        this_visit().shown.live_page = None  # the film is drawn by the page
    with st.sidebar:
        sidebar()
    with st.container(key="lesson", gap="xsmall"):
        top = st.container(gap="xsmall")
        with st.container(horizontal=True, vertical_alignment="bottom", key="lesson-controls"):
            with st.container(width="stretch"):
                controls.show(f"{section}.load")
            view = st.segmented_control(
                "View", [_CHART, _FILM], default=_CHART, key=f"{section}.view", label_visibility="collapsed"
            )
            if not st.context.is_embedded:
                classroom.button("For a slide")
        with top:
            answer = page.sentence()
        if view != _FILM:
            live.place_for("blocks")
        elif not state.problems():
            film()
    if not st.context.is_embedded:
        display.actions(answer)
        display.details(answer, None)
