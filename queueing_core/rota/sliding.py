"""The starts and stops of a draft, moved to where they do most. Nobody's days or kinds of shift change."""

from collections import defaultdict
from functools import lru_cache
from itertools import groupby
from statistics import median_low, multimode

import numpy as np

from queueing_core.base import work
from queueing_core.base.performance import Floats
from queueing_core.operation.hours import DAY
from queueing_core.rota.draft import PASSES, Draft
from queueing_core.rota.gains import SERVICE, WORTH_A_CHANGE, Gains
from queueing_core.rota.pools import Line, Worked
from queueing_core.rota.shifts import TINY
from queueing_core.rota.slots import Slot

_CHANGE_OF_START, _AN_HOUR_AWAY = 0.3 * SERVICE, 0.1 * SERVICE


def slide_shifts(draft: Draft, interval: float | None = None) -> None:
    """With the `interval` in hours, people also keep to their usual start where that costs little."""
    for _ in range(PASSES):
        settled, moved = set(), False
        for line in draft.lines:
            work.check()
            usual = _usual_starts(line, interval) if interval else {}
            for place, worked in enumerate(line.worked):
                usual_start = usual.get(worked.choice.slot.day // 7)
                if (worked, usual_start) in settled:
                    continue
                line.worked[place] = _slid(draft, worked, usual_start, interval or 0.0)
                if line.worked[place] == worked:
                    settled.add((worked, usual_start))
                else:
                    moved = True
        if not moved:
            return


def _slid(draft: Draft, worked: Worked, usual_start: float | None, interval: float) -> Worked:
    slot = worked.choice.slot
    if len(slot.starts) == 1 and all(stop.first == stop.last for stop in slot.stops):
        return worked

    losses = _losses(slot.starts, usual_start, interval)
    draft.cover(worked, -1)
    gains = Gains.beside(draft.task, draft.at_work, slot)
    best = gains.best_times(worked.choice, losses)
    if best != worked:
        at_best, now = (gains.of(each) - losses[slot.starts.index(each.start)] for each in (best, worked))
        if at_best > now + WORTH_A_CHANGE:
            worked = best
    draft.cover(worked, 1)
    return worked


@lru_cache(maxsize=4096)
def _losses(starts: tuple[int, ...], usual_start: float | None, interval: float) -> Floats:
    """For each start, by being away from the usual."""
    if usual_start is None:
        return np.zeros(len(starts))
    hours_away = abs(np.array(starts) * interval % DAY - usual_start)
    return _CHANGE_OF_START * (hours_away > TINY) + _AN_HOUR_AWAY * hours_away


def _usual_starts(line: Line, interval: float) -> dict[int, float]:
    """By week, the commonest time of day, and of several the middle one."""
    usual = {}
    for week, own in groupby(line.worked, lambda worked: worked.choice.slot.day // 7):
        times = sorted(round(worked.start * interval % DAY, 6) for worked in own)
        if len(times) > 1:
            usual[week] = times[0] if times[0] == times[-1] else median_low(multimode(times))
    return usual


def steady_the_starts(draft: Draft, interval: float) -> None:
    """Among those who hold one slot, whoever usually starts earlier in that week gets the earlier start."""
    holders: dict[Slot, list[tuple[Line, int]]] = defaultdict(list)
    for line in draft.lines:
        for place, worked in enumerate(line.worked):
            holders[worked.choice.slot].append((line, place))
    earlier: dict[tuple[Line, int], list[float]] = defaultdict(list)
    for slot in sorted(holders):
        week, middle = slot.day // 7, (slot.starts[0] + slot.starts[-1]) / 2 * interval % DAY
        in_order = sorted(holders[slot], key=lambda held: median_low(earlier[held[0], week] or [middle]))
        times = sorted((line.worked[place].start, line.worked[place].stops) for line, place in in_order)
        for (line, place), (start, stops) in zip(in_order, times, strict=True):
            line.worked[place] = Worked(line.worked[place].choice, start, stops)
            earlier[line, week].append(start * interval % DAY)
    slide_shifts(draft, interval)
