"""A forecast turned into inputs that links and saved files can hold."""

from typing import Any

import numpy as np

from queueing_core.base import limits
from queueing_core.forecasting import weekdays_of
from queueing_ui.kit.clock import WEEKDAYS
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.typed import write_clock, write_number
from queueing_ui.topics.forecast.case import ForecastCase, in_ten


def kept(case: ForecastCase) -> Rows:
    return tuple(
        (str(date), *(write_number(round(value, 1)) for value in values))
        for date, values in zip(case.outlook.dates, case.by_day.to_numpy().tolist(), strict=True)
    )


def measured_error(case: ForecastCase) -> float | None:
    error = case.outlook.errors.rate_error()
    return error and round(min(error, 0.9), 3)


def day_from(case: ForecastCase) -> dict[str, Any]:
    """The changes that put the first days on Day plan, with the demand raised to the confidence."""
    assert case.cover
    outlook, confidence = case.outlook, case.inputs.target.confidence
    history, service = outlook.history, case.cover.service
    assert history.period
    first = int(outlook.mean.any(axis=1).argmax())
    days = slice(first, first + max(limits.MAX_INTERVALS * history.period // 86400, 1))
    demand = case.cover.demand(confidence, days)
    follows_hours = max(service.by_hour) > 1.05 * min(service.by_hour)
    rows = []
    for weekday, counts in zip(weekdays_of(outlook.dates[days]), demand, strict=True):
        # A closed day keeps a row, so that the days that follow keep their dates.
        for place in np.flatnonzero(counts) if counts.any() else [0]:
            clock = int(history.clocks[place])
            own_time = f"{service.seconds * service.by_hour[clock // 3600]:.4g} s" if follows_hours else ""
            count = write_number(round(float(counts[place]), 0 if counts[place] > 100 else 2))
            rows.append((f"{WEEKDAYS[weekday][:3]} {write_clock(clock)}", count, own_time, ""))
    while len(rows) > 1 and rows[-1][1] == "0":
        rows.pop()
    margin = demand.sum() / outlook.mean[days].sum() - 1
    day = case.inputs.day_for(case.past)
    return (
        {name: getattr(day, name) for name in case.past.service}
        | day.with_demand(tuple(rows))
        | {
            "first_date": str(outlook.dates[first]),
            "source": f"The forecast {margin:+.0%}, to meet the target on {in_ten(confidence)}.",
            "scale": 1.0,
            "cyclic": bool(case.cover.desk.is_round_the_clock and demand.all() and len(demand) in (1, 7)),
            "can_wait": False,
            "whole_day": False,
        }
    )
