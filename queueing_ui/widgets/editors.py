"""Editable tables. Every cell is text, so whatever is typed or pasted is kept."""

from typing import Any

import pandas as pd
import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.cells import questions_in, understood_in
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import Sheet
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.reports.spreadsheets import csv_bytes
from queueing_ui.widgets import state
from queueing_ui.widgets.visit import Draft, Editor, this_visit
from queueing_ui.workspace.sections import SPECS
from queueing_ui.workspace.trial import How


def draw(sheet: Sheet) -> None:
    rows = state.workspace().get(sheet.path) if sheet.rows is None else sheet.rows
    if not sheet.is_folded_away:
        _editor(sheet, rows)
    _questions(sheet, rows)


def _editor(sheet: Sheet, rows: Rows) -> None:
    path = sheet.path
    spec = sheet.spec or SPECS[sheet.path]
    editor = this_visit().controls.editors.setdefault(path, Editor())
    if editor.shown != rows or f"{path}.{editor.version}" not in st.session_state:
        editor.version += 1
        editor.given = editor.shown = rows
    key = f"{path}.{editor.version}"

    def keep() -> None:
        try:
            new = spec.check(edited(spec, editor.given, st.session_state[key]))
            write(sheet, new)
            editor.shown = new
            state.drafts().pop(path, None)
        except InputError as error:
            state.refuse(path, Draft(key, str(error)))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{spec.label}**", help=spec.help or None, width="content")
        titles = [column.title for column in spec.shown_columns.values()]
        this_visit().run.has_a_download = True
        st.download_button(
            "CSV",
            lambda: csv_bytes(titles, [row[: len(titles)] for row in rows]),
            f"{path.split('.')[1]}.csv",
            "text/csv",
            key=f"{path}.csv",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )
    st.data_editor(
        pd.DataFrame(list(editor.given), columns=list(spec.columns), dtype="str"),
        column_config={
            name: _column(column) if column.is_listed else None for name, column in spec.columns.items()
        },
        num_rows="fixed" if sheet.fixed_rows else "dynamic",
        disabled=list(spec.columns)[:1] if sheet.fixed_rows else False,
        hide_index=True,
        placeholder="",
        key=key,
        on_change=keep,
        alt=f"{spec.label}, editable",
        height=sheet.height or "auto",
    )
    if (draft := state.drafts().get(path)) and draft.text == key:
        state.problems().append(draft.reason)
    if understood := understood_in(spec, rows, sheet.context):
        st.caption(markdown(understood))


def write(sheet: Sheet, rows: Rows, how: How = How.EDIT) -> None:
    section, name = sheet.path.split(".")
    changes = sheet.changes(state.workspace(), rows) if sheet.changes else {name: rows}
    state.move_to(state.workspace().changed(section, **changes), (sheet.path, *sheet.names), how)


def _questions(sheet: Sheet, rows: Rows) -> None:
    """About the cells that have several meanings, with a button for each."""
    for question in questions_in(sheet.spec or SPECS[sheet.path], rows, sheet.context):
        with st.container(border=True, horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f":material/help: {markdown(question.text)}", width="content")
            for reading, answered in question.answers.items():
                key = f"{sheet.path} {question.text} {reading}"
                st.button(markdown(reading), key, on_click=write, args=(sheet, answered, How.ANSWER))


def _column(spec: Spec) -> Any:
    hints = [
        spec.help,
        ("A bare number is minutes." if spec.kind == "time" else ""),
        (f"Empty: {spec.blank}." if spec.blank else ""),
    ]
    help = " ".join(filter(None, hints)) or None
    if spec.kind == "choice":
        return st.column_config.SelectboxColumn(spec.title, help=help, options=list(spec.choices.values()))
    return st.column_config.TextColumn(spec.title, help=help)


def edited(spec: Spec, given: Rows, edits: Any) -> list[dict[str, Any]]:
    rows = [dict(zip(spec.columns, row, strict=True)) for row in given]
    for place, cells in edits["edited_rows"].items():
        rows[int(place)] |= cells
    rows = [row for place, row in enumerate(rows) if place not in edits["deleted_rows"]] + edits["added_rows"]
    return [{name: row.get(name) for name in spec.columns} for row in rows]
