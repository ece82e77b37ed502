"""Several servers on one line, a line each, or one fast server?"""

from dataclasses import replace

import numpy as np

from queueing_core import Performance, Station
from queueing_core.base import limits
from queueing_core.models import arrangements, sakasegawa_wait, simulate_lines
from queueing_core.staffing import at_load
from queueing_ui.kit.blocks import Answer, Block, Chart, Notes, Prompt, Table
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.lessons.inputs import Pooling
from queueing_ui.topics.line import charts
from queueing_ui.topics.line.measures import MEASURES

TITLE = "One line or many"
_LOADS = np.append(np.linspace(0.01, 0.8, 16), 1 - np.geomspace(0.17, 0.001, 14))
_COLUMNS: dict = {
    "Arrangement": "text",
    "Wait (Wq)": "time",
    "Total time (W)": "time",
    "In line (Lq)": "number",
    "In the system (L)": "number",
}


def station_of(lesson: Pooling) -> Station:
    return at_load(
        Station(arrival_rate=0, service_rate=HOUR / lesson.service_seconds, servers=lesson.servers),
        lesson.load,
    )


def _row(name: str, result: Performance) -> list:
    return [name, result.Wq * HOUR, result.W * HOUR, result.Lq, result.L]


def answer(lesson: Pooling) -> Answer:
    station, count, measure = station_of(lesson), lesson.servers, MEASURES[lesson.measure]
    names = {
        "shared": f"{count:,} servers, one line",
        "fast": f"One server, {count:,}× as fast",
        "separate": f"{count:,} separate lines",
    }
    found = arrangements(station)
    shared, fast, separate = found.values()
    across = [arrangements(at_load(station, load)) for load in _LOADS]
    curves = {
        name: (_LOADS, np.array([getattr(at[key], lesson.measure) for at in across]))
        for key, name in names.items()
    }
    top = 1.4 * getattr(separate, lesson.measure)
    drawn = charts.load_curves(
        curves,
        measure.title,
        (lesson.load, getattr(shared, lesson.measure)),
        top=top,
        is_time=measure.kind == "time",
    )
    ratios = {
        MEASURES[m].title: (
            _LOADS,
            np.array([getattr(at["shared"], m) / getattr(at["fast"], m) for at in across]),
        )
        for m in ("L", "Lq")
    }
    ratio_chart = charts.load_curves(ratios, "One line ÷ one fast server", (lesson.load, shared.L / fast.L))
    return Answer(
        TITLE,
        f"One line to {count:,} servers wins on waiting ({duration(shared.Wq * HOUR)} against "
        f"{duration(fast.Wq * HOUR)}). "
        f"One fast server wins on total time ({duration(fast.W * HOUR)} against "
        f"{duration(shared.W * HOUR)}); "
        "separate lines lose on both.",
        method=f"The same capacity three ways, each {percent(lesson.load)} "
        f"busy: M/M/{count} against M/M/1. Exact.",
        blocks=[
            Chart(
                f"{measure.title} against utilization",
                drawn,
                "Separate lines are worst at every load: a server can idle while others have a line.",
            ),
            Table(
                "Side by side",
                _COLUMNS,
                [_row(names[key], result) for key, result in found.items()],
                note="Separate lines are counted together.",
                digits=4,
                half=True,
            ),
            Chart(
                "The gap closes as ρ nears 100%",
                ratio_chart,
                f"Now the ratios are {figure(shared.Lq / fast.Lq)} in line and "
                f"{figure(shared.L / fast.L)} in the system; both tend to 1.",
            ),
            Notes(
                "Why",
                [
                    "With several servers, one long job holds up only one of them, "
                    "and more customers are in service instead of in line.",
                    "The fast server works at full speed even for a lone customer, "
                    "while the team has members standing idle, so it gets people out sooner.",
                    "Near 100% everyone is always busy, and the two behave alike.",
                ],
            ),
            *_prompts(station),
        ],
        details={"Choosing and changing lines": lambda: _other_rules(station, found)},
    )


def _other_rules(station: Station, found: dict[str, Performance]) -> list[Block]:
    rows = [[*_row("A line each, chosen at random", found["separate"]), "exact"]]
    notes: list[str] = []
    if (station.servers or 1) <= limits.MAX_OWN_LINES // 10:
        for lines, name in (
            ("shortest", "A line each, the shortest chosen"),
            ("jockey", "The shortest, with jockeying"),
        ):
            result = simulate_lines(station, lines)  # type: ignore[arg-type]
            rows.append(
                [*_row(name, result), f"simulated, wait ± {duration(result.half_width['Wq'] * HOUR)}"]
            )
            notes += result.warnings
    else:
        notes.append(f"Line choice is simulated for up to {limits.MAX_OWN_LINES // 10} servers.")
    wait, rate = sakasegawa_wait(station), station.arrival_rate
    stay = wait + 1 / station.service_rate
    rows.append([*_row("One shared line", found["shared"]), "exact"])
    rows.append(
        [
            "One shared line by Sakasegawa's rule",
            wait * HOUR,
            stay * HOUR,
            wait * rate,
            stay * rate,
            "approximate",
        ]
    )
    note = (
        "Jockeying is moving to a shorter line; it recovers the shared line's average, "
        "but not its fairness. Sakasegawa's rule is Wq ≈ ρ^(√(2(c+1)) − 1) / (cμ(1 − ρ))."
    )
    return [
        Table(
            "From separate lines to one",
            _COLUMNS | {"Basis": "text"},
            rows,
            note=" ".join([note, *set(notes)]),
            digits=4,
        )
    ]


def _prompts(station: Station) -> list[Prompt]:
    quiet, busy = (arrangements(at_load(station, load)) for load in (0.1, 0.99))
    doubled, now = (
        arrangements(
            replace(station, servers=2 * (station.servers or 1), arrival_rate=2 * station.arrival_rate)
        ),
        arrangements(station),
    )

    def times(found: dict[str, Performance]) -> str:
        return (
            f"{duration(found['fast'].W * HOUR)} with the fast server and "
            f"{duration(found['shared'].W * HOUR)} with the team (exact)."
        )

    return [
        Prompt(
            "On a quiet day, at 10%, which gets you out sooner?",
            f"Total time is {times(quiet)} Hardly anyone waits, so speed is everything.",
        ),
        Prompt("And at 99%?", f"Total time is {times(busy)} Nearly all of it is waiting."),
        Prompt(
            "Two such teams merge their lines. What happens to the wait?",
            f"It falls from {duration(now['shared'].Wq * HOUR)} to "
            f"{duration(doubled['shared'].Wq * HOUR)} (exact), with nobody working harder.",
        ),
    ]
