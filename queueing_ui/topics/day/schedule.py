"""The shifts, as a chart and as a table."""

from queueing_core.day import Schedule
from queueing_ui.kit.blocks import Block, Chart, Kind, Table
from queueing_ui.kit.numbers import HOUR, money, percent
from queueing_ui.kit.style import Drawing
from queueing_ui.kit.typed import write_clock
from queueing_ui.topics.day import charts
from queueing_ui.topics.day.case import DayCase

_MOST_DRAWN, _MOST_BESIDE_CHART = 64, 30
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


def schedule_blocks(case: DayCase, schedule: Schedule) -> list[Block]:
    currency, many = case.inputs.costs.currency, len(schedule.assignments) > _MOST_BESIDE_CHART
    rows = [
        (
            each.shift.name,
            case.demand.label_at(each.start),
            _clock(each.end),
            _clock(each.break_start),
            each.people,
            each.people * each.shift.cost,
        )
        for each in schedule.assignments
    ]
    note = (
        "No schedule costs less."
        if schedule.gap < 1e-4
        else f"Within {percent(schedule.gap)} of the cheapest."
    )
    if case.cost is None:
        note += f" Costs are at the example pay of {money(case.inputs.costs.wage, currency)} an hour."
    table = Table("Schedule", _COLUMNS, rows, note=note, currency=currency, half=not many, own_sheet=True)
    reading = "Each bar shows how many work it; a gap is the break."
    if len(rows) > _MOST_DRAWN:
        reading += f" The first {_MOST_DRAWN} of {len(rows):,} starts are drawn."
    return [
        Chart("Shifts", _bars(case, schedule), reading, wide=many),
        table,
    ]


def _bars(case: DayCase, schedule: Schedule) -> Drawing:
    drawn, labels, spans = schedule.assignments[:_MOST_DRAWN], [], []
    for each in drawn:
        label, worked = f"{each.shift.name} {case.demand.label_at(each.start)}", [(each.start, each.end)]
        if each.break_start is not None and each.break_end is not None:
            label += f", break {_clock(each.break_start)}"
            worked = [(each.start, each.break_start), (each.break_end, each.end)]
        labels.append(label)
        spans.append([(case.first_midnight + begin, case.first_midnight + end) for begin, end in worked])
    return charts.shift_bars(labels, spans, [each.people for each in drawn], drawn[-1].end - drawn[0].start)
