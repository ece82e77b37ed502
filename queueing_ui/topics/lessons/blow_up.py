"""Why do the last few percent of utilization hurt so much?"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from queueing_core import Station, solve
from queueing_core.base import Floats
from queueing_core.staffing import at_load, demand_steps, load_curve, load_of
from queueing_ui.kit.blocks import Answer, Block, Chart, Notes, Prompt, Table, if_other, weakest, written
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, percent
from queueing_ui.topics.lessons import picture
from queueing_ui.topics.lessons.inputs import BlowUp, BlowUpInputs, whose_figures
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.details import textbook_note
from queueing_ui.topics.line.measures import MEASURES, method_of
from queueing_ui.topics.line.overload import how_it_grows, is_overloaded

TITLE = "The blow-up"


def station_of(lesson: BlowUp) -> Station:
    idle = Station(
        arrival_rate=0,
        service_rate=HOUR / lesson.service_seconds,
        servers=lesson.servers,
        service_cv=lesson.service_cv,
    )
    return at_load(idle, lesson.load)


def _options(lesson: BlowUp) -> dict[str, Station]:
    station = station_of(lesson)
    if lesson.against == "servers" or lesson.measure == "p0":
        return {counted(c, "server"): replace(station, servers=c) for c in sorted({1, 3, 10, lesson.servers})}
    names = {0.0: "cv 0 (clockwork)", 1.0: "cv 1 (random)", 2.0: "cv 2 (erratic)"}
    return {
        names.get(cv, f"cv {figure(cv)}"): replace(station, service_cv=cv)
        for cv in sorted({*names, lesson.service_cv})
    }


def _shown(station: Station, measure: str) -> float:
    """P₀ is shown for random service, where it is exact for any team."""
    return getattr(solve(replace(station, service_cv=1) if measure == "p0" else station), measure)


@lru_cache(maxsize=32)
def _curves(lesson: BlowUp) -> tuple[dict[str, tuple[Floats, Floats]], str]:
    if lesson.measure == "p0":
        loads = np.linspace(0, 0.999, 60)
        return {
            name: (loads, np.array([_shown(at_load(option, load), "p0") for load in loads]))
            for name, option in _options(lesson).items()
        }, "exact"
    found = {name: load_curve(option) for name, option in _options(lesson).items()}
    curves = {name: (curve.loads, curve.figures[lesson.measure]) for name, curve in found.items()}
    return curves, weakest(*(curve.basis for curve in found.values()))


def _sentence(station: Station, load: float) -> str:
    if is_overloaded(load):
        return how_it_grows(station, load, "The line")
    less = load - min(0.1, load / 2)
    now, relaxed = (duration(solve(at_load(station, each)).Wq * HOUR) for each in (load, less))
    return (
        f"At {percent(load, 4)} utilization the average wait is {now}. "
        f"At {percent(less, 4)} it is {relaxed}: it is idle time that clears a line."
    )


def _top(lesson: BlowUp) -> float:
    if lesson.measure == "p0":
        return 1.0
    return _shown(at_load(replace(station_of(lesson), service_cv=1), 0.97), lesson.measure) or 1.0


def _picture(lesson: BlowUp) -> Chart:
    if is_overloaded(lesson.load):
        return picture.growing({"The line, on average": (station_of(lesson), 1)})
    measure, (curves, basis) = MEASURES[lesson.measure], _curves(lesson.assuming(load=0.5))
    reading = "Every curve is flat, then nearly vertical: it grows like 1/(1 − ρ)."
    if lesson.measure == "p0":
        reading = "One server is empty 1 − ρ of the time; a large team is almost never. For random service."
    return picture.against_load(
        curves,
        lesson.load,
        [_shown(at_load(option, lesson.load), lesson.measure) for option in _options(lesson).values()],
        reading + if_other(basis, "exact"),
        title=measure.title,
        kind=measure.kind,
        top=_top(lesson) * (10 if lesson.log and lesson.measure != "p0" else 1),
        log=lesson.log,
    )


def answer(inputs: BlowUpInputs) -> Answer:
    lesson = inputs.lesson
    station = station_of(lesson)
    how, notes, check = "Approximate, from an empty start.", [], None
    if not is_overloaded(lesson.load):
        result = solve(station)
        how = method_of(result)
        notes = [Notes("", [note]) for note in [textbook_note(station, result)] if note]
        check = check_of(1 / station.service_rate, {"": station})
    line = (
        f"{counted(lesson.servers, 'server')} at {percent(lesson.load, 3)}, "
        f"{duration(lesson.service_seconds)} a customer, cv {figure(lesson.service_cv)}."
    )
    return Answer(
        TITLE,
        _sentence(station, lesson.load),
        method=f"{whose_figures(inputs.blow_up, inputs.line)} {line} {how}".strip(),
        blocks=[_picture(lesson), *_at_any_load(lesson.assuming(load=0.9)), *notes],
        check=check,
    )


@lru_cache(maxsize=32)
def _at_any_load(lesson: BlowUp) -> tuple[Block, ...]:
    station = station_of(lesson)
    return _steps(station, lesson.first_load), *_prompts(station)


def _steps(station: Station, first_load: float) -> Table:
    rows, before = [], None
    for option, result in demand_steps(at_load(station, first_load), 0.2, most=30):
        if result is None:
            rows.append([load_of(option), option.arrival_rate, "no end", "no end", "–"])
            continue
        growth = "–" if before is None else f"+{percent(result.L / before - 1, 2)}"
        rows.append([load_of(option), option.arrival_rate, result.L, result.Wq * HOUR, growth])
        before = result.L
    columns: dict = {
        "Load (ρ)": "share",
        "λ per hour": "number",
        "Present (L)": "number",
        "Wait (Wq)": "time",
        "L grows by": "text",
    }
    return Table(
        "What each 20% more demand does",
        columns,
        rows[-8:],
        digits=4,
    )


def _prompts(station: Station) -> list[Prompt]:
    def wait(option: Station, load: float) -> float:
        return solve(at_load(option, load)).Wq * HOUR

    def pair(before: float, after: float, option: Station) -> str:
        return f"From {written(before, 'time')} to {written(after, 'time')} ({solve(option).basis})."

    random, steady = replace(station, service_cv=1), replace(station, service_cv=0)
    larger = at_load(replace(station, servers=10 * (station.servers or 1)), 0.9)
    return [
        Prompt(
            "Utilization rises from 90% to 95%. What happens to the wait?",
            pair(wait(station, 0.9), wait(station, 0.95), station) + " Half of the idle time is gone.",
        ),
        Prompt(
            "At 90%, service goes from random (cv 1) to clockwork (cv 0). Does the line vanish?",
            pair(wait(random, 0.9), wait(steady, 0.9), steady) + " Random arrivals cause the other half.",
        ),
        Prompt(
            "Ten times the servers and ten times the demand, still at 90%. The same wait?",
            pair(wait(station, 0.9), wait(larger, 0.9), larger) + " Large teams can run hotter.",
        ),
    ]
