"""What one more person would gain by each way to work, against 1 for a person-interval less short."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.operation.need import Staff
from queueing_core.rota.choices import Choice
from queueing_core.rota.pools import Ways, Worked
from queueing_core.rota.slots import EVERYONE, Slot, Stop
from queueing_core.rota.task import Task

SERVICE = 1e-8  # for one more at the peak, where nobody is short
WORTH_A_CHANGE = 1e-2 * SERVICE  # anything less may be rounding
_OFF_THE_MIDDLE = 1e-4 * SERVICE  # for each interval by which a stop is, which only settles ties


class _StopTimes(NamedTuple):
    """For each time at which a stop may begin `after` the start: the place of the latest time that is then
    left for the stop before it, and what is lost by being off the middle."""

    length: int
    after: np.ndarray
    latest_before: np.ndarray
    tie_breaks: Floats


@lru_cache(maxsize=1024)
def _times_of(stops: tuple[Stop, ...]) -> list[_StopTimes]:
    found, before = [], Stop(0, 0, 0)
    for stop in stops:
        after = np.arange(stop.first, stop.last + 1)
        latest_before = np.minimum(after - stop.spacing, before.last) - before.first
        found.append(
            _StopTimes(stop.length, after, latest_before, _OFF_THE_MIDDLE * abs(after - after.mean()))
        )
        before = stop
    return found


class Gains:
    """From the gain `by_interval` in each layer of the need, from the interval `first` on. Past its
    end there is none, up to that `length`."""

    def __init__(self, by_interval: Floats, lap: int, first: int = 0, length: int = 0) -> None:
        self._by_interval, self._lap, self._first = by_interval, lap, first
        self._edges = (length or 2 * by_interval.shape[1]) + 1  # with room for shifts to run past the last
        self._sums: dict[tuple[int, ...], Floats] = {}

    @classmethod
    def beside(cls, task: Task, at_work: Staff, only_for: Slot | None = None) -> "Gains":
        """While these others are at work. Those for one slot are quicker to find."""
        span, lap = slice(0, 2 * task.count), task.lap
        if only_for and not task.laps(only_for):
            span, lap = slice(only_for.starts[0], only_for.starts[-1] + only_for.length), 0
        by_interval = (at_work[:, span] < task.missing[:, span]).astype(float)
        by_interval[EVERYONE] += SERVICE * task.worth(at_work[EVERYONE, span], span)
        return cls(by_interval, lap, span.start, span.stop - span.start)

    def _summed(self, layers: tuple[int, ...]) -> Floats:
        """The gain up to each edge. With a lap it is there twice: for those who start after the lap, and then
        for those who start before it."""
        if layers not in self._sums:
            gains = sum((self._by_interval[layer] for layer in layers[1:]), self._by_interval[layers[0]])
            rows = np.zeros((2 if self._lap else 1, self._edges))
            rows[:, 1 : len(gains) + 1] = gains
            if self._lap:
                rows[1, self._lap + 1 : self._lap + len(gains) + 1] += gains
            self._sums[layers] = rows.cumsum(axis=1).ravel()
        return self._sums[layers]

    def of(self, worked: Worked) -> float:
        sums = self._summed(worked.choice.slot.layers)
        offset = self._edges if worked.start < self._lap else -self._first
        return float(sum(sums[offset + ends] - sums[offset + begins] for begins, ends in worked.spells()))

    def _tables(self, slot: Slot, starts: np.ndarray) -> list[Floats]:
        """One for the shift, and one after each of its stops. Each has the best gain so far, by the start and
        by when that stop begins."""
        offsets = self._edges * (starts < self._lap) if self._lap else -self._first
        sums, places = self._summed(slot.layers), (starts + offsets)[:, None]
        tables = [sums[places + slot.length] - sums[places]]
        for stop in _times_of(slot.stops):
            best_before, begins = tables[-1], places + stop.after
            if best_before.shape[1] > 1:
                best_before = np.maximum.accumulate(best_before, axis=1)[:, stop.latest_before]
            tables.append(best_before + (sums[begins] - sums[begins + stop.length]) - stop.tie_breaks)
        return tables

    def of_each_choice(self, ways: Ways) -> Floats:
        """At its best times."""
        gains = np.zeros(len(ways.choices))
        for alike in ways.by_shape:
            by_start = self._tables(alike.slot, alike.starts)[-1].max(axis=1)
            gains[alike.choices] = np.maximum.reduceat(by_start, alike.firsts)
        return gains

    def best_times(self, choice: Choice, losses: Floats | float = 0.0) -> Worked:
        """Each start may have a loss of its own."""
        slot = choice.slot
        if len(slot.starts) == 1 and not slot.stops:
            return Worked(choice, slot.starts[0], ())
        tables = self._tables(slot, np.array(slot.starts))
        best = int((tables[-1].max(axis=1) - losses).argmax())
        after = _best_stops(slot.stops, [table[best] for table in tables[1:]])
        return Worked(choice, slot.starts[best], tuple(slot.starts[best] + each for each in after))


def _best_stops(stops: Sequence[Stop], gains: Sequence[Floats]) -> list[int]:
    """How long after the start each begins, found from the last to the first."""
    found: list[int] = []
    latest = max((stop.last for stop in stops), default=0)
    for stop, by_time in zip(reversed(stops), reversed(gains), strict=True):
        found.insert(0, stop.first + int(by_time[: latest - stop.first + 1].argmax()))
        latest = found[0] - stop.spacing
    return found
