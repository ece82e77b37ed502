"""A meeting begins with one busy hour on What if, and then pins options of two kinds on Hiring."""

import math

import pytest

from queueing_core.text import MONTHS
from queueing_ui.topics.hiring.case import case_of
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import YARDSTICKS
from tests.ui.today.test_a_budget_meeting import a_year
from tests.ui.today.visitor import Visitor

HELPLINE = DEFAULT.with_changes(
    {
        "line.period": "hour",
        "line.arrival_rate": 42,
        "line.service_seconds": 660,
        "line.servers": 10,
        "demand.a_month": 6500,
        "operation.hours": "Mon-Fri 9-17",
        "operation.week_hours": 37.5,
        "target.within_seconds": 60,
        "target.shrinkage": 0.3,
        "costs.wage": 17.5,
        "hiring.staff": 19,
        "hiring.attrition": 0.017,
        "hiring.growth": 0.01,
    }
)


def compared_by(yardstick, workspace):
    return Visitor("compare", workspace.changed("compare", showing=yardstick)).answer()


@pytest.mark.parametrize("page", ["day", "rota", "hiring"])
def test_compare_rests_on_what_the_page_does_and_on_no_leftover(page):
    shown = {(each.label, each.text, each.given) for each in compared_by(page, HELPLINE).premises}
    assert shown <= {
        (each.label, each.text, each.given) for each in Visitor(page, HELPLINE).answer().premises
    }
    assert ("Service level", "80%", False) in shown
    assert not {"42", "10"} & {text for _, text, _ in shown}


@pytest.mark.parametrize("yardstick", YARDSTICKS)
def test_every_comparison_says_what_it_rests_on(yardstick):
    assert compared_by(yardstick, HELPLINE).premises


@pytest.mark.parametrize(("path", "text"), [("hiring.attrition", "3%"), ("hiring.max_overtime", "10%")])
def test_a_year_does_not_call_an_option_the_same_that_it_cannot_judge(path, text):
    visitor = Visitor("hiring", HELPLINE).pin("Base").type(path, text).pin("Other")
    row = compared_by("year", visitor.workspace).case.shown[-1]
    assert row.row.name == "Other" and not row.figures
    assert "take no account of" in row.note and "Hiring's plan" in row.note
    assert compared_by("hiring", visitor.workspace).case.shown[-1].figures


def test_fewer_people_today_are_judged_by_the_year_too():
    visitor = Visitor("hiring", HELPLINE).pin("Base").type("hiring.staff", "17").pin("Two fewer")
    assert compared_by("year", visitor.workspace).case.shown[-1].figures["People"].value == 17


def test_a_saving_from_shifts_that_came_with_other_hours_is_named():
    visitor = Visitor("hiring", HELPLINE).pin("Base").type("operation.hours", "Mon-Fri 9-19, Sat 9-13")
    assert "Shifts: before, only of 7.5 paid hours; now, only of 4," in visitor.answer().warnings[0]
    assert not any(
        "moved with it" in each for each in visitor.undo().type("costs.wage", "18").answer().warnings
    )


def test_ten_times_the_people_is_queried():
    visitor = Visitor("hiring", HELPLINE)
    assert not any("need at most" in each for each in visitor.answer().warnings)
    assert any(
        "You have 190 people" in each for each in visitor.type("hiring.staff", "190").answer().warnings
    )


def test_more_leavers_may_befall_us_and_are_no_choice():
    visitor = Visitor("hiring", HELPLINE).pin("Base").type("hiring.attrition", "3%").pin("More leavers")
    assert compared_by("hiring", visitor.workspace).case.shown[-1].row.role == "case"


def test_the_page_to_send_round_has_every_class():
    answer = Visitor("hiring", HELPLINE).answer()
    [table] = answer.on_paper()
    assert sum(hires for _, _, hires in table.rows) == answer.advice.value > 1


def test_a_year_of_ordinary_weeks_names_the_busier_months_that_it_leaves_out():
    def warned(**plan):
        return [
            each
            for each in compared_by("year", HELPLINE.changed("hiring", **plan)).warnings
            if "Hiring" in each
        ]

    assert "the growth and peak month that you gave" in warned(season=0.2)[0]
    assert not warned(growth=0.0)


@pytest.mark.parametrize(("rate", "people"), [(54, 13), (54, 14), (80, 19), (120, 26), (35, 10)])
def test_people_meet_the_target_with_as_much_more_demand_as_they_are_said_to_bear(rate, people):
    today = DEFAULT.with_changes(
        {
            "line.period": "hour",
            "line.arrival_rate": rate,
            "line.service_seconds": 330,
            "operation.hours": "Mon-Fri 9-17",
            "target.service_level": 0.8,
            "target.within_seconds": 30,
            "target.shrinkage": 0.28,
            "hiring.staff": people,
        }
    )
    bears = math.floor(100 * a_year(today, today).headroom()) / 100
    busier = a_year(today, today.changed("demand", scale=1 + bears))
    assert bears > 0.05 and not busier.fault and busier.case.year.people == people


BY_MONTH = (14000, 12500, 11000, 9000, 7500, 6500, 6000, 6500, 10500, 15000, 16500, 15500)
SEASONAL = HELPLINE.changed("line", service_seconds=330).changed(
    "hiring", source="table", staff=18, by_period=list(zip(MONTHS, map(str, BY_MONTH), strict=True))
)


def test_a_plan_from_a_table_rests_on_the_tables_demand():
    [demand] = [each for each in compared_by("hiring", SEASONAL).premises if "emand" in each.label]
    assert demand.text == "130,500 in 12 months, by your table" and demand.given


def test_the_high_outlook_takes_the_hires_that_so_much_more_demand_does():
    high = case_of(SEASONAL.inputs(HiringInputs)).outlooks["High"].roster
    busier = case_of(SEASONAL.changed("demand", scale=1.1).inputs(HiringInputs)).best.roster
    assert high.hires.tolist() == busier.hires.tolist()


def test_hours_that_bring_other_shifts_are_not_offered_as_a_plain_saving():
    visitor = Visitor("hiring", SEASONAL.changed("hiring", staff=30)).pin("Base")
    visitor.type("operation.hours", "Mon-Fri 9-17, Sat 9-13").pin("Saturdays")
    answer = compared_by("hiring", visitor.workspace)
    row = answer.case.shown[-1]
    assert "not priced on the same terms" in row.note and "Shifts: before, only of 7.5" in row.note
    assert answer.case.best != row.row.key
    assert "saves" not in answer.sentence or "same terms" in answer.sentence


@pytest.mark.parametrize(("periods", "lead"), [(6, 1), (2, 3)])
def test_own_hires_who_join_at_once_were_recruited_before_the_plan(periods, lead):
    plan = HELPLINE.changed("hiring", own_hires=[("January", "2")], periods=periods, lead=lead)
    [table] = Visitor("hiring", plan).answer().on_paper()
    assert table.rows == [("Before the plan", "January", 2)]
