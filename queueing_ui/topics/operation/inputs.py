"""The opening hours, the roster, and the settings by which a table of demand is filled."""

import datetime
from dataclasses import replace
from typing import Annotated

from queueing_core.operation import Demand, OpeningHours, read_hours, write_hours
from queueing_core.text import (
    Context,
    read_date,
)
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import SMALLEST, Rows, Spec, called
from queueing_ui.topics.operation.table import (
    DAY,
    ROSTER,
    SHAPES,
    read_people,
    shaped_rows,
)

HOURS = Spec(
    "Opening hours",
    "As you would write them: Mon-Fri 8-20, Sat 9-13. Or 24/7.",
    "text",
    high=1000,
    blank="as the demand",
    understand=lambda text, _: write_hours(read_hours(text)),
)
_USUAL_INTERVALS = (60, 4 * HOUR)
_USUAL_DAY = (8 * HOUR, 20 * HOUR)


def date_spec(label: str, blank: str = "") -> Spec:
    """One without a year is the nearest, and is kept with that year."""

    def understand(text: str, context: Context) -> str:
        return read_date(text, context.day).isoformat()

    return Spec(
        label, "Such as 4 January, or 2027-01-04.", "text", high=40, blank=blank, understand=understand
    )


# A plan without a first day of its own starts after this one, so that it is the same when opened later.
PLANNED_ON = replace(date_spec("Planned on", blank="today"), is_listed=False, is_never_tried=True)
PUT_ASIDE = Spec(
    "What is put aside",
    "Earlier formats could hold two demands or two services. A row has the changes that take one up.",
    "table",
    high=10,
    longest_cell=2_000_000,
    is_listed=False,
    is_never_tried=True,
    columns={"what": Spec("What", kind="text", high=600), "changes": Spec("Changes", kind="text")},
)


class Operation(Section):
    hours: Annotated[str | None, HOURS] = None
    roster: Annotated[Rows, ROSTER] = ()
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
    daily_total: Annotated[float, Spec("Arrivals a day", is_never_tried=True)] = 1200.0
    shape: Annotated[
        str,
        Spec(
            "Shape",
            kind="choice",
            choices={name: label for name, (label, _) in SHAPES.items()},
            is_never_tried=True,
        ),
    ] = "two_peaks"
    week_hours: Annotated[
        float,
        Spec(
            "Hours in a full-time week",
            "Until you give it, 40. A rota takes fewer where the opening hours hold no more.",
            low=SMALLEST,
            high=168,
            example=True,
        ),
    ] = 40.0
    put_aside: Annotated[Rows, PUT_ASIDE] = ()

    @property
    def opening_hours(self) -> OpeningHours | None:
        return read_hours(self.hours) if self.hours else None

    def longest_day(self) -> tuple[float, float] | None:
        """When it opens and closes, in seconds."""
        if not (hours := self.opening_hours):
            return None
        spells = hours.on(hours.longest_day)
        return spells[0][0] * HOUR, spells[-1][1] * HOUR

    def day_of(self, total: float, shape: str, step: float) -> Rows:
        """So many arrivals, spread over the opening hours."""
        return shaped_rows(total, shape, *(self.longest_day() or _USUAL_DAY), step)

    @property
    def opens(self) -> float:
        """In seconds. It is where a table that states no times begins."""
        day = self.longest_day()
        return day[0] if day else 0.0

    def rostered(self) -> Demand | None:
        """With the people in place of the arrivals. None if nobody is on the roster."""
        rows = self.rows("roster")
        if not any(row["people"] for row in rows):
            return None
        return read_people(rows, self.interval_seconds, self.opens)


def day_of_planning(planned_on: str | None) -> datetime.date:
    return date_in(planned_on, PLANNED_ON.label) if planned_on else datetime.date.today()


def dated(plan: Section) -> Section:
    """With today as the day that it was planned on, unless it has one."""
    return plan if dict(plan)["planned_on"] else plan.assuming(planned_on=datetime.date.today().isoformat())


def date_in(text: str, where: str) -> datetime.date:
    with called(where):
        return read_date(text)
