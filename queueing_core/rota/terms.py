"""What a group's terms leave of the opening hours in one week."""

import numpy as np

from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Group, possible_hours
from queueing_core.rota.shifts import TINY, Shift, Timeline, paid_hours, parts_of
from queueing_core.rota.slots import Slot, slots_of


def workable_slots(terms: Group, timeline: Timeline, week: int) -> list[tuple[Shift, Slot]]:
    """With only the starts that its people can work. The `terms` are those for that week."""

    def can_work(shift: Shift, start: int) -> bool:
        hour = timeline.first + start * timeline.interval - WEEK * week
        return all(
            terms.can_work(hour + after, hour + after + part.length) for after, part in parts_of(shift)
        )

    found = []
    for shift in terms.contract.shifts:
        for slot in slots_of(shift, timeline):
            if slot.day // 7 != week or slot.day % 7 in terms.contract.off or shift.most == 0:
                continue
            starts = tuple(start for start in slot.starts if not terms.away or can_work(shift, start))
            if starts:
                found.append((shift, slot._replace(starts=starts)))
    return found


def with_hours_that_fit(group: Group, timeline: Timeline, every_spell: bool, week: int = 0) -> Group:
    """With its least hours lowered to what its shifts can reach. If it is to cover `every_spell` of the
    opening hours, they are so low that a week can hold the shortest day in place of the longest."""
    contract, workable = group.contract, workable_slots(group, timeline, week)
    shifts = [[shift for shift, slot in workable if slot.day % 7 == day] for day in range(7)]
    longest = sorted((max(map(paid_hours, day)) for day in shifts if day), reverse=True)
    if not longest:
        return group
    fullest, kinds = longest[: contract.max_days], [shift for day in shifts for shift in day]
    totals = possible_hours(kinds, len(fullest))

    def reached(hours: float) -> float:
        return max(total for total in totals if total <= min(hours, contract.max_hours) + TINY)

    least, most = reached(sum(fullest)), contract.max_hours
    if every_spell:
        openings = np.count_nonzero(timeline.is_open & ~np.roll(timeline.is_open, 1))
        has_split_days = openings > np.count_nonzero(
            timeline.is_open.reshape(-1, round(DAY / timeline.interval)).any(axis=1)
        )
        if has_split_days:
            shortest_week = len(fullest) * min(map(paid_hours, kinds))
        elif len(longest) > len(fullest):
            shortest_week = sum(fullest[1:]) + longest[-1]
        else:
            shortest_week = sum(fullest)
        least, most = reached(shortest_week), least
    return group.with_terms(min_hours=min(contract.min_hours, least), max_hours=most)


def reachable_in_week(group: Group, week: int, timeline: Timeline) -> Group:
    """Its terms for that week. Leave may leave only short days, and the hours then give way to what fits."""
    terms = group.in_week(week)
    return (
        with_hours_that_fit(terms, timeline, every_spell=False, week=week) if group.leave_in(week) else terms
    )
