"""A what-if meeting, from a file to the page that is sent round."""

import re

import openpyxl
import pytest

from tests.ui.today import files

OPTIONS = {
    "More demand": {"Demand": "+20%"},
    "Self-service": {"Demand": "-15%", "Service time": "+10%"},
    "Other hours": {"Opening hours": "Mon-Fri 9-17", "Share who come back": "0%"},
    "Another target": {"Service level": "60%"},
    "Overflow sent out": {"People": "-9", "Price for each sent out": "4.50"},
}


class Chair:
    """Each press, and each value that is entered, counts as one action."""

    def __init__(self, visitor):
        self.visitor, self.page, self.actions = visitor, visitor.page, 0

    def press(self, name):
        self.actions += 1
        self.visitor.click(name)

    def enter(self, place, label, text):
        self.actions += 1
        box = place.get_by_role("textbox", name=label, exact=True).last
        box.fill(text)
        box.press("Enter")
        self.visitor.settle()

    def add(self, option, changes):
        self.press(option)
        for label, text in changes.items():
            self.enter(self.page.locator(".st-key-lines"), label, text)

    def column(self, label):
        cells = self.page.locator(".reading", has_text=label).locator("b").all_inner_texts()
        return [float(re.sub(r"[^\d.]", "", cell)) for cell in cells]


def pages_in(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def held(visit, folder):
    history = files.report("calls.csv", days=42, handle_time="300", saturdays=True, size=10)
    (folder / history.name).write_bytes(history.content)
    chair = Chair(visit("/forecast").upload(folder / history.name))
    chair.press("Or compare your options")
    chair.enter(chair.page.get_by_test_id("stSidebar"), "Pay per hour", "£17")
    for option, changes in OPTIONS.items():
        chair.add(option, changes)
    return chair


def test_five_options_go_from_a_file_to_one_sheet_and_follow_a_corrected_pay(visit, tmp_path):
    chair = held(visit, tmp_path)
    user, costs, people, lost = chair.visitor, *map(chair.column, ("Cost a year", "People", "Lost a year"))
    today, busier, chatbot, closed, lower, overflow = range(6)
    assert costs[busier] > costs[today] >= max(costs[chatbot], costs[closed], costs[lower])
    assert people[overflow] == people[today] - 9 and "sends out" in user.text
    assert lost[closed] > 0 == lost[today] and "More demand" not in user.answer
    assert "With More demand" in user.text

    chair.press("Share")
    chair.enter(chair.page.get_by_role("dialog"), "Title", "Staffing <b>2027</b>")
    report, sentence = user.download("Report", tmp_path), user.answer
    assert chair.actions + 1 <= 20
    sheet = openpyxl.load_workbook(user.download("Workbook", tmp_path))["Compare"]
    expected = [row for row in sheet.values if row[1] == "Expected" and row[0] != "Choice"]
    assert [round(row[4]) for row in expected] == [costs[today], *costs[chatbot:]]

    chair.page.keyboard.press("Escape")
    chair.enter(user.settle().page.get_by_test_id("stSidebar"), "Pay per hour", "£18.70")
    corrected = chair.column("Cost a year")
    assert corrected[:overflow] == pytest.approx([1.1 * cost for cost in costs[:overflow]], abs=2)
    assert costs[overflow] < corrected[overflow] < 1.1 * costs[overflow]  # what is sent out costs the same

    chair.page.goto(report.as_uri())
    brief = chair.page.locator("main").inner_text()
    assert chair.page.locator("h1").inner_text() == "Staffing <b>2027</b>" and sentence in brief
    assert all(name in brief for name in OPTIONS) and f"£{costs[closed]:,.0f}" in brief
    assert "Pay per hour: £17.00" in brief and "Appendix" not in brief and not chair.page.locator("a").count()
    assert chair.page.locator(".js-plotly-plot").count() == 1
    assert [pages_in(chair.page.pdf(format=paper)) for paper in ("A4", "Letter")] == [1, 1]


@pytest.mark.parametrize("seconds_held", [0, 0.15])
def test_a_note_that_is_typed_just_before_the_press_is_in_the_report(visit, seconds_held):
    user = visit("/staffing")
    user.page.get_by_role("button", name="Share").click()
    for note in ("Agreed on Monday", "Changed on Tuesday"):
        user.settle().page.get_by_role("textbox", name="Note").fill(note)
        with user.page.expect_download() as started:
            user.page.get_by_role("button", name="Report").last.click(delay=1000 * seconds_held)
        assert note in started.value.path().read_text()
