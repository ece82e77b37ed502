"""The controls of Hiring that depend on its periods."""

from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import Assumed
from queueing_ui.topics.hiring.entry import PERIODS_ENTRY
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN
from queueing_ui.widgets import controls, state, table_entry


def period_names() -> list[str]:
    inputs = state.workspace().inputs(HiringInputs)
    try:
        return [period.name for period in inputs.hiring.read_periods(inputs.week.setup)[1]]
    except InputError:  # the page explains it
        return []


def volume() -> None:
    """By the plan's own period. It is empty while the demand is Day plan's or Forecast's."""
    workspace = state.workspace()
    week, unit = workspace.inputs(HiringInputs).week, workspace.hiring.unit
    periods_a_month = DAYS_IN["month"] / DAYS_IN[unit]

    def changes(count: float | None) -> dict[str, Any]:
        if count is None:
            return {
                "volume": Assumed(None),
                "demand_from": Assumed("forecast"),
                "hiring.own_volume": Assumed(None),
            }
        return {"volume": count * periods_a_month, "demand_from": "typed", "hiring.own_volume": Assumed(None)}

    control = controls.control_for(
        "operation.volume", f"{workspace.line.term('Arrivals')} per {unit}", changes
    )
    typed = None if week.setup.source == "forecast" else week.operation.volume
    try:
        in_force = figure(week.setup.demand.a_week * DAYS_IN[unit] / 7)
    except InputError:  # the page explains it
        in_force = ""
    control = replace(control, value=typed and float(f"{typed / periods_a_month:.12g}"))
    control.box(placeholder=f"{in_force}, {control.spec.blank}")
    control.complain()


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


def paste() -> None:
    if entered := table_entry.taken("periods", "Or paste from a spreadsheet", PERIODS_ENTRY, "Use these"):
        state.change("hiring", by_period=entered.rows, source="table")
        st.rerun()
