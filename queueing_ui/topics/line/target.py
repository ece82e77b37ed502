"""What the user is aiming for."""

from typing import Annotated

from queueing_core import Target
from queueing_core.base import limits
from queueing_core.staffing import Crew
from queueing_ui.kit.numbers import HOUR, duration, percent
from queueing_ui.kit.spec import SMALLEST, Section, Spec

_NONE = "no target"


def _cap(label: str, help: str, low: float = 0.0) -> Spec:
    return Spec(label, help, "share", low=low, blank=_NONE)


class Goals(Section):
    service_level: Annotated[
        float | None,
        _cap("Service level", "The share of all who turn up whose service starts within the time set."),
    ] = 0.8
    within_seconds: Annotated[float, Spec("Within", "The wait that still counts as prompt.", "time")] = 20.0
    max_mean_wait_seconds: Annotated[
        float | None, Spec("Average wait at most", "Over everyone who enters.", "time", blank=_NONE)
    ] = None
    max_p_wait: Annotated[float | None, _cap("Share who wait at most", "However briefly.")] = None
    max_p_block: Annotated[float | None, _cap("Turned away at most", "Matters when the room is limited.")] = (
        None
    )
    max_p_abandon: Annotated[float | None, _cap("Giving up at most", "Matters when a patience is set.")] = (
        None
    )
    max_utilization: Annotated[
        float | None,
        _cap("Utilization at most", "A cap on the share of time busy, also called occupancy.", SMALLEST),
    ] = None
    minimum: Annotated[
        int,
        Spec(
            "Minimum at work",
            "Never plan fewer than this, even with no demand.",
            "whole",
            high=limits.MAX_COUNT,
        ),
    ] = 0
    shrinkage: Annotated[
        float,
        Spec(
            "Shrinkage",
            "The share of paid time spent away from customers: breaks, training, leave. "
            "Not waiting for work.",
            "share",
            high=0.99,
        ),
    ] = 0.0
    concurrency: Annotated[
        int,
        Spec(
            "Chats at once",
            "One person counts as this many servers, each just as fast.",
            "whole",
            low=1,
            high=20,
        ),
    ] = 1
    forecast_error: Annotated[
        float,
        Spec("Demand may be off by ±", "True demand falls this close 95 times in 100.", "share", high=0.9),
    ] = 0.1
    confidence: Annotated[
        float,
        Spec(
            "Confidence wanted",
            "The chance of meeting the target all the same.",
            "share",
            low=0.01,
            high=0.999,
        ),
    ] = 0.9
    room_follows: Annotated[
        bool, Spec("Room grows with the staff", "Keep the waiting places, as with telephone lines.", "flag")
    ] = False
    room_share: Annotated[
        float,
        Spec(
            "Room should suffice",
            "The share of the time that everyone fits.",
            "share",
            low=0.01,
            high=0.999999,
        ),
    ] = 0.95

    @property
    def crew(self) -> Crew:
        return Crew(shrinkage=self.shrinkage, concurrency=self.concurrency)

    def target(self) -> Target:
        wait = self.max_mean_wait_seconds
        return Target(
            service_level=self.service_level,
            within=self.within_seconds / HOUR,
            max_mean_wait=None if wait is None else wait / HOUR,
            max_p_wait=self.max_p_wait,
            max_p_block=self.max_p_block,
            max_p_abandon=self.max_p_abandon,
            max_utilization=self.max_utilization,
        )

    def phrase(self, goal: str) -> str:
        """One goal of the target, in words."""
        if goal == "max_mean_wait":
            return f"an average wait of at most {duration(self.max_mean_wait_seconds or 0)}"
        share = percent(getattr(self, goal), 5)
        return {
            "service_level": f"{share} within {duration(self.within_seconds)}",
            "max_p_wait": f"at most {share} waiting",
            "max_p_block": f"at most {share} turned away",
            "max_p_abandon": f"at most {share} giving up",
            "max_utilization": f"utilization of at most {share}",
        }[goal]
