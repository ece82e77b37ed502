"""The controls of Backlog."""

from queueing_ui.kit.forms import Button, Control, Fold, Form, Row, Text, control
from queueing_ui.kit.topic import Forms
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import comparing_by
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.operation import holidays


def _as_typed(workspace: Workspace) -> Workspace:
    """With the forecast's usual week in the box, to start from."""
    case = BacklogCase(workspace.inputs(BacklogInputs))
    a_week = float(f"{case.pile.inflow * case.time.hours.hours_a_week:.4g}")
    return workspace.changed("backlog", arrivals=a_week, per="week")


def _the_work(workspace: Workspace) -> Form:
    inputs = workspace.inputs(BacklogInputs)
    yield "backlog.waiting"
    if inputs.follows_the_forecast:
        yield Text("What comes in is from Forecast.")
        yield Button("Type what comes in", _as_typed)
    else:
        yield "backlog.arrivals"
    units = ["backlog.plan_in"] if inputs.follows_the_forecast else ["backlog.per", "backlog.plan_in"]
    yield Row(*(control(workspace, path, look="list") for path in units))
    if inputs.backlog.counts_people:
        yield control(workspace, "backlog.service_seconds", value=inputs.service_seconds)
        yield "backlog.people"
    else:
        yield "backlog.done_a_week"


def _dated(workspace: Workspace, path: str) -> Control:
    return control(workspace, path, context=BacklogCase(workspace.inputs(BacklogInputs)).context)


def _the_goal(workspace: Workspace) -> Form:
    yield Row("backlog.size", _dated(workspace, "backlog.by"))
    yield Row("backlog.deadline", *(["backlog.on_time"] if workspace.backlog.deadline else []))


def _hours_and_dropouts(workspace: Workspace) -> Form:
    yield "operation.hours"
    if workspace.backlog.counts_people:
        yield control(workspace, "target.shrinkage", "Time off (shrinkage)")
        yield "operation.week_hours"
    yield from ("backlog.leaving", "backlog.first_date", *holidays.CONTROLS)


def _help_and_overtime(workspace: Workspace) -> Form:
    yield Text("Temporary help and overtime", "bold")
    if workspace.backlog.counts_people:
        yield control(workspace, "backlog.extra", "Temporary people")
        yield control(workspace, "backlog.extra_price", "Price of one for an hour")
        yield "backlog.overtime"
        yield control(workspace, "costs.wage", "Your people's pay per hour")
        yield "costs.overtime_premium"
    else:
        yield control(workspace, "backlog.extra", "Extra done a week")
        yield control(workspace, "backlog.extra_price", "Price of each extra one")
    yield _dated(workspace, "backlog.extra_for")
    yield "costs.currency"


FORMS = Forms(
    sidebar=(
        _the_work,
        _the_goal,
        Fold("Hours, holidays, help and overtime", [_hours_and_dropouts, _help_and_overtime]),
    ),
    ending=[comparing_by("compare your options", "backlog")],
)
