"""The integer program that mends one week of a rota.

It chooses one way to work each day of each person. In order of weight, it keeps the rules, leaves few short,
adds few paid hours, and changes few days. A rule that is broken now may stay so, and no other may be broken.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs
from queueing_core.base.programs import ProgramWriter
from queueing_core.operation.hours import DAY
from queueing_core.rota.lunches import Shape
from queueing_core.rota.other_days import WorkDay
from queueing_core.rota.rotas import Person, Rota
from queueing_core.rota.rules import Rule, breaches_of, limits_of, paid_for, rule_broken_by
from queueing_core.rota.shifts import TINY

# Each weight is in changed days.
_A_BROKEN_RULE = 2000.0
_AN_HOUR_SHORT = 40.0
_AN_HOUR_ADDED = 4.0
_AN_HOUR_MOVED = 0.002  # which only settles ties
_WHEN_FAR_SHORT, _WHEN_NOBODY_IS_THERE = 1.25, 2.0  # times as much is an hour short
_FAR_SHORT = 0.2  # of the need
_EFFORT = highs.Effort(trifle=0.5, nodes=30)

Weights = dict[int, float]  # by column


class _Way(NamedTuple):
    work_day: WorkDay
    column: int


def best_days(
    rota: Rota, week: int, others: Mapping[int, Mapping[int, Sequence[WorkDay]]], seconds: float
) -> dict[int, dict[int, WorkDay]]:
    """The days that change. Like the `others` that could be worked, they are by person and by day."""
    program = _MendingProgram(rota, week)
    ways = {place: program.add_person(rota.lines[place], by_day) for place, by_day in others.items()}
    values = program.solved(seconds)
    if values is None:
        return {}
    changed = {
        place: {
            day: way.work_day for day, of_a_day in own.items() for way in of_a_day[1:] if values[way.column]
        }
        for place, own in ways.items()
    }
    return {place: days for place, days in changed.items() if days}


def _hours_moved(now: WorkDay, other: WorkDay) -> float:
    if not (now and other):
        return DAY / 4
    return abs(now[0].start - other[0].start) + abs(now[-1].end - other[-1].end)


class _MendingProgram:
    def __init__(self, rota: Rota, week: int) -> None:
        self._problem, self._week = rota.problem, week
        self._writer = ProgramWriter()
        self._staying = rota.at_work.copy()  # by interval, those who are not chosen here
        self._shapes: dict[tuple[Shape, float | None, bool], Weights] = defaultdict(dict)
        self._hours_added: Weights = {}

    def add_person(self, person: Person, others: Mapping[int, Sequence[WorkDay]]) -> dict[int, list[_Way]]:
        """The ways to work each day, with the present one first. The days round the week stay as they are."""
        reach = math.ceil(self._problem.rest / DAY) + 1
        days = range(7 * self._week - reach, 7 * self._week + 7 + reach)
        ways = {day: self._ways(person, day, others.get(day, ())) for day in days}
        for first, second in combinations(days, 2):
            if second - first <= reach:
                self._keep_the_rest(ways[first], ways[second])
        self._keep_the_weeks_limits(person, [ways[day] for day in days[reach:-reach]])
        return ways

    def _ways(self, person: Person, day: int, others: Sequence[WorkDay]) -> list[_Way]:
        now = person.on_day(day)
        is_broken = bool(others) and any(rule_broken_by(self._problem, person, duty) for duty in now)
        costs = [
            _A_BROKEN_RULE * is_broken,
            *(1 + _AN_HOUR_MOVED * _hours_moved(now, each) for each in others),
        ]
        ways = [
            _Way(work_day, self._writer.column(cost, 1, whole=True))
            for work_day, cost in zip((now, *others), costs, strict=True)
        ]
        self._writer.row({way.column: 1.0 for way in ways}, 1, 1)
        if day // 7 != self._week:
            return ways
        for duty in now:
            self._staying[Shape.of(duty).places(self._problem, duty.break_start)] -= 1
        for work_day, column in ways:
            if added := paid_for(work_day) - paid_for(now):
                self._hours_added[column] = added
            for duty in work_day:
                lunch_at = None if duty.lunch_is_free else duty.break_start
                self._shapes[Shape.of(duty), lunch_at, duty.lunch_is_free][column] = 1.0
        return ways

    def _keep_the_rest(self, earlier: list[_Way], later: list[_Way]) -> None:
        """For each time at which the earlier day may end: it ends sooner, or the later starts late enough."""
        rest = self._problem.rest - TINY
        ends = {way.column: way.work_day[-1].end for way in earlier if way.work_day}
        starts = {way.column: way.work_day[0].start for way in later if way.work_day}
        if not (ends and starts) or min(starts.values()) >= max(ends.values()) + rest:
            return
        excused: Weights = {}
        if starts.get(later[0].column, math.inf) < ends.get(earlier[0].column, -math.inf) + rest:
            excused = {self._writer.column(_A_BROKEN_RULE, 1): -1.0}
            for as_now in (earlier[0], later[0]):
                self._writer.row(excused | {as_now.column: 1.0}, low=0)
        for end in set(ends.values()):
            if too_soon := [column for column, start in starts.items() if start < end + rest]:
                too_late = [column for column, own in ends.items() if own >= end]
                self._writer.row(dict.fromkeys([*too_soon, *too_late], 1.0) | excused, high=1)

    def _keep_the_weeks_limits(self, person: Person, week: list[list[_Way]]) -> None:
        limits, ways = limits_of(self._problem, person, self._week), [way for day in week for way in day]
        hours = {way.column: paid_for(way.work_day) for way in ways if way.work_day}
        paid, days = paid_for(person.in_week(self._week)), sum(bool(day[0].work_day) for day in week)
        self._at_most(hours, limits.most, paid)
        self._at_most({column: -each for column, each in hours.items()}, -limits.least, -paid)
        self._at_most(dict.fromkeys(hours, 1.0), limits.days, days)
        if self._problem.groups[person.group].contract.together:
            both_off = [self._both_off(week[day], week[(day + 1) % 7]) for day in range(7)]
            broken = {breach.rule for breach in breaches_of(self._problem, person, self._week)}
            self._at_most(dict.fromkeys(both_off, -1.0), -1, 0 if Rule.DAYS_OFF_APART in broken else -1)

    def _both_off(self, *days: Iterable[_Way]) -> int:
        column = self._writer.column(most=1)
        for ways in days:
            self._writer.row({column: 1.0} | {way.column: 1.0 for way in ways if way.work_day}, high=1)
        return column

    def _at_most(self, weights: Weights, limit: float, now: float) -> None:
        """One that is passed `now` may stay passed, by no more."""
        if now > limit + 10 * TINY:
            weights = weights | {self._writer.column(_A_BROKEN_RULE, 1, whole=True): limit - now}
        self._writer.row(weights, high=limit + 10 * TINY)

    def solved(self, seconds: float) -> np.ndarray | None:
        self._writer.row(self._hours_added | {self._writer.column(_AN_HOUR_ADDED): -1.0}, high=0)
        for place, cover in self._cover().items():
            self._price_the_shortage(place, cover)
        return highs.minimise(self._writer.program(), seconds, effort=_EFFORT).values

    def _cover(self) -> dict[int, Weights]:
        """By interval. People on shifts of one shape are counted once, and their lunches are taken off."""
        cover: dict[int, Weights] = defaultdict(dict)
        for (shape, lunch_at, lunch_is_free), chosen in self._shapes.items():
            people = self._writer.column()
            self._writer.row(chosen | {people: -1.0}, 0, 0)
            for place in shape.places(self._problem, lunch_at):
                cover[place][people] = 1.0
            if lunch_is_free:
                lunches = {
                    self._writer.column(whole=True): each for each in shape.lunches(self._problem).values()
                }
                self._writer.row(dict.fromkeys(lunches, 1.0) | {people: -1.0}, 0, 0)
                for column, places in lunches.items():
                    for place in places:
                        cover[place][column] = -1.0
        return cover

    def _price_the_shortage(self, place: int, cover: Weights) -> None:
        needed, staying = int(self._problem.needed[place]), int(self._staying[place])
        if needed <= staying:
            return
        cost = _AN_HOUR_SHORT * self._problem.timeline.interval
        slightly = min(math.ceil(_FAR_SHORT * needed), needed - 1)
        depths = ((1.0, slightly), (_WHEN_FAR_SHORT, needed - 1 - slightly), (_WHEN_NOBODY_IS_THERE, 1))
        short = [self._writer.column(cost * times, most) for times, most in depths if most]
        self._writer.row(cover | dict.fromkeys(short, 1.0), low=needed - staying)
