"""Charts for choosing a staffing, and between scenarios."""

from collections.abc import Mapping
from typing import Any

from queueing_core.staffing import Bill
from queueing_ui.kit import style
from queueing_ui.kit.style import Drawing, bars, chart, line, point

COST_PARTS = (
    ("servers", "Servers", style.SERVING),
    ("waiting", "Waiting", style.WAITING),
    ("lost", "Lost customers", style.LOST),
    ("room", "Room", style.SKY),
)


def cost_curves(
    bills: Mapping[Any, Bill], x_title: str, currency: str, here: float | None, *, whole: bool = True
) -> Drawing:
    """Revenue lost counts with the lost customers, so that the lowest total is the highest profit."""
    xs = list(bills)
    parts = {
        name: [getattr(b, name) + (name == "lost") * b.revenue_lost for b in bills.values()]
        for name, *_ in COST_PARTS
    }
    totals = [b.total + b.revenue_lost for b in bills.values()]
    traces = [
        line(xs, parts[name], label, colour, style.DASHES[1 + index % 3], width=2)
        for index, (name, label, colour) in enumerate(COST_PARTS)
        if name != "room" or any(parts[name])
    ]
    traces.append(line(xs, totals, "Total", style.GOOD, width=3.5))
    values = [*totals]
    if any(b.revenue for b in bills.values()):
        values += (profits := [b.profit for b in bills.values()])
        traces.append(line(xs, profits, "Profit", style.OLIVE))
    traces.append(point(xs[totals.index(min(totals))], min(totals), "Cheapest", style.GOOD, "star"))
    top = min(max(values), max(3 * min(totals), totals[-1], *values[len(totals) :])) or 1.0
    return chart(
        traces,
        x_title,
        f"Per hour, {currency}" if currency else "Cost per hour",
        x=style.counts(xs[-1] - xs[0]) if whole else style.SHARE,
        y={"range": [max(min(0, *values), -top), top * 1.08], "hoverformat": ",.2f"},
        marks=[style.upright(here, "You are here")] if here is not None and xs[0] <= here <= xs[-1] else [],
    )


def shares_by_staff(
    shares: Mapping[str, Mapping[int, float]],
    x_title: str,
    y_title: str,
    goal: tuple[float, str] | None,
    here: int | None,
) -> Drawing:
    """The first series as bars, the rest as lines."""
    (name, first), *others = shares.items()
    traces = [bars(list(first), list(first.values()), name, style.SERVING)]
    traces += [line(list(values), list(values.values()), name, style.GREY, "dash") for name, values in others]
    if here is not None and here in first:
        traces.append(point(here, first[here]))
    marks = [style.level(*goal)] if goal else []
    return chart(
        traces, x_title, y_title, x=style.counts(max(first) - min(first)), y=style.WHOLE_SHARE, marks=marks
    )


def tornado(swings: Mapping[str, tuple[float, float]], now: float, change: str, x_title: str) -> Drawing:
    names = list(swings)
    traces = [
        bars(
            [pair[side] - now for pair in swings.values()],
            names,
            f"{change} {word}",
            colour,
            base=now,
            orientation="h",
            customdata=[pair[side] for pair in swings.values()],
            hovertemplate="%{customdata:.1%}",
        )
        for side, word, colour in ((0, "lower", style.SKY), (1, "higher", style.WAITING))
    ]
    return chart(
        traces,
        x_title,
        "Input changed",
        x=style.SHARE,
        y={"autorange": "reversed", "type": "category"},
        marks=[style.upright(now, "Now")],
        barmode="overlay",
        hovermode="y unified",
    )
