"""Why do the last few percent of utilization hurt so much?"""

from dataclasses import replace

from queueing_core import Station, solve
from queueing_core.staffing import at_load, demand_steps, load_curve, load_of
from queueing_ui.kit.blocks import Answer, Chart, Prompt, Table, if_other, weakest, written
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, percent
from queueing_ui.topics.lessons.inputs import BlowUp
from queueing_ui.topics.line import charts
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.measures import MEASURES, method_of

TITLE = "The blow-up"


def station_of(lesson: BlowUp) -> Station:
    idle = Station(
        arrival_rate=0,
        service_rate=HOUR / lesson.service_seconds,
        servers=lesson.servers,
        service_cv=lesson.service_cv,
    )
    return at_load(idle, lesson.load)


def answer(lesson: BlowUp) -> Answer:
    station, measure = station_of(lesson), MEASURES[lesson.measure]
    result, relaxed = solve(station), solve(at_load(station, lesson.load - min(0.1, lesson.load / 2)))
    if lesson.against == "cv":
        names = {0.0: "cv 0 (clockwork)", 1.0: "cv 1 (random)", 2.0: "cv 2 (erratic)"}
        options = {
            names.get(cv, f"cv {figure(cv)}"): replace(station, service_cv=cv)
            for cv in sorted({*names, lesson.service_cv})
        }
    else:
        options = {
            counted(c, "server"): replace(station, servers=c) for c in sorted({1, 3, 10, lesson.servers})
        }
    found = {name: load_curve(option) for name, option in options.items()}
    curves = {name: (curve.loads, curve.figures[lesson.measure]) for name, curve in found.items()}
    value = getattr(result, lesson.measure)
    top = max(1.5 * value, getattr(solve(at_load(replace(station, service_cv=1), 0.96)), lesson.measure))
    drawn = charts.load_curves(
        curves, measure.title, (lesson.load, value), top=top, log=lesson.log, is_time=measure.kind == "time"
    )
    basis = weakest(*(curve.basis for curve in found.values()))
    return Answer(
        TITLE,
        f"At {percent(lesson.load)} utilization the average wait is {duration(result.Wq * HOUR)}. "
        f"At {percent(relaxed.utilization)} it is {duration(relaxed.Wq * HOUR)}: "
        "it is idle time that clears a line.",
        method=f"{counted(lesson.servers, 'server')}, {duration(lesson.service_seconds)} a customer. "
        f"{method_of(result)}",
        blocks=[
            Chart(
                f"{measure.title} against utilization",
                drawn,
                "Every curve is flat, then nearly vertical: it grows like 1/(1 − ρ)."
                + if_other(basis, "exact"),
            ),
            _steps(station, lesson.first_load),
            *_prompts(station),
        ],
        check=check_of(1 / station.service_rate, {"": station}),
    )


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
        half=True,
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
