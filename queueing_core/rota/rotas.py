"""A rota: who works when. Times are hours from the first midnight."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.operation.need import Staff
from queueing_core.rota.contracts import Group
from queueing_core.rota.shifts import TINY, Shift, Span, TimedShift, Timeline, paid_hours
from queueing_core.rota.slots import EVERYONE

if TYPE_CHECKING:
    import pandas as pd


class Duty(NamedTuple):
    """One shift, or one part of a split shift, as it is worked."""

    shift: Shift
    start: float
    break_start: float | None = None

    @property
    def lunch_is_free(self) -> bool:
        return isinstance(self, FreeLunchDuty)

    @property
    def end(self) -> float:
        return self.start + self.shift.length

    @property
    def break_end(self) -> float | None:
        return None if self.break_start is None else self.break_start + self.shift.pause

    @property
    def paid_breaks(self) -> tuple[Span, ...]:
        """None until they are placed."""
        if not isinstance(self.shift, TimedShift):
            return ()
        times = zip(self.shift.breaks_after, self.shift.breaks, strict=True)
        return tuple((self.start + after, self.start + after + length) for after, length in times)

    @property
    def breaks_are_free(self) -> bool:
        """It has paid breaks, and nobody has said when they are taken."""
        return self.shift.are_free if isinstance(self.shift, TimedShift) else bool(self.shift.breaks)

    @property
    def stops(self) -> tuple[Span, ...]:
        """Its pause and its paid breaks, as far as they are placed."""
        if self.break_start is None:
            return self.paid_breaks
        return ((self.break_start, self.break_start + self.shift.pause), *self.paid_breaks)

    @property
    def day(self) -> int:
        return int((self.start + TINY) // DAY)

    def later(self, hours: float) -> "Duty":
        break_start = None if self.break_start is None else self.break_start + hours
        return self._replace(start=self.start + hours, break_start=break_start)


class FreeLunchDuty(Duty):
    """Nobody has said when its lunch is taken, so that goes where it costs least. It is a class, and not a
    field, because programs unpack the duties of `plan_rota`."""

    __slots__ = ()


def with_a_free_lunch(shift: Shift, start: float) -> Duty:
    """If the shift has a lunch. It is not placed yet."""
    return FreeLunchDuty(shift, start) if shift.pause else Duty(shift, start)


class Person(NamedTuple):
    """The `number`th, from 0, of the problem's group at the place `group`. Their duties are in order, and
    nothing changes on the days that are `locked`."""

    group: int
    number: int
    duties: tuple[Duty, ...] = ()
    sick: frozenset[int] = frozenset()
    locked: frozenset[int] = frozenset()

    @property
    def who(self) -> "Who":
        return self.group, self.number

    def on_day(self, day: int) -> tuple[Duty, ...]:
        return tuple(duty for duty in self.duties if duty.day == day)

    def with_days(self, days: Mapping[int, Sequence[Duty]]) -> "Person":
        others = [duty for duty in self.duties if duty.day not in days]
        duties = [*others, *(duty for of_a_day in days.values() for duty in of_a_day)]
        return self._replace(duties=tuple(sorted(duties, key=lambda duty: duty.start)))

    def in_week(self, week: int) -> list[Duty]:
        return [duty for duty in self.duties if duty.day // 7 == week]

    def with_week(self, week: int, duties: Iterable[Duty]) -> "Person":
        others = [duty for duty in self.duties if duty.day // 7 != week]
        return self._replace(duties=tuple(sorted([*others, *duties], key=lambda duty: duty.start)))


Who = tuple[int, int]  # a person's group and number
OwnLeave = Mapping[Who, frozenset[int]]  # besides the group's


class Outside(NamedTuple):
    """Somebody's `duties` on the `days` outside the rota of which anything is known. The day before its
    first is -1."""

    days: frozenset[int] = frozenset()
    duties: tuple[Duty, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class RotaProblem:
    """The people `needed` on duty through whole weeks, of whom the `load` would be busy, and some must have
    `roles`. Day 0 is that `weekday`. If the rota `repeats`, its first day follows its last."""

    needed: Staff
    timeline: Timeline
    groups: Sequence[Group]
    rest: float
    load: Floats | None = None
    weekday: int = 0
    for_steady_times: float = 0.0  # the share of the cost that is paid to keep people to one time of day
    own_leave: OwnLeave = field(default_factory=dict)
    roles: Mapping[str, Staff] = field(default_factory=dict)
    outside: Mapping[Who, Outside] = field(default_factory=dict)
    repeats: bool = False
    clock_slack: float = 1.0  # how many times its seconds a search may take on a busy machine

    def own_leave_of(self, person: Person) -> frozenset[int]:
        return self.own_leave.get(person.who, frozenset())

    def group_of(self, person: Person) -> Group:
        """With their own leave."""
        group, own_leave = self.groups[person.group], self.own_leave_of(person)
        return replace(group, leave=group.leave | own_leave) if own_leave else group

    def outside_of(self, person: Person) -> Outside:
        return self.outside.get(person.who, Outside())

    @cached_property
    def layers(self) -> Staff:
        """The need by interval: first for everyone, and then for each role."""
        return np.array([self.needed, *self.roles.values()], np.int64)

    def layers_of(self, group: Group) -> tuple[int, ...]:
        """Those in which its people count."""
        held = (layer for layer, role in enumerate(self.roles, 1) if role in group.contract.roles)
        return (EVERYONE, *held)

    @property
    def days(self) -> int:
        return 7 * self.weeks

    @property
    def per_week(self) -> int:
        return round(WEEK / self.timeline.interval)

    @property
    def weeks(self) -> int:
        return len(self.needed) // self.per_week

    def week(self, number: int) -> slice:
        return slice(number * self.per_week, (number + 1) * self.per_week)

    @cached_property
    def lap(self) -> int:
        """A night that runs across this edge of the intervals covers the first morning too. Where the
        timeline is cyclic and the night before the rota is not known, it is the first week's last."""
        if self.repeats:
            return len(self.needed)
        knows_the_night_before = any(-1 in outside.days for outside in self.outside.values())
        return self.per_week if self.timeline.cyclic and not knows_the_night_before else 0

    def places(self, start: float, end: float, stops: Iterable[Span] = ()) -> np.ndarray:
        """The intervals in which such work counts."""
        worked = self.timeline.worked(start, end, stops)
        places = worked[worked < len(self.needed)]
        if 0 <= start < self.lap * self.timeline.interval - TINY:
            return np.append(places, worked[worked >= self.lap] - self.lap)
        return places

    def cover(self, duties: Iterable[Duty]) -> Staff:
        """The people on duty in each interval."""
        at_work = np.zeros(len(self.needed), np.int64)
        for times, people in Counter((duty.start, duty.end, duty.stops) for duty in duties).items():
            at_work[self.places(*times)] += people
        return at_work

    def cover_by_layer(self, lines: Iterable[Person]) -> Staff:
        """With those who are still at work from the night before the rota."""
        duties: list[list[Duty]] = [[] for _ in self.layers]
        earlier = [Person(*who, outside.duties) for who, outside in self.outside.items()]
        for person in (*lines, *earlier):
            for layer in self.layers_of(self.groups[person.group]):
                duties[layer] += person.duties
        return np.array([self.cover(duty for duty in own if duty.end > 0) for own in duties])


@dataclass(frozen=True, eq=False)
class Rota:
    """`at_work` and `short` are by interval. `short` is the people who are missing, from the need as a whole
    or from a role if that is more. The cost is at most the share `gap` above the cheapest."""

    problem: RotaProblem = field(repr=False)
    lines: tuple[Person, ...] = field(repr=False)
    gap: float = 0.0
    timed_out: bool = False

    @property
    def people(self) -> int:
        return len(self.lines)

    @cached_property
    def duties(self) -> list[Duty]:
        return [duty for person in self.lines for duty in person.duties]

    @cached_property
    def cost(self) -> float:
        return float(sum(duty.shift.cost for duty in self.duties))

    @cached_property
    def paid_hours(self) -> float:
        return float(sum(paid_hours(duty.shift) for duty in self.duties))

    @cached_property
    def _cover(self) -> Staff:
        return self.problem.cover_by_layer(self.lines)

    @property
    def at_work(self) -> Staff:
        return self._cover[EVERYONE]

    @property
    def short(self) -> Staff:
        return short_by_layer(self).max(axis=0)

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each shift worked. The times of a break are NaN if there is none."""
        import pandas as pd

        times = ["start", "end", "break_start", "break_end"]
        rows = [
            (
                self.problem.groups[person.group].contract.name,
                duty.shift.name,
                number,
                *(getattr(duty, name) for name in times),
            )
            for number, person in enumerate(self.lines)
            for duty in person.duties
        ]
        table = pd.DataFrame(rows, columns=["contract", "shift", "person", *times])
        return table.astype({"person": int} | dict.fromkeys(times, float))

    @property
    def breaks(self) -> "pd.DataFrame":
        """A row for each paid break."""
        import pandas as pd

        rows = [
            (number, *span)
            for number, person in enumerate(self.lines)
            for duty in person.duties
            for span in duty.paid_breaks
        ]
        types = {"person": int, "start": float, "end": float}
        return pd.DataFrame(rows, columns=list(types)).astype(types)


def at_work_by_layer(rota: Rota) -> Staff:
    return rota._cover


def short_by_layer(rota: Rota) -> Staff:
    return np.maximum(rota.problem.layers - at_work_by_layer(rota), 0)
