"""The table of demand, and the evenly spaced intervals that it stands for."""

import datetime
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.day import CLOSED_AFTER
from queueing_ui.kit.clock import WEEKDAYS
from queueing_ui.kit.numbers import HOUR, listed
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.kit.typed import read_clock, write_clock, write_number
from queueing_ui.topics.line.inputs import SERVICE_TIME

DAY = 86400


_DAY_NAMES = [name[:3].lower() for name in WEEKDAYS]


# Peaks as (place in the opening hours, width, height), on a base of 1.
SHAPES = {
    "two_peaks": ("Two peaks", [(0.25, 0.11, 3.0), (0.68, 0.12, 2.0)]),
    "morning": ("Morning peak", [(0.2, 0.15, 3.0)]),
    "lunch": ("Midday rush", [(0.48, 0.08, 3.5)]),
    "evening": ("Late peak", [(0.8, 0.13, 3.0)]),
    "flat": ("Even", []),
}


DEMAND = Spec(
    "Demand and your roster",
    "A row for each interval. Times that you skip have no arrivals.",
    "table",
    high=limits.MAX_INTERVALS,
    columns={
        "starts": Spec("Starts", "Such as 08:30, or Tue 08:30 in a week. Empty: the next interval.", "text"),
        "arrivals": Spec("Arrivals", "In the whole interval.", blank="none"),
        "service_seconds": replace(SERVICE_TIME, symbol="", help="", blank="the usual"),
        "roster": Spec(
            "Your roster",
            "People scheduled today, to see where that fails.",
            "whole",
            high=limits.MAX_COUNT,
            blank="nobody",
        ),
    },
)


@dataclass(frozen=True)
class Demand:
    """Evenly spaced intervals, with the first `first` seconds after the first day's midnight."""

    first: float
    step: float
    weekday: int | None
    arrivals: tuple[float, ...]
    service_seconds: tuple[float, ...]
    roster: tuple[int, ...] | None
    date: datetime.date | None = None

    def day_name(self, day: int) -> str:
        """Empty where there is one day, and it has no name."""
        if self.date:
            date = self.date + datetime.timedelta(days=day)
            return f"{date:%a} {date.day} {date:%b}"
        if self.weekday is None and self.step * len(self.arrivals) <= DAY:
            return ""
        return WEEKDAYS[((self.weekday or 0) + day) % 7][:3]

    def label(self, place: float) -> str:
        day, seconds = divmod(round(self.first + place * self.step), DAY)
        return f"{self.day_name(day)} {write_clock(seconds)}".strip()

    def weekdays(self) -> np.ndarray:
        """Of each interval, from 0 for Monday."""
        days = (self.first + self.step * np.arange(len(self.arrivals))) // DAY
        return ((self.weekday or 0) + days.astype(int)) % 7

    def from_monday_to_friday(self) -> "Demand":
        """One whole day, as a week with a weekend."""

        def week(values: tuple[Any, ...], off: tuple[Any, ...]) -> tuple[Any, ...]:
            return values * 5 + off * 2

        nothing = (0,) * len(self.arrivals)
        return replace(
            self,
            weekday=0,
            date=None,
            arrivals=week(self.arrivals, nothing),
            service_seconds=week(self.service_seconds, self.service_seconds),
            roster=self.roster and week(self.roster, nothing),
        )

    def label_at(self, hour: float) -> str:
        """The label of a time in hours from the first midnight."""
        return self.label((hour * HOUR - self.first) / self.step)

    def stretches(self, places: list[int], most: int = 14) -> str:
        """Some intervals in words, with neighbours joined."""
        runs = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
        return listed([f"{self.label(run[0])}–{self.label(run[-1] + 1)[-5:]}" for run in runs], most)

    def daily_hours(self) -> tuple[float, float]:
        """Over several days, the times of day either side of the night. A single day has its own ends."""
        busy = np.unique((self.first + self.step * np.flatnonzero(self.arrivals)) % DAY)
        if len(busy) and self.step * len(self.arrivals) > DAY:
            quiet = np.diff(busy, append=busy[0] + DAY) - self.step
            if quiet[last := int(quiet.argmax())] >= CLOSED_AFTER * HOUR:
                return float(busy[(last + 1) % len(busy)]), float(busy[last]) + self.step
        return 0.0, DAY


def shaped_rows(total: float, shape: str, opens: float, closes: float, step: float) -> Rows:
    count = max(round(((closes - opens) % DAY or DAY) / step), 1)
    places = (np.arange(count) + 0.5) / count
    weights = 1 + sum(
        (height * np.exp(-0.5 * ((places - at) / width) ** 2) for at, width, height in SHAPES[shape][1]),
        0 * places,
    )
    counts = np.diff(
        np.round(np.append(0, np.cumsum(weights)) * total / weights.sum(), 1 if total > 10 * count else 4)
    )
    return tuple(
        (write_clock((opens + at * step) % DAY), write_number(round(n, 4)), "", "")
        for at, n in enumerate(counts)
    )


def stated_times(texts: list[str]) -> tuple[int | None, dict[int, float]]:
    """The first weekday named, and the ascending seconds of the rows that state a time."""
    weekday, day, stated, last = None, 0, {}, -1.0
    for place, text in enumerate(texts):
        if not text:
            continue
        word, _, rest = text.partition(" ")
        named = _DAY_NAMES.index(word[:3].lower()) if word[:3].lower() in _DAY_NAMES else None
        seconds = read_clock(re.split(r"\s*[-–]", text if named is None else rest.strip())[0])
        if seconds is None:
            raise InputError(f"{DEMAND.label}: Starts", text, "give a time such as 08:30 or Tue 08:30")
        if named is not None:
            weekday = (named - day) % 7 if weekday is None else weekday
            day += (named - weekday - day) % 7
        if day * DAY + seconds == last:
            raise InputError(
                f"{DEMAND.label}: Starts", text, "two rows in a row start then; add them together"
            )
        day += (day * DAY + seconds < last) * (1 if named is None else 7)
        stated[place] = last = day * DAY + seconds
    return weekday, stated
