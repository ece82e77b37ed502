"""A rota in hand, improved a person at a time. Times are intervals.

Every change keeps the rules, and is judged by the shortage, the cost, the wishes refused, and the service.
"""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.performance import Floats
from queueing_core.operation.need import Staff
from queueing_core.rota.choices import Choice
from queueing_core.rota.gains import WORTH_A_CHANGE, Gains
from queueing_core.rota.pools import Line, Pool, Ways, Worked
from queueing_core.rota.task import Task

PASSES = 4
_COSTLIEST_LINE = 0.5  # against 1 for a person-interval short
_MENDS_A_SHORTAGE = 0.4  # a gain, after the cost of the line
_A_WISH = 1e-3  # of the costliest shift
_AT_A_TIME = 20  # a large pool is given its lines in so many parts


class Standing(NamedTuple):
    """The less, the better, in this order."""

    short: int
    cost: float
    wishes: int

    @classmethod
    def of(cls, lines: Collection[Line], short: int) -> "Standing":
        return cls(short, round(sum(line.cost for line in lines), 6), sum(line.wishes for line in lines))


class Offer(NamedTuple):
    """A path for one more person, and its gain less its cost."""

    pool: Pool
    path: tuple[int, ...]
    gain: float

    def line(self, gains: Gains) -> Line:
        choices = (
            of_the_day[place] for of_the_day, place in zip(self.pool.ways.by_day, self.path, strict=True)
        )
        return Line(self.pool, self.path, [gains.best_times(choice) for choice in choices if choice])


class Draft:
    def __init__(self, task: Task, pools: Sequence[Pool], lines: Sequence[Line] = ()) -> None:
        self.task, self.pools = task, pools
        self.lines: dict[Line, None] = {}
        self.at_work: Staff = np.zeros_like(task.layers)
        self.people: Counter[Pool] = Counter()
        self._started: Counter[Hashable] = Counter()
        all_ways = {pool.ways for pool in pools}
        self.has_caps = any(task.caps_on(choice) for ways in all_ways for choice in ways.choices if choice)
        costliest = max(ways.costs.max() for ways in all_ways) or 1.0
        self.cost_weight = _COSTLIEST_LINE / (len(pools[0].ways.by_day) * costliest)
        self._wish_weight = _A_WISH * costliest * self.cost_weight
        for line in lines:
            self.add(line)

    @property
    def short(self) -> int:
        return int(np.maximum(self.task.missing - self.at_work, 0).sum())

    @property
    def cost(self) -> float:
        return sum(line.cost for line in self.lines)

    def standing(self) -> Standing:
        return Standing.of(self.lines, self.short)

    @property
    def has_everybody(self) -> bool:
        return all(self.people[pool] >= pool.fewest for pool in self.pools)

    def gains(self) -> Gains:
        return Gains.beside(self.task, self.at_work)

    def add(self, line: Line) -> None:
        self.lines[line] = None
        self._count(line, 1)

    def remove(self, line: Line) -> None:
        del self.lines[line]
        self._count(line, -1)

    def _count(self, line: Line, people: int) -> None:
        self.people[line.pool] += people
        for worked in line.worked:
            self.cover(worked, people)
            if self.has_caps:
                for cap, _ in self.task.caps_on(worked.choice):
                    self._started[cap] += people

    def cover(self, worked: Worked, people: int, at_work: Staff | None = None) -> None:
        """So many more are at work then, in this draft or else in that array."""
        at_work, lap = self.at_work if at_work is None else at_work, self.task.lap
        for begins, ends in worked.spells():
            for layer in worked.choice.slot.layers:
                at_work[layer, begins:ends] += people
                if worked.start < lap < ends:
                    at_work[layer, max(begins - lap, 0) : ends - lap] += people

    def cover_of(self, line: Line) -> Staff:
        cover = np.zeros_like(self.at_work)
        for worked in line.worked:
            self.cover(worked, 1, cover)
        return cover

    def _room(self, choice: Choice) -> float:
        """For more people to start it."""
        return min((most - self._started[cap] for cap, most in self.task.caps_on(choice)), default=math.inf)

    def _net_gains(self, ways: Ways, gains: Gains) -> Floats:
        """Of each choice. There is none in one that a cap forbids."""
        net = gains.of_each_choice(ways) - self.cost_weight * ways.costs - self._wish_weight * ways.wishes
        if self.has_caps:
            net[[bool(choice and self._room(choice) < 1) for choice in ways.choices]] = -math.inf
        return net

    def _net_gain(self, line: Line, gains: Gains) -> float:
        gained = sum(map(gains.of, line.worked))
        return gained - self.cost_weight * line.cost - self._wish_weight * line.wishes

    def best_offer(self, pool: Pool, gains: Gains) -> Offer | None:
        """The best way onward is found for every node, from the last day to the first. None if the caps leave
        no path."""
        work.check()
        ways, net = pool.ways, self._net_gains(pool.ways, gains)
        onward, by_choice = np.array([0.0, -math.inf]), []  # the last place is that of nowhere
        for day in reversed(range(len(ways.by_day))):
            of_the_day = net[ways.first_of_day[day] : ways.first_of_day[day + 1]]
            by_choice.append(onward[ways.network.heads[day]] + of_the_day)
            onward = np.full(len(by_choice[-1]) + 1, -math.inf)
            by_choice[-1].max(axis=1, out=onward[:-1])
        if onward[pool.source] == -math.inf:
            return None
        path, node = [], pool.source
        for heads, table in zip(ways.network.heads, reversed(by_choice), strict=True):
            path.append(int(table[node].argmax()))
            node = heads[node, path[-1]]
        return Offer(pool, tuple(path), float(onward[pool.source]))

    def _add_alike(self, line: Line, people: float) -> None:
        """One at least."""
        rooms = [self._room(worked.choice) for worked in line.worked]
        people = min(people, line.pool.most - self.people[line.pool], *rooms)
        for _ in range(max(int(people), 1)):
            self.add(line.copy())

    def fill(self) -> None:
        """Give everyone who is employed a line, and then take people on while that mends a shortage."""
        for pool in self.pools:
            while self.people[pool] < pool.fewest and (offer := self.best_offer(pool, gains := self.gains())):
                self._add_alike(offer.line(gains), (pool.fewest - self.people[pool]) // _AT_A_TIME)
        while self.short and (line := self._most_useful_line()):
            short = (self.task.missing - self.at_work)[self.cover_of(line) > 0]
            # A large shortage is filled a quarter at a time: quickly, yet so that other lines get a turn.
            needed_throughout = short[short > 0].min()
            quarter_of_the_usual = np.median(short) // 4
            self._add_alike(line, max(needed_throughout, quarter_of_the_usual))

    def _most_useful_line(self) -> Line | None:
        """For its cost, of those that mend a shortage."""
        gains, useful = self.gains(), []
        for pool in self.pools:
            offer = self.best_offer(pool, gains) if self.people[pool] < pool.most else None
            if offer and offer.gain > _MENDS_A_SHORTAGE:
                line = offer.line(gains)
                useful.append((offer.gain / (line.cost or 1e-9), line))
        return max(useful, key=lambda each: each[0])[1] if useful else None

    def let_go_of_spare_people(self) -> None:
        for line in sorted(self.lines, key=lambda line: -line.cost):
            if self.people[line.pool] > line.pool.fewest and all(map(self._could_spare, line.worked)):
                cover = self.cover_of(line)
                if (self.at_work - cover >= self.task.missing)[cover > 0].all():
                    self.remove(line)

    def let_go_of_the_least_useful(self) -> bool:
        """Whoever leaves least short, of those who may be let go. False if nobody may."""
        may_go = [line for line in self.lines if self.people[line.pool] > line.pool.fewest]
        is_needed = self.at_work <= self.task.missing
        if may_go:
            self.remove(
                min(may_go, key=lambda line: self.cover_of(line)[is_needed].sum() / (line.cost or 1e-9))
            )
        return bool(may_go)

    def _could_spare(self, worked: Worked) -> bool:
        """A quick look, which rules most people out."""
        begins, ends = next(worked.spells())
        return bool((self.at_work[0, begins:ends] > self.task.missing[0, begins:ends]).all())

    def replan_people(self) -> None:
        """Each in turn gets the best line that the others leave."""
        for _ in range(PASSES):
            settled, moved = set(), False
            for line in list(self.lines):
                if (alike := (line.pool, *line.worked)) in settled:
                    continue
                self.remove(line)
                gains = self.gains()
                offer = self.best_offer(line.pool, gains)
                if offer and offer.gain > self._net_gain(line, gains) + WORTH_A_CHANGE:
                    line, moved = offer.line(gains), True
                else:
                    settled.add(alike)
                self.add(line)
            if not moved:
                return
