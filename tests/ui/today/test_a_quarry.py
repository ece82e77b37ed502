"""A lecturer turns a weighbridge's stream of trucks into a fleet, and back."""

import pytest

from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared
from tests.ui.today.visitor import Visitor

BRIDGE = DEFAULT.changed("line", period="hour", arrival_rate=18, service_seconds=150, servers=1)
LOADER = BRIDGE.changed("line", arrival_rate=4, service_seconds=180, population=6)


@pytest.mark.parametrize(
    ("today", "population", "words"),
    [(BRIDGE, "4", "arrivals 4.5 per hour each"), (LOADER, "", "arrivals 24 per hour in all")],
)
def test_a_rate_for_each_truck_is_no_percentage_of_the_rate_for_all(today, population, words):
    visitor = Visitor("what_if", today).pin().type("line.population", population).pin("Other")
    option = compared(visitor.workspace).case.shown[1]
    assert words in option.changes.lower()
    assert not any("%" in text for _, text in option.row.option.said)


def test_fleets_are_compared_by_their_loads_too():
    visitor = Visitor("what_if", LOADER).pin().type("line.population", "4").pin("Four")
    loads = [each.figures["Served an hour"].value for each in compared(visitor.workspace).case.shown]
    assert loads == pytest.approx([16.163, 12.033], abs=0.001)  # 20 an hour times one less Erlang B of 5
