"""The shifts that are usual for some opening hours, where nobody has said which to use. Times are hours."""

import math
from dataclasses import dataclass

from queueing_core.operation.hours import DAY, OpeningHours
from queueing_core.rota.shifts import Shift, has_room_for

LONGEST_WITHOUT_LUNCH = 6.0
SHORTEST_WITH_A_BREAK = 4.0
_FULL_DAY_FROM, _LONGEST_DAY = 7.0, 10.0  # paid hours
_PART_TIME_DAYS = (4.0, 5.0, 6.0, 8.0)
_SHORTEST_DAY = 3.0
# Where it is open all night, nobody comes or goes in the small hours.
_DAY_STARTS, _LATE_FROM, _NIGHT_ENDS, _LAST_START = (7.0, 11.0), 12.0, (DAY + 6.5, DAY + 9.0), 23.0


@dataclass(frozen=True)
class Workplace:
    """A shift of more than six hours holds an unpaid `lunch` and all the paid `breaks`. One of four to six
    hours holds the first break. Pay is `wage` an hour."""

    hours: OpeningHours
    lunch: float
    wage: float
    breaks: tuple[float, ...] = ()

    def breaks_in(self, length: float, lunch: float) -> tuple[float, ...]:
        """As many of its breaks as fit."""
        if length < SHORTEST_WITH_A_BREAK:
            return ()
        breaks = self.breaks if length > LONGEST_WITHOUT_LUNCH else self.breaks[:1]
        while breaks and not has_room_for(breaks, length, lunch):
            breaks = breaks[:-1]
        return breaks

    def paid_for(self, length: float) -> float:
        return length - self.lunch if length > LONGEST_WITHOUT_LUNCH else length

    def shift_at(self, start: float, length: float) -> Shift:
        return self._shift("Shift", length, self.paid_for(length), start, start)

    def _shift(self, name: str, length: float, paid: float, earliest: float, latest: float) -> Shift:
        return Shift(
            name=name,
            length=length,
            pause=round(length - paid, 9),
            breaks=self.breaks_in(length, length - paid),
            cost=self.wage * paid,
            earliest=earliest,
            latest=latest,
            every=1.0 if self.hours.is_open_all_night else 0.5,
        )

    def shifts_of(self, paid: float) -> list[Shift]:
        """Of so many paid hours, at any reasonable time."""
        length = paid + self.lunch if paid > LONGEST_WITHOUT_LUNCH else paid
        if not self.hours.is_open_all_night:
            return [self._shift("Shift", length, paid, 0.0, DAY)]
        windows = [
            ("Day", *_DAY_STARTS),
            ("Late", _LATE_FROM, DAY - length),
            ("Night", math.ceil(_NIGHT_ENDS[0] - length), min(_NIGHT_ENDS[1] - length, _LAST_START)),
        ]
        for spell in self.hours.spells:
            before, after = self.hours.share_open(
                [DAY * spell.weekday + spell.opens - 0.01, DAY * spell.weekday + spell.closes], 0.01
            )
            if not before:
                windows.append(("Opening", spell.opens, spell.opens))
            if not after:
                start = (spell.closes - length) % DAY
                windows.append(("Closing", start, start))
        return [
            self._shift(name, length, paid, first, last)
            for name, first, last in dict.fromkeys(windows)
            if 0 <= first <= last
        ]

    @property
    def whole_spells(self) -> list[float]:
        """The paid hours of working each spell from opening to closing."""
        return sorted(
            {_down(self.paid_for(_down(spell.closes - spell.opens))) for spell in self.hours.spells} - {0.0}
        )

    def usual_days(self, week_hours: float) -> int:
        """Five, or six where five days from opening to closing are far short of the week."""
        open_days = len(self.hours.weekdays)
        is_short = 5 * max(self.whole_spells, default=0.0) < 0.85 * week_hours
        return max(min(6 if is_short else 5, open_days), 1)

    def usual_lengths(self, week_hours: float, days: int, any_days: bool) -> list[float]:
        """The paid hours of shifts that make up such a week. With `any_days`, fewer and longer will do.

        >>> shop = Workplace(OpeningHours.daily(8, 18), lunch=0.5, wage=1)
        >>> shop.usual_lengths(40, 5, True), shop.usual_lengths(37, 5, True), shop.usual_lengths(20, 5, True)
        ([8.0], [7.0, 7.5], [4.0, 5.0, 6.0, 8.0])
        """
        spells = self.whole_spells or [0.5]
        longest, even = spells[-1], week_hours / max(days, 1)
        if any_days:
            longest = min(longest, _LONGEST_DAY)
        lengths = {_down(even), _up(even)}
        if any_days and even < _FULL_DAY_FROM:
            lengths = {*_PART_TIME_DAYS, *(each for each in lengths if each >= _SHORTEST_DAY)}
            lengths.add(_down(week_hours) if week_hours < 8 else 4 + _down(week_hours % 1))
        for short_day in (spell for spell in spells[:-1] if spell < max(lengths)):
            others = min((week_hours - short_day) / max(days - 1, 1), _LONGEST_DAY)
            lengths |= {short_day, _down(others), _up(others)}
        return sorted({min(each, longest) for each in lengths if 0 < each <= week_hours}) or [0.5]


def _down(hours: float) -> float:
    """To a half-hour."""
    return math.floor(2 * hours + 1e-6) / 2


def _up(hours: float) -> float:
    return -_down(-hours)
