"""Day plan's answer, with what only the command plans: bare shifts, and work that can wait."""

import math
from dataclasses import replace

import numpy as np

from queueing_core.operation import write_hours
from queueing_core.rota import Schedule
from queueing_ui.commands.carried_work import CarriedWork
from queueing_ui.commands.schedule import schedule_table, wall_charts
from queueing_ui.commands.shifted_day import ShiftedDay
from queueing_ui.kit.blocks import Answer, Figure, Notes
from queueing_ui.kit.numbers import counted, figure, money, percent
from queueing_ui.topics.day import answer as day


def answer_to(case: ShiftedDay) -> Answer:
    answer = day.answer_to(case)
    figures = day.figures_of_the_plan(case)
    blocks = list(answer.blocks)
    sentence = answer.sentence
    clearing = ""
    if case.schedule:
        figures[:2] = _hours_paid(case)
    if case.inputs.can_wait and case.final.table is not None:
        carried = CarriedWork(case)
        figures[1] = carried.oldest
        blocks += carried.blocks()
        clearing = carried.clearing()
    if case.schedule and case.schedule.assignments:
        blocks += [schedule_table(case, case.schedule), _about_the_shifts(case, case.schedule)]
    if any(case.demand.arrivals) or clearing:
        sentence = f"{_the_shifts(case)}. {day.what_it_gives(case)}{', and ' if clearing else ''}{clearing}."
    return replace(
        answer,
        sentence=sentence,
        warnings=[*answer.warnings, *_warnings(case)],
        figures=figures,
        blocks=blocks,
        wall_charts=lambda: wall_charts(case),
    )


def _the_shifts(case: ShiftedDay) -> str:
    if not case.schedule:
        return day.the_need(case)
    people = case.final.people
    peak = int(people.argmax())
    cost = "" if case.cost is None else f", for {money(case.cost, case.inputs.costs.currency)}"
    return (
        f"{'You have' if case.has_own_shifts else 'Schedule'} {counted(case.schedule.people, 'shift')}, "
        f"with {people[peak]:,} on at {case.calendar.label(peak)}{cost}"
    )


def _hours_paid(case: ShiftedDay) -> list[Figure]:
    basis = case.plan.basis
    week_hours = case.inputs.operation.week_hours
    each = f"At {figure(week_hours)} hours each, open {write_hours(case.setup.hours)}."
    return [
        Figure("Paid hours", case.paid_hours, "number", basis=basis, digits=4, help="Overtime included."),
        Figure(
            "Full-time equivalents", case.week.paid / week_hours, "number", basis=basis, digits=3, help=each
        ),
    ]


def _about_the_shifts(case: ShiftedDay, schedule: Schedule) -> Notes:
    lines = [
        f"Whole shifts add {percent(case.week.paid / (case.week.on_duty or 1) - 1)}.",
        "A shift counts only in intervals that it works whole, so a short break takes a whole interval.",
        "Shifts are headcounts: days off and rest are planned on Rota.",
    ]
    if not math.isclose(schedule.paid_hours, case.final.hours):
        lines.append(f"The shifts pay for {figure(schedule.paid_hours, 4)} hours.")
    return Notes("About the shifts", lines)


def _warnings(case: ShiftedDay) -> list[str]:
    warnings = []
    schedule = case.schedule
    if case.inputs.can_wait and case.plan.missed:
        warnings.append(
            f"Work that arrives during {case.calendar.stretches(case.plan.missed, 3)} "
            "is late whatever the staff: "
            "its deadline leaves too little open time. Lengthen it, count open hours, or open for longer."
        )
    if case.refusal:
        warnings.append(f"No shifts were planned. {case.refusal}")
    if schedule and schedule.short.any() and not case.has_own_shifts:
        warnings.append(
            f"The shifts cannot cover everything. The best schedule is up to {schedule.short.max():,} short "
            f"during {case.calendar.stretches(np.flatnonzero(schedule.short).tolist())}. Allow more people, "
            "other starts or longer opening hours."
        )
    if schedule and schedule.timed_out:
        warnings.append(
            f"Time ran out in choosing shifts. These cost at most {percent(schedule.gap, 2)} more than the "
            "cheapest; allow more with day.solver_seconds in a workspace."
        )
    return warnings
