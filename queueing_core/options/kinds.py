"""The contracts that an option is planned on, and how many people are on each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queueing_core.rota.contracts import Group
from queueing_core.rota.horizon import Horizon
from queueing_core.rota.shifts import paid_hours
from queueing_core.rota.slots import slots_of
from queueing_core.rota.terms import with_hours_that_fit


def as_today(
    todays: Sequence[Group], usual: Sequence[Group], horizon: Horizon, adds_hours: bool
) -> list[Group]:
    """Today's contracts under other opening hours. Any shift that Today lacks may fit better, and pass for a
    saving. So they gain those that are `usual` for these hours only if their own will not do. A day that is
    cut shortens the week. Only an option that `adds_hours` has longer shifts, to make up for a short day."""
    groups = list(todays)
    if not _will_do(todays, horizon):
        groups = [
            _with_shifts_of(other, group, adds_hours) for group, other in zip(todays, usual, strict=True)
        ]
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


def _with_shifts_of(other: Group, group: Group, may_be_longer: bool) -> Group:
    own, usual = group.contract, other.contract
    longest = max(map(paid_hours, own.shifts))
    added = [shift for shift in usual.shifts if may_be_longer or paid_hours(shift) <= longest]
    contract = replace(
        own, shifts=list(dict.fromkeys([*own.shifts, *added])), min_hours=min(own.min_hours, usual.min_hours)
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
