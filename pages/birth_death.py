import streamlit as st

from queueing_ui.topics.lessons import birth_death
from queueing_ui.topics.lessons.inputs import PRESETS
from queueing_ui.widgets import controls, display, editors, state

with st.sidebar:
    if preset := st.menu_button("Start from a preset", list(PRESETS)):
        state.change("birth_death", rates=PRESETS[preset], scale=1.0)
        st.rerun()
    editors.table("birth_death.rates")
    controls.show("birth_death.scale")

workspace = state.workspace()
display.show(
    display.answered("birth-death", workspace.birth_death, lambda: birth_death.answer(workspace.birth_death))
)
