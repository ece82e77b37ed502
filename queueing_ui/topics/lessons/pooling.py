"""Several servers on one line, a line each, or one fast server?"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from queueing_core import Performance, Station
from queueing_core.base import Floats, limits
from queueing_core.models import arrangements, sakasegawa_wait, simulate_lines
from queueing_core.staffing import at_load, load_of
from queueing_core.teams import waits_by_skills
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Answer, Block, Chart, Notes, Prompt, Table
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.lessons import picture
from queueing_ui.topics.lessons.inputs import Pooling, PoolingInputs, about_the_arrivals, whose_figures
from queueing_ui.topics.line import charts
from queueing_ui.topics.line.measures import MEASURES
from queueing_ui.topics.line.overload import how_it_grows, is_overloaded

TITLE = "One line or many"
_LOADS = np.append(np.linspace(0.01, 0.8, 16), 1 - np.geomspace(0.17, 0.001, 14))
_ROUNDED_TO_MINUTES = 600  # seconds
_COLUMNS: dict = {
    "Arrangement": "text",
    "Wait (Wq)": "time",
    "Total time (W)": "time",
    "In line (Lq)": "number",
    "In the system (L)": "number",
}


_WHY = Notes(
    "Why",
    [
        "With several servers, one long job holds up only one of them, and more customers are in "
        "service instead of in line.",
        "The fast server works at full speed even for a lone customer, while the team has members "
        "standing idle, so it gets people out sooner.",
        "Separate lines are worst at every load: a server can idle while others have a line.",
        "Near 100% everyone is always busy, and one line behaves alike either way.",
    ],
)


def station_of(lesson: Pooling) -> Station:
    return at_load(
        Station(arrival_rate=0, service_rate=HOUR / lesson.service_seconds, servers=lesson.servers),
        lesson.load,
    )


def _row(name: str, result: Performance) -> list:
    return [name, result.Wq * HOUR, result.W * HOUR, result.Lq, result.L]


def _names(count: int) -> dict[str, str]:
    return {
        "shared": f"{count:,} servers, one line",
        "fast": f"One server, {count:,}× as fast",
        "separate": f"{count:,} separate lines",
    }


def _sentence(station: Station, load: float) -> str:
    if is_overloaded(load):
        return how_it_grows(station, load, "However it is arranged, the line")
    shared, fast, _ = arrangements(at_load(station, load)).values()
    return (
        f"One line to {station.servers:,} servers wins on waiting ({_against(shared.Wq, fast.Wq)}). "
        f"One fast server wins on total time ({_against(fast.W, shared.W)}); separate lines lose on both."
    )


def _against(shorter: float, longer: float) -> str:
    """With three digits, where rounding would hide much of the gap."""
    digits = 3 if longer * HOUR >= _ROUNDED_TO_MINUTES else 0
    return f"{duration(shorter * HOUR, digits)} against {duration(longer * HOUR, digits)}"


@lru_cache(maxsize=32)
def _across_loads(idle: Station) -> dict[str, dict[str, Floats]]:
    """Each arrangement's figures at each of _LOADS."""
    across = [arrangements(at_load(idle, load)) for load in _LOADS]
    return {
        way: {name: np.array([getattr(at[way], name) for at in across]) for name in ("L", "Lq", "W", "Wq")}
        for way in across[0]
    }


def _picture(lesson: Pooling) -> Chart:
    station, measure, names = station_of(lesson), MEASURES[lesson.measure], _names(lesson.servers)
    if is_overloaded(lesson.load):
        alone = at_load(replace(station, servers=1), lesson.load)
        return picture.growing(
            {"One line, either way": (station, 1), names["separate"]: (alone, lesson.servers)}
        )
    across = _across_loads(replace(station, arrival_rate=0))
    return picture.against_load(
        {names[way]: (_LOADS, figures[lesson.measure]) for way, figures in across.items()},
        lesson.load,
        [getattr(result, lesson.measure) for result in arrangements(station).values()],
        "Separate lines are worst at every load.",
        title=measure.title,
        kind=measure.kind,
        top=1.2 * getattr(arrangements(at_load(station, 0.85))["separate"], lesson.measure),
    )


def answer(inputs: PoolingInputs) -> Answer:
    lesson = inputs.lesson
    station, count = station_of(lesson), lesson.servers
    whose = f"{whose_figures(inputs.pooling, inputs.line)} {about_the_arrivals(lesson, inputs.line)}".strip()
    arrivals, served = (
        figure(lesson.per_period(rate), 4) for rate in (station.arrival_rate, station.service_rate)
    )
    method = (
        f"{whose} M/M/{count} against M/M/1, with λ = {arrivals} and μ = {served} per {lesson.period}, "
        f"so ρ = {percent(lesson.load, 3)}."
    ).strip()
    across = _across_loads(replace(station, arrival_rate=0))
    ratios = {MEASURES[m].title: (_LOADS, across["shared"][m] / across["fast"][m]) for m in ("L", "Lq")}
    found = {} if is_overloaded(lesson.load) else arrangements(station)
    here = (lesson.load, found["shared"].L / found["fast"].L) if found else None
    drawn = charts.load_curves(ratios, "One line ÷ one fast server", here)
    blocks: list[Block] = [
        _picture(lesson),
        Chart("The gap closes as ρ nears 100%", drawn, "Both ratios tend to 1."),
    ]
    if not found:
        method += " Approximate, from an empty start."
        return Answer(TITLE, _sentence(station, lesson.load), method=method, blocks=[*blocks, _WHY])
    rows = [_row(_names(count)[key], result) for key, result in found.items()]
    blocks.append(
        Table(
            "Side by side", _COLUMNS, rows, note="Separate lines are counted together.", digits=4, half=True
        )
    )
    return Answer(
        TITLE,
        _sentence(station, lesson.load),
        method=f"{method} Exact.",
        blocks=[*blocks, _WHY, *_prompts(station)],
        details={
            "A little flexibility goes a long way": lambda: _flexibility(station),
            "Choosing and changing lines": lambda: _other_rules(station, found),
        },
    )


def _flexibility(station: Station) -> list[Block]:
    if (station.servers or 1) > 100 or load_of(station) > 0.98:
        return [Notes("", ["This is simulated for teams of up to 100, at up to 98% utilization."])]
    waits = waits_by_skills(station, 6, [1, 2, 3, 6])
    unit, factor = style.hours_in(waits[1])
    names = ["1: separate teams", "2", "3", "6: one pool"]
    bars = style.bars(names, [wait * factor for wait in waits.values()], "Average wait", style.SERVING)
    drawn = style.chart(
        [bars], "Skills for each person", f"Average wait, {unit}", x={"type": "category"}, showlegend=False
    )
    gain = (waits[1] - waits[2]) / (waits[1] - waits[6]) if waits[1] > waits[6] else 1.0
    reading = (
        f"Six teams of {station.servers:,}, each with its own work. If each also learns its "
        f"neighbour's, in a ring, the wait falls from "
        f"{duration(waits[1] * HOUR)} to {duration(waits[2] * HOUR)}: {percent(min(gain, 1))} of what "
        f"one pool would gain. Simulated. Try your own on Teams."
    )
    return [Chart("Average wait against skills", drawn, reading, wide=True)]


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
