"""A table of contracts or people, as the groups that a rota is planned for."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from queueing_core import Contract, InputError, Shift
from queueing_core.operation import DAY, WEEK, OpeningHours, Spell
from queueing_core.rota import (
    MAX_ROLES,
    Group,
    Leeway,
    Span,
    SplitShift,
    Timeline,
    Workplace,
    with_hours_that_fit,
    workable_slots,
)
from queueing_core.text import (
    Lengths,
    RoleNeed,
    Split,
    Stretch,
    WorkingDays,
    read_absences,
    read_periods,
    read_role_names,
    read_role_needs,
    read_shifts,
    read_week_hours,
    read_working_days,
    role_key,
)
from queueing_ui.kit.numbers import figure, listed
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import called
from queueing_ui.topics.rota.inputs import PEOPLE, RotaPlan, key_of

Term = TypeVar("Term")
_AROUND_THE_USUAL = 2.0  # hours by which a shift that was taken from a rota may start earlier or later
USUAL_DAYS = 5
_EVER_SHORTER = (DAY, *(halves / 2 for halves in range(16, 3, -1)))  # paid hours, down to two


class Employed(NamedTuple):
    """`hours_asked` is more than the contract's where no usual shifts reach it."""

    group: Group
    workplace: Workplace
    hours_asked: float
    key: str = ""


def _term(row: dict[str, Any], column: str, read: Callable[[str], Term]) -> Term | None:
    with called(PEOPLE.columns[column].label):
        return read(row[column]) if row.get(column) else None


def _is_assumed(row: dict[str, Any], column: str) -> bool:
    return column in (row.get("assumed") or "").split()


def _around(usual: Stretch, workplace: Workplace) -> Shift:
    """It is cut to the opening hours."""
    longest = max((spell.closes - spell.opens for spell in workplace.hours.spells), default=DAY)
    length = usual.length if workplace.hours.is_open_all_night else min(usual.length, longest)
    earliest, latest = usual.begins - _AROUND_THE_USUAL, usual.ends - length + _AROUND_THE_USUAL
    return replace(workplace.shift_at(usual.begins, length), earliest=earliest % DAY, latest=latest % DAY)


def _spells(row: dict[str, Any], column: str, workplace: Workplace) -> list[Spell]:
    absences = _term(row, column, lambda text: read_absences(text, workplace.hours.is_open_during))
    return [
        spell
        for on_days, stretch in absences or []
        for spell in OpeningHours.daily(stretch.begins, stretch.ends, on_days).spells
    ]


def _spans(spells: list[Spell], first: datetime.date) -> tuple[Span, ...]:
    """In hours of a week that begins on that date, and of the weeks before and after it."""
    spans: list[Span] = []
    for spell in spells:
        begins = DAY * ((spell.weekday - first.weekday()) % 7)
        spans += [(begins + spell.opens + lap, begins + spell.closes + lap) for lap in (-WEEK, 0, WEEK)]
    return tuple(spans)


def role_needs(settings: RotaPlan) -> list[RoleNeed]:
    """A role that is named twice is spelt as it was first."""
    needs, spelt = read_role_needs(settings.roles) if settings.roles else [], dict[str, str]()
    needs = [need._replace(role=spelt.setdefault(role_key(need.role), need.role)) for need in needs]
    if len(spelt) > MAX_ROLES:
        raise InputError("Who must be there", ..., f"{len(spelt)} roles are past the limit of {MAX_ROLES}")
    return needs


def _roles(row: dict[str, Any], settings: RotaPlan) -> list[str]:
    """Those that are asked for, as they are spelt there."""
    own = set(map(role_key, read_role_names(row["roles"] or "")))
    return [need.role for need in role_needs(settings) if role_key(need.role) in own] if own else []


def employed(
    row: dict[str, Any],
    settings: RotaPlan,
    workplace: Workplace,
    full_time: float,
    first: datetime.date,
    longest: float = DAY,
) -> Employed:
    """A row with a `count` is so many people. Without that column, the rota chooses how many. No usual
    shift is longer than the `longest`."""
    workplace = workplace if row["pay"] is None else replace(workplace, wage=row["pay"])
    hours = _term(row, "hours", lambda text: read_week_hours(text, full_time))
    least, most = hours or (full_time, full_time)
    days = _term(row, "days", read_working_days) or WorkingDays()
    spells = _spells(row, "cannot", workplace)
    whole_days = {spell.weekday for spell in spells if spell.closes - spell.opens >= DAY}
    weekdays = set(days.weekdays) - whole_days
    open_days = len(weekdays & set(workplace.hours.weekdays))
    max_days = days.most or min(workplace.usual_days(most), max(open_days, 1))
    shifts = _term(row, "shifts", read_shifts) or []
    ranges = [shift for shift in shifts if isinstance(shift, Lengths)]
    lengths = [paid for each in ranges for paid in each.for_a_week_of(most)]
    if not row["shifts"]:
        lengths = workplace.usual_lengths(most, min(max_days, max(open_days, 1)), any_days=days.most is None)
        lengths = sorted({min(paid, longest) for paid in lengths})

    def at(times: Stretch) -> Shift:
        return (
            _around(times, workplace)
            if _is_assumed(row, "shifts")
            else workplace.shift_at(times.begins, times.length)
        )

    works_every_day = max_days == 7 and not _is_assumed(row, "days")
    contract = Contract(
        name=row["name"],
        shifts=[
            *(shift for paid in lengths for shift in workplace.shifts_of(paid)),
            *(at(each) for each in shifts if isinstance(each, Stretch)),
            *(
                SplitShift.of([workplace.shift_at(part.begins, part.length) for part in each.parts])
                for each in shifts
                if isinstance(each, Split)
            ),
        ],
        min_hours=least,
        max_hours=most,
        max_days=max_days,
        people=(1 if row["count"] is None else row["count"]) if "count" in row else None,
        most=row.get("most"),
        off=[(weekday - first.weekday()) % 7 for weekday in range(7) if weekday not in weekdays],
        together=row["together"] == "yes",
        max_run=settings.max_run if settings.is_given("max_run") or not works_every_day else None,
        weekend_every=settings.weekend_every_of(row),
        roles=_roles(row, settings),
    )
    leave = frozenset(
        day
        for period in _term(row, "leave", lambda text: read_periods(text, first)) or []
        for day in range((period.first - first).days, (period.last - first).days + 1)
    )
    leeway = Leeway(
        any_shift=not row["shifts"] or _is_assumed(row, "shifts"),
        hours=max(most, full_time) if _is_assumed(row, "hours") else None,
        days=max(max_days, USUAL_DAYS) if _is_assumed(row, "days") else None,
    )
    hours_asked = least if row["hours"] and not leeway.hours else 0.0
    wishes = _spans(_spells(row, "rather_not", workplace), first)
    group = Group(contract, _spans(spells, first), leave, leeway=leeway, wishes=wishes)
    return Employed(group, workplace, hours_asked)


def staff_of(
    settings: RotaPlan,
    rows: list[dict[str, Any]],
    workplace: Workplace,
    full_time: float,
    first: datetime.date,
    timeline: Timeline,
) -> list[Employed]:
    """What we assume never makes a contract impossible: assumed hours or shifts give way to what fits."""
    names = [row["name"] for row in rows]
    found = []
    for place, row in enumerate(rows, 1):
        try:
            if not row["name"] or names.count(row["name"]) > 1:
                raise InputError("Name", row["name"] or ..., "give each row a name of its own")
            each = employed(row, settings, workplace, full_time, first)
            if each.group.leeway.any_shift and not workable_slots(each.group, timeline, 0):
                shorter = (
                    employed(row | {"shifts": None}, settings, workplace, full_time, first, longest)
                    for longest in _EVER_SHORTER
                )
                each = next((one for one in shorter if workable_slots(one.group, timeline, 0)), each)
            if each.group.leeway.any_shift or each.group.leeway.hours or not row["hours"]:
                each = each._replace(
                    group=with_hours_that_fit(each.group, timeline, every_spell=not row["hours"])
                )
        except InputError as error:
            where = f"{specs(RotaPlan)[settings.table].label}, row {place}" + (
                f" ({row['name']})" if row["name"] else ""
            )
            raise InputError(f"{where}: {error.field}", error.value, error.remedy) from None
        found.append(
            each._replace(key=key_of("people" if "count" in row else "kinds", row["name"], row["key"]))
        )
    return found


def hours_cut(staff: list[Employed], is_stored: bool) -> list[str]:
    """Those whose weeks are cut alike are named together. A stored rota's shifts are not cut."""
    names: dict[tuple[float, float], list[str]] = {}
    for each in staff:
        contract = each.group.contract
        if contract.min_hours < each.hours_asked:
            names.setdefault((contract.min_hours, each.hours_asked), []).append(contract.name)
    found = []
    for (hours, asked), who in names.items():
        if is_stored:
            found.append(f"For {listed(who, 4)}, {figure(hours)} hours count as a full {figure(asked)}")
        else:
            whose = f"{who[0]}'s week is" if len(who) == 1 else f"The weeks of {listed(who, 4)} are"
            found.append(f"{whose} cut to {figure(hours)} of {figure(asked)} hours")
    return found
