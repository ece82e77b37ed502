"""The controls of the lessons."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from queueing_core import InputError, solve
from queueing_core.base import Floats, nearest_chain, require_stable
from queueing_core.models import rates_of
from queueing_core.text import MINUTE, write_number
from queueing_ui.kit.numbers import HOUR, figure, listed
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import SCALES, SMALLEST, Rows, Spec
from queueing_ui.topics.line.chances import COUNT
from queueing_ui.topics.line.inputs import ARRIVALS, PERIOD, PERIODS, SERVERS, SERVICE_CV, SERVICE_TIME, Line
from queueing_ui.topics.line.measures import UTILIZATION_HELP

MEASURES = {"L": "In the system (L)", "Lq": "In line (Lq)", "W": "Total time (W)", "Wq": "Wait (Wq)"}
MEASURE = Spec("Show", kind="choice", choices=MEASURES)
LOAD = Spec(
    "Utilization",
    UTILIZATION_HELP,
    "share",
    "ρ",
    low=0.01,
    high=2,
    slider=(0.01, 1.2),
    plausible=(0.02, 1.99),
)
FEW_SERVERS = replace(SERVERS, blank="", high=100_000)


class BlowUp(Section):
    load: Annotated[float, LOAD] = 0.9
    servers: Annotated[int, FEW_SERVERS] = 1
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    service_seconds: Annotated[float, SERVICE_TIME] = 360.0
    measure: Annotated[
        str, replace(MEASURE, choices=MEASURES | {"p0": "Nobody present (P₀), by team size"})
    ] = "L"
    against: Annotated[
        str, Spec("Compare", kind="choice", choices={"cv": "Variability", "servers": "Team size"})
    ] = "cv"
    log: Annotated[bool, Spec("Logarithmic scale", kind="flag")] = False
    first_load: Annotated[float, replace(LOAD, label="Start the table at", high=0.9999, slider=None)] = 0.5


class Pooling(Section):
    load: Annotated[float, LOAD] = 5 / 6
    servers: Annotated[int, replace(FEW_SERVERS, low=2, slider=(2, 20))] = 3
    service_seconds: Annotated[float, SERVICE_TIME] = 30.0
    measure: Annotated[str, MEASURE] = "Wq"
    rule: Annotated[
        str,
        Spec(
            "In the animation, pick a line",
            kind="choice",
            choices={"random": "At random", "shortest": "By which is shortest"},
        ),
    ] = "random"
    # Once a rate has been typed, it is the arrivals that stay as the rest changes, and the load follows.
    arrivals_an_hour: Annotated[
        float | None, replace(ARRIVALS, low=SMALLEST, blank="by the load", slider=None)
    ] = None
    period: Annotated[str, PERIOD] = "minute"

    @property
    def hourly_rate(self) -> float:
        return self.load * self.servers * HOUR / self.service_seconds

    def per_period(self, hourly: float) -> float:
        return float(f"{hourly * PERIODS[self.period] / HOUR:.12g}")


def _minutes(label: str, blank: str = "") -> Spec:
    return Spec(label, "In minutes.", high=1e6, blank=blank)


PATH = Spec(
    "Customers, in minutes",
    "Give each an arrival, and a departure or a service time.",
    "table",
    high=100,
    columns={
        "arrives": _minutes("Arrives"),
        "leaves": _minutes("Leaves", "worked out"),
        "service": _minutes("Service", "worked out"),
    },
)
_PATH_LENGTH = 10
_STEADY = 1e-3  # a cv below this is clockwork
DOCTOR: dict[str, Any] = {
    "customers": [(10 * n, "", minutes) for n, minutes in enumerate((9, 12, 9, 9, 9))],
    "until": 50,
}


class Little(Section):
    customers: Annotated[Rows, PATH] = PATH.check([(0, 2), (3, 8), (5, 10), (7, 14), (16, 20)])
    servers: Annotated[int, replace(FEW_SERVERS, slider=(1, 5))] = 1
    until: Annotated[
        float | None,
        Spec(
            "Watch until minute",
            "Stop early to leave some customers inside.",
            symbol="T",
            low=SMALLEST,
            high=1e7,
            blank="the last leaves",
        ),
    ] = None


def _path(
    seed: int, gap: float, service: float, arrival_cv: float = 1, service_cv: float = 1
) -> dict[str, Any]:
    """Ten customers with gamma times of these means, in minutes. They are rounded to be added up by hand."""
    rng = np.random.default_rng(seed)
    grain = 10 ** math.floor(math.log10(min(gap, service)) - 1)

    def times(mean: float, cv: float) -> Floats:
        drawn = rng.gamma(cv**-2, mean * cv**2, _PATH_LENGTH) if cv > _STEADY else np.full(_PATH_LENGTH, mean)
        return np.maximum(np.round(drawn / grain), 1) * grain

    arrivals, services = np.cumsum(times(gap, arrival_cv)), times(service, service_cv)
    return {
        "customers": PATH.check(
            [(write_number(a, 10), "", write_number(s, 10)) for a, s in zip(arrivals, services, strict=True)]
        ),
        "until": None,
    }


class WarmUp(Section):
    present: Annotated[int, Spec("Present at the start", kind="whole", high=100_000, slider=(0, 40))] = 0
    at_seconds: Annotated[
        float | None,
        Spec(
            "Look closely at", "The moment whose chances are shown.", "time", "t", blank="a fifth of the way"
        ),
    ] = None
    until_seconds: Annotated[
        float | None, Spec("Look ahead", kind="time", low=SMALLEST, blank="until it settles")
    ] = None
    paths: Annotated[int, Spec("Simulated paths", kind="whole", high=10, slider=(0, 10))] = 2


RATES = Spec(
    "Rates per hour",
    "A row's rates hold until the next row; the last row's hold for every longer line.",
    "table",
    high=500,
    columns={
        "from": Spec("From n", "The number present from which these rates hold.", "whole", high=2000),
        "arrival_rate": Spec("λ(n)", "The rate at which customers enter."),
        "service_rate": Spec("μ(n)", "The rate at which they leave, from all servers together.", blank="0"),
    },
)
PRESETS = {
    name: RATES.check(rows)
    for name, rows in {
        "Balking": [(0, 1, 0), (1, 0.5, 1), (2, 0.25, 1), (3, 0, 1)],
        "A server who speeds up": [(0, 10, 0), (1, 10, 8), (2, 10, 11), (3, 10, 14), (4, 10, 16)],
        "A second till when the line is long": [(0, 25, 0), (1, 25, 20), (4, 25, 40)],
        "Five machines, one repairer": [(n, 5 - n, (6 if n else 0)) for n in range(6)],
    }.items()
}


class BirthDeath(Section):
    rates: Annotated[Rows, RATES] = PRESETS["Balking"]
    scale: Annotated[
        float, Spec("Demand", "Scales every λ(n).", "share", high=100, plausible=SCALES, slider=(0.25, 2))
    ] = 1.0
    count: Annotated[int, COUNT] = 2
    servers: Annotated[
        int | None,
        replace(
            SERVERS,
            help="Only to tell those who wait from those in service. The rates stay as in the table.",
            blank="for Lq and Wq",
            slider=None,
        ),
    ] = None

    def read(self) -> tuple[Floats, Floats]:
        rows = self.rows("rates")
        starts = [row["from"] for row in rows]
        if starts[:1] != [0] or sorted(set(starts)) != starts:
            raise InputError(RATES.label, ..., "From n must begin at 0 and rise from row to row")
        held = np.diff([*starts, starts[-1] + 1])
        births, deaths = (
            np.repeat([row[name] or 0.0 for row in rows], held) for name in ("arrival_rate", "service_rate")
        )
        return births * self.scale, deaths


class WarmUpInputs(NamedTuple):
    """The sections that this answer reads."""

    warm_up: WarmUp
    line: Line


def _of_the_line(line: Line) -> dict[str, Any]:
    """Nothing unless it is the user's, and has a utilization."""
    if line.is_example or line.servers is None or line.population:
        return {}
    load = line.arrival_rate / PERIODS[line.period] * line.service_seconds / line.servers
    found = {"load": float(f"{load:.12g}"), "servers": line.servers, "service_seconds": line.service_seconds}
    return found | {"service_cv": line.service_spread, "period": line.period}


def _borrowed(lesson: Section, line: Line) -> dict[str, Any]:
    """The figures of the user's line that the lesson can take, where it has not been given its own."""
    found = {}
    for name, value in _of_the_line(line).items():
        if name in specs(type(lesson)) and not lesson.is_given(name):
            with suppress(InputError):
                found[name] = specs(type(lesson))[name].check(value)
    return found


def whose_figures(lesson: Section, line: Line) -> str:
    """A sentence or two on those that were not set in the lesson itself."""
    spec_of = specs(type(lesson))
    borrowed = _borrowed(lesson, line)
    main = [name for name in ("load", "servers", "service_seconds") if not lesson.is_given(name)]
    if getattr(lesson, "arrivals_an_hour", None):
        main = [name for name in main if name != "load"]
    if not borrowed:
        return "An example." if len(main) == 3 else ""

    def in_words(names: list[str]) -> str:
        values = dict(lesson) | borrowed
        return listed(
            [f"{spec_of[name].label.lower()} {spec_of[name].write(values[name], 3)}" for name in names]
        )

    sentences = []
    if own := [name for name in main if name in borrowed]:
        sentences.append(f"From your line on What if: {in_words(own)}.")
        in_the_lesson = {"arrival_rate", *spec_of}
        if "service_cv" in borrowed:
            in_the_lesson.add("stages")  # they are what gives that cv
        sentences += what_is_left_out(line, in_the_lesson)
    if others := [name for name in main if name not in borrowed]:
        sentences.append(f"The example's: {in_words(others)}.")
    return " ".join(sentences)


def about_the_arrivals(lesson: Pooling, line: Line) -> str:
    """The lesson keeps a line's utilization, so more servers than the line has come with more arrivals."""
    if not _of_the_line(line) or not line.arrival_rate or lesson.is_given("service_seconds"):
        return ""
    own = line.arrival_rate * HOUR / PERIODS[line.period]
    if math.isclose(own, lesson.hourly_rate):
        return ""
    return (
        f"The arrivals here are {figure(lesson.hourly_rate / own)} times your line's "
        f"{figure(line.arrival_rate, 4)} per {line.period}."
    )


def what_is_left_out(line: Line, in_the_lesson: Collection[str]) -> list[str]:
    """One sentence, or none."""
    left_out = line.further_settings(among=specs(Line).keys() - in_the_lesson)
    return [f"This lesson leaves out your {listed(left_out)}."] if left_out else []


class BlowUpInputs(NamedTuple):
    blow_up: BlowUp
    line: Line

    @property
    def lesson(self) -> BlowUp:
        return self.blow_up.assuming(**_borrowed(self.blow_up, self.line))


class PoolingInputs(NamedTuple):
    pooling: Pooling
    line: Line

    @property
    def lesson(self) -> Pooling:
        lesson = self.pooling.assuming(**_borrowed(self.pooling, self.line))
        if lesson.arrivals_an_hour is None:
            return lesson
        return lesson.assuming(load=lesson.arrivals_an_hour * lesson.service_seconds / HOUR / lesson.servers)


class LittleInputs(NamedTuple):
    little: Little
    line: Line

    def random_path(self, seed: int) -> dict[str, Any]:
        """At the pace of the user's line, if there is one and its times fit the table."""
        line = self.line
        if not line.is_example and line.arrival_rate:
            with suppress(InputError):
                station = line.station()
                rate = station.arrival_rate
                if station.population:
                    rate = solve(nearest_chain(station)).effective_arrival_rate
                gap, service = HOUR / rate / MINUTE, line.service_seconds / MINUTE
                path = _path(seed, gap, service, station.arrival_cv, station.service_cv)
                path["servers"] = min(line.servers or _PATH_LENGTH, _PATH_LENGTH)
                Little(**path).rows("customers")
                return path
        return _path(seed, gap=3, service=2.5)

    @property
    def is_of_the_line(self) -> bool:
        return not self.little.is_given("customers") and "servers" in self.random_path(0)

    @property
    def lesson(self) -> Little:
        if not self.is_of_the_line:
            return self.little
        drawn = self.random_path(0)
        return self.little.assuming(**{name: drawn[name] for name in drawn if not self.little.is_given(name)})


class BirthDeathInputs(NamedTuple):
    birth_death: BirthDeath
    line: Line

    def _rates_of_the_line(self) -> Rows:
        """No rows unless the line is the user's, has a steady state, and fits the table."""
        if self.line.is_example or self.birth_death.is_given("rates"):
            return ()
        try:
            station = nearest_chain(self.line.station())
            require_stable(station)
            births, deaths = rates_of(station)
            rows = [
                (n, f"{up:.12g}", f"{down:.12g}")
                for n, (up, down) in enumerate(zip(births, deaths, strict=True))
            ]
            changes = [row for row, before in zip(rows, [(), *rows], strict=False) if row[1:] != before[1:]]
            RATES.read_rows(RATES.check(changes))
        except InputError:
            return ()
        return RATES.check(changes)

    @property
    def is_of_the_line(self) -> bool:
        return bool(self._rates_of_the_line())

    @property
    def lesson(self) -> BirthDeath:
        lesson, rates = self.birth_death, self._rates_of_the_line()
        if not rates:
            return lesson
        servers = lesson.servers if lesson.is_given("servers") else self.line.servers
        return lesson.assuming(rates=rates, servers=servers)
