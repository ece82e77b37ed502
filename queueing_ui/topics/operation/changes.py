"""The ways in which the demand and the service change. Each changes what it names, and keeps the rest."""

from collections.abc import Callable, Mapping
from typing import Any

from queueing_core.text import if_readable, read_length, write_length
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.entry import Entered
from queueing_ui.kit.section import Assumed, Measured, bare, in_section
from queueing_ui.kit.spec import LARGEST, SMALLEST, Rows
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.setup import SERVICE, Setup, setup_of
from queueing_ui.topics.operation.table import roster_in, without_roster

_EXAMPLE = Line()


def replacing_demand(**new: Any) -> Changes:
    """Nothing of the last one stays. Its roster is no part of it, and does."""
    made_for_it = {"day.worked": Assumed(()), "target.measured_error": Assumed(None)}
    return in_section("demand", SavedDemand().as_changes() | new) | made_for_it


def with_table(saved: SavedDemand, table: Rows, **more: Any) -> Changes:
    """A new demand. Whether the days repeat is kept, if the user has said."""
    kept = {"cyclic": saved.cyclic} if saved.is_given("cyclic") else {}
    return replacing_demand(table=table, **kept, **more)


def with_entered(saved: SavedDemand, entered: Entered) -> Changes:
    """A pasted or uploaded table becomes the demand, and the roster too if it has one."""
    if entered.is_partial:
        return {"operation.roster": roster_in(entered.rows)}
    besides: Changes = {}
    if entered.first_date:
        besides["first_date"] = entered.first_date
    if entered.hours:
        besides["hours"] = Assumed(entered.hours)
    changes = with_table(saved, without_roster(entered.rows), **besides)
    if roster := roster_in(entered.rows):
        changes["operation.roster"] = roster
    return changes


def only_a_volume(a_month: Any) -> Changes:
    """A new demand, of which nothing else is known."""
    return replacing_demand(a_month=a_month, assumed_shape=Assumed("week"))


def to_be_forecast(workspace: Workspace) -> Workspace:
    """Without its demand, unless that is a forecast already. Forecast fills the place from the file."""
    return workspace if workspace.demand.days else workspace.with_changes(replacing_demand())


def moving_on(workspace: Workspace) -> Workspace:
    """Once more days are known: without what was said of the first day of the last forecast."""
    return workspace.with_changes({"rota.first_date": Assumed(None), "forecast.so_far": Assumed("")})


def with_volume(setup: Setup, a_month: float | None) -> Changes:
    """The same demand at another level, which takes the place of any percentage."""
    if a_month is None:
        return (
            {"demand.a_month": Assumed(None)}
            if setup.saved.has_a_table or setup.saved.days
            else replacing_demand()
        )
    if setup.follows_the_line:
        return only_a_volume(a_month) | {"demand.began_as_the_line": Assumed(True)}
    if not any(setup.on_ordinary_days.shape.arrivals):
        return only_a_volume(a_month)
    return {"demand.a_month": a_month, "demand.scale": Assumed(1.0)}


def of_the_line(line: Line, service: Mapping[str, Any]) -> Changes:
    """Its changes, by name, that say these things of the service. The example stays as busy as it was."""
    changes = dict(service)
    if "service_seconds" in service and not line.is_given("arrival_rate"):
        as_busy = _EXAMPLE.as_busy_at(bare(service["service_seconds"]))
        if line.is_given("period"):
            as_busy = _EXAMPLE.changed(**as_busy).with_period(line.period)
        changes["period"] = line.as_said("period", as_busy["period"])
        changes["arrival_rate"] = Assumed(min(max(bare(as_busy["arrival_rate"]), SMALLEST), LARGEST))
    return changes


def with_service(setup: Setup, **service: Any) -> Changes:
    """For every page. Service times in the demand's table move in proportion."""
    changes = in_section("line", of_the_line(setup.line, service))
    seconds = service.get("service_seconds")
    if seconds and setup.times_are_in_table and seconds != setup.served.service_seconds:
        rows = _with_times_scaled(setup.saved.table, seconds / setup.served.service_seconds)
        changes["demand.table"] = setup.saved.as_said("table", rows)
    return changes


def _with_times_scaled(rows: Rows, factor: float) -> Rows:
    def scaled(cell: str) -> str:
        own = if_readable(read_length, cell)
        return write_length(own * factor, 6) if own and 0 < own < LARGEST else cell

    return tuple(row._replace(service_seconds=scaled(row.service_seconds)) for row in rows)


def as_measured(line: Line, found: Mapping[str, Any], file: str) -> Changes:
    """Its changes, by name: all that was `found` of the service in this file, and nothing measured before."""
    service: dict[str, Any] = {
        name: Assumed(getattr(_EXAMPLE, name)) for name in SERVICE if line.file_of(name)
    }
    return of_the_line(line, service | {name: Measured(value, file) for name, value in found.items()})


def without_the_file(workspace: Workspace) -> Workspace:
    """What a file measured goes when it does. A volume that was typed stays, in an assumed shape."""
    saved: SavedDemand = workspace.demand
    changes: Changes = {}
    for path in workspace.measured():
        section, name = path.split(".")
        changes[path] = Assumed(getattr(type(getattr(workspace, section))(), name))
    if saved.file:
        changes |= replacing_demand()
        if saved.is_given("a_month"):
            changes |= only_a_volume(saved.a_month) | {"demand.scale": saved.as_said("scale", saved.scale)}
    without = workspace.with_changes(changes)
    if "line.service_seconds" not in changes and "line.arrival_rate" not in changes:
        return without
    line: Line = without.line
    seconds = line.as_said("service_seconds", line.service_seconds)
    return without.changed("line", **of_the_line(line, {"service_seconds": seconds}))


def serving_in(seconds: float) -> Callable[[Workspace], Changes]:
    """Among an example's sections, the changes that say its service time."""
    return lambda workspace: with_service(setup_of(workspace), service_seconds=seconds)


def has_service_times(answers: Changes) -> bool:
    table = answers.get("demand.table", ())
    return not isinstance(table, Assumed) and any(row.service_seconds for row in table)


def with_answers(workspace: Workspace, answers: Changes) -> Workspace:
    """The plan of a start over time. A service time that is typed overrules those in a table."""
    if "line.service_seconds" not in answers:
        return workspace.with_changes(answers)
    serving = serving_in(answers["line.service_seconds"])
    started = workspace.with_changes(serving(workspace) | answers)
    return started.with_changes(serving(started)) if has_service_times(answers) else started
