"""Pin keeps what the page shows."""

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.topic import Topic
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace.sections import DEFAULT


def panel(topic: Topic) -> None:
    now = state.workspace()
    line = now.line.model_copy(update=this_visit().shown.advised)

    def keep() -> None:
        name = st.session_state["pin.name"]
        try:
            if topic.pins:
                changes = now.compare.pinning_plan(topic.name, name, now.inputs(topic.inputs))
                name = changes["plans"][-1].name
            else:
                changes = now.compare.pinning(name, line, now.costs.known_wage)
                name = changes["scenarios"][-1].name
            is_the_first_plan = bool(topic.pins) and not now.compare.names_pinned(topic.name)
            state.change("compare", **changes)
        except InputError as error:
            state.notify(str(error))
            return
        state.mark_baseline(again=is_the_first_plan)
        st.session_state["pin"] = False
        this_visit().story = Story(f"Pinned as “{name}”. Compare lists all that are pinned.")

    what = f"this {topic.pins.noun}" if topic.pins else f"this line ({line.summary()})"
    st.caption(markdown(f"Keep {what} to compare with others."))
    with st.form("pinning", border=False):
        st.text_input("Name", key="pin.name", max_chars=80, placeholder="Today")
        st.form_submit_button("Pin this scenario", on_click=keep, type="primary")
    if now.compare.scenarios or now.compare.plans:
        st.button("Unpin all", on_click=state.move_to, args=(now.with_sections(compare=DEFAULT.compare),))
