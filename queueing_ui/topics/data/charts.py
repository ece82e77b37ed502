"""Charts of what a file holds. Times of day are in hours."""

from collections.abc import Mapping

from queueing_core.base import Floats
from queueing_ui.kit import style
from queueing_ui.kit.clock import clock_axis, clock_times
from queueing_ui.kit.style import Drawing, bars, chart, line


def arrival_profile(starts: Floats, step: float, rates: Floats, mean: float) -> Drawing:
    x_title, x = clock_axis(24)
    drawn = bars(
        clock_times(starts + step / 2), rates, "Arrivals per hour", style.SERVING, width=step * 3_300_000
    )
    return chart(
        [drawn], x_title, "Arrivals per open hour", x=x, marks=[style.level(mean, "Average", style.HERE)]
    )


def counts_through_day(curves: Mapping[str, tuple[Floats, Floats]], y_title: str) -> Drawing:
    x_title, x = clock_axis(24)
    traces = [
        line(clock_times(hours), levels, name, colour, width=1.5, steps=True)
        for (name, (hours, levels)), colour in zip(
            curves.items(), (style.SERVING, style.WAITING), strict=False
        )
    ]
    return chart(traces, x_title, y_title, x=x, y=style.counts(max(traces[0]["y"])))
