"""The shifts of the command `plan`, as a table and as sheets to pin up."""

import math
from itertools import groupby

from queueing_core.rota import Assignment, Schedule
from queueing_core.text import write_clock
from queueing_ui.commands.shifted_day import ShiftedDay
from queueing_ui.kit.blocks import Kind, Table, WallChart
from queueing_ui.kit.numbers import HOUR, money, percent

_MOST_NAMED = 120
_COLUMNS: dict[str, Kind] = {
    "Shift": "text",
    "Starts": "text",
    "Ends": "text",
    "Break at": "text",
    "People": "number",
    "Cost": "money",
}


def _clock(hour: float | None) -> str:
    return "–" if hour is None else write_clock(round(hour * HOUR) % 86400)


def schedule_table(case: ShiftedDay, schedule: Schedule) -> Table:
    currency = case.inputs.costs.currency
    rows = [
        (
            each.shift.name,
            case.calendar.label_at(each.start),
            _clock(each.end),
            _clock(each.break_start),
            each.people,
            each.people * each.shift.cost,
        )
        for each in schedule.assignments
    ]
    note = f"At most {percent(schedule.gap)} dearer than the cheapest."
    if case.has_own_shifts:
        note = "As you have set them."
    elif schedule.gap < 1e-4:
        note = "No schedule that covers the need costs less."
    if case.cost is None:
        note += f" Costs are at the example pay of {money(case.inputs.costs.wage, currency)} an hour."
    return Table("Schedule", _COLUMNS, rows, note=note, currency=currency, own_sheet=True)


def wall_charts(case: ShiftedDay) -> list[WallChart]:
    """A sheet for each day, with a line for each person's name. A large day has a line for each start."""
    if not case.schedule:
        return []
    found = []
    for day, starts in groupby(case.schedule.assignments, lambda each: int((each.start + 1e-9) // 24)):
        shifts = list(starts)
        hours = range(math.floor(shifts[0].start + 1e-9), math.ceil(max(each.end for each in shifts) - 1e-9))
        by_person = sum(each.people for each in shifts) <= _MOST_NAMED
        lines = []
        for each in shifts:
            cells = ["" if by_person else f"{each.people:,} people", each.shift.name]
            cells += [_clock(each.start), _clock(each.end), _clock(each.break_start)]
            on_duty = [_is_at_work(each, hour + quarter) for hour in hours for quarter in (0.25, 0.75)]
            lines += [(cells, on_duty)] * (each.people if by_person else 1)
        title = f"Who is on: {case.calendar.day_name(day)}".removesuffix(": ")
        found.append(
            WallChart(
                title,
                ("Name", "Shift", "Starts", "Ends", "Break at"),
                [f"{hour % 24:02}" for hour in hours],
                lines,
            )
        )
    return found


def _is_at_work(each: Assignment, hour: float) -> bool:
    on_break = each.break_start is not None and each.break_start <= hour < (each.break_end or 0)
    return each.start <= hour < each.end and not on_break
