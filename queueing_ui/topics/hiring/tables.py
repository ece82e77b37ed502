"""A hiring plan as tables."""

import math

import numpy as np

from queueing_ui.kit.blocks import Cell, Kind, Table
from queueing_ui.kit.numbers import HOUR, percent
from queueing_ui.topics.hiring.case import HiringCase, HiringPlan
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.operation.ladder import ladder_table

_MOST_CLASSES_IN_BRIEF = 12


def by_period(case: HiringCase, plan: HiringPlan) -> Table:
    roster, lead = plan.roster, case.workforce.lead
    lines: dict[str, tuple[Kind, list]] = {
        case.unit.capitalize(): ("text", case.names),
        "Demand": ("number", [round(period.volume) for period in case.periods]),
        "Needed": ("number", case.required.tolist()),
        "Start recruiting": ("number", [*roster.hires[lead:].tolist(), *[0] * lead][: len(case.periods)]),
        "Joining": ("number", roster.hires.tolist()),
        "On the payroll": ("number", roster.headcount.tolist()),
        "At work": ("number", roster.available.tolist()),
        "Overtime": ("number", roster.overtime.tolist()),
        "Short": ("number", roster.short.tolist()),
        within_label(case.week.need.service.target.within or 0.0): (
            "share",
            [each.service_level for each in plan.service],
        ),
        "Average wait": (
            "time",
            [each.wait * HOUR if math.isfinite(each.wait) else "no end" for each in plan.service],
        ),
        "Give up": ("share", [each.p_abandon for each in plan.service]),
        "Utilization": ("share", [each.utilization for each in plan.service]),
        "Cost": ("money", (roster.cost * case.is_priced).tolist()),
    }
    return Table(
        f"{plan.name}, by {case.unit}",
        {name: kind for name, (kind, _) in lines.items()},
        list(zip(*(values for _, values in lines.values()), strict=True)),
        note=(
            "People are full-time equivalents. Those still learning count for the work that they do. Nobody "
            "is hired for minutes of staying on to finish, so the need may dip where today's people just "
            "cover the shifts."
        ),
        currency=case.inputs.costs.currency,
        own_sheet=True,
        across=True,
    ).without_empty_columns()


def for_the_brief(case: HiringCase) -> list[Table]:
    """The classes of the plan that the figures are for, unless they would fill the page."""
    plan, lead = case.other or case.best, case.workforce.lead
    joining = np.flatnonzero(plan.roster.hires).tolist()
    if not 0 < len(joining) <= _MOST_CLASSES_IN_BRIEF:
        return []
    rows = []
    for at in joining:
        recruiting = case.names[at - lead] if at >= lead else "Before the plan"
        rows.append((recruiting, case.names[at], int(plan.roster.hires[at])))
    columns: dict[str, Kind] = {"Start recruiting": "text", "Joining": "text", "Hires": "number"}
    return [Table("When to hire", columns, rows, in_the_brief=1)]


def _leaving_out(case: HiringCase) -> str:
    """The end of a title, for figures of the best plan while the page is about another."""
    if not case.other:
        return ""
    return ", without your own hires" if case.inputs.hiring.rows("own_hires") else ", without the freeze"


def outlooks(case: HiringCase) -> Table:
    found = case.outlooks.values()
    rows: list[list] = [
        ["Demand in all", *(round(each.volume) for each in found)],
        ["Most people needed", *(math.ceil(each.required.max()) for each in found)],
        ["Hires", *(int(each.roster.hires.sum()) for each in found)],
        [
            f"{case.unit.capitalize()}s short, if you hire for likely",
            *(int(np.count_nonzero(each.short_as_planned)) for each in found),
        ],
    ]
    if case.is_priced:
        rows.insert(3, ["Cost", *(Cell(float(each.roster.cost.sum()), "money") for each in found)])
    note = f"Low and high are {percent(case.inputs.target.demand_error)} either side."
    if case.periods[0].band:
        note = "Low and high add up the forecast's 80% band."
    if case.inputs.hiring.source != "table":
        note += " A rota that is planned for that demand may fit better or worse, by a person or so."
    columns: dict[str, Kind] = {"Demand": "text", **dict.fromkeys(case.outlooks, "number")}
    return Table(
        f"Low, likely and high demand{_leaving_out(case)}",
        columns,
        rows,
        note=note,
        currency=case.inputs.costs.currency,
        half=True,
        in_the_brief=2,
    )


def steps_to_people(case: HiringCase) -> Table:
    peak = int(case.required.argmax())
    weeks = {f"A week at the start: {case.names[0]}": case.year.ladders[0]}
    if peak:
        weeks[f"At the most: {case.names[peak]}"] = case.year.ladders[peak]
    return ladder_table(case.week.setup, weeks, case.first.about, case.first.full_time)
