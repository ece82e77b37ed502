"""The one demand and the one service that every page over time plans for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from queueing_core.base import cached_property, limits
from queueing_core.operation import (
    DAY,
    Demand,
    OpeningHours,
    Service,
    read_hours,
    rough_on_duty,
    spread_over,
    write_hours,
)
from queueing_core.rota import TimeOff
from queueing_ui.kit.blocks import Premise, premise
from queueing_ui.kit.numbers import HOUR, counted, figure
from queueing_ui.kit.spec import Assumed, specs
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.topics.operation.inputs import Operation

Source = Literal["forecast", "table", "volume", "line", "example"]
SERVICE = ("service_seconds", "service_cv", "patience_seconds")
WEEKS_A_MONTH = 365.25 / 12 / 7

_EXAMPLE_SERVICE_SECONDS = 480.0
_USUAL_HOURS = "Mon-Fri 8-18"
_STAFFED_BY_THE_HOUR = (5, 7200)  # service times, in seconds


@dataclass(frozen=True)
class Setup:
    """Where the work `can_wait`, it goes on arriving when nobody is in, and the days repeat."""

    operation: Operation
    coming: Coming
    line: Line
    target: Goals
    can_wait: bool = False

    @cached_property
    def source(self) -> Source:
        """Where the demand comes from: the fullest thing that the user has said of it."""
        operation, line = self.operation, self.line
        if self.coming.days and operation.demand_from == "forecast":
            return "forecast"
        if operation.has_a_table:
            return "table"
        if operation.volume is not None:
            return "volume"
        shortest, longest = _STAFFED_BY_THE_HOUR
        suits_a_day = shortest <= line.service_seconds <= longest and not line.population
        return "line" if line.is_given("arrival_rate") and suits_a_day else "example"

    @property
    def is_example(self) -> bool:
        return self.source == "example" or (self.source == "volume" and not self.operation.is_given("volume"))

    @cached_property
    def served(self) -> Line:
        """The line, with the service that is planned for. What a history measured fills in for the user."""
        operation, line = self.operation, self.line
        if operation.own_service_seconds is not None:
            own = {name: getattr(operation, f"own_{name}") for name in SERVICE}
            given = {name: value for name, value in own.items() if operation.is_given(f"own_{name}")}
            return line.assuming(**own, service_shape="gamma").model_copy(update=given)
        if self.source == "example" and line.is_given(
            "arrival_rate"
        ):  # beds, say, which no day is planned for
            line = Line()
        measured = self.coming.measured() if self.source == "forecast" else {}
        line = line.model_copy(
            update={name: value for name, value in measured.items() if not line.is_given(name)}
        )
        if line.is_given("service_seconds") or self.source == "line":
            return line
        return line.assuming(service_seconds=_EXAMPLE_SERVICE_SECONDS)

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
            by_hour=self.coming.service_by_hour() if self.source == "forecast" else (1.0,) * 24,
        )

    def with_service(self, **values: Any) -> dict[str, Any]:
        """The changes that say these things of the service, for every page."""
        operation, line = self.operation, self.line
        changes: dict[str, Any] = {}
        if operation.own_service_seconds is not None:
            values = {name: getattr(self.served, name) for name in SERVICE} | values
            changes |= {
                f"operation.own_{name}": Assumed(getattr(Operation(), f"own_{name}")) for name in SERVICE
            }
        seconds = values.get("service_seconds")
        if seconds and self.source == "table" and operation.times_are_in_table:
            changes["operation.demand"] = operation.with_times_scaled(seconds / self.served.service_seconds)
        if seconds and not line.is_given("arrival_rate"):
            changes |= {f"line.{name}": Assumed(value) for name, value in line.as_busy_at(seconds).items()}
        return changes | {f"line.{name}": value for name, value in values.items()}

    @cached_property
    def _at_any_hour(self) -> Demand:
        operation = self.operation
        if self.source == "forecast" and self.coming.has_times:
            demand = _what_a_plan_can_hold(self.coming.demand(), whole_days=self.can_wait)
        elif self.source in ("table", "example"):
            demand = operation.typed(self.can_wait).demand
        else:
            demand = self._in_a_usual_shape()
        demand = replace(demand, hours=operation.opening_hours or demand.hours)
        if self.source == "table" and operation.volume is not None and any(demand.arrivals):
            demand = demand.scaled(operation.volume / WEEKS_A_MONTH / self._laid_out(demand).a_week)
        return demand.scaled(operation.scale)

    def _in_a_usual_shape(self) -> Demand:
        week = spread_over(self.operation.opening_hours or read_hours(_USUAL_HOURS), 1.0)
        if self.source == "forecast":
            first = self.coming.stretches()[:7]
            first = first if first[0].days == 1 else first[:1]
            return week.scaled(7 * sum(each.mean for each in first) / sum(each.days for each in first))
        if self.source == "line":
            return week.scaled(self.line.arrival_rate * HOUR / PERIODS[self.line.period] / week.rates.max())
        return week.scaled((self.operation.volume or 0.0) / WEEKS_A_MONTH)

    def _laid_out(self, demand: Demand) -> Demand:
        """One day stands for the others only while they are all like it."""
        hours = demand.hours
        if hours and (not hours.days_are_alike or (self.can_wait and len(hours.weekdays) < 7)):
            demand = demand.as_a_week()
        return replace(demand, cyclic=True) if self.can_wait else demand.while_open()

    @cached_property
    def demand(self) -> Demand:
        return self._laid_out(self._at_any_hour)

    @property
    def hours(self) -> OpeningHours:
        return self.demand.opening_hours

    def rough_on_duty(self, lunches: float = 0.0) -> np.ndarray:
        """Person-hours in each interval, for comparing one set of inputs with another. A rota holds its
        `lunches`, which are then no part of shrinkage."""
        crew = replace(self.service.crew, shrinkage=TimeOff(lunches).left_in(self.service.crew.shrinkage))
        return rough_on_duty(self.demand, replace(self.service, crew=crew)) * self.demand.interval

    def rough_week(self, lunches: float) -> float:
        return float(self.rough_on_duty(lunches).sum()) / self.demand.weeks

    @property
    def whose_demand(self) -> str:
        """For a sentence in which the user's numbers meet the example's demand."""
        is_mixed = self.is_example and (
            self.line.given() or self.target.given() or self.operation.is_given("hours")
        )
        return f"the example's {figure(sum(self.demand.arrivals))} arrivals" if is_mixed else ""

    def roster(self) -> np.ndarray | None:
        """The people whom the user has on duty in each interval of the demand, if they have typed that."""
        if not any(row.roster.strip() for row in self.operation.demand):
            return None
        typed = self.operation.typed(self.can_wait)
        if not typed.roster:
            return None
        times = self.demand.edges[:-1] if typed.demand.is_one_day else self.demand.times_of_week
        return typed.roster_at(times)

    def warnings(self) -> list[str]:
        found, everyone = self.target.about_the_nearest(), self._at_any_hour
        if self.source == "table" and (bare := self.operation.doubtful_time()):
            found.append(f"The table's service time {bare} is read as minutes. For seconds, type {bare} s.")
        if self.served.timeout_seconds:
            found.append("Your time-out counts only for a steady line. Here nobody leaves because of it.")
        shut_out = sum(everyone.arrivals) - sum(everyone.while_open().arrivals)
        if shut_out >= 0.5 and not self.can_wait:
            found.append(
                f"{figure(shut_out)} arrive outside your opening hours ({self.operation.hours}), and "
                "nobody is planned for them. If they are served, lengthen the hours."
            )
        return found

    def premises(self) -> list[Premise]:
        """The demand, the opening hours and the service."""
        operation, served = self.operation, self.served
        week = f"{figure(self.demand.a_week)} a week"
        found = [
            {
                "forecast": Premise(
                    "Demand", f"forecast from {self.coming.history or 'a history'}", True, ()
                ),
                "line": Premise("Your rate is", "that of the busiest hour", False, ()),
                "volume": premise("operation", operation, "volume", "Demand", week),
            }.get(self.source)
            or premise("operation", operation, "demand", "Demand", counted(len(operation.demand), "interval"))
        ]
        if self.source in ("volume", "line") or (self.source == "forecast" and not self.coming.has_times):
            found.append(Premise("Busy times", "the middle of the day, on all weekdays alike", False, ()))
        hours_are_known = operation.is_given("hours") or not self.hours_are_guessed
        paths = ("operation.hours",) if operation.hours else ()
        found.append(Premise("Opening hours", write_hours(self.hours), hours_are_known, paths))
        names = ["service_seconds", *(name for name in SERVICE[1:] if served.is_given(name))]
        found += [premise("line", served, name, served.term(specs(Line)[name].label)) for name in names]
        if operation.is_given("scale"):
            found.append(premise("operation", operation, "scale"))
        return found

    @property
    def hours_are_guessed(self) -> bool:
        """Whether the demand itself does not show them."""
        if self.source == "forecast":
            return not self.coming.has_times
        demand = self._at_any_hour
        return self.source != "table" or (demand.is_one_day and not self.hours.never_closes)


def setup_of(workspace: Workspace) -> Setup:
    return Setup(workspace.operation, workspace.coming, workspace.line, workspace.target)


def serving_in(seconds: float) -> Callable[[Workspace], dict[str, Any]]:
    """Among an example's sections, the changes that say its service time."""
    return lambda workspace: setup_of(workspace).with_service(service_seconds=seconds)


def with_answers(workspace: Workspace, answers: dict[str, Any]) -> Workspace:
    """The plan of a start over time, which has asked for the service time."""
    return workspace.with_changes(serving_in(answers["line.service_seconds"])(workspace) | answers)


def _what_a_plan_can_hold(forecast: Demand, whole_days: bool) -> Demand:
    """From its first arrival to its last, within the limit on intervals."""
    busy, per_day = np.flatnonzero(forecast.arrivals), round(DAY / forecast.interval)
    if not len(busy):
        return forecast.part(slice(per_day))
    begins = busy[0] // per_day * per_day
    ends = begins + max(limits.MAX_INTERVALS // per_day, 1) * per_day
    if not whole_days:
        begins, ends = busy[0], busy[busy < ends][-1] + 1
    return replace(forecast.part(slice(begins, ends)), cyclic=forecast.cyclic)
