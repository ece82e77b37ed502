"""Who is needed when, and on which shifts?"""

import numpy as np

from queueing_core.day import CLOSED_AFTER, Plans
from queueing_core.staffing import goals
from queueing_ui.kit.blocks import Answer, Figure, Notes
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed, percent
from queueing_ui.topics.day.case import DayCase, case_of, plans_for
from queueing_ui.topics.day.charts import ALONE, ROSTER, SHIFTS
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
        method=f"{figure(sum(demand.arrivals))} arrivals in intervals of {duration(demand.step)}, {opening}. "
        "Exact: the line is followed through time as a birth-death chain.",
        warnings=_warnings(case),
        figures=_figures(case),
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
    aims, plan = case.inputs.target, case.plan
    wanted = listed([aims.phrase(goal) for goal in goals(case.inputs.problem().target)])
    parts = [f"{figure(plan.hours, 4)} staff-hours meet {wanted} {_where_it_holds(case)}."]
    if (shifts := case.outcomes.get(SHIFTS)) and shifts.missed and (shifts.people < plan.people).any():
        parts.append(
            f"The shifts allowed cannot deliver that, and miss in {counted(len(shifts.missed), 'interval')}."
        )
    parts.append(_against_erlang(case))
    if roster := case.outcomes.get(ROSTER):
        if roster.missed:
            parts.append(f"Your roster misses during {case.demand.stretches(roster.missed)}.")
        else:
            parts.append("Your roster meets it throughout.")
    return " ".join(parts)


def _against_erlang(case: DayCase) -> str:
    alone, letter = case.outcomes[ALONE], "A" if case.inputs.day.patience_seconds else "C"
    sentence = (
        f"Staffing each interval alone (Erlang {letter}), as if no line carried over, "
        f"would take {figure(alone.hours, 4)} staff-hours"
    )
    if not alone.missed:
        return f"{sentence} and meet it too."
    sentence += f" and miss in {counted(len(alone.missed), 'interval')}"
    if alone.worst is not None and case.inputs.target.service_level:
        sentence += f", falling to {percent(alone.worst, 2)}"
    return f"{sentence}."


def _figures(case: DayCase) -> list[Figure]:
    inputs, plan, schedule, final = case.inputs, case.plan, case.schedule, case.final
    currency, span = inputs.costs.currency, len(plan.day) * plan.day.interval
    paid = schedule.paid_hours if schedule else plan.hours
    week = inputs.day.week_hours * (0.2 if span <= 24 else max(round(span / 168), 1))
    figures = [
        Figure(
            "Staff-hours needed",
            plan.hours,
            "number",
            "exact",
            help="Interval by interval, with shrinkage.",
            digits=4,
        ),
        Figure("Most at once", int(plan.people.max()), "number", "exact"),
        Figure(
            "Full-time equivalents",
            paid / week,
            "number",
            "exact",
            help="Paid hours over a full-time week's, or for one day over a fifth of that.",
        ),
    ]
    if schedule:
        basis = (
            "cheapest possible"
            if schedule.gap < 1e-4
            else f"within {percent(schedule.gap, 2)} of the cheapest"
        )
        figures.append(Figure("Shifts", schedule.people, "number", "exact"))
        figures.append(Figure("Cost of shifts", schedule.cost, "money", basis, currency=currency))
    else:
        figures.append(Figure("Cost", plan.hours * inputs.costs.wage, "money", "exact", currency=currency))
    if final.table is not None:
        label = within_label(inputs.target.within_seconds / HOUR) + (", on shifts" if schedule else "")
        figures.append(Figure(label, final.overall(), "share", "exact", help="Over the whole day."))
        if not inputs.day.cyclic:
            left = float(final.table["waiting_at_end"].iloc[-1])
            figures.append(Figure("Waiting at closing", left, "number", "exact", help="On average."))
    return figures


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
