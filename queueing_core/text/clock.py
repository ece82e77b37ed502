"""Times of day. One alone is read and written as seconds after midnight, and a stretch is in hours."""

from typing import NamedTuple

from queueing_core.text.scanner import TO, WORD_END, Scanner, one_of, read_whole
from queueing_core.text.vocabulary import HOUR

NOON, MIDNIGHT = 12, 24
# 8, 8:30, 8.30, 8h30 or 8:30:15, with am or pm. Columns of a file are read by the same pattern.
CLOCK = (
    r"(?P<hour>\d{1,2})(?:[:.h](?P<minute>[0-5]\d)(?:[:.](?P<second>(?:[0-5]\d|60)(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|uhr|hrs|h|o'clock)?"
)
_WITHOUT_A_COLON = r"(?P<hour>\d{1,2})(?P<minute>[0-5]\d)(?P<second>) ?(?:(?P<half>[ap])\.?m\.?|hrs|h)?"
_CLOCK_END = rf"(?!\d)(?:(?<![a-z])|{WORD_END})"

# What people usually mean by an hour that has neither am nor pm.
_AFTERNOON_UNTIL = 3  # 1 and 2 are in the afternoon
_MORNING_FROM = 7  # 7 to 11 are in the morning, and those between could be either
_EARLY_SHIFT = 6  # but 6-2 starts in the morning
_LONGEST_NIGHT = 14  # hours. 09:00-05:00 is more likely a slip for 17:00


class Clock(NamedTuple):
    """A time as it was written. With neither of the last two, it may be twelve hours later."""

    hours: float
    names_its_half: bool
    is_of_24_hours: bool

    @property
    def is_certain(self) -> bool:
        return self.names_its_half or self.is_of_24_hours

    @property
    def readings(self) -> list[float]:
        """The morning first, but noon before midnight."""
        return [self.hours] if self.is_certain else [self.hours, (self.hours + NOON) % MIDNIGHT]


class Stretch(NamedTuple):
    """From a time of day to a later one, which is past 24 if it is on the next day."""

    begins: float
    ends: float

    @property
    def length(self) -> float:
        return self.ends - self.begins


class Readings(NamedTuple):
    """What a stretch may mean, and those among them that people usually mean."""

    possible: list[Stretch]
    usual: list[Stretch]


def take_clock(scanner: Scanner) -> Clock | None:
    if scanner.word("(?:12 ?)?noon", "midday"):
        return Clock(NOON, True, False)
    if scanner.word("(?:12 ?)?midnight"):
        return Clock(MIDNIGHT, True, False)
    found = scanner.take(CLOCK + _CLOCK_END) or scanner.take(_WITHOUT_A_COLON + _CLOCK_END)
    if not found:
        return None
    hour = int(found["hour"])
    past_the_hour = int(found["minute"] or 0) / 60 + float((found["second"] or "0").replace(",", ".")) / HOUR
    if found["half"] and hour <= NOON:
        return Clock(hour % NOON + (NOON if found["half"] == "p" else 0) + past_the_hour, True, False)
    if hour + past_the_hour > MIDNIGHT or found["half"] == "a":
        return None
    return Clock(hour + past_the_hour, False, hour > NOON or found["hour"].startswith("0"))


def read_clock(text: str) -> float:
    """A time alone, which is on the 24-hour clock unless it says otherwise.

    >>> read_clock("8:30"), read_clock("5 pm"), read_clock("1730"), read_clock("midnight")
    (30600.0, 61200.0, 63000.0, 86400.0)
    """
    return round(read_whole(text, take_clock, "a time of day such as 08:30").hours * HOUR, 3)


def _until(begins: float, end: Clock, is_of_24_hours: bool) -> Stretch:
    """To the first time after `begins` that the end can mean."""
    ends = [end.hours] if is_of_24_hours else end.readings
    length = min((each - begins) % MIDNIGHT or MIDNIGHT for each in ends)
    return Stretch(begins % MIDNIGHT, begins % MIDNIGHT + length)


def _readings(start: Clock, end: Clock) -> Readings:
    as_written = _until(start.hours, end, start.is_of_24_hours and not 1 <= start.hours <= NOON)
    if start.is_certain or end.is_of_24_hours:
        may_be_mistyped = (
            end.is_of_24_hours and _MORNING_FROM <= start.hours <= NOON and 1 <= end.hours < NOON
        )
        if may_be_mistyped and _LONGEST_NIGHT < as_written.length < MIDNIGHT:
            both = [as_written, Stretch(as_written.begins, as_written.ends - NOON)]
            return Readings(both, both)
        return Readings([as_written], [as_written])

    later = _until(start.hours + NOON, end, False)
    both = [as_written, later]
    if start.hours >= NOON:
        return Readings(both, [as_written])
    if end.names_its_half:
        if as_written.length < later.length:
            return Readings([as_written], [as_written])
        return Readings(both, both if start.hours >= _MORNING_FROM else [later])  # 8-9pm, but 6-10pm
    if start.hours < _AFTERNOON_UNTIL:
        return Readings(both, [later])
    if start.hours >= _MORNING_FROM or (start.hours >= _EARLY_SHIFT and as_written.ends >= NOON):
        return Readings(both, [as_written])
    return Readings(both, both)


def take_stretch(scanner: Scanner) -> Readings | None:
    between = scanner.word("between")
    if not between:
        scanner.word("from")
    start = take_clock(scanner)
    end = start and scanner.after(r"and\b" if between else TO, take_clock)
    return _readings(start, end) if start and end else None


def only_stretch(text: str, stretches: list[Stretch]) -> Stretch:
    return one_of(text, {write_stretch(stretch): stretch for stretch in stretches})


def read_stretch(text: str) -> Stretch:
    """
    >>> [write_stretch(read_stretch(text)) for text in ("9-5:30", "6-10pm", "22 to 6", "1-5")]
    ['09:00-17:30', '18:00-22:00', '22:00-06:00', '13:00-17:00']
    """
    return only_stretch(text, read_whole(text, take_stretch, "its start and end, such as 09:00-17:30").usual)


def write_clock(seconds: float) -> str:
    whole, minutes = divmod(round(seconds / 60), 60)
    return f"{whole:02}:{minutes:02}"


def write_stretch(stretch: Stretch) -> str:
    """One that ends on the next day says am and pm, if it could otherwise be taken to end on the same day."""
    ends = stretch.ends if stretch.ends <= MIDNIGHT else stretch.ends - MIDNIGHT
    if stretch.ends <= MIDNIGHT or stretch.begins >= NOON + 1 or ends < 1:
        return f"{write_clock(stretch.begins * HOUR)}-{write_clock(ends * HOUR)}"
    return f"{_with_its_half(stretch.begins)}-{_with_its_half(ends)}"


def _with_its_half(hours: float) -> str:
    on_the_dial = hours % NOON if hours % NOON >= 1 else hours % NOON + NOON
    return write_clock(on_the_dial * HOUR).removeprefix("0") + ("am" if hours < NOON else "pm")
