"""The opening hours, and the demand as the user has typed it."""

import datetime
from dataclasses import replace
from typing import Annotated, Any

from queueing_core.operation import OpeningHours, read_hours, write_hours
from queueing_core.text import (
    Context,
    if_readable,
    read_date,
    read_length,
    read_number,
    write_clock,
    write_length,
)
from queueing_ui.kit.entry import Entered
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import SCALES, SMALLEST, Assumed, Rows, Section, Spec, called
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_CV, SERVICE_TIME
from queueing_ui.topics.operation.table import DAY, DEMAND, SHAPES, TypedDemand, read_table, shaped_rows

HOURS = Spec(
    "Opening hours",
    "As you would write them: Mon-Fri 8-20, Sat 9-13. Or 24/7.",
    "text",
    high=1000,
    blank="as the demand",
    understand=lambda text, _: write_hours(read_hours(text)),
)
VOLUME = Spec("Demand a month", "In an ordinary month.", blank="as on Day plan")
_USUAL_INTERVALS = (60, 4 * HOUR)
EXAMPLE_DAY = shaped_rows(1200, "two_peaks", 8 * HOUR, 20 * HOUR, 1800)


def date_spec(label: str, blank: str = "") -> Spec:
    """One without a year is the nearest, and is kept with that year."""

    def understand(text: str, context: Context) -> str:
        return read_date(text, context.day).isoformat()

    return Spec(
        label, "Such as 4 January, or 2027-01-04.", "text", high=40, blank=blank, understand=understand
    )


FIRST_DATE = date_spec("Date of the first day")


class Operation(Section):
    hours: Annotated[str | None, HOURS] = None
    demand_from: Annotated[
        str,
        Spec("Demand comes from", kind="choice", choices={"forecast": "Forecast", "typed": "What I typed"}),
    ] = "forecast"
    volume: Annotated[float | None, VOLUME] = None
    demand: Annotated[Rows, DEMAND] = EXAMPLE_DAY
    scale: Annotated[
        float,
        Spec(
            "Demand",
            "Scales every interval's arrivals.",
            "share",
            high=100,
            plausible=SCALES,
            slider=(0.5, 2),
        ),
    ] = 1.0
    cyclic: Annotated[
        bool,
        Spec(
            "Repeats round the clock", "The end runs into the start. Otherwise the day opens empty.", "flag"
        ),
    ] = False
    interval_seconds: Annotated[
        float,
        Spec(
            "Length of an interval",
            "For demand that does not state its times.",
            "time",
            low=60,
            high=DAY,
            plausible=_USUAL_INTERVALS,
        ),
    ] = 1800.0
    daily_total: Annotated[float, Spec("Arrivals a day")] = 1200.0
    shape: Annotated[
        str, Spec("Shape", kind="choice", choices={name: label for name, (label, _) in SHAPES.items()})
    ] = "two_peaks"
    # Any text could be saved here, so it is understood only when it is typed or used.
    first_date: Annotated[str, replace(FIRST_DATE, understand=None)] = ""
    source: Annotated[str, Spec("Where the demand came from", kind="text")] = ""
    week_hours: Annotated[float, Spec("Hours in a full-time week", low=SMALLEST, high=168)] = 40.0
    # Formats 1 and 2 could give the day another service than the line. It is kept here until it is retyped.
    own_service_seconds: Annotated[float | None, replace(SERVICE_TIME, blank="the line's")] = None
    own_service_cv: Annotated[float, SERVICE_CV] = 1.0
    own_patience_seconds: Annotated[float | None, PATIENCE] = None

    @property
    def opening_hours(self) -> OpeningHours | None:
        return read_hours(self.hours) if self.hours else None

    @property
    def has_a_table(self) -> bool:
        return self.is_given("demand") or self.demand != EXAMPLE_DAY

    def _longest_day(self) -> tuple[float, float] | None:
        """When it opens and closes, in seconds."""
        if not (hours := self.opening_hours):
            return None
        spells = hours.on(hours.longest_day)
        return spells[0][0] * HOUR, spells[-1][1] * HOUR

    def typed(self, can_wait: bool = False) -> TypedDemand:
        """The table. Until the user gives one, the example's is fitted to their opening hours."""
        day = self._longest_day()
        rows = self.demand if self.has_a_table or not day else shaped_rows(1200, "two_peaks", *day, 1800)
        found = read_table(
            DEMAND.read_rows(rows), self.interval_seconds, day[0] if day else 0.0, self.cyclic, can_wait
        )
        date = self._first_date()
        if not date or found.demand.weekday not in (None, date.weekday()):  # left over from another table
            return found
        return found._replace(demand=replace(found.demand, date=date, weekday=date.weekday()))

    def _first_date(self) -> datetime.date | None:
        return date_in(self.first_date, "Date of the first day") if self.first_date else None

    def from_total(self) -> dict[str, Any]:
        opens, closes = self._longest_day() or (8 * HOUR, 20 * HOUR)
        return self.with_demand(
            shaped_rows(self.daily_total, self.shape, opens, closes, self.interval_seconds)
        )

    def with_volume(self, volume: float) -> "Operation":
        return self.model_copy(update={"volume": volume, "demand_from": "typed"})

    def with_edited_demand(self, rows: Rows) -> dict[str, Any]:
        """The changes that make the table the demand."""
        return {"demand": rows, "demand_from": "typed", "volume": Assumed(None)}

    def with_demand(self, rows: Rows) -> dict[str, Any]:
        """The changes that fill the table anew. If the rows bring no roster, today's stays at its times."""
        if not any(row.roster for row in rows):
            roster = {row.starts: row.roster for row in self.demand if row.starts}
            rows = tuple(row._replace(roster=roster.get(row.starts, "")) for row in rows)
        stale = {"day.worked": Assumed(()), "first_date": Assumed(""), "source": Assumed("")}
        if not self.is_given("hours"):
            stale["hours"] = Assumed(None)
        return self.with_edited_demand(rows) | stale

    @property
    def first_start(self) -> str:
        """For pasted intervals that state no times: when it opens, or else when the table begins."""
        day = self._longest_day()
        if day or not self.demand:
            return write_clock(day[0] if day else 8 * HOUR)
        return self.demand[0].starts or "08:00"

    def with_entered(self, entered: Entered) -> dict[str, Any]:
        """The changes that make a pasted or uploaded table the demand."""
        dated = {"first_date": entered.first_date} if entered.first_date else {}
        return self.with_demand(entered.rows) | dated

    @property
    def times_are_in_table(self) -> bool:
        return 2 * sum(bool(row.service_seconds.strip()) for row in self.demand) > len(self.demand)

    def with_times_scaled(self, factor: float) -> Rows:
        def scaled(cell: str) -> str:
            own = if_readable(read_length, cell)
            return write_length(own * factor, 6) if own and 0 < own < 1e12 else cell

        return tuple(row._replace(service_seconds=scaled(row.service_seconds)) for row in self.demand)

    def doubtful_time(self) -> str:
        """A service time without a unit that is more likely seconds than the minutes it is read as."""
        cells = (row.service_seconds for row in self.demand)
        return next((cell for cell in cells if (if_readable(read_number, cell) or 0) > 60), "")


def date_in(text: str, where: str) -> datetime.date:
    with called(where):
        return read_date(text)
