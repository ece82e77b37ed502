"""A lecturer copies the most that the desks can take into an answer key, and a student types it in."""

import re

import pytest

from queueing_ui.kit.sensitivity import HANGS_ON
from queueing_ui.topics.staffing.choice import choice_for
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.staffing.margins import turned_round
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor


@pytest.mark.parametrize("seconds", [45, 150, 700, 5000])
@pytest.mark.parametrize("rate", [7, 42, 43.3, 380])
def test_a_limit_that_is_typed_in_holds(rate, seconds):
    desk = DEFAULT.with_changes(
        {
            "line.period": "hour",
            "line.arrival_rate": rate,
            "line.service_seconds": seconds,
            "line.service_cv": 1.0,
            "target.service_level": 0.9,
            "target.within_seconds": 180,
            "target.shrinkage": 0.0,
        }
    )
    answer = Visitor("staffing", desk).answer()
    advised = answer.advice.value
    [limits] = turned_round(choice_for(desk.inputs(StaffingInputs)), advised)
    until = {row[0]: row[4] for row in answer.details[HANGS_ON]()[1].rows if row[4][0].isdigit()}
    typed = [
        ("line.arrival_rate", re.search(r"up to ([\d.,]+) per hour", answer.risk())[1]),
        ("line.arrival_rate", str(limits.rows[0][1].value)),
        ("line.service_seconds", f"{limits.rows[1][1].value} s"),
        *([("line.arrival_rate", until["Demand"].split()[0])] if "Demand" in until else []),
        *([("line.service_seconds", until["Service time"])] if "Service time" in until else []),
    ]
    for path, text in typed:
        visitor = Visitor("staffing", desk).type(path, text)
        assert visitor.workspace.get(path) >= 0.97 * desk.get(path)
        assert visitor.answer().advice.value == advised, text
    most = limits.rows[0][1].value
    assert (
        Visitor("staffing", desk.changed("line", arrival_rate=1.002 * most)).answer().advice.value > advised
    )


DOCK = DEFAULT.changed("line", period="hour", arrival_rate=7, service_seconds=840, servers=2)


def test_no_row_is_the_best_where_the_sentence_leaves_it_to_the_prices():
    answer = (
        Visitor("what_if", DOCK).pin("Open").type("line.capacity", "5").pin("Five berths").answer("compare")
    )
    assert "depends on the prices" in answer.sentence and answer.case.best is None
    assert "figures are for “Five berths”" in answer.whose_figures


def test_a_time_that_is_tried_keeps_its_half():
    visitor = Visitor("what_if", DOCK).pin("Open").type("line.service_seconds", "12.5 min").pin("Quicker")
    assert "12.5 min" in visitor.answer("compare").case.shown[1].changes
