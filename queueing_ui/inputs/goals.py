"""What the user is aiming for, and what things cost."""

from typing import Annotated

from queueing_core import Target
from queueing_core.base.limits import MAX_COUNT
from queueing_core.staffing.costs import Costs
from queueing_ui.inputs.spec import SMALLEST, Section, Spec
from queueing_ui.text.numbers import HOUR, duration, percent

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
        Spec("Minimum at work", "Never plan fewer than this, even with no demand.", "whole", high=MAX_COUNT),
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


WAGE = Spec("Pay per server-hour", "What one person costs for one paid hour.")


class Prices(Section):
    currency: Annotated[str, Spec("Currency", "Any symbol or code.", "text", high=8)] = "$"
    wage: Annotated[float, WAGE] = 20.0
    paid: Annotated[
        str,
        Spec(
            "Servers are paid",
            kind="choice",
            choices={"always": "always", "busy": "when busy", "idle": "when idle"},
        ),
    ] = "always"
    waiting: Annotated[
        float, Spec("Cost per hour waited", "Goodwill or wages lost while one customer waits an hour.")
    ] = 15.0
    charged: Annotated[
        str,
        Spec(
            "Waiting counts", kind="choice", choices={"line": "in line", "system": "in line and in service"}
        ),
    ] = "line"
    lost: Annotated[
        float, Spec("Cost per lost customer", "For each one turned away or giving up, on top of revenue.")
    ] = 0.0
    revenue: Annotated[float, Spec("Revenue per customer", "Earned on each one served.")] = 0.0
    place: Annotated[
        float, Spec("Cost per waiting place-hour", "Rent of one seat or line, when room is limited.")
    ] = 0.0
    speed_premium: Annotated[
        float, Spec("Pay for speed", "The percent added to pay by each 1% of extra speed.", high=5)
    ] = 1.0

    def costs(self, goals: Goals, wage: float | None = None) -> Costs:
        """An hour of one server takes 1 / (1 - shrinkage) paid hours, shared between chats at once."""
        return Costs(
            server=(self.wage if wage is None else wage) / (1 - goals.shrinkage) / goals.concurrency,
            paid=self.paid,  # type: ignore[arg-type]
            waiting=self.waiting,
            charged=self.charged,  # type: ignore[arg-type]
            lost=self.lost,
            revenue=self.revenue,
            place=self.place,
        )
