"""The rules that a rota breaks, where it was brought or changed by hand."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from queueing_core.rota.rotas import Person, Rota, RotaProblem
from queueing_core.rota.rules import (
    A_MOMENT,
    Rule,
    limits_of,
    paid_for,
    rested_at,
    rule_broken_by,
    time_off_due,
)

_DAYS_TO_THE_NEXT = {Rule.DAYS_IN_A_ROW: 1, Rule.WEEKENDS: 7}


class Breach(NamedTuple):
    """Of a rule for several days, `day` is the first. `found` stands against the rule's `limit`."""

    person: Person
    day: int
    rule: Rule
    found: float = 0.0
    limit: float = 0.0


def breaches(rota: Rota) -> list[Breach]:
    """One long run of days, or of weekends, is one breach."""
    found: list[Breach] = []
    for person in rota.lines:
        latest = None
        for breach in breaches_of(rota.problem, person):
            step = _DAYS_TO_THE_NEXT.get(breach.rule)
            if latest and step and (breach.rule, breach.day) == (latest.rule, latest.day + step):
                found[-1] = found[-1]._replace(found=found[-1].found + 1)
            else:
                found.append(breach)
            latest = breach
    return found


def breaches_of(problem: RotaProblem, person: Person) -> Iterator[Breach]:
    for week in range(problem.weeks):
        yield from _in_the_week(problem, person, week)
    yield from _of_the_rest(problem, person)
    yield from _of_time_off(problem, person)


def breaks_a_rule_in(problem: RotaProblem, person: Person, week: int) -> bool:
    """One that other work in that week might keep."""
    days, worked = range(7 * week, 7 * week + 7), {duty.day for duty in person.duties}
    due = time_off_due(problem, problem.groups[person.group].contract, problem.outside_of(person))
    return (
        any(_in_the_week(problem, person, week))
        or any(days.start <= breach.day <= days.stop for breach in _of_the_rest(problem, person))
        or any(not way.isdisjoint(days) for each in due if not each.is_had(worked) for way in each.ways)
    )


def _in_the_week(problem: RotaProblem, person: Person, week: int) -> Iterator[Breach]:
    duties = person.in_week(week)
    for day, rule in dict.fromkeys((duty.day, rule_broken_by(problem, person, duty)) for duty in duties):
        if rule:
            yield Breach(person, day, rule)
    limits, paid, days = limits_of(problem, person, week), paid_for(duties), {duty.day for duty in duties}
    if paid > limits.most + A_MOMENT:
        yield Breach(person, 7 * week, Rule.TOO_MANY_HOURS, paid, limits.most)
    if paid < limits.least - A_MOMENT:
        yield Breach(person, 7 * week, Rule.TOO_FEW_HOURS, paid, limits.least)
    if len(days) > limits.days:
        yield Breach(person, 7 * week, Rule.TOO_MANY_DAYS, len(days), limits.days)


def _of_the_rest(problem: RotaProblem, person: Person) -> Iterator[Breach]:
    duties = sorted((*problem.outside_of(person).duties, *person.duties), key=lambda duty: duty.start)
    for before, after in pairwise(duties):
        is_on_the_rota = after.day >= 0 and before.day < problem.days
        if is_on_the_rota and after.day != before.day and after.start < rested_at(before.end, problem.rest):
            yield Breach(person, after.day, Rule.REST, after.start - before.end, problem.rest)


def _of_time_off(problem: RotaProblem, person: Person) -> Iterator[Breach]:
    contract, worked = problem.groups[person.group].contract, {duty.day for duty in person.duties}
    most_running = {
        Rule.DAYS_IN_A_ROW: contract.max_run or 0,
        Rule.WEEKENDS: (contract.weekend_every or 1) - 1,
    }
    for due in time_off_due(problem, contract, problem.outside_of(person)):
        if not due.is_had(worked):
            limit = most_running.get(due.rule, 0)
            yield Breach(person, due.first, due.rule, limit + 1, limit)
