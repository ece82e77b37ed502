"""From the slices of a run to estimates with 95% intervals, by batch means."""

import math
from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np
from scipy import special

from queueing_core.base.performance import Floats, Occupancy, Waits
from queueing_core.simulation import layout as k

BATCHES = 12


@dataclass(frozen=True, eq=False)
class Counts:
    """A histogram without its empty ends."""

    first: int
    values: Floats

    @classmethod
    def of(cls, values: Floats, first: int = 0) -> Self:
        used = np.flatnonzero(values > 0)
        return (
            cls(first + int(used[0]), values[used[0] : used[-1] + 1].copy())
            if len(used)
            else cls(0, values[:0].copy())
        )

    def __add__(self, other: "Counts") -> "Counts":
        first, table = aligned([self, other])
        return Counts(first, table.sum(axis=0))


def aligned(parts: list[Counts]) -> tuple[int, Floats]:
    """The histograms as rows of one table, and the bin of its first column."""
    used = [part for part in parts if len(part.values)]
    first = min((part.first for part in used), default=0)
    table = np.zeros((len(parts), max((part.first + len(part.values) for part in used), default=1) - first))
    for row, part in zip(table, parts, strict=True):
        if len(part.values):
            row[part.first - first : part.first - first + len(part.values)] = part.values
    return first, table


@dataclass(frozen=True, eq=False)
class Slice:
    """What happened in one stretch of a run. Tallies are rows of floats in the order of their record."""

    tallies: Floats
    classes: Floats
    occupancy: Counts
    served_waits: Counts
    abandoned_waits: Counts

    def __add__(self, other: "Slice") -> "Slice":
        return Slice(
            *(mine + theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True))
        )


def tallies_of(slices: list[Slice]) -> k.Array:
    """A record array, [slice, stop]."""
    return np.array([part.tallies for part in slices]).view(k.TALLY)[..., 0]


def batched(slices: list[Slice], count: int) -> list[Slice]:
    groups = np.array_split(np.arange(len(slices)), min(count, len(slices)))
    return [reduce(Slice.__add__, slices[group[0] : group[-1] + 1]) for group in groups]


def ratio(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """Σtop / Σbottom down the batches, and its 95% half-width.

    Averages of a busy line are skewed: a run that misses the rare long rushes looks both low and
    precise. The t interval is therefore widened by the Cornish-Fisher term for the batches' skewness.
    """
    count, total = len(top), np.maximum(bottom.sum(axis=0), 1e-300)
    estimate = top.sum(axis=0) / total
    if count < 2:
        return estimate, np.abs(estimate)
    residuals = (top - estimate * bottom) / total * count
    spread = np.sqrt((residuals**2).sum(axis=0) / (count - 1))
    skew = (
        np.abs(((residuals / np.maximum(spread, 1e-300)) ** 3).sum(axis=0))
        * count
        / max((count - 1) * (count - 2), 1)
    )
    t = special.stdtrit(count - 1, 0.975)
    return estimate, (t + skew * (2 * t**2 + 1) / (6 * math.sqrt(count))) * spread / math.sqrt(count)


def estimate(top: Floats, bottom: Floats) -> tuple[float, float]:
    value, half_width = ratio(top, bottom)
    return float(value), float(half_width)


def warm_up_slices(levels: Floats) -> int:
    """How many slices to drop: the cut that leaves the smallest standard error (MSER), at most half.

    The first always goes. MSER alone also cuts out ordinary early rushes, which biases the estimate low
    and narrows its interval, so the cut is limited to the slices before the level first crosses its mean.
    """
    if len(levels) < 4:
        return 0
    above = levels > levels[len(levels) // 2 :].mean()
    crossing = int(np.argmax(np.append(above[: len(levels) // 2] != above[0], True)))
    return 1 + int(np.argmin([levels[cut:].var() / (len(levels) - cut) for cut in range(1, crossing + 1)]))


def persistence(levels: Floats) -> float:
    """The correlation of each slice with the next."""
    centred = levels - levels.mean()
    if len(levels) < 4 or np.abs(centred).max() <= 1e-6 * np.abs(levels).max():
        return 0.0
    return float(centred[1:] @ centred[:-1] / (centred @ centred))


def occupancy_from(batches: list[Slice]) -> Occupancy:
    first, table = aligned([batch.occupancy for batch in batches])
    if not table.any():
        return Occupancy(0, np.ones(1))
    p, half_widths = ratio(table, table.sum(axis=1, keepdims=True))
    return Occupancy(first, p, half_widths=half_widths)


class CountedWaits(Waits):
    """Waits from histograms, one for each batch, read linearly within a bin. None is over the `longest`."""

    def __init__(self, batches: list[Slice], first_bin: int, turned_away: Floats, longest: float) -> None:
        count = len(batches)
        first, table = aligned([b.served_waits for b in batches] + [b.abandoned_waits for b in batches])
        used = np.flatnonzero(table.any(axis=0))
        bins = np.union1d([0], np.union1d(used + first, np.maximum(used + first - 1, 0)))
        reached = np.column_stack([np.zeros(len(table)), table.cumsum(axis=1)])[
            :, np.maximum(bins - first + 1, 0)
        ]
        edges = np.where(bins == 0, 0.0, ((bins + first_bin + 1) << k.BIN_SHIFT).view(np.float64))
        self._edges = np.minimum(edges, longest)
        self._served, self._entered = reached[:count], reached[:count] + reached[count:]
        self._attempts = self._entered[:, -1] + turned_away
        self._all = self._entered.sum(axis=0) / max(self._entered[:, -1].sum(), 1)

    def _at(self, table: Floats, t: float) -> Floats:
        place = float(np.interp(t, self._edges, np.arange(len(self._edges))))
        return table[:, math.floor(place)] * (1 - place % 1) + table[:, math.ceil(place)] * (place % 1)

    def longer_than(self, t: float) -> float:
        return float(self._all[-1] - np.interp(t, self._edges, self._all))

    def quantile(self, p: float, scale: float) -> float:
        return min(super().quantile(p, scale), float(self._edges[-1]))

    def served_within(self, t: float) -> float:
        return float(self._at(self._served, t).sum() / max(self._attempts.sum(), 1))

    def half_width(self, member: str, argument: float) -> float:
        if member == "service_level":
            return estimate(self._at(self._served, argument), self._attempts)[1]
        scale = self._edges[-1] or 1.0
        middle = self.quantile(argument, scale)
        reach = estimate(self._at(self._entered, middle), self._entered[:, -1])[1]
        ends = (self.quantile(min(max(argument + side * reach, 0), 1), scale) for side in (-1, 1))
        return max(abs(end - middle) for end in ends)
