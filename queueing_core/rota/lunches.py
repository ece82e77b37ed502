"""Lunches whose time nobody has given, placed where they cost least service."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs
from queueing_core.base.programs import ProgramWriter
from queueing_core.rota.rotas import Duty, Rota, RotaProblem
from queueing_core.rota.shifts import TINY
from queueing_core.rota.task import Task

_LEEWAY = 1.0  # hours either side of the middle
_MOST_STEPS = 8  # in which the cost of more people at lunch rises
_A_PERSON_SHORT = 20.0  # times what the last one needed at the peak is worth
_AN_HOUR_FROM_THE_MIDDLE = 1e-4
_SECONDS = 30.0  # never reached: the program is nearly a network


class Shape(NamedTuple):
    """Shifts of one shape can swap their lunches."""

    start: float
    end: float
    lunch: float

    @classmethod
    def of(cls, duty: Duty) -> "Shape":
        return cls(duty.start, duty.end, duty.shift.pause)

    @property
    def middle(self) -> float:
        """When a lunch in the very middle begins."""
        return (self.start + self.end - self.lunch) / 2

    def lunches(self, problem: RotaProblem) -> dict[float, list[int]]:
        """The intervals that its lunch takes, by when that may begin."""
        timeline = problem.timeline
        edges = timeline.first + timeline.interval * np.arange(
            math.ceil((self.middle - _LEEWAY - timeline.first) / timeline.interval - TINY),
            math.floor((self.middle + _LEEWAY - timeline.first) / timeline.interval + TINY) + 1,
        )
        inside = [round(hour, 9) for hour in edges.tolist() if self.start < hour < self.end - self.lunch]
        whole = set(self.places(problem))
        return {
            begins: sorted(whole - set(self.places(problem, begins))) for begins in inside or [self.middle]
        }

    def places(self, problem: RotaProblem, lunch_at: float | None = None) -> list[int]:
        """The rota's intervals that it covers."""
        lunch_ends = None if lunch_at is None else lunch_at + self.lunch
        worked = problem.places(
            self.start, problem.timeline.worked(self.start, self.end, lunch_at, lunch_ends)
        )
        return worked[worked < len(problem.needed)].tolist()


def with_lunches_placed(rota: Rota) -> Rota:
    """As few as can be are short, and then the service is the best."""
    people = Counter(Shape.of(duty) for duty in rota.duties if duty.lunch_is_free)
    if not people:
        return rota
    through_lunch = [duty._replace(break_start=None) if duty.lunch_is_free else duty for duty in rota.duties]
    starts = _best_starts(rota.problem, rota.problem.cover(through_lunch), people)

    def placed(duty: Duty) -> Duty:
        return duty._replace(break_start=starts[Shape.of(duty)].pop()) if duty.lunch_is_free else duty

    lines = [person._replace(duties=tuple(map(placed, person.duties))) for person in rota.lines]
    return replace(rota, lines=tuple(lines))


def _best_starts(
    problem: RotaProblem, at_work: np.ndarray, people: Counter[Shape]
) -> dict[Shape, list[float]]:
    """One for each of the `people`, the latest first."""
    writer, at_work = ProgramWriter(), at_work[: len(problem.needed)]
    columns: dict[Shape, dict[float, int]] = {}
    at_lunch: dict[int, dict[int, float]] = defaultdict(dict)
    most_at_lunch = np.zeros(len(at_work), int)
    for shape, count in people.items():
        lunches = shape.lunches(problem)
        columns[shape] = {}
        for begins, places in lunches.items():
            column = writer.column(_AN_HOUR_FROM_THE_MIDDLE * abs(begins - shape.middle), count, whole=True)
            columns[shape][begins] = column
            for place in places:
                at_lunch[place][column] = 1.0
        most_at_lunch[list({place for places in lunches.values() for place in places})] += count
        writer.row(dict.fromkeys(columns[shape].values(), 1.0), count, count)

    # Each further person at lunch costs more than the last. A step ends where a shortage begins.
    task, spare = Task(problem.needed, problem.load), at_work - problem.needed
    shares = np.linspace(0, 1, _MOST_STEPS + 1)[:, None]
    edges = np.sort([*np.ceil(shares * most_at_lunch), np.clip(spare, 0, most_at_lunch)], axis=0).astype(int)
    for gone, until in pairwise(edges):
        costs = task.worth(at_work - gone - 1) + _A_PERSON_SHORT * (gone >= spare)
        for place in np.flatnonzero(until > gone).tolist():
            at_lunch[place][writer.column(costs[place], until[place] - gone[place])] = -1.0
    for weights in at_lunch.values():
        writer.row(weights, high=0)
    values = highs.minimise(writer.program(), _SECONDS, effort=highs.Effort(trifle=0.01, nodes=1)).values
    if values is None:
        return {shape: [shape.middle] * count for shape, count in people.items()}
    return {
        shape: [begins for begins in reversed(own) for _ in range(int(values[own[begins]]))]
        for shape, own in columns.items()
    }
