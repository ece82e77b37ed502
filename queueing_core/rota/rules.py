"""The rules of a rota, each stated once. The search, the mending, the sharing out and the check read them
here."""

from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Contract, Group
from queueing_core.rota.rotas import Duty, Outside, Person, RotaProblem
from queueing_core.rota.shifts import TINY, Shift, paid_hours, parts_of
from queueing_core.rota.terms import reachable_in_week

A_MOMENT = 1e-4  # hours
SATURDAY = 5


class Rule(Enum):
    CLOSED = auto()
    CANNOT_WORK = auto()
    NOT_THEIR_SHIFT = auto()
    REST = auto()
    TOO_MANY_HOURS = auto()
    TOO_FEW_HOURS = auto()
    TOO_MANY_DAYS = auto()
    DAYS_OFF_APART = auto()
    DAYS_IN_A_ROW = auto()
    WEEKENDS = auto()


# For one shift


def rule_broken_by(problem: RotaProblem, person: Person, duty: Duty) -> Rule | None:
    """Of those for one shift. It may begin before opening or end after closing, as setting up does."""
    group = problem.groups[person.group]
    begins = WEEK * (duty.day // 7)
    if not _is_open_during(problem, duty).any():
        return Rule.CLOSED
    is_away = (
        duty.day % 7 in group.contract.off
        or duty.day in group.leave | problem.own_leave_of(person) | person.sick
    )
    if is_away or not group.can_work(duty.start - begins, duty.end - begins):
        return Rule.CANNOT_WORK
    theirs = (part.shift for shift in group.contract.shifts for part in parts_of(shift))
    if not group.leeway.any_shift and not any(_is_a(shift, duty) for shift in theirs):
        return Rule.NOT_THEIR_SHIFT
    return None


def _is_open_during(problem: RotaProblem, duty: Duty) -> np.ndarray:
    """For each of its intervals."""
    timeline = problem.timeline
    return timeline.is_open[timeline.worked(duty.start, duty.end) % timeline.count]


def hours_while_closed(problem: RotaProblem, duty: Duty) -> float:
    """Of a shift that is open in part."""
    is_open = _is_open_during(problem, duty)
    return float((~is_open).sum() * problem.timeline.interval) if is_open.any() else 0.0


def _is_a(shift: Shift, duty: Duty) -> bool:
    """It has that shift's length, on the clock or paid, and starts when that may."""
    differences = (shift.length - duty.shift.length, paid_hours(shift) - paid_hours(duty.shift))
    window = (shift.latest - shift.earliest) % DAY or shift.latest - shift.earliest
    return (
        min(map(abs, differences)) < A_MOMENT
        and (duty.start - shift.earliest + TINY) % DAY <= window + A_MOMENT
    )


# Between two days of work


def rested_at(end: float, rest: float) -> float:
    """The next day's work may begin from this hour. It takes arrays too."""
    return end + rest - TINY


# For each week


class WeekLimits(NamedTuple):
    """Of the paid hours, and of the days."""

    least: float
    most: float
    days: int

    @classmethod
    def of(cls, contract: Contract) -> "WeekLimits":
        return cls(contract.min_hours, contract.max_hours, contract.max_days)


def terms_of(problem: RotaProblem, person: Person, week: int) -> Group:
    return problem.group_of(person).in_week(week)


def paid_for(duties: Iterable[Duty]) -> float:
    return sum(paid_hours(duty.shift) for duty in duties)


def limits_of(problem: RotaProblem, person: Person, week: int) -> WeekLimits:
    """Sickness excuses hours that are missing. Where the hours are only assumed, those on the rota are the
    least, and leave takes none of them away."""
    group, duties = problem.group_of(person), person.in_week(week)
    leeway, paid = group.leeway, paid_for(duties)
    if leeway.hours or leeway.days:
        group = group.with_terms(
            max_hours=leeway.hours or group.contract.max_hours,
            max_days=leeway.days or group.contract.max_days,
        )
    terms, has_leave = group.in_week(week).contract, bool(group.leave_in(week))
    least, most, days = WeekLimits.of(terms)
    if leeway.hours or any(day // 7 == week for day in person.sick):
        least = paid
    elif paid < least:
        least = reachable_in_week(group, week, problem.timeline).contract.min_hours
    if has_leave and leeway.hours:
        most = max(most, paid)
    if has_leave and leeway.days:
        days = max(days, len({duty.day for duty in duties}))
    return WeekLimits(least, most, days)


# Across weeks


class TimeOff(NamedTuple):
    """What a `rule` asks of some days from the `first`: that one of the `ways` is free of work. Each way is
    a set of days."""

    rule: Rule
    first: int
    ways: tuple[frozenset[int], ...]

    def is_had(self, days_worked: Collection[int]) -> bool:
        return any(way.isdisjoint(days_worked) for way in self.ways)


class _Calendar(NamedTuple):
    """A rota of so many `days`, which begins on that `weekday`."""

    days: int
    weekday: int
    repeats: bool
    known_outside: frozenset[int]

    def knows(self, day: int) -> bool:
        return self.repeats or 0 <= day < self.days or day in self.known_outside


def _a_day_off_in_every(days: int, calendar: _Calendar) -> Iterator[TimeOff]:
    for first in range(0 if calendar.repeats else 1 - days, calendar.days):
        stretch = range(first, first + days)
        if all(map(calendar.knows, stretch)):
            yield TimeOff(Rule.DAYS_IN_A_ROW, first, tuple(frozenset({day}) for day in stretch))


def _a_weekend_off_in_every(weeks: int, calendar: _Calendar) -> Iterator[TimeOff]:
    first_saturday = (SATURDAY - calendar.weekday) % 7
    for first in range(first_saturday - (0 if calendar.repeats else 7 * weeks), calendar.days, 7):
        weekends = [frozenset({day, day + 1}) for day in range(first, first + 7 * weeks, 7)]
        if all(any(map(calendar.knows, weekend)) for weekend in weekends):
            yield TimeOff(Rule.WEEKENDS, first, tuple(weekends))


def _days_off_together(calendar: _Calendar) -> Iterator[TimeOff]:
    """A week that stands alone is taken to be followed by itself."""
    if calendar.days == 7 and not calendar.known_outside:
        yield TimeOff(Rule.DAYS_OFF_APART, 0, tuple(frozenset({day, (day + 1) % 7}) for day in range(7)))
        return
    for first in range(0, calendar.days, 7):
        pairs = (frozenset({day, day + 1}) for day in range(first - 1, first + 7))
        yield TimeOff(
            Rule.DAYS_OFF_APART, first, tuple(pair for pair in pairs if all(map(calendar.knows, pair)))
        )


def time_off_due(problem: RotaProblem, contract: Contract, outside: Outside) -> tuple[TimeOff, ...]:
    """On the rota's own days. What was had outside them is left out, as is what none of them could give."""
    calendar = _Calendar(problem.days, problem.weekday, problem.repeats, outside.days)
    worked_outside = frozenset(duty.day for duty in outside.duties)
    return _time_off_due(
        contract.max_run, contract.weekend_every, contract.together, calendar, worked_outside
    )


@lru_cache(maxsize=1024)
def _time_off_due(
    max_run: int | None,
    weekend_every: int | None,
    together: bool,
    calendar: _Calendar,
    worked_outside: frozenset[int],
) -> tuple[TimeOff, ...]:
    # A longer stretch than all that is known asks nothing more.
    longest = calendar.days + len(calendar.known_outside)
    asked: list[TimeOff] = []
    if max_run:
        asked += _a_day_off_in_every(min(max_run, longest) + 1, calendar)
    if weekend_every:
        asked += _a_weekend_off_in_every(min(weekend_every, longest), calendar)
    if together:
        asked += _days_off_together(calendar)

    def own_days(way: frozenset[int]) -> frozenset[int]:
        if calendar.repeats:
            return frozenset(day % calendar.days for day in way)
        return frozenset(day for day in way if 0 <= day < calendar.days)

    due = []
    for each in asked:
        ways = tuple(dict.fromkeys(own_days(way) for way in each.ways if way.isdisjoint(worked_outside)))
        if ways and all(ways):
            due.append(each._replace(ways=ways))
    return tuple(due)
