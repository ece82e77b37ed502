"""The terms on which somebody works: hours a week, days, shifts and breaks. Times are hours."""

import re
from itertools import islice, pairwise, product
from typing import NamedTuple

from queueing_core.text.clock import MIDNIGHT, Stretch, take_stretch, write_stretch
from queueing_core.text.days import EVERY_DAY, take_days, write_days
from queueing_core.text.lengths import take_worded
from queueing_core.text.numbers import PERCENT, rounded, take_number, write_number
from queueing_core.text.scanner import AND, TO, Scanner, Unreadable, one_of, read_whole
from queueing_core.text.vocabulary import HOUR, MINUTE

_HOURS_IN_A_WEEK = 168
_HOURS = r"h(?:ours?|rs?)?\b\.?"
_A_WEEK = r"(?:(?:a|per|each|/) ?w(?:ee)?k|/w|weekly|pw)\b"
_LONGEST_SHIFT, _SHORTEST_SHIFT = 12, 3  # as the ends of a range of lengths, and as a stretch of the day
_LONG_SHIFTS_FROM = 7  # a range of lengths seldom starts here, and a morning's work often does
LONGEST_PART = 6  # of a split shift
_SPLIT_GAP = 2  # hours between "9-12, 5-9" that leave no doubt that it is one day's work
_COUNTS = {"a": 1, "one": 1, "two": 2, "three": 3, "four": 4}
_MOST_BREAKS, _SHORTEST_BREAK = 4, 5 / 60
_MOST_TRIED = 16  # readings of one text


class WeekHours(NamedTuple):
    least: float
    most: float


def _take_hours(scanner: Scanner) -> float | None:
    if colon := scanner.take(r"(\d{1,3}):([0-5]\d)(?::00(?:\.0+)?)?"):
        scanner.take(_HOURS)
        return int(colon[1]) + int(colon[2]) / 60
    if scanner.sees(r"\d+ ?h[a-z]* ?\d") and (seconds := scanner.attempt(take_worded)):
        return seconds / HOUR
    number = take_number(scanner)
    scanner.take(_HOURS)
    return number


def read_week_hours(text: str, full_week: float) -> WeekHours:
    """
    >>> [tuple(read_week_hours(text, 40)) for text in ("37:30", "16 to 20 h", "up to 30", "0.6 FTE")]
    [(37.5, 37.5), (16.0, 20.0), (0.0, 30.0), (24.0, 24.0)]
    """

    def take(scanner: Scanner) -> WeekHours | None:
        if scanner.word("full[- ]?time", "ft"):
            return WeekHours(full_week, full_week)
        is_most = scanner.take(r"(?:up to|at most|maximum|max)\b\.?|<=?")
        is_least = not is_most and scanner.take(r"(?:at least|minimum|min)\b\.?|>=?")
        is_bare = scanner.sees(r"[\d.,/]+$")
        first = _take_hours(scanner)
        last = None if is_most or is_least else scanner.after(TO, _take_hours)
        if first is None:
            return None
        size = full_week / 100 if scanner.take(PERCENT) else 1.0
        if scanner.word("fte", "wte") and size == 1:
            size = full_week
        scanner.take(_A_WEEK)
        if is_bare and 0 < first <= 1:
            raise scanner.doubt([f"{write_number(first)} FTE", f"{write_number(first)} h"], has_guess=False)
        least, most = rounded(first * size), rounded((first if last is None else last) * size)
        if is_most:
            return WeekHours(0.0, most)
        return WeekHours(least, max(least, full_week) if is_least else most)

    wanted = "paid hours such as 40, a range such as 16-20, or a share such as 0.6 FTE"
    hours = read_whole(text, take, wanted)
    if not hours.least <= hours.most <= _HOURS_IN_A_WEEK:
        raise Unreadable("The text", text, f"give {wanted}")
    return hours


def write_week_hours(hours: WeekHours) -> str:
    most = write_number(hours.most)
    if hours.least != hours.most:
        return f"{write_number(hours.least)}-{most}"
    return f"{most} h" if 0 < hours.most <= 1 else most


class WorkingDays(NamedTuple):
    """On at `most` so many days a week, if that is limited, and only on these `weekdays`."""

    most: int | None = None
    weekdays: tuple[int, ...] = EVERY_DAY


def read_working_days(text: str) -> WorkingDays:
    """
    >>> read_working_days("up to 4 days").most, read_working_days("Mon-Wed, Sat").weekdays
    (4, (0, 1, 2, 5))
    """

    def take_count(scanner: Scanner) -> WorkingDays | None:
        scanner.take(r"(?:up to|at most|max)\b\.?|[0-7] ?-")
        count = take_number(scanner)
        scanner.word("days?")
        scanner.take(_A_WEEK)
        if count is None or count not in range(1, len(EVERY_DAY) + 1):
            return None
        return WorkingDays(int(count), scanner.after(r"(?:of|from)\b|[,;:]", take_days) or EVERY_DAY)

    def take_named(scanner: Scanner) -> WorkingDays | None:
        if scanner.word("any(?: day)?", "all"):
            return WorkingDays()
        is_negated = scanner.word("not", "no", "except")
        days = take_days(scanner, rf"[,;]? ?(?:{AND})?")
        if days and is_negated:
            days = tuple(day for day in EVERY_DAY if day not in days)
        elif days:
            scanner.word("only")
        return WorkingDays(None, days) if days else None

    wanted = "the most days a week, such as 5, or the days, such as Mon-Wed"
    return read_whole(text, lambda scanner: scanner.longest(take_count, take_named), wanted)


def write_working_days(days: WorkingDays) -> str:
    if days.most is None:
        return write_days(days.weekdays)
    return str(days.most) if days.weekdays == EVERY_DAY else f"{days.most} of {write_days(days.weekdays)}"


class Lengths(NamedTuple):
    """Paid lengths from the `shortest` to the `longest`, an hour apart, which may start at any time."""

    shortest: float
    longest: float

    @property
    def each(self) -> list[float]:
        steps = range(int(self.longest - self.shortest) + 1)
        return sorted({self.longest, *(self.shortest + step for step in steps)})

    def for_a_week_of(self, hours: float) -> list[float]:
        """Also those that make up the odd part of an hour.

        >>> Lengths(6, 8).for_a_week_of(37.5), Lengths(6, 8).for_a_week_of(36)
        ([6, 6.5, 7, 7.5, 8], [6, 7, 8])
        """
        if hours % 1 == 0:
            return self.each
        odd = (whole + hours % 1 for whole in range(_LONGEST_SHIFT))
        return sorted({*self.each, *(each for each in odd if self.shortest < each < self.longest)})


class Split(NamedTuple):
    """One day's work in several `parts`."""

    parts: tuple[Stretch, ...]


Shifts = list[Lengths | Stretch | Split]


def _take_length(scanner: Scanner) -> float | None:
    """In a list such as 4,6,8 a comma is no decimal mark, but in 7,5 it is."""
    if scanner.sees(r"\d+ ?h ?[0-5]\d"):
        seconds = take_worded(scanner)
        return seconds and seconds / HOUR
    found = scanner.take(r"(?!0\d)(\d\d?(?:\.\d+|,(?:5|25|75)(?![\d,]))?)(?!\d)(?::([0-5]\d))?")
    if not found:
        return None
    return float(found[1].replace(",", ".")) + int(found[2] or 0) / 60


def _take_lengths(scanner: Scanner) -> Shifts | None:
    is_on_the_clock = scanner.sees(rf"[\d.]+(?::|h ?(?:{TO})|(?: ?(?:{TO}) ?)\d+[:.][0134][05])")
    shortest = _take_length(scanner)
    scanner.take(_HOURS + rf"(?= ?(?:{TO}))")
    longest = scanner.after(TO, _take_length)
    has_unit = scanner.take(rf"-?{_HOURS}")
    if not shortest or shortest >= MIDNIGHT:
        return None
    if longest is None:
        return [Lengths(shortest, shortest)]
    is_plausible = shortest < longest <= _LONGEST_SHIFT and (has_unit or not is_on_the_clock)
    return [Lengths(shortest, longest)] if is_plausible else None


def _take_shift(scanner: Scanner) -> Shifts | None:
    """Its readings: "8-12" may be lengths, or times."""
    plain_range = scanner.sees(rf"\d\d? ?(?:{TO}) ?\d\d?(?:$|[,;] ?| ?(?:{AND}))")
    as_times = scanner.looking_ahead(take_stretch)

    def take_times(rest: Scanner) -> Shifts | None:
        times = take_stretch(rest)
        return [*times.usual] if times else None

    found = scanner.longest(_take_lengths, take_times)
    if found and isinstance(found[0], Lengths) and plain_range and as_times:
        return found + [stretch for stretch in as_times.usual if stretch.length >= _SHORTEST_SHIFT]
    return found


def _as_a_split(parts: Shifts) -> Split | None:
    """If they are short times of one day, in order, with time between them."""
    times = [part for part in parts if isinstance(part, Stretch) and part.length <= LONGEST_PART]
    are_apart = all(first.ends < second.begins for first, second in pairwise(times))
    return Split(tuple(times)) if len(times) == len(parts) > 1 and are_apart else None


def _take_parts(scanner: Scanner, between: str) -> Shifts | None:
    """Each way in which they are a split shift."""
    parts = scanner.several(take_stretch, between) or []
    splits = (
        _as_a_split([*times]) for times in islice(product(*(part.usual for part in parts)), _MOST_TRIED)
    )
    return [split for split in splits if split] or None


def _take_shift_or_split(scanner: Scanner) -> Shifts | None:
    return scanner.attempt(lambda rest: _take_parts(rest, r",? ?then\b")) or _take_shift(scanner)


def _as_one_split(text: str) -> Split | None:
    """Where it may be two parts of one day, and not two shifts to choose from."""
    scanner = Scanner(text)
    scanner.take(r"split(?: shift)?\b:?")
    splits = _take_parts(scanner, r"[,&+/]|and\b")
    pairs = [each for each in splits or [] if isinstance(each, Split) and len(each.parts) == 2]
    return pairs[0] if pairs and scanner.is_at_end else None


def _is_surely_split(text: str, split: Split) -> bool:
    """It says so, or is written as a rota has it: in bare hours, with a long time between its parts."""
    first, second = split.parts
    is_bare = re.fullmatch(r"(?:[1-9]\d? ?[-–] ?[1-9]\d?(?:, ?|$)){2}", text.strip())
    return Scanner(text).sees("split") or bool(
        is_bare and first.begins >= _LONG_SHIFTS_FROM and second.begins - first.ends >= _SPLIT_GAP
    )


def read_shifts(text: str) -> Shifts:
    """
    >>> write_shifts(read_shifts("4-6, 8 h, 7am-3pm"))
    '4-6 h, 8 h, 07:00-15:00'
    >>> write_shifts(read_shifts("9-12, 5-9"))
    '09:00-12:00 then 17:00-21:00'
    """
    split = _as_one_split(text)
    if split and _is_surely_split(text, split):
        return [split]
    wanted = (
        "paid lengths such as 4, 6, 8, times such as 09:00-17:30, or a split shift such as 9-12 then 5-9, "
        f"with parts of up to {LONGEST_PART} hours"
    )
    choices = read_whole(
        text, lambda scanner: scanner.several(_take_shift_or_split, rf"[,;] ?(?:{AND})?|{AND}"), wanted
    )
    readings = {write_shifts([*shifts]): [*shifts] for shifts in islice(product(*choices), _MOST_TRIED)}
    if split:
        readings[write_shifts([split])] = [split]
    are_likely_times = any(
        len(each) > 1 and isinstance(each[0], Lengths) and each[0].shortest >= _LONG_SHIFTS_FROM
        for each in choices
    )
    return one_of(text, readings, has_guess=not are_likely_times)


def write_shifts(shifts: Shifts) -> str:
    def written(shift: Lengths | Stretch | Split) -> str:
        if isinstance(shift, Split):
            return " then ".join(map(write_stretch, shift.parts))
        if isinstance(shift, Stretch):
            return write_stretch(shift)
        if shift.shortest == shift.longest:
            return f"{write_number(shift.longest)} h"
        return f"{write_number(shift.shortest)}-{write_number(shift.longest)} h"

    text = ", ".join(map(written, shifts))
    return " or ".join(map(written, shifts)) if _as_one_split(text) else text


def _take_breaks(scanner: Scanner) -> list[float] | None:
    """So many of one length."""
    times = scanner.take(r"([1-9]) ?[x*]|([1-9]) (?:breaks )?of\b|([1-9]) (?=\d)")
    count = int(next(filter(None, times.groups()))) if times else scanner.word_in(_COUNTS) or 1
    scanner.take(r"x\b|(?:breaks )?of\b")
    minutes = scanner.take(r"(\d\d?)(?: ?-? ?(?:minutes?|mins?|m)\b\.?)?(?![\d.:]| ?h)")
    seconds = int(minutes[1]) * MINUTE if minutes else take_worded(scanner)
    scanner.word("(?:paid )?breaks?", "each")
    if not times and (after := scanner.take(r"[x*] ?([1-9])\b")):
        count *= int(after[1])
    return [seconds / HOUR] * count if seconds else None


def read_breaks(text: str) -> list[float]:
    """Their lengths. A bare number is minutes.

    >>> [write_breaks(read_breaks(text)) for text in ("two 15-minute breaks", "15, 10", "15 min x 2")]
    ['2 x 15 min', '15 min, 10 min', '2 x 15 min']
    """
    wanted = f"up to {_MOST_BREAKS} lengths of 5 to 60 minutes, such as 2 x 15 min"
    found = read_whole(text, lambda scanner: scanner.several(_take_breaks, r"[,;]|[&+]|and\b"), wanted)
    breaks = [hours for alike in found for hours in alike]
    if len(breaks) > _MOST_BREAKS or not all(_SHORTEST_BREAK <= hours <= 1 for hours in breaks):
        raise Unreadable("The text", text, f"give {wanted}")
    return breaks


def write_breaks(breaks: list[float]) -> str:
    lengths = [f"{write_number(rounded(hours * HOUR / MINUTE))} min" for hours in breaks]
    return f"{len(lengths)} x {lengths[0]}" if len(lengths) > 1 == len(set(lengths)) else ", ".join(lengths)
