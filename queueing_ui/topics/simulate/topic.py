"""Simulate."""

from queueing_ui.kit.forms import Fold, Form, Row, Sheet, next_step
from queueing_ui.kit.topic import FOR_ANALYSTS, OF_ITS_OWN_PAGE, Forms, Topic, pinned_for
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line import forms
from queueing_ui.topics.line.levers import AS_SHOWN
from queueing_ui.topics.operation.forms import put_aside
from queueing_ui.topics.simulate import answer
from queueing_ui.topics.simulate.inputs import SimulateInputs, Simulation


def _service(workspace: Workspace) -> Form:
    settings: Simulation = workspace.simulate
    yield "simulate.service_shape"
    if settings.lists_times:
        yield Sheet("simulate.service_times")
    elif settings.service_shape == "phases":
        yield "line.phases"
    else:
        yield forms.variability


def _arrivals(workspace: Workspace) -> Form:
    settings: Simulation = workspace.simulate
    yield "simulate.arrivals"
    if settings.arrivals == "scheduled":
        yield "simulate.deviation_seconds"
    elif settings.arrivals != "never_dry":
        yield "simulate.arrival_shape"
    yield forms.groups
    if settings.arrivals == "varying":
        yield from (Sheet("simulate.periods"), "simulate.period_seconds", "simulate.hand_back")
    yield "simulate.order"
    if settings.class_table:
        yield Sheet(f"simulate.{settings.class_table}")


_SIDEBAR: Form = (
    _service,
    _arrivals,
    Fold(
        "Batches, or several servers each",
        (Row("simulate.served_together", "simulate.least_together"), Sheet("simulate.servers_each")),
    ),
    Fold(
        "Behaviour in line",
        (
            "simulate.lines",
            "line.patience_seconds",
            "line.timeout_seconds",
            "simulate.balk_at",
            forms.retries,
        ),
    ),
    Fold(
        "The line",
        (forms.demand, "line.servers", forms.room, forms.population, "line.arrival_cv", forms.breakdowns),
    ),
    Fold("Length of the run", ("simulate.customers", "simulate.precision", "simulate.seed")),
)

SIMULATE = Topic(
    name="simulate",
    title=answer.TITLE,
    address="simulate",
    group=FOR_ANALYSTS,
    has_symbols=True,
    inputs=SimulateInputs,
    answer=answer.answer,
    doing="Simulating",
    if_stopped=answer.so_far,
    forms=Forms(
        sidebar=_SIDEBAR, above=[put_aside], ending=[next_step("find how many you need", "staffing")]
    ),
    pins=pinned_for(
        "line", confirms=AS_SHOWN, tries=("line",), leaves_out=lambda now: now.simulate.beyond_a_formula()
    ),
    report=OF_ITS_OWN_PAGE,
)
