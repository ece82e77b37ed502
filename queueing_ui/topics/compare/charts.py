"""The chart that sets options side by side."""

from collections.abc import Sequence

from queueing_core.staffing import Bill
from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, bars, chart
from queueing_ui.topics.staffing.charts import COST_PARTS


def stacked_costs(
    names: Sequence[str], bills: Sequence[Bill], extras: Sequence[float], currency: str
) -> Drawing:
    parts = [
        (label, [getattr(b, name) + (name == "lost") * b.revenue_lost for b in bills], colour)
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
