"""An assumption that decides the answer is asked, and a headline answers the page's question."""

import pytest

from queueing_ui.kit import runner
from queueing_ui.kit.blocks import HANGS_ON
from queueing_ui.kit.starts import read_answer
from queueing_ui.reports import contents, page
from queueing_ui.topics.operation.changes import with_entered, with_service
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import EXAMPLES, STARTS, TOPICS
from tests.ui.pages import begun, boxes_of, entered, example, opened, pressed, text_of, workspace_of

MOST_WORDS = 35


def answer(script, workspace):
    topic = TOPICS[script]
    return runner.final_answer(runner.Request(topic, workspace.inputs(topic.inputs), is_asking=True))


def start(name, *texts):
    answers = {}
    for question, text in zip(STARTS[name].questions, texts, strict=False):
        answers |= read_answer(question, text)
    return STARTS[name].started(DEFAULT, answers)


HIRES = start("hiring", "27,000", "5 min", "Mon-Fri 8-20", "", "38", "2%", "3%")
BARE_STARTS = {
    "calls": start("calls", "200", "3 min", "80% in 20 s"),
    "shop": start("shop", "400", "3 min", "90% in 2 min"),
    "clinic": start("clinic", "40", "20 min", "80% in 10 min"),
    "beds": start("beds", "5.1", "7", "3%"),
    "computer": start("computer", "1200", "40 ms", "95% done within 150 ms"),
    "hiring": HIRES,
    "backlog": start("backlog", "900", "400 a day", "12 min", "24 h"),
    "appointments": start("appointments", "8 h", "15 min", "2"),
    "rota": start("rota", "4 min", "80% in 3 min").with_changes(STARTS["rota"].tables[0].instead("3000")),
    "teams": start("teams", "English 40", "5 min", "Spanish 15", "5 min", "80% in 20 s"),
}


def test_every_start_that_gives_advice_is_tried():
    assert {
        name for name, each in STARTS.items() if each.questions and each.page not in ("compare", "blow_up")
    } == set(BARE_STARTS)


@pytest.mark.parametrize("name", BARE_STARTS)
def test_no_assumption_that_was_not_asked_about_moves_the_advice(name):
    script, workspace, asked = STARTS[name].page, BARE_STARTS[name], set()
    while (found := answer(script, workspace)).asks and (ask := found.asks[0]).answers:
        assert ask.path not in asked and len(found.sentence.split()) <= MOST_WORDS
        asked.add(ask.path)
        workspace = workspace.with_changes(ask.answers["I don't know"])
    inputs, now = workspace.inputs(TOPICS[script].inputs), found.advice.value
    for factor in TOPICS[script].factors(inputs, found.advice):
        if factor.question and factor.path not in asked:
            for end in (factor.usual[0], factor.usual[-1]):
                # Planned again in full. The page judges by a rougher model, which may be one person out.
                then = answer(script, workspace.with_changes(factor.at(end))).advice.value
                assert abs(then - now) <= max(1, 0.05 * now) + (not found.advice.is_exact), factor.label


def test_hiring_asks_about_time_off_first_and_gives_the_range_until_then():
    found = answer("hiring", HIRES)
    assert found.sentence.startswith("Hire 0 to 1") and "depending on time off" in found.sentence
    assert [ask.path for ask in found.asks] == ["target.shrinkage"]
    assert (
        10 <= answer("hiring", HIRES.with_changes(found.asks[0].answers["30% time off"])).advice.value <= 12
    )


def test_not_knowing_takes_the_usual_and_still_calls_it_assumed():
    text = text_of(
        pressed(
            opened("staffing", start("calls", "200", "3 min", "80% in 20 s", "", "3 min")), "I don't know"
        )
    )
    assert "with 30% shrinkage" in text and "Assumed:** shrinkage 30%" in text and "depending" not in text


def test_the_point_at_which_the_advice_changes_is_where_it_does():
    plan = example("100 calls in half an hour").changed("target", shrinkage=0)
    chart, _ = answer("staffing", plan).details[HANGS_ON]()
    assert chart.reading.startswith("14 agents hold until") and "3 min 14 s" in chart.reading
    assert [
        answer("staffing", plan.changed("line", service_seconds=seconds)).advice.value
        for seconds in (194, 196)
    ] == [14, 15]


def test_a_report_has_what_it_hangs_on_before_its_appendix():
    html = page.report(
        contents.answers(BARE_STARTS["beds"], ["Staffing and cost"]), page.Cover(), has_an_appendix=True
    )
    assert 0 < html.index(HANGS_ON) < html.index("Appendix")


def test_a_response_time_that_no_staffing_meets_says_so():
    plan = start("computer", "1,200", "40 ms", "99% done within 150 ms")
    found = answer("staffing", plan)
    assert found.sentence.startswith("No number of workers") and "97.6% is the best" in found.sentence
    assert answer("staffing", plan.with_changes(found.asks[0].answers["Variability 0.5"])).advice.value == 50


@pytest.mark.parametrize("script", ["staffing", "day"])
def test_a_target_of_everyone_gets_the_nearest_that_can_be_met(script):
    found = answer(script, start("calls", "30", "3 min", "100% in 20 s", "0%", "5 min"))
    assert "99.9%" in found.sentence and "plans for 99.9%" in found.warnings[0]


def test_the_examples_demand_is_named_when_it_meets_the_users_numbers():
    plan = DEFAULT.with_changes(with_service(setup_of(DEFAULT), service_seconds=720))
    for script in ("staffing", "day", "rota", "hiring"):
        assert "the example's" in answer(script, plan).sentence


def test_teams_from_a_start_speaks_of_no_headcount_but_its_own():
    found = answer("teams", BARE_STARTS["teams"])
    assert found.sentence.startswith("Cross-training") and "People at work" not in [
        each.label for each in found.figures
    ]


@pytest.mark.parametrize("title", [title for title, each in EXAMPLES.items() if TOPICS[each.page].report])
def test_a_headline_is_short(title):
    assert len(answer(EXAMPLES[title].page, example(title)).sentence.split()) <= MOST_WORDS


def test_a_computer_service_is_offered_no_chats_and_a_ward_no_cost_of_waiting():
    def labels(name):
        return " ".join(box.label for box in boxes_of(opened("staffing", begun(name))))

    assert "Chats at once" in labels("calls") and "Chats at once" not in labels("computer")
    assert "hour waited" in labels("calls") and "hour waited" not in labels("beds")


def test_rows_of_an_export_can_be_pasted_as_demand():
    cells = "Date,Time,Queue,Calls,Answered\n" + "".join(
        f"2026-03-0{day},{hour:02}:00,Sales,{10 * day},9\n" for day in (2, 3) for hour in (9, 10)
    )
    plan = DEFAULT.with_changes(with_entered(DEFAULT.demand, entered(demand_entry(""), cells)))
    assert [row[:2] for row in plan.demand.table] == [
        ("Mon 09:00", "20"),
        ("Mon 10:00", "20"),
        ("Tue 09:00", "30"),
        ("Tue 10:00", "30"),
    ]


def test_a_steady_line_says_that_it_is_not_using_the_users_demand_and_offers_it():
    plan = DEFAULT.changed("demand", table=[("09:00", "20"), ("09:30", "45")])
    app = pressed(opened("staffing", plan), "Use my busiest time: 90 an hour")
    assert workspace_of(app).line.arrival_rate == 90 and "not using yours" not in text_of(app)
