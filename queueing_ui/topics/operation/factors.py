"""What advice on any plan over time may turn on."""

from collections.abc import Iterator
from functools import partial

from queueing_ui.kit.factor import Factor
from queueing_ui.topics.line.factors import (
    of_the_target,
    scaled_demand,
    service_time,
    spread_and_patience,
    time_off,
)
from queueing_ui.topics.operation.changes import with_service
from queueing_ui.topics.operation.setup import Setup

_OPENING_HOURS = {40: "Mon-Fri 9-17", 50: "Mon-Fri 8-18", 60: "Mon-Fri 8-20", 84: "Mon-Sun 8-20", 168: "24/7"}


def of_an_operation(setup: Setup, has_leave_apart: bool = False) -> Iterator[Factor]:
    yield scaled_demand("demand.scale", setup.saved.scale, setup.demand.a_week, "a week")
    yield service_time(setup.served, lambda seconds: with_service(setup, service_seconds=seconds))
    yield from spread_and_patience(setup.served, partial(with_service, setup))
    yield from of_the_target(setup.aims, setup.served.service_seconds)
    yield time_off(setup.target, has_leave_apart)
    is_only_a_volume = setup.saved.a_month is not None and not (setup.saved.has_a_table or setup.saved.days)
    if is_only_a_volume and not setup.operation.is_given("hours"):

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
