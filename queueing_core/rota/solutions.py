"""Between a draft and the values of its program's columns."""

from collections import Counter, defaultdict

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.rota.choices import Choice
from queueing_core.rota.draft import Draft
from queueing_core.rota.pools import Line, Pool, Ways, Worked
from queueing_core.rota.program import CoverProgram, Totals
from queueing_core.rota.slots import Slot

NOBODY = 1e-6

Path = tuple[int, ...]


def values_of(program: CoverProgram, draft: Draft) -> Floats:
    """The draft is of the program's pools."""
    values = np.zeros(program.width)
    for ways in program.steps:
        lines = [line for line in draft.lines if line.pool.ways is ways]
        if lines:
            np.add.at(values, _columns_taken(program, ways, lines), 1)
        if tiers := program.tiers.get(ways):
            refused = sum(line.wishes for line in lines)
            values[tiers.columns] = (refused - tiers.size * np.arange(len(tiers.columns))).clip(0, tiers.size)
            values[tiers.columns[-1]] += refused - values[tiers.columns].sum()
    for pool, column in program.people.items():
        values[column] = draft.people[pool]
    for worked, people in Counter(each for line in draft.lines for each in line.worked).items():
        slot = worked.choice.slot
        started, *stopped = program.shapes[slot.shape]
        counted_in = [(program.starts[slot], worked.start), *zip(stopped, worked.stops, strict=True)]
        if started is not program.starts[slot]:
            counted_in.append((started, worked.start))
        for totals, time in counted_in:
            values[totals.columns[totals.times >= time]] += people
    values[program.short] = (program.task.missing - draft.at_work).clip(0).ravel()[program.needs]
    return values


def _columns_taken(program: CoverProgram, ways: Ways, lines: list[Line]) -> np.ndarray:
    """By day and line. The steps are in the order of their tails, and then of their choices."""
    steps, count = program.steps[ways], len(ways.choices)
    in_order, nodes, taken = (
        steps.tails * count + steps.choices,
        np.array([line.pool.source for line in lines]),
        [],
    )
    for day, places in enumerate(np.array([line.path for line in lines]).T):
        taken.append(in_order.searchsorted(nodes * count + ways.first_of_day[day] + places))
        nodes = steps.heads[taken[-1]]
    return steps.columns[taken]


def draft_of(program: CoverProgram, values: Floats) -> Draft:
    """The nearest in whole people."""
    draft, lines = Draft(program.task, program.pools), []
    flows = {ways: _Flow(program, ways, values) for ways in program.steps}
    for pool in program.pools:
        paths = flows[pool.ways].paths(pool, values[program.people[pool]])
        amounts = np.array(list(paths.values()))
        if draft.has_caps:  # rounding up could pass one
            counts = np.floor(amounts + NOBODY).astype(int)
        else:
            counts = np.diff(_rounded(np.cumsum(amounts)), prepend=0)
        lines += [
            Line(pool, path, []) for path, count in zip(paths, counts, strict=True) for _ in range(count)
        ]
    holders: dict[Slot, list[tuple[Line, Choice]]] = defaultdict(list)
    for line in lines:
        for of_the_day, place in zip(line.pool.ways.by_day, line.path, strict=True):
            if choice := of_the_day[place]:
                holders[choice.slot].append((line, choice))
    by_shape: dict[Slot, list[tuple[int, Line, Choice]]] = defaultdict(list)
    for slot, own in holders.items():
        starts = _handed_out(program.starts[slot], values, len(own)).tolist()
        by_shape[slot.shape] += [(start, *holder) for start, holder in zip(starts, own, strict=True)]
    for shape in sorted(by_shape):
        in_order = sorted(by_shape[shape], key=lambda each: each[0])
        stops = _stops_of(shape, program.shapes[shape][1:], values, np.array([each[0] for each in in_order]))
        for (start, line, choice), own_stops in zip(in_order, stops, strict=True):
            line.worked.append(Worked(choice, start, tuple(own_stops)))
    for line in lines:
        draft.add(line)
    return draft


def _rounded(values: Floats) -> np.ndarray:
    return np.floor(values + 0.5 + NOBODY).astype(np.int64)


def _stops_of(shape: Slot, totals: list[Totals], values: Floats, starts: np.ndarray) -> list[list[int]]:
    """When each stop begins, for each of the `starts`, which are in order."""
    times = [starts]
    for stop, stopped in zip(shape.stops, totals, strict=True):
        earliest = np.maximum(starts + stop.first, times[-1] + stop.spacing)
        times.append(_handed_out(stopped, values, len(starts)).clip(earliest, starts + stop.last))
    return np.transpose(times)[:, 1:].tolist()


def _handed_out(totals: Totals, values: Floats, people: int) -> np.ndarray:
    """A time for each of so many people, in order."""
    so_far = np.maximum.accumulate(values[totals.columns]) + NOBODY**2
    return np.repeat(totals.times, np.diff(_rounded(so_far * people / so_far[-1]), prepend=0))


class _Flow:
    """The people on each step of one network, who are taken off it a path at a time."""

    def __init__(self, program: CoverProgram, ways: Ways, values: Floats) -> None:
        steps = program.steps[ways]
        used = values[steps.columns] > NOBODY
        self._ways = ways
        self._people: list[float] = values[steps.columns[used]].tolist()
        self._heads: list[int] = steps.heads[used].tolist()
        self._choices: list[int] = steps.choices[used].tolist()
        self._shifts = [choice.shift if (choice := ways.choices[each]) else None for each in self._choices]
        self._leaving: dict[int, list[int]] = defaultdict(list)
        for step, tail in enumerate(steps.tails[used].tolist()):
            self._leaving[tail].append(step)

    def paths(self, pool: Pool, people: float) -> dict[Path, float]:
        """The people on each, for so many from the pool."""
        found: dict[Path, float] = defaultdict(float)
        while people > NOBODY and (steps := self._next_path(pool.source)):
            amount = min(people, *(self._people[step] for step in steps))
            for step in steps:
                self._people[step] -= amount
            if len(steps) == len(self._ways.by_day):  # or else it was only the solver's rounding
                firsts = self._ways.first_of_day
                found[tuple(self._choices[step] - firsts[day] for day, step in enumerate(steps))] += amount
                people -= amount
        return found

    def _next_path(self, node: int) -> list[int]:
        """It takes the fullest step, but keeps to its kind of shift where a whole person can."""
        path, last_shift = [], None
        while onward := [step for step in self._leaving[node] if self._people[step] > NOBODY]:
            alike = [step for step in onward if self._shifts[step] is last_shift and self._people[step] >= 1]
            path.append(max(alike or onward, key=self._people.__getitem__))
            node, last_shift = self._heads[path[-1]], self._shifts[path[-1]] or last_shift
        return path
