"""The contracts or the people that a rota is made of, and its rules."""

import datetime
import re
import zlib
import zoneinfo
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache
from typing import Annotated, Any, NamedTuple, Self

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.day import CanWait
from queueing_core.rota import MAX_CONTRACTS, MAX_PEOPLE, MAX_WEEKS
from queueing_core.text import (
    Context,
    Unreadable,
    read_absences,
    read_breaks,
    read_periods,
    read_role_needs,
    read_rota_cell,
    read_shifts,
    read_week_hours,
    read_working_days,
    write_absences,
    write_breaks,
    write_periods,
    write_role_needs,
    write_rota_cell,
    write_shifts,
    write_week_hours,
    write_working_days,
)
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import Rows, Spec, called
from queueing_ui.topics.day.inputs import DayInputs, DayPlan
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.forecasting import Forecasting
from queueing_ui.topics.operation.inputs import PLANNED_ON, Operation, date_in, date_spec, day_of_planning
from queueing_ui.topics.staffing.inputs import Prices

_NAME = Spec("Name", kind="text", high=80)
_TERMS = {
    "hours": Spec(
        "Hours a week",
        "Paid: 40, 16-20, or 0.6 FTE.",
        "text",
        blank="full time",
        understand=lambda text, context: write_week_hours(read_week_hours(text, context.full_week)),
    ),
    "days": Spec(
        "Days",
        "The most in a week, or which: 4, or Mon-Wed.",
        "text",
        blank="up to 5",
        understand=lambda text, _: write_working_days(read_working_days(text)),
    ),
    "shifts": Spec(
        "Shifts",
        "Paid lengths, such as 4, 6, 8, times, such as 09:00-17:30, or a split shift: 9-12 then 5-9.",
        "text",
        blank="what fits",
        understand=lambda text, _: write_shifts(read_shifts(text)),
    ),
    "cannot": Spec(
        "Cannot work",
        "Such as Wed; Fri after 15:00; before 9:00; nights.",
        "text",
        blank="always can",
        understand=lambda text, context: write_absences(read_absences(text, context.is_open)),
    ),
}
_TOGETHER = Spec("Days off together", kind="choice", choices={"yes": "yes", "no": "no"}, blank="no")
_KEY = Spec("Key", kind="text", high=20, is_listed=False)
_PAY = Spec("Pay an hour", blank="the usual", is_price=True)
_ROLES = Spec("Roles", "Such as supervisor, keys. Say who must be there under Rules.", "text", blank="none")
NEVER = "never"


def _weekends(text: str, _: Context) -> str:
    weeks, never = r"(?:(?:1|one) ?(?:in|/) ?|every )?([1-6])(?: weeks?)?", r"no(?: rule)?|none|never|0"
    found = re.fullmatch(f"{weeks}|{never}", text.strip().lower())
    if not found:
        raise Unreadable("The text", text, f"give a number of weeks from 1 to {MAX_WEEKS}, or {NEVER}")
    return found[1] or NEVER


_WEEKENDS = Spec(
    "One weekend off in",
    f"So many weeks, or {NEVER} for somebody who works weekends.",
    "text",
    blank="as under Rules",
    understand=_weekends,
)
KINDS = Spec(
    "Kinds of contract",
    "The rota chooses how many of each. Only a name is needed.",
    "table",
    high=MAX_CONTRACTS,
    key_columns=1,
    columns={
        "name": _NAME,
        **_TERMS,
        "most": Spec("At most", "People.", "whole", high=MAX_PEOPLE, blank="no limit"),
        "together": _TOGETHER,
        "pay": _PAY,
        "roles": _ROLES,
        "weekends": _WEEKENDS,
        "key": _KEY,
    },
)
PEOPLE = Spec(
    "Your people",
    "A row for each person, or for a group. Only a name is needed.",
    "table",
    high=MAX_CONTRACTS,
    key_columns=1,
    columns={
        "name": _NAME,
        "count": Spec("How many", "For a group.", "whole", high=MAX_PEOPLE, blank="one"),
        **_TERMS,
        "leave": Spec(
            "Leave",
            "Dates, such as 2027-01-05 or 11-15 Jan.",
            "text",
            high=400,
            blank="none",
            understand=lambda text, context: write_periods(read_periods(text, context.day)),
        ),
        "together": _TOGETHER,
        "pay": _PAY,
        "roles": _ROLES,
        "weekends": _WEEKENDS,
        "rather_not": replace(
            _TERMS["cannot"],
            label="Would rather not",
            help="Written as Cannot work is. Granted where cover and cost allow.",
            blank="no wishes",
        ),
        "key": _KEY,
        "assumed": Spec("The columns that were taken from a rota", kind="text", is_listed=False),
    },
)
HEADCOUNTS = Spec(
    "People needed at work",
    "In place of Day plan's need. Shrinkage is added to them, as cover for leave and sickness.",
    "table",
    high=limits.MAX_INTERVALS,
    columns={
        "starts": Spec("Starts", "Such as 08:30, or Tue 08:30 in a week.", "text"),
        "people": Spec("People", high=MAX_PEOPLE, blank="nobody"),
    },
)
_MOST_SHIFTS = 2 * 7 * MAX_WEEKS * MAX_PEOPLE


def _record(label: str, **columns: str) -> Spec:
    """A table by person and date, which only the page and the command write."""
    titles = {"person": "Person", "date": "Date", **columns}
    return Spec(
        label,
        kind="table",
        high=_MOST_SHIFTS,
        is_listed=False,
        is_never_tried=True,
        columns={name: Spec(title, kind="text") for name, title in titles.items()},
    )


SHIFTS = _record(
    "The rota",
    starts="Starts",
    ends="Ends",
    lunch_at="Lunch at",
    lunch="Lunch",
    locked="Locked",
    code="Code",
    breaks_at="Breaks at",
)
ABSENCES = _record("Absences", why="Why")
SENT = _record(
    "The calendars that were sent",
    part="Part",
    name="Name",
    starts="Starts",
    ends="Ends",
    lunch="Lunch",
    zone="Zone",
    version="Version",
    cancelled="Cancelled",
    breaks="Breaks",
)
CODES = Spec(
    "What the codes mean",
    "Each stands for times, such as 7-15, or for off, leave or sick.",
    "table",
    high=500,
    is_never_tried=True,
    columns={
        "code": Spec("Code", kind="text"),
        "means": Spec(
            "Means", kind="text", understand=lambda text, _: write_rota_cell(read_rota_cell(text)) or "off"
        ),
    },
)


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in zoneinfo.available_timezones()}


def _zone(text: str, _: Context) -> str:
    if (name := _zones().get(text.replace(" ", "_").casefold())) is None:
        raise InputError("Time zone", text, "give its name, such as Europe/London or America/New_York")
    return name


ZONE = Spec(
    "Time zone",
    "For the calendars.",
    "text",
    blank="none",
    is_never_tried=True,
    understand=_zone,
)
CHANGES_FROM = replace(
    date_spec("Mend nothing before", blank="any day"),
    help="The days before it have been worked. It moves on with today, and with each new sickness.",
    is_never_tried=True,
)
QUESTIONS = {"need": "How many people do I need?", "people": "What can my people do?"}
FULL_TIME = "Full time"


def key_of(table: str, name: str, written: str = "") -> str:
    """A row's key is that of its first name, and is `written` down once the name changes."""
    return written or f"{table[0]}{zlib.crc32(name.strip().encode()):08x}"


def row_key_in(person: str) -> str:
    """The people of a group have its key, and from the second on their numbers."""
    return person.partition(".")[0]


class RotaPlan(Section):
    """Its `shifts` and `absences` stay on their dates, whichever days are shown. See `stored.py`."""

    question: Annotated[str, Spec("Question", kind="choice", choices=QUESTIONS, is_never_tried=True)] = "need"
    kinds: Annotated[Rows, KINDS] = (KINDS.write_row(name=FULL_TIME),)
    people: Annotated[Rows, PEOPLE] = ()
    headcounts: Annotated[Rows, HEADCOUNTS] = ()
    rest_seconds: Annotated[
        float, Spec("Rest between shifts", "At least.", "time", high=48 * HOUR, plausible=(HOUR, 48 * HOUR))
    ] = 11.0 * HOUR
    lunch_seconds: Annotated[
        float,
        Spec(
            "Unpaid lunch",
            "In each shift of more than six hours.",
            "time",
            high=3 * HOUR,
            plausible=(300, 3 * HOUR),
        ),
    ] = HOUR / 2
    breaks: Annotated[
        str | None,
        Spec(
            "Paid breaks",
            "In a shift of more than six hours, such as 2 x 15 min. One of four to six hours has the first. "
            "They are part of your shrinkage.",
            "text",
            blank="none",
            understand=lambda text, _: write_breaks(read_breaks(text)),
        ),
    ] = None
    max_run: Annotated[
        int | None,
        Spec(
            "Most days in a row", "Across weeks, too.", "whole", low=1, high=7 * MAX_WEEKS, blank="no limit"
        ),
    ] = 6
    weekend_every: Annotated[
        int | None,
        Spec(
            "One weekend off in",
            "So many weeks running hold a Saturday and Sunday both off, for everybody.",
            "whole",
            low=1,
            high=MAX_WEEKS,
            blank="no rule",
        ),
    ] = None
    roles: Annotated[
        str | None,
        Spec(
            "Who must be there",
            "Such as: 1 supervisor whenever open; 2 nurses Mon-Fri 8-12. Give each person's roles in their "
            "table. Nobody counts while at lunch.",
            "text",
            high=1000,
            blank="anybody",
            understand=lambda text, context: write_role_needs(read_role_needs(text, context.is_open)),
        ),
    ] = None
    weeks: Annotated[
        int | None,
        Spec(
            "Weeks",
            "Over several, nights and weekends go round.",
            "whole",
            low=1,
            high=MAX_WEEKS,
            blank="as the demand",
        ),
    ] = None
    first_date: Annotated[
        str | None, replace(date_spec("First day", blank="next week"), is_never_tried=True)
    ] = None
    shifts: Annotated[Rows, SHIFTS] = ()
    absences: Annotated[Rows, ABSENCES] = ()
    codes: Annotated[Rows, CODES] = ()
    changes_from: Annotated[str | None, CHANGES_FROM] = None
    zone: Annotated[str | None, ZONE] = None
    site: Annotated[
        str, replace(_KEY, label="This rota's key", is_never_tried=True, is_past_undoing=True)
    ] = ""
    sent: Annotated[Rows, replace(SENT, is_past_undoing=True)] = ()
    planned_on: Annotated[str | None, PLANNED_ON] = None

    @property
    def table(self) -> str:
        """The one that answers the question."""
        return "people" if self.question == "people" else "kinds"

    @property
    def has_nobody_yet(self) -> bool:
        return self.question == "people" and not self.people

    @property
    def paid_breaks(self) -> tuple[float, ...]:
        """In hours."""
        return tuple(read_breaks(self.breaks)) if self.breaks else ()

    def weekend_every_of(self, row: Mapping[str, Any]) -> int | None:
        if not row["weekends"]:
            return self.weekend_every
        with called(_WEEKENDS.label):
            own = _weekends(row["weekends"], Context())
        return None if own == NEVER else int(own)

    def full_time_equivalents(self, full_week: float, longest_week: float) -> float:
        """Of the people. Whoever has a range of hours counts for its middle, and nobody for more than the
        `longest_week`."""
        weeks = 0.0
        for row in self.rows("people"):
            least, most = read_week_hours(row["hours"], full_week) if row["hours"] else (full_week, full_week)
            hours = min((least + most) / 2, longest_week)
            weeks += (1 if row["count"] is None else row["count"]) * hours / full_week
        return min(round(weeks, 2), limits.MAX_COUNT)

    def first_day(self, weekday: int) -> datetime.date:
        """For demand that has no dates, and begins on that weekday."""
        if self.first_date:
            date = date_in(self.first_date, "First day")
            return date - datetime.timedelta((date.weekday() - weekday) % 7) if date.year > 1 else date
        today = day_of_planning(self.planned_on)
        return today + datetime.timedelta((weekday - today.weekday() - 1) % 7 + 1)

    @property
    def holds_names(self) -> bool:
        return bool(self.people or any(row.person.startswith("p") for row in self.sent))

    def replaced_in(self, other: Self, but: Collection[str] = ()) -> list[str]:
        found = super().replaced_in(other, but=[*but, "shifts", "absences", "sent", "changes_from"])
        for name, words in (("shifts", "shifts on the rota"), ("absences", "days of leave or sickness")):
            if name not in but and self.loses(name, other):
                found.append(f"some {words}" if getattr(other, name) else f"the {words}")
        return found

    def lost_with_the_names(self) -> str:
        has_own_pay = any(row.pay.strip() for row in self.people)
        return "It pays everybody the usual rate, so its figures differ." if has_own_pay else ""

    def without_names(self) -> "RotaPlan":
        people = [
            row._replace(name=f"Person {place}", pay="", key="") for place, row in enumerate(self.people, 1)
        ]
        keys = {
            key_of("people", old.name, old.key): key_of("people", new.name)
            for old, new in zip(self.people, people, strict=True)
        }

        def under_their_new_keys(rows: Rows) -> list[Any]:
            old_keys = (row_key_in(row.person) for row in rows)
            return [
                row._replace(person=keys.get(old, old) + row.person.removeprefix(old))
                for row, old in zip(rows, old_keys, strict=True)
            ]

        return self.changed(
            people=self.as_said("people", people),
            shifts=self.as_said("shifts", under_their_new_keys(self.shifts)),
            absences=self.as_said("absences", under_their_new_keys(self.absences)),
        ).assuming(sent=(), site="")


class RotaInputs(NamedTuple):
    """The sections that this answer reads. Only the command says that the work `can_wait`."""

    rota: RotaPlan
    forecast: Forecasting
    day: DayPlan
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices
    can_wait: CanWait | None = None

    @property
    def week(self) -> DayInputs:
        return DayInputs(*self[2:])

    def as_planned(self) -> "RotaInputs":
        """Without the stored rota, or anything else that the search does not read."""
        rota = self.rota
        unread = ("kinds",) if rota.question == "people" else ("people", "absences")
        empty = dict.fromkeys((*unread, "shifts", "codes", "sent"), ())
        return self._replace(
            rota=rota.assuming(**empty, question=rota.question, changes_from=None, zone=None, site=""),
            forecast=self.forecast.of_the_calendar(),
        )
