"""A lesson with a large picture, its slider above it, and a film in its place for those who ask."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from queueing_ui.assets import asset
from queueing_ui.kit.blocks import Film
from queueing_ui.kit.numbers import time_unit
from queueing_ui.kit.topic import Topic
from queueing_ui.widgets import classroom, display, forms, page, pieces, state, waiting
from queueing_ui.widgets.answering import Answering
from queueing_ui.widgets.visit import this_visit

_CHART = "Chart"
_FILM = "Watch it happen"
_PLAYER = st.components.v2.component("animated_line", html=asset("animation.html"), js=asset("animation.js"))


def show(topic: Topic, film_for: Callable[[Any], Film]) -> None:
    page.begin(topic)
    with st.container(key="lesson", gap="xsmall"):
        top = st.container(gap="xsmall")
        with st.container(horizontal=True, vertical_alignment="bottom", key="lesson-controls"):
            with st.container(width="stretch"):
                forms.draw(topic.forms.above)
            view = st.segmented_control(
                "View",
                [_CHART, _FILM],
                default=_CHART,
                key=f"{topic.name}.view",
                label_visibility="collapsed",
            )
            if not st.context.is_embedded:
                classroom.button("For a slide")
        with top:
            answering = Answering(topic)
        if view != _FILM:
            pieces.mount("blocks", "live.blocks")
        elif not state.problems():
            inputs = state.inputs(topic.inputs)
            _play(waiting.result_of("film", inputs, lambda: film_for(inputs)))
    if not st.context.is_embedded:
        display.buttons(answering.answer)
        display.details(answering.answer, topic.forms.in_details)
    page.end(topic, answering)
    if view == _FILM:
        this_visit().run.can_follow = False  # the film is no part of the scene


def _play(film: Film) -> None:
    unit, seconds = time_unit(film.service_seconds)
    _PLAYER(key="film", data={"films": film.lines, "service": film.service_seconds / seconds, "unit": unit})
    st.caption(film.caption)
