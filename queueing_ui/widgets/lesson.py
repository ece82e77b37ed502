"""A lesson whose picture follows its slider during the drag."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.assets import asset
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.escape import markdown
from queueing_ui.topics.lessons.frames import Picture
from queueing_ui.widgets import display, state, toolbar

_CHART, _FILM = "Chart", "Watch it happen"


def show(
    section: str,
    answer_to: Callable[[Any], Answer],
    picture_of: Callable[[Any], Picture],
    film: Callable[[], None],
) -> None:
    lesson = getattr(state.workspace(), section)
    answer = display.answered(section, lesson, lambda: answer_to(lesson))
    with st.container(key="lesson", gap="xsmall"):
        with st.container(key="answer"):
            st.markdown(markdown(answer.sentence))
        with st.container(horizontal=True, vertical_alignment="center"):
            view = st.segmented_control(
                "View", [_CHART, _FILM], default=_CHART, key=f"{section}.view", label_visibility="collapsed"
            )
            st.caption(markdown(answer.method), width="stretch")
            if not st.context.is_embedded:
                st.link_button(
                    "For a slide",
                    toolbar.link(embedded=True),
                    type="tertiary",
                    icon=":material/fullscreen:",
                    help="The picture with no menus. Put this address in a slide or an iframe.",
                )
        if not state.problems():
            any_load = lesson.assuming(load=0.5)
            _picture(
                section,
                display.worked_out(f"{section} picture", any_load, lambda: picture_of(any_load)),
                lesson.load,
                view != _FILM,
            )
            if view == _FILM:
                film()
    if not st.context.is_embedded:
        display.actions(answer)
        display.body(answer)


def _picture(section: str, picture: Picture, load: float, drawn: bool) -> None:
    def moved() -> None:
        percent = st.session_state[f"{section}.picture"].get("percent")
        with suppress(InputError, TypeError):
            state.change(section, load=percent / 100)

    component = st.components.v2.component(
        "lesson_picture", html=asset("picture.html"), js=asset("picture.js"), isolate_styles=False
    )
    data = {
        "panels": picture.panels,
        "frames": [frame._asdict() for frame in picture.frames],
        "now": picture.frame_at(load)._asdict(),
        "percent": round(100 * load, 2),
        "drawn": drawn,
    }
    component(key=f"{section}.picture", data=data, on_percent_change=moved)
