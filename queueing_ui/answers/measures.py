"""The name and meaning of each result, defined once."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from queueing_core import InputError, Performance
from queueing_core.networks.network import NetworkPerformance
from queueing_ui.answers.blocks import Figure, Kind
from queueing_ui.inputs.workspace import SPECS
from queueing_ui.text.numbers import HOUR, duration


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
            self.help * self.needs_tip,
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
    "service_level": Measure("Service level", "", "share", SPECS["target.service_level"].help, "higher"),
    "utilization": Measure("Utilization", "ρ", "share", SPECS["blow_up.load"].help, "neither", True),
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

_INPUTS = {
    "service_rate": "line.service_seconds",
    "mean_patience": "line.patience_seconds",
    "max_mean_wait": "target.max_mean_wait_seconds",
    "within": "target.within_seconds",
    "values": "simulate.service_times",
    "weights": "simulate.service_times",
    "mean": "simulate.service_times",
    "deviation": "simulate.deviation_seconds",
}


def explain(error: InputError) -> str:
    """The error's sentence, with a field of the core called what its control is called."""
    paths = [
        _INPUTS.get(error.field, ""),
        *(f"{part}.{error.field}" for part in ("line", "target", "simulate")),
    ]
    return error.sentence(next((SPECS[path].title for path in paths if path in SPECS), error.field))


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
