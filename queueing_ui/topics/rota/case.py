"""The rota that the page shows, and what follows from it."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from queueing_core.base import cached_property, work
from queueing_core.day import Outcome, level_without_rounding, rounding_in
from queueing_core.rota import (
    Breach,
    Horizon,
    Person,
    Rota,
    Rule,
    Schedule,
    breaches,
    extra_hours,
)
from queueing_ui.kit.memory import remembered
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.holidays import SpecialDays
from queueing_ui.topics.rota import lines, stored
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.rota.planning import (
    SECONDS,
    Planned,
    as_stored,
    for_planning,
    improved,
    shares_a_day,
    stored_days_shown,
)
from queueing_ui.topics.rota.staff import USUAL_DAYS
from queueing_ui.topics.rota.stored import Place, Run, StoredDay

_SHORTEST_FULL_WEEK = 35.0  # hours


@dataclass(frozen=True)
class RotaCase:
    """A rota that is stored for the days of a `run`, or else a fresh one."""

    inputs: RotaInputs
    planned: Planned
    run: Run | None = None

    @property
    def rota(self) -> Rota:
        return self.planned.rota

    @property
    def is_stored(self) -> bool:
        return self.run is not None

    @property
    def dates(self) -> Run:
        return self.run or Run(self.planned.first_day, self.date_of(7 * self.horizon.weeks - 1))

    @property
    def is_brought(self) -> bool:
        settings = self.inputs.rota
        return (
            self.is_stored and settings.question == "people" and any(row.assumed for row in settings.people)
        )

    @property
    def lacks_a_demand(self) -> bool:
        """The user has brought a rota, and the demand is still the example's."""
        return self.is_brought and self.planned.plan is not None and self.inputs.week.setup.is_example

    @property
    def is_for_other_dates(self) -> bool:
        """Than those of the demand."""
        demand = self.planned.plan and self.planned.plan.need.demand
        return bool(demand and demand.date and not shares_a_day(demand, self.dates))

    @cached_property
    def stored_days(self) -> dict[Place, StoredDay]:
        return stored.days_in(self.inputs.rota)

    def with_rota(self, rota: Rota) -> "RotaCase":
        return RotaCase(self.inputs, self.planned._replace(rota=rota), self.run)

    def place_of(self, person: Person, day: int) -> Place:
        return Place(lines.key_of_person(self.planned.staff, person), self.date_of(day))

    @property
    def horizon(self) -> Horizon:
        return self.planned.planner.horizon

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(replace(self.horizon.demand, date=self.planned.first_day))

    @cached_property
    def days(self) -> list[int]:
        """Those on which it is open, or anybody starts."""
        is_open = self.horizon.timeline.is_open.reshape(7 * self.horizon.weeks, -1)[: self.dates.days].any(
            axis=1
        )
        return sorted({*np.flatnonzero(is_open).tolist(), *(duty.day for duty in self.rota.duties)})

    @cached_property
    def special_days(self) -> SpecialDays:
        """A holiday on which a forecast has nobody coming is not asked about."""
        dates = [date for day in self.days if self.dates.holds(date := self.date_of(day))]
        seen = [self.date_of(day) for day in self.horizon.holidays]
        return SpecialDays(self.inputs.forecast, dates, seen, self.inputs.target.not_known)

    @property
    def past_the_forecast(self) -> list[datetime.date]:
        """The days that look closed only because a forecast does not reach them."""
        if not self.planned.plan or not self.inputs.demand.has_times:
            return []
        last = self.inputs.week.setup.stretches()[-1].begins
        dates = (self.date_of(day) for day in sorted(self.horizon.holidays))
        return [
            date for date in dates if last < date <= self.dates.last and date not in self.special_days.closed
        ]

    @property
    def busiest_day(self) -> int:
        """That on which most is short, or else most is needed."""
        by_day = [
            values.reshape(7 * self.horizon.weeks, -1).sum(axis=1)
            for values in (self.rota.short, self.rota.problem.needed)
        ]
        return max(self.days, key=lambda day: (by_day[0][day], by_day[1][day]))

    def date_of(self, day: int) -> datetime.date:
        return self.planned.first_day + datetime.timedelta(day)

    def name_of(self, person: Person) -> str:
        contract = self.rota.problem.groups[person.group].contract
        return contract.name if contract.people == 1 else f"{contract.name} {person.number + 1}"

    @cached_property
    def outcomes(self) -> list[Outcome]:
        with work.stage(0.8, "Following the rota through the week"):
            return self.planned.planner.followed(self.rota, self.planned.held)

    def overall(self, figure: str) -> float | None:
        """Over all who arrive. None without the day model, or if the line has no end."""
        values = [outcome.overall(figure) for outcome in self.outcomes]
        if not values or None in values:
            return None
        arrivals = [sum(outcome.problem.demand.arrivals) + 1e-12 for outcome in self.outcomes]
        return float(np.average(np.array(values, float), weights=arrivals))

    @cached_property
    def level_unrounded(self) -> float | None:
        """Only for a target's service level, and where rounding time off up to whole people decides it."""
        if not rounding_in(self.outcomes) or self.inputs.week.setup.aims.level is None:
            return None
        with work.stage(0.8, "Following the rota through the week"):
            return level_without_rounding(self.outcomes)

    @property
    def missed(self) -> list[int]:
        per_week = self.rota.problem.per_week
        return [
            week * per_week + place for week, outcome in enumerate(self.outcomes) for place in outcome.missed
        ]

    @property
    def missed_for_a_shortage(self) -> list[int]:
        """Those of the `missed` that are short, and those that follow on from one."""
        found: set[int] = set()
        for place in self.missed:
            if self.rota.short[max(place - 1, 0) : place + 1].any() or place - 1 in found:
                found.add(place)
        return sorted(found)

    @property
    def missed_though_covered(self) -> list[int]:
        return sorted(set(self.missed) - set(self.missed_for_a_shortage))

    @property
    def levels(self) -> np.ndarray:
        return np.concatenate([[], *(outcome.levels for outcome in self.outcomes)])

    @cached_property
    def breaches(self) -> list[Breach]:
        """A fresh rota has none, unless the days before it leave somebody too few hours."""
        found = breaches(self.rota) if self.is_stored or self.rota.problem.outside else []
        found = [breach for breach in found if not self._only_follows_from_closed_days(breach)]
        if self.lacks_a_demand and not self.inputs.operation.is_given("hours"):
            return [breach for breach in found if breach.rule is not Rule.CLOSED]
        return found

    def _only_follows_from_closed_days(self, breach: Breach) -> bool:
        """Where no days are given, the limit falls below five only to the days that can be worked. A shift
        on another day is a breach of its own."""
        if breach.rule is not Rule.TOO_MANY_DAYS or breach.found > USUAL_DAYS:
            return False
        settings = self.inputs.rota
        return not settings.rows(settings.table)[breach.person.group]["days"]

    @cached_property
    def extra(self) -> Schedule:
        return extra_hours(self.rota, SECONDS)

    @property
    def hours_short(self) -> float:
        return float(self.rota.short.sum()) * self.horizon.demand.interval

    @property
    def paid_a_week(self) -> float:
        """Those of a rota that was planned here are with the minutes that people stay on."""
        if self.is_brought:
            return self.rota.paid_hours / self.horizon.weeks
        overtime = (
            self.planned.plan.need.overtime / self.planned.plan.need.demand.weeks
            if self.planned.plan
            else 0.0
        )
        return (
            self.rota.paid_hours + self.horizon.paid_while_barely_open(self.rota)
        ) / self.horizon.weeks + overtime

    @property
    def staying_on(self) -> float:
        """The part of `paid_a_week` that is in no shift."""
        return self.paid_a_week - self.rota.paid_hours / self.horizon.weeks

    @property
    def pay_a_week(self) -> float:
        """For all of `paid_a_week`. Staying on is paid at the rota's mean rate."""
        return self.rota.cost * self.paid_a_week / self.rota.paid_hours if self.rota.paid_hours else 0.0

    @property
    def to_a_full_week(self) -> float:
        """What turns its hours into those of a full week, where the demand says nothing of some open days."""
        plan, open_days = self.planned.plan, len(self.days)
        if not self.horizon.holidays or (plan and (plan.need.demand.stated_weeks or 0) >= 1):
            return 1.0
        return open_days / max(open_days - len(self.horizon.holidays), 1)

    @property
    def full_time(self) -> float:
        """In hours a week: as given, as on the longest contract, or as fit the opening hours."""
        settings, operation = self.inputs.rota, self.inputs.operation
        if operation.is_given("week_hours") or settings.question == "people":
            return operation.week_hours
        if settings.is_given("kinds"):
            longest = max(each.group.contract.max_hours for each in self.planned.staff)
            has_a_full_week = longest >= _SHORTEST_FULL_WEEK and all(
                row["hours"] for row in settings.rows("kinds")
            )
            return longest if has_a_full_week else operation.week_hours
        if self.horizon.holidays or not self.rota.people:
            return self.planned.staff[0].group.contract.max_hours
        return self.rota.paid_hours / self.horizon.weeks / self.rota.people

    @property
    def is_priced(self) -> bool:
        settings = self.inputs.rota
        return self.inputs.costs.is_known("wage") or all(
            row["pay"] is not None for row in settings.rows(settings.table)
        )


@remembered
def case_of(inputs: RotaInputs) -> RotaCase:
    if run := stored_days_shown(inputs):
        return RotaCase(inputs, as_stored(inputs, run), run)
    return RotaCase(inputs, improved(for_planning(inputs)))
