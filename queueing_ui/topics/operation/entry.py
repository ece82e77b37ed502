"""Demand by interval, with its service times and roster, from a table that is pasted or uploaded."""

import re
import statistics
from collections import Counter
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.data import (
    ListColumn,
    ListReading,
    is_heading_of,
)
from queueing_core.operation import write_hours
from queueing_core.text import (
    WEEKDAYS,
    Order,
    Start,
    could_be,
    dates_of_column,
    if_readable,
    read_days,
    read_number,
    read_start,
    write_clock,
    write_length,
    write_number,
)
from queueing_ui.kit.entry import PASTED, Entered, TableEntry
from queueing_ui.kit.numbers import HOUR, listed
from queueing_ui.kit.spec import Rows, called
from queueing_ui.topics.operation.columns import (
    CLOSED,
    DEMAND_COLUMNS,
    HEADCOUNT_COLUMNS,
    NOBODY,
    ORDER_OF,
    UNIT_OF,
    is_day,
    service_times,
)
from queueing_ui.topics.operation.table import DAY, DEMAND, grid_of, read_table, stated_times

_COUNTS = ("arrivals", "more_arrivals", "hourly_arrivals")
_MOST_GAPS_NAMED = 4
_PLAINLY_MORNING_FROM = 7  # o'clock
_LONGEST_ROW = 8 * HOUR


class _Interval(NamedTuple):
    """`day` is a weekday's name, a date as it was written, or empty."""

    line: int
    day: str
    start: str
    number: str
    service: str = ""
    roster: str = ""


class _Week(NamedTuple):
    intervals: list[_Interval]
    first_date: str = ""
    remarks: tuple[str, ...] = ()


def _arrivals(reading: ListReading) -> list[str]:
    """Each row's columns added up, or else the cell that is no number, for the table to refuse."""
    totals = []
    for cells in zip(*(column.cells for column in reading.of(*_COUNTS)), strict=True):
        counts = [count for count in map(_count, cells) if count]
        unread = [count for count in counts if if_readable(read_number, count) is None]
        if unread:
            totals.append(unread[0])
        elif not counts:  # a word such as "closed" is kept, to tell it from a missing count
            totals.append(next(filter(None, cells), ""))
        else:
            totals.append(write_number(sum(map(read_number, counts))))
    return totals


def _has_only_ends(reading: ListReading) -> bool:
    return bool(reading.of("end")) and not reading.of("start")


def _intervals(reading: ListReading) -> list[_Interval]:
    starts = [
        cell.removesuffix(".0") for cell in reading.cells("end" if _has_only_ends(reading) else "start")
    ]
    if reading.of("start") and reading.of("end"):
        starts = [
            f"{start}-{end}" if could_be(read_start, f"{start}-{end}") else start
            for start, end in zip(starts, reading.cells("end"), strict=True)
        ]
    if by_day := reading.of("by_day"):
        if others := reading.of(*_COUNTS, "roster", *UNIT_OF, *ORDER_OF):
            remedy = f"they have a column for each day, so {others[0].title} cannot be used beside those"
            raise InputError(PASTED, ..., remedy)
        return [
            _Interval(line, day, start, count)
            for column in by_day
            for day in _days_named(column)
            for line, start, count in zip(reading.lines, starts, column.cells, strict=True)
        ]
    if len(reading.of("arrivals", "hourly_arrivals")) > 1:
        raise InputError(PASTED, ..., "one column is taken for a count and one for a rate; choose one")
    if not reading.of("arrivals", "hourly_arrivals", "roster"):
        raise InputError(PASTED, ..., "no column is taken for the count in each interval; say which it is")
    days = list(next((column.cells for column in reading.of(*ORDER_OF)), [""] * len(starts)))
    for place in range(1, len(days)):  # a day may be written only on its first row
        days[place] = days[place] or days[place - 1]
    services, rosters = service_times(reading), reading.cells("roster")
    arrivals = _arrivals(reading) or [""] * len(starts)
    rows = zip(reading.lines, days, starts, arrivals, services, rosters, strict=True)
    intervals = [_Interval(*row) for row in rows]
    return [interval._replace(day=day) for interval in intervals for day in _each_day_of(interval.day)]


def _each_day_of(text: str) -> list[str]:
    """A range such as Mon-Fri is five days. A date stays as it is."""
    weekdays = if_readable(read_days, text)
    return [WEEKDAYS[day] for day in weekdays] if weekdays else [text]


def _days_named(column: ListColumn) -> list[str]:
    if not is_day(column.heading):
        raise InputError(PASTED, ..., f"the heading of {column.title} names no day")
    return _each_day_of(column.heading)


def _timed(reading: ListReading, first_start: str) -> tuple[list[_Interval], list[str]]:
    """The intervals, and remarks on what was left out or assumed."""
    remarks, timed = [], []
    for interval in _intervals(reading):
        start = if_readable(read_start, interval.start)
        if interval.start and not start and not re.search(r"\d", interval.number):
            remarks.append(
                f"Row {interval.line} (“{interval.start[:40]}”) has no time or number, and is left out."
            )
        elif interval.start and not start:
            with called(f"{PASTED}, row {interval.line}: Starts"):
                read_start(interval.start)
        else:
            timed.append(_with_its_own_day(interval, start))
    if not timed:
        raise InputError(PASTED, ..., "they hold no interval")
    if not any(interval.start for interval in timed):
        if any(interval.day for interval in timed):
            raise InputError(PASTED, ..., "they have days but no times of day, which a day plan needs")
        timed[0] = timed[0]._replace(start=first_start)
        remarks.append(f"There are no times, so the first interval starts at {first_start}.")
    return timed, remarks


def _start_of(interval: _Interval) -> str:
    return f"{interval.day[:3]} {interval.start}".strip() if interval.start else ""


def _rows_of(intervals: list[_Interval]) -> Rows:
    return DEMAND.check(
        [
            (_start_of(each), _count(each.number) or "0", each.service, _count(each.roster))
            for each in intervals
        ]
    )


def _from_their_ends(intervals: list[_Interval], seconds: float) -> list[_Interval]:
    """Each is so many seconds long, and has so far been named by the time at which it ends."""
    ends = stated_times([_start_of(each) for each in intervals])
    moved = list(intervals)
    for place, end in ends.seconds.items():
        days_on, start = divmod(end - round(seconds), DAY)
        day = "" if ends.weekday is None else WEEKDAYS[(ends.weekday + days_on) % len(WEEKDAYS)]
        moved[place] = intervals[place]._replace(day=day, start=write_clock(start))
    return moved


def _from_hourly_rates(intervals: list[_Interval], lengths: list[float]) -> list[_Interval]:
    return [
        each._replace(number=write_number(read_number(_count(each.number) or "0") * seconds / HOUR))
        for each, seconds in zip(intervals, lengths, strict=True)
    ]


def _about_gaps(intervals: list[_Interval]) -> list[str]:
    """An empty cell at either end of a day is taken to be closed. One in between may be a missing count."""
    gaps = []
    for day in dict.fromkeys(each.day for each in intervals):
        of_the_day = [each for each in intervals if each.day == day]
        filled = [place for place, each in enumerate(of_the_day) if _count(each.number)]
        between = of_the_day[filled[0] : filled[-1]] if filled else []
        gaps += [_start_of(each) or f"row {each.line}" for each in between if not each.number]
    return [f"There is no count for {listed(gaps, _MOST_GAPS_NAMED)}, so it is taken as 0."] if gaps else []


def _about_the_times(intervals: list[_Interval]) -> list[str]:
    """Where their day, or their half of it, was not written."""
    times = stated_times([_start_of(each) for each in intervals])
    timed = [(intervals[place], seconds) for place, seconds in times.seconds.items()]
    clocks = [read_start(row.start).clock for row, _ in timed]
    if not any(clock.is_certain for clock in clocks) and 1 <= clocks[0].hours < _PLAINLY_MORNING_FROM:
        return [f"The times have no am or pm, so they start at {write_clock(timed[0][1])}. If not, write pm."]
    for (_, before), (row, seconds) in pairwise(timed):
        day = WEEKDAYS[((times.weekday or 0) + seconds // DAY) % len(WEEKDAYS)]
        if row.day and row.day != day:
            return [f"Times after midnight end their day, so {_start_of(row)} is early on {day}."]
        begins_a_day = seconds // DAY > before // DAY and seconds - before > _LONGEST_ROW
        if begins_a_day and not row.day and (seconds - timed[0][1]) % DAY:
            return [
                f"Row {row.line} ({row.start}) is earlier than the row before it, so it begins another day."
            ]
    return []


def _hours_shown(intervals: list[_Interval]) -> str:
    """Empty unless it says "closed" for a spell so short that it would otherwise count as open."""
    rows = DEMAND.read_rows(_rows_of(intervals))
    demand, grid = read_table(rows, HOUR, 0.0, cyclic=False, can_wait=False), grid_of(rows, HOUR, 0.0)
    is_open = ~demand.is_closed
    for each, slot, span in zip(intervals, grid.slots, grid.spans, strict=True):
        if each.number.lower() == CLOSED:
            is_open[slot : slot + span] = False
    has_a_short_closure = (~is_open & ~demand.is_closed).any()
    return write_hours(demand.hours_where(is_open)) if has_a_short_closure and is_open.any() else ""


def _entered(reading: ListReading, first_start: str) -> Entered:
    timed, remarks = _timed(reading, first_start)
    order = next((ORDER_OF[column.meaning] for column in reading.of(*ORDER_OF)), None)
    week = _on_weekdays(timed, order, is_a_grid=bool(reading.of("by_day")))
    intervals = week.intervals
    remarks += [*week.remarks, *_about_gaps(intervals)]
    # This also refuses rows that make no day, such as times out of step, before they replace anything.
    rows = DEMAND.read_rows(_rows_of(intervals))
    remarks += [] if _has_only_ends(reading) else _about_the_times(intervals)
    seconds = read_table(rows, HOUR, 0.0, cyclic=False, can_wait=False).interval * HOUR
    lengths = [seconds * span for span in grid_of(rows, HOUR, 0.0).spans]
    is_uneven = max(lengths) > seconds
    if is_uneven:
        if _has_only_ends(reading):
            raise InputError(PASTED, ..., "their intervals are of several lengths; give when each begins")
        remarks.append(f"Most rows last {write_length(max(lengths))}, and the others until the next begins.")
    if _has_only_ends(reading) or reading.of("hourly_arrivals"):
        if sum(bool(each.start) for each in intervals) < 2:
            raise InputError(PASTED, ..., "they do not show how long an interval is; give the times of two")
        if _has_only_ends(reading):
            intervals = _from_their_ends(intervals, seconds)
        if reading.of("hourly_arrivals") and seconds != HOUR:
            intervals = _from_hourly_rates(intervals, lengths)
            each = "row" if is_uneven else write_length(seconds)
            remarks.append(f"The rates an hour are turned into arrivals in each {each}.")
    remarks = list(dict.fromkeys(remarks))
    return Entered(_rows_of(intervals), tuple(remarks), week.first_date, hours=_hours_shown(intervals))


def _demand_entered(reading: ListReading, first_start: str) -> Entered:
    """A roster may come without arrivals: as a column, or as a grid of days that has it in its corner."""
    entered = _entered(reading, first_start)
    if reading.of("by_day"):
        if not is_heading_of(reading.columns[0].heading, "roster"):
            return entered
        rows = DEMAND.check([(row.starts, "", "", row.arrivals) for row in entered.rows])
        DEMAND.read_rows(rows)  # which refuses a part of a person
        entered = entered._replace(rows=rows)
    elif reading.of(*_COUNTS):
        return entered
    remark = "This is taken as your roster. The demand stays as it is."
    return entered._replace(remarks=(*entered.remarks, remark), is_partial=True)


def _count(cell: str) -> str:
    number = if_readable(read_number, cell)
    if number is None:
        return "" if cell.lower() in NOBODY else cell
    return write_number(number)


def _with_its_own_day(interval: _Interval, start: Start | None) -> _Interval:
    """A start such as "Tue 8:30" is parted into its day and its time."""
    if not start:
        return interval
    day = start.date or (interval.day if start.weekday is None else WEEKDAYS[start.weekday])
    hours = [start.clock.hours, *([(start.clock.hours + start.length) % 24] if start.length else [])]
    times = [write_clock(each * HOUR) for each in hours]
    if not start.clock.is_certain:  # so that 1:00 can still follow 12:30
        times = [time.removeprefix("0") for time in times]
    return interval._replace(day=day, start="-".join(times))


def _by_weekday(intervals: list[_Interval]) -> list[_Interval]:
    """Another week begins where the rows come back from another day to a day and time that they have had."""
    first, weeks = WEEKDAYS.index(intervals[0].day), [intervals[:1]]
    seen = {_start_of(intervals[0])}
    for before, each in pairwise(intervals):
        if each.start and each.day != before.day and _start_of(each) in seen:
            weeks.append([])
            seen.clear()
        weeks[-1].append(each)
        seen.add(_start_of(each))
    return [
        each
        for week in weeks
        for each in sorted(week, key=lambda row: (WEEKDAYS.index(row.day) - first) % len(WEEKDAYS))
    ]


def _on_weekdays(intervals: list[_Interval], order: Order | None, is_a_grid: bool) -> _Week:
    """In the order of their days, with weekdays in place of dates."""
    written = list(dict.fromkeys(each.day for each in intervals if each.day and each.day not in WEEKDAYS))
    if not written:
        return _Week(_by_weekday(intervals) if all(each.day for each in intervals) else intervals)
    found = dates_of_column(written, order)
    date_of = {text: date for text, date in zip(written, found.dates, strict=True) if date}
    for interval in intervals:
        if interval.day not in date_of:
            raise InputError(
                f"{PASTED}, row {interval.line}: Date", interval.day, "give a date such as 4 January 2027"
            )
    remarks = []
    if found.doubtful and not order:
        remarks.append(f"{found.doubtful} is read as {date_of.get(found.doubtful)}.")
    in_order = sorted(intervals, key=lambda each: date_of[each.day])
    intervals = [each._replace(day=WEEKDAYS[date_of[each.day].weekday()]) for each in in_order]
    dates = sorted(set(date_of.values()))
    if (dates[-1] - dates[0]).days < len(WEEKDAYS):
        return _Week(intervals, dates[0].isoformat(), tuple(remarks))
    remarks.append(
        f"These {len(dates)} days are averaged into one week. To forecast from them, use Your data."
    )
    days_seen = Counter(WEEKDAYS[date.weekday()] for date in dates)
    return _Week(_averaged(intervals, days_seen, is_a_grid), remarks=tuple(remarks))


def _averaged(intervals: list[_Interval], days_seen: Counter[str], is_a_grid: bool) -> list[_Interval]:
    """A grid's rows keep their order, in which midnight may come last."""
    alike: dict[tuple[int, float], list[_Interval]] = {}
    for each in intervals:
        when = each.line if is_a_grid else read_start(each.start).clock.hours
        alike.setdefault((WEEKDAYS.index(each.day), when), []).append(each)
    return [_average_of(group, days_seen[group[0].day]) for _, group in sorted(alike.items())]


def _average_of(group: list[_Interval], days: int) -> _Interval:
    """Service times are weighted by the arrivals, and a roster is rounded to whole people."""
    if len(group) > days:
        raise InputError(PASTED, ..., f"several rows of one day start at {group[0].start}; add them together")
    rows = DEMAND.read_rows(_rows_of(group))
    arrivals = sum(row["arrivals"] for row in rows) / days
    people = round(sum(row["roster"] or 0 for row in rows) / days)
    service = ""
    if timed := [row for row in rows if row["service_seconds"] and row["arrivals"]]:
        times, weights = [row["service_seconds"] for row in timed], [row["arrivals"] for row in timed]
        service = write_length(statistics.fmean(times, weights), digits=4)
    return group[0]._replace(
        number=write_number(round(arrivals, 2)), service=service, roster=str(people) if people else ""
    )


def demand_entry(first_start: str) -> TableEntry:
    """Intervals that state no times begin at `first_start`."""
    example = "Time\tCalls\tRoster\n08:00\t20\t8\n08:30\t35\t8"
    otherwise = "An export with a row for each customer, or for several queues, can be read on Your data."
    return TableEntry(DEMAND_COLUMNS, partial(_demand_entered, first_start=first_start), example, otherwise)


def headcounts_entry(first_start: str) -> TableEntry:
    """Its rows are those of the demand, with the people in place of the arrivals."""
    return TableEntry(
        HEADCOUNT_COLUMNS, partial(_entered, first_start=first_start), "Time\tMon\tTue\n09:00\t3\t2"
    )
