"""A backlog's inputs as a pile and a goal."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from queueing_core import InputError
from queueing_core.backlog import Deadline, Pile, PileSizing, WorkingTime
from queueing_core.base import Floats, cached_property, limits
from queueing_core.operation import read_hours
from queueing_core.text import Context, Span, read_span
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import called
from queueing_ui.topics.backlog.inputs import Backlog, BacklogInputs
from queueing_ui.topics.backlog.spans import ends_after, from_joining, from_the_start
from queueing_ui.topics.operation.forecasting import SPECIAL_DAYS
from queueing_ui.topics.operation.holidays import SpecialDays
from queueing_ui.topics.operation.inputs import date_in, day_of_planning
from queueing_ui.topics.operation.setup import WEEKS_A_MONTH

_USUAL_HOURS = "Mon-Fri 9-17"
_ROUNDING = 1e-9


@dataclass(frozen=True)
class BacklogCase:
    """A `number` is one of people or, where the plan is in a count, of those done a week."""

    inputs: BacklogInputs

    @property
    def backlog(self) -> Backlog:
        return self.inputs.backlog

    @cached_property
    def time(self) -> WorkingTime:
        """Without the days that the user has said are closed, or a forecast has as closed for once."""
        usual = self._usual_time
        closed = {
            *SpecialDays(self.inputs.forecast, self._open_dates(limits.MAX_BACKLOG_DAYS)).closed,
            *self._shut,
        }
        days = sorted((date - usual.start).days for date in closed)
        time = replace(usual, closed=tuple(day for day in days if 0 <= day < limits.MAX_BACKLOG_DAYS))
        if not time.at_midnights[-1]:
            raise InputError(
                SPECIAL_DAYS.label, ..., "every day is closed; take some of them out on Forecast"
            )
        return time

    @property
    def _shut(self) -> list[datetime.date]:
        return self.inputs.setup.closed_for_once if self.inputs.follows_the_forecast else []

    def _open_dates(self, days: int) -> list[datetime.date]:
        usual = self._usual_time
        return [
            usual.start + datetime.timedelta(day)
            for day in np.flatnonzero(np.diff(usual.at_midnights)[:days]).tolist()
        ]

    @cached_property
    def special_days(self) -> SpecialDays:
        """Up to the goal's date, or that on which it is reached if that is later."""
        last = self.time.date_at(max(self.by, self.sizing.time_to_goal(self.planned) or 0.0))
        dates = self._open_dates((last - self.time.start).days + 1)
        return SpecialDays(self.inputs.forecast, dates, self._shut, self.inputs.target.not_known)

    @cached_property
    def _usual_time(self) -> WorkingTime:
        inputs = self.inputs
        written = inputs.operation.hours or (inputs.follows_the_forecast and inputs.demand.hours)
        hours = read_hours(written or _USUAL_HOURS)
        if self.backlog.first_date:
            return WorkingTime(hours, date_in(self.backlog.first_date, "Starting on"))
        start = day_of_planning(self.backlog.planned_on) + datetime.timedelta(1)
        if inputs.follows_the_forecast:
            start = inputs.setup.stretches()[0].begins
        closed_for = min((weekday - start.weekday()) % 7 for weekday in hours.weekdays)
        return WorkingTime(hours, start + datetime.timedelta(closed_for))

    @property
    def context(self) -> Context:
        """For what is typed: a date without a year is the next one after the start."""
        try:
            return Context(first_day=self.time.start)
        except InputError:  # the answer explains it
            return Context()

    def _forecast_by_day(self) -> tuple[Floats, float]:
        """Those who join on each day from the start, and in a usual week. Past the forecast, its
        mean holds.
        """
        stretches = self.inputs.setup.stretches()
        forecast = np.concatenate([np.full(each.days, each.mean / each.days) for each in stretches])
        whole_weeks = forecast[: len(forecast) // 7 * 7] if len(forecast) >= 7 else forecast
        a_week = 7 * float(whole_weeks.mean())
        by_day = np.diff(self.time.at_midnights) * a_week / self.time.hours.hours_a_week
        days = np.arange(len(by_day)) + (self.time.start - stretches[0].begins).days
        is_forecast = (days >= 0) & (days < len(forecast))
        by_day[is_forecast] = forecast[days[is_forecast]]
        return by_day, a_week

    @cached_property
    def pile(self) -> Pile:
        backlog, time = self.backlog, self.time
        a_week = time.hours.hours_a_week
        if self.inputs.follows_the_forecast:
            by_day, weekly = self._forecast_by_day()
            times, first = np.unique(time.at_midnights, return_index=True)  # a closed day's join the next
            joined, inflow = np.append(0.0, np.cumsum(by_day))[first], weekly / a_week
        else:
            hours_in = {"working day": time.a_day, "week": a_week, "month": a_week * WEEKS_A_MONTH}
            inflow, times = backlog.arrivals / hours_in[backlog.per], time.at_midnights[[0, -1]]
            joined = inflow * times
        cv = 1.0 if backlog.counts_people else 0.0  # a number a week is so many fixed slots
        return Pile(
            waiting=backlog.waiting, times=times, joined=joined, inflow=inflow, leaving=backlog.leaving, cv=cv
        )

    @property
    def paid_share(self) -> float:
        """Of the open hours, those that one full-time person works."""
        return min(self.inputs.operation.week_hours / self.time.hours.hours_a_week, 1.0)

    @cached_property
    def pace(self) -> float:
        """What one of the number does in an open hour."""
        if not self.backlog.counts_people:
            return 1 / self.time.hours.hours_a_week
        return self.paid_share * (1 - self.inputs.target.shrinkage) * HOUR / self.inputs.service_seconds

    def _span(self, name: str) -> Span | None:
        label, text = specs(Backlog)[name].label, getattr(self.backlog, name)
        with called(label):
            span = read_span(text, self.time.start) if text else None
        if span and ends_after(span, limits.MAX_BACKLOG_DAYS, self.time):
            raise InputError(label, text, "the limit is five years")
        if span and name != "deadline" and from_the_start(span, self.time) <= 0:
            raise InputError(label, text, f"that leaves no open time after the start, {self.time.start}")
        return span

    @cached_property
    def deadline(self) -> Deadline | None:
        span = self._span("deadline")
        return span and Deadline(from_joining(span, self.time), self.backlog.on_time)

    @property
    def usual_by(self) -> str:
        """What is assumed until the user says by when. For a list that nobody joins, that is its deadline."""
        if self.backlog.deadline and not self.pile.inflow:
            return self.backlog.deadline
        return "10 working days" if self.backlog.counts_people else "26 weeks"

    @cached_property
    def by(self) -> float:
        span = self._span("by") or read_span(self.usual_by, self.time.start)
        return max(from_the_start(span, self.time), _ROUNDING)

    @cached_property
    def _extra_until(self) -> float:
        span = self._span("extra_for")
        return from_the_start(span, self.time) if span else self.by

    @cached_property
    def sizing(self) -> PileSizing:
        backlog, deadline = self.backlog, self._span("deadline")
        has_over_a_week = deadline is not None and from_the_start(deadline, self.time) > self.time.until(7)
        sizing = PileSizing(
            pile=self.pile,
            pace=self.pace,
            by=self.by,
            counts_people=backlog.counts_people,
            deadline=self.deadline,
            wanted_size=backlog.size,
            standing_list=has_over_a_week,
            extra=backlog.extra,
            overtime=backlog.overtime,
            extra_until=self._extra_until,
        )
        # A date for a pile that the deadline already bears can only be one by which to clear it.
        if backlog.by and self.pile.waiting <= sizing.size:
            return replace(sizing, standing_list=False)
        return sizing

    @property
    def planned(self) -> float:
        """The number that the figures are for."""
        return self.sizing.catches_up if self.backlog.today is None else self.backlog.today

    def extra_cost(self) -> float | None:
        """Of the temporary help and the overtime. None if it would rest on a price that nobody gave."""
        backlog, prices = self.backlog, self.inputs.costs
        if not backlog.counts_people:
            done = backlog.extra * self.pace * self._extra_until
            return None if backlog.extra_price is None else done * backlog.extra_price
        price = prices.known_wage if backlog.extra_price is None else backlog.extra_price
        if (backlog.extra and price is None) or (backlog.overtime and prices.known_wage is None):
            return None
        overtime = self.planned * backlog.overtime * prices.wage * prices.overtime_premium
        return (backlog.extra * (price or 0.0) + overtime) * self.paid_share * self._extra_until

    def cost_beyond(self, today: "BacklogCase") -> float | None:
        """Help and overtime, and the pay until the date of any more people than `today` has. None unless
        those people and the prices are known."""
        wage, extra = self.inputs.costs.known_wage, self.extra_cost()
        if not self.backlog.counts_people or today.backlog.today is None or wage is None or extra is None:
            return None
        return extra + (self.planned - today.planned) * wage * self.paid_share * self.by
