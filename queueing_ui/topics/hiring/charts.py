"""Need against people, and what customers meet."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from queueing_core.base import Floats
from queueing_core.hiring import Roster
from queueing_ui.kit import escape, style
from queueing_ui.kit.style import Drawing, Part, bars, chart, dots, line


def _axis(names: Sequence[str]) -> Part:
    return {"type": "category", "categoryarray": [escape.chart(name) for name in names], "nticks": 13}


def _short(names: Sequence[str]) -> list[str]:
    shorter = [
        re.sub(r"^([A-Z][a-z]{2})[a-z]*\b", r"\1", name)
        .replace(" of year ", " y")
        .removeprefix("the week of ")
        for name in names
    ]
    return shorter if len(set(shorter)) == len(names) else list(names)


def need_and_people(
    names: Sequence[str],
    unit: str,
    required: Floats,
    band: tuple[Floats, Floats],
    rosters: Mapping[str, Roster],
) -> Drawing:
    x = np.array(_short(names), dtype=object)
    traces = [
        style.band(x, *band, "Low to high demand", style.WAITING),
        line(x, required, "Needed", style.WAITING, "dash", width=3),
    ]
    for (name, roster), colour in zip(rosters.items(), (style.SERVING, style.HERE), strict=False):
        people, is_short = roster.available + roster.overtime, roster.short > 0
        traces.append(line(x, people, f"At work: {name.lower()}", colour, width=3))
        counts = [f"+{count:,}" if count and len(x) <= 24 else "" for count in roster.hires]
        traces.append(
            bars(
                x,
                roster.hires,
                f"Joining: {name.lower()}",
                colour,
                text=counts,
                textposition="outside",
                opacity=0.75,
            )
        )
        if is_short.any():
            traces.append(dots(x[is_short], people[is_short], f"Short: {name.lower()}", style.LOST, "x", 11))
    return chart(
        traces,
        unit.capitalize(),
        "Full-time people",
        x=_axis(x.tolist()),
        height=430,
        name_lines=False,
        barmode="group",
    )


def service_levels(
    names: Sequence[str], unit: str, levels: Mapping[str, Sequence[float]], y_title: str, goal: float | None
) -> Drawing:
    x = _short(names)
    traces = [
        line(x, values, name, colour)
        for (name, values), colour in zip(levels.items(), (style.SERVING, style.HERE), strict=False)
    ]
    marks = [] if goal is None else [style.level(goal, "Target", style.GREY)]
    return chart(
        traces, unit.capitalize(), y_title, x=_axis(x), y=style.WHOLE_SHARE, marks=marks, name_lines=False
    )
