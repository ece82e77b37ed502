"""How many are needed, and when?"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from queueing_core import InputError
from queueing_core.day import Outcome, level_without_rounding, rounding_in
from queueing_core.operation import CLOSED_AFTER
from queueing_ui.kit.blocks import Advice, Answer, Block, Figure, Notes, Premise, premise
from queueing_ui.kit.numbers import HOUR, capital, counted, digits_against, figure, money, percent
from queueing_ui.topics.day import places
from queueing_ui.topics.day.case import DayCase, case_of, plan_for
from queueing_ui.topics.day.charts import PLAN, ROSTER
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.day.overview import level_label, need_and_cover, service_through_the_day
from queueing_ui.topics.day.rehearsal import day_by_day
from queueing_ui.topics.day.tables import interval_table, totals
from queueing_ui.topics.operation import ladder, time_off, wording
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.setup import Setup

TITLE = "Day plan"
DAY_BY_DAY = "From one day to the next (simulated)"


def answer(inputs: DayInputs) -> Answer:
    if inputs.sizes_places:
        return places.answer(TITLE, inputs)
    return answer_to(case_of(inputs))


def answer_to(case: DayCase) -> Answer:
    inputs = case.inputs
    details: dict[str, Callable[[], Sequence[Block]]] = {
        ladder.TITLE: lambda: [ladder.ladder_table(case.setup, {"A week": case.week})],
        "Service through the day": lambda: service_through_the_day(case),
        "Totals, and against Erlang C": lambda: [totals(case, with_erlang=not inputs.can_wait)],
        "Interval by interval": lambda: [
            replace(interval_table(case), on_screen=inputs.line.in_tables_over_time)
        ],
    }
    if not inputs.can_wait:
        details[DAY_BY_DAY] = lambda: day_by_day(case)
    return Answer(
        TITLE,
        _sentence(case),
        method=_method(case),
        premises=premises_of(case),
        is_example=case.setup.is_example,
        risk=lambda: _risk(case),
        screen_only=(DAY_BY_DAY,),
        warnings=_warnings(case),
        figures=_figures_of_the_roster(case) if ROSTER in case.outcomes else figures_of_the_plan(case),
        blocks=[need_and_cover(case)],
        details=details | {"Assumptions": lambda: [_assumptions(case)]},
        advice=_advice(case) if any(case.demand.arrivals) else None,
    )


def _advice(case: DayCase) -> Advice:
    peak = int(case.need.on_duty.max())

    def rough_peak(setup: Setup) -> float:
        return float(setup.rough_on_duty().max()) / setup.demand.interval

    now = cache(lambda: rough_peak(case.setup))
    return Advice(
        peak,
        lambda other: round(peak * rough_peak(other.setup) / now()),
        "people on duty at the peak",
        lambda people: counted(people, "person", "people"),
        lambda span: f"You need {span} on duty at the peak",
        what_if=f"As things stand, {_about_the_roster(case)}." if ROSTER in case.outcomes else "",
    )


def first_look(inputs: DayInputs) -> Answer | None:
    """The exact plan for exponential service, to show while the real one is simulated."""
    if inputs.sizes_places:
        return None
    problem = inputs.problem()
    if problem.day.is_a_chain or problem.has_margins or plan_for.is_known(problem):
        return None
    try:
        plan = plan_for(problem.as_a_chain())
    except InputError:  # the real one may still be had
        return None
    case = DayCase(inputs, plan.need, {PLAN: plan.outcome})
    peak = int(plan.need.on_duty.argmax())
    return Answer(
        TITLE,
        f"About {figure(plan.outcome.hours, 3)} staff-hours, with {plan.need.on_duty[peak]:,} "
        f"on at {case.calendar.label(peak)}.",
        method="Approximate: a first look, for exponential service. The plan for your own times follows.",
        blocks=[need_and_cover(case)],
    )


def _method(case: DayCase) -> str:
    overtime, saved = case.final.overtime, case.inputs.demand
    opening = "with nobody waiting at the start"
    if present := int(case.plan.day.present.max()):
        opening = (
            f"after the {present:,} who wait at each day's opening, whose own waits are not in the figures"
        )
    elif case.inputs.can_wait:
        opening = "repeating, with the work carried over"
    elif case.demand.cyclic and not case.demand.is_closed.any():
        opening = "repeating round the clock"
    arrivals = f"{figure(sum(case.demand.arrivals))} arrivals in {counted(case.demand.day_count, 'day')}"
    method = f"{'' if saved.file else saved.note} {arrivals}, {opening}.".strip()
    if case.plan.problem.has_margins:
        return (
            f"{method} Approximate: the need is Forecast's, simulated on past days. Service is shown for "
            "its mean."
        )
    if overtime >= 0.05:
        method += f" The plan includes {figure(overtime, 2)} h of overtime."
    if case.plan.basis == "approximate":
        return f"{method} Approximate: the demand is a forecast, and no margin is added for its error."
    if case.plan.basis == "exact":
        return f"{method} Exact if the demand is right and service times are exponential."
    return f"{method} Simulated with a fixed seed, to about 2 points an interval if the demand is right."


def _risk(case: DayCase) -> str:
    if case.plan.problem.has_margins:
        return (
            "The margin is for errors like past ones. A change that the history does not hold is not in it."
        )
    return "The plan takes the demand as right. A busier day will miss the target."


def _gaps_in_the_roster(case: DayCase) -> Iterator[str]:
    if (rostered := case.inputs.operation.rostered()) is None:
        return
    is_empty = (case.outcomes[ROSTER].people == 0) & (np.array(case.demand.arrivals) > 0)
    if empty := np.flatnonzero(is_empty).tolist():
        when = case.calendar.stretches(empty, 3)
        yield f"Your roster has nobody on during {when}. An empty cell counts as nobody."
    if left_out := case.setup.roster_left_out(case.demand):
        when = Calendar(rostered).stretches(left_out, 3)
        yield f"Part of your roster is not counted, because no interval of the demand begins then: {when}."


def _about_time_off(case: DayCase) -> list[str]:
    roster = case.outcomes.get(ROSTER)
    if roster is None or not rounding_in([roster]):
        return time_off.about_the_need([case.plan])
    has_a_level = case.setup.aims.level is not None
    return time_off.about_own_people([roster], level_without_rounding([roster]) if has_a_level else None)


def _warnings(case: DayCase) -> list[str]:
    warnings = wording.warnings(case.setup)
    aims = case.inputs.target
    if aims.max_p_abandon is not None and not case.need.service.patience:
        warnings.append("No patience is set, so nobody gives up and your cap on that says nothing. Set one.")
    if aims.max_p_block is not None:
        warnings.append(
            "Here all can wait, so your cap on those turned away is not used. To size beds or lines, "
            "give your demand by day or hour, and clear the other targets."
        )
    if case.inputs.day.present and not case.plan.day.present.any():
        warnings.append("This day never opens empty, so those waiting at opening are not used.")
    elif case.inputs.day.present and case.plan.problem.has_margins:
        warnings.append(
            "A forecast's staff are not raised for those waiting at opening. The service shown counts them."
        )
    warnings += [*_gaps_in_the_roster(case), *_about_time_off(case)]
    for name, outcome in case.outcomes.items():
        if outcome.table is None:
            warnings.append(
                f"{name}: over a whole repeat more work arrives than is done, so the line grows without end."
            )
    return warnings


def _where_it_holds(case: DayCase) -> str:
    count = np.count_nonzero(case.demand.arrivals)
    if case.inputs.day.whole_day:
        whole = "on each day as a whole" if case.demand.days.any() else "over the day as a whole"
        return (
            f"{whole}, with no interval below {percent(floor)}" if (floor := case.inputs.day.floor) else whole
        )
    if count == 1:
        return "in the one interval"
    if count < len(case.demand.arrivals):
        return f"in all {count:,} intervals with arrivals"
    return f"in all {count:,} intervals"


def _short_by(case: DayCase) -> np.ndarray:
    """The people that the user's roster lacks in each interval."""
    return np.maximum(case.plan.people - case.outcomes[ROSTER].people, 0)


def _about_the_roster(case: DayCase) -> str:
    missed, short = case.outcomes[ROSTER].missed, _short_by(case)
    if not missed:
        return "your roster meets the target"
    misses = f"misses during {case.calendar.stretches(missed, 2 if case.demand.is_one_day else 1)}"
    if not short.any():
        return f"your roster {misses}"
    return f"your roster is {short.max():,} short at {case.calendar.label(int(short.argmax()))}, and {misses}"


def _sentence(case: DayCase) -> str:
    if not any(case.demand.arrivals):
        return "Nobody arrives, so no staff are needed beyond your minimum."
    if ROSTER not in case.outcomes:
        return f"{the_need(case)}. {what_it_gives(case)}."
    whose = case.setup.whose_demand
    return (
        f"{capital(_about_the_roster(case))}. {f'For {whose}, you' if whose else 'You'} need "
        f"{case.plan.people.max():,} at the peak, and {figure(case.paid_hours, 4)} staff-hours."
    )


def the_need(case: DayCase) -> str:
    people, whose = case.final.people, case.setup.whose_demand
    peak = int(people.argmax())
    return (
        f"{f'For {whose}, you' if whose else 'You'} need {people[peak]:,} on duty at the peak, "
        f"{case.calendar.label(peak)}, and {figure(case.paid_hours, 4)} staff-hours"
    )


def what_it_gives(case: DayCase) -> str:
    final, level = case.final, case.setup.aims.level
    wanted = case.setup.aims.wanted(case.need.service.target)
    if case.setup.whose_demand:
        wanted = wanted.replace("the example target of ", "")
    if case.inputs.can_wait:
        wanted = wanted.replace(" within ", " done within ")
    if final.missed:
        outcome = f"That misses {wanted} during {case.calendar.stretches(final.missed, 2)}"
        if final.worst is not None and final.worst < (level or 0):
            outcome += f", falling to {percent(final.worst, digits_against(final.worst, level))}"
    elif case.plan.problem.has_margins:
        outcome = f"That {wording.promise(case.setup)}"
    elif case.inputs.can_wait or ROSTER in case.outcomes:
        outcome = f"That meets {wanted}"
    else:
        outcome = f"That meets {wanted} {_where_it_holds(case)}"
    return f"{outcome}; {_about_the_roster(case)}" if ROSTER in case.outcomes else outcome


def premises_of(case: DayCase) -> list[Premise]:
    inputs = case.inputs
    day, prices = inputs.day, inputs.costs
    found = wording.premises(case.setup)
    if day.present:
        found.append(premise("day", day, "present"))
    if day.is_given("hand_back"):
        found.append(premise("day", day, "hand_back"))
    if prices.is_known("wage"):
        found.append(premise("costs", prices, "wage", text=money(prices.wage, prices.currency)))
    return found + case.setup.aims.premises(case.need.service.target)


def _service(case: DayCase, outcome: Outcome) -> Figure | None:
    """The service level if there is a target for it, or else the wait. None if the line has no end."""
    level, goal, basis = outcome.overall(), case.setup.aims.level, outcome.basis
    if level is not None and goal is not None and (case.inputs.target.has_own_level or case.setup.is_example):
        return Figure(
            level_label(case),
            level,
            "share",
            basis=basis,
            help="Over all who arrive.",
            better="higher",
            digits=digits_against(level, goal),
        )
    wait = outcome.overall("Wq")
    return None if wait is None else Figure("Average wait", wait * HOUR, "time", basis=basis)


def _figures(case: DayCase, outcome: Outcome, hours: float, most: int) -> list[Figure]:
    basis = case.plan.basis
    figures = [
        Figure(
            "Hours on duty",
            hours,
            "number",
            basis=basis,
            digits=4,
            help="With shrinkage and overtime.",
            days=case.demand.day_count,
        ),
        Figure("Most on duty at once", most, "number", basis=basis),
        *filter(None, [_service(case, outcome)]),
    ]
    if (cost := case.cost_of(outcome)) is None:
        return [
            *figures,
            Figure("Overtime hours", outcome.overtime, "number", basis=basis, days=case.demand.day_count),
        ]
    return [
        *figures,
        Figure(
            "Cost",
            cost,
            "money",
            basis=basis,
            currency=case.inputs.costs.currency,
            days=case.demand.day_count,
        ),
    ]


def figures_of_the_plan(case: DayCase) -> list[Figure]:
    return _figures(case, case.final, case.paid_hours, int(case.need.on_duty.max()))


def figures_as_worked(case: DayCase) -> list[Figure]:
    """To set beside another day's: those of the user's roster, if there is one, by the plan's names."""
    if (roster := case.outcomes.get(ROSTER)) is None:
        return figures_of_the_plan(case)
    return _figures(case, roster, roster.hours + roster.overtime, int(roster.people.max()))


def _figures_of_the_roster(case: DayCase) -> list[Figure]:
    roster = case.outcomes[ROSTER]
    basis = roster.basis
    service = _service(case, roster) or Figure("Average wait", "no end", "time", basis=basis)
    overtime = f"It also takes {figure(roster.overtime, 2)} h of overtime, to finish those still there."
    figures = [
        replace(service, label=f"{service.label} on your roster"),
        Figure("Most short at once", int(_short_by(case).max()), "number", basis=basis),
        Figure(
            "Your roster's hours",
            roster.hours,
            "number",
            basis=basis,
            digits=4,
            help=overtime,
            days=case.demand.day_count,
        ),
    ]
    if (cost := case.cost_of(roster)) is None:
        return [
            *figures,
            Figure(
                "Hours needed", case.paid_hours, "number", basis=basis, digits=4, days=case.demand.day_count
            ),
        ]
    currency = case.inputs.costs.currency
    return [
        *figures,
        Figure(
            "Your roster's cost",
            cost,
            "money",
            basis=basis,
            currency=currency,
            help="With its overtime.",
            days=case.demand.day_count,
        ),
    ]


def _assumptions(case: DayCase) -> Notes:
    day, premium = case.inputs.day, figure(case.inputs.costs.overtime_premium)
    lines = [
        "Arrivals are random at each interval's rate, and the line carries over between intervals.",
        f"Service times are gamma with cv {figure(case.need.service.cv)}, and a customer keeps the mean "
        "of the interval that they came in.",
    ]
    if day.hand_back:
        lines.append("When staff drop, a customer in service goes back to the head of the line.")
    else:
        lines.append(
            "When staff drop the idle leave first, and the busy finish "
            f"their customer at {premium} times pay."
        )
    if case.inputs.can_wait:
        lines.append("Work stays through closed hours and is done oldest first. Nobody gives up.")
    else:
        lines.append(
            f"After closing, the last staff stay until the line is empty, at {premium} times pay. "
            f"{CLOSED_AFTER:g} hours or more without arrivals count as closed."
        )
    lines.append("The plan keeps down hours and overtime together. Another could be slightly cheaper.")
    return Notes("Assumptions", lines)
