"""Whole columns of a file read as dates and times of day, with the spellings that only machines use."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from queueing_core.base.performance import Floats
from queueing_core.text.clock import CLOCK, take_stretch, write_clock
from queueing_core.text.columns import by_distinct, decimal_mark, floats, parts, read_number_column
from queueing_core.text.dates import Order, WrittenDate, read_date, take_date, take_iso_week, take_month
from queueing_core.text.scanner import Scanner, if_readable
from queueing_core.text.vocabulary import DAY, HOUR, WEEKDAY_NUMBERS

_EPOCH, _SPREADSHEET_EPOCH = datetime.date(1970, 1, 1), 25569
A_MONDAY = 11323.0  # 1 January 2001, which stands in where weekdays have no dates
_SPLIT = (
    r"(?i)^(?P<date>|.*?[\sT,_])(?P<clock>\d{1,2}(?::\d\d|h\d\d|\.\d\d(?:\.\d\d)?(?:$|\s*[apu])|"
    r"\s*[ap]\.?m\b).*)$"
)
_CLOCK_AND_ZONE = (
    rf"(?i)^{CLOCK}\s*(?P<utc>z|utc|gmt)?"
    r"(?:(?P<sign>[+-])(?P<oh>\d\d?):?(?P<om>\d\d)?|\s?(?:-|–|to)\s?\d.*|[A-Z]{3,4})?$"
)
# Such as "Mon Mar 13 08:00:05 UTC 2023" and "08:00:05 13/03/2023".
_YEAR_LAST = (
    r"^((?:[A-Za-z]+ +){2}\d\d? |)(\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?(?: [A-Z]{3,4})?),? "
    r"(\d{4}|\d+[-/.]\d+[-/.]\d+)$"
)
_WEB_STAMP = r"^\[?(\d\d/[A-Za-z]{3}/\d{4}):(\d\d:\d\d:\d\d)"  # [02/Mar/2026:08:02:09 +0100]
_ENDS_IN_A_RANGE = re.compile(
    r"(?i)(^|\s)(\d[\d:.h]{0,4} ?[a-z.]{0,4} ?(?:-|–|to|bis) ?\d[\d:.h]{0,4} ?[a-z.]{0,4})$"
)
_WEEKDAYS_IN_FILES = WEEKDAY_NUMBERS | {"min": 6}  # Indonesian for Sunday, which in a box would be minutes
_MOSTLY_IN_ORDER = 0.85  # of the steps from row to row. The rest begin a new day
_LONGEST_PERIOD = 4  # hours
_YEARS = range(1800, 2201)
_LONGEST_DATE = 60  # characters


@dataclass(frozen=True, eq=False)
class Moments:
    """`days` since 1970 and `seconds` into the day, as written; either is NaN where it was not.
    `offsets` are seconds ahead of UTC. `doubtful` is a date that could have been read another way."""

    days: Floats
    seconds: Floats
    offsets: Floats | None = None
    order: Order = "ymd"
    doubtful: str = ""
    is_on_a_dial: bool = False  # so that the small hours were taken as the afternoon

    @property
    def read(self) -> np.ndarray:
        return ~(np.isnan(self.days) & np.isnan(self.seconds))


def _take_first_day(scanner: Scanner, order: Order) -> WrittenDate | None:
    """Of a date, a week or a month."""

    def take_week(rest: Scanner) -> WrittenDate | None:
        monday = take_iso_week(rest)
        return WrittenDate(monday.day, monday.month, monday.year) if monday else None

    def take_whole_date(rest: Scanner) -> WrittenDate | None:
        dates = take_date(rest, order)
        return dates[0] if dates and dates[0].year and dates[0].month else None

    return scanner.longest(take_whole_date, take_week, take_month)


def day_number(text: str, order: Order) -> float:
    """Days since 1970, or of a range the first. `order` settles only what the spelling leaves open.

    >>> {day_number(text, "dmy") for text in ("3/4/24", "Wed, April 3rd 2024", "20240403", "03-avr.-2024")}
    {19816.0}
    >>> {day_number(text, "dmy") for text in ("2024-W14", "2024-04", "04/2024", "April 2024", "Apr-24")}
    {19814.0}
    """
    if not 5 <= len(text) <= _LONGEST_DATE:
        return np.nan
    scanner = Scanner(re.sub(r"(?<=\d)T$| (?:at|um|à|-|@)$", "", text.strip(" ,_[(")))
    date = _take_first_day(scanner, order)
    scanner.after(r"-|to\b", lambda rest: _take_first_day(rest, order))
    if not date or not scanner.is_at_end or date.year not in _YEARS:
        return np.nan
    try:
        return float(
            (
                datetime.date(date.year or 0, date.month or 0, 1 if date.day is None else date.day) - _EPOCH
            ).days
        )
    except ValueError:
        return np.nan


def weekday_of(name: str) -> int | None:
    """By its first word, from 0 for Monday."""
    scanner = Scanner(name)
    return None if scanner.sees(r"[a-z]\b") else scanner.word_in(_WEEKDAYS_IN_FILES)


def days_of_weekdays(names: pd.Series) -> Floats:
    return A_MONDAY + np.array([weekday_of(name) for name in names], float)


def _are_months(days: Floats) -> bool:
    dates = np.unique(days[~np.isnan(days)]).astype(int).astype("datetime64[D]")
    return len(dates) >= 12 and bool((dates == dates.astype("datetime64[M]")).all())


def _day_numbers(texts: list[str], order: Order) -> Floats:
    """A column of something else is given up on after a sample."""
    sample = texts[:: len(texts) // 50 + 1]
    if len(sample) < len(texts) and all(np.isnan(day_number(text, order)) for text in sample):
        return np.full(len(texts), np.nan)
    return np.array([day_number(text, order) for text in texts])


def _read_dates(column: pd.Series, order: Order | None, alone: bool) -> tuple[Floats, Order, str]:
    """The order that reads the most dates and, among those, keeps them closest together.

    Dates `alone`, without times that differ, that are the firsts of twelve months or more are those months.
    """
    codes, distinct = pd.factorize(column)
    orders: list[Order] = [order] if order else ["dmy", "mdy", "ymd"]
    texts = list(distinct[:100_000])
    readings = {each: _day_numbers(texts, each) for each in orders}
    rows = np.bincount(codes, minlength=len(distinct))[: len(texts)]
    read = {each: rows[~np.isnan(days)].sum() for each, days in readings.items()}
    rivals = [each for each in orders if read[each] == max(read.values()) and read[each]]
    if len(rivals) > 1 and "ymd" in rivals:
        rivals.remove("ymd")
    if not rivals:
        return np.full(len(column), np.nan), orders[0], ""
    best = min(rivals, key=lambda each: np.nanmax(readings[each]) - np.nanmin(readings[each]))
    if monthly := [each for each in rivals if alone and _are_months(readings[each])]:
        best = monthly[0]
        rivals = rivals if np.isfinite(readings[best]).sum() == 12 else [best]
    differ = [np.flatnonzero(np.abs(readings[each] - readings[best]) > 0) for each in rivals]
    doubtful = next((texts[places[0]].strip(" ,T_") for places in differ if len(places)), "")
    return np.append(readings[best], np.full(len(distinct) - len(texts), np.nan))[codes], best, doubtful


class Dates(NamedTuple):
    """None is a text that is no date. `doubtful` is one that could have been read in another `order`."""

    dates: list[datetime.date | None]
    order: Order
    doubtful: str


def dates_of_column(texts: list[str], order: Order | None = None) -> Dates:
    """For a short column. A date without a year is the nearest to today."""
    days, order, doubtful = _read_dates(pd.Series(texts, dtype="str"), order, alone=False)
    dates = [
        if_readable(partial(read_date, around=datetime.date.today()), text)
        if np.isnan(day)
        else _EPOCH + datetime.timedelta(day)
        for text, day in zip(texts, days, strict=True)
    ]
    return Dates(dates, order, doubtful)


def order_shown_by(texts: Iterable[str]) -> Order | None:
    """Whether the day or the month comes first, if some date in figures shows that and none says
    otherwise."""
    pairs = [
        (int(first), int(second))
        for text in texts
        for first, second in re.findall(r"(?<![\d/-])(\d\d?)(?:/|-(?=\d\d?-\d{4}))(\d\d?)(?!\d)", text)
    ]
    has_day_first, has_day_second = (any(pair[place] > 12 for pair in pairs) for place in (0, 1))
    if has_day_first == has_day_second:
        return None
    return "dmy" if has_day_first else "mdy"


def _start_of_range(text: str) -> float | None:
    """In hours. "08:00-05:00" is no range, but a time and its offset from UTC."""
    found = _ENDS_IN_A_RANGE.search(text)
    scanner = Scanner(found[2] if found else "")
    readings = take_stretch(scanner)
    if not readings or not scanner.is_at_end:
        return None
    shortest = min(readings.possible, key=lambda stretch: stretch.length)
    return shortest.begins if shortest.length <= _LONGEST_PERIOD else None


def _with_start_only(text: str) -> str:
    start = _start_of_range(text)
    return text if start is None else _ENDS_IN_A_RANGE.sub(rf"\g<1>{write_clock(start * HOUR)}", text)


def _read_clocks(texts: pd.Series) -> Floats:
    """Two columns: seconds into the day, and the offset from UTC where one is written."""
    if (texts == "").all():
        return np.full((len(texts), 2), np.nan)
    found = parts(texts, _CLOCK_AND_ZONE)
    hours, half = floats(found["hour"]), found["half"].str.lower().to_numpy()
    hours = np.where(half == "", hours, np.where(hours <= 12, hours % 12 + 12 * (half == "p"), hours))
    seconds = (
        3600 * hours + 60 * floats(found["minute"], 0) + floats(found["second"].str.replace(",", "."), 0)
    )
    size = 3600 * floats(found["oh"]) + 60 * floats(found["om"], 0)
    offsets = np.where(found["sign"] == "-", -size, np.where(np.isnan(size) & (found["utc"] != ""), 0, size))
    ends = (found["sign"] == "-").to_numpy() & ((size - seconds - 1) % DAY < 4 * 3600)
    if ends.sum() > 0.8 * (~np.isnan(seconds)).sum():  # "08:00-08:30" is a range, not an offset
        offsets[:] = np.nan
    return np.column_stack([np.where(seconds <= DAY, seconds, np.nan), offsets])


def _past_noon(seconds: Floats) -> Floats:
    """Times in order that run 12:55, 1:04 and never reach 13:00 are on a dial, with am and pm left out."""
    known = seconds[~np.isnan(seconds)]
    if len(known) < 3 or known.min() < HOUR or known.max() >= 13 * HOUR:
        return seconds
    if not ((known[:-1] >= 11 * HOUR) & (known[1:] < 3 * HOUR)).any():
        return seconds
    on_the_dial = np.unique(np.append(known[known < 11 * HOUR], 11 * HOUR))
    opens = on_the_dial[np.diff(on_the_dial).argmax() + 1]  # after the longest time with nobody
    moved = np.where(seconds < opens, seconds + DAY / 2, seconds)
    is_in_order = np.mean(np.diff(moved[~np.isnan(moved)]) > -HOUR) >= _MOSTLY_IN_ORDER
    return moved if is_in_order else seconds


def _from_numbers(values: Floats) -> Moments | None:
    """Spreadsheet serial numbers and Unix times."""
    if not (values > 0).any():
        return None
    low, high = np.percentile(values[values > 0], [10, 90])  # 0 is what did not happen
    for first, last, per_day, start in (
        (30_000, 60_000, 1, _SPREADSHEET_EPOCH),
        (6e8, 4e9, DAY, 0),
        (6e11, 4e12, 1000 * DAY, 0),
    ):
        if first < low <= high < last:
            values = np.where((first < values) & (values < last), values, np.nan)
            days, seconds = np.divmod(np.round((values - start * per_day) * (DAY / per_day), 2), DAY)
            seconds = seconds if np.nanmax(seconds) else np.full(len(days), np.nan)
            return Moments(days, seconds, None if start else np.zeros(len(days)))
    return None


def _are_bare_clocks(texts: pd.Series) -> bool:
    """Such as 0830 and 1415: too many numbers whose last two digits stay under 60 for it to be chance."""
    if not texts.str.fullmatch(r"\d{1,4}").all():
        return False
    numbers = np.unique(floats(texts))
    numbers = numbers[numbers >= 100]
    if len(numbers) < 20:
        return False
    return bool(np.ptp(numbers) > 300 and numbers[-1] <= 2400 and (numbers % 100 < 60).all())


def read_moments(column: pd.Series, order: Order | None = None) -> Moments:
    """
    >>> found = read_moments(pd.Series(["13/02/2024 8:00 PM", "14/02/2024 07:30:15"]))
    >>> found.days, found.seconds, found.order
    (array([19766., 19767.]), array([72000., 27015.]), 'dmy')
    """
    head = column.iloc[:: len(column) // 200 + 1]
    head = head[head != ""]
    if head.str.fullmatch(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?").all() and len(head):
        try:  # the usual case, a hundred times quicker
            stamps = pc.cast(pa.array(column.where(column != ""), pa.large_string()), pa.timestamp("us"))
            micros = pc.cast(pc.cast(stamps, pa.int64()), pa.float64(), safe=False).to_numpy(
                zero_copy_only=False
            )
            return Moments(np.floor(micros / (DAY * 1e6)), micros % (DAY * 1e6) / 1e6)
        except pa.ArrowInvalid:
            pass
    if head.str.match(_WEB_STAMP).mean() > 0.8:
        column = column.str.replace(_WEB_STAMP, r"\1 \2", regex=True).str.rstrip("]")
    if head.str.fullmatch(_YEAR_LAST).mean() > 0.8:
        column = column.str.replace(_YEAR_LAST, r"\1\3 \2", regex=True)
    if _are_bare_clocks(head):
        column = column.where(column == "", column.str.zfill(4))
        column = column.str.replace(r"^(\d\d)(\d\d)$", r"\1:\2", regex=True)
    if head.str.fullmatch(r"20\d\d(0[1-9]|1[0-2])").all() and (head > "2013").any():  # so not yymmdd
        column = column.str.replace(r"^(\d{4})(\d\d)$", r"\1-\2", regex=True)
    if head[head != "0"].str.fullmatch(r"[\d.,eE+ ]{5,}").mean() > 0.8:
        values = read_number_column(column, decimal_mark(head) or ".")
        if np.isfinite(values).mean() > 0.2 and (found := _from_numbers(values)):
            return found
    if head.str.match(r"(19|20)\d{6}T?\d{4}").mean() > 0.8:
        column = column.str.replace(r"^(\d{8})T?(\d\d)(\d\d)(\d\d)?", r"\1 \2:\3:\4", regex=True).str.rstrip(
            ":"
        )
    codes, distinct = pd.factorize(column)
    texts = pd.Series(distinct, dtype="str")
    if len(head) and np.mean([_start_of_range(text) is not None for text in head]) > 0.8:
        texts = texts.map(_with_start_only).astype("str")
    halves = parts(texts, _SPLIT)
    # "03.04.24" is a date, unless there is another before it or it cannot be one.
    dotted = texts.str.fullmatch(r"\d\d?\.\d\d\.\d\d")
    if dotted.any() and np.isfinite([day_number(text, "dmy") for text in texts[dotted][:200]]).mean() > 0.9:
        halves.loc[dotted, "clock"] = ""
    dates = halves["date"].where(halves["clock"] != "", texts)
    days, order, doubtful = _read_dates(dates, order, alone=halves["clock"].nunique() == 1)
    seconds, offsets = by_distinct(halves["clock"], _read_clocks).T
    broken = (np.isnan(days) & (dates != "").to_numpy()) | (
        np.isnan(seconds) & (halves["clock"] != "").to_numpy()
    )
    is_a_bare_time = np.abs(days + _SPREADSHEET_EPOCH) < 400  # which a spreadsheet dates 1899 or 1900
    days = np.where(broken | is_a_bare_time, np.nan, days)
    offsets = None if np.isnan(offsets).all() else np.nan_to_num(offsets, nan=np.nanmedian(offsets))[codes]
    as_written = np.where(broken, np.nan, seconds)[codes]
    names_the_half = head.str.contains(r"(?i)\d ?[ap]\.?m\b").any()
    seconds = as_written if names_the_half else _past_noon(as_written)
    return Moments(days[codes], seconds, offsets, order, doubtful, is_on_a_dial=seconds is not as_written)
