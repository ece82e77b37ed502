"""A demand's intervals and days, by name."""

import datetime
from dataclasses import dataclass

import numpy as np

from queueing_core.base import Floats
from queueing_core.operation import DAY, Demand
from queueing_core.text import WEEKDAYS, write_clock
from queueing_ui.kit.clock import hours_until
from queueing_ui.kit.numbers import HOUR, listed


@dataclass(frozen=True)
class Calendar:
    demand: Demand

    def day_name(self, day: int) -> str:
        """Empty where there is one day, and it has no name."""
        if self.demand.date:
            date = self.demand.date + datetime.timedelta(days=day)
            return f"{date:%a} {date.day} {date:%b}"
        return "" if self.demand.is_one_day else WEEKDAYS[((self.demand.weekday or 0) + day) % 7][:3]

    def label_at(self, hour: float) -> str:
        """Of a time in hours from the first midnight."""
        day, seconds = divmod(round(hour * HOUR), DAY * HOUR)
        return f"{self.day_name(int(day))} {write_clock(seconds)}".strip()

    def label(self, place: int) -> str:
        return self.label_at(self.demand.first + place * self.demand.interval)

    def stretches(self, places: list[int], most: int = 14) -> str:
        """Some intervals in words, with neighbours joined."""
        runs = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
        return listed([f"{self.label(run[0])}–{self.label(run[-1] + 1)[-5:]}" for run in runs], most)

    @property
    def first_midnight(self) -> float:
        """On the charts' clock."""
        return hours_until(self.demand.date) if self.demand.date else DAY * (self.demand.weekday or 0)

    @property
    def edges(self) -> Floats:
        """On the charts' clock."""
        return self.demand.edges + self.first_midnight
