from dataclasses import replace

import streamlit as st

from queueing_ui.kit.blocks import Answer, Topic
from queueing_ui.topics.line.target import CAPS
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.widgets import controls, display, live, operation, panels, state
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace import questions


def sidebar() -> None:
    panels.demand()
    workspace = state.workspace()
    caps = [f"target.{cap}" for cap in CAPS if getattr(workspace.target, cap) is not None]
    by_total_time = workspace.target.done_share is not None
    level_in_use = workspace.target.line_target().service_level is not None or not (caps or by_total_time)
    if level_in_use:
        panels.target()
    controls.show(*caps)
    if by_total_time:
        panels.total_time()
    if workspace.line.words.people:
        controls.show("target.shrinkage")
    in_use = [
        f"line.{name}"
        for name in ("patience_seconds", "timeout_seconds", "waiting_places")
        if getattr(workspace.line, name) is not None
    ]
    controls.show(*in_use)
    panels.servers_today()
    with controls.fold("Costs") as is_open:
        if is_open:
            panels.costs()
    with controls.fold("More targets") as is_open:
        if is_open:
            if not level_in_use:
                panels.target()
            if not by_total_time:
                panels.total_time()
            panels.more_targets(but=caps)
    with controls.fold("More about the line") as is_open:
        if is_open:
            panels.limits(with_room=workspace.line.waiting_places is None)
            rest = (
                "line.waiting_places",
                "line.patience_seconds",
                "line.timeout_seconds",
                "line.arrival_cv",
                "line.service_as",
            )
            controls.show(*(path for path in rest if path not in in_use))
            panels.retries()
            controls.show("target.room_follows")
            panels.chats_at_once()


def forecast_risk() -> None:
    with st.container(horizontal=True):
        controls.draw(
            replace(
                controls.control_for("target.forecast_error"), value=state.workspace().target.demand_error
            )
        )
        controls.show("target.confidence")


def answer() -> Answer:
    found = display.answer_for(StaffingInputs, staffing.answer)
    this_visit().shown.advised = found.advised
    return found


extras = {
    staffing.LIMITS: lambda: controls.show("target.room_share"),
    staffing.FORECAST: forecast_risk,
    staffing.ROOM_AND_SPEED: lambda: controls.show("costs.speed_premium"),
}
operation.offer_the_busiest_hour()
live.show(sidebar, answer, Topic(StaffingInputs, staffing.answer), extras, questions.FOR_A_LINE)
