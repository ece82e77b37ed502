"""Is this rota good enough? What is said of one that is stored."""

from collections import Counter

import numpy as np

from queueing_core.operation import DAY
from queueing_core.rota import LONGEST_WITHOUT_LUNCH, hours_while_closed, spare_hours, worst_shortage
from queueing_ui.kit.numbers import HOUR, counted, digits_against, duration, figure, listed, percent
from queueing_ui.topics.rota import grid, keeping
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.shortage import of_which_roles, part_of_the_day
from queueing_ui.topics.rota.stored import clock, runs_in

_SETTING_UP = 1.0  # hours of a shift that may lie outside the opening hours without a word
_WORTH_A_RANGE = 0.05  # of the service level
_A_MOMENT = 1e-6  # hours
_USUAL_MINUTES = 5  # by which the times of shifts go
_MOST_NAMED = 4
_SMALL_NUMBERS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def _what_customers_meet(case: RotaCase) -> str:
    """It follows "Your rota"."""
    if not case.outcomes:
        return f"is {counted(case.hours_short, 'hour')} short" if case.hours_short else "covers the need"
    level, aims = case.overall("service_level"), case.inputs.week.setup.aims
    if level is None:
        return "cannot keep up"
    if aims.level is None:
        return f"gives an average wait of {duration((case.overall('Wq') or 0.0) * HOUR)}"
    line = case.inputs.line
    verb = "answers" if "call" in line.customers_are or not line.is_given("trade") else "serves"
    share = percent(level, digits_against(level, aims.level))
    if case.level_unrounded is not None and case.level_unrounded - level >= _WORTH_A_RANGE:
        share += f" to {percent(case.level_unrounded, digits_against(case.level_unrounded, aims.level))}"
    is_of_the_users = aims.is_given("service_level") and not case.inputs.week.setup.is_example
    target = f" (target {percent(aims.level, 4)})" if is_of_the_users else ""
    return f"{verb} {share} in {duration(aims.within_seconds, 4)}{target}"


def standing(case: RotaCase) -> str:
    is_the_examples = case.planned.plan and case.inputs.week.setup.is_example
    lead = "For the example's demand, your rota" if is_the_examples else "Your rota"
    rules = f", and breaks {counted(len(case.breaches), 'rule')}" if case.breaches else ""
    return f"{lead} {_what_customers_meet(case)}{rules}."


def _late(case: RotaCase) -> np.ndarray | None:
    """Those who wait too long, by interval."""
    return np.array(case.horizon.demand.arrivals) * np.nan_to_num(1 - case.levels) if case.outcomes else None


def _about_the_worst(case: RotaCase) -> list[str]:
    late, demand = _late(case), case.horizon.demand
    if late is None or not late.any() or not (worst := worst_shortage(case.rota, late)):
        return []
    is_within = (worst.begins <= demand.edges[:-1] + _A_MOMENT) & (demand.edges[1:] <= worst.ends + _A_MOMENT)
    arrivals = np.array(demand.arrivals)[is_within].sum()
    if not arrivals or case.inputs.week.setup.aims.level is None:
        return []
    share = percent(late[is_within].sum() / arrivals)
    lowest = int(np.nanargmin(case.levels))
    hour = float(demand.edges[lowest])
    return [
        f"The worst spell is the shortage of up to two hours that keeps the largest number waiting too long: "
        f"{share} of those who come then.",
        f"Service is lowest on {grid.day_in_words(case, int(hour // DAY))} at {clock(hour)}: "
        f"{percent(float(case.levels[lowest]))}.",
    ]


def _worst(case: RotaCase) -> str:
    worst = worst_shortage(case.rota, _late(case))
    if worst is None:
        return "is never short"
    people = _SMALL_NUMBERS[worst.people] if worst.people < len(_SMALL_NUMBERS) else f"{worst.people:,}"
    if worst.fewest < worst.people:
        people = f"up to {people}"
    day = grid.day_in_words(case, int(worst.begins // DAY))
    roles = of_which_roles(case)
    return (
        f"is worst on {day} from {clock(worst.begins)} to {clock(worst.ends)}, {people} short {roles}".strip()
    )


def _spare(case: RotaCase) -> str:
    spare, edges = spare_hours(case.rota), case.horizon.demand.edges
    if not spare.any():
        return "has no spare hours"
    by_time, by_day = Counter[str](), Counter[str]()
    for place in np.flatnonzero(spare).tolist():
        weekday, part = f"{case.date_of(int(edges[place] // DAY)):%A}", part_of_the_day(edges[place])
        longer_part = "afternoon" if part == "lunchtime" else part
        by_time[f"on {weekday} {longer_part}s"] += spare[place]
        by_day[f"on {weekday}s"] += spare[place]
        by_day[f"at {part}" if part in ("lunchtime", "night") else f"in the {part}s"] += spare[place]
    hours = f"has {counted(round(float(spare.sum()), 1), 'spare hour')}"
    for [(when, most)] in (by_time.most_common(1), by_day.most_common(1)):
        if most > spare.sum() / 2:
            return f"{hours}, mostly {when}"
    [(when, most)] = by_time.most_common(1)
    return f"{hours}, many {when}" if most > spare.sum() / 4 else f"{hours}, spread out"


def sentence(case: RotaCase) -> str:
    if case.lacks_a_demand:
        rules = f", and breaks {counted(len(case.breaches), 'rule')}" if case.breaches else ""
        return (
            f"Your rota has {counted(case.rota.people, 'person', 'people')} for "
            f"{figure(case.paid_a_week, 5)} paid hours a week{rules}. Give your demand, to see what "
            "customers meet."
        )
    return f"{standing(case)} It {_worst(case)}, and {_spare(case)}."


def remarks(case: RotaCase) -> list[str]:
    """For the fine print."""
    found = _about_the_worst(case)
    if case.is_for_other_dates:
        found.append("Its dates are not those of the demand, so each day is judged by that of its weekday.")
    if case.horizon.rounds_times:
        found.append("Its times count to the nearest quarter of an hour.")
    if any(duty.breaks_are_free for duty in case.rota.duties):
        found.append("Its paid breaks are taken to be when they leave fewest short.")
    if any(duty.lunch_is_free for duty in case.rota.duties):
        found.append(
            "A lunch without a time is taken to be near mid-shift, when it leaves fewest short. Another time "
            "may serve a little better: type it in the cell to see."
        )
    return found + about_days_worked(case)


def about_days_worked(case: RotaCase) -> list[str]:
    first = keeping.first_day_to_change(case.inputs.rota)
    if not first or not case.dates.first < first <= case.dates.last:
        return []
    return [f"The days before {first:%A} {first.day} {first:%B} are taken as worked."]


def warnings(case: RotaCase) -> list[str]:
    """About whatever is stored and not shown."""
    shown = {case.place_of(person, 0).person for person in case.rota.lines}
    others = {person for person, date in case.stored_days if case.dates.holds(date)} - shown
    left_out = f"The shifts of {counted(len(others), 'person', 'people')} no longer listed are left out."
    return [*_about_other_days(case), *([left_out] if others else []), *_likely_slips(case)]


def _likely_slips(case: RotaCase) -> list[str]:
    """They break no rule, as they may be meant."""
    without_lunch, outside, unpaid_leave, odd = [], [], [], []
    for person in case.rota.lines:
        workplace = case.planned.staff[person.group].workplace
        days_off = case.rota.problem.group_of(person).contract.off
        unpaid_leave += [
            f"{case.name_of(person)} on {grid.day_in_words(case, day)}"
            for day in sorted(case.rota.problem.own_leave_of(person))
            if day % 7 in days_off
        ]
        for duty in person.duties:
            shift = f"{case.name_of(person)} on {grid.day_in_words(case, duty.day)}"
            if not duty.shift.pause and workplace.paid_for(duty.shift.length) < duty.shift.length:
                without_lunch.append(shift)
            if hours_while_closed(case.rota.problem, duty) > _SETTING_UP:
                outside.append(f"{shift} ({grid.times_of(duty)})")
            if any(round(60 * hour) % _USUAL_MINUTES for hour in (duty.start, duty.end)):
                odd.append(f"{shift} ({grid.times_of(duty)})")
    slips = {
        f"Over {LONGEST_WITHOUT_LUNCH:g} hours without a lunch": without_lunch,
        "Over an hour outside the opening hours": outside,
        "Times at odd minutes": odd,
        "Leave on a day that they never work, which stands for no hours": unpaid_leave,
    }
    return [f"{what}: {listed(shifts, _MOST_NAMED)}." for what, shifts in slips.items() if shifts]


def _about_other_days(case: RotaCase) -> list[str]:
    dates, settings = case.dates, case.inputs.rota
    whole = next(run for run in runs_in(settings) if run.holds(dates.first))
    last = case.calendar.day_name(dates.days - 1)
    if whole != dates:
        span = " to ".join(f"{date.day} {date:%B %Y}" for date in whole)
        return [
            f"The rota runs from {span}. This is {counted(dates.days, 'day')} of it: see First day and Weeks."
        ]
    if dates.days % 7 or dates.days < 7 * (settings.weeks or 0):
        return [f"The rota ends on {last}, so no later day is judged."]
    return []
