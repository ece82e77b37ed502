from urllib.parse import urlencode

from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT

SLOW = "/staffing?arrival_rate=1&population=1000000&service_cv=2"


def at_work(visit, where):
    user = visit(where, wait=False)
    user.page.get_by_role("progressbar").first.wait_for()
    return user


def test_folds_can_be_clicked_during_a_simulation(visit):
    user = at_work(visit, "/simulate?simulate.customers=30000000&patience_seconds=600")
    for _ in range(4):
        user.page.locator("summary", has_text="Behaviour in line").click()
        user.page.wait_for_timeout(250)
    user.page.get_by_text("30,000,000 customers").first.wait_for()
    assert "In the simulation" in user.settle().answer


def test_slow_work_stops_goes_on_and_gives_way_to_new_inputs(visit):
    user = at_work(visit, SLOW)
    user.page.locator("[data-testid=stMain]").get_by_role("button", name="Stop").click()
    user.page.get_by_role("button", name="Go on").click()
    user.page.get_by_role("progressbar").first.wait_for()
    assert "arrive" in user.type("Arrivals per member", "0").answer


def test_a_notice_goes_with_the_slip_though_the_work_goes_on(visit):
    user = at_work(visit, "/simulate?simulate.customers=30000000&patience_seconds=600")
    user.page.locator("summary", has_text="The line").click()
    box, notice = (
        user.page.get_by_role("textbox", name="Service time").first,
        user.page.get_by_text("is read as"),
    )
    for text, state in (("2.30", "visible"), ("2 min", "hidden")):
        box.fill(text)
        box.press("Enter")
        notice.wait_for(state=state)
    assert user.page.get_by_test_id("stApp").get_attribute("data-test-script-state") == "running"


def test_a_slow_report_shows_progress_beside_the_link(visit, tmp_path):
    user = at_work(visit, SLOW)
    user.page.get_by_role("button", name="Share").click()
    user.page.get_by_text("Preparing the report").wait_for()
    assert user.download("Save workspace", tmp_path).stat().st_size


def test_an_address_past_the_memory_limit_is_refused_by_name(visit):
    assert "limit of 2,200,000" in visit("/?arrival_rate=100&patience_seconds=1e10").text


def test_a_name_like_a_theme_colour_stays_as_typed(visit):
    named = DEFAULT.changed("network", stations=[("Desk #000004", "5", "1 min", "1")], routes=[])
    user = visit("/network?" + urlencode(address.to_parameters(named)[0]))
    drawn = " ".join(user.page.locator(".js-plotly-plot text").all_text_contents())
    assert "Desk #000004" in drawn
