"""What somebody may work on each day of a rota.

A choice holds a band of starts, not one start. The rest is kept whichever starts of two bands are worked, so
starts can be chosen apart from days. Narrow bands lose no rota, and wide ones keep the network small.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Group
from queueing_core.rota.rotas import Outside, RotaProblem
from queueing_core.rota.rules import rested_at
from queueing_core.rota.shifts import TINY, Shift, paid_hours, parts_of
from queueing_core.rota.slots import Slot
from queueing_core.rota.terms import workable_slots

NEAR = 2.0  # hours between two bands that still count as the same time of day
DAY_OFF = 0  # its place among a day's choices

Band = Callable[[Shift, int], Hashable]  # of a shift's start


class Freedom(Enum):
    ONE_TIME = auto()  # as the next, but through all weeks. It is for when that has too many ways
    STEADY = auto()  # wide bands, and each person keeps to one time of day through a week
    WIDE_BANDS = auto()
    EVERY_START = auto()
    NO_REST = auto()  # not workable, but quick, and no workable rota is missing from it


@dataclass(frozen=True, eq=False)
class Choice:
    """A shift with any start of its slot, from the hour `first` to `last`. It refuses so many `wishes`."""

    shift: Shift
    slot: Slot
    first: float
    last: float
    wishes: int = 0

    @cached_property
    def paid(self) -> float:
        return paid_hours(self.shift)


ByDay = Sequence[Sequence[Choice | None]]  # None is a day off


@dataclass(frozen=True, eq=False)
class Choices:
    """For people with these `terms` in each week, who count in these `layers` and have worked one of the
    `outsides`."""

    problem: RotaProblem
    terms: Sequence[Group]
    layers: tuple[int, ...]
    outsides: Sequence[Outside]

    @cached_property
    def slots(self) -> list[tuple[Shift, Slot]]:
        return [
            (shift, slot._replace(layers=self.layers))
            for week, terms in enumerate(self.terms)
            for shift, slot in workable_slots(terms, self.problem.timeline, week)
        ]

    @cached_property
    def _hours(self) -> list[float]:
        return self.problem.timeline.edges.tolist()

    @cached_property
    def _starts(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of every start: its day, its hour, and when the rest after it is over. If the rota repeats, so are
        those of the laps before and after."""
        found = [
            (slot.day, self._hours[start], rested_at(self._hours[start] + shift.length, self.problem.rest))
            for shift, slot in self.slots
            for start in slot.starts
        ]
        table, lap = np.array(found).reshape(-1, 3), self.problem.days * np.array([1, DAY, DAY])
        if self.problem.repeats:
            table = np.vstack([table - lap, table, table + lap])
        days, hours, rested = table.T
        return days, hours, rested

    @cached_property
    def rest_matters(self) -> bool:
        days, hours, rested = self._starts
        return any(
            hours[days > day].min(initial=math.inf) < rested[days == day].max(initial=-math.inf)
            for day in range(self.problem.days)
        )

    @property
    def has_bands(self) -> bool:
        """Whether any shift has a choice of starts."""
        return any(len(slot.starts) > 1 for _, slot in self.slots)

    def _narrow_band(self, day: int) -> Band:
        """How many later starts it rules out, and how many earlier allow it."""
        days, hours, rested = self._starts
        later, earlier = np.sort(hours[days > day]), np.sort(rested[days < day])
        return lambda shift, start: (
            later.searchsorted(rested_at(self._hours[start] + shift.length, self.problem.rest)),
            earlier.searchsorted(self._hours[start], "right"),
        )

    def _wide_band(self) -> Band:
        """Equal bands, each so narrow that it can be worked two days running."""
        interval, bands = self.problem.timeline.interval, {}
        for shift in dict(self.slots):
            clock = [
                self._hours[at] % DAY for kind, slot in self.slots if kind is shift for at in slot.starts
            ]
            reach = max(clock) - min(clock) + interval
            leeway = DAY - shift.length - self.problem.rest
            if leeway < 0:
                leeway = NEAR
            whole_intervals = leeway // interval * interval
            widest = whole_intervals + interval  # a band holds the starts at both its ends
            bands[shift] = min(clock), reach / math.ceil(reach / widest - TINY)

        def band(shift: Shift, start: int) -> int:
            earliest, width = bands[shift]
            return int((self._hours[start] % DAY - earliest) / width + TINY)

        return band

    def _bands(self, freedom: Freedom) -> list[Band]:
        """For each day."""
        if not (self.rest_matters and self.has_bands) or freedom is Freedom.NO_REST:
            return [lambda _shift, _start: 0] * self.problem.days
        if freedom is Freedom.EVERY_START:
            return [self._narrow_band(day) for day in range(self.problem.days)]
        return [self._wide_band()] * self.problem.days

    def _wishes_refused(self, shift: Shift, slot: Slot, start: int) -> int:
        week = slot.day // 7
        terms, hour = self.terms[week], self._hours[start] - WEEK * week
        if not terms.wishes:
            return 0
        parts = (
            terms.wishes_against(hour + after, hour + after + part.length) for after, part in parts_of(shift)
        )
        return len(set[int]().union(*parts))

    def by_day(self, freedom: Freedom) -> ByDay:
        """A band also ends where its starts differ in the wishes that they refuse, or in who is rested for
        them."""
        bands, rest = self._bands(freedom), self.problem.rest
        free_times = {free_time(self.problem, outside) for outside in self.outsides}
        found: list[list[Choice | None]] = [[None] for _ in range(self.problem.days)]
        for shift, slot in self.slots:
            kinds = {
                start: (
                    self._wishes_refused(shift, slot, start),
                    bands[slot.day](shift, start),
                    [
                        begins <= self._hours[start]
                        and rested_at(self._hours[start] + shift.length, rest) <= ends
                        for begins, ends in free_times
                    ],
                )
                for start in slot.starts
            }
            for (wishes, _, _), alike in groupby(slot.starts, kinds.__getitem__):
                starts = tuple(alike)
                first, last = self._hours[starts[0]], self._hours[starts[-1]]
                found[slot.day].append(Choice(shift, slot._replace(starts=starts), first, last, wishes))
        return found


def free_time(problem: RotaProblem, outside: Outside) -> tuple[float, float]:
    """From when they are rested after their work before the rota, until their first work after it."""
    before = [rested_at(duty.end, problem.rest) for duty in outside.duties if duty.day < 0]
    after = [duty.start for duty in outside.duties if duty.day > 0]
    return max([0.0, *before]), min(after, default=math.inf)
