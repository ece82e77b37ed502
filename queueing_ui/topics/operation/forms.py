"""The controls for what the user runs. Every page over time uses these, so each thing is typed one way."""

from functools import partial
from typing import Any

from queueing_core import InputError
from queueing_core.operation import write_hours
from queueing_core.text import write_clock, write_number
from queueing_ui.kit import saved_changes
from queueing_ui.kit.forms import (
    Button,
    Buttons,
    Control,
    Form,
    Panel,
    Step,
    Text,
    WhatIf,
    control,
    scaling,
    setting,
)
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.saved_changes import FILE_NAME
from queueing_ui.kit.section import Assumed, Measured, specs
from queueing_ui.kit.spec import LARGEST, SMALLEST
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import A_FORECAST_FROM, Line
from queueing_ui.topics.operation.changes import with_service, with_volume
from queueing_ui.topics.operation.setup import SERVICE, Setup, setup_of

_VOLUME_DIGITS = 4


def service_control(workspace: Workspace, name: str, served: Line | None = None) -> Control:
    """It shows the service that is planned for, which may be the example's or a file's."""
    served, spec = served or setup_of(workspace).served, specs(Line)[name]
    return control(
        workspace,
        f"line.{name}",
        served.term(spec.label),
        value=getattr(served, name),
        digits=served.digits_of(name),
        changes=lambda now, value: with_service(setup_of(now), **{name: value}),
        names=(f"line.{name}", "demand.table"),
    )


def service_time(workspace: Workspace) -> Form:
    yield service_control(workspace, "service_seconds")


def patience_and_spread(workspace: Workspace) -> Form:
    yield service_control(workspace, "patience_seconds")
    yield service_control(workspace, "service_cv")


def hours(workspace: Workspace, planned: Setup | None = None) -> Form:
    """Empty until they are given, with the hours in force shown faintly."""
    planned = planned or setup_of(workspace)
    try:
        in_force = write_hours(planned.hours)
    except InputError:  # the page explains it
        in_force = ""
    yield control(
        workspace,
        "operation.hours",
        value=planned.operation.hours if planned.operation.is_given("hours") else None,
        placeholder=in_force or "e.g. Mon-Fri 8-20, Sat 9-13",
        changes=lambda _, text: {"hours": text or Assumed(None)},
    )


def volume(workspace: Workspace, period: str = "month", periods_a_month: float = 1.0) -> Control:
    """That of the one demand, in an ordinary period. Over a table or a forecast, it is a what-if."""
    setup = setup_of(workspace)
    try:
        shown = float(write_number(setup.a_month / periods_a_month, _VOLUME_DIGITS))
    except InputError:  # the page explains it
        shown = None

    def changes(now: Workspace, count: float | None) -> dict[str, Any]:
        if count is not None and count == shown:
            return {}
        return with_volume(setup_of(now), count and count * periods_a_month)

    return control(
        workspace,
        "demand.a_month",
        f"{workspace.line.term('Arrivals')} per {period}",
        value=shown,
        changes=changes,
        names=("demand.a_month", "demand.scale"),
        is_a_what_if=setup.saved.has_a_table or bool(setup.saved.days),
    )


def volume_if_given(workspace: Workspace) -> Form:
    if workspace.demand.is_given("a_month"):
        yield volume(workspace)


def offer_the_busiest_hour(workspace: Workspace) -> Form:
    """On a page for one steady line, whose demand is still the example's though the user has given theirs."""
    planned = setup_of(workspace)
    if planned.line.is_given("arrival_rate") or not (planned.saved.has_a_table or planned.saved.days):
        return
    try:
        rate = float(f"{planned.demand.rates.max():.4g}")
    except InputError:  # Day plan explains it
        return
    if not SMALLEST <= rate <= LARGEST:
        return
    served = planned.served
    service = {name: served.as_said(name, getattr(served, name)) for name in SERVICE if served.is_given(name)}
    file = planned.saved.file
    if planned.saved.days:
        file = f"{A_FORECAST_FROM}{file}"[: FILE_NAME.longest_text]
    use_it = setting("line", **service, period="hour", arrival_rate=Measured(rate, file) if file else rate)
    yield Panel(
        Buttons(
            Text("This page is for a steady demand, and is not using yours yet.", "bold"),
            Button(f"Use my busiest time: {figure(rate)} an hour", use_it, "primary", names=("line.period",)),
        )
    )


def first_start(workspace: Workspace) -> str:
    """For pasted intervals that state no times: when it opens, or else when the table begins."""
    if workspace.operation.longest_day():
        return write_clock(workspace.operation.opens)
    return next((row.starts for row in workspace.demand.table[:1]), "") or "08:00"


def put_aside(workspace: Workspace) -> Form:
    """What a plan of an earlier format held beside its demand or its service."""
    for place, row in enumerate(workspace.operation.put_aside):
        names = ("operation.put_aside",)
        yield Panel(
            Buttons(
                Text(f"This plan also holds {row.what}. It is not in use.", "plain"),
                Button("Use it", partial(_taken_up, row), key=f"take up {place}", names=names),
                Button("Drop it", partial(_dropped, row), "tertiary", key=f"drop {place}", names=names),
            )
        )


def _dropped(row: Any, workspace: Workspace) -> Workspace:
    return workspace.changed(
        "operation", put_aside=[each for each in workspace.operation.put_aside if each != row]
    )


def _taken_up(row: Any, workspace: Workspace) -> Step:
    try:
        taken_up = _dropped(row, workspace).with_changes(saved_changes.read(row.changes))
    except saved_changes.DAMAGE:
        raise InputError("What was put aside", ..., "it is damaged; drop it") from None
    return Step(taken_up, is_a_start=True)


def quicker(workspace: Workspace) -> Workspace:
    setup = setup_of(workspace)
    return workspace.with_changes(with_service(setup, service_seconds=0.9 * setup.served.service_seconds))


WHAT_IFS: dict[str, WhatIf] = {"10% more demand": scaling("demand.scale", 1.1), "10% quicker": quicker}
