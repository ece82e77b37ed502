"""Plans that hold on a real day. The event simulator, which shares nothing with the planner, is the judge."""

from dataclasses import replace

import numpy as np
import pytest

from queueing_core import InputError, Shift, Target, evaluate_day, plan_day
from queueing_core.day import CanWait, DayProblem, plan_staff, rehearse
from queueing_core.operation import Demand, OpeningHours, Service
from queueing_core.rota import Timeline, plan_cover, schedule_of
from tests.support import reference

QUICK = Target(service_level=0.8, within=20 / 3600)


def problem(rates, service_rate, interval, target=QUICK, start=0, cyclic=False, hours=None, **more):
    times = tuple(1 / np.broadcast_to(service_rate, len(rates)))
    demand = Demand(
        arrivals=tuple(interval * np.array(rates, float)),
        interval=interval,
        first=start,
        cyclic=cyclic,
        hours=hours,
        service_times=times,
    )
    service = Service(
        time=times[0], target=target, cv=more.pop("service_cv", 1), patience=more.pop("mean_patience", None)
    )
    return DayProblem(demand=demand, service=service, **more)


def planned(problem):
    return plan_staff(problem).outcome


def worst_when_rehearsed(plan, repeats):
    arrivals, in_time = rehearse(plan.day, plan.servers, repeats, seed=5)
    busy = plan.day.arrival_rates > 0
    return (in_time.sum(axis=0)[busy] / arrivals.sum(axis=0)[busy]).min()


@pytest.mark.parametrize("hand_back", [True, False])
def test_work_is_not_left_for_after_closing(hand_back):
    target = Target(service_level=0.8, within=4)
    plan = plan_day(arrival_rates=[75] * 8, service_rate=6, interval=1, target=target, hand_back=hand_back)
    assert 90 <= plan["servers"].sum() <= 104 and plan["servers"].min() >= 10
    worked = (plan["utilization"] * plan["servers"]).sum() + plan["overtime"].sum()
    assert worked == pytest.approx(100, rel=1e-6)


@pytest.mark.parametrize("hand_back", [True, False])
def test_steady_demand_gets_staff_that_never_dip(hand_back):
    target = Target(service_level=0.8, within=0.25)
    plan = plan_day(
        arrival_rates=[20] * 32, service_rate=1, interval=0.25, target=target, hand_back=hand_back
    )
    assert plan["servers"].min() >= 1 and (np.diff(plan["servers"]) >= 0).all()
    assert plan["service_level"].min() >= 0.8


def test_the_emergency_department_costs_no_more_than_the_reference_search():
    day = dict(reference("days_finishing")[0].values[0]["day"])
    plan = plan_day(target=Target(service_level=0.8, within=day.pop("within")), **day)
    assert plan["service_level"].min() >= 0.8
    assert plan["servers"].sum() + 1.5 * plan["overtime"].sum() <= 421 + 1.5 * 10.3


def test_steady_service_times_are_planned_for_and_the_plan_repeats():
    asked = problem([20] * 16, 2, 0.25, service_cv=0.5)
    plan = planned(asked)
    assert plan.table.attrs["basis"] == "simulated" and (planned(asked).servers == plan.servers).all()
    assert worst_when_rehearsed(plan, 2500) > 0.775
    assert worst_when_rehearsed(asked.with_servers(planned(asked.as_a_chain()).servers), 800) < 0.75


def test_a_customer_keeps_the_service_time_of_the_interval_of_arrival():
    plan = planned(problem([30] * 8, [1.5] * 4 + [3] * 4, 0.5))
    assert worst_when_rehearsed(plan, 2500) > 0.775


def test_a_target_by_the_day_holds_on_each_day_and_when_typed_back():
    day = [0] * 8 + [40, 90, 120, 100, 60, 30] + [0] * 10
    asked = problem(day + [rate / 8 for rate in day], 12, 1, whole_day=True)
    plan = planned(asked)
    for date in (0, 1):
        assert (
            plan.day.overall(
                "service_level",
                plan.table["service_level"].to_numpy(),
                plan.servers,
                asked.demand.days == date,
            )
            >= 0.8
        )
    assert not asked.with_people(plan.people).missed
    assert plan.hours < planned(replace(asked, whole_day=False)).hours
    assert plan.worst < 0.79 <= planned(replace(asked, floor=0.79)).worst


def email(within, **rules):
    """Twelve an hour round the clock, ten minutes each, worked from nine to five."""
    target, hours = Target(service_level=0.9, within=within), OpeningHours.daily(9, 17)
    return problem([12] * 24, 6, 1, target, cyclic=True, hours=hours, can_wait=CanWait(**rules))


def test_work_that_can_wait_is_carried_over_the_night():
    plan = planned(email(24))
    assert not plan.missed and not plan.servers[:9].any() and 48 < plan.hours <= 58
    course = plan.backlog_course()
    assert course.waiting[8] - course.waiting[16] == pytest.approx(16 * 12, rel=0.03)
    assert 15.8 <= course.oldest.max() < 24


def test_a_deadline_in_open_hours_stands_still_at_night():
    assert planned(email(8)).missed and not planned(email(8, counts_open_hours=True)).missed


def test_a_backlog_clears_when_its_work_has_been_done():
    outcome = email(72, backlog=600).with_servers(np.where(email(72).day.deferred.unstaffed, 0, 10))
    assert outcome.backlog_course().cleared == pytest.approx(24 + 9 + 2, abs=1)  # 100 hours, at 80 a day


@pytest.mark.parametrize("days", [1, 2, 10])
def test_a_week_of_one_pattern_has_the_same_hours_however_many_days_are_planned(days):
    hours = OpeningHours.daily(16, 24, range(5))
    open_days = [hours.share_open(24 * day + 16, 8).item() for day in range(days + 2 * (days > 5))]
    rates = [rate * is_open for is_open in open_days for rate in [0] * 16 + [5] * 8]
    assert 95 * days / problem(rates, 6, 1, hours=hours).demand.weeks == pytest.approx(475)


def test_a_roster_past_the_limit_is_refused():
    with pytest.raises(InputError, match="5,000"):
        problem([5], 6, 1).with_people(np.array([5001]))


@pytest.mark.parametrize("seed", range(4))
def test_shifts_are_followed_through_the_day_and_hold(seed):
    rates = np.random.default_rng(seed).integers(5, 40, 12)
    plan = planned(problem(rates, 1.5, 1, Target(service_level=0.8, within=0.25), start=8))
    shifts = [Shift(name="Short", length=2, cost=2.2), Shift(name="Long", length=6, pause=1, cost=5)]
    timeline = Timeline.of(plan.problem.demand)
    schedule, outcome = plan_cover(plan, shifts, None, 5)
    assert not outcome.missed and outcome.worst >= 0.8
    assert (schedule_of(schedule.assignments, plan.people, timeline).at_work == schedule.at_work).all()


@pytest.mark.parametrize("quiet_after", [2, 3, 5])
@pytest.mark.parametrize("cv", [0, 0.3])
def test_staff_who_cleared_a_rush_are_not_kept_for_the_quiet_after_it(cv, quiet_after):
    day = {"service_rate": 1 / 0.3, "service_cv": cv, "interval": 0.25, "hand_back": False}
    plan = plan_day(
        arrival_rates=[5, 5, 400] + [5] * quiet_after, target=Target(service_level=0.8, within=1 / 30), **day
    )
    assert (plan["service_level"] >= 0.8).all()
    assert plan["servers"].iloc[-1] <= (3 if cv == 0 else 6)


@pytest.mark.parametrize("patience", [None, 50])
def test_a_line_that_must_pass_the_limit_is_refused_before_any_of_it_is_followed(patience, monkeypatch):
    monkeypatch.setattr("queueing_core.day.chain.move", None)
    with pytest.raises(InputError, match="limit of 1,000,000 present"):
        evaluate_day(
            arrival_rates=[6e5] * 4,
            servers=1,
            within=1,
            service_rate=12,
            interval=0.5,
            mean_patience=patience,
        )


def test_no_server_is_moved_past_the_peak_to_save_a_moment_of_overtime():
    rates = [10, 20, 28, 28, 20, 16, 16, 20, 26, 34, 34, 26, 16, 8]
    plan = plan_day(
        arrival_rates=rates,
        service_rate=60 / 3.5,
        interval=1,
        target=Target(service_level=0.9, within=5 / 60),
    )
    assert rates[plan["servers"].idxmax()] == 34 and plan["service_level"].min() >= 0.9
