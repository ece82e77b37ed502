"""A lesson's picture at every stop of its slider, so that the browser has only to show one.

Places run from 0 to 1, across from the left and up from the bottom.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from queueing_core import Station
from queueing_core.base import Floats, work
from queueing_core.models import line_under_overload
from queueing_core.staffing import at_load
from queueing_ui.kit import style
from queueing_ui.kit.blocks import Kind, written
from queueing_ui.kit.numbers import HOUR, duration, figure, percent

STOPS = tuple(stop / 100 for stop in range(1, 121))
SERVICES_WATCHED = 600  # at each server, in the picture of a line that grows


def is_overloaded(load: float) -> bool:
    return load > 1 - 1e-9


@dataclass(frozen=True)
class Axis:
    """From 0 to `top` or, if `log`, over four powers of ten."""

    title: str
    top: float
    label: Callable[[float], str] = figure
    log: bool = False

    def places(self, values: Floats) -> Floats:
        shares = np.asarray(values) / self.top
        return np.clip(1 + np.log10(shares + 1e-300) / 4 if self.log else shares, 0, 50).round(4)

    def drawn(self) -> dict[str, Any]:
        power = 10.0 ** math.floor(math.log10(self.top / 5))
        step = next(power * size for size in (1, 2, 5, 10) if self.top / (power * size) <= 6.5)
        ticks = np.arange(0, self.top * 1.001, step)
        if self.log:
            ticks = 10.0 ** (math.floor(math.log10(self.top)) - np.arange(4))
        return {
            "title": self.title,
            "ticks": list(zip(self.places(ticks).tolist(), map(self.label, ticks.tolist()), strict=True)),
        }


class Frame(NamedTuple):
    """`lines` and `marks` are drawn on one of the picture's `panel`s, in the order of its legend."""

    sentence: str
    panel: int
    lines: list[list[list[float]]]
    marks: list[tuple[float, float, str]]


def panel(x: Axis, y: Axis, curves: Mapping[str, tuple[Floats, Floats] | None], basis: str) -> dict[str, Any]:
    """A curve that is None is only named: each frame brings its own."""
    series = [
        {"name": name, "colour": style.series(at)[0], "points": _points(x, y, *curve) if curve else []}
        for at, (name, curve) in enumerate(curves.items())
    ]
    return {"x": x.drawn(), "y": y.drawn(), "series": series, "basis": basis}


def _points(x: Axis, y: Axis, across: Floats, up: Floats) -> list[list[float]]:
    return np.column_stack([x.places(across), y.places(up)]).tolist()


@dataclass(frozen=True)
class AgainstLoad:
    """The panel for loads below 100%. Times come in hours."""

    title: str
    kind: Kind
    top: float
    log: bool = False

    @property
    def _factor(self) -> float:
        return style.hours_in(self.top)[1] if self.kind == "time" else 1.0

    @property
    def _axes(self) -> tuple[Axis, Axis]:
        title = f"{self.title}, {style.hours_in(self.top)[0]}" if self.kind == "time" else self.title
        label = percent if self.kind == "share" else figure
        return Axis("Utilization (ρ)", 1, percent), Axis(title, self.top * self._factor, label, self.log)

    def panel(self, curves: Mapping[str, tuple[Floats, Floats]], basis: str) -> dict[str, Any]:
        return panel(
            *self._axes,
            {name: (loads, values * self._factor) for name, (loads, values) in curves.items()},
            basis,
        )

    def frame(self, sentence: str, load: float, values: Sequence[float]) -> Frame:
        heights = np.minimum(self._axes[1].places(np.multiply(values, self._factor)), 1).tolist()
        labels = [written(value * (HOUR if self.kind == "time" else 1), self.kind) for value in values]
        return Frame(
            sentence, 0, [], [(load, height, label) for height, label in zip(heights, labels, strict=True)]
        )


@dataclass(frozen=True)
class OverTime:
    """The panel for 100% and more. Each line is a station, and how many copies of it there are."""

    lines: Mapping[str, tuple[Station, int]]
    hours: float

    def waiting(self, load: float) -> list[Floats]:
        times = self.hours * np.linspace(0, 1, 25) ** 2
        return [
            copies * line_under_overload(at_load(station, load), times)
            for station, copies in self.lines.values()
        ]

    @property
    def _axes(self) -> tuple[Axis, Axis]:
        unit, factor = style.hours_in(self.hours)
        top = 1.1 * max(line[-1] for line in self.waiting(STOPS[-1]))
        return Axis(f"Time since opening, {unit}", self.hours * factor), Axis("Waiting in line", top)

    def panel(self) -> dict[str, Any]:
        return panel(*self._axes, dict.fromkeys(self.lines), "approximate")

    def frame(self, sentence: str, load: float) -> Frame:
        (x, y), waiting = self._axes, self.waiting(load)
        lines = [_points(x, y, x.top * np.linspace(0, 1, len(line)) ** 2, line) for line in waiting]
        marks = [
            (1.0, min(points[-1][1], 1), figure(round(line[-1])))
            for points, line in zip(lines, waiting, strict=True)
        ]
        return Frame(sentence, 1, lines, marks)


def how_it_grows(station: Station, load: float, subject: str) -> str:
    if load < 1 + 1e-9:
        return (
            f"At 100% there is no idle time to clear a rush. {subject} never settles, and drifts ever longer."
        )
    every = duration(HOUR / ((load - 1) * (station.servers or 1) * station.service_rate))
    return (
        f"At {percent(load, 4)} more work arrives than can be done. {subject} grows without end, by one "
        f"every {every}."
    )


class Picture(NamedTuple):
    """`frames` go with STOPS."""

    panels: list[dict[str, Any]]
    frames: list[Frame]
    frame_at: Callable[[float], Frame]


def picture(panels: list[dict[str, Any]], frame_at: Callable[[float], Frame]) -> Picture:
    return Picture(panels, [frame_at(load) for load in work.steps(STOPS)], frame_at)
