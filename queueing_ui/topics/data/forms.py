"""The controls of Your data, and the ways from a file to the other pages."""

from contextlib import suppress
from functools import partial

from queueing_core import InputError
from queueing_core.data import FileTable, Records, day_names
from queueing_ui.assets import asset
from queueing_ui.kit.forms import (
    EDIT,
    Awaited,
    Button,
    Buttons,
    Download,
    Fold,
    Form,
    Popover,
    Row,
    Step,
    Text,
    Upload,
    control,
    next_step,
)
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.topic import (
    Forms,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data import handover, mapping
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.inputs import DataInputs, Importing
from queueing_ui.topics.data.reading import EXPORT, FORGET, Reading, picker, reading_of
from queueing_ui.topics.data.to_teams import streams_from
from queueing_ui.topics.operation.changes import to_be_forecast

_A_WEEK = 7  # days
_PASTING = (
    Upload(EXPORT, "Cells copied from a spreadsheet, with their header", way="pasted"),
    Download("Template of a log", "template-log.csv", partial(asset, "template-log.csv")),
    Download(
        "Template of an interval report", "template-intervals.csv", partial(asset, "template-intervals.csv")
    ),
)
_WHAT_TO_LOOK_AT = (
    "data.days",
    Row("data.from_seconds", "data.to_seconds"),
    "data.servers",
    "target.within_seconds",
    "data.drop_outliers",
)


def _which_rows(workspace: Workspace, reading: Reading) -> Form:
    if reading.export or workspace.data.layout:
        yield FORGET
    else:
        yield control(workspace, "data.sample", changes=lambda _, sample: dict(Importing(sample=sample)))
    yield from mapping.streams(workspace, reading.records.streams if reading.records else ())


def _question_without_its_file(workspace: Workspace) -> Form:
    yield Text(workspace.data.open_question, "bold")
    yield Buttons(
        Text("To read it another way, upload the file again."),
        Button("It was read right", lambda now: now.assuming("data", open_question="")),
    )


def _how_it_is_read(workspace: Workspace, reading: Reading) -> Form:
    table, records = reading.table, reading.records
    if workspace.data.open_question and reading.export is None:
        yield from _question_without_its_file(workspace)
    if reading.sheets is None or table is None or records is None:
        yield from mapping.everything_else(workspace, reading, drawn=()) if reading.sheets else ()
        return
    asked = reading.export.asked if reading.export else {}
    yield from mapping.questions(workspace, records, asked, is_own=reading.export is not None)
    if not records.failed:
        is_own, is_added = reading.export is not None, workspace.history.is_added
        yield Buttons(*_next_steps(table, records, reading.sheets.name, is_own, is_added))
    yield mapping.four_things(table, records)
    yield from mapping.beside_its_rows(table, records)
    others = partial(mapping.everything_else, reading=reading, drawn={*asked, *mapping.main_roles(records)})
    yield Fold("How the file is read", [others], EDIT)


def _next_steps(table: FileTable, records: Records, file: str, is_own: bool, is_added: bool) -> Form:
    def to_what_if(workspace: Workspace) -> Step:
        return Step(
            workspace.with_changes(handover.line_from(records, file, workspace)),
            page="what_if",
            is_a_start=True,
        )

    def to_teams(workspace: Workspace) -> Step:
        choices = workspace.data.choices(table.cells.columns)
        names = choices.streams or records.streams
        streams, left_out = streams_from(table, choices, names, workspace.data)
        changes = workspace.teams.with_measured(streams) | {"scale": 1.0}
        notice = f"Left out, for want of a service time or of room in the table: {listed(left_out)}."
        return Step(
            workspace.changed("teams", **changes), notice if left_out else "", "teams", is_a_start=True
        )

    has_a_past = records.dated and (is_added or len(day_names(records)) > _A_WEEK)
    if has_a_past:
        to_forecast = next_step("forecast the coming days", "forecast", to_be_forecast if is_own else None)
        yield to_forecast._replace(kind="primary")
    yield Button("Send to What if", to_what_if)
    if len(records.streams) > 1:
        yield Button("Send the streams to Teams", to_teams, doing="Measuring each stream")
    to_a_day = partial(as_the_demand, records=records, file=file, button="Plan this", page="day")
    yield Popover("Send to Day plan", [to_a_day], is_primary=not has_a_past)


def as_the_demand(workspace: Workspace, records: Records, file: str, button: str, page: str = "") -> Form:
    """Which of the records' days to plan for."""

    def filled(now: Workspace) -> Step:
        return Step(now.with_changes(handover.day_from(records, file, now)), page=page, is_a_start=True)

    settings: Importing = workspace.data
    is_a_week = records.is_a_typical_week and not settings.is_given("profile")
    yield control(workspace, "data.profile", value="week" if is_a_week else settings.profile)
    if settings.profile == "date":
        yield from _date(workspace, records, key="day.date")
    if settings.profile == "busy":
        yield "data.percentile"
    yield Button(button, filled, "primary")


def _date(workspace: Workspace, records: Records | None, key: str = "data.date") -> Form:
    with suppress(InputError):  # the answer explains it
        if records and (days := day_names(chosen_part(records, workspace.data))):
            yield control(
                workspace, "data.date", "Day, busiest first", key=key, choices={day: day for day in days}
            )


FORMS = Forms(
    sidebar=(
        picker("Your export: CSV or workbook"),
        Fold("Paste cells, or get a template", _PASTING),
        Awaited(DataInputs, reading_of, _which_rows),
        Fold("Period, servers, outliers", _WHAT_TO_LOOK_AT),
    ),
    editors=[Awaited(DataInputs, reading_of, _how_it_is_read)],
    in_details={
        "What really happened": [
            Awaited(DataInputs, reading_of, lambda now, reading: _date(now, reading.records))
        ]
    },
)
