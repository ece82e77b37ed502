"""The controls of Staffing and cost. What is in use stands in view, and the rest is folded away."""

from collections.abc import Collection
from functools import partial

from queueing_ui.kit.forms import (
    Fold,
    Form,
    Item,
    Row,
    control,
)
from queueing_ui.kit.topic import (
    Forms,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import comparing_by
from queueing_ui.topics.line import forms
from queueing_ui.topics.line.target import CAPS, Goals
from queueing_ui.topics.operation.forms import offer_the_busiest_hour, put_aside
from queueing_ui.topics.simulate.forms import what_only_it_knows
from queueing_ui.topics.staffing import answer

_WAYS_TO_LEAVE = ("patience_seconds", "timeout_seconds", "waiting_places")


def _targets(workspace: Workspace) -> tuple[list[Item], list[Item]]:
    """Those in use, and the others."""
    aims: Goals = workspace.target
    caps = [f"target.{cap}" for cap in CAPS if getattr(aims, cap) is not None]
    by_total_time = aims.done_share is not None
    by_level = aims.line_target().service_level is not None or not (caps or by_total_time)
    in_use: list[Item] = []
    others: list[Item] = []
    (in_use if by_level else others).append(forms.TARGET)
    in_use += caps
    (in_use if by_total_time else others).append(forms.TOTAL_TIME)
    return in_use, [*others, *forms.more_targets(but=caps)]


def _sidebar(workspace: Workspace) -> Form:
    targets, other_targets = _targets(workspace)
    in_use = [f"line.{name}" for name in _WAYS_TO_LEAVE if getattr(workspace.line, name) is not None]
    yield from (forms.demand, *targets)
    if workspace.line.words.people:
        yield "target.shrinkage"
    yield from in_use
    yield forms.servers_today
    yield Fold("Costs", [forms.costs])
    yield Fold("More targets", other_targets)
    yield Fold("More about the line", [partial(_about_the_line, but=in_use)])


def _about_the_line(workspace: Workspace, but: Collection[str]) -> Form:
    if workspace.line.waiting_places is None:
        yield "line.capacity"
    yield from (forms.population, forms.variability)
    rest = ("waiting_places", "patience_seconds", "timeout_seconds", "arrival_cv", "service_as")
    yield from (f"line.{name}" for name in rest if f"line.{name}" not in but)
    yield from (forms.groups, forms.breakdowns, forms.retries, "target.room_follows", forms.chats_at_once)


def _forecast_risk(workspace: Workspace) -> Form:
    error = control(workspace, "target.forecast_error", value=workspace.target.demand_error)
    yield Row(error, "target.confidence")


FORMS = Forms(
    sidebar=[_sidebar],
    above=[put_aside, offer_the_busiest_hour, what_only_it_knows],
    what_ifs=forms.what_ifs,
    in_details={
        answer.LIMITS: ["target.room_share"],
        answer.FORECAST: [_forecast_risk],
        answer.ROOM_AND_SPEED: ["costs.speed_premium"],
    },
    ending=[comparing_by("compare your options", "line")],
)
