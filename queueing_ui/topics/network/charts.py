"""Charts of a network's figures."""

from collections.abc import Mapping, Sequence

from queueing_core.base import Floats
from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, bars, chart, hours_in, line, point

_COLOURS = {
    "Waiting": style.WAITING,
    "In service": style.SERVING,
    "Working": style.SERVING,
    "Blocked": style.LOST,
    "Starved": style.GREY,
}


def by_station(names: Sequence[str], parts: Mapping[str, Floats], x_title: str, is_time: bool) -> Drawing:
    """Stacked hours, or stacked shares."""
    unit, factor = hours_in(max(map(sum, zip(*parts.values(), strict=True)))) if is_time else ("", 1.0)
    traces = [
        bars(values * factor, names, name, _COLOURS[name], orientation="h")
        for name, values in parts.items()
        if values.any()
    ]
    return chart(
        traces,
        f"{x_title}, {unit}" if is_time else x_title,
        "Station",
        x={} if is_time else style.SHARE,
        y={"autorange": "reversed", "type": "category"},
        barmode="stack",
        hovermode="y unified",
        showlegend=True,
        height=min(max(260, 90 + 22 * len(names)), 1200),
    )


def against_population(
    counts: Floats,
    values: Floats,
    bound: Floats,
    y_title: str,
    here: tuple[int, float],
    knee: float,
    is_time: bool,
) -> Drawing:
    unit, factor = hours_in(values.max()) if is_time else ("", 1.0)
    traces = [
        line(counts, bound * factor, "Best possible", style.GREY, "dash"),
        line(counts, values * factor, y_title, style.SERVING),
        point(here[0], here[1] * factor),
    ]
    marks = [style.upright(knee, "Knee", style.GREY)] if knee <= counts[-1] else []
    return chart(
        traces,
        "Number circulating (K)",
        f"{y_title}, {unit}" if unit else y_title,
        x=style.counts(counts[-1]),
        y={"range": [0, 1.15 * factor * max(values.max(), bound.max())]},
        marks=marks,
    )
