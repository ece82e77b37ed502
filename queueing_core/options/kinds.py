"""The contracts that an option is planned on, and how many people are on each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queueing_core.rota.contracts import Group
from queueing_core.rota.horizon import Horizon
from queueing_core.rota.shifts import Timeline, paid_hours
from queueing_core.rota.slots import slots_of
from queueing_core.rota.terms import with_hours_that_fit


def as_today(todays: Sequence[Group], usual: Sequence[Group], horizon: Horizon) -> list[Group]:
    """Today's contracts under other opening hours. Any shift that Today lacks may fit better, and pass for a
    saving. So they gain the shorter of those that are `usual` for these hours only if their own will not do,
    and are still paid the `guaranteed_hours`."""
    timeline = horizon.timeline
    if _will_do(todays, horizon):
        return [with_hours_that_fit(group, timeline, every_spell=False) for group in todays]
    return [_with_shorter_shifts(group, other, timeline) for group, other in zip(todays, usual, strict=True)]


def guaranteed_hours(todays: Group, own: Group, timeline: Timeline) -> float:
    """What each is paid for in a week under other opening hours: as much of Today's week as those can hold.
    Whoever takes a short day in place of a full one loses no pay by it."""
    least = min(todays.contract.min_hours, own.contract.max_hours)
    return with_hours_that_fit(
        own.with_terms(min_hours=least), timeline, every_spell=False
    ).contract.min_hours


def _will_do(groups: Sequence[Group], horizon: Horizon) -> bool:
    """Whether each contract's longest shift still fits, and every need is within reach of some shift."""
    timeline = horizon.timeline
    is_reached = np.zeros(timeline.count, bool)
    for group in groups:
        shifts = group.contract.shifts
        slots = {shift: slots_of(shift, timeline) for shift in shifts}
        longest = max(map(paid_hours, shifts))
        if not any(slots[shift] for shift in shifts if paid_hours(shift) == longest):
            return False
        for slot in (slot for own in slots.values() for slot in own):
            is_reached[np.add.outer(slot.starts, np.arange(slot.length)) % timeline.count] = True
    return bool(is_reached[(horizon.servers > 0) & timeline.is_open].all())


def _with_shorter_shifts(todays: Group, usual: Group, timeline: Timeline) -> Group:
    """Where a shorter shift saves no pay, it costs the search as much as one of Today's."""
    own = todays.contract.shifts
    longest = max(map(paid_hours, own))
    added = [shift for shift in usual.contract.shifts if paid_hours(shift) <= longest and shift not in own]
    if not added:
        return with_hours_that_fit(todays, timeline, every_spell=False)
    group = with_hours_that_fit(todays.with_terms(shifts=[*own, *added]), timeline, every_spell=True)
    if group.contract.min_hours >= guaranteed_hours(todays, group, timeline):
        return group
    cheapest = min(shift.cost for shift in own)
    return group.with_terms(shifts=[*own, *(replace(each, cost=max(each.cost, cheapest)) for each in added)])


def with_headcount(groups: Sequence[Group], employed: Sequence[int], people: int) -> list[Group]:
    """Exactly so many `people`, where each group now has those `employed`. They join or leave the longest
    contract first, and of equals the one that is least tied."""

    def length(place: int) -> tuple[float, int, int]:
        group = groups[place]
        return group.contract.max_hours, -len(group.away) - len(group.contract.off), place

    counts, more = list(employed), people - sum(employed)
    for place in sorted(range(len(groups)), key=length, reverse=True):
        change = max(more, -counts[place])
        counts[place] += change
        more -= change
    return [
        replace(group, contract=replace(group.contract, people=count, most=None))
        for group, count in zip(groups, counts, strict=True)
    ]
