"""Charts of things that unfold: a line over time, an estimate settling, a spread of times."""

from collections.abc import Mapping

import numpy as np

from queueing_core.base import Floats
from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, bars, chart, hours_in, line

_COLOURS = (style.SERVING, style.WAITING, style.GOOD)


def steps(curves: Mapping[str, tuple[Floats, Floats]], y_title: str, mean: float | None = None) -> Drawing:
    """Counts that jump at given moments, in hours. The first is shaded."""
    unit, factor = hours_in(max(times[-1] for times, _ in curves.values()))
    traces = [
        line(
            times * factor, levels, name, _COLOURS[index], style.DASHES[(0, 0, 2)[index]], width=2, steps=True
        )
        for index, (name, (times, levels)) in enumerate(curves.items())
    ]
    traces[0] |= {"fill": "tozeroy", "fillcolor": style.faint(style.SERVING)}
    marks = [] if mean is None else [style.level(mean, "Average (L)", style.HERE)]
    return chart(traces, f"Time, {unit}", y_title, y=style.counts(max(traces[0]["y"])), marks=marks)


def convergence(customers: Floats, wait: Floats, half_width: Floats, formula: float | None) -> Drawing:
    unit, factor = hours_in(max(wait.max(), formula or 0))
    traces = [
        style.band(
            customers,
            np.maximum(wait - half_width, 0) * factor,
            (wait + half_width) * factor,
            "95% interval",
            style.SERVING,
        ),
        line(customers, wait * factor, "Simulated", style.SERVING),
    ]
    if formula is not None:
        traces.append(line(customers[[0, -1]], [formula * factor] * 2, "Formula", style.WAITING, "dash"))
    return chart(traces, "Customers simulated", f"Average wait (Wq), {unit}")


def histogram(
    edges: Floats, shares: Floats, name: str, curves: Mapping[str, Floats], x_title: str, y_title: str
) -> Drawing:
    """Shares between edges in hours, with the shares that other models give over them."""
    unit, factor = hours_in(edges[-1])
    middles = (edges[1:] + edges[:-1]) / 2 * factor
    traces = [bars(middles, shares, name, style.SERVING)]
    traces += [
        line(middles, values, label, *style.series(index))
        for index, (label, values) in enumerate(curves.items(), 1)
    ]
    return chart(traces, f"{x_title}, {unit}", y_title, y=style.SHARE, bargap=0.05)
