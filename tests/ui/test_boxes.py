"""What is typed into a box or an opening form, and what the page then shows."""

import datetime
import math

import pytest
from streamlit.testing.v1 import AppTest

from queueing_ui.kit.spec import LARGEST
from queueing_ui.kit.starts import notices_in, read_answer
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.workspace.sections import DEFAULT, SPECS
from queueing_ui.workspace.topics import STARTS
from tests.ui.pages import opened, pressed, sliders_of, text_of, typed, widget, workspace_of


@pytest.mark.parametrize(
    ("page", "path", "text", "shown"),
    [
        ("day", "operation.hours", "Mon-Fri 9-12, 1-5", "Mon-Fri 09:00-12:00 13:00-17:00"),
        ("day", "costs.wage", "$1,200.50", "1200.5"),
        ("rota", "rota.rest_seconds", "11:00", "11 h"),
        ("rota", "rota.lunch_seconds", "0:30", "30 min"),
        ("rota", "rota.first_date", "Monday, 4 January 2027", "2027-01-04"),
        ("appointments", "appointments.length_seconds", "4:00", "4 h"),
        ("appointments", "appointments.service_seconds", "0:20", "20 min"),
        ("blow_up", "blow_up.load", "0.8", "80%"),
        ("what_if", "line.service_seconds", "1h30", "1.5 h"),
        ("backlog", "backlog.by", "six weeks", "6 weeks"),
    ],
)
def test_the_box_shows_what_was_understood(page, path, text, shown):
    assert widget(typed(opened(page), path, text), path).value == shown


def test_a_session_may_be_given_by_its_start_and_end():
    app = typed(opened("appointments"), "appointments.length_seconds", "09:30 to 13:00")
    session = workspace_of(app).appointments
    assert (session.starts_seconds, session.length_seconds) == (9.5 * 3600, 3.5 * 3600)


def test_a_text_in_doubt_changes_nothing_until_one_press_settles_it():
    app = typed(opened("day"), "operation.hours", "Thu-Sat 6-11")
    assert workspace_of(app) == DEFAULT and widget(app, "operation.hours").value == "Thu-Sat 6-11"
    assert widget(pressed(app, "Thu-Sat 18:00-23:00"), "operation.hours").value == "Thu-Sat 18:00-23:00"
    assert workspace_of(app).operation.opening_hours.hours_a_week == 15


@pytest.mark.parametrize("text", ["31st March", "31 March"])
def test_a_backlogs_date_is_the_next_after_its_start(text):
    app = typed(opened("backlog", DEFAULT.changed("backlog", first_date="2028-02-01")), "backlog.by", text)
    case = BacklogCase(workspace_of(app).inputs(BacklogInputs))
    assert case.time.date_at(case.by) == datetime.date(2028, 3, 31)


@pytest.mark.parametrize("goal", ["deadline", "by"])
def test_23_and_24_hours_run_on_the_same_clock(goal):
    def people(hours):
        plan = DEFAULT.changed("backlog", arrivals=0, first_date="2027-01-04", **{goal: f"{hours} h"})
        return BacklogCase(plan.inputs(BacklogInputs)).sizing.catches_up

    # 900 of 12 minutes each are 180 hours of work, in a day that is open for 8.
    assert [people(hours) for hours in (4, 23, 24, 26)] == [45, math.ceil(180 / 8), math.ceil(180 / 8), 18]


def test_a_days_calls_and_a_time_for_each_kind():
    answers = {}
    for question, text in zip(
        STARTS["teams"].questions, ["Sales 150 a day", "4 min", "Support 9", "8", "80/20"], strict=True
    ):
        answers |= read_answer(question, text)
    streams = STARTS["teams"].started(DEFAULT, answers).teams.rows("streams")
    assert [(row["arrivals"], row["service_seconds"]) for row in streams] == [(150 / 8, 240), (9, 480)]
    assert "over 8 open hours" in notices_in(answers)[0]


def test_a_years_growth_and_leavers_are_compounded_to_a_month():
    *_, growth, leavers = STARTS["hiring"].questions
    assert (1 + read_answer(growth, "10% a year")["hiring.growth"]) ** 12 == pytest.approx(1.1, abs=1e-4)
    assert read_answer(leavers, "30% a year")["hiring.attrition"] == pytest.approx(0.025)


def slider_script():
    import streamlit as st

    from queueing_ui.widgets import forms, state

    state.begin_page("what_if")
    for path, value in st.session_state["values"].items():
        state.move_to(state.workspace().with_changes({path: value}))
        forms.draw([path])


@pytest.mark.parametrize("extreme", ["least", "just over the least", "most", "blank"])
def test_no_valid_value_breaks_a_slider(extreme):
    def value_for(spec):
        most = 1 if spec.kind == "share" and spec.high == LARGEST else spec.high
        step = 1 if spec.kind == "whole" else 1e-6
        values = {"least": spec.low, "just over the least": spec.low + step, "most": most}
        return values.get(extreme, None if spec.blank else spec.low)

    app = AppTest.from_function(slider_script, default_timeout=120)
    app.session_state["values"] = {path: value_for(spec) for path, spec in SPECS.items() if spec.slider}
    app.run()
    assert not app.exception, app.exception[0].message
    assert len(sliders_of(app)) == len(app.session_state["values"])


def test_a_backlog_with_nobody_has_an_answer():
    assert "People to catch up" in text_of(opened("backlog", DEFAULT.changed("backlog", people=0)))


def test_an_error_can_be_undone_and_so_can_a_link_that_opens_on_one():
    app = typed(opened("backlog"), "backlog.by", "9 years")
    assert "the limit is five years" in text_of(app)
    broken = workspace_of(app)
    assert workspace_of(pressed(app, "Undo the last change")) == DEFAULT
    assert workspace_of(pressed(opened("backlog", broken), "Start again from the example")) == DEFAULT
