"""The controls of Hiring that depend on its periods."""

from dataclasses import replace

import streamlit as st

from queueing_core import InputError
from queueing_ui.topics.hiring.case import week_name
from queueing_ui.topics.hiring.inputs import HiringInputs, pasted_rows
from queueing_ui.widgets import controls, display, state


def period_names() -> list[str]:
    workspace = state.workspace()
    try:
        return [period.name for period in workspace.hiring.read_periods(workspace.forecast)[1]]
    except InputError:  # the page explains it
        return []


def rate(path: str, label: str) -> None:
    """A week's rates are small, so their sliders move in smaller steps."""
    control, unit = controls.control_for(path), state.workspace().hiring.unit
    low, high = control.spec.slider or (0, 0)
    spec = replace(control.spec, slider=(low / 5, high / 5)) if unit == "week" else control.spec
    controls.draw(replace(control, label=f"{label} per {unit}", spec=spec))


def freeze() -> None:
    names = period_names()
    choices = (
        {0: "no freeze", **dict(enumerate(names[1:], 1)), len(names): "the end"}
        if names
        else {0: "no freeze"}
    )
    controls.choose(controls.control_for("hiring.freeze"), choices)


def opening_hours() -> None:
    controls.draw(
        replace(controls.control_for("hiring.week"), value=week_name(state.workspace().inputs(HiringInputs)))
    )


def paste() -> None:
    with st.form("paste periods", border=False):
        text = st.text_area("Or paste from a spreadsheet", placeholder="January\t27000\nFebruary\t25400")
        if st.form_submit_button("Use these"):
            with display.refusals(go_on=True):
                state.change("hiring", by_period=pasted_rows(text), source="table")
                st.rerun()
