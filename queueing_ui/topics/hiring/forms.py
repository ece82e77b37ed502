"""The controls of Hiring."""

from dataclasses import replace
from typing import Any

from queueing_core import InputError
from queueing_ui.kit.forms import EDIT, Columns, Control, Fold, Form, Paste, Row, Sheet, Text, control
from queueing_ui.kit.scaled_cells import ScaledCells
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import comparing_by
from queueing_ui.topics.hiring.entry import PERIODS_ENTRY
from queueing_ui.topics.hiring.inputs import BY_PERIOD, Hiring, HiringInputs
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
    return control(workspace, "hiring.freeze", "Hiring freeze until", choices=choices)


def _sidebar(workspace: Workspace) -> Form:
    settings: Hiring = workspace.hiring
    level = workspace.target.level
    if settings.source == "level":
        yield operation.volume(workspace, settings.unit, DAYS_IN["month"] / DAYS_IN[settings.unit])
    else:
        yield operation.volume_if_given
    is_level = settings.source_in(setup_of(workspace)) == "level"
    if is_level:
        yield _rate(workspace, "hiring.growth", "Growth")
    if not is_level or workspace.demand.is_given("scale"):  # as by “10% more demand”
        yield "demand.scale"
    yield _rate(workspace, "hiring.attrition", "Attrition")
    yield operation.service_time
    yield from operation.hours(workspace)
    if level is not None:
        spec = replace(workspace.spec("target.service_level"), slider=_USUAL_LEVELS, blank="", example=False)
        yield control(workspace, "target.service_level", spec=spec, value=level, example=None)
    yield from (Row("target.within_seconds", "target.shrinkage"), "hiring.staff")
    has_a_freeze = bool(settings.freeze)
    if has_a_freeze:
        yield _freeze(workspace)
    yield Fold(
        "Recruiting, a freeze, overtime and pay",
        (
            *([] if has_a_freeze else [_freeze(workspace)]),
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
        "Calendar, season and more targets",
        (
            "hiring.source",
            control(
                workspace,
                "hiring.unit",
                changes=lambda now, unit: now.hiring.with_unit(unit),
                names=("hiring",),
            ),
            "hiring.periods",
            "hiring.first_month",
            "hiring.season",
            "hiring.peak_month",
            control(workspace, "target.forecast_error", value=workspace.target.demand_error),
            Text("The week and the line", "bold"),
            "hiring.shift_fit",
            line.chats_at_once,
            operation.patience_and_spread,
            *(["target.service_level"] if level is None else []),
            *line.more_targets(but=["target.max_p_block"]),
        ),
    )


def _periods_shown(workspace: Workspace) -> Rows:
    cells = ScaledCells(workspace.demand.scale)
    return BY_PERIOD.check(
        [row._replace(volume=cells.shown(row.volume)) for row in workspace.hiring.by_period]
    )


def _with_periods(workspace: Workspace, rows: Rows) -> dict[str, Any]:
    """A cell that is not edited stays as it was typed."""
    cells = ScaledCells(workspace.demand.scale)
    as_typed = {(row.name, cells.shown(row.volume)): row.volume for row in workspace.hiring.by_period}
    kept = [row._replace(volume=as_typed.get((row.name, row.volume), cells.kept(row.volume))) for row in rows]
    return {"by_period": kept}


def _tables(workspace: Workspace) -> Form:
    paste = Paste(
        "periods",
        "Or paste from a spreadsheet",
        PERIODS_ENTRY,
        "Use these",
        lambda now, entered: now.changed("hiring", **_with_periods(now, entered.rows), source="table"),
    )
    hires = workspace.hiring.own_hires or tuple((name, "") for name in _period_names(workspace))
    periods = Sheet("hiring.by_period", _periods_shown(workspace), _with_periods)
    yield Columns([periods, paste], [Sheet("hiring.own_hires", hires)])


FORMS = Forms(
    sidebar=[_sidebar],
    above=[operation.put_aside],
    what_ifs=lambda _, __: operation.WHAT_IFS,
    editors=[Fold("Demand by period, or your own hires", [_tables], EDIT)],
    under_the_charts=True,
    ending=[comparing_by("compare your options", "year")],
)
