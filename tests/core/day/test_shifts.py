from itertools import product

import numpy as np
import pytest

from queueing_core.day.shifts import ShiftType, Timeline, cover

SHORT, LONG = ShiftType(name="Short", length=3, cost=4), ShiftType(name="Long", length=5, cost=6)


@pytest.mark.parametrize("seed", range(4))
def test_the_cover_is_the_cheapest_by_brute_force(seed):
    needed = np.random.default_rng(seed).integers(0, 3, 6)
    ways = [(4, range(start, start + 3)) for start in range(4)] + [
        (6, range(start, start + 5)) for start in range(2)
    ]
    best = min(
        sum(count * cost for count, (cost, _) in zip(counts, ways, strict=True))
        for counts in product(range(3), repeat=6)
        if all(
            sum(count for count, (_, hours) in zip(counts, ways, strict=True) if hour in hours)
            >= needed[hour]
            for hour in range(6)
        )
    )
    schedule = cover(needed, [SHORT, LONG], Timeline(8, 1, 6))
    assert schedule.cost == best and (schedule.at_work >= needed).all()


def test_a_night_shift_runs_past_midnight():
    needed = np.isin(np.arange(24), [22, 23, 0, 1]).astype(int)
    night = ShiftType(name="Night", length=4, cost=1, earliest=21, latest=1)
    assert cover(needed, [night], Timeline(0, 1, 24, cyclic=True)).at_work.tolist() == needed.tolist()


def test_breaks_are_covered_by_others():
    schedule = cover(np.ones(8, int), [ShiftType(name="Day", length=8, pause=1, cost=1)], Timeline(8, 1, 8))
    assert schedule.cost == 2 and schedule.at_work.sum() == 14 and not schedule.short.any()


def test_nobody_works_before_opening_and_that_demand_is_named():
    schedule = cover(np.ones(6, int), [SHORT], Timeline(7, 1, 6, opens=9, closes=17))
    assert schedule.short.tolist() == [1, 1, 0, 0, 0, 0] and not schedule.at_work[:2].any()


@pytest.mark.parametrize(
    ("types", "most"), [([SHORT], 3), ([ShiftType(name="Few", length=3, cost=4, most=3)], None)]
)
def test_a_cap_gives_the_best_schedule_and_the_shortfall(types, most):
    schedule = cover(np.full(6, 2), types, Timeline(8, 1, 6), most)
    assert sum(schedule.shifts.values()) == 3 and schedule.short.sum() == 3


def test_a_cap_holds_for_each_day_of_a_week():
    needed = np.tile(np.isin(np.arange(24), [9, 10, 11]) * 2, 7)
    schedule = cover(needed, [SHORT], Timeline(0, 1, 168), most_people=2)
    assert schedule.cost == 7 * 2 * 4 and not schedule.short.any()
