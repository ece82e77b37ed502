"""What somebody could work on a day, in place of what the rota has."""

from collections.abc import Iterator
from dataclasses import replace

from queueing_core.base.errors import InputError
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.contracts import Group
from queueing_core.rota.rotas import Duty, Person, RotaProblem, with_a_free_lunch
from queueing_core.rota.rules import rule_broken_by, terms_of
from queueing_core.rota.shifts import TINY, Shift, has_room_for, paid_hours, parts_of, untimed
from queueing_core.rota.slots import slots_of
from queueing_core.rota.stops import unplaced
from queueing_core.rota.usual import LONGEST_WITHOUT_LUNCH

WorkDay = tuple[Duty, ...]  # empty for a day off

_STEP = 0.5  # hours
_SLIDES = [_STEP * steps for steps in range(-4, 5)]
_STRETCHES = [hours for hours in _SLIDES if hours]
_SHORTEST, _LONGEST = 3.0, 10.0  # hours, to which a shift may be cut or stretched


def _freed(duty: Duty) -> Duty:
    return with_a_free_lunch(untimed(duty.shift), duty.start)


def _times(day: WorkDay) -> tuple[float, ...]:
    return tuple(round(time, 5) for duty in day for time in (duty.start, duty.end, duty.shift.pause))


class OtherDays:
    """It remembers where each kind of shift can start."""

    def __init__(self, problem: RotaProblem) -> None:
        self._problem = problem
        self._starts: dict[Shift, dict[int, list[float]]] = {}

    def of(self, person: Person, day: int) -> list[WorkDay]:
        """Each keeps the rules for a single shift. The same times are one, if their lunch and breaks could
        move."""
        group, now = self._problem.groups[person.group], person.on_day(day)
        found = [(), tuple(map(_freed, now))]
        found += [
            tuple(with_a_free_lunch(part, start + after) for after, part in parts_of(shift))
            for shift in group.contract.shifts
            for start in self._starts_of(shift).get(day, ())
        ]
        if group.leeway.any_shift:
            found += _like_their_own(person, day, _takes_lunches(group))
        terms = terms_of(self._problem, person, day // 7)
        by_times = {_times(each): each for each in reversed(found)}
        if not any(unplaced(duty).stops for duty in now):
            del by_times[_times(now)]
        closed = self._closed_in(now)
        return [
            each
            for each in by_times.values()
            if self._closed_in(each) <= closed and self._can_work(person, terms, day, each)
        ]

    def _starts_of(self, shift: Shift) -> dict[int, list[float]]:
        """By day."""
        if shift not in self._starts:
            timeline, self._starts[shift] = self._problem.timeline, {}
            try:
                places = [start for slot in slots_of(shift, timeline) for start in slot.starts]
            except InputError:  # it is too short for these intervals
                places = []
            for hour in timeline.edges[places].round(9).tolist():
                self._starts[shift].setdefault(int((hour + TINY) // DAY), []).append(hour)
        return self._starts[shift]

    def _closed_in(self, work_day: WorkDay) -> int:
        """The intervals."""
        timeline = self._problem.timeline
        worked = (timeline.worked(duty.start, duty.end) % timeline.count for duty in work_day)
        return sum(len(places) - int(timeline.is_open[places].sum()) for places in worked)

    def _can_work(self, person: Person, terms: Group, day: int, work_day: WorkDay) -> bool:
        begins = WEEK * (day // 7)
        return all(
            duty.day == day
            and terms.can_work(duty.start - begins, duty.end - begins)
            and not rule_broken_by(self._problem, person, duty)
            for duty in work_day
        )


def _takes_lunches(group: Group) -> bool:
    return any(shift.pause for shift in group.contract.shifts)


def _lacks_a_lunch(duty: Duty) -> bool:
    return duty.shift.length > LONGEST_WITHOUT_LUNCH and not duty.shift.pause


def _like_their_own(person: Person, day: int, takes_lunches: bool) -> Iterator[WorkDay]:
    """Any of their days in that week, up to two hours earlier or later, and this one longer or shorter.
    A long day on which they go without lunch for once is no pattern for another."""
    own_days = (
        tuple(_freed(duty.later(DAY * (day - other))) for duty in person.on_day(other))
        for other in {duty.day for duty in person.in_week(day // 7)}
        if other == day or not (takes_lunches and any(map(_lacks_a_lunch, person.on_day(other))))
    )
    for own in {_times(each): each for each in own_days}.values():
        yield from (tuple(duty.later(hours) for duty in own) for hours in _SLIDES)
    if now := tuple(map(_freed, person.on_day(day))):
        for hours in _STRETCHES:
            if first := _longer(now[0], hours):
                yield (first.later(-hours), *now[1:])
            if last := _longer(now[-1], hours):
                yield (*now[:-1], last)


def _longer(duty: Duty, hours: float) -> Duty | None:
    """None if it would then be an odd length, or gain or lose the need for a lunch."""
    shift, length = duty.shift, duty.shift.length + hours
    is_odd = length > _LONGEST if hours > 0 else length < max(_SHORTEST, shift.pause + _STEP)
    if is_odd or (length > LONGEST_WITHOUT_LUNCH) != (shift.length > LONGEST_WITHOUT_LUNCH):
        return None
    if shift.breaks and not has_room_for(shift.breaks, length, shift.pause):
        return None
    cost = shift.cost * (paid_hours(shift) + hours) / paid_hours(shift)
    return duty._replace(shift=replace(shift, length=length, cost=cost))
