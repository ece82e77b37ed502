"""A program for HiGHS, written a column and a row at a time."""

import math
from collections.abc import Mapping

import numpy as np

from queueing_core.base.highs import Program


class ProgramWriter:
    def __init__(self) -> None:
        self._costs: list[float] = []
        self._most: list[float] = []
        self._whole: list[bool] = []
        self._rows: list[Mapping[int, float]] = []
        self._limits: list[tuple[float, float]] = []

    def column(self, cost: float = 0.0, most: float = math.inf, whole: bool = False) -> int:
        """Its place among the values of a solution."""
        self._costs.append(cost)
        self._most.append(most)
        self._whole.append(whole)
        return len(self._costs) - 1

    def row(self, weights: Mapping[int, float], low: float = -math.inf, high: float = math.inf) -> None:
        """The `weights` are by column."""
        self._rows.append(weights)
        self._limits.append((low, high))

    def program(self) -> Program:
        from scipy import sparse

        starts = np.cumsum([0, *map(len, self._rows)])
        columns = [column for row in self._rows for column in row]
        weights = [weight for row in self._rows for weight in row.values()]
        low, high = np.array(self._limits, float).T
        return Program(
            costs=np.array(self._costs, float),
            rows=sparse.csr_array((weights, columns, starts), shape=(len(self._rows), len(self._costs))),
            row_low=low,
            row_high=high,
            most=np.array(self._most, float),
            whole=np.array(self._whole),
        )
