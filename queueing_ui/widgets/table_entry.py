"""The one way in for a table that is pasted or uploaded. It shows what each column was taken for first."""

import zlib
from typing import NamedTuple

import pandas as pd
import streamlit as st

from queueing_core import InputError
from queueing_core.data import NOT_USED, ListReading, read_list
from queueing_ui.kit.entry import PASTED, Entered, TableEntry, unused_in_words
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import File, Paste, Preview
from queueing_ui.kit.numbers import capital, counted
from queueing_ui.widgets import waiting
from queueing_ui.widgets.visit import this_visit

_MOST_MEGABYTES = 5
_WIDE_PIXELS = 440
_ROWS_SHOWN = 4
_REMARKS_SHOWN = 8


class Previewed(NamedTuple):
    """There is nothing `entered` while a question is open, or if the table is refused."""

    reading: ListReading | None = None
    entered: Entered | None = None


def given(key: str, label: str, entry: TableEntry, is_wide: bool = True) -> File | None:
    """A box to paste into, and a place for a file. Whichever was used last counts."""
    last_uploaded = this_visit().controls.tables_last_uploaded
    pasted, uploaded = st.columns([3, 2]) if is_wide else (st.container(), st.container())
    text = pasted.text_area(
        label, key=f"{key}.pasted", placeholder=entry.example, on_change=lambda: last_uploaded.discard(key)
    )
    file = uploaded.file_uploader(
        "Or upload it, as CSV or a workbook",
        key=f"{key}.file",
        on_change=lambda: last_uploaded.add(key),
        max_upload_size=_MOST_MEGABYTES,
    )
    if file and (key in last_uploaded or not text.strip()):
        return File(file.name, file.getvalue())
    return File(PASTED, text.encode(errors="replace")) if text.strip() else None


def preview(key: str, entry: TableEntry, table: File) -> Previewed:
    """Its first rows under what each column was taken for, which can be changed."""
    try:
        as_read = waiting.result_of(f"table.{key}", table, lambda: read_list(entry.kind, *table))
    except InputError as error:
        st.error(markdown(f"{error} {entry.otherwise}"))
        return Previewed()
    reading = as_read.told(_chosen(f"{key}.{zlib.crc32(table.content):08x}", as_read))
    first_rows(_preview_of(reading))
    for column in reading.doubtful:
        if column.certainty == "open":
            st.warning(markdown(f"What is {column.title}? {capital(column.remark)}. Choose above."))
        else:
            taken = entry.kind.label_of(column.meaning)
            st.warning(markdown(f"Check {column.title}, which is taken as “{taken}”: {column.remark}."))
    entered = None
    if all(column.certainty != "open" for column in reading.columns):
        try:
            entered = entry.entered(reading, table.name)
        except InputError as error:
            st.error(markdown(f"{error} {entry.otherwise}"))
    if entered and entered.summary:
        st.markdown(f"**{markdown(entered.summary)}**")
    if entered and entered.remarks:
        more = len(entered.remarks) - _REMARKS_SHOWN
        told = [
            *entered.remarks[:_REMARKS_SHOWN],
            *([f"There are {more:,} more remarks."] if more > 0 else []),
        ]
        st.warning(markdown(" ".join(told)))
    remarks = [each for each in reading.left_out if not (entered and each in entered.remarks)]
    if len(remarks) > _REMARKS_SHOWN:
        remarks[_REMARKS_SHOWN:] = [f"{len(remarks) - _REMARKS_SHOWN:,} more rows are left out."]
    size = f"{counted(len(reading.lines), 'row')} from {table.name if table.name != PASTED else 'the box'}."
    st.caption(markdown(" ".join([size, *unused_in_words(reading), *remarks])))
    return Previewed(reading, entered)


def _chosen(key: str, reading: ListReading) -> dict[int, str]:
    """What the user has said that columns are, by place."""
    options = [NOT_USED, *(meaning.name for meaning in reading.kind.meanings)]
    told = {}
    with st.grid(4, min_column_width=170):
        for column in reading.columns:
            at_first = None if column.certainty == "open" else column.meaning
            meaning = st.selectbox(
                markdown(column.title),
                options,
                index=None if at_first is None else options.index(at_first),
                format_func=reading.kind.label_of,
                placeholder="What is it?",
                key=f"{key}.{column.place}",
            )
            if meaning is not None and meaning != at_first:
                told[column.place] = meaning
    return told


def _preview_of(reading: ListReading) -> Preview:
    columns = []
    for column in reading.columns:
        meaning = "?" if column.certainty == "open" else reading.kind.label_of(column.meaning)
        columns.append((f"{column.title} → {meaning}", column.cells[:_ROWS_SHOWN]))
    return Preview("The first rows, under what each column was taken for", columns)


def first_rows(shown: Preview) -> None:
    """Columns are named by their places, since two may have one heading."""
    headings = {
        str(place): st.column_config.TextColumn(title) for place, (title, _) in enumerate(shown.columns)
    }
    if shown.first_is_wide:
        headings["0"] = st.column_config.TextColumn(shown.columns[0][0], width=_WIDE_PIXELS, pinned=True)
    cells = pd.DataFrame({str(place): list(cells) for place, (_, cells) in enumerate(shown.columns)})
    st.dataframe(cells, column_config=headings, hide_index=True, row_height=28, alt=shown.about)


def taken(paste: Paste) -> Entered | None:
    """What was pasted or uploaded, in the run in which the user presses the button to use it."""
    key, entry = paste.key, paste.entry
    handed_over = this_visit().controls.tables_handed_over.get(key)
    if paste.is_folded_away and not handed_over:
        return None
    table = (
        handed_over if paste.is_folded_away else given(key, paste.label, entry, paste.is_wide) or handed_over
    )
    # It stands above the preview, which would otherwise push it from under the pointer as the box is left.
    is_pressed = st.button(paste.button, key=f"{key}.use", type="primary")
    if table and table is handed_over and st.button("Not this file", type="tertiary"):
        del this_visit().controls.tables_handed_over[key]
        st.rerun()
    if table is None:
        if is_pressed:
            st.error("Paste the cells, or upload a file, first.")
        return None
    shown = preview(key, entry, table)
    return shown.entered if is_agreed(key, shown) and is_pressed else None


def is_agreed(key: str, shown: Previewed) -> bool:
    """A guess or a remark counts as agreed only if it was on the screen before this run."""
    reading, entered = shown
    previewed = this_visit().controls.columns_previewed
    columns = reading.columns if reading else None
    was_shown = previewed.get(key) == columns
    previewed[key] = columns
    return bool(reading and entered and (was_shown or not (reading.doubtful or entered.remarks)))
