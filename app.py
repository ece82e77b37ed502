"""Start the dashboard with `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

from queueing_ui.server import apologise, warm_kernels

# Streamlit looks for this very call to tell an application from a page.
app = st.App(
    Path(__file__).parent / "queueing_ui" / "shell.py", lifespan=warm_kernels, on_script_error=apologise
)
