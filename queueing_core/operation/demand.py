"""Arrivals on a calendar."""

import datetime
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.operation.hours import DAY, WEEK, OpeningHours
from queueing_core.operation.service import Service

CLOSED_AFTER = 3.0  # hours without arrivals
_BARELY_OPEN = 0.5  # an interval that is open for less than this share is not worth a shift of its own
_TOO_DENSE = 1.5  # times the rate next to it: such a count was for the whole interval, not for its open part
_WEEKDAY_SHARES = np.array([1, 1, 1, 1, 1, 0.7, 0.55])  # of a usual week


@dataclass(frozen=True, kw_only=True)
class Demand:
    """The `arrivals` in equal intervals, of which the first begins at the hour `first` of the first day.

    One day with no `weekday` stands for every open day. Without `hours`, it is open while there is demand.
    An interval's entry in `service_times`, unless it is 0, replaces the usual. One that `is_forecast` may
    have `margins`: the factors by which it is raised in staffing for it, which are no part of the arrivals.
    With `stated_weeks` it stands for so many, and a day without arrivals is known to have none.
    """

    arrivals: tuple[float, ...]
    interval: float
    first: float = 0.0
    weekday: int | None = None
    date: datetime.date | None = None
    cyclic: bool = False
    hours: OpeningHours | None = None
    service_times: tuple[float, ...] = ()
    margins: tuple[float, ...] = ()
    is_forecast: bool = False
    stated_weeks: float | None = None

    def __len__(self) -> int:
        return len(self.arrivals)

    @property
    def edges(self) -> Floats:
        """From the first day's midnight."""
        return self.first + self.interval * np.arange(len(self) + 1)

    @property
    def is_one_day(self) -> bool:
        return self.weekday is None and len(self) * self.interval <= DAY + 1e-9

    @cached_property
    def days(self) -> np.ndarray:
        """The day that each interval belongs to, from 0. A stretch of up to 24 hours is one day."""
        if len(self) * self.interval <= DAY + 1e-9:
            return np.zeros(len(self), int)
        return np.floor(self.edges[:-1] / DAY + 1e-9).astype(int)

    @property
    def day_count(self) -> int:
        """With any closed days between the first and the last."""
        return int(self.days[-1]) + 1

    @property
    def times_of_week(self) -> Floats:
        """When each interval begins, from a Monday's midnight."""
        weekday = self.hours.longest_day if self.hours and self.is_one_day else self.weekday
        return DAY * (weekday or 0) + self.edges[:-1]

    @cached_property
    def share_open(self) -> Floats:
        """Of each interval, by the opening hours alone."""
        return self.hours.share_open(self.times_of_week, self.interval) if self.hours else np.ones(len(self))

    @cached_property
    def is_closed(self) -> np.ndarray:
        """Outside the opening hours, or so long without arrivals that what follows opens empty."""
        is_quiet = np.array(self.arrivals) == 0
        spell = np.cumsum(~is_quiet)
        if self.cyclic:
            spell %= max(spell[-1], 1)
        quiet_for = np.bincount(spell, is_quiet)[spell] * self.interval
        return (self.share_open == 0) | (is_quiet & (quiet_for >= CLOSED_AFTER))

    @property
    def is_barely_open(self) -> np.ndarray:
        """Open so briefly that those on duty next to it come early or stay on."""
        return ~self.is_closed & (self.share_open < _BARELY_OPEN)

    @property
    def lengths(self) -> Floats:
        """The hours that are worked in each interval."""
        return self.interval * np.where(self.share_open > 0, self.share_open, 1.0)

    @property
    def rates(self) -> Floats:
        """Arrivals an hour, while it is open."""
        return np.array(self.arrivals) / self.lengths

    def times(self, service: Service) -> Floats:
        """Each interval's mean service time."""
        usual = service.times_at(self.edges[:-1])
        return np.where(self.service_times, self.service_times, usual) if self.service_times else usual

    @cached_property
    def opening_hours(self) -> OpeningHours:
        """As stated, or as the demand shows. One day stands for five, or for seven if it repeats."""
        if self.hours:
            return self.hours
        begins = self.times_of_week[~self.is_closed]
        if len(self) * self.interval <= DAY + 1e-9 or (self.weekday is None and self.days[-1] < 4):
            in_its_day = self.first + (self.edges[:-1][~self.is_closed] - self.first + 1e-9) % DAY
            begins = DAY * np.arange(7 if self.cyclic else 5)[:, None] + in_its_day
        return OpeningHours.of_stretches(begins.ravel(), self.interval)

    def hours_where(self, is_chosen: np.ndarray) -> OpeningHours:
        """Of these intervals. One day stands for every open day."""
        begins = self.times_of_week[is_chosen]
        if self.is_one_day:
            begins = DAY * np.array(self.opening_hours.weekdays)[:, None] + self.edges[:-1][is_chosen]
        return OpeningHours.of_stretches(begins.ravel(), self.interval)

    @property
    def unstaffed_hours(self) -> OpeningHours:
        """Those of its opening hours that it does not reach, or in which nobody comes for long."""
        return self.opening_hours - self.hours_where(~self.is_closed)

    @cached_property
    def weeks(self) -> float:
        """How many weeks of being open this stands for."""
        if self.stated_weeks:
            return self.stated_weeks
        days_a_week = max(len(self.opening_hours.weekdays), 1)
        if len(self) * self.interval <= DAY + 1e-9:
            return 1 / days_a_week
        share = self.opening_hours.share_open(self.times_of_week, self.interval)
        is_open_day = np.isin(self.days, self.days[np.array(self.arrivals) > 0])
        hours_open = float(share[is_open_day].sum()) * self.interval
        if not hours_open:
            return 1.0
        return (hours_open + self._idle_hours_at_the_ends()) / self.opening_hours.hours_a_week

    def _idle_hours_at_the_ends(self) -> float:
        """It may open before its first interval and close after its last. Where nobody comes at that time
        on any day, those hours are part of what it stands for."""
        busy = np.flatnonzero(self.arrivals)
        first, last = self.edges[0], self.edges[-1]
        before = np.arange(first - self.interval, DAY * self.days[busy[0]] - 1e-9, -self.interval)
        after = np.arange(last, DAY * (self.days[busy[-1]] + 1) - 1e-9, self.interval)
        begins = np.append(before, after)
        is_idle = ~np.isin(np.round(begins % DAY, 6), np.round(self.edges[busy] % DAY, 6))
        shares = self.opening_hours.share_open(DAY * (self.weekday or 0) + begins[is_idle], self.interval)
        return float(shares.sum()) * self.interval

    @property
    def a_week(self) -> float:
        """The arrivals in a week of being open."""
        return sum(self.arrivals) / self.weeks

    def scaled(self, factor: float) -> "Demand":
        return replace(self, arrivals=tuple(count * factor for count in self.arrivals))

    def while_open(self) -> "Demand":
        """Without those who would come outside the opening hours."""
        share, counts = self.share_open, np.array(self.arrivals)
        whole = np.where(share == 1, counts, 0)
        beside = np.maximum(np.append(0, whole[:-1]), np.append(whole[1:], 0))
        is_for_all_of_it = counts > _TOO_DENSE * beside * share
        return replace(self, arrivals=tuple(np.where(is_for_all_of_it, counts * share, counts).tolist()))

    def part(self, places: slice) -> "Demand":
        """Some of its intervals."""
        start, stop, _ = places.indices(len(self))
        days, first = divmod(self.first + start * self.interval, DAY)
        return replace(
            self.at(np.arange(start, stop)),
            first=first,
            weekday=None if self.weekday is None else (self.weekday + int(days)) % 7,
            date=self.date and self.date + datetime.timedelta(days),
            stated_weeks=None,
            cyclic=self.cyclic and stop - start == len(self),
        )

    def as_a_week(self) -> "Demand":
        """One day that stands for all, laid on each open day from Monday's midnight."""
        if not self.is_one_day or abs(DAY / self.interval - round(DAY / self.interval)) > 1e-6:
            return self
        week = self.at(self.places_in_a_week())
        return replace(
            week, first=self.past_the_grid, weekday=0, date=None, cyclic=True, hours=self.opening_hours
        )

    @property
    def intervals_before(self) -> int:
        """The whole intervals from the first midnight to its first."""
        return int(self.first / self.interval + 1e-9)

    @property
    def past_the_grid(self) -> float:
        """The hours by which its intervals begin after those that would begin at midnight."""
        return max(self.first - self.intervals_before * self.interval, 0.0)

    def places_in_a_week(self) -> np.ndarray:
        """For one day that stands for all: which of its intervals each of a week's is, or -1 for none."""
        per_day, own = round(DAY / self.interval), np.arange(len(self))
        places = np.full(7 * per_day, -1)
        for weekday in self.opening_hours.weekdays:
            places[(weekday * per_day + self.intervals_before + own) % len(places)] = own
        return places

    def split(self, parts: int) -> "Demand":
        """With each interval in so many, whose arrivals follow the opening hours."""
        places = np.repeat(np.arange(len(self)), parts)
        finer = replace(self.at(places), interval=self.interval / parts)
        weights = np.where(self.share_open[places] > 0, finer.share_open, 1.0).reshape(-1, parts)
        shares = weights / weights.sum(axis=1, keepdims=True)
        return replace(finer, arrivals=tuple((finer.arrivals * shares.ravel()).tolist()))

    def at(self, places: np.ndarray) -> "Demand":
        """With the intervals at these places, where -1 is one without arrivals."""
        columns: dict[str, Any] = {
            name: tuple(np.append(values, 0.0)[places].tolist())
            for name in ("arrivals", "service_times", "margins")
            if (values := getattr(self, name))
        }
        return replace(self, **columns)


def spread_over(hours: OpeningHours, arrivals_a_week: float, interval: float = 0.5) -> Demand:
    """A week in a plain shape: busiest from late morning to mid-afternoon, and quieter at the weekend.

    It has no sharp peak and no busiest weekday, which would call for people on the strength of a guess.
    """
    begins = interval * np.arange(math.ceil(WEEK / interval))
    clock = (begins + interval / 2) % DAY
    shape = 0.2 + np.exp(-(((clock - 13.5) / 4.5) ** 2))
    weights = shape * _WEEKDAY_SHARES[(begins // DAY).astype(int)] * hours.share_open(begins, interval)
    arrivals = tuple((arrivals_a_week * weights / weights.sum()).tolist())
    return Demand(arrivals=arrivals, interval=interval, weekday=0, cyclic=True, hours=hours)


def forecast_demand(date: datetime.date, arrivals: Floats, margins: Floats, first: float = 0.0) -> Demand:
    """From `arrivals` by day and by interval round the clock, and a margin for each day.

    Where it never closes, the first night is taken to find the line as the last one leaves it.
    """
    return Demand(
        arrivals=tuple(arrivals.ravel().tolist()),
        interval=DAY / arrivals.shape[1],
        first=first,
        weekday=date.weekday(),
        date=date,
        cyclic=bool(arrivals[0, 0] and arrivals[-1, -1]),
        margins=tuple(np.repeat(margins, arrivals.shape[1]).tolist()),
        is_forecast=True,
    )


def in_service(loads: Floats, times: Floats, is_closed: np.ndarray, interval: float, cyclic: bool) -> Floats:
    """The mean number in service in each interval if nobody ever waited, which lags behind the `loads`.

    Within an interval it approaches that interval's load at the rate of one over the service time.

    >>> in_service(np.array([10.0, 0]), np.ones(2), np.zeros(2, bool), 1.0, cyclic=False).round(2).tolist()
    [3.68, 4.0]
    """
    left_at_end = np.exp(-interval / times)
    left_on_average = -np.expm1(-interval / times) * times / interval
    steps = list(zip(loads.tolist(), left_on_average.tolist(), left_at_end.tolist(), is_closed, strict=True))
    busy = float(loads.mean()) if cyclic else 0.0
    for _ in range(2 if cyclic else 1):  # the first lap of two only finds how the next begins
        means = []
        for load, on_average, at_end, closed in steps:
            busy = 0.0 if closed else busy
            means.append(load + (busy - load) * on_average)
            busy = load + (busy - load) * at_end
    return np.array(means)
