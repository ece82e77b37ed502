"""Two small centres' exports, and a day to paste."""

import datetime
from functools import cache

import numpy as np

from queueing_ui.kit.forms import File

FIRST_DAY = datetime.datetime(2026, 11, 2)  # a Monday
FORECAST_FROM = datetime.date(2026, 11, 30)
DAY = "Time\tCalls\n09:00\t12\n10:00\t30\n11:00\t22\n12:00\t14\n13:00\t20\n14:00\t16\n15:00\t9"
ROSTER = "Time\tRoster\n08:00\t0\n09:00\t3\n10:00\t5\n11:00\t4"
_BY_HOUR = {9: 14, 10: 26, 11: 22, 12: 15, 13: 17, 14: 19, 15: 15, 16: 9}
_BY_WEEKDAY = (1.4, 1.0, 1.0, 0.9, 0.7)


def _hours(days, by_weekday=_BY_WEEKDAY):
    """Each open hour, with its mean."""
    for day in range(days):
        if day % 7 < len(by_weekday):
            for hour, mean in _BY_HOUR.items():
                yield FIRST_DAY + datetime.timedelta(day, hours=hour), mean * by_weekday[day % 7]


@cache
def log(name="first.csv"):
    """Four weeks of calls of 4 minutes, with callers who hang up after 2 on average."""
    rng = np.random.default_rng(1)
    lines = ["Call start,Wait (s),Talk time (s),Outcome"]
    for begins, mean in _hours(28):
        for second in np.sort(rng.integers(0, 3600, rng.poisson(mean))).tolist():
            wait, patience = rng.exponential(25), rng.exponential(120)
            end = f"{wait:.0f},{rng.exponential(240):.0f},Answered"
            if patience < wait:
                end = f"{patience + 1:.0f},,Abandoned"
            lines.append(f"{begins + datetime.timedelta(seconds=second)},{end}")
    return File(name, "\n".join(lines).encode())


@cache
def report(name="second.csv", days=28, handle_time="150", surging=False, saturdays=False, size=1.5):
    """Counts by the hour. While it is `surging`, every third day of the last five weeks is far busier."""
    rng = np.random.default_rng(2)
    lines = ["Interval,Calls offered" + (",Average handle time (s)" if handle_time else "")]
    for begins, mean in _hours(days, (*_BY_WEEKDAY, 0.8) if saturdays else _BY_WEEKDAY):
        day = (begins - FIRST_DAY).days
        surge = 1 + (day - days + 35) / 12 if surging and day >= days - 35 and day % 3 == 0 else 1
        cells = [f"{begins:%Y-%m-%d %H:%M}", str(rng.poisson(size * mean * surge)), handle_time]
        lines.append(",".join(filter(None, cells)))
    return File(name, "\n".join(lines).encode())
