"""The plans that the Hiring page sets side by side."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import Floats, cached_property, limits, work
from queueing_core.day import Plan
from queueing_core.hiring import Experience, Roster, Workforce, Year, cheapest_hires
from queueing_core.text import MONTHS
from queueing_ui.kit.numbers import HOUR, counted
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.day import case as day
from queueing_ui.topics.hiring.first_week import FirstWeek, anchor_inputs, first_week, weekly
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN, Period

QUICK_PERIODS = 24  # the cheapest hires for so many are found at once


@dataclass(frozen=True, eq=False)
class HiringPlan:
    name: str
    roster: Roster
    year: Year

    @cached_property
    def service(self) -> list[Experience]:
        people = (self.roster.available + self.roster.overtime).tolist()
        return [self.year.experience(period, count) for period, count in enumerate(people)]


class DemandCase(NamedTuple):
    """The best plan for some demand, and what the likely one would leave short if that came instead."""

    volume: float
    required: Floats
    roster: Roster
    short_as_planned: Floats


@dataclass(frozen=True)
class HiringCase:
    """`other` is the user's own plan, or the best under a freeze."""

    inputs: HiringInputs
    unit: str
    periods: list[Period]
    first: FirstWeek
    year: Year
    required: Floats
    workforce: Workforce
    best: HiringPlan
    other: HiringPlan | None

    @property
    def week(self) -> day.DayCase:
        return self.first.day

    @property
    def names(self) -> list[str]:
        return [period.name for period in self.periods]

    @property
    def knows_its_people(self) -> bool:
        return self.inputs.staff_of(self.first.full_time) is not None

    @property
    def is_priced(self) -> bool:
        return self.inputs.costs.is_known("wage") or self.inputs.is_example

    @property
    def span(self) -> str:
        is_a_year = len(self.periods) == {"month": 12, "week": 52}[self.unit]
        return "the year" if is_a_year else "the plan"

    @property
    def over_its_span(self) -> str:
        if self.span == "the year":
            return f"in the year to {MONTHS[self.periods[-1].calendar_month]}"
        return f"in {counted(len(self.periods), self.unit)}"

    def hires_for(self, other: HiringInputs) -> int:
        """Roughly, for inputs near these: the first week is scaled, and not planned again."""
        return max(int(self.best.roster.hires.sum()) + self._rough_hires(other) - self._own_rough_hires, 0)

    @cached_property
    def _own_rough_hires(self) -> int:
        return self._rough_hires(self.inputs)

    def _rough_hires(self, other: HiringInputs) -> int:
        hiring, required = other.hiring, self.required
        periods = hiring.read_periods(other.week.setup)[1]
        if [period.volume for period in periods] != [period.volume for period in self.periods]:
            required = self.year.with_volumes(
                weekly(np.array([period.volume for period in periods]), periods)
            ).people
        as_busy = other._replace(demand=other.demand.assuming(scale=self.inputs.demand.scale))
        more = anchor_inputs(as_busy).week.setup.rough_week() / self.week.setup.rough_week()
        staff = other.staff_of(self.first.full_time)
        workforce = replace(self.workforce, attrition=hiring.attrition, staff=staff or 0)
        if staff is None:
            workforce = replace(workforce, staff=workforce.staff_to_start_with(more * required))
        return int(cheapest_hires(workforce, more * required, roughly=True).hires.sum())

    @cached_property
    def volumes(self) -> dict[str, Floats]:
        """By period, for each outlook."""
        error = self.inputs.target.demand_error
        low, high = np.transpose(
            [
                period.band or (period.volume * (1 - error), period.volume * (1 + error))
                for period in self.periods
            ]
        )
        return {"Low": low, "Likely": np.array([period.volume for period in self.periods]), "High": high}

    @cached_property
    def needs(self) -> dict[str, Floats]:
        """The people that each outlook takes."""
        return {
            name: self.required
            if name == "Likely"
            else self.year.with_volumes(weekly(volumes, self.periods)).people
            for name, volumes in self.volumes.items()
        }

    @cached_property
    def outlooks(self) -> dict[str, DemandCase]:
        found = {}
        for name, volumes in work.steps(self.volumes.items()):
            required, roster = self.needs[name], self.best.roster
            if name != "Likely":
                roster = cheapest_hires(self.workforce, required, len(required) > QUICK_PERIODS)
            short = self.workforce.roster(required, self.best.roster.hires).short
            found[name] = DemandCase(float(volumes.sum()), required, roster, short)
        return found


def _year(periods: list[Period], week: FirstWeek) -> Year:
    return Year(
        plan=Plan(week.day.need, week.day.plan),
        paid=week.paid_a_week * week.day.demand.weeks,
        volumes=weekly(np.array([period.volume for period in periods]), periods),
        service_times=np.array([period.service_seconds for period in periods], float) / HOUR,
        shrinkages=np.array([period.shrinkage for period in periods], float),
        contract_hours=week.full_time,
        cover=week.cover,
    )


def case_of(inputs: HiringInputs, roughly: bool = False) -> HiringCase:
    """Hires that are found `roughly` cover the same need, and may cost a little more."""
    hiring, prices = inputs.hiring, inputs.costs
    unit, periods = hiring.read_periods(inputs.week.setup)
    with work.stage(0.5), fields_called({"arrival_rates": "Demand"}):
        week = first_week(anchor_inputs(inputs), hiring.shift_fit)
        year = _year(periods, week)
        required = year.people
    if required.max() > limits.MAX_COUNT:
        raise InputError("Demand", ..., f"it would take more than the limit of {limits.MAX_COUNT:,} people")
    staff = inputs.staff_of(week.full_time)
    workforce = Workforce(
        staff=staff or 0,
        attrition=hiring.attrition,
        pay=prices.wage * week.full_time * DAYS_IN[unit] / 7,
        lead=hiring.lead,
        ramp=hiring.shares_while_learning(),
        hiring_cost=hiring.hiring_cost,
        max_class=hiring.max_class,
        max_overtime=hiring.max_overtime,
        overtime_premium=prices.overtime_premium,
        overhires=False,
    )
    if staff is None:
        workforce = replace(workforce, staff=workforce.staff_to_start_with(required))
    else:
        required = workforce.with_todays_staying_on(required, week.staying_on)

    name, other = "Our plan", None
    if (own := hiring.hires_by_period(periods)) is not None:
        other = HiringPlan("Your hires", workforce.roster(required, np.array(own)), year)
    elif hiring.freeze:
        name = "Without the freeze"
        frozen = replace(workforce, lead=workforce.lead + hiring.freeze)
        other = HiringPlan("With the freeze", cheapest_hires(frozen, required, roughly), year)
    return HiringCase(
        inputs,
        unit,
        periods,
        week,
        year,
        required,
        workforce,
        HiringPlan(name, cheapest_hires(workforce, required, roughly), year),
        other,
    )
