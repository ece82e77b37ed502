"""What the user is aiming for."""

from dataclasses import replace
from typing import Annotated

from queueing_core import Target
from queueing_core.base import limits
from queueing_core.staffing import Crew, goals
from queueing_core.text import Range
from queueing_ui.kit.blocks import Premise, premise
from queueing_ui.kit.numbers import HOUR, duration, listed, percent
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import SMALLEST, Spec

_NEARLY_ALL = 0.999
_NONE = "no target"

CAPS = ("max_mean_wait_seconds", "max_p_wait", "max_p_block", "max_p_abandon")
_LOSSES, _MOST_OF_THEM = (0.0005, 0.3), (0.05, 1)


def _cap(label: str, help: str, low: float = 0.0, plausible: Range | None = None) -> Spec:
    return Spec(label, help, "share", low=low, blank=_NONE, plausible=plausible)


class Goals(Section):
    service_level: Annotated[
        float | None,
        Spec(
            "Service level",
            "The share of all who turn up whose service starts within the time set.",
            "share",
            blank=_NONE,
            example=True,
            plausible=_MOST_OF_THEM,
        ),
    ] = 0.8
    within_seconds: Annotated[
        float, Spec("Within", "The wait that still counts as prompt.", "time", example=True)
    ] = 20.0
    max_mean_wait_seconds: Annotated[
        float | None, Spec("Average wait at most", "Over everyone who enters.", "time", blank=_NONE)
    ] = None
    max_p_wait: Annotated[float | None, _cap("Share who wait at most", "However briefly.")] = None
    max_p_block: Annotated[
        float | None,
        _cap(
            "Turned away at most", "With unlimited room, this plans for no waiting at all.", plausible=_LOSSES
        ),
    ] = None
    max_p_abandon: Annotated[
        float | None,
        _cap(
            "Giving up at most",
            "With no patience set, whoever has to wait is taken to give up.",
            plausible=_LOSSES,
        ),
    ] = None
    max_utilization: Annotated[
        float | None,
        _cap(
            "Utilization at most",
            "A cap on the share of time busy, also called occupancy.",
            SMALLEST,
            _MOST_OF_THEM,
        ),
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
        float,
        Spec(
            "Chats at once",
            "One person counts as this many servers, each just as fast. It may be an average, such as 1.6.",
            low=1,
            high=20,
        ),
    ] = 1.0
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

    measured_error: Annotated[
        float | None, Spec("Error measured on Forecast", kind="share", high=0.9, blank="none")
    ] = None

    done_share: Annotated[
        float | None,
        _cap(
            "Share done in time",
            "Of all who turn up. Whoever gives up or is turned away is not done.",
            plausible=_MOST_OF_THEM,
        ),
    ] = None
    done_seconds: Annotated[
        float, Spec("Done within", "Waiting plus service.", "time", low=SMALLEST, example=True)
    ] = 600.0

    not_known: Annotated[
        str,
        Spec("Asked, and not known", "The paths of those inputs.", "text", high=1000, is_never_tried=True),
    ] = ""

    def attainable(self) -> "Goals":
        """With the nearest that can be met in place of a goal of all or none, which chance rules out."""
        nearest = {name: _NEARLY_ALL for name in ("service_level", "done_share") if getattr(self, name) == 1}
        nearest |= {name: round(1 - _NEARLY_ALL, 9) for name in CAPS[1:] if getattr(self, name) == 0}
        return self.model_copy(update=nearest) if nearest else self

    def about_the_nearest(self) -> list[str]:
        if self.attainable() == self:
            return []
        return [
            "No staffing is right for every single customer, so this plans for "
            f"{percent(_NEARLY_ALL, 3)} of them."
        ]

    @property
    def error_is_measured(self) -> bool:
        return self.measured_error is not None and not self.is_given("forecast_error")

    @property
    def demand_error(self) -> float:
        """As the user gave it, or else as Forecast measured it."""
        return (self.measured_error or 0.0) if self.error_is_measured else self.forecast_error

    @property
    def crew(self) -> Crew:
        return Crew(shrinkage=self.shrinkage, concurrency=self.concurrency)

    @property
    def has_own_level(self) -> bool:
        return self.service_level is not None and self.is_given("service_level", "within_seconds")

    @property
    def level(self) -> float | None:
        """The service level in force. The example gives way to any goal for service that the user sets."""
        has_cap = any(getattr(self, cap) is not None for cap in CAPS)
        return None if has_cap and not self.has_own_level else self.service_level

    @property
    def level_is_example(self) -> bool:
        return self.level is not None and not self.has_own_level

    @property
    def called(self) -> str:
        return "the example target" if self.level_is_example else "the target"

    def own_target(self) -> Target:
        """For one line, without the example."""
        level = self.service_level if self.has_own_level else None
        return replace(
            self.target(),
            service_level=level,
            done_share=self.done_share,
            done_within=self.done_seconds / HOUR,
        )

    def line_target(self) -> Target:
        """With the goal for total time, which only a steady line is planned for."""
        return self.target() if self.done_share is None else self.own_target()

    def wanted(self, target: Target) -> str:
        """The goals of `target` in words."""
        return listed(
            [
                f"the example target of {self.phrase(goal)}"
                if goal == "service_level" and self.level_is_example
                else self.phrase(goal)
                for goal in goals(target)
            ]
        )

    def premises(self, target: Target) -> list[Premise]:
        found = []
        for goal in goals(target):
            if goal == "done_share":
                found += [premise("target", self, name) for name in ("done_share", "done_seconds")]
            elif goal != "service_level":
                found.append(Premise("Target", self.phrase(goal), True, ()))
            elif self.is_given("service_level") == self.is_given("within_seconds"):
                paths = ("target.service_level", "target.within_seconds")
                found.append(Premise("Target", self.phrase(goal), self.has_own_level, paths))
            else:
                found += [premise("target", self, name) for name in ("service_level", "within_seconds")]
        usual = {"shrinkage": 0, "minimum": 0, "concurrency": 1}
        return found + [
            premise("target", self, name) for name, value in usual.items() if getattr(self, name) != value
        ]

    def target(self) -> Target:
        wait = self.max_mean_wait_seconds
        return Target(
            service_level=self.level,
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
            return f"an average wait of at most {duration(self.max_mean_wait_seconds or 0, 4)}"
        share = percent(getattr(self, goal), 5)
        return {
            "service_level": f"{share} within {duration(self.within_seconds, 4)}",
            "done_share": f"{share} done within {duration(self.done_seconds, 4)}",
            "max_p_wait": f"at most {share} waiting",
            "max_p_block": f"at most {share} turned away",
            "max_p_abandon": f"at most {share} giving up",
            "max_utilization": f"utilization of at most {share}",
        }[goal]
