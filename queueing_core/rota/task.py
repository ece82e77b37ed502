"""What is to be covered, and what one more person is worth in each interval."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.operation.need import Staff
from queueing_core.rota.weeks import Step

_DECAY = 1.6  # the slack that a usual target takes cuts those who wait too long to a fifth: e to the -1.6
_NOBODY_THERE = 4.0  # times as much is the first person worth


@dataclass(frozen=True, eq=False)
class Task:
    """The people `needed` in each interval, of whom the `load` would be busy. At most `most_a_day` start on
    one day. `already` are at work whatever is planned."""

    needed: Staff
    load: Floats | None = None
    most_a_day: int | None = None
    already: Staff | int = 0

    @cached_property
    def missing(self) -> Staff:
        return self.needed - self.already

    @cached_property
    def _slack(self) -> Floats:
        slack = np.sqrt(self.needed) if self.load is None else self.needed - self.load
        return np.maximum(slack, 0.5)

    @cached_property
    def _stakes(self) -> Floats:
        stakes = np.where(self.needed > 0, np.maximum(self.needed - self._slack, 0.1) / self._slack, 0.0)
        return stakes / (stakes.max() or 1.0)

    def worth(self, at_work: Staff) -> Floats:
        """What one more person does for service, as a share of what the last needed does at the peak.

        Those who wait too long fall by the same factor with each person above the need. Below the need they
        rise steadily, so a thin shortage costs less than a deep one, and a heap of spare people buys little.
        """
        below = _DECAY * (self.missing - at_work - 0.5) / self._slack
        worth = self._stakes * np.where(below > 0, 1 + below, np.exp(np.minimum(below, 0)))
        return np.where((at_work + self.already == 0) & (self.needed > 0), worth + _NOBODY_THERE, worth)

    def caps_on(self, step: Step) -> list[tuple[Hashable, int]]:
        """The limits on starts in a day that this step counts towards."""
        if not (step.shift and step.slot):
            return []
        caps = ((step.shift, step.shift.most), ("everyone", self.most_a_day))
        return [((whose, step.slot.day), most) for whose, most in caps if most is not None]
