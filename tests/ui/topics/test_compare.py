"""What each option takes, costs and gives."""

import datetime
import random

import numpy as np
import pytest
from pytest import approx

from queueing_core import Station, evaluate_day, solve
from queueing_ui.kit import runner
from queueing_ui.kit.memory import Memory
from queueing_ui.topics.compare import meeting, ordinary_weeks, tables
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.compare.topic import COMPARE
from queueing_ui.topics.hiring import answer as hiring
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.rota import answer as rota
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.workspace.sections import DEFAULT
from tests.support import some_long
from tests.ui.options import compared, figures_of, rows_of, with_options
from tests.ui.pages import example

WEEKS = 365.25 / 7
HOURLY = (60, 110, 100, 70, 80, 90, 70, 40)
CENTRE = DEFAULT.with_changes(
    {
        "demand.table": [(f"{hour}:00", count) for hour, count in enumerate(HOURLY, 9)],
        "operation.hours": "Mon-Sat 9-17",
        "line.service_seconds": 300,
        "target.service_level": 0.8,
        "costs.wage": 17,
        "rota.first_date": datetime.date(2027, 1, 4).isoformat(),
    }
)
FIVE = {
    "Busier": {"demand": "+20%"},
    "Chatbot": {"demand": "-15%", "service": "+5%"},
    "No Saturdays": {"hours": "Mon-Fri 9-17", "moved": "25%"},
    "Lower": {"service_level": "50%"},
    "Overflow": {"people": "-5", "outsource": "4.50"},
}
LINE = DEFAULT.changed("line", period="hour", arrival_rate=200, service_seconds=240).changed(
    "target", service_level=0.8
)


@pytest.fixture(scope="module")
def five():
    with Memory().in_use():
        return compared(with_options(CENTRE, FIVE))


def years_of(answer):
    return {name: each.standing.case.year for name, each in rows_of(answer).items()}


def test_every_row_has_the_same_columns_and_says_what_it_changes(five):
    rows = rows_of(five)
    assert {tuple(each.figures) for each in rows.values()} == {
        ("People", "Cost a year", "Served within 20 s", "Lost a year")
    }
    assert [each.row.role for each in rows.values()] == ["choice", "case", *["choice"] * 4]
    assert rows["Busier"].changes == "Demand 20% higher"
    assert rows["Chatbot"].changes == "Demand 15% lower and service time 5 min 15 s (+5%)"


def test_the_arrivals_the_lost_and_the_cost_are_as_worked_out_by_hand(five):
    years, figures, a_day = years_of(five), figures_of(five), sum(HOURLY)
    arrivals = [6 * a_day * WEEKS * factor for factor in (1, 1.2, 0.85, 1, 1, 1)]
    assert [each.arrivals for each in years.values()] == approx(arrivals)
    assert [each.lost for each in years.values()] == approx([0, 0, 0, 0.75 * a_day * WEEKS, 0, 0])
    for name, year in years.items():
        assert figures[name]["Cost a year"] == approx(17 * year.paid_hours + 4.5 * year.sent_out)
        assert year.paid_hours == approx(37.5 * WEEKS * year.people, rel=0.02)
    assert years["Overflow"].people == years["Today"].people - 5 and years["Overflow"].sent_out > 0


def test_today_is_the_week_of_rota_and_steps_to_the_budget_of_hiring(five):
    week = {each.label: each.value for each in rota.answer(CENTRE.inputs(RotaInputs)).figures}
    today = years_of(five)["Today"]
    assert (today.people, today.paid_hours) == (week["People"], approx(week["Paid hours a week"] * WEEKS))
    assert today.service_level == approx(week["Served within 20 s"], abs=0.01)
    [steps] = five.details["From this year to Hiring's budget"]()
    budget = hiring.answer(CENTRE.inputs(HiringInputs)).figures[0].value
    assert steps.rows[0][2] + sum(row[1] for row in steps.rows[1:-1]) == approx(budget, abs=3)


def test_the_steps_add_up_to_each_difference_and_work_is_arrivals_times_time(five):
    rows = rows_of(five)
    today = rows.pop("Today").standing
    steps = {name: tables.steps_between(today, each.standing) for name, each in rows.items()}
    for name, each in rows.items():
        assert sum(steps[name].values()) == approx(each.standing.price.value - today.price.value, abs=1e-3)
    assert steps["Busier"]["Work"] == approx(0.2 * 6 * sum(HOURLY) * WEEKS / 12 * 17)
    assert steps["Lower"]["Work"] == 0 > steps["Lower"]["Slack for the target"]


def rostered(people):
    return CENTRE.changed("operation", roster=[(f"{hour}:00", people) for hour in range(9, 17)])


def level_of(arrivals, people):
    """By the public function, which knows nothing of options."""
    day = evaluate_day(
        arrival_rates=arrivals, service_rate=12, servers=[people] * 8, interval=1, within=20 / 3600
    )
    return np.average(day["service_level"], weights=arrivals)


def test_own_people_stay_in_a_case_and_bear_the_demand_that_is_said():
    found = compared(with_options(rostered(11), {"Busier": {"demand": "+20%"}}))
    today, busier = years_of(found).values()
    assert busier.people == today.people and busier.people_needed > today.people_needed
    assert [today.service_level, busier.service_level] == approx(
        [level_of(np.multiply(HOURLY, factor), 11) for factor in (1, 1.2)], abs=1e-3
    )
    bears = rows_of(found)["Today"].standing.headroom()
    assert (
        level_of(np.multiply(HOURLY, 1 + bears), 11) >= 0.8 > level_of(np.multiply(HOURLY, 1.01 + bears), 11)
    )
    assert f"bears {int(100 * bears)}% more demand" in found.sentence


def test_no_simple_cap_on_an_hour_holds_the_target_with_fewer_sent_out():
    overflow = years_of(compared(with_options(rostered(8), {"Out": {"outsource": "3"}})))["Out"]
    cap = next(cap for cap in np.arange(110, 0, -0.25) if level_of(np.minimum(HOURLY, cap), 8) >= 0.8)
    fewest = 6 * WEEKS * (sum(HOURLY) - np.minimum(HOURLY, cap).sum())
    assert overflow.service_level >= 0.8 and overflow.sent_out == approx(fewest, rel=0.03)


def test_a_case_never_wins_and_a_lower_target_is_a_trade():
    quieter = compared(with_options(CENTRE, {"Quieter": {"demand": "-30%"}}))
    assert quieter.case.best is None and "cheapest" not in quieter.sentence
    lower = compared(with_options(CENTRE, {"Lower": FIVE["Lower"]}))
    levels = [each.service_level for each in years_of(lower).values()]
    assert lower.case.best is None and lower.sentence.startswith("“Lower” saves $")
    assert f"; {100 * (levels[0] - levels[1]):.0f} more customers in 100 wait over 20 s." in lower.sentence


def test_closing_a_day_is_never_crowned_and_asks_who_comes_back():
    found = compared(with_options(CENTRE, {"Closed": {"hours": "Mon-Fri 9-17"}}))
    assert f"{sum(HOURLY) * WEEKS:,.0f} more customers a year are lost" in found.sentence
    assert (
        found.case.best is None and "How many of those shut out come back?" in rows_of(found)["Closed"].note
    )


def test_each_choice_is_shown_in_each_case(five):
    [grid] = [block for block in five.blocks if block.title == "Each choice in each case"]
    assert list(grid.columns) == ["Choice", "Expected", "With Busier"] and len(grid.rows) == 5
    results = five.case.meeting.results
    chatbot, overflow = (results[meeting.Pair(choice, case=1)].case.year for choice in (2, 5))
    assert chatbot.arrivals == approx(1.2 * 0.85 * years_of(five)["Today"].arrivals)
    expected = years_of(five)["Overflow"]
    assert overflow.people == expected.people and overflow.sent_out > expected.sent_out
    assert len(five.sentence.split()) <= 35


def test_a_rise_is_for_those_with_a_pay_of_their_own_too():
    shop = example("Seven people at a counter").changed("costs", wage=12)
    shop = shop.changed("rota", people=[shop.rota.people[0]._replace(pay="20"), *shop.rota.people[1:]])
    figures = figures_of(compared(with_options(shop, {"Rise": {"pay": "+5%"}, "Fewer": {"people": "-1"}})))
    assert figures["Rise"]["Cost a year"] == approx(1.05 * figures["Today"]["Cost a year"])
    assert [each["People"] for each in figures.values()] == [7, 7, 6]


def test_a_rise_does_not_make_a_pay_of_the_examples():
    figures = figures_of(
        compared(with_options(CENTRE.assuming("costs", wage=20.0), {"Rise": {"pay": "+5%"}}))
    )
    assert "Cost a year" not in figures["Rise"]


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ({"demand": "5000"}, "such as 30,000 a month"),
        ({"demand": "+500"}, "give a percentage"),
        ({"people": "-90"}, "after -90"),
        ({"hours": "whenever"}, "Opening hours"),
        ({"line.patience_seconds": "+1 min"}, "Today has none"),
    ],
)
def test_a_change_that_cannot_be_read_is_named_and_spoils_no_other_row(said, cause):
    found = compared(with_options(CENTRE, {"Odd": said}))
    assert cause in rows_of(found)["Odd"].note and cause in found.warnings[0] and figures_of(found)["Today"]


def test_options_past_the_limit_are_named():
    cases = {f"Case {number}": {"demand": f"+{number}%"} for number in range(1, 6)}
    rows = rows_of(compared(with_options(LINE, cases, "line")))
    assert rows["Case 4"].figures and "limit of 4 cases" in rows["Case 5"].note


def test_a_line_keeps_its_own_people_and_is_priced_for_the_users_period():
    own = LINE.changed("line", servers=15).changed("costs", wage=20, span_seconds=2600 * 3600)
    options = {
        "Busier": {"demand": "+5%"},
        "More": {"people": "+2", "other_cost": "3"},
        "Enough": {"people": "as needed"},
    }
    found = compared(with_options(own, options, "line"))
    figures = figures_of(found)
    assert [each["Servers"] for each in figures.values()] == [15, 15, 17, 17]
    assert figures["More"]["Cost in 2,600 h"] == approx(2600 * (17 * 20 + 3))
    busier = solve(Station(arrival_rate=210, service_rate=15, servers=15))
    assert figures["Busier"]["Served within 20 s"] == approx(busier.service_level(20 / 3600))
    assert found.sentence.startswith("“Enough” is the cheapest that meets the target")


def test_a_line_sends_out_what_its_people_cannot_serve_in_time():
    options = {"Out": {"people": "14", "outsource": "2"}}
    figures = figures_of(compared(with_options(LINE.changed("costs", wage=20), options, "line")))["Out"]
    kept = 200 - (figures["Cost an hour"] - 14 * 20) / 2
    assert solve(Station(arrival_rate=kept, service_rate=15, servers=14)).service_level(20 / 3600) == approx(
        0.8
    )


def test_only_the_row_that_changed_is_planned_and_each_is_shown_as_it_is_ready(monkeypatch):
    planned = []
    monkeypatch.setattr(
        ordinary_weeks,
        "_staffing",
        lambda *given, own=ordinary_weeks._staffing: planned.append(1) or own(*given),
    )
    monkeypatch.setattr("queueing_ui.topics.compare.answer._A_BATCH", 0.0)
    two = {"Quicker": {"service": "-10%"}, "Lower": FIVE["Lower"]}
    with Memory().in_use():
        inputs, stage, ready = with_options(CENTRE, two).inputs(CompareInputs), 0, []
        while stage < len(COMPARE.stages):
            answer, stage = runner.worked_out(COMPARE, inputs, stage)
            ready.append(sum(bool(each.figures) for each in answer.case.shown))
            stage += 1
        assert ready == [0, 1, 2, 3, 3] and len(planned) == 3
        compared(with_options(CENTRE, two | {"Quicker": {"service": "-20%"}}))
        compared(with_options(CENTRE.changed("costs", wage=19), two))
        assert len(planned) == 4


@pytest.mark.parametrize("demand", [{"demand.a_month": 6000}, {"demand.table": CENTRE.demand.table}])
def test_a_short_saturday_loses_nobody_whom_the_user_never_gave(demand):
    today = DEFAULT.with_changes(demand | {"operation.hours": "Mon-Fri 9-17, Sat 9-13", "costs.wage": 17})
    years = years_of(compared(with_options(today, {"Closed": {"hours": "Mon-Fri 9-17", "moved": "0%"}})))
    assert years["Today"].lost == 0 < years["Closed"].lost
    assert years["Closed"].arrivals == approx(years["Today"].arrivals)
    a_year = 12 * 6000 if "demand.a_month" in demand else WEEKS * (5 * sum(HOURLY) + sum(HOURLY[:4]))
    assert years["Today"].arrivals == approx(a_year)


def random_operation(rng):
    opens, closes = rng.choice([(8, 18), (9, 17), (7, 21)])
    saturday = rng.choice(["9:00-13:00", f"{opens}:00-{closes}:00"])
    size = rng.choice([8, 25, 70])
    changes = {
        "demand.table": [
            (f"{hour:02}:00", round(size * rng.uniform(0.4, 1.6))) for hour in range(opens, closes)
        ],
        "operation.hours": f"Mon-Fri {opens}:00-{closes}:00, Sat {saturday}",
        "line.service_seconds": rng.choice([120, 300, 600]),
        "line.patience_seconds": rng.choice([None, None, 180]),
        "target.service_level": rng.choice([0.8, 0.9]),
        "target.shrinkage": rng.choice([0, 0.15, 0.3]),
        "costs.wage": 17,
    }
    if rng.random() < 0.4:
        changes["rota.kinds"] = [{"name": "Full time"}, {"name": "Part time", "hours": "16-24", "most": "3"}]
    return DEFAULT.with_changes(changes), f"{opens}:00", f"{closes}:00", f"{closes - 1}:00"


@pytest.mark.parametrize("seed", some_long(range(14), quick=2))
def test_taking_work_away_never_costs_more(seed):
    rng = random.Random(seed)
    workspace, opens, closes, earlier = random_operation(rng)
    less = {
        "Fewer": {"demand": f"-{rng.randint(1, 25)}%"},
        "Quicker": {"service": f"-{rng.randint(1, 15)}%"},
        "Lower": {"service_level": "-5%"},
        "Slower": {"within": "+10 s"},
        "No Saturdays": {"hours": f"Mon-Fri {opens}-{closes}", "moved": "0%"},
        "Earlier": {"hours": f"Mon-Fri {opens}-{earlier}", "moved": "0%"},
    }
    with Memory().in_use():
        for name, said in less.items():
            found = compared(with_options(workspace, {name: said}))
            today, option = (each.standing for each in found.case.shown)
            assert option.price.value <= today.price.value + 1e-6, name
            assert option.case.year.arrivals <= today.case.year.arrivals + 1e-6, name
            assert (
                sum(option.steps.values()) == approx(option.price.value) and len(found.sentence.split()) <= 35
            )
