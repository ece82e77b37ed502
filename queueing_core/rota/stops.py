"""Lunches and paid breaks whose times nobody has given, placed where they cost least service."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from queueing_core.base import highs
from queueing_core.base.programs import ProgramWriter
from queueing_core.rota.rotas import Duty, Person, Rota, RotaProblem
from queueing_core.rota.shifts import AROUND_A_BREAK, PAUSE_LEEWAY, TINY, Span, untimed, with_breaks_after
from queueing_core.rota.slots import EVERYONE
from queueing_core.rota.task import Task

_MOST_STEPS = 8  # in which the cost of more people away rises
_A_PERSON_SHORT = 20.0  # times what the last one needed at the peak is worth
_AN_HOUR_FROM_THE_MIDDLE = 1e-4
_SECONDS = 30.0  # never reached: the program is nearly a network


class FreeStop(NamedTuple):
    """One of this `length`, which begins from `earliest` to `latest` in the shift from `start` to `end`.
    One that `rounds_down` may begin with the interval that `earliest` lies in, as a planned lunch does."""

    start: float
    end: float
    length: float
    earliest: float
    latest: float
    rounds_down: bool = False

    @property
    def middle(self) -> float:
        return (self.earliest + self.latest) / 2

    def times(self, problem: RotaProblem) -> dict[float, list[int]]:
        """The intervals that it takes, by when it may begin."""
        timeline = problem.timeline
        first = (self.earliest - timeline.first) / timeline.interval
        edges = timeline.first + timeline.interval * np.arange(
            math.floor(first + TINY) if self.rounds_down else math.ceil(first - TINY),
            math.floor((self.latest - timeline.first) / timeline.interval + TINY) + 1,
        )
        inside = [round(hour, 9) for hour in edges.tolist() if self.start < hour < self.end - self.length]
        whole = set(problem.places(self.start, self.end).tolist())
        return {
            at: sorted(
                whole.difference(problem.places(self.start, self.end, [(at, at + self.length)]).tolist())
            )
            for at in inside or [self.middle]
        }


def free_lunch_of(duty: Duty) -> list[FreeStop]:
    """One, or none. It leaves room for the paid breaks on each side of it."""
    if not duty.lunch_is_free:
        return []
    lunch, breaks = duty.shift.pause, duty.shift.breaks
    middle = (duty.start + duty.end - lunch) / 2
    earliest, latest = middle - PAUSE_LEEWAY, middle + PAUSE_LEEWAY
    if breaks:
        before = len(breaks) // 2
        first, last = duty.start + _room_for(breaks[:before]), duty.end - lunch - _room_for(breaks[before:])
        earliest, latest = (min(max(hour, first), last) for hour in (earliest, latest))
    return [FreeStop(duty.start, duty.end, lunch, earliest, latest, rounds_down=not breaks)]


def _room_for(breaks: Sequence[float]) -> float:
    return sum(breaks) + AROUND_A_BREAK * (len(breaks) + 1)


def free_breaks_of(duty: Duty) -> list[FreeStop]:
    """They are shared between the times before and after its lunch. One that is not placed yet is taken to be
    in the middle of its times."""
    if not duty.breaks_are_free:
        return []
    breaks, lunch_at = duty.shift.breaks, duty.break_start
    if lunch_at is None and duty.lunch_is_free:
        lunch_at = free_lunch_of(duty)[0].middle
    if lunch_at is None:
        return _spread(duty, breaks, (duty.start, duty.end))
    morning, afternoon = (duty.start, lunch_at), (lunch_at + duty.shift.pause, duty.end)

    def least_to_spare(before: int) -> float:
        halves = ((breaks[:before], morning), (breaks[before:], afternoon))
        return min(ends - begins - _room_for(some) for some, (begins, ends) in halves if some)

    before = max(range(len(breaks) + 1), key=least_to_spare)
    return _spread(duty, breaks[:before], morning) + _spread(duty, breaks[before:], afternoon)


def _spread(duty: Duty, breaks: Sequence[float], within: Span) -> list[FreeStop]:
    """Each has an equal part of the time to spare, so any times of theirs keep them apart. Where a given
    lunch leaves too little, they are as far apart as they can be."""
    if not breaks:
        return []
    begins, ends = within
    apart = min(AROUND_A_BREAK, (ends - begins - sum(breaks)) / (len(breaks) + 1))
    leeway = max(ends - begins - _room_for(breaks), 0.0) / len(breaks)
    firsts = accumulate((length + apart + leeway for length in breaks[:-1]), initial=begins + apart)
    return [
        FreeStop(duty.start, duty.end, length, first, first + leeway)
        for length, first in zip(breaks, firsts, strict=True)
    ]


def unplaced(duty: Duty) -> Duty:
    """Without the times that were only assumed."""
    if duty.lunch_is_free:
        duty = duty._replace(break_start=None)
    return duty._replace(shift=untimed(duty.shift)) if duty.breaks_are_free else duty


def with_stops_placed(rota: Rota) -> Rota:
    """The lunches, and then the breaks. As few as can be are short, and estimated service breaks ties."""
    if not any(duty.lunch_is_free or duty.breaks_are_free for duty in rota.duties):
        return rota

    def with_its_lunch(duty: Duty, times: list[float]) -> Duty:
        return duty._replace(break_start=times[0])

    def with_its_breaks(duty: Duty, times: list[float]) -> Duty:
        return duty._replace(
            shift=with_breaks_after(duty.shift, [at - duty.start for at in times], are_free=True)
        )

    lines = [person._replace(duties=tuple(map(unplaced, person.duties))) for person in rota.lines]
    lines = _placed(rota.problem, lines, free_lunch_of, with_its_lunch)
    return replace(rota, lines=tuple(_placed(rota.problem, lines, free_breaks_of, with_its_breaks)))


class _Alike(NamedTuple):
    """People with the same stop, who count in the same layers of the need, can swap its times."""

    stop: FreeStop
    layers: tuple[int, ...]


def _placed(
    problem: RotaProblem,
    lines: list[Person],
    stops_of: Callable[[Duty], list[FreeStop]],
    with_times: Callable[[Duty, list[float]], Duty],
) -> list[Person]:
    layers = [problem.layers_of(group) for group in problem.groups]
    people = Counter(
        _Alike(stop, layers[person.group])
        for person in lines
        for duty in person.duties
        for stop in stops_of(duty)
    )
    if not people:
        return lines
    starts = _best_starts(problem, problem.cover_by_layer(lines), people)

    def placed(person: Person, duty: Duty) -> Duty:
        times = [starts[_Alike(stop, layers[person.group])].pop() for stop in stops_of(duty)]
        return with_times(duty, times) if times else duty

    return [person._replace(duties=tuple(placed(person, duty) for duty in person.duties)) for person in lines]


def _best_starts(
    problem: RotaProblem, at_work: np.ndarray, people: Counter[_Alike]
) -> dict[_Alike, list[float]]:
    """One for each of the `people`, the latest first."""
    writer = ProgramWriter()
    columns: dict[_Alike, dict[float, int]] = {}
    away: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)  # by layer and interval
    most_away = np.zeros(at_work.shape[1], int)
    for alike, count in people.items():
        times = alike.stop.times(problem)
        columns[alike] = {}
        for begins, places in times.items():
            column = writer.column(
                _AN_HOUR_FROM_THE_MIDDLE * abs(begins - alike.stop.middle), count, whole=True
            )
            columns[alike][begins] = column
            for layer in alike.layers:
                for place in places:
                    away[layer, place][column] = 1.0
        most_away[list({place for places in times.values() for place in places})] += count
        writer.row(dict.fromkeys(columns[alike].values(), 1.0), count, count)

    # Each further person away costs more than the last. A step ends where a shortage begins.
    task, spare = Task(problem.layers, problem.load), at_work - problem.layers
    shares = np.linspace(0, 1, _MOST_STEPS + 1)[:, None]
    edges = np.sort([*np.ceil(shares * most_away), np.clip(spare[EVERYONE], 0, most_away)], axis=0).astype(
        int
    )
    for gone, until in pairwise(edges):
        costs = task.worth(at_work[EVERYONE] - gone - 1) + _A_PERSON_SHORT * (gone >= spare[EVERYONE])
        for place in np.flatnonzero(until > gone).tolist():
            away[EVERYONE, place][writer.column(costs[place], until[place] - gone[place])] = -1.0
    for (layer, place), weights in away.items():
        if layer == EVERYONE:
            writer.row(weights, high=0)
        else:
            writer.row(weights | {writer.column(_A_PERSON_SHORT): -1.0}, high=max(spare[layer, place], 0))
    values = highs.minimise(writer.program(), _SECONDS, effort=highs.Effort(trifle=0.01, nodes=1)).values
    if values is None:
        return {alike: [alike.stop.middle] * count for alike, count in people.items()}
    return {
        alike: [begins for begins in reversed(own) for _ in range(int(values[own[begins]]))]
        for alike, own in columns.items()
    }
