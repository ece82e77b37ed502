import streamlit as st

from queueing_ui.answers import blow_up
from queueing_ui.widgets import controls, display, state

with st.sidebar:
    controls.show(
        "blow_up.load",
        "blow_up.service_cv",
        "blow_up.servers",
        "blow_up.measure",
        "blow_up.against",
        "blow_up.log",
    )
    with st.expander("More settings"):
        controls.show("blow_up.service_seconds", "blow_up.first_load")

workspace = state.workspace()
display.show(display.worked_out("blow-up", workspace.blow_up, lambda: blow_up.answer(workspace)))
