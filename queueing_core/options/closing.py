"""The same customers under other opening hours."""

from dataclasses import replace

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.operation.demand import Demand
from queueing_core.operation.hours import DAY, OpeningHours

_A_WHOLE_WEEK = 0.99


def with_other_hours(everyone: Demand, hours: OpeningHours, moved: float) -> Demand:
    """Those who come while it is open. `everyone` has today's hours, and includes those outside them.

    Of those whom the new hours shut out, the share `moved` come in the next open hours.

    >>> day = Demand(arrivals=(10.0, 30.0), interval=1, first=9, hours=OpeningHours.daily(9, 11, range(6)))
    >>> week = with_other_hours(day, OpeningHours.daily(9, 11, range(5)), moved=0.5)
    >>> week.arrivals[9:11], week.a_week
    ((15.0, 45.0), 220.0)
    """
    everyone = replace(everyone, hours=everyone.hours or everyone.opening_hours).as_a_week()
    today = everyone.while_open()
    if everyone.is_one_day or today.weeks < _A_WHOLE_WEEK:
        raise InputError(
            "Opening hours",
            ...,
            "other hours can be judged only on a whole week, or on one day that stands for all",
        )
    reopened = replace(everyone, hours=hours, stated_weeks=today.weeks).while_open()
    if not reopened.share_open.any():
        raise InputError("Opening hours", ..., "they lie outside all the times that the demand covers")
    arrivals = np.array(reopened.arrivals)
    shut_out = np.maximum(np.array(today.arrivals) - arrivals, 0)
    return replace(reopened, arrivals=tuple((arrivals + _coming_back(moved * shut_out, reopened)).tolist()))


def _coming_back(movers: Floats, demand: Demand) -> Floats:
    """They spread over the next spell of being open, or its first 24 hours, as its own arrivals do."""
    is_open, count = demand.share_open > 0, len(demand)
    openings = np.flatnonzero(is_open & ~np.append(False, is_open[:-1]))
    next_opening = np.searchsorted(openings, np.arange(count)) % len(openings)
    added = np.zeros(count)
    for place, begins in enumerate(openings.tolist()):
        within_a_day = np.arange(begins, min(begins + max(round(DAY / demand.interval), 1), count))
        spell = within_a_day[np.logical_and.accumulate(is_open[within_a_day])]
        weights = np.array(demand.arrivals)[spell]
        if not weights.any():
            weights = demand.share_open[spell]
        added[spell] += movers[next_opening == place].sum() * weights / weights.sum()
    return added
