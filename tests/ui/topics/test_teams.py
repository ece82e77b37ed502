import pandas as pd
from pytest import approx

from queueing_core import Target
from queueing_core.data import Choices, interpret
from queueing_core.data.files import read_file
from queueing_core.data.tables import make_table
from queueing_ui.topics.data.to_teams import teams_from
from queueing_ui.topics.teams import answer as teams
from queueing_ui.topics.teams.inputs import TeamsInputs
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import example, opened, ran, text_of, typed


def at_a_glance(workspace):
    return teams.at_a_glance(workspace.inputs(TeamsInputs))


def test_a_tick_and_a_size_move_the_answer():
    app = opened("teams", example("Airline check-in"))
    next(box for box in app.checkbox if box.label == "Business desk serves Economy").uncheck()
    assert "Economy misses its target: 70% against 80%" in text_of(ran(app))
    assert "With 5 people, every stream meets its target" in text_of(typed(app, "teams.people.1", "4"))


def test_an_overload_is_named_beside_the_two_ends():
    found = at_a_glance(DEFAULT.changed("teams", **DEFAULT.teams.with_people({"English desk": 10})))
    assert "33 people and one pool 30. With 18 people like this, the teams cannot keep up" in found.sentence
    assert found.warnings[0].startswith("English, Spanish: that is work for 25 people, and only 18 can do it")


def test_skills_follow_a_rename():
    streams = [row._replace(name="Inglés") if row[0] == "English" else row for row in DEFAULT.teams.streams]
    renamed = DEFAULT.changed("teams", **DEFAULT.teams.with_streams(streams))
    rows = [
        row._replace(name="<b>Both</b>") if row[0] == "Bilingual desk" else row for row in renamed.teams.teams
    ]
    centre = renamed.changed("teams", **renamed.teams.with_teams(rows)).inputs(TeamsInputs).centre()
    assert [team.skills for team in centre.teams] == [("Inglés",), ("Inglés", "Spanish")]


def test_streams_come_from_a_files_stream_column():
    starts = pd.date_range("2026-03-02 09:00", periods=480, freq="min")
    queues = ["Sales", "Sales", "Sales", "Billing"] * 120
    log = pd.DataFrame({"Arrived": starts, "Queue": queues, "Talk time (s)": [120, 180, 240, 600] * 120})
    table = make_table(read_file("calls.csv", log.to_csv(index=False).encode()))
    changes, left_out = teams_from(
        table, Choices(), interpret(table, Choices()).streams, DEFAULT.data, Target(max_p_wait=0.2)
    )
    sales, billing = DEFAULT.changed("teams", **changes).inputs(TeamsInputs).centre().streams
    assert (sales.arrival_rate, sales.service_rate, billing.arrival_rate, billing.service_rate) == approx(
        (45, 20, 15, 6), rel=0.01
    )
    assert not left_out
