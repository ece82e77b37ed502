"""The controls of What if, and of the questions below its answer."""

from dataclasses import replace
from functools import partial
from typing import Any

from queueing_core.text import Context, unit_for
from queueing_ui.kit.forms import Control, Fold, Form, Row, control, next_step
from queueing_ui.kit.spec import SMALLEST
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line import forms
from queueing_ui.topics.operation.forms import offer_the_busiest_hour, put_aside
from queueing_ui.topics.simulate.forms import what_only_it_knows
from queueing_ui.topics.what_if import answer, ranges, solving
from queueing_ui.topics.what_if.inputs import Asking, WhatIfInputs
from queueing_ui.topics.what_if.quantities import Input, output_of

_MORE_SETTINGS = (
    "line.patience_seconds",
    "line.timeout_seconds",
    forms.retries,
    "line.arrival_cv",
    forms.groups,
    forms.breakdowns,
    "line.service_shape",
    forms.TARGET,
    forms.TOTAL_TIME,
    forms.MODEL_NAME,
    "line.trade",
    "line.customers_are",
    "line.server_is",
    "line.servers_are",
)
_ENDS_AND_STEP = ("first", "last", "step")
_NEEDS = {
    "more_than": "asking.count",
    "wait_over": "asking.time_seconds",
    "total_over": "asking.time_seconds",
}


def _what_it_needs(workspace: Workspace, figure: str, place: int) -> Form:
    """The box for n or t. It may stand in several folds at once, so it has a key for each `place`."""
    if path := _NEEDS.get(figure):
        yield control(workspace, path, key=f"{path}.{place}")


def _with_a_figure(workspace: Workspace, figure: str) -> dict[str, Any]:
    """A value is kept only for a figure of its own kind."""
    inputs = workspace.inputs(WhatIfInputs)
    is_alike = output_of(figure, inputs).kind == output_of(inputs.asking.given_figure, inputs).kind
    return {"given_figure": figure} if is_alike else {"given_figure": figure, "wanted": None}


def _solve_for(workspace: Workspace) -> Form:
    asking: Asking = workspace.asking
    kind: Any = output_of(asking.given_figure, workspace.inputs(WhatIfInputs)).kind
    example = {"time": "5 min", "share": "10%"}.get(kind, "2")
    yield Row(
        "asking.unknown",
        control(workspace, "asking.given_figure", changes=_with_a_figure, names=("asking",)),
        partial(_what_it_needs, figure=asking.given_figure, place=1),
        control(
            workspace,
            "asking.wanted",
            spec=replace(workspace.spec("asking.wanted"), kind=kind),
            placeholder=f"e.g. {example}",
        ),
    )


def _over_a_range(workspace: Workspace) -> Form:
    asking: Asking = workspace.asking
    varied = Input(asking.varied, workspace.line)
    # A bare time is in the unit in which the input's own box shows it.
    context = Context(unit_for(varied.typical)[1]) if varied.kind == "time" else Context()

    def box(name: str) -> Control:
        usual = workspace.spec(f"asking.{name}")
        spec = replace(varied.spec, label=usual.label, symbol="", blank=usual.blank)
        if name == "step":
            spec = replace(spec, low=1 if spec.kind == "whole" else SMALLEST)
        return control(workspace, f"asking.{name}", spec=spec, context=context)

    afresh = dict.fromkeys(_ENDS_AND_STEP)
    yield Row(
        control(
            workspace, "asking.varied", changes=lambda _, name: {"varied": name, **afresh}, names=("asking",)
        ),
        *map(box, _ENDS_AND_STEP),
    )
    yield Row(
        "costs.wage", "costs.waiting", control(workspace, "costs.charged", look="list"), "asking.charted"
    )
    yield from _what_it_needs(workspace, asking.charted, place=2)


FORMS = Forms(
    sidebar=(
        forms.demand_with_both_units,
        "line.servers",
        forms.room,
        forms.population,
        forms.variability,
        Fold("More settings", _MORE_SETTINGS),
    ),
    above=(put_aside, offer_the_busiest_hour, what_only_it_knows),
    what_ifs=forms.what_ifs,
    in_details={
        answer.CHANCES: [Row("asking.count", "asking.time_seconds")],
        solving.TITLE: [_solve_for],
        ranges.TITLE: [_over_a_range],
    },
    ending=(next_step("find how many you need", "staffing"),),
)
