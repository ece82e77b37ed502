"""A rota as an integer program: so many people on each step, starting at each time and stopping at each time.

Starts are running totals within their slot, and stops among all slots of one shape and day. A shift then
appears only where it begins and ends, and each stop can be handed out in the order of the starts.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs, work
from queueing_core.base.performance import Floats
from queueing_core.base.programs import ProgramWriter
from queueing_core.rota.network import NOWHERE
from queueing_core.rota.pools import Pool, Ways
from queueing_core.rota.slots import Slot
from queueing_core.rota.task import Task

ANY_DAY = -1
_TIE_BREAK = 1e-5  # of the costliest shift, so that no person or shift is added for nothing
_ONE_MORE_REFUSED = 0.1  # by so much each refused wish of a person weighs more than their last


class Steps(NamedTuple):
    """Of one network, by step. Its nodes and its choices are numbered through all days."""

    columns: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    choices: np.ndarray


class Totals(NamedTuple):
    """The `columns` that count those who have started, or stopped, by each of the `times`."""

    times: np.ndarray
    columns: np.ndarray

    def by(self, times: np.ndarray) -> np.ndarray:
        """The column for each of these, none of which is before the first."""
        return self.columns[self.times.searchsorted(times, "right") - 1]


class Tiers(NamedTuple):
    """Each of the `columns` counts up to `size` refused wishes, and weighs more than the one before."""

    columns: np.ndarray
    size: int


class Limits(NamedTuple):
    """The most that may be short, be paid, and be on any one step or slot. HiGHS is several times quicker
    with whole numbers whose limits are close."""

    short: float = math.inf
    cost: float = math.inf
    people: float = math.inf


class CoverProgram:
    """`shortage`, `costs` and `wishes` are the weights of its columns for each aim. `days` has the day that
    each column is for."""

    def __init__(self, task: Task, pools: Sequence[Pool]) -> None:
        self.task, self.pools = task, pools
        self.people: dict[Pool, int] = {}
        self.steps: dict[Ways, Steps] = {}
        self.starts: dict[Slot, Totals] = {}
        self.shapes: dict[Slot, list[Totals]] = {}  # of all their starts, and then of each stop
        self.tiers: dict[Ways, Tiers] = {}
        self._writer = ProgramWriter()
        self._days: list[tuple[np.ndarray, np.ndarray | int]] = []
        self._holders: dict[Slot, list[np.ndarray]] = defaultdict(list)
        self._most_holders: dict[Slot, float] = defaultdict(float)
        self._capped: dict[tuple[Hashable, int], list[np.ndarray]] = defaultdict(list)
        self._spells: dict[tuple[tuple[int, ...], bool], list[np.ndarray]] = defaultdict(list)
        costliest = max(pool.ways.costs.max() for pool in pools) or 1.0
        for ways in dict.fromkeys(pool.ways for pool in pools):
            self._add_network(ways, _TIE_BREAK * costliest)
        for (_, most), capped in self._capped.items():
            self._writer.add(self._writer.rows(1, high=most), np.concatenate(capped))
        by_shape: dict[Slot, list[Slot]] = defaultdict(list)
        for slot in self._holders:
            by_shape[slot.shape].append(slot)
        for slots in by_shape.values():
            work.check()
            self._add_shape(slots)
        self._add_the_need()
        self._program = self._writer.program()
        self.costs, self.width = self._program.costs, len(self._program.costs)
        self.shortage, self.wishes = np.zeros(self.width), np.zeros(self.width)
        self.shortage[self.short] = 1
        for tiers in self.tiers.values():
            self.wishes[tiers.columns] = 1 + _ONE_MORE_REFUSED * np.arange(len(tiers.columns))
        self.days, self.is_a_step = np.full(self.width, ANY_DAY), np.zeros(self.width, bool)
        for columns, days in self._days:
            self.days[columns] = days
        for steps in self.steps.values():
            self.is_a_step[steps.columns] = True

    def _add_network(self, ways: Ways, tie_break: float) -> None:
        """Whoever comes to a node leaves it."""
        writer, pools = self._writer, [pool for pool in self.pools if pool.ways is ways]
        most = float(sum(pool.most for pool in pools))
        days, tails, heads, choices = _steps_of(ways)
        is_a_free_shift = np.array([bool(choice and not choice.shift.cost) for choice in ways.choices])
        costs = ways.costs + tie_break * is_a_free_shift
        columns = writer.columns(len(choices), costs[choices], most)
        self.steps[ways] = Steps(columns, tails, heads, choices)
        self._days.append((columns, days))

        nodes = writer.rows(tails.max() + 1, 0, 0)
        goes_on = heads < len(nodes)
        writer.add(nodes[tails], columns)
        writer.add(nodes[heads[goes_on]], columns[goes_on], -1.0)
        for pool in pools:
            self.people[pool] = writer.column(tie_break, pool.most)
            writer.add(nodes[pool.source], self.people[pool], -1.0)
            writer.row({self.people[pool]: 1.0}, low=pool.fewest)

        in_order = np.argsort(choices, kind="stable")
        edges = choices[in_order].searchsorted(np.arange(len(ways.choices) + 1))
        for choice, (first, last) in zip(ways.choices, pairwise(edges.tolist()), strict=True):
            if choice and first < last:
                self._holders[choice.slot].append(columns[in_order[first:last]])
                self._most_holders[choice.slot] += most
                for cap in self.task.caps_on(choice):
                    self._capped[cap].append(columns[in_order[first:last]])
        if ways.wishes.any():
            self._add_the_wishes(ways, size=max(sum(pool.fewest for pool in pools), 1))

    def _add_the_wishes(self, ways: Ways, size: int) -> None:
        """Of so many people."""
        steps, count = self.steps[ways], 2 * len(ways.by_day)
        columns = self._writer.columns(count, most=[*[size] * (count - 1), math.inf])
        row = self._writer.rows(1, high=0)
        self._writer.add(row, steps.columns, ways.wishes[steps.choices])
        self._writer.add(row, columns, -1.0)
        self.tiers[ways] = Tiers(columns, size)

    def _add_shape(self, slots: list[Slot]) -> None:
        for slot in slots:
            self.starts[slot] = self._add_totals(slot.day, np.array(slot.starts), self._most_holders[slot])
            as_many = self._writer.rows(1, 0, 0)
            self._writer.add(as_many, np.concatenate(self._holders[slot]))
            self._writer.add(as_many, self.starts[slot].columns[-1], -1.0)
        whole = slots[0]._replace(starts=tuple(sorted({start for slot in slots for start in slot.starts})))
        most = sum(self._most_holders[slot] for slot in slots)
        starts = self.starts[slots[0]] if len(slots) == 1 else self._add_the_sum(whole, slots, most)
        self._add_cover(whole, starts, whole.length, 1)
        totals = self.shapes[whole.shape] = [starts]
        for stop in whole.stops:
            times = np.unique(np.add.outer(whole.starts, np.arange(stop.first, stop.last + 1)))
            stopped = self._add_totals(whole.day, times, most)
            self._add_cover(whole, stopped, stop.length, -1)
            self._at_least(stopped.by(starts.times + stop.last), starts.columns)
            self._no_sooner(stopped, starts, stop.first)
            if stop.spacing:
                self._no_sooner(stopped, totals[-1], stop.spacing)
            totals.append(stopped)

    def _add_the_sum(self, whole: Slot, slots: list[Slot], most: float) -> Totals:
        """Of the starts of these slots."""
        times = np.array(whole.starts)
        columns, rows = self._writer.columns(len(times), most=most), self._writer.rows(len(times), 0, 0)
        self._days.append((columns, whole.day))
        self._writer.add(rows, columns, -1.0)
        for slot in slots:
            has_begun = times >= slot.starts[0]
            self._writer.add(rows[has_begun], self.starts[slot].by(times[has_begun]))
        return Totals(times, columns)

    def _no_sooner(self, later: Totals, earlier: Totals, wait: int) -> None:
        """Nobody is among the `later` until so long after they were among the `earlier`."""
        until = np.append(earlier.times[1:] + wait - 1, later.times[-1])
        matters = until >= later.times[0]
        self._at_least(earlier.columns[matters], later.by(until[matters]))

    def _at_least(self, larger: np.ndarray, smaller: np.ndarray) -> None:
        if len(larger):
            rows = self._writer.rows(len(larger), low=0)
            self._writer.add(rows, [larger, smaller], [[1.0], [-1.0]])

    def _add_totals(self, day: int, times: np.ndarray, most: float) -> Totals:
        columns = self._writer.columns(len(times), most=most)
        self._days.append((columns, day))
        self._at_least(columns[1:], columns[:-1])
        return Totals(times, columns)

    def _add_cover(self, slot: Slot, totals: Totals, length: int, sign: int) -> None:
        """For something that adds `sign` people for its `length`. Each total adds them until the next time,
        and takes them off again when they are done."""
        times, columns = totals
        until, signs = np.append(times[1:], times[-1] + length), np.full(len(times), sign)
        added = np.array([columns, signs, times, until])
        taken_off = np.array([columns, -signs, times + length, until + length])[:, :-1]
        self._spells[slot.layers, self.task.laps(slot)] += [added, taken_off]

    def _add_the_need(self) -> None:
        """`needs` are the places, in all layers laid end to end, of those that some shift can reach."""
        from scipy import sparse

        missing, nothing = self.task.missing.ravel(), np.zeros((3, 0), np.int64)
        parts = (self._cover(np.hstack(spells), *kind) for kind, spells in self._spells.items())
        places, columns, people = np.hstack([nothing, *parts])
        cover = sparse.csr_array((people, (places, columns)), (len(missing), columns.max(initial=0) + 1))
        cover.eliminate_zeros()
        is_reached = np.diff(cover.indptr) > 0
        self.unavoidable = int(missing[~is_reached].clip(0).sum())
        self.needs = np.flatnonzero(is_reached & (missing > 0))
        rows, cover = self._writer.rows(len(self.needs), low=missing[self.needs]), cover[self.needs].tocoo()
        self.short = self._writer.columns(len(self.needs), most=missing[self.needs])
        self._writer.add(rows[cover.row], cover.col, cover.data)
        self._writer.add(rows, self.short)

    def _cover(self, spells: np.ndarray, layers: tuple[int, ...], laps: bool) -> np.ndarray:
        """Three rows: a place of the need, a column, and the people that this puts there."""
        columns, signs, begins, ends = spells
        lengths, count, lap = ends - begins, self.task.count, self.task.lap
        times = np.arange(lengths.sum()) + np.repeat(begins - (np.cumsum(lengths) - lengths), lengths)
        every = np.array([times, np.repeat(columns, lengths), np.repeat(signs, lengths)])
        cover = every[:, times < count]
        if laps:
            cover = np.hstack([cover, every[:, times >= lap] - [[lap], [0], [0]]])
        return np.hstack([np.add(cover, [[layer * count], [0], [0]]) for layer in layers])

    def pay(self, values: Floats) -> float:
        """Without the tie-breaks."""
        return float(
            sum(ways.costs[steps.choices] @ values[steps.columns] for ways, steps in self.steps.items())
        )

    def program(self, weights: Floats, whole: bool, limits: Limits) -> highs.Program:
        from scipy import sparse

        program = self._program
        most = np.where(self.days == ANY_DAY, program.most, np.minimum(program.most, limits.people))
        most[self.short] = np.minimum(most[self.short], limits.short - self.unavoidable)
        for row, limit in ((self.shortage, limits.short - self.unavoidable), (self.costs, limits.cost)):
            if 0 < limit < math.inf:
                program = replace(
                    program,
                    rows=sparse.vstack([program.rows, sparse.csr_array(row[None])], "csr"),
                    row_low=np.append(program.row_low, -math.inf),
                    row_high=np.append(program.row_high, limit),
                )
        return replace(program, costs=weights, most=most, whole=whole)


def _steps_of(ways: Ways) -> np.ndarray:
    """Four rows: each step's day, tail, head and choice."""
    found, nodes_before = [], 0
    for day, table in enumerate(ways.network.heads):
        tails, choices = np.nonzero(table != NOWHERE)
        heads = nodes_before + len(table) + table[tails, choices]
        found.append(
            [np.full(len(tails), day), nodes_before + tails, heads, ways.first_of_day[day] + choices]
        )
        nodes_before += len(table)
    return np.hstack(found)
