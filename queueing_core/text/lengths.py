"""Lengths of time, in seconds."""

from collections.abc import Sequence
from typing import NamedTuple

from queueing_core.text.numbers import Range, rounded, take_number, take_sign, write_number
from queueing_core.text.scanner import Scanner, if_readable, one_of, read_whole
from queueing_core.text.vocabulary import DAY, HOUR, MINUTE, SECOND, SECONDS_AFTER_A_NUMBER, WEEK

# 3:25, 1:02:03 or :07. Columns of a file are read by the same pattern.
WITH_COLONS = r"(?:(?P<hours>\d{0,9}):)?(?P<minutes>\d{0,9}):(?P<seconds>[0-5]?\d(?:[.,]\d+)?)"

_WANTED = "a time such as 45 s, 3 min or 1.5 h"
_NEXT_SMALLER = {HOUR: MINUTE, MINUTE: SECOND}
_WORKED_IN = {DAY: 8 * HOUR, WEEK: 40 * HOUR}
_A_HALF = r"(?:and|&) a half\b"
_PARTS_OF_ONE = {
    r"half(?: an?)?": 0.5,
    r"(?:a )?quarter of an?": 0.25,
    r"three quarters of an?": 0.75,
    "an?": 1.0,
}


class _Part(NamedTuple):
    number: float
    unit: float


def take_count(scanner: Scanner) -> float | None:
    """What stands before a unit: "2", "two and a half", "half an"."""
    for words, count in _PARTS_OF_ONE.items():
        if scanner.word(words):
            return count
    number = take_number(scanner)
    if number is not None and scanner.take(_A_HALF):
        return number + 0.5
    return number


def _take_part(scanner: Scanner) -> _Part | None:
    count = take_count(scanner)
    scanner.take("-(?=[a-z])")  # as in "8-hour"
    unit = scanner.word_in(SECONDS_AFTER_A_NUMBER)
    if count is None or unit is None:
        return None
    scanner.take(r"\.(?!\d)")
    return _Part(count + 0.5 if scanner.take(_A_HALF) else count, unit)


def take_worded(scanner: Scanner) -> float | None:
    """A length that names its units. They have to get smaller, so "4 min, 8 min" is not one length."""
    scanner.take(r"pt(?=\d)")  # ISO 8601
    last = _take_part(scanner)
    if last is None:
        return None
    seconds, unit = last.number * last.unit, last.unit

    def take_smaller(rest: Scanner) -> _Part | None:
        part = _take_part(rest)
        return part if part and part.unit < unit and part.number * part.unit < unit else None

    while part := scanner.after(r"(?:,|and\b)?", take_smaller):
        seconds, unit = seconds + part.number * part.unit, part.unit
    if unit in _NEXT_SMALLER and (rest := scanner.take(r"[0-5]?\d(?=$|[,;] )")):  # as in 1h30
        seconds += int(rest[0]) * _NEXT_SMALLER[unit]
    return rounded(seconds)


def _most_plausible(candidates: Sequence[float], plausible: Range | None) -> list[float]:
    """The first candidate, if none is."""
    if plausible is None:
        return [candidates[0]]
    shortest, longest = plausible
    return [seconds for seconds in candidates if shortest <= seconds <= longest] or [candidates[0]]


def take_length(scanner: Scanner, unit: float, plausible: Range | None) -> list[float] | None:
    """Its readings. A bare number is in the `unit`, and 4:30 is minutes and seconds unless that unit is hours
    or more. Either gives way to another unit if only that makes it `plausible`."""
    if (seconds := scanner.attempt(take_worded)) is not None:
        return [seconds]
    if colons := scanner.take(WITH_COLONS + r"(?!\d)"):
        seconds = MINUTE * int(colons["minutes"] or 0) + float(colons["seconds"].replace(",", "."))
        if colons["hours"] is not None:
            return [HOUR * int(colons["hours"] or 0) + seconds]
        if named := scanner.word_in(
            {word: size for word, size in SECONDS_AFTER_A_NUMBER.items() if size in _NEXT_SMALLER}
        ):
            return [seconds * named / MINUTE]
        both = [seconds * 60, seconds] if unit >= HOUR else [seconds, seconds * 60]
        return _most_plausible(both, plausible)
    number = take_number(scanner)
    if number is None:
        return None
    return _most_plausible([rounded(number * size) for size in (unit, HOUR, MINUTE, SECOND)], plausible)[:1]


def only_length(text: str, readings: list[float]) -> float:
    return one_of(text, {write_length(seconds): seconds for seconds in readings})


def read_length(text: str, unit: float = MINUTE, plausible: Range | None = None) -> float:
    """
    >>> [read_length(text) for text in ("3 min", "4:30", "4", "1h30", "half an hour", "-5 s")]
    [180.0, 270.0, 240.0, 5400.0, 1800.0, -5.0]
    >>> read_length("0:30", plausible=(5 * MINUTE, 3 * HOUR))
    1800.0
    """

    def take(scanner: Scanner) -> list[float] | None:
        sign = take_sign(scanner)
        readings = take_length(scanner, unit, plausible)
        return readings and [sign * seconds for seconds in readings]

    return only_length(text, read_whole(text, take, _WANTED))


def read_work(text: str, unit: float = MINUTE, plausible: Range | None = None) -> float:
    """A length of somebody's work. A working day is 8 hours, and a day alone is asked about.

    >>> read_work("2 working days") / HOUR, read_work("90 min") / HOUR
    (16.0, 1.5)
    """

    def take_days_or_weeks(scanner: Scanner) -> list[float] | None:
        count = take_count(scanner)
        is_working = scanner.word("working", "work", "business")
        named = scanner.word_in(SECONDS_AFTER_A_NUMBER)
        if count is None or named is None or named not in _WORKED_IN:
            return None
        return [count * _WORKED_IN[named]] if is_working else [count * named, count * _WORKED_IN[named]]

    readings = if_readable(lambda whole: read_whole(whole, take_days_or_weeks, _WANTED), text)
    if readings is None:
        return read_length(text, min(unit, HOUR), plausible)
    return one_of(text, {write_work(seconds): seconds for seconds in readings})


def write_work(seconds: float, digits: int = 12) -> str:
    """Never in days."""
    return f"{write_number(seconds / HOUR, digits)} h" if seconds >= DAY else write_length(seconds, digits)


def read_worded(text: str) -> float:
    return read_whole(text, take_worded, _WANTED)


def unit_for(seconds: float) -> tuple[str, float]:
    """The name and size of the largest unit that gives a short number."""
    for name, size, least in (("days", DAY, 2), ("h", HOUR, 1), ("min", MINUTE, 1)):
        count = seconds / size
        is_in_halves = abs(count * 2 - round(count * 2)) < 1e-9
        if count >= least and (is_in_halves or count > 20):
            return name, size
    return ("ms", 0.001) if 0 < seconds < 1 else ("s", SECOND)


def write_length(seconds: float, digits: int = 12) -> str:
    name, size = unit_for(seconds)
    return f"{write_number(seconds / size, digits)} {name}"


def length_in_words(seconds: float) -> str:
    """To three digits, for a sentence.

    >>> length_in_words(299.39), length_in_words(615_600)
    ('299 s', '7.12 days')
    """
    for name, size in (("days", 86400), ("h", 3600)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.3g} {name}"
    return f"{seconds:,.0f} s" if seconds >= 100 else f"{seconds:.3g} s"
