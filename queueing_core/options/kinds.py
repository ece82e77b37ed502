"""The contracts that an option is planned on, and how many people are on each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queueing_core.rota.contracts import Group
from queueing_core.rota.horizon import Horizon
from queueing_core.rota.shifts import paid_hours
from queueing_core.rota.slots import slots_of
from queueing_core.rota.terms import with_hours_that_fit


def as_today(todays: Sequence[Group], usual: Sequence[Group], horizon: Horizon) -> list[Group]:
    """Today's contracts under other opening hours. They gain the shifts that are `usual` for those hours only
    if their own will not do: a short shift that Today lacks would otherwise pass for a saving."""
    groups = list(todays)
    if not _will_do(todays, horizon):
        groups = [_with_shifts_of(other, group) for group, other in zip(todays, usual, strict=True)]
    return [with_hours_that_fit(group, horizon.timeline, every_spell=False) for group in groups]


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


def _with_shifts_of(other: Group, group: Group) -> Group:
    own, added = group.contract, other.contract
    contract = replace(
        own,
        shifts=list(dict.fromkeys([*own.shifts, *added.shifts])),
        min_hours=min(own.min_hours, added.min_hours),
    )
    return replace(group, contract=contract)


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
