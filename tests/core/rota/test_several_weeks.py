from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from queueing_core import Contract, Shift
from queueing_core.operation import Demand, read_hours
from queueing_core.rota import (
    Duty,
    Group,
    Horizon,
    Rule,
    Workplace,
    breaches,
    burden_of,
    changes_that_mend,
    days_changed,
    extra_hours,
    rota_for,
    with_changes,
)

ROUND_THE_CLOCK = [Shift(name=f"{at}", length=8, cost=1, earliest=at, latest=at) for at in (6, 14, 22)]
SHOP = Workplace(read_hours("Mon-Sat 8-18"), lunch=0.5, wage=1)


def rota_of(needed, groups, weeks=None, hours="24/7"):
    demand = Demand(arrivals=tuple(needed), interval=1, weekday=0, cyclic=True, hours=read_hours(hours))
    horizon = Horizon.of(demand, np.array(needed), weeks)
    return rota_for(horizon.problem(horizon.servers, groups, rest=11), seconds=60)


def nurses(**terms):
    return Group(Contract(name="Nurse", shifts=ROUND_THE_CLOCK, min_hours=40, max_hours=40, **terms))


def shop(people=6, leave=()):
    contract = Contract(name="Staff", shifts=SHOP.shifts_of(8), min_hours=32, max_hours=40, people=people)
    needed = np.tile(2 * np.isin(np.arange(24), range(8, 18)), 7)
    return rota_of(needed, [Group(contract, leave=frozenset(leave))], hours="Mon-Sat 8-18")


def is_rested(rota):
    return all(
        after.start - before.end >= 11 for person in rota.lines for before, after in pairwise(person.duties)
    )


@pytest.mark.parametrize("second_week", [2, 3])
def test_nights_cross_from_week_to_week_with_the_rest_kept(second_week):
    rota = rota_of([2] * 168 + [second_week] * 168 + [2] * 168, [nurses()])
    assert not rota.short.any() and is_rested(rota) and not breaches(rota)
    assert rota.people == -(-21 * second_week // 5)


def test_nights_and_weekends_go_round():
    rota = rota_of([2] * 168, [nurses()], weeks=6)
    nights, _, weekend_days = np.array([burden_of(rota.problem, person)[2:5] for person in rota.lines]).T
    assert is_rested(rota) and np.ptp(nights) <= 5 and np.ptp(weekend_days) <= 2


def test_no_shift_touches_a_day_of_leave_and_it_counts_as_worked():
    away = replace(nurses(people=1), leave=frozenset({9, 10}))
    person = rota_of([2] * 168, [away, nurses()], weeks=2).lines[0]
    assert [len(person.in_week(week)) for week in (0, 1)] == [5, 3]
    assert not any(duty.end > 9 * 24 and duty.start < 11 * 24 for duty in person.duties)


def with_line(rota, place, person):
    return replace(rota, lines=(*rota.lines[:place], person, *rota.lines[place + 1 :]))


def test_sickness_is_mended_with_few_changes_and_none_to_the_sick():
    rota = shop()
    day = rota.lines[0].duties[0].day
    sick = with_line(rota, 0, rota.lines[0].with_days({day: ()})._replace(sick=frozenset({day})))
    changes = changes_that_mend(sick, 0, 60)
    after = with_changes(sick, changes)
    assert sick.short.any() and not after.short.any() and not breaches(after)
    assert 1 <= days_changed(changes) <= 3 and after.lines[0] == sick.lines[0]


def test_a_whole_rota_is_left_alone():
    assert changes_that_mend(shop(), 0, 60) == []


def test_a_change_by_hand_has_its_broken_rule_named_and_stays_when_mended():
    rota = rota_of([2] * 168, [nurses(people=11)])
    place, night = next(
        (at, duty)
        for at, each in enumerate(rota.lines)
        for duty in each.duties
        if duty.start % 24 == 22 and duty.day < 5
    )
    morning = Duty(ROUND_THE_CLOCK[0], 24 * (night.day + 1) + 6)
    person = rota.lines[place].with_days({morning.day: [morning]})
    changed = with_line(rota, place, person._replace(locked=frozenset({morning.day})))
    assert (Rule.REST, 0, 11) in {(each.rule, each.found, each.limit) for each in breaches(changed)}
    after = with_changes(changed, changes_that_mend(changed, 0, 60))
    assert morning in after.lines[place].duties and is_rested(after)
    assert not breaches(after) and not after.short.any()


def test_the_extra_hours_cover_what_is_short():
    rota = shop(people=3)
    extra = extra_hours(rota, 60)
    assert (
        rota.short.any()
        and (extra.at_work >= rota.short).all()
        and extra.paid_hours < 1.5 * rota.short.sum() / 2
    )


@pytest.mark.parametrize(
    "hours",
    [
        "Mon-Fri 9-17",
        "Mon-Fri 8-18, Sat 9-13",
        "24/7",
        "Mon-Fri 0-24",
        "Mon-Sun 22-6",
        "Tue-Sat 10-14, 16-22",
    ],
)
def test_the_usual_shifts_cover_any_opening_hours(hours):
    place = Workplace(read_hours(hours), lunch=0.5, wage=1)
    days = place.usual_days(40)
    shifts = [shift for paid in place.usual_lengths(40, days, True) for shift in place.shifts_of(paid)]
    contract = Contract(name="Full time", shifts=shifts, min_hours=0, max_hours=40, max_days=days)
    needed = (3 * place.hours.share_open(np.arange(168), 1)).astype(int)
    assert not rota_of(needed, [Group(contract)], hours=hours).short.any()
