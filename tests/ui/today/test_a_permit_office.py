"""Five people for a counter that is open on six days. Nobody has said how many days each may work."""

import re

from queueing_core.rota import paid_hours
from queueing_ui.topics.rota.rule_costs import TITLE
from queueing_ui.topics.rota.shortage import broken_rules
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor

OFFICE = DEFAULT.with_changes(
    {
        "operation.hours": "Mon-Fri 9-17, Sat 9-13",
        "line.service_seconds": 390,
        "line.service_cv": 1.0,
        "target.service_level": 0.8,
        "target.within_seconds": 300,
        "target.shrinkage": 0.0,
        "rota.question": "people",
        "rota.first_date": "2027-10-18",  # a week without holidays
    }
)
DEMAND = """Hour\tMon\tTue\tWed\tThu\tFri\tSat
9:00\t14\t10\t9\t10\t12\t20
10:00\t22\t15\t13\t14\t18\t28
11:00\t20\t14\t12\t15\t17\t26
12:00\t16\t12\t10\t12\t15\t18
13:00\t12\t9\t\t9\t12\t
14:00\t11\t8\t\t8\t13\t
15:00\t9\t7\t\t8\t10\t
16:00\t6\t5\t\t6\t7\t"""
PEOPLE = """Name\tHours\tCannot work
Full-timer 1\t37\tSat
Full-timer 2\t37\t
Part-timer 1\t16-24\tWed, Thu
Part-timer 2\t20\tMon
Part-timer 3\t12-18\tafter 13:00"""


def at_the_office(people=PEOPLE):
    return Visitor("rota", OFFICE).paste("demand", DEMAND).paste("people", people)


def next_question(visitor):
    [ask] = visitor.answer(is_asking=True).asks
    return ask


def test_five_days_are_listed_as_assumed_and_named_as_a_cause():
    answer = at_the_office().answer()
    assert "days a week at most 5" in answer.lead_in()[1]
    why, _ = answer.details[TITLE]()
    assert any("six days a week for Full-timer 2 leaves nobody short" in line for line in why.lines)


def test_a_sixth_day_is_asked_and_changes_that_person_alone():
    visitor = at_the_office()
    before = visitor.workspace.rota.people
    if "any length" in next_question(visitor).text:
        visitor.reply(next_question(visitor).answers["No"])
    ask = next_question(visitor)
    assert ask.text.startswith("May Full-timer 2 work six days") and "nobody would be short" in ask.text
    assert visitor.reply(ask.answers["Yes"]).figures()["Hours short"] == 0
    assert visitor.workspace.rota.people == (before[0], before[1]._replace(days="6"), *before[2:])


def test_a_sixth_day_on_a_brought_rota_is_asked_about_and_then_breaks_no_rule():
    rota = "Name\tMon\tTue\tWed\tThu\tFri\tSat\nFull-timer 2\t9-16\t9-16\t9-16\t9-16\t9-16:30\t9-13"
    visitor = at_the_office("Name\tHours\nFull-timer 2\t37").paste("own rota", rota)
    assert "breaks 1 rule" in visitor.answer().sentence
    assert "breaks" not in visitor.reply(next_question(visitor).answers["Yes"]).answer().sentence


def test_somebody_who_is_free_for_less_than_a_usual_shift_gets_shorter_ones():
    case = at_the_office(PEOPLE.replace("after 13:00", "afternoons")).answer().case.case
    [person] = [each for each in case.rota.lines if case.name_of(each) == "Part-timer 3"]
    assert len(person.duties) >= 4 and all(duty.end % 24 <= 12 for duty in person.duties)


def test_a_day_that_is_closed_breaks_one_rule_and_no_limit_on_days_that_nobody_set():
    rota = "Name\tMon\tTue\tWed\tThu\tFri\tSat\nPart-timer 2\toff\t9-13\t9-13\t9-13\t9-13\t9-13"
    visitor = at_the_office("Name\tHours\tCannot work\nPart-timer 2\t16-20\tMon").paste("own rota", rota)
    case = visitor.type("operation.hours", "Mon-Fri 9-17").answer().case.case
    assert broken_rules(case) == ["Part-timer 2 works while it is closed on Sat 23 Oct."]


def test_each_persons_assumed_lengths_are_listed_and_are_all_that_they_work():
    answer = at_the_office().answer()
    case, [rules] = answer.case.case, answer.details["The rules, and what is assumed"]()
    assert "to suit each person's week" in answer.lead_in()[1]
    for person in case.rota.lines:
        [line] = [each for each in rules.lines if case.name_of(person) in each]
        listed = {float(hours) for hours in re.findall(r"[\d.]+(?= or| paid)", line)}
        assert {paid_hours(duty.shift) for duty in person.duties} <= listed
