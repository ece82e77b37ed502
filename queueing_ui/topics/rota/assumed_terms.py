"""The lengths of shift and the days a week that a rota assumes, and whether they decide it."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.rota import Rule, Workplace, paid_hours
from queueing_core.staffing import decides
from queueing_core.text import Lengths, WorkingDays, read_working_days, write_shifts, write_working_days
from queueing_ui.kit.blocks import Ask, Changes
from queueing_ui.kit.numbers import counted, figure, listed
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import RotaPlan
from queueing_ui.topics.rota.planning import Planned, first_planned, for_planning
from queueing_ui.topics.rota.staff import USUAL_DAYS

_ANY_LENGTH = Lengths(4, 10)  # paid hours
_SIX_DAYS = 6
_MOST_NAMED = 4


class Easing(NamedTuple):
    """Freer terms than those assumed. Once it is declined, its `key` is among the questions not asked."""

    key: str
    name: str
    question: str
    settings: RotaPlan


def assumed_lengths(case: RotaCase) -> dict[tuple[float, ...], list[str]]:
    """The paid hours of the shifts that a fresh rota may give those who were given none, and their names."""
    found: dict[tuple[float, ...], list[str]] = {}
    settings = case.inputs.rota
    for row, each in zip(settings.rows(settings.table), case.planned.staff, strict=True):
        if not row["shifts"] and not case.is_stored:
            lengths = {round(paid_hours(shift), 2) for shift in each.group.contract.shifts}
            found.setdefault(tuple(sorted(lengths)), []).append(row["name"])
    return found


def lengths_in_words(case: RotaCase) -> list[str]:
    return [
        f"A shift for {listed(names, _MOST_NAMED)} is assumed to have {' or '.join(map(figure, lengths))} "
        "paid hours."
        for lengths, names in assumed_lengths(case).items()
    ]


def _days_in(cell: str | None) -> WorkingDays:
    return read_working_days(cell) if cell else WorkingDays()


def held_to_five_days(case: RotaCase) -> list[int]:
    """The rows of the people who were given no most days, and could work on more than five."""
    if case.inputs.rota.question != "people":
        return []
    open_days = set(case.planned.workplace.hours.weekdays)
    found = []
    for place, (row, each) in enumerate(
        zip(case.inputs.rota.rows("people"), case.planned.staff, strict=True)
    ):
        contract = each.group.contract
        could_work = open_days - {case.date_of(day).weekday() for day in contract.off}
        if _days_in(row["days"]).most is None and contract.max_days == USUAL_DAYS < len(could_work):
            found.append(place)
    return found


def _any_length_at(workplace: Workplace) -> str:
    """As it is typed under Shifts. One person from opening to closing may save a second."""
    whole_days = [
        hours
        for hours in workplace.whole_spells
        if _ANY_LENGTH.shortest < hours < _ANY_LENGTH.longest and hours % 1
    ]
    return write_shifts([_ANY_LENGTH, *(Lengths(hours, hours) for hours in whole_days)])


def _of_any_length(case: RotaCase) -> Easing:
    settings, shifts = case.inputs.rota, _any_length_at(case.planned.workplace)
    rows = [row._replace(shifts=row.shifts or shifts) for row in getattr(settings, settings.table)]
    span = f"{_ANY_LENGTH.shortest:g} to {_ANY_LENGTH.longest:g}"
    return Easing(
        key="rota.lengths",
        name=f"shifts of {shifts}",
        question=f"May a shift be any length from {span} paid hours?",
        settings=settings.changed(**{settings.table: rows}),
    )


def _of_a_sixth_day(case: RotaCase, places: Collection[int]) -> Easing:
    settings = case.inputs.rota
    names = [settings.rows("people")[place]["name"] for place in places]
    rows = [
        row._replace(days=write_working_days(_days_in(row.days)._replace(most=_SIX_DAYS)))
        if row.name in names
        else row
        for row in settings.people
    ]
    who = listed(names, _MOST_NAMED)
    return Easing(
        key="rota.days",
        name=f"six days a week for {who}",
        question=f"May {who} work six days in a week, where five are assumed?",
        settings=settings.changed(people=rows),
    )


def easings(case: RotaCase) -> Iterator[Easing]:
    """For a fresh rota. A sixth day is tried where it is short, for whoever has the most hours."""
    if assumed_lengths(case):
        yield _of_any_length(case)
    if case.hours_short and (places := held_to_five_days(case)):
        longest = max(places, key=lambda place: case.planned.staff[place].group.contract.max_hours)
        yield _of_a_sixth_day(case, [longest])


def planned_with(case: RotaCase, easing: Easing) -> Planned | None:
    """On the first workable rota. None if those terms allow none."""
    try:
        return first_planned(for_planning(case.inputs._replace(rota=easing.settings)))
    except InputError:
        return None


def questions(case: RotaCase) -> list[Ask]:
    """About the first assumed term that decides a fresh rota, or that a stored one breaks."""
    declined = case.inputs.target.not_known.split()
    if case.is_stored:
        on_six_days = {
            each.person.group
            for each in case.breaches
            if each.rule is Rule.TOO_MANY_DAYS and each.found == _SIX_DAYS
        }
        places = sorted(on_six_days.intersection(held_to_five_days(case)))
        easing = _of_a_sixth_day(case, places) if places else None
        return [_ask(easing, "", declined)] if easing and easing.key not in declined else []
    if case.inputs.rota.question == "people" and not case.hours_short:
        return []
    for easing in (each for each in easings(case) if each.key not in declined):
        with work.stage(0.5, "Trying freer terms"):
            planned = planned_with(case, easing)
        if planned and (gain := _gain(case, RotaCase(case.inputs, planned))):
            return [_ask(easing, gain, declined)]
    return []


def _ask(easing: Easing, gain: str, declined: list[str]) -> Ask:
    table = easing.settings.table
    as_it_is: Changes = {"target.not_known": " ".join([*declined, easing.key])}
    answers = {
        "Yes": {f"rota.{table}": getattr(easing.settings, table)},
        "No": as_it_is,
        "I don't know": as_it_is,
    }
    return Ask(f"{easing.question} {gain}".strip(), f"rota.{table}", answers)


def _gain(case: RotaCase, freer: RotaCase) -> str:
    """Empty unless it decides the answer. A longer search may gain more."""
    short, still_short = case.hours_short, freer.hours_short
    if short and not still_short:
        return "Then nobody would be short."
    if still_short < short and decides(round(short), [round(still_short)]):
        return f"Then the hours short would fall from {figure(short)} to {figure(still_short)}, or fewer."
    people, fewer = case.rota.people, freer.rota.people
    if still_short <= short and fewer < people and decides(people, [fewer]):
        return (
            f"Then {counted(fewer, 'person', 'people')} would do in place of {people:,}, and perhaps fewer."
        )
    return ""
