"""A rota in hand, improved a person or a shift at a time. Times are intervals.

Every change keeps the rules, and is judged by the shortage, then the cost, and then the service.
"""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.performance import Floats
from queueing_core.rota.shifts import Slot
from queueing_core.rota.task import Task
from queueing_core.rota.weeks import END, Pool, Step

# Against 1 for a person-interval short. The costliest week weighs a half.
_SERVICE = 1e-8
_GAIN = 1e-3 * _SERVICE  # anything less is rounding
_CHANGE_OF_START, _AN_HOUR_AWAY = 0.3 * _SERVICE, 0.1 * _SERVICE
_PASSES = 4


class Worked(NamedTuple):
    slot: Slot
    start: int
    pause_at: int

    def intervals(self) -> np.ndarray:
        """They may run past the last."""
        resumes, ends = self.pause_at + self.slot.pause, self.start + self.slot.length
        return np.append(np.arange(self.start, self.pause_at), np.arange(resumes, ends))


@dataclass(eq=False)
class RotaLine:
    """One person's `path` of steps through their pool, and what they work on those with a shift."""

    pool: Pool
    path: tuple[int, ...]
    worked: list[Worked]

    @property
    def steps(self) -> list[Step]:
        return [self.pool.steps[place] for place in self.path]

    @property
    def cost(self) -> float:
        return sum(step.cost for step in self.steps)


@lru_cache(maxsize=4096)
def _ways(slot: Slot) -> tuple[np.ndarray, np.ndarray]:
    """Every start with every pause, the middle pause first."""
    offsets = np.arange(slot.first_pause, slot.last_pause + 1, dtype=np.int32)
    offsets = offsets[np.argsort(abs(offsets - offsets.mean()), kind="stable")]
    starts = np.repeat(np.array(slot.starts, np.int32), len(offsets))
    return starts, starts + np.tile(offsets, len(slot.starts))


def _gains(slot: Slot, gained_by: Floats) -> Floats:
    starts, pauses = _ways(slot)
    return (
        gained_by[starts + slot.length]
        - gained_by[starts]
        - gained_by[pauses + slot.pause]
        + gained_by[pauses]
    )


def _way(slot: Slot, place: int) -> Worked:
    starts, pauses = _ways(slot)
    return Worked(slot, int(starts[place]), int(pauses[place]))


class Draft:
    def __init__(self, task: Task, pools: Sequence[Pool], lines: Sequence[RotaLine] = ()) -> None:
        self.task, self.pools = task, pools
        self.lines: dict[RotaLine, None] = {}
        self.at_work = np.zeros(len(task.needed), np.int64)
        self.people: Counter[Pool] = Counter()
        self.started: Counter[Hashable] = Counter()
        self.has_caps = any(task.caps_on(step) for pool in pools for step in pool.steps)
        self.cost_weight = 0.5 / (7 * max(step.cost for pool in pools for step in pool.steps) or 1.0)
        for line in lines:
            self.add(line)

    @property
    def short(self) -> int:
        return int(np.maximum(self.task.missing - self.at_work, 0).sum())

    @property
    def cost(self) -> float:
        return sum(line.cost for line in self.lines)

    @property
    def is_whole(self) -> bool:
        return all(self.people[pool] >= pool.fewest for pool in self.pools)

    def add(self, line: RotaLine) -> None:
        self.lines[line] = None
        self._count(line, 1)

    def remove(self, line: RotaLine) -> None:
        del self.lines[line]
        self._count(line, -1)

    def _count(self, line: RotaLine, people: int) -> None:
        self.people[line.pool] += people
        for worked in line.worked:
            self._cover(worked, people)
        if self.has_caps:
            for step in line.steps:
                for cap, _ in self.task.caps_on(step):
                    self.started[cap] += people

    def _cover(self, worked: Worked, people: int) -> None:
        count, resumes = len(self.at_work), worked.pause_at + worked.slot.pause
        for begins, ends in ((worked.start, worked.pause_at), (resumes, worked.start + worked.slot.length)):
            self.at_work[begins:ends] += people
            if ends > count:
                self.at_work[max(begins - count, 0) : ends - count] += people

    def _gained_by(self) -> Floats:
        """What one more person would gain from the beginning to each edge, over two laps."""
        gains = (self.at_work < self.task.missing) + _SERVICE * self.task.worth(self.at_work)
        return np.cumsum(np.concatenate([[0.0], gains, gains]))

    def _room(self, step: Step) -> float:
        return min((most - self.started[cap] for cap, most in self.task.caps_on(step)), default=math.inf)

    def best_line(self, pool: Pool) -> tuple[RotaLine, float] | None:
        """For one more person, and its gain less its cost. None if the caps leave no path."""
        work.check()
        gained_by, best = self._gained_by(), {}
        for slot in pool.slots:
            gains = _gains(slot, gained_by)
            place = int(gains.argmax())
            best[slot] = float(gains[place]), place
        onward: dict[int, tuple[float, int]] = {END: (0.0, -1)}
        for place, step in enumerate(pool.steps):
            if step.head in onward and not (self.has_caps and self._room(step) < 1):
                gain = (
                    onward[step.head][0]
                    - self.cost_weight * step.cost
                    + (best[step.slot][0] if step.slot else 0)
                )
                if step.tail not in onward or gain > onward[step.tail][0] + _GAIN:
                    onward[step.tail] = gain, place
        if pool.source not in onward:
            return None
        path, node = [], pool.source
        while node != END:
            path.append(onward[node][1])
            node = pool.steps[path[-1]].head
        slots = [held for place in path if (held := pool.steps[place].slot)]
        return RotaLine(pool, tuple(path), [_way(slot, best[slot][1]) for slot in slots]), onward[
            pool.source
        ][0]

    def _intervals(self, line: RotaLine) -> np.ndarray:
        each = [worked.intervals() for worked in line.worked]
        return np.concatenate([np.empty(0, np.int64), *each]) % len(self.at_work)

    def _add_alike(self, line: RotaLine, people: float) -> None:
        people = min(people, line.pool.most - self.people[line.pool], *map(self._room, line.steps))
        for _ in range(max(int(people), 1)):
            self.add(RotaLine(line.pool, line.path, list(line.worked)))

    def fill(self) -> None:
        """Give everyone who is employed a line, and then take people on while that mends a shortage."""
        for pool in self.pools:
            while self.people[pool] < pool.fewest and (best := self.best_line(pool)):
                self._add_alike(best[0], (pool.fewest - self.people[pool]) // 20)
        while self.short:
            open_pools = [pool for pool in self.pools if self.people[pool] < pool.most]
            useful = [best for pool in open_pools if (best := self.best_line(pool)) and best[1] > 0.4]
            if not useful:
                return
            line, _ = max(useful, key=lambda best: best[1] / (best[0].cost or 1e-9))
            short = (self.task.missing - self.at_work)[self._intervals(line)]
            # A large shortage is filled a quarter at a time: quickly, yet so that other lines get a turn.
            needed_throughout = short[short > 0].min()
            quarter_of_the_usual = np.median(short) // 4
            self._add_alike(line, max(needed_throughout, quarter_of_the_usual))

    def let_go_of_spare_people(self) -> None:
        for line in sorted(self.lines, key=lambda line: -line.cost):
            if self.people[line.pool] > line.pool.fewest:
                intervals = self._intervals(line)
                if (self.at_work[intervals] > self.task.missing[intervals]).all():
                    self.remove(line)

    def replan_people(self) -> None:
        """Each in turn gets the best week that the others leave."""
        for _ in range(_PASSES):
            settled, moved = set(), False
            for line in list(self.lines):
                if (alike := (line.pool, line.path, *line.worked)) in settled:
                    continue
                self.remove(line)
                gained_by = self._gained_by()
                gain = (
                    sum(self._gain(worked, gained_by) for worked in line.worked)
                    - self.cost_weight * line.cost
                )
                best = self.best_line(line.pool)
                if best and best[1] > gain + 10 * _GAIN:
                    line, moved = best[0], True
                else:
                    settled.add(alike)
                self.add(line)
            if not moved:
                return

    @staticmethod
    def _gain(worked: Worked, gained_by: Floats) -> float:
        whole = gained_by[worked.start + worked.slot.length] - gained_by[worked.start]
        return float(whole - gained_by[worked.pause_at + worked.slot.pause] + gained_by[worked.pause_at])

    def slide_shifts(self, interval: float | None = None) -> None:
        """Each start and pause goes where it does most. With the `interval` in hours, people also keep to
        their usual start where that costs little."""
        for _ in range(_PASSES):
            settled, moved = set(), False
            for line in self.lines:
                work.check()
                usual = _usual_start(line, interval) if interval else None
                for place, worked in enumerate(line.worked):
                    if (worked, usual) not in settled:
                        line.worked[place] = self._slid(worked, usual, interval or 0.0)
                        if line.worked[place] == worked:
                            settled.add((worked, usual))
                        else:
                            moved = True
            if not moved:
                return

    def _slid(self, worked: Worked, usual: float | None, interval: float) -> Worked:
        starts, pauses = _ways(worked.slot)
        if len(starts) == 1:
            return worked
        self._cover(worked, -1)
        gains = _gains(worked.slot, self._gained_by())
        if usual is not None:
            away = abs(starts * interval % 24 - usual)
            gains -= _CHANGE_OF_START * (away > 1e-6) + _AN_HOUR_AWAY * away
        now, best = ((starts == worked.start) & (pauses == worked.pause_at)).argmax(), int(gains.argmax())
        if gains[best] > gains[now] + 10 * _GAIN:
            worked = _way(worked.slot, best)
        self._cover(worked, 1)
        return worked

    def steady_the_starts(self, interval: float) -> None:
        """Among those who hold one slot, whoever usually starts earlier gets the earlier start."""
        holders: dict[Slot, list[tuple[RotaLine, int]]] = {}
        for line in self.lines:
            for place, worked in enumerate(line.worked):
                holders.setdefault(worked.slot, []).append((line, place))
        earlier: dict[RotaLine, list[float]] = {line: [] for line in self.lines}
        for slot in sorted(holders):
            middle = (slot.starts[0] + slot.starts[-1]) / 2 * interval % 24
            in_order = sorted(holders[slot], key=lambda held: median_low(earlier[held[0]] or [middle]))
            for (line, place), worked in zip(
                in_order, sorted(a.worked[at] for a, at in in_order), strict=True
            ):
                line.worked[place] = worked
                earlier[line].append(worked.start * interval % 24)
        self.slide_shifts(interval)


def _usual_start(line: RotaLine, interval: float) -> float | None:
    """The commonest time of day, and of several the middle one."""
    times = Counter(round(worked.start * interval % 24, 6) for worked in line.worked)
    if len(line.worked) < 2:
        return None
    return median_low(time for time, count in times.items() if count == max(times.values()))
