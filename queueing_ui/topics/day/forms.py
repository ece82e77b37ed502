"""The controls of Day plan, and the ways to fill its table of demand."""

from queueing_ui.kit.forms import (
    EDIT,
    Awaited,
    Button,
    Buttons,
    Columns,
    Fold,
    Form,
    Paste,
    Row,
    Sheet,
    Tabs,
    Text,
    control,
    going_to,
    next_step,
)
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data.forms import as_the_demand
from queueing_ui.topics.data.inputs import DataInputs
from queueing_ui.topics.data.reading import Reading, own_export, reading_of
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line import forms as line
from queueing_ui.topics.operation import forms as operation
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.inputs import FIRST_DATE
from queueing_ui.topics.operation.setup import setup_of

_FROM_A_TOTAL = (
    Row("operation.daily_total", "operation.shape"),
    Text("Spread over the opening hours, or 08:00 to 20:00 if you have set none."),
    Button(
        "Fill the table from the total", lambda now: now.changed("operation", **now.operation.from_total())
    ),
)


def _pasted(workspace: Workspace) -> Form:
    yield Paste(
        "demand",
        "Times and arrivals, with your roster if you like, or a grid of times by weekdays",
        demand_entry(workspace.operation.first_start),
        "Fill the table from these cells",
        lambda now, entered: now.changed("operation", **now.operation.with_entered(entered)),
        is_wide=False,
    )


def _own_reading(inputs: DataInputs) -> Reading | None:
    return reading_of(inputs) if own_export(inputs) else None


def _from_a_file(workspace: Workspace, reading: Reading | None) -> Form:
    if reading and reading.sheets and reading.records:
        yield Text(reading.sheets.name)
        yield from as_the_demand(workspace, reading.records, "Fill the table from your data")
    else:
        yield Button(
            "See why your file is not read" if reading else "Upload a file on Your data", going_to("data")
        )


def demand_table(workspace: Workspace) -> Form:
    table = Sheet(
        "operation.demand", changes=lambda now, rows: now.operation.with_edited_demand(rows), height=380
    )
    sources: dict[str, Form] = {
        "A daily total": _FROM_A_TOTAL,
        "Pasted cells": [_pasted],
        "Your data": [Awaited(DataInputs, _own_reading, _from_a_file)],
    }
    first_date = control(workspace, "operation.first_date", spec=FIRST_DATE)
    yield Columns([table], [Tabs("demand sources", sources), "operation.interval_seconds", first_date])


def _sidebar(workspace: Workspace) -> Form:
    setup = setup_of(workspace)
    if setup.coming.days and (setup.operation.has_a_table or setup.operation.volume is not None):
        yield "operation.demand_from"
    yield from ("operation.scale", operation.service_time)
    if setup.source == "table" and setup.operation.times_are_in_table:
        yield Text("The table's own service times move in proportion.")
    if workspace.inputs(DayInputs).sizes_places:
        yield from ("target.max_p_block", line.servers_today)
        return
    yield from (operation.hours, line.TARGET, "target.shrinkage")
    floor = ["day.floor"] if workspace.day.whole_day else []
    yield Fold(
        "The kind of day",
        (operation.patience_and_spread, "operation.cyclic", "day.hand_back", "day.whole_day", *floor),
    )
    yield Fold("Pay and overtime", (line.PAY, "costs.overtime_premium", line.chats_at_once))
    yield Fold("More targets, minimum staff", line.more_targets())


def _what_is_not_used(workspace: Workspace) -> Form:
    if held := workspace.day.only_for_the_command:
        yield Buttons(
            Text(f"This plan holds {held}, which this page does not use. Backlog and Rota plan such things."),
            Button(
                "Take that out", lambda now: now.with_sections(day=now.day.for_the_dashboard()), "tertiary"
            ),
        )


def _editors(workspace: Workspace) -> Form:
    if workspace.inputs(DayInputs).sizes_places:
        yield Fold("Change the demand", [demand_table], EDIT)
    else:
        yield Fold("Change the demand, or type your roster", [demand_table], EDIT)


def _ending(workspace: Workspace) -> Form:
    if not workspace.inputs(DayInputs).sizes_places:  # beds have no rota
        yield next_step("make the rota", "rota")


FORMS = Forms(
    sidebar=[_sidebar],
    above=[_what_is_not_used],
    what_ifs=lambda workspace, _: None if workspace.inputs(DayInputs).sizes_places else operation.WHAT_IFS,
    editors=[_editors],
    under_the_charts=True,
    ending=[_ending],
)
