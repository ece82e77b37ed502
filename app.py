"""Start the dashboard with `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

from queueing_ui.routes import ROUTES
from queueing_ui.server import apologise, deliver_every_download, keep_to_this_machine, warm_kernels

keep_to_this_machine()
deliver_every_download()
# Streamlit looks for this very call to tell an application from a page.
app = st.App(
    Path(__file__).parent / "queueing_ui" / "shell.py",
    lifespan=warm_kernels,
    routes=ROUTES,
    on_script_error=apologise,
)
