"""The day to be planned, and the shifts that may cover it."""

import datetime
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from queueing_core import InputError, Shift
from queueing_core.base import limits
from queueing_core.day import Assignment, CanWait, DayProblem, Timeline
from queueing_ui.kit.numbers import HOUR, listed
from queueing_ui.kit.spec import SMALLEST, Rows, Section, Spec
from queueing_ui.kit.typed import (
    read_number,
    read_seconds,
    write_seconds,
)
from queueing_ui.topics.day.demand import DAY, DEMAND, SHAPES, Demand, shaped_rows, stated_times
from queueing_ui.topics.line.inputs import PATIENCE, SERVICE_CV, SERVICE_TIME
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.staffing.inputs import Prices

SHIFTS = Spec(
    "Shift types",
    "Delete every row to plan without shifts.",
    "table",
    high=50,
    columns={
        "name": Spec("Name", kind="text", high=80),
        "length": Spec("Length", "Including the break: 8 h.", "time", low=60, high=DAY),
        "pause": Spec("Break", "Unpaid, near the middle.", "time", high=DAY, blank="none"),
        "earliest": Spec("Earliest start", kind="clock", blank="any"),
        "latest": Spec("Latest start", kind="clock", blank="any"),
        "every": Spec("Starts every", kind="time", high=DAY, blank="each interval"),
        "cost": Spec("Cost of a shift", blank="paid hours at the usual pay"),
        "most": Spec("Most people a day", kind="whole", high=limits.MAX_COUNT, blank="no limit"),
    },
)


WORKED = Spec(
    "Shifts as worked",
    "Change a number of people, or add a row, to see what it does.",
    "table",
    high=3000,
    columns={
        "name": Spec("Shift", "One of the shift types.", "text", high=80),
        "day": Spec(
            "Day", "Counting the plan's first as 1.", "whole", low=1, high=limits.MAX_INTERVALS, blank="1"
        ),
        "starts": Spec("Starts", kind="clock"),
        "break_at": Spec("Break at", kind="clock", blank="in the middle"),
        "people": Spec("People", kind="whole", high=limits.MAX_COUNT, blank="0"),
    },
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
        Spec("Length of an interval", "For demand that does not state its times.", "time", low=60, high=DAY),
    ] = 1800.0
    daily_total: Annotated[float, Spec("Arrivals a day")] = 1200.0
    shape: Annotated[
        str, Spec("Shape", kind="choice", choices={name: label for name, (label, _) in SHAPES.items()})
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
            "The customer in hand goes back to the line. Otherwise they are finished first, in overtime.",
            "flag",
        ),
    ] = False

    floor: Annotated[
        float | None,
        Spec(
            "But no interval below",
            "The least service level of any one interval.",
            "share",
            high=0.999,
            blank="no floor",
        ),
    ] = None
    days_a_week: Annotated[
        float | None,
        Spec("Days open a week", "For full-time equivalents.", low=1, high=7, blank="as the demand"),
    ] = None
    can_wait: Annotated[
        bool,
        Spec(
            "The work can wait",
            "Email, tickets, samples. It stays over nights and weekends, "
            "and Within is its deadline for being done.",
            "flag",
        ),
    ] = False
    backlog: Annotated[
        int, Spec("Backlog at opening", "Its deadlines run from then.", "whole", high=150_000)
    ] = 0
    deadline_in: Annotated[
        str,
        Spec("The deadline counts", kind="choice", choices={"clock": "clock hours", "open": "open hours"}),
    ] = "clock"
    weekends_off: Annotated[bool, Spec("Nobody works at weekends", kind="flag")] = False
    worked: Annotated[Rows, WORKED] = ()
    first_date: Annotated[str, Spec("Date of the first day", "Such as 2027-01-04.", "text", high=10)] = ""
    source: Annotated[str, Spec("Where the demand came from", kind="text")] = ""

    @property
    def repeats(self) -> bool:
        return self.cyclic or self.can_wait

    def _date(self, weekday: int | None) -> datetime.date | None:
        """A date that is not the table's first weekday is left over from another table."""
        try:
            date = datetime.date.fromisoformat(self.first_date) if self.first_date else None
        except ValueError:
            raise InputError(
                "Date of the first day", self.first_date, "give one such as 2027-01-04"
            ) from None
        return date if date and date.year < 9000 and weekday in (None, date.weekday()) else None

    def read(self) -> Demand:
        rows = self.rows("demand")
        if not rows:
            raise InputError(DEMAND.label, ..., "it is empty; fill in the arrivals for at least one interval")
        weekday, stated = stated_times([row["starts"] for row in rows])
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
        count = slots[-1] + 1
        if self.repeats and (known or self.can_wait):  # with hours missing, it is closed for those hours
            lap = DAY * (7 if weekday is not None else 1)
            if count * step < lap and not lap % step:
                count = round(lap / step)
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
        date = self._date(weekday)
        demand = Demand(
            first=first % DAY,
            step=step,
            weekday=date.weekday() if date else weekday,
            arrivals=tuple(arrivals),
            service_seconds=tuple(services),
            roster=tuple(roster) if any(roster) else None,
            date=date,
        )
        if self.can_wait and self.weekends_off and weekday is None and count * step == DAY:
            return demand.from_monday_to_friday()
        return demand

    def timeline(self, demand: Demand) -> Timeline:
        first, last = demand.daily_hours()
        opens = first if self.opens_seconds is None else self.opens_seconds
        closes = last if self.closes_seconds is None else self.closes_seconds
        return Timeline(
            demand.first / HOUR,
            demand.step / HOUR,
            len(demand.arrivals),
            self.repeats,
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
                    latest=(DAY if row["latest"] is None else row["latest"]) / HOUR,
                    every=(row["every"] or 0) / HOUR,
                    most=row["most"],
                )
            )
        return types

    def assignments(self, wage: float) -> list[Assignment]:
        """The shifts as the user has set them."""
        types, found = {shift.name: shift for shift in self.shift_types(wage)}, []
        for row in self.rows("worked"):
            if (shift := types.get(row["name"])) is None:
                raise InputError(
                    f"{WORKED.label}: Shift", row["name"], f"give one of {listed(list(types)) or 'the types'}"
                )
            start = 24 * ((row["day"] or 1) - 1) + row["starts"] / HOUR
            into = (shift.length - shift.pause) / 2
            if row["break_at"] is not None:
                into = (row["break_at"] - row["starts"]) % DAY / HOUR
            found.append(
                Assignment(
                    shift=shift,
                    people=row["people"] or 0,
                    start=start,
                    end=start + shift.length,
                    break_start=start + into if shift.pause else None,
                    break_end=start + into + shift.pause if shift.pause else None,
                )
            )
        return found

    def open_days(self, demand: Demand) -> float:
        """In a week. A table that names too few weekdays to say is taken as five days, or seven if it
        repeats."""
        if self.days_a_week:
            return self.days_a_week
        if demand.weekday is not None and demand.step * len(demand.arrivals) > 4 * DAY:
            return len(np.unique(demand.weekdays()[np.array(demand.arrivals) > 0]))
        return 7 if self.repeats else 5

    def waiting_rules(self, demand: Demand) -> CanWait | None:
        if not self.can_wait:
            return None
        stated = self.opens_seconds is not None or self.closes_seconds is not None
        unstaffed = ~self.timeline(demand).is_open
        if self.weekends_off:
            unstaffed |= demand.weekdays() >= 5
        return CanWait(
            unstaffed=tuple(unstaffed.tolist()),
            stated=stated,
            backlog=self.backlog,
            counts_open_hours=self.deadline_in == "open",
        )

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
        return {"demand": rows, "worked": (), "first_date": "", "source": ""}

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
            start=demand.first / HOUR,
            cyclic=settings.repeats,
            whole_day=settings.whole_day,
            floor=settings.floor,
            hand_back=settings.hand_back,
            service_cv=settings.service_cv,
            overtime_premium=self.costs.overtime_premium,
            can_wait=settings.waiting_rules(demand),
        )

    def for_shifts(self) -> tuple[object, ...]:
        """All that the choice of shifts depends on."""
        day = self.day
        limits = (day.opens_seconds, day.closes_seconds, day.most_people, day.solver_seconds)
        return self.problem(), day.shifts, self.costs.wage, limits
