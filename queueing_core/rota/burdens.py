"""The work that few want: nights, late shifts, weekends, and long runs of days."""

from itertools import groupby
from typing import NamedTuple

from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import overlap
from queueing_core.rota.rotas import Duty, Person, RotaProblem
from queueing_core.rota.rules import SATURDAY, paid_for

_DEAD_OF_NIGHT = 3.0  # a shift that is worked at this hour is a night
_LATE = 19.0  # one that ends after this hour is late


def is_night_work(start: float, length: float) -> bool:
    return (_DEAD_OF_NIGHT - start) % DAY < length


def is_late_work(start: float, length: float) -> bool:
    return not is_night_work(start, length) and start % DAY + length > _LATE


def is_night(duty: Duty) -> bool:
    return is_night_work(duty.start, duty.shift.length)


def is_late(duty: Duty) -> bool:
    return is_late_work(duty.start, duty.shift.length)


def weekends_of(problem: RotaProblem) -> list[range]:
    """The days of each that lie in the rota."""
    saturdays = range((SATURDAY - problem.weekday) % 7 - 7, problem.days, 7)
    weekends = (range(max(day, 0), min(day + 2, problem.days)) for day in saturdays)
    return [days for days in weekends if days]


class Burden(NamedTuple):
    """What one person has of a rota."""

    hours: float
    days: int
    nights: int
    lates: int
    weekend_days: int
    weekends_off: int
    longest_run: int


def burden_of(problem: RotaProblem, person: Person) -> Burden:
    """A run of days may begin before the rota."""
    days = {duty.day for duty in person.duties}
    weekends = weekends_of(problem)
    known = sorted(days | {duty.day for duty in problem.outside_of(person).duties})
    runs = ({day for _, day in run} for _, run in groupby(enumerate(known), lambda each: each[1] - each[0]))
    return Burden(
        hours=paid_for(person.duties),
        days=len(days),
        nights=sum(map(is_night, person.duties)),
        lates=sum(map(is_late, person.duties)),
        weekend_days=sum(len(days.intersection(weekend)) for weekend in weekends),
        weekends_off=sum(len(weekend) == 2 and days.isdisjoint(weekend) for weekend in weekends),
        longest_run=max((len(run) for run in runs if run & days), default=0),
    )


class Wishes(NamedTuple):
    """Each day with a time at which somebody would rather not work is one wish."""

    asked: int
    granted: int


def wishes_of(problem: RotaProblem, person: Person, days: int) -> Wishes:
    """In the first so many `days`. Nobody needs to wish for a time when it is closed, or when they are
    away."""
    group, timeline = problem.group_of(person), problem.timeline
    asked, refused = set(), set()
    for week in range(problem.weeks):
        for begins, ends in group.wishes:
            day, span = 7 * week + int(begins // DAY), (begins + WEEK * week, ends + WEEK * week)
            if not (0 <= begins < WEEK and day < days):
                continue
            is_away = day in group.leave | person.sick or day % 7 in group.contract.off
            if any(overlap((duty.start, duty.end), span) for duty in person.duties):
                refused.add(day)
            elif not is_away and timeline.is_open[timeline.worked(*span) % timeline.count].any():
                asked.add(day)
    return Wishes(len(asked | refused), len(asked - refused))
