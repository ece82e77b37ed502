"""When an interval starts: "08:30", "Tue 8:30 am", "2027-01-04 08:30" or "08:30-09:00"."""

from typing import NamedTuple

from queueing_core.text.clock import Clock, take_clock, take_stretch
from queueing_core.text.dates import take_date
from queueing_core.text.days import take_weekday
from queueing_core.text.scanner import Scanner, read_whole


class Start(NamedTuple):
    """The `date` is as it was written, since only its column can settle which is the day and which the month.
    A range has a `length`, in hours."""

    clock: Clock
    weekday: int | None = None
    date: str = ""
    length: float | None = None


def _take_time(scanner: Scanner) -> Start | None:
    clock = scanner.looking_ahead(take_clock)
    readings = scanner.attempt(take_stretch)
    if not clock or not readings:
        return Start(clock) if take_clock(scanner) and clock else None
    shortest = min(readings.possible, key=lambda stretch: stretch.length)
    is_settled = clock.is_certain or shortest.begins != clock.hours or len(readings.possible) == 1
    return Start(Clock(shortest.begins, is_settled, False), length=shortest.length)


def _take_with_weekday(scanner: Scanner) -> Start | None:
    weekday = take_weekday(scanner)
    start = None if weekday is None else scanner.after(",?", _take_time)
    return start and start._replace(weekday=weekday)


def _take_with_date(scanner: Scanner) -> Start | None:
    written = scanner.take(r"(.+?)[ t,]+(?=\d\d?(?::\d\d| ?[ap]\.?m))")
    if not written:
        return None
    date = Scanner(written[1])
    readings = take_date(date)
    start = _take_time(scanner) if readings and readings[0].month and date.is_at_end else None
    return start and start._replace(date=written[1])


def read_start(text: str) -> Start:
    """
    >>> start = read_start("Tue 1-1:30pm")
    >>> start.weekday, start.clock.hours, start.length
    (1, 13.0, 0.5)
    """
    return read_whole(
        text,
        lambda scanner: scanner.longest(_take_time, _take_with_weekday, _take_with_date),
        "a time such as 08:30 or Tue 08:30",
    )
