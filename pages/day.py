import streamlit as st

from queueing_ui.kit.blocks import Answer
from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.case import plans_for
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.widgets import controls, day_demand, display, editors, meeting, panels, state
from queueing_ui.workspace import questions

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


def day_answer() -> Answer:
    """In two steps, so that a change of roster or shifts does not plan the day again."""
    inputs = state.workspace().inputs(DayInputs)
    plans = display.worked_out("day plans", inputs.problem(), lambda: plans_for(inputs))
    found = display.worked_out("day", inputs, lambda: day.answer(inputs, plans))

    def for_baseline(before: DayInputs) -> Answer:
        return day.answer(before, plans if before.problem() == plans.problem else None)

    return meeting.against_baseline(found, DayInputs, for_baseline)


with top, display.refusals():
    answer = display.latest("day", day_answer)
    display.headline(answer)
    display.figures(answer)
    meeting.buttons(questions.FOR_A_DAY)
display.body(
    answer, {"From one day to the next (simulated)": lambda: controls.show("day.service_cv", "day.hand_back")}
)
