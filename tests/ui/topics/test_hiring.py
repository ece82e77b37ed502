import io

import openpyxl
import pytest
from pytest import approx

from queueing_core import InputError
from queueing_ui.reports import contents, spreadsheets
from queueing_ui.topics.hiring import answer as hiring
from queueing_ui.topics.hiring.case import case_of
from queueing_ui.topics.hiring.entry import PERIODS_ENTRY
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.operation.changes import only_a_volume
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, rows_of, with_options
from tests.ui.pages import entered, example, opened, pressed, text_of, typed, widget

YEAR = example("Next year's hires")


def answer(workspace=YEAR, **changes):
    return hiring.answer(workspace.changed("hiring", **changes).inputs(HiringInputs))


def case(workspace=YEAR, **changes):
    return case_of(workspace.changed("hiring", **changes).inputs(HiringInputs))


def test_a_freeze_names_the_month_and_how_bad_it_gets():
    frozen = answer(freeze=5).sentence
    assert frozen.startswith("Without a freeze, hire") and "With a freeze until June and" in frozen
    assert (
        "recruited then, you fall short in June–October, and in August" in frozen
        and len(frozen.split()) <= 35
    )
    dwindling = case(freeze=12)
    hours = dwindling.other.roster.available * dwindling.first.full_time * (1 - YEAR.target.shrinkage)
    months = zip(dwindling.names, dwindling.year.ladders, hours, strict=True)
    overloaded = next(name for name, week, at_work in months if week.workload > at_work)
    assert f"the line breaks in {overloaded}" in answer(freeze=12).sentence
    assert not case(freeze=5).other.roster.hires[:6].any()


def test_the_risk_is_that_of_the_plan_that_the_figures_are_for():
    frozen = case(freeze=5)
    with_overtime = frozen.other.roster.available * (1 + YEAR.hiring.max_overtime)
    short = (frozen.needs["High"] > with_overtime + 1e-6).sum()
    assert answer(freeze=5).risk().endswith(f"this plan is short in {short} months.")


def test_a_month_that_just_misses_is_not_rounded_to_the_target():
    frozen = case(freeze=5)
    frozen.other.service[:] = [each._replace(service_level=0.795) for each in frozen.other.service]
    assert hiring.key_figures(frozen, frozen.other)[-1].text() == "79.5%"


def test_a_table_of_months_gives_one_plan_whatever_volume_was_typed_before_it():
    months = [("Jan", "14000"), ("Feb", "12000"), ("Mar", "8000"), ("Apr", "6000")]
    plans = [
        answer(DEFAULT.with_changes(only_a_volume(typed)), source="table", by_period=months, staff=20)
        for typed in (6000, 20000)
    ]
    assert plans[0].figures == plans[1].figures and plans[0].sentence == plans[1].sentence


def test_the_users_own_hires_stand_beside_ours():
    found = case(own_hires=[("March", "30"), ("4", "20")])
    assert found.other.roster.hires[:5].tolist() == [0, 0, 30, 20, 0] and not found.other.roster.short.any()
    assert found.other.roster.cost.sum() > found.best.roster.cost.sum()


def test_too_few_today_says_when_by_how_much_and_what_mends_it():
    [warning] = answer(staff=45).warnings
    # Recruited in January, a class joins in February and does its first work in March.
    assert (
        "for January to February (by up to" in warning and "temporary people, or overtime of up to" in warning
    )


def test_a_full_week_is_that_of_the_contract_on_rota():
    plan = DEFAULT.with_changes(only_a_volume(3000)).changed(
        "rota", kinds=[("Full time", "37.5"), ("Part", "20")]
    )
    assert case(plan).first.full_time == 37.5
    assert case(plan.changed("operation", week_hours=39)).first.full_time == 39


def test_august_has_its_own_shrinkage():
    with_leave, without = case().required, case(by_period=()).required
    assert (with_leave / without).tolist() == approx([1] * 7 + [0.7 / 0.62] + [1] * 4)


def test_no_budget_is_named_from_a_pay_that_nobody_gave():
    found = answer(DEFAULT.with_changes(only_a_volume(9000)))
    assert "$" not in found.sentence and {ask.path for ask in found.asks} == {"hiring.staff", "costs.wage"}


def test_weeks_and_months_plan_the_same_year():
    by_week = case(**YEAR.hiring.with_unit("week"))
    assert len(by_week.periods) == 52 and by_week.best.roster.cost.sum() == approx(
        case().best.roster.cost.sum(), rel=0.04
    )


@pytest.mark.parametrize(
    "text",
    [
        "Month\tCalls\nNov 2027\t27,000\nDec 2027\t25400\nJan 2028\t30000\nTotal\t82400",
        "2027-11;27000\r\n2027-12;25400\r\n2028-01;30000\r\n",
        "Month\tNov\tDec\tJan\tFeb\nCalls\t27000\t25400\t30000\t0",
        "27000\n25400\n30000",
    ],
)
def test_demand_is_pasted_down_or_across(text):
    found = case(by_period=entered(PERIODS_ENTRY, text).rows, source="table")
    assert [period.volume for period in found.periods[:3]] == [27000, 25400, 30000]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([("Jan", "5"), ("Feb", "5"), ("Apr", "5")], "row 3: Period is 'Apr': March should follow Feb"),
        ([("2027-01-04", "5"), ("2027-01-11", "5"), ("2027-01-25", "5")], "row 3: Period"),
        ([("9", "5"), ("May-27", "5"), ("Jun-27", "5")], "row 1: Period is '9': the other rows are months"),
        ([("Mar", "5"), ("Arp", "5"), ("May", "5")], "row 2: Period is 'Arp'"),
        ([("W1", "5"), ("W3", "5")], "row 2: Period is 'W3'"),
        ([("Jan", "5"), ("Feb", "-5")], r"row 2 \(Feb\): Demand is -5"),
        ([("Jan", "5"), ("Feb", "")], r"row 2 \(Feb\): Demand: it is empty"),
    ],
)
def test_a_bad_cell_is_named(rows, cause):
    with pytest.raises(InputError, match=cause):
        answer(by_period=rows, source="table")


def test_attrition_over_all_is_refused_and_kept():
    app = typed(opened("hiring", YEAR), "hiring.attrition", "140%")
    assert "Attrition per month is '140%': the limit is 100%" in text_of(
        app
    ) and "Start by recruiting" in text_of(app)


def test_the_workbook_has_periods_across():
    book = openpyxl.load_workbook(io.BytesIO(spreadsheets.workbook(contents.answers(YEAR, ["Hiring"]))))
    rows = {row[0]: row[1:] for row in book["Our plan, by month"].values}
    assert rows["Month"][::11] == ("January", "December")
    assert sum(rows["Cost"]) == approx(case().best.roster.cost.sum())


def test_a_forecast_or_a_day_plan_is_carried_in():
    days = [
        (f"2027-{month:02}-{day:02}", "100", "90", "120")
        for month in range(1, 9)
        for day in range(1, 32)
        if day <= (31, 28, 31, 30, 31, 30, 31, 5)[month - 1]
    ]
    found = case(DEFAULT.changed("demand", days=days))
    assert [period.volume for period in found.periods] == [3100, 2800, 3100, 3000, 3100, 3000, 3100]
    assert found.outlooks["High"].volume == approx(1.2 * found.outlooks["Likely"].volume)
    own_day = DEFAULT.changed("demand", table=[("09:00", "70"), ("10:00", "70")])
    carried = case(own_day)
    assert (
        carried.year.volumes[0] == approx(5 * 140, rel=1e-3) and carried.week.setup.hours.hours_a_week == 10
    )


def test_a_freeze_is_compared_with_the_pinned_plan():
    frozen = with_options(YEAR, {"Freeze": {"hiring.freeze": "5"}}, "hiring")
    assert rows_of(compared(frozen))["Freeze"].note.endswith("months. It is short in 5 months.")


def test_a_report_lists_a_freeze_and_says_which_tables_lack_it():
    [plan, given] = contents.answers(YEAR.changed("hiring", freeze=5), ["Hiring"])
    titles = [block.title for block in plan.blocks]
    assert {"Low, likely and high demand, without the freeze", "Without the freeze, by month"} <= set(titles)
    assert ("Periods of hiring freeze", 5) in [tuple(row) for row in given.blocks[0].rows]


def test_a_rate_that_nobody_gave_is_asked_for_where_it_decides():
    plan = YEAR.assuming("hiring", attrition=0.04).changed("hiring", staff=60, growth=0)
    assert (
        "attrition" in (text := text_of(opened("hiring", plan))) and "What share of your people leave" in text
    )


def test_that_question_takes_a_yearly_rate():
    plan = YEAR.assuming("hiring", attrition=0.04).changed("hiring", staff=60, growth=0)
    app = typed(opened("hiring", plan), "ask.hiring.attrition", "24% a year")
    assert "24% a year is 2% a month" in text_of(app) and widget(app, "hiring.attrition").value == "2%"


def test_the_controls_show_the_demand_and_the_error_that_the_answer_uses():
    app = pressed(opened("hiring", YEAR.assuming("target", measured_error=0.06)), "10% more demand")
    assert (widget(app, "demand.scale").value, widget(app, "target.forecast_error").value) == ("110%", "6%")
