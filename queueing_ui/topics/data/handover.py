"""Records turned into the inputs of the Plan pages."""

import math
from typing import Any

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import (
    Estimates,
    Records,
    daily_hours,
    day_names,
    demand_profile,
    estimate,
    likely_servers,
)
from queueing_core.operation import write_hours
from queueing_core.text import WEEKDAYS, write_clock, write_number
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Assumed
from queueing_ui.topics.data.answer import chosen_part
from queueing_ui.topics.data.inputs import Importing
from queueing_ui.topics.operation.inputs import Operation
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.operation.table import DEMAND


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


def day_from(records: Records, settings: Importing, setup: Setup) -> dict[str, Any]:
    """The changes to the operation that make a day or a week of the records its demand."""
    part, operation = chosen_part(records, settings), setup.operation
    service = service_from(estimate(part))
    kind = "week" if records.is_a_typical_week and not settings.is_given("profile") else settings.profile
    profile = demand_profile(part, kind, operation.interval_seconds, settings.date, settings.percentile)
    # An average of several days' people is a roster that nobody ever worked.
    is_a_roster = len(day_names(records)) == 1 or (
        kind == "week" and len(day_names(records)) <= len(WEEKDAYS)
    )
    rows = []
    for day, table in profile.days.items():
        prefix = "" if day is None else f"{WEEKDAYS[day][:3]} "
        for start, count, handle, staff in table.itertuples():
            own_time = "" if math.isnan(handle) or settings.handle_seconds else f"{handle:.4g} s"
            roster = str(round(staff)) if is_a_roster and not math.isnan(staff) else ""
            rows.append((prefix + write_clock(start), write_number(round(count, 2)), own_time, roster))
    changes = operation.with_demand(DEMAND.check(rows)) | {
        "scale": Assumed(1.0),
        "cyclic": profile.never_closes,
    }
    if not operation.is_given("hours"):
        shown = Operation(demand=tuple(rows), cyclic=profile.never_closes).typed().demand.opening_hours
        if (hours := shown & daily_hours(part)) != shown:  # it closes within its last interval
            changes["hours"] = Assumed(write_hours(hours))
    return {
        path: value for path, value in setup.with_service(**service).items() if path != "operation.demand"
    } | changes
