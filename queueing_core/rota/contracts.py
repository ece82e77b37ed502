"""What people have agreed to work. Times are hours, and days count from 0."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from queueing_core.base.errors import InputError, items_of, names_of, number, store, whole
from queueing_core.operation.hours import DAY, WEEK
from queueing_core.rota.shifts import TINY, Shift, Span, paid_hours

MAX_CONTRACTS, MAX_PEOPLE, MAX_WEEKS = 200, 5_000, 6
MAX_SHIFTS = 50  # kinds, on one contract
MAX_ROLES = 20


@dataclass(frozen=True, kw_only=True)
class Contract:
    """A group of like people, or one named person. With `people` exactly so many are employed; without, a
    rota chooses how many, up to `most`.

    Each starts at most one of the `shifts` a day, on at most `max_days` days and on none of those in `off`,
    and is paid for `min_hours` to `max_hours` a week. With `together`, two of their days off are consecutive.
    They work at most `max_run` days in a row, have a Saturday and Sunday off in any `weekend_every` weeks,
    and can fill their `roles`.
    """

    name: str
    shifts: Sequence[Shift]
    min_hours: float
    max_hours: float
    max_days: int = 5
    people: int | None = None
    most: int | None = None
    off: Collection[int] = ()
    together: bool = False
    max_run: int | None = None
    weekend_every: int | None = None
    roles: Collection[str] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError("name", self.name, "give text")
        called, wanted = f"Contract {self.name}", f"give a list of 1 to {MAX_SHIFTS} of Shift"
        shifts = items_of(f"{called}: shifts", self.shifts, MAX_SHIFTS, wanted)
        if not 0 < len(shifts) <= MAX_SHIFTS or not all(isinstance(shift, Shift) for shift in shifts):
            raise InputError(f"{called}: shifts", self.shifts, wanted)
        if isinstance(self.off, (str, bytes, Mapping)) or not isinstance(self.off, Iterable):
            raise InputError(f"{called}: off", self.off, "give a list of days from 0 to 6")
        if not isinstance(self.together, (bool, np.bool_)):
            raise InputError(f"{called}: together", self.together, "give True or False")
        roles = names_of(f"{called}: roles", self.roles, "give a list of names")
        for field in ("max_run", "weekend_every"):
            if (limit := getattr(self, field)) is not None:
                store(self, **{field: whole(f"{called}: {field}", limit, 1)})
        min_hours = number(f"{called}: min_hours", self.min_hours, 0, WEEK)
        most = None if self.most is None else whole(f"{called}: most", self.most, 0)
        store(
            self,
            shifts=tuple(dict.fromkeys(shifts)),
            min_hours=min_hours,
            max_hours=number(f"{called}: max_hours", self.max_hours, min_hours),
            max_days=whole(f"{called}: max_days", self.max_days, 0, 7),
            people=None if self.people is None else whole(f"{called}: people", self.people, 0, MAX_PEOPLE),
            most=most,
            off=tuple(sorted({whole(f"{called}: off", day, 0, 6) for day in self.off})),
            together=bool(self.together),
            roles=tuple(sorted(set(roles))),
        )
        if self.people is not None and most is not None and self.people > most:
            raise InputError(f"{called}: people", self.people, f"that is more than its most, {most:,}")


def possible_hours(shifts: Iterable[Shift], days: int) -> list[float]:
    """In order, every total that shifts on up to so many days can be paid for.

    >>> possible_hours([Shift(name="Day", length=8.5, pause=0.5, cost=1)], days=3)
    [0.0, 8.0, 16.0, 24.0]
    """
    lengths, totals = {0.0, *map(paid_hours, shifts)}, {0.0}
    for _ in range(days):
        totals = {round(total + length, 4) for total in totals for length in lengths}
    return sorted(totals)


@dataclass(frozen=True)
class Leeway:
    """Terms that nobody gave are what a plan aims for, and no rule. A person may then work `any_shift`, and
    up to so many `hours` and `days` in a week."""

    any_shift: bool = False
    hours: float | None = None
    days: int | None = None


@dataclass(frozen=True)
class Group:
    """The people on a contract. They cannot work in the spans `away` of any week, nor on their days of
    `leave`, which count from the rota's first. Those of them that are `rest_days` are ordinary days off.
    Each of their `wishes` is a span of any week in which they would rather not work."""

    contract: Contract
    away: tuple[Span, ...] = ()
    leave: frozenset[int] = frozenset()
    rest_days: frozenset[int] = frozenset()
    leeway: Leeway = Leeway()
    wishes: tuple[Span, ...] = ()

    def with_terms(self, **terms: Any) -> "Group":
        """With these fields of its contract changed."""
        return replace(self, contract=replace(self.contract, **terms))

    def leave_in(self, week: int) -> list[int]:
        """The days of that week, but for those that are off anyway."""
        return [day for day in range(7) if 7 * week + day in self.leave and day not in self.contract.off]

    def in_week(self, week: int) -> "Group":
        """With the week's leave made part of its rules. Each paid day of it stands for a day's work."""
        contract, leave = self.contract, self.leave_in(week)
        # A night must not run into a day of leave, which may be the first of the next week.
        away = [(DAY * day, DAY * day + DAY) for day in range(8) if 7 * week + day in self.leave]
        if leave and contract.max_days:
            usual_days = min(contract.max_days, 7 - len(contract.off))
            paid = [day for day in leave if 7 * week + day not in self.rest_days]
            days = max(usual_days - len(paid), 0)
            share = days / usual_days
            totals = possible_hours(contract.shifts, days)
            least = max(total for total in totals if total <= share * contract.min_hours + TINY)
            contract = replace(
                contract,
                max_days=days,
                min_hours=least,
                max_hours=max(share * contract.max_hours, least),
                off=(*contract.off, *leave),
            )
        return Group(contract, (*self.away, *away), wishes=self.wishes)

    def can_work(self, start: float, end: float) -> bool:
        """Within one week, whose last night may run into the next."""
        return not any(overlap((start, end), span) for span in self.away)

    def wishes_against(self, start: float, end: float) -> set[int]:
        """The weekdays of those that such work would refuse, counted from that week's first."""
        return {int(span[0] // DAY) for span in self.wishes if overlap((start, end), span)}


def overlap(first: Span, second: Span) -> bool:
    return first[0] < second[1] - TINY and second[0] < first[1] - TINY
