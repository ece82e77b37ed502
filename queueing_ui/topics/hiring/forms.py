"""The controls of Hiring."""

from dataclasses import replace
from functools import partial
from typing import Any

from queueing_core import InputError
from queueing_core.text import MONTHS, USUAL_SHARES, if_readable, read_share_of_a_period
from queueing_ui.kit.forms import EDIT, Columns, Control, Fold, Form, Paste, Row, Sheet, Step, Text, control
from queueing_ui.kit.numbers import counted, percent
from queueing_ui.kit.scaled_cells import ScaledCells
from queueing_ui.kit.spec import Rows
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import comparing_by
from queueing_ui.topics.hiring.entry import PERIODS_ENTRY
from queueing_ui.topics.hiring.inputs import BY_PERIOD, Hiring, HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN, month_in
from queueing_ui.topics.line import forms as line
from queueing_ui.topics.operation import forms as operation
from queueing_ui.topics.operation.setup import setup_of

_SMALLER_A_WEEK = 5  # how many times finer the sliders for a week's rates are
_DAYS_A_YEAR = 365.25
_MOST_LIKELY_A_YEAR = 1.25  # of growth or attrition; a month's slider stops short of it
_USUAL_LEVELS = (0.5, 0.99)


def period_names(workspace: Workspace) -> list[str]:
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
    return control(
        workspace,
        path,
        f"{label} per {unit}",
        spec=spec,
        other_wording=partial(rate_of_a_period, path),
        remark=_if_it_looks_yearly,
    )


def _if_it_looks_yearly(workspace: Workspace, rate: float) -> str:
    unit = workspace.hiring.unit
    if rate * _DAYS_A_YEAR / DAYS_IN[unit] <= _MOST_LIKELY_A_YEAR:
        return ""
    return f"That is {percent(rate)} every {unit}. If it is a year's, type “{percent(rate)} a year”."


def rate_of_a_period(path: str, workspace: Workspace, text: str) -> Step | None:
    """For "20% a year"."""
    _, period = if_readable(partial(read_share_of_a_period, plausible=USUAL_SHARES), text) or (None, None)
    if not period:
        return None
    settings: Hiring = workspace.hiring
    rate = settings.rate_in(path.removeprefix("hiring."), text)
    return Step(
        workspace.with_changes({path: rate}), f"{text.strip()} is {percent(rate, 3)} a {settings.unit}."
    )


def _about_the_season(workspace: Workspace, swing: float) -> str:
    peak = MONTHS.index(workspace.hiring.peak_month)
    return (
        f"The peak month ({MONTHS[peak]}) is {percent(swing)} above an average month, and "
        f"{MONTHS[(peak + 6) % 12]} is as much below. For a peak alone, use “Demand by period”."
    )


def _about_the_freeze(workspace: Workspace, first_month: str) -> str:
    """It is a number of periods, so its end moves with the plan's start."""
    settings: Hiring = workspace.hiring
    names = period_names(workspace.changed("hiring", first_month=first_month))
    if not 0 < settings.freeze < len(names):
        return ""
    return (
        f"The hiring freeze still lasts {counted(settings.freeze, settings.unit)} from the start, "
        f"so it is now until {names[settings.freeze]}."
    )


def _calendar(workspace: Workspace) -> Form:
    """A table or a forecast has its own periods and season."""
    yield "hiring.source"
    yield control(
        workspace, "hiring.unit", changes=lambda now, unit: now.hiring.with_unit(unit), names=("hiring",)
    )
    source = workspace.hiring.source_in(setup_of(workspace))
    first_month = control(workspace, "hiring.first_month", remark=_about_the_freeze)
    if source == "level":
        yield from ("hiring.periods", first_month, "hiring.peak_month")
        yield control(
            workspace,
            "hiring.season",
            remark=lambda now, swing: _about_the_season(now, swing) if swing else "",
        )
    elif source == "table" and all(month_in(row.name) is None for row in workspace.hiring.by_period):
        yield first_month
    yield control(workspace, "target.forecast_error", value=workspace.target.demand_error)


def _freeze(workspace: Workspace) -> Control:
    names = period_names(workspace)
    choices = {0: "no freeze"}
    if names:
        choices |= {**dict(enumerate(names[1:], 1)), len(names): "the end"}
    return control(workspace, "hiring.freeze", "Hiring freeze until", choices=choices)


def _sidebar(workspace: Workspace) -> Form:
    settings: Hiring = workspace.hiring
    level = workspace.target.level
    if settings.source == "level":
        yield operation.volume(workspace, settings.unit, DAYS_IN["month"] / DAYS_IN[settings.unit])
    elif settings.source != "table":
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
            _calendar,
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
    hires = workspace.hiring.own_hires or tuple((name, "") for name in period_names(workspace))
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
