"""Kinds of shift, and the intervals in which they are worked. Times are hours from the first midnight."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError, items_of, number, positive, store, whole
from queueing_core.base.performance import Floats
from queueing_core.operation.demand import Demand

TINY = 1e-6  # hours
PAUSE_LEEWAY = 1.0  # hours either side of the middle
AROUND_A_BREAK = 1.0  # hours of work, at least, on each side of a paid break
MAX_BREAKS = 6  # in one shift

Span = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Shift:
    """A kind of shift. Its `length` includes an unpaid `pause`.

    It can start from `earliest` to `latest` each day, past midnight if need be, and once in `every` hours
    if that is given. `most` caps the people who start it on one day. The pause begins from `pause_earliest`
    to `pause_latest` hours after the start, or else within an hour of the middle. `breaks` are the lengths
    of paid breaks, which lie at least an hour from its ends, from the pause and from each other.
    """

    name: str
    length: float
    cost: float
    pause: float = 0.0
    earliest: float = 0.0
    latest: float = 24.0
    every: float = 0.0
    most: int | None = None
    pause_earliest: float | None = None
    pause_latest: float | None = None
    breaks: Sequence[float] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError("name", self.name, "give text")
        positive(f"Shift {self.name}: length", self.length, 24)
        for field in ("pause", "earliest", "latest", "every"):
            number(f"Shift {self.name}: {field}", getattr(self, field), 0, 24)
        if self.pause >= self.length:
            raise InputError(f"Shift {self.name}", ..., "its break is as long as the shift; lengthen it")
        number(f"Shift {self.name}: cost", self.cost)
        if self.most is not None:
            whole(f"Shift {self.name}: most", self.most, 0)
        if self.pause_earliest is not None:
            number(f"Shift {self.name}: pause_earliest", self.pause_earliest, 0, self.length - self.pause)
        if self.pause_latest is not None:
            number(f"Shift {self.name}: pause_latest", self.pause_latest, self.pause_earliest or 0, 24)
        called, wanted = f"Shift {self.name}: breaks", f"give a list of up to {MAX_BREAKS} lengths in hours"
        breaks = items_of(called, self.breaks, MAX_BREAKS, wanted)
        if len(breaks) > MAX_BREAKS:
            raise InputError(called, self.breaks, wanted)
        store(self, breaks=tuple(positive(called, length, 24) for length in breaks))
        if breaks and not has_room_for(self.breaks, self.length, self.pause):
            remedy = (
                "they do not fit with an hour of work on each side of each; give fewer, or a longer shift"
            )
            raise InputError(called, self.breaks, remedy)


def has_room_for(breaks: Sequence[float], length: float, pause: float) -> bool:
    spells_of_work = len(breaks) + (2 if pause else 1)
    return sum(breaks) + pause + AROUND_A_BREAK * spells_of_work <= length + TINY


class ShiftPart(NamedTuple):
    """It begins so many hours `after` the start of the whole."""

    after: float
    shift: Shift


@dataclass(frozen=True, kw_only=True)
class SplitShift(Shift):
    """Its `pause` is all the time between its `parts`, during which it may be closed."""

    parts: tuple[ShiftPart, ...]

    @classmethod
    def of(cls, shifts: Sequence[Shift]) -> "SplitShift":
        """Each of the `shifts` has one start and no pause. They are in order."""
        start = shifts[0].earliest
        parts = tuple(ShiftPart((each.earliest - start) % 24, each) for each in shifts)
        length = parts[-1].after + shifts[-1].length
        return cls(
            name="Split shift",
            length=length,
            pause=length - sum(each.length for each in shifts),
            cost=sum(each.cost for each in shifts),
            earliest=start,
            latest=start,
            parts=parts,
        )


def parts_of(shift: Shift) -> tuple[ShiftPart, ...]:
    return shift.parts if isinstance(shift, SplitShift) else (ShiftPart(0.0, shift),)


@dataclass(frozen=True, kw_only=True)
class TimedShift(Shift):
    """A shift as somebody works it: its paid breaks begin so many hours after its start. Those that
    `are_free` were placed by us, and may be placed again."""

    breaks_after: tuple[float, ...]
    are_free: bool = False


def untimed(shift: Shift) -> Shift:
    if not isinstance(shift, TimedShift):
        return shift
    return Shift(**{field.name: getattr(shift, field.name) for field in fields(Shift)})


def with_breaks_after(shift: Shift, hours: Sequence[float], are_free: bool = False) -> Shift:
    if not shift.breaks:
        return shift
    terms = {field.name: getattr(shift, field.name) for field in fields(Shift)}
    return TimedShift(**terms, breaks_after=tuple(round(each, 9) for each in hours), are_free=are_free)


@dataclass(frozen=True, eq=False)
class Timeline:
    """Equal intervals from the hour `first`. No shift reaches outside those that `is_open` marks.
    Work counts in the intervals that it fills, or on one that `rounds_times`, in those that it half fills."""

    first: float
    interval: float
    is_open: np.ndarray
    cyclic: bool = False
    rounds_times: bool = False

    @classmethod
    def of(cls, demand: Demand) -> "Timeline":
        is_open = demand.opening_hours.share_open(demand.times_of_week, demand.interval) > 0
        return cls(demand.first, demand.interval, is_open & ~demand.is_barely_open, demand.cyclic)

    @property
    def count(self) -> int:
        return len(self.is_open)

    @cached_property
    def edges(self) -> Floats:
        return self.first + self.interval * np.arange(self.count + 1)

    def intervals_taken_by(self, hours: float) -> int:
        """By a stop of that length, which begins at an edge."""
        exact = round(hours / self.interval, 5)
        return math.floor(exact + 0.5) if self.rounds_times else math.ceil(exact)

    def worked(self, start: float, end: float, stops: Iterable[Span] = ()) -> np.ndarray:
        """The intervals that count as worked, without those of the `stops`. They may run past the last."""

        def place(hour: float) -> float:
            exact = round((hour - self.first) / self.interval, 5)
            return math.floor(exact + 0.5) if self.rounds_times else exact

        places = np.arange(max(math.ceil(place(start)), 0), math.floor(place(end)))
        for begins, ends in stops:
            places = places[(places + 1 <= place(begins)) | (places >= place(ends))]
        return places


def paid_hours(shift: Shift) -> float:
    return shift.length - shift.pause
