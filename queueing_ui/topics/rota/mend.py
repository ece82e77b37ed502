"""The changes that would mend a stored rota, and what a fresh one would give."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.rota import (
    Change,
    Outside,
    Rota,
    RotaPlanner,
    afresh,
    changes_that_mend,
    hours_without_a_role,
    paid_for,
    with_changes,
)
from queueing_ui.kit.memory import remembered
from queueing_ui.topics.rota import keeping, lines, stored
from queueing_ui.topics.rota.case import RotaCase, case_of
from queueing_ui.topics.rota.inputs import RotaInputs, RotaPlan
from queueing_ui.topics.rota.planning import SECONDS, seconds_for
from queueing_ui.topics.rota.stored import StoredDay

_MOST_OFFERED = 5


class Offer(NamedTuple):
    """A change, and the rota with only that change."""

    change: Change
    after: RotaCase


class Mend(NamedTuple):
    """All the `changes`, the rota `after` them, and the best few of them as `offers`."""

    changes: Sequence[Change]
    after: RotaCase
    offers: Sequence[Offer] = ()


class OnThePage(NamedTuple):
    """For a stored rota, the `mend` and then the `fresh` rota come as they are found."""

    case: RotaCase
    mend: Mend | None = None
    fresh: RotaCase | None = None


def changes_for(case: RotaCase) -> list[Change]:
    first = keeping.first_day_to_change(case.inputs.rota)
    with work.stage(0.6, "Looking for the fewest changes"):
        return changes_that_mend(case.rota, (first - case.dates.first).days if first else 0, SECONDS)


@remembered
def mend_of(inputs: RotaInputs) -> Mend:
    """Those that mend a rule come first, then those that add no hours, and then those that gain most."""
    case = case_of(inputs)
    changes = changes_for(case)
    if not changes:
        return Mend((), case)

    def rank(change: Change) -> tuple[int, bool]:
        person = case.rota.lines[change.place]
        return -change.rules, paid_for(person.with_days(change.days).duties) > paid_for(person.duties) + 1e-6

    likeliest = sorted(changes, key=lambda change: (*rank(change), _short_with(case.rota, change)))
    offers = [
        Offer(each, case.with_rota(with_changes(case.rota, [each]))) for each in likeliest[:_MOST_OFFERED]
    ]
    offers.sort(key=lambda offer: (*rank(offer.change), -(offer.after.overall("service_level") or 0.0)))
    after = offers[0].after if len(changes) == 1 else case.with_rota(with_changes(case.rota, changes))
    return Mend(changes, after, [offer for offer in offers if _helps(case, offer)])


def _helps(case: RotaCase, offer: Offer) -> bool:
    """Some only make room for another change."""
    before, after = (each.overall("service_level") for each in (case, offer.after))
    if hours_without_a_role(offer.after.rota) < hours_without_a_role(case.rota):
        return True
    if offer.change.rules or before is None or after is None:
        return bool(offer.change.rules) or offer.after.hours_short < case.hours_short
    return after > before


def _short_with(rota: Rota, change: Change) -> float:
    """Before any lunch is moved for it, and weighed by the need."""
    person, problem = rota.lines[change.place], rota.problem
    before = [duty for day in change.days for duty in person.on_day(day)]
    after = [duty for of_a_day in change.days.values() for duty in of_a_day]
    gained = problem.cover(after) - problem.cover(before)
    return float(((problem.needed - rota.at_work - gained).clip(0) ** 2).sum())


def with_the_changes(settings: RotaPlan, case: RotaCase, changes: Sequence[Change]) -> RotaPlan:
    days = {}
    for place, changed, _ in changes:
        person = case.rota.lines[place]
        workplace = case.planned.staff[person.group].workplace
        for day, duties in changed.items():
            days[case.place_of(person, day)] = StoredDay(lines.cell_of(duties, workplace, fixes_stops=False))
    return stored.with_days(settings, days)


def fresh_rota(case: RotaCase) -> RotaCase | None:
    """None where these people's terms allow none."""
    away = tuple(
        (person.group, case.rota.problem.own_leave_of(person) | person.sick) for person in case.rota.lines
    )
    rota = _afresh(
        _SamePeople(
            case.planned.planner, case.planned.held, away, tuple(case.rota.problem.outside.items()), case.rota
        )
    )
    return case.with_rota(rota) if rota else None


@dataclass(frozen=True)
class _SamePeople:
    """What a fresh rota depends on, so that a changed shift does not plan it again."""

    planner: RotaPlanner
    held: float
    away: tuple[tuple[int, frozenset[int]], ...]
    outside: tuple[tuple[object, Outside], ...]
    rota: Rota = field(compare=False)


@remembered
def _afresh(people: _SamePeople) -> Rota | None:
    try:
        return afresh(people.rota, seconds_for(people.rota.problem.weeks))
    except InputError:
        return None
