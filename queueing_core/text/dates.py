"""Dates, weeks and months."""

import calendar
import datetime
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal, NamedTuple

from queueing_core.text.days import take_weekday
from queueing_core.text.scanner import Scanner, Unreadable, one_of, read_whole
from queueing_core.text.vocabulary import MONTH_NUMBERS, MONTHS, WEEKDAYS

Order = Literal["dmy", "mdy", "ymd"]

LAST_YEAR = 8999  # so that the last day of any plan is a date too
_LAST_CENTURY_FROM = 70  # a year in two figures
_LAST_DAY = -1  # of whichever month
_LEAP_YEARS_APART = 8  # at most
_DAY = r"(?P<day>\d\d?)(?!\d|:\d)(?:st|nd|rd|th|er|o\b|\.(?!\d))?"
_YEAR = r"(?:, ?|[-/.]|de )?(\d{4})(?!\d|[-/.]\d)"
_SHORT_YEAR = r"[-/'.](\d\d)(?![\d/]|[-. ]? ?[a-z]{3})|(\d\d)$"


class WrittenDate(NamedTuple):
    """What is None was not written."""

    day: int | None = None
    month: int | None = None
    year: int | None = None
    weekday: int | None = None


def _full_year(digits: str) -> int:
    if len(digits) == 4:
        return int(digits)
    return int(digits) + (1900 if int(digits) >= _LAST_CENTURY_FROM else 2000)


def take_month_name(scanner: Scanner) -> int | None:
    month = scanner.word_in(MONTH_NUMBERS)
    if month:
        scanner.take(r"\.(?!\d{4}[-/.])")
    return month


def _take_year(scanner: Scanner) -> int | None:
    if found := scanner.take(_YEAR):
        return int(found[1])
    found = scanner.take(_SHORT_YEAR)
    return _full_year(found[1] or found[2]) if found else None


def _take_day_first(scanner: Scanner) -> list[WrittenDate] | None:
    day = scanner.take(_DAY)
    month = scanner.after(r"(?:of\b|de\b|[-/])?", take_month_name) if day else None
    return [WrittenDate(int(day["day"]), month, _take_year(scanner))] if day and month else None


def _take_month_first(scanner: Scanner) -> list[WrittenDate] | None:
    year_first = scanner.take(r"(\d{4})[-/.]?")
    month = take_month_name(scanner)
    day = scanner.take(rf"(?:the |[-/])?{_DAY}") if month else None
    if not day:
        return None
    if year_first:
        return [WrittenDate(int(day["day"]), month, int(year_first[1]))]
    year = scanner.take(_YEAR)
    if not year and day[0][0] in "-/":  # Jan-11-27 has a year, but Jan 11-27 is a range
        year = scanner.take(r"[-/](\d\d)(?!\d)")
    return [WrittenDate(int(day["day"]), month, _full_year(year[1]) if year else None)]


def _take_figures(scanner: Scanner, order: Order | None) -> list[WrittenDate] | None:
    """`order` settles only what the spelling leaves open. With full stops, people put the day first."""
    found = scanner.take(r"(\d{4}) ?[-/._ 年] ?(\d\d?) ?[-/._ 月] ?(\d\d?)(?!\d)[日.]?")
    found = found or scanner.take(r"(\d{4}|\d\d)(\d\d)(\d\d)(?!\d)")
    if found:
        return [WrittenDate(int(found[3]), int(found[2]), _full_year(found[1]))]
    found = scanner.take(
        r"(\d\d?)([-/._]) ?(\d\d?)[-/._] ?(\d{4}|\d\d)(?![\d/])|(\d\d?)( )(\d\d?) (\d{4})(?!\d)"
    )
    found = found or scanner.take(r"(\d\d?)(/|\.(?=\d\d?\.))(\d\d?)\.?()(?![\d/])")
    if not found:
        return None
    first, mark, second, last = (part for part in found.groups() if part is not None)
    if order == "ymd":
        is_year_first = len(first) == len(last) == 2
        return [WrittenDate(int(last), int(second), _full_year(first))] if is_year_first else None
    year = _full_year(last) if last else None
    day_first, month_first = (
        WrittenDate(int(first), int(second), year),
        WrittenDate(int(second), int(first), year),
    )
    if order:
        return [day_first if order == "dmy" else month_first]
    return [day_first] if mark == "." else [day_first, month_first]


def _take_end_of_month(scanner: Scanner) -> list[WrittenDate] | None:
    month = scanner.after(r"end(?: of)?\b", take_month_name)
    return [WrittenDate(_LAST_DAY, month, _take_year(scanner))] if month else None


def _take_day_alone(scanner: Scanner) -> list[WrittenDate] | None:
    day = scanner.take(_DAY)
    return (
        [WrittenDate(int(day["day"]), year=_take_year(scanner) if scanner.sees(_YEAR) else None)]
        if day
        else None
    )


def take_date(scanner: Scanner, order: Order | None = None) -> list[WrittenDate] | None:
    """Its readings. A day of the month may stand alone, for a list to complete."""

    def without_weekday(rest: Scanner) -> list[WrittenDate] | None:
        rest.word("the")
        dates = rest.longest(
            lambda more: _take_figures(more, order),
            _take_day_first,
            _take_month_first,
            _take_end_of_month,
            _take_day_alone,
        )
        rest.take(r"t?00:00:00\b")  # which a spreadsheet adds
        return dates

    def weekday_first(rest: Scanner) -> list[WrittenDate] | None:
        weekday = take_weekday(rest)
        dates = None if weekday is None else rest.after(",?", without_weekday)
        return dates and [date._replace(weekday=weekday) for date in dates]

    def weekday_last(rest: Scanner) -> list[WrittenDate] | None:
        dates = without_weekday(rest)
        weekday = rest.after(r"\(?", take_weekday) if dates else None
        if not dates or weekday is None:
            return None
        rest.take(r"\)")
        return [date._replace(weekday=weekday) for date in dates]

    return scanner.longest(without_weekday, weekday_first, weekday_last)


def _on_the_calendar(written: WrittenDate, years: Iterable[int]) -> list[datetime.date]:
    dates = []
    for year in years if written.year is None else [written.year]:
        try:
            month = written.month or 0
            day = calendar.monthrange(year, month)[1] if written.day == _LAST_DAY else written.day or 0
            date = datetime.date(year, month, day)
        except ValueError:
            continue
        if year <= LAST_YEAR:
            dates.append(date)
    return dates


def placed(written: WrittenDate, around: datetime.date, is_ahead: bool) -> datetime.date | None:
    """Without a year it is the nearest such date or, if it `is_ahead`, the next."""
    dates = _on_the_calendar(written, range(around.year - 1, around.year + _LEAP_YEARS_APART + 1))
    if is_ahead and written.year is None:
        dates = [date for date in dates if date >= around]
    return min(dates, key=lambda date: abs(date - around), default=None)


def possible_dates(
    text: str, readings: list[WrittenDate], around: datetime.date, is_ahead: bool
) -> list[datetime.date]:
    found = [(date, written.weekday) for written in readings if (date := placed(written, around, is_ahead))]
    if not found:
        has_month = readings[0].month is not None
        raise Unreadable("The text", text, "there is no such date" if has_month else "give the month too")
    dates = [date for date, weekday in found if weekday in (None, date.weekday())]
    if not dates:
        date = found[0][0]
        raise Unreadable("The text", text, f"{write_date(date)} is a {WEEKDAYS[date.weekday()]}")
    return dates


def only_date(text: str, readings: list[WrittenDate], around: datetime.date, is_ahead: bool) -> datetime.date:
    dates = possible_dates(text, readings, around, is_ahead)
    return one_of(text, {write_date(date): date for date in dates}, has_guess=False)


def read_date(text: str, around: datetime.date | None = None, is_ahead: bool = False) -> datetime.date:
    """A date without a year is placed `around` a day. Without that day, it needs its year.

    >>> read_date("31st March", datetime.date(2028, 4, 2), is_ahead=True)
    datetime.date(2029, 3, 31)
    """
    if len(text) == len("2027-01-04") and text[:4] <= str(LAST_YEAR):
        with suppress(ValueError):  # as it is saved, and much the quickest
            return datetime.date.fromisoformat(text)
    readings = read_whole(text, take_date, "a date such as 4 January 2027")
    if around is None and readings[0].year is None:
        raise Unreadable("The text", text, "give the year too, as in 4 January 2027")
    return only_date(text, readings, around or datetime.date.min, is_ahead)


def take_month(scanner: Scanner) -> WrittenDate | None:
    """By its name, or in figures with its year."""
    year = r"(?P<year>(?:19|20)\d\d)"
    found = scanner.take(rf"{year}[-/. m](?P<month>\d\d?)(?![\d/.-])") or scanner.take(
        rf"(?P<month>\d\d?)[-/., ]+{year}"
    )
    if found:
        month = int(found["month"])
        return WrittenDate(month=month, year=int(found["year"])) if 1 <= month <= len(MONTHS) else None
    year_first = scanner.take(rf"{year}[-/]?")
    named = take_month_name(scanner)
    if not named:
        return None
    return WrittenDate(month=named, year=int(year_first["year"]) if year_first else _take_year(scanner))


def take_iso_week(scanner: Scanner) -> datetime.date | None:
    """Its Monday."""
    year, week = r"(?P<year>(?:19|20)\d\d)", r"(?:w|kw|wk|week) ?(?P<week>\d\d?)"
    found = scanner.take(f"{year}[-/ ]?{week}") or scanner.take(f"{week}[-/, ]+{year}")
    try:
        return datetime.date.fromisocalendar(int(found["year"]), int(found["week"]), 1) if found else None
    except ValueError:
        return None


def read_month(text: str) -> int:
    """From 1 for January. A whole date has one too.

    >>> [read_month(text) for text in ("Sept", "aug-27", "2027-03", "03/2027", "2027-05-01")]
    [9, 8, 3, 3, 5]
    """

    def take_from_date(scanner: Scanner) -> WrittenDate | None:
        readings = [each for each in take_date(scanner) or [] if each.month and each.month <= len(MONTHS)]
        return min(readings, key=lambda each: each.day or 0, default=None)  # the first of the month

    return read_whole(text, lambda scanner: scanner.longest(take_month, take_from_date), "a month").month or 0


def write_date(date: datetime.date) -> str:
    return f"{date.day} {MONTHS[date.month - 1][:3]} {date.year:04}"
