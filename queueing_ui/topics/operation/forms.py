"""The controls for what the user runs. Every page over time uses these, so each thing is typed one way."""

from queueing_core import InputError
from queueing_core.operation import write_hours
from queueing_ui.kit.forms import (
    Button,
    Buttons,
    Control,
    Form,
    Panel,
    Press,
    Text,
    control,
    scaling,
    setting,
)
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import LARGEST, SMALLEST, Assumed, specs
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.operation.setup import SERVICE, Setup, setup_of


def service_control(workspace: Workspace, name: str, served: Line | None = None) -> Control:
    """It shows the service that is planned for, which may be the example's or a file's."""
    served, spec = served or setup_of(workspace).served, specs(Line)[name]
    return control(
        workspace,
        f"line.{name}",
        served.label(spec.label, spec.symbol),
        value=getattr(served, name),
        changes=lambda now, value: setup_of(now).with_service(**{name: value}),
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
        changes=lambda _, text: {"hours": text or Assumed(None), "hiring.own_hours": Assumed(None)},
    )


def offer_the_busiest_hour(workspace: Workspace) -> Form:
    """On a page for one steady line, whose demand is still the example's though the user has given theirs."""
    planned = setup_of(workspace)
    if planned.line.is_given("arrival_rate") or planned.source not in ("forecast", "table"):
        return
    try:
        rate = float(f"{planned.demand.rates.max():.4g}")
    except InputError:  # Day plan explains it
        return
    if not SMALLEST <= rate <= LARGEST:
        return
    service = {name: getattr(planned.served, name) for name in SERVICE if planned.served.is_given(name)}
    use_it = setting("line", **service, period="hour", arrival_rate=rate)
    yield Panel(
        Buttons(
            Text("This page is for a steady demand, and is not using yours yet.", "bold"),
            Button(f"Use my busiest time: {figure(rate)} an hour", use_it, "primary"),
        )
    )


def quicker(workspace: Workspace) -> Workspace:
    setup = setup_of(workspace)
    return workspace.with_changes(setup.with_service(service_seconds=0.9 * setup.served.service_seconds))


WHAT_IFS: dict[str, Press] = {"10% more demand": scaling("operation.scale", 1.1), "10% quicker": quicker}
