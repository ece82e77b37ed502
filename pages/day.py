import streamlit as st

from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.case import plans_for
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.widgets import controls, day_demand, display, editors, panels, state

with st.sidebar:
    controls.show("day.scale")
    controls.draw(controls.control_for("day.service_seconds", changes=state.workspace().day.with_service))
    if state.workspace().day.times_are_in_table:
        st.caption("The table's own service times move in proportion.")
    panels.target()
    controls.side_by_side("target.shrinkage", "day.patience_seconds")
    controls.show("day.cyclic", "day.whole_day")
    with controls.fold("Opening hours and pay") as is_open:
        if is_open:
            controls.side_by_side("day.opens_seconds", "day.closes_seconds")
            controls.side_by_side("costs.wage", "costs.currency")
            controls.show("day.week_hours", "target.concurrency")
    with controls.fold("More targets, minimum staff") as is_open:
        if is_open:
            panels.more_targets()

top = st.container()
with controls.fold("Change the demand, or type your roster", ":material/edit:") as is_open:
    if is_open:
        table, fill = st.columns([3, 2])
        with fill:
            day_demand.sources()
        with table:
            editors.table("day.demand", height=380)
with controls.fold("Change the shifts", ":material/edit:") as is_open:
    if is_open:
        editors.table("day.shifts")
        controls.side_by_side("day.most_people", "day.solver_seconds")

inputs = state.workspace().inputs(DayInputs)
with top, display.refusals():
    display.stop_if_refused()
    plans = display.worked_out("day plans", inputs.problem(), lambda: plans_for(inputs))
    answer = display.worked_out("day", inputs, lambda: day.answer(inputs, plans))
    display.headline(answer)
display.body(
    answer, {"From one day to the next (simulated)": lambda: controls.show("day.service_cv", "day.hand_back")}
)
