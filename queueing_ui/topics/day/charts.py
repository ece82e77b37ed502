"""Charts along the clock. Times of day are in hours."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base import Floats
from queueing_ui.kit import style
from queueing_ui.kit.clock import clock_axis, clock_times, held
from queueing_ui.kit.style import Drawing, Part, bars, chart, line

PLAN = "This plan"
ALONE = "Each interval alone"
SHIFTS = "On shifts"
ROSTER = "Your roster"
_LOOKS = {
    PLAN: (style.SERVING, "dot"),
    SHIFTS: (style.GOOD, "solid"),
    ROSTER: (style.HERE, "dashdot"),
}


def need_and_cover(
    edges: Floats, staff: Mapping[str, np.ndarray], missed: Mapping[str, list[int]], y_title: str
) -> Drawing:
    """The need as an area, each cover as a line, and a cross wherever one misses the target."""
    x_title, x = clock_axis(edges[-1] - edges[0])
    area = {"fill": "tozeroy", "fillcolor": style.faint(style.SERVING)}
    traces = [held(edges, staff[PLAN], "Needed", style.SERVING, width=1.5, **area)]
    traces += [
        held(edges, people, name, *_LOOKS[name], width=3) for name, people in staff.items() if name != PLAN
    ]
    middles = (edges[1:] + edges[:-1]) / 2
    times = [time for places in missed.values() for time in clock_times(middles[places])]
    heights = [count for name, places in missed.items() for count in staff[name][places].tolist()]
    if times:
        traces.append(
            style.dots(times, heights, "Misses the target", style.LOST, "x", 11 if len(times) < 60 else 6)
        )
    return chart(
        traces,
        x_title,
        y_title,
        x=x,
        y=style.counts(max(map(max, staff.values()))),
        height=420,
        name_lines=False,
    )


def through_time(edges: Floats, values: Floats, y_title: str, marks: Sequence[Part] = ()) -> Drawing:
    """Values as each interval ends."""
    x_title, x = clock_axis(edges[-1] - edges[0])
    area: Part = {"fill": "tozeroy", "fillcolor": style.faint(style.WAITING)}
    return chart(
        [line(clock_times(edges), values, y_title, style.WAITING, **area)], x_title, y_title, x=x, marks=marks
    )


def service_levels(
    edges: Floats, levels: Mapping[str, ArrayLike], y_title: str, goal: float | None
) -> Drawing:
    x_title, x = clock_axis(edges[-1] - edges[0])
    traces = [held(edges, values, name, *_LOOKS[name]) for name, values in levels.items()]
    lowest = min([goal or 1.0, *(float(np.fmin.reduce(values, initial=1.0)) for values in levels.values())])
    return chart(
        traces,
        x_title,
        y_title,
        x=x,
        y=style.SHARE | {"range": [max(lowest - 0.1, 0), 1.01]},
        marks=[] if goal is None else [style.level(goal, "Target", style.GREY)],
    )


def spread_of_days(levels: Floats, x_title: str, goal: float | None) -> Drawing:
    counts, edges = np.histogram(levels, 20, (min(levels.min(), 0.99), levels.max()))
    drawn = bars((edges[1:] + edges[:-1]) / 2, counts / len(levels), "Share of days", style.SERVING)
    marks = [] if goal is None else [style.upright(goal, "Target", style.GOOD)]
    return chart([drawn], x_title, "Share of days", x=style.SHARE, y=style.SHARE, marks=marks, bargap=0.05)
