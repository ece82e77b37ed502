"""A column of dates or weekdays as days in a run: which order its figures are in, and which year is meant."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

from queueing_core.data.rotas.phrases import quoted
from queueing_core.text.dates import Order, WrittenDate, placed, take_date, write_date
from queueing_core.text.days import take_weekday
from queueing_core.text.scanner import Scanner

DAYS_A_WEEK = 7
_YEARS = range(1990, 2101)
_YEARS_BACK, _YEARS_AHEAD = 11, 1  # within which every date falls on every weekday
_LONGEST_DATE = 40  # characters
_CLEARLY_CLOSER = 3  # times
_SPREADSHEET_ZERO = datetime.date(1899, 12, 30)
_MIDNIGHT = re.compile(r"(?i) (?:0?0:00|12:00(?::00)? am)$")
_LACKS_ITS_LAST_STOP = re.compile(r"[^\W\d]+\.?,? \d\d?\.\d\d?")  # Mon 3.3
_SPREADSHEET_DAY = re.compile(r"[45]\d{4}(?:\.0+)?")


def written_date(text: str, order: Order | None = None) -> WrittenDate | None:
    """With no `order`, the first reading that has a possible month. It may be only a day of the month."""
    if _SPREADSHEET_DAY.fullmatch(text):
        date = _SPREADSHEET_ZERO + datetime.timedelta(float(text))
        return WrittenDate(date.day, date.month, date.year)
    if not 0 < len(text) <= _LONGEST_DATE:
        return None
    text = _MIDNIGHT.sub("", text)
    scanner = Scanner(f"{text}." if _LACKS_ITS_LAST_STOP.fullmatch(text) else text)
    readings = take_date(scanner, order) or []
    if not scanner.is_at_end:
        return None
    return next(filter(is_possible, readings), None)


def is_possible(date: WrittenDate) -> bool:
    return 1 <= (date.day or 0) <= 31 and date.month in (None, *range(1, 13)) and date.year in (None, *_YEARS)


def is_a_date(text: str) -> bool:
    date = written_date(text)
    return bool(date and date.month)


def undated_day(text: str) -> int | None:
    """Days from the Monday of the first week.

    >>> undated_day("Tue"), undated_day("Monday, week 2")
    (1, 7)
    """
    scanner = Scanner(text)
    weekday = take_weekday(scanner)
    week = scanner.take(r", week ([1-9]\d?)")
    if weekday is None or not scanner.is_at_end:
        return None
    return weekday + DAYS_A_WEEK * (int(week[1]) - 1 if week else 0)


class Calendar(NamedTuple):
    """`misfits` are the texts whose weekday is not that of their date."""

    dates: dict[str, datetime.date]
    misfits: list[str]
    is_year_inferred: bool = False

    @property
    def span(self) -> int:
        return (max(self.dates.values()) - min(self.dates.values())).days + 1 if self.dates else 0

    def remarks(self) -> list[str]:
        remarks = []
        if self.is_year_inferred:
            first = min(self.dates.values())
            remarks.append(
                f"No year is given, so the rota is taken to begin on {first:%A} {write_date(first)}: "
                "the nearest to today that fits."
            )
        if self.misfits:
            remarks.append(f"The weekday does not fit the date in {quoted(self.misfits)}. The date is used.")
        return remarks


def _following_on(written: dict[str, WrittenDate], around: datetime.date) -> Calendar:
    """A date without a year is the nearest to the one before it."""
    dates = {}
    for text, each in written.items():
        if date := placed(each, around, is_ahead=False):
            dates[text] = around = date
    return Calendar(
        dates, [text for text in dates if written[text].weekday not in (None, dates[text].weekday())]
    )


def calendar_of(texts: Iterable[str], order: Order, year: int | None = None) -> Calendar:
    """Of those texts that are dates. `year` is that of a title, if any."""
    written = {
        text: date for text in dict.fromkeys(texts) if (date := written_date(text, order)) and date.month
    }
    with_a_year = [date for date in written.values() if date.year]
    if with_a_year or not written:
        first = with_a_year[0] if with_a_year else WrittenDate()
        return _following_on(written, datetime.date(first.year or _YEARS[0], first.month or 1, 1))
    today = datetime.date.today()
    month = next(iter(written.values())).month or 1
    years = [year, year - 1] if year else range(today.year - _YEARS_BACK, today.year + _YEARS_AHEAD + 1)
    calendars = [_following_on(written, datetime.date(each, month, 1)) for each in years]

    def unlikeliness(calendar: Calendar) -> tuple[int, int]:
        dates = calendar.dates.values()
        if year:
            distance = sum(date.year != year for date in dates)
        else:
            distance = min((abs((date - today).days) for date in dates), default=0)
        return len(calendar.misfits), distance

    best = min(calendars, key=unlikeliness)
    return best._replace(is_year_inferred=not year and bool(best.dates))


def order_of(texts: Iterable[str]) -> Order | None:
    """The order that reads more dates, or fits more weekdays, or keeps the days far closer together."""
    texts = list(dict.fromkeys(texts))
    day_first, month_first = calendar_of(texts, "dmy"), calendar_of(texts, "mdy")
    if day_first.dates == month_first.dates:
        return "dmy"
    if len(day_first.dates) != len(month_first.dates):
        return "dmy" if len(day_first.dates) > len(month_first.dates) else "mdy"
    if len(day_first.misfits) != len(month_first.misfits):
        return "dmy" if len(day_first.misfits) < len(month_first.misfits) else "mdy"
    if month_first.span * _CLEARLY_CLOSER <= day_first.span:
        return "mdy"
    has_full_stops = all("." in text for text in day_first.dates)  # with which people put the day first
    return "dmy" if day_first.span * _CLEARLY_CLOSER <= month_first.span or has_full_stops else None
