"""Pages on which a slider redraws only itself and what it changes, so no control may depend on a slider.

Streamlit's cost is by the element, so whatever stays the same is kept out of the fragments that rerun.
"""

from collections.abc import Callable, Mapping

import streamlit as st

from queueing_ui.kit.blocks import Answer
from queueing_ui.widgets import display, meeting, state
from queueing_ui.widgets.blocks import show_blocks
from queueing_ui.workspace.questions import WhatIf


def show(
    sidebar: Callable[[], None],
    work_out: Callable[[], Answer],
    extras: display.Extras | None = None,
    questions: Mapping[str, WhatIf] | None = None,
) -> None:
    st.session_state["live"] = ["headline", "blocks"]
    with st.sidebar:
        sidebar()
    outside = len(state.problems())
    latest: list[Answer] = []

    @st.fragment(key="headline")
    def headline() -> None:
        del state.problems()[outside:]
        with display.refusals():
            answer = work_out()
            if latest and list(latest[0].details) != list(answer.details):
                st.rerun()
            latest[:] = [answer]
            display.headline(answer)
            display.figures(answer)

    @st.fragment(key="blocks")
    def blocks() -> None:
        show_blocks(latest[0].blocks, latest[0].title)

    @st.fragment(key="details")
    def details() -> None:
        is_open = any(st.session_state.get(f"{latest[0].title}.{title}") for title in latest[0].details)
        st.session_state["live"] = ["headline", "blocks", *(["details"] if is_open else [])]
        display.details(latest[0], extras)

    headline()
    if questions:
        meeting.buttons(questions)
    blocks()
    details()
