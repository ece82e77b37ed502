"""Quick ways to enter a network, and to move one of its stations."""

from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_core.networks import advice
from queueing_ui.topics.network import editing
from queueing_ui.topics.network.inputs import STATIONS, Stations
from queueing_ui.widgets import controls, display, state
from queueing_ui.widgets.binding import Control


def steps_form() -> None:
    with st.form("steps", border=True):
        st.markdown("**Steps in a row**")
        arrivals = st.text_input(editing.ARRIVALS.label, placeholder="e.g. 12", autocomplete="off")
        steps = st.text_area(
            "Steps, one on each line: name, time, how many work there",
            placeholder="Reception, 3 min, 1\nNurse, 8 min, 2\nDoctor, 15 min, 4",
        )
        if st.form_submit_button("Build the network", type="primary"):
            with display.refusals(go_on=True):
                state.change("network", **editing.steps_in_a_row(arrivals, steps))
                state.mark_baseline(again=True)
                st.rerun()


def station_sliders() -> None:
    settings = state.workspace().network
    try:
        rows = {row["name"]: row for row in settings.rows("stations") if row["name"]}
    except InputError:  # the page explains it
        return
    if not rows:
        return
    name = settings.change_at if settings.change_at in rows else _busiest(settings) or next(iter(rows))
    controls.choose(
        replace(controls.control_for("network.change_at", "Station"), value=name),
        {each: each for each in rows},
    )
    for column in ("servers", "service_seconds"):

        def changes(value: Any, column: str = column) -> dict[str, Any]:
            state.mark_baseline()
            return editing.with_cell(state.workspace().network, name, column, value) | {"change_at": name}

        spec = replace(STATIONS.columns[column], help="")
        controls.draw(
            Control(f"network.station.{column}", spec, spec.label, rows[name][column], "network", changes)
        )


def _busiest(settings: Stations) -> str | None:
    try:
        return advice.first_to_overload(settings.read()[0])
    except InputError:
        return None
