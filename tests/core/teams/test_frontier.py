import heapq
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from queueing_core import InputError, Target
from queueing_core.base import work
from queueing_core.teams import Centre, cheapest_sizes, evaluate, misses, plain_desks, training_choices
from queueing_core.teams.frontier import training_frontier
from queueing_core.teams.solver import TRIAL
from tests.core.teams.test_teams import centre, stream, team

# In minutes.
SALES_AND_SUPPORT = (stream("a", 150 / 60, 1 / 4), stream("b", 90 / 60, 1 / 8))
SMALL = (stream("a", 2), stream("b", 1.5, 0.5))
USUAL = Target(service_level=0.8, within=1 / 3)


def at_desks(streams):
    return Centre(streams=tuple(streams), teams=plain_desks([each.name for each in streams]))


def points(frontier):
    return [(option.centre.people, option.centre.trained) for option in frontier.options]


def erlang_c_staff(own, target):
    load, blocked = own.arrival_rate / own.service_rate, 1.0
    servers, level = 0, 0.0
    while level < target.service_level:
        servers += 1
        blocked = load * blocked / (servers + load * blocked)
        if servers > load:
            waits = blocked / (1 - load / servers * (1 - blocked))
            level = 1 - waits * math.exp((load - servers) * own.service_rate * target.within)
    return servers


def levels_by_recursion(streams, sizes, within, customers):
    """No events and no lines: in order of arrival, each customer takes whoever can serve them soonest, and
    their own desk if both are free. The last size is that of the cross-trained."""
    rng, rates = np.random.default_rng(7), np.array([each.arrival_rate for each in streams])
    kinds = rng.choice(len(streams), customers, p=rates / rates.sum())
    arrivals = rng.exponential(1 / rates.sum(), customers).cumsum()
    services = rng.exponential(1 / np.array([each.service_rate for each in streams])[kinds])
    *free_alone, free_trained = ([0.0] * size or [math.inf] for size in sizes)
    in_time = [0] * len(streams)
    for kind, arrival, service in zip(kinds.tolist(), arrivals.tolist(), services.tolist(), strict=True):
        own = free_alone[kind]
        desk = own if own[0] <= max(arrival, free_trained[0]) else free_trained
        start = max(arrival, desk[0])
        heapq.heapreplace(desk, start + service)
        in_time[kind] += start - arrival <= within
    return in_time / np.bincount(kinds)


@pytest.fixture(scope="module")
def sales_and_support():
    return training_frontier(at_desks(SALES_AND_SUPPORT), [USUAL] * 2)


def test_sales_and_support(sales_and_support):
    # 12 trained also do for 27, but are not the fewest. The next test checks the 10 by other means.
    assert points(sales_and_support) == [(27, 10), (28, 4), (29, 1), (30, 0)]
    assert not sales_and_support.has_gaps


def test_another_simulator_finds_the_same_service(sales_and_support):
    for option in sales_and_support.options:
        levels = levels_by_recursion(SALES_AND_SUPPORT, option.centre.sizes, USUAL.within, 3_000_000)
        # Each run is good to about 0.002, so this is three standard errors of their difference.
        assert [own.service_level(USUAL.within) for own in option.result.streams.values()] == approx(
            levels, abs=0.009
        )


def test_nobody_trained_is_erlang_c_for_each(sales_and_support):
    apart = sales_and_support.options[-1]
    assert apart.centre.sizes == (*(erlang_c_staff(each, USUAL) for each in SALES_AND_SUPPORT), 0)
    assert apart.result.basis == "exact" and not apart.is_a_close_call([USUAL] * 2)


def test_the_cheapest_sizes_are_the_first_option_at_any_equal_pay(sales_and_support):
    desks = at_desks(SALES_AND_SUPPORT)
    paid = replace(desks, teams=tuple(replace(each, pay=17) for each in desks.teams))
    assert cheapest_sizes(paid, [USUAL] * 2).centre.sizes == sales_and_support.options[0].centre.sizes


def test_dear_training_is_weighed_against_people():
    def trained_at(pay):
        desks = centre(SMALL, team("a", 0, own="a"), team("b", 0, own="b"), team("ab", 0, pay=pay))
        return cheapest_sizes(desks, [USUAL] * 2).centre.trained

    assert trained_at(1.001) == trained_at(1) > trained_at(3) == 0


def test_alike_streams_need_no_more_than_erlang_c_for_their_sum():
    found = training_frontier(at_desks([stream("a", 3), stream("b", 4)]), [USUAL] * 2)
    assert points(found)[0][0] == erlang_c_staff(stream("both", 7), USUAL)


def meets(desks, sizes, targets):
    try:
        if misses(evaluate(desks.with_sizes(sizes), TRIAL // 6), targets).max() > 0.05:
            return False
        return misses(evaluate(desks.with_sizes(sizes)), targets).max() <= 0
    except InputError:
        return False


@pytest.mark.parametrize(
    ("streams", "targets"),
    [
        (SMALL, [Target(service_level=0.9, within=0.1)] * 2),
        (SMALL, [Target(service_level=0.97, within=0.05), Target(service_level=0.6, within=2)]),
        ([stream("a", 5, mean_patience=1), stream("b", 0.4, 2)], [Target(max_p_wait=0.15)] * 2),
    ],
)
def test_the_search_finds_what_trying_every_staffing_finds(streams, targets):
    desks = at_desks(streams)
    found = points(training_frontier(desks, targets))

    def fewest_trained(people):
        for trained in range(people + 1):
            rest = people - trained
            if any(meets(desks, (first, rest - first, trained), targets) for first in range(rest + 1)):
                return trained
        return None

    assert fewest_trained(found[0][0] - 1) is None
    assert found == [(people, fewest_trained(people)) for people in range(found[0][0], found[-1][0] + 1)]


def test_three_streams_run_down_to_erlang_c_for_each():
    streams = [*SMALL, stream("c", 1)]
    found = training_frontier(at_desks(streams), [USUAL] * 3)
    assert found.options[-1].centre.sizes == (*(erlang_c_staff(each, USUAL) for each in streams), 0)
    trained = [count for _, count in points(found)]
    assert len(trained) > 2 and trained == sorted(trained, reverse=True)
    assert min(levels_by_recursion(streams, found.options[0].centre.sizes, USUAL.within, 500_000)) > 0.79


def test_slow_helpers_make_the_frontier_dearer():
    def fewest_people(speed):
        desks = centre(SMALL, team("a", 0, own="a"), team("ab", 0, borrowed_speed=speed))
        return points(training_frontier(desks, [USUAL] * 2))[0][0]

    assert fewest_people(1) < fewest_people(0.3) == sum(erlang_c_staff(each, USUAL) for each in SMALL)


def choices_for(*teams):
    case, targets = centre(SMALL, *teams), [USUAL] * 2
    best = cheapest_sizes(case, targets)
    return best, training_choices(case, targets, best)


def test_a_missing_desk_is_named_with_what_it_saves():
    without, found = choices_for(team("a", 0, own="a"), team("ab", 0))
    [desk], best = found.more_desks
    assert desk.skills == ("b",) and best.centre.outlay < without.centre.outlay
    assert best.centre == found.frontier.options[0].centre


def test_separate_teams_lack_no_desk_and_are_shown_the_frontier():
    best, found = choices_for(team("a", 0, own="a"), team("b", 0, own="b"))
    assert found.more_desks is None and points(found.frontier)[0][0] < best.centre.people


def test_it_can_be_stopped():
    with work.doing(job := work.Work()), pytest.raises(work.Cancelled):
        job.cancel()
        training_frontier(at_desks(SMALL), [USUAL] * 2)
