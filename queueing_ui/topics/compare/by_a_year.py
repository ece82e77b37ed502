"""The yardstick of an operation: its usual changes, its controls, and what is said beside its figures."""

from collections.abc import Mapping
from dataclasses import replace

from queueing_core import InputError
from queueing_core.options import WEEKS_A_YEAR
from queueing_core.text import if_readable, read_number, write_number
from queueing_ui.kit.blocks import Ask, Block, Changes, Kind, Premise, Table, premise
from queueing_ui.kit.forms import Fold, Form, Text, control
from queueing_ui.kit.numbers import counted, figure, listed, money
from queueing_ui.kit.section import specs
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Background, Extras, Preset, Standing, Yardstick
from queueing_ui.topics.compare import ordinary_weeks, terms, year
from queueing_ui.topics.compare.ordinary_weeks import YearInputs
from queueing_ui.topics.compare.trades import more_waiting
from queueing_ui.topics.compare.year import YearCase
from queueing_ui.topics.hiring import case as hiring
from queueing_ui.topics.hiring.inputs import Hiring
from queueing_ui.topics.line.forms import PAY as PAY_AND_CURRENCY
from queueing_ui.topics.line.forms import TARGET
from queueing_ui.topics.line.levers import AIMS, MORE_TARGETS, SERVICE_LEVEL, SHRINKAGE, WITHIN
from queueing_ui.topics.operation import forms, levers, time_off, wording
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.rota.people import LUNCH
from queueing_ui.topics.staffing.inputs import PAY

_LADDER = {
    "arrivals": "Arrivals while open",
    "workload": "Hours of work",
    "for_target": "Hours serving, for the target",
    "serving": "Hours serving, with the margin",
    "on_duty": "Hours on duty",
    "paid": "Paid hours needed",
}


def _pay_for_all(workspace: Workspace, wage: float) -> Changes:
    """A rise or a cut is also for those who have a pay of their own."""
    changes = {"costs.wage": workspace.costs.as_said("wage", wage)}
    factor = wage / workspace.costs.wage if workspace.costs.wage else 1.0

    def raised(cell: str) -> str:
        own = if_readable(lambda text: read_number(text, True), cell)
        return write_number(own * factor) if own else cell

    for table in ("kinds", "people"):
        rows = getattr(workspace.rota, table)
        if any(row.pay.strip() for row in rows):
            changes[f"rota.{table}"] = [row._replace(pay=raised(row.pay)) for row in rows]
    return changes


_NOT_THE_OWN_SHIFTS = "Every row has a fresh rota, Today too. The shifts that you keep are judged on Rota."


def _whose_people(inputs: YearInputs) -> str:
    """Where a number would not be used."""
    if inputs.has_named_people:
        return "those who are listed on Rota"
    return "those on your roster, on Day plan" if any(row.people for row in inputs.operation.roster) else ""


def _sidebar(workspace: Workspace) -> Form:
    follows_the_line = setup_of(workspace).follows_the_line
    whence = (
        "made from your rate, as that of the busiest hour"
        if follows_the_line
        else workspace.demand.in_words()
    )
    yield Text(f"The demand is {whence}.")
    yield PAY_AND_CURRENCY
    if whose := _whose_people(workspace.inputs(YearInputs)):
        yield Text(f"The people are {whose}.")
    else:
        yield control(workspace, "hiring.staff", placeholder=terms.AS_NEEDED)
    time = forms.service_control(workspace, "service_seconds")
    yield from (replace(time, spec=replace(time.spec, slider=None)), forms.hours, TARGET, "target.shrinkage")
    yield Fold("Patience and variability", [forms.patience_and_spread])


def _about_busier_months(plan: Hiring) -> list[str]:
    """A cut that an ordinary week bears may fail in the months that the user has described on Hiring."""
    given = {
        "growth": plan.source != "table" and plan.is_given("growth") and plan.growth > 0,
        "peak month": plan.source != "table" and plan.season > 0,
        "demand by period": plan.source == "table",
    }
    if not (names := [name for name, is_given in given.items() if is_given]):
        return []
    return [
        f"These ordinary weeks leave out the {listed(names)} that you gave on Hiring. Its busier months may "
        "need more people."
    ]


def _background(inputs: YearInputs) -> Background:
    week = inputs.week(by_name=inputs.has_named_people)
    setup, costs = week.week.setup, inputs.costs
    premises = wording.premises(setup) + setup.aims.premises(setup.service.target)
    if not inputs.target.shrinkage:
        premises.append(premise("target", inputs.target, "shrinkage"))
    if costs.is_known("wage"):
        premises.append(premise("costs", costs, "wage", "Pay per hour", money(costs.wage, costs.currency)))
    if whose := _whose_people(inputs):
        premises.append(Premise("People today", whose, True, ()))
    elif inputs.hiring.staff is not None:
        premises.append(Premise("People today", f"{figure(inputs.hiring.staff)} full-time", True, ()))
    elif inputs.rota.people:
        premises.append(Premise("People today", "as many full weeks as those listed on Rota work", True, ()))
    else:
        premises.append(Premise("People today", "as many as are needed", False, ()))
    if not inputs.has_named_people:
        names = listed([row["name"] for row in inputs.rota.rows("kinds")], 4)
        is_given = inputs.rota.is_given("kinds")
        premises.append(Premise("Contracts", names if is_given else "full time only", is_given, ()))
    if inputs.operation.is_given("week_hours"):
        premises.append(premise("operation", inputs.operation, "week_hours"))
    return Background(
        pays_for=(
            f"A year is {figure(WEEKS_A_YEAR)} ordinary weeks. Its cost is the pay for whole shifts, with "
            "time off, and an option's other costs. Minutes of staying on to finish are paid at the usual "
            "rate, not as overtime. Growth, seasons and recruiting are in Hiring's budget. "
            "The target is judged over the whole week, so the busiest hours may miss it."
        ),
        premises=premises,
        warnings=[
            *wording.warnings(setup),
            *time_off.about_the_need([ordinary_weeks.plan_of(week.week.problem()).outcome]),
            *_about_busier_months(inputs.hiring),
            *([_NOT_THE_OWN_SHIFTS] if inputs.rota.shifts else []),
        ],
        asks=[] if year.is_priced(week) else [Ask("What does one paid hour cost?", "costs.wage")],
        is_example=inputs.of_hiring.is_example,
        proviso="Planned afresh, not on your shifts:" if inputs.rota.shifts else "",
    )


def _trade(inputs: YearInputs, today: Standing, option: Standing) -> str:
    before, after = today.case.year, option.case.year
    who = inputs.line.customers_are
    if option.shuts_out:
        return f"{figure(round(after.lost - before.lost))} more {who} a year are lost"
    if option.service and option.service.kind == "share" and not inputs.can_wait:
        return more_waiting(before.service_level, after.service_level, inputs.target.within_seconds, who)
    return ""


def _ladders(standings: Mapping[str, Standing]) -> list[Block]:
    columns: dict[str, Kind] = {
        "Option": "text",
        **dict.fromkeys([*_LADDER.values(), "Paid hours"], "number"),
    }
    rows = [
        [
            name,
            *(round(getattr(each.case.year.ladder, step)) for step in _LADDER),
            round(each.case.year.paid_hours),
        ]
        for name, each in standings.items()
    ]
    table = Table("From arrivals to paid hours, in a year", columns, rows)
    has_a_margin = any(
        each.case.year.ladder.serving != each.case.year.ladder.for_target for each in standings.values()
    )
    return [table if has_a_margin else table.without(_LADDER["serving"])]


def _to_the_budget(inputs: YearInputs, today: YearCase) -> list[Block]:
    if today.cost is None or not inputs.costs.is_known("wage"):
        raise InputError("Pay per hour", ..., "give it, to see the steps to Hiring's budget")
    case = hiring.case_of(inputs.of_hiring)
    roster, pay, first = (case.other or case.best).roster, case.workforce.pay, case.first
    stages = {
        "The people that are needed, as Hiring counts them": first.paid_a_week
        * inputs.costs.wage
        * WEEKS_A_YEAR,
        f"A plan of {counted(len(case.periods), case.unit)}": first.paid_a_week
        / first.full_time
        * pay
        * len(case.periods),
        "Growth, seasons and events": float(case.required.sum()) * pay,
        "People who are learning, spare or missing": float(roster.headcount.sum()) * pay,
        "Overtime and recruiting": float(roster.cost.sum()),
    }
    rows: list[list[object]] = [["Today's year of ordinary weeks", None, today.cost]]
    so_far = today.cost
    for step, cost in stages.items():
        if abs(cost - so_far) >= 0.5:
            rows.append([step, cost - so_far, cost])
            so_far = cost
    rows.append(["Hiring's budget", None, float(roster.cost.sum())])
    columns: dict[str, Kind] = {"Step": "text", "Adds": "money", "Cost": "money"}
    return [Table("From this year to Hiring's budget", columns, rows, currency=inputs.costs.currency)]


def _extras(inputs: YearInputs, standings: Mapping[str, Standing]) -> Extras:
    details = {"From arrivals to paid hours": lambda: _ladders(standings)}
    today: YearCase = next(iter(standings.values())).case
    if today.cost is not None and not inputs.can_wait:
        details["From this year to Hiring's budget"] = lambda: _to_the_budget(inputs, today)
    return Extras(details)


BY_A_YEAR = Yardstick(
    name="year",
    title="A year of the operation",
    inputs=YearInputs,
    standing=year.standing,
    also_judges=("day", "rota", "hiring"),
    usual=(
        levers.DEMAND,
        levers.SERVICE,
        levers.HOURS,
        SERVICE_LEVEL,
        WITHIN,
        SHRINKAGE,
        replace(PAY, moving=_pay_for_all),
        LUNCH,
    ),
    terms=(terms.MOVED, terms.PEOPLE, terms.OUTSOURCE, terms.OTHER_COST_A_YEAR),
    offered=(
        "line.patience_seconds",
        "line.service_cv",
        *MORE_TARGETS,
        "target.concurrency",
        "day.whole_day",
        "day.floor",
        "operation.week_hours",
        "rota.rest_seconds",
        "rota.kinds",
        "rota.people",
    ),
    aims=(*AIMS, "day.whole_day", "day.floor"),
    leaves_out=(
        *(f"hiring.{name}" for name in specs(Hiring) if name != "staff"),
        "rota.headcounts",
        "costs.overtime_premium",
    ),
    presets=(
        Preset("More demand", ("demand",), CASE),
        Preset("Self-service", ("demand", "service", "other_cost"), CHOICE),
        Preset("Other hours", ("hours", "moved"), CHOICE),
        Preset("Another target", ("service_level", "within"), CHOICE),
        Preset("Other staffing", ("people",), CHOICE),
        Preset("Overflow sent out", ("people", "outsource"), CHOICE),
    ),
    sidebar=[_sidebar],
    background=_background,
    trade=_trade,
    extras=_extras,
    is_worked_on=lambda inputs: not inputs.demand.is_empty,
)
