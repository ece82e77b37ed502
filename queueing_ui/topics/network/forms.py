"""The controls of Network: quick ways to enter one, and to move one of its stations."""

from dataclasses import replace
from functools import partial
from typing import Any

from queueing_core import InputError
from queueing_core.networks import advice
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import (
    EDIT,
    Box,
    Boxes,
    Button,
    Control,
    Fold,
    Form,
    Panel,
    Row,
    Sheet,
    Step,
    Text,
    WhatIf,
    control,
    scaling,
    setting,
)
from queueing_ui.kit.topic import (
    Forms,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import comparing_by
from queueing_ui.topics.line.forms import PAY
from queueing_ui.topics.network import editing
from queueing_ui.topics.network.inputs import STATIONS, Stations

_STEPS = (
    Box("steps.arrivals", editing.ARRIVALS.label, placeholder="e.g. 12"),
    Box(
        "steps.steps",
        "Steps, one on each line: name, time, how many work there",
        placeholder="Reception, 3 min, 1\nNurse, 8 min, 2\nDoctor, 15 min, 4",
        look="lines",
    ),
)


def _sidebar(workspace: Workspace) -> Form:
    settings: Stations = workspace.network
    if not settings.population and settings.is_typed("arrivals"):
        yield "network.scale"
    yield _station_sliders
    if settings.stations:
        yield Button("Start blank", setting("network", **editing.BLANK), icon="draft")
    when_full = "network.when_full" if settings.is_typed("capacity") else "network.by_textbook"
    if_open = [] if settings.population else [when_full]
    yield Fold("Routing, loops and pay", ("network.population", "network.routing", *if_open, PAY))


def _station_sliders(workspace: Workspace) -> Form:
    settings: Stations = workspace.network
    try:
        rows = {row["name"]: row for row in settings.rows("stations") if row["name"]}
    except InputError:  # the page explains it
        return
    if not rows:
        return
    name = settings.change_at if settings.change_at in rows else _busiest(settings) or next(iter(rows))
    yield control(
        workspace, "network.change_at", "Station", value=name, choices={each: each for each in rows}
    )
    for column in ("servers", "service_seconds"):
        spec = replace(STATIONS.columns[column], help="")
        yield Control(
            key=f"network.station.{column}",
            spec=spec,
            label=spec.label,
            value=rows[name][column],
            section="network",
            changes=partial(_with_cell, name, column),
            names=("network.stations", "network.change_at"),
            is_a_what_if=True,
        )


def _with_cell(name: str, column: str, workspace: Workspace, value: Any) -> dict[str, Any]:
    return editing.with_cell(workspace.network, name, column, value) | {"change_at": name}


def _busiest(settings: Stations) -> str | None:
    try:
        return advice.first_to_overload(settings.read()[0])
    except InputError:
        return None


def _build(arrivals: str, steps: str) -> Form:
    def built(workspace: Workspace) -> Step:
        return Step(workspace.changed("network", **editing.steps_in_a_row(arrivals, steps)), is_a_start=True)

    yield Button("Build the network", built, "primary")


def _editors(workspace: Workspace) -> Form:
    settings: Stations = workspace.network
    if not settings.stations:
        yield Panel(Text("Steps in a row", "bold"), Boxes(_STEPS, _build))
    stations = Sheet(
        "network.stations",
        changes=lambda now, rows: editing.with_stations(now.network, rows),
        names=("network",),
    )
    routes = Sheet("network.classes" if settings.routing == "classes" else "network.routes")
    yield Fold("Change the stations and routes", (stations, routes), EDIT)


def _what_ifs(workspace: Workspace, _: Answer) -> dict[str, WhatIf]:
    has_arrivals = workspace.network.stations and not workspace.network.population
    return {"10% more demand": scaling("network.scale", 1.1)} if has_arrivals else {}


FORMS = Forms(
    sidebar=[_sidebar],
    what_ifs=_what_ifs,
    editors=[_editors],
    in_details={
        "Before and after a change": [Row("network.change_servers", "network.change_speed")],
        "Spread a budget of servers": ["network.budget"],
    },
    ending=[comparing_by("compare your options", "network")],
)
