"""The chart that sets options side by side."""

from collections.abc import Mapping, Sequence

from queueing_core.staffing import Bill
from queueing_ui.kit import style
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.style import Drawing, bars, chart
from queueing_ui.topics.staffing.charts import COST_PARTS, part_of


def stacked_costs(
    names: Sequence[str], bills: Sequence[Bill], extras: Sequence[float], currency: str, servers: str
) -> Drawing:
    parts = [
        (servers if name == "servers" else label, [part_of(bill, name) for bill in bills], colour)
        for name, label, colour in COST_PARTS
    ]
    traces = [
        bars(values, names, label, colour, orientation="h")
        for label, values, colour in [*parts, ("Other", list(extras), style.GREY)]
        if any(values)
    ]
    y = {"autorange": "reversed", "type": "category"}
    return chart(
        traces,
        f"Cost per hour, {currency}",
        "Scenario",
        y=y,
        barmode="stack",
        hovermode="y unified",
        showlegend=True,
    )


def ranking(values: Mapping[str, float], x_title: str, kind: str, best: str) -> Drawing:
    """One figure of each option. Times come in seconds."""
    factor = 1.0
    if kind == "time":
        unit, per_hour = style.hours_in(max(values.values()) / HOUR)
        x_title, factor = f"{x_title}, {unit}", per_hour / HOUR
    colours = [style.SERVING if name == best else style.faint(style.SERVING, 0.4) for name in values]
    drawn = bars(
        [value * factor for value in values.values()], list(values), x_title, colours, orientation="h"
    )
    y = {"autorange": "reversed", "type": "category"}
    x = style.SHARE if kind == "share" else {}
    return chart(
        [drawn],
        x_title,
        "Option",
        x=x,
        y=y,
        hovermode="y unified",
        showlegend=False,
        height=160 + 45 * len(values),
    )
