"""A forecast as the workspace keeps it, without its history."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from queueing_core.base import Floats
from queueing_core.forecasting import OURS, Outlook, PastDay
from queueing_core.operation import write_hours
from queueing_core.text import write_number
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Assumed, Measured
from queueing_ui.topics.forecast.inputs import Past
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.forecast import DAYS

_DAYS_IN_DETAIL = 42  # later days take the shape of a week before, so that a link can hold them
_WORKED_OUT = ("hours", "offset_seconds", "by_hour", "confidence", "days_checked", "days_met", "checked_for")


def kept(past: Past, outlook: Outlook) -> Changes:
    """The changes to the demand, by name. Margins and the record depend on the service, and come later."""
    days = [
        {"date": str(date), **{name: write_number(round(value, 1)) for name, value in band.items()}}
        for date, band in zip(outlook.dates, outlook.table(by_day=True).to_dict("records"), strict=True)
    ]
    if outlook.ordinary is not None:
        for day, total in zip(days, outlook.ordinary.sum(axis=1).tolist(), strict=True):
            if (ordinary := write_number(round(total, 1))) != day["mean"]:
                day["ordinary"] = ordinary
    found: Changes = {name: getattr(SavedDemand(), name) for name in _WORKED_OUT}
    found["note"] = past.note
    if outlook.history.period and outlook.when_open.any():
        demand = replace(outlook, mean=outlook.when_open).demand(np.ones(len(days)))
        for day, counts in zip(days, _shapes(np.reshape(demand.arrivals, (len(days), -1))), strict=True):
            day["by_interval"] = counts
        found["hours"] = write_hours(outlook.usual_hours & past.hours)
        found["offset_seconds"] = demand.first * HOUR
    if max(past.by_hour) > 1.05 * min(past.by_hour):  # a smaller difference is not worth a slower plan
        found["by_hour"] = " ".join(f"{factor:.3g}" for factor in past.by_hour)
    return {name: Assumed(value) for name, value in found.items()} | {
        "days": Measured(DAYS.check(days), past.name)
    }


def _shapes(arrivals: Floats) -> list[str]:
    """Each day's counts, or nothing where the day is closed or shaped like the one a week before."""
    shapes: list[Floats | None] = []
    written = []
    for day, counts in enumerate(arrivals):
        before = shapes[day - 7] if day >= 7 else None
        shape = counts / counts.sum() if counts.any() else before
        is_new = shape is not None and (
            before is None or (day < _DAYS_IN_DETAIL and np.abs(shape - before).sum() > 0.005)
        )
        shapes.append(shape if is_new else before)
        written.append(" ".join(write_number(count, 3) for count in counts.round(3)) if is_new else "")
    return written


def with_margins(without: Changes, margins: Floats, confidence: float, checked_for: str) -> Changes:
    days: Measured = without["days"]
    rows = [row._replace(margin=f"{margin:.4g}") for row, margin in zip(days.value, margins, strict=True)]
    return without | {
        "days": days._replace(value=DAYS.check(rows)),
        "confidence": Assumed(confidence),
        "checked_for": Assumed(checked_for),
    }


def with_record(without: Changes, record: Sequence[PastDay]) -> Changes:
    met = sum(day.results[OURS].is_met for day in record)
    return without | {"days_checked": Assumed(len(record)), "days_met": Assumed(int(met))}
