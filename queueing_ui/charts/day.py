"""Charts along the clock. Times of day are in hours."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from queueing_core.base.performance import Floats
from queueing_ui.charts import base
from queueing_ui.charts.base import Drawing, Part, bars, chart, line

# On a date axis Plotly labels ticks and hovers as times of day. The first of January 2024 was a Monday.
_MONDAY = np.datetime64("2024-01-01T00:00:00")


def _moments(hours: ArrayLike) -> list[str]:
    return np.datetime_as_string(
        _MONDAY + np.round(np.asarray(hours) * 3600).astype("timedelta64[s]")
    ).tolist()


def _clock(span: float) -> tuple[str, Part]:
    if span > 36:
        return "Day and time", {"type": "date", "tickformat": "%a %H:%M", "hoverformat": "%a %H:%M"}
    return "Time of day", {"type": "date", "tickformat": "%H:%M", "hoverformat": "%H:%M"}


def _held(
    edges: Floats, values: ArrayLike, name: str, colour: str, dash: str = "solid", **style: object
) -> Part:
    """Values that each hold from one edge to the next."""
    values = np.asarray(values, dtype=float)
    return line(_moments(edges), np.append(values, values[-1]), name, colour, dash, steps=True, **style)  # type: ignore[arg-type]


def arrival_profile(starts: Floats, step: float, rates: Floats, mean: float) -> Drawing:
    x_title, x = _clock(24)
    drawn = bars(
        _moments(starts + step / 2), rates, "Arrivals per hour", base.SERVING, width=step * 3_300_000
    )
    return chart(
        [drawn], x_title, "Arrivals per open hour", x=x, marks=[base.level(mean, "Average", base.HERE)]
    )


def week_map(hours: Sequence[str], days: Sequence[str], values: Floats, name: str) -> Drawing:
    y = {"autorange": "reversed", "type": "category"}
    return chart(
        [base.heat(hours, days, values, name)],
        "Time of day",
        "Day",
        x={"type": "category", "nticks": 12},
        y=y,
        hovermode="closest",
    )


def counts_through_day(curves: Mapping[str, tuple[Floats, Floats]], y_title: str) -> Drawing:
    x_title, x = _clock(24)
    traces = [
        line(_moments(hours), levels, name, colour, width=1.5, steps=True)
        for (name, (hours, levels)), colour in zip(curves.items(), (base.SERVING, base.WAITING), strict=False)
    ]
    return chart(traces, x_title, y_title, x=x, y=base.counts(max(traces[0]["y"])))


def staffing(edges: Floats, load: Floats, staff: Mapping[str, ArrayLike], y_title: str) -> Drawing:
    x_title, x = _clock(edges[-1] - edges[0])
    traces = [
        _held(
            edges,
            load,
            "Work arriving (erlangs)",
            base.GREY,
            width=1,
            fill="tozeroy",
            fillcolor=base.faint(base.GREY),
        )
    ]
    traces += [_held(edges, values, name, *_LOOKS[name]) for name, values in staff.items()]
    return chart(traces, x_title, y_title, x=x)


def service_levels(
    edges: Floats, levels: Mapping[str, ArrayLike], y_title: str, goal: float | None
) -> Drawing:
    x_title, x = _clock(edges[-1] - edges[0])
    traces = [_held(edges, values, name, *_LOOKS[name]) for name, values in levels.items()]
    lowest = min([goal or 1.0, *(float(np.fmin.reduce(values, initial=1.0)) for values in levels.values())])
    return chart(
        traces,
        x_title,
        y_title,
        x=x,
        y=base.SHARE | {"range": [max(lowest - 0.1, 0), 1.01]},
        marks=[] if goal is None else [base.level(goal, "Target", base.GREY)],
    )


def shift_bars(
    labels: Sequence[str], spans: Sequence[Sequence[tuple[float, float]]], people: Sequence[int], span: float
) -> Drawing:
    """One row for each start of a shift, with a gap for its break."""
    x_title, x = _clock(span)
    rows = [
        (label, start, end, count)
        for label, parts, count in zip(labels, spans, people, strict=True)
        for start, end in parts
    ]
    drawn = bars(
        [(end - start) * 3_600_000 for _, start, end, _ in rows],
        [label for label, *_ in rows],
        "At work",
        base.GOOD,
        base=_moments([start for _, start, *_ in rows]),
        orientation="h",
        text=[f"{count:,}" for *_, count in rows],
        textposition="inside",
        textangle=0,
        constraintext="none",
        textfont={"size": 12, "color": "black"},
        insidetextanchor="middle",
        hovertemplate="%{y}: %{text} at work<extra></extra>",
    )
    y = {"autorange": "reversed", "type": "category"}
    return chart(
        [drawn],
        x_title,
        "Shift",
        x=x,
        y=y,
        height=min(max(320, 100 + 20 * len(labels)), 1400),
        hovermode="closest",
        barmode="overlay",
    )


PLAN, ALONE, SHIFTS, ROSTER = "This plan", "Each interval alone", "On shifts", "Your roster"
_LOOKS = {
    PLAN: (base.SERVING, "solid"),
    ALONE: (base.WAITING, "dash"),
    SHIFTS: (base.GOOD, "dot"),
    ROSTER: (base.HERE, "dashdot"),
}


def spread_of_days(levels: Floats, x_title: str, goal: float | None) -> Drawing:
    counts, edges = np.histogram(levels, 20, (min(levels.min(), 0.99), levels.max()))
    drawn = bars((edges[1:] + edges[:-1]) / 2, counts / len(levels), "Share of days", base.SERVING)
    marks = [] if goal is None else [base.upright(goal, "Target", base.GOOD)]
    return chart([drawn], x_title, "Share of days", x=base.SHARE, y=base.SHARE, marks=marks, bargap=0.05)
