"""How much a search may do. It is counted in work, so that a busy machine ends at the same rota as an idle
one.

Work is in the milliseconds that a step of its size usually takes. A search gets half as many as its time
limit has, and the clock stops it only where its work takes much longer than usual.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from queueing_core.base import highs, work
from queueing_core.base.performance import Floats

WORK_A_SECOND = 500.0
_ALWAYS_AFFORDABLE = 100.0  # so that any time limit, however short, begins from a small relaxation
_A_LOOK = 0.012  # of HiGHS's at whether to stop, for each column and row of an integer program
_FIRST_LOOKS = 10  # that starting on one counts as
_FEWEST_LOOKS = 25  # with fewer, it seldom gets as far as a solution
_LARGE_FOR_SIMPLEX = 7_000  # columns and rows
_TURN, _TURN_A_DAY, _TURN_AN_INTERVAL, _TURN_A_STEP = 0.1, 0.01, 5e-4, 2e-5


def _of_a_relaxation(size: int) -> float:
    return 0.02 * size + (size / 400) ** 2


def of_a_turn(days: int, intervals: int, steps: float) -> float:
    """In which one person finds their best line."""
    return _TURN + _TURN_A_DAY * days + _TURN_AN_INTERVAL * intervals + _TURN_A_STEP * steps


class Allowance:
    """It `fell_short` once anything was left undone for want of work or time."""

    def __init__(self, seconds: float, clock_slack: float = 1.0) -> None:
        self._deadline = time.monotonic() + clock_slack * seconds
        self.whole = self.left = WORK_A_SECOND * seconds
        self.fell_short = False

    @property
    def is_out_of_time(self) -> bool:
        return time.monotonic() > self._deadline

    def has_more(self) -> bool:
        has_more = self.left > 0 and not self.is_out_of_time
        self.fell_short |= not has_more
        return has_more

    def spend(self, amount: float) -> None:
        self.left -= amount
        work.report(1 - self.left / self.whole)

    @contextmanager
    def only(self, share: float) -> Iterator[None]:
        """Of what is left."""
        kept_back = (1 - share) * max(self.left, 0.0)
        self.left -= kept_back
        try:
            yield
        finally:
            self.left += kept_back

    def could_relax(self, size: int) -> bool:
        could = _of_a_relaxation(size) <= max(self.left, _ALWAYS_AFFORDABLE)
        self.fell_short |= not could
        return could

    def minimise(
        self, program: highs.Program, trifle: float = 0.0, start: Floats | None = None
    ) -> highs.Solution:
        """A program that is too large for what is left is not begun."""
        size, seconds = len(program.costs) + program.rows.shape[0], self._deadline - time.monotonic()
        if not self.could_relax(size):
            return highs.Solution("out of time")
        if np.any(program.whole):
            looks = max(math.floor(self.left / (_A_LOOK * size)), _FEWEST_LOOKS)
            solution = highs.minimise(program, seconds, start=start, effort=highs.Effort(trifle, looks=looks))
            self.spend(_A_LOOK * size * (_FIRST_LOOKS + solution.looks))
        else:
            solution = highs.minimise(replace(program, by_interior_point=size > _LARGE_FOR_SIMPLEX), seconds)
            self.spend(_of_a_relaxation(size))
        self.fell_short |= solution.status == "out of time"
        return solution
