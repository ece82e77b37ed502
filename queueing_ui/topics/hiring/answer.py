"""How many do we hire, when, and what is the budget?"""

import math
from itertools import groupby

import numpy as np

from queueing_core.hiring import remedies, remedies_with
from queueing_core.text import MONTHS
from queueing_ui.kit.blocks import (
    Advice,
    Answer,
    Ask,
    Block,
    Cell,
    Chart,
    Figure,
    Kind,
    Notes,
    Premise,
    Table,
    premise,
)
from queueing_ui.kit.numbers import (
    HOUR,
    capital,
    counted,
    digits_against,
    duration,
    figure,
    large_money,
    listed,
    lower_first,
    money,
    percent,
)
from queueing_ui.topics.hiring import charts, tables
from queueing_ui.topics.hiring.case import QUICK_PERIODS, HiringCase, HiringPlan, case_of
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.operation import ladder, time_off, wording

TITLE = "Hiring"
_FAR_TOO_MANY = 2  # times the most that are needed
_ASSUMPTIONS = (
    "People are full-time equivalents. Leavers go at the end of each period, new or not, in fractions.",
    "Hires are paid from the period in which they join. Nobody is let go when demand falls.",
    "Shortage is kept down first, and then cost. So the plan hires early rather than fall short, but no "
    "class is larger than will be needed once it has learnt.",
    "Whole shifts and days off add the same share in every period as they do on Rota.",
    "Minutes of staying on to finish are paid at the usual rate. Only planned overtime costs more.",
    "The plan ends with its last period. Hires for the time after that are not in it: plan further to "
    "see them.",
    "Service is an average over the period. For one that is short, the first week is planned again with as "
    "few people for its work.",
)


def first_look(inputs: HiringInputs) -> Answer | None:
    """Of a long plan: the need, and hires that cover it, before the cheapest are searched for."""
    if len(inputs.hiring.read_periods(inputs.week.setup)[1]) <= QUICK_PERIODS:
        return None
    case = case_of(inputs, roughly=True)
    hires = counted(int(case.best.roster.hires.sum()), "hire")
    budget = f", and {case.span} costs about {_cost(case, case.best)}" if case.is_priced else ""
    return Answer(
        TITLE,
        f"You need up to {figure(float(case.required.max()))} people. That takes about {hires}{budget}.",
        method="Approximate: a first look. The exact hires, and the service that they give, follow.",
        premises=premises_of(case),
        is_example=inputs.is_example,
        figures=_people_and_cost(case, case.other or case.best),
        blocks=[_people_chart(case, [case.best, *filter(None, [case.other])])],
    )


def answer(inputs: HiringInputs) -> Answer:
    case = case_of(inputs)
    plans = [case.best, *filter(None, [case.other])]
    return Answer(
        TITLE,
        _sentence(case),
        method=(
            f"Approximate: it starts from the week on Day plan and Rota{_left_out(inputs)}, and demand is "
            "taken to come as planned."
        ),
        whose_figures=f"The figures are for the plan “{case.other.name}”." if case.other else "",
        warnings=[
            *wording.warnings(case.week.setup),
            *time_off.about_the_need([case.week.plan]),
            *filter(None, [case.first.warning]),
            *_not_used(case),
            *_about_own_pay(case),
            *_about_far_too_many(case),
            *_shortage(case),
        ],
        asks=_asks(case),
        premises=premises_of(case),
        is_example=inputs.is_example,
        figures=key_figures(case, case.other or case.best),
        blocks=[
            _people_chart(case, plans),
            _service_chart(case, plans),
            tables.outlooks(case),
            *_side_by_side(case),
        ],
        details={
            f"The plan by {case.unit}": lambda: [tables.by_period(case, plan) for plan in plans],
            ladder.TITLE: lambda: [tables.steps_to_people(case)],
            "Assumptions": lambda: [Notes("Assumptions", _ASSUMPTIONS)],
        },
        risk=lambda: _risk(case),
        on_paper=lambda: tables.for_the_brief(case),
        advice=Advice(
            int(case.best.roster.hires.sum()),
            case.hires_for,
            "hires",
            lambda hires: counted(hires, "hire"),
            lambda span: f"Hire {span} {case.over_its_span}",
            people_today=case.workforce.staff,
            what_if=_second_sentence(case) if case.other else "",
        ),
    )


def _left_out(inputs: HiringInputs) -> str:
    is_ordinary = inputs.demand.on_ordinary_days() is inputs.demand
    return "" if is_ordinary else " without what holds only on its dates, such as events and closures"


def _cost(case: HiringCase, plan: HiringPlan) -> str:
    return large_money(float(plan.roster.cost.sum()), case.inputs.costs.currency)


def _sentence(case: HiringCase) -> str:
    """The hires and the budget, and then the first step or what goes wrong."""
    hires, other = case.best.roster.hires, _second_sentence(case)
    whose = "For the example's demand, " if case.inputs.is_example and case.week.setup.whose_demand else ""
    budget = f"; {case.span} costs {_cost(case, case.best)}" if case.is_priced else ""
    if not hires.any():
        why = "no hire could help in time" if case.best.roster.short.any() else "there is no need to hire"
        return capital(f"{whose}{why}{budget}. {other}".strip())
    total, first = f"{whose}hire {hires.sum():,} {case.over_its_span}", int(np.flatnonzero(hires)[0])
    recruits = f"{hires[first]:,} in {case.names[first - case.workforce.lead]}"
    if case.other:
        instead = "The cheapest plan is to" if case.inputs.hiring.rows("own_hires") else "Without a freeze,"
        return f"{instead} {lower_first(whose)}hire {hires.sum():,}{budget}. {other}"
    if other:
        return capital(f"{total}, starting by recruiting {recruits}{budget}. {other}")
    ready = first + case.workforce.training
    when = f", ready for {case.names[ready]}" if first - case.workforce.lead < ready < len(case.names) else ""
    return capital(f"{total}{budget}. Start by recruiting {recruits}{when}.")


def _second_sentence(case: HiringCase) -> str:
    if case.other is None:
        return capital(f"even so {_break(case, case.best)}.") if case.best.roster.short.any() else ""
    lead = "With your hires"
    if not case.inputs.hiring.rows("own_hires"):
        freeze = case.inputs.hiring.freeze
        lead = (
            f"With a freeze until {case.names[freeze]}"
            if freeze < len(case.names)
            else "With no hiring at all"
        )
        if len(classes := np.flatnonzero(hires := case.other.roster.hires)):
            recruiting = max(classes[0] - case.workforce.lead, 0)
            when = "then" if recruiting == freeze else f"in {case.names[recruiting]}"
            lead += f" and {hires[classes[0]]:,} recruited {when}"
    if case.other.roster.short.any():
        return f"{lead}, {_break(case, case.other)}."
    return f"{lead}, the need is covered too" + (
        f", for {_cost(case, case.other)}." if case.is_priced else "."
    )


def _break(case: HiringCase, plan: HiringPlan) -> str:
    """When the service first falls short, and how bad it gets."""
    short, names = np.flatnonzero(plan.roster.short).tolist(), case.names
    endless = [at for at in short if math.isinf(plan.service[at].wait)]
    if endless and endless[0] == short[0]:
        return f"the line breaks in {names[short[0]]}, up to {_most_short(plan)} short"
    falls_short = f"you fall short {_when(case, short)}"
    if endless:
        return f"{falls_short} and the line breaks in {names[endless[0]]}"
    worst = min(short, key=lambda at: plan.service[at].service_level)
    if plan.service[worst].service_level >= (case.week.need.service.target.service_level or 1.0):
        by = f"up to {_most_short(plan)}" if plan.roster.short.max() >= 1 else "less than one person"
        return f"{falls_short}, by {by}, though a usual day still meets the target"
    there, within = plan.service[worst], duration((case.week.need.service.target.within or 0.0) * HOUR, 4)
    level = (
        f"{percent(there.service_level, _digits_of(case, there.service_level))} are served within {within}"
    )
    return (
        f"{falls_short}, when {level}" if len(short) == 1 else f"{falls_short}, and in {names[worst]} {level}"
    )


def _digits_of(case: HiringCase, level: float) -> int:
    return digits_against(level, case.week.need.service.target.service_level)


def _when(case: HiringCase, periods: list[int]) -> str:
    first, last = case.names[periods[0]], case.names[periods[-1]]
    if len(periods) == 1:
        return f"in {first}"
    if periods[-1] - periods[0] + 1 == len(periods):
        return f"in {first}–{last}"
    return f"in {counted(len(periods), case.unit)}"


def _most_short(plan: HiringPlan) -> str:
    most = figure(float(plan.roster.short.max()), 2)
    return f"{most} {'person' if most == '1' else 'people'}"


def _shortage(case: HiringCase) -> list[str]:
    """Of the plan that the figures are for."""
    short = (case.other or case.best).roster.short
    if not short.any():
        return []
    spans = []
    for is_short, run in groupby(range(len(short)), lambda at: short[at] > 0):
        places = list(run)
        if is_short:
            span = " to ".join(dict.fromkeys(case.names[at] for at in (places[0], places[-1])))
            spans.append(
                f"{span} (by {'up to ' if len(places) > 1 else ''}{figure(float(short[places].max()), 2)})"
            )
    if case.other:
        found = remedies_with(case.other.roster, case.required)
        why = f"The plan “{case.other.name}” is short of full-time people in {listed(spans, 4)}"
    else:
        found = remedies(case.workforce, case.required)
        why = f"Hires cannot be ready in time for {listed(spans, 4)}, so you stay short of full-time people"
        if within_reach := [case.names[at] for at in case.workforce.left_short_by_choice(case.required)]:
            why = (
                f"While hires learn, you stay short of full-time people in {listed(spans, 4)}. A larger "
                f"first class could cover {listed(within_reach, 4)}, but is too many once they have learnt"
            )
    ways = [counted(found.temporary_people, "trained temporary person", "trained temporary people")]
    if found.max_overtime:
        ways.append(f"overtime of up to {percent(found.max_overtime)}")
    if found.max_class:
        ways.append(f"classes of {found.max_class:,}")
    return [f"{why}. To mend it takes {', or '.join(ways)}."]


def _not_used(case: HiringCase) -> list[str]:
    """What was given for a level and growth, where a table or a forecast now has each period's demand."""
    hiring, source = case.inputs.hiring, case.inputs.hiring.source_in(case.inputs.week.setup)
    if source == "level":
        return []
    starts_otherwise = MONTHS[case.periods[0].calendar_month] != hiring.first_month
    unused = {
        f"the start in {hiring.first_month}": hiring.is_given("first_month") and starts_otherwise,
        f"the growth of {percent(hiring.growth)}": hiring.is_given("growth") and hiring.growth,
        f"the peak of {percent(hiring.season)}": hiring.season,
    }
    if names := [name for name, is_unused in unused.items() if is_unused]:
        return [f"Your {source} gives each period's demand, from {case.names[0]}. Not used: {listed(names)}."]
    return []


def _about_own_pay(case: HiringCase) -> list[str]:
    settings, prices = case.inputs.rota, case.inputs.costs
    if not case.is_priced or not any(row.pay.strip() for row in (*settings.people, *settings.kinds)):
        return []
    wage = money(prices.wage, prices.currency)
    return [f"This budget pays everybody {wage} an hour. The rates that some have on Rota are not used."]


def _about_far_too_many(case: HiringCase) -> list[str]:
    staff, most = case.workforce.staff, float(case.required.max())
    if staff <= _FAR_TOO_MANY * most + 1:
        return []
    return [f"You have {figure(staff)} people, and need at most {figure(most)}. Check that, and the demand."]


def _asks(case: HiringCase) -> list[Ask]:
    if case.inputs.is_example:
        return []
    asks = []
    if not case.knows_its_people:
        asks.append(
            Ask(
                "How many full-time equivalents do you have today? This takes "
                f"{figure(case.workforce.staff)}, just enough "
                "to last until the first hires are ready.",
                "hiring.staff",
            )
        )
    if not case.is_priced:
        asks.append(Ask("For the budget: what does one paid hour cost?", "costs.wage"))
    return asks


def premises_of(case: HiringCase) -> list[Premise]:
    inputs, hiring = case.inputs, case.inputs.hiring
    names = []
    if hiring.source_in(case.week.setup) == "level":
        names = ["growth", "season", "peak_month"] if hiring.season else ["growth"]
    names += ["attrition", "lead", *(["ramp"] if hiring.ramp else [])]
    names += [name for name in ("staff", "max_class", "hiring_cost", "max_overtime") if getattr(hiring, name)]
    names += [] if hiring.shift_fit is None else ["shift_fit"]
    labels = {name: f"{name.capitalize()} per {hiring.unit}" for name in ("growth", "attrition")}
    labels["lead"] = f"{hiring.unit.capitalize()}s to recruit"
    found = wording.premises(case.week.setup)
    if hiring.source == "table":  # the week, whose demand comes first, then gives only the busy times
        total = sum(period.volume for period in case.periods)
        text = f"{figure(total)} in {counted(len(case.periods), case.unit)}, by your table"
        found[0] = Premise(wording.DEMAND, text, hiring.is_given("by_period"), ())
    trough = MONTHS[(MONTHS.index(hiring.peak_month) + 6) % 12]
    texts = {
        "hiring_cost": money(hiring.hiring_cost, inputs.costs.currency),
        "season": f"{percent(hiring.season)}, and {trough} is as much lower",
    }
    found += [premise("hiring", hiring, name, labels.get(name, ""), texts.get(name, "")) for name in names]
    week = premise("operation", inputs.operation, "week_hours", text=figure(case.first.full_time))
    week = week._replace(follows_others=not week.given)
    found.append(week if case.first.full_time == inputs.operation.week_hours else week._replace(paths=()))
    if not inputs.is_example:
        found += case.first.premises
    if hiring.staff is None and not inputs.is_example:
        why = "from the list on Rota" if case.knows_its_people else "enough to last until hires are trained"
        found.append(Premise("People today", f"{figure(case.workforce.staff)} full-time, {why}", False, ()))
    if hiring.freeze:
        until = case.names[hiring.freeze] if hiring.freeze < len(case.names) else "the end"
        found.append(premise("hiring", hiring, "freeze", "Hiring freeze until", until))
    if not inputs.target.shrinkage:
        found.append(premise("target", inputs.target, "shrinkage"))
    if case.is_priced:
        found.append(
            premise(
                "costs", inputs.costs, "wage", "Pay per hour", money(inputs.costs.wage, inputs.costs.currency)
            )
        )
    return found + case.week.setup.aims.premises(case.week.need.service.target)


def key_figures(case: HiringCase, plan: HiringPlan) -> list[Figure]:
    label = within_label(case.week.need.service.target.within or 0.0)
    worst = min(each.service_level for each in plan.service)
    return [
        *_people_and_cost(case, plan),
        Figure(
            f"{label}, worst {case.unit}",
            worst,
            "share",
            basis="approximate",
            better="higher",
            digits=_digits_of(case, worst),
        ),
    ]


def _people_and_cost(case: HiringCase, plan: HiringPlan) -> list[Figure]:
    roster = plan.roster
    figures = [
        Figure("Hires", int(roster.hires.sum()), "number", basis="approximate"),
        Figure(
            "On the payroll at the end",
            round(float(roster.headcount[-1])),
            "number",
            basis="approximate",
            better="neither",
        ),
    ]
    if case.is_priced:
        figures.insert(
            0,
            Figure(
                "Cost",
                float(roster.cost.sum()),
                "money",
                basis="approximate",
                currency=case.inputs.costs.currency,
            ),
        )
    return figures


def _side_by_side(case: HiringCase) -> list[Block]:
    if case.other is None:
        return []
    plans = (case.best, case.other)
    rows = [
        [ours.label, Cell(ours.value, ours.kind), Cell(theirs.value, theirs.kind)]
        for ours, theirs in zip(*(key_figures(case, plan) for plan in plans), strict=True)
    ]
    rows.append(
        [
            f"{case.unit.capitalize()}s short",
            *(Cell(int(np.count_nonzero(plan.roster.short)), "number") for plan in plans),
        ]
    )
    columns: dict[str, Kind] = {"Figure": "text", **{plan.name: "number" for plan in plans}}
    return [Table("The two plans", columns, rows, currency=case.inputs.costs.currency, half=True)]


def _people_chart(case: HiringCase, plans: list[HiringPlan]) -> Chart:
    band = (case.needs["Low"], case.needs["High"])
    drawn = charts.need_and_people(
        case.names, case.unit, case.required, band, {plan.name: plan.roster for plan in plans}
    )
    first, last = (figure(float(case.required[at])) for at in (0, -1))
    course = f"goes from {first} to {last}" if first != last else f"is {first} at the start and the end"
    peak = int(case.required.argmax())
    if (most := figure(float(case.required[peak]))) not in (first, last):
        course += f", and peaks at {most} in {case.names[peak]}"
    reading = f"The need {course}. Bars are the classes that join."
    return Chart("Need against people", drawn, reading, wide=True)


def _service_chart(case: HiringCase, plans: list[HiringPlan]) -> Chart:
    target = case.week.need.service.target
    levels = {plan.name: [each.service_level for each in plan.service] for plan in plans}
    drawn = charts.service_levels(
        case.names, case.unit, levels, within_label(target.within or 0.0), target.service_level
    )
    reading = "Every interval is staffed to the target, so a whole period does better."
    if any(plan.roster.short.any() for plan in plans):
        reading = f"A {case.unit} that is short of people may still meet the target as a whole."
    return Chart("What customers meet", drawn, reading)


def _risk(case: HiringCase) -> str:
    """Of the plan that the figures are for."""
    high, hires = case.outlooks["High"], (case.other or case.best).roster.hires
    short = int(np.count_nonzero(case.workforce.roster(high.required, hires).short))
    if not short:
        return "Demand may be higher, though this plan covers even the high end."
    said = f"Demand may be higher. At the high end this plan is short in {counted(short, case.unit)}"
    if case.other or high.roster.hires.sum() <= hires.sum():
        return f"{said}."
    return f"{said}, and it would take {high.roster.hires.sum():,} hires in place of {hires.sum():,}."
