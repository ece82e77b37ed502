"""The name and meaning of each result, defined once."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from queueing_core import InputError, Performance
from queueing_core.networks import NetworkPerformance
from queueing_ui.kit.blocks import Figure, Kind
from queueing_ui.kit.numbers import HOUR, duration
from queueing_ui.kit.spec import specs
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_TIME, Line
from queueing_ui.topics.line.target import Goals

UTILIZATION_HELP = "The share of time that servers are busy: work arriving over work they could do, λ/(cμ)."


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
        return f"{self.label} ({self.symbol})" if self.symbol else self.label

    def figure(
        self, value: float, basis: str, half_width: float = 0.0, baseline: float | None = None
    ) -> Figure:
        """From the core's value, in which times are hours."""
        scale = HOUR if self.kind == "time" else 1.0
        before = None if baseline is None else baseline * scale
        return Figure(
            self.title,
            value * scale,
            self.kind,
            basis,
            half_width * scale,
            (self.help if self.needs_tip else ""),
            "",
            before,
            self.better,
        )


MEASURES = {
    "p_wait": Measure(
        "Share who wait", "", "share", "Of all who turn up, those who enter and find no free server."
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

# The core's name for an input, and the title of its control.
_TITLES = {name: spec.title for name, spec in (specs(Goals) | specs(Line)).items()} | {
    "service_rate": SERVICE_TIME.title,
    "mean_patience": PATIENCE.title,
    "max_mean_wait": specs(Goals)["max_mean_wait_seconds"].title,
    "within": specs(Goals)["within_seconds"].title,
}


def explain(error: InputError) -> str:
    """The error's sentence, with a field of the core called what its control is called."""
    return error.sentence(_TITLES.get(error.field, error.field))


def within_label(within: float) -> str:
    return f"Served within {duration(within * HOUR)}"


def figures_of(
    result: Performance, members: Iterable[str], within: float = 0.0, baseline: Performance | None = None
) -> list[Figure]:
    found = []
    for member in members:
        measure = MEASURES[member]
        if member == "service_level":
            measure = Measure(within_label(within), "", "share", measure.help, "higher")
            value, before = result.service_level(within), baseline.service_level(within) if baseline else None
            half_width = result.half_width_at(member, within)
        else:
            value, before = getattr(result, member), getattr(baseline, member, None)
            half_width = (
                result.half_width_at("probabilities", 0)
                if member == "p0"
                else result.half_width.get(member, 0.0)
            )
        found.append(measure.figure(value, result.basis_of(member), half_width, before))
    return found


def method_of(result: Performance | NetworkPerformance) -> str:
    if result.basis == "simulated":
        return f"Simulated: {result.method.removeprefix('simulation of ')}; ± is a 95% interval."
    return f"{result.basis.capitalize()}: {result.method}."
