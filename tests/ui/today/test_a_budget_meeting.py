"""A meeting tries a freeze, overtime and its own table of months on Hiring."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from queueing_core.options import Staffing, or_as_today
from queueing_core.text import MONTHS
from queueing_ui.kit.forms import Control, File
from queueing_ui.topics.compare import year
from queueing_ui.topics.compare.ordinary_weeks import YearInputs
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.hiring.case import case_of
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.widgets.opening import open_saved
from queueing_ui.workspace import files
from queueing_ui.workspace.sections import DEFAULT
from queueing_ui.workspace.topics import YARDSTICKS
from tests.ui.options import compared, with_options
from tests.ui.pages import opened, text_of, unfolded
from tests.ui.today.visitor import Visitor

HOTLINE = DEFAULT.with_changes(
    {
        "demand.a_month": 11_500,
        "operation.hours": "Mon-Fri 8-18",
        "line.service_seconds": 450,
        "target.service_level": 0.8,
        "target.within_seconds": 60,
        "target.shrinkage": 0.3,
        "costs.wage": 17.5,
        "hiring.staff": 26,
        "hiring.attrition": 0.015,
        "hiring.first_month": "April",
        "hiring.season": 0.25,
        "hiring.peak_month": "January",
    }
)
TABLE = "Month,Calls\n" + "\n".join(f"{month},{10_000 + 300 * at}" for at, month in enumerate(MONTHS))


def case_in(workspace):
    return case_of(workspace.inputs(HiringInputs))


def test_the_remedy_is_for_the_plan_that_is_shown():
    frozen = HOTLINE.changed("hiring", freeze=8)
    case, answer = case_in(frozen), Visitor("hiring", frozen).answer()
    gaps = case.required - case.other.roster.available
    overtime = math.ceil(100 * (gaps / case.other.roster.available).max())
    assert gaps.max() > 2
    assert f"takes {math.ceil(gaps.max())} trained temporary people" in answer.warnings[-1]
    assert f"overtime of up to {overtime}%" in answer.warnings[-1]
    short = [name for name, gap in zip(case.names, gaps, strict=True) if gap > 0]
    assert f"in {short[0]}–{short[-1]}" in answer.sentence


def test_a_table_says_what_it_overrules_and_those_boxes_go():
    visitor = Visitor("hiring", HOTLINE).paste("periods", TABLE)
    assert "Not used: the start in April and the peak of 25%." in " ".join(visitor.answer().warnings)
    keys = {each.key for each in visitor.items(Control)}
    assert keys.isdisjoint({"demand.a_month", "hiring.first_month", "hiring.season"})


def test_a_table_that_is_scaled_needs_what_its_high_outlook_did():
    visitor = Visitor("hiring", HOTLINE).paste("periods", TABLE)
    high = case_in(visitor.workspace).needs["High"]
    assert case_in(visitor.ask("10% more demand").workspace).required == approx(high)


def test_a_yearly_rate_can_be_typed():
    visitor = (
        Visitor("hiring", HOTLINE).type("hiring.attrition", "20% a year").type("hiring.growth", "6% a year")
    )
    assert 12 * visitor.workspace.hiring.attrition == approx(0.2, abs=1e-4)
    assert (1 + visitor.workspace.hiring.growth) ** 12 == approx(1.06, abs=1e-4)


def test_a_season_says_that_it_has_a_low_too():
    assert "July is as much below" in Visitor("hiring", HOTLINE).type("hiring.season", "20%").told


def test_a_freeze_is_named_by_its_month_on_compare():
    visitor = Visitor("hiring", HOTLINE.changed("hiring", freeze=0)).pin()
    visitor.choose(visitor.control("hiring.freeze"), 6).pin("Freeze").open("compare")
    assert "until October" in visitor.answer().case.shown[1].changes


def test_a_sliver_of_a_person_short_does_not_rule_out_a_plan_that_meets_the_target():
    needed = float(case_in(HOTLINE.changed("hiring", season=0)).required[0])
    sliver = HOTLINE.changed("hiring", season=0, attrition=0, staff=needed - 0.2, max_overtime=0)
    visitor = (
        Visitor("hiring", sliver).pin().type("hiring.max_overtime", "10%").pin("Overtime").open("compare")
    )
    today = visitor.answer().case.shown[0].standing
    assert not today.fault and "short" in today.remarks[0]


CLAIMS = DEFAULT.with_changes(
    {
        "backlog.waiting": 1250,
        "backlog.arrivals": 420,
        "backlog.per": "week",
        "backlog.service_seconds": 2100,
        "backlog.size": 200,
        "backlog.by": "12 weeks",
        "backlog.people": 9,
        "backlog.first_date": "2031-01-06",
        "operation.hours": "Mon-Fri 9-17",
        "operation.week_hours": 37.5,
        "target.shrinkage": 0.25,
        "costs.wage": 18.5,
    }
)


def test_temporary_help_and_overtime_are_options_and_are_compared_by_their_cost():
    visitor = Visitor("backlog", CLAIMS).pin()
    visitor.type("backlog.extra", "3").type("backlog.extra_price", "26").type("backlog.extra_for", "9 weeks")
    visitor.pin("Temps").type("backlog.overtime", "10%").pin("Overtime").open("compare")
    answer = visitor.answer()
    costs = {each.row.name: each.standing.price.value for each in answer.case.shown}
    assert costs == approx(
        {"Today": 0, "Temps": 3 * 26 * 37.5 * 9, "Overtime": 9 * 0.1 * 18.5 * 1.5 * 37.5 * 12}
    )
    assert answer.sentence.startswith("“Temps” is the cheapest that meets its goal")


def test_a_run_of_corrections_is_pinned_whole():
    visitor = Visitor("staffing", DEFAULT.changed("line", arrival_rate=5, service_seconds=30)).pin()
    visitor.type("line.patience_seconds", "2 min").type("line.arrival_cv", "0.5").pin("Booked")
    assert (visitor.today.line.patience_seconds, visitor.today.line.arrival_cv) == (None, 1)


def test_a_freeze_that_moves_with_the_start_of_the_plan_says_so():
    visitor = Visitor("hiring", HOTLINE.changed("hiring", freeze=3))
    assert "until September" in visitor.choose(visitor.control("hiring.first_month"), "June").told
    unfrozen = Visitor("hiring", HOTLINE)
    assert not unfrozen.choose(unfrozen.control("hiring.first_month"), "June").told


GARDEN = DEFAULT.with_changes(
    {
        "line.period": "hour",
        "line.arrival_rate": 130,
        "line.service_seconds": 330,
        "operation.hours": "Mon-Fri 9-17",
        "target.service_level": 0.8,
        "target.within_seconds": 30,
        "target.shrinkage": 0.25,
        "costs.wage": 14.5,
        "hiring.attrition": 0.02,
        "compare.showing": "year",
    }
)
SEASON = (9000, 12000, 17500, 21000, 20000, 15000, 12000, 10500, 13000, 11500, 9500, 8000)


def with_the_season(workspace):
    rows = [{"name": month, "volume": volume} for month, volume in zip(MONTHS, SEASON, strict=True)]
    return workspace.changed("hiring", by_period=rows, source="table")


def a_year(today, option):
    return year.standing(today.inputs(YearInputs), option.inputs(YearInputs), {})


@pytest.mark.parametrize("today", [GARDEN, DEFAULT], ids=["own week", "no week"])
def test_more_demand_counts_on_compare_though_hiring_has_a_table(today):
    today = with_the_season(today)
    usual, busier = (a_year(today, today.changed("demand", scale=scale)).case.year for scale in (1, 1.15))
    assert busier.arrivals == approx(1.15 * usual.arrivals)


def test_a_month_that_more_hires_could_cover_is_not_called_out_of_reach():
    workspace = with_the_season(GARDEN.changed("hiring", staff=20))
    [warning] = Visitor("hiring", workspace).answer().warnings
    assert "cannot be ready" not in warning and "could cover April" in warning
    larger = workspace.changed("hiring", own_hires=[("February", "13")])
    assert not case_of(larger.inputs(HiringInputs)).other.roster.short[3]


@pytest.mark.parametrize(("people", "within"), [(19, 0.001), (20, 0.001), (23, 0.001), (26, 0.03)])
def test_a_team_serves_about_as_well_on_hiring_as_on_compare(people, within):
    workspace = GARDEN.changed("hiring", staff=people)
    case = case_of(workspace.inputs(HiringInputs))
    january = case.year.experience(0, people)
    assert january.service_level == approx(a_year(workspace, workspace).service.value, abs=within)
    assert january.utilization == approx(case.year.anchor.workload / (people * 37.5 * 0.75), abs=0.03)


@pytest.mark.parametrize(("scale", "people"), [(0.8, 17), (1.3, 26), (1.3, 29)])
def test_a_quieter_or_busier_month_that_is_short_serves_about_as_on_compare(scale, people):
    year = case_of(GARDEN.inputs(HiringInputs)).year
    month = year.with_volumes(scale * year.volumes)
    assert people < month.people[0]
    planned_in_full = GARDEN.changed("hiring", staff=people).changed("demand", scale=scale)
    expected = a_year(planned_in_full, planned_in_full).service.value
    assert month.experience(0, people).service_level == approx(expected, abs=0.05)


def test_a_full_week_that_does_not_fit_is_neither_shown_as_given_nor_cut_in_silence():
    visitor = Visitor("hiring", GARDEN)
    assert visitor.shown_in("operation.week_hours") == ""
    assert not any("fit the opening hours" in each for each in visitor.answer().warnings)
    visitor.type("operation.week_hours", "40")
    for page in ("hiring", "rota"):
        assert any("Only 37.5 of your 40 hours" in each for each in visitor.answer(page).warnings)


def test_longer_hours_never_pass_for_free():
    saturdays = {"operation.hours": "Mon-Fri 9-17, Sat 9-13"}
    assert a_year(GARDEN, GARDEN.with_changes(saturdays)).price.value > a_year(GARDEN, GARDEN).price.value
    rows = [
        (f"{day} {hour}:00", "100") for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in range(9, 17)
    ]
    tabled = GARDEN.changed("demand", table=rows)
    assert "cannot be judged" in a_year(tabled, tabled.with_changes(saturdays)).fault


@pytest.mark.parametrize(
    ("people", "level", "fault", "might_be_mended"),
    [
        (18, 0.82, "misses the target", False),
        (22, 0.82, "misses the target", True),
        (22, 0.8, "misses the target narrowly", True),
    ],
)
def test_a_near_miss_says_that_other_shifts_might_mend_it(people, level, fault, might_be_mended):
    workspace = GARDEN.changed("hiring", staff=people).changed("target", service_level=level)
    standing = a_year(workspace, workspace)
    assert standing.fault == fault
    assert any("on other shifts" in remark for remark in standing.remarks) == might_be_mended


def test_a_rate_that_looks_like_a_years_is_questioned():
    assert "15% a year" in Visitor("hiring", HOTLINE).type("hiring.attrition", "15%").told
    assert not Visitor("hiring", HOTLINE).type("hiring.attrition", "3%").told


def a_days_table(hours):
    workspace = GARDEN.changed("operation", hours=hours)
    return workspace.changed("demand", table=workspace.operation.day_of(620, "two_peaks", 1800))


def test_a_day_is_never_set_against_a_week():
    six_days = a_days_table("Mon-Fri 8-18, Sat 9-13")
    five_days = six_days.changed("operation", hours="Mon-Fri 8-18")
    week, day = (Visitor("day", each).answer() for each in (six_days, five_days))
    changes = {figure.label: figure.change for figure in day.against(week).figures}
    assert changes["Hours on duty"] is changes["Cost"] is None and changes["Most on duty at once"] == "same"
    today, option = (each.inputs(DayInputs) for each in (six_days, five_days))
    standing = YARDSTICKS["day"].standing(today, option, {})
    assert standing.price.value == approx(5 * day.figures[0].value)


def test_a_longer_saturday_has_the_same_arrivals_on_compare_as_on_day_plan():
    today = a_days_table("Mon-Fri 8-18, Sat 9-13")
    assert Visitor("day", today).shown_in("operation.daily_total") == "620"
    longer = today.changed("operation", hours="Mon-Fri 8-18, Sat 9-17")
    standing = a_year(today, longer)
    assert standing.case.year.arrivals == approx(365.25 / 7 * setup_of(longer).demand.a_week)
    assert not standing.fault and any("more arrivals" in each for each in standing.remarks)


def test_the_cheapest_is_not_called_so_where_closing_would_be_cheaper():
    today = a_days_table("Mon-Fri 8-18, Sat 9-13").changed("hiring", staff=26)
    options = {"Fewer": {"people": "-1"}, "No Saturday": {"hours": "Mon-Fri 8-18", "people": "-3"}}
    assert "“Fewer” is the cheapest that meets the target without closing more" in (
        compared(with_options(today, options)).sentence
    )


def test_nobody_is_hired_for_the_minutes_that_people_stay_on():
    rota = Visitor("rota", GARDEN).figures()
    assert rota["Paid hours a week"] > 37.5 * rota["People"]
    steady = case_of(GARDEN.changed("hiring", staff=rota["People"], attrition=0).inputs(HiringInputs))
    assert not steady.best.roster.hires.any() and not steady.best.roster.short.any()


def test_a_saved_meeting_opens_on_its_options():
    saved = File("meeting.json", files.save(with_options(GARDEN, {"Fewer": {"people": "-1"}})).encode())
    with Visitor().here():
        assert open_saved(saved, may_move=True) == "compare"


def by_the_hour(days):
    rows = [(f"{day} {hour}:00", "70") for day in days for hour in range(8, 18)]
    return GARDEN.changed("demand", table=rows).changed("operation", hours="Mon-Fri 8-18")


def test_an_open_day_without_a_demand_changes_no_figure_and_is_named_on_every_page():
    weekdays = by_the_hour(["Mon", "Tue", "Wed", "Thu", "Fri"])
    before, after = Visitor("day", weekdays), Visitor("day", weekdays)
    after.type("operation.hours", "Mon-Fri 8-18, Sat 9-13")
    for page in ("day", "rota", "hiring"):
        assert after.figures(page) == approx(before.figures(page)), page
        assert any("You are open on Sat" in each for each in after.answer(page).warnings), page


def test_a_few_days_still_stand_for_the_week_and_that_is_said():
    two_days = by_the_hour(["Mon", "Tue"])
    assert setup_of(two_days).demand.a_week == approx(5 * 700)
    assert any("like the others" in each for each in Visitor("hiring", two_days).answer().warnings)


TEAM = [{"name": f"Full-timer {number}", "pay": "17" if number == 1 else ""} for number in range(1, 13)]


def test_a_short_team_that_closes_earlier_is_not_left_on_todays_shifts():
    today = by_the_hour(["Mon", "Tue", "Wed", "Thu", "Fri"]).changed("rota", question="people", people=TEAM)
    earlier = today.changed("operation", hours="Mon-Fri 8-16")
    on_rota = Visitor("rota", earlier).answer().case.case.overall("service_level")
    assert a_year(today, earlier).service.value == approx(on_rota, abs=0.02)


def test_todays_rota_is_not_kept_for_an_option_that_it_serves_worse():
    def staffing(paid_hours, distance):
        outcome = SimpleNamespace(missed=[1], people=np.ones(1))
        outcome.problem = SimpleNamespace(demand=setup_of(GARDEN).demand, with_people=lambda _: outcome)
        kind = type("Judged", (Staffing,), {"distance": distance})
        return kind(people=1, paid_hours=paid_hours, outcomes=[outcome], shares=[1.0])

    own = staffing(40, distance=-0.05)
    assert or_as_today(own, staffing(39, distance=0.04), [1.0]) is own
    assert or_as_today(own, staffing(39, distance=-0.01), [1.0]).paid_hours == 39


def test_pay_of_their_own_is_named_wherever_it_is_not_used():
    workspace = GARDEN.changed("rota", question="people", people=TEAM)
    assert any("pays everybody $14.50" in each for each in Visitor("hiring", workspace).answer().warnings)
    assert "so its figures differ" in text_of(unfolded(opened("staffing", workspace), "share"))
