"""A meeting tries other opening hours for a week that is given by weekday and hour."""

import pytest

from queueing_core import InputError
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, with_options
from tests.ui.today.test_a_budget_meeting import a_year
from tests.ui.today.visitor import Visitor

_TUESDAY = (70, 125, 140, 120, 100, 105, 110, 95, 80, 50)
_DAYS = {"Mon": 1.2, "Tue": 1.0, "Wed": 0.95, "Thu": 0.9, "Fri": 0.85}
ROAD = DEFAULT.with_changes(
    {
        "demand.table": [
            (f"{day} {8 + hour}:00", str(round(share * calls)))
            for day, share in _DAYS.items()
            for hour, calls in enumerate(_TUESDAY)
        ],
        "operation.hours": "Mon-Fri 8-18",
        "line.service_seconds": 330,
        "target.service_level": 0.8,
        "target.within_seconds": 30,
        "target.shrinkage": 0.28,
        "costs.wage": 16.4,
    }
)


@pytest.mark.parametrize("hours", ["Sat 9-13", "Mon-Fri 18:00-08:00"])
def test_hours_in_which_nobody_comes_are_refused_and_are_no_saving(hours):
    slip = ROAD.changed("operation", hours=hours)
    with pytest.raises(InputError, match="nobody in your demand comes then"):
        a_year(ROAD, slip)
    assert Visitor("hiring", slip).answer() is None


@pytest.mark.parametrize(
    ("hours", "cut"),
    [
        ("Mon-Thu 8-18, Fri 8-16", 0.5),
        ("Mon-Thu 8-18, Fri 8-12", 4),
        ("Mon-Tue 8-18, Wed 8-13, Thu-Fri 8-18", 3),
    ],
)
def test_closing_early_on_one_day_saves_only_the_hours_cut_from_that_days_shift(hours, cut):
    """Monday's peak sets the headcount, and Monday is as it was."""
    today, early = a_year(ROAD, ROAD), a_year(ROAD, ROAD.changed("operation", hours=hours))
    assert early.is_judged and early.case.year.people == today.case.year.people
    saved = today.case.year.paid_hours - early.case.year.paid_hours
    assert saved == pytest.approx(cut * today.case.year.people * 52.18, rel=0.03)


@pytest.mark.parametrize("hours", ["Mon-Fri 8-17", "Mon-Fri 8-16", "Mon-Fri 10-14"])
def test_closing_early_every_day_is_judged(hours):
    assert a_year(ROAD, ROAD.changed("operation", hours=hours)).is_judged


WITH_SATURDAYS = ROAD.with_changes(
    {"demand.table": [*ROAD.demand.table, *((f"Sat {hour}:00", "20") for hour in range(9, 13))]}
)
SEED_LINE = DEFAULT.with_changes(
    {
        "line.period": "hour",
        "line.arrival_rate": 84,
        "line.service_seconds": 270,
        "operation.hours": "Mon-Fri 9-17",
        "target.shrinkage": 0.25,
        "costs.wage": 13.5,
    }
)


@pytest.mark.parametrize(("today", "week"), [(WITH_SATURDAYS, 40), (SEED_LINE, 37.5)], ids=["road", "seeds"])
@pytest.mark.parametrize("spare", [None, 2])
def test_opening_on_saturday_cuts_nobodys_pay_and_saves_nothing(today, week, spare):
    if spare:
        today = today.changed("hiring", staff=a_year(today, today).case.year.people + spare)
    option = today.changed("operation", hours=f"{today.operation.hours}, Sat 9-13")
    before, after = a_year(today, today), a_year(today, option)
    assert after.is_judged and not after.proviso
    assert after.case.year.paid_hours / after.case.year.people / 52.18 == pytest.approx(week, abs=0.5)
    assert after.case.cost >= before.case.cost


@pytest.mark.parametrize(
    ("hours", "empty"),
    [("Mon-Fri 8-18, Sat 9-12", "Sat 09:00-12:00"), ("Mon-Fri 8-19", "Mon-Fri 18:00-19:00")],
)
def test_added_hours_without_arrivals_are_not_free_though_other_added_hours_have_some(hours, empty):
    today = ROAD.changed("operation", hours="Mon-Thu 8-18, Fri 8-17")
    option = a_year(today, today.changed("operation", hours=hours))
    assert not option.is_judged
    assert f"has no arrivals during {empty}, so nobody is planned or paid for then" in option.remarks


def test_hirings_plan_judges_shorter_hours_and_says_whom_they_lose():
    workspace = with_options(ROAD.changed("hiring", staff=37), {"Short": {"hours": "Mon-Fri 8-17"}})
    short = compared(workspace.changed("compare", showing="hiring")).case.shown[1]
    assert short.standing.shuts_out
    assert f"plans for {50 / sum(_TUESDAY):.0%} fewer arrivals" in short.note


def test_a_small_teams_row_says_what_rounding_time_off_hides():
    """Nine people less 25% are 6.75 at the desks, and count as six. So do eight."""
    office = SEED_LINE.with_changes(
        {
            "line.arrival_rate": 26,
            "line.service_seconds": 540,
            "operation.hours": "Mon-Fri 10-16",
            "target.service_level": 0.8,
            "target.within_seconds": 300,
        }
    )
    eight, nine = (a_year(each, each) for each in (office.changed("hiring", staff=staff) for staff in (8, 9)))
    assert not any("rounded up" in each for each in eight.remarks)
    assert "would serve about 98% in time if time off were not rounded up to whole people" in nine.remarks


def test_a_pin_leaves_compare_on_the_figures_that_judge_all_the_options():
    visitor = Visitor("hiring", ROAD.changed("hiring", staff=37)).pin()
    visitor.choose(visitor.control("hiring.freeze"), 5).pin("Freeze").ask("10% more demand").pin("Busy")
    assert all(each.standing for each in compared(visitor.workspace).case.shown)
