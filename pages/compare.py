import streamlit as st

from queueing_ui.topics.compare import answer as compare
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.widgets import controls, display, editors, panels, state

workspace = state.workspace()
rows = compare.rows_of(workspace.inputs(CompareInputs))
with st.sidebar:
    if names := {row[0].strip(): row[0] for row in rows if row[0].strip()}:
        controls.choose(controls.control_for("compare.baseline"), names)
    panels.target()
    with st.expander("Costs", expanded=True):
        panels.costs()
    with controls.fold("More targets") as is_open:
        if is_open:
            panels.more_targets()

top = st.container()
editors.table("compare.scenarios", rows)
if not workspace.compare.scenarios:
    st.caption(
        "Nothing is pinned yet, so these start from your current line. Edit any cell, "
        "or use Pin on another page."
    )
with top, display.refusals():
    inputs = (rows, workspace.compare, workspace.target, workspace.costs)
    answer = display.worked_out("compare", inputs, lambda: compare.answer(workspace.inputs(CompareInputs)))
    display.headline(answer)
display.body(answer)
