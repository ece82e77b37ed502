"""What would mend a rota that falls short, and what each of its rules costs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from queueing_core.base import work
from queueing_core.rota.contracts import Contract, Group
from queueing_core.rota.planner import rota_for
from queueing_core.rota.rotas import Rota, RotaProblem
from queueing_core.rota.schedule import Schedule, schedule_for
from queueing_core.rota.shifts import Shift

_EXTRA_LENGTHS = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0)  # hours
_BOTHER = 0.9  # hours that one more spell of work counts as, so that near gaps are joined


def extra_hours(rota: Rota, seconds: float) -> Schedule:
    """The least further work that leaves nothing short, with everybody's shifts as they are."""
    timeline = rota.problem.timeline
    shifts = [
        Shift(name="Extra", length=length, cost=length + _BOTHER, every=0.25)
        for length in _EXTRA_LENGTHS
        if length >= timeline.interval
    ]
    return schedule_for(rota.short, shifts, timeline, None, seconds, quickly=True)


def extra_people(problem: RotaProblem, newcomers: Group, seconds: float) -> int | None:
    """How many `newcomers` would leave nothing short, if the rota were planned again. None if none would."""
    costliest = max(shift.cost / shift.length for group in problem.groups for shift in group.contract.shifts)
    last_resort = [
        replace(shift, cost=10 * (costliest or 1) * shift.length) for shift in newcomers.contract.shifts
    ]
    newcomers = replace(newcomers, contract=replace(newcomers.contract, shifts=last_resort))
    rota = rota_for(replace(problem, groups=[*problem.groups, newcomers]), seconds)
    return None if rota.short.any() else sum(person.group == len(problem.groups) for person in rota.lines)


def afresh(rota: Rota, seconds: float) -> Rota:
    """The best that the same people could work, with the same days away."""
    groups = []
    for place, group in enumerate(rota.problem.groups):
        days_away = Counter(
            rota.problem.own_leave_of(person) | person.sick for person in rota.lines if person.group == place
        )
        for away, people in days_away.items():
            contract = replace(group.contract, people=people, most=None)
            groups.append(replace(group, contract=contract, leave=group.leave | away))
    return rota_for(replace(rota.problem, groups=groups, own_leave={}), seconds)


class Without(Enum):
    DAYS_OFF_TOGETHER = auto()
    CAPS = auto()
    REST = auto()


def without_each_rule(problem: RotaProblem, seconds: float) -> dict[Without, Rota]:
    """For each rule that is in force, the rota that would be planned without it."""

    def with_contracts(change: Callable[[Contract], Contract]) -> RotaProblem:
        return replace(
            problem, groups=[replace(group, contract=change(group.contract)) for group in problem.groups]
        )

    freer = {
        Without.DAYS_OFF_TOGETHER: with_contracts(lambda contract: replace(contract, together=False)),
        Without.CAPS: with_contracts(lambda contract: replace(contract, most=None)),
        Without.REST: replace(problem, rest=0.0),
    }
    differing = [
        rule
        for rule, each in freer.items()
        if (list(each.groups), each.rest) != (list(problem.groups), problem.rest)
    ]
    return {rule: rota_for(freer[rule], seconds) for rule in work.steps(differing)}
