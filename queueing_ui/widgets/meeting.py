"""What a meeting needs: the usual questions, Undo and Reset."""

from collections.abc import Collection, Mapping

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.forms import WhatIf
from queueing_ui.widgets import state
from queueing_ui.workspace.trial import How


def buttons(what_ifs: Mapping[str, WhatIf], sections: Collection[str]) -> None:
    """Reset acts on the `sections` that the page reads."""
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", key="meeting"):
        for label, what_if in what_ifs.items():
            if st.button(label):
                ask(what_if, sections)
                state.show_page()
        st.space("stretch")
        with st.container(horizontal=True, gap="xsmall", width="content", key="going-back"):
            st.button("Undo", icon=":material/undo:", type="tertiary", on_click=state.undo)
            st.button(
                "Reset",
                icon=":material/restart_alt:",
                type="tertiary",
                on_click=state.reset,
                args=(sections,),
            )


def ask(what_if: WhatIf, sections: Collection[str]) -> None:
    state.mark_baseline()
    try:
        state.try_out(what_if(state.with_advice()), sections, How.STEP)
    except InputError as error:
        state.notify(str(error))
