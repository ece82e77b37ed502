import secrets

import streamlit as st

from queueing_ui.topics.lessons import little
from queueing_ui.topics.lessons.inputs import DOCTOR, Little, random_path
from queueing_ui.widgets import controls, display, editors, state

with st.sidebar:
    controls.show("little.until", "little.servers")
    editors.table("little.customers")
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Sample path", on_click=lambda: state.change("little", **dict(Little())))
        st.button("Doctor's appointments", on_click=lambda: state.change("little", servers=1, **DOCTOR))
        st.button(
            "A random path", on_click=lambda: state.change("little", **random_path(secrets.randbits(32)))
        )

workspace = state.workspace()
display.show(display.answered("little", workspace.little, lambda: little.answer(workspace.little)))
