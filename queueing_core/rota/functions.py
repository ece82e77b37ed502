"""The public functions, which check their arguments."""

from collections.abc import Iterable, Mapping

import numpy as np

from queueing_core.base.errors import InputError, items_of, number, numbers_of, positive, whole
from queueing_core.base.limits import MAX_INTERVALS
from queueing_core.operation.hours import WEEK, OpeningHours
from queueing_core.operation.need import Staff
from queueing_core.rota.contracts import MAX_CONTRACTS, MAX_ROLES, MAX_WEEKS, Contract, Group
from queueing_core.rota.planner import rota_for
from queueing_core.rota.rotas import Rota, RotaProblem
from queueing_core.rota.schedule import Schedule, schedule_for
from queueing_core.rota.shifts import Shift, Timeline


def plan_rota(
    *,
    needed: Iterable[int],
    interval: float,
    contracts: Iterable[Contract],
    rest: float = 11,
    cyclic: bool = False,
    time_limit: float = 10.0,
    roles: Mapping[str, Iterable[int]] | None = None,
) -> Rota:
    """Who works when, for the people `needed` on duty in each interval of up to six whole weeks from midnight
    of day 0, a Monday. `roles` has the least number at work with each role, by interval.

    At least `rest` hours lie between two shifts of a person. A `cyclic` rota repeats; otherwise no shift runs
    past its end. The rota falls as little short as it can, and then costs least. The search does an amount of
    work in proportion to `time_limit`, and after so many seconds the best so far is used in any case.

    >>> day = Shift(name="Day", length=8, cost=160, earliest=9, latest=9)
    >>> five_days = Contract(name="Full time", shifts=[day], min_hours=40, max_hours=40)
    >>> plan_rota(needed=([0] * 9 + [5] * 8 + [0] * 7) * 7, interval=1, contracts=[five_days]).people
    7
    """

    people, interval = _people("needed", needed, MAX_WEEKS), positive("interval", interval, 24)
    weeks = round(len(people) * interval / WEEK)
    if (
        not 1 <= weeks <= MAX_WEEKS
        or len(people) % weeks
        or abs(len(people) * interval / weeks - WEEK) > 1e-3
    ):
        remedy = (
            f"give one week, or up to the limit of {MAX_WEEKS} whole weeks of {WEEK} hours: {len(people):,} "
            f"intervals of {interval:g} hours are not that"
        )
        raise InputError("needed", ..., remedy)
    if len(people) > weeks * MAX_INTERVALS:
        remedy = f"give up to the limit of {MAX_INTERVALS:,} intervals a week"
        raise InputError("needed", ..., remedy)
    wanted = f"give a list of at least one Contract, up to the limit of {MAX_CONTRACTS}"
    kinds = items_of("contracts", contracts, MAX_CONTRACTS, wanted)
    if not 0 < len(kinds) <= MAX_CONTRACTS or not all(isinstance(kind, Contract) for kind in kinds):
        raise InputError("contracts", ..., wanted)
    problem = RotaProblem(
        needed=people,
        timeline=Timeline(
            0.0, WEEK * weeks / len(people), np.ones(len(people), bool), _flag("cyclic", cyclic)
        ),
        groups=[Group(kind) for kind in kinds],
        rest=number("rest", rest, 0, WEEK),
        roles=_roles(roles, len(people)),
        repeats=bool(cyclic),
    )
    return rota_for(problem, positive("time_limit", time_limit))


def _roles(roles: Mapping[str, Iterable[int]] | None, intervals: int) -> dict[str, Staff]:
    if roles is None:
        return {}
    if not isinstance(roles, Mapping) or not all(isinstance(role, str) for role in roles):
        raise InputError("roles", roles, "give a mapping from each role's name to its people by interval")
    if len(roles) > MAX_ROLES:
        raise InputError("roles", ..., f"{len(roles):,} are past the limit of {MAX_ROLES}")
    needs = {role: _people(f"roles[{role!r}]", people, MAX_WEEKS) for role, people in roles.items()}
    for role, people in needs.items():
        if len(people) != intervals:
            remedy = f"it has {len(people):,} values for {intervals:,} intervals; give one for each"
            raise InputError(f"roles[{role!r}]", ..., remedy)
    return needs


def plan_shifts(
    *,
    needed: Iterable[int],
    shifts: Iterable[Shift],
    interval: float,
    start: float = 0.0,
    cyclic: bool = False,
    opens: float = 0.0,
    closes: float = 24.0,
    most_people: int | None = None,
    time_limit: float = 10.0,
) -> Schedule:
    """The cheapest cover of the people `needed` in each interval from the hour `start`.

    No shift reaches outside `opens` to `closes`, and at most `most_people` start on a day. If that leaves
    no full cover, it is the one that falls least short. After `time_limit` seconds the best so far is used.

    >>> shifts = [Shift(name="Short", length=2, cost=3), Shift(name="Long", length=4, cost=5)]
    >>> plan_shifts(needed=[1, 2, 2, 1], shifts=shifts, interval=1, start=8).cost
    8.0
    """
    people = _people("needed", needed)
    kinds = list(shifts) if isinstance(shifts, Iterable) else []
    if not kinds or not all(isinstance(kind, Shift) for kind in kinds):
        raise InputError("shifts", shifts, "give a list of at least one Shift")
    if with_breaks := [kind for kind in kinds if kind.breaks]:
        raise InputError(f"Shift {with_breaks[0].name}: breaks", ..., "only plan_rota places paid breaks")
    start, interval = number("start", start, 0, 24), positive("interval", interval, 24)
    hours = OpeningHours.daily(number("opens", opens, 0, 24), number("closes", closes, 0, 24))
    is_open = hours.share_open(start + interval * np.arange(len(people)), interval) == 1
    timeline = Timeline(start, interval, is_open, _flag("cyclic", cyclic))
    cap = None if most_people is None else whole("most_people", most_people, 0)
    return schedule_for(people, kinds, timeline, cap, positive("time_limit", time_limit))


def _people(field: str, needed: Iterable[int], weeks: int = 1) -> Staff:
    most = weeks * MAX_INTERVALS
    people = numbers_of(field, needed, most, "interval", lambda field, count: whole(field, count, 0))
    if not people:
        raise InputError(field, ..., f"give from 1 up to the limit of {most:,} intervals")
    return np.array(people, np.int64)


def _flag(field: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise InputError(field, value, "give True or False")
    return bool(value)
