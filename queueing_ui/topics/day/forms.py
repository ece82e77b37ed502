"""The controls of Day plan, and the ways to fill its table of demand."""

from contextlib import suppress

from queueing_core import InputError
from queueing_core.operation import write_hours
from queueing_core.text import write_number
from queueing_ui.kit.forms import (
    EDIT,
    Awaited,
    Button,
    Buttons,
    Columns,
    Fold,
    Form,
    Item,
    Paste,
    Row,
    Sheet,
    Step,
    Tabs,
    Text,
    control,
    going_to,
    next_step,
)
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import LARGEST
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data.forms import as_the_demand
from queueing_ui.topics.data.inputs import DataInputs
from queueing_ui.topics.data.reading import Reading, own_export, reading_of
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line import forms as line
from queueing_ui.topics.operation import forms as operation
from queueing_ui.topics.operation import sheet
from queueing_ui.topics.operation.changes import with_entered, with_table
from queueing_ui.topics.operation.demand import FIRST_DATE
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.inputs import Operation
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.operation.table import DEMAND


def _daily_total(workspace: Workspace) -> float:
    """That of the one day that was given, or of an average day, unless another has been typed."""
    settings: Operation = workspace.operation
    with suppress(InputError):  # the answer explains it
        setup = setup_of(workspace)
        if not settings.is_given("daily_total") and setup.hours.weekdays:
            a_day = setup.demand.a_week / len(setup.hours.weekdays)
            if setup.shape.is_one_day:
                a_day = setup.level * sum(setup.shape.arrivals) - setup.shut_out
            return min(float(write_number(a_day, 4)), LARGEST)
    return settings.daily_total


def _from_the_total(workspace: Workspace) -> Step:
    settings: Operation = workspace.operation
    with suppress(InputError):  # a table that cannot be read shows no hours
        if not settings.hours and any(setup_of(workspace).demand.arrivals):
            settings = settings.assuming(hours=write_hours(setup_of(workspace).hours))
    table = settings.day_of(_daily_total(workspace), settings.shape, settings.interval_seconds)
    changes = with_table(workspace.demand, table) | {
        "operation.daily_total": Assumed(Operation().daily_total)
    }
    return Step(workspace.with_changes(changes), is_a_start=True)


_FROM_A_TOTAL: Form = (
    Row(lambda now: [control(now, "operation.daily_total", value=_daily_total(now))], "operation.shape"),
    Text("Spread over your longest day. A shorter one has only those who come in its hours."),
    Button("Fill the table from the total", _from_the_total, names=("operation.daily_total",)),
)


def _pasted(workspace: Workspace) -> Form:
    yield Paste(
        "demand",
        "Times and arrivals, your roster or both, or a grid of times by weekdays",
        demand_entry(operation.first_start(workspace)),
        "Fill the table from these cells",
        lambda now, entered: Step(now.with_changes(with_entered(now.demand, entered)), is_a_start=True),
        is_wide=False,
    )


def _own_reading(inputs: DataInputs) -> Reading | None:
    return reading_of(inputs) if own_export(inputs) else None


def _from_a_file(workspace: Workspace, reading: Reading | None) -> Form:
    if reading and reading.sheets and reading.records:
        yield Text(reading.sheets.name)
        yield from as_the_demand(
            workspace, reading.records, reading.sheets.name, "Fill the table from your data"
        )
    else:
        yield Button(
            "See why your file is not read" if reading else "Upload a file on Your data", going_to("data")
        )


def _table(workspace: Workspace) -> Form:
    setup = setup_of(workspace)
    try:
        rows = sheet.shown_rows(setup)
    except InputError:  # the answer explains it
        return
    yield Sheet(
        "demand.table",
        rows,
        lambda now, edited: sheet.with_edits(setup_of(now), edited),
        height=380,
        names=sheet.names(setup),
        spec=DEMAND,
        fixed_rows=setup.saved.has_times,
    )
    if setup.saved.has_times:
        yield Text(
            f"This is {setup.saved.in_words()}. Empty a cell that you changed to have its forecast back. "
            "Closed times have no row, so paste a whole roster under Pasted cells."
        )
    elif not setup.saved.is_empty or setup.saved.scale != 1:
        yield Text(f"This is {setup.saved.in_words()}.")


def _if_the_table_has_times(workspace: Workspace, _seconds: float) -> str:
    if not (workspace.demand.has_times or sum(bool(row.starts) for row in workspace.demand.table) > 1):
        return ""
    return (
        "Your demand states its own times, and is unchanged. That length is for the next table that you fill."
    )


def demand_table(workspace: Workspace) -> Form:
    sources: dict[str, Form] = {
        "A daily total": _FROM_A_TOTAL,
        "Pasted cells": [_pasted],
        "Your data": [Awaited(DataInputs, _own_reading, _from_a_file)],
    }
    beside: list[Item] = [
        Tabs("demand sources", sources),
        control(workspace, "operation.interval_seconds", remark=_if_the_table_has_times),
    ]
    if setup_of(workspace).table is not None:
        beside.append(control(workspace, "demand.first_date", spec=FIRST_DATE))
    yield Columns([_table], beside)


def _sidebar(workspace: Workspace) -> Form:
    setup = setup_of(workspace)
    yield from (operation.volume_if_given, "demand.scale", operation.service_time)
    if setup.times_are_in_table:
        yield Text("The table's own service times move in proportion.")
    if workspace.inputs(DayInputs).sizes_places:
        yield from ("target.max_p_block", line.servers_today)
        return
    yield from (operation.hours, line.TARGET, "target.shrinkage")
    floor = ["day.floor"] if workspace.day.whole_day else []
    repeats = [] if setup.table is None else ["demand.cyclic"]
    yield Fold(
        "The kind of day",
        (operation.patience_and_spread, "day.present", *repeats, "day.hand_back", "day.whole_day", *floor),
    )
    yield Fold("Pay and overtime", (line.PAY, "costs.overtime_premium", line.chats_at_once))
    yield Fold("More targets, minimum staff", line.more_targets())


def _what_is_not_used(workspace: Workspace) -> Form:
    if held := workspace.day.only_for_the_command:
        yield Buttons(
            Text(f"This plan holds {held}, which this page does not use. Backlog and Rota plan such things."),
            Button(
                "Take that out",
                lambda now: now.with_sections(day=now.day.for_the_dashboard()),
                "tertiary",
                names=("day",),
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
    above=[operation.put_aside, _what_is_not_used],
    what_ifs=lambda workspace, _: None if workspace.inputs(DayInputs).sizes_places else operation.WHAT_IFS,
    editors=[_editors],
    under_the_charts=True,
    ending=[_ending],
)
