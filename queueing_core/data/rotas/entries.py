"""Who works when, from a table with a row for each person and day."""

import datetime
from collections import defaultdict
from collections.abc import Mapping
from difflib import SequenceMatcher
from itertools import combinations
from typing import NamedTuple

from queueing_core.base.errors import InputError
from queueing_core.data.lists import ListReading, is_heading_of
from queueing_core.data.rotas import phrases, times
from queueing_core.data.rotas.columns import DAY_FIRST, MONTH_FIRST, date_in
from queueing_core.data.rotas.dates import DAYS_A_WEEK, calendar_of, order_of, undated_day
from queueing_core.data.rotas.phrases import quoted
from queueing_core.data.rotas.sheets import LeftOut, filled
from queueing_core.data.rotas.shifts import ShiftTexts, joined
from queueing_core.text.absence import IsOpen
from queueing_core.text.dates import Order, write_date
from queueing_core.text.scanner import simplified

_FIELD = "The rota"
_SUNDAY = 6
_MOST_DAYS = 2 * 366
_MOST_COMPARED, _NEARLY_THE_SAME = 200, 0.9  # names
_LONGEST_USUAL_SHIFT = 16  # hours
_MOST_UNPAID = 1.0  # hours a day by which a total may be less than the time on the clock
_MOST_UNCLEAR = 40  # different texts
_A_FEW = 5  # different texts
_JUMBLED_FROM = 0.15  # different texts with times that cannot be read, as a share of the entries
_ROUNDING = 0.1  # hours


class RotaEntry(NamedTuple):
    """`day` counts from the rota's first. `text` is for `read_rota_cell`, unless it is unclear."""

    name: str
    day: int
    text: str


class ReadRota(NamedTuple):
    """There is at most one entry for a name and day, and none for a day off. `first_weekday` is 0 for
    Monday. `key` has the file's own codes. `remarks` begin with the reading's `left_out`."""

    people: tuple[str, ...]
    entries: tuple[RotaEntry, ...]
    days: int
    first_date: datetime.date | None
    first_weekday: int
    key: Mapping[str, str]
    remarks: tuple[str, ...]
    contracted: Mapping[str, str] = {}  # hours a week as written, by name


class _Days(NamedTuple):
    """`of_row` counts from the first day. It is None for a row without a day."""

    of_row: list[int | None]
    first_date: datetime.date | None
    first_weekday: int
    remarks: list[str]


def _day_texts(reading: ListReading) -> list[str]:
    if columns := reading.of(DAY_FIRST, MONTH_FIRST):
        return [date_in(cell) for cell in columns[0].cells]
    in_starts = [times.split_stamp(cell).date for cell in reading.cells("start")]
    if any(in_starts):
        return in_starts
    if reading.of("weekday"):
        return list(reading.cells("weekday"))
    raise InputError(_FIELD, ..., "no column is taken for the date; say which it is")


def _order(reading: ListReading, texts: list[str]) -> Order:
    if columns := reading.of(DAY_FIRST, MONTH_FIRST):
        return "dmy" if columns[0].meaning == DAY_FIRST else "mdy"
    if order := order_of(texts):
        return order
    raise InputError(_FIELD, ..., f"“{filled(texts)[0]}” may have its day or its month first; name the month")


def _days_of(reading: ListReading) -> _Days:
    texts = _day_texts(reading)
    calendar = calendar_of(texts, _order(reading, texts))
    if calendar.dates:
        first, last = min(calendar.dates.values()), max(calendar.dates.values())
        if calendar.span > _MOST_DAYS:
            dates = f"{write_date(first)} to {write_date(last)}"
            raise InputError(
                _FIELD, ..., f"it runs from {dates}, past the limit of two years; check its dates"
            )
        days = {text: (date - first).days for text, date in calendar.dates.items()}
        return _Days([days.get(text) for text in texts], first, first.weekday(), calendar.remarks())
    days = {text: day for text in dict.fromkeys(texts) if (day := undated_day(text)) is not None}
    if not days:
        raise InputError(
            _FIELD, ..., "its dates are not understood; write them as 3 March 2025, or as Monday"
        )
    if next(iter(days.values())) == _SUNDAY == max(days.values()):  # a week that begins on Sunday
        days = {text: day if day == _SUNDAY else day + DAYS_A_WEEK for text, day in days.items()}
    weeks = {week: place for place, week in enumerate(dict.fromkeys(reading.cells("week")))}
    from_monday = [
        days[text] + DAYS_A_WEEK * weeks[week] if text in days else None
        for text, week in zip(texts, reading.cells("week"), strict=True)
    ]
    start = min(day for day in from_monday if day is not None)
    of_row = [None if day is None else day - start for day in from_monday]
    return _Days(of_row, None, start % DAYS_A_WEEK, [])


def _names(reading: ListReading) -> list[str]:
    """Each as it is first spelt, whatever its capitals later."""
    if not reading.of("name"):
        raise InputError(_FIELD, ..., "no column is taken for the name; say which it is")
    parts = zip(*(column.cells for column in reading.of("name")), strict=True)
    spellings: dict[str, str] = {}
    names = (" ".join(filled(cells)) for cells in parts)
    return [spellings.setdefault(name.casefold(), name) for name in names]


def _shift_texts(reading: ListReading) -> list[str]:
    """A start and an end say more than a code does."""
    starts, ends = reading.of("start"), reading.of("end")
    if len(starts) != len(ends) or not (starts or reading.of("shift")):
        raise InputError(_FIELD, ..., "say which column has the shift, or which have its start and its end")
    lunches = zip(reading.cells("break"), reading.cells("lunch_at"), reading.cells("lunch_end"), strict=True)
    breaks, texts = reading.cells("breaks_at"), []
    for row, (shift, lunch) in enumerate(zip(reading.cells("shift"), lunches, strict=True)):
        parts = [
            times.between(start.cells[row], end.cells[row]) for start, end in zip(starts, ends, strict=True)
        ]
        meaning = times.meaning_of(shift)
        text = shift if meaning and meaning.away else ", ".join(filled(parts)) or shift
        text = dict(reading.key).get(text, text) if any(lunch) or breaks[row] else text
        text = times.with_lunch(text, times.lunch_in(*lunch)) if any(lunch) else text
        texts.append(times.with_breaks(text, breaks[row]))
    return texts


def _with_status(text: str, status: str) -> str:
    """A status such as "sick" stands in place of the shift."""
    meaning = times.meaning_of(status) if status else None
    return status if meaning and (meaning.away or not text) else text


def _hours_of(text: str) -> float | None:
    """None for an absence, which a total may count or not, and for a text that is unclear."""
    meaning = times.meaning_of(text)
    return sum(part.stretch.length for part in meaning.parts) if meaning and not meaning.away else None


def _totals_that_disagree(reading: ListReading, names: list[str], entries: list[RotaEntry]) -> list[str]:
    column = next((each for each in reading.unused if is_heading_of(each.heading, "hours_worked")), None)
    if column is None:
        return []
    totals: dict[str, float] = defaultdict(float)
    for name, cell in zip(names, column.cells, strict=True):
        if cell and (hours := times.hours_in(cell)) is not None:
            totals[name] += hours
    hours_of = {text: _hours_of(text) for text in {entry.text for entry in entries}}
    days_of = defaultdict(list)
    for entry in entries:
        days_of[entry.name].append(hours_of[entry.text])
    differing = []
    for name, days in days_of.items():
        on_the_clock = sum(filter(None, days))
        least = on_the_clock - _MOST_UNPAID * len(days)
        if name in totals and None not in days and not least <= totals[name] <= on_the_clock + _ROUNDING:
            differing.append(f"{name}: {totals[name]:g}, not {round(on_the_clock, 2):g}")
    return (
        [f"{column.title} disagrees with the shifts, which are used: {quoted(differing)}."]
        if differing
        else []
    )


def _check_that_few_are_unclear(entries: list[RotaEntry]) -> None:
    """So many are a sign of a layout that was misunderstood, and too many to ask about."""
    unclear = [text for text in dict.fromkeys(entry.text for entry in entries) if not times.is_readable(text)]
    with_times = sum(map(times.has_times, unclear))
    are_jumbled = with_times > max(_A_FEW, _JUMBLED_FROM * len(entries))
    if are_jumbled or len(unclear) > _MOST_UNCLEAR:
        remedy = "give times such as 9-5, or a key that says what each code means"
        raise InputError(_FIELD, ..., f"too many of its cells are unclear: {quoted(unclear)}; {remedy}")


def _are_alike(one: str, other: str) -> bool:
    """One name is the start of the other, or they differ by a slip. Numbers tell people apart."""
    shorter, longer = sorted((simplified(one), simplified(other)), key=len)
    if any(sign.isdigit() for sign in longer) or shorter.split()[:-1] == longer.split()[:-1] != []:
        return False
    is_part_of_it = len(shorter) > 1 and (longer.startswith(shorter) or longer.endswith(shorter))
    return is_part_of_it or SequenceMatcher(None, shorter, longer).ratio() > _NEARLY_THE_SAME


def _surprises(people: list[str], entries: list[RotaEntry]) -> list[str]:
    remarks = []
    with_entries = {entry.name for entry in entries}
    if idle := [name for name in people if name not in with_entries]:
        remarks.append(f"These are taken as people with no shifts: {quoted(idle)}.")
    if alike := [
        f"{one} and {other}"
        for one, other in combinations(people[:_MOST_COMPARED], 2)
        if _are_alike(one, other)
    ]:
        remarks.append(f"These are taken as two people each, but may be one: {quoted(alike)}.")
    texts = dict.fromkeys(entry.text for entry in entries)
    if long := [text for text in texts if (_hours_of(text) or 0) > _LONGEST_USUAL_SHIFT]:
        remarks.append(f"Check the days of over {_LONGEST_USUAL_SHIFT} hours: {quoted(long)}.")
    return remarks


def rota_in(reading: ListReading, is_open: IsOpen | None = None) -> ReadRota:
    """The rota, with each column taken for what the reading says."""
    if clash := reading.clash():
        raise InputError(_FIELD, ..., clash)
    if len(reading.of(DAY_FIRST, MONTH_FIRST)) > 1:
        raise InputError(_FIELD, ..., "two columns are taken for the date, which only one can be")
    names, days, statuses = _names(reading), _days_of(reading), reading.cells("status")
    texts = list(map(_with_status, _shift_texts(reading), statuses))
    shifts = ShiftTexts(texts, dict(reading.key), is_open)

    left_out = LeftOut()
    people: dict[str, dict[int, list[str]]] = {}
    other_statuses = []
    for line, name, day, text, status in zip(reading.lines, names, days.of_row, texts, statuses, strict=True):
        if not name or phrases.NOBODY.are_all_of(name):
            left_out.add("Open shifts, which are nobody's,", text and f"{text} in row {line}")
        elif day is None and text:
            raise InputError(
                _FIELD, ..., f"row {line} has a shift but no date that is understood; correct it"
            )
        elif day is None:
            left_out.add("Rows with neither a date nor a shift", name)
        elif phrases.CALLED_OFF.are_all_of(status):
            left_out.add("Shifts that were called off", f"{text} in row {line}")
            people.setdefault(name, {})
        else:
            people.setdefault(name, {}).setdefault(day, []).append(shifts.settled[text])
            if status not in ("", text) and not phrases.GOES_AHEAD.are_all_of(status):
                other_statuses.append(status)
    entries = [
        RotaEntry(name, day, text)
        for name, by_day in people.items()
        for day in sorted(by_day)
        if (text := joined(by_day[day]))
    ]
    if not entries:
        raise InputError(_FIELD, ..., "nobody has a shift in it; give times such as 9-5, or codes")
    _check_that_few_are_unclear(entries)

    remarks = [*reading.left_out, *left_out.sentences(), *days.remarks, *shifts.remarks()]
    if other_statuses:
        remarks.append(f"Shifts are counted although their status is {quoted(other_statuses)}.")
    if unused := [column.title for column in reading.unused if column.filled]:
        remarks.append(f"These columns are not used: {quoted(unused)}.")
    remarks += _totals_that_disagree(reading, names, entries) + _surprises(list(people), entries)
    return ReadRota(
        people=tuple(people),
        entries=tuple(entries),
        days=max(day for day in days.of_row if day is not None) + 1,
        first_date=days.first_date,
        first_weekday=days.first_weekday,
        key={code: shifts.settled[meaning] or "off" for code, meaning in reading.key},
        remarks=tuple(remarks),
        contracted={
            name: hours for name, hours in zip(names, reading.cells("contracted"), strict=True) if hours
        },
    )
