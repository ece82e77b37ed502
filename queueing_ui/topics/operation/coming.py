"""The last forecast, kept without its history so that a link or a saved file can hold it."""

import calendar
import datetime
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import Floats, limits
from queueing_core.operation import Demand, forecast_demand, read_hours
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Rows, Section, Spec
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_CV, SERVICE_TIME
from queueing_ui.topics.operation.inputs import HOURS, date_in

DATE = Spec("Date", "Such as 2027-01-04.", "text", high=40)
DAYS = Spec(
    "The forecast that was kept",
    kind="table",
    high=limits.MAX_DAYS_AHEAD,
    longest_cell=20_000,
    columns={
        "date": DATE,
        "mean": Spec("Forecast"),
        "low": Spec("Low"),
        "high": Spec("High"),
        "margin": Spec("Staffed for, times the forecast", high=1000, blank="not known"),
        "by_interval": Spec("By interval, from midnight", "Empty: as a week before.", "text", high=20_000),
    },
)


class Stretch(NamedTuple):
    """A day, a week or a month of the forecast."""

    begins: datetime.date
    days: int
    mean: float
    low: float
    high: float


class Coming(Section):
    """Nothing here is typed. Forecast works it out, and the service is what its history measured."""

    is_listed = False

    days: Annotated[Rows, DAYS] = ()
    history: Annotated[str, Spec("Forecast from", kind="text")] = ""
    confidence: Annotated[float, Spec("Confidence of its margins", kind="share")] = 0.9
    hours: Annotated[str | None, HOURS] = None
    offset_seconds: Annotated[float, Spec("Its first interval begins", kind="clock")] = 0.0
    service_seconds: Annotated[float | None, replace(SERVICE_TIME, blank="not measured")] = None
    service_cv: Annotated[float, SERVICE_CV] = 1.0
    patience_seconds: Annotated[float | None, PATIENCE] = None
    by_hour: Annotated[str, Spec("Service time by hour, times the mean", kind="text")] = ""

    def measured(self) -> dict[str, Any]:
        if self.service_seconds is None:
            return {}
        return {name: getattr(self, name) for name in ("service_seconds", "service_cv", "patience_seconds")}

    def service_by_hour(self) -> tuple[float, ...]:
        factors = _numbers(self.by_hour)
        return tuple(factors.tolist()) if len(factors) == 24 and factors.all() else (1.0,) * 24

    def stretches(self) -> list[Stretch]:
        rows = self.rows("days")
        starts = [date_in(row["date"], f"{DAYS.label}: Date") for row in rows]
        lengths = [(later - date).days for date, later in pairwise(starts)]
        if not all(1 <= length <= 31 for length in lengths):
            raise _damaged()
        last = min(lengths, default=1)
        if last >= 28 and all(start.day == 1 for start in starts):
            last = calendar.monthrange(starts[-1].year, starts[-1].month)[1]
        return [
            Stretch(start, length, row["mean"], row["low"], row["high"])
            for start, length, row in zip(starts, [*lengths, last], rows, strict=False)
        ]

    @property
    def has_times(self) -> bool:
        return any(row.by_interval for row in self.days)

    def demand(self) -> Demand:
        """All of its days, from midnight to midnight. It needs times of day."""
        rows = self.rows("days")
        shapes: list[Floats] = []
        written = [_numbers(row["by_interval"]) for row in rows]
        usual = next((counts for counts in written if counts.any()), np.ones(1))
        for day, counts in enumerate(written):
            if len(counts) not in (0, len(usual)):
                raise _damaged()
            if not counts.any():
                counts = shapes[day - 7] if day >= 7 else usual
            shapes.append(counts)
        arrivals = np.array(
            [row["mean"] * shape / shape.sum() for row, shape in zip(rows, shapes, strict=True)]
        )
        margins = np.array([row["margin"] or 1.0 for row in rows])
        found = forecast_demand(self.stretches()[0].begins, arrivals, margins, self.offset_seconds / HOUR)
        found = replace(found, hours=read_hours(self.hours) if self.hours else None)
        return found if any(row["margin"] for row in rows) else replace(found, margins=())


def _numbers(text: str) -> Floats:
    spec = Spec(DAYS.label)
    return np.array([spec.read(part) for part in text.split()])


def _damaged() -> InputError:
    return InputError(DAYS.label, ..., "it is damaged; upload the history again on Forecast")
