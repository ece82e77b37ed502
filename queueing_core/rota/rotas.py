"""A rota: who works when. Times are hours from the first midnight."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.operation.need import Staff
from queueing_core.rota.contracts import Group
from queueing_core.rota.shifts import TINY, Shift, Timeline, paid_hours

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


OwnLeave = Mapping[tuple[int, int], frozenset[int]]  # besides the group's, by a person's group and number


@dataclass(frozen=True, eq=False, kw_only=True)
class RotaProblem:
    """The people `needed` on duty through whole weeks, of whom the `load` would be busy. Day 0 is that
    `weekday`. If the timeline is cyclic, the first morning is covered as the first week's last night goes."""

    needed: Staff
    timeline: Timeline
    groups: Sequence[Group]
    rest: float
    load: Floats | None = None
    weekday: int = 0
    for_steady_times: float = 0.0  # the share of the cost that is paid to keep people to one time of day
    own_leave: OwnLeave = field(default_factory=dict)

    def own_leave_of(self, person: Person) -> frozenset[int]:
        return self.own_leave.get((person.group, person.number), frozenset())

    @property
    def per_week(self) -> int:
        return round(WEEK / self.timeline.interval)

    @property
    def weeks(self) -> int:
        return len(self.needed) // self.per_week

    def week(self, number: int) -> slice:
        return slice(number * self.per_week, (number + 1) * self.per_week)

    def places(self, start: float, worked: np.ndarray) -> np.ndarray:
        """Where some intervals that are `worked` by a shift with this `start` count."""
        if self.timeline.cyclic and start < WEEK - TINY:
            return np.append(worked, worked[worked >= self.per_week] - self.per_week)
        return worked

    def cover(self, duties: Iterable[Duty]) -> Staff:
        """The people on duty in each interval, and for a week past the last."""
        alike: dict[tuple[float, float, float | None, float | None], int] = {}
        for duty in duties:
            times = duty.start, duty.end, duty.break_start, duty.break_end
            alike[times] = alike.get(times, 0) + 1
        at_work = np.zeros(len(self.needed) + self.per_week, np.int64)
        for times, people in alike.items():
            at_work[self.places(times[0], self.timeline.worked(*times))] += people
        return at_work


@dataclass(frozen=True, eq=False)
class Rota:
    """`at_work` and `short` are by interval. The cost is at most the share `gap` above the cheapest."""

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
    def at_work(self) -> Staff:
        return self.problem.cover(self.duties)[: len(self.problem.needed)]

    @property
    def short(self) -> Staff:
        return np.maximum(self.problem.needed - self.at_work, 0)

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
