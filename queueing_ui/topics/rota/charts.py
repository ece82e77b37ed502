"""A rota against the need: its weeks as a heat map, and who is on in one day."""

from collections import defaultdict

import numpy as np

from queueing_core.operation import DAY
from queueing_core.rota import Duty
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Chart
from queueing_ui.kit.clock import clock_axis, clock_times, held
from queueing_ui.kit.escape import chart as as_label
from queueing_ui.kit.numbers import counted
from queueing_ui.kit.style import Part
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.grid import MOST_LINES, times_of
from queueing_ui.topics.rota.stored import clock

_MILLISECONDS = 3_600_000
_PALER = 1.6  # the scale runs past the largest cell, so that its number can be read
_UNDER_TO_OVER = [
    [0, style.LOST],
    [0.499, "#FBE3D0"],
    [0.5, style.faint(style.GREY, 0.15)],
    [0.501, "#E0EFF9"],
    [1, style.SERVING],
]
_ROW, _COVER = 24, 240  # pixels


def over_and_under(case: RotaCase) -> Chart:
    """Each cell has its number, so colour is never the only sign."""
    rota, per_day = case.rota, case.rota.problem.per_week // 7
    needed, at_work = (
        values.reshape(-1, per_day)[case.days] for values in (rota.problem.needed, rota.at_work)
    )
    in_use = np.flatnonzero((needed + at_work).any(axis=0))
    columns = slice(in_use[0], in_use[-1] + 1) if len(in_use) else slice(None)
    times = [clock(hour) for hour in case.horizon.demand.edges[:per_day][columns]]
    short = rota.short.reshape(-1, per_day)[case.days]  # which counts the roles too
    over = np.where(short > 0, -short, np.where(needed + at_work > 0, at_work - needed, np.nan))[:, columns]
    furthest = _PALER * max(float(np.abs(np.nan_to_num(over)).max(initial=0)), 2)
    cells = style.heat(times, [case.calendar.day_name(day) for day in case.days], over, "People") | {
        "colorscale": _UNDER_TO_OVER,
        "zmin": -furthest,
        "zmax": furthest,
        "showscale": False,
        "text": [[f"{each:+.0f}" if each and not np.isnan(each) else "" for each in row] for row in over],
        "texttemplate": "%{text}",
        "hovertemplate": "%{y} %{x}: %{z:+d} against the need<extra></extra>",
        "xgap": 1,
        "ygap": 2,
    }
    drawn = style.chart(
        [cells],
        "Time at which the interval starts",
        "Day",
        x={"type": "category", "nticks": 13, "showgrid": False},
        y={"type": "category", "autorange": "reversed", "dtick": 1, "showgrid": False},
        height=90 + _ROW * len(case.days),
        margin=style.MARGIN | {"t": 4},
        hovermode="closest",
        name_lines=False,
    )
    reading = "Blue with a plus is spare."
    if case.hours_short:
        reading = f"Orange with a minus is short, {counted(case.hours_short, 'hour')} in all. {reading}"
    return Chart("People over and under the need", drawn, reading, wide=True)


def _rows(case: RotaCase, day: int) -> dict[str, list[Duty]]:
    """A row for each person who works in the day, or in a large rota for each shift."""
    working = [
        (person, duty)
        for person in case.rota.lines
        for duty in person.duties
        if duty.start < DAY * (day + 1) and duty.end > DAY * day
    ]
    if day == 0:  # unless the night before is known, the first morning is covered as the last night goes
        problem = case.rota.problem
        last_nights = [
            (person, duty)
            for person in case.rota.lines
            for duty in problem.outside_of(person).duties
            if duty.day < 0
        ]
        if problem.lap:
            last_nights = [
                (person, duty.later(-7 * DAY)) for person in case.rota.lines for duty in person.in_week(0)
            ]
        working += [(person, duty) for person, duty in last_nights if duty.end > 0]
    rows: dict[str, list[Duty]] = defaultdict(list)
    for person, duty in sorted(working, key=lambda pair: (pair[1].start, pair[1].end)):
        shift = times_of(duty) + (", from the day before" if duty.day < day else "")
        rows[case.name_of(person) if len(working) <= MOST_LINES else shift].append(duty)
    if len(working) <= MOST_LINES:
        return rows
    return {f"{len(duties):,} × {shift}": duties for shift, duties in rows.items()}


def _bars(spans: set[tuple[str, float, float]], name: str, colour: str, midnight: float) -> Part:
    labels, starts, ends = zip(*sorted(spans), strict=True)
    lengths = (np.array(ends) - starts) * _MILLISECONDS
    base = clock_times(midnight + np.array(starts))
    return style.bars(
        lengths, labels, name, colour, base=base, orientation="h", yaxis="y2", hoverinfo="y+name"
    )


def day_timeline(case: RotaCase, day: int) -> Chart:
    rota, calendar, rows = case.rota, case.calendar, _rows(case, day)
    per_day = rota.problem.per_week // 7
    open_places = day * per_day + np.flatnonzero(
        case.horizon.timeline.is_open[day * per_day : (day + 1) * per_day]
    )
    places = (
        slice(open_places[0], open_places[-1] + 1)
        if len(open_places)
        else slice(day * per_day, (day + 1) * per_day)
    )
    edges, needed, at_work = (
        calendar.edges[places.start : places.stop + 1],
        rota.problem.needed[places],
        rota.at_work[places],
    )
    traces = [
        held(
            edges,
            needed,
            "Needed",
            style.SERVING,
            width=1.5,
            fill="tozeroy",
            fillcolor=style.faint(style.SERVING),
        ),
        held(edges, at_work, "On duty", style.GOOD, width=3),
    ]
    is_short = rota.short[places] > 0
    if is_short.any():
        middles = (edges[1:] + edges[:-1]) / 2
        traces.append(
            style.dots(clock_times(middles[is_short]), at_work[is_short], "Short", style.LOST, "x", 11)
        )
    duties = [(label, duty) for label, alike in rows.items() for duty in alike]
    shifts = {(label, duty.start, duty.end) for label, duty in duties}
    stops = {(label, *span) for label, duty in duties for span in duty.stops}
    stops_are = "Lunch or break" if any(duty.paid_breaks for _, duty in duties) else "Lunch"
    for spans, name, colour in ((shifts, "At work", style.SKY), (stops, stops_are, style.WAITING)):
        if spans:
            traces.append(_bars(spans, name, colour, calendar.first_midnight))
    x_title, x = clock_axis(DAY)
    height = _COVER + _ROW * len(rows)
    lower = _COVER / height
    drawn = style.chart(
        traces,
        x_title,
        "People",
        x=x | {"range": clock_times([edges[0], edges[-1]])},
        y=style.counts(max(needed.max(), at_work.max())) | {"domain": [0, 0.92 * lower]},
        yaxis2={
            "domain": [min(lower, 0.99), 1],
            "type": "category",
            "categoryarray": [as_label(label) for label in reversed(rows)],
            "automargin": True,
            "dtick": 1,
            "tickfont": {"size": 14},
        },
        height=height + 90,
        barmode="overlay",
        hovermode="closest",
        name_lines=False,
    )
    reading = "Nobody is short on this day."
    if is_short.any():
        reading = (
            f"Up to {counted(int(rota.short[places].max()), 'person', 'people')} short where there is a "
            "cross."
        )
    return Chart(f"{calendar.day_name(day)}: who is on, against the need", drawn, reading, wide=True)
