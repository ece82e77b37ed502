"""The rules that a rota breaks, where it was brought or changed by hand."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Group
from queueing_core.rota.rotas import Duty, Person, Rota, RotaProblem
from queueing_core.rota.shifts import TINY, Shift, paid_hours
from queueing_core.rota.weeks import reachable_in_week

_A_MOMENT = 1e-4  # hours


class Rule(Enum):
    CLOSED = auto()
    CANNOT_WORK = auto()
    NOT_THEIR_SHIFT = auto()
    REST = auto()
    TOO_MANY_HOURS = auto()
    TOO_FEW_HOURS = auto()
    TOO_MANY_DAYS = auto()
    DAYS_OFF_APART = auto()


class Breach(NamedTuple):
    """Of a rule for a week, `day` is its first. `found` stands against the rule's `limit`."""

    person: Person
    day: int
    rule: Rule
    found: float = 0.0
    limit: float = 0.0


class WeekLimits(NamedTuple):
    """Of the paid hours, and of the days."""

    least: float
    most: float
    days: int


def terms_of(problem: RotaProblem, person: Person, week: int) -> Group:
    group = problem.groups[person.group]
    return replace(group, leave=group.leave | problem.own_leave_of(person)).in_week(week)


def paid_for(duties: Iterable[Duty]) -> float:
    return sum(paid_hours(duty.shift) for duty in duties)


def limits_of(problem: RotaProblem, person: Person, week: int) -> WeekLimits:
    """Sickness excuses hours that are missing. Where the hours are only assumed, those on the rota are the
    least, and leave takes none of them away."""
    group, duties = problem.groups[person.group], person.in_week(week)
    leeway, paid = group.leeway, paid_for(duties)
    widest = replace(
        group.contract,
        max_hours=leeway.hours or group.contract.max_hours,
        max_days=leeway.days or group.contract.max_days,
    )
    group = replace(group, contract=widest, leave=group.leave | problem.own_leave_of(person))
    terms, has_leave = group.in_week(week).contract, bool(group.leave_in(week))
    least, most, days = terms.min_hours, terms.max_hours, terms.max_days
    if leeway.hours or any(day // 7 == week for day in person.sick):
        least = paid
    elif paid < least:
        least = reachable_in_week(group, week, problem.timeline).contract.min_hours
    if has_leave and leeway.hours:
        most = max(most, paid)
    if has_leave and leeway.days:
        days = max(days, len({duty.day for duty in duties}))
    return WeekLimits(least, most, days)


def breaches(rota: Rota) -> list[Breach]:
    problem = rota.problem
    return [
        breach
        for person in rota.lines
        for week in range(problem.weeks)
        for breach in breaches_of(problem, person, week)
    ]


def rule_broken_by(problem: RotaProblem, person: Person, duty: Duty) -> Rule | None:
    """Of those for one shift. It may begin before opening or end after closing, as setting up does."""
    group, timeline = problem.groups[person.group], problem.timeline
    begins = WEEK * (duty.day // 7)
    if not timeline.is_open[timeline.worked(duty.start, duty.end, None, None) % timeline.count].any():
        return Rule.CLOSED
    is_away = (
        duty.day % 7 in group.contract.off
        or duty.day in group.leave | problem.own_leave_of(person) | person.sick
    )
    if is_away or not group.can_work(duty.start - begins, duty.end - begins):
        return Rule.CANNOT_WORK
    if not group.leeway.any_shift and not any(_is_a(shift, duty) for shift in group.contract.shifts):
        return Rule.NOT_THEIR_SHIFT
    return None


def _is_a(shift: Shift, duty: Duty) -> bool:
    """It has that shift's length, on the clock or paid, and starts when that may."""
    differences = (shift.length - duty.shift.length, paid_hours(shift) - paid_hours(duty.shift))
    window = (shift.latest - shift.earliest) % DAY or shift.latest - shift.earliest
    return (
        min(map(abs, differences)) < _A_MOMENT
        and (duty.start - shift.earliest + TINY) % DAY <= window + _A_MOMENT
    )


def breaches_of(problem: RotaProblem, person: Person, week: int) -> Iterator[Breach]:
    duties = person.in_week(week)
    for day, rule in dict.fromkeys((duty.day, rule_broken_by(problem, person, duty)) for duty in duties):
        if rule:
            yield Breach(person, day, rule)
    for before, after in pairwise(person.duties):
        rest = after.start - before.end
        if after.day // 7 == week and after.day != before.day and rest < problem.rest - TINY:
            yield Breach(person, after.day, Rule.REST, rest, problem.rest)
    limits, paid, days = limits_of(problem, person, week), paid_for(duties), {duty.day % 7 for duty in duties}
    if paid > limits.most + _A_MOMENT:
        yield Breach(person, 7 * week, Rule.TOO_MANY_HOURS, paid, limits.most)
    if paid < limits.least - _A_MOMENT:
        yield Breach(person, 7 * week, Rule.TOO_FEW_HOURS, paid, limits.least)
    if len(days) > limits.days:
        yield Breach(person, 7 * week, Rule.TOO_MANY_DAYS, len(days), limits.days)
    has_two_off = any({day, (day + 1) % 7}.isdisjoint(days) for day in range(7))
    if problem.groups[person.group].contract.together and not has_two_off:
        yield Breach(person, 7 * week, Rule.DAYS_OFF_APART)
