import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from queueing_core import InputError, Target, plan_hiring
from queueing_core.hiring import SAMPLE_WEEKS, Operation, Workforce, cheapest_hires, remedies, week_from
from queueing_core.hiring.people import planned_in_full
from tests.support import reference


@pytest.mark.parametrize("case", reference("hiring"), ids=lambda case: case["name"])
def test_reference_plans(case):
    plan = plan_hiring(**case["case"])
    assert list(plan) == ["hires", "headcount", "available", "overtime", "short", "cost"]
    assert plan["hires"].tolist() == case["hires"]
    assert plan[["short", "cost"]].sum().to_dict() == approx(case["expect"], abs=1e-4)


def outcome(case, hires):
    """The shortage and the cost, following each class through the periods."""
    staff, classes, short, cost = case["staff"], [], 0, 0
    for period, (required, joining) in enumerate(zip(case["required"], hires, strict=True)):
        classes.append(joining)
        ramp = [*case["ramp"], *[1] * len(hires)]
        available = staff + sum(size * ramp[period - joined] for joined, size in enumerate(classes))
        overtime = min(max(required - available, 0), case["max_overtime"] * available)
        short += max(required - available - overtime, 0)
        cost += (
            case["pay"] * (staff + sum(classes) + case["overtime_premium"] * overtime)
            + case["hiring_cost"] * joining
        )
        staff, classes = staff * (1 - case["attrition"]), [size * (1 - case["attrition"]) for size in classes]
    return round(short, 6), cost


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_is_that_of_brute_force(seed):
    rng = random.Random(seed)
    case = {
        "required": [rng.uniform(2, 9) for _ in range(5)],
        "staff": rng.randrange(8),
        "attrition": rng.choice([0, 0.05, 0.3, 1]),
        "pay": 100,
        "lead": rng.randrange(3),
        "ramp": rng.choice([(), (0.5,), (0, 0.7), (1, 0.2)]),
        "hiring_cost": rng.choice([0, 60, 500]),
        "max_class": rng.choice([2, 4]),
        "max_overtime": rng.choice([0, 0.1, 0.5]),
        "overtime_premium": rng.choice([0.8, 1.5, 3]),
    }
    ways = itertools.product(
        *(range(case["max_class"] * (period >= case["lead"]) + 1) for period in range(5))
    )
    plan = plan_hiring(**case)
    assert (plan["short"].sum(), plan["cost"].sum()) == approx(
        min(outcome(case, way) for way in ways), abs=1e-5
    )


def test_three_years_of_weeks_come_within_half_a_percent_of_fractional_hires():
    required = 300 * 1.002 ** np.arange(156)
    plan = plan_hiring(required=required, staff=300, attrition=0.01, pay=800)
    assert not plan["short"].any() and 1 <= plan["cost"].sum() / (800 * required.sum()) < 1.005


@pytest.mark.parametrize(
    "bad",
    [
        {"required": []},
        {"required": [1, -2]},
        {"required": [1, math.nan]},
        {"required": [1] * 157},
        {"required": 5},
        {"attrition": 1.2},
        {"lead": 0.5},
        {"ramp": [2]},
        {"max_class": -1},
        {"pay": "high"},
    ],
)
def test_bad_input_names_the_field(bad):
    with pytest.raises(InputError, match=f"^{next(iter(bad))}"):
        plan_hiring(**{"required": [3, 4], "staff": 3, "attrition": 0, "pay": 1} | bad)


def test_each_remedy_ends_the_shortage_and_none_is_too_much():
    workforce, required = (
        Workforce(staff=30, attrition=0.02, pay=1, lead=1, max_class=2),
        np.array([30, 33, 36.0]),
    )
    found = remedies(workforce, required)
    assert found.temporary_people == math.ceil(cheapest_hires(workforce, required).short.max())
    for name, step in (("max_overtime", 0.01), ("max_class", 1)):
        shorts = [
            cheapest_hires(replace(workforce, **{name: getattr(found, name) - less}), required).short.any()
            for less in (0, step)
        ]
        assert shorts == [False, True]


def operation(week, volume, minutes, within, **more):
    return Operation(
        volumes=np.array([volume]),
        service_times=np.array([minutes / 60]),
        shrinkages=np.array([0.3]),
        week=SAMPLE_WEEKS.get(week, week),
        target=Target(service_level=0.8, within=within / 60),
        contract_hours=40,
        **more,
    )


@pytest.mark.parametrize(
    "quick",
    [
        operation("weekdays", 6000, 8, 1 / 3),
        operation("always", 3000, 5, 0.5),
        operation("every_day", 9000, 6, 0.5, mean_patience=2 / 60),
        operation("weekdays", 300, 4, 0.3),
        operation("weekdays", 700, 20, 15),
    ],
)
def test_the_quick_method_is_within_2_percent_of_the_week_planned_in_full(quick):
    plan = planned_in_full(quick, 0)
    assert quick.need.for_target[0] == approx(plan.hours + plan.overtime, rel=0.02)
    assert quick.service(0, quick.need.people[0]).service_level == approx(plan.overall(), abs=0.03)


def test_open_seven_days_and_working_five():
    # 100 calls a half hour of 3 minutes take 14 at work, whenever the centre is open.
    for days in (5, 7):
        week = week_from(np.ones(24), 0.5, days)
        need = operation(week, 100 * 24 * days, 3, 1 / 3).need
        assert need.people[0] == approx(14 * 12 * days / 0.7 / 40, rel=0.01)


def test_fewer_people_serve_worse_and_then_cannot_keep_up():
    found = operation("weekdays", 6000, 8, 1 / 3)
    full, thin, broken = (found.service(0, share * found.need.people[0]) for share in (1, 0.9, 0.7))
    assert full.service_level > 0.8 > thin.service_level and thin.utilization == approx(
        full.utilization / 0.9
    )
    assert broken.wait == math.inf
