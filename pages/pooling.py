import streamlit as st

from queueing_ui.answers import pooling
from queueing_ui.widgets import controls, display, state

with st.sidebar:
    controls.show("pooling.load", "pooling.servers", "pooling.service_seconds", "pooling.measure")

workspace = state.workspace()
display.show(display.worked_out("pooling", workspace.pooling, lambda: pooling.answer(workspace)))
