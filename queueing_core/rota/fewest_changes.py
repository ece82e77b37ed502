"""The integer program that mends a week or two of a rota.

It chooses one way to work each day of each person. In order of weight, it keeps the rules, leaves few short,
adds few paid hours, and changes few days. A rule that is broken now may stay so, and no other may be broken.
Of changes that are as few, it takes those that refuse fewest wishes.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs
from queueing_core.base.programs import ProgramWriter
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.other_days import WorkDay
from queueing_core.rota.rotas import Person, Rota, at_work_by_layer
from queueing_core.rota.rules import limits_of, paid_for, rested_at, rule_broken_by, time_off_due
from queueing_core.rota.shifts import TINY, Span
from queueing_core.rota.stops import FreeStop, free_breaks_of, free_lunch_of, unplaced

# Each weight is in changed days.
_A_BROKEN_RULE = 2000.0
_LEFT_TO_A_LATER_WEEK = 2.6  # a broken rule that days there could mend
_AN_HOUR_SHORT = 40.0
_AN_HOUR_ADDED = 4.0
_A_WISH_REFUSED = 0.6
_AN_HOUR_MOVED = 0.002  # which only settles ties
_WHEN_FAR_SHORT, _WHEN_NOBODY_IS_THERE = 1.25, 2.0  # times as much is an hour short
_FAR_SHORT = 0.2  # of the need
_EFFORT = highs.Effort(trifle=0.5, nodes=30)

Weights = dict[int, float]  # by column


class _Way(NamedTuple):
    work_day: WorkDay
    column: int


class _Shape(NamedTuple):
    """People on shifts of one shape are counted once, and can swap the stops that are `free`."""

    start: float
    end: float
    stops: tuple[Span, ...]
    free: tuple[FreeStop, ...]
    layers: tuple[int, ...]


def best_days(
    rota: Rota, weeks: range, others: Mapping[int, Mapping[int, Sequence[WorkDay]]], seconds: float
) -> dict[int, dict[int, WorkDay]]:
    """The days that change. Like the `others` that could be worked, they are by person and by day. Time off
    that a later week could give is given in these only where that takes no more than one move."""
    program = _MendingProgram(rota, weeks)
    ways = {place: program.add_person(rota.lines[place], by_day) for place, by_day in others.items()}
    values = program.solved(seconds * rota.problem.clock_slack)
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
    def __init__(self, rota: Rota, weeks: range) -> None:
        self._problem, self._weeks = rota.problem, weeks
        self._writer = ProgramWriter()
        self._staying = at_work_by_layer(rota).copy()  # by layer and interval, those who are not chosen here
        self._shapes: dict[_Shape, Weights] = defaultdict(dict)
        self._hours_added: dict[int, Weights] = {week: {} for week in weeks}

    def add_person(self, person: Person, others: Mapping[int, Sequence[WorkDay]]) -> dict[int, list[_Way]]:
        """The ways to work each day, with the present one first. The days round the weeks stay as they
        are."""
        reach = math.ceil(self._problem.rest / DAY) + 1
        days = range(7 * self._weeks.start - reach, 7 * self._weeks.stop + reach)
        ways = {day: self._ways(person, day, others.get(day, ())) for day in days}
        for first, second in combinations(days, 2):
            if second - first <= reach:
                self._keep_the_rest(ways[first], ways[second])
        if self._problem.lap and self._weeks.start == 0:
            self._keep_the_rest([self._as_the_night_before(way) for way in ways[6]], ways[0], price=0.0)
        for week in self._weeks:
            self._keep_the_weeks_limits(person, week, [ways[7 * week + day] for day in range(7)])
        self._keep_the_time_off(person, {day: ways[day] for day in days[reach:-reach]})
        return ways

    def _ways(self, person: Person, day: int, others: Sequence[WorkDay]) -> list[_Way]:
        problem = self._problem
        now = person.on_day(day) or tuple(
            duty for duty in problem.outside_of(person).duties if duty.day == day
        )
        is_broken = bool(others) and any(rule_broken_by(self._problem, person, duty) for duty in now)
        costs = [
            _A_BROKEN_RULE * is_broken,
            *(1 + _AN_HOUR_MOVED * _hours_moved(now, each) for each in others),
        ]
        ways = [
            _Way(
                work_day,
                self._writer.column(
                    cost + _A_WISH_REFUSED * self._refuses_a_wish(person, work_day), 1, whole=True
                ),
            )
            for work_day, cost in zip((now, *others), costs, strict=True)
        ]
        self._writer.row({way.column: 1.0 for way in ways}, 1, 1)
        if day // 7 not in self._weeks:
            return ways
        layers = problem.layers_of(problem.groups[person.group])
        for duty in now:
            self._staying[np.ix_(np.array(layers), problem.places(duty.start, duty.end, duty.stops))] -= 1
        for work_day, column in ways:
            if added := paid_for(work_day) - paid_for(now):
                self._hours_added[day // 7][column] = added
            for duty in map(unplaced, work_day):
                free = (*free_lunch_of(duty), *free_breaks_of(duty))
                self._shapes[_Shape(duty.start, duty.end, duty.stops, free, layers)][column] = 1.0
        return ways

    def _refuses_a_wish(self, person: Person, work_day: WorkDay) -> bool:
        group = self._problem.groups[person.group]
        return any(
            group.wishes_against(duty.start % WEEK, duty.start % WEEK + duty.shift.length)
            for duty in work_day
        )

    def _as_the_night_before(self, way: _Way) -> _Way:
        """The first week's last night covers the first morning too, so nobody may be counted there twice."""
        night = tuple(duty.later(-WEEK) for duty in way.work_day if duty.end > WEEK + TINY)
        return way._replace(work_day=night)

    def _keep_the_rest(self, earlier: list[_Way], later: list[_Way], price: float = _A_BROKEN_RULE) -> None:
        """For each time at which the rest after the earlier day may end: it ends sooner, or the later starts
        late enough. One that is too short now may stay so, at that `price`."""
        ends = {
            way.column: rested_at(way.work_day[-1].end, self._problem.rest) for way in earlier if way.work_day
        }
        starts = {way.column: way.work_day[0].start for way in later if way.work_day}
        if not (ends and starts) or min(starts.values()) >= max(ends.values()):
            return
        excused: Weights = {}
        if starts.get(later[0].column, math.inf) < ends.get(earlier[0].column, -math.inf):
            excused = {self._writer.column(price, 1): -1.0}
            for as_now in (earlier[0], later[0]):
                self._writer.row(excused | {as_now.column: 1.0}, low=0)
        for end in set(ends.values()):
            if too_soon := [column for column, start in starts.items() if start < end]:
                too_late = [column for column, own in ends.items() if own >= end]
                self._writer.row(dict.fromkeys([*too_soon, *too_late], 1.0) | excused, high=1)

    def _keep_the_weeks_limits(self, person: Person, week: int, by_day: list[list[_Way]]) -> None:
        limits, ways = limits_of(self._problem, person, week), [way for day in by_day for way in day]
        hours = {way.column: paid_for(way.work_day) for way in ways if way.work_day}
        paid, days = paid_for(person.in_week(week)), sum(bool(day[0].work_day) for day in by_day)
        self._at_most(hours, limits.most, paid)
        self._at_most({column: -each for column, each in hours.items()}, -limits.least, -paid)
        self._at_most(dict.fromkeys(hours, 1.0), limits.days, days)

    def _keep_the_time_off(self, person: Person, by_day: Mapping[int, list[_Way]]) -> None:
        problem, worked = self._problem, {duty.day for duty in person.duties}
        staying = worked - by_day.keys()
        for due in time_off_due(problem, problem.groups[person.group].contract, problem.outside_of(person)):
            still_open = [way & by_day.keys() for way in due.ways if way.isdisjoint(staying)]
            if still_open and all(still_open):
                all_off = [self._all_off(by_day[day] for day in days) for days in still_open]
                waits = any(max(way) > max(by_day) for way in due.ways)
                price = _LEFT_TO_A_LATER_WEEK if waits else _A_BROKEN_RULE
                self._at_most(dict.fromkeys(all_off, -1.0), -1, -1 if due.is_had(worked) else 0, price)

    def _all_off(self, days: Iterable[Iterable[_Way]]) -> int:
        column = self._writer.column(most=1)
        for ways in days:
            self._writer.row({column: 1.0} | {way.column: 1.0 for way in ways if way.work_day}, high=1)
        return column

    def _at_most(self, weights: Weights, limit: float, now: float, price: float = _A_BROKEN_RULE) -> None:
        """One that is passed `now` may stay passed, by no more, at that `price`."""
        if now > limit + 10 * TINY:
            weights = weights | {self._writer.column(price, 1, whole=True): limit - now}
        self._writer.row(weights, high=limit + 10 * TINY)

    def solved(self, seconds: float) -> np.ndarray | None:
        for added in self._hours_added.values():
            self._writer.row(added | {self._writer.column(_AN_HOUR_ADDED): -1.0}, high=0)
        for (layer, place), cover in self._cover().items():
            self._price_the_shortage(layer, place, cover)
        return highs.minimise(self._writer.program(), seconds, effort=_EFFORT).values

    def _cover(self) -> dict[tuple[int, int], Weights]:
        """By layer and interval. The stops that are free are taken off where they are placed."""
        cover: dict[tuple[int, int], Weights] = defaultdict(dict)
        for shape, chosen in self._shapes.items():
            people = self._writer.column()
            self._writer.row(chosen | {people: -1.0}, 0, 0)
            for key in product(
                shape.layers, self._problem.places(shape.start, shape.end, shape.stops).tolist()
            ):
                cover[key][people] = 1.0
            for stop in shape.free:
                times = {self._writer.column(whole=True): each for each in stop.times(self._problem).values()}
                self._writer.row(dict.fromkeys(times, 1.0) | {people: -1.0}, 0, 0)
                for column, places in times.items():
                    for key in product(shape.layers, places):
                        cover[key][column] = -1.0
        return cover

    def _price_the_shortage(self, layer: int, place: int, cover: Weights) -> None:
        needed, staying = int(self._problem.layers[layer, place]), int(self._staying[layer, place])
        if needed <= staying:
            return
        cost = _AN_HOUR_SHORT * self._problem.timeline.interval
        slightly = min(math.ceil(_FAR_SHORT * needed), needed - 1)
        depths = ((1.0, slightly), (_WHEN_FAR_SHORT, needed - 1 - slightly), (_WHEN_NOBODY_IS_THERE, 1))
        short = [self._writer.column(cost * times, most) for times, most in depths if most]
        self._writer.row(cover | dict.fromkeys(short, 1.0), low=needed - staying)
