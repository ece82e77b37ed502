"""What confidence costs, how the way of planning has done, and what to change during the day."""

from collections import Counter

import numpy as np

from queueing_core.forecasting import OURS
from queueing_ui.kit.blocks import Block, Chart, Kind, Notes, Table
from queueing_ui.kit.numbers import HOUR, counted, figure, listed, percent
from queueing_ui.topics.forecast import charts
from queueing_ui.topics.forecast.case import ForecastCase, days_ahead

_CONFIDENCES = (0.5, 0.8, 0.9, 0.95)
_PRICES: dict[str, Kind] = {
    "Days that meet the target": "share",
    "Staff-hours": "number",
    "Above an even chance": "share",
    "Cost": "money",
}


def price_of_confidence(case: ForecastCase) -> list[Block]:
    chosen, prices = case.inputs.target.confidence, case.inputs.costs
    hours = {level: case.hours_at(level) for level in sorted({*_CONFIDENCES, chosen})}
    rows = [
        (level, spent, spent / hours[0.5] - 1, spent * (prices.known_wage or 0))
        for level, spent in hours.items()
    ]
    note = "Simulated from the past days."
    if (extra := hours[chosen] - hours[0.5]) > 0:
        note += (
            f" Of the {figure(hours[chosen])} hours, {figure(extra)} "
            f"({percent(extra / hours[chosen])}) could be on "
            "call: the rest is enough on half the days. During the day says when to call."
        )
    table = Table("The price of confidence", _PRICES, rows, note=note, currency=prices.currency, digits=2)
    return [table.without_empty_columns()]


def record(case: ForecastCase) -> list[Block]:
    ahead = days_ahead(case.outlook)
    days = case.record(case.inputs.operation.rostered())
    marks = {name: [day.results[name].is_met for day in days] for name in days[0].results}
    people, period = case.inputs.target.crew.people_for_each, (case.outlook.history.period or 0) / HOUR
    hours = {
        name: period * float(np.mean([people(day.results[name].servers).sum() for day in days]))
        for name in marks
    }
    sentence = (
        f"{OURS} would have met your target on {sum(marks[OURS])} of the last {len(days)} days, "
        f"on {figure(hours[OURS])} hours a day."
    )
    for name in list(marks)[1:]:
        sentence += f" {name}: {sum(marks[name])}, on {figure(hours[name])}."
    causes = Counter(day.cause for day in days if day.cause)
    reading = (
        f"Each day was planned {counted(ahead, 'day')} before, and simulated with its real counts. A "
        "closure is known ahead only if it is listed, or is a public holiday."
    )
    if causes:
        reading += (
            f" Why it missed: {listed([f'{cause} ({count})' for cause, count in causes.most_common()])}."
        )
    notes = [f"{figure(day.came)} came, {figure(day.forecast)} forecast" for day in days]
    blocks: list[Block] = [
        Notes("", [sentence]),
        Chart(
            "Track record",
            charts.track_record(np.array([day.date for day in days]), marks, notes),
            reading,
            wide=True,
        ),
    ]
    columns: dict[str, Kind] = {
        "Day": "text",
        "Forecast": "number",
        "Came": "number",
        "Service level": "share",
        "Why": "text",
    }
    misses = [
        (case.name_of(day.date), day.forecast, day.came, day.results[OURS].service_level, day.cause)
        for day in days
        if day.cause
    ]
    return [*blocks, Table("The days that missed", columns, misses)] if misses else blocks


def during_the_day(case: ForecastCase) -> list[Block]:
    assert case.cover
    outlook, so_far = case.outlook, case.inputs.forecast.counts_so_far()
    row = int(outlook.mean.any(axis=1).argmax())
    times, day = outlook.history.starts(outlook.dates[row : row + 1]), case.name_of(outlook.dates[row])
    if not so_far:
        opens = times[int((outlook.mean[row] > 0).argmax())]
        return [Notes("", [f"Type the arrivals of {day} so far, period by period from {opens:%H:%M}."])]
    revision = case.cover.revised(np.array(so_far), case.inputs.target.confidence)
    change = revision.to_add
    action = f"{'Add' if change > 0 else 'Release'} about {abs(change):,}" if change else "Keep the plan"
    before = outlook.mean[row]
    sentence = (
        f"{action} from {times[revision.first]:%H:%M}. {figure(sum(so_far))} have come against "
        f"{figure(before[: revision.first].sum())} forecast, so the rest of {day} should bring "
        f"{figure(revision.mean.sum())}, not {figure(before[revision.first :].sum())}."
    )
    reading = "Simulated. It staffs the rest of the day, and does not make up for service already lost."
    drawn = charts.rest_of_the_day(times[revision.first :], revision.planned, revision.needed)
    return [Notes("", [sentence]), Chart("The rest of the day", drawn, reading, wide=True)]
