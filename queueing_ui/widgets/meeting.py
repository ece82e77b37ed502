"""What a meeting needs: the usual questions, Undo and Reset."""

from collections.abc import Mapping

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.forms import Press, Step
from queueing_ui.widgets import state


def buttons(what_ifs: Mapping[str, Press]) -> None:
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", key="meeting"):
        for label, what_if in what_ifs.items():
            if st.button(label):
                _try(what_if)
        st.space("stretch")
        st.button("Undo", icon=":material/undo:", type="tertiary", on_click=state.undo)
        st.button("Reset", icon=":material/restart_alt:", type="tertiary", on_click=state.reset)


def _try(what_if: Press) -> None:
    state.mark_baseline()
    try:
        outcome = what_if(state.with_advice())
    except InputError as error:
        outcome = Step(state.workspace(), str(error))
    state.take(outcome)
