import streamlit as st

from queueing_core import InputError
from queueing_core.data import Records, day_names
from queueing_ui import navigation
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.numbers import listed
from queueing_ui.topics.data import answer as data
from queueing_ui.topics.data import handover
from queueing_ui.topics.data.inputs import DataInputs
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.teams.from_data import teams_from
from queueing_ui.widgets import controls, day_demand, display, mapping, state, uploads, waiting, way_back

_A_WEEK = 7  # days

with st.sidebar:
    uploads.picker()
    stream_place = st.container()
    st.markdown("**The period to look at**")
    controls.show("data.days")
    controls.side_by_side("data.from_seconds", "data.to_seconds")
    controls.show("data.servers", "target.within_seconds", "data.drop_outliers")

source, table = uploads.source(), None
try:
    table = uploads.table(source)
    records = uploads.records(table)
except InputError as error:
    st.error(markdown(explain(error)))
    way_back.button("data")
    with stream_place:
        mapping.streams(())
    mapping.panel(source, table, None, set())
    st.stop()

with stream_place:
    mapping.streams(records.streams)
workspace, top = state.workspace(), st.container()
is_to_confirm = uploads.own_source() and not records.failed
asked = mapping.questions(source, mapping.confirm(records) if is_to_confirm else records.questions)
actions = st.container(horizontal=True)
with st.container(border=True, gap="xsmall"):
    asked |= mapping.four_things(table, records)
mapping.reading_beside_rows(table, records)
with controls.fold("How the file is read", ":material/edit:") as is_open:
    if is_open:
        mapping.panel(source, table, records, asked)
with top, display.refusals():
    inputs = (records, workspace.data, workspace.target.within_seconds)
    answer = display.answered(
        "data", inputs, lambda: data.answer(workspace.inputs(DataInputs), records, source.name)
    )
    display.headline(answer)
    display.figures(answer)


def next_steps(records: Records) -> None:
    has_a_past = len(day_names(records)) > _A_WEEK and records.dated
    if has_a_past and st.button(
        "Next: forecast the coming days",
        type="primary",
        icon=":material/arrow_forward:",
        icon_position="right",
    ):
        navigation.go_to("forecast")
    if st.button("Send to What if"):
        state.change("line", **handover.line_from(records, workspace.data))
        state.mark_baseline(again=True)
        navigation.go_to("what_if")
    if len(records.streams) > 1 and st.button("Send the streams to Teams"):
        rows = uploads.table(source)
        choices, target = workspace.data.choices(rows.cells.columns), workspace.target.target()
        changes, left_out = waiting.result_of(
            "streams",
            (rows, choices, workspace.data, target),
            lambda: teams_from(rows, choices, choices.streams or records.streams, workspace.data, target),
            "Measuring each stream",
        )
        state.change("teams", **changes)
        state.mark_baseline(again=True)
        if left_out:
            state.notify(f"Left out, for want of a service time or of room in the table: {listed(left_out)}.")
        navigation.go_to("teams")
    with st.popover("Send to Day plan", type="secondary" if has_a_past else "primary"):
        if day_demand.from_records(records, "Plan this"):
            navigation.go_to("day")


if not records.failed:
    with actions, display.refusals(go_on=True):
        next_steps(records)
display.body(answer, {"What really happened": lambda: day_demand.choose_date(records)})
