"""Tables that are pasted or uploaded, and the first look at a file."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from queueing_ui.workspace import address
from tests.core.data.test_faults import fault
from tests.ui.topics.test_tables import CALLS, ROSTER, TIMES, pasted


@pytest.mark.quick
def test_a_day_pasted_with_its_roster_gives_the_peak_and_the_hours_missed(visit):
    user = visit("/day").type("Service time", "4 min").type("Service level", "80%").type("Within", "20 s")
    user.unfold("Change the demand").click("Pasted cells", "tab")
    user.page.get_by_role("textbox", name="Times and arrivals").fill(
        pasted(["Time", "Calls", "Roster"], TIMES, CALLS, ROSTER)
    )
    user.click("Fill the table from these cells").click("No time off")
    assert "19" in user.answer and "09:30–13:30" in user.answer


def test_an_opening_form_waits_for_a_column_that_is_in_question(visit):
    user = visit().click("Next week's rota")
    form = user.page.get_by_role("dialog")
    answers = {
        "Customers": "600",
        "Your people": "Clerk 1, 40, Wed",
        "Time for each": "4 min",
        "Target": "80% in 3 min",
    }
    for label, text in answers.items():
        form.get_by_role("textbox", name=label).fill(text)
        user.settle()
    user.click("Show the answer")
    assert "What is Column 3?" in form.inner_text()
    user.choose("Column 3", "Cannot work").click("Show the answer")
    user.page.get_by_text("Your 1 person").first.wait_for()
    workspace, _ = address.from_parameters(dict(parse_qsl(urlsplit(user.settle().page.url).query)))
    assert [(row.name, row.days, row.cannot) for row in workspace.rota.people] == [("Clerk 1", "", "Wed")]


def test_the_other_unit_is_one_press_away_after_an_upload(visit):
    user = visit("/data").upload(fault(50))
    assert "40 customers; each took about 3 min 27 s. Is that right?" in user.text
    assert "each took about 3.5 s. Is that right?" in user.click("It is in minutes and seconds").text
    assert "Is that right?" not in user.click("Yes").text
