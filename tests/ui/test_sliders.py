"""What the server does with a slider's entries, one after another."""

from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import opened, pressed, ran, text_of, typed, visit_of, widget, workspace_of


def moved(app, key, text):
    widget(app, key).move_to(text)
    return ran(app)


def test_a_release_redraws_only_the_answer_and_writes_the_address():
    app = moved(opened("what_if"), "line.servers", "4")
    assert visit_of(app).run.is_following and "With 4 servers, 32%" in text_of(app)
    assert app.query_params["servers"] == "4"


def test_the_whole_page_runs_when_another_control_has_to_change():
    app = moved(opened("what_if"), "line.population", "10")
    assert not visit_of(app).run.is_following
    assert widget(app, "line.arrival_rate").label == "Arrivals per member per minute (λ)"


def test_the_whole_page_runs_when_a_button_has_to_appear():
    app = moved(opened("what_if"), "line.servers", "2")
    assert not visit_of(app).run.is_following and "With 3 servers" in text_of(pressed(app, "Use 3 servers"))


def test_the_stops_stay_under_a_move_and_are_fitted_round_what_is_typed():
    app = opened("simulate", DEFAULT.changed("simulate", customers=100).changed("line", capacity=9))
    before = widget(app, "line.arrival_rate").texts
    assert widget(moved(app, "line.arrival_rate", "9.9"), "line.arrival_rate").texts == before
    slider = widget(typed(app, "line.arrival_rate", "123.4"), "line.arrival_rate")
    assert slider.texts[slider.stop] == "123.4" and slider.texts[-1] == "500"


def test_an_entry_that_the_browser_sends_again_counts_once():
    app = opened("what_if")
    widget(app, "line.arrival_rate").set_value("+10%")
    entries = dict(vars(app)["entries"])
    vars(ran(app))["entries"] = entries
    assert workspace_of(ran(app)).line.arrival_rate == 5.5


def test_a_move_to_a_stop_that_has_gone_means_the_value_that_the_visitor_saw():
    app = opened("what_if")
    as_it_was = widget(app, "line.arrival_rate")
    typed(app, "line.arrival_rate", "500")
    as_it_was.move_to("4.2")
    assert workspace_of(ran(app)).line.arrival_rate == 4.2


def test_the_number_present_is_simulated_in_the_end():
    assert "of the time. Simulated." in text_of(moved(opened("what_if"), "line.service_cv", "1.8"))


def test_an_answer_whose_last_stage_has_been_forgotten_is_worked_out_again():
    app = typed(opened("what_if"), "line.service_cv", "1.8")
    for key, text in (("line.service_cv", "1"), ("line.servers", "4"), ("line.servers", "3")):
        typed(app, key, text)
    assert "of the time. Simulated." in text_of(typed(app, "line.service_cv", "1.8"))
