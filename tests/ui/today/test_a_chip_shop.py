"""A counter that closes for two hours in the afternoon."""

import pytest

from queueing_ui.topics.operation.changes import with_entered
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import entered
from tests.ui.today.visitor import Visitor

SHOP = DEFAULT.with_changes(
    {"line.service_seconds": 150, "target.service_level": 0.9, "target.within_seconds": 300}
)
A_WEEK = """Hour\tThu\tFri\tSat
12:00\t24\t42\t38
13:00\t16\t30\t32
14:00\tclosed\tClosed\t12
15:00\tclosed\tClosed\t10
16:00\t10\t22\t16
17:00\t32\t58\t44"""
A_DAY = "Hour\tCustomers\n12:00\t42\n13:00\t30\n14:00\tclosed\n15:00\t22\n16:00\t58"


def with_demand(text):
    return SHOP.with_changes(with_entered(SHOP.demand, entered(demand_entry("09:00"), text)))


@pytest.mark.parametrize(
    ("text", "hours"), [(A_WEEK, "Thu-Fri 12-14, 16-18; Sat 12-18"), (A_DAY, "Mon-Fri 12-14, 15-17")]
)
def test_closed_in_a_cell_gives_the_plan_that_those_opening_hours_do(text, hours):
    shop = with_demand(text)
    by_its_cells, typed = Visitor("day", shop), Visitor("day", shop.changed("operation", hours=hours))
    assert by_its_cells.figures() == typed.figures()
    assert not any("Nobody comes" in each for each in by_its_cells.answer().warnings)


def test_a_lull_at_the_same_time_each_day_is_pointed_out_until_the_hours_are_given():
    visitor = Visitor("day", with_demand(A_WEEK.lower().replace("closed", "0")))
    assert any("Nobody comes during Thu-Fri 14:00-16:00" in each for each in visitor.answer().warnings)
    visitor.type("operation.hours", "Thu-Sat 12-18")
    assert not any("Nobody comes" in each for each in visitor.answer().warnings)


def test_a_fresh_rota_says_that_its_shifts_run_through_the_closure():
    assert (
        "may run on through Thu-Fri 14:00-16:00" in Visitor("rota", with_demand(A_WEEK)).answer().lead_in()[1]
    )


def test_the_range_of_people_ends_at_what_choosing_its_end_gives():
    visitor = Visitor("rota", with_demand(A_WEEK).changed("line", service_cv=1.0))
    answer = visitor.answer(is_asking=True)
    fewest = visitor.figures()["People"]
    most = visitor.reply(answer.asks[0].answers["35% time off"]).figures()["People"]
    assert answer.sentence.startswith(f"You need {fewest} to {most} people")
