"""Where a rota is furthest from the need."""

from typing import NamedTuple

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.rota.rotas import Rota, short_by_layer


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
    """The spell round the interval in which a shortage does most `harm`, for as long as at least as many are
    missing. Without any harm, the longest spell in which most are missing."""
    short, edges = rota.short, rota.problem.timeline.edges
    if not short.any():
        return None
    weights = short if harm is None or not harm.any() else harm
    most_harm = np.flatnonzero((short > 0) & (weights == weights[short > 0].max()))
    spells = [
        spell
        for missing in np.unique(short[most_harm])
        for spell in _runs(np.flatnonzero(short >= missing))
        if np.isin(spell, most_harm).any()
    ]
    worst = max(spells, key=len)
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
