import math

import numpy as np
import pytest

from queueing_core import Station, Target, required_servers, simulate, solve

POOL = Station(arrival_rate=360, service_rate=10, servers=40, max_wait=0.25)


def by_hand(station, customers=150_000):
    """Each customer in turn. Returns the share who time out, the mean wait and the share served
    in half of it.
    """
    rng, free, now, waits = np.random.default_rng(7), [0.0] * station.servers, 0.0, []
    patiences = rng.exponential(station.mean_patience or 1e99, customers).clip(max=station.max_wait)
    gaps = rng.exponential(1 / station.arrival_rate, customers)
    services = rng.gamma(station.service_cv**-2, station.service_cv**2 / station.service_rate, customers)
    for gap, service, patience in zip(gaps.tolist(), services.tolist(), patiences.tolist(), strict=True):
        now += gap
        wait = max(min(free) - now, 0)
        if wait <= patience:
            free[free.index(min(free))] = now + wait + service
        waits.append(wait)
    waits = np.array(waits)
    prompt = waits <= np.minimum(patiences, station.max_wait / 2)
    return (waits > patiences).mean(), np.minimum(waits, patiences).mean(), prompt.mean()


def test_a_pool_of_connections():
    assert solve(POOL).p_abandon == pytest.approx(1.9e-6, rel=0.02) and solve(POOL).basis == "exact"
    assert required_servers(POOL, Target(max_p_abandon=0.001)) == 38


@pytest.mark.parametrize(
    ("rate", "more", "basis"),
    [
        (2.4, {}, "exact"),
        (3, {}, "exact"),
        (4.5, {}, "exact"),
        (3, {"service_cv": 0.4}, "simulated"),
        (3, {"mean_patience": 2}, "simulated"),
    ],
)
def test_against_a_plain_simulation(rate, more, basis):
    station = Station(arrival_rate=rate, service_rate=1, servers=3, max_wait=1.5, **more)
    found = solve(station)
    assert found.basis == basis
    assert (found.p_abandon, found.Wq, found.service_level(0.75)) == pytest.approx(by_hand(station), rel=0.05)


@pytest.mark.parametrize("servers", [1, 7, 1000, 1_000_000])
@pytest.mark.parametrize("load", [1e-6, 0.5, 1 - 1e-9, 1, 1 + 1e-9, 1.3, 4])
@pytest.mark.parametrize("limit", [1e-9, 0.3, 1.5])
def test_the_number_present_agrees_with_the_waits_at_any_size(servers, load, limit):
    found = solve(Station(arrival_rate=load * servers, service_rate=1, servers=servers, max_wait=limit))
    chances = found.probabilities(math.ceil(1.1 * found.L + 2 * servers + 300))
    present = np.arange(len(chances))
    assert chances.sum() == pytest.approx(1)
    assert chances @ present == pytest.approx(found.L, rel=1e-6)
    assert chances @ np.maximum(present - servers, 0) == pytest.approx(found.Lq, rel=1e-6, abs=1e-12)
    assert found.wait_quantile(0.99) <= limit


def test_no_time_at_all_is_erlang_b_and_all_the_time_is_erlang_c():
    line = {"arrival_rate": 8, "service_rate": 1, "servers": 10}
    assert solve(Station(**line, max_wait=1e-12)).p_abandon == pytest.approx(
        solve(Station(**line, capacity=10)).p_block
    )
    assert solve(Station(**line, max_wait=1e9)).Wq == pytest.approx(solve(Station(**line)).Wq)


def test_the_simulator_agrees():
    station = Station(arrival_rate=5, service_rate=1, servers=4, max_wait=2)
    found = simulate(station)
    assert abs(found.p_abandon - solve(station).p_abandon) < 2 * found.half_width["p_abandon"]


@pytest.mark.parametrize("patience", [None, 3.0])
def test_no_simulated_wait_passes_the_time_out(patience):
    station = Station(
        arrival_rate=9, service_rate=1, servers=8, service_cv=2, max_wait=0.51, mean_patience=patience
    )
    result = simulate(station, customers=20_000)
    assert 0.5 < result.wait_quantile(0.99) <= result.wait_quantile(0.999999) <= 0.51
    assert result.service_level(0.51) + result.p_abandon == pytest.approx(
        1, abs=3 / 20_000
    )  # some still wait
