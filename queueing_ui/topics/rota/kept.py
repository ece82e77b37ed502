"""A rota as rows of text, so that what was changed by hand lives in the link and the saved file."""

import re
from collections.abc import Sequence

from queueing_core import InputError
from queueing_core.operation import DAY
from queueing_core.rota import Duty, Person, Rota, Workplace
from queueing_core.text import if_readable, read_clock, write_clock
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.rota.inputs import KEPT
from queueing_ui.topics.rota.staff import Employed

_CELL = re.compile(
    r"(?:(?P<sick>sick)|(?P<start>[\d:]+)-(?P<end>[\d:]+)(?:/(?P<lunch>[\d:]+))?)?(?P<locked>!)?"
)


def clock(hour: float) -> str:
    return write_clock(round(hour * 60) % (DAY * 60) * 60)


def rows_of(rota: Rota) -> Rows:
    """A day is "09:00-17:30/13:00" with its lunch, "sick" or empty, and ends in "!" if it is locked."""
    rows = []
    for person in rota.lines:
        days = ["sick" if day in person.sick else "" for day in range(7 * rota.problem.weeks)]
        for duty in person.duties:
            lunch = "" if duty.break_start is None else f"/{clock(duty.break_start)}"
            days[duty.day] = f"{clock(duty.start)}-{clock(duty.end)}{lunch}"
        cells = [cell + ("!" if day in person.locked else "") for day, cell in enumerate(days)]
        rows.append((rota.problem.groups[person.group].contract.name, person.number + 1, ";".join(cells)))
    return KEPT.check(rows)


def lines_in(rows: Rows, staff: Sequence[Employed], days: int) -> tuple[Person, ...]:
    """Whoever has joined since has an empty line. There are no lines if the rows are of other people."""
    kept = {(row["name"], row["number"] - 1): row["days"] for row in KEPT.read_rows(rows)}
    if {name for name, _ in kept}.isdisjoint(each.group.contract.name for each in staff):
        return ()
    lines = []
    for place, each in enumerate(staff):
        name, people = each.group.contract.name, each.group.contract.people
        numbers = (
            sorted(number for whose, number in kept if whose == name) if people is None else range(people)
        )
        lines += [
            _person(Person(place, number), kept.get((name, number), "").split(";")[:days], each.workplace)
            for number in numbers
        ]
    return tuple(lines)


def _person(person: Person, cells: list[str], workplace: Workplace) -> Person:
    duties, sick, locked = [], set(), set()
    for day, cell in enumerate(cells):
        parts = _CELL.fullmatch(cell)
        times = (
            [if_readable(read_clock, parts[name] or "0") for name in ("start", "end", "lunch")]
            if parts
            else [None]
        )
        if not parts or None in times:
            raise InputError(KEPT.label, cell, "that is no shift; press Plan afresh")
        start, end, lunch = ((seconds or 0.0) / HOUR % DAY for seconds in times)
        if parts["start"]:
            shift = workplace.shift_at(start, (end - start) % DAY or DAY)
            into = (lunch - start) % DAY if parts["lunch"] else (shift.length - shift.pause) / 2
            begins = DAY * day + start
            duties.append(
                Duty(shift, begins, begins + min(into, shift.length - shift.pause) if shift.pause else None)
            )
        if parts["sick"]:
            sick.add(day)
        if parts["locked"]:
            locked.add(day)
    return person._replace(duties=tuple(duties), sick=frozenset(sick), locked=frozenset(locked))
