"""Where a rota falls short or breaks a rule, and what would mend that."""

import math
from collections.abc import Iterable

import numpy as np

from queueing_core import InputError
from queueing_core.operation import DAY
from queueing_core.rota import Breach, Rule, could_come_in, extra_people, roles_missing
from queueing_core.text import WEEKDAYS
from queueing_ui.kit.blocks import Kind, Table
from queueing_ui.kit.numbers import counted, figure, listed
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.grid import MOST_LINES
from queueing_ui.topics.rota.inputs import FULL_TIME, PEOPLE
from queueing_ui.topics.rota.planning import SECONDS
from queueing_ui.topics.rota.staff import staff_of
from queueing_ui.topics.rota.stored import clock

_MOST_TIMES_NAMED = 6
_PARTS_OF_DAY = (
    (6, "night"),
    (12, "morning"),
    (14, "lunchtime"),
    (18, "afternoon"),
    (22, "evening"),
    (DAY, "night"),
)


def part_of_the_day(hour: float) -> str:
    return next(name for ends, name in _PARTS_OF_DAY if hour % DAY < ends)


def when_short(case: RotaCase) -> str:
    """As "on Friday morning", "on Mon and Fri", or "on 5 days"."""
    short, weeks = case.rota.short, case.horizon.weeks
    hours = case.horizon.demand.edges[:-1][short > 0]
    days = sorted({int(hour // DAY) for hour in hours})
    names = [
        WEEKDAYS[(case.horizon.weekday + day) % 7] if weeks == 1 else case.calendar.day_name(day)
        for day in days
    ]
    if len(days) > (3 if weeks == 1 else 2):
        return "every day" if days == case.days else f"on {len(days)} days"
    parts = {part_of_the_day(hour) for hour in hours}
    return f"on {listed(names)}" + (f" {parts.pop()}" if len(parts) == 1 else "")


def _quoted(roles: Iterable[str]) -> str:
    return listed([f"“{role}”" for role in roles], 2)


def of_which_roles(case: RotaCase) -> str:
    """It follows "short", where only roles are missing."""
    rota = case.rota
    missing = roles_missing(rota)
    return f"of {_quoted(missing)} " if missing and (rota.at_work >= rota.problem.needed).all() else ""


def _roles_that_nobody_has(case: RotaCase) -> list[str]:
    held = {role for group in case.rota.problem.groups for role in group.contract.roles}
    return [role for role in roles_missing(case.rota) if role not in held]


def about_roles(case: RotaCase) -> list[str]:
    """A sentence for each that is missing."""
    found, nobodys = [], _roles_that_nobody_has(case)
    table = "your people" if case.inputs.rota.question == "people" else "the contracts"
    for role, short in roles_missing(case.rota).items():
        hours = counted(float(short.sum()) * case.horizon.demand.interval, "hour")
        when = case.calendar.stretches(np.flatnonzero(short).tolist(), _MOST_TIMES_NAMED)
        if role in nobodys:
            found.append(
                f"Nobody has the role “{role}”. Give it to somebody under Roles, in the table of {table}."
            )
        else:
            found.append(f"The role “{role}” is short for {hours}: {when}.")
    never = [role for role, needed in case.rota.problem.roles.items() if not needed.any()]
    return found + [f"The role “{role}” is only asked for while it is closed." for role in never]


def about_nobody_at_work(case: RotaCase) -> list[str]:
    places = np.flatnonzero((case.rota.at_work == 0) & (case.rota.problem.needed > 0)).tolist()
    if not places:
        return []
    return [f"Nobody is there to serve during {case.calendar.stretches(places, _MOST_TIMES_NAMED)}."]


def what_mends_it(case: RotaCase) -> str:
    """A sentence, without its full stop."""
    extra, inputs, planned = case.extra, case.inputs, case.planned
    mend_it = "fill the gaps" if case.missed_though_covered else "mend it"
    if _roles_that_nobody_has(case):
        return f"Nobody has the role {_quoted(_roles_that_nobody_has(case))}"
    if extra.short.any() or not extra.assignments:
        return "No shift reaches some of those times"
    if extra.paid_hours / case.horizon.weeks >= 0.75 * inputs.operation.week_hours and not case.is_stored:
        row = PEOPLE.read_rows(PEOPLE.check([(FULL_TIME,)]))[0]
        del row["count"]
        try:
            [each] = staff_of(
                inputs.rota,
                [row],
                planned.workplace,
                inputs.operation.week_hours,
                planned.first_day,
                case.horizon.timeline,
            )
            people = extra_people(case.rota.problem, each.group, SECONDS / 2)
        except InputError:  # past a limit
            people = None
        if people:
            return (
                f"{counted(people, 'more full-time person', 'more full-time people')}, or "
                f"{figure(extra.paid_hours)} more hours, would {mend_it}"
            )
    hours = counted(extra.paid_hours, "more hour")
    if not math.isclose(extra.paid_hours, case.hours_short):
        hours = f"Shifts of {hours}"  # which reach past the times that are short
    if len(extra.assignments) == 1:
        [only] = extra.assignments
        return f"{hours}, from {clock(only.start)} to {clock(only.end)}, would {mend_it}"
    return f"{hours}, listed below, would {mend_it}"


def _to_ask(case: RotaCase, start: float, end: float) -> str:
    if case.rota.people > MOST_LINES:
        return ""
    return listed([case.name_of(person) for person in could_come_in(case.rota, start, end)], 3)


def extra_work(case: RotaCase) -> Table:
    interval, levels, rows = case.horizon.demand.interval, case.levels, []
    has_a_level = case.inputs.week.setup.aims.level is not None
    missing = roles_missing(case.rota)
    for each in case.extra.assignments:
        begins = round((each.start - case.horizon.demand.first) / interval)
        places = np.arange(begins, begins + round(each.shift.length / interval))
        there = levels.take(places, mode="wrap") if len(levels) else levels
        worst = None if np.isnan(there).all() or not has_a_level else float(np.nanmin(there))
        rows.append(
            [
                case.calendar.day_name(int(each.start // DAY)),
                f"{clock(each.start)}–{clock(each.end)}",
                each.people,
                listed([role for role, short in missing.items() if short.take(places, mode="wrap").any()]),
                worst,
                _to_ask(case, each.start, each.end),
            ]
        )
    columns: dict[str, Kind] = {
        "Day": "text",
        "Time": "text",
        "More people": "number",
        "With the role": "text",
        "Served in time without them": "share",
        "Off, and could be asked": "text",
    }
    note = "Gaps that lie close together are joined, and rows that overlap add up."
    if has_a_level and len(levels):
        note += " The service is that of a row's worst interval."
    if missed := case.missed_though_covered:
        note += f" They do not reach {case.calendar.stretches(missed, _MOST_TIMES_NAMED)}, which misses too."
    table = Table("The hours that would mend it", columns, rows, note=note, digits=2)
    return table.without_empty_columns()


def _breach_in_words(case: RotaCase, breach: Breach) -> str:
    day, found, limit = case.calendar.day_name(breach.day), figure(breach.found, 4), figure(breach.limit, 4)
    week = f"in the week of {day}" if case.horizon.weeks > 1 else "in the week"
    group = case.rota.problem.group_of(breach.person)
    leeway = group.leeway
    if group.leave_in(breach.day // 7):
        week += ", besides leave"
    rule = (
        Rule.CLOSED
        if breach.rule is Rule.CANNOT_WORK and breach.day in case.horizon.holidays
        else breach.rule
    )
    row = case.inputs.rota.rows(case.inputs.rota.table)[breach.person.group]
    has_given_hours = row["hours"] or case.inputs.operation.is_given("week_hours")
    whose_hours = "an assumed" if leeway.hours or not has_given_hours else "their"
    whose_days = "an assumed" if leeway.days or not row["days"] else "their"
    asked = case.planned.staff[breach.person.group].hours_asked
    least = limit if group.leave_in(breach.day // 7) else figure(max(asked, breach.limit), 4)
    whose_run = "" if case.inputs.rota.is_given("max_run") else "an assumed "
    weekends = f"one in {breach.limit + 1:g}" if breach.limit else "every one"
    weekends_worked = f"{found} weekends running" if breach.limit or breach.found > 1 else "the weekend"
    what = {
        Rule.CLOSED: f"works while it is closed on {day}",
        Rule.CANNOT_WORK: f"cannot work that shift on {day}",
        Rule.NOT_THEIR_SHIFT: f"has a shift on {day} that is not among theirs",
        Rule.REST: f"has {found} hours of rest before the shift on {day}, not {limit}",
        Rule.TOO_MANY_HOURS: f"has {found} hours {week}, over {whose_hours} {limit}",
        Rule.TOO_FEW_HOURS: f"has {found} hours {week}, under their {least}",
        Rule.TOO_MANY_DAYS: f"works {found} days {week}, over {whose_days} {limit}",
        Rule.DAYS_OFF_APART: f"has no two days off together {week}",
        Rule.DAYS_IN_A_ROW: f"works {found} days in a row from {day}, over {whose_run}{limit}",
        Rule.WEEKENDS: f"works {weekends_worked} from {day}, where {weekends} should be off",
    }
    return f"{case.name_of(breach.person)} {what[rule]}."


def broken_rules(case: RotaCase) -> list[str]:
    return [_breach_in_words(case, breach) for breach in case.breaches]
