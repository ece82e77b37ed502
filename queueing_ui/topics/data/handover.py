"""Records turned into the inputs of the Plan pages."""

import math
from typing import Any

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import (
    Estimates,
    Records,
    demand_profile,
    estimate,
    likely_servers,
)
from queueing_ui.kit.clock import WEEKDAYS
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.typed import write_clock, write_number
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.inputs import Importing


def service_from(found: Estimates) -> dict[str, Any]:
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
    changes = service_from(found)
    assert found.rate
    load = found.rate.value * changes["service_seconds"]
    return changes | {
        "period": "hour",
        "arrival_rate": float(f"{found.rate.value * HOUR:.5g}"),
        "servers": settings.servers or found.servers or likely_servers(load),
        "capacity": None,
        "waiting_places": None,
        "population": None,
        "arrival_cv": 1.0,
    }


def day_from(records: Records, settings: Importing, interval: float) -> dict[str, Any]:
    """The changes that put a day or a week on Day plan, in intervals of about the given length."""
    part = chosen_part(records, settings)
    changes = service_from(estimate(part))
    profile = demand_profile(part, settings.profile, interval, settings.date, settings.percentile)
    rows = []
    for day, table in profile.days.items():
        prefix = "" if day is None else f"{WEEKDAYS[day][:3]} "
        for start, count, handle in table.itertuples():
            own_time = "" if math.isnan(handle) or settings.handle_seconds else f"{handle:.4g} s"
            rows.append((prefix + write_clock(start), write_number(round(count, 2)), own_time, ""))
    return changes | {
        "demand": tuple(rows),
        "scale": 1.0,
        "worked": (),
        "first_date": "",
        "source": "",
        "cyclic": profile.never_closes,
        "opens_seconds": None,
        "closes_seconds": None,
    }
