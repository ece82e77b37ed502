"""Every line of work that a contract allows, through all the weeks of a rota.

Each rule remembers what it has to of the days so far. A line is a path that all of them allow.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from queueing_core.operation.hours import DAY
from queueing_core.rota.choices import NEAR, ByDay, Choice, Choices, Freedom, free_time
from queueing_core.rota.network import common_to, network_of
from queueing_core.rota.pools import Ways
from queueing_core.rota.rotas import RotaProblem
from queueing_core.rota.rules import A_MOMENT, TimeOff, WeekLimits, rested_at, time_off_due

_LAST_DAY = 6  # of a week


def lines_allowed(choices: Choices, freedom: Freedom) -> Ways:
    """It has a beginning for each of the `outsides` of the choices."""
    problem, outsides, by_day = choices.problem, choices.outsides, choices.by_day(freedom)
    limits = [WeekLimits.of(terms.contract) for terms in choices.terms]
    networks = [network_of(_Hours(limits, by_day), [_WeekSoFar()] * len(outsides), by_day)]
    free_times = [_Rested(*free_time(problem, outside)) for outside in outsides]
    if freedom is not Freedom.NO_REST and (
        choices.rest_matters or any(each != _Rested() for each in free_times)
    ):
        networks.append(network_of(_Rest(problem, by_day), free_times, by_day))
    if freedom in (Freedom.ONE_TIME, Freedom.STEADY) and choices.rest_matters:
        networks.append(
            network_of(
                _OneTimeOfDay(for_a_week=freedom is Freedom.STEADY), [_ANY_TIME] * len(outsides), by_day
            )
        )
    due = [time_off_due(problem, choices.terms[0].contract, outside) for outside in outsides]
    if any(due):
        days_off = _DaysOff(each for own in due for each in own)
        networks.append(network_of(days_off, [days_off.all_open(own) for own in due], by_day))
    return Ways(by_day, common_to(networks), limits)


class _WeekSoFar(NamedTuple):
    days: int = 0
    paid: float = 0.0


class _Hours:
    """The hours and days of each week."""

    def __init__(self, limits: Sequence[WeekLimits], by_day: ByDay) -> None:
        self._limits = limits
        self._longest = max((choice.paid for day in by_day for choice in day if choice), default=0.0)

    def after(self, state: _WeekSoFar, day: int, choice: Choice | None) -> _WeekSoFar | None:
        limits = self._limits[day // 7]
        if choice:
            state = _WeekSoFar(state.days + 1, round(state.paid + choice.paid, 6))
        if state.days > limits.days or state.paid > limits.most + A_MOMENT:
            return None
        days_left = min(_LAST_DAY - day % 7, limits.days - state.days)
        if state.paid + days_left * self._longest < limits.least - A_MOMENT:
            return None
        return _WeekSoFar() if day % 7 == _LAST_DAY else state


class _Rested(NamedTuple):
    """Work may begin `since` this hour, and the rest after it has to be over `by` that."""

    since: float = 0.0
    by: float = math.inf


class _Rest:
    """An hour that can rule nothing out is forgotten, so that more beginnings are alike."""

    def __init__(self, problem: RotaProblem, by_day: ByDay) -> None:
        self._problem = problem
        firsts = [min((choice.first for choice in day if choice), default=math.inf) for day in by_day]
        self._next_start = [min(firsts[day + 1 :], default=math.inf) for day in range(len(by_day))]
        self._last_rested = max(
            (self._rested(choice) for day in by_day for choice in day if choice), default=0
        )

    def _rested(self, choice: Choice) -> float:
        return rested_at(choice.last + choice.shift.length, self._problem.rest)

    def after(self, state: _Rested, day: int, choice: Choice | None) -> _Rested | None:
        since, by = state
        if choice:
            next_lap = choice.first + DAY * self._problem.days
            if self._problem.repeats and next_lap < self._last_rested:
                by = min(by, next_lap)
            if choice.first < since or self._rested(choice) > by:
                return None
            since = self._rested(choice)
        return _Rested(since if since > self._next_start[day] else 0.0, by)


_ANY_TIME = (-math.inf, math.inf)


class _OneTimeOfDay(NamedTuple):
    """A first shift sets the times of day between which the others start, `for_a_week` or for good."""

    for_a_week: bool

    def after(
        self, state: tuple[float, float], day: int, choice: Choice | None
    ) -> tuple[float, float] | None:
        earliest, latest = state
        if choice and not earliest <= (choice.first + choice.last) / 2 % DAY <= latest:
            return None
        if self.for_a_week and day % 7 == _LAST_DAY:
            return _ANY_TIME
        if choice and state == _ANY_TIME:
            return choice.first % DAY - NEAR / 2, choice.last % DAY + NEAR / 2
        return state


class _DaysOff:
    """Each way to have some time off that is due has a bit, which is set while that way is still open. Work
    closes the ways that need its day. Once a way has been had, all bits of that time off are cleared."""

    def __init__(self, due: Iterable[TimeOff]) -> None:
        self._bits_of: dict[TimeOff, int] = {}
        self._closed_by_work: dict[int, int] = defaultdict(int)  # by day, as are the next two
        self._at_stake: dict[int, set[int]] = defaultdict(set)
        self._completed: dict[int, list[tuple[int, int]]] = defaultdict(list)
        used = 0
        for each in dict.fromkeys(due):
            bits = [1 << (used + place) for place in range(len(each.ways))]
            used += len(bits)
            all_bits = self._bits_of[each] = sum(bits)
            for way, bit in zip(each.ways, bits, strict=True):
                self._completed[max(way)].append((bit, all_bits))
                for day in way:
                    self._closed_by_work[day] |= bit
                    self._at_stake[day].add(all_bits)

    def all_open(self, due: Iterable[TimeOff]) -> int:
        return sum(self._bits_of[each] for each in set(due))

    def after(self, state: int, day: int, choice: Choice | None) -> int | None:
        if choice:
            still_open = state & ~self._closed_by_work[day]
            is_lost = any(state & bits and not still_open & bits for bits in self._at_stake[day])
            return None if is_lost else still_open
        for bit, all_bits in self._completed[day]:
            if state & bit:
                state &= ~all_bits
        return state
