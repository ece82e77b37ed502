"""How many keep up, and when is the pile gone?"""

import math

import numpy as np

from queueing_core.backlog import SURE
from queueing_core.operation import write_hours
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Advice, Answer, Chart, Figure, Kind, Notes, Premise, Table, premise
from queueing_ui.kit.numbers import capital, counted, duration, figure, percent
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.backlog.spans import day_at, in_working_time

TITLE = "Backlog"
_BASIS = "approximate"
_START = 1e-3  # open hours: the first moment of work


def answer(inputs: BacklogInputs) -> Answer:
    case = BacklogCase(inputs)
    if not case.pile.waiting and not case.pile.inflow:
        return Answer(TITLE, "Nothing is waiting and nothing comes in, so there is no work to plan.")
    unit = "people" if case.backlog.counts_people else "a week"
    return Answer(
        TITLE,
        _sentence(case),
        method=(
            f"{_luck(case)}Approximate: a steady flow of work from {day_at(_START, case.time)}, oldest first."
        ),
        warnings=_warnings(case) + case.special_days.warnings(),
        asks=[] if inputs.is_example else case.special_days.asks(),
        premises=premises_of(case) + case.special_days.premises(),
        is_example=inputs.is_example,
        figures=key_figures(case),
        blocks=[_pile_chart(case), _other_numbers(case)],
        details={"Assumptions": lambda: [_assumptions(case)]},
        risk=lambda: _risk(case),
        advice=Advice(
            math.ceil(case.sizing.catches_up),
            lambda other: math.ceil(BacklogCase(other).sizing.catches_up),
            unit,
            lambda number: _so_many(case, number),
            lambda span: f"Catching up takes {span} {unit}",
            is_exact=True,
            what_if=_as_things_stand(case),
        ),
    )


def _number(number: float) -> str:
    return f"{number:,.1f}".removesuffix(".0")


def _so_many(case: BacklogCase, number: float) -> str:
    return counted(number, "person", "people") if case.backlog.counts_people else f"{_number(number)} a week"


def _helped(case: BacklogCase) -> str:
    """To follow a number that has help or overtime on top."""
    effort = case.sizing.effort(1)
    if not effort.extra:
        return ""
    return " and the help" if case.backlog.extra else " and overtime"


def _outcome(case: BacklogCase, number: float) -> str:
    """What the pile does with so many, to follow "With 13"."""
    hours, time = case.sizing.time_to_goal(number), case.time
    shortfall = (
        (case.sizing.matching - number) * case.pace / (1 - case.pile.leaving) * time.hours.hours_a_week
    )
    if not hours:
        if shortfall >= 0.05:
            return f"the pile grows by {figure(shortfall)} a week"
        if hours is None:
            return "the pile stays as it is" if shortfall > -0.05 else "it takes over five years"
        if number < case.sizing.keeps_up:
            return "you only just keep up"
        if not case.pile.waiting:
            return "the pile stays down"
        until_gone = case.pile.time_to_reach(0, case.sizing.effort(number))
        then = f"are gone on {day_at(until_gone, time)}" if until_gone else "stay so"
        return f"{_within_the_goal(case)}, and {then}"
    goal = f"the list is down to {figure(case.sizing.size)}" if case.sizing.size else "the pile is gone"
    if hours <= time.a_day:
        return f"{goal} in {in_working_time(hours, time)}"
    return f"{goal} on {day_at(hours, time)}, in {in_working_time(hours, time)}"


def _within_the_goal(case: BacklogCase) -> str:
    goal = "your goal" if case.sizing.size == case.backlog.size else "what the deadline bears"
    return f"the {figure(case.pile.waiting)} waiting are within {goal} ({figure(case.sizing.size)})"


def _keeping_up(case: BacklogCase) -> str:
    number = case.sizing.keeps_up
    words = f"{_so_many(case, number)} keep{'s' * (number == 1)} up"
    if case.backlog.counts_people and number > 1 and math.isclose(number - 1, case.sizing.matching):
        words += f" ({_number(number - 1)} only just)"
    return words


def _sentence(case: BacklogCase) -> str:
    today, needed = case.backlog.today, case.sizing.catches_up
    is_behind = case.pile.waiting > case.sizing.size
    if today is not None:
        parts = [_keeping_up(case)] if case.pile.inflow else []
        if is_behind:
            goal = f"reach {figure(case.sizing.size)}" if case.sizing.size else "clear it"
            parts.append(
                f"it takes {_number(needed)}{_helped(case)} to {goal} by {day_at(case.by, case.time)}"
            )
        second = f" {capital(', and '.join(parts))}." if parts else ""
        return f"With your {_so_many(case, today)}{_helped(case)} {_outcome(case, today)}.{second}"
    if not is_behind:
        deadline = f", with {percent(case.backlog.on_time, 3)} on time" if case.deadline else ""
        rest = "There is nothing to catch up on"
        if case.pile.waiting:
            rest = capital(_outcome(case, case.sizing.keeps_up))
        return f"{_keeping_up(case)}{deadline}. {rest}."
    if not case.pile.inflow:
        return f"You need {_so_many(case, needed)}{_helped(case)}. Then {_outcome(case, needed)}."
    if case.backlog.counts_people:
        return f"{_keeping_up(case)}. With {_number(needed)}{_helped(case)} {_outcome(case, needed)}."
    return (
        f"With {_so_many(case, needed)}{_helped(case)} {_outcome(case, needed)}. After that "
        f"{_so_many(case, case.sizing.keeps_up)} hold it there."
    )


def _as_things_stand(case: BacklogCase) -> str:
    """The one sentence that stays beside a range."""
    whose = "" if case.backlog.today is None else "your "
    outcome = f"with {whose}{_number(case.planned)}{_helped(case)} {_outcome(case, case.planned)}"
    if case.pile.inflow and not whose:
        return f"As assumed, {_keeping_up(case)}, and {outcome}."
    return f"As assumed, {outcome}."


def _luck(case: BacklogCase) -> str:
    """How likely the goal is, where that is in doubt."""
    chance = case.sizing.chance_of_goal(case.sizing.catches_up)
    if case.pile.waiting <= case.sizing.size or chance >= SURE:
        return ""
    return (
        f"That is for average luck: with {_so_many(case, case.sizing.catches_up)} "
        "the chance of being in time "
        f"is {percent(chance)}, "
        f"and {_number(case.sizing.surely_catches_up)} make it at least {percent(SURE)}. "
    )


def key_figures(case: BacklogCase) -> list[Figure]:
    pile, effort, planned = case.pile, case.sizing.effort(case.planned), _number(case.planned)
    unit = "People" if case.backlog.counts_people else "A week"
    digits = max(len(f"{case.sizing.catches_up:.0f}") + 1, 3)
    figures = [
        Figure(
            f"{unit} to catch up{', with the help' if _helped(case) else ''}",
            case.sizing.catches_up,
            "number",
            basis=_BASIS,
            digits=digits,
            help=f"By {day_at(case.by, case.time)}.",
        )
    ]
    if pile.inflow:
        wait = pile.wait_today(effort)
        figures += [
            Figure(
                f"{unit} to keep up",
                case.sizing.keeps_up,
                "number",
                basis=_BASIS,
                digits=digits,
                help="Once the pile is down.",
            ),
            Figure(
                "Wait, joining today",
                "no end" if wait is None else in_working_time(wait, case.time),
                "text",
                basis=_BASIS,
                help=f"With {planned}, in open time.",
            ),
        ]
    else:
        chance = case.sizing.chance_of_goal(case.planned)
        figures.append(
            Figure(
                "Chance of being in time",
                chance,
                "share",
                basis=_BASIS,
                better="higher",
                help=f"With {planned}.",
            )
        )
    if _helped(case) and (cost := case.extra_cost()) is not None:
        figures.append(
            Figure("Help and overtime", cost, "money", basis=_BASIS, currency=case.inputs.costs.currency)
        )
    elif case.deadline and pile.inflow:
        share = pile.on_time_behind(pile.waiting, case.deadline, effort)
        figures.append(
            Figure(
                "On time, joining today",
                share,
                "share",
                basis=_BASIS,
                better="higher",
                help=f"With {planned}.",
            )
        )
    return figures


def date_figure(case: BacklogCase) -> Figure:
    hours = case.sizing.time_to_goal(case.planned)
    when = "not in five years" if hours is None else day_at(max(hours, _START), case.time)
    return Figure("Goal reached", when, "text", basis=_BASIS)


def _warnings(case: BacklogCase) -> list[str]:
    found, backlog = [], case.backlog
    if backlog.size is not None and case.sizing.size < backlog.size:
        found.append(
            f"A list of {figure(backlog.size)} is too long for your deadline, so this plans for "
            f"{figure(case.sizing.size)}."
        )
    if _helped(case) and case.extra_cost() is None:
        found.append("The help and overtime are counted, but not priced. Give their prices to see the cost.")
    return found


def _pile_chart(case: BacklogCase) -> Chart:
    time, planned = case.time, case.planned
    takes = case.sizing.time_to_goal(planned) or 0.0
    until = min(max(1.3 * case.by, min(1.15 * takes, 6 * case.by)), float(case.pile.times[-1]))
    hours = np.linspace(0, until, 105)
    unit, size = "Working days", time.a_day
    if case.by < 2 * time.a_day:
        unit, size = "Open hours", 1.0
    elif case.by > 30 * time.a_day:
        unit, size = "Weeks", time.hours.hours_a_week
    usual, low, high = case.pile.course(case.sizing.effort(planned), hours)
    traces = [
        style.band(hours / size, low, high, "8 times in 10", style.WAITING),
        style.line(hours / size, usual, f"With {_so_many(case, planned)}{_helped(case)}", style.WAITING),
    ]
    if planned != case.sizing.catches_up:
        advised = case.pile.course(case.sizing.effort(case.sizing.catches_up), hours)[0]
        traces.append(
            style.line(
                hours / size,
                advised,
                f"With {_so_many(case, case.sizing.catches_up)}{_helped(case)}",
                style.SERVING,
                "dash",
            )
        )
    whose = "Your" if case.backlog.by else "The assumed"
    marks = [style.upright(case.by / size, f"{whose} date, {day_at(case.by, time)}")]
    at_the_date = float(np.interp(case.by, hours, usual))
    reading = (
        f"It goes from {figure(case.pile.waiting)} to {round(at_the_date):,} by {day_at(case.by, time)}. "
        "The band shows chance alone."
    )
    if _helped(case):
        unaided = BacklogCase(case.inputs._replace(backlog=case.backlog.assuming(extra=0.0, overtime=0.0)))
        alone = case.pile.course(unaided.sizing.effort(planned), hours)[0]
        traces.append(style.line(hours / size, alone, "Without the help", style.GREY, "dot"))
        reading += f" Without the help {_outcome(unaided, planned)}."
    if case.sizing.size:
        marks.append(style.level(case.sizing.size, "The goal"))
    if case.sizing.bearable is not None:
        reading += (
            f" Your deadline can bear a list of {case.sizing.bearable:,}, "
            f"with {_so_many(case, case.sizing.keeps_up)}."
        )
    drawn = style.chart(
        traces,
        f"{unit} from {day_at(_START, time)}",
        "Waiting",
        marks=marks,
        name_lines=False,
        showlegend=True,
    )
    return Chart("The pile through time", drawn, reading, wide=True)


def _other_numbers(case: BacklogCase) -> Table:
    needed = case.sizing.catches_up
    step = max(round(0.05 * needed), 1)
    numbers = {case.sizing.keeps_up, case.planned, needed - step, needed, needed + step, needed + 2 * step}
    rows = []
    for number in sorted(each for each in numbers if each > 0):
        effort = case.sizing.effort(number)
        outcome = _outcome(case, number).removeprefix("the pile ")
        row: list[object] = [_so_many(case, number) + _helped(case), capital(outcome.removeprefix("is "))]
        if case.pile.waiting > case.sizing.size:
            row.append(case.sizing.chance_of_goal(number))
        if case.deadline and case.pile.inflow:
            row.append(case.pile.on_time_when_settled(case.deadline, effort.rate))
        rows.append(row)
    columns: dict[str, Kind] = {"With": "text", "What happens": "text"}
    if case.pile.waiting > case.sizing.size:
        columns["Chance of being in time"] = "share"
    if case.deadline and case.pile.inflow:
        columns["On time in the long run"] = "share"
    return Table("With more or fewer", columns, rows, digits=2)


def _risk(case: BacklogCase) -> str:
    if case.pile.waiting <= case.sizing.size:
        return "The inflow is taken as right. If more come in, the pile grows."
    chance = case.sizing.chance_of_goal(case.planned)
    return (
        f"Dates are for average luck. With {_so_many(case, case.planned)}, the chance of being there by "
        f"{day_at(case.by, case.time)} is {percent(chance)}."
    )


def premises_of(case: BacklogCase) -> list[Premise]:
    inputs, backlog = case.inputs, case.backlog
    found = [premise("backlog", backlog, "waiting")]
    if inputs.follows_the_forecast:
        found.append(Premise("Coming in", inputs.demand.in_words(), True, ()))
    else:
        found.append(
            premise("backlog", backlog, "arrivals", text=f"{figure(backlog.arrivals)} a {backlog.per}")
        )
    if backlog.counts_people:
        if borrowed := inputs.borrowed_seconds:
            found.append(Premise("Time for each", f"{duration(borrowed)}, as on the other pages", False, ()))
        else:
            found.append(premise("backlog", backlog, "service_seconds"))
        found.append(premise("target", inputs.target, "shrinkage", "Time off"))
        found.append(premise("operation", inputs.operation, "week_hours"))
    if backlog.counts_people or backlog.per == "working day":
        found.append(Premise("Opening hours", write_hours(case.time.hours), bool(inputs.operation.hours), ()))
    if case.pile.waiting > case.sizing.size:
        found.append(Premise("By when", backlog.by or case.usual_by, bool(backlog.by), ()))
    if backlog.deadline and case.pile.inflow:
        found += [premise("backlog", backlog, name) for name in ("deadline", "on_time")]
    if _helped(case):
        found.append(premise("backlog", backlog, "extra_for"))
    return found + [
        premise("backlog", backlog, name)
        for name in ("size", "leaving", "extra", "overtime")
        if getattr(backlog, name)
    ]


def _assumptions(case: BacklogCase) -> Notes:
    lines = [
        "Work joins at random through the open hours, and the oldest is done first.",
        "Dates are for average luck. The band and the chances allow for chance, but not for a wrong inflow.",
        "One is on time if it is taken up by its deadline. One that runs on the clock ignores closed days.",
        "On a day that is closed nobody works, and no typed work comes in.",
    ]
    if case.backlog.counts_people:
        hours = case.paid_share * case.time.hours.hours_a_week
        lines.append(
            f"Each person is paid for {figure(hours)} hours a week, and the time for each varies as "
            "calls do (cv 1)."
        )
    if case.inputs.follows_the_forecast:
        lines.append("Past the end of the forecast, its average week repeats.")
    return Notes("Assumptions", lines)
