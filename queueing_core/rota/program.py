"""A rota as an integer program: so many people on each step, starting at each time and pausing at each time.

Starts and pauses are running totals within their slot. A shift then appears only where it begins and ends,
and pauses can be handed out in the order of the starts.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from queueing_core.base import highs, work
from queueing_core.base.performance import Floats
from queueing_core.rota.draft import Draft, RotaLine, Worked
from queueing_core.rota.shifts import Slot
from queueing_core.rota.task import Task
from queueing_core.rota.weeks import END, Pool

_TIE_BREAK = 1e-5  # of the costliest shift, so that no person or shift is added for nothing
_NOBODY = 1e-6


class _Totals(NamedTuple):
    """The `columns` that count those who have started, or paused, by each of the `times`."""

    times: Sequence[int]
    columns: range

    def by(self, time: int) -> int:
        return self.columns[bisect_right(self.times, time) - 1]


class CoverProgram:
    def __init__(self, task: Task, pools: Sequence[Pool]) -> None:
        from scipy import sparse

        self.task, self.pools = task, pools
        self.width = 0
        self._entries: list[tuple[int, int, int]] = []
        self._limits: list[tuple[float, float]] = []
        self._stretches: list[tuple[int, int, int, int]] = []  # column, sign, from and to which interval
        self.steps = {pool: self._columns(len(pool.steps)) for pool in pools}
        self.starts: dict[Slot, _Totals] = {}
        self.pauses: dict[Slot, _Totals] = {}
        for slot, holders in self._add_pools().items():
            work.check()
            self._add_slot(slot, holders)
        covers = self._covers()
        can_be_covered = np.diff(covers.indptr) > 0
        self.unavoidable = int(np.maximum(task.missing[~can_be_covered], 0).sum())
        self.intervals = np.flatnonzero(can_be_covered & (task.missing > 0))
        self.short = self._columns(len(self.intervals))
        self._row([(column, 1) for column in self.short], -math.inf, math.inf)
        row, column, value = np.array(self._entries).T
        rules = sparse.csr_array((value, (row, column)), (len(self._limits), self.width))
        needs = sparse.hstack([covers[self.intervals], sparse.eye_array(len(self.intervals))])
        self.rows = sparse.vstack([needs, rules]).tocsr()
        low, high = np.array(self._limits).T
        self.row_low = np.append(task.missing[self.intervals], low)
        self.row_high = np.append(np.full(len(self.intervals), math.inf), high)
        self.shortage, self.costs = np.zeros(self.width), np.zeros(self.width)
        self.shortage[self.short] = 1
        tie_break = _TIE_BREAK * (max(step.cost for pool in pools for step in pool.steps) or 1.0)
        for pool in pools:
            for column, step in zip(self.steps[pool], pool.steps, strict=True):
                tie_breaks = 0.0
                if step.tail == pool.source:  # it takes on a person
                    tie_breaks += tie_break
                if step.slot and not step.cost:  # it adds a shift that is free
                    tie_breaks += tie_break
                self.costs[column] = step.cost + tie_breaks

    def _columns(self, count: int) -> range:
        self.width += count
        return range(self.width - count, self.width)

    def _row(self, terms: Iterable[tuple[int, int]], low: float, high: float) -> None:
        self._entries += [(len(self._limits), column, value) for column, value in terms]
        self._limits.append((low, high))

    def _add_pools(self) -> dict[Slot, list[int]]:
        """Whoever comes to a node leaves it. Returns the steps that hold each slot."""
        holders: dict[Slot, list[int]] = defaultdict(list)
        capped: dict[tuple[Hashable, int], list[int]] = defaultdict(list)
        for pool in self.pools:
            nodes: dict[int, list[tuple[int, int]]] = defaultdict(list)
            for column, step in zip(self.steps[pool], pool.steps, strict=True):
                nodes[step.tail].append((column, 1))
                nodes[step.head].append((column, -1))
                if step.slot:
                    holders[step.slot].append(column)
                for cap in self.task.caps_on(step):
                    capped[cap].append(column)
            del nodes[END]
            self._row(nodes.pop(pool.source), pool.fewest, pool.most)
            for terms in nodes.values():
                self._row(terms, 0, 0)
        for (_, most), columns in capped.items():
            self._row([(column, 1) for column in columns], 0, most)
        return holders

    def _add_slot(self, slot: Slot, holders: list[int]) -> None:
        starts = self.starts[slot] = self._totals(slot.starts, slot.length, 1)
        self._row([(starts.columns[-1], -1), *((column, 1) for column in holders)], 0, 0)
        if not slot.pause:
            return
        times = {
            start + after for start in slot.starts for after in range(slot.first_pause, slot.last_pause + 1)
        }
        pauses = self.pauses[slot] = self._totals(sorted(times), slot.pause, -1)
        # Nobody pauses before they may, and everybody has paused when they must.
        for before, start in zip(starts.columns, slot.starts[1:], strict=False):
            self._at_least(before, pauses.by(start + slot.first_pause - 1))
        self._at_least(starts.columns[-1], pauses.columns[-1])
        for column, start in zip(starts.columns, slot.starts, strict=True):
            self._at_least(pauses.by(start + slot.last_pause), column)

    def _at_least(self, larger: int, smaller: int) -> None:
        self._row([(larger, 1), (smaller, -1)], 0, math.inf)

    def _totals(self, times: Sequence[int], length: int, sign: int) -> _Totals:
        """For something that begins at one of the `times`, and adds `sign` people for its `length`."""
        columns = self._columns(len(times))
        for column, time, following in zip(columns, times, times[1:], strict=False):
            self._at_least(column + 1, column)
            self._stretches += [
                (column, sign, time, following),
                (column, -sign, time + length, following + length),
            ]
        self._stretches.append((columns[-1], sign, times[-1], times[-1] + length))
        return _Totals(times, columns)

    def _covers(self) -> Any:
        """The people whom each column puts in each interval."""
        from scipy import sparse

        column, sign, begins, ends = np.array(self._stretches, np.int64).reshape(-1, 4).T
        lengths, count = ends - begins, len(self.task.needed)
        intervals = np.arange(lengths.sum()) + np.repeat(begins - (np.cumsum(lengths) - lengths), lengths)
        places = intervals % count, np.repeat(column, lengths)
        covers = sparse.csr_array((np.repeat(sign, lengths), places), (count, self.width))
        covers.eliminate_zeros()
        return covers

    def program(
        self,
        weights: Floats,
        whole: bool = False,
        most_short: float = math.inf,
        most_people: float = math.inf,
    ) -> highs.Program:
        """HiGHS is several times quicker with whole numbers whose limits are close."""
        row_high = np.append(self.row_high[:-1], most_short - self.unavoidable)
        most, holders = np.zeros(self.width), defaultdict[Slot, float](float)
        for pool in self.pools:
            most[self.steps[pool]] = pool.most
            for slot in pool.slots:
                holders[slot] += pool.most
        for slot, totals in (*self.starts.items(), *self.pauses.items()):
            most[totals.columns] = holders[slot]
        most = np.minimum(most, most_people)
        most[self.short] = np.minimum(self.task.missing[self.intervals], row_high[-1])
        return highs.Program(
            costs=weights, rows=self.rows, row_low=self.row_low, row_high=row_high, most=most, whole=whole
        )

    def values_of(self, draft: Draft) -> Floats:
        values = np.zeros(self.width)
        for line in draft.lines:
            for place in line.path:
                values[self.steps[line.pool][place]] += 1
            for slot, start, pause_at in line.worked:
                values[self.starts[slot].by(start) : self.starts[slot].columns.stop] += 1
                if slot.pause:
                    values[self.pauses[slot].by(pause_at) : self.pauses[slot].columns.stop] += 1
        values[self.short] = np.maximum(self.task.missing - draft.at_work, 0)[self.intervals]
        return values

    def draft_of(self, values: Floats) -> Draft:
        """The nearest in whole people."""
        draft, lines = Draft(self.task, self.pools), []
        for pool in self.pools:
            paths = _paths(pool, values[self.steps[pool]].tolist())
            amounts = np.array(list(paths.values()))
            # Rounding up could pass a cap on starts.
            counts = (
                np.floor(amounts + _NOBODY)
                if draft.has_caps
                else np.diff(_rounded(np.cumsum(amounts)), prepend=0)
            )
            lines += [
                RotaLine(pool, path, [])
                for path, count in zip(paths, counts, strict=True)
                for _ in range(int(count))
            ]
        holders: dict[Slot, list[RotaLine]] = defaultdict(list)
        for line in lines:
            for step in line.steps:
                if step.slot:
                    holders[step.slot].append(line)
        for slot in sorted(holders):
            people = len(holders[slot])
            starts = _handed_out(self.starts[slot], values, people)
            pauses = _handed_out(self.pauses[slot], values, people) if slot.pause else starts
            for line, start, pause_at in zip(holders[slot], starts, pauses, strict=True):
                in_window = min(max(pause_at, start + slot.first_pause), start + slot.last_pause)
                line.worked.append(Worked(slot, start, in_window))
        for line in lines:
            draft.add(line)
        return draft


def _rounded(values: Floats) -> np.ndarray:
    return np.floor(values + 0.5 + _NOBODY).astype(np.int64)


def _handed_out(totals: _Totals, values: Floats, people: int) -> list[int]:
    """A time for each of so many people, in order."""
    so_far = np.maximum.accumulate(values[totals.columns]) + _NOBODY**2
    return np.repeat(totals.times, np.diff(_rounded(so_far * people / so_far[-1]), prepend=0)).tolist()


def _paths(pool: Pool, people: list[float]) -> dict[tuple[int, ...], float]:
    """The people on each step as people on each path. A path keeps to its kind of shift where it can."""
    leaving: dict[int, list[int]] = defaultdict(list)
    for place, step in enumerate(pool.steps):
        if people[place] > _NOBODY:
            leaving[step.tail].append(place)
    paths: dict[tuple[int, ...], float] = {}
    while leaving[pool.source]:
        path, node, last = [], pool.source, None
        while node != END and leaving[node]:
            ranked = [
                (people[at] >= 1 and pool.steps[at].shift is last, people[at], at) for at in leaving[node]
            ]
            path.append(max(ranked)[-1])
            node, last = pool.steps[path[-1]].head, pool.steps[path[-1]].shift or last
        amount = min(people[place] for place in path)
        for place in path:
            people[place] -= amount
            if people[place] <= _NOBODY:
                leaving[pool.steps[place].tail].remove(place)
        if node == END:
            paths[tuple(path)] = amount
    return paths
