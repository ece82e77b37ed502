"""Rotas, against `plan_day` for the bank's week and against pyworkforce and a plain integer program."""

import json
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.core import TARGET, calls
from benchmarks.measuring import ROOT, Row, apart, peer, seconds, timed
from benchmarks.plain_rota import plain_cost
from queueing_core import Contract, Shift, Target, plan_day, plan_rota, plan_shifts
from queueing_core.rota import Group, Timeline, rota_for
from queueing_core.rota.rotas import RotaProblem

WEEKS = json.loads((ROOT / "tests/reference/rotas.json").read_text(encoding="utf-8"))
OVER_WEEKS = json.loads((ROOT / "tests/reference/rotas_over_weeks.json").read_text(encoding="utf-8"))
BANK = np.array(WEEKS["bank"]["arguments"]["needed"])
FULL = Shift(name="Full", length=8.5, pause=0.5, cost=160, earliest=7, latest=12.5)
SIX, HALF = (
    Shift(name=f"{hours} h", length=hours, cost=21 * hours, earliest=7, latest=21 - hours) for hours in (6, 4)
)


def _with_contracts(arguments):
    contracts = [
        Contract(**each | {"shifts": [Shift(**shift) for shift in each["shifts"]]})
        for each in arguments["contracts"]
    ]
    return arguments | {"contracts": contracts}


def _arguments(name):
    return _with_contracts(WEEKS[name]["arguments"])


def _ward(people, weeks, on_each_shift, **rules):
    """Three shifts round the clock. No shift reaches the first morning or the end of the last night."""
    kinds = (("Early", 6, 160), ("Late", 14, 160), ("Night", 22, 192))
    shifts = [Shift(name=name, length=8, cost=cost, earliest=at, latest=at) for name, at, cost in kinds]
    needed = np.tile(np.roll(np.repeat(on_each_shift, 8), 6), 7 * weeks)
    needed[:6] = needed[-2:] = 0
    contract = Contract(
        name="Ward", shifts=shifts, people=people, min_hours=32, max_hours=40, together=True, **rules
    )
    return {"needed": needed, "interval": 1, "contracts": [contract]}


def rotas_over_weeks():
    cases = {case["name"].capitalize(): _with_contracts(case["arguments"]) for case in OVER_WEEKS}
    cases["Ten people for a month"] = _ward(10, 4, (2, 2, 2), max_run=6, weekend_every=4)
    cases["The same, with stricter rules"] = _ward(10, 4, (2, 2, 2), max_run=5, weekend_every=3)
    cases["Twenty people for a month"] = _ward(20, 4, (5, 4, 3), max_run=6, weekend_every=3)
    for name, arguments in cases.items():
        ours, rota = timed(partial(plan_rota, **arguments), 3)
        theirs, cost = timed(partial(plain_cost, **arguments), 1)
        assert not rota.short.any() and rota.cost <= 1.01 * cost
        found, plain = f"{seconds(ours)}, cost {rota.cost:,.0f}", f"{seconds(theirs)}, cost {cost:,.0f}"
        yield Row(name, found, f"a plain program {plain}", ours / theirs, 1, at_most=True)


def thirty_named():
    rng, people = np.random.default_rng(0), []
    for place in range(30):
        kinds, least, most = [([FULL], 32, 40), ([FULL, SIX], 24, 36), ([SIX, HALF], 12, 24)][place % 3]
        shifts = [replace(kind, cost=kind.cost + place, earliest=7 + rng.integers(4) / 2) for kind in kinds]
        off = [5, 6, *rng.integers(5, size=place % 2)]
        people.append(
            Contract(
                name=f"Person {place}", shifts=shifts, min_hours=least, max_hours=most, people=1, off=off
            )
        )
    return np.ceil(BANK / 16).astype(int), people


def five_thousand():
    kinds = ((FULL, 40, None), (SIX, 30, 700), (HALF, 20, 1000))
    return np.round(BANK * 12.2).astype(int), [
        Contract(name=shift.name, shifts=[shift], min_hours=hours, max_hours=hours, most=most, off=[5, 6])
        for shift, hours, most in kinds
    ]


def first_rota(needed, contracts):
    """What the page shows while it looks for a better one."""
    timeline = Timeline(0, 0.5, np.ones(len(needed), bool))
    problem = RotaProblem(
        needed=needed, timeline=timeline, groups=[Group(each) for each in contracts], rest=11
    )
    return rota_for(problem, 10, quickly=True)


def rotas():
    target = Target(service_level=0.8, within=20 / 3600)
    day = timed(lambda: plan_day(arrival_rates=14 * BANK, service_rate=15, interval=0.5, target=target), 3)[0]

    def against_the_day(what, ours, rota):
        found = (
            f"{seconds(ours)}; {rota.people:,} people, {rota.short.sum()} short, cost {rota.cost:,.0f}, "
            f"gap {rota.gap:.2%}"
        )
        return Row(what, found, f"plan_day {seconds(day)}", ours / day, 3, at_most=True)

    for name, reference in WEEKS.items():
        ours, rota = timed(lambda name=name: plan_rota(**_arguments(name)), 3)
        assert rota.short.sum() <= reference["short"] and rota.cost <= 1.005 * reference["cost"]
        yield against_the_day(f"The week “{name}”", ours, rota)
    for case in (thirty_named, five_thousand):
        (needed, contracts), name = case(), case.__name__
        yield against_the_day(f"First rota, {name}", *timed(lambda case=case: first_rota(*case()), 3))
        ours, rota = timed(lambda: plan_rota(needed=needed, interval=0.5, contracts=contracts), 1)  # noqa: B023
        code = (
            f"from benchmarks.rotas import *; n, c = {name}(); print(plan_rota(needed=n, interval=0.5, "
            "contracts=c).cost)"
        )
        yield Row("The same, improved", f"{against_the_day('', ours, rota).ours}; {apart(code)[1]:.0f} MB")
    yield _a_week_against_pyworkforce()
    yield _a_day_against_pyworkforce()


def _a_week_against_pyworkforce():
    """Three shifts round the clock, five days each. The peer is told how many people, and has no rest."""
    needed, starts = WEEKS["emergency"]["arguments"]["needed"], {"Early": 0, "Day": 8, "Late": 16}
    shifts = [Shift(name=name, length=8, cost=8, earliest=at, latest=at) for name, at in starts.items()]
    contract = Contract(name="Full time", shifts=shifts, min_hours=40, max_hours=40)
    ours, rota = timed(lambda: plan_rota(needed=needed, interval=1, contracts=[contract], rest=0), 3)
    theirs, hours = peer("roster", needed=needed, starts=starts, people=rota.people)
    assert not rota.short.any() and 0 < rota.cost <= hours
    return Row(
        "A week of three shifts",
        f"{seconds(ours)}, {rota.cost:,.0f} h",
        f"pyworkforce {seconds(theirs)}, {hours:,} h",
        theirs / ours,
        1,
    )


def _a_day_against_pyworkforce():
    """The peer's candidates are a half day, and a full day with one of three lunches, from each
    quarter-hour."""
    plan = plan_day(
        arrival_rates=calls(96, 58) / 15, service_rate=1 / 3, interval=15, target=TARGET, mean_patience=2
    )
    needed, coverage, costs = plan["servers"].tolist(), {}, {}
    ways = [(90, range(16)), *((160, [*range(lunch), *range(lunch + 2, 34)]) for lunch in (12, 16, 20))]
    for start in range(96):
        for place, (cost, worked) in enumerate(ways):
            coverage[f"{start}.{place}"] = [int((at - start) % 96 in worked) for at in range(96)]
            costs[f"{start}.{place}"] = cost
    kinds = [Shift(name="Full", length=8.5, pause=0.5, cost=160), Shift(name="Half", length=4, cost=90)]
    ours, schedule = timed(lambda: plan_shifts(needed=needed, shifts=kinds, interval=0.25, cyclic=True), 3)
    theirs, cost = peer("shifts", needed=needed, coverage=coverage, costs=costs)
    assert schedule.cost <= 1.005 * cost
    found = f"{seconds(ours)}, cost {schedule.cost:,.0f}"
    return Row(
        f"A day from {len(costs)} candidates",
        found,
        f"pyworkforce {seconds(theirs)}, cost {cost:,.0f}",
        theirs / ours,
        1,
    )
