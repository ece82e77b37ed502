"""A line that gets more work than it can do."""

from collections.abc import Mapping

import numpy as np

from queueing_core import Station
from queueing_core.base import pace_of
from queueing_core.models import line_under_overload
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Chart, Span
from queueing_ui.kit.numbers import HOUR, duration, figure, percent

SERVICES_WATCHED = 600  # at each server


def is_overloaded(load: float) -> bool:
    return load > 1 - 1e-9


def how_it_grows(station: Station, load: float, subject: str) -> str:
    if load < 1 + 1e-9:
        return (
            f"At 100% there is no idle time to clear a rush. {subject} never settles, and drifts ever longer."
        )
    every = duration(HOUR / ((load - 1) * (station.servers or 1) * station.service_rate))
    return (
        f"At {percent(load, 4)}, more work arrives than can be done. {subject} grows without end, by one "
        f"every {every}."
    )


def growth_chart(lines: Mapping[str, tuple[Station, int]], width: float = 2.5) -> Chart:
    """Each line is a station, and how many copies of it there are."""
    first, _ = next(iter(lines.values()))
    hours = SERVICES_WATCHED / pace_of(first)

    def over(span: Span) -> style.Drawing:
        times = span[1] * np.linspace(0, 1, 25) ** 2
        unit, factor = style.hours_in(span[1])
        traces = [
            style.line(
                times * factor,
                copies * line_under_overload(station, times),
                name,
                *style.series(at),
                width=width,
            )
            for at, (name, (station, copies)) in enumerate(lines.items())
        ]
        return style.chart(traces, f"Time since opening, {unit}", "Waiting in line")

    waiting = round(float(line_under_overload(first, np.array([hours]))[0]))
    reading = (
        f"About {figure(waiting)} are waiting after {duration(hours * HOUR, 4)}, from an empty start. "
        "Approximate."
    )
    return Chart("The line keeps growing", over((0, hours)), reading, span=(0, hours), over=over)
