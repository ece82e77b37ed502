"""Formats 1 to 3 pinned whole copies of a line or a plan. The baseline among them becomes Today, and the
others become options that give the inputs that they had. The pages go on showing what they showed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from queueing_core import InputError
from queueing_ui.kit.option import Held, Option, changed_paths, recorded
from queueing_ui.kit.saved_changes import DAMAGE
from queueing_ui.kit.section import Assumed, Section, specs
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.kit.workspace import Workspace, sections_of
from queueing_ui.kit.yardstick import Said
from queueing_ui.topics.compare.inputs import NAME
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.staffing.inputs import WAGE
from queueing_ui.workspace.topics import YARDSTICKS

_LINE = specs(Line)
_OF_A_LINE = "line"
_ALWAYS_SAID = ("arrival_rate", "period", "service_seconds", "servers")
_USUAL_IF_EMPTY = ("service_cv", "arrival_cv", "retry_share", "service_shape", "phases")
SCENARIOS = Spec(
    "Scenarios",
    kind="table",
    high=100,
    columns={
        "name": NAME,
        "arrival_rate": _LINE["arrival_rate"],
        "period": replace(_LINE["period"], label="Per"),
        **{name: _LINE[name] for name in ("service_seconds", "servers", "capacity", "population")},
        **{name: replace(_LINE[name], blank="1") for name in ("service_cv", "arrival_cv")},
        "patience_seconds": _LINE["patience_seconds"],
        "wage": replace(WAGE, blank="the usual pay"),
        "extra_cost": Spec("Other cost per hour", blank="none", is_price=True),
        "retry_share": replace(_LINE["retry_share"], blank="none"),
        "retry_seconds": _LINE["retry_seconds"],
        "service_shape": replace(_LINE["service_shape"], blank="gamma"),
        "phases": replace(_LINE["phases"], blank="none"),
        "timeout_seconds": _LINE["timeout_seconds"],
    },
)
PLANS = Spec(
    "Pinned plans",
    kind="table",
    high=100,
    longest_cell=400_000,
    columns={"topic": Spec("Topic", kind="text"), "name": NAME, "inputs": Spec("Inputs", kind="text")},
)
_CHANGES = {"servers": "people", "service_seconds": "service", "wage": "pay", "extra_cost": "other_cost"}


class OldCompare(Section):
    scenarios: Annotated[Rows, SCENARIOS] = ()
    baseline: Annotated[str, replace(NAME, label="Baseline")] = ""
    plans: Annotated[Rows, PLANS] = ()
    showing: Annotated[str, Spec("Compare", kind="text", high=40)] = _OF_A_LINE


class _Pin(NamedTuple):
    """The workspace as it was pinned, unless it cannot be read. What is `said` besides is kept as it was
    typed, and so is the text of a plan that is `damaged`."""

    yardstick: str
    name: str
    workspace: Workspace | None
    said: Said = ()
    damaged: str = ""


def _of_a_line(row: Any, name: str, workspace: Workspace) -> _Pin:
    try:
        [values] = SCENARIOS.read_rows((row,))
    except InputError:  # Compare says which cell it cannot read
        cells = {column: cell.strip() for column, cell in row._asdict().items() if cell.strip()}
        rate, period = cells.pop("arrival_rate", ""), cells.pop("period", workspace.line.period)
        said = [("demand", rate and f"{rate} per {period}")]
        said += [
            (_CHANGES.get(column, f"line.{column}"), cell)
            for column, cell in cells.items()
            if column != "name"
        ]
        return _Pin(_OF_A_LINE, name, None, tuple(said))
    wage, other_cost = values.pop("wage"), values.pop("extra_cost")
    values |= {field: Line.model_fields[field].default for field in _USUAL_IF_EMPTY if values[field] is None}
    changes = {
        field: value
        for field, value in (values | {"waiting_places": None}).items()
        if field != "name" and (field in _ALWAYS_SAID or value != getattr(workspace.line, field))
    }
    pinned = workspace.changed("line", **changes)
    if wage is not None:
        pinned = pinned.changed("costs", wage=wage)
    return _Pin(_OF_A_LINE, name, pinned, (("other_cost", row.extra_cost.strip()),) if other_cost else ())


def _of_a_plan(row: Any, workspace: Workspace, read: Callable[[str, str], Workspace]) -> _Pin:
    try:
        plan, sections = read(row.topic, row.inputs), sections_of(YARDSTICKS[row.topic].inputs)
    except DAMAGE:
        return _Pin(
            row.topic if row.topic in YARDSTICKS else _OF_A_LINE, row.name, None, damaged=row.inputs or "?"
        )
    pinned = workspace.with_sections(**{name: getattr(plan, name) for name in sections})
    if row.topic == "teams":  # it showed these sizes, whoever chose them
        pinned = pinned.changed("teams", teams=pinned.teams.teams)
    return _Pin(
        row.topic,
        row.name,
        pinned.with_changes({"operation.put_aside": workspace.as_change("operation.put_aside")}),
    )


def _pins(old: OldCompare, workspace: Workspace, read: Callable[[str, str], Workspace]) -> Iterator[_Pin]:
    for place, row in enumerate((row for row in old.scenarios if any(cell.strip() for cell in row)), 1):
        yield _of_a_line(row, row.name.strip()[: int(NAME.high)] or f"Row {place}", workspace)
    for row in old.plans:
        yield _of_a_plan(row, workspace, read)


def _baseline(old: OldCompare, pins: list[_Pin]) -> _Pin | None:
    readable = [pin for pin in pins if pin.workspace]
    shown = [pin for pin in readable if pin.yardstick == old.showing] or readable
    return next((pin for pin in shown if pin.name == old.baseline), shown[0] if shown else None)


def with_options(workspace: Workspace, old: OldCompare, read: Callable[[str, str], Workspace]) -> Workspace:
    """`read` gives the workspace that a plan of some topic was pinned from."""
    pins = list(_pins(old, workspace, read))
    if not pins:
        return workspace
    baseline = _baseline(old, pins)
    today = baseline.workspace if baseline and baseline.workspace else workspace
    compare = workspace.compare.changed(today_is_fixed=True, showing=(baseline or pins[0]).yardstick)
    if baseline and not baseline.said:
        compare = compare.changed(today_name=baseline.name[: int(NAME.high)] or Assumed(compare.today_name))
        pins = [pin for pin in pins if pin is not baseline]
    for pin in pins:
        yardstick = YARDSTICKS[pin.yardstick]
        option = Option(
            0, pin.yardstick, compare.free_name(pin.name[: int(NAME.high)], yardstick), values=pin.damaged
        )
        if pin.workspace:
            own = {name: getattr(pin.workspace, name) for name in sections_of(yardstick.inputs)}
            option = recorded(option, yardstick, today, today.with_sections(**own), steps=None)
        compare = compare.adding(option._replace(said=(*option.said, *pin.said)))
    held = {path: Held(today.as_change(path)) for path in changed_paths(today, workspace)}
    return workspace.with_sections(compare=compare.holding(held))
