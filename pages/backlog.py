from dataclasses import replace

import streamlit as st

from queueing_ui.kit.blocks import Topic
from queueing_ui.topics.backlog import answer as backlog
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.widgets import controls, history, live, state
from queueing_ui.widgets.controls import control_for


def the_work(inputs: BacklogInputs) -> None:
    controls.show("backlog.waiting")
    if inputs.follows_the_forecast:
        st.caption("What comes in is from Forecast.")
        st.button(
            "Type what comes in", on_click=lambda: state.change("backlog", arrivals=inputs.backlog.arrivals)
        )
    else:
        controls.show("backlog.arrivals", "backlog.per")
    controls.show("backlog.plan_in")
    if inputs.backlog.counts_people:
        time = control_for("backlog.service_seconds")
        controls.draw(replace(time, value=inputs.service_seconds, plain=not inputs.borrowed_seconds))
        controls.show("backlog.people")
    else:
        controls.show("backlog.done_a_week")


def the_goal(inputs: BacklogInputs) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            controls.show("backlog.size")
        with st.container():
            controls.draw(replace(control_for("backlog.by"), context=BacklogCase(inputs).context))
    controls.side_by_side("backlog.deadline", *(["backlog.on_time"] if inputs.backlog.deadline else []))


def help_and_overtime(inputs: BacklogInputs) -> None:
    if inputs.backlog.counts_people:
        controls.draw(control_for("backlog.extra", "Temporary people"))
        controls.draw(control_for("backlog.extra_price", "Price of one for an hour"))
        controls.show("backlog.overtime")
        controls.draw(control_for("costs.wage", "Your people's pay per hour"))
        controls.show("costs.overtime_premium")
    else:
        controls.draw(control_for("backlog.extra", "Extra done a week"))
        controls.draw(control_for("backlog.extra_price", "Price of each extra one"))
    controls.draw(replace(control_for("backlog.extra_for"), context=BacklogCase(inputs).context))
    controls.show("costs.currency")


def sidebar() -> None:
    inputs = state.workspace().inputs(BacklogInputs)
    the_work(inputs)
    the_goal(inputs)
    with controls.fold("Hours, time off and dropouts") as is_open:
        if is_open:
            controls.show("operation.hours")
            if inputs.backlog.counts_people:
                controls.draw(control_for("target.shrinkage", "Time off (shrinkage)"))
                controls.show("operation.week_hours")
            controls.show("backlog.leaving", "backlog.first_date")
    with controls.fold("Temporary help and overtime") as is_open:
        if is_open:
            help_and_overtime(inputs)


history.follow_the_forecast()
topic = Topic(BacklogInputs, backlog.answer)
live.show(sidebar, live.answer_to(topic), topic)
