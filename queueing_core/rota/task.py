"""What is to be covered, and what one more person is worth in each interval."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.operation.need import Staff
from queueing_core.rota.choices import Choice
from queueing_core.rota.slots import EVERYONE, Slot

_DECAY = 1.6  # the slack that a usual target takes cuts those who wait too long to a fifth: e to the -1.6
_NOBODY_THERE = 4.0  # times as much is the first person worth


@dataclass(frozen=True, eq=False)
class Task:
    """The people needed, by interval, in `layers`: first everyone, of whom the `load` would be busy, and then
    each role. `already` are at work whatever is planned. At most `most_a_day` start on one day.

    Work that runs across the edge `lap` counts from the first interval too. Where there is none, it is 0."""

    layers: Staff
    load: Floats | None = None
    most_a_day: int | None = None
    already: Staff | int = 0
    lap: int = 0

    @property
    def needed(self) -> Staff:
        return self.layers[EVERYONE]

    @property
    def count(self) -> int:
        return self.layers.shape[1]

    @cached_property
    def missing(self) -> Staff:
        return self.layers - self.already

    def laps(self, slot: Slot) -> bool:
        """Whether its shifts may run across the lap."""
        return slot.starts[0] < self.lap < slot.starts[-1] + slot.length

    @cached_property
    def _slack(self) -> Floats:
        slack = np.sqrt(self.needed) if self.load is None else self.needed - self.load
        return np.maximum(slack, 0.5)

    @cached_property
    def _stakes(self) -> Floats:
        stakes = np.where(self.needed > 0, np.maximum(self.needed - self._slack, 0.1) / self._slack, 0.0)
        return stakes / (stakes.max() or 1.0)

    @cached_property
    def _steepness(self) -> Floats:
        return _DECAY / self._slack

    @cached_property
    def _lacking_with_nobody(self) -> Floats:
        """Where anybody is needed."""
        return np.where(self.needed > 0, self.needed, np.nan)

    def worth(self, at_work: Staff, span: slice = slice(None)) -> Floats:
        """What one more person does for service, as a share of what the last needed does at the peak.
        `at_work` is for that `span` of the intervals.

        Those who wait too long fall by the same factor with each person above the need. Below the need they
        rise steadily, so a thin shortage costs less than a deep one, and a heap of spare people buys little.
        """
        lacking = self.missing[EVERYONE, span] - at_work
        below = (lacking - 0.5) * self._steepness[span]
        worth = self._stakes[span] * (np.exp(np.minimum(below, 0)) + np.maximum(below, 0))
        return worth + _NOBODY_THERE * (lacking == self._lacking_with_nobody[span])

    def caps_on(self, choice: Choice) -> list[tuple[Hashable, int]]:
        """The limits on starts in a day that this choice counts towards."""
        caps = ((choice.shift, choice.shift.most), ("everyone", self.most_a_day))
        return [((whose, choice.slot.day), most) for whose, most in caps if most is not None]
