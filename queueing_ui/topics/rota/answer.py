"""Who works when, and are my people enough?"""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from queueing_core.base import work
from queueing_core.operation import write_hours
from queueing_core.rota import CLOSE_ENOUGH, LONGEST_WITHOUT_LUNCH, SHORTEST_WITH_A_BREAK, shrinkage_besides
from queueing_ui.kit.blocks import Advice, Answer, Block, Figure, Notes, Premise, Table, premise
from queueing_ui.kit.numbers import (
    HOUR,
    capital,
    counted,
    digits_against,
    duration,
    figure,
    listed,
    money,
    percent,
)
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.operation import ladder, time_off, wording
from queueing_ui.topics.rota import (
    assumed_terms,
    charts,
    grid,
    offers,
    own_rota,
    rule_costs,
    shares,
    shortage,
    stored,
    verdict,
)
from queueing_ui.topics.rota.case import RotaCase, case_of
from queueing_ui.topics.rota.inputs import RotaInputs, RotaPlan
from queueing_ui.topics.rota.mend import Mend, OnThePage, fresh_rota, mend_of
from queueing_ui.topics.rota.planning import (
    first_planned,
    for_planning,
    improved,
    people_needed,
    stored_days_shown,
)
from queueing_ui.topics.rota.staff import hours_cut

_LEAST_IN_USE = 2 / 3  # of the hours at work
_HALF_AN_HOUR = 0.5  # by which shifts go
_SMALL_TEAM = 20  # people, whose number follows the peaks more than the hours
_MOST_KINDS_NAMED = 3
_MOST_LENGTHS_NAMED = 4
_MOST_RULES_NAMED = 60
TITLE = "Rota"
RULES = rule_costs.TITLE


def _without_a_rota(inputs: RotaInputs) -> Answer | None:
    if inputs.rota.has_nobody_yet:
        return Answer(TITLE, "Who are your people? Paste, upload or type them, and the rota follows.")
    if codes := stored.unknown_codes(inputs.rota):
        return Answer(TITLE, own_rota.question_about(codes))
    return None


def first_look(inputs: RotaInputs) -> Answer | None:
    """The verdict on a stored rota, or a workable one to show while a better one is looked for."""
    if _without_a_rota(inputs):
        return None
    if stored_days_shown(inputs):
        return answer_to(case_of(inputs))
    if improved.is_known(for_planning(inputs)):
        return None
    case = RotaCase(inputs, first_planned(for_planning(inputs)))
    return _a_first_rota(case) if case.rota.timed_out else None


def with_the_mend(inputs: RotaInputs) -> Answer | None:
    if _without_a_rota(inputs) or not stored_days_shown(inputs) or case_of(inputs).lacks_a_demand:
        return None
    mend = mend_of(inputs)
    return answer_to(case_of(inputs), mend) if mend.changes else None


def answer(inputs: RotaInputs) -> Answer:
    if found := _without_a_rota(inputs):
        return found
    case = case_of(inputs)
    if not case.is_stored or case.lacks_a_demand:
        return answer_to(case)
    mend = mend_of(inputs)
    with work.stage(1.0, "Planning a fresh rota, to compare"):
        return answer_to(case, mend, fresh_rota(case))


def _blocks(case: RotaCase) -> list[Block]:
    blocks: list[Block] = []
    is_small = case.rota.people <= grid.MOST_LINES
    if (case.is_stored or not is_small) and not case.lacks_a_demand:
        blocks.append(charts.over_and_under(case))
    if broken := shortage.broken_rules(case):
        more = [f"And {len(broken) - _MOST_RULES_NAMED:,} more."] if len(broken) > _MOST_RULES_NAMED else []
        blocks.append(Notes("Rules broken", [*broken[:_MOST_RULES_NAMED], *more]))
    if case.horizon.weeks > 1 or any(group.wishes for group in case.rota.problem.groups):
        blocks.append(shares.in_short(case))
    if not case.is_stored and not is_small:
        blocks.append(grid.patterns(case))
    if not case.is_stored and case.rota.short.any() and case.extra.assignments:
        blocks.append(shortage.extra_work(case))
    return blocks


def _details(case: RotaCase, mend: Mend | None) -> dict[str, Callable[[], Sequence[Block]]]:
    details: dict[str, Callable[[], Sequence[Block]]] = {}
    if mend and mend.after.rota.short.any():
        details["The hours that are still missing after mending"] = lambda: [shortage.extra_work(mend.after)]
    if not case.is_stored:
        details[RULES] = lambda: rule_costs.what_rules_cost(case)
    details["Hours, nights and weekends"] = lambda: [shares.by_person(case)]
    if case.planned.plan and not case.lacks_a_demand:
        details[ladder.TITLE] = lambda: [_ladder(case)]
    details["The rules, and what is assumed"] = lambda: [_rules(case)]
    return details


def answer_to(case: RotaCase, mend: Mend | None = None, fresh: RotaCase | None = None) -> Answer:
    shown, weeks = OnThePage(case, mend, fresh), range(case.horizon.weeks)
    has_a_demand = case.planned.plan is not None and not case.lacks_a_demand
    is_all_an_example = has_a_demand and case.inputs.week.setup.is_example and not case.inputs.rota.given()

    def on_paper() -> list[Block]:
        is_short = case.rota.people <= grid.MOST_LINES
        lines = [
            replace(grid.week_grid(case, week), in_the_brief=int(not week)) for week in weeks if is_short
        ]
        return [*lines, *offers.on_paper(shown), charts.day_timeline(case, case.busiest_day)]

    return Answer(
        TITLE,
        verdict.sentence(case) if case.is_stored else _sentence(case),
        method=_method(case),
        warnings=_warnings(case) + case.special_days.warnings(),
        asks=[] if is_all_an_example else case.special_days.asks(),
        slow_asks=cache(lambda: assumed_terms.questions(case)),
        premises=premises_of(case) + case.special_days.premises(),
        is_example=has_a_demand and case.inputs.week.setup.is_example,
        figures=key_figures(case)[: 2 if case.lacks_a_demand else None],
        blocks=_blocks(case),
        details=_details(case, mend),
        screen_only=(RULES,),
        risk=lambda: (
            "The rota takes the need as right, and holds no cover for sickness beyond your shrinkage."
        ),
        pin_ups=lambda: [grid.week_grid(case, week) for week in weeks],
        wall_charts=lambda: grid.day_sheets(case),
        on_paper=on_paper,
        case=shown,
        advice=_advice(case) if has_a_demand else None,
    )


def _advice(case: RotaCase) -> Advice:
    """For people that are given, it is about the work: how many full weeks that fills."""
    rota, held = case.planned.rota, case.planned.held
    now = cache(lambda: case.inputs.week.setup.rough_week(held))
    people, unit, lead = float(rota.people), "people", "You need"
    if is_own := case.inputs.rota.question == "people":
        hours = float(rota.problem.needed.sum()) * case.horizon.demand.interval / case.horizon.weeks
        people, unit, lead = hours / case.full_time, "full-time weeks of work", "Your people have to cover"
    return Advice(
        round(people),
        lambda other: round(people * other.week.setup.rough_week(held) / now()),
        unit,
        lambda count: f"{count:,} {unit}",
        lambda span: f"{lead} {span} {unit}",
        what_if=f"As things stand, {_standing(case)}." if is_own and not case.is_stored else "",
        leads=not case.is_stored,
        planned_again=None if is_own or rota.people > _SMALL_TEAM else people_needed,
    )


def _a_first_rota(case: RotaCase) -> Answer:
    rota = case.rota
    short = f", {counted(case.hours_short, 'hour')} short" if rota.short.any() else ""
    return Answer(
        TITLE,
        f"A first rota: {_who(case)}{short}.",
        method=(
            f"It keeps every rule, and costs at most {percent(rota.gap)} more than the cheapest. Looking "
            "for a better one."
        ),
        blocks=[grid.patterns(case) if rota.people > grid.MOST_LINES else grid.week_grid(case, 0)],
    )


def _who(case: RotaCase) -> str:
    rota = case.rota
    by_kind = Counter(rota.problem.groups[person.group].contract.name for person in rota.lines)
    people = counted(rota.people, "person", "people")
    if case.inputs.rota.question == "people" or not 0 < len(by_kind) <= _MOST_KINDS_NAMED:
        return people
    usual = [re.fullmatch(r"(full|part)[- ]?timer?s?", name.lower()) for name in by_kind]
    if all(usual):
        counts = [
            f"{by_kind[name]:,} {kind[1]}-time" for name, kind in zip(by_kind, usual, strict=True) if kind
        ]
        return f"{listed(counts)} {'person' if rota.people == 1 else 'people'}"
    if len(by_kind) == 1:
        return people
    return f"{people}: {listed([f'{count:,} on “{name}”' for name, count in by_kind.items()])}"


def _served(case: RotaCase, level: float) -> str:
    aims = case.inputs.week.setup.aims
    verb = "done" if case.inputs.day.can_wait else "served"
    return (
        f"{percent(level, digits_against(level, aims.level))} are {verb} within "
        f"{duration(aims.within_seconds, 4)}"
    )


def _standing(case: RotaCase) -> str:
    """How many are needed, or whether those given are enough."""
    rota, is_own, who = case.rota, case.inputs.rota.question == "people", _who(case)
    example = "the example's demand" if case.planned.plan and case.inputs.week.setup.is_example else ""
    whose = f" for {example}" if example else ""
    if rota.short.any():
        lead = f"your {who} {'is' if rota.people == 1 else 'are'}" if is_own else f"with {who} you are"
        return f"{lead} short {shortage.of_which_roles(case)}{shortage.when_short(case)}{whose}"
    if is_own:
        span = {1: "the week", 2: "both weeks"}.get(case.horizon.weeks, f"all {case.horizon.weeks} weeks")
        return f"your {who} {'covers' if rota.people == 1 else 'cover'} {example or span}"
    return f"you need {who}{whose}"


def _when_short(case: RotaCase) -> str:
    """What customers meet then, as the end of a sentence."""
    if not case.outcomes:
        return ""
    if any(outcome.table is None for outcome in case.outcomes):
        return ", and the line grows without end"
    if not (missed := case.missed_for_a_shortage):
        return ", though the target still holds then" if case.missed else ", though the target still holds"
    if case.inputs.week.setup.aims.level is None:
        return ", and the target is missed"
    return f"; at worst {_served(case, float(np.nanmin(case.levels[missed])))}"


def _sentence(case: RotaCase) -> str:
    lead, setup = capital(_standing(case)), case.inputs.week.setup
    if case.rota.short.any():
        return f"{lead}{_when_short(case)}. {capital(shortage.what_mends_it(case))}."
    if (level := case.overall("service_level")) is None:
        return f"{lead}."
    if case.outcomes[0].problem.has_margins:
        return f"{lead}. The need behind it {wording.promise(setup)}."
    if setup.aims.level is None:
        return f"{lead}. On this rota the average wait is {duration((case.overall('Wq') or 0.0) * HOUR)}."
    return f"{lead}. On this rota {_served(case, level)}."


def time_off_in_words(case: RotaCase) -> str:
    shrinkage, held, rota = case.inputs.target.shrinkage, case.planned.held, case.rota
    has_breaks = any(duty.shift.breaks for duty in rota.duties)
    has_leave = any(rota.problem.group_of(person).leave - case.horizon.holidays for person in rota.lines)
    what = listed([name for name, has in (("leave", has_leave), ("paid breaks", has_breaks)) if has])
    if not shrinkage:
        return f"No time off is allowed for{f' beyond {what}' if held else ''}."
    if not held:
        return f"All {percent(shrinkage)} shrinkage is allowed for."
    return (
        f"The rota holds {what}; {percent(shrinkage_besides(held, shrinkage), 3)} of your "
        f"{percent(shrinkage)} shrinkage is left for {'' if has_breaks else 'breaks, '}training and sickness."
    )


def _method(case: RotaCase) -> str:
    rota = case.rota
    if case.lacks_a_demand:
        return "Exact."
    how = " ".join(["These shifts are kept as they stand.", *verdict.remarks(case)])
    if not case.is_stored:
        how = (
            "No rota of these shifts costs less."
            if rota.gap < 1e-4
            else f"At most {percent(rota.gap)} dearer than the cheapest rota."
        )
        if rota.problem.for_steady_times and not rota.timed_out and rota.gap > CLOSE_ENOUGH:
            how = f"Keeping people to one time of day costs at most {percent(rota.gap)}."
        if rota.timed_out and (rota.gap <= CLOSE_ENOUGH or rota.short.any()):
            how = "The best rota that the search found; one that is less short may exist."
    if case.is_priced and rota.short.any():  # the hours short take its place among the figures
        how += f" The pay is {money(case.pay_a_week, case.inputs.costs.currency)} a week."
    if not case.outcomes:
        return f"Exact cover of your headcounts, so no service is worked out. {how} {time_off_in_words(case)}"
    demand = (
        "a day as forecast, while the need allows for busy days too"
        if case.outcomes[0].problem.has_margins
        else "the demand as given"
    )
    return f"Service is {case.outcomes[0].basis} for {demand}. {how} {time_off_in_words(case)}"


def _about_a_past_week(case: RotaCase) -> list[str]:
    first_day = f"{case.planned.first_day:%d %B %Y}"
    if case.planned.plan and case.inputs.demand.has_times:
        return [
            f"This is the week after your file ends, from {first_day}. For next week, upload a newer file."
        ]
    if case.horizon.demand.date or case.inputs.rota.first_date:
        return []
    return [f"This rota is as it was planned, from {first_day}. For another week, give its First day."]


def _is_mostly_spare(case: RotaCase) -> bool:
    """With contracts that the user has not chosen, so that they may well have others."""
    rota, settings = case.rota, case.inputs.rota
    if case.is_stored or settings.question != "need" or settings.is_given("kinds"):
        return False
    return bool(rota.problem.needed.sum() < _LEAST_IN_USE * rota.at_work.sum())


def about_the_full_week(case: RotaCase) -> list[str]:
    """Where the user's own is longer than the opening hours let anybody work."""
    settings, operation = case.inputs.rota, case.inputs.operation
    if settings.question != "need" or settings.is_given("kinds") or not operation.is_given("week_hours"):
        return []
    fits, full = case.planned.staff[0].group.contract.max_hours, operation.week_hours
    if fits > full - _HALF_AN_HOUR:
        return []
    return [
        f"Only {figure(fits)} of your {figure(full)} hours a week fit the opening hours, with lunch unpaid. "
        f"So each person counts as {figure(fits / full, 2)} of a full-time one. To count heads, give "
        f"{figure(fits)} as the full week."
    ]


def _missed_though_covered(case: RotaCase) -> list[str]:
    assert case.planned.plan
    missed = case.missed_though_covered
    if not missed or (case.rota.short.any() and case.is_stored):  # whose remarks name its lowest service
        return []
    said = (
        f"Everyone needed is on, yet the target is just missed during {case.calendar.stretches(missed, 3)}."
    )
    interval = case.planned.plan.need.demand.interval
    if case.horizon.demand.interval < interval:
        said += f" The need is set for each {duration(interval * HOUR)} as a whole."
    return [said]


def _warnings(case: RotaCase) -> list[str]:
    found = verdict.warnings(case) if case.is_stored else []
    found += shortage.about_roles(case) + rule_costs.warnings(case)
    if _is_mostly_spare(case):
        found.append(
            "Over a third of these hours are spare. Part-timers may take fewer: change the contracts."
        )
    if dates := case.past_the_forecast:
        days = listed([f"{date:%a} {date.day} {date:%b}" for date in dates], 4)
        found.append(
            f"The forecast does not reach {days}, so nobody is planned then. Raise Days ahead on Forecast."
        )
    if cut := hours_cut(case.planned.staff, case.is_stored):
        found.append(
            f"{listed(cut, 4)}: their usual shifts and days come to no more, with lunch unpaid. Give more "
            "days or other shifts."
        )
    found += about_the_full_week(case)
    if case.date_of(7 * case.horizon.weeks) <= datetime.date.today() and not case.is_stored:
        found += _about_a_past_week(case)
    if not case.planned.plan or case.lacks_a_demand:
        return found
    found += shortage.about_nobody_at_work(case) + _missed_though_covered(case)
    if case.is_stored or case.inputs.rota.question == "people":
        found += time_off.about_own_people(case.outcomes, case.level_unrounded)
    else:
        found += time_off.about_the_need([case.planned.plan.outcome])
    return found + wording.warnings(case.inputs.week.setup)


def premises_of(case: RotaCase) -> list[Premise]:
    inputs, settings, found = case.inputs, case.inputs.rota, []
    if case.lacks_a_demand:
        return _of_the_people(case)
    if case.planned.plan:
        setup = inputs.week.setup
        found += wording.premises(setup) + setup.aims.premises(setup.service.target)
    else:
        has_weekdays = any(row.starts[:1].isalpha() for row in settings.headcounts)
        are_known = has_weekdays or inputs.operation.is_given("hours")
        found.append(Premise("Opening hours", write_hours(case.horizon.demand.opening_hours), are_known, ()))
    if not (case.planned.plan and inputs.target.shrinkage):  # which is among the target's
        found.append(premise("target", inputs.target, "shrinkage"))
    if settings.question == "need" and not settings.is_given("kinds"):
        contract = case.planned.staff[0].group.contract
        hours = " to ".join(dict.fromkeys(map(figure, (contract.min_hours, contract.max_hours))))
        week = f"{hours} hours on {contract.max_days} days"
        found.append(premise("rota", settings, "kinds", "Everybody", f"full time, {week}"))
    return found + about_the_shifts(case) + _about_closures(case) + _of_the_people(case)


def _about_closures(case: RotaCase) -> list[Premise]:
    closures = case.horizon.working_hours - case.horizon.demand.opening_hours
    if case.is_stored or not closures.spells:
        return []
    text = f"may run on through {write_hours(closures)}, and are split only if you give such shifts"
    return [Premise("Working days", text, False, ())]


def about_the_shifts(case: RotaCase) -> list[Premise]:
    """Where their lengths are assumed."""
    if not (alike := assumed_terms.assumed_lengths(case)):
        return []
    assumed = sorted({length for lengths in alike for length in lengths})
    hours = f"only of {listed([figure(each) for each in assumed])}"
    if len(assumed) > _MOST_LENGTHS_NAMED:
        hours = f"of {len(assumed)} lengths, from {figure(assumed[0])} to {figure(assumed[-1])}"
    whose = ", to suit each person's week" if len(alike) > 1 else ""
    return [Premise("Shifts", f"{hours} paid hours{whose}", False, (), follows_others=True)]


def _lunch_in_words(case: RotaCase) -> str:
    """Empty where there is none by the user's word."""
    if not (seconds := case.inputs.rota.lunch_seconds):
        return ""
    if all(duty.shift.length <= LONGEST_WITHOUT_LUNCH for duty in case.rota.duties):
        return f"none, as no shift is over {figure(LONGEST_WITHOUT_LUNCH)} hours"
    return f"{duration(seconds)}, within about an hour of mid-shift"


def _of_the_people(case: RotaCase) -> list[Premise]:
    settings, lunch = case.inputs.rota, _lunch_in_words(case)
    found = [premise("rota", settings, "lunch_seconds", text=lunch)]
    found += [premise("rota", settings, name) for name in ("rest_seconds", "max_run")]
    found += [
        premise("rota", settings, name)
        for name in ("weekend_every", "breaks", "roles")
        if getattr(settings, name)
    ]
    if assumed_terms.held_to_five_days(case):
        found.append(Premise("Days a week", "at most 5, where none are given", False, ()))
    if settings.question == "people" and any(row.assumed for row in settings.people):
        found.append(Premise("Each person's hours, days and shifts", "as on your rota", False, ()))
    return found


def key_figures(case: RotaCase) -> list[Figure]:
    inputs = case.inputs
    basis = case.outcomes[0].basis if case.outcomes else "exact"
    figures = [
        Figure("People", case.rota.people, "number", basis=basis),
        Figure(
            "Paid hours a week",
            case.paid_a_week,
            "number",
            basis=basis,
            digits=4,
            help="Those worked, with any minutes of staying on to finish. Leave and sickness are not in it.",
        ),
    ]
    aims = inputs.week.setup.aims
    if aims.level is None and (wait := case.overall("Wq")) is not None:
        figures.append(Figure("Average wait", wait * HOUR, "time", basis=basis))
    elif (level := case.overall("service_level")) is not None:
        label = "Done on time" if inputs.day.can_wait else within_label(aims.within_seconds / HOUR)
        figures.append(
            Figure(
                label,
                level,
                "share",
                basis=basis,
                better="higher",
                digits=digits_against(level, aims.level),
                help="Over all who arrive.",
            )
        )
    if case.is_priced and not case.rota.short.any():
        return [
            *figures,
            Figure("Pay a week", case.pay_a_week, "money", basis=basis, currency=inputs.costs.currency),
        ]
    return [*figures, Figure("Hours short", case.hours_short, "number", basis=basis, digits=4)]


def about_paid_hours(case: RotaCase) -> str:
    assert case.planned.plan
    rota, interval = case.rota, case.horizon.demand.interval
    spare = float(np.maximum(rota.at_work - rota.problem.needed, 0).sum()) * interval
    stretched = ", as if it were worked on every open day" if case.to_a_full_week > 1 else ""
    return (
        f"From the rota{stretched}. {time_off_in_words(case)} Lunches are unpaid, and no part of shrinkage. "
        f"{percent(spare / (rota.paid_hours or 1))} of the paid hours are spare, since whole shifts "
        "and weeks cannot follow the need."
    )


def _ladder(case: RotaCase) -> Table:
    assert case.planned.plan
    week = case.planned.plan.need.a_week()._replace(paid=case.paid_a_week * case.to_a_full_week)
    return ladder.ladder_table(
        case.inputs.week.setup, {"A week": week}, about_paid_hours(case), case.full_time
    )


def _about_breaks(settings: RotaPlan) -> list[str]:
    if not settings.breaks:
        return []
    return [
        f"A shift of more than {figure(LONGEST_WITHOUT_LUNCH)} hours has paid breaks of {settings.breaks}, "
        f"and one of at least {figure(SHORTEST_WITH_A_BREAK)} has the first of them. They lie at least an "
        "hour from its ends, from lunch and from each other. Each takes whole quarter-hours of cover."
    ]


def _rules(case: RotaCase) -> Notes:
    settings = case.inputs.rota
    lines = [
        f"There is {duration(settings.rest_seconds)} of rest between two days' work. A fresh rota has "
        "one shift a day, which may be split.",
        "A shift belongs to the day on which it starts. Runs of days, weekends, days off together and rest "
        "hold across weeks, and count the days of a kept rota that this one follows.",
        f"A shift of more than {figure(LONGEST_WITHOUT_LUNCH)} hours has "
        f"{duration(settings.lunch_seconds)} of unpaid lunch, within an hour of its middle. It may begin "
        "with the interval in which that hour does.",
        *_about_breaks(settings),
        *assumed_terms.lengths_in_words(case),
        "A day of leave or sickness stands for a day's work. So does a day that is closed for once, if too "
        "few days are left for a week's hours.",
        "With the shifts that are allowed, the rota falls as little short as it can, and then costs least. "
        "Starts and lunches are then moved, one at a time, to where they help service, so a shortage may "
        "still have a better place. People keep their start times where that costs little. Wishes are "
        "granted where that leaves nobody short and costs nothing.",
        "Mending keeps the rules, then leaves as few short as it can, then adds as few hours as it can, and "
        "then changes as few days as it can.",
        "Where a person's terms were taken from the rota, mending never cuts their hours. It may raise "
        "them to a full week, and give them any of their own shifts up to two hours earlier or later. "
        "A shift may also become up to two hours shorter or longer, to at most ten.",
        "These are the rules given here, and no more. They are not a statement of labour law.",
    ]
    if case.planned.workplace.hours.is_open_all_night:
        lines.insert(
            2,
            "Unless you give times, there are day, late and night shifts, and nobody comes or goes "
            "in the small hours.",
        )
        if case.rota.problem.lap:
            lines.insert(3, "The first morning is taken to be covered as the first week's last night is.")
    return Notes("The rules", lines)
