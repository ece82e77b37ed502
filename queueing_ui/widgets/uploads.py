"""A visitor's files: read once, kept in that visitor's memory, and turned into records."""

import zlib
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_core.base import limits, work
from queueing_core.data import FileTable, Records, interpret, make_table, read_file
from queueing_ui.assets import asset
from queueing_ui.kit.numbers import listed
from queueing_ui.topics.data.answer import WHAT_WAS_FOUND
from queueing_ui.topics.data.inputs import Importing
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.widgets import controls, state, waiting
from queueing_ui.widgets.visit import File, Source, this_visit


def _take(contents: list[File]) -> None:
    _drop()
    this_visit().uploads.unread = contents
    if not contents:
        _reset()


def file_picker(label: str) -> None:
    key = f"upload.files.{this_visit().uploads.picker_version}"
    st.file_uploader(
        label,
        accept_multiple_files=True,
        key=key,
        on_change=lambda: _take([File(file.name, file.getvalue()) for file in st.session_state[key]]),
        help="A row for each customer, or for each period. It stays in memory for your visit only.",
    )


def forget_button() -> None:
    st.button("Forget my file and show a sample", on_click=_forget, type="tertiary", icon=":material/close:")


def picker() -> None:
    file_picker("Your export: CSV, TSV, xlsx, xls or ods")
    pasted = f"upload.pasted.{this_visit().uploads.picker_version}"
    with st.expander("Paste cells, or get a template"):
        st.text_area(
            "Cells copied from a spreadsheet, with their header",
            key=pasted,
            on_change=lambda: _take(
                [
                    File("Pasted cells", text.encode(errors="replace"))
                    for text in [st.session_state[pasted]]
                    if text.strip()
                ]
            ),
        )
        for kind, label in (("log", "Template of a log"), ("intervals", "Template of an interval report")):
            name = f"template-{kind}.csv"
            st.download_button(
                label,
                asset(name),
                name,
                "text/csv",
                icon=":material/download:",
                type="tertiary",
                on_click="ignore",
            )
    if has_own_file() or state.workspace().data.layout:
        forget_button()
    else:
        controls.draw(
            controls.control_for("data.sample", changes=lambda sample: dict(Importing(sample=sample)))
        )


def _drop() -> None:
    visit = this_visit()
    visit.uploads.source = None
    waiting.forget("files", "table", "records", "data", "Your data", "history", "forecast", "Forecast")
    visit.shown.forecast = None
    visit.shown.answers.pop("forecast", None)


def _reset(**values: Any) -> None:
    state.move_to(state.workspace().model_copy(update={"data": Importing(**values)}))


def _forget() -> None:
    _drop()
    _reset()
    state.move_to(
        state.workspace().model_copy(update={"coming": Coming()}).assuming("target", measured_error=None)
    )
    this_visit().uploads.unread = []
    this_visit().uploads.picker_version += 1


def own_source() -> Source | None:
    """None too while a new plan has put it away."""
    uploads = this_visit().uploads
    return uploads.source if uploads.layout == state.workspace().data.layout else None


def has_own_file() -> bool:
    return bool(own_source() or this_visit().uploads.unread)


def source() -> Source:
    """The visitor's files, or else a sample."""
    if unread := this_visit().uploads.unread:
        _read(unread)
    settings = state.workspace().data
    if own := own_source():
        return own
    if settings.layout:
        raise InputError(
            "Your file", ..., "files are never kept, so upload it again; your choices for it are still here"
        )
    name = f"synthetic-{settings.sample}.csv"
    return waiting.result_of(
        "sample", name, lambda: Source("A synthetic sample", read_file(name, asset(name).encode()))
    )


def _source_of(files: list[File]) -> Source:
    grids = [grid for name, content in work.steps(files) for grid in read_file(name, content)]
    return Source(listed([name for name, _ in files], most=3), grids)


def _read(files: list[File]) -> None:
    if sum(len(content) for _, content in files) > limits.MAX_FILE_BYTES:
        raise InputError(
            "The files",
            ...,
            f"together they are past the limit of {limits.MAX_FILE_BYTES // 2**20} MB; choose fewer",
        )
    found = waiting.result_of("files", files, lambda: _source_of(files), "Reading")
    try:
        rows = waiting.result_of("table", (found, "", None, None), lambda: make_table(found.grids), "Reading")
        header = "\n".join(rows.cells)
    except InputError:  # said again, with the sheet and header controls beside it
        header = found.name
    uploads = this_visit().uploads
    uploads.source = found
    uploads.unread = []
    waiting.forget("files")
    # Next month's export keeps this month's choices; a different kind of file starts afresh.
    layout = f"{zlib.crc32(header.encode(errors='replace')):08x}"
    if layout != state.workspace().data.layout:
        _reset(layout=layout)
    elif (WHAT_WAS_FOUND,) in (accepted := state.workspace().data.accepted):  # but that was of other rows
        state.change("data", accepted=[row for row in accepted if row != (WHAT_WAS_FOUND,)])
    uploads.layout = layout
    if state.workspace().operation.demand_from != "forecast":
        state.move_to(state.workspace().assuming("operation", demand_from="forecast"))
    st.rerun()


def table(files: Source) -> FileTable:
    settings = state.workspace().data
    sheet = settings.sheet if any(grid.sheet == settings.sheet for grid in files.grids) else ""
    return waiting.result_of(
        "table",
        (files, sheet, settings.header_row, settings.is_wide),
        lambda: make_table(files.grids, sheet, settings.header_row, settings.is_wide),
    )


def records(rows: FileTable) -> Records:
    choices = state.workspace().data.choices(rows.cells.columns)
    text = f"Working through {len(rows.cells):,} rows"
    found = waiting.result_of("records", (rows, choices), lambda: interpret(rows, choices), text)
    if own_source():
        question, settings = found.doubts[0].text[:600] if found.doubts else "", state.workspace().data
        if question != settings.open_question:
            state.assume(data=settings.assuming(open_question=question))
            st.rerun()  # every page shows it at the top
    return found
