"""A backlog's inputs as a pile and a goal, and the two numbers that follow."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from queueing_core import InputError
from queueing_core.backlog import Deadline, Effort, Pile, WorkingTime
from queueing_core.base import Floats, cached_property, limits, smallest
from queueing_core.operation import read_hours
from queueing_core.text import Context, Span, read_span
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import called, specs
from queueing_ui.topics.backlog.inputs import Backlog, BacklogInputs
from queueing_ui.topics.backlog.spans import ends_after, from_joining, from_the_start
from queueing_ui.topics.operation.inputs import date_in
from queueing_ui.topics.operation.setup import WEEKS_A_MONTH

_USUAL_HOURS = "Mon-Fri 9-17"
_ROUNDING = 1e-9
SURE = 0.9
_MOST_STEPS = 10**10


@dataclass(frozen=True)
class BacklogCase:
    """A `number` is one of people or, where the plan is in a count, of those done a week."""

    inputs: BacklogInputs

    @property
    def backlog(self) -> Backlog:
        return self.inputs.backlog

    @cached_property
    def time(self) -> WorkingTime:
        inputs = self.inputs
        written = inputs.operation.hours or (inputs.follows_the_forecast and inputs.coming.hours)
        hours = read_hours(written or _USUAL_HOURS)
        if self.backlog.first_date:
            return WorkingTime(hours, date_in(self.backlog.first_date, "Starting on"))
        start = datetime.date.today() + datetime.timedelta(1)
        if inputs.follows_the_forecast:
            start = inputs.coming.stretches()[0].begins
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
        stretches = self.inputs.coming.stretches()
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

    def effort(self, number: float) -> Effort:
        """With the temporary help and overtime."""
        overtime = number * self.backlog.overtime if self.backlog.counts_people else 0.0
        return Effort(number * self.pace, (self.backlog.extra + overtime) * self.pace, self._extra_until)

    @property
    def _steps_in_one(self) -> int:
        return 1 if self.backlog.counts_people else 10

    def _fewest(self, is_enough: Callable[[float], bool], guess: float) -> float:
        """In whole people, or in tenths of one a week."""
        parts = self._steps_in_one
        found = smallest(
            lambda steps: is_enough(steps / parts), 0, _MOST_STEPS, int(min(guess * parts, _MOST_STEPS))
        )
        if found is None:
            raise InputError("By when", ..., "no number is enough. Allow longer, or check the time for each")
        return found / parts

    @property
    def matching(self) -> float:
        """The number whose work equals what comes in."""
        return self.pile.workload / self.pace

    @cached_property
    def keeps_up(self) -> float:
        """People need some slack, since their work varies. With a deadline, its share has to be met too."""
        if not self.pile.inflow:
            return 0.0

        def is_enough(number: float) -> bool:
            if self.deadline:
                return (
                    self.pile.on_time_when_settled(self.deadline, number * self.pace) >= self.deadline.share
                )
            return number >= self.matching * (1 + _ROUNDING if self.backlog.counts_people else 1 - _ROUNDING)

        return self._fewest(is_enough, self.matching)

    @cached_property
    def bearable(self) -> int | None:
        """The size that the deadline can bear, for those who keep up."""
        if not self.deadline or not self.pile.inflow:
            return None
        return self.pile.bearable(self.deadline, self.keeps_up * self.pace)

    @cached_property
    def size(self) -> float:
        """The goal. A list with a deadline of over a week is not meant to be empty, only short enough."""
        size, bearable, span = self.backlog.size, self.bearable, self._span("deadline")
        if bearable is None or span is None:
            return size or 0.0
        if size is not None:
            return min(size, bearable)
        return bearable if from_the_start(span, self.time) > self.time.until(7) else 0.0

    @cached_property
    def catches_up(self) -> float:
        pile, by = self.pile, self.by
        if pile.waiting <= self.size:
            return self.keeps_up
        slack = _ROUNDING * (pile.waiting + pile.inflow * by)
        guess = self.matching + (pile.waiting - self.size) / by / self.pace
        fewest = self._fewest(
            lambda number: bool(pile.balance(self.effort(number), by) <= self.size + slack), guess
        )
        return max(fewest, self.keeps_up)

    def chance_of_goal(self, number: float) -> float:
        return self.pile.chance_of_reaching(self.size, self.by, self.effort(number))

    @property
    def surely_catches_up(self) -> float:
        """Nine times in ten."""
        return max(
            self._fewest(lambda number: self.chance_of_goal(number) >= SURE, self.catches_up), self.catches_up
        )

    def time_to_goal(self, number: float) -> float | None:
        """Counting one that is a rounding error past the date as on it."""
        return self.pile.time_to_reach(self.size, self.effort(number * (1 + _ROUNDING)))

    @property
    def planned(self) -> float:
        """The number that the figures are for."""
        return self.catches_up if self.backlog.today is None else self.backlog.today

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
