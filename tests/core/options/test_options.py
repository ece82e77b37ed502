"""Other hours, headcounts and the choice among options, against figures that are worked out by hand."""

import itertools
import random

import numpy as np
import pytest
from pytest import approx

from queueing_core import Contract, InputError, Shift
from queueing_core.operation import Demand, read_hours
from queueing_core.options import Candidate, choose, with_headcount, with_other_hours
from queueing_core.rota import Group

DAY = Demand(arrivals=(10.0, 30.0, 20.0, 40.0), interval=1, first=9, hours=read_hours("Mon-Sat 9-13"))


def by_day(demand):
    return np.reshape(demand.arrivals, (7, 24))[:, 9:13]


def test_those_shut_out_at_the_end_of_a_day_come_back_the_next_in_its_own_shape():
    week = by_day(with_other_hours(DAY, read_hours("Mon-Sat 9-12"), moved=0.75))
    assert week[:6] == approx(np.tile([15, 45, 30, 0], (6, 1))) and not week[6].any()


def test_longer_hours_let_in_those_who_already_came_and_invent_nobody():
    early = Demand(arrivals=DAY.arrivals, interval=1, first=9, hours=read_hours("Mon-Fri 9-11"))
    assert with_other_hours(early, read_hours("Mon-Sun 8-20"), moved=1).a_week == approx(500)


@pytest.mark.parametrize("seed", range(20))
def test_whoever_does_not_come_back_is_lost_and_nobody_else(seed):
    rng = random.Random(seed)
    days, opens, closes, moved = rng.randint(1, 6), rng.randint(9, 10), rng.randint(11, 13), rng.random()
    hours = read_hours(
        f"Mon-{['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'][days - 1]} {opens}:00-{closes}:00".replace(
            "Mon-Mon", "Mon"
        )
    )
    kept = days * sum(DAY.arrivals[opens - 9 : closes - 9])
    assert with_other_hours(DAY, hours, moved).a_week == approx(kept + moved * (600 - kept))


def test_a_few_days_cannot_say_what_closing_another_would_do():
    three_days = Demand(arrivals=(5.0,) * 72, interval=1, weekday=0, hours=read_hours("24/7"))
    with pytest.raises(InputError, match="whole week"):
        with_other_hours(three_days, read_hours("Mon-Fri 0-24"), moved=0)


@pytest.mark.parametrize(("people", "expected"), [(9, [3, 6]), (4, [3, 1]), (2, [2, 0])])
def test_people_join_and_leave_the_longest_contract_first(people, expected):
    shifts = [Shift(name="Day", length=4, cost=4)]
    groups = [
        Group(Contract(name=str(hours), shifts=shifts, min_hours=0, max_hours=hours)) for hours in (12, 20)
    ]
    assert [each.contract.people for each in with_headcount(groups, [3, 2], people)] == expected


def test_the_best_is_enough_gives_no_less_and_is_never_beaten_by_one_that_does_the_same():
    kinds = [
        Candidate(*each) for each in itertools.product((1, 2, 3), (0.7, 0.9), (True, False), (False, True))
    ]
    rng = random.Random(0)
    for _ in range(2000):
        candidates, has_a_bar = rng.choices(kinds, k=4), rng.random() < 0.5
        best, tied, trade = choose(candidates, has_a_bar)
        eligible = [each for each in candidates if each.is_enough and not each.gives_less]
        if best is None:
            assert trade is not None and not (has_a_bar and eligible)
            continue
        won = candidates[best]
        assert won in eligible and won.price == min(each.price for each in eligible)
        assert has_a_bar or won.service == max(each.service for each in eligible)
        assert tied is None or candidates[tied][:2] == won[:2]
        assert trade is None or candidates[trade].price < won.price
