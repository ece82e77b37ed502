"""A program for HiGHS, written a few columns and rows at a time, or cut down to some of its columns."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base.highs import Program
from queueing_core.base.service import Floats


class ProgramWriter:
    def __init__(self) -> None:
        self._costs: list[float] = []
        self._most: list[float] = []
        self._whole: list[bool] = []
        self._low: list[float] = []
        self._high: list[float] = []
        self._single_rows: dict[int, Mapping[int, float]] = {}
        self._entries: list[tuple[np.ndarray, ...]] = []

    def column(self, cost: float = 0.0, most: float = math.inf, whole: bool = False) -> int:
        """Its place among the values of a solution."""
        self._costs.append(cost)
        self._most.append(most)
        self._whole.append(whole)
        return len(self._costs) - 1

    def columns(self, count: int, cost: ArrayLike = 0.0, most: ArrayLike = math.inf) -> np.ndarray:
        """The places of so many, which may take any value."""
        self._costs += _so_many(cost, count)
        self._most += _so_many(most, count)
        self._whole += [False] * count
        return np.arange(len(self._costs) - count, len(self._costs))

    def row(self, weights: Mapping[int, float], low: float = -math.inf, high: float = math.inf) -> int:
        """Its place. The `weights` are by column."""
        self._single_rows[len(self._low)] = weights
        self._low.append(low)
        self._high.append(high)
        return len(self._low) - 1

    def rows(self, count: int, low: ArrayLike = -math.inf, high: ArrayLike = math.inf) -> np.ndarray:
        """The places of so many, which are empty until something is added to them."""
        self._low += _so_many(low, count)
        self._high += _so_many(high, count)
        return np.arange(len(self._low) - count, len(self._low))

    def add(self, rows: ArrayLike, columns: ArrayLike, weights: ArrayLike = 1.0) -> None:
        """Each weight is added where its row and its column meet."""
        self._entries.append(tuple(each.ravel() for each in np.broadcast_arrays(rows, columns, weights)))

    def program(self) -> Program:
        from scipy import sparse

        single = self._single_rows
        of_single_rows = (
            np.repeat(np.array(list(single), np.int64), [len(row) for row in single.values()]),
            np.array([column for row in single.values() for column in row], np.int64),
            np.array([weight for row in single.values() for weight in row.values()], float),
        )
        rows, columns, weights = map(np.concatenate, zip(of_single_rows, *self._entries, strict=True))
        matrix = sparse.csr_array((weights, (rows, columns)), shape=(len(self._low), len(self._costs)))
        matrix.eliminate_zeros()
        return Program(
            costs=np.array(self._costs, float),
            rows=matrix,
            row_low=np.array(self._low, float),
            row_high=np.array(self._high, float),
            most=np.array(self._most, float),
            whole=np.array(self._whole),
        )


def _so_many(values: ArrayLike, count: int) -> list[float]:
    return [values] * count if isinstance(values, (int, float)) else np.asarray(values).tolist()


def with_only(program: Program, is_free: np.ndarray, values: Floats) -> Program:
    """The program for the columns that are free, where all others keep their `values`."""
    held = np.where(is_free, 0.0, values)
    taken, rows = program.rows @ held, program.rows[:, is_free]
    is_left = np.diff(rows.indptr) > 0
    return replace(
        program,
        costs=program.costs[is_free],
        rows=rows[is_left],
        row_low=(program.row_low - taken)[is_left],
        row_high=(program.row_high - taken)[is_left],
        most=np.broadcast_to(program.most, len(is_free))[is_free],
        whole=np.broadcast_to(program.whole, len(is_free))[is_free],
        fixed_cost=program.fixed_cost + float(program.costs @ held),
    )
