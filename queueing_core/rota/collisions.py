"""Why a contract allows no rota at all: which of its rules collide, and the least that would free them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from queueing_core.base.errors import InputError
from queueing_core.rota.choices import Freedom
from queueing_core.rota.contracts import MAX_WEEKS, possible_hours
from queueing_core.rota.crews import Crew
from queueing_core.rota.network import TooManyWays
from queueing_core.rota.rotas import Outside
from queueing_core.rota.shifts import TINY
from queueing_core.rota.weeks import lines_allowed

Change = Callable[[Crew], Crew]
_LONGEST_RUN_TRIED = 14  # days


class _Easable(NamedTuple):
    """A rule in words. Its `easings` are in words too, from the slightest, and the last does away with it."""

    words: str
    easings: dict[str, Change]

    @property
    def dropped(self) -> Change:
        return list(self.easings.values())[-1]


def _with_terms(**terms: object) -> Change:
    return lambda crew: replace(crew, terms=crew.terms.with_terms(**terms))


def _with_rest(hours: float) -> Change:
    return lambda crew: replace(crew, problem=replace(crew.problem, rest=hours))


def _rules_of(crew: Crew) -> Iterator[_Easable]:
    contract, rest = crew.terms.contract, crew.problem.rest
    if hours := contract.min_hours:
        totals = [
            total for total in possible_hours(contract.shifts, contract.max_days) if total < hours - TINY
        ]
        fewer = {f"{total:g} hours a week": _with_terms(min_hours=total) for total in reversed(totals)}
        yield _Easable(f"{hours:g} hours a week", fewer)
    if run := contract.max_run:
        longer = {
            f"{days} days in a row": _with_terms(max_run=days) for days in range(run + 1, _LONGEST_RUN_TRIED)
        }
        words = f"at most {run} day{'' if run == 1 else 's'} in a row"
        yield _Easable(words, longer | {"any number of days in a row": _with_terms(max_run=None)})
    if every := contract.weekend_every:
        rarer = {
            f"one weekend off in {weeks}": _with_terms(weekend_every=weeks)
            for weeks in range(every + 1, min(crew.problem.weeks, MAX_WEEKS) + 1)
        }
        words = "every weekend off" if every == 1 else f"one weekend off in {every}"
        yield _Easable(words, rarer | {"work on every weekend": _with_terms(weekend_every=None)})
    if contract.together:
        yield _Easable("two days off together", {"days off apart": _with_terms(together=False)})
    if rest:
        shorter = {
            f"{hours} hours of rest": _with_rest(hours) for hours in reversed(range(int(rest - TINY) + 1))
        }
        yield _Easable(f"{rest:g} hours of rest between shifts", shorter)


def _is_possible(crew: Crew, changes: Sequence[Change] = ()) -> bool:
    for change in changes:
        crew = change(crew)
    return crew.steadiest_pools() is not None


def _least_easing(crew: Crew, rule: _Easable) -> str:
    return next(words for words, change in rule.easings.items() if _is_possible(crew, [change]))


def _joined(words: Sequence[str], by: str) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} {by} {words[-1]}"


def _collision(crew: Crew) -> str | None:
    """None if no rule is to blame."""
    rules = list(_rules_of(crew))
    colliding = list(rules)
    for rule in reversed(rules):
        without = [each for each in rules if each is rule or each not in colliding]
        if not _is_possible(crew, [each.dropped for each in without]):
            colliding.remove(rule)
    if not colliding:
        return None
    said = _joined([rule.words for rule in colliding], "and")
    said += " cannot be kept" if len(colliding) == 1 else " collide"
    said += " on the days that can be worked"
    if alone := [rule for rule in rules if _is_possible(crew, [rule.dropped])]:
        least = [_least_easing(crew, rule) for rule in alone]
        return f"{said}; the least that frees them is {_joined(least, 'or')}"
    sets = (some for count in range(2, len(rules) + 1) for some in combinations(rules, count))
    fewest = next(some for some in sets if _is_possible(crew, [each.dropped for each in some]))
    return f"{said}; it takes {_joined([list(rule.easings)[-1] for rule in fewest], 'and')} to free them"


def why_no_line(crew: Crew) -> InputError:
    return InputError(f"Contract {crew.called}", ..., _why(crew))


def _why(crew: Crew) -> str:
    contract, slots = crew.terms.contract, crew.choices.slots
    hours = " to ".join(dict.fromkeys(f"{each:g}" for each in (contract.min_hours, contract.max_hours)))
    if not slots:
        return "none of its shifts fits the opening hours on a day that can be worked; shorten or move one"
    days = min(contract.max_days, len({slot.day % 7 for _, slot in slots}))
    totals = possible_hours(dict(slots), days)
    if not any(contract.min_hours - TINY <= total <= contract.max_hours + TINY for total in totals):
        nearest = [max(total for total in totals if total < contract.min_hours)]
        nearest += [total for total in totals if total > contract.max_hours][:1]
        return (
            f"its shifts on up to {days} days cannot add up to {hours} paid hours, only to "
            f"{' or '.join(f'{total:g}' for total in nearest)}; change the hours, the days or the shifts"
        )
    try:
        lines_allowed(crew.choices, Freedom.STEADY)
    except TooManyWays:
        return "its shifts can be combined in too many ways; give fewer lengths, or fewer weeks"
    return _collision(crew) or f"the shifts that fit each of its days cannot add up to {hours} paid hours"


def as_the_days_before_allow(crew: Crew) -> list[Crew]:
    """Work that has been done cannot be undone. So where it leaves somebody no line, their first week has as
    many hours as it can. Anything else that leaves none is refused."""
    newcomer = replace(crew, parties=[crew.parties[0]._replace(outside=Outside())])
    if not _is_possible(newcomer):
        raise why_no_line(newcomer)
    contract, crews = crew.terms.contract, []
    totals = [
        total for total in possible_hours(contract.shifts, contract.max_days) if total < contract.min_hours
    ]
    for party in crew.parties:
        alone = replace(crew, parties=[party])
        eased = (replace(alone, least_at_first=hours) for hours in (contract.min_hours, *reversed(totals)))
        if (possible := next(filter(_is_possible, eased), None)) is None:
            raise why_no_line(alone)
        crews.append(possible)
    return crews
