"""The lengths of shift that a fresh rota assumes, and whether they decide it."""

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.rota import Workplace, paid_hours
from queueing_core.staffing import decides
from queueing_core.text import Lengths, write_shifts
from queueing_ui.kit.blocks import Ask, Changes
from queueing_ui.kit.numbers import counted, figure
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import RotaPlan
from queueing_ui.topics.rota.planning import Planned, first_planned, for_planning

_ANY_LENGTH = Lengths(4, 10)  # paid hours
_NOT_WANTED = "rota.lengths"  # among the questions that are not asked again


def assumed_lengths(case: RotaCase) -> list[float]:
    """The paid hours of the shifts that a fresh rota chose for those who were given none."""
    if case.is_stored:
        return []
    settings = case.inputs.rota
    rows = zip(settings.rows(settings.table), case.planned.staff, strict=True)
    shifts = (shift for row, each in rows if not row["shifts"] for shift in each.group.contract.shifts)
    return sorted({round(paid_hours(shift), 2) for shift in shifts})


def any_length_at(workplace: Workplace) -> str:
    """As it is typed under Shifts. One person from opening to closing may save a second."""
    whole_days = [
        hours
        for hours in workplace.whole_spells
        if _ANY_LENGTH.shortest < hours < _ANY_LENGTH.longest and hours % 1
    ]
    return write_shifts([_ANY_LENGTH, *(Lengths(hours, hours) for hours in whole_days)])


def _freer(case: RotaCase) -> RotaPlan:
    """Those who were given no shifts may work any length."""
    settings, shifts = case.inputs.rota, any_length_at(case.planned.workplace)
    rows = [row._replace(shifts=row.shifts or shifts) for row in getattr(settings, settings.table)]
    return settings.changed(**{settings.table: rows})


def with_any_length(case: RotaCase) -> Planned | None:
    """On the first workable rota. None if no length is assumed, or such shifts make up nobody's hours."""
    if not assumed_lengths(case):
        return None
    try:
        return first_planned(for_planning(case.inputs._replace(rota=_freer(case))))
    except InputError:
        return None


def question(case: RotaCase) -> list[Ask]:
    """Where other lengths would take fewer people, or leave fewer hours short."""
    settings, not_known = case.inputs.rota, case.inputs.target.not_known.split()
    is_enough = settings.question == "people" and not case.hours_short
    if is_enough or _NOT_WANTED in not_known:
        return []
    with work.stage(1.0, "Trying other lengths of shift"):
        planned = with_any_length(case)
    if not planned or not (gain := _gain(case, RotaCase(case.inputs, planned))):
        return []
    path, span = f"rota.{settings.table}", f"{_ANY_LENGTH.shortest:g} to {_ANY_LENGTH.longest:g}"
    as_it_is: Changes = {"target.not_known": " ".join([*not_known, _NOT_WANTED])}
    answers = {
        "Yes, allow those": {path: getattr(_freer(case), settings.table)},
        "No, keep these": as_it_is,
        "I don't know": as_it_is,
    }
    return [Ask(f"May a shift be any length from {span} paid hours? {gain}", path, answers)]


def _gain(case: RotaCase, freer: RotaCase) -> str:
    """Empty unless it decides the answer. A longer search may gain more."""
    short, still_short = case.hours_short, freer.hours_short
    if still_short < short and decides(round(short), [round(still_short)]):
        if not still_short:
            return "Then nobody would be short."
        return f"Then the hours short would fall from {figure(short)} to {figure(still_short)}, or fewer."
    people, fewer = case.rota.people, freer.rota.people
    if still_short <= short and fewer < people and decides(people, [fewer]):
        return (
            f"Then {counted(fewer, 'person', 'people')} would do in place of {people:,}, and perhaps fewer."
        )
    return ""
