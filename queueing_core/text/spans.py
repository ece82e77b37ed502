"""How long something may take: on the clock, in working time, or until a date."""

import datetime
from typing import NamedTuple

from queueing_core.text.dates import WrittenDate, only_date, take_date, write_date
from queueing_core.text.lengths import take_count, take_worded
from queueing_core.text.numbers import write_number
from queueing_core.text.scanner import Scanner, Unreadable, read_whole
from queueing_core.text.vocabulary import DAY, HOUR, MINUTE, MONTH, SECONDS_AFTER_A_NUMBER, WEEK, YEAR

_LONGEST = 1e6 * DAY
_UNITS = (("year", YEAR), ("month", MONTH), ("week", WEEK), ("day", DAY))


class Span(NamedTuple):
    """Only one of these is set."""

    days: float = 0.0
    working_days: float = 0.0
    working_hours: float = 0.0
    date: datetime.date | None = None


def _take_working_time(scanner: Scanner) -> Span | None:
    count = take_count(scanner)
    unit = scanner.after(r"working|work|business|open", lambda rest: rest.word_in(SECONDS_AFTER_A_NUMBER))
    if count is None or unit is None:
        return None
    if unit > DAY:  # a working week is a week
        return Span(days=count * unit / DAY)
    return Span(working_days=count) if unit == DAY else Span(working_hours=count * unit / HOUR)


def _take_clock_time(scanner: Scanner) -> Span | None:
    seconds = take_worded(scanner)
    return None if seconds is None else Span(days=seconds / DAY)


def read_span(text: str, start: datetime.date, takes_a_date: bool = True) -> Span:
    """A date without a year is the next one from the `start`.

    >>> start = datetime.date(2027, 1, 4)
    >>> read_span("six weeks", start).days, read_span("within 3 working days", start).working_days
    (42.0, 3.0)
    """

    def take(scanner: Scanner) -> Span | list[WrittenDate] | None:
        scanner.word("within", "in", "by")
        length = scanner.longest(_take_working_time, _take_clock_time)
        if length or not takes_a_date:
            return length
        dates = take_date(scanner)
        return dates if dates and dates[0].month else None

    examples = "10 working days, 26 weeks or 31 March" if takes_a_date else "24 h, 2 working days or 18 weeks"
    found = read_whole(text, take, f"a time with its unit, such as {examples}")
    if not isinstance(found, Span):
        return Span(date=only_date(text, found, start, is_ahead=True))
    if not 0 < found.days + found.working_days + found.working_hours < _LONGEST / DAY:
        raise Unreadable("The text", text, f"give a time such as {examples}")
    return found


def _counted(count: float, unit: str) -> str:
    return f"{write_number(count)} {unit if count == 1 else unit + 's'}"


def write_span(span: Span) -> str:
    if span.date:
        return write_date(span.date)
    if span.working_days:
        return _counted(span.working_days, "working day")
    if span.working_hours:
        return _counted(span.working_hours, "working hour")
    seconds = span.days * DAY
    for name, size in _UNITS:
        count = round(seconds / size, 9)
        if count >= 1 and count.is_integer() and seconds > 3 * DAY:
            return _counted(count, name)
    return f"{write_number(seconds / HOUR)} h" if seconds >= HOUR else f"{write_number(seconds / MINUTE)} min"
