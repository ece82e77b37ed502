"""A desk with two peaks a day, whose manager has said nothing of how long a shift may be."""

import re

from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor

_BY_THE_HOUR = [30, 70, 48, 22, 18, 35, 40, 20, 25, 52, 66, 28]
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DESK = DEFAULT.with_changes(
    {
        "demand.table": [
            (f"{day} {7 + hour}:00", str(count)) for day in _DAYS for hour, count in enumerate(_BY_THE_HOUR)
        ],
        "operation.hours": "Mon-Sun 7-19",
        "line.service_seconds": 300,
        "line.service_cv": 1.0,
        "target.service_level": 0.9,
        "target.within_seconds": 180,
        "target.shrinkage": 0.0,
        "rota.first_date": "2027-10-18",  # a week without holidays
    }
)
NINE = DESK.changed(
    "rota", question="people", people=[{"name": f"Clerk {n}", "hours": "37.5"} for n in range(9)]
)


def the_question(visitor):
    [ask] = visitor.answer(is_asking=True).asks
    assert "any length from 4 to 10 paid hours" in ask.text
    return ask


def test_lengths_that_decide_the_headcount_are_asked_and_the_promise_holds():
    visitor = Visitor("rota", DESK)
    before, ask = visitor.figures()["People"], the_question(visitor)
    promised, now = map(int, re.search(r"(\d+) people would do in place of (\d+)", ask.text).groups())
    after = visitor.reply(ask.answers["Yes"]).figures()
    assert after["People"] <= promised < now == before and after["Hours short"] == 0
    assert not visitor.answer(is_asking=True).asks


def test_whoever_says_no_keeps_the_rota_and_is_not_asked_again():
    visitor = Visitor("rota", DESK)
    before = visitor.figures()
    visitor.reply(the_question(visitor).answers["No"])
    assert visitor.figures() == before and not visitor.answer(is_asking=True).asks


def test_named_people_who_are_short_are_asked_too_and_keep_the_shifts_that_were_given():
    people = [NINE.rota.people[0]._replace(shifts="7-15"), *NINE.rota.people[1:]]
    visitor = Visitor("rota", NINE.changed("rota", people=people))
    before = visitor.figures()["Hours short"]
    assert visitor.reply(the_question(visitor).answers["Yes"]).figures()["Hours short"] < before
    assert visitor.workspace.rota.people[0] == people[0]


def test_where_every_shift_fills_the_day_nothing_is_asked():
    office = DESK.changed("operation", hours="Mon-Fri 9-17")
    assert not Visitor("rota", office).answer(is_asking=True).asks
