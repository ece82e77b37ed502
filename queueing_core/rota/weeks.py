"""Every week that a contract allows, as the paths through a small network.

A node stands for all beginnings of a week that leave the same choices, and a step is one day's choice. People
are counted along the steps, so five thousand take no longer to plan than five.

A step holds a band of starts, not one start. The rest is kept whichever starts of two bands are worked, so
starts can be chosen apart from weeks. Narrow bands lose no week, and wide ones keep the network small.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Group, possible_hours
from queueing_core.rota.shifts import TINY, Shift, Slot, Timeline, paid_hours, slots_of

END = 0  # the node at which every week ends
_MOST_TRIED = 400_000  # choices, in building one network: about half a second
_NEAR = 2.0  # hours between two bands that still count as the same time of day


class Step(NamedTuple):
    """A day off has no shift and no slot."""

    tail: int
    head: int
    shift: Shift | None
    slot: Slot | None
    cost: float


@dataclass(frozen=True, eq=False)
class Pool:
    """From `fewest` to `most` people, each of whom takes one path. A step follows all that leave its head."""

    steps: tuple[Step, ...]
    fewest: int
    most: float

    @property
    def source(self) -> int:
        return self.steps[-1].tail

    @cached_property
    def slots(self) -> list[Slot]:
        return list(dict.fromkeys(step.slot for step in self.steps if step.slot))


class DayChoice(NamedTuple):
    shift: Shift | None = None
    slot: Slot | None = None
    cost: float = 0.0


class Freedom(Enum):
    STEADY = auto()  # wide bands, and each person keeps to one time of day
    WIDE_BANDS = auto()
    EVERY_WEEK = auto()
    NO_REST = auto()  # not workable, but quick, and no workable week is missing from it


class TooManyWeeks(Exception):
    """The network would take too long to build."""


class _Bounds(NamedTuple):
    """Of a choice: its first and last start, when the rest after it is over, and its pay."""

    first: float
    last: float
    rested: float
    paid: float


class _Week(NamedTuple):
    """What matters of a week so far. It has to be rested by `rested_by`, to begin again."""

    days: int = 0
    paid: float = 0.0
    rested: float = 0.0
    rested_by: float = math.inf
    time_of_day: tuple[float, float] | None = None
    began_off: bool = False
    was_off: bool = False
    lacks_two_off: bool = False


@dataclass(frozen=True, eq=False)
class Weeks:
    """Those of one group. If they `repeat`, the rest also lies between the last shift and the first."""

    group: Group
    timeline: Timeline
    rest: float
    repeat: bool

    @cached_property
    def _slots(self) -> list[tuple[Shift, Slot]]:
        found, group, edges = [], self.group, self.timeline.edges.tolist()
        for shift in group.contract.shifts:
            for slot in slots_of(shift, self.timeline):
                starts = tuple(
                    at for at in slot.starts if group.can_work(edges[at], edges[at] + shift.length)
                )
                if starts and slot.day < 7 and slot.day not in group.contract.off and shift.most != 0:
                    found.append((shift, slot._replace(starts=starts)))
        return found

    def _clashes(self, day: int) -> Callable[[Shift, int], tuple[int, int]]:
        """For a start on this day, how many later starts it rules out, and how many earlier allow it."""
        later, earlier, edges = [], [], self.timeline.edges.tolist()
        for shift, slot in self._slots:
            hours = [edges[start] for start in slot.starts]
            if slot.day > day or self.repeat:
                later += [hour + (0 if slot.day > day else WEEK) for hour in hours]
            if slot.day < day or self.repeat:
                earlier += [
                    hour + shift.length + self.rest - (0 if slot.day < day else WEEK) for hour in hours
                ]
        later.sort()
        earlier.sort()
        return lambda shift, start: (
            bisect_left(later, edges[start] + shift.length + self.rest - TINY),
            bisect_right(earlier, edges[start] + TINY),
        )

    @cached_property
    def rest_matters(self) -> bool:
        clashes = [self._clashes(day) for day in range(7)]
        return any(clashes[slot.day](shift, slot.starts[-1])[0] for shift, slot in self._slots)

    def _wide_band(self) -> Callable[[Shift, int], int]:
        """Equal bands, each so narrow that it can be worked two days running."""
        timeline, bands = self.timeline, {}
        for shift in dict(self._slots):
            clock = [
                timeline.edges[at] % DAY for kind, slot in self._slots if kind == shift for at in slot.starts
            ]
            reach = max(clock) - min(clock) + timeline.interval
            leeway = DAY - shift.length - self.rest
            if leeway < 0:
                leeway = _NEAR
            whole_intervals = leeway // timeline.interval * timeline.interval
            widest = whole_intervals + timeline.interval  # a band holds the starts at both its ends
            bands[shift] = min(clock), reach / math.ceil(reach / widest - TINY)
        return lambda shift, at: int((timeline.edges[at] % DAY - bands[shift][0]) / bands[shift][1] + TINY)

    def choices(self, freedom: Freedom) -> list[list[DayChoice]]:
        """For each day."""
        bands: list[Callable[[Shift, int], Hashable]] = [lambda _shift, _start: 0] * 7
        if self.rest_matters and freedom is Freedom.EVERY_WEEK:
            bands = [self._clashes(day) for day in range(7)]
        elif self.rest_matters and freedom is not Freedom.NO_REST:
            bands = [self._wide_band()] * 7
        found = [[DayChoice()] for _ in range(7)]
        for shift, slot in self._slots:
            band_of = {start: bands[slot.day](shift, start) for start in slot.starts}
            for _, starts in groupby(slot.starts, band_of.get):
                found[slot.day].append(DayChoice(shift, slot._replace(starts=tuple(starts)), shift.cost))
        return found

    def pool(self, freedom: Freedom) -> Pool | None:
        """None if no week is left."""
        steps = _Network(self, self.choices(freedom), freedom).steps
        contract = self.group.contract
        most = next(cap for cap in (contract.people, contract.most, math.inf) if cap is not None)
        return Pool(tuple(steps), contract.people or 0, most) if steps else None

    def steadiest_pool(self) -> Pool:
        """With the least freedom that leaves any week. If none does, the refusal names the rule."""
        for freedom in (Freedom.STEADY, Freedom.WIDE_BANDS, Freedom.EVERY_WEEK):
            try:
                if pool := self.pool(freedom):
                    return pool
            except TooManyWeeks:
                continue
        raise InputError(f"Contract {self.group.contract.name}", ..., self._why_no_week())

    def _why_no_week(self) -> str:
        contract = self.group.contract
        hours = " to ".join(dict.fromkeys(f"{each:g}" for each in (contract.min_hours, contract.max_hours)))
        if not self._slots:
            return (
                "none of its shifts fits the opening hours on a day that can be worked; shorten or move one"
            )
        days = min(contract.max_days, len({slot.day for _, slot in self._slots}))
        totals = possible_hours(dict(self._slots), days)
        if not any(contract.min_hours - TINY <= total <= contract.max_hours + TINY for total in totals):
            nearest = [max(total for total in totals if total < contract.min_hours)]
            nearest += [total for total in totals if total > contract.max_hours][:1]
            return (
                f"its shifts on up to {days} days cannot add up to {hours} paid hours, only to "
                f"{' or '.join(f'{total:g}' for total in nearest)}; change the hours, the days or the shifts"
            )
        try:
            if self.pool(Freedom.NO_REST):
                return f"no week of {hours} hours was found with {self.rest:g} hours of rest between shifts"
            apart = replace(self, group=replace(self.group, contract=replace(contract, together=False)))
            if apart.pool(Freedom.NO_REST):
                return f"no week of {hours} hours leaves two days off together"
        except TooManyWeeks:
            return "its shifts can be combined in too many ways; give fewer lengths"
        return f"the shifts that fit each of its days cannot add up to {hours} paid hours"


class _Network:
    """Built depth first. Two nodes with the same steps onward are one."""

    def __init__(self, weeks: Weeks, choices: Sequence[Sequence[DayChoice]], freedom: Freedom) -> None:
        self.contract, self.choices = weeks.group.contract, choices
        self.keeps_rest = freedom is not Freedom.NO_REST
        self.is_steady = freedom is Freedom.STEADY and weeks.rest_matters
        self.repeats = weeks.repeat
        self.bounds = [[self._bounds(choice, weeks) for choice in day] for day in choices]
        worked = [[each for each in day if each] for day in self.bounds]
        self.first_start_after = [
            min((each.first for later in worked[day + 1 :] for each in later), default=WEEK)
            for day in range(7)
        ]
        self.last_rested = max((each.rested for day in worked for each in day), default=0.0)
        self.longest = max((each.paid for day in worked for each in day), default=0.0)
        self.steps: list[Step] = []
        self.tried = 0
        self.nodes: dict[tuple[int, _Week], int | None] = {}
        self.nodes_by_steps: dict[Hashable, int] = {}
        self._node(0, _Week(lacks_two_off=self.contract.together))

    @staticmethod
    def _bounds(choice: DayChoice, weeks: Weeks) -> _Bounds | None:
        if not (choice.shift and choice.slot):
            return None
        first, last = (float(weeks.timeline.edges[choice.slot.starts[end]]) for end in (0, -1))
        return _Bounds(first, last, last + choice.shift.length + weeks.rest, paid_hours(choice.shift))

    def _node(self, day: int, week: _Week) -> int | None:
        days_left = min(7 - day, self.contract.max_days - week.days)
        if week.paid + days_left * self.longest < self.contract.min_hours - TINY:
            return None
        if day == 7:
            return None if week.lacks_two_off and not (week.began_off and week.was_off) else END
        if (day, week) not in self.nodes:
            self.nodes[day, week] = self._new_node(day, week)
        return self.nodes[day, week]

    def _new_node(self, day: int, week: _Week) -> int | None:
        work.check()
        self.tried += len(self.choices[day])
        if self.tried > _MOST_TRIED:
            raise TooManyWeeks
        onward = []
        for place, bounds in enumerate(self.bounds[day]):
            after = self._after_work(day, week, bounds) if bounds else self._after_day_off(day, week)
            if after and (head := self._node(day + 1, after)) is not None:
                onward.append((place, head))
        if not onward:
            return None
        key = day, tuple(onward)
        if key not in self.nodes_by_steps:
            node = self.nodes_by_steps[key] = len(self.nodes_by_steps) + 1
            self.steps += [Step(node, head, *self.choices[day][place]) for place, head in onward]
        return self.nodes_by_steps[key]

    def _after_day_off(self, day: int, week: _Week) -> _Week:
        lacks = week.lacks_two_off and not week.was_off
        return week._replace(
            rested=week.rested if week.rested > self.first_start_after[day] else 0.0,
            began_off=lacks and (week.began_off or day == 0),
            was_off=lacks,
            lacks_two_off=lacks,
        )

    def _after_work(self, day: int, week: _Week, shift: _Bounds) -> _Week | None:
        paid, rested, rested_by = round(week.paid + shift.paid, 6), 0.0, week.rested_by
        if week.days == self.contract.max_days or paid > self.contract.max_hours + 10 * TINY:
            return None
        if self.keeps_rest:
            if self.repeats and not week.days and shift.first + WEEK < self.last_rested:
                rested_by = shift.first + WEEK
            if shift.first < week.rested - TINY or shift.rested > rested_by + TINY:
                return None
            rested = shift.rested if shift.rested > self.first_start_after[day] else 0.0
        time_of_day = week.time_of_day
        if self.is_steady:
            middle = (shift.first + shift.last) / 2 % DAY
            if time_of_day is None:
                time_of_day = shift.first % DAY - _NEAR / 2, shift.last % DAY + _NEAR / 2
            elif not time_of_day[0] <= middle <= time_of_day[1]:
                return None
        return _Week(
            week.days + 1, paid, rested, rested_by, time_of_day, week.began_off, False, week.lacks_two_off
        )


def with_hours_that_fit(group: Group, timeline: Timeline, every_spell: bool) -> Group:
    """With its least hours lowered to what its shifts can reach. If it is to cover `every_spell` of the
    opening hours, they are so low that a week can hold the shortest too."""
    contract, days = group.contract, Weeks(group, timeline, rest=0.0, repeat=False).choices(Freedom.NO_REST)
    shifts = [[choice.shift for choice in day if choice.shift] for day in days]
    longest = sorted((max(map(paid_hours, day)) for day in shifts if day), reverse=True)
    if not longest:
        return group
    fullest, kinds = longest[: contract.max_days], [shift for day in shifts for shift in day]
    totals = possible_hours(kinds, len(fullest))

    def reached(hours: float) -> float:
        return max(total for total in totals if total <= min(hours, contract.max_hours) + TINY)

    least, most = reached(sum(fullest)), contract.max_hours
    if every_spell:
        openings = np.count_nonzero(timeline.is_open & ~np.roll(timeline.is_open, 1))
        has_split_days = openings > np.count_nonzero(
            timeline.is_open.reshape(-1, round(DAY / timeline.interval)).any(axis=1)
        )
        shortest_week = sum(fullest[:-1]) + longest[-1]
        if has_split_days:
            shortest_week = len(fullest) * min(map(paid_hours, kinds))
        least, most = reached(shortest_week), least
    return replace(
        group, contract=replace(contract, min_hours=min(contract.min_hours, least), max_hours=most)
    )


def reachable_in_week(group: Group, week: int, timeline: Timeline) -> Group:
    """Its terms for that week. Leave may leave only short days, and the hours then give way to what fits."""
    terms = group.in_week(week)
    return with_hours_that_fit(terms, timeline, every_spell=False) if group.leave_in(week) else terms
