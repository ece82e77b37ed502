"""Kinds of shift, and the ways in which they fit into a day. Times are hours from the first midnight."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError, number, positive, whole
from queueing_core.base.performance import Floats
from queueing_core.operation.demand import Demand

TINY = 1e-6  # hours
_PAUSE_LEEWAY = 1.0  # hours either side of the middle


@dataclass(frozen=True, kw_only=True)
class Shift:
    """A kind of shift. Its `length` includes an unpaid `pause`.

    It can start from `earliest` to `latest` each day, past midnight if need be, and once in `every` hours
    if that is given. `most` caps the people who start it on one day. The pause begins from `pause_earliest`
    to `pause_latest` hours after the start, or else within an hour of the middle.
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

    def worked(
        self, start: float, end: float, pause_start: float | None, pause_end: float | None
    ) -> np.ndarray:
        """The intervals that count as worked. They may run past the last."""

        def place(hour: float) -> float:
            exact = round((hour - self.first) / self.interval, 5)
            return math.floor(exact + 0.5) if self.rounds_times else exact

        places = np.arange(max(math.ceil(place(start)), 0), math.floor(place(end)))
        if pause_start is None or pause_end is None:
            return places
        return places[(places + 1 <= place(pause_start)) | (places >= place(pause_end))]


def paid_hours(shift: Shift) -> float:
    return shift.length - shift.pause


class Slot(NamedTuple):
    """Some `starts` on one day for shifts of one shape, all in intervals. The pause begins from
    `first_pause` to `last_pause` after the start. People who hold the same slot can swap their starts."""

    day: int
    starts: tuple[int, ...]
    length: int
    pause: int
    first_pause: int
    last_pause: int


def slots_of(shift: Shift, timeline: Timeline) -> list[Slot]:
    """One for each day on which the shift fits. An interval counts only if it is worked whole."""
    length = math.floor(shift.length / timeline.interval + TINY)
    pause = math.ceil(shift.pause / timeline.interval - TINY)
    if length < (pause + 2 if pause else 1):
        remedy = "it has no whole interval of work on each side of its break; lengthen it"
        raise InputError(f"Shift {shift.name}", ..., remedy)
    window = _pause_window(shift, length, pause, timeline.interval) if pause else (0, 0)
    first_day_begins = timeline.first if timeline.cyclic else 0.0
    by_day: dict[int, list[int]] = {}
    for start in _starts(shift, timeline):
        by_day.setdefault(int((timeline.edges[start] - first_day_begins + TINY) // 24), []).append(start)
    return [Slot(day, tuple(starts), length, pause, *window) for day, starts in by_day.items()]


def _pause_window(shift: Shift, length: int, pause: int, interval: float) -> tuple[int, int]:
    middle, leeway = (length - pause) // 2, max(round(_PAUSE_LEEWAY / interval), 1)
    first, last = max(middle - leeway, 1), min(middle + leeway, length - pause - 1)
    if shift.pause_earliest is not None:
        first = math.ceil(shift.pause_earliest / interval - TINY)
        last = max(last, first)
    if shift.pause_latest is not None:
        last = math.floor(shift.pause_latest / interval + TINY)
        if shift.pause_earliest is None:
            first = min(first, last)
    last = min(last, length - pause)
    if first > last:
        remedy = "no interval begins while its break may; allow the break more time"
        raise InputError(f"Shift {shift.name}", ..., remedy)
    return first, last


def _starts(shift: Shift, timeline: Timeline) -> list[int]:
    """The intervals in which the shift may start and lie wholly within the opening hours."""
    touched = math.ceil(shift.length / timeline.interval - TINY)
    if touched > timeline.count:
        return []
    window = shift.latest - shift.earliest
    if window < 0:
        window += 24
    next_lap = timeline.is_open if timeline.cyclic else np.zeros(timeline.count, bool)
    open_so_far = np.cumsum(np.concatenate([[0], timeline.is_open, next_lap]))
    hours = timeline.edges[:-1]
    fits = open_so_far[touched : touched + timeline.count] - open_so_far[: timeline.count] == touched
    in_window = (hours - shift.earliest + TINY) % 24 <= window + 2 * TINY
    starts, previous = [], -math.inf
    for start in np.flatnonzero(fits & in_window).tolist():
        if hours[start] - previous >= shift.every - TINY:
            starts.append(start)
            previous = hours[start]
    return starts
