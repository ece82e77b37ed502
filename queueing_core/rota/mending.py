"""The fewest changes that make a rota keep its rules and cover its need."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.breaches import breaches_of, breaks_a_rule_in
from queueing_core.rota.fewest_changes import best_days
from queueing_core.rota.other_days import OtherDays, WorkDay
from queueing_core.rota.rotas import Person, Rota, short_by_layer
from queueing_core.rota.rules import Rule, paid_for, terms_of, time_off_due
from queueing_core.rota.shifts import TINY, Span
from queueing_core.rota.stops import unplaced, with_stops_placed

_MOST_ASKED = 80  # people, beside those whose week breaks a rule
_ALL_ARE_TRIED = 1500  # ways to work a day; of more, only those that could help at once

Days = Mapping[int, WorkDay]


class Change(NamedTuple):
    """Other `days` for the person at this `place`. It can be made without any other, and it mends so many
    `rules`."""

    place: int
    days: Days
    rules: int = 0


def with_changes(rota: Rota, changes: Iterable[Change]) -> Rota:
    lines = list(rota.lines)
    for change in changes:
        lines[change.place] = lines[change.place].with_days(change.days)
    return with_stops_placed(replace(rota, lines=tuple(lines)))


def changes_that_mend(rota: Rota, first_day: int, seconds: float) -> list[Change]:
    """The days before `first_day` have been worked. Those that are locked stay too, and the sick are asked
    for nothing in that week. Hours are moved before any are added."""
    other_days, mended = OtherDays(rota.problem), rota
    changed: dict[int, dict[int, WorkDay]] = defaultdict(dict)
    at_once = 2 if _lacks_time_off(rota) else 1
    for first in work.steps(range(rota.problem.weeks - at_once + 1)):
        weeks = range(first, first + at_once)
        others = _worth_trying(mended, weeks, first_day, other_days)
        if others and (found := best_days(mended, weeks, others, seconds)):
            mended = with_changes(mended, [Change(place, days) for place, days in found.items()])
            for place, days in found.items():
                changed[place] |= days
    changes = []
    for place, days in changed.items():
        person = rota.lines[place]
        if differing := {
            day: each
            for day, each in sorted(days.items())
            if each != tuple(map(unplaced, person.on_day(day)))
        }:
            changes += _apart(rota, place, differing)
    return changes


def _lacks_time_off(rota: Rota) -> bool:
    """Over several weeks. Giving it may take changes on both sides of a join between two."""
    across_weeks = (Rule.DAYS_IN_A_ROW, Rule.WEEKENDS, Rule.DAYS_OFF_APART)
    found = (breach for person in rota.lines for breach in breaches_of(rota.problem, person))
    return rota.problem.weeks > 1 and any(breach.rule in across_weeks for breach in found)


def _worth_trying(
    rota: Rota, weeks: range, first_day: int, other_days: OtherDays
) -> dict[int, dict[int, list[WorkDay]]]:
    """By a person's place, and by day."""
    problem, people = rota.problem, rota.lines
    broken = {
        place
        for place, person in enumerate(people)
        if any(breaks_a_rule_in(problem, person, week) for week in weeks)
    }
    if not broken and not any(rota.short[problem.week(week)].any() for week in weeks):
        return {}
    well = [place for place, person in enumerate(people) if not any(day // 7 in weeks for day in person.sick)]
    asked = {
        well[at] for at in np.linspace(0, len(well) - 1, min(len(well), _MOST_ASKED)).round().astype(int)
    }
    days = range(max(first_day, 7 * weeks.start), 7 * weeks.stop)
    others = {
        place: {day: other_days.of(people[place], day) for day in days if day not in people[place].locked}
        for place in work.steps(sorted(broken | asked), 0.2)
    }
    if sum(len(each) for by_day in others.values() for each in by_day.values()) <= _ALL_ARE_TRIED:
        return others
    is_short = rota.short > 0

    @cache
    def short_during(start: float, end: float, stops: tuple[Span, ...]) -> frozenset[int]:
        return frozenset(place for place in problem.places(start, end, stops).tolist() if is_short[place])

    def reaches(work_day: WorkDay) -> set[int]:
        return {place for duty in work_day for place in short_during(duty.start, duty.end, duty.stops)}

    def could_help(now: WorkDay, other: WorkDay) -> bool:
        return paid_for(other) < paid_for(now) - TINY or not reaches(other) <= reaches(now)

    for place in others.keys() - broken:
        for day, ways in others[place].items():
            ways[:] = [each for each in ways if could_help(people[place].on_day(day), each)]
    return others


def _apart(rota: Rota, place: int, days: Days) -> list[Change]:
    """One person's changed days, in as many changes as can each be made alone, or with any of the others."""
    problem, person = rota.problem, rota.lines[place]

    def broken_with(some: Days) -> set[object]:
        return {(each.day, each.rule) for each in breaches_of(problem, person.with_days(some))}

    def gained_with(some: Days) -> np.ndarray:
        """In hours, and in days."""
        before = [person.on_day(day) for day in some]
        hours = sum(map(paid_for, some.values())) - sum(map(paid_for, before))
        return np.array([round(hours, 6), sum(map(bool, some.values())) - sum(map(bool, before))])

    now, rest, parts = broken_with({}), dict(days), []
    for day, work_day in days.items():
        without = {other: each for other, each in rest.items() if other != day}
        in_its_week = {other: each for other, each in without.items() if other // 7 == day // 7}
        makes_up_for_the_others = (gained_with({day: work_day}) * gained_with(in_its_week) < 0).any()
        if (
            without
            and not makes_up_for_the_others
            and broken_with({day: work_day}) | broken_with(without) <= now
        ):
            parts.append({day: work_day})
            rest = without
    return [Change(place, part, len(now - broken_with(part))) for part in (*parts, rest)]


def days_changed(changes: Sequence[Change]) -> int:
    return sum(len(change.days) for change in changes)


def could_come_in(rota: Rota, start: float, end: float) -> list[Person]:
    """Those who are off that day, free at that time, rested, and owed no time off then, whatever their hours
    come to. Where only a role is missing, they have it."""
    day, problem = int(start // DAY), rota.problem
    week = day // 7
    short_layers = set(short_by_layer(rota)[:, problem.places(start, end)].nonzero()[0].tolist())
    found = []
    for person in rota.lines:
        if short_layers and short_layers.isdisjoint(problem.layers_of(problem.groups[person.group])):
            continue
        terms = terms_of(problem, person, week)
        is_free = day % 7 not in terms.contract.off and terms.can_work(start - WEEK * week, end - WEEK * week)
        clashes = (
            duty.day == day or (duty.start < end + problem.rest and duty.end > start - problem.rest)
            for duty in person.duties
        )
        worked = {duty.day for duty in person.duties}
        due = time_off_due(problem, problem.groups[person.group].contract, problem.outside_of(person))
        is_owed = any(each.is_had(worked) and not each.is_had(worked | {day}) for each in due)
        if is_free and not is_owed and day not in person.locked | person.sick and not any(clashes):
            found.append(person)
    return found
