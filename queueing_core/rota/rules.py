"""The rules that a rota breaks, once somebody has changed it by hand."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from queueing_core.operation.hours import WEEK
from queueing_core.rota.contracts import Group
from queueing_core.rota.rotas import Person, Rota, RotaProblem
from queueing_core.rota.shifts import TINY, paid_hours
from queueing_core.rota.weeks import reachable_in_week


class Rule(Enum):
    CLOSED = auto()
    CANNOT_WORK = auto()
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


def terms_of(problem: RotaProblem, person: Person, week: int) -> Group:
    """A day of sickness counts as one of leave."""
    group = problem.groups[person.group]
    return replace(group, leave=group.leave | person.sick).in_week(week)


def breaches(rota: Rota) -> list[Breach]:
    problem = rota.problem
    return [
        breach
        for person in rota.lines
        for week in range(problem.weeks)
        for breach in breaches_of(problem, person, week)
    ]


def breaches_of(problem: RotaProblem, person: Person, week: int) -> Iterator[Breach]:
    terms, duties, timeline = terms_of(problem, person, week), person.in_week(week), problem.timeline
    contract, begins = terms.contract, WEEK * week
    for duty in duties:
        if not timeline.is_open[timeline.worked(duty.start, duty.end, None, None) % timeline.count].all():
            yield Breach(person, duty.day, Rule.CLOSED)
        elif duty.day % 7 in contract.off or not terms.can_work(duty.start - begins, duty.end - begins):
            yield Breach(person, duty.day, Rule.CANNOT_WORK)
    again = [duty.later(WEEK) for duty in duties[:1]] if timeline.cyclic and problem.weeks == 1 else []
    for before, after in pairwise([*person.duties, *again]):
        day = after.day % (7 * problem.weeks)
        if day // 7 == week and after.start - before.end < problem.rest - TINY:
            yield Breach(person, day, Rule.REST, after.start - before.end, problem.rest)
    paid = sum(paid_hours(duty.shift) for duty in duties)
    if paid > contract.max_hours + 10 * TINY:
        yield Breach(person, 7 * week, Rule.TOO_MANY_HOURS, paid, contract.max_hours)
    if paid < contract.min_hours - 10 * TINY and not any(day // 7 == week for day in person.sick):
        least = reachable_in_week(problem.groups[person.group], week, timeline).contract.min_hours
        if paid < least - 10 * TINY:
            yield Breach(person, 7 * week, Rule.TOO_FEW_HOURS, paid, least)
    if len(duties) > contract.max_days:
        yield Breach(person, 7 * week, Rule.TOO_MANY_DAYS, len(duties), contract.max_days)
    off = set(range(7)) - {duty.day % 7 for duty in duties}
    if contract.together and not any((day + 1) % 7 in off for day in off):
        yield Breach(person, 7 * week, Rule.DAYS_OFF_APART)
