"""Every staffing's figures, for the whole day and interval by interval."""

from typing import Any

from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.numbers import HOUR, counted, figure, percent
from queueing_ui.topics.day.case import DayCase
from queueing_ui.topics.day.charts import ALONE, PLAN

_TOTALS: dict[str, Kind] = {
    "Staffing": "text",
    "Staff-hours": "number",
    "Overtime hours": "number",
    "Cost": "money",
    "Service level, whole day": "share",
    "Worst interval": "share",
    "Intervals missed": "number",
    "Average wait": "time",
    "Give up": "share",
}


def totals(case: DayCase, with_erlang: bool = False) -> Table:
    rows = []
    for name, outcome in (case.outcomes | ({ALONE: case.erlang_plan} if with_erlang else {})).items():
        wait = outcome.overall("Wq")
        rows.append(
            (
                name,
                outcome.hours,
                outcome.overtime,
                case.cost_of(outcome),
                outcome.overall(),
                outcome.worst,
                len(outcome.missed),
                wait and wait * HOUR,
                outcome.overall("p_abandon"),
            )
        )
    note = f"{against_erlang(case) if with_erlang else ''}{_rounding_note(case)}".strip()
    currency = case.inputs.costs.currency
    return Table("Totals", _TOTALS, rows, note=note, currency=currency, digits=4).without_empty_columns()


def _rounding_note(case: DayCase) -> str:
    plan, note = case.plan, ""
    unrounded = case.inputs.target.crew.unrounded(case.need.hours_of(plan.servers))
    if plan.hours - unrounded > 1e-6:
        note += (
            f" Before rounding people up in each interval the plan is {figure(unrounded, 4)} staff-hours; "
            f"rounding adds {figure(plan.hours - unrounded)}."
        )
    return note


def interval_table(case: DayCase) -> Table:
    """The command writes this as CSV, so columns are only ever added at its end."""
    demand, plan = case.demand, case.plan.table
    assert plan is not None
    busy = case.plan.day.arrival_rates > 0
    columns: dict[tuple[str, Kind], Any] = {
        ("Starts", "text"): [case.calendar.label(place) for place in range(len(plan))],
        ("Arrivals", "number"): demand.arrivals,
        ("Servers", "number"): case.plan.servers.tolist(),
        ("People needed", "number"): case.plan.people.tolist(),
        ("Service level", "share"): plan["service_level"].where(busy),
        ("Average wait", "time"): plan["Wq"].where(busy) * HOUR,
        ("Give up", "share"): plan["p_abandon"].where(busy),
        ("Utilization", "share"): plan["utilization"],
        ("Waiting at its end", "number"): plan["waiting_at_end"],
    }
    alone = {} if case.inputs.can_wait else {ALONE: case.erlang_plan}
    for name, outcome in (alone | case.outcomes).items():
        if name == PLAN:
            continue
        columns[f"{name}: people", "number"] = outcome.people.tolist()
        if outcome.table is not None:
            columns[f"{name}: service level", "share"] = outcome.table["service_level"].where(busy)
    columns["Overtime hours", "number"] = plan["overtime"] / case.inputs.target.concurrency
    if demand.margins:
        columns["Servers without the margin", "number"] = case.need.for_target.tolist()
    rows = list(zip(*columns.values(), strict=True))
    return Table(
        "Intervals", dict(columns.keys()), rows, note=f"{case.plan.basis.capitalize()}.", own_sheet=True
    )


def against_erlang(case: DayCase) -> str:
    alone, letter = case.erlang_plan, "A" if case.need.service.patience else "C"
    sentence = (
        f"Staffing each interval alone (Erlang {letter}), as if no line carried over, "
        f"would take {figure(alone.hours, 4)} staff-hours"
    )
    if not alone.missed:
        return f"{sentence} and meet it too."
    sentence += f" and miss in {counted(len(alone.missed), 'interval')}"
    if alone.worst is not None and case.inputs.target.level:
        sentence += f", falling to {percent(alone.worst, 2)}"
    return f"{sentence}."
