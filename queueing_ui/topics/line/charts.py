"""Charts of one station."""

from collections.abc import Mapping

import numpy as np

from queueing_core.base import Floats, Occupancy
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Span
from queueing_ui.kit.style import Drawing, bars, chart, hours_in, line, point

_MOST_BARS = 60


def likely_states(occupancy: Occupancy) -> Span:
    """The fewest and the most present that are worth showing."""
    low, high = occupancy.quantile(0.0005), max(occupancy.quantile(0.99), min(occupancy.last, 4), 1)
    low = 0 if low < 0.2 * high else low
    high = occupancy.last if occupancy.gap == 1 and occupancy.last <= high * 1.2 + 3 else high
    return low, high


def state_bins(states: Span, servers: int | None) -> tuple[np.ndarray, int]:
    """The first state of each bar, and the bars' width. No bar straddles the start of the line."""
    low, high = map(int, states)
    width = (high - low) // _MOST_BARS + 1
    first = low - (low - (servers or -1) - 1) % width
    return np.arange(first, high + 1, width), width


def occupancy_bars(
    occupancy: Occupancy, states: Span, servers: int | None, x_title: str, y_title: str
) -> Drawing:
    firsts, width = state_bins(states, servers)
    beyond = occupancy.more_than(firsts + width - 1)
    chances, middles = occupancy.more_than(firsts - 1) - beyond, firsts + (width - 1) / 2
    queued = firsts > (servers or np.inf)
    traces = [
        bars(middles[chosen], chances[chosen], name, colour, width=0.85 * width)
        for chosen, name, colour in (
            (~queued, "No line", style.SERVING),
            (queued, "A line", style.WAITING),
        )
        if chosen.any()
    ]
    return chart(
        traces,
        x_title + (f", {width:,} to a bar" if width > 1 else ""),
        y_title,
        x=style.counts(len(firsts) * width),
        y=style.SHARE,
        barmode="overlay",
        showlegend=bool(queued.any()),
    )


def load_curves(
    curves: Mapping[str, tuple[Floats, Floats]],
    y_title: str,
    here: tuple[float, float] | None,
    *,
    top: float | None = None,
    log: bool = False,
    x_title: str = "Utilization (ρ)",
    is_time: bool = False,
) -> Drawing:
    """Values against load; times come in hours. `top` keeps the blow-up from flattening the rest."""
    highest = max(float(values.max()) for _, values in curves.values())
    top = min(top or highest, highest) or 1.0
    unit, factor = hours_in(top) if is_time else ("", 1.0)
    traces = [
        line(loads, values * factor, name, *style.series(index))
        for index, (name, (loads, values)) in enumerate(curves.items())
    ]
    reach = max(1.0, *(float(loads[-1]) for loads, _ in curves.values()))
    y: style.Part = {"range": [0, top * factor * 1.05]}
    if log:
        y = {
            "type": "log",
            "dtick": 1,
            "tickformat": ",~r",
            "range": [np.log10(top * factor) - 3, np.log10(top * factor) + 1],
        }
    return chart(
        traces + ([point(here[0], here[1] * factor)] if here else []),
        x_title,
        f"{y_title}, {unit}" if unit else y_title,
        x=style.SHARE | {"range": [0, reach * 1.01]},
        y=y,
    )


def wait_curves(
    times: Floats, levels: Mapping[str, Floats], goal: tuple[float, float] | None, served: str
) -> Drawing:
    unit, factor = hours_in(times[-1])
    traces = [
        line(times * factor, shares, name, *style.series(index))
        for index, (name, shares) in enumerate(levels.items())
    ]
    if goal and goal[0] <= times[-1]:
        traces.append(point(goal[0] * factor, goal[1], "Your target", style.GOOD, "star"))
    return chart(traces, f"Wait, {unit}", f"{served} by then", y=style.WHOLE_SHARE, showlegend=True)
