"""What a class types and reads beyond the first answer."""

import pytest
from pytest import approx

from queueing_ui.kit.blocks import Cell, Table
from queueing_ui.topics.what_if import ranges
from queueing_ui.topics.what_if.answer import CHANCES
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor


def hourly(page="what_if", **line):
    return Visitor(page, DEFAULT.changed("line", period="hour", **line))


def table_called(title, blocks):
    return next(block for block in blocks if isinstance(block, Table) and block.title.startswith(title))


def all_figures(visitor):
    rows = table_called("All figures", visitor.answer().details[CHANCES]()).rows
    return {label: cell.value for label, cell, *_ in rows}


def test_the_figures_of_a_busy_system_are_those_of_a_printed_answer():
    found = all_figures(hourly(arrival_rate=50, service_seconds=3600 / 37, servers=2, capacity=7))
    assert found["Share who wait or are turned away"] == approx(0.520013, abs=1e-6)
    assert found["Turned away per hour"] == approx(1.3124, abs=1e-4)
    assert found["In line, while all are busy"] == approx(1.4524, abs=1e-4)


def test_a_gap_between_arrivals_and_the_line_when_there_is_one():
    visitor = Visitor().type("line.servers", "1").type("line.service_seconds", "3 min")
    assert "0.111111 per minute" in visitor.type("line.arrival_rate", "every 9 min").told
    found = all_figures(visitor)
    assert found["In line, while there is a line"] == approx(1 / (1 - 1 / 3))
    assert found["Average wait of those who wait"] == approx(60 / (1 / 3 - 1 / 9))
    assert found["Served per minute"] == approx(1 / 9)


@pytest.mark.parametrize("text", ["2 min", "sd 2 min", "σ = 120 s"])
def test_a_standard_deviation_is_taken_for_the_cv(text):
    visitor = hourly(arrival_rate=10, service_seconds=300, servers=1).type("line.service_cv", text)
    assert visitor.workspace.line.service_cv == approx(0.4) and "it is the cv that stays" in visitor.told


def test_bare_seconds_in_place_of_the_example_are_pointed_out():
    assert "4 is read as 4 s" in Visitor().type("line.service_seconds", "4").told
    assert "35 is read as 35 s" in Visitor().type("line.service_seconds", "35").told


def test_minutes_and_seconds_in_place_of_a_long_time_are_pointed_out():
    visitor = Visitor().type("line.service_seconds", "35 min")
    assert "1:10 is read as 70 s" in visitor.type("line.service_seconds", "1:10").told
    assert not visitor.type("line.service_seconds", "1:20").told


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("M/G/3", "service_cv"),
        ("G/M/3", "arrival_cv"),
        ("M/M/3/N", "capacity"),
        ("M/M/3+M", "patience_seconds"),
    ],
)
def test_what_a_name_leaves_open_is_assumed_and_said(name, field):
    visitor = hourly(arrival_rate=10, service_seconds=300).type("line.name", name)
    assert f"line.{field}" in [each.paths[0] for each in visitor.answer().assumed]
    assert "does not give every figure" in visitor.told


@pytest.mark.parametrize("name", ["M/M/2/FCFS/5/inf", "(M/M/2):(GD/5/∞)", "M/M/2/N"])
def test_other_books_names_and_a_letter_for_the_room_that_was_given(name):
    line = hourly(capacity=5, servers=4).type("line.name", name).workspace.line
    assert (line.servers, line.capacity, line.population) == (2, 5, None)
    line = hourly(capacity=9, servers=4).type("line.name", name).workspace.line
    assert line.capacity == (9 if name.endswith("N") else 5)


def test_a_range_of_servers_keeps_a_loss_system_one():
    visitor = hourly(arrival_rate=1, service_seconds=1.8 * 3600, servers=3, capacity=3)
    table = table_called("Against", visitor.answer().details[ranges.TITLE]())
    lost = [row[list(table.columns).index("Turned away")] for row in table.rows[:2]]
    assert lost == approx([1.8 / 2.8, 1.62 / 4.42]) and "0 waiting places" in table.note


def test_a_column_of_times_is_not_in_the_unit_of_its_tiny_ones():
    waits = Table("", {"Wait": "time"}, [[Cell(seconds, "time")] for seconds in (1200, 0.5, 0.05, 0.005)])
    assert waits.texts()[0] == ["20 min"]


def test_an_overload_keeps_every_fold():
    assert list(hourly(arrival_rate=1e4).answer().details) == list(Visitor().answer().details)


@pytest.mark.parametrize(
    ("page", "said", "unsaid"),
    [
        ("blow_up", "leaves out your room (5).", "variability (0.5)"),
        ("pooling", "leaves out your room (5) and service variability (0.5).", "patience"),
        ("warm_up", "2 servers, room (5)", "leaves out"),
    ],
)
def test_a_lesson_says_what_it_leaves_of_the_line(page, said, unsaid):
    method = (
        hourly(page, arrival_rate=20, service_seconds=225, servers=2, capacity=5, service_cv=0.5)
        .answer()
        .method
    )
    assert said in method and unsaid not in method


def test_the_moment_that_warm_up_prints_is_the_one_that_it_works_out():
    visitor = hourly("warm_up", arrival_rate=42, service_seconds=225, servers=3)
    chances = visitor.answer().blocks[1]
    visitor.type("warm_up.at_seconds", chances.title.removeprefix("The chances after "))
    assert visitor.answer().blocks[1].reading == chances.reading


def test_no_formula_is_called_exact_for_an_order_that_it_ignores():
    visitor = hourly("simulate", arrival_rate=10, service_seconds=300, servers=1)
    assert "Formula (exact)" in table_called("Formula", visitor.answer().blocks).columns
    table = table_called("Formula", visitor.choose(visitor.control("simulate.order"), "last").answer().blocks)
    assert "Formula (exact)" not in table.columns and "leaves out the order of service" in table.note


def test_prices_given_on_one_page_are_no_change_on_the_next():
    visitor = hourly(arrival_rate=42, service_seconds=225, servers=3)
    visitor.type("costs.wage", "18").type("costs.waiting", "30").open("staffing")
    assert visitor.visit.baseline == visitor.workspace
