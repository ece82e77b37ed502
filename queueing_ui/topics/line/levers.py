"""The usual changes to a target and to time off, for a line or for an operation."""

from dataclasses import replace

from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.section import specs
from queueing_ui.topics.line.target import CAPS, Goals

_GOALS = specs(Goals)
SERVICE_LEVEL = of_an_input(
    "target.service_level", _GOALS["service_level"], name="service_level", example="70%"
)
WITHIN = of_an_input(
    "target.within_seconds",
    replace(_GOALS["within_seconds"], label="Served within"),
    name="within",
    example="60 s",
)
SHRINKAGE = of_an_input(
    "target.shrinkage", _GOALS["shrinkage"], name="shrinkage", example="28%", is_work=True
)
MORE_TARGETS = tuple(f"target.{name}" for name in (*CAPS, "max_utilization", "minimum"))
AIMS = (*SERVICE_LEVEL.paths, *WITHIN.paths, *MORE_TARGETS, "target.done_share", "target.done_seconds")
# A line that is pinned where its servers are set by hand is Today as it is shown, and not as it is advised.
AS_SHOWN = ("line.arrival_rate", "line.service_seconds", "line.servers")
