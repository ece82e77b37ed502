"""What would mend a rota that falls short, and what each of its rules costs."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from queueing_core.rota.contracts import Group
from queueing_core.rota.planner import rota_for
from queueing_core.rota.rotas import Rota, RotaProblem
from queueing_core.rota.schedule import Schedule, schedule_for
from queueing_core.rota.shifts import Shift, SplitShift

_EXTRA_LENGTHS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0)  # hours
_MOST_EASINGS = 4  # of one rule, that are tried
_BOTHER = 0.9  # hours that one more spell of work counts as, so that near gaps are joined


def extra_hours(rota: Rota, seconds: float) -> Schedule:
    """The least further work that leaves nothing short, with everybody's shifts as they are."""
    timeline = rota.problem.timeline
    shifts = [
        Shift(name="Extra", length=length, cost=length + _BOTHER, every=0.25)
        for length in _EXTRA_LENGTHS
        if length >= timeline.interval
    ]
    return schedule_for(rota.short, shifts, timeline, None, seconds * rota.problem.clock_slack, quickly=True)


def extra_people(problem: RotaProblem, newcomers: Group, seconds: float) -> int | None:
    """How many `newcomers` would leave nothing short, if the rota were planned again. None if none would."""
    costliest = max(shift.cost / shift.length for group in problem.groups for shift in group.contract.shifts)
    last_resort = [
        replace(shift, cost=10 * (costliest or 1) * shift.length) for shift in newcomers.contract.shifts
    ]
    newcomers = replace(newcomers, contract=replace(newcomers.contract, shifts=last_resort))
    rota = rota_for(replace(problem, groups=[*problem.groups, newcomers]), seconds)
    return None if rota.short.any() else sum(person.group == len(problem.groups) for person in rota.lines)


class Without(Enum):
    DAYS_IN_A_ROW = auto()
    WEEKENDS = auto()
    DAYS_OFF_TOGETHER = auto()
    ROLES = auto()
    PAID_BREAKS = auto()
    CAPS = auto()
    REST = auto()


def _with_groups(problem: RotaProblem, change: Callable[[Group], Group]) -> RotaProblem:
    return replace(problem, groups=[change(group) for group in problem.groups])


def _without_breaks(shift: Shift) -> Shift:
    if isinstance(shift, SplitShift):
        return SplitShift.of([_without_breaks(part.shift) for part in shift.parts])
    return replace(shift, breaks=())


def without(problem: RotaProblem, rule: Without) -> RotaProblem:
    terms: dict[Without, dict[str, object]] = {
        Without.DAYS_IN_A_ROW: {"max_run": None},
        Without.WEEKENDS: {"weekend_every": None},
        Without.DAYS_OFF_TOGETHER: {"together": False},
        Without.CAPS: {"most": None},
    }
    if rule is Without.REST:
        return replace(problem, rest=0.0)
    if rule is Without.ROLES:
        return replace(problem, roles={})
    if rule is Without.PAID_BREAKS:
        return _with_groups(
            problem, lambda group: group.with_terms(shifts=[*map(_without_breaks, group.contract.shifts)])
        )
    return _with_groups(problem, lambda group: group.with_terms(**terms[rule]))


def rules_in_force(problem: RotaProblem) -> list[Without]:
    def terms_of(each: RotaProblem) -> object:
        return list(each.groups), each.rest, list(each.roles)

    return [rule for rule in Without if terms_of(without(problem, rule)) != terms_of(problem)]


class Easing(NamedTuple):
    """With this `limit` of days, weeks or hours, in place of a rule's own."""

    limit: int
    rota: Rota


def _easings(problem: RotaProblem, rule: Without) -> Iterator[tuple[int, RotaProblem]]:
    """From the slightest. Nobody's own limit is made stricter."""
    if rule is Without.REST:
        longest = math.ceil(problem.rest) - 1
        for hours in range(longest, max(longest - _MOST_EASINGS, 0), -1):
            yield hours, replace(problem, rest=float(hours))
    elif field := {Without.DAYS_IN_A_ROW: "max_run", Without.WEEKENDS: "weekend_every"}.get(rule):
        own = [getattr(group.contract, field) for group in problem.groups]
        strictest = min(filter(None, own))
        last = problem.weeks if rule is Without.WEEKENDS else strictest + _MOST_EASINGS
        for limit in range(strictest + 1, last + 1):
            pairs = zip(problem.groups, own, strict=True)
            groups = [group.with_terms(**{field: now and max(now, limit)}) for group, now in pairs]
            yield limit, replace(problem, groups=groups)


def least_easing(problem: RotaProblem, rule: Without, freest: Rota, seconds: float) -> Easing | None:
    """That leaves no more short than the `freest` rota, which is without the rule. None if none does."""
    for limit, eased in _easings(problem, rule):
        rota = rota_for(eased, seconds)
        if rota.short.sum() <= freest.short.sum():
            return Easing(limit, rota)
    return None
