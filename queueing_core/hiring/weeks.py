"""How a week's demand is spread over its hours."""

import math
from dataclasses import dataclass

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_INTERVALS
from queueing_core.base.performance import Floats

HOURS = 168


@dataclass(frozen=True)
class Week:
    """The share of the week's arrivals in each interval, of so many hours. It repeats, and 0 is closed."""

    shares: tuple[float, ...]
    interval: float

    @property
    def open_hours(self) -> float:
        return float(np.count_nonzero(self.shares) * self.interval)

    def loads(self, service_time: float) -> tuple[Floats, float]:
        """For one arrival a week: the mean number in service in each open interval were nobody to wait, which
        lags behind the arrivals, and the hours of work that are left at closing times."""
        offered = np.array(self.shares) / self.interval * service_time
        fading = math.exp(-self.interval / service_time)
        carried = -math.expm1(-self.interval / service_time) * service_time / self.interval
        load = 0.0
        for _ in range(2):  # the first only finds how the week begins
            means, after_closing = [], 0.0
            for wanted in offered.tolist():
                if wanted:
                    means.append(wanted + (load - wanted) * carried)
                    load = wanted + (load - wanted) * fading
                else:
                    after_closing, load = after_closing + load * service_time, 0.0
        return np.array(means), after_closing


def week_from(arrivals: Floats, interval: float, days_open: float) -> Week:
    """A whole week stands as it is, and fewer days are repeated to fill `days_open`."""
    if not arrivals.any():
        raise InputError(
            "Demand", ..., "Day plan has no arrivals to shape the week by; choose a sample shape"
        )
    per_day = max(round(24 / interval), 1)
    days = np.append(arrivals, np.zeros(-len(arrivals) % per_day)).reshape(-1, per_day)[:7]
    used = days[days.any(axis=1)] if days.any() else arrivals[arrivals > 0][None, :per_day]
    if len(days) < 5 or not days.any():
        days = used[np.arange(round(days_open)) % len(used)]
    week = np.append(days, np.zeros(max(round(HOURS / interval) - days.size, 0)))
    if len(week) > MAX_INTERVALS:
        group = math.ceil(len(week) / MAX_INTERVALS)
        week, interval = np.add.reduceat(week, np.arange(0, len(week), group)), interval * group
    return Week(tuple((week / week.sum()).tolist()), interval)


def shift_fit(needed_hours: float, paid_hours: float) -> float:
    """The share by which whole shifts overshoot the hours that each interval needs."""
    return max(paid_hours / needed_hours - 1, 0.0) if needed_hours else 0.0


def _sample(opens: int, closes: int, weekdays: tuple[float, ...]) -> Week:
    """A morning peak and a lower one in the afternoon."""
    clock = np.arange(0.25, 24, 0.5)
    day = 0.2 + np.exp(-(((clock - 10.75) / 2.6) ** 2)) + 0.8 * np.exp(-(((clock - 15.75) / 3.4) ** 2))
    return week_from(np.outer(weekdays, day * ((clock > opens) & (clock < closes))).ravel(), 0.5, 7)


_WEEKDAYS = (1.12, 1.02, 0.98, 0.96, 0.92)
SAMPLE_WEEKS = {
    "weekdays": _sample(8, 18, (*_WEEKDAYS, 0, 0)),
    "every_day": _sample(8, 20, (*_WEEKDAYS, 0.7, 0.55)),
    "always": _sample(0, 24, (*_WEEKDAYS, 0.7, 0.55)),
}
