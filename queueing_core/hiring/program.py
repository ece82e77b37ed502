"""The integer program of a hiring plan: relax, round, improve by small moves, and only then branch."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from queueing_core.base import work
from queueing_core.base.performance import Floats

_SLACK = 1e-7
_REACH = 6  # the periods by which a small move may shift a hire


@dataclass(frozen=True, eq=False, kw_only=True)
class Program:
    """`work` and `left` are [period, period of joining]. `needed` can be covered within the `most` hires."""

    work: Floats
    left: Floats
    today: Floats
    needed: Floats
    most: Floats
    max_overtime: float
    hire_costs: Floats
    overtime_cost: float
    fixed_cost: float

    def solve(self, gap: float, search: bool) -> Floats:
        """Hires that cost at most the share `gap` more than the cheapest, unless proving that takes long."""
        relaxed = self._run(None, gap)
        fractions = np.clip(relaxed.getSolution().col_value[: len(self.needed)], 0, self.most)
        bound = relaxed.getInfo().objective_function_value
        hires = min(self._rounded(fractions), np.ceil(fractions - _SLACK), np.ceil(fractions), key=self._cost)
        if self._cost(hires) > bound * (1 + gap / 4):
            hires = self._improved(hires)
        if not search or self._cost(hires) <= bound * (1 + gap) + 1e-9:
            return hires
        searched = self._run(hires, gap).getSolution()
        found = np.rint(searched.col_value[: len(hires)]) if searched.value_valid else hires
        return min(hires, found, key=self._cost)

    def _overtime_costs(self, available: Floats) -> Any:
        """Summed along the last axis; infinite where overtime cannot cover the need."""
        is_short = (self.needed > (1 + self.max_overtime) * available + 5 * _SLACK).any(axis=-1)
        return np.where(
            is_short, np.inf, self.overtime_cost * np.maximum(self.needed - available, 0).sum(axis=-1)
        )

    def _cost(self, hires: Floats) -> float:
        return float(
            self.fixed_cost + self.hire_costs @ hires + self._overtime_costs(self.today + self.work @ hires)
        )

    def _rounded(self, fractions: Floats) -> Floats:
        """The fewest whole hires that keep the headcount at or above the relaxation's."""
        wanted, hires = self.left @ fractions, np.zeros(len(fractions))
        for period, headcount in enumerate(wanted):
            hires[period] = np.clip(
                np.ceil(headcount - self.left[period] @ hires - _SLACK), 0, self.most[period]
            )
        return hires

    def _improved(self, hires: Floats) -> Floats:
        """Drop a hire, add one, or shift one by a few periods, for as long as the best such move saves."""
        count, hires = len(hires), np.append(hires, np.inf)  # the last place stands for outside the plan
        effects = np.vstack([self.work.T, np.zeros(count)])
        costs, most = np.append(self.hire_costs, 0), np.append(self.most, np.inf)
        apart = np.abs(np.subtract.outer(np.arange(count + 1), np.arange(count + 1)))
        apart[-1, :-1] = apart[:-1, -1] = 1
        sources, targets = np.nonzero((apart > 0) & (apart <= _REACH))
        for _ in range(2 * count):
            can = (hires[sources] > 0) & ((hires[targets] < most[targets]) | (targets == count))
            source, target, available = sources[can], targets[can], self.today + self.work @ hires[:-1]
            after = (
                costs[target]
                - costs[source]
                + self._overtime_costs(available + effects[target] - effects[source])
            )
            if not len(after) or after.min() > self._overtime_costs(available) - 1e-9:
                break
            hires[source[after.argmin()]] -= 1
            hires[target[after.argmin()]] += 1
        return hires[:-1]

    def _run(self, start: Floats | None, gap: float) -> Any:
        """The relaxation or, from a `start`, the search. The columns are hires, then overtime."""
        import highspy
        from scipy import sparse

        count, stretch = len(self.needed), 1 + self.max_overtime
        rows = sparse.csc_array(np.block([[self.work, np.eye(count)], [self.work, np.zeros((count, count))]]))
        model = highspy.HighsLp()
        model.num_row_, model.num_col_ = rows.shape
        model.col_cost_, model.offset_ = (
            np.append(self.hire_costs, np.full(count, self.overtime_cost)),
            self.fixed_cost,
        )
        model.col_lower_, model.col_upper_ = np.zeros(2 * count), np.append(self.most, np.full(count, np.inf))
        model.row_lower_ = np.append(self.needed - self.today, self.needed / stretch - self.today)
        model.row_upper_ = np.full(2 * count, np.inf)
        model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = (
            rows.indptr,
            rows.indices,
            rows.data,
        )
        solver = highspy.Highs()
        options = {"output_flag": False, "mip_rel_gap": gap, "time_limit": 10.0}
        if (
            start is not None and gap
        ):  # for a small staff over years, the rest of the time goes into the proof
            options["time_limit"] = 1.0
        for name, value in options.items():
            solver.setOptionValue(name, value)
        if start is not None:
            model.integrality_ = [highspy.HighsVarType.kInteger] * count + [
                highspy.HighsVarType.kContinuous
            ] * count
        solver.passModel(model)
        if start is not None:
            overtime = np.maximum(self.needed - self.today - self.work @ start, 0)
            solver.setSolution(2 * count, np.arange(2 * count, dtype=np.int32), np.append(start, overtime))
        progress = work.current()
        solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(progress.cancelled))
        solver.run()
        work.check()
        return solver
