"""The usual changes to an operation, which every page over time shares."""

from dataclasses import replace

from queueing_core import InputError
from queueing_core.operation import write_hours
from queueing_core.text import DAY, MONTH, WEEK, read_rate
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.levers import Lever, of_an_input
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import Spec, called
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import SERVICE_TIME
from queueing_ui.topics.operation.changes import with_service
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.inputs import HOURS as OPENING_HOURS
from queueing_ui.topics.operation.setup import setup_of


def _with_a_month(workspace: Workspace, a_month: float) -> Changes:
    now = setup_of(workspace).a_month
    if not now:
        raise InputError("Demand", ..., "Today has none to scale")
    return {"demand.scale": float(f"{workspace.demand.scale * a_month / now:.10g}")}


def _read_volume(workspace: Workspace, text: str) -> float:
    """As so many a month. A day is an open one."""
    with called("Demand"):
        rate = read_rate(text)
    if rate.seconds == DAY:
        return rate.number * len(setup_of(workspace).hours.weekdays) * MONTH / WEEK
    if not rate.seconds or rate.seconds < WEEK:
        raise InputError("Demand", text, "give a change such as +20%, or a total such as 30,000 a month")
    return rate.number * MONTH / rate.seconds


def has_another_shape(today: SavedDemand, other: SavedDemand) -> bool:
    def shape(demand: SavedDemand) -> object:
        arrivals = [(row.starts, row.arrivals) for row in demand.table]
        return arrivals, [(row.date, row.mean) for row in demand.days], demand.assumed_shape, demand.cyclic

    return shape(today) != shape(other)


def _demand_in_words(today: Workspace, tried: Workspace) -> str:
    """Where it is more than the same demand at another level."""
    if has_another_shape(today.demand, tried.demand) or today.demand.corrections != tried.demand.corrections:
        return f"another demand: {tried.demand.in_words()}"
    if today.operation.hours == tried.operation.hours:
        return ""
    # Other hours shut some out, which is no change of the demand.
    as_open = tried.with_changes({"operation.hours": today.as_change("operation.hours")})
    return DEMAND.in_words(today, as_open) or "the same demand"


DEMAND = Lever(
    name="demand",
    spec=Spec("Demand"),
    example="+20%",
    paths=tuple(f"demand.{name}" for name in specs(SavedDemand)),
    value=lambda workspace: setup_of(workspace).a_month,
    setting=_with_a_month,
    read=_read_volume,
    write=lambda _, a_month: f"{figure(a_month, 12)} a month",
    words=_demand_in_words,
    is_work=True,
    is_the_demand=True,
)
SERVICE = Lever(
    name="service",
    spec=replace(SERVICE_TIME, symbol=""),
    example="-30 s",
    paths=("line.service_seconds",),
    value=lambda workspace: setup_of(workspace).served.service_seconds,
    setting=lambda workspace, seconds: with_service(setup_of(workspace), service_seconds=seconds),
    is_work=True,
)
HOURS = of_an_input(
    "operation.hours",
    OPENING_HOURS,
    name="hours",
    example="Mon-Fri 8-18",
    value=lambda workspace: write_hours(setup_of(workspace).hours),
    words=lambda _today, tried: f"open {write_hours(setup_of(tried).hours)}",
)
