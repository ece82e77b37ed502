"""The cheapest shifts that cover the people needed. Times are hours from the first day's midnight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.day.chain import Staff

MOST_CANDIDATES = 20_000
_TINY = 1e-6


@dataclass(frozen=True, kw_only=True)
class ShiftType:
    """Starts run from `earliest` to `latest` each day, past midnight if need be. `most` is people a day."""

    name: str
    length: float
    cost: float
    pause: float = 0.0
    earliest: float = 0.0
    latest: float = 24.0
    every: float = 0.0
    most: int | None = None


@dataclass(frozen=True)
class Timeline:
    """`count` intervals from `first`. No shift reaches outside them, or outside `opens` to `closes`."""

    first: float
    interval: float
    count: int
    cyclic: bool = False
    opens: float = 0.0
    closes: float = 24.0

    @property
    def edges(self) -> Floats:
        return self.first + self.interval * np.arange(self.count + 1)

    @property
    def is_open(self) -> np.ndarray:
        hours = (self.closes - self.opens) % 24 or math.inf
        return (self.edges[:-1] - self.opens + _TINY) % 24 + self.interval <= hours + 2 * _TINY


@dataclass(frozen=True)
class Shift:
    """One way to work a type: the stretches at work, either side of the break, in intervals."""

    type: ShiftType
    day: int
    spans: tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Schedule:
    """`gap` is how far above the cheapest possible the cost may be, as a share of it."""

    shifts: dict[Shift, int]
    at_work: Staff
    short: Staff
    cost: float
    gap: float


def candidates(types: Sequence[ShiftType], timeline: Timeline) -> list[Shift]:
    """An interval counts only if it is worked whole. A break may start up to an hour off the middle."""
    found, step, is_open = [], timeline.interval, timeline.is_open
    for kind in types:
        length, pause = math.floor(kind.length / step + _TINY), math.ceil(kind.pause / step - _TINY)
        if length < 1 + 2 * bool(pause) or pause > max(length - 2, 0):
            raise InputError(
                f"Shift {kind.name}",
                ...,
                "it has no whole interval of work on each side of its break; lengthen it",
            )
        offsets = (
            (0, -max(round(1 / step), 1), max(round(1 / step), 1)) if timeline.count * step <= 48 else (0,)
        )
        middles = {min(max((length - pause) // 2 + offset, 1), length - pause - 1) for offset in offsets}
        window, previous = kind.latest - kind.earliest + 24 * (kind.latest < kind.earliest), -math.inf
        for start, hour in enumerate(timeline.edges[:-1]):
            places = np.arange(start, start + math.ceil(kind.length / step - _TINY))
            fits = len(places) <= timeline.count and (timeline.cyclic or places[-1] < timeline.count)
            late = (hour - kind.earliest + _TINY) % 24
            if (
                fits
                and late <= window + 2 * _TINY
                and hour - previous >= kind.every - _TINY
                and is_open[places % timeline.count].all()
            ):
                previous, end = hour, start + length
                ways = (
                    [((start, start + at), (start + at + pause, end)) for at in sorted(middles)]
                    if pause
                    else [((start, end),)]
                )
                found += [
                    Shift(kind, int((hour - timeline.first * timeline.cyclic + _TINY) // 24), spans)
                    for spans in ways
                ]
        if len(found) > MOST_CANDIDATES:
            raise InputError(
                "Shifts", ..., f"they can start in more than {MOST_CANDIDATES:,} ways; allow fewer starts"
            )
    return found


def cover(
    needed: Staff,
    types: Sequence[ShiftType],
    timeline: Timeline,
    most_people: int | None = None,
    seconds: float = 10.0,
) -> Schedule:
    """If the caps leave no full cover: the fewest people-intervals short, and then the lowest cost.

    >>> types = [ShiftType(name="Short", length=2, cost=3), ShiftType(name="Long", length=4, cost=5)]
    >>> cover(np.array([1, 2, 2, 1]), types, Timeline(8, 1, 4)).cost
    8.0
    """
    from scipy import sparse

    options = candidates(types, timeline)
    if not options or not needed.any():
        return Schedule({}, np.zeros_like(needed), needed, 0.0, 0.0)
    worked = [
        np.concatenate([np.arange(*span) for span in shift.spans]) % timeline.count for shift in options
    ]
    owners = np.repeat(np.arange(len(options)), [len(places) for places in worked])
    covers = sparse.csr_array(
        (np.ones(len(owners)), (np.concatenate(worked), owners)), (timeline.count, len(options))
    )
    groups: dict[tuple[object, int], list[int]] = {}
    for place, shift in enumerate(options):
        for capped in [shift.type] * (shift.type.most is not None) + [None] * (most_people is not None):
            groups.setdefault((capped, shift.day), []).append(place)
    caps = sparse.lil_array((len(groups), len(options)))
    for row, places in enumerate(groups.values()):
        caps[row, places] = 1
    limits = np.array([getattr(capped, "most", most_people) for capped, _ in groups], float)
    costs = np.array([shift.type.cost for shift in options])
    # Free shifts would be handed out without limit, so each costs a trifle more than its price.
    trifle = 1e-6 * (costs.max() or 1.0)
    people, gap = _solve(
        covers, np.where(covers.sum(axis=1) > 0, needed, 0), caps.tocsr(), limits, costs + trifle, seconds
    )
    at_work = np.rint(covers @ people).astype(np.int64)
    chosen = {shift: int(count) for shift, count in zip(options, people, strict=True) if count}
    return Schedule(chosen, at_work, np.maximum(needed - at_work, 0), float(costs @ people), gap)


def _solve(
    covers: Any, needed: Staff, caps: Any, limits: Floats, costs: Floats, seconds: float
) -> tuple[Floats, float]:
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    shifts, count = len(costs), len(needed)
    options = {"time_limit": seconds, "mip_rel_gap": 1e-5 if count <= 96 else 0.002}
    capped = [LinearConstraint(caps, ub=limits)] * bool(len(limits))
    found = milp(
        costs, integrality=1, constraints=[LinearConstraint(covers, lb=needed), *capped], options=options
    )
    if found.x is not None:
        return np.rint(found.x), float(found.mip_gap or 0.0)
    if not len(limits):  # out of time: the fractional cover, rounded up, is a cover
        relaxed = milp(costs, constraints=[LinearConstraint(covers, lb=needed)])
        people = np.ceil(relaxed.x - 1e-9)
        return people, 1 - relaxed.fun / float(costs @ people)
    # Shortage comes in two tiers, the deeper slightly dearer, so that it is spread thin where it can be.
    shortage = np.concatenate([np.zeros(shifts), np.ones(count), np.full(count, 1 + 0.5 / needed.sum())])
    problem = {
        "integrality": np.arange(shifts + 2 * count) < shifts,
        "bounds": Bounds(0, np.concatenate([np.full(shifts, np.inf), np.ceil(0.2 * needed), needed])),
        "options": options,
    }
    rules = [
        LinearConstraint(
            sparse.hstack([covers, sparse.eye_array(count), sparse.eye_array(count)]), lb=needed
        ),
        LinearConstraint(sparse.hstack([caps, sparse.csr_array((len(limits), 2 * count))]), ub=limits),
    ]
    least = milp(shortage, constraints=rules, **problem)
    if least.x is None:
        raise InputError("Time limit", ..., "no schedule was found in that time; allow more")
    as_short = LinearConstraint(shortage, ub=least.fun + 1e-6)
    found = milp(np.append(costs, np.zeros(2 * count)), constraints=[*rules, as_short], **problem)
    return (
        (np.rint(least.x[:shifts]), 1.0)
        if found.x is None
        else (np.rint(found.x[:shifts]), float(found.mip_gap or 0.0))
    )
