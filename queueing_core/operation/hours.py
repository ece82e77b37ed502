"""When the doors are open. Times are hours, and those in a week count from Monday's midnight."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.text.clock import Stretch
from queueing_core.text.opening import read_week, write_week
from queueing_core.text.scanner import Unreadable

DAY, WEEK = 24, 168
_WEEKEND = {5, 6}
_MINUTES_A_DAY, _MINUTES_A_WEEK = 60 * DAY, 60 * WEEK


class Spell(NamedTuple):
    """From opening to closing, on the clock of the day that it begins. A night `closes` after 24."""

    weekday: int
    opens: float
    closes: float


@dataclass(frozen=True)
class OpeningHours:
    """`minutes` has a 1 for each minute of the week that is open.

    >>> nights = OpeningHours.daily(22, 6, weekdays=range(5))
    >>> nights.hours_a_week, nights.share_open([21.5, 24, 29.75], length=1).tolist()
    (40.0, [0.5, 1.0, 0.25])
    """

    minutes: bytes

    @classmethod
    def of_stretches(cls, begins: ArrayLike, lengths: ArrayLike) -> "OpeningHours":
        is_open = np.zeros(_MINUTES_A_WEEK, np.uint8)
        for begin, length in np.broadcast(begins, lengths):
            is_open[np.arange(round(60 * begin), round(60 * (begin + length))) % _MINUTES_A_WEEK] = 1
        return cls(is_open.tobytes())

    @classmethod
    def daily(cls, opens: float, closes: float, weekdays: Iterable[int] = range(7)) -> "OpeningHours":
        """Past midnight if it `closes` before it `opens`, and all day if they are the same."""
        return cls.of_stretches(
            [DAY * weekday + opens for weekday in weekdays], (closes - opens) % DAY or DAY
        )

    @property
    def _is_open(self) -> np.ndarray:
        return np.frombuffer(self.minutes, np.uint8)

    def __sub__(self, other: "OpeningHours") -> "OpeningHours":
        return OpeningHours((self._is_open & ~other._is_open).tobytes())

    def __or__(self, other: "OpeningHours") -> "OpeningHours":
        return OpeningHours((self._is_open | other._is_open).tobytes())

    def __and__(self, other: "OpeningHours") -> "OpeningHours":
        return OpeningHours((self._is_open & other._is_open).tobytes())

    @property
    def hours_a_week(self) -> float:
        return self.minutes.count(1) / 60

    @property
    def has_a_weekend_day(self) -> bool:
        return not _WEEKEND.isdisjoint(self.weekdays)

    @property
    def never_closes(self) -> bool:
        return self.hours_a_week == WEEK

    @cached_property
    def spells(self) -> tuple[Spell, ...]:
        """In order. What stays open for more than a day is cut at each midnight."""
        if self.never_closes:
            return tuple(Spell(weekday, 0.0, DAY) for weekday in range(7))
        is_open, found = self._is_open, []
        openings = np.flatnonzero(is_open > np.roll(is_open, 1)).tolist()
        for begins in openings:
            ends = begins + int(np.roll(is_open, -begins).argmin())
            cuts = [begins, ends]
            if ends - begins > _MINUTES_A_DAY:
                cuts[1:1] = range((begins // _MINUTES_A_DAY + 1) * _MINUTES_A_DAY, ends, _MINUTES_A_DAY)
            for first, last in pairwise(cuts):
                day, opens = divmod(first, _MINUTES_A_DAY)
                found.append(Spell(day % 7, opens / 60, (opens + last - first) / 60))
        return tuple(sorted(found))

    @property
    def is_open_all_night(self) -> bool:
        """On some days at least."""
        return any(spell.closes - spell.opens >= DAY for spell in self.spells)

    def through_gaps(self, longest: float) -> "OpeningHours":
        """As if it stayed open through closures of up to so many hours.

        >>> (OpeningHours.daily(9, 18) & OpeningHours.daily(14, 12)).through_gaps(2).on(0)
        ((9.0, 18.0),)
        """
        begins = np.array([DAY * spell.weekday + spell.opens for spell in self.spells])
        lengths = np.array([spell.closes - spell.opens for spell in self.spells])
        gaps = (np.roll(begins, -1) - begins - lengths) % WEEK
        return OpeningHours.of_stretches(begins, lengths + np.where(gaps <= longest, gaps, 0))

    def on(self, weekday: int) -> tuple[tuple[float, float], ...]:
        """When it opens and closes, for each spell that begins on that day."""
        return tuple((spell.opens, spell.closes) for spell in self.spells if spell.weekday == weekday)

    @property
    def weekdays(self) -> list[int]:
        return sorted({spell.weekday for spell in self.spells})

    @property
    def longest_day(self) -> int:
        return max(range(7), key=lambda day: sum(closes - opens for opens, closes in self.on(day)))

    @property
    def days_are_alike(self) -> bool:
        return len({self.on(weekday) for weekday in self.weekdays}) <= 1

    def is_open_during(self, weekday: int, stretch: Stretch) -> bool:
        """At any time of it."""
        return bool(self.share_open([DAY * weekday + stretch.begins], stretch.length)[0])

    def share_open(self, begins: ArrayLike, length: float) -> Floats:
        """Of each interval of this length."""
        open_so_far = np.append(0, np.cumsum(self._is_open, dtype=np.int64)) / 60

        def open_until(hours: Floats) -> Floats:
            weeks, into_week = np.divmod(hours, WEEK)
            return weeks * open_so_far[-1] + np.interp(
                60 * into_week, np.arange(len(open_so_far)), open_so_far
            )

        begins = np.asarray(begins, float)
        return np.round((open_until(begins + length) - open_until(begins)) / length, 6)


def read_hours(text: str) -> OpeningHours:
    """
    >>> read_hours("weekdays 9-12, 1-5:30; Sat 9 to 1").hours_a_week
    41.5
    """
    try:
        week = read_week(text)
    except Unreadable as error:
        raise error.of("Opening hours") from None
    stretches = [(DAY * day + each.begins, each.length) for day, times in enumerate(week) for each in times]
    return OpeningHours.of_stretches(*zip(*stretches, strict=True))


def write_hours(hours: OpeningHours) -> str:
    """So that `read_hours` reads them back."""
    return write_week(tuple(tuple(Stretch(*times) for times in hours.on(day)) for day in range(7)))
