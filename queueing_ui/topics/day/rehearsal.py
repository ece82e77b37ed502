"""How much one real day would differ from the next."""

import numpy as np

from queueing_core.day import rehearse
from queueing_ui.kit.blocks import Block, Cell, Chart, Notes, Table
from queueing_ui.kit.numbers import figure, percent
from queueing_ui.topics.day import charts
from queueing_ui.topics.day.case import DayCase
from queueing_ui.topics.day.charts import PLAN
from queueing_ui.topics.line.measures import within_label


def day_by_day(case: DayCase) -> list[Block]:
    inputs, outcome = case.inputs, case.final
    day, total = outcome.day, sum(case.demand.arrivals)
    if outcome.table is None or total < 1:
        return [Notes("", ["There is no steady day to simulate."])]
    repeats = int(min(max(1e6 / total, 8), 300, max(20_000 / len(day), 30)))
    arrivals, in_time = rehearse(day, outcome.servers, repeats)
    levels = np.sort(in_time.sum(axis=1)[arrivals.any(axis=1)] / arrivals.sum(axis=1)[arrivals.any(axis=1)])
    if len(levels) < 2:
        return [Notes("", ["Too few arrive to simulate."])]
    low, high = np.quantile(levels, [0.1, 0.9])
    goal, unit = inputs.target.level, "days" if len(day) * day.interval <= 24 else "repeats"
    rows = [
        ("Average over all who arrived", Cell(in_time.sum() / arrivals.sum(), "share")),
        ("± (95%)", Cell(1.96 * levels.std(ddof=1) / len(levels) ** 0.5, "share")),
        ("One in ten is below", Cell(low, "share")),
        ("One in ten is above", Cell(high, "share")),
        ("As planned", Cell(outcome.overall(), "share")),
    ]
    if goal is not None:
        rows.append((f"Share of {unit} below the target", Cell(float(np.mean(levels < goal)), "share")))
    reading = (
        f"{PLAN}, simulated on {repeats:,} {unit} with cv {figure(day.service_cv)}: "
        f"eight in ten fall between {percent(low)} and {percent(high)}."
    )
    return [
        Chart(
            "Service level, day by day",
            charts.spread_of_days(levels, within_label(day.within), goal),
            reading,
        ),
        Table(
            "Spread from day to day",
            {"Service level": "text", "Value": "number"},
            rows,
            note="Simulated, with the forecast taken as right.",
            half=True,
        ),
    ]
