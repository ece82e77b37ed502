"""Where a rota is furthest from the need."""

from typing import NamedTuple

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.rota.rotas import Rota, short_by_layer
from queueing_core.rota.shifts import TINY

_LONGEST_SPELL = 2.0  # hours


class Shortage(NamedTuple):
    """Up to so many `people` are missing between these hours from the first midnight, and never fewer than
    `fewest`."""

    begins: float
    ends: float
    people: int
    fewest: int


def _runs(places: np.ndarray) -> list[np.ndarray]:
    return np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)


def worst_shortage(rota: Rota, harm: Floats | None = None) -> Shortage | None:
    """The spell of up to two hours, short throughout, that does most `harm`. Without any harm, the longest
    spell in which most are missing."""
    short, edges = rota.short, rota.problem.timeline.edges
    if not short.any():
        return None
    if harm is None or not harm[short > 0].any():
        worst = max(_runs(np.flatnonzero(short == short.max())), key=len)
    else:
        longest = max(int(_LONGEST_SPELL / (edges[1] - edges[0]) + TINY), 1)
        spells = [
            run[first : first + longest]
            for run in _runs(np.flatnonzero(short))
            for first in range(max(len(run) - longest, 0) + 1)
        ]
        worst = max(spells, key=lambda spell: round(float(harm[spell].sum()), 6))
    begins, ends = float(edges[worst[0]]), float(edges[worst[-1] + 1])
    return Shortage(begins, ends, int(short[worst].max()), int(short[worst].min()))


def spare_hours(rota: Rota) -> Floats:
    """By interval."""
    return np.maximum(rota.at_work - rota.problem.needed, 0) * rota.problem.timeline.interval


def roles_missing(rota: Rota) -> dict[str, np.ndarray]:
    """The people who are missing by interval, of each role that has any."""
    by_role = zip(rota.problem.roles, short_by_layer(rota)[1:], strict=True)
    return {role: short for role, short in by_role if short.any()}


def hours_without_a_role(rota: Rota) -> float:
    return sum(int(short.sum()) for short in roles_missing(rota).values()) * rota.problem.timeline.interval
