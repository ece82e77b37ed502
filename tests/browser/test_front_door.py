"""From the bare address to an answer that is right to act on, in ten actions or fewer."""

import re

from tests.support import ROOT


def test_next_years_hires_ask_about_time_off_first(visit):
    manager = visit().start(
        "Next year's hires",
        {
            "cases per month": "27,000",
            "Time for each": "5 min",
            "Opening hours": "weekdays 8-20",
            "people today": "38",
            "Growth": "2%",
            "leave per month": "3%",
        },
    )
    assert re.match(r"Hire 0 to 1\d in the year to \w+, depending on time off", manager.answer)
    assert re.search(r"(Hire|it is) 1[012] (in the year to \w+|hires)", manager.click("30% time off").answer)


def test_a_ward_after_a_rota_puts_the_rota_away_and_can_bring_it_back(visit):
    user = visit().click("I have a file").upload(ROOT / "queueing_ui" / "assets" / "synthetic-intervals.csv")
    rota = user.go_to("Rota").answer
    user.click("New plan").page.get_by_role("menuitem", name="How many do I need?").click()
    form = user.settle().page.get_by_role("dialog")
    form.get_by_text("Beds").click()
    for label, text in {"Arrivals per day": "5.1", "Length of stay": "7 days", "Turned away": "3%"}.items():
        form.get_by_role("textbox", name=label).fill(text)
    user.click("Show the answer").page.get_by_text("The last one is put away").wait_for()
    assert user.settle().answer.startswith("You need 44 beds")
    user.click("Bring it back").page.wait_for_url("**/rota*")
    assert user.settle().answer == rota


def test_is_cross_training_worth_it(visit):
    answers = {
        "One kind": "English 220",
        "Time to serve the first": "5 min",
        "The other kind of customer": "Spanish 60",
        "Time to serve the other": "5 min",
        "Target": "80% in 20 s",
    }
    manager = visit().start("Cross-train?", answers)
    assert re.fullmatch(
        r"Cross-training pays: 28 people in place of 31, with \d+ of them cross-trained\.", manager.answer
    )


def test_no_number_of_workers_meets_a_response_time_until_the_work_is_steadier(visit):
    answers = {"Requests": "1,200", "Processing time": "40 ms", "Target": "99% done within 150 ms"}
    engineer = visit().start("How many do I need?", answers, trade="A computer service")
    assert engineer.answer.startswith("No number of workers") and "97.6%" in engineer.answer
    assert engineer.click("Variability 0.5").answer.startswith("You need 50 workers")


def test_the_sliders_charts_are_in_view_on_a_laptop(visit):
    chart = visit("/", width=1366, height=768).page.locator(".js-plotly-plot").first.bounding_box()
    assert chart["y"] + 0.75 * chart["height"] <= 768
