"""Forecast."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from queueing_core import InputError
from queueing_ui.kit.forms import (
    EDIT,
    NEXT_ICON,
    Awaited,
    Button,
    Control,
    Fold,
    Forget,
    Form,
    Item,
    Sheet,
    Slot,
    Step,
    Upload,
    control,
    going_to,
)
from queueing_ui.kit.topic import (
    OVER_TIME,
    Forms,
    Report,
    Stage,
    Topic,
    Upkeep,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.data.reading import FORGET, own_export, picker
from queueing_ui.topics.forecast import answer, case
from queueing_ui.topics.forecast.inputs import ForecastInputs, OwnForecast, Past
from queueing_ui.topics.line.forms import PAY, TARGET
from queueing_ui.topics.operation import forms
from queueing_ui.topics.operation.setup import Setup

_OWN_FORECAST = Slot("own_forecast", lambda files: OwnForecast(files[0]))


class _Known(NamedTuple):
    """What the controls depend on. `has_changed` is of the level of demand."""

    inputs: ForecastInputs
    past: Past | None
    setup: Setup
    has_changed: bool = False


def _known(inputs: ForecastInputs) -> _Known:
    known = _Known(inputs, None, inputs.setup_for(inputs.coming))
    with suppress(InputError):  # the answer explains it
        if past := case.past_of(inputs):
            known = known._replace(past=past)
            outlook, kept = case.outlook_of(inputs, past)
            return _Known(
                inputs, past, inputs.setup_for(kept), bool(outlook.change and not outlook.may_not_last)
            )
    return known


def _service_time(workspace: Workspace, known: _Known) -> Control:
    """Empty where neither the user nor their file has said it."""
    served = known.setup.served
    box = forms.service_control(workspace, "service_seconds", served)
    box = replace(box, spec=replace(box.spec, slider=None))
    if known.past and not known.past.is_sample and not served.is_given("service_seconds"):
        return replace(box, value=None, example=served.service_seconds)
    return box


def _sidebar(workspace: Workspace, known: _Known) -> Form:
    has_a_file = own_export(known.inputs.of_the_file) is not None
    if has_a_file or workspace.coming.days:
        yield FORGET
    if has_a_file and not known.past:
        yield Button("See how it is read, on Your data", going_to("data"))
    if known.past:
        yield "forecast.days"
        yield control(workspace, "target.confidence", "Days that should meet the target")
    if known.has_changed:
        yield control(
            workspace, "forecast.change_is", changes=lambda _, said: {"change_is": said, "change_began": ""}
        )
    yield _service_time(workspace, known)
    yield from (*forms.hours(workspace, known.setup), TARGET, "target.shrinkage")
    patience = forms.service_control(workspace, "patience_seconds", known.setup.served)
    interval = ["operation.interval_seconds"] if has_a_file else []
    yield Fold("Holidays, patience and pay", ("forecast.country", patience, *interval, PAY))


def _events(_: Workspace, known: _Known) -> Form:
    hint = "Laid out like the history. Include your past forecasts, so that its error can be measured."
    inside: list[Item] = [
        Sheet("forecast.special_days"),
        Upload(_OWN_FORECAST, "Your own forecast, in place of ours", hint),
    ]
    if own := known.inputs.own_forecast:
        inside.append(Forget(_OWN_FORECAST, f"Stop using {own.file.name}"))
    if known.past:
        yield Fold("Events, closed days, or your own forecast", inside, EDIT)


def _next_step(_: Workspace, known: _Known) -> Form:
    def as_the_demand(workspace: Workspace) -> Step:
        kept = case.to_keep(known.inputs, even_of_the_sample=True)
        return Step(workspace.with_sections(**kept).assuming("operation", demand_from="forecast"), page=page)

    label, page = ("plan the days", "day") if known.setup.coming.has_times else ("plan the hires", "hiring")
    yield Button(f"Next: {label}", as_the_demand, icon=NEXT_ICON, doing="Keeping the forecast")


FORECAST = Topic(
    name="forecast",
    title=answer.TITLE,
    address="forecast",
    group=OVER_TIME,
    inputs=ForecastInputs,
    first_looks=[Stage(answer.before_its_record)],
    answer=answer.answer,
    doing="Checking it on past days",
    upkeep=Upkeep("coming", case.to_keep, case.is_the_demand),
    forms=Forms(
        sidebar=(picker("Your history: CSV or a workbook"), Awaited(ForecastInputs, _known, _sidebar)),
        editors=[Awaited(ForecastInputs, _known, _events)],
        in_details={answer.DURING: ["forecast.so_far"], answer.ODD: ["forecast.keep_odd_days"]},
        ending=[Awaited(ForecastInputs, _known, _next_step)],
    ),
    report=Report(lambda inputs: inputs.coming.days),
)
