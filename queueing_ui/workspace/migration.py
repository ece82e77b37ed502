"""How the inputs of formats 1 and 2 become those of today's."""

import json
import math
from contextlib import suppress
from typing import Annotated, Any

from queueing_core import InputError
from queueing_core.operation import OpeningHours, write_hours
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Section, Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.compare.inputs import pinned_text
from queueing_ui.topics.hiring.periods import DAYS_IN
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_CV, SERVICE_TIME
from queueing_ui.topics.operation.setup import SERVICE
from queueing_ui.topics.staffing.inputs import PRICES
from queueing_ui.workspace.sections import DEFAULT, SECTIONS, workspace_of
from queueing_ui.workspace.topics import TOPICS

FORMAT_1_SECTIONS = {
    "line", "target", "costs", "compare", "day", "network", "data", "simulate",
    "blow_up", "pooling", "little", "warm_up", "birth_death",
}  # fmt: skip
# Inputs that mean the same under another name.
MOVED = {"forecast.coming": "coming.days"} | {
    f"day.{name}": f"operation.{name}"
    for name in (
        "demand", "scale", "cyclic", "interval_seconds", "daily_total", "shape", "first_date", "source",
        "week_hours",
    )
}  # fmt: skip
_WEEKS = {"day": None, "weekdays": "Mon-Fri 8-18", "every_day": "Mon-Sun 8-20", "always": "24/7"}


class OldDay(Section):
    """What the day said for itself, and the operation now says for every page."""

    service_seconds: Annotated[float, SERVICE_TIME] = 480.0
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    patience_seconds: Annotated[float | None, PATIENCE] = None
    opens_seconds: Annotated[float | None, Spec("Opens", kind="clock", blank="with demand")] = None
    closes_seconds: Annotated[float | None, Spec("Closes", kind="clock", blank="with demand")] = None
    days_a_week: Annotated[float | None, Spec("Days open a week", low=1, high=7, blank="as the demand")] = (
        None
    )
    weekends_off: Annotated[bool, Spec("Nobody works at weekends", kind="flag")] = False


class OldHiring(Section):
    """The same for Hiring, and two inputs whose meaning when left out has changed."""

    volume: Annotated[float, Spec("Demand")] = 27_000.0
    week: Annotated[str, Spec("Opening hours", kind="choice", choices={name: name for name in _WEEKS})] = (
        "weekdays"
    )
    growth: Annotated[float, Spec("Growth", kind="share", low=-0.9, high=1)] = 0.03
    shift_fit: Annotated[float, Spec("Shifts add", kind="share", high=5)] = 0.1
    measured_fit: Annotated[
        float | None, Spec("Shifts add, on Day plan", kind="share", high=5, blank="none")
    ] = None


# A workspace while it is read, with the inputs that have no place in today's.
OLD = workspace_of(SECTIONS | {"old_day": OldDay, "old_hiring": OldHiring})


def place_of(path: str) -> str:
    """Where an input of formats 1 and 2 goes in an `OLD` workspace."""
    section, _, name = path.partition(".")
    if name in {"day": OldDay.model_fields, "hiring": OldHiring.model_fields}.get(section, ()):
        return f"old_{path}"
    return MOVED.get(path, path)


def upgraded(old: Workspace, version: int) -> Workspace:
    workspace = DEFAULT.with_sections(**{name: getattr(old, name) for name in SECTIONS})
    if workspace.operation.has_a_table and workspace.coming.days:
        workspace = workspace.changed("operation", demand_from="typed")
    workspace = workspace.changed("operation", **_hours(workspace, old.old_day))
    workspace = workspace.changed("hiring", **_hiring(workspace, old.old_hiring))
    workspace = workspace.changed("operation", **_service(workspace, old.old_day))
    if workspace.compare.plans:
        pins = [row._replace(inputs=_pin(row.topic, row.inputs)) for row in workspace.compare.plans]
        workspace = workspace.changed("compare", plans=workspace.compare.as_said("plans", pins))

    costs = workspace.costs
    if (
        version == 1
        and costs.is_given(*PRICES)
        and not (costs.is_given("wage") and costs.is_given("waiting"))
    ):
        return workspace.changed("costs", use_assumed=True)  # format 1 used every price once one was given
    return workspace


def _service(workspace: Workspace, day: OldDay) -> dict[str, Any]:
    """The day keeps its own service wherever that is not the line's, unless it was only the example's."""
    setup = workspace.inputs(TOPICS["day"].inputs).setup
    was_an_example = (
        day == OldDay() and setup.source in ("example", "line") and workspace.hiring.source == "level"
    )
    is_the_same = all(
        getattr(day, name) == getattr(setup.served, name)
        and day.is_given(name) <= setup.served.is_given(name)
        for name in SERVICE
    )
    if was_an_example or is_the_same:
        return {}
    return {f"own_{name}": day.as_said(name, getattr(day, name)) for name in SERVICE}


def _hours(workspace: Workspace, day: OldDay) -> dict[str, Any]:
    """What the day did not say of its hours, its demand did."""
    rests_at_weekends = day.weekends_off and workspace.day.can_wait
    if (day.opens_seconds, day.closes_seconds, day.days_a_week, rests_at_weekends) == (
        None,
        None,
        None,
        False,
    ):
        return {}
    shown, is_one_day = OpeningHours.daily(8, 20, range(5)), True
    with suppress(InputError):  # Day plan explains it
        demand = workspace.operation.typed(workspace.day.can_wait).demand
        shown, is_one_day = (demand.opening_hours if any(demand.arrivals) else shown), demand.is_one_day
    spells, weekdays = shown.on(shown.longest_day), shown.weekdays
    opens = spells[0][0] if day.opens_seconds is None else day.opens_seconds / HOUR
    closes = spells[-1][1] if day.closes_seconds is None else day.closes_seconds / HOUR
    length = (closes - opens) % 24 or 24
    lengths = dict.fromkeys(weekdays, length)
    if day.days_a_week and is_one_day and not workspace.day.can_wait:  # half a day is a shorter one
        lengths = {
            each: length * min(day.days_a_week - each, 1) for each in range(math.ceil(day.days_a_week))
        }
    if rests_at_weekends:
        lengths = {each: lengths.get(each, length) for each in range(5)}
    hours = OpeningHours.of_stretches([24 * each + opens for each in lengths], list(lengths.values()))
    return {"hours": write_hours(hours)} if hours.hours_a_week else {}


def _hiring(workspace: Workspace, old: OldHiring) -> dict[str, Any]:
    """Its demand and hours become the operation's, unless Day plan had others."""
    hiring, operation, changes = workspace.hiring, workspace.operation, {}
    is_used = bool(hiring.given() or old.given())
    if old.is_given("growth") or (is_used and (old.is_given("volume") or not operation.has_a_table)):
        changes["growth"] = old.as_said("growth", old.growth)
    if old.is_given("shift_fit"):
        changes["shift_fit"] = old.shift_fit
    has_own_week = operation.has_a_table or bool(workspace.coming.days)
    if old.is_given("volume") or (is_used and hiring.source == "level" and not has_own_week):
        a_month = min(old.volume * DAYS_IN["month"] / DAYS_IN[hiring.unit], 1e12)
        changes["own_volume" if has_own_week else "operation.volume"] = old.as_said("volume", a_month)
    if old.is_given("week") and (hours := _WEEKS[old.week]) and hours != operation.hours:
        changes["own_hours" if has_own_week or operation.hours else "operation.hours"] = hours
    return changes


def _pin(topic: str, text: str) -> str:
    """One that is damaged stays as it is, for Compare to say so."""
    try:
        old = OLD
        for section, values in json.loads(text).items():
            old = old.changed(
                section, **{place_of(f"{section}.{name}"): value for name, value in values.items()}
            )
        return pinned_text(upgraded(old, 2).inputs(TOPICS[topic].inputs))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return text
