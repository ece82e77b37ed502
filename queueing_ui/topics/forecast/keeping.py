"""A forecast as the workspace keeps it, without its history."""

from typing import Any

import numpy as np

from queueing_core.base import Floats
from queueing_core.forecasting import Outlook
from queueing_core.operation import write_hours
from queueing_core.text import write_number
from queueing_ui.kit.numbers import HOUR
from queueing_ui.topics.forecast.inputs import Past
from queueing_ui.topics.operation.coming import DAYS, Coming

_DAYS_IN_DETAIL = 42  # later days take the shape of a week before, so that a link can hold them


def kept(past: Past, outlook: Outlook) -> Coming:
    """Without margins, which depend on the service."""
    days = [
        {"date": str(date), **{name: write_number(round(value, 1)) for name, value in band.items()}}
        for date, band in zip(outlook.dates, outlook.table(by_day=True).to_dict("records"), strict=True)
    ]
    found: dict[str, Any] = {"history": past.name[:200], **past.service}
    if outlook.history.period and outlook.mean.any():
        demand = outlook.demand(np.ones(len(days)))
        for day, counts in zip(days, _shapes(np.reshape(demand.arrivals, (len(days), -1))), strict=True):
            day["by_interval"] = counts
        found |= {
            "hours": write_hours(outlook.usual_hours & past.hours),
            "offset_seconds": demand.first * HOUR,
        }
    if max(past.by_hour) > 1.05 * min(past.by_hour):  # a smaller difference is not worth a slower plan
        found["by_hour"] = " ".join(f"{factor:.3g}" for factor in past.by_hour)
    return Coming(days=tuple(days), **found)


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


def with_margins(coming: Coming, margins: Floats, confidence: float) -> Coming:
    days = [row._replace(margin=f"{margin:.4g}") for row, margin in zip(coming.days, margins, strict=True)]
    return coming.model_copy(update={"days": DAYS.check(days), "confidence": confidence})
