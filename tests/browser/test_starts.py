"""From a bare address to the right answer, in each trade's words."""

import re

import pytest

THEORY = re.compile(r"[λμρθ]|Erlang|M/M|\bcv\b|birth-death|\bservers?\b|\$|[Cc]heapest")
JOBS = {
    "ward": (
        "Beds, lines",
        ["4.2", "6.5", "2%"],
        "You need 36 beds for at most 2% turned away",
        ["within", "People"],
    ),
    "support": (
        "Calls or chats",
        ["340", "4:30", "80% in 30 s", "32%", "2 min"],
        "You need 26 agents for 80% within 30 s, which is 39 people",
        ["today", "Today"],
    ),
    "shop": (
        "A counter",
        ["90", "2", "3 min", "3"],
        "You need 4 counters for an average wait of at most 3 min. With your 3",
        ["20 s"],
    ),
    "machines": (
        "Machines that",
        ["10", "20 h", "3 h", "1", "2 h"],
        "“One more repairer” takes repairers from 1 to 2; machines running goes from 6.23 to 8.32",
        ["target"],
    ),
    "web service": (
        "A computer",
        ["1,200", "40 ms", "99% started in 10 ms"],
        "58 workers",
        ["People", "0.00"],
    ),
}


def started(user, trade, answers):
    """One action for the goal, one for the trade, one for each answer, and one to submit."""
    assert len(answers) + 3 <= 8
    form = user.choose_goal("How many do I need?" if trade else "Teach a class").page.get_by_role("dialog")
    if trade:
        form.get_by_text(trade).click()
    boxes = form.get_by_role("textbox")
    for place, answer in enumerate(answers):
        boxes.nth(place).fill(answer)
    return user.click("Show the answer")


def first_screen(user):
    return user.page.locator("[data-testid=stMain]").evaluate(
        """main => [...main.querySelectorAll('p, td, th, text, [data-testid=stMetricValue], summary')]
            .filter(each => each.getBoundingClientRect().top < innerHeight)
            .map(each => each.textContent).join(' ')"""
    )


@pytest.mark.parametrize("job", JOBS)
def test_a_job_lands_on_its_answer_with_nothing_irrelevant(visit, job):
    trade, answers, expected, irrelevant = JOBS[job]
    user = started(visit(width=1280, height=720), trade, answers)
    screen = first_screen(user)
    assert expected in user.answer and not THEORY.search(screen)
    assert [word for word in irrelevant if word in screen] == []


@pytest.mark.quick
def test_a_slip_in_the_questions_loses_no_answer(visit):
    user = started(visit(), None, ["6", "soon", "4"])
    dialog = user.page.get_by_role("dialog")
    assert (
        "give a time such as" in dialog.inner_text()
        and dialog.get_by_role("textbox").first.input_value() == "6"
    )
    dialog.get_by_role("textbox").nth(1).fill("30 s")
    assert "/blow-up" in user.click("Show the answer").page.url
    assert "With 4 servers, 51% of customers wait" in user.go_to("What if").answer


def test_the_support_report_is_a_decision_and_a_short_appendix(visit, tmp_path):
    user = started(visit(), *JOBS["support"][:2])
    link = user.page.url
    assert user.click("Share").page.evaluate(
        "!!document.activeElement.closest('[data-testid=stPopoverBody]')"
    )
    brief = user.download("Report", tmp_path).rename(tmp_path / "brief.html")
    user.page.get_by_text("With an appendix").click()
    whole = user.settle().download("Report", tmp_path)
    user.page.goto(brief.as_uri())
    assert len(re.findall(rb"/Type /Page\b", user.page.pdf(format="Letter"))) == 1
    user.page.goto(whole.as_uri())
    assert link.startswith("http://127.0.0.1") and not user.page.get_by_role("link").count()
    assert not re.search(r"\$|Revenue|3 agents", user.page.locator("main").inner_text())
    assert 1 < len(re.findall(rb"/Type /Page\b", user.page.pdf(format="A4"))) <= 3


def test_a_meeting(visit):
    user = started(visit(), *JOBS["support"][:2]).type("Calls per hour", "+15%")
    assert "You need 30 agents" in user.answer and "+4" in user.text
    box = user.page.get_by_role("textbox", name="Calls per hour")
    assert box.input_value() == "391" and box.evaluate("box => box === document.activeElement")
    user.type("Handle time", "soon")
    assert "Out of date" in user.text and "You need 30 agents" in user.answer
    assert user.page.locator(".st-key-answer").evaluate("answer => getComputedStyle(answer).opacity") == "0.4"
    assert "Out of date" not in user.click("Undo").text
    assert "With your 29 it is 78%" in user.click("One fewer").answer
    assert "You need 26 agents" in user.click("Reset").answer and "With your 29" in user.click("Undo").answer


def test_a_clinic_is_laid_out_changed_and_compared(visit):
    def pin(name):
        user.click("Pin").page.get_by_role("textbox", name="Name", exact=True).fill(name)
        user.click("Pin this scenario")

    user = visit().choose_goal("Find a bottleneck")
    user.page.get_by_role("textbox", name="Arrivals per hour").fill("12")
    user.page.get_by_role("textbox", name="Steps").fill(
        "Reception, 3 min\nNurse, 8 min, 2\nDoctor, 15 min, 4"
    )
    assert "Nurse is the bottleneck, busy 80%" in user.click("Build the network").answer
    pin("Today")
    assert "Doctor is the bottleneck" in user.slide("Servers", "ArrowRight").answer
    pin("Third nurse")
    assert (
        "“Third nurse” takes servers from 7 to 8" in user.go_to("Compare").answer
        and "Nurse: servers 3" in user.text
    )


@pytest.mark.long
def test_typing_in_the_second_table_outlasts_the_first_ones_preview(visit):
    user = visit().click("Next week's rota")
    user.page.get_by_role("textbox", name="Customers: paste").fill("Hour,Mon,Tue\n9:00,30,20\n10:00,40,25")
    people = user.page.get_by_role("textbox", name="Your people")
    people.click()
    user.page.keyboard.type("Name,Hours a week,Days", delay=80)
    user.settle()
    assert people.input_value() == "Name,Hours a week,Days"
