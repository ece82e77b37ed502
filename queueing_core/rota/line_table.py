"""Some people's lines as a table of numbers, in which many changes can be checked against the rules at
once."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from queueing_core.operation.hours import DAY
from queueing_core.rota.burdens import is_late_work, is_night_work, weekends_of
from queueing_core.rota.choices import Choice, free_time
from queueing_core.rota.pools import Line, Ways, Worked
from queueing_core.rota.rotas import Person, RotaProblem, Who
from queueing_core.rota.rules import A_MOMENT, rested_at, time_off_due
from queueing_core.rota.shifts import Shift


def as_bits(days: Iterable[int]) -> int:
    return sum(1 << day for day in days)


def days_as_bits(rows: np.ndarray) -> np.ndarray:
    """For each row, a bit for each day that is not 0."""
    return (rows > 0) @ (1 << np.arange(rows.shape[1]))


class LineTable:
    """`held[person, day]` is the number of a day of work, or 0 for a day off. `paid` and its like are by that
    number. `costs` and `wishes` are by person and number."""

    def __init__(self, problem: RotaProblem, lines: Mapping[Who, Line]) -> None:
        self.problem = problem
        numbers: dict[Worked, int] = {}
        self.held = np.zeros((len(lines), problem.days), np.int64)
        for row, line in zip(self.held, lines.values(), strict=True):
            for day, worked in line.days.items():
                row[day] = numbers.setdefault(worked, len(numbers) + 1)
        self._worked = list(numbers)
        self._read_the_days()
        ways = [line.pool.ways for line in lines.values()]
        choices = {each: self._choices_in(each) for each in set(ways)}
        self._choices = [choices[each] for each in ways]
        self._can_work = np.array([[True, *map(bool, own)] for own in self._choices])
        self.costs = np.array(
            [[0, *(each.shift.cost if each else 0 for each in own)] for own in self._choices]
        )
        self.wishes = np.array([[0, *(each.wishes if each else 0 for each in own)] for own in self._choices])
        self._read_the_rules([Person(*who) for who in lines], ways)

    def _read_the_days(self) -> None:
        problem, edges = self.problem, self.problem.timeline.edges.tolist()
        times = [(edges[each.start], each.choice.shift.length) for each in self._worked]
        weekend_days = {day for days in weekends_of(problem) for day in days}
        self._starts = np.array([math.inf, *(start for start, _ in times)])
        self._rested = np.array([-math.inf, *(rested_at(sum(each), problem.rest) for each in times)])
        self.paid = np.array([0.0, *(each.choice.paid for each in self._worked)])
        self.is_night = np.array([0.0, *(is_night_work(*each) for each in times)])
        self.is_late = np.array([0.0, *(is_late_work(*each) for each in times)])
        self.is_at_a_weekend = np.array(
            [0.0, *(each.choice.slot.day in weekend_days for each in self._worked)]
        )

    def _choices_in(self, ways: Ways) -> list[Choice | None]:
        """For each day of work, the choice that is the same but for its pay, if there is one."""

        @cache
        def at_any_pay(shift: Shift) -> Shift:
            """One with a cap on its starts is like no other."""
            return shift if shift.most is not None else replace(shift, cost=0.0)

        def like(worked: Worked) -> Choice | None:
            own, of_the_day = worked.choice, ways.by_day[worked.choice.slot.day]
            if own in of_the_day:
                return own
            for each in filter(None, of_the_day):
                has_the_times = worked.start in each.slot.starts and each.slot.stops == own.slot.stops
                if has_the_times and at_any_pay(each.shift) == at_any_pay(own.shift):
                    return each
            return None

        return list(map(like, self._worked))

    def _read_the_rules(self, people: Sequence[Person], ways: Sequence[Ways]) -> None:
        problem = self.problem
        contracts = [problem.groups[person.group].contract for person in people]
        outsides = [problem.outside_of(person) for person in people]
        limits = np.array([each.limits for each in ways])  # by person and week
        self._least, self._most, self._most_days = limits.transpose(2, 0, 1)
        self.hours_of_leave = np.array(
            [each.max_hours for each in contracts]
        ) * problem.weeks - self._most.sum(axis=1)
        self._free_from, self._free_until = np.array([free_time(problem, each) for each in outsides]).T
        due = [set(time_off_due(problem, *each)) for each in zip(contracts, outsides, strict=True)]
        distinct = list(set().union(*due))
        self._is_due = np.array([[each in own for each in distinct] for own in due], bool)
        self._ways_off = np.array([as_bits(way) for each in distinct for way in each.ways], np.int64)
        self._first_ways = np.cumsum([0, *(len(each.ways) for each in distinct)])[:-1]

    def lines(self) -> Iterator[list[Worked]]:
        for choices, row in zip(self._choices, self.held.tolist(), strict=True):
            both = ((self._worked[number - 1], choices[number - 1]) for number in row if number)
            yield [Worked(choice, worked.start, worked.stops) for worked, choice in both if choice]

    def keeps_the_rules(self, people: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Whether each of these people could work the row beside them."""
        keeps = np.ones(len(people), bool)
        for rule in (self._keeps_the_weeks, self._is_rested, self._has_time_off):
            keeps[keeps] = rule(people[keeps], rows[keeps])
        return keeps

    def _keeps_the_weeks(self, people: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Where steady times are paid for, nobody has nights and days in one week."""
        weeks, each_day = rows.reshape(len(rows), self.problem.weeks, 7), np.ones(7)
        paid, days = self.paid[weeks] @ each_day, (weeks > 0) @ each_day
        keeps = (self._least[people] - A_MOMENT <= paid) & (paid <= self._most[people] + A_MOMENT)
        keeps &= days <= self._most_days[people]
        if self.problem.for_steady_times:
            nights = self.is_night[weeks] @ each_day
            is_as_now = (weeks == self.held[people].reshape(weeks.shape)).all(axis=2)
            keeps &= (nights == 0) | (nights == days) | is_as_now
        return keeps.all(axis=1) & self._can_work[people[:, None], rows].all(axis=1)

    def _is_rested(self, people: np.ndarray, rows: np.ndarray) -> np.ndarray:
        starts, rested = self._starts[rows], np.maximum.accumulate(self._rested[rows], axis=1)
        first, until = starts.min(axis=1), self._free_until[people]
        if self.problem.repeats:
            until = np.minimum(until, first + DAY * self.problem.days)
        is_rested_between = (rested[:, :-1] <= starts[:, 1:]).all(axis=1)
        return is_rested_between & (self._free_from[people] <= first) & (rested[:, -1] <= until)

    def _has_time_off(self, people: np.ndarray, rows: np.ndarray) -> np.ndarray:
        if not len(self._ways_off):
            return np.ones(len(people), bool)
        is_free = (days_as_bits(rows)[:, None] & self._ways_off) == 0
        is_had = np.logical_or.reduceat(is_free, self._first_ways, axis=1)
        return (is_had | ~self._is_due[people]).all(axis=1)
