import streamlit as st

from queueing_ui.topics.lessons import pooling, scenes
from queueing_ui.widgets import animation, controls, lesson, state

with st.sidebar:
    controls.show(
        "pooling.load", "pooling.servers", "pooling.service_seconds", "pooling.measure", "pooling.rule"
    )


def film() -> None:
    now = state.workspace().pooling
    caption = "The very same customers and service times on both sides."
    animation.show(scenes.lines, (now.load, now.servers, now.rule), now.service_seconds, caption)


lesson.show("pooling", pooling.answer, pooling.picture, film)
