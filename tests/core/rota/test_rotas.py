import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from queueing_core import Contract, InputError, Shift, plan_rota, plan_shifts
from tests.core.rota.checker import check, every_week

WEEKS = json.loads((Path(__file__).parents[2] / "reference" / "rotas.json").read_text(encoding="utf-8"))
DAY = Shift(name="Day", length=8, cost=160, earliest=9, latest=9)
NINE_TO_FIVE = np.tile(np.isin(np.arange(24), range(9, 17)), 7).astype(int)


def with_contracts(arguments):
    contracts = [
        Contract(**terms | {"shifts": [Shift(**shift) for shift in terms["shifts"]]})
        for terms in arguments["contracts"]
    ]
    return arguments | {"contracts": contracts}


def arguments_of(name):
    return with_contracts(WEEKS[name]["arguments"])


@pytest.mark.parametrize("name", WEEKS)
def test_the_six_solved_weeks(name):
    rota = plan_rota(**arguments_of(name), time_limit=120)
    check(rota, **arguments_of(name))
    assert rota.short.sum() <= WEEKS[name]["short"] and rota.cost <= 1.005 * WEEKS[name]["cost"]
    assert rota.cost * (1 - rota.gap) <= WEEKS[name]["cost"] + 1e-6


def random_contract(rng, name):
    shifts = []
    for place in range(rng.integers(1, 3)):
        length, earliest = rng.choice([4, 6, 7.5, 8.5, 12]), int(rng.integers(0, 23))
        pause = (
            {"pause": 0.5, "pause_earliest": 2, "pause_latest": 4}
            if length > 7 and rng.random() < 0.7
            else {}
        )
        latest = (earliest + int(rng.integers(0, 8))) % 24
        most = int(rng.integers(4, 9)) if rng.random() < 0.15 else None
        shifts.append(
            Shift(
                name=f"S{place}",
                length=length,
                cost=length * rng.integers(15, 25),
                earliest=earliest,
                latest=latest,
                most=most,
                **pause,
            )
        )
    days = int(rng.integers(2, 5))
    hours = days * (shifts[0].length - shifts[0].pause)
    count = [{"people": int(rng.integers(1, 4))}, {"most": int(rng.integers(1, 6))}, {}][rng.integers(3)]
    return Contract(
        name=name,
        shifts=shifts,
        min_hours=hours * rng.choice([0, 0.5, 1]),
        max_hours=hours + rng.choice([0, 6]),
        max_days=days + 1,
        off=rng.choice(7, rng.integers(0, 2)),
        together=bool(rng.random() < 0.4),
        **count,
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_contracts_get_a_rota_that_keeps_every_rule(seed):
    rng = np.random.default_rng(seed)
    arguments = {
        "needed": np.repeat(rng.integers(0, 5, 56), 6),
        "interval": 0.5,
        "contracts": [random_contract(rng, f"C{place}") for place in range(rng.integers(1, 4))],
        "rest": rng.choice([8, 11, 12]),
        "cyclic": bool(seed % 2),
    }
    check(plan_rota(**arguments, time_limit=0.5), **arguments)


@pytest.mark.parametrize("seed", range(12))
def test_two_people_get_the_best_rota_by_brute_force(seed):
    rng = np.random.default_rng(seed)
    early = Shift(name="Early", length=8, cost=int(rng.integers(5, 9)), earliest=4, latest=8)
    late = Shift(name="Late", length=12, cost=int(rng.integers(9, 14)), earliest=16, latest=16)
    contracts = [
        Contract(
            name=name,
            shifts=[early, late],
            min_hours=rng.choice([8, 24]),
            max_hours=rng.choice([28, 36]),
            max_days=4,
            people=1,
            off=rng.choice(7, 2, replace=False),
            together=bool(rng.random() < 0.5),
        )
        for name in "AB"
    ]
    needed, rest, cyclic = rng.choice(3, 42, p=[0.6, 0.3, 0.1]), rng.choice([11, 16, 30]), bool(seed % 2)
    (covers, costs), second = (
        zip(*every_week(contracts[0], 4, rest, cyclic), strict=True),
        every_week(contracts[1], 4, rest, cyclic),
    )
    best = min(
        min(
            zip(
                np.maximum(needed - cover - np.array(covers), 0).sum(axis=1), np.add(costs, cost), strict=True
            )
        )
        for cover, cost in second
    )
    rota = plan_rota(needed=needed, interval=4, contracts=contracts, rest=rest, cyclic=cyclic, time_limit=60)
    check(rota, needed, 4, contracts, rest, cyclic)
    assert (rota.short.sum(), rota.cost) == best


def test_five_thousand_people_get_a_workable_rota_with_no_time_to_search():
    arguments = arguments_of("bank")
    arguments["needed"] = np.array(arguments["needed"]) * 11
    rota = plan_rota(**arguments, time_limit=1e-3)
    check(rota, **arguments)
    assert rota.people > 4000 and not rota.short.any() and rota.timed_out and rota.gap > 0


def test_most_people_keep_one_start_all_week():
    starts = plan_rota(**arguments_of("bank")).table.groupby("person")["start"]
    assert starts.agg(lambda week: max(Counter(week % 24).values())).mean() > 4.5


def test_a_shortage_is_spread_and_not_heaped_on_one_day():
    contract = Contract(name="Full time", shifts=[DAY], min_hours=40, max_hours=40, people=98)
    short = plan_rota(needed=100 * NINE_TO_FIVE, interval=1, contracts=[contract]).short
    assert set(short[NINE_TO_FIVE > 0]) == {30}


def test_lunches_are_staggered_in_a_plan_of_many_days():
    needed = np.tile(16 * np.isin(np.arange(48), range(18, 35)), 5)
    shift = Shift(name="Day", length=8.5, pause=0.5, cost=1, earliest=9, latest=9)
    schedule = plan_shifts(needed=needed, shifts=[shift], interval=0.5)
    assert schedule.people == 5 * 20 and not schedule.short.any()


@pytest.mark.parametrize(
    ("terms", "more", "named"),
    [
        ({"max_days": 3}, {}, "up to 3 days cannot add up to 40 paid hours, only to 24"),
        ({"min_hours": 37, "max_hours": 39}, {}, "only to 32 or 40"),
        ({"off": range(7)}, {}, "none of its shifts fits"),
        ({"off": [1, 4], "together": True}, {}, "two days off together"),
        ({}, {"rest": 17}, "17 hours of rest"),
        ({"people": 3, "shifts": [Shift(name="Few", length=8, cost=1, most=2)]}, {}, "caps on starts"),
        ({"people": 3, "most": 2}, {}, "more than its most"),
        ({}, {"needed": [1] * 24}, "give one week"),
        ({}, {"needed": 6000 * NINE_TO_FIVE}, "limit of 5,000 people"),
    ],
)
def test_an_impossible_rule_is_named(terms, more, named):
    with pytest.raises(InputError, match=named):
        contract = Contract(
            **{"name": "Full time", "shifts": [DAY], "min_hours": 40, "max_hours": 40} | terms
        )
        plan_rota(**{"needed": NINE_TO_FIVE, "interval": 1, "contracts": [contract]} | more)
