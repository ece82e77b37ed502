"""The controls of Hiring."""

from dataclasses import replace
from typing import Any

from queueing_core import InputError
from queueing_ui.kit.forms import EDIT, Columns, Control, Fold, Form, Paste, Row, Sheet, control, scaling
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import Assumed
from queueing_ui.kit.topic import Forms, pin_and_compare
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.hiring.entry import PERIODS_ENTRY
from queueing_ui.topics.hiring.inputs import Hiring, HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN
from queueing_ui.topics.line import forms as line
from queueing_ui.topics.operation import forms as operation
from queueing_ui.topics.operation.setup import setup_of

_SMALLER_A_WEEK = 5  # how many times finer the sliders for a week's rates are
_USUAL_LEVELS = (0.5, 0.99)


def _period_names(workspace: Workspace) -> list[str]:
    inputs = workspace.inputs(HiringInputs)
    try:
        return [period.name for period in inputs.hiring.read_periods(inputs.week.setup)[1]]
    except InputError:  # the page explains it
        return []


def _volume(workspace: Workspace) -> Control:
    """By the plan's own period. It is empty while the demand is Day plan's or Forecast's."""
    week = workspace.inputs(HiringInputs).week
    unit = workspace.hiring.unit
    periods_a_month = DAYS_IN["month"] / DAYS_IN[unit]

    def changes(_: Workspace, count: float | None) -> dict[str, Any]:
        if count is None:
            return {
                "volume": Assumed(None),
                "demand_from": Assumed("forecast"),
                "hiring.own_volume": Assumed(None),
            }
        return {"volume": count * periods_a_month, "demand_from": "typed", "hiring.own_volume": Assumed(None)}

    typed = None if week.setup.source == "forecast" else week.operation.volume
    try:
        in_force = figure(week.setup.demand.a_week * DAYS_IN[unit] / 7)
    except InputError:  # the page explains it
        in_force = ""
    return control(
        workspace,
        "operation.volume",
        f"{workspace.line.term('Arrivals')} per {unit}",
        value=typed and float(f"{typed / periods_a_month:.12g}"),
        placeholder=f"{in_force}, {workspace.spec('operation.volume').blank}",
        changes=changes,
    )


def _rate(workspace: Workspace, path: str, label: str) -> Control:
    spec = workspace.spec(path)
    unit = workspace.hiring.unit
    if unit == "week" and spec.slider:
        low, high = spec.slider
        spec = replace(spec, slider=(low / _SMALLER_A_WEEK, high / _SMALLER_A_WEEK))
    return control(workspace, path, f"{label} per {unit}", spec=spec)


def _freeze(workspace: Workspace) -> Control:
    names = _period_names(workspace)
    choices = {0: "no freeze"}
    if names:
        choices |= {**dict(enumerate(names[1:], 1)), len(names): "the end"}
    return control(workspace, "hiring.freeze", choices=choices)


def _sidebar(workspace: Workspace) -> Form:
    settings: Hiring = workspace.hiring
    level = workspace.target.level
    if settings.source == "level":
        yield _volume(workspace)
    is_level = settings.source_in(setup_of(workspace)) == "level"
    if is_level:
        yield _rate(workspace, "hiring.growth", "Growth")
    if not is_level or settings.is_given("scale"):  # as by “10% more demand”
        yield "hiring.scale"
    yield _rate(workspace, "hiring.attrition", "Attrition")
    yield operation.service_time
    yield from operation.hours(workspace, workspace.inputs(HiringInputs).week.setup)
    if level is not None:
        spec = replace(workspace.spec("target.service_level"), slider=_USUAL_LEVELS, blank="", example=False)
        yield control(workspace, "target.service_level", spec=spec, value=level, example=None)
    yield from (Row("target.within_seconds", "target.shrinkage"), "hiring.staff", _freeze(workspace))
    yield Fold(
        "Recruiting, overtime and pay",
        (
            control(workspace, "hiring.lead", f"{settings.unit.capitalize()}s to recruit"),
            "hiring.ramp",
            Row("hiring.max_class", "hiring.hiring_cost"),
            "hiring.max_overtime",
            "costs.overtime_premium",
            "operation.week_hours",
            line.PAY,
        ),
    )
    yield Fold(
        "Calendar and season",
        (
            "hiring.source",
            control(workspace, "hiring.unit", changes=lambda now, unit: now.hiring.with_unit(unit)),
            "hiring.periods",
            "hiring.first_month",
            "hiring.season",
            "hiring.peak_month",
            control(workspace, "target.forecast_error", value=workspace.target.demand_error),
        ),
    )
    yield Fold(
        "The week and the line",
        (
            "hiring.shift_fit",
            line.chats_at_once,
            operation.patience_and_spread,
            *(["target.service_level"] if level is None else []),
            *line.more_targets(but=["target.max_p_block"]),
        ),
    )


def _tables(workspace: Workspace) -> Form:
    paste = Paste(
        "periods",
        "Or paste from a spreadsheet",
        PERIODS_ENTRY,
        "Use these",
        lambda now, entered: now.changed("hiring", by_period=entered.rows, source="table"),
    )
    hires = workspace.hiring.own_hires or tuple((name, "") for name in _period_names(workspace))
    yield Columns([Sheet("hiring.by_period"), paste], [Sheet("hiring.own_hires", hires)])


FORMS = Forms(
    sidebar=[_sidebar],
    what_ifs=lambda _, __: {
        "10% more demand": scaling("hiring.scale", 1.1),
        "10% quicker": operation.quicker,
    },
    editors=[Fold("Demand by period, or your own hires", [_tables], EDIT)],
    under_the_charts=True,
    ending=[pin_and_compare("pin this plan, to compare it with others", "hiring", HiringInputs)],
)
