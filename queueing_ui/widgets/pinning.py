"""Pin keeps what the page shows."""

from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.topic import Topic
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace.sections import DEFAULT


def _line_shown() -> Any:
    return state.workspace().line.model_copy(update=this_visit().shown.advised)


def pin(topic: Topic, name: str) -> None:
    """The first pin of its kind is what later changes are shown against, and what Reset goes back to."""
    now = state.workspace()
    try:
        if topic.pins:
            is_the_first = not now.compare.names_pinned(topic.name)
            changes = now.compare.pinning_plan(topic.name, name, now.inputs(topic.inputs))
            name = changes["plans"][-1].name
        else:
            is_the_first = now.compare.own_base() is None
            changes = now.compare.pinning(name, _line_shown(), now.costs.known_wage)
            name = changes["scenarios"][-1].name
        state.move_to(now.changed("compare", **changes))
    except InputError as error:
        state.notify(str(error))
        return
    state.mark_baseline(again=is_the_first)
    this_visit().story = Story(f"Pinned as “{name}”. Compare lists all that are pinned.")


def panel(topic: Topic) -> None:
    now = state.workspace()
    line = _line_shown()

    def keep() -> None:
        pin(topic, st.session_state["pin.name"])
        st.session_state["pin"] = bool(this_visit().notices)

    what = f"this {topic.pins.noun}" if topic.pins else f"this line ({line.summary()})"
    st.caption(markdown(f"Keep {what} to compare with others."))
    with st.form("pinning", border=False):
        st.text_input("Name", key="pin.name", max_chars=80, placeholder="Today")
        st.form_submit_button("Pin this scenario", on_click=keep, type="primary")
    if now.compare.scenarios or now.compare.plans:
        st.button("Unpin all", on_click=state.move_to, args=(now.with_sections(compare=DEFAULT.compare),))
