"""Hiring plans against a bound on their cost, and teams against Ciw."""

import math

import numpy as np
from scipy.optimize import linprog

from benchmarks.measuring import Row, apart, peer, seconds, timed
from queueing_core import Stream, Target, plan_hiring
from queueing_core.teams import FULL, Centre, DetailedTeam, cheapest_sizes, evaluate
from queueing_core.teams.simulated import simulate_teams

WORKFORCE = {"attrition": 0.01, "pay": 800, "lead": 4, "hiring_cost": 3000, "max_overtime": 0.1}
RAMP = [0, 0, 0.5, 0.7, 0.9]
RATES = {"Class 0": (2, 2), "Class 1": (3, 1), "Class 2": (2.5, 0.5)}  # of arrival and of service
POOL = 10


def _bound(required, staff, attrition, pay, lead, hiring_cost, max_overtime):
    """The cost if hires could be fractions, which no plan beats. Written apart from the planner."""
    count = len(required)
    ages = np.subtract.outer(np.arange(count), np.arange(count))
    left = np.where(ages >= 0, (1 - attrition) ** np.abs(ages), 0)
    work = left * np.append(RAMP, np.ones(count))[np.abs(ages)]
    today = staff * left[:, 0]
    found = linprog(
        np.append(pay * left.sum(axis=0) + hiring_cost, np.full(count, 1.5 * pay)),
        A_ub=np.block([[-work, -np.eye(count)], [-max_overtime * work, np.eye(count)]]),
        b_ub=np.append(today - required, max_overtime * today),
        bounds=[(0, 0)] * lead + [(0, None)] * (2 * count - lead),
    )
    return found.fun + pay * today.sum()


def hiring():
    for weeks, people in ((52, 300), (156, 300), (156, 12)):
        at = np.arange(weeks)
        required = people * 1.002**at * (1 + 0.15 * np.sin(at * 2 * np.pi / 52))
        case = {"required": required, "staff": 1.15 * people, **WORKFORCE}
        took, plan = timed(lambda case=case: plan_hiring(**case, ramp=RAMP), 3)
        above = plan["cost"].sum() / _bound(**case) - 1
        yield Row(
            f"Hires for {weeks} weeks, {people} people",
            f"{seconds(took)}; {above:.2%} above fractional hires",
        )


def three_streams():
    """One pool, with three priorities and unlike service times."""
    streams = tuple(
        Stream(name=name, arrival_rate=arrivals, service_rate=rate, priority=-at)
        for at, (name, (arrivals, rate)) in enumerate(RATES.items())
    )
    return Centre(streams=streams, teams=()).pooled(POOL)


def teams():
    ours, result = timed(lambda: simulate_teams(three_streams(), FULL, seed=0))
    theirs, urgent_wait = peer("ciw_streams", customers=100_000, rates=RATES, servers=POOL)
    assert math.isclose(result.streams["Class 0"].Wq, urgent_wait, rel_tol=0.15), urgent_wait
    pace, their_pace = FULL / ours, 100_000 / theirs
    yield Row(
        "Three streams, customers", f"{pace:,.0f} a second", f"Ciw {their_pace:,.0f}", pace / their_pace, 50
    )

    names = list("ABCDEF")
    centre = Centre(
        streams=tuple(Stream(name=name, arrival_rate=1.4, service_rate=0.1) for name in names),
        teams=tuple(
            DetailedTeam(name=name, servers=15, skills=[name, names[at - 1]], own=name)
            for at, name in enumerate(names)
        ),
    )
    once = timed(lambda: evaluate(centre))[0]
    search, found = timed(lambda: cheapest_sizes(centre, [Target(service_level=0.8, within=0.5)] * 6), 1)
    yield Row(
        "The cheapest sizes of six teams",
        f"{seconds(search)}, {found.centre.people} people",
        f"one evaluation {seconds(once)}",
        search / once,
        20,
        at_most=True,
    )
    run = "from benchmarks.people import *; simulate_teams(three_streams(), {}, 0); print(0)"
    short, long = (apart(run.format(customers))[1] for customers in (500_000, 50_000_000))
    yield Row(
        "Peak memory, 50 million customers in teams",
        f"{long:.0f} MB",
        f"half a million: {short:.0f} MB",
        long / short,
        at_most=True,
    )
