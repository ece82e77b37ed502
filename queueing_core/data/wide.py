"""A column for each hour, day, month or year, turned into rows."""

import re
from functools import partial
from string import digits
from typing import NamedTuple

import numpy as np
import pandas as pd

from queueing_core.data import words
from queueing_core.text.columns import NO_DATA, by_distinct, is_blank
from queueing_core.text.stamps import A_MONDAY, days_of_weekdays, read_moments, weekday_of
from queueing_core.text.vocabulary import DAY, HOUR

_FEWEST, _LONGEST_LABEL = 3, 60
_LONGEST_STEP_PAST_MIDNIGHT = 3 * HOUR
_COUNT = re.compile(r"[\d.,'\s]+(?:[eE][+-]?\d+)?")
# 8:00-9:00AM after a database has made a name of it: _8_00_9_00am
_BARE_RANGE = re.compile(r"(?i)^[_x]?(\d\d?)[:_. ](\d\d)[_. ](\d\d?)[:_. ](\d\d)[_. ]?([ap]m|)$")


class Across(NamedTuple):
    """The columns that the counts are spread over, by place, and what each stands for.

    `over` is "time", "date", "year", "weekday", "day" or "month". The last three are labelled from 0.
    """

    over: str
    labels: dict[int, str]


def _are_counts(texts: list[str]) -> bool:
    filled = [text for text in (each.strip(" \t\r\n'\"") for each in texts) if text.lower() not in NO_DATA]
    return not filled or sum(bool(_COUNT.fullmatch(text)) for text in filled) > 0.8 * len(filled)


def spread_in(names: list[str], body: pd.DataFrame) -> Across | None:
    """What a header row spreads numbers over, if anything."""
    named = {place: name for place, name in enumerate(names) if 0 < len(name) <= _LONGEST_LABEL}
    columns = body.iloc[:50, list(named)].to_numpy().T.tolist()
    numeric = {
        place: name for (place, name), texts in zip(named.items(), columns, strict=True) if _are_counts(texts)
    }
    if len(numeric) < _FEWEST:
        return None
    as_pieces = partial(_as_pieces, others=names)
    for reading in (as_pieces, _as_moments, _as_hours, _as_months, _as_weekdays):
        found = reading(numeric)
        if found and len(set(found.labels.values())) == len(found.labels) >= max(_FEWEST, 0.6 * len(numeric)):
            return found
    return None


def _as_pieces(names: dict[int, str], others: list[str]) -> Across | None:
    """Years beside a column of months, months 1 to 12 beside a column of years, or the days of a month."""
    numbers = _numbers_in(names, r"(\d+)")
    run = list(numbers.values())
    from_0 = {place: str(number - 1) for place, number in numbers.items()}

    def has(piece: str) -> bool:
        return any(words.names_piece(name, piece) for name in others)

    if run and has("month") and not has("year") and min(run) > 1950 and set(np.abs(np.diff(run))) == {1}:
        return Across("year", {place: str(year) for place, year in numbers.items()})
    if run == list(range(1, 13)) and has("year") and not has("month"):
        return Across("month", from_0)
    if 28 <= len(run) <= 31 and run == list(range(1, len(run) + 1)):
        return Across("day", from_0)
    return None


def _as_moments(names: dict[int, str]) -> Across | None:
    names = {
        place: _BARE_RANGE.sub(r"\1:\2-\3:\4\5", name)
        for place, name in names.items()
        if not re.fullmatch(r"[\d.,]+", name) or name.count(".") == 2
    }
    if len(names) < _FEWEST:
        return None
    moments = read_moments(pd.Series(list(names.values()), dtype="str"))
    if np.isfinite(moments.days).sum() >= _FEWEST:
        return Across(
            "date", {place: names[place] for place, read in zip(names, moments.read, strict=True) if read}
        )
    clocks = {
        place: int(second) // 60
        for place, second in zip(names, moments.seconds, strict=True)
        if np.isfinite(second)
    }
    return Across(
        "time", {place: f"{minutes // 60:02}:{minutes % 60:02}" for place, minutes in clocks.items()}
    )


def _numbers_in(names: dict[int, str], pattern: str) -> dict[int, int]:
    found = {
        place: re.fullmatch(pattern, words.plain(name.removesuffix(".0"))) for place, name in names.items()
    }
    return {place: int(next(filter(None, match.groups()))) for place, match in found.items() if match}


def _as_hours(names: dict[int, str]) -> Across | None:
    """Such as 8, 9, 10 or H08, H09, H10. Where they run from 1 to 24, each names the hour that it ends."""
    hours = _numbers_in(names, r"(?:h|hr|hour) ?(\d\d?)(?: (?:to )?\d\d?)?|(\d\d?) ?(?:h|00|uhr|0)?")
    if not hours:  # Volume 1 to Volume 24
        counts = {place: name for place, name in names.items() if words.says(name.rstrip(digits), "count")}
        hours = _numbers_in(counts, r"\D+(\d\d?)")
        hours = hours if len(hours) == 24 else {}
    if len(hours) < 4 or max(hours.values()) > 24 or (np.diff(list(hours.values())) % 24 != 1).any():
        return None
    first = 1 if max(hours.values()) == 24 else 0
    return Across("time", {place: f"{hour - first:02}:00" for place, hour in hours.items()})


def _as_months(names: dict[int, str]) -> Across | None:
    months = {place: words.month_number(name) for place, name in names.items() if name.rstrip(".").isalpha()}
    labels = {place: str(month - 1) for place, month in months.items() if month}
    return Across("month", labels) if len(labels) >= 6 else None


def _as_weekdays(names: dict[int, str]) -> Across | None:
    days = {place: weekday_of(name) for place, name in names.items()}
    labels = {place: str(day) for place, day in days.items() if day is not None}
    return Across("weekday", labels) if len(labels) >= 5 else None


def as_rows(table: pd.DataFrame, spread: Across) -> tuple[pd.DataFrame, np.ndarray]:
    """A row for each filled cell, and the place of the row that it came from. Totals are left out."""
    spread_names = [table.columns[place] for place in spread.labels]
    kept = [name for name in table if name not in spread_names and not words.says(name, "total", "average")]
    counts = table[spread_names].to_numpy().ravel()
    places = np.repeat(np.arange(len(table)), len(spread_names))
    long = table[kept].iloc[places].reset_index(drop=True)
    labels = pd.Series(np.tile(list(spread.labels.values()), len(table)), dtype="str")
    has_years = any(words.names_piece(name, "year") for name in kept)
    if spread.over == "month" or (spread.over == "day" and has_years):
        long[spread.over.title()] = (labels.astype(int) + 1).astype("str")
    elif spread.over in ("weekday", "day"):
        long = _with_dates(long, labels.astype(int).to_numpy(), spread.over)
    elif spread.over == "year":
        long["Year"] = labels
    else:
        long["Time of day" if spread.over == "time" else "Date of the count"] = labels
    if spread.over in ("time", "weekday", "date") and len(long):
        long = _with_nights_on_the_next_day(long)
    long["Count"] = pd.array(counts, dtype="str")
    filled = ~is_blank(long["Count"])
    return long[filled].reset_index(drop=True), places[filled]


def _with_nights_on_the_next_day(long: pd.DataFrame) -> pd.DataFrame:
    """In a grid whose times run on past midnight, those end the day that is named. Dates that may be day or
    month first stay as they are written, to be asked about."""
    moments = {name: read_moments(long[name]) for name in long}
    dates = {name: each.days for name, each in moments.items() if not each.doubtful}
    dated = {name: days for name, days in dates.items() if np.isfinite(days).all()}
    if not dated:
        weekdays = {name: by_distinct(long[name], days_of_weekdays) for name in long}
        dated = {name: days for name, days in weekdays.items() if np.isfinite(days).all()}
    timed = [
        each.seconds
        for name, each in moments.items()
        if np.isfinite(each.seconds).all() and name not in dated
    ]
    if len(dated) != 1 or len(timed) != 1:
        return long
    [(name, days)], [seconds] = dated.items(), timed
    clocks = pd.unique(seconds)
    steps = np.diff(clocks)
    back = steps[steps < 0]
    if len(back) != 1 or back[0] + DAY > _LONGEST_STEP_PAST_MIDNIGHT or clocks[-1] > clocks[0]:
        return long
    moved = days + (seconds < clocks[0])
    if days.min() >= A_MONDAY and days.max() < A_MONDAY + 7:  # weekdays, which come round again
        moved = A_MONDAY + (moved - A_MONDAY) % 7
    return long.assign(**{name: _written(moved)})


def _written(days: np.ndarray) -> pd.Series:
    return pd.Series(pd.to_datetime(days, unit="D").strftime("%Y-%m-%d").fillna(""), dtype="str")


def _with_dates(long: pd.DataFrame, numbers: np.ndarray, over: str) -> pd.DataFrame:
    """Each row's date is counted from that of its week or month: the first such weekday, or the day."""
    firsts = np.zeros(len(long)) + A_MONDAY
    for name in long:
        days = read_moments(long[name]).days
        if np.isfinite(days).mean() > 0.8:
            firsts, long = days, long.drop(columns=name)
            break
    days = firsts + ((numbers - firsts - 3) % 7 if over == "weekday" else numbers)
    return long.assign(Date=_written(days))


def with_measures_as_rows(table: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray] | None:
    """For headers such as "Monday calls" and "Monday handle time": a row for each day, and its place."""
    halves = {name: name.partition(" ") for name in table}
    days = [weekday_of(half[0]) for half in halves.values()]
    by_day: dict[int, dict[str, str]] = {}
    for (name, (_, _, measure)), day in zip(halves.items(), days, strict=True):
        if day is not None and measure:
            by_day.setdefault(day, {})[name] = measure
    if len(by_day) < _FEWEST or len({tuple(names.values()) for names in by_day.values()}) > 1:
        return None
    shared = [name for name in table if not any(name in names for names in by_day.values())]
    if set(shared) & set(next(iter(by_day.values())).values()):
        return None
    long = pd.concat(
        [table[[*shared, *names]].rename(columns=names) for names in by_day.values()], ignore_index=True
    )
    places = np.tile(np.arange(len(table)), len(by_day))
    order = np.argsort(places, kind="stable")
    dated = _with_dates(long, np.repeat(list(by_day), len(table)), "weekday")
    return dated.iloc[order].reset_index(drop=True), places[order]
