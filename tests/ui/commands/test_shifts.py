"""Bare shifts and work that can wait, which the command `plan` has."""

import io

import openpyxl
import pytest

from queueing_core.text import write_clock
from queueing_ui.commands import plan_answer
from queueing_ui.commands.shifted_day import case_of
from queueing_ui.reports import contents, spreadsheets
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.workspace.sections import DEFAULT

HOURS = [(f"{hour}:00", "30") for hour in range(9, 17)]
SMALL = DEFAULT.changed("demand", table=HOURS).changed("line", service_seconds=600).changed("costs", wage=20)
SHIFTED = SMALL.changed("day", shifts=DEFAULT.day.shifts)  # as a plan saved with its own shifts


def case(workspace):
    return case_of(workspace.inputs(DayInputs)._replace(can_wait=workspace.day.waiting_work))


def as_worked(schedule):
    def clock(hour):
        return "" if hour is None else write_clock(hour * 3600)

    return [
        (each.shift.name, "1", clock(each.start), clock(each.break_start), str(each.people))
        for each in schedule.assignments
    ]


def test_the_cost_is_the_shifts_and_the_overtime_at_its_premium():
    found = case(SHIFTED.changed("costs", overtime_premium=2))
    assert found.final.overtime > 0.5
    assert found.cost == pytest.approx(20 * found.schedule.paid_hours + 40 * found.final.overtime)


@pytest.mark.parametrize(("days", "open_days_a_week"), [(2, 5), (10, 7)])
def test_full_time_equivalents_depend_on_the_days_open_and_not_on_those_planned(days, open_days_a_week):
    plain = SMALL.changed("day", shifts=[])
    week = case(plain.changed("demand", table=HOURS * days)).week
    assert week.paid == pytest.approx(open_days_a_week * case(plain).paid_hours)


def test_shifts_set_by_hand_are_followed_and_their_misses_said():
    cheapest = case(SHIFTED)
    rows = as_worked(cheapest.schedule)
    assert (case(SHIFTED.changed("day", worked=rows)).final.people == cheapest.final.people).all()
    said = plan_answer.answer_to(
        case(SHIFTED.changed("day", worked=[(*rows[0][:4], "1"), *rows[1:]]))
    ).sentence
    assert said.startswith("You have") and "misses" in said and "falling to" in said


def test_a_backlog_is_carried_over_the_weekend_and_its_clearing_named():
    workspace = SMALL.changed("day", can_wait=True, backlog=300, deadline_in="open", shifts=[])
    found = case(
        workspace.changed("operation", hours="Mon-Fri 9-17").changed(
            "target", service_level=0.9, within_seconds=16 * 3600
        )
    )
    answer = plan_answer.answer_to(found)
    assert not found.plan.people[found.demand.days >= 5].any() and not found.plan.missed
    assert "backlog of 300 is cleared by" in answer.sentence and answer.figures[1].label == "Oldest waiting"


def test_the_workbook_has_a_line_to_pin_up_for_each_person():
    found = case(SHIFTED)
    book = openpyxl.load_workbook(
        io.BytesIO(spreadsheets.workbook([contents.expand_folds(plan_answer.answer_to(found))]))
    )
    assert [row[1] for row in book["To pin up"].values].count("Half day") == found.schedule.people


def test_a_day_shorter_than_every_shift_says_so():
    short_day = DEFAULT.changed("demand", table=[("12:00", "30"), ("12:30", "30", "240")])
    warnings = " ".join(plan_answer.answer_to(case(short_day)).warnings)
    assert "none fits within the hours" in warnings and "240 is read as minutes" in warnings


def test_the_workbook_says_what_whole_shifts_add_and_how_they_are_counted():
    book = openpyxl.load_workbook(io.BytesIO(spreadsheets.workbook([plan_answer.answer_to(case(SHIFTED))])))
    said = " ".join(str(cell) for row in book["Day plan"].values for cell in row)
    assert "Whole shifts add" in said and "only in intervals that it works whole" in said
