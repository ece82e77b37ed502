"""The one door to HiGHS, the solver of linear and integer programs.

HiGHS has fixed tolerances, drops small coefficients in silence, and looks at its clock and at a request to
stop only now and then. So every program is scaled first, every status is checked, and the solver runs on a
thread of its own, which is left to wind down if it does not answer in time.
"""

import math
import threading
import time
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base import work
from queueing_core.base.service import Floats

Status = Literal["optimal", "out of time", "infeasible"]

_NEGLIGIBLE = 2e-9  # beside the largest coefficient of its row; HiGHS drops what is under 1e-9
_LARGEST_COST = 1024.0  # after scaling: far above the tolerance of 1e-7, and far below the trouble at 1e9
_GRACE_SECONDS = 0.1  # past the time limit, for HiGHS to stop by itself
_GLANCE_SECONDS = 0.02  # between two looks at whether the work is still wanted


class SolverError(RuntimeError):
    """HiGHS refused a program or failed on it, which is a fault of ours and not of the input."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Program:
    """Minimise `costs @ x + fixed_cost`, with `row_low <= rows @ x <= row_high` and `0 <= x <= most`.

    `rows` is an array, dense or sparse. The columns marked `whole` take whole values.
    """

    costs: Floats
    rows: Any
    row_low: ArrayLike = -math.inf
    row_high: ArrayLike = math.inf
    most: ArrayLike = math.inf
    whole: ArrayLike = False
    fixed_cost: float = 0.0
    by_interior_point: bool = False  # for a large linear program, on which the simplex method stalls


class Solution(NamedTuple):
    """`values` are the best found, if any were. Nothing costs less than `bound`.

    `prices`, of a linear program that was solved, say what a unit more of each row's limit would cost.
    `looks` counts the times that HiGHS looked whether it should stop, which measures its work.
    """

    status: Status
    values: Floats | None = None
    bound: float = -math.inf
    prices: Floats | None = None
    looks: int = 0


class Effort(NamedTuple):
    """Limits that, unlike the clock's, end a search at the same place on any machine. It stops once no more
    than the cost `trifle` could be saved, or after so many `nodes`, or so many `looks` at whether to stop."""

    trifle: float = 0.0
    nodes: int = 2**31 - 1
    looks: float = math.inf


def minimise(
    program: Program,
    seconds: float,
    gap: float = 0.0,
    start: Floats | None = None,
    effort: Effort | None = None,
) -> Solution:
    """The best solution, to within the share `gap` of its cost, or the best found in so many `seconds`.

    >>> two_for_three = Program(costs=np.ones(1), rows=np.array([[2.0]]), row_low=3, whole=True)
    >>> minimise(two_for_three, seconds=10).values
    array([2.])
    """
    work.check()
    run = _Run(program, seconds, gap, start, effort)
    # Not a daemon: Python must not shut down while HiGHS may still call back into it.
    thread = threading.Thread(target=run.solve, name="HiGHS", daemon=False)
    thread.start()
    try:
        while thread.is_alive() and time.monotonic() < run.deadline + _GRACE_SECONDS:
            thread.join(_GLANCE_SECONDS)
            work.check()
    finally:
        run.is_wanted = False
    return run.best_so_far if thread.is_alive() else run.solution()


class _Run:
    def __init__(
        self, program: Program, seconds: float, gap: float, start: Floats | None, effort: Effort | None
    ) -> None:
        import highspy

        self.deadline = time.monotonic() + seconds
        self.is_wanted = True
        self._looks = 0
        self._most_looks = effort.looks if effort else math.inf
        self.best_so_far = Solution("out of time")
        self._is_whole = np.broadcast_to(program.whole, len(program.costs))
        self._cost_scale = _power_of_two(_LARGEST_COST / (np.abs(program.costs).max() or _LARGEST_COST))
        self._highs = highs = highspy.Highs()
        options: dict[str, Any] = {
            "output_flag": False,
            "threads": 1,
            "time_limit": max(seconds, 0.0),
            "mip_rel_gap": gap,
        }
        if program.by_interior_point:
            options["solver"] = "ipm"
        if effort:
            options |= {"mip_abs_gap": effort.trifle * self._cost_scale, "mip_max_nodes": effort.nodes}
        for name, value in options.items():
            _require_ok(highs.setOptionValue(name, value), f"the option {name}")
        _require_ok(highs.passModel(self._scaled_model(program)), "the program")
        if start is not None:
            places = np.arange(len(start), dtype=np.int32)
            _require_ok(highs.setSolution(len(start), places, start.astype(float)), "the first solution")
        for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
            callback.subscribe(self._interrupt_if_due)
        highs.cbMipInterrupt.subscribe(self._look)
        highs.cbMipImprovingSolution.subscribe(self._keep)

    def _scaled_model(self, program: Program) -> Any:
        import highspy
        from scipy import sparse

        rows = sparse.csr_array(program.rows, dtype=float)
        largest = abs(rows).max(axis=1).toarray().ravel()
        self._row_scales = _power_of_two(1 / np.where(largest > 0, largest, 1))
        rows = sparse.csc_array(sparse.diags_array(self._row_scales) @ rows)
        most = np.broadcast_to(np.asarray(program.most, float), rows.shape[1])

        # What the negligible coefficients could add up to is taken off the limits, so that leaving them
        # out never makes a program infeasible.
        negligible = rows.copy()
        negligible.data[np.abs(rows.data) >= _NEGLIGIBLE] = 0
        reach = np.where(np.isfinite(most), most, 0)
        rows = sparse.csc_array(rows - negligible)
        rows.eliminate_zeros()

        model = highspy.HighsLp()
        model.num_row_, model.num_col_ = rows.shape
        model.col_cost_ = program.costs * self._cost_scale
        model.offset_ = program.fixed_cost * self._cost_scale
        model.col_lower_, model.col_upper_ = np.zeros(len(most)), most.copy()
        model.row_lower_ = self._row_scales * program.row_low - negligible.maximum(0) @ reach
        model.row_upper_ = self._row_scales * program.row_high - negligible.minimum(0) @ reach
        matrix = model.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = rows.indptr, rows.indices, rows.data
        if self._is_whole.any():
            kinds = highspy.HighsVarType
            model.integrality_ = [kinds.kInteger if whole else kinds.kContinuous for whole in self._is_whole]
        return model

    def _interrupt_if_due(self, event: Any) -> None:
        if not self.is_wanted or time.monotonic() > self.deadline:
            event.interrupt()

    def _look(self, event: Any) -> None:
        self._looks += 1
        if self._looks > self._most_looks:
            event.interrupt()
        self._interrupt_if_due(event)

    def _keep(self, event: Any) -> None:
        values, bound = self._tidied(event.data_out.mip_solution), event.data_out.mip_dual_bound
        self.best_so_far = Solution("out of time", values, bound / self._cost_scale)

    def _tidied(self, values: ArrayLike) -> Floats:
        values = np.maximum(np.array(values, float), 0.0)
        return np.where(self._is_whole, np.rint(values), values)

    def solve(self) -> None:
        self._highs.run()

    def solution(self) -> Solution:
        import highspy

        known, status = highspy.HighsModelStatus, self._highs.getModelStatus()
        if status == known.kInfeasible:
            return Solution("infeasible")
        if status not in (known.kOptimal, known.kTimeLimit, known.kInterrupt, known.kSolutionLimit):
            raise SolverError(f"HiGHS ended with: {self._highs.modelStatusToString(status)}")
        found, info = self._highs.getSolution(), self._highs.getInfo()
        outcome: Status = "optimal" if status == known.kOptimal else "out of time"
        if self._is_whole.any():
            is_feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
            values = self._tidied(found.col_value) if is_feasible else None
            return Solution(outcome, values, info.mip_dual_bound / self._cost_scale, looks=self._looks)
        if outcome != "optimal":
            return Solution(outcome)
        prices = np.array(found.row_dual) * self._row_scales / self._cost_scale
        cost = info.objective_function_value / self._cost_scale
        return Solution(outcome, self._tidied(found.col_value), cost, prices)


def _power_of_two(factors: Any) -> Any:
    """The nearest, since scaling by one loses no digits."""
    return np.exp2(np.round(np.log2(factors)))


def _require_ok(status: Any, what: str) -> None:
    import highspy

    if status != highspy.HighsStatus.kOk:
        raise SolverError(f"HiGHS did not take {what}: {status}")
