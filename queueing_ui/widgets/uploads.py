"""A visitor's files: read once, and kept in that visitor's memory."""

import streamlit as st

from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import File, Forget, Slot, Upload
from queueing_ui.kit.jobs import Jobs
from queueing_ui.kit.memory import Memory
from queueing_ui.widgets import state, waiting
from queueing_ui.widgets.visit import this_visit

_READING = "reading files"
_PASTED = "Pasted cells"


def picker(item: Upload) -> None:
    key = f"upload.{item.slot.name}.{item.way}.{this_visit().uploads.picker_version}"

    def take() -> None:
        given = st.session_state[key]
        if item.way == "pasted":
            files = [File(_PASTED, given.encode(errors="replace"))] if given.strip() else []
        else:
            chosen = given if item.way == "several files" else [given]
            files = [File(file.name, file.getvalue()) for file in chosen if file]
        _replace(item.slot, files)

    if item.way == "pasted":
        st.text_area(item.label, key=key, on_change=take)
    else:
        takes_several = item.way == "several files"
        st.file_uploader(
            item.label, accept_multiple_files=takes_several, key=key, on_change=take, help=item.help
        )


def forget_button(item: Forget) -> None:
    def forget() -> None:
        _replace(item.slot, [])
        state.move_to(item.also(state.workspace()))
        this_visit().uploads.picker_version += 1

    st.button(markdown(item.label), on_click=forget, type="tertiary", icon=":material/close:")


def _replace(slot: Slot, files: list[File]) -> None:
    """Nothing that was worked out is kept, since any of it may hold the earlier files."""
    visit = this_visit()
    visit.jobs.cancel_all()
    visit.jobs = Jobs()
    visit.memory = Memory()
    visit.shown.answers = {}
    visit.uploads.read.pop(slot.name, None)
    visit.uploads.unread.pop(slot, None)
    if files:
        visit.uploads.unread[slot] = files
    else:
        state.move_to(slot.taken(state.workspace(), None))


def read_what_has_come() -> None:
    uploads = this_visit().uploads
    for slot, files in list(uploads.unread.items()):
        try:
            uploads.read[slot.name] = _read(slot, files)
            state.move_to(slot.taken(state.workspace(), uploads.read[slot.name]))
        except waiting.Stopped:
            uploads.picker_version += 1
            state.notify(f"You stopped the reading of {files[0].name}, so it is not used.")
        del uploads.unread[slot]
        this_visit().jobs.forget(_READING)  # which holds the files' bytes
        st.rerun()


def _read(slot: Slot, files: list[File]) -> object:
    return waiting.result_of(_READING, files, lambda: slot.read(files), "Reading")
