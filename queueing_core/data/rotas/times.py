"""The times of a shift, from cells of their own or from among other words."""

import re
from typing import NamedTuple

from queueing_core.data.rotas.dates import calendar_of
from queueing_core.data.rotas.phrases import CHANGES_A_SHIFT
from queueing_core.text.clock import MIDNIGHT, read_clock, write_clock
from queueing_core.text.lengths import read_worded
from queueing_core.text.numbers import read_number
from queueing_core.text.rota_cells import RotaCell, read_rota_cell
from queueing_core.text.scanner import could_be, if_readable
from queueing_core.text.vocabulary import DAY, HOUR, MINUTE

_LONGEST_BREAK = 4 * HOUR
_STAMP = re.compile(
    r"(?i)(?P<date>.*\d[-/. ].*?\d),?(?: |T)(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)"
    r"(?:z|[+-]\d\d:?\d\d)?"
)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# A time that was filled down a spreadsheet runs past 24 hours.
_SPREADSHEET_TIME = re.compile(r"(\d+):(\d\d):(\d\d)(?:\.\d+)?|PT(\d+)H(\d\d)M(\d\d)S")
_SHARE_OF_A_DAY = re.compile(r"0[.,](?:\d{3,}|25|5|75)")
_CLOCK = r"(?:\d\d?(?:[:.h]?\d\d)?(?::00)?(?: ?(?:[ap]\.?m\.?|[aph])(?![a-z]))?|noon|midnight)"
_TIMES = re.compile(rf"(?<![\d:.]){_CLOCK} ?(?:[-–—]|to) ?{_CLOCK}(?![\d:])", re.IGNORECASE)
_LUNCH = r" no lunch| lunch \d+ min| lunch \d\d:\d\d(?:[-–]\d\d:\d\d)?"
_TIMES_AND_LUNCH = re.compile(rf"({_TIMES.pattern}(?:{_LUNCH})?)", re.IGNORECASE)
_OTHER_DASHES = re.compile(
    r"(?i)(?<=[\dhm]) ?(?:[~～〜→]|->|--) ?(?=\d)|(?<=[\dh]) (?:a|à|às|tot|alle) (?=\d)"
)
_SLASH_BETWEEN_TIMES = re.compile(r"(?i)^(\d\d?[:.h]\d\d|\d\d?h) ?[/ ] ?(\d\d?[:.h]\d\d|\d\d?h)$")
_HARMLESS_FIGURES = re.compile(  # a numbered place, or the shift's length
    r"(?i)\b(?:room|desk|zone|ward|lane|team|station|level|area|store|line) ?\d+|^\d[\d:.]* ?(?:h|hrs|hours)$"
)
_PUNCTUATION = " ,;:&+/|@()[]-–*"


class Stamp(NamedTuple):
    """Either may be empty."""

    date: str
    clock: str


def split_stamp(cell: str) -> Stamp:
    """
    >>> split_stamp("2026-02-09 06:00:00"), split_stamp("PT47H00M00S").clock, split_stamp("0.375").clock
    (Stamp(date='2026-02-09', clock='06:00'), '23:00', '09:00')
    """
    if _ISO_DATE.fullmatch(cell):  # a spreadsheet drops the time from midnight
        return Stamp(cell, "00:00")
    if found := _STAMP.fullmatch(cell):
        return Stamp(found["date"], _as_a_clock(found["clock"]))
    return Stamp("", _as_a_clock(cell))


def _as_a_clock(cell: str) -> str:
    if found := _SPREADSHEET_TIME.fullmatch(cell):
        hours, minutes, seconds = (int(part) for part in found.groups() if part)
        return write_clock((hours % MIDNIGHT) * HOUR + minutes * MINUTE + seconds)
    if _SHARE_OF_A_DAY.fullmatch(cell):
        return write_clock(float(cell.replace(",", ".")) * DAY)
    return re.sub(r"^(\d\d?)[.,]([03])$", r"\1:\g<2>0", cell)  # 9.30 as a number loses its last zero


def is_a_time(cell: str) -> bool:
    return could_be(read_clock, split_stamp(cell).clock)


def are_times_of_day(cell: str) -> bool:
    """
    >>> are_times_of_day("10:15 and 3pm"), are_times_of_day("15"), are_times_of_day("0:15")
    (True, False, False)
    """
    parts = re.split(r" ?(?:[,&]|\band\b) ?", cell)
    return all(is_a_time(part) and not part.isdigit() and not part.startswith("0:") for part in parts)


def break_in(cell: str) -> float | None:
    """In seconds. A bare number is hours if so few minutes would be no break.

    >>> [break_in(cell) / MINUTE for cell in ("0.5", "30", "0:45", "01:00:00", "20 min")]
    [30.0, 30.0, 45.0, 60.0, 20.0]
    """
    if found := re.fullmatch(r"(\d\d?):(\d\d)(?::00(?:\.0+)?)?", cell):
        seconds: float | None = int(found[1]) * HOUR + int(found[2]) * MINUTE
    elif (number := if_readable(read_number, cell)) is not None:
        seconds = number * (HOUR if number * HOUR <= _LONGEST_BREAK else MINUTE)
    else:
        seconds = 0.0 if cell.lower() in ("no", "none") else if_readable(read_worded, cell)
    return seconds if seconds is not None and 0 <= seconds <= _LONGEST_BREAK else None


def between(start: str, end: str) -> str:
    """A word such as "off" may stand in either cell, or in both. Over 24 hours is left to be asked about."""
    if not (is_a_time(start) and is_a_time(end)):
        said = [split_stamp(cell).clock for cell in (start, end) if cell.strip("-–")]
        return "-".join(dict.fromkeys(said))
    first, last = split_stamp(start), split_stamp(end)
    if first.date and last.date and _last_over_a_day(first, last):
        return f"{start} until {end}"
    return f"{first.clock}-{last.clock}"


def _last_over_a_day(first: Stamp, last: Stamp) -> bool:
    if first.date == last.date:
        return False
    if read_clock(last.clock) > read_clock(first.clock):
        return True
    return all(calendar_of([first.date, last.date], order).span != 2 for order in ("dmy", "mdy"))


def lunch_in(length: str, start: str = "", end: str = "") -> str:
    """As it follows a shift's times. What is not understood is kept, so that it is asked about.

    >>> lunch_in("0.5"), lunch_in("0"), lunch_in("30", "13:00")
    ('lunch 30 min', 'no lunch', 'lunch 13:00-13:30')
    """
    length, start, end = (cell if cell.strip("-–") else "" for cell in (length, start, end))
    seconds = break_in(length)
    if start and end:
        return "no lunch" if start == end else f"lunch {between(start, end)}"
    if seconds == 0:
        return "no lunch"
    if start:
        clock = split_stamp(start).clock
        begins = if_readable(read_clock, clock)
        if begins is None or seconds is None:
            return f"lunch {clock} {length}".strip()
        return f"lunch {clock}-{write_clock((begins + seconds) % DAY)}"
    if seconds is None:
        return f"lunch {length}" if length else ""
    return f"lunch {round(seconds / MINUTE)} min"


def with_lunch(times: str, lunch: str) -> str:
    """A day off has no lunch, whatever its other cells say."""
    return f"{times} {lunch}" if lunch and has_times(times) else times


def with_breaks(times: str, starts: str) -> str:
    return f"{times} breaks {starts}" if starts.strip("-–") and has_times(times) else times


def with_plain_dashes(text: str) -> str:
    return _SLASH_BETWEEN_TIMES.sub(r"\1-\2", _OTHER_DASHES.sub("-", text))


def has_times(text: str) -> bool:
    return not _ISO_DATE.match(text) and bool(_TIMES.search(with_plain_dashes(text)))


def is_readable(text: str) -> bool:
    """Also if it is only unclear whether it is am or pm."""
    return could_be(read_rota_cell, text)


def meaning_of(text: str) -> RotaCell | None:
    return if_readable(read_rota_cell, text)


class Times(NamedTuple):
    text: str
    other_words: tuple[str, ...] = ()


def times_among_words(text: str) -> Times | None:
    """None unless the other words are safe to set aside.

    >>> times_among_words("Bar (3p - 12a)"), times_among_words("9-5 sick")
    (Times(text='3p - 12a', other_words=('Bar',)), None)
    """
    text = with_plain_dashes(text)
    if is_readable(text):
        return Times(text)
    pieces = _TIMES_AND_LUNCH.split(text)
    times = ", ".join(pieces[1::2])
    others = [words for piece in pieces[::2] if (words := piece.strip(_PUNCTUATION))]
    rest = _HARMLESS_FIGURES.sub("", " ".join(others))
    if not times or not is_readable(times) or re.search(r"\d", rest) or CHANGES_A_SHIFT.are_in(rest):
        return None
    if any(meaning_of(words) for words in others):
        return None
    return Times(times, tuple(others))


def hours_in(cell: str) -> float | None:
    """
    >>> hours_in("37.5"), hours_in("37:30:00.000"), hours_in("7.25 hours")
    (37.5, 37.5, 7.25)
    """
    if found := re.fullmatch(r"(\d{1,4}):(\d\d)(?::\d\d(?:\.\d+)?)?", cell):
        return int(found[1]) + int(found[2]) * MINUTE / HOUR
    return if_readable(read_number, re.sub(r"(?i) ?(?:h|hrs|hours)$", "", cell))
