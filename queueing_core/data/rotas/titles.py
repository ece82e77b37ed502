"""The days of a grid's columns, from their headings and from titles such as "Week commencing 3 March"."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from queueing_core.data.rotas.dates import DAYS_A_WEEK, calendar_of, is_possible, order_of, written_date
from queueing_core.data.rotas.day_headings import DayHeading
from queueing_core.data.rotas.phrases import BEGINNING, ENDING, PRINTED
from queueing_core.data.rotas.sheets import NotARota
from queueing_core.text.dates import WrittenDate, placed, take_date, write_date
from queueing_core.text.scanner import Scanner, simplified
from queueing_core.text.vocabulary import MONTH_NUMBERS, WEEKDAYS

_YEARS_BACK = 11  # within which every date falls on every weekday
_LONGEST_TITLE = 200  # characters
_HALF_A_WEEK = 3  # days
_YEAR = re.compile(r"(?<![\d:-])20[0-4]\d(?![\d:])")
_MONTH_IN_FIGURES = re.compile(
    r"(?<![\d/.-])(\d\d?)[/.-]20\d\d|20\d\d[-/.] ?(\d\d?)(?![\d/.-])|(\d\d?) ?[月월]"
)


class Run(NamedTuple):
    """Days that are known only by their distance from the first. `start` is its date, if that is known."""

    offsets: list[int]
    first_weekday: int
    start: datetime.date | None = None
    remark: str = ""

    def labels(self, week: int) -> list[str]:
        """`week` counts from 0, and is for days without dates."""
        if self.start:
            return [label_of(self.start + datetime.timedelta(offset)) for offset in self.offsets]
        days = [divmod(self.first_weekday + offset, DAYS_A_WEEK) for offset in self.offsets]
        return [
            WEEKDAYS[weekday] + (f", week {week + later + 1}" if week + later else "")
            for later, weekday in days
        ]


def label_of(date: datetime.date) -> str:
    return f"{WEEKDAYS[date.weekday()][:3]} {write_date(date)}"


def dates_in_title(title: str) -> list[WrittenDate]:
    """The readings of its first date. Figures without a year may be a rota's number, so they come last."""
    text = simplified(title[:_LONGEST_TITLE])
    in_figures: list[WrittenDate] = []
    for start in re.finditer(r"(?<![\w/.:])\w", text):
        rest = text[start.start() :]
        readings = [date for date in take_date(Scanner(rest)) or [] if date.month and is_possible(date)]
        if readings and (readings[0].year or not re.match(r"\d+/\d+ (?![-t])", rest)):
            return readings
        in_figures = in_figures or readings
    return in_figures


def _year_in(titles: list[str]) -> int | None:
    return next((int(found[0]) for title in titles if (found := _YEAR.search(title))), None)


def _month_in(title: str) -> int | None:
    if found := _MONTH_IN_FIGURES.search(title):
        return int(found[1] or found[2] or found[3])
    if dates := dates_in_title(title):
        return dates[0].month
    return next(filter(None, map(MONTH_NUMBERS.get, re.findall(r"[a-z]+", simplified(title)))), None)


def _years_to_try(year: int | None) -> list[int]:
    this_year = datetime.date.today().year
    return [year] if year else list(range(this_year - _YEARS_BACK, this_year + 2))


def _on_the_calendar(readings: list[WrittenDate], year: int | None) -> Iterator[datetime.date]:
    for written in readings:
        for each in _years_to_try(written.year or year):
            date = placed(written._replace(year=each), datetime.date.today(), is_ahead=False)
            if date and written.weekday in (None, date.weekday()):
                yield date


def _from_today(date: datetime.date) -> int:
    return abs((date - datetime.date.today()).days)


def _dated_by(run: Run, title: str, start: datetime.date, is_sure: bool) -> Run:
    remark = f"By the title “{title[:60]}”, its first day is taken as {label_of(start)}."
    return run._replace(start=start, remark="" if is_sure else remark)


def _dated_by_its_week(run: Run, title: str, year: int | None) -> Run | None:
    """The title's date has to be the first or last day, unless the title says which it stands for."""
    readings = dates_in_title(title)
    dates = list(_on_the_calendar(readings, year))
    weeks = run.offsets[-1] // DAYS_A_WEEK + 1
    last_days = [run.offsets[-1], weeks * DAYS_A_WEEK - 1]
    has_a_year = bool(readings and (readings[0].year or year))
    if ENDING.are_in(title):
        offsets = last_days
    else:
        is_a_range = re.search(r"\d\w{0,2} ?(?:[-–]|to) ?\d\d?\w{0,2} [^\W\d]", title)
        offsets = [0, *last_days] if is_a_range else [0]  # in "3 - 9 March", only the last is a whole date
    starts = {date - datetime.timedelta(offset) for date in dates for offset in offsets}
    if fitting := [start for start in starts if start.weekday() == run.first_weekday]:
        return _dated_by(run, title, min(fitting, key=_from_today), has_a_year and len(fitting) == 1)
    if not dates or not (ENDING.are_in(title) or BEGINNING.are_in(title)):
        return None
    near = dates[0] - datetime.timedelta(offsets[0])
    shift = (run.first_weekday - near.weekday() + _HALF_A_WEEK) % DAYS_A_WEEK - _HALF_A_WEEK
    return _dated_by(run, title, near + datetime.timedelta(shift), is_sure=False)


def _starts_that_fit(days: list[DayHeading], month: int, year: int) -> Iterator[tuple[int, datetime.date]]:
    """Each with how many of the days fall outside the month. The first few may be of the month before."""
    for year_of_start, month_of_start in ((year, month), (year - (month == 1), (month - 2) % 12 + 1)):
        with suppress(ValueError):
            start = datetime.date(year_of_start, month_of_start, days[0].number or 0)
            dates = [start + datetime.timedelta(offset) for offset in _offsets(days)]
            outside = sum(date.month != month for date in dates)
            if outside < len(dates) and all(map(_fits, days, dates)):
                yield outside, start


def _fits(day: DayHeading, date: datetime.date) -> bool:
    return day.number in (None, date.day) and day.weekday in (None, date.weekday())


def _dated_by_its_month(days: list[DayHeading], title: str, year: int | None) -> Run | None:
    if not (month := _month_in(title)):
        return None
    if (dates := dates_in_title(title)) and dates[0].year:
        year = dates[0].year
    starts = [found for each in _years_to_try(year) for found in _starts_that_fit(days, month, each)]
    if not starts:
        return None
    _, start = min(starts, key=lambda found: (found[0] if year else 0, _from_today(found[1])))
    return _dated_by(Run(_offsets(days), start.weekday()), title, start, bool(year) and len(starts) == 1)


def _offsets(days: list[DayHeading]) -> list[int]:
    offsets = [0]
    for day, later in pairwise(days):
        if day.weekday is None or later.weekday is None:
            offsets.append(offsets[-1] + 1)
        else:
            offsets.append(offsets[-1] + ((later.weekday - day.weekday) % DAYS_A_WEEK or DAYS_A_WEEK))
    return offsets


def run_of(days: list[DayHeading], titles: list[str], before: Run | None) -> Run:
    """For days that are not all headed by dates. The nearest title comes first."""
    titles = [title for title in titles if not PRINTED.are_in(title)]
    year = _year_in(titles)
    run = Run(_offsets(days), days[0].weekday or 0)
    if [later - offset for offset, later in pairwise(run.offsets[:3])] == [DAYS_A_WEEK - 1] * 2:
        raise NotARota("its days run backwards; put them in order, or head them with dates")
    if days[0].number:
        if before and before.start:
            after = before.start + datetime.timedelta(before.offsets[-1] + 1)
            if _fits(days[0], after) and after.day != 1:
                return run._replace(start=after, first_weekday=after.weekday())
        found = (_dated_by_its_month(days, title, _year_in([title]) or year) for title in titles)
    else:
        own_dates = [f"from {day.date}" for day in days[:1] if day.date]
        found = (_dated_by_its_week(run, title, _year_in([title]) or year) for title in own_dates + titles)
    if dated := next(filter(None, found), None):
        return dated
    if any(day.weekday is None for day in days):
        raise NotARota("its days are numbered, but no month that fits them is named; put it in a title")
    return run


def dated_labels(days: list[DayHeading], titles: list[str]) -> list[str]:
    """For days that are all headed by dates. They stay as written, unless a title adds their year."""
    labels = [_with_its_weekday(day) for day in days]
    year = _year_in([title for title in titles if not PRINTED.are_in(title)])
    has_years = any((written_date(label) or WrittenDate()).year for label in labels)
    if has_years or not year or not (order := order_of(labels)):
        return labels
    calendar = calendar_of(labels, order, year)
    if calendar.misfits or len(calendar.dates) < len(set(labels)):
        return labels
    return [label_of(calendar.dates[label]) for label in labels]


def _with_its_weekday(day: DayHeading) -> str:
    written = written_date(day.date)
    if day.weekday is None or not written or written.weekday is not None:
        return day.date
    label = f"{WEEKDAYS[day.weekday][:3]} {day.date}"
    return label if written_date(label) else day.date
