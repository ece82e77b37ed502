"""Advice rests only on what the user said."""

import pytest

from queueing_ui.topics.day import answer as day
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line import answer as what_if
from queueing_ui.topics.line.answer import LineInputs
from queueing_ui.topics.network import editing
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, rows_of, with_options
from tests.ui.pages import opened, ran, text_of, typed

WARD = DEFAULT.changed("line", period="day", arrival_rate=4.2, service_seconds=6.5 * 86400).changed(
    "target", max_p_block=0.02
)
CALLS = DEFAULT.changed("line", period="hour", arrival_rate=340, service_seconds=270)
SUPPORT = CALLS.changed("line", patience_seconds=120).changed("target", service_level=0.8, within_seconds=30)


def advice(workspace):
    return staffing.answer(workspace.inputs(StaffingInputs))


def test_a_cap_on_those_turned_away_sizes_a_system_with_no_waiting_and_asks():
    app = opened("staffing", WARD)
    assert "You need 36 servers for at most 2% turned away, with no waiting" in text_of(app)
    assert "You need 33 servers" in text_of(typed(app, "ask.line.waiting_places", "5"))


def test_a_cap_on_giving_up_with_no_patience_holds_even_if_nobody_will_wait():
    found = advice(WARD.changed("target", max_p_block=None, max_p_abandon=0.02))
    assert "You need 36 servers" in found.sentence and found.asks[0].path == "line.patience_seconds"


def test_lost_customers_are_never_free():
    priced = SUPPORT.changed("costs", wage=20, waiting=15)
    assert "That is also the cheapest that meets it" in advice(priced).sentence
    assert [ask.path for ask in advice(priced).asks] == ["costs.lost"]
    with_loss = advice(priced.changed("costs", lost=30))
    assert "The cheapest is 3" in with_loss.sentence and not with_loss.asks
    assert "Price them" in advice(priced.changed("target", service_level=None)).sentence


@pytest.mark.parametrize("path", ["costs.wage", "costs.waiting", "line.servers"])
def test_an_assumed_value_moves_no_sentence_or_figure(path):
    section, name = path.split(".")
    before, after = advice(SUPPORT), advice(SUPPORT.assuming(section, **{name: 7}))
    assert (after.sentence, after.figures) == (before.sentence, before.figures)


def test_an_example_target_says_that_it_is_one_until_it_is_answered():
    app = opened("staffing", CALLS)
    assert "the example target of 80% within 20 s" in text_of(app)
    next(button for button in app.button if button.label.replace("\\", "") == "80% within 20 s").click()
    assert "You need 31 servers for 80% within 20 s" in text_of(ran(app))


def test_a_day_has_a_cost_only_once_pay_is_given():
    answers = [day.answer(w.inputs(DayInputs)) for w in (DEFAULT, DEFAULT.changed("costs", wage=20))]
    assert ["Cost" in [figure.label for figure in each.figures] for each in answers] == [False, True]


def test_days_are_set_beside_days():
    found = compared(with_options(DEFAULT, {"Quicker": {"service": "-30%"}}, "day"))
    assert found.sentence.startswith("“Quicker” does best, with hours on duty")
    assert rows_of(found)["Quicker"].changes == "Service time 5 min 36 s (-30%)"


def edited(*steps):
    """The sample network after each edit of its station names; None deletes a row."""
    workspace = DEFAULT
    for names in steps:
        rows = tuple(
            (name, *row[1:])
            for name, row in zip(names, workspace.network.stations, strict=True)
            if name is not None
        )
        workspace = workspace.changed("network", **editing.with_stations(workspace.network, rows))
    return workspace.network


@pytest.mark.parametrize(
    "first", [[], [("Check-in", "Written test", "")], [("Check-in", "Written test", "Check-in")]]
)
def test_routes_follow_a_rename(first):
    network = edited(*first, ("Check-in", "Written test", "Camera"))
    assert network.routes[1] == ("Check-in", "Camera", "85%") and network.read()


def test_routes_close_over_a_deleted_station():
    assert edited(("Check-in", None, "Photo")).routes == (("Check-in", "Photo", "100%"),)
    nodes = edited((None, "Written test", "Photo")).read()[0].nodes
    assert [node.external_rate for node in nodes] == pytest.approx([58 * 0.15, 58 * 0.85])


@pytest.mark.parametrize(
    ("name", "asked", "shown"),
    [
        ("M/Ek/3", "line.stages", "M/E2/3"),
        ("M/H2/3", "line.service_cv", "M/H2/3"),
        ("M/PH/3", "line.phases", "M/PH/3"),
        ("M/M/2/2+1", None, "M/M/2/3"),
    ],
)
def test_a_model_name_asks_for_what_it_leaves_open(name, asked, shown):
    found = what_if.answer(DEFAULT.changed("line", **DEFAULT.line.with_name(name)).inputs(LineInputs))
    assert found.method.startswith(f"{shown}:") and "Exact" in found.method
    assert [ask.path for ask in found.asks] == [asked] * bool(asked)


def test_retries_raise_the_lines_needed_and_are_told_apart():
    lines = DEFAULT.changed("line", arrival_rate=100, service_seconds=60, waiting_places=0, retry_share=0.5)
    text = text_of(opened("staffing", lines.changed("target", max_p_block=0.025)))
    assert "You need 113 servers" in text and "First attempts,All attempts" in text


def test_a_target_on_total_time_staffs_a_web_service():
    web = DEFAULT.changed("line", period="second", arrival_rate=1200, service_seconds=0.04, service_cv=1)
    text = text_of(opened("staffing", web.changed("target", done_share=0.99, done_seconds=0.2)))
    assert "servers for 99% done within 200 ms" in text and "example target" not in text


def test_a_network_held_up_by_blocking_is_not_called_healthy():
    stations = [("A", "8", "6 min", "1"), ("B", "", "6 min", "1", "", "1")]
    text = text_of(
        opened("network", DEFAULT.changed("network", stations=stations, routes=[("A", "B", "100%")]))
    )
    assert "A cannot keep up" in text and "The limit is about 6.6" in text
