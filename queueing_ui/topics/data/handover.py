"""Records turned into the inputs of the Plan pages."""

import math
from typing import Any

import numpy as np

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import DAY, Estimates, Records, demand, estimate, weekday
from queueing_ui.kit.clock import WEEKDAYS
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.typed import write_clock, write_number
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.inputs import Importing
from queueing_ui.topics.data.observed import day_names


def _service(found: Estimates) -> dict[str, Any]:
    if not found.rate or not found.service:
        missing = "service time" if found.rate else "length of a period"
        raise InputError("Your data", ..., f"the {missing} is not known yet; give it first")
    return {
        "service_seconds": float(f"{found.service.value:.5g}"),
        "service_cv": round(min(found.service_cv.value, limits.MAX_CV), 2) if found.service_cv else 1.0,
        "patience_seconds": float(f"{found.patience.value:.4g}") if found.patience else None,
    }


def line_from(records: Records, settings: Importing) -> dict[str, Any]:
    """The changes that put the chosen period's figures on What if."""
    found = estimate(chosen_part(records, settings))
    changes = _service(found)
    assert found.rate
    load = found.rate.value * changes["service_seconds"]
    return changes | {
        "period": "hour",
        "arrival_rate": float(f"{found.rate.value * HOUR:.5g}"),
        "servers": settings.servers or found.servers or math.ceil(load + math.sqrt(load) + 1e-9),
        "capacity": None,
        "population": None,
        "arrival_cv": 1.0,
    }


def day_from(records: Records, settings: Importing, interval: float) -> dict[str, Any]:
    """The changes that put a day or a week on Day plan, in intervals of about the given length."""
    part = chosen_part(records, settings)
    changes, periods = _service(estimate(part)), part.periods
    step = (periods.length or DAY) * max(round(interval / (periods.length or DAY)), 1)
    days = demand.daily_totals(periods).index.to_numpy()
    weekdays = weekday(days * DAY)
    if settings.profile == "week" and not part.dated:
        raise InputError(
            "Your data", ..., "it has no dates, so its weekdays are not known; plan for an average day"
        )
    names = day_names(part)
    groups = {
        "week": {f"{WEEKDAYS[day][:3]} ": days[weekdays == day] for day in np.unique(weekdays)},
        "weekday": {"": days[weekdays < 5] if part.dated and (weekdays < 5).any() else days},
        "chosen": {"": days},
        "date": {"": np.array([names.get(settings.date, next(iter(names.values())))])},
        "busy": {"": np.array([demand.busy_day(periods, settings.percentile)])},
    }[settings.profile]
    rows = tuple(
        (
            prefix + write_clock(start),
            write_number(round(count, 2)),
            "" if math.isnan(handle) or settings.handle_seconds else f"{handle:.4g} s",
            "",
        )
        for prefix, chosen in groups.items()
        for start, count, handle in demand.profile(periods, chosen, step).itertuples()
    )
    never_closes = len(rows) * step == DAY * (7 if settings.profile == "week" else 1)
    return changes | {
        "demand": rows,
        "scale": 1.0,
        "cyclic": never_closes,
        "opens_seconds": None,
        "closes_seconds": None,
    }
