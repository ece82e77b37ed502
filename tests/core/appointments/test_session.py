import heapq
import math

import numpy as np
import pytest
from scipy import optimize, stats

from queueing_core import evaluate_session
from queueing_core.appointments import Booking, Limits, Session, best_booking


def by_recursion(times, ends, mean, cv, no_show, step=0.05):
    """For one server: the distribution of the work in hand, carried from each booked time to the next."""
    grid = np.arange(0, 20 * mean, step)
    service = np.diff(stats.gamma.cdf(np.append(0, grid + step / 2), cv**-2, scale=mean * cv**2)) * (
        1 - no_show
    )
    service[0] += no_show
    in_hand, waits = np.ones(1), []
    for gap in np.diff([*times, ends]):
        waits.append(step * in_hand @ np.arange(len(in_hand)))
        in_hand, passed = np.convolve(in_hand, service)[: 2 * len(grid)], round(gap / step)
        in_hand = np.append(in_hand[: passed + 1].sum(), in_hand[passed + 1 :])
    return np.mean(waits), step * in_hand @ np.arange(len(in_hand))


@pytest.mark.parametrize(
    ("times", "ends", "cv", "no_show"),
    [(range(0, 480, 15), 480, 0.385, 0), ([0, 0, 10, 30, 30, 55, 70], 90, 0.8, 0.2)],
)
def test_one_server_against_the_exact_recursion(times, ends, cv, no_show):
    found = evaluate_session(times=times, ends=ends, service_time=15, service_cv=cv, no_show=no_show)
    wait, overrun = by_recursion(times, ends, 15, cv, no_show)
    assert abs(found.Wq - wait) < 2 * found.half_width["Wq"] < 0.04 * wait
    assert abs(found.overrun - overrun) < 2 * found.half_width["overrun"]
    # All the work is done either in the session or after it.
    assert found.idle == pytest.approx(ends - len(times) * (1 - no_show) * 15 + overrun, abs=0.5)


def test_a_long_session_is_the_steady_line():
    root = optimize.brentq(lambda x: x - np.exp(-1.5 * (1 - x)), 0, 0.99)  # of D/M/1
    found = evaluate_session(times=1.5 * np.arange(1000), ends=1500, service_time=1)
    assert found.Wq == pytest.approx(root / (1 - root), rel=0.02)


def test_clockwork_is_exact():
    found = evaluate_session(times=[5, 0, 0, 0], ends=18, service_time=10, service_cv=0, servers=2)
    assert (found.Wq, found.overrun, found.idle, found.basis) == (15 / 4, 2, 0, "exact")


def test_several_servers_with_walk_ins_and_lateness_against_a_plain_simulation():
    rng, times, waits, overruns = np.random.default_rng(3), np.repeat(np.arange(0.0, 120, 12), 3), [], []
    for _ in range(3000):
        booked = [(time + rng.exponential(4), True) for time in times if rng.random() > 0.15]
        free = [0.0] * 3
        for arrival, is_booked in sorted(booked + [(t, False) for t in rng.uniform(0, 120, rng.poisson(6))]):
            start = max(arrival, heapq.heappop(free))
            heapq.heappush(free, start + rng.gamma(4, 11 / 4))
            waits += [start - arrival] * is_booked
        overruns.append(max(max(free) - 120, 0))
    session = Session(
        ends=120,
        service_time=11,
        service_cv=0.5,
        servers=3,
        no_show=0.15,
        lateness=4,
        walk_ins=0.05,
        runs=6000,
    )
    found = session.evaluate(times)
    assert (found.Wq, found.overrun) == pytest.approx((np.mean(waits), np.mean(overruns)), rel=0.06)


@pytest.mark.parametrize("pattern", ["even", "two_first", "blocks", "overbooked"])
@pytest.mark.parametrize("limits", [Limits(10, 20), Limits(6.5, 20), Limits(wait=4), Limits(overrun=2)])
@pytest.mark.parametrize("servers", [1, 2, 3])
def test_no_booking_of_more_keeps_to_the_limits(pattern, limits, servers):
    session = Session(ends=180, service_time=14, service_cv=0.5, no_show=0.1, servers=servers, runs=400)
    within = [
        booked
        for booked in range(1, 22 * servers)
        for slot in range(1, 180 // max(math.ceil(booked / servers) - (pattern == "two_first"), 1) + 1)
        if limits.are_met_by(session.evaluate(Booking(booked, slot, pattern).times(session)))
    ]
    best = best_booking(session, limits, pattern, step=1)
    assert (best.booked if best else 0) == max(within, default=0)


def test_a_longer_list_is_found_where_two_at_the_start_make_a_short_one_wait_too_long():
    session = Session(ends=210, service_time=25, service_cv=0.8, no_show=0.1, runs=6000)
    limits = Limits(10, 15)
    assert not limits.are_met_by(session.evaluate(Booking(2, 210, "two_first").times(session)))
    assert best_booking(session, limits, "two_first", step=1)[:2] == (6, 42)
