"""Twelve people at an office whose hours hold a week of only 37.5 paid hours."""

import pytest

from queueing_ui.topics.hiring.case import case_of
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.test_a_budget_meeting import a_year
from tests.ui.today.visitor import Visitor

_DAY = (26, 30, 30, 34, 30, 24, 22, 18)
OFFICE = DEFAULT.with_changes(
    {
        "demand.table": [
            (f"{day} {9 + hour}:00", str(count))
            for day in ("Mon", "Tue", "Wed", "Thu", "Fri")
            for hour, count in enumerate(_DAY)
        ],
        "operation.hours": "Mon-Fri 9-17",
        "line.service_seconds": 720,
        "target.service_level": 0.8,
        "target.within_seconds": 600,
        "target.shrinkage": 0.15,
        "costs.wage": 18.5,
        "rota.question": "people",
    }
)


def with_people(full_week):
    rows = [f"Full-timer {number}\t{full_week}" for number in range(1, 11)]
    people = "\n".join(["Name\tHours", *rows, "Part-timer 1\t30", "Part-timer 2\t22.5"])
    return Visitor("rota", OFFICE).paste("people", people).workspace


@pytest.mark.parametrize("full_week", ["37.5", "40", ""])
def test_listed_people_are_counted_in_the_weeks_that_the_need_is(full_week):
    """The opening hours hold no more than 37.5 of anybody's hours."""
    case = case_of(with_people(full_week).inputs(HiringInputs))
    assert case.first.full_time == 37.5
    assert case.workforce.staff == pytest.approx(10 + (30 + 22.5) / 37.5)


def test_giving_the_full_week_that_was_assumed_changes_no_hire():
    office = with_people("37.5")
    assumed, given = (
        case_of(each.inputs(HiringInputs)) for each in (office, office.changed("operation", week_hours=37.5))
    )
    assert assumed.best.roster.hires.tolist() == given.best.roster.hires.tolist()


def test_compare_counts_listed_people_as_hiring_does():
    office = with_people("37.5").changed("rota", question="need")
    typed = office.changed("hiring", staff=11.4)
    assert a_year(office, office).case.year.people == a_year(typed, typed).case.year.people


def test_a_saving_from_shorter_contracts_says_so_beside_the_verdict_and_the_report_asks_nothing():
    visitor = Visitor("day", with_people("37.5")).pin().type("operation.hours", "Mon-Fri 9-16").pin("Early")
    answer = Visitor("compare", visitor.workspace.changed("compare", showing="year")).answer()
    assert "“Early” saves" in answer.sentence
    assert any("pays a full week 32.5 hours, down from 37.5" in each for each in answer.warnings)
    [table] = answer.on_paper()
    assert "if none come back" in table.rows[1][1] and "?" not in table.rows[1][1]
