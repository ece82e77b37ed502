"""What advice on any plan over time may turn on."""

from collections.abc import Iterator

from queueing_ui.kit.factor import Factor
from queueing_ui.topics.line.factors import (
    of_the_target,
    scaled_demand,
    service_time,
    spread_and_patience,
    time_off,
)
from queueing_ui.topics.operation.setup import Setup

_OPENING_HOURS = {40: "Mon-Fri 9-17", 50: "Mon-Fri 8-18", 60: "Mon-Fri 8-20", 84: "Mon-Sun 8-20", 168: "24/7"}


def of_an_operation(setup: Setup, has_leave_apart: bool = False) -> Iterator[Factor]:
    if not setup.operation.times_are_in_table or setup.source != "table":
        yield service_time(setup.served, lambda seconds: setup.with_service(service_seconds=seconds))
    yield from spread_and_patience(setup.served, setup.with_service)
    yield from of_the_target(setup.aims, setup.served.service_seconds)
    yield time_off(setup.target, has_leave_apart)
    if setup.source == "volume" and not setup.operation.is_given("hours"):

        def nearest(hours: float | str) -> str:
            if isinstance(hours, str):  # as it was typed
                return hours
            return _OPENING_HOURS[min(_OPENING_HOURS, key=lambda usual: abs(usual - hours))]

        why = "The same demand over longer hours takes more people."
        now = setup.hours.hours_a_week
        yield Factor(
            "your opening hours",
            "operation.hours",
            now,
            (40, 60, 84, 168),
            nearest,
            why,
            "When are you open?",
            changes=lambda hours: {"operation.hours": nearest(hours)},
        )


def of_a_week(setup: Setup, has_leave_apart: bool = False) -> Iterator[Factor]:
    yield scaled_demand("operation.scale", setup.operation.scale, setup.demand.a_week, "a week")
    yield from of_an_operation(setup, has_leave_apart)
