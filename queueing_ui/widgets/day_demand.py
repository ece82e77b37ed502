"""The ways to fill the day plan's table: a daily total, pasted cells, or the visitor's data."""

from dataclasses import replace

import streamlit as st

from queueing_core.data import Records, day_names
from queueing_ui import navigation
from queueing_ui.kit.escape import markdown
from queueing_ui.topics.data import answer as data
from queueing_ui.topics.data import handover
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.inputs import FIRST_DATE
from queueing_ui.widgets import controls, display, editors, operation, state, table_entry, uploads


def choose_date(records: Records, key: str = "data.date") -> None:
    days = day_names(data.chosen_part(records, state.workspace().data))
    controls.choose(
        controls.control_for("data.date", "Day, busiest first", key=key), {day: day for day in days}
    )


def from_records(records: Records, button: str) -> bool:
    """True once the day plan has been filled."""
    workspace = state.workspace()
    profile = controls.control_for("data.profile")
    controls.draw(
        replace(profile, value="week")
        if records.is_a_typical_week and not workspace.data.is_given("profile")
        else profile
    )
    if workspace.data.profile == "date":
        choose_date(records, "day.date")
    if workspace.data.profile == "busy":
        controls.show("data.percentile")
    if st.button(button, type="primary"):
        with display.refusals(go_on=True):
            state.change("operation", **handover.day_from(records, workspace.data, operation.setup()))
            return True
    return False


def _sources() -> None:
    total, pasted, own = st.tabs(["A daily total", "Pasted cells", "Your data"], key="demand sources")
    with total:
        controls.side_by_side("operation.daily_total", "operation.shape")
        st.caption("Spread over the opening hours, or 08:00 to 20:00 if you have set none.")
        if st.button("Fill the table from the total"):
            state.change("operation", **state.workspace().operation.from_total())
            st.rerun()
    with pasted:
        demand = state.workspace().operation
        label = "Times and arrivals, with your roster if you like, or a grid of times by weekdays"
        entry = demand_entry(demand.first_start)
        if entered := table_entry.taken(
            "demand", label, entry, "Fill the table from these cells", is_wide=False
        ):
            state.change("operation", **demand.with_entered(entered))
            st.rerun()
    with own, display.refusals(go_on=True):
        if source := uploads.own_source():
            st.caption(markdown(source.name))
            if from_records(uploads.records(uploads.table(source)), "Fill the table from your data"):
                st.rerun()
        elif st.button("Upload a file on Your data"):
            navigation.go_to("data")
    controls.show("operation.interval_seconds")


def fold(title: str) -> None:
    with controls.fold(title, ":material/edit:") as is_open:
        if is_open:
            table, fill = st.columns([3, 2])
            with fill:
                _sources()
                controls.draw(replace(controls.control_for("operation.first_date"), spec=FIRST_DATE))
            with table:
                editors.table(
                    "operation.demand", changes=state.workspace().operation.with_edited_demand, height=380
                )
