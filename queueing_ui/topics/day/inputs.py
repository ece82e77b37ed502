"""The day to be planned, and the shifts that may cover it."""

import re
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from queueing_core import InputError, Shift
from queueing_core.base import limits
from queueing_core.day import CLOSED_AFTER, DayProblem, Timeline
from queueing_ui.kit.clock import WEEKDAYS
from queueing_ui.kit.numbers import HOUR, listed
from queueing_ui.kit.spec import SMALLEST, Rows, Section, Spec
from queueing_ui.kit.typed import (
    read_clock,
    read_number,
    read_seconds,
    write_clock,
    write_number,
    write_seconds,
)
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_CV, SERVICE_TIME
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.staffing.inputs import Prices

_DAY = 86400
_DAYS = [name[:3].lower() for name in WEEKDAYS]
# Peaks as (place in the opening hours, width, height), on a base of 1.
_SHAPES = {
    "two_peaks": ("Two peaks", [(0.25, 0.11, 3.0), (0.68, 0.12, 2.0)]),
    "morning": ("Morning peak", [(0.2, 0.15, 3.0)]),
    "lunch": ("Midday rush", [(0.48, 0.08, 3.5)]),
    "evening": ("Late peak", [(0.8, 0.13, 3.0)]),
    "flat": ("Even", []),
}

DEMAND = Spec(
    "Demand and your roster",
    "A row for each interval. Times that you skip have no arrivals.",
    "table",
    high=limits.MAX_INTERVALS,
    columns={
        "starts": Spec("Starts", "Such as 08:30, or Tue 08:30 in a week. Empty: the next interval.", "text"),
        "arrivals": Spec("Arrivals", "In the whole interval.", blank="none"),
        "service_seconds": replace(SERVICE_TIME, symbol="", help="", blank="the usual"),
        "roster": Spec(
            "Your roster",
            "People scheduled today, to see where that fails.",
            "whole",
            high=limits.MAX_COUNT,
            blank="nobody",
        ),
    },
)
SHIFTS = Spec(
    "Shift types",
    "Delete every row to plan without shifts.",
    "table",
    high=50,
    columns={
        "name": Spec("Name", kind="text", high=80),
        "length": Spec("Length", "Including the break: 8 h.", "time", low=60, high=_DAY),
        "pause": Spec("Break", "Unpaid, near the middle.", "time", high=_DAY, blank="none"),
        "earliest": Spec("Earliest start", kind="clock", blank="any"),
        "latest": Spec("Latest start", kind="clock", blank="any"),
        "every": Spec("Starts every", kind="time", high=_DAY, blank="each interval"),
        "cost": Spec("Cost of a shift", blank="paid hours at the usual pay"),
        "most": Spec("Most people a day", kind="whole", high=limits.MAX_COUNT, blank="no limit"),
    },
)


@dataclass(frozen=True)
class Demand:
    """Evenly spaced intervals, with the first `first` seconds after the first day's midnight."""

    first: float
    step: float
    weekday: int | None
    arrivals: tuple[float, ...]
    service_seconds: tuple[float, ...]
    roster: tuple[int, ...] | None

    def label(self, place: float) -> str:
        day, seconds = divmod(round(self.first + place * self.step), _DAY)
        if self.weekday is None and self.step * len(self.arrivals) <= _DAY:
            return write_clock(seconds)
        return f"{WEEKDAYS[((self.weekday or 0) + day) % 7][:3]} {write_clock(seconds)}"

    def label_at(self, hour: float) -> str:
        """The label of a time in hours from the first midnight."""
        return self.label((hour * HOUR - self.first) / self.step)

    def stretches(self, places: list[int], most: int = 14) -> str:
        """Some intervals in words, with neighbours joined."""
        runs = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
        return listed([f"{self.label(run[0])}–{self.label(run[-1] + 1)[-5:]}" for run in runs], most)

    def daily_hours(self) -> tuple[float, float]:
        """Over several days, the times of day either side of the night. A single day has its own ends."""
        busy = np.unique((self.first + self.step * np.flatnonzero(self.arrivals)) % _DAY)
        if len(busy) and self.step * len(self.arrivals) > _DAY:
            quiet = np.diff(busy, append=busy[0] + _DAY) - self.step
            if quiet[last := int(quiet.argmax())] >= CLOSED_AFTER * HOUR:
                return float(busy[(last + 1) % len(busy)]), float(busy[last]) + self.step
        return 0.0, _DAY


def shaped_rows(total: float, shape: str, opens: float, closes: float, step: float) -> Rows:
    count = max(round(((closes - opens) % _DAY or _DAY) / step), 1)
    places = (np.arange(count) + 0.5) / count
    weights = 1 + sum(
        (height * np.exp(-0.5 * ((places - at) / width) ** 2) for at, width, height in _SHAPES[shape][1]),
        0 * places,
    )
    counts = np.diff(
        np.round(np.append(0, np.cumsum(weights)) * total / weights.sum(), 1 if total > 10 * count else 4)
    )
    return tuple(
        (write_clock((opens + at * step) % _DAY), write_number(round(n, 4)), "", "")
        for at, n in enumerate(counts)
    )


class DayPlan(Section):
    demand: Annotated[Rows, DEMAND] = shaped_rows(1200, "two_peaks", 8 * HOUR, 20 * HOUR, 1800)
    scale: Annotated[
        float, Spec("Demand", "Scales every interval's arrivals.", "share", high=100, slider=(0.5, 2))
    ] = 1.0
    service_seconds: Annotated[float, SERVICE_TIME] = 480.0
    patience_seconds: Annotated[float | None, PATIENCE] = None
    cyclic: Annotated[
        bool,
        Spec(
            "Repeats round the clock", "The end runs into the start. Otherwise the day opens empty.", "flag"
        ),
    ] = False
    whole_day: Annotated[
        bool,
        Spec("Target is for the day as a whole", "Good intervals may then make up for bad ones.", "flag"),
    ] = False
    interval_seconds: Annotated[
        float,
        Spec("Length of an interval", "For demand that does not state its times.", "time", low=60, high=_DAY),
    ] = 1800.0
    daily_total: Annotated[float, Spec("Arrivals a day")] = 1200.0
    shape: Annotated[
        str, Spec("Shape", kind="choice", choices={name: label for name, (label, _) in _SHAPES.items()})
    ] = "two_peaks"
    opens_seconds: Annotated[
        float | None, Spec("Opens", "No shift starts earlier.", "clock", blank="with demand")
    ] = None
    closes_seconds: Annotated[
        float | None, Spec("Closes", "No shift ends later.", "clock", blank="with demand")
    ] = None
    shifts: Annotated[Rows, SHIFTS] = (
        SHIFTS.write_row(name="Full day", length=8.5 * HOUR, pause=HOUR / 2, every=HOUR),
        SHIFTS.write_row(name="Half day", length=4 * HOUR),
    )
    most_people: Annotated[
        int | None,
        Spec(
            "Most people a day", "On all shifts together.", "whole", high=limits.MAX_COUNT, blank="no limit"
        ),
    ] = None
    solver_seconds: Annotated[
        float, Spec("Time limit for shifts", "The best found by then is used.", "time", low=0.5, high=120)
    ] = 5.0
    week_hours: Annotated[float, Spec("Hours in a full-time week", low=SMALLEST, high=168)] = 40.0
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    hand_back: Annotated[
        bool,
        Spec(
            "Hand back at the end of a shift",
            "As the plan assumes. Otherwise the customer in hand is finished first.",
            "flag",
        ),
    ] = False

    def read(self) -> Demand:
        rows = self.rows("demand")
        if not rows:
            raise InputError(DEMAND.label, ..., "it is empty; fill in the arrivals for at least one interval")
        weekday, stated = _stated_times([row["starts"] for row in rows])
        places, known = list(stated), list(stated.values())
        gaps = np.diff(known) / np.diff(places)
        step = float(gaps.min()) if len(gaps) else self.interval_seconds
        first = known[0] - places[0] * step if known else self.opens_seconds or 0.0
        slots: list[int] = []
        for place, row in enumerate(rows):
            following = slots[-1] + 1 if slots else 0
            slot = (stated[place] - first) / step if place in stated else following
            if abs(slot - round(slot)) > 1e-6 or step < 1:
                raise InputError(
                    f"{DEMAND.label}: Starts",
                    row["starts"],
                    f"it is out of step with intervals of {step / 60:.4g} min; correct it",
                )
            slots.append(round(slot))
        lap = _DAY * (7 if weekday is not None else 1)
        # A day that repeats with hours missing is closed for those hours.
        count = (
            round(lap / step)
            if self.cyclic and known and (slots[-1] + 1) * step < lap and not lap % step
            else slots[-1] + 1
        )
        if count > limits.MAX_INTERVALS:
            raise InputError(
                DEMAND.label,
                ...,
                f"it spans {count:,} intervals, past the limit of {limits.MAX_INTERVALS:,}; check its times",
            )
        arrivals, services, roster = [0.0] * count, [self.service_seconds] * count, [0] * count
        for slot, row in zip(slots, rows, strict=True):
            arrivals[slot], roster[slot] = (row["arrivals"] or 0.0) * self.scale, row["roster"] or 0
            services[slot] = row["service_seconds"] or self.service_seconds
        return Demand(
            first % _DAY,
            step,
            weekday,
            tuple(arrivals),
            tuple(services),
            tuple(roster) if any(roster) else None,
        )

    def timeline(self, demand: Demand) -> Timeline:
        first, last = demand.daily_hours()
        opens = first if self.opens_seconds is None else self.opens_seconds
        closes = last if self.closes_seconds is None else self.closes_seconds
        return Timeline(
            demand.first / HOUR,
            demand.step / HOUR,
            len(demand.arrivals),
            self.cyclic,
            opens / HOUR,
            closes / HOUR,
        )

    def shift_types(self, wage: float) -> list[Shift]:
        types = []
        for place, row in enumerate(self.rows("shifts"), 1):
            length, pause = row["length"] / HOUR, (row["pause"] or 0) / HOUR
            types.append(
                Shift(
                    name=row["name"] or f"Shift {place}",
                    length=length,
                    pause=pause,
                    cost=wage * (length - pause) if row["cost"] is None else row["cost"],
                    earliest=(row["earliest"] or 0) / HOUR,
                    latest=(_DAY if row["latest"] is None else row["latest"]) / HOUR,
                    every=(row["every"] or 0) / HOUR,
                    most=row["most"],
                )
            )
        return types

    def from_total(self) -> dict[str, Any]:
        opens = 8 * HOUR if self.opens_seconds is None else self.opens_seconds
        closes = 20 * HOUR if self.closes_seconds is None else self.closes_seconds
        return self.with_demand(
            shaped_rows(self.daily_total, self.shape, opens, closes, self.interval_seconds)
        )

    def with_demand(self, rows: Rows) -> dict[str, Any]:
        """The changes that fill the table. If the rows bring no roster, today's stays at the same times."""
        if not any(row[3] for row in rows):
            roster = {row[0]: row[3] for row in self.demand if row[0]}
            rows = tuple((*row[:3], roster.get(row[0], "")) for row in rows)
        return {"demand": rows}

    @property
    def times_are_in_table(self) -> bool:
        return 2 * sum(bool(row[2].strip()) for row in self.demand) > len(self.demand)

    def with_service(self, seconds: float) -> dict[str, Any]:
        """Where most intervals have their own service time, those move in proportion."""
        if not self.times_are_in_table:
            return {"service_seconds": seconds}

        def scaled(cell: str) -> str:
            own = read_seconds(cell.strip(), 60)
            return write_seconds(own * seconds / self.service_seconds, 6) if own and 0 < own < 1e12 else cell

        rows = tuple((*row[:2], scaled(row[2]), row[3]) for row in self.demand)
        return {"service_seconds": seconds, "demand": rows}

    def doubtful_time(self) -> str:
        """A service time without a unit that is more likely seconds than the minutes it is read as."""
        return next((row[2] for row in self.demand if (read_number(row[2]) or 0) > 60), "")


def _stated_times(texts: list[str]) -> tuple[int | None, dict[int, float]]:
    """The first weekday named, and the ascending seconds of the rows that state a time."""
    weekday, day, stated, last = None, 0, {}, -1.0
    for place, text in enumerate(texts):
        if not text:
            continue
        word, _, rest = text.partition(" ")
        named = _DAYS.index(word[:3].lower()) if word[:3].lower() in _DAYS else None
        seconds = read_clock(re.split(r"\s*[-–]", text if named is None else rest.strip())[0])
        if seconds is None:
            raise InputError(f"{DEMAND.label}: Starts", text, "give a time such as 08:30 or Tue 08:30")
        if named is not None:
            weekday = (named - day) % 7 if weekday is None else weekday
            day += (named - weekday - day) % 7
        if day * _DAY + seconds == last:
            raise InputError(
                f"{DEMAND.label}: Starts", text, "two rows in a row start then; add them together"
            )
        day += (day * _DAY + seconds < last) * (1 if named is None else 7)
        stated[place] = last = day * _DAY + seconds
    return weekday, stated


class DayInputs(NamedTuple):
    """The sections that this answer reads."""

    day: DayPlan
    target: Goals
    costs: Prices

    def problem(self) -> DayProblem:
        settings, demand = self.day, self.day.read()
        interval = demand.step / HOUR
        return DayProblem(
            arrival_rates=tuple(count / interval for count in demand.arrivals),
            service_rates=tuple(HOUR / seconds for seconds in demand.service_seconds),
            interval=interval,
            target=replace(self.target.target(), max_p_block=None),
            crew=self.target.crew,
            minimum=self.target.minimum,
            mean_patience=settings.patience_seconds and settings.patience_seconds / HOUR,
            cyclic=settings.cyclic,
            whole_day=settings.whole_day,
        )
