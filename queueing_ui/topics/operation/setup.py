"""The one demand and the one service that every page over time plans for."""

import datetime
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from queueing_core import InputError
from queueing_core.base import cached_property
from queueing_core.operation import Demand, OpeningHours, Service, read_hours, rough_on_duty, spread_over
from queueing_core.rota import shrinkage_besides
from queueing_ui.kit.numbers import HOUR, figure
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation import forecast
from queueing_ui.topics.operation.demand import FIRST_DATE, SavedDemand
from queueing_ui.topics.operation.forecast import Stretch
from queueing_ui.topics.operation.inputs import Operation, date_in
from queueing_ui.topics.operation.table import ARRIVALS, people_at, places_in, read_table

SERVICE = ("service_seconds", "service_cv", "patience_seconds")
WEEKS_A_MONTH = 365.25 / 12 / 7
EXAMPLE_SERVICE_SECONDS = 480.0
_EXAMPLE_DAY = (1200, "two_peaks", 1800)  # its arrivals, its shape, and the seconds in an interval
_DAYS_OF_A_WHOLE_WEEK = 5
_USUAL_HOURS = "Mon-Fri 8-18"
_STAFFED_BY_THE_HOUR = (5, 7200)  # service times, in seconds


def suits_a_day(line: Line) -> bool:
    """Whether the user has given a line that could be the busiest hour of a day."""
    shortest, longest = _STAFFED_BY_THE_HOUR
    return (
        line.is_given("arrival_rate") and shortest <= line.service_seconds <= longest and not line.population
    )


@dataclass(frozen=True)
class Setup:
    """Where the work `can_wait`, it goes on arriving when nobody is in, and the days repeat."""

    operation: Operation
    saved: SavedDemand
    line: Line
    target: Goals
    can_wait: bool = False

    @property
    def follows_the_line(self) -> bool:
        """Until there is a demand, a rate that was given for one line is taken as the busiest hour's."""
        return self.saved.is_empty and suits_a_day(self.line)

    @property
    def is_example(self) -> bool:
        saved = self.saved
        return not (saved.has_a_table or saved.days or saved.is_given("a_month") or self.follows_the_line)

    @cached_property
    def on_ordinary_days(self) -> "Setup":
        ordinary = self.saved.on_ordinary_days()
        return self if ordinary is self.saved else replace(self, saved=ordinary)

    # The demand

    @cached_property
    def table(self) -> Rows | None:
        """The rows that give the demand its shape, if any do. The example's fit the opening hours."""
        saved = self.saved
        if saved.has_a_table:
            return saved.table
        if saved.days or self.follows_the_line or saved.assumed_shape == "week":
            return None
        return self.operation.day_of(*_EXAMPLE_DAY)

    @cached_property
    def shape(self) -> Demand:
        """The demand before its `level` is applied, with those who would come while it is closed."""
        if self.saved.has_times:
            planned = forecast.what_a_plan_can_hold(self._as_forecast, whole_days=self.can_wait)
            usual = forecast.what_a_plan_can_hold(
                self.on_ordinary_days._as_forecast, whole_days=self.can_wait
            )
            demand = replace(forecast.corrected(planned, self.saved.corrections), stated_weeks=usual.weeks)
        elif self.table is not None:
            demand = self._as_tabled(self.table)
        else:
            demand = self._in_a_plain_week()
        if self.days_left_out and self.is_a_whole_week:
            demand = replace(demand, stated_weeks=1.0)
        return replace(demand, hours=self._stated_hours or demand.hours, is_forecast=bool(self.saved.days))

    @cached_property
    def _days_of_the_table(self) -> set[int]:
        """The weekdays from its first to its last. None, unless it names them."""
        if self.saved.has_times or not self.saved.has_a_table:
            return set()
        demand = self._as_tabled(self.saved.table)
        return set() if demand.weekday is None else set(((demand.weekday + demand.days) % 7).tolist())

    @property
    def days_left_out(self) -> list[int]:
        """The open weekdays that a table of weekdays does not reach."""
        if not (self._days_of_the_table and self._stated_hours):
            return []
        return sorted(set(self._stated_hours.weekdays) - self._days_of_the_table)

    @property
    def is_a_whole_week(self) -> bool:
        """Fewer days are a sample of the week, and the others are taken to be like them."""
        return len(self._days_of_the_table) >= _DAYS_OF_A_WHOLE_WEEK

    @cached_property
    def _stated_hours(self) -> OpeningHours | None:
        text = self.operation.hours or self.saved.hours
        return read_hours(text) if text else None

    @cached_property
    def _as_forecast(self) -> Demand:
        """With the history's own opening hours."""
        demand = forecast.demand_in(self.saved.days, self.saved.offset_seconds)
        return replace(demand, hours=read_hours(self.saved.hours) if self.saved.hours else None)

    def _as_tabled(self, rows: Rows) -> Demand:
        operation, saved = self.operation, self.saved
        demand = read_table(
            ARRIVALS.read_rows(rows), operation.interval_seconds, operation.opens, saved.cyclic, self.can_wait
        )
        date = date_in(saved.first_date, FIRST_DATE.label) if saved.first_date else None
        if not date or demand.weekday not in (None, date.weekday()):
            return demand
        return replace(demand, date=date, weekday=date.weekday())

    def _in_a_plain_week(self) -> Demand:
        week = spread_over(self._stated_hours or read_hours(_USUAL_HOURS), 1.0)
        if self.saved.days:
            first = forecast.stretches_in(self.saved.days)[:7]
            first = first if first[0].days == 1 else first[:1]
            return week.scaled(7 * sum(each.mean for each in first) / sum(each.days for each in first))
        if self.follows_the_line:
            return week.scaled(self.line.arrival_rate * HOUR / PERIODS[self.line.period] / week.rates.max())
        return week

    @cached_property
    def level(self) -> float:
        """What the volume and the percentage together multiply the shape by."""
        saved = self.saved
        if saved.a_month is None:
            return saved.scale
        a_week = self._laid_out(self.on_ordinary_days.shape).a_week
        return saved.scale * saved.a_month / WEEKS_A_MONTH / a_week if a_week else saved.scale

    def _in_days(self, demand: Demand) -> Demand:
        """One day stands for the others only while they are all like it."""
        hours = demand.hours
        if hours and (not hours.days_are_alike or (self.can_wait and len(hours.weekdays) < 7)):
            return demand.as_a_week()
        return demand

    def _laid_out(self, demand: Demand) -> Demand:
        demand = self._in_days(demand)
        return replace(demand, cyclic=True) if self.can_wait else demand.while_open()

    @property
    def everyone(self) -> Demand:
        """The demand, with those who come while it is closed."""
        return self._in_days(self.shape.scaled(self.level))

    @cached_property
    def demand(self) -> Demand:
        return self._laid_out(self.shape.scaled(self.level))

    @property
    def shut_out(self) -> float:
        """Those who would come outside the opening hours."""
        return self.level * (sum(self.shape.arrivals) - sum(self.shape.while_open().arrivals))

    @property
    def squeezed(self) -> list[int]:
        """The intervals that are only partly open, and keep all their arrivals."""
        everyone = self.everyone
        demand = everyone.while_open()
        return [
            place
            for place, (share, count) in enumerate(zip(everyone.share_open, everyone.arrivals, strict=True))
            if 0 < share < 1 and count > 0 and demand.arrivals[place] == count
        ]

    @property
    def a_month(self) -> float:
        """An ordinary one."""
        return self.on_ordinary_days.demand.a_week * WEEKS_A_MONTH

    @cached_property
    def every_day_forecast(self) -> Demand:
        """From midnight to midnight, where a plan takes only as many days as it can hold."""
        demand = forecast.corrected(self._as_forecast, self.saved.corrections).scaled(self.level)
        return replace(demand, stated_weeks=self.on_ordinary_days._as_forecast.weeks)

    def stretches(self) -> list[Stretch]:
        """The days, weeks or months of the forecast."""
        level = self.level
        found = [
            each._replace(mean=level * each.mean, low=level * each.low, high=level * each.high)
            for each in forecast.stretches_in(self.saved.days)
        ]
        if not (self.saved.corrections and self.saved.has_times):
            return found
        totals = np.reshape(self.every_day_forecast.arrivals, (len(found), -1)).sum(axis=1).tolist()
        return [each._replace(mean=total) for each, total in zip(found, totals, strict=True)]

    @property
    def closed_for_once(self) -> list[datetime.date]:
        """The days of the forecast on which nobody comes, though some would as a rule."""
        if not any(row.ordinary for row in self.saved.days):
            return []
        pairs = zip(forecast.stretches_in(self.saved.days), self.saved.days, strict=False)
        return [each.begins for each, row in pairs if row.ordinary and not each.mean and each.days == 1]

    @property
    def hours(self) -> OpeningHours:
        return self.demand.opening_hours

    @property
    def knows_its_hours(self) -> bool:
        """Whether they were given, or the demand itself shows them."""
        if self.operation.is_given("hours") or self.saved.has_times:
            return True
        return self.saved.has_a_table and (not self.shape.is_one_day or self.hours.never_closes)

    @property
    def whose_demand(self) -> str:
        """For a sentence in which the user's numbers meet the example's demand."""
        is_mixed = self.is_example and (
            self.line.given() or self.target.given() or self.operation.is_given("hours", "roster")
        )
        return f"the example's {figure(sum(self.demand.arrivals))} arrivals" if is_mixed else ""

    def roster(self) -> np.ndarray | None:
        """The people whom the user has on duty in each interval of the demand, if they have said."""
        return self.roster_during(self.demand)

    def roster_during(self, demand: Demand) -> np.ndarray | None:
        if (rostered := self.operation.rostered()) is None:
            return None
        return people_at(rostered, _on_the_rosters_clock(rostered, demand))

    def roster_left_out(self, demand: Demand) -> list[int]:
        """The roster's intervals that have people, but in which none of the demand's begins."""
        if (rostered := self.operation.rostered()) is None:
            return []
        in_use = places_in(rostered, _on_the_rosters_clock(rostered, demand))
        return np.setdiff1d(np.flatnonzero(rostered.arrivals), in_use).tolist()

    # The service

    @property
    def times_are_in_table(self) -> bool:
        table = self.saved.table
        return 2 * sum(bool(row.service_seconds.strip()) for row in table) > len(table)

    @cached_property
    def usual(self) -> Line:
        """The line, with the service of whoever has no time of their own in the table."""
        line = self.line
        if self.follows_the_line or self.saved.began_as_the_line:
            return line
        if self.saved.is_empty and line.is_given("arrival_rate"):  # beds, say, which no day is planned for
            line = Line()
        if line.is_given("service_seconds"):
            return line
        return line.assuming(service_seconds=EXAMPLE_SERVICE_SECONDS)

    @cached_property
    def served(self) -> Line:
        """The same, with the mean of the table's own service times where those are what is planned for."""
        usual, saved = self.usual, self.saved
        if not self.times_are_in_table:
            return usual
        with suppress(InputError):  # the demand explains it
            rows = [row for row in saved.rows("table") if row["arrivals"]]
            timed = [row for row in rows if row["service_seconds"]]
            if timed and (len(timed) == len(rows) or not usual.is_given("service_seconds")):
                times, weights = ([row[name] for row in timed] for name in ("service_seconds", "arrivals"))
                mean = float(f"{np.average(times, weights=weights):.5g}")
                return usual.changed(service_seconds=saved.as_said("table", mean))
        return usual

    @property
    def aims(self) -> Goals:
        """Over time nobody is turned away, so a cap on that is no target."""
        return self.target.assuming(max_p_block=None).attainable()

    @cached_property
    def service(self) -> Service:
        served = self.served
        return Service(
            time=served.service_seconds / HOUR,
            cv=served.service_spread,
            patience=served.patience_seconds and served.patience_seconds / HOUR,
            target=self.aims.target(),
            crew=self.target.crew,
            minimum=self.target.minimum,
            by_hour=forecast.hourly_factors(self.saved.by_hour),
        )

    def rough_on_duty(self, leave: float = 0.0) -> np.ndarray:
        """Person-hours in each interval, for comparing one set of inputs with another. A rota may hold
        some of the shrinkage as `leave`."""
        crew = replace(self.service.crew, shrinkage=shrinkage_besides(leave, self.service.crew.shrinkage))
        return rough_on_duty(self.demand, replace(self.service, crew=crew)) * self.demand.interval

    def rough_week(self, leave: float = 0.0) -> float:
        return float(self.rough_on_duty(leave).sum()) / self.demand.weeks


def _on_the_rosters_clock(roster: Demand, demand: Demand) -> np.ndarray:
    """When each interval of the demand begins."""
    return demand.edges[:-1] if roster.weekday is None else demand.times_of_week


def setup_of(workspace: Workspace) -> Setup:
    return Setup(workspace.operation, workspace.demand, workspace.line, workspace.target)
