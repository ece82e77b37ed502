"""The lessons' controls. Each shows the figure of the user's line, until the lesson is given its own."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from queueing_ui.kit.forms import (
    Button,
    Buttons,
    Control,
    Fold,
    Form,
    Menu,
    Row,
    Sheet,
    Text,
    control,
    next_step,
    setting,
)
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import SMALLEST, Rows
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.lessons.inputs import (
    DOCTOR,
    PRESETS,
    BirthDeathInputs,
    BlowUpInputs,
    Little,
    LittleInputs,
    Pooling,
    PoolingInputs,
)
from queueing_ui.topics.line import forms
from queueing_ui.topics.line.inputs import ARRIVALS, PERIODS, SERVICE_RATE


def _as_in_force(kind: type[Any], path: str, **others: Any) -> Callable[[Workspace], Form]:
    def form(workspace: Workspace) -> Form:
        value = getattr(workspace.inputs(kind).lesson, path.partition(".")[2])
        yield control(workspace, path, value=value, **others)

    return form


BLOW_UP = Forms(
    sidebar=(
        _as_in_force(BlowUpInputs, "blow_up.service_cv"),
        _as_in_force(BlowUpInputs, "blow_up.servers"),
        _as_in_force(BlowUpInputs, "blow_up.service_seconds"),
        "blow_up.measure",
        "blow_up.against",
        "blow_up.log",
        Fold("More settings", ["blow_up.first_load"]),
    ),
    above=[_as_in_force(BlowUpInputs, "blow_up.load")],
    ending=[next_step("one line or many?", "pooling")],
)


def _pooling(workspace: Workspace) -> Pooling:
    return workspace.inputs(PoolingInputs).lesson


def _keeping_the_arrivals(workspace: Workspace, **changes: Any) -> dict[str, Any]:
    return {"arrivals_an_hour": float(f"{_pooling(workspace).hourly_rate:.12g}"), **changes}


def _rates(workspace: Workspace) -> Form:
    """λ stays as μ or the servers change, and ρ follows. Only ρ's own slider moves λ."""
    lesson = _pooling(workspace)
    seconds = PERIODS[lesson.period]
    arrivals = Control(
        key="pooling.arrival_rate",
        spec=replace(ARRIVALS, help="", low=SMALLEST, slider=None),
        label="Arrivals (λ)",
        value=lesson.per_period(lesson.hourly_rate),
        section="pooling",
        changes=lambda _, rate: {"arrivals_an_hour": rate * HOUR / seconds},
        names=("pooling",),
    )
    served = Control(
        key="pooling.service_rate",
        spec=replace(SERVICE_RATE, help="", slider=None),
        label="Each serves (μ)",
        value=lesson.per_period(HOUR / lesson.service_seconds),
        section="pooling",
        changes=lambda now, rate: _keeping_the_arrivals(now, service_seconds=seconds / rate),
        names=("pooling",),
    )
    yield from (_as_in_force(PoolingInputs, "pooling.period"), Row(arrivals, served))


def _keeping_them_as(name: str) -> Callable[[Workspace], Form]:
    return _as_in_force(
        PoolingInputs,
        f"pooling.{name}",
        changes=lambda now, value: _keeping_the_arrivals(now, **{name: value}),
        names=("pooling",),
    )


_LOAD = _as_in_force(
    PoolingInputs,
    "pooling.load",
    changes=lambda _, load: {"load": load, "arrivals_an_hour": Assumed(None)},
    names=("pooling",),
)
POOLING = Forms(
    sidebar=(
        _rates,
        _keeping_them_as("servers"),
        _keeping_them_as("service_seconds"),
        "pooling.measure",
        "pooling.rule",
    ),
    above=[_LOAD],
    ending=[next_step("Little's law", "little")],
)


def _customers(workspace: Workspace) -> Form:
    """A path that was drawn from the line keeps that line's servers once it is edited."""
    inputs = workspace.inputs(LittleInputs)

    def edited(now: Workspace, rows: Rows) -> dict[str, Any]:
        servers = now.inputs(LittleInputs).lesson.servers
        return {"customers": rows, "servers": now.little.as_said("servers", servers)}

    yield Sheet("little.customers", inputs.lesson.customers if inputs.is_of_the_line else None, edited)


def _with_a_random_path(workspace: Workspace) -> Workspace:
    return workspace.changed("little", **workspace.inputs(LittleInputs).random_path(secrets.randbits(32)))


_PATHS = Buttons(
    Button("Sample path", setting("little", **dict(Little()))),
    Button("Doctor's appointments", setting("little", servers=1, **DOCTOR)),
    Button("A random path", _with_a_random_path),
)
LITTLE = Forms(
    sidebar=("little.until", _as_in_force(LittleInputs, "little.servers"), _customers, _PATHS),
    ending=[next_step("how long until steady state?", "warm_up")],
)
WARM_UP = Forms(
    sidebar=(
        "warm_up.present",
        Text("This is your line from What if. A change here changes it there too."),
        forms.demand_with_both_units,
        "line.servers",
        Row("warm_up.at_seconds", "warm_up.until_seconds"),
        Fold("More settings", ("warm_up.paths", forms.room, forms.population, "line.patience_seconds")),
    ),
    ending=[next_step("build your own chain", "birth_death")],
)


def _table_of_rates(workspace: Workspace) -> Form:
    inputs = workspace.inputs(BirthDeathInputs)

    def edited(now: Workspace, rows: Rows) -> dict[str, Any]:
        servers = now.inputs(BirthDeathInputs).lesson.servers
        return {"rates": rows, "servers": now.birth_death.as_said("servers", servers)}

    yield Sheet("birth_death.rates", inputs.lesson.rates if inputs.is_of_the_line else None, edited)


_PRESETS = {
    name: setting("birth_death", rates=rates, scale=1.0, servers=None) for name, rates in PRESETS.items()
}
BIRTH_DEATH = Forms(
    sidebar=(
        Menu("Start from a preset", _PRESETS),
        _table_of_rates,
        "birth_death.scale",
        Row("birth_death.count", _as_in_force(BirthDeathInputs, "birth_death.servers")),
    ),
    ending=[next_step("try a line of your own", "what_if")],
)
