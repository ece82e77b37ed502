"""A lecturer takes one line from page to page."""

from pytest import approx

from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import opened, text_of, unfolded
from tests.ui.today.visitor import Visitor

LIFT = DEFAULT.changed("line", arrival_rate=9, service_seconds=5, servers=1)
WITH_STOPS = LIFT.changed("line", group_size=3, uptime_seconds=1800, repair_seconds=180)


def test_a_run_that_misses_an_exact_figure_is_the_one_that_is_blamed():
    sentences = [
        Visitor("simulate", WITH_STOPS.changed("simulate", seed=seed, customers=20_000)).answer().sentence
        for seed in range(12)
    ]
    assert any("this run missed it" in each for each in sentences)
    assert not any("too high" in each or "too low" in each for each in sentences)


def test_what_only_simulate_knows_is_named_wherever_it_is_left_out():
    chairs = LIFT.changed("simulate", served_together=4)
    for page in ("what_if", "staffing", "compare"):
        assert "leaves out what you set on Simulate: service in batches" in text_of(opened(page, chairs))
        assert "on Simulate" not in text_of(opened(page, LIFT))
    assert "A pin leaves out service in batches" in text_of(unfolded(opened("simulate", chairs), "pin"))


def test_breakdowns_that_are_added_after_a_pin_leave_today_alone():
    visitor = Visitor("what_if", LIFT).pin("No stops")
    visitor.type("line.uptime_seconds", "30 min").type("line.repair_seconds", "3 min")
    assert visitor.workspace.line.breaks_down and visitor.today.line.uptime_seconds is None


def test_a_bare_minus_says_what_it_did():
    assert "from 9 to 8" in Visitor("what_if", LIFT).type("line.arrival_rate", "-1").told


def test_littles_law_names_what_it_leaves_out():
    assert "leaves out your group size (3)" in Visitor("little", WITH_STOPS).answer().method


def test_todays_servers_are_not_called_the_cheapest():
    hub = DEFAULT.changed("line", period="hour", arrival_rate=9, service_seconds=2100, servers=6)
    hub = hub.changed("target", service_level=0.9, within_seconds=600).changed("costs", wage=12, waiting=25)
    sentence = Visitor("staffing", hub).answer().sentence
    assert sentence.index("You need 8") < sentence.index("also the cheapest") < sentence.index("your 6")


TOLLS = DEFAULT.changed("line", period="hour", arrival_rate=1200, service_seconds=14, servers=5)


def total_times(visitor):
    return {
        each.row.name: each.figures["Total time"].value
        for each in visitor.open("compare").answer().case.shown
    }


def test_what_is_typed_for_one_pin_never_moves_the_earlier_ones():
    visitor = Visitor("what_if", TOLLS).pin("Five").type("line.servers", "6").pin("Six")
    before = total_times(visitor.copy())
    visitor.type("line.servers", "3").type("line.service_seconds", "8 s").type("line.service_cv", "0").pin(
        "Auto"
    )
    visitor.type("line.capacity", "12").type("line.patience_seconds", "2 min").type("line.servers", "4").pin(
        "Ramp"
    )
    after = total_times(visitor)
    assert {name: after[name] for name in before} == before
    assert before["Five"] == approx(49.22, abs=0.01)


def test_an_option_does_not_win_by_turning_customers_away():
    visitor = Visitor("what_if", TOLLS).pin("Open").type("line.capacity", "12").pin("Ramp")
    sentence = visitor.open("compare").answer().sentence
    assert "“Ramp” does best" not in sentence and "6.7% of customers are lost" in sentence


def test_a_rate_that_names_its_period_is_counted_in_that_of_the_box():
    for text, a_minute in (("900/h", 15), ("2880 per day", 6), ("45 in 30 min", 1.5)):
        visitor = Visitor("what_if", LIFT)
        visitor.type(visitor.control("line.arrival_rate"), text)
        assert (visitor.workspace.line.arrival_rate, visitor.workspace.line.period) == (a_minute, "minute")
        assert ("8 open hours" in visitor.told) == ("day" in text)


def test_a_day_is_said_to_be_24_hours_where_the_line_may_close():
    visitor = Visitor("what_if", LIFT)
    assert "all 24 hours" in visitor.choose(visitor.control("line.period"), "day").told
    assert "per 24-hour day" in visitor.control("line.arrival_rate").label
    assert visitor.type(visitor.control("line.arrival_rate"), "90 in 8 h").workspace.line.arrival_rate == 270
    assert visitor.type(visitor.control("line.arrival_rate"), "90 a day").workspace.line.arrival_rate == 90
    assert "24" not in LIFT.line.changed(period="day", trade="beds").arrivals_label


def test_with_limited_room_the_sentence_says_whom_each_figure_is_of():
    sentence = Visitor("what_if", LIFT.changed("line", capacity=3)).answer().sentence
    assert "of all customers wait, and those let in wait" in sentence


def test_a_room_that_only_holds_todays_servers_is_said_to_stay():
    ward = DEFAULT.changed(
        "line", period="day", arrival_rate=9, service_seconds=216_000, servers=27, capacity=27
    )

    def is_said(workspace):
        return any(
            "The room stays at 27" in each for each in Visitor("staffing", workspace).answer().warnings
        )

    assert is_said(ward) and is_said(ward.changed("target", max_p_block=0.01))
    assert not is_said(ward.changed("target", room_follows=True))
