"""How long until steady state?"""

from dataclasses import replace

import numpy as np

from queueing_core import Performance, Station, UnstableError, solve
from queueing_core.base import OF_A_CHAIN, Floats, can_wait, features_of, nearest_chain, occupancy_of
from queueing_core.models import (
    Course,
    SamplePath,
    Spread,
    course,
    longest_course,
    prospect,
    rough_settling_time,
    settling_time,
)
from queueing_core.simulation import System, entered, follow, stop_for
from queueing_core.staffing import at_load, load_of
from queueing_core.text import write_length
from queueing_ui.kit.blocks import Answer, Block, Cell, Chart, Prompt, Table
from queueing_ui.kit.numbers import HOUR, amount, capital, duration, figure, percent, time_unit
from queueing_ui.kit.style import Drawing
from queueing_ui.topics.lessons import charts
from queueing_ui.topics.lessons.inputs import WarmUpInputs
from queueing_ui.topics.line.charts import load_curves

TITLE = "Warm-up"
_MOST_TRACED = 3000
_SETTINGS_KEPT = ("capacity", "waiting_places", "patience_seconds")
_WHAT_IS_LEFT_OUT = (
    "This lesson takes arrivals, service and patience as random (cv 1), whatever you set on What if. It "
    "leaves out groups and retries, and breakdowns only slow the service."
)


def _ahead(station: Station, present: int, until: float) -> Course:
    return course(station, present, until * np.linspace(0, 1, 121) ** 1.5)


def _settling(station: Station, present: int, steady: Performance) -> tuple[float | None, float]:
    """When it settles, if that is within reach, and a span of time that shows it."""
    limit = longest_course(station, present)
    until = min(2 * rough_settling_time(station), limit)
    while (found := settling_time(_ahead(station, present, until), steady.L)) is None and until < limit:
        until = min(4 * until, limit)
    return found, min(1.6 * found, limit) if found else until


def _round_moment(hours: float) -> float:
    """So that the moment which is printed is the very one that is worked out."""
    unit = time_unit(hours * HOUR)[1] / HOUR
    return float(f"{hours / unit:.2g}") * unit


def answer(inputs: WarmUpInputs) -> Answer:
    lesson, line = inputs.warm_up, inputs.line
    station = nearest_chain(line.station())
    start = f"Starting with {lesson.present:,} present" if lesson.present else "Opening empty"
    limit, growth = longest_course(station, lesson.present), 0.0
    try:
        steady = solve(station)
        settles, until = _settling(station, lesson.present, steady)
        if settles is None:
            when = f"takes more than {duration(until * HOUR)} to come"
        else:
            when = f"takes {duration(settles * HOUR)} to come" if settles else "is from the start"
        sentence = (
            f"{start}, the line {when} within 5% of its long-run average of {amount(steady.L)} present."
        )
    except UnstableError as error:
        steady, growth, until = None, error.growth_rate, 60 / station.service_rate
        pace = (
            f"in the end it grows by λ − cμ = {line.rate(growth)}"
            if growth > 1e-12 * station.arrival_rate
            else "with no slack, it drifts upwards ever more slowly"
        )
        sentence = f"{start}, the line never settles: {pace}."
    until = lesson.until_seconds / HOUR if lesson.until_seconds else until
    at = _round_moment(until / 5) if lesson.at_seconds is None else lesson.at_seconds / HOUR
    warnings = (
        [f"Looking ahead is limited to {duration(limit * HOUR)} at these rates."]
        if max(at, until) > limit
        else []
    )
    if not features_of(line.station()) <= OF_A_CHAIN:
        warnings.append(_WHAT_IS_LEFT_OUT)
    until, at = min(max(until, at), limit), min(at, limit)
    found, then = (
        _ahead(station, lesson.present, until),
        course(station, lesson.present, np.array([at])).spreads[0],
    )
    guide = (
        ("Steady state", np.full(len(found.times), steady.L))
        if steady
        else ("Slope λ − cμ", np.maximum(found.L[-1] - growth * (until - found.times), 0))
    )
    paths = _paths(station, lesson.present, until, lesson.paths)
    many = (
        "; too many customers to draw single paths"
        if lesson.paths and not paths
        else ("; the thin paths are simulated" if paths else "")
    )
    moment = write_length(at * HOUR, 6)
    settings = ", ".join([line.summary(), *line.further_settings(among=_SETTINGS_KEPT)])
    return Answer(
        TITLE,
        sentence,
        method=f"{capital(settings)}. Exact: the birth-death chain over time.",
        warnings=warnings,
        blocks=[
            Chart(
                "The approach to steady state",
                charts.approach(found.times, found.L, paths, guide, (at, then.mean)),
                f"The average is exact{many}.",
            ),
            Chart(
                f"The chances after {moment}",
                _chances(then, steady, moment),
                f"L is then {figure(then.mean, 6)}, and P₀ is {figure(then.over(0, 1)[0], 6)}.",
            ),
            *([_waits(station, found, steady, at, then)] if can_wait(station) else []),
            _each_state(found),
            _nearing_one(station),
            *_prompts(station),
        ],
        details={"The figures at time t": lambda: [_table(station, then, moment)]},
    )


def _paths(station: Station, present: int, until: float, count: int) -> list[tuple[Floats, Floats]]:
    expected = present + station.arrival_rate * (station.population or 1) * until
    if not 0 < expected <= _MOST_TRACED:
        return []
    system, paths = System(stops=(replace(stop_for(station), present=present),)), []
    for seed in range(count):
        trace = follow(system, int(1.2 * expected + 50), seed, until)
        trace = entered(trace)
        paths.append(SamplePath(trace["arrival"], trace["start"], trace["end"], until).present())
    return paths


def _likely(spread: Spread) -> tuple[int, int]:
    low, high = spread.first + np.searchsorted(np.cumsum(spread.p), [0.0005, 0.995])
    return int(low), int(high) + 2


def _chances(then: Spread, steady: Performance | None, moment: str) -> Drawing:
    low, high = _likely(then)
    stride = (high - low) // 60 + 1
    chances = {f"After {moment}": then.over(low, high)[::stride]}
    if steady:
        chances["Steady state"] = occupancy_of(steady).between(low, high - 1)[::stride]
    return charts.chances_side_by_side(np.arange(low, high, stride, dtype=float), chances, "Chance, Pₙ(t)")


def _waits(station: Station, found: Course, steady: Performance | None, at: float, then: Spread) -> Chart:
    waits, here = (
        np.array([prospect(station, spread).Wq for spread in found.spreads]),
        prospect(station, then),
    )
    reading = (
        f"Of those who come at time {duration(at * HOUR)}, {percent(here.p_wait, 3)} wait, and the average "
        f"wait is {duration(here.Wq * HOUR, 4)}."
    )
    if steady:
        reading += f" In the long run it is {duration(steady.Wq * HOUR, 4)}."
    drawn = charts.waits_over_time(found.times, waits, steady.Wq if steady else None, (at, here.Wq))
    return Chart("The wait, by the time of arrival", drawn, reading)


def _each_state(found: Course) -> Chart:
    low, high = _likely(found.spreads[-1])
    states = sorted(
        {found.spreads[0].first, *np.linspace(low, low + (high - low) // 2, 4).astype(int).tolist()}
    )
    chances = {f"n = {n:,}": np.array([spread.over(n, n + 1)[0] for spread in found.spreads]) for n in states}
    return Chart(
        "Each number's chance over time",
        charts.chances_over_time(found.times, chances),
        "The starting number is certain at first, and then forgotten.",
    )


def _unlimited(station: Station) -> Station:
    return Station(arrival_rate=0, service_rate=station.service_rate, servers=station.servers or 1)


def _nearing_one(station: Station) -> Chart:
    loads, plain = 1 - np.geomspace(0.95, 0.02, 24), _unlimited(station)
    times = np.array([rough_settling_time(at_load(plain, load)) for load in loads])
    load = load_of(station)
    here = (
        (load, rough_settling_time(station))
        if replace(station, arrival_rate=0.0) == plain and 0 < load <= 0.98
        else None
    )
    drawn = load_curves(
        {"From empty": (loads, times)},
        "Time to settle",
        here,
        is_time=True,
        top=max(times[-6], 1.3 * here[1] if here else 0),
    )
    return Chart(
        "Settling takes for ever as ρ nears 100%",
        drawn,
        "It grows like 1/(1 − ρ)², faster than the line itself. Approximate, "
        "for unlimited room and patience.",
    )


def _prompts(station: Station) -> list[Block]:
    one = Station(arrival_rate=0, service_rate=station.service_rate)

    def settles(load: float, present: int = 0) -> str:
        option = at_load(one, load)
        return duration((_settling(option, present, solve(option))[0] or 0) * HOUR)

    later = 100 / one.service_rate
    grown = course(at_load(one, 1.2), 0, np.array([later])).L[0]
    return [
        Prompt(
            "One such server goes from 80% to 90% busy. Does settling take twice as long?",
            f"About four times: from {settles(0.8)} to {settles(0.9)} (exact).",
        ),
        Prompt(
            "With one server at 80%, which settles sooner: opening empty, or with 20 already present?",
            f"Empty takes {settles(0.8)}; with 20 it takes {settles(0.8, 20)} (exact). "
            "A backlog drains only at the spare capacity.",
        ),
        Prompt(
            f"One server gets 20% more than it can do. How many are present after {duration(later * HOUR)}?",
            f"{figure(grown)} on average (exact): 20 from the excess, "
            "and the rest from idle moments early on.",
        ),
    ]


def _table(station: Station, then: Spread, moment: str) -> Table:
    low, high = _likely(then)
    high = min(high, low + 500)
    arriving = prospect(station, then)
    rows = [
        ("Average present, L(t)", then.mean),
        ("Average in line, Lq(t)", then.beyond(station.servers or np.inf)),
        ("Average wait of an arrival, Wq(t)", Cell(arriving.Wq * HOUR, "time")),
        ("Chance that an arrival waits", arriving.p_wait),
        *(
            (f"P{n}", chance)
            for n, chance in zip(range(low, high), then.over(low, high).tolist(), strict=True)
        ),
    ]
    return Table(f"After {moment}", {"Figure": "text", "Value": "number"}, rows, digits=8)
