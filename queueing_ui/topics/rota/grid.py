"""The rota as people read it: people by days, patterns, and the sheets for the wall."""

import math
from collections import Counter
from statistics import mode

from queueing_core.operation import DAY
from queueing_core.rota import Duty, Person, is_late, is_night, paid_hours
from queueing_core.text import Stretch, write_stretch
from queueing_ui.kit.blocks import Kind, Table, WallChart
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.stored import clock

MOST_LINES = 30  # on the screen; a larger rota is shown as patterns
_MOST_ON_A_DAY_SHEET = 120
_LUNCH_MINUTES, _PAID_BREAKS = "Lunch (min)", "Paid breaks at"


def times_of(duty: Duty) -> str:
    return f"{clock(duty.start)}–{clock(duty.end)}"


def stretch_of(duty: Duty) -> Stretch:
    return Stretch(duty.start - DAY * duty.day, duty.end - DAY * duty.day)


def lunch_of(duty: Duty) -> str:
    if duty.break_start is None or duty.break_end is None:
        return ""
    return f"{clock(duty.break_start)}–{clock(duty.break_end)}"


def breaks_of(duty: Duty) -> str:
    """When its paid breaks begin."""
    return " and ".join(clock(begins) for begins, _ in duty.paid_breaks)


def breaks_in_words(duty: Duty) -> str:
    """As a cell of a rota is read. Empty if it has none."""
    if not duty.paid_breaks:
        return ""
    return f"{'breaks' if len(duty.paid_breaks) > 1 else 'paid break'} {breaks_of(duty)}"


def day_in_words(case: RotaCase, day: int) -> str:
    """Its weekday, where that is enough."""
    return f"{case.date_of(day):%A}" if case.horizon.weeks == 1 else case.calendar.day_name(day)


def why_not_at_work(case: RotaCase, person: Person, day: int) -> str:
    own_leave = case.rota.problem.own_leave_of(person)
    stored = case.stored_days.get(case.place_of(person, day))
    if stored and stored.cell and stored.cell.away == "sick":
        return "sick"
    if day in case.horizon.holidays and day not in own_leave:
        return "closed"
    group = case.rota.problem.groups[person.group]
    return "leave" if day in own_leave or day % 7 in group.leave_in(day // 7) else "off"


def _for_the_wall(case: RotaCase, person: Person, day: int) -> str:
    """It does not say why somebody is away. It is written so that it can be read back."""
    workplace, parts = case.planned.staff[person.group].workplace, []
    for duty in person.on_day(day):
        could_have_one = workplace.paid_for(duty.shift.length) < duty.shift.length
        lunch = f"\nlunch {lunch_of(duty)}" if duty.shift.pause else "\nno lunch" if could_have_one else ""
        breaks = f"\n{breaks_in_words(duty)}" if duty.paid_breaks else ""
        parts.append(write_stretch(stretch_of(duty)).replace("-", "–") + lunch + breaks)
    why = why_not_at_work(case, person, day)
    return ",\n".join(parts) or ("away" if why in ("sick", "leave") else why)


def title_of(case: RotaCase, week: int) -> str:
    return f"Week of {case.calendar.day_name(7 * week)} {case.date_of(7 * week).year}"


def week_grid(case: RotaCase, week: int) -> Table:
    days = [day for day in case.days if day // 7 == week]
    rows = [
        [case.name_of(person), *(_for_the_wall(case, person, day) for day in days)]
        for person in case.rota.lines
    ]
    columns: dict[str, Kind] = dict.fromkeys(["Name", *map(case.calendar.day_name, days)], "text")
    return Table(title_of(case, week), columns, rows)


def shifts(case: RotaCase) -> Table:
    """It gives the lengths of the lunches only if they are not all the usual."""
    headings = ("Name", "Date", "Starts", "Ends", "Lunch at")
    columns: dict[str, Kind] = {
        **dict.fromkeys(headings, "text"),
        _LUNCH_MINUTES: "number",
        _PAID_BREAKS: "text",
    }
    rows = [
        (
            case.name_of(person),
            case.date_of(duty.day).isoformat(),
            clock(duty.start),
            clock(duty.end),
            "" if duty.break_start is None else clock(duty.break_start),
            round(60 * duty.shift.pause),
            breaks_of(duty),
        )
        for person in case.rota.lines
        for duty in person.duties
    ]
    usual = case.planned.workplace.paid_for
    are_usual = all(
        math.isclose(paid_hours(each.shift), usual(each.shift.length)) for each in case.rota.duties
    )
    table = Table("Shifts", columns, rows)
    if not any(duty.paid_breaks for duty in case.rota.duties):
        table = table.without(_PAID_BREAKS)
    return table.without(_LUNCH_MINUTES) if are_usual else table


def patterns(case: RotaCase) -> Table:
    """Of the first week: so many people on each contract, with their usual shift and their days off."""
    days, alike = [day for day in case.days if day < 7], Counter[tuple[int, str, str]]()
    for person in case.rota.lines:
        duties = person.in_week(0)
        times = [
            ", ".join(map(times_of, person.on_day(day))) for day in sorted({duty.day for duty in duties})
        ]
        usual = mode(times) if duties else "none"
        if len({is_night(duty) for duty in duties}) > 1:
            kinds = ("nights" if is_night(duty) else "lates" if is_late(duty) else "days" for duty in duties)
            usual = " then ".join(dict.fromkeys(kinds)) or "none"
        off = [case.calendar.day_name(day)[:3] for day in days if day not in {duty.day for duty in duties}]
        alike[person.group, usual, ", ".join(off) or "when closed"] += 1
    groups = case.rota.problem.groups
    return Table(
        "Patterns",
        {"Contract": "text", "Usual shift": "text", "Days off": "text", "People": "number"},
        [
            [groups[group].contract.name, usual, off, people]
            for (group, usual, off), people in sorted(alike.items())
        ],
        note="Each person's own line is in the grid, and in the workbook.",
    )


def on_day(case: RotaCase, day: int) -> list[tuple[Person, Duty]]:
    """Those who start on it, earliest first."""
    found = [(person, duty) for person in case.rota.lines for duty in person.duties if duty.day == day]
    return sorted(found, key=lambda pair: (pair[1].start, pair[1].end, pair[1].break_start or 0))


def day_sheets(case: RotaCase) -> list[WallChart]:
    """A line for each person, or on a large day for each shift and lunch."""
    found, headings = [], ["Name", "Shift", "Lunch"]
    if any(duty.paid_breaks for duty in case.rota.duties):
        headings.append("Paid breaks")
    for day in case.days:
        working = on_day(case, day)
        if not working:
            continue
        named = [(case.name_of(person), duty) for person, duty in working]
        if len(working) > _MOST_ON_A_DAY_SHEET:
            alike = Counter((duty.start, duty.end, duty.stops) for _, duty in working)
            one_of = {(duty.start, duty.end, duty.stops): duty for _, duty in working}
            named = [(f"{people:,} of the team", one_of[times]) for times, people in alike.items()]
        hours = range(math.floor(named[0][1].start), math.ceil(max(duty.end for _, duty in named) - 1e-9))
        lines = [
            (
                [
                    name,
                    times_of(duty),
                    "" if duty.break_start is None else clock(duty.break_start),
                    breaks_of(duty),
                ][: len(headings)],
                [_is_on(duty, hour + quarter) for hour in hours for quarter in (0.25, 0.75)],
            )
            for name, duty in named
        ]
        title = f"Who is on: {case.calendar.day_name(day)}"
        found.append(WallChart(title, headings, [f"{hour % DAY:02}" for hour in hours], lines))
    return found


def _is_on(duty: Duty, hour: float) -> bool:
    at_lunch = duty.break_start is not None and duty.break_start <= hour < (duty.break_end or 0)
    return duty.start <= hour < duty.end and not at_lunch
