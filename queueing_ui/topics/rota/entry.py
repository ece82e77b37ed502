"""A list of staff that is pasted or uploaded, as rows of the table of people."""

import datetime
from collections import Counter
from functools import partial
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.data import ListColumn, ListReading, as_flag
from queueing_core.text import (
    EVERY_DAY,
    Absence,
    Ambiguous,
    Order,
    Stretch,
    if_readable,
    order_shown_by,
    read_absences,
    read_days,
    read_number,
    read_periods,
    read_working_days,
    write_absences,
    write_number,
    write_periods,
)
from queueing_ui.kit.cells import refusals_in
from queueing_ui.kit.entry import Entered, TableEntry
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.spec import called
from queueing_ui.topics.rota.columns import STAFF_COLUMNS, can_work_by
from queueing_ui.topics.rota.inputs import PEOPLE

_MOST_FTE = 1.5  # a larger one is a percentage
_WHOLE_DAY = Stretch(0, 24)


class _Row(NamedTuple):
    reading: ListReading
    place: int

    def cells(self, meaning: str) -> list[str]:
        """Those that say something."""
        cells = [column.cells[self.place] for column in self.reading.of(meaning)]
        if meaning == "name":
            return [cell for cell in cells if cell]
        return [cell for cell in cells if cell and not PEOPLE.columns["leave"].is_blank(cell)]

    def cell(self, meaning: str) -> str:
        """For a meaning that only one column can have."""
        return next(iter(self.cells(meaning)), "")


def _hours(row: _Row) -> str:
    usual, least, most = row.cell("hours"), row.cell("least_hours"), row.cell("most_hours")
    if least and most:
        return least if least == most else f"{least}-{most}"
    if least:
        return f"{least}-{usual}" if usual else f"at least {least}"
    if most:
        return f"{usual}-{most}" if usual else f"up to {most}"
    return usual or _share_of_full_time(row.cell("fte")) or _hours_from_days(row)


def _share_of_full_time(cell: str) -> str:
    share = if_readable(read_number, cell)
    if share is None:
        return cell
    return f"{write_number(share)}%" if share > _MOST_FTE else f"{write_number(share)} FTE"


def _hours_from_days(row: _Row) -> str:
    hours_a_day = if_readable(read_number, row.cell("day_hours"))
    days = if_readable(read_working_days, row.cell("days"))
    if not hours_a_day or not days:
        return ""
    return write_number(hours_a_day * (days.most or len(days.weekdays)))


def _outside(times: list[Absence], days: tuple[int, ...]) -> list[Absence]:
    """The rest of those days. A stretch that runs past midnight is free to run on."""
    absences = []
    for day in days:
        day_before = (day - 1) % len(EVERY_DAY)
        begins = max([0, *(stretch.ends - _WHOLE_DAY.ends for on, stretch in times if day_before in on)])
        for stretch in sorted(stretch for on, stretch in times if day in on):
            if stretch.begins > begins:
                absences.append(Absence((day,), Stretch(begins, stretch.begins)))
            begins = max(begins, stretch.ends)
        if begins < _WHOLE_DAY.ends:
            absences.append(Absence((day,), Stretch(begins, _WHOLE_DAY.ends)))
    return absences


def _times_marked(column: ListColumn, place: int, line: int) -> list[Absence]:
    """The times that one cell marks."""
    cell, days = column.cells[place], EVERY_DAY
    if column.meaning != "available":
        with called(f"The heading of {column.title}"):
            days = read_days(column.heading)
    can_work = can_work_by(cell)
    if can_work is not None:
        return [Absence(days, _WHOLE_DAY)] if can_work else []
    with called(f"Row {line}: {column.title}"):
        times = read_absences(cell)
    return times if column.meaning == "available" else [Absence(days, each.stretch) for each in times]


def _cannot_work(reading: ListReading, place: int) -> str:
    """What is left of the week by the columns that say when they can. In a row that has only noes, an empty
    cell says nothing; in any other it is a no."""
    columns = reading.of("available", "by_day")
    filled = [column for column in columns if column.cells[place]]
    free = [times for column in filled for times in _times_marked(column, place, reading.lines[place])]
    days = {
        day
        for column in (columns if free else filled)
        for day in (if_readable(read_days, column.heading) or EVERY_DAY)
    }
    on_days: dict[Stretch, list[int]] = {}
    absences = _outside(free, tuple(sorted(days)))
    for column in (each for each in reading.of("off_by_day") if each.cells[place]):
        absences += _times_marked(column, place, reading.lines[place])
    for on, stretch in absences:
        on_days.setdefault(stretch, []).extend(on)
    return write_absences([Absence(tuple(days), stretch) for stretch, days in on_days.items()])


def _in_order(leave: str, order: Order | None) -> str:
    """Where the list's other dates show whether the day or the month comes first."""
    today = datetime.date.today()
    try:
        read_periods(leave, today)
    except Ambiguous:
        periods = if_readable(partial(read_periods, first_day=today, order=order), leave)
        return write_periods(periods) if periods else leave
    except InputError:  # the table explains it
        pass
    return leave


def _yes_or_no(cell: str) -> str:
    flag = as_flag(cell) if cell else None
    if flag is None:
        return cell
    return "yes" if flag else "no"


def _leave_between_its_ends(row: _Row, order: Order | None) -> str:
    first, last, back = row.cell("leave_from"), row.cell("leave_to"), row.cell("leave_return")
    if not first or last or not back:
        return " to ".join(filter(None, [first, last]))
    with called(f"Row {row.reading.lines[row.place]}: the leave"):
        away = read_periods(f"{first} to {back}", datetime.date.today(), order)
    day_before = max(away[0].last - datetime.timedelta(1), away[0].first)
    return write_periods([away[0]._replace(last=day_before)])


def _person(row: _Row, order: Order | None) -> dict[str, str]:
    leave = [*row.cells("leave"), _leave_between_its_ends(row, order)]
    cannot = [*row.cells("cannot"), _cannot_work(row.reading, row.place)]
    return {
        "name": " ".join(row.cells("name")),
        "count": row.cell("count"),
        "hours": _hours(row),
        "days": row.cell("days"),
        "shifts": row.cell("shifts") or row.cell("day_hours"),
        "cannot": "; ".join(filter(None, cannot)),
        "leave": _in_order("; ".join(filter(None, leave)), order),
        "together": _yes_or_no(row.cell("together")),
        "pay": row.cell("pay"),
        "roles": ", ".join(row.cells("roles")),
        "weekends": row.cell("weekends"),
        "rather_not": "; ".join(row.cells("rather_not")),
    }


def _entered(reading: ListReading) -> Entered:
    if not reading.of("name"):
        raise InputError(PEOPLE.label, ..., "no column is taken for the name; say which it is")
    order = order_shown_by(
        cell
        for column in reading.of("leave", "leave_from", "leave_to", "leave_return")
        for cell in column.filled
    )
    people = [_person(_Row(reading, place), order) for place in range(len(reading.lines))]
    rows = PEOPLE.check(people)
    return Entered(
        rows,
        (
            *_may_be_a_rota(reading),
            *_bare_names(people),
            *_repeated_names(people),
            *refusals_in(PEOPLE, rows),
        ),
    )


def _may_be_a_rota(reading: ListReading) -> tuple[str, ...]:
    cells = (cell for column in reading.of("by_day") for cell in column.filled)
    if not any(any(sign.isdigit() for sign in cell) and can_work_by(cell) is None for cell in cells):
        return ()
    return (
        "The times under the days are taken as when each person can work, and a fresh rota is planned. If "
        "they are shifts, give the table as your rota instead.",
    )


def _repeated_names(people: list[dict[str, str]]) -> tuple[str, ...]:
    """A list may have a row for each stretch of somebody's leave."""
    rows_of = Counter(person["name"] for person in people if person["name"])
    repeated = [f"“{name[:40]}”" for name, rows in rows_of.items() if rows > 1]
    if not repeated:
        return ()
    return (f"There are several rows for {listed(repeated)}. Each row is taken as another person.",)


def _bare_names(people: list[dict[str, str]]) -> tuple[str, ...]:
    """A heading of a section, or a note under the list, looks like somebody with only a name."""
    bare = [
        f"“{person['name'][:40]}”"
        for person in people
        if not any(cell for name, cell in person.items() if name != "name")
    ]
    if not bare or len(bare) == len(people):
        return ()
    return (f"Only a name is given for {listed(bare)}. Each is taken as a full-time person.",)


STAFF_ENTRY = TableEntry(
    STAFF_COLUMNS,
    _entered,
    example="Name\tHours\tCannot work\nFull-timer 1\t40\nPart-timer 1\t16-20\tWed",
)
