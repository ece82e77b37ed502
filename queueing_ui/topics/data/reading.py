"""A visitor's files, or a sample, from their bytes to records."""

import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import limits, work
from queueing_core.data import Choices, FileTable, Records, interpret, make_table, read_file
from queueing_ui.assets import asset
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import File, Forget, Slot, Upload
from queueing_ui.kit.memory import remembered_once
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.saved_changes import FILE_NAME
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data import answer
from queueing_ui.topics.data.inputs import DataInputs, Export, Importing, Sheets
from queueing_ui.topics.operation.changes import without_the_file

_LONGEST_QUESTION = 600


def _export_of(files: Sequence[File]) -> Export:
    name = listed([file.name for file in files], most=3)[: FILE_NAME.longest_text]
    try:
        if sum(len(file.content) for file in files) > limits.MAX_FILE_BYTES:
            remedy = f"together they are past the limit of {limits.MAX_FILE_BYTES // 2**20} MB; choose fewer"
            raise InputError("The files", ..., remedy)
        sheets = Sheets(name, [grid for file in work.steps(files) for grid in read_file(*file)])
    except InputError as error:
        return Export(Sheets(name, []), "", "", error.with_traceback(None))
    try:
        header = "\n".join(_table(sheets, "", None, None).cells)
    except InputError:  # said again, with the sheet and header controls beside it
        header = name
    return Export(sheets, f"{zlib.crc32(header.encode(errors='replace')):08x}", _checksum(files))


def _checksum(files: Sequence[File]) -> str:
    checksum = 0
    for file in files:
        checksum = zlib.crc32(file.content, checksum)
    return f"{checksum:08x}"


def _taken(workspace: Workspace, export: Export | None) -> Workspace:
    """Next month's export keeps this month's choices; a different kind of file starts afresh. What was
    measured from the last file goes, unless this is that file again."""
    if export is None:
        return without_the_file(workspace).with_sections(data=Importing())
    if export.refusal:
        return workspace
    if export.checksum != workspace.data.checksum:
        workspace = without_the_file(workspace)
    if export.layout != workspace.data.layout:
        workspace = workspace.with_sections(data=Importing(layout=export.layout))
    elif (answer.WHAT_WAS_FOUND,) in workspace.data.accepted:  # but that was of other rows
        accepted = [row for row in workspace.data.accepted if row != (answer.WHAT_WAS_FOUND,)]
        workspace = workspace.changed("data", accepted=accepted)
    return workspace.changed("data", checksum=export.checksum)


EXPORT = Slot("export", _export_of, _taken)
FORGET = Forget(EXPORT, "Forget my file and show a sample")


def picker(label: str, slot: Slot = EXPORT) -> Upload:
    help = "A row for each customer, or for each period. It stays in memory for your visit only."
    return Upload(slot, label, help, "several files")


def own_export(inputs: DataInputs) -> Export | None:
    """None too while a new plan has put it away."""
    export = inputs.export
    return export if export and (export.refusal or export.checksum == inputs.data.checksum) else None


@cache
def _sample(kind: str) -> Sheets:
    name = f"synthetic-{kind}.csv"
    return Sheets("A synthetic sample", read_file(name, asset(name).encode()))


def sheets_of(inputs: DataInputs) -> Sheets:
    """The visitor's files, or else a sample."""
    if export := own_export(inputs):
        if export.refusal:
            raise export.refusal
        return export.sheets
    if inputs.data.layout:
        remedy = "files are never kept, so upload it again; your choices for it are still here"
        raise InputError("Your file", ..., remedy)
    return _sample(inputs.data.sample)


@remembered_once
def _table(sheets: Sheets, sheet: str, header_row: int | None, is_wide: bool | None) -> FileTable:
    return make_table(sheets.grids, sheet, header_row, is_wide)


def table_of(inputs: DataInputs) -> FileTable:
    sheets = sheets_of(inputs)
    settings = inputs.data
    sheet = settings.sheet if any(grid.sheet == settings.sheet for grid in sheets.grids) else ""
    return _table(sheets, sheet, settings.header_row, settings.is_wide)


@remembered_once
def _records(table: FileTable, choices: Choices) -> Records:
    with work.stage(1.0, f"Working through {len(table.cells):,} rows"):
        return interpret(table, choices)


def records_of(inputs: DataInputs) -> Records:
    table = table_of(inputs)
    return _records(table, inputs.data.choices(table.cells.columns))


class Reading(NamedTuple):
    """As far as it got. The answer says why it got no further."""

    export: Export | None
    sheets: Sheets | None = None
    table: FileTable | None = None
    records: Records | None = None


def reading_of(inputs: DataInputs) -> Reading:
    reading = Reading(own_export(inputs))
    with suppress(InputError):
        reading = reading._replace(sheets=sheets_of(inputs))
        reading = reading._replace(table=table_of(inputs))
        reading = reading._replace(records=records_of(inputs))
    return reading


def with_its_open_question(inputs: DataInputs) -> dict[str, Importing]:
    doubts = records_of(inputs).doubts  # for a sample too, so that the wait for it is shown in one place
    if not own_export(inputs):
        return {}
    question = doubts[0].text[:_LONGEST_QUESTION] if doubts else ""
    if question == inputs.data.open_question:
        return {}
    return {"data": inputs.data.assuming(open_question=question)}


def answer_for(inputs: DataInputs) -> Answer:
    return answer.answer(inputs, records_of(inputs), sheets_of(inputs).name)
