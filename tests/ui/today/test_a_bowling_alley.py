"""A desk that stays open past midnight, whose grid of customers has those hours at the foot of each day."""

import pytest

from queueing_core import InputError, read_demand
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.operation.table import stated_times
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import entered
from tests.ui.today.visitor import Visitor

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
HOURS = ("9pm", "10pm", "11pm", "12am", "1am")
COUNTS = {(day, hour): 10 * (1 + DAYS.index(day)) - HOURS.index(hour) for day in DAYS for hour in HOURS}
# By hours from Monday's midnight. Sunday's night is early on Monday.
MEANT = {
    (24 * DAYS.index(day) + 21 + HOURS.index(hour)) % 168: count for (day, hour), count in COUNTS.items()
}
DATES = [f"2027-02-{day:02}" for day in range(1, 15)]  # from a Monday


def grid(headings=DAYS, is_turned=False):
    days = [DAYS[place % 7] for place in range(len(headings))]
    rows = [["Hour", *headings], *([hour, *(COUNTS[day, hour] for day in days)] for hour in HOURS)]
    if is_turned:
        rows = [["Day", *HOURS], *list(zip(*rows, strict=True))[1:]]
    return "\n".join("\t".join(map(str, row)) for row in rows)


def workspace_of(text):
    rows = entered(demand_entry("09:00"), text).rows
    return DEFAULT.with_changes({"demand.table": [row[:3] for row in rows], "line.service_seconds": 210})


@pytest.mark.parametrize("headings", [DAYS, DATES[:7], DATES], ids=["weekdays", "a week", "two weeks"])
def test_a_pasted_grid_is_one_week_whose_days_end_after_midnight(headings):
    demand = setup_of(workspace_of(grid(headings))).demand
    pairs = zip(demand.times_of_week.tolist(), demand.arrivals, strict=True)
    assert {hour % 168: count for hour, count in pairs if count} == MEANT
    assert demand.a_week == pytest.approx(sum(COUNTS.values()))


def test_it_says_so_and_the_rota_is_for_one_week_that_covers_every_night():
    assert "Mon 00:00 is early on Tuesday" in " ".join(entered(demand_entry("09:00"), grid()).remarks)
    case = Visitor("rota", workspace_of(grid())).answer().case.case
    assert case.horizon.weeks == 1
    assert set(case.horizon.demand.edges[:-1][case.rota.at_work > 0] // 1) >= set(MEANT)


@pytest.mark.parametrize("is_turned", [False, True])
@pytest.mark.parametrize("headings", [DAYS, DATES], ids=["weekdays", "dates"])
def test_an_uploaded_grid_is_read_the_same_way(tmp_path, headings, is_turned):
    (tmp_path / "lanes.tsv").write_text(grid(headings, is_turned))
    counts = read_demand(tmp_path / "lanes.tsv").dropna()
    assert {24 * at.weekday() + at.hour: count for at, count in counts.items() if count} == MEANT


@pytest.mark.parametrize(
    "starts",
    [
        ["Mon 09:00", "Mon 10:30", "Mon 10:00"],
        ["Mon 09:30", "Mon 09:00", "Mon 10:00"],
        ["09:00", "09:30", "10:30", "10:00"],
    ],
)
def test_rows_out_of_order_are_refused_and_begin_no_other_day_or_week(starts):
    with pytest.raises(InputError, match="earlier than the row before"):
        stated_times(starts)


def test_a_weekday_that_begins_again_is_a_week_later():
    times = stated_times(["Sat 09:00", "Sat 10:00", "Sat 09:00", "Sat 10:00"])
    assert [seconds / 3600 for seconds in times.seconds.values()] == [9, 10, 177, 178]


@pytest.mark.parametrize(
    ("starts", "hours"),
    [
        ("11:30 12:30 4:30 5:30", [11.5, 12.5, 16.5, 17.5]),
        ("11 12 1 5 6", [11, 12, 13, 17, 18]),
        ("9 10 11 3 4 9 10", [9, 10, 11, 15, 16, 33, 34]),
    ],
)
def test_bare_times_after_a_closure_are_in_the_afternoon(starts, hours):
    assert [seconds / 3600 for seconds in stated_times(starts.split()).seconds.values()] == hours


@pytest.mark.parametrize(
    ("starts", "remark"),
    [
        ("4-5 5-6 6-7", "no am or pm, so they start at 04:00"),
        ("9:00 10:00 11:00 21:00 13:00 14:00", "Row 6 (13:00) is earlier than the row before it"),
    ],
)
def test_a_half_of_the_day_or_another_day_that_was_not_written_is_pointed_out(starts, remark):
    text = "\n".join(["Hour\tCalls", *(f"{start}\t5" for start in starts.split())])
    assert remark in " ".join(entered(demand_entry("09:00"), text).remarks)


def test_two_weeks_of_weekdays_stay_in_their_order():
    starts = [f"{day}\t{hour}:00" for day in ("Mon", "Tue") for hour in (10, 11)] * 2
    rows = [f"{start}\t{count}" for count, start in enumerate(starts, 1)]
    demand = setup_of(workspace_of("\n".join(["Day\tHour\tCalls", *rows]))).demand
    busy = [(int(hour), count) for hour, count in zip(demand.edges, demand.arrivals, strict=False) if count]
    assert busy == list(zip([10, 11, 34, 35, 178, 179, 202, 203], range(1, 9), strict=True))
