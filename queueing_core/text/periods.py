"""Lists of dates and of ranges of dates, such as somebody's leave."""

import datetime
from collections.abc import Iterable
from functools import partial
from itertools import product
from typing import NamedTuple

from queueing_core.text.dates import Order, WrittenDate, placed, possible_dates, take_date, write_date
from queueing_core.text.days import take_run_of_days
from queueing_core.text.scanner import TO, Scanner, Unreadable, one_of, read_whole
from queueing_core.text.vocabulary import MONTHS

_LONGEST_RANGE = 370  # days
_BETWEEN = r"[,;] ?(?:and\b)?|[&+]|and\b"


class Period(NamedTuple):
    first: datetime.date
    last: datetime.date


class _Item(NamedTuple):
    """Weekdays alone, or else the readings of one date or of a range's two ends."""

    weekdays: tuple[int, ...]
    ends: list[list[WrittenDate]]


def _take_item(scanner: Scanner, order: Order | None) -> _Item | None:
    def take_range(rest: Scanner) -> _Item | None:
        needs_an_end = rest.word("from")
        first = take_date(rest, order)
        last = rest.after(TO, lambda more: take_date(more, order)) if first else None
        if first and last:
            return _Item((), [first, last])
        return _Item((), [first]) if first and not needs_an_end else None

    def take_weekdays(rest: Scanner) -> _Item | None:
        days = take_run_of_days(rest)
        return _Item(days, []) if days else None

    return scanner.longest(take_range, take_weekdays)


def _periods(text: str, ends: list[list[WrittenDate]], around: datetime.date) -> list[Period]:
    """Each thing that one date or range may mean. Both ends of a range are written in the same order."""
    if len(ends) == 1:
        return [Period(date, date) for date in possible_dates(text, ends[0], around, is_ahead=False)]
    firsts, lasts = ends
    pairs = zip(firsts, lasts, strict=True) if len(firsts) == len(lasts) else product(firsts, lasts)
    periods, refusal = [], Unreadable("The text", text, "a range runs forwards, and for a year at most")
    for first, last in pairs:
        try:
            end_if_known = placed(last, around, is_ahead=False) if last.year else None
            [begins] = possible_dates(text, [first], end_if_known or around, is_ahead=False)
            [ends_on] = possible_dates(text, [last], begins, is_ahead=last.month != first.month)
        except Unreadable as error:
            refusal = error
            continue
        if 0 <= (ends_on - begins).days <= _LONGEST_RANGE:
            periods.append(Period(begins, ends_on))
    if not periods:
        raise refusal
    return periods


def read_periods(text: str, first_day: datetime.date, order: Order | None = None) -> list[Period]:
    """Dates and ranges of them. One without a year is the nearest, and a weekday is the next of its name.

    >>> write_periods(read_periods("29, 30 Dec; Jan 11-15; Fri", datetime.date(2027, 1, 4)))
    '29 Dec 2026; 30 Dec 2026; 11 Jan 2027 to 15 Jan 2027; 8 Jan 2027'
    """
    wanted = f"dates such as {first_day.isoformat()} or 11-15 {MONTHS[first_day.month - 1][:3]}"
    items = read_whole(
        text, lambda scanner: scanner.several(partial(_take_item, order=order), _BETWEEN), wanted
    )
    choices: list[list[Period]] = []
    for item in _completed(items):
        for weekday in item.weekdays:
            date = first_day + datetime.timedelta((weekday - first_day.weekday()) % 7)
            choices.append([Period(date, date)])
        if item.ends:
            choices.append(_periods(text, item.ends, first_day))
    # Whoever puts the day first in one date does so in all of them.
    readings = [[periods[0] for periods in choices], [periods[-1] for periods in choices]]
    return one_of(text, {write_periods(periods): periods for periods in readings}, has_guess=False)


def _completed(items: list[_Item]) -> list[_Item]:
    """A day alone takes the month of its range's other end, or else of the next date, or else of the last."""
    completed = []
    for place, item in enumerate(items):
        lenders = [*item.ends, *(end for other in items[place + 1 :] for end in other.ends)]
        lenders += [end for other in reversed(items[:place]) for end in reversed(other.ends)]
        lender = next((readings for readings in lenders if readings[0].month), None)
        ends = [
            [end[0]._replace(month=each.month, year=end[0].year or each.year) for each in lender]
            if lender and end[0].month is None
            else end
            for end in item.ends
        ]
        completed.append(item._replace(ends=ends))
    return completed


def write_periods(periods: Iterable[Period]) -> str:
    return "; ".join(
        write_date(first) if first == last else f"{write_date(first)} to {write_date(last)}"
        for first, last in periods
    )
