"""The day at a glance: staff against demand, and the service that it gives."""

import numpy as np

from queueing_ui.kit.blocks import Block, Chart
from queueing_ui.kit.clock import week_map
from queueing_ui.kit.numbers import listed, percent
from queueing_ui.kit.style import Drawing
from queueing_ui.kit.typed import write_clock
from queueing_ui.topics.day import charts
from queueing_ui.topics.day.case import DayCase
from queueing_ui.topics.line.measures import within_label


def overview(case: DayCase) -> list[Block]:
    day, edges = case.plan.day, case.edges
    peak, several_days = int(case.plan.people.argmax()), edges[-1] - edges[0] > 36
    people = {name: outcome.people for name, outcome in case.outcomes.items()}
    followed = {name: outcome for name, outcome in case.outcomes.items() if outcome.table is not None}
    levels = {name: outcome.levels for name, outcome in followed.items()}
    worst = listed(
        [
            f"{name.lower()} {percent(outcome.worst, 2)}"
            for name, outcome in followed.items()
            if outcome.worst is not None
        ]
    )
    blocks: list[Block] = [
        Chart(
            "Demand and staff",
            charts.staffing(edges, day.arrival_rates / day.service_rates, people, "People"),
            f"The most are needed at {case.demand.label(peak)}: {case.plan.people[peak]:,}.",
            wide=several_days,
        ),
        Chart(
            "Service level by interval",
            charts.service_levels(edges, levels, within_label(day.within), case.inputs.target.level),
            f"Worst interval: {worst or 'none'}.",
            wide=several_days,
        ),
    ]
    if several_days:
        reading = f"Darker is more; the peak is {case.demand.label(peak)}."
        blocks.append(Chart("People needed through the week", _week(case), reading, wide=True))
    return blocks


def _week(case: DayCase) -> Drawing:
    demand, day = case.demand, case.plan.day
    days, times = np.divmod(np.round(demand.first + demand.step * np.arange(len(day))), 86400)
    _, first_places, rows = np.unique(days, return_index=True, return_inverse=True)
    clocks, columns = np.unique(times, return_inverse=True)
    grid = np.full((len(first_places), len(clocks)), np.nan)
    grid[rows, columns] = np.where(day.closed, np.nan, case.plan.people)
    names = [demand.label(place)[:3] for place in first_places]
    if len(names) > 7:
        names = [f"{name} {row // 7 + 1}" for row, name in enumerate(names)]
    return week_map([write_clock(clock) for clock in clocks], names, grid, "People needed")
