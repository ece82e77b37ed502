"""Between the stored days of a rota and the lines that the core judges."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from queueing_core.operation import DAY
from queueing_core.rota import Duty, Person, Workplace, with_a_free_lunch
from queueing_core.text import Part, RotaCell, Stretch
from queueing_ui.topics.rota.staff import Employed
from queueing_ui.topics.rota.stored import Place, Run, StoredDay

_MOST_DIGITS = 4  # of a number in a group


def key_of_person(staff: Sequence[Employed], person: Person) -> str:
    key = staff[person.group].key
    return f"{key}.{person.number + 1}" if person.number else key


def _lunch_in(part: Part, workplace: Workplace) -> float:
    length = part.stretch.length
    lunch = length - workplace.paid_for(length) if part.lunch is None else part.lunch
    if part.lunch is None and part.lunch_at is not None:
        lunch = lunch or workplace.lunch
    return round(lunch, 9) if lunch < length else 0.0


@lru_cache(maxsize=4096)
def _duty_of(part: Part, workplace: Workplace) -> Duty:
    """On day 0."""
    (begins, ends), lunch = part.stretch, _lunch_in(part, workplace)
    shift = workplace.shift_at(begins, ends - begins)
    shift = replace(shift, pause=lunch, cost=workplace.wage * (ends - begins - lunch))
    if not lunch or part.lunch_at is None:
        return with_a_free_lunch(shift, begins)
    return Duty(shift, begins, min(part.lunch_at, ends - lunch))


def paid_in(cell: RotaCell, workplace: Workplace) -> float:
    return sum(part.stretch.length - _lunch_in(part, workplace) for part in cell.parts)


def cell_of(duties: Sequence[Duty], workplace: Workplace, fixes_lunches: bool) -> RotaCell:
    """A lunch of the usual length follows the usual length."""
    parts = []
    for duty in duties:
        midnight, length = DAY * duty.day, duty.shift.length
        is_usual = abs(length - duty.shift.pause - workplace.paid_for(length)) < 1e-6
        has_a_time = duty.break_start is not None and (fixes_lunches or not duty.lunch_is_free)
        parts.append(
            Part(
                Stretch(duty.start - midnight, duty.end - midnight),
                None if is_usual else duty.shift.pause,
                (duty.break_start or 0.0) - midnight if has_a_time else None,
            )
        )
    return RotaCell(tuple(parts))


def lines_of(days: Mapping[Place, StoredDay], staff: Sequence[Employed], run: Run) -> list[Person]:
    """Whoever has joined since has an empty line. A group whose size is left open has those with a day."""
    by_person: dict[str, dict[int, StoredDay]] = defaultdict(dict)
    for (key, date), day in days.items():
        if run.holds(date):
            by_person[key][(date - run.first).days] = day
    lines = []
    for place, each in enumerate(staff):
        people = each.group.contract.people
        for number in sorted(_numbers_in(each.key, by_person)) if people is None else range(people):
            person = Person(place, number)
            lines.append(_with_days(person, by_person.get(key_of_person(staff, person), {}), each.workplace))
    return lines


def _numbers_in(group: str, people: Mapping[str, object]) -> Iterator[int]:
    for key, _, number in (person.partition(".") for person in people):
        if key == group and (not number or (number.isdecimal() and len(number) <= _MOST_DIGITS)):
            yield int(number or 1) - 1


def _with_days(person: Person, days: Mapping[int, StoredDay], workplace: Workplace) -> Person:
    cells = {day: each.cell for day, each in sorted(days.items()) if each.cell}
    return person._replace(
        duties=tuple(
            _duty_of(part, workplace).later(DAY * day) for day, cell in cells.items() for part in cell.parts
        ),
        sick=frozenset(day for day, cell in cells.items() if cell.away == "sick"),
        locked=frozenset(day for day, each in days.items() if each.is_locked),
    )


def leave_of(
    people: Sequence[Person], days: Mapping[Place, StoredDay], staff: Sequence[Employed], run: Run
) -> dict[tuple[int, int], frozenset[int]]:
    """By each person's group and number."""
    by_key: dict[str, set[int]] = defaultdict(set)
    for (key, date), day in days.items():
        if run.holds(date) and day.cell and day.cell.away == "leave":
            by_key[key].add((date - run.first).days)
    return {(each.group, each.number): frozenset(by_key[key_of_person(staff, each)]) for each in people}


def days_away(days: Mapping[Place, StoredDay], person: str, first: datetime.date) -> frozenset[int]:
    return frozenset(
        (date - first).days
        for (whose, date), day in days.items()
        if whose == person and day.cell and day.cell.away
    )
