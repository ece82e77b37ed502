"""Axes that hold still while a slider is dragged, so that it is the data which is seen to move."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from queueing_ui.kit.blocks import Answer, Chart
from queueing_ui.kit.style import Drawing, Part

_HEADROOM = 1.06


def with_fixed_axes(answer: Answer, earlier: Mapping[str, Chart] | None = None) -> Answer:
    """Each chart has ranges of its own, or those of the `earlier` chart of its title."""

    def fixed(chart: Chart) -> Chart:
        held = _held_to(chart, earlier or {})
        return replace(held, figure=_with_ranges(held.figure))

    return replace(
        answer, blocks=[fixed(each) if isinstance(each, Chart) else each for each in answer.blocks]
    )


def _with_ranges(drawing: Drawing) -> Drawing:
    """With a range on each axis of numbers that has none."""
    layout = dict(drawing["layout"])
    for side in "xy":
        axis = layout[f"{side}axis"]
        if "range" not in axis and (found := _range(drawing, side)):
            layout[f"{side}axis"] = axis | {"range": found}
    return drawing | {"layout": layout}


def _range(drawing: Drawing, side: str) -> list[float] | None:
    values = [value for trace in drawing["data"] for value in trace[side] if value is not None]
    if not values or isinstance(values[0], str) or "type" in drawing["layout"][f"{side}axis"]:
        return None
    values += [mark[f"{side}0"] for mark in drawing["layout"]["shapes"] if f"{side}ref" not in mark]
    numbers = np.array(values, float)
    low, high = float(np.nanmin(numbers)), float(np.nanmax(numbers))
    if side == "y":
        return [min(low, 0) * _HEADROOM, high * _HEADROOM or 1]
    if places := sorted(x for trace in drawing["data"] if trace["type"] == "bar" for x in trace["x"]):
        half_a_bar = (places[1] - places[0]) / 2 if len(places) > 1 else 0.5
        return [low - half_a_bar, high + half_a_bar]
    return [low, high] if high > low else None


def _held_to(chart: Chart, earlier: Mapping[str, Chart]) -> Chart:
    """On the axes of the earlier chart of its title. An axis that now measures something else is let go."""
    held = earlier.get(chart.title)
    if held is None:
        return chart
    drawing = chart.over(held.span) if chart.over and held.span else chart.figure
    layout, before = dict(drawing["layout"]), _with_ranges(held.figure)["layout"]
    for name in ("xaxis", "yaxis"):
        axis = before[name]
        if "range" not in axis or axis["title"] != layout[name]["title"]:
            continue
        if name == "yaxis" or chart.focus is None or axis["range"][0] < chart.focus < axis["range"][1]:
            layout[name] = axis
    traces = [_kept_in_view(trace, layout) for trace in drawing["data"]]
    return replace(chart, figure={"data": traces, "layout": layout})


def _kept_in_view(trace: Part, layout: Part) -> Part:
    """Marks are drawn over the edges of a chart, so one that has left it would lie on the page."""
    if trace.get("cliponaxis", True) or "marker" not in trace:
        return trace
    top = layout["yaxis"].get("range", (0, np.inf))[1]
    left, right = layout["xaxis"].get("range", (-np.inf, np.inf))
    if len(trace["x"]) == 1 and left <= trace["x"][0] <= right:
        if trace["y"][0] <= top or layout["yaxis"].get("type") == "log":
            return trace
        return trace | {"y": [top], "marker": trace["marker"] | {"symbol": "triangle-up"}}
    return trace | {"cliponaxis": True}
