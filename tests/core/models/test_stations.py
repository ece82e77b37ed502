import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, linalg

from queueing_core import InputError, Station, UnstableError, solve
from queueing_core.base.performance import occupancy_of, waits_of
from tests.core.models.stations import stations
from tests.support import printed, reference


@pytest.mark.parametrize("case", reference("stations"))
def test_reference_values(case):
    result = solve(Station(**case["station"]))
    assert result.basis == "exact"
    for member, expected in case["expect"].items():
        got = result.service_level(case["within"]) if member == "service_level" else getattr(result, member)
        assert got == approx(expected, rel=1e-9, abs=1e-300), member


WORKED = [
    ((5, 6, 1), {}, {"Lq": "4.166667", "L": "5.000000"}),
    ((10, 11, 1), {}, {"L": "10.0000"}),
    ((10, 12, 1), {}, {"L": "5.0000"}),
    ((1.5, 2, 1), {"service_cv": 2 / 3}, {"L": "2.375", "Lq": "1.625"}),
    ((2, 2.5, 1), {"service_cv": 20 / 24}, {"Lq": "2.711", "p0": "0.200"}),
    ((2, 2.4, 1), {"service_cv": 2 / 25}, {"Lq": "2.097", "p0": "0.167"}),
    ((2, 1.5, 2), {}, {"p0": "0.2000", "p_wait": "0.5333", "Lq": "1.0667", "L": "2.400", "W": "1.200"}),
    ((50 / 60, 5 / 60, 11), {}, {"Wq": "8.185"}),
    ((50 / 60, 5 / 60, 12), {}, {"Wq": "2.696"}),
    ((50 / 60, 5 / 60, 13), {}, {"Wq": "1.141"}),
    ((500, 1 / 3, None), {"service_cv": 3}, {"L": "1500.000"}),
    ((0.05, 0.2, 1), {"population": 10}, {"L": "6.021"}),
    ((0.05, 0.2, 3), {"population": 10}, {"L": "2.259"}),
    ((3, 4, 1), {"service_cv": 0, "arrival_cv": 0}, {"Lq": "0.0000", "L": "0.7500"}),
    ((8.108, 1, 15), {"capacity": 15, "service_cv": 0}, {"p_block": "0.0100"}),
]


@pytest.mark.parametrize(("rates", "extra", "answers"), WORKED)
def test_worked_examples(rates, extra, answers):
    result = solve(Station(arrival_rate=rates[0], service_rate=rates[1], servers=rates[2], **extra))
    assert {member: getattr(result, member) for member in answers} == {
        member: printed(text) for member, text in answers.items()
    }


def test_printed_distributions():
    salon = solve(Station(arrival_rate=2, service_rate=3))
    assert salon.probabilities(3) == approx([1 / 3, 2 / 9, 4 / 27, 8 / 81])
    assert occupancy_of(salon).more_than(np.array([3])) == approx([16 / 81])
    constant = solve(Station(arrival_rate=0.8, service_rate=1, service_cv=0))
    assert constant.probabilities(2) == approx([0.2, 0.24510819, 0.18941175], abs=5e-9)


@given(stations())
def test_identities(station):
    result = solve(station)
    p = result.probabilities(12_000)
    assert p.sum() == approx(1)
    assert p @ np.arange(len(p)) == approx(result.L)
    assert result.effective_arrival_rate * result.W == approx(result.L)
    leaving = result.Lq / station.mean_patience if station.mean_patience else 0
    assert result.throughput + leaving == approx(result.effective_arrival_rate)
    assert result.service_level(0) + result.p_wait + result.p_block == approx(1)
    assert result.service_level(1e7) + result.p_abandon + result.p_block == approx(1)


@given(stations(), st.floats(0.05, 0.999))
def test_waiting_distribution_agrees_with_mean_and_quantiles(station, p):
    result = solve(station)
    assume(result.p_wait > 1e-6)
    tail, end = waits_of(result).longer_than, result.wait_quantile(1 - 1e-9 * result.p_wait - 1e-14)
    assert integrate.quad(tail, 0, end, limit=200)[0] == approx(result.Wq, rel=1e-5)
    assert tail(result.wait_quantile(p)) == approx(min(1 - p, tail(0)), rel=1e-7)


@given(stations())
def test_another_server_never_hurts(station):
    assume(station.capacity != station.servers)
    before, after = solve(station), solve(replace(station, servers=station.servers + 1))
    assert after.Wq <= before.Wq + 1e-12
    assert after.throughput >= before.throughput - 1e-9
    assert after.service_level(0.3) >= before.service_level(0.3) - 1e-12


@given(stations(), st.sampled_from([1e-6, 60, 86_400]))
def test_the_time_unit_does_not_matter(station, unit):
    patience = station.mean_patience and station.mean_patience / unit
    other = replace(
        station, arrival_rate=station.arrival_rate * unit, service_rate=unit, mean_patience=patience
    )
    one, two = solve(station), solve(other)
    assert (two.L, two.Wq * unit, two.service_level(0.4 / unit)) == approx(
        (one.L, one.Wq, one.service_level(0.4))
    )


def test_service_level_with_abandonment_matches_a_matrix_exponential():
    station = Station(arrival_rate=6, service_rate=1, servers=4, capacity=30, mean_patience=0.7)
    rates = 4 + np.arange(26) / 0.7
    generator = np.zeros((27, 27))  # state 0 is "served"; state j + 1 has j ahead
    for j, rate in enumerate(rates):
        generator[j + 1, j], generator[j + 1, j + 1] = rate, -rate - 1 / 0.7
    result = solve(station)
    p = result.probabilities(29)
    for t in (0.01, 0.5, 4):
        assert result.service_level(t) == approx(p[:4].sum() + p[4:] @ linalg.expm(generator * t)[1:, 0])


@pytest.mark.parametrize("capacity", [None, 2, 7, 400])
@pytest.mark.parametrize("load", [0.05, 0.9, 1.0, 4.0])
def test_the_embedded_chain_reduces_to_the_exponential_one(load, capacity):
    if capacity is None:
        load = min(load, 0.999)
    station = Station(arrival_rate=load, service_rate=1, capacity=capacity)
    one, two = solve(station), solve(replace(station, service_cv=1 + 1e-12))
    assert "chain (M/G" in two.method or "Pollaczek" in two.method
    assert (two.L, two.Wq, two.p_block) == approx((one.L, one.Wq, one.p_block), rel=1e-7, abs=1e-290)
    assert two.probabilities(60) == approx(one.probabilities(60), rel=1e-7)
    if capacity is None:
        assert two.service_level(3) == approx(one.service_level(3), abs=1e-7)


@pytest.mark.parametrize("cv", [0, 0.01, 0.5, 3, 12])
@pytest.mark.parametrize("load", [0.1, 0.8, 0.97])
def test_general_service_distributions_give_the_pollaczek_khinchine_means(load, cv):
    result = solve(Station(arrival_rate=load, service_rate=1, service_cv=cv))
    p = result.probabilities(200_000)
    assert (p.sum(), p @ np.arange(len(p))) == approx((1, result.L), rel=1e-7)
    times = np.append(0, np.geomspace(1e-6, result.wait_quantile(1 - 1e-8), 1500))
    tail = [1 - result.service_level(t) for t in times]
    assert integrate.simpson(tail, x=times) == approx(result.Wq, rel=1e-4)


def test_constant_service_waits_match_erlangs_series():
    result = solve(Station(arrival_rate=0.8, service_rate=1, service_cv=0))
    for t in (0.3, 1.0, 4.6):
        terms = [
            (0.8 * (k - t)) ** k / math.factorial(k) * math.exp(0.8 * (t - k)) for k in range(int(t) + 1)
        ]
        assert result.service_level(t) == approx(0.2 * sum(terms), rel=1e-10)


@pytest.mark.parametrize(
    "extra",
    [
        {"servers": 10**6, "arrival_rate": 999_000},
        {"capacity": 10**6, "arrival_rate": 1},
        {"capacity": 10**6, "arrival_rate": 1e9, "service_cv": 0},
        {"capacity": 10**6, "arrival_rate": 1.2, "service_cv": 4},
        {"population": 10**6, "arrival_rate": 1e-3, "servers": 900},
        {"mean_patience": 1e6, "arrival_rate": 1000, "servers": 10},
        {"mean_patience": 1e-9, "arrival_rate": 5},
        {"arrival_rate": 1e-90},
    ],
)
def test_extremes_keep_flow_in_balance(extra):
    result = solve(Station(service_rate=1, **extra))
    leaving = result.Lq / extra.get("mean_patience", math.inf)
    assert result.throughput + leaving == approx(result.effective_arrival_rate, rel=1e-9)
    assert 0 <= result.wait_quantile(0.5) <= result.wait_quantile(0.99) < math.inf


def test_no_arrivals_is_an_empty_system():
    result = solve(Station(arrival_rate=0, service_rate=2, servers=3, capacity=5, service_cv=2))
    assert (result.L, result.Wq, result.p0, result.service_level(0), result.wait_quantile(0.9)) == (
        0,
        0,
        1,
        1,
        0,
    )


@pytest.mark.parametrize(
    ("rates", "growth", "needed"),
    [((44.34, 1800 / 646, 14), 44.34 - 14 * 1800 / 646, 16), ((0.3, 0.1, 3), 0, 4), ((2, 1.5, 1), 0.5, 2)],
)
def test_overload_says_how_fast_and_what_would_fix_it(rates, growth, needed):
    with pytest.raises(UnstableError) as caught:
        solve(Station(arrival_rate=rates[0], service_rate=rates[1], servers=rates[2]))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.growth_rate, error.min_servers) == (approx(growth), needed)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("arrival_rate", -1), ("arrival_rate", math.nan), ("arrival_rate", "5"), ("service_rate", 0),
        ("service_rate", math.inf), ("servers", 0), ("servers", 2.5), ("servers", True), ("servers", 10**400),
        ("capacity", 1), ("population", 10**6 + 1), ("service_cv", -0.1), ("mean_patience", 0),
    ],
)  # fmt: skip
def test_bad_input_names_the_field(field, value):
    with pytest.raises(InputError, match=f"^{field} is .*: "):
        Station(**{"arrival_rate": 1, "service_rate": 1, "servers": 2, field: value})
