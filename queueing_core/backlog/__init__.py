"""Work that can wait: how many keep up, and when the pile is gone."""

from queueing_core.backlog.calendar import WorkingTime
from queueing_core.backlog.pile import Deadline, Effort, Pile
from queueing_core.backlog.sizing import SURE, PileSizing

__all__ = ["SURE", "Deadline", "Effort", "Pile", "PileSizing", "WorkingTime"]
