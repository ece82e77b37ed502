"""A manager's table is by the hour, but for a first row at half past seven."""

import pytest
from pytest import approx

from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor, entered

RECEPTION = DEFAULT.changed("operation", hours="Mon-Tue 7:30-12")
BY_THE_HOUR = "Hour\tMon\tTue\n7:30\t8\t6\n8:00\t16\t12\n9:00\t10\t8\n10:00\t6\t4\n11:00\t4\t2"


def test_the_hours_stay_whole_beside_a_half_hour():
    demand = setup_of(Visitor("day", RECEPTION).paste("demand", BY_THE_HOUR).workspace).demand
    assert demand.interval == 0.5
    assert [count for count in demand.arrivals if count] == approx(
        [8, 8, 8, 5, 5, 3, 3, 2, 2, 6, 6, 6, 4, 4, 2, 2, 1, 1]
    )


def test_a_roster_in_such_a_table_is_not_halved():
    table = "Time,Calls,Roster\n7:30,8,2\n8:00,16,4\n9:00,10,3\n10:00,6,2\n11:00,4,1"
    setup = setup_of(Visitor("day", RECEPTION).paste("demand", table).workspace)
    assert setup.roster().tolist() == [2, 4, 4, 3, 3, 2, 2, 1, 1]


def test_a_length_of_interval_that_changes_nothing_says_so():
    visitor = Visitor("day", RECEPTION).paste("demand", BY_THE_HOUR)
    assert "states its own times" in visitor.type("operation.interval_seconds", "60 min").told


def test_rates_an_hour_in_such_a_table_keep_their_level():
    table = "Time,Calls per hour\n7:30,8\n8:00,16\n9:00,10\n10:00,6\n11:00,4"
    demand = setup_of(Visitor("day", RECEPTION).paste("demand", table).workspace).demand
    assert demand.rates.tolist() == approx([8, 16, 16, 10, 10, 6, 6, 4, 4])


@pytest.mark.parametrize(
    ("cell", "is_named"), [("", True), ("n/a", True), ("NaN", True), ("0", False), ("closed", False)]
)
@pytest.mark.parametrize(
    "table",
    [
        "Time,Calls\n8:00,\n9:00,16\n10:00,{}\n11:00,4",
        "Hour,Mon,Tue\n8:00,,2\n9:00,16,3\n10:00,{},5\n11:00,4,",
    ],
)
def test_a_count_that_is_missing_within_a_day_is_named(table, cell, is_named):
    remarks = [
        each for each in entered(demand_entry("09:00"), table.format(cell)).remarks if "no count" in each
    ]
    assert len(remarks) == is_named
    assert all("10:00, so" in each and "8:00" not in each for each in remarks)
