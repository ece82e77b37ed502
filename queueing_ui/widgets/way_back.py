"""The way out of an error, which stands beside it because the rest of the page may not be there."""

import streamlit as st

from queueing_ui.widgets import state
from queueing_ui.workspace.sections import DEFAULT


def button(key: str) -> None:
    """A link that opens on an error has no last change to undo."""
    key, icon = f"way back.{key}", ":material/undo:"
    if state.can_undo():
        st.button("Undo the last change", key, icon=icon, on_click=state.undo)
    elif state.workspace() != DEFAULT:
        st.button("Start again from the example", key, icon=icon, on_click=state.rearrange, args=(DEFAULT,))
