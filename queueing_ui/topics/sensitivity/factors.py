"""What the advice on each page may turn on."""

from collections.abc import Callable, Iterator
from typing import Any

from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.appointments.inputs import AppointmentsInputs
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.sensitivity.backlogs_and_sessions import of_a_backlog, of_a_session
from queueing_ui.topics.sensitivity.factor import Factor, tenth_of, time_off
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.topics.teams.inputs import TeamsInputs

_USUAL_CV = {"calls": (0.7, 1.3), "clinic": (0.4, 1.0), "shop": (0.5, 1.2), "computer": (0.5, 2.0)}
_USUAL_SECONDS = {"clinic": (600.0, 900.0, 1800.0), "shop": (60.0, 180.0, 300.0)}
_OPENING_HOURS = {40: "Mon-Fri 9-17", 50: "Mon-Fri 8-18", 60: "Mon-Fri 8-20", 84: "Mon-Sun 8-20", 168: "24/7"}


def _target(aims: Goals, service_seconds: float) -> Iterator[Factor]:
    def write(seconds: float) -> str:
        return f"{percent(aims.level or 0, 4)} within {duration(seconds)}"

    if aims.level_is_example:
        usual = (10.0, 20.0, 60.0) if service_seconds < 600 else (20.0, 300.0, 900.0, 3600.0)
        if service_seconds < 5:
            usual = (service_seconds / 10, service_seconds, 20.0)
        why = "From a call centre's promise to a waiting room's."
        question = f"How soon should {percent(aims.level or 0)} be served?"
        yield Factor("your target", "target.within_seconds", aims.within_seconds, usual, write, why, question)
    elif aims.level is not None and aims.within_seconds:
        now = aims.within_seconds
        yield Factor(
            "your target", "target.within_seconds", now, (now / 2, now * 2), write, "Half or double."
        )
    for name, write_cap in (("max_mean_wait_seconds", duration), ("max_p_block", percent)):
        if cap := getattr(aims, name):
            ends = cap / 2, cap * 2 if write_cap is duration else min(cap * 2, 1.0)
            yield Factor("your limit", f"target.{name}", cap, ends, write_cap, "Half or double.")


def _service_time(line: Line, changes: Callable[[float], Changes] | None = None) -> Factor:
    label = line.term("Service time").lower()
    factor = tenth_of(label, "line.service_seconds", line.service_seconds, duration)._replace(changes=changes)
    if line.is_given("service_seconds"):
        return factor
    usual = _USUAL_SECONDS.get(line.trade, (120.0, 240.0, 480.0, 900.0))
    return factor._replace(usual=usual, why="Only you can know it.", question="How long does each one take?")


def _spread_and_patience(line: Line, changes: Callable[..., Changes]) -> Iterator[Factor]:
    """`changes` sets things of the service by name."""
    # Where customers leave or are turned away, the spread hardly matters, and would take a simulation.
    loses_some = (
        line.patience_seconds or line.timeout_seconds or line.capacity or line.waiting_places is not None
    )
    if line.service_shape == "gamma" and not loses_some:
        low, high = _USUAL_CV.get(line.trade, (0.5, 1.5))
        spread = Factor(
            "how much the times vary",
            "line.service_cv",
            line.service_cv,
            (low, 1.0, high) if high > 1 else (low, 0.7, high),
            lambda cv: f"variability {figure(cv, 2)}",
            "Standard deviation over mean: 0.5 for routine work, 1 for calls, more for a mix of "
            "quick and slow.",
            "How much do the times vary? Routine work is 0.5, calls are about 1, and a mix of quick "
            "and slow is more.",
            changes=lambda cv: changes(service_cv=cv),
        )
        if line.is_given("service_cv"):
            spread = spread._replace(
                usual=(0.8 * line.service_cv, min(1.2 * line.service_cv, 25.0)),
                question="",
                why="A fifth either way.",
            )
        yield spread
    if line.patience_seconds or (line.trade == "calls" and not line.timeout_seconds):
        patience = Factor(
            "patience",
            "line.patience_seconds",
            line.patience_seconds,
            (60.0, 180.0, 600.0),
            lambda seconds: f"{duration(seconds)} of patience" if seconds else "nobody giving up",
            "Callers wait from one to ten minutes on average.",
            "How long do callers wait, on average, before they hang up?",
            changes=lambda seconds: changes(patience_seconds=seconds),
        )
        if now := line.patience_seconds:
            patience = patience._replace(usual=(now / 2, now * 2), question="", why="Half or double.")
        yield patience


def _of_a_line(inputs: StaffingInputs) -> Iterator[Factor]:
    line, aims, prices = inputs
    per_period = HOUR / PERIODS[line.period]
    demand = tenth_of(
        "demand", "line.arrival_rate", line.arrival_rate, lambda rate: line.rate(rate * per_period)
    )
    if not line.is_given("arrival_rate"):
        usual = (line.arrival_rate / 2, line.arrival_rate * 2)
        demand = demand._replace(
            usual=usual, why="This is the example's.", question=f"How many come per {line.period}?"
        )
    yield demand
    yield _service_time(line)
    yield from _spread_and_patience(
        line, lambda **values: {f"line.{name}": each for name, each in values.items()}
    )
    if limit := line.timeout_seconds:
        yield Factor(
            "the time-out", "line.timeout_seconds", limit, (limit / 2, limit * 2), duration, "Half or double."
        )
    if aims.done_share is not None:
        yield tenth_of("your target", "target.done_seconds", aims.done_seconds, duration)
    if not aims.level_is_example or not (prices.can_choose or aims.done_share is not None):
        yield from _target(aims, line.service_seconds)
    if line.trade == "calls" or aims.shrinkage:
        yield time_off(aims)


def _of_an_operation(setup: Setup, has_leave_apart: bool = False) -> Iterator[Factor]:
    if not setup.operation.times_are_in_table or setup.source != "table":
        yield _service_time(setup.served, lambda seconds: setup.with_service(service_seconds=seconds))
    yield from _spread_and_patience(setup.served, setup.with_service)
    yield from _target(setup.aims, setup.served.service_seconds)
    yield time_off(setup.target, has_leave_apart)
    if setup.source == "volume" and not setup.operation.is_given("hours"):

        def nearest(hours: float | str) -> str:
            if isinstance(hours, str):  # as it was typed
                return hours
            return _OPENING_HOURS[min(_OPENING_HOURS, key=lambda usual: abs(usual - hours))]

        why = "The same demand over longer hours takes more people."
        now = setup.hours.hours_a_week
        yield Factor(
            "your opening hours",
            "operation.hours",
            now,
            (40, 60, 84, 168),
            nearest,
            why,
            "When are you open?",
            changes=lambda hours: {"operation.hours": nearest(hours)},
        )


def _demand(path: str, scale: float, total: float, what: str) -> Factor:
    return tenth_of("demand", path, scale, lambda factor: f"{figure(total * factor / (scale or 1))} {what}")


def _of_hiring(inputs: HiringInputs, staff: float) -> Iterator[Factor]:
    hiring, setup = inputs.hiring, inputs.week.setup
    months = DAYS_IN[hiring.unit] / DAYS_IN["month"]

    def rate(name: str, usual: tuple[float, ...], why: str, question: str) -> Factor:
        def write(share: float) -> str:
            return f"{percent(share)} {name} a {hiring.unit}"

        now = getattr(hiring, name)
        if hiring.is_given(name):
            near = (
                max(now - 0.01 * months, 0.0 if name == "attrition" else -0.9),
                min(now + 0.01 * months, 1.0),
            )
            return Factor(name, f"hiring.{name}", now, near, write, "One point a month either way.")
        return Factor(
            name,
            f"hiring.{name}",
            now,
            tuple(round(each * months, 4) for each in usual),
            write,
            why,
            question,
        )

    yield _demand("hiring.scale", hiring.scale, setup.demand.a_week * hiring.scale, "a week")
    yield from _of_an_operation(setup)
    why = "From 12% a year in a settled team to 45% in a call centre."
    yield rate("attrition", (0.01, 0.03, 0.05), why, f"What share of your people leave each {hiring.unit}?")
    if hiring.source_in(setup) == "level":
        why = "From steady to a quarter more in a year."
        yield rate("growth", (0.0, 0.01, 0.02), why, f"How fast does demand grow each {hiring.unit}?")
    today = tenth_of(
        "the people you have", "hiring.staff", staff, lambda people: f"{figure(people)} people today"
    )
    if hiring.staff is None:
        usual = tuple(dict.fromkeys(float(round(staff * share)) for share in (0.8, 1.0, 1.2)))
        today = today._replace(
            usual=usual,
            why="A fifth either side of just enough.",
            question="How many people do you have today? Count two half-timers as one.",
        )
    yield today


def factors_of(inputs: Any, people_today: float = 0.0) -> list[Factor]:
    match inputs:
        case StaffingInputs():
            return list(_of_a_line(inputs))
        case HiringInputs():
            return list(_of_hiring(inputs, people_today))
        case BacklogInputs():
            return list(of_a_backlog(inputs))
        case AppointmentsInputs():
            return list(of_a_session(inputs.appointments))
        case TeamsInputs():
            streams = inputs.centre().streams
            demand = _demand(
                "teams.scale", inputs.teams.scale, sum(each.arrival_rate for each in streams), "an hour"
            )
            uses_the_usual = any(row["level"] is None for row in inputs.teams.rows("streams"))
            return [
                demand,
                *(_target(inputs.target, HOUR / streams[0].service_rate) if uses_the_usual else ()),
            ]
        case DayInputs() | RotaInputs():
            is_own = isinstance(inputs, RotaInputs) and inputs.rota.question == "people"
            setup = (inputs.week if isinstance(inputs, RotaInputs) else inputs).setup
            demand = _demand("operation.scale", inputs.operation.scale, setup.demand.a_week, "a week")
            return [demand, *_of_an_operation(setup, has_leave_apart=is_own)]
    return []
