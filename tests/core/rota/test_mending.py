"""Mending and the placing of lunches, against trying everything."""

import random
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from queueing_core import Contract, Shift
from queueing_core.rota import (
    Duty,
    Group,
    Person,
    Rota,
    Timeline,
    changes_that_mend,
    days_changed,
    with_a_free_lunch,
    with_changes,
)
from queueing_core.rota.rotas import RotaProblem
from queueing_core.rota.stops import with_stops_placed
from tests.support import some_long

DAYS, OPENS, CLOSES, REST = 3, 6, 22, 11
HOURS_OF_DAY = np.arange(168) % 24
TIMELINE = Timeline(0, 1.0, (HOURS_OF_DAY >= OPENS) & (HOURS_OF_DAY < CLOSES) & (np.arange(168) < 24 * DAYS))
WAYS = [None, (6, 8), (10, 8), (14, 8), (10, 4), (18, 4)]  # a start and a length


def shift(start, length, pause=0):
    return Shift(name="", length=length, cost=length, pause=pause, earliest=start, latest=start)


def cover(weeks):
    at_work = np.zeros(168, int)
    for week in weeks:
        for day, way in enumerate(week):
            if way:
                at_work[24 * day + way[0] : 24 * day + sum(way)] += 1
    return at_work


def hours(week):
    return sum(way[1] for way in week if way)


def keeps_the_rules(week, least, most):
    is_rested = all(
        24 + second[0] - sum(first) >= REST for first, second in pairwise(week) if first and second
    )
    return is_rested and least <= hours(week) <= most


def random_case(rng):
    """The need is that of another rota for the same people, so it can be covered."""
    limits = [(rng.choice([8, 12]), rng.choice([16, 20])) for _ in range(3)]
    allowed = [[week for week in product(WAYS, repeat=DAYS) if keeps_the_rules(week, *own)] for own in limits]
    needed = cover([rng.choice(weeks) for weeks in allowed]) - (
        np.array([rng.random() for _ in range(168)]) < 0.3
    )
    now = [rng.choice(weeks) if rng.random() < 0.8 else tuple(rng.choices(WAYS, k=DAYS)) for weeks in allowed]
    return limits, allowed, needed.clip(0), now


def rota_of(limits, needed, weeks):
    shifts = [shift(*way) for way in WAYS if way]
    groups = [
        Group(Contract(name="", shifts=shifts, min_hours=least, max_hours=most, people=1))
        for least, most in limits
    ]
    lines = [
        Person(place, 0, tuple(Duty(shift(*way), 24 * day + way[0]) for day, way in enumerate(week) if way))
        for place, week in enumerate(weeks)
    ]
    return Rota(RotaProblem(needed=needed, timeline=TIMELINE, groups=groups, rest=REST), tuple(lines))


def weeks_of(rota):
    return [
        tuple(
            next(((int(each.start % 24), each.shift.length) for each in person.on_day(day)), None)
            for day in range(DAYS)
        )
        for person in rota.lines
    ]


def score(now, weeks):
    added = max(sum(map(hours, weeks)) - sum(map(hours, now)), 0)
    return added, sum(
        old != new
        for before, after in zip(now, weeks, strict=True)
        for old, new in zip(before, after, strict=True)
    )


@pytest.mark.parametrize("seed", some_long(range(40), 12))
def test_it_adds_the_fewest_hours_and_then_makes_the_fewest_changes(seed):
    limits, allowed, needed, now = random_case(random.Random(seed))
    first, second, third = (
        np.array([cover([week])[: 24 * DAYS] for week in weeks], np.int8) for weeks in allowed
    )
    covers = ((first[:, None, None] + second[:, None] + third) >= needed[: 24 * DAYS]).all(axis=-1)
    best = min(
        score(now, [weeks[at] for weeks, at in zip(allowed, places, strict=True)])
        for places in np.argwhere(covers)
    )

    rota = rota_of(limits, needed, now)
    changes = changes_that_mend(rota, 0, 60)
    mended = weeks_of(with_changes(rota, changes))
    assert (cover(mended) >= needed).all() and all(map(list.__contains__, allowed, mended))
    assert score(now, mended) == best and days_changed(changes) == best[1]
    for some in (some for size in (1, 2) for some in combinations(changes, size)):
        for before, after, own in zip(now, weeks_of(with_changes(rota, some)), limits, strict=True):
            assert keeps_the_rules(after, *own) or not keeps_the_rules(before, *own)


@pytest.mark.parametrize("seed", range(6))
def test_worked_and_locked_days_stay(seed):
    limits, _, needed, now = random_case(random.Random(seed))
    rota = rota_of(limits, needed, now)
    rota = Rota(rota.problem, (rota.lines[0]._replace(locked=frozenset({2})), *rota.lines[1:]))
    mended = weeks_of(with_changes(rota, changes_that_mend(rota, 1, 60)))
    assert [week[0] for week in mended] == [week[0] for week in now] and mended[0][2] == now[0][2]


@pytest.mark.parametrize("seed", range(10))
def test_no_other_lunches_leave_fewer_short(seed):
    rng = random.Random(seed)
    starts = [rng.randint(7, 10) for _ in range(6)]
    through_lunch = cover([[(start, 9)] for start in starts])
    needed = (through_lunch - np.array(rng.choices([0, 0, 1, 2], k=168))).clip(0)
    lines = tuple(Person(0, 0, (with_a_free_lunch(shift(start, 9, 1), start),)) for start in starts)
    placed = with_stops_placed(Rota(rota_of([(0, 40)], needed, []).problem, lines))
    fewest = min(
        (needed - through_lunch + np.bincount(lunches, minlength=168)).clip(0).sum()
        for lunches in product(*(range(start + 3, start + 6) for start in starts))
    )
    assert placed.short.sum() == fewest and all(
        3 <= each.break_start - each.start <= 5 for each in placed.duties
    )
