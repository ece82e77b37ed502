"""The ways in which a shift fits into a day. Times are intervals, unless they are said to be hours."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.operation.hours import DAY
from queueing_core.rota.shifts import (
    AROUND_A_BREAK,
    PAUSE_LEEWAY,
    TINY,
    Shift,
    SplitShift,
    Timeline,
    parts_of,
)

EVERYONE = 0  # the first layer of a need. Each further one is a role's


class Stop(NamedTuple):
    """A pause or a paid break. It begins from `first` to `last` after the shift's start, and at least
    `spacing` after the stop before it began."""

    length: int
    first: int
    last: int
    spacing: int = 0
    is_paid: bool = False


class Slot(NamedTuple):
    """Some `starts` on one day for shifts of one shape, whose people count in these `layers` of the need.
    People who hold the same slot can swap their starts."""

    day: int
    starts: tuple[int, ...]
    length: int
    stops: tuple[Stop, ...]
    layers: tuple[int, ...] = (EVERYONE,)

    @property
    def shape(self) -> "Slot":
        """All but its starts."""
        return self._replace(starts=())

    @property
    def at_work(self) -> int:
        return self.length - sum(stop.length for stop in self.stops)


@lru_cache(maxsize=256)
def slots_of(shift: Shift, timeline: Timeline) -> tuple[Slot, ...]:
    """For each day on which the shift fits. An interval counts only if it is worked whole."""
    length = _at_most(shift.length, timeline.interval)
    if isinstance(shift, SplitShift):
        orders = [_stops_of_a_split(shift, timeline.interval)]
    else:
        orders = _orders_of_stops(shift, timeline.interval)
    first_day_begins = timeline.first if timeline.cyclic else 0.0
    by_day: dict[int, list[int]] = {}
    for start in _starts(shift, timeline):
        by_day.setdefault(int((timeline.edges[start] - first_day_begins + TINY) // DAY), []).append(start)
    return tuple(
        Slot(day, tuple(starts), length, stops) for day, starts in by_day.items() for stops in orders
    )


def _at_most(hours: float, interval: float) -> int:
    return math.floor(hours / interval + TINY)


def _at_least(hours: float, interval: float) -> int:
    return math.ceil(hours / interval - TINY)


def _orders_of_stops(shift: Shift, interval: float) -> list[tuple[Stop, ...]]:
    """The paid breaks are shared as equally as fits between the times before and after the pause."""
    length, pause = _at_most(shift.length, interval), _at_least(shift.pause, interval)
    if length < (pause + 2 if pause else 1):
        remedy = "it has no whole interval of work on each side of its break; lengthen it"
        raise InputError(f"Shift {shift.name}", ..., remedy)
    breaks = [(hours, _paid_break(hours, shift, interval)) for hours in shift.breaks]
    orders = {0: _spaced(breaks, interval)}
    if pause:
        the_pause = (shift.pause, Stop(pause, *_pause_window(shift, length, pause, interval)))
        orders = {
            before: _spaced([*breaks[:before], the_pause, *breaks[before:]], interval)
            for before in range(len(breaks) + 1)
        }
    imbalance = {
        before: abs(2 * before - len(breaks)) for before, stops in orders.items() if stops is not None
    }
    if not imbalance:
        remedy = (
            f"in intervals of {interval:g} hours they do not fit with an hour of work on each side of each; "
            "give fewer, or shorter intervals"
        )
        raise InputError(f"Shift {shift.name}: breaks", ..., remedy)
    return [orders[before] or () for before, each in imbalance.items() if each == min(imbalance.values())]


def _paid_break(hours: float, shift: Shift, interval: float) -> Stop:
    length = _at_least(hours, interval)
    last = min(
        _at_most(shift.length - AROUND_A_BREAK - hours, interval), _at_most(shift.length, interval) - length
    )
    return Stop(length, _at_least(AROUND_A_BREAK, interval), last, is_paid=True)


def _spaced(in_order: Sequence[tuple[float, Stop]], interval: float) -> tuple[Stop, ...] | None:
    """The stops, each given with its hours, narrowed to the times that leave room for the others. None if
    there are none."""
    stops = [stop for _, stop in in_order]
    for place in range(1, len(stops)):
        hours_before, _ = in_order[place - 1]
        spacing = _at_least(hours_before + AROUND_A_BREAK, interval)
        first = max(stops[place].first, stops[place - 1].first + spacing)
        stops[place] = stops[place]._replace(first=first, spacing=spacing)
    for place in reversed(range(len(stops) - 1)):
        following = stops[place + 1]
        stops[place] = stops[place]._replace(last=min(stops[place].last, following.last - following.spacing))
    return tuple(stops) if all(stop.first <= stop.last for stop in stops) else None


def _pause_window(shift: Shift, length: int, pause: int, interval: float) -> tuple[int, int]:
    middle, leeway = (length - pause) // 2, max(round(PAUSE_LEEWAY / interval), 1)
    first, last = max(middle - leeway, 1), min(middle + leeway, length - pause - 1)
    if shift.pause_earliest is not None:
        first = _at_least(shift.pause_earliest, interval)
        last = max(last, first)
    if shift.pause_latest is not None:
        last = _at_most(shift.pause_latest, interval)
        if shift.pause_earliest is None:
            first = min(first, last)
    last = min(last, length - pause)
    if first > last:
        remedy = "no interval begins while its break may; allow the break more time"
        raise InputError(f"Shift {shift.name}", ..., remedy)
    return first, last


def _stops_of_a_split(shift: SplitShift, interval: float) -> tuple[Stop, ...]:
    """The time between two parts is a pause that cannot move."""
    stops = []
    for after, part in shift.parts:
        later = _at_least(after, interval)
        [own] = _orders_of_stops(part, interval)
        stops += [stop._replace(first=stop.first + later, last=stop.last + later) for stop in own]
    for before, following in pairwise(shift.parts):
        begins = _at_most(before.after + before.shift.length, interval)
        stops.append(Stop(_at_least(following.after, interval) - begins, begins, begins))
    return tuple(sorted(stops, key=lambda stop: stop.first))


def _starts(shift: Shift, timeline: Timeline) -> list[int]:
    """The intervals in which the shift may start and have all its work within the opening hours."""
    count, interval = timeline.count, timeline.interval
    if _at_least(shift.length, interval) > count:
        return []
    next_lap = timeline.is_open if timeline.cyclic else np.zeros(count, bool)
    open_so_far = np.cumsum(np.concatenate([[0], timeline.is_open, next_lap]))
    fits = np.ones(count, bool)
    for after, part in parts_of(shift):
        begins, ends = _at_most(after, interval), _at_least(after + part.length, interval)
        fits &= open_so_far[ends : ends + count] - open_so_far[begins : begins + count] == ends - begins
    window = shift.latest - shift.earliest
    if window < 0:
        window += DAY
    hours = timeline.edges[:-1]
    in_window = (hours - shift.earliest + TINY) % DAY <= window + 2 * TINY
    starts, previous = [], -math.inf
    for start in np.flatnonzero(fits & in_window).tolist():
        if hours[start] - previous >= shift.every - TINY:
            starts.append(start)
            previous = hours[start]
    return starts
