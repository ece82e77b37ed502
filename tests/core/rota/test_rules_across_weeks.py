"""Runs of days, weekends, roles and paid breaks, against a checker that shares no code with the search."""

import json
import time
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from queueing_core import Contract, InputError, Shift, plan_rota, plan_shifts
from queueing_core.base import highs
from queueing_core.rota import Duty, Person, Rule, breaches
from tests.core.rota.checker import check, faults_of_line
from tests.core.rota.test_rotas import DAY, NINE_TO_FIVE, arguments_of, random_contract, with_contracts
from tests.support import some_long

REFERENCE = Path(__file__).parents[2] / "reference" / "rotas_over_weeks.json"
SOLVED = {case["name"]: case for case in json.loads(REFERENCE.read_text(encoding="utf-8"))}
THREE_SHIFTS = [
    Shift(name=name, length=8, cost=cost, earliest=at, latest=at)
    for name, at, cost in (("Early", 6, 160), ("Late", 14, 160), ("Night", 22, 192))
]


def solved(name):
    return with_contracts(SOLVED[name]["arguments"])


def a_month_round_the_clock():
    needed = np.full(4 * 168, 2)
    needed[:6] = needed[-2:] = 0
    terms = {"min_hours": 32, "max_hours": 40, "max_run": 5, "weekend_every": 3, "together": True}
    return {
        "needed": needed,
        "interval": 1,
        "contracts": [Contract(name="Ward", shifts=THREE_SHIFTS, people=10, **terms)],
    }


def spread(table, of_each_shift):
    totals = of_each_shift.groupby(table["person"]).sum()
    return totals.max() - totals.min()


@pytest.mark.parametrize("name", SOLVED)
def test_the_four_solved_cases(name):
    rota = plan_rota(**solved(name), time_limit=120)
    assert check(rota, **solved(name)) == 0 and not rota.timed_out
    assert SOLVED[name]["cost"] <= rota.cost <= 1.01 * SOLVED[name]["cost"]


def test_a_month_round_the_clock_is_covered_and_shared_evenly():
    rota = plan_rota(**a_month_round_the_clock(), time_limit=120)
    table = rota.table
    assert check(rota, **a_month_round_the_clock()) == 0
    assert rota.cost <= 1.01 * (2 * 28 * 2 * 160 + 2 * 27 * 192)  # every shift that is needed, and no other
    assert spread(table, table["end"] - table["start"]) <= 8 and spread(table, table["shift"] == "Night") <= 1
    assert spread(table, table["start"] // 24 % 7 >= 5) <= 2


def test_six_people_over_five_weeks_get_eleven_or_twelve_shifts():
    contract = Contract(name="Staff", shifts=[DAY], min_hours=0, max_hours=40, people=6)
    table = plan_rota(needed=np.tile(2 * NINE_TO_FIVE, 5), interval=1, contracts=[contract]).table
    assert sorted(table.groupby("person").size()) == [11, 11, 12, 12, 12, 12]


def test_people_who_are_named_share_the_weekends_whatever_their_pay():
    contracts = [
        Contract(name=f"{pay}", shifts=[replace(DAY, cost=pay)], min_hours=32, max_hours=32, people=1)
        for pay in range(100, 107)
    ]
    arguments = {"needed": np.tile(4 * NINE_TO_FIVE, 6), "interval": 1, "contracts": contracts}
    table = (rota := plan_rota(**arguments)).table
    assert check(rota, **arguments) == 0 and spread(table, table["start"] // 24 % 7 >= 5) <= 2


def with_more_rules(rng, contract):
    shifts = [
        replace(shift, breaks=[0.25] * int(rng.integers(3))) if shift.length > 7 else shift
        for shift in contract.shifts
    ]
    return replace(
        contract,
        shifts=shifts,
        max_run=[None, 3, 4, 6][rng.integers(4)],
        weekend_every=[None, 1, 2, 3][rng.integers(4)],
        roles=[role for role in ("keys", "Spanish") if rng.random() < 0.5],
    )


@pytest.mark.parametrize("seed", some_long(range(60), 12))
def test_random_contracts_over_weeks_keep_every_rule(seed):
    rng = np.random.default_rng(seed)
    weeks = int(rng.integers(1, 5))
    contracts = [
        with_more_rules(rng, random_contract(rng, f"C{place}")) for place in range(rng.integers(1, 4))
    ]
    arguments = {
        "needed": np.repeat(rng.integers(0, 4, 28 * weeks), 12),
        "interval": 0.5,
        "contracts": [replace(each, off=[day for day in each.off if day > 4]) for each in contracts],
        "rest": rng.choice([8, 11, 12]),
        "cyclic": bool(seed % 2),
        "roles": {
            "keys": np.repeat(rng.integers(0, 2, 14 * weeks), 24),
            "Spanish": [seed % 2] * (336 * weeks),
        },
    }
    rota = plan_rota(**arguments, time_limit=0.5)
    check(rota, **arguments)
    assert not breaches(rota)


def days_as_shifts(days):
    return [(24 * day + 9, DAY) for day, works in enumerate(days) if works]


@pytest.mark.parametrize("seed", range(10))
def test_one_person_gets_the_best_fortnight_by_brute_force_or_is_refused(seed):
    rng = np.random.default_rng(seed)
    contract = Contract(
        name="One",
        shifts=[DAY],
        min_hours=rng.choice([24, 32, 40]),
        max_hours=48,
        max_days=6,
        people=1,
        off=rng.choice(7, rng.integers(2)),
        together=bool(rng.random() < 0.6),
        max_run=int(rng.integers(2, 7)),
        weekend_every=[None, 2][rng.integers(2)],
    )
    wanted, cyclic = rng.random(14) < 0.75, bool(seed % 2)
    lines = (days for days in product([False, True], repeat=14) if 6 <= sum(days) <= 12)
    allowed = [days for days in lines if not faults_of_line(days_as_shifts(days), contract, 11, cyclic, 2)]
    needed = np.tile(NINE_TO_FIVE, 2) * np.repeat(wanted, 24)
    arguments = {"needed": needed, "interval": 1, "contracts": [contract], "cyclic": cyclic}
    if not allowed:
        with pytest.raises(InputError, match="collide"):
            plan_rota(**arguments)
        return
    rota = plan_rota(**arguments)
    best = min((8 * int((wanted & ~np.array(days)).sum()), 160 * sum(days)) for days in allowed)
    assert (check(rota, **arguments), rota.cost) == best


def test_the_check_of_a_given_line_agrees_with_the_checker():
    rng = np.random.default_rng(0)
    contract = Contract(
        name="One",
        shifts=[DAY],
        min_hours=0,
        max_hours=56,
        max_days=7,
        people=1,
        max_run=4,
        weekend_every=2,
        together=True,
    )
    rota = plan_rota(needed=np.tile(NINE_TO_FIVE, 3), interval=1, contracts=[contract])
    called = {Rule.DAYS_IN_A_ROW: "run", Rule.WEEKENDS: "weekends", Rule.DAYS_OFF_APART: "together"}
    seen = set()
    for _ in range(400):
        shifts = days_as_shifts(rng.random(21) < 0.45)
        line = Person(0, 0, tuple(Duty(kind, start) for start, kind in shifts))
        found = {called[breach.rule] for breach in breaches(replace(rota, lines=(line,)))}
        assert found == set(faults_of_line(shifts, contract, 11, False, 3))
        seen.add(frozenset(found))
    assert len(seen) == 8


def test_a_role_that_nobody_has_is_the_shortage():
    contract = Contract(name="Staff", shifts=[DAY], min_hours=0, max_hours=40)
    rota = plan_rota(needed=NINE_TO_FIVE, interval=1, contracts=[contract], roles={"keys": NINE_TO_FIVE})
    assert (rota.at_work >= NINE_TO_FIVE).all() and rota.short.tolist() == NINE_TO_FIVE.tolist()


def test_one_person_fills_two_roles_at_once():
    both = Contract(
        name="Both", shifts=[replace(DAY, cost=200)], min_hours=0, max_hours=56, max_days=7, roles=["a", "b"]
    )
    others = [replace(both, name=role, shifts=[DAY], roles=[role]) for role in "ab"]
    roles = dict.fromkeys("ab", NINE_TO_FIVE)
    assert plan_rota(needed=NINE_TO_FIVE, interval=1, contracts=[*others, both], roles=roles).cost == 7 * 200


def test_breaks_are_staggered_so_that_no_more_people_are_needed_than_for_lunch():
    """Five lunches of half an hour leave four fifths at work, so 16 on duty take 20."""
    shift = replace(DAY, length=8.5, pause=0.5, pause_earliest=3, pause_latest=5, breaks=(0.25, 0.25))
    arguments = {
        "needed": np.tile(16 * np.isin(np.arange(96), range(36, 70)), 7) * np.repeat(np.arange(7) < 5, 96),
        "interval": 0.25,
        "contracts": [Contract(name="Full time", shifts=[shift], min_hours=40, max_hours=40, off=[5, 6])],
    }
    rota = plan_rota(**arguments)
    assert (check(rota, **arguments), rota.people, len(rota.breaks), rota.paid_hours) == (0, 20, 200, 800)
    assert list(rota.breaks.columns) == ["person", "start", "end"]


def test_a_large_team_is_counted_over_six_weeks():
    """A weekend off follows five days of work, so a day of the weekend before is off too. That leaves five
    weekend days in eight, and a thousand people on each take 1,600."""
    arguments = solved("fourteen people")
    arguments["needed"] = 100 * np.array(arguments["needed"])
    arguments["contracts"] = [replace(arguments["contracts"][0], people=None, weekend_every=4)]
    rota = plan_rota(**arguments, time_limit=120)
    assert check(rota, **arguments) == 0 and 1600 <= rota.people <= 1.01 * 1600


def test_a_busy_machine_gives_the_same_rota(monkeypatch):
    arguments = arguments_of("seven people")
    monkeypatch.setattr("queueing_core.rota.allowance.WORK_A_SECOND", 0.4)
    idle, look = plan_rota(**arguments, time_limit=600), highs._Run._look

    def slowly(run, event):
        time.sleep(0.005)
        look(run, event)

    monkeypatch.setattr(highs._Run, "_look", slowly)
    assert idle.timed_out and plan_rota(**arguments, time_limit=600).table.equals(idle.table)


@pytest.mark.parametrize(
    ("terms", "more", "named"),
    [
        (
            {"max_run": 4, "weekend_every": 1},
            {},
            "40 hours a week, at most 4 days in a row and every weekend off collide .* the least that frees "
            "them is 32 hours a week, 5 days in a row or work on every weekend",
        ),
        ({"off": [2], "weekend_every": 2}, {}, "40 hours a week and one weekend off in 2 collide"),
        ({"max_run": 0}, {}, "max_run is 0"),
        ({"weekend_every": 1.5}, {}, "whole number"),
        ({"roles": "keys"}, {}, "a list of names"),
        ({}, {"roles": {"keys": [1]}}, "1 values for 336 intervals"),
        ({}, {"roles": ["keys"]}, "a mapping"),
        ({}, {"needed": [0] * 168 * 7}, "limit of 6 whole weeks"),
        ({}, {"needed": [0] * 200}, "whole weeks"),
    ],
)
def test_what_cannot_hold_is_named(terms, more, named):
    with pytest.raises(InputError, match=named):
        contract = Contract(
            **{"name": "Full time", "shifts": [DAY], "min_hours": 40, "max_hours": 40} | terms
        )
        plan_rota(**{"needed": np.tile(NINE_TO_FIVE, 2), "interval": 1, "contracts": [contract]} | more)


def test_breaks_that_cannot_be_placed_are_refused():
    with pytest.raises(InputError, match="an hour of work on each side"):
        Shift(name="Short", length=3, cost=1, breaks=[0.25, 0.25])
    with pytest.raises(InputError, match="only plan_rota"):
        plan_shifts(needed=[1] * 24, shifts=[replace(DAY, breaks=[0.25])], interval=1)
