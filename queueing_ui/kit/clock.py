"""Chart axes along the clock and the week. Times are hours from a Monday's midnight."""

import datetime
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base import Floats
from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, Part, chart

# On a date axis Plotly labels ticks and hovers as times of day. The first of January 2024 was a Monday.
_MONDAY = np.datetime64("2024-01-01T00:00:00")
SEVERAL_DAYS = 36
_LONG_CLOSURE = 3
_GAP = 0.5  # of a closure, which is drawn at each of its ends
_MOST_TICKS = 15


def clock_times(hours: ArrayLike) -> list[str]:
    return np.datetime_as_string(
        _MONDAY + np.round(np.asarray(hours) * 3600).astype("timedelta64[s]")
    ).tolist()


def hours_until(date: datetime.date) -> float:
    """Where a real date's midnight lies on this clock."""
    return float((np.datetime64(date) - _MONDAY) / np.timedelta64(1, "h"))


def clock_axis(span: float) -> tuple[str, Part]:
    if span > SEVERAL_DAYS:
        return "Day and time", {"type": "date", "tickformat": "%a %H:%M", "hoverformat": "%a %H:%M"}
    return "Time of day", {"type": "date", "tickformat": "%H:%M", "hoverformat": "%H:%M"}


def without_closed_hours(drawing: Drawing, edges: Floats, is_closed: Sequence[bool]) -> Drawing:
    """Over several days, each long closure shrinks to a narrow gap, and each opening gets a tick."""
    closures, hidden, first = [], [], 0
    for closed, run in groupby(is_closed):
        last = first + len(list(run))
        if closed and edges[last] - edges[first] >= _LONG_CLOSURE:
            start, end = float(edges[first]), float(edges[last])
            closures.append((start, end))
            # The last closed interval stays in view, since the step up at opening is drawn from its start.
            hidden.append((start + _GAP, min(end - _GAP, float(edges[last - 1]))))
        first = last
    if not closures or edges[-1] - edges[0] <= SEVERAL_DAYS:
        return drawing
    openings = [] if closures[0][0] == edges[0] else [float(edges[0])]
    openings += [end for _, end in closures if end < edges[-1]]
    x = {"rangebreaks": [{"bounds": clock_times([start, end])} for start, end in hidden if start < end]}
    ticks = {"tickvals": clock_times(openings[:: len(openings) // _MOST_TICKS + 1])}
    layout = drawing["layout"]
    return drawing | {"layout": layout | {"xaxis": layout["xaxis"] | x | ticks}}


def week_map(hours: Sequence[str], days: Sequence[str], values: Floats, name: str) -> Drawing:
    y = {"autorange": "reversed", "type": "category"}
    return chart(
        [style.heat(hours, days, values, name)],
        "Time of day",
        "Day",
        x={"type": "category", "nticks": 12},
        y=y,
        hovermode="closest",
    )


def held(edges: Floats, values: ArrayLike, name: str, colour: str, dash: str = "solid", **look: Any) -> Part:
    """Values that each hold from one edge to the next."""
    values = np.asarray(values, dtype=float)
    return style.line(
        clock_times(edges), np.append(values, values[-1]), name, colour, dash, steps=True, **look
    )
