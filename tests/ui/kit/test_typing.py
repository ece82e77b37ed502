import pytest
from hypothesis import given
from hypothesis import strategies as st

from queueing_core import InputError
from queueing_ui.topics.line.inputs import SERVICE_TIME
from queueing_ui.topics.operation.changes import with_service, with_table
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.operation.table import DEMAND
from queueing_ui.widgets.editors import edited
from queueing_ui.workspace.sections import DEFAULT, SPECS
from tests.ui.pages import day_in, entered


@given(st.floats(1e-6, 1e9))
def test_a_time_typed_back_as_shown_is_unchanged(seconds):
    assert SERVICE_TIME.read(SERVICE_TIME.write(seconds)) == pytest.approx(seconds, rel=1e-11)


@given(
    st.sampled_from([spec for spec in SPECS.values() if spec.kind not in ("table", "flag")]),
    st.text("0123456789.,:-+e%/ minhsp∞²", max_size=9),
)
def test_anything_typed_is_a_valid_value_or_a_named_refusal(spec, text):
    try:
        value = spec.read(text)
    except InputError as error:
        assert str(error).startswith(spec.label)
    else:
        assert spec.check(value) == value


def test_edits_apply_to_the_rows_that_the_editor_was_given():
    given_rows = DEMAND.check([("8:00", "1"), ("9:00", "2"), ("10:00", "3")])
    edits = {"edited_rows": {2: {"arrivals": None}}, "deleted_rows": [0], "added_rows": [{"starts": "11:00"}]}
    assert [row[:2] for row in DEMAND.check(edited(DEMAND, given_rows, edits))] == [
        ("9:00", "2"),
        ("10:00", ""),
        ("11:00", ""),
    ]


@pytest.mark.parametrize(
    ("text", "first", "step", "arrivals"),
    [
        ("10\n20\n\n80\n", 9 * 3600, 1800, (10, 20, 0, 80)),
        ("10\t20\t30\t40\t50", 9 * 3600, 1800, (10, 20, 30, 40, 50)),
        ("08:00;1\n09:00;2\nTotal;3", 8 * 3600, 3600, (1, 2)),
        ("Time\tCalls\n08:00\t10\n08:15\t20,5\n08:45\t5", 8 * 3600, 900, (10, 20.5, 0, 5)),
        ("23:00, 1\n0:00, 2", 23 * 3600, 3600, (1, 2)),
        ("Sun 22:00;1\nSun 23:00;2\nMon 01:00;3", 22 * 3600, 3600, (1, 2, 0, 3)),
    ],
)
def test_pasted_demand(text, first, step, arrivals):
    demand = day_in(entered(demand_entry("09:00"), text)).demand
    assert (demand.first, demand.interval, demand.arrivals) == (first / 3600, step / 3600, arrivals)


@pytest.mark.parametrize(
    "text",
    [
        "Hour\tMon\tTue\n9:00\t1\t3\n10:00\t2\t4\nTotal\t3\t7",
        "\tMonday\tTuesday\tSunday\n9\t1\t3\tclosed\n10\t2\t4",
        "Time,Mon,Tue,Total\n09:00-10:00,1,3,4\n10:00-11:00,2,4,6",
        "Day\t9 am\t10 am\nMon\t1\t2\nTue\t3\t4",
    ],
)
def test_a_pasted_grid_of_times_and_weekdays_is_a_week(text):
    demand = day_in(entered(demand_entry(""), text)).demand
    counts = {at: count for at, count in zip(demand.times_of_week, demand.arrivals, strict=True) if count}
    assert counts == {9: 1, 10: 2, 33: 3, 34: 4} and demand.date is None


@pytest.mark.parametrize(
    ("header", "seconds", "roster"),
    [
        ("Time,Calls,AHT (s)\n", (4,), ()),
        ("Time,Calls,AHT (min)\n", (240,), ()),
        ("Time,Calls,Agents\n", (), (4,)),
    ],
)
def test_a_pasted_header_says_what_the_third_column_is(header, seconds, roster):
    typed = day_in(entered(demand_entry(""), header + "08:00,40,4"))
    assert ([3600 * hours for hours in typed.demand.service_times], typed.roster) == (list(seconds), roster)


def test_the_service_time_shown_is_the_tables_own_and_moves_it():
    plan = DEFAULT.changed("demand", table=[("8:00", "5", "2 min"), ("9:00", "10", "90 s")])
    assert setup_of(plan).served.service_seconds == 100
    slower = plan.with_changes(with_service(setup_of(plan), service_seconds=200))
    assert setup_of(slower).demand.service_times == pytest.approx((240 / 3600, 180 / 3600))


def from_the_total(plan):
    settings = plan.operation
    return plan.with_changes(
        with_table(plan.demand, settings.day_of(settings.daily_total, settings.shape, 1800))
    )


def test_new_demand_keeps_the_roster():
    plan = DEFAULT.changed("operation", roster=[("08:00", "7"), ("08:30", "9")])
    assert setup_of(from_the_total(plan)).roster()[:3].tolist() == [7, 9, 0]


@pytest.mark.parametrize(("hours", "expected"), [((9, 10, 11), (9, 12)), ((22, 23, 24), (22, 25))])
def test_the_opening_hours_are_those_of_the_demand_on_every_day(hours, expected):
    demand = setup_of(
        DEFAULT.changed("demand", table=[(f"{hour % 24}:00", "5") for hour in hours * 3])
    ).demand
    assert demand.opening_hours.days_are_alike and demand.opening_hours.on(1) == (expected,)


def test_a_daily_total_is_kept_by_its_shape():
    plan = DEFAULT.changed("operation", daily_total=777, shape="lunch", hours="Mon-Fri 9-17")
    demand = setup_of(from_the_total(plan)).demand
    assert sum(demand.arrivals) == pytest.approx(777)
    assert demand.edges[demand.arrivals.index(max(demand.arrivals))] == 12.5
