"""The name and meaning of each result, defined once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from queueing_core import InputError, Performance, Target
from queueing_core.networks import NetworkPerformance
from queueing_core.staffing import FIGURES, achieved, goals
from queueing_ui.kit.blocks import Figure, Kind, weakest
from queueing_ui.kit.numbers import HOUR, digits_against, duration
from queueing_ui.kit.section import specs
from queueing_ui.topics.line.inputs import PATIENCE, REPAIR, SERVICE_TIME, TIME_OUT, UPTIME, Line
from queueing_ui.topics.line.target import Goals

UTILIZATION_HELP = "The share of time that each is busy: work arriving over work that could be done."

_GENERAL = Line()


@dataclass(frozen=True)
class Measure:
    label: str
    symbol: str
    kind: Kind
    help: str
    better: Literal["lower", "higher", "neither"] = "lower"
    needs_tip: bool = False  # the others speak for themselves, and are in the glossary

    @property
    def title(self) -> str:
        return _GENERAL.label(self.label, self.symbol)

    def figure(self, value: float, basis: str, half_width: float = 0.0, line: Line = _GENERAL) -> Figure:
        """From the core's value, in which times are hours."""
        scale = HOUR if self.kind == "time" else 1.0
        return Figure(
            line.label(self.label, self.symbol),
            value * scale,
            self.kind,
            basis=basis,
            half_width=half_width * scale,
            help=self.help if self.needs_tip else "",
            better=self.better,
        )


MEASURES = {
    "p_wait": Measure(
        "Share who wait", "", "share", "Of all who turn up, those who enter and cannot be served at once."
    ),
    "Wq": Measure(
        "Average wait", "Wq", "time", "Time in line, over all who enter, those who give up included."
    ),
    "service_level": Measure("Service level", "", "share", specs(Goals)["service_level"].help, "higher"),
    "utilization": Measure("Utilization", "ρ", "share", UTILIZATION_HELP, "neither", True),
    "Lq": Measure("In line", "Lq", "number", "How many are waiting, averaged over time."),
    "L": Measure("In the system", "L", "number", "How many are waiting or being served, averaged over time."),
    "W": Measure("Total time", "W", "time", "Waiting plus service, over all who enter."),
    "p_block": Measure(
        "Turned away",
        "",
        "share",
        "Of all who turn up, those who find the room full or balk.",
        needs_tip=True,
    ),
    "p_abandon": Measure(
        "Give up", "", "share", "Of all who turn up, those who leave the line unserved.", needs_tip=True
    ),
    "p0": Measure("Nobody present", "P₀", "share", "The share of time that the system is empty.", "neither"),
    "effective_arrival_rate": Measure(
        "Entering per hour", "λe", "number", "Arrivals less those turned away.", "higher"
    ),
    "throughput": Measure("Served per hour", "", "number", "Completed services.", "higher"),
}

_RARE = 1e-4  # below this a share is not written out, but of time-outs even one in a million is of interest
# The core's name for an input, and the title of its control.
TITLES = {name: spec.title for name, spec in (specs(Goals) | specs(Line)).items()} | {
    "service_rate": SERVICE_TIME.title,
    "mean_patience": PATIENCE.title,
    "max_wait": TIME_OUT.title,
    "mean_uptime": UPTIME.title,
    "mean_repair": REPAIR.title,
    "max_mean_wait": specs(Goals)["max_mean_wait_seconds"].title,
    "within": specs(Goals)["within_seconds"].title,
}


def explain(error: InputError) -> str:
    """The error's sentence, with a field of the core called what its control is called."""
    return error.sentence(TITLES.get(error.field, error.field))


def within_label(within: float, line: Line = _GENERAL) -> str:
    return f"{line.term('Served')} within {duration(within * HOUR, 4)}"


def figures_of(
    result: Performance, members: Iterable[str], within: float = 0.0, line: Line = _GENERAL
) -> list[Figure]:
    found = []
    for member in members:
        measure = MEASURES[member]
        if member == "service_level":
            measure = replace(measure, label=within_label(within, line))
            value, half_width = result.service_level(within), result.half_width_at(member, within)
        elif member == "p0":
            value, half_width = result.p0, result.half_width_at("probabilities", 0)
        else:
            value, half_width = getattr(result, member), result.half_width.get(member, 0.0)
        found.append(measure.figure(value, result.basis_of(member), half_width, line))
    return found


def against_target(result: Performance, members: Iterable[str], target: Target, line: Line) -> list[Figure]:
    """The same figures, with more digits where one is close to its goal."""
    bounds = {FIGURES[goal]: bound for goal, bound in goals(target).items() if goal != "max_mean_wait"}
    figures = []
    for member in members:
        if member == "done":
            label = f"Done within {duration((target.done_within or 0) * HOUR, 4)}"
            done = achieved(result, target, member)
            shown = Figure(label, done, "share", basis=result.basis_of(member), better="higher")
        else:
            [shown] = figures_of(result, [member], target.within or 0.0, line)
        if member in bounds:
            shown = replace(shown, digits=digits_against(float(shown.value or 0), bounds[member]))
        if member == "p_abandon" and line.timeout_seconds and result.p_abandon < _RARE:
            shown = replace(shown, digits=4)
        figures.append(shown)
    return figures


def outside_figure(line: Line, result: Performance) -> Figure:
    """The members of a population who are neither waiting nor being served."""
    return Figure(
        line.label("Outside", "K − L"),
        (line.population or 0) - result.L,
        "number",
        basis=result.basis,
        half_width=result.half_width.get("L", 0),
        help="On average, those neither waiting nor being served.",
        better="higher",
        digits=3,
    )


def as_sure_as(line: Line, figures: Sequence[Figure]) -> list[Figure]:
    """None of them is exact if the arrivals are a forecast."""
    of_the_rate = "approximate" if line.rate_is_forecast else "exact"
    return [replace(each, basis=weakest(each.basis, of_the_rate)) for each in figures]


def basis_in_words(line: Line, result: Performance) -> str:
    """The basis, beside the assumption most likely to be false."""
    if result.basis != "exact":
        return method_of(result)
    if line.rate_is_forecast:
        return "Approximate: the arrivals are a forecast, and no margin is added for its error."
    if line.station().service_cv != 1 and result.p_wait and line.service_shape == "gamma" and line.service_cv:
        return "Exact for steady demand and gamma-shaped times; peaks make it worse."
    if line.population:
        doubt = f"if {line.term('Arrivals').lower()} come at random, each apart from the others"
    else:
        doubt = "for steady demand; peaks make it worse"
    return f"Exact {doubt}."


def method_of(result: Performance | NetworkPerformance) -> str:
    if result.basis == "simulated":
        return f"Simulated: {result.method.removeprefix('simulation of ')}; ± is a 95% interval."
    return f"{result.basis.capitalize()}: {result.method}."
