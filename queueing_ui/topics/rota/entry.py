"""A list of staff that is pasted or uploaded, as rows of the table of people."""

import datetime
from functools import partial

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


def _hours(row: dict[str, list[str]]) -> str:
    usual, least, most, fte = ("".join(row[name]) for name in ("hours", "least_hours", "most_hours", "fte"))
    if least and most:
        return least if least == most else f"{least}-{most}"
    if usual and (least or most):
        return f"{least or usual}-{most or usual}"
    if usual or least or most:
        return usual or (f"at least {least}" if least else f"up to {most}")
    if fte:
        share = if_readable(read_number, fte)
        return fte if share is None else f"{write_number(share)}{'%' if share > _MOST_FTE else ' FTE'}"
    a_day, days = (
        if_readable(read_number, "".join(row["day_hours"])),
        if_readable(read_working_days, "".join(row["days"])),
    )
    return write_number(a_day * (days.most or len(days.weekdays))) if a_day and days else ""


def _outside(times: list[Absence], days: tuple[int, ...]) -> list[Absence]:
    """The rest of those days. A stretch that runs past midnight is free to run on."""
    absences = []
    for day in days:
        begins = max((stretch.ends - 24 for on, stretch in times if (day - 1) % 7 in on), default=0)
        begins = max(begins, 0)
        for stretch in sorted(stretch for on, stretch in times if day in on):
            if stretch.begins > begins:
                absences.append(Absence((day,), Stretch(begins, stretch.begins)))
            begins = max(begins, stretch.ends)
        if begins < 24:
            absences.append(Absence((day,), Stretch(begins, 24)))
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


def _entered(reading: ListReading) -> Entered:
    if not reading.of("name"):
        raise InputError(PEOPLE.label, ..., "no column is taken for the name; say which it is")
    order = order_shown_by(
        cell for column in reading.of("leave", "leave_from", "leave_to") for cell in column.filled
    )
    people = []
    for place in range(len(reading.lines)):
        row = {
            meaning.name: [
                cell
                for column in reading.of(meaning.name)
                if (cell := column.cells[place])
                and (meaning.name == "name" or not PEOPLE.columns["leave"].is_blank(cell))
            ]
            for meaning in STAFF_COLUMNS.meanings
        }
        leave = [*row["leave"], " to ".join(row["leave_from"] + row["leave_to"])]
        cannot = [*row["cannot"], _cannot_work(reading, place)]
        together = "".join(row["together"])
        people.append(
            {
                "name": " ".join(row["name"]),
                "count": "".join(row["count"]),
                "hours": _hours(row),
                "days": "".join(row["days"]),
                "shifts": ", ".join(row["shifts"] or row["day_hours"]),
                "cannot": "; ".join(filter(None, cannot)),
                "leave": _in_order("; ".join(filter(None, leave)), order),
                "together": {True: "yes", False: "no", None: together}[as_flag(together)] if together else "",
                "pay": "".join(row["pay"]),
            }
        )
    rows = PEOPLE.check(people)
    return Entered(rows, (*_remarks(people), *refusals_in(PEOPLE, rows)))


def _remarks(people: list[dict[str, str]]) -> tuple[str, ...]:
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
