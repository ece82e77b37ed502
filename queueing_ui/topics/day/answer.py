"""Who is needed when, and on which shifts?"""

import numpy as np

from queueing_core.day import CLOSED_AFTER, Plans
from queueing_ui.kit.blocks import Answer, Figure, Notes, Premise, premise
from queueing_ui.kit.numbers import HOUR, counted, digits_against, figure, listed, money, percent
from queueing_ui.topics.day.case import DayCase, case_of, plans_for
from queueing_ui.topics.day.charts import ROSTER
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.day.overview import overview
from queueing_ui.topics.day.rehearsal import day_by_day
from queueing_ui.topics.day.schedule import schedule_blocks
from queueing_ui.topics.day.tables import interval_table, totals
from queueing_ui.topics.line.measures import within_label

TITLE = "Day plan"


def answer(inputs: DayInputs, plans: Plans | None = None) -> Answer:
    case = case_of(inputs, plans or plans_for(inputs))
    demand, blocks = case.demand, overview(case)
    if case.schedule and case.schedule.assignments:
        blocks += schedule_blocks(case, case.schedule)
    opening = "repeating round the clock" if inputs.day.cyclic else "with nobody waiting at the start"
    return Answer(
        TITLE,
        _sentence(case),
        method=f"{figure(sum(demand.arrivals))} arrivals, {opening}. Exact if the forecast is right.",
        premises=_premises(inputs),
        is_example=not inputs.day.is_given("demand"),
        risk=lambda: "The plan takes the forecast as right. A busier day will miss the target.",
        screen_only=("From one day to the next (simulated)",),
        warnings=_warnings(case),
        figures=key_figures(case),
        blocks=[*blocks, totals(case)],
        details={
            "Interval by interval": lambda: [interval_table(case)],
            "From one day to the next (simulated)": lambda: day_by_day(case),
            "Assumptions": lambda: [_assumptions(inputs)],
        },
    )


def _warnings(case: DayCase) -> list[str]:
    warnings, schedule = [], case.schedule
    if bare := case.inputs.day.doubtful_time():
        warnings.append(f"The table's service time {bare} is read as minutes. For seconds, type {bare} s.")
    aims = case.inputs.target
    if aims.max_p_abandon is not None and not case.inputs.day.patience_seconds:
        warnings.append("No patience is set, so nobody gives up and your cap on that says nothing. Set one.")
    if aims.max_p_block is not None:
        warnings.append("A day plan turns nobody away, so your cap on that is not used here.")
    if case.refusal:
        warnings.append(f"No shifts were planned. {case.refusal}")
    if schedule and schedule.short.any():
        warnings.append(
            f"The shifts cannot cover everything. The best schedule is up to {schedule.short.max():,} short "
            f"during {case.demand.stretches(np.flatnonzero(schedule.short).tolist())}. Allow more people, "
            "other starts or longer opening hours."
        )
    if schedule and schedule.timed_out:
        warnings.append(
            f"Time ran out in choosing shifts. These cost at most {percent(schedule.gap, 2)} more than the "
            "cheapest; allow more time under Change the shifts."
        )
    for name, outcome in case.outcomes.items():
        if outcome.table is None:
            warnings.append(
                f"{name}: over a whole repeat more work arrives than is done, so the line grows without end."
            )
    return warnings


def _where_it_holds(case: DayCase) -> str:
    count = np.count_nonzero(case.demand.arrivals)
    if case.inputs.day.whole_day:
        return "over the day as a whole"
    if count == 1:
        return "in the one interval"
    if count < len(case.demand.arrivals):
        return f"in all {count:,} intervals with arrivals"
    return f"in all {count:,} intervals"


def _sentence(case: DayCase) -> str:
    if not any(case.demand.arrivals):
        return "Nobody arrives, so no staff are needed beyond your minimum."
    inputs, schedule, final = case.inputs, case.schedule, case.final
    peak = int(final.people.argmax())
    what = counted(schedule.people, "shift") if schedule else f"{figure(final.hours, 4)} staff-hours"
    plan = f"Schedule {what}, with {final.people[peak]:,} on at {case.demand.label(peak)}"
    if case.cost is not None:
        plan += f", for {money(case.cost, inputs.costs.currency)}"
    wanted = inputs.target.wanted(inputs.problem().target)
    if final.missed and (final.people < case.plan.people).any():
        outcome = f"That still misses {wanted} during {case.demand.stretches(final.missed, 2)}"
    else:
        outcome = f"That meets {wanted} {_where_it_holds(case)}"
    if roster := case.outcomes.get(ROSTER):
        misses = f"misses during {case.demand.stretches(roster.missed, 2)}" if roster.missed else "meets it"
        outcome += f"; your roster {misses}"
    return f"{plan}. {outcome}."


def _premises(inputs: DayInputs) -> list[Premise]:
    day, prices = inputs.day, inputs.costs
    found = [premise("day", day, "demand", "Demand", counted(len(day.demand), "interval"))]
    found.append(premise("day", day, "service_seconds"))
    found += [premise("day", day, name) for name in ("scale", "patience_seconds") if day.is_given(name)]
    if names := [row[0] for row in day.shifts if row[0]]:
        found.append(premise("day", day, "shifts", "Shifts", listed(names, 3)))
    if prices.is_known("wage"):
        found.append(premise("costs", prices, "wage", text=money(prices.wage, prices.currency)))
    return found + inputs.target.premises(inputs.problem().target)


def key_figures(case: DayCase) -> list[Figure]:
    inputs, final = case.inputs, case.final
    span = len(final.day) * final.day.interval
    week = inputs.day.week_hours * (0.2 if span <= 24 else max(round(span / 168), 1))
    figures = [
        Figure("Paid hours", case.paid_hours, "number", basis="exact", digits=4),
        Figure(
            "Full-time equivalents",
            case.paid_hours / week,
            "number",
            basis="exact",
            digits=3,
            help="Paid hours over a full-time week's, or for one day over a fifth of that.",
        ),
    ]
    if final.table is not None and inputs.target.level is not None:
        label, level = within_label(inputs.target.within_seconds / HOUR), final.overall()
        if inputs.target.has_own_level or not inputs.day.is_given("demand"):
            digits = digits_against(level or 0, inputs.target.level)
            figures.append(
                Figure(
                    label,
                    level,
                    "share",
                    basis="exact",
                    help="Over the whole day.",
                    better="higher",
                    digits=digits,
                )
            )
    if len(figures) < 3 and (wait := final.overall("Wq")) is not None:
        figures.append(Figure("Average wait", wait * HOUR, "time", basis="exact"))
    if case.cost is None:
        return [*figures, Figure("Most at once", int(final.people.max()), "number", basis="exact")]
    return [*figures, Figure("Cost", case.cost, "money", basis="exact", currency=inputs.costs.currency)]


def _assumptions(inputs: DayInputs) -> Notes:
    lines = [
        "Arrivals are random at each interval's rate, service times are exponential, "
        "and the line carries over between intervals.",
        "When staff drop, a customer in service goes back to the head of the line. "
        "Real staff usually finish first, so real service is a little better.",
        "An interval's service time applies to everyone being served during it, whenever they arrived.",
        "After closing, the last interval's staff stay until the line is empty. "
        f"{CLOSED_AFTER:g} hours or more without arrivals count as closed.",
        "A shift counts only in intervals that it works whole, so a short break takes a whole interval. "
        "Shifts are headcounts, not named people: rest rules are not checked.",
    ]
    if not inputs.day.whole_day:
        lines.append("No interval can spare a server, but another plan could be slightly smaller.")
    return Notes("Assumptions", lines)
