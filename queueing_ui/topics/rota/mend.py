"""The changes that would mend a stored rota, and what a fresh one would give."""

from collections.abc import Sequence
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.base import work
from queueing_core.rota import (
    Change,
    Rota,
    changes_that_mend,
    hours_without_a_role,
    paid_for,
    with_changes,
)
from queueing_ui.kit.memory import remembered
from queueing_ui.topics.rota import keeping, lines, stored
from queueing_ui.topics.rota.case import RotaCase, case_of
from queueing_ui.topics.rota.inputs import RotaInputs, RotaPlan
from queueing_ui.topics.rota.planning import SECONDS, for_planning, improved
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
    """The one that planning afresh gives. None where these people's terms allow none."""
    inputs = case.inputs._replace(rota=keeping.planned_afresh(case.inputs.rota, case))
    try:
        return RotaCase(inputs, improved(for_planning(inputs)))
    except InputError:
        return None
