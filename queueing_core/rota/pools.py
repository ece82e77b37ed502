"""People who have the same choices, and the line of work that one of them takes. Times are intervals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.rota.choices import DAY_OFF, ByDay, Choice
from queueing_core.rota.network import Network
from queueing_core.rota.rules import WeekLimits
from queueing_core.rota.slots import Slot


class Worked(NamedTuple):
    """A choice as it is worked: its `start`, and when each of its `stops` begins."""

    choice: Choice
    start: int
    stops: tuple[int, ...]

    def spells(self) -> Iterator[tuple[int, int]]:
        """From when to when they are at work. The last may run past the last interval."""
        slot, begins = self.choice.slot, self.start
        for stop, at in zip(slot.stops, self.stops, strict=True):
            yield begins, at
            begins = at + stop.length
        yield begins, self.start + slot.length

    def later(self, intervals: int) -> "Worked":
        return Worked(self.choice, self.start + intervals, tuple(at + intervals for at in self.stops))


class Alike(NamedTuple):
    """Choices whose slots have the shape of this `slot`. Their `starts` are in one row, in which each
    choice's begin at its place in `firsts`."""

    slot: Slot
    choices: np.ndarray
    starts: np.ndarray
    firsts: np.ndarray


@dataclass(frozen=True, eq=False)
class Ways:
    """The choices of each day, and the network of the lines through them that keep the rules. The arrays
    are of all days' choices in one row."""

    by_day: ByDay
    network: Network
    limits: Sequence[WeekLimits] = ()  # by week

    @cached_property
    def choices(self) -> list[Choice | None]:
        return [choice for of_the_day in self.by_day for choice in of_the_day]

    @cached_property
    def first_of_day(self) -> list[int]:
        """With one more, for the end."""
        return np.cumsum([0, *map(len, self.by_day)]).tolist()

    @cached_property
    def costs(self) -> np.ndarray:
        return np.array([choice.shift.cost if choice else 0.0 for choice in self.choices], float)

    @cached_property
    def wishes(self) -> np.ndarray:
        return np.array([choice.wishes if choice else 0 for choice in self.choices])

    @cached_property
    def by_shape(self) -> list[Alike]:
        slots: dict[object, dict[int, Slot]] = defaultdict(dict)
        for place, choice in enumerate(self.choices):
            if choice:
                slots[choice.slot.length, choice.slot.stops][place] = choice.slot
        return [
            Alike(
                slot=next(iter(own.values())),
                choices=np.array(list(own)),
                starts=np.concatenate([slot.starts for slot in own.values()]),
                firsts=np.cumsum([0, *(len(slot.starts) for slot in own.values())])[:-1],
            )
            for own in slots.values()
        ]

    def place_of(self, day: int, worked: Worked) -> int | None:
        """Among that day's choices, of the one that allows the same shift at the same times."""
        for place, choice in enumerate(self.by_day[day]):
            has_the_times = (
                choice
                and worked.start in choice.slot.starts
                and choice.slot.stops == worked.choice.slot.stops
            )
            if choice and has_the_times and choice.shift == worked.choice.shift:
                return place
        return None


@dataclass(frozen=True, eq=False)
class Pool:
    """From `fewest` to `most` people, each of whom takes one path from the node `source`."""

    ways: Ways
    source: int
    fewest: int
    most: float

    def line_of(self, days: Mapping[int, Worked]) -> "Line | None":
        """The same work, which may have been chosen in another pool. None if this one does not allow it."""
        path, worked = [DAY_OFF] * len(self.ways.by_day), []
        for day, each in sorted(days.items()):
            place = self.ways.place_of(day, each)
            if place is None or not (choice := self.ways.by_day[day][place]):
                return None
            path[day] = place
            worked.append(each._replace(choice=choice))
        return Line(self, tuple(path), worked) if self.ways.network.has_path(self.source, path) else None


@dataclass(eq=False)
class Line:
    """One person's `path`, which is the place of each day's choice, and what they work on those with a
    shift. Only the times of that may change."""

    pool: Pool
    path: tuple[int, ...]
    worked: list[Worked]

    @cached_property
    def cost(self) -> float:
        return sum(each.choice.shift.cost for each in self.worked)

    @cached_property
    def wishes(self) -> int:
        """That it refuses."""
        return sum(each.choice.wishes for each in self.worked)

    @property
    def days(self) -> dict[int, Worked]:
        return {each.choice.slot.day: each for each in self.worked}

    def copy(self) -> "Line":
        return Line(self.pool, self.path, list(self.worked))
