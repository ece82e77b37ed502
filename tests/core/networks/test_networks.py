from collections import Counter
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np
import pytest
from pytest import approx

from queueing_core import InputError, Network, Node, Station, UnstableError, solve, solve_network
from queueing_core.networks import advice, limit_under_blocking, solve_with
from queueing_core.networks.open import solve_open
from queueing_core.networks.simulated import Rules, simulate_network
from tests.support import printed, reference
from tests.ui.pages import example


def from_example(title):
    return example(title).network.read()


def from_case(case):
    return Network(
        nodes=[Node(**node) for node in case["nodes"]], routing=case["routing"], population=case["population"]
    )


def near(result, member, truth):
    return abs(getattr(result, member) - truth) <= 2 * result.half_width[member] + 1e-9


@pytest.mark.parametrize("case", reference("closed_networks"))
def test_reference_closed_networks(case):
    found = solve_network(from_case(case))
    for name, expected in case["expect"].items():
        assert {member: getattr(found.nodes[name], member) for member in expected} == pytest.approx(
            expected, rel=1e-9
        )


@pytest.mark.parametrize("servers", [1, 900, 1000, 5000])
def test_ten_thousand_customers_match_the_finite_population_chain(servers):
    nodes = [
        Node(name="away", service_rate=0.1, servers=None),
        Node(name="desk", service_rate=1, servers=servers),
    ]
    found = solve_network(
        Network(nodes=nodes, routing=[("away", "desk", 1), ("desk", "away", 1)], population=10_000)
    )
    chain = solve(Station(arrival_rate=0.1, service_rate=1, servers=servers, population=10_000))
    assert (found.nodes["desk"].L, found.throughput, found.L) == pytest.approx(
        (chain.L, chain.throughput, 10_000), rel=1e-9
    )


def test_the_discount_store():
    found = solve_network(from_example("Discount store")[0])
    assert [node.throughput for node in found.nodes.values()] == pytest.approx([32, 48, 80])
    assert [found.nodes[name].Wq * 60 for name in ("Clerks", "Cashier")] == [
        printed("3.236"),
        printed("5.333"),
    ]
    assert found.basis == "exact"


def test_the_licence_office():
    network = from_example("Licence office")[0]
    found, better = (
        solve_open(network, by_textbook=True),
        solve_open(advice.with_more(network, {"Check-in": 1, "Photo": 1}), by_textbook=True),
    )
    waits = [result.nodes[name].Wq * 60 for result in (found, better) for name in ("Check-in", "Photo")]
    assert waits == [printed(text) for text in ("14.82", "29.0", "0.403", "0.305")]
    assert printed("2.9") == found.nodes["Written test"].L and found.basis == "approximate"
    assert advice.tipping_factor(network) == pytest.approx(60 / 58)
    assert solve_network(network).Wq == pytest.approx(0.638, abs=0.028)  # 50 million simulated services


def test_qna_is_nearer_the_simulation_behind_a_steady_station():
    nodes = [
        Node(name="a", service_rate=1.1, external_rate=1, service_cv=0.3),
        Node(name="b", service_rate=1.3, service_cv=0.5),
    ]
    network = Network(nodes=nodes, routing=[("a", "b", 1)])
    truth, plain, carried = (
        result.nodes["b"].Wq
        for result in (
            simulate_network(network, Rules()),
            solve_open(network, by_textbook=True),
            solve_open(network),
        )
    )
    assert abs(carried - truth) < abs(plain - truth) / 3


FEEDBACK = Network(
    nodes=[
        Node(name="a", service_rate=5, external_rate=2),
        Node(name="b", service_rate=1, servers=3, external_rate=0.5),
        Node(name="c", service_rate=4),
    ],
    routing=[("a", "b", 0.4), ("a", "c", 0.6), ("b", "a", 0.3), ("c", "c", 0.2)],
)


@pytest.mark.parametrize("network", [FEEDBACK, from_case(reference("closed_networks")[0].values[0])])
def test_the_simulator_agrees_with_product_forms(network):
    exact, simulated = solve_network(network), simulate_network(network, Rules())
    assert near(simulated, "W", exact.W) and near(simulated, "throughput", exact.throughput)
    assert all(near(simulated.nodes[name], "Lq", node.Lq) for name, node in exact.nodes.items())


def test_classes_have_the_flows_of_their_shares_and_a_rotation_waits_less():
    network, rules = example("Licence office").changed("network", routing="classes", scale=0.8).network.read()
    assert near(simulate_network(network, rules).nodes["Written test"], "throughput", 0.8 * 8.7)
    nodes = [
        Node(name="door", service_rate=100, servers=None, external_rate=1.6),
        Node(name="x", service_rate=1),
        Node(name="y", service_rate=1),
    ]
    split = Network(nodes=nodes, routing=[("door", "x", 0.5), ("door", "y", 0.5)])
    assert simulate_network(split, Rules(in_turn=True)).Wq < 0.85 * solve_network(split).Wq


def test_two_machines_with_a_buffer_are_a_limited_room_queue():
    line = Network(
        nodes=[Node(name="a", service_rate=3), Node(name="b", service_rate=2, capacity=3)],
        routing=[("a", "b", 1)],
    )
    found = simulate_network(line, Rules(endless=frozenset("a")))
    chain = solve(Station(arrival_rate=3, service_rate=2, capacity=4))  # the blocked piece is a fourth place
    assert near(found, "throughput", chain.throughput)
    assert near(found.nodes["a"], "blocked", chain.p_block) and near(found.nodes["b"], "starved", chain.p0)


def test_a_full_station_can_lose_customers_instead():
    nodes = [Node(name="a", service_rate=5, external_rate=3), Node(name="b", service_rate=2, capacity=3)]
    found = simulate_network(Network(nodes=nodes, routing=[("a", "b", 1)]), Rules(blocking=False))
    assert near(
        found.nodes["b"], "p_block", solve(Station(arrival_rate=3, service_rate=2, capacity=3)).p_block
    )


def test_the_candy_line_runs_at_its_slowest_machine():
    found = simulate_network(*from_example("Candy line"))
    assert (
        near(found, "throughput", 300)
        and near(found.nodes["Making"], "blocked", 1 / 6)
        and near(found.nodes["Boxing"], "starved", 1 / 12)
    )


def test_stations_that_lock_each_other_are_named():
    nodes = [
        Node(name="a", service_rate=1, external_rate=1, capacity=1),
        Node(name="b", service_rate=1, capacity=1),
    ]
    assert (
        "a, b: full stations have locked"
        in solve_network(Network(nodes=nodes, routing=[("a", "b", 1), ("b", "a", 0.5)])).warnings[0]
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_budget_is_spent_as_brute_force_would(seed):
    rng = np.random.default_rng(seed)
    network = replace(
        FEEDBACK,
        nodes=[
            replace(
                node, service_rate=node.service_rate * rng.uniform(0.45, 1.2), service_cv=rng.uniform(0, 2)
            )
            for node in FEEDBACK.nodes
        ],
    )
    best = min(
        solve_open(advice.with_more(network, Counter(way))).Wq
        for way in combinations_with_replacement("abc", 4)
    )
    assert solve_open(
        advice.with_more(network, advice.spend_independent(network, 4).extra)
    ).Wq == pytest.approx(best)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"routing": [("a", "b", 0.7), ("a", "c", 0.6)]}, "a: the shares out of it add up to 130%"),
        ({"routing": [("b", "c", 1), ("c", "b", 1)]}, "b, c: .* no way out"),
        ({"routing": [("a", "d", 1)]}, "no station is called d"),
        ({"nodes": [*FEEDBACK.nodes, FEEDBACK.nodes[0]]}, "a: two stations"),
        ({"population": 10_001}, "10,000"),
        ({"nodes": [Node(name=str(n), service_rate=1) for n in range(201)]}, "200"),
    ],
)
def test_bad_networks_are_refused_by_name(change, named):
    with pytest.raises(InputError, match=named):
        replace(FEEDBACK, **change)


def test_an_overloaded_station_is_named_with_what_it_needs():
    nodes = [
        Node(name="front", service_rate=9, external_rate=7),
        Node(name="back", service_rate=2, servers=2),
    ]
    with pytest.raises(UnstableError, match="back") as refusal:
        solve_network(Network(nodes=nodes, routing=[("front", "back", 1)]))
    assert (refusal.value.min_servers, refusal.value.growth_rate) == (4, pytest.approx(3))


def test_a_station_that_turns_many_away_can_keep_the_next_one_stable():
    nodes = [
        Node(name="gate", service_rate=10, external_rate=10, capacity=1),
        Node(name="desk", service_rate=7),
    ]
    assert near(
        solve_network(Network(nodes=nodes, routing=[("gate", "desk", 1)])).nodes["desk"], "utilization", 5 / 7
    )


def test_a_rotation_is_simulated_and_each_desk_is_e2_m_1():
    desks = [Node(name=name, service_rate=10) for name in "AB"]
    door = Node(name="door", service_rate=1e6, servers=None, external_rate=16)
    network = Network(nodes=[door, *desks], routing=[("door", "A", 0.5), ("door", "B", 0.5)])
    result = solve_with(network, Rules(in_turn=True))
    assert result.basis == "simulated" and 60 * result.Wq == approx(17.06, rel=0.04)


@pytest.mark.parametrize("demand", [5, 8])
def test_blocking_lowers_the_limit_to_two_thirds(demand):
    nodes = [
        Node(name="a", service_rate=10, external_rate=demand),
        Node(name="b", service_rate=10, capacity=1),
    ]
    network = Network(nodes=nodes, routing=[("a", "b", 1)])
    assert demand * limit_under_blocking(network, Rules()).factor == approx(20 / 3, rel=0.01)
    if demand == 8:
        with pytest.raises(UnstableError) as caught:
            solve_network(network)
        assert caught.value.growth_rate == approx(8 - 20 / 3, rel=0.05)
        nodes[0] = replace(nodes[0], servers=caught.value.min_servers)
    assert solve_network(replace(network, nodes=nodes)).throughput == approx(demand, rel=0.02)


def test_a_station_that_packs_boxes_keeps_the_flow():
    nodes = [Node(name="make", service_rate=9, external_rate=5), Node(name="box", service_rate=1e6)]
    result = solve_with(Network(nodes=nodes, routing=[("make", "box", 1)]), Rules(batches=(("box", 50),)))
    assert (result.throughput, result.nodes["box"].Lq) == approx((5, 24.5), rel=0.01)
