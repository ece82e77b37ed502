"""The ways to say who a rota is for, and what it has to cover."""

from typing import Any

import streamlit as st

from queueing_core.text import Context
from queueing_ui.kit.spec import Assumed, Rows
from queueing_ui.topics.operation.entry import headcounts_entry
from queueing_ui.topics.rota.case import context_of
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import HEADCOUNTS, KINDS, RotaInputs
from queueing_ui.widgets import controls, editors, state, table_entry


def _context() -> Context:
    return context_of(state.workspace().inputs(RotaInputs))


def staff() -> None:
    is_own = state.workspace().rota.question == "people"
    with controls.fold(
        "Change your people" if is_own else "Change the contracts, or add part-timers", ":material/group:"
    ) as is_open:
        if is_open and is_own:
            people()
        elif is_open:
            _kinds()
    if not is_open:  # the answer waits for these, so they cannot be folded away
        path = f"rota.{state.workspace().rota.table}"
        editors.questions(path, state.workspace().get(path), None, _context())


def _kinds() -> None:
    kinds = state.workspace().rota.kinds
    editors.table("rota.kinds", changes=lambda rows: {"kinds": rows, "kept": Assumed(())}, context=_context())
    with st.form("add a kind", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", "Part time")
        hours = st.text_input("Hours a week", "20")
        most = st.text_input("At most so many people", placeholder="no limit")
        if st.form_submit_button("Add this contract") and len(kinds) < KINDS.high:
            others = [row for row in kinds if row.name != name]
            state.change(
                "rota", kinds=[*others, {"name": name, "hours": hours, "most": most}], kept=Assumed(())
            )
            st.rerun()


def people() -> None:
    label = "Paste a list: name, hours a week, days, shifts, cannot work, leave"
    if entered := table_entry.taken("people", label, STAFF_ENTRY, "Use this list"):
        state.change("rota", people=entered.rows, kept=Assumed(()))
        st.rerun()
    editors.table("rota.people", context=_context())


def _with_headcounts(rows: Rows) -> dict[str, Any]:
    return {"headcounts": rows if any(any(row) for row in rows) else Assumed(())}


def headcounts() -> None:
    with controls.fold("Or give the people needed, as headcounts", ":material/edit:") as is_open:
        if not is_open:
            return
        label = "Times and people, or a grid of times by weekdays"
        entry = headcounts_entry(state.workspace().operation.first_start)
        if entered := table_entry.taken("headcounts", label, entry, "Use these headcounts"):
            rows = HEADCOUNTS.check([(row.starts, row.arrivals) for row in entered.rows])
            dated = {"first_date": entered.first_date} if entered.first_date else {}
            state.change("rota", **_with_headcounts(rows), **dated)
            st.rerun()
        if state.workspace().rota.headcounts:
            editors.table("rota.headcounts", changes=_with_headcounts, height=300)
            st.button(
                "Back to Day plan's need", on_click=lambda: state.change("rota", headcounts=Assumed(()))
            )
