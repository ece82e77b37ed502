"""How the user's file is to be read. The file itself is never part of the workspace."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Annotated, Any, NamedTuple

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import OUTCOMES, UNITS, Choices, Grid, Question, Rival
from queueing_core.text import WEEKDAYS
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import SMALLEST, Rows, Spec
from queueing_ui.topics.data.history import SavedHistory
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.inputs import Operation

DAY_SETS = {"all": tuple(range(7)), "weekdays": (0, 1, 2, 3, 4), "weekends": (5, 6)} | {
    name.lower(): (day,) for day, name in enumerate(WEEKDAYS)
}
ROLE_LABELS = {
    "arrival": "Arrival time",
    "start": "Start of service",
    "end": "Leaving time",
    "wait": "Wait",
    "service": "Service time",
    "outcome": "Outcome",
    "server": "Server",
    "wrap_up": "Wrap-up after the end",
    "id": "Customer or case id",
    "event": "Start or complete",
    "stream": "Queue, channel or activity",
    "week": "Week",
    "interval": "Time of the period",
    "count": "Arrivals",
    "answered": "Answered",
    "abandoned": "Gave up",
    "handle_time": "Average handle time",
    "total_handle_time": "Total handle time",
    "staff": "Staff at work",
    "service_level": "Service level achieved",
    "date": "Date",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "hour": "Hour",
    "minute": "Minute",
}
UNIT_CHOICES = {"guess": "Guess"} | {unit: unit for unit in UNITS}

_YES_OR_NO = {"yes": True, "no": False}
OUTCOME_CHOICES = dict(zip(OUTCOMES, ("Served", "Gave up", "Not a customer"), strict=True))


_LONGEST_NOTE = 150


def _guessed(label: str, help: str = "", **choices: str) -> Spec:
    return Spec(label, help, "choice", choices={"guess": "Guess"} | choices)


def _pairs(label: str, key: str, value: str) -> Spec:
    return Spec(
        label, kind="table", high=600, columns={key: Spec(key, kind="text"), value: Spec(value, kind="text")}
    )


class Importing(Section):
    is_listed = False
    is_of_a_file = True

    sample: Annotated[
        str,
        Spec("Sample", kind="choice", choices={"log": "A log", "intervals": "An interval report"}),
    ] = "log"
    layout: Annotated[
        str, Spec("Layout", "A checksum of the header that these choices were made for.", "text")
    ] = ""
    checksum: Annotated[str, Spec("Checksum", "Of the files that belong to this plan.", "text")] = ""
    sheet: Annotated[str, Spec("Sheet", kind="text")] = ""
    header_row: Annotated[
        int | None,
        Spec(
            "Header row", "Its number in the file; 0 if there is none.", "whole", high=10_000, blank="guess"
        ),
    ] = None
    kind: Annotated[str, _guessed("Each row is", log="One customer", intervals="One period of time")] = (
        "guess"
    )
    roles: Annotated[Rows, _pairs("Roles", "role", "column")] = ()
    units: Annotated[Rows, _pairs("Units", "column", "unit")] = ()
    unit: Annotated[
        str,
        Spec("Unit of plain numbers", "For lengths of time that name none.", "choice", choices=UNIT_CHOICES),
    ] = "guess"
    outcomes: Annotated[Rows, _pairs("Outcomes", "value", "meaning")] = ()
    filter_column: Annotated[str, Spec("Keep only rows where", "To see one queue, say.", "text")] = ""
    filter_value: Annotated[str, Spec("is", kind="text")] = ""
    date_order: Annotated[
        str, _guessed("Dates are written", dmy="Day first", mdy="Month first", ymd="Year first")
    ] = "guess"
    decimal: Annotated[str, _guessed("Decimal mark", point="Point (1.5)", comma="Comma (1,5)")] = "guess"
    zone: Annotated[
        str, Spec("Time zone", "Converts times from UTC, or from the offset that they state.", "text")
    ] = ""
    stamp: Annotated[
        str, _guessed("A period's time marks", start="Its start", middle="Its middle", end="Its end")
    ] = "guess"
    period_seconds: Annotated[
        float | None,
        Spec(
            "Length of one row's period",
            "The time that was open: 30 min, or 10 h for a day.",
            "time",
            low=1,
            blank="from the file",
        ),
    ] = None
    handle_seconds: Annotated[
        float | None,
        Spec(
            "Service time, if not the file's",
            "The average for one customer: 3 min, say.",
            "time",
            low=SMALLEST,
            blank="from the file",
        ),
    ] = None
    instant_leavers: Annotated[
        str,
        _guessed(
            "Those who left after 0 s",
            "Hanging up in a menu is not giving up in the line.",
            count="Gave up",
            skip="Never joined the line",
        ),
    ] = "guess"
    drop_outliers: Annotated[bool, Spec("Leave out the outliers", "Their arrivals still count.", "flag")] = (
        False
    )
    days: Annotated[
        str,
        Spec(
            "Days",
            kind="choice",
            choices={name: name.capitalize() + ("s" if name.endswith("y") else "") for name in DAY_SETS}
            | {"all": "All days"},
        ),
    ] = "all"
    from_seconds: Annotated[float, Spec("From", kind="clock")] = 0.0
    to_seconds: Annotated[float, Spec("To", kind="clock")] = 86400.0
    servers: Annotated[
        int | None,
        Spec(
            "Servers at work",
            "For the formula and the replay.",
            "whole",
            "c",
            low=1,
            high=limits.MAX_COUNT,
            blank="from the file",
        ),
    ] = None
    date: Annotated[str, Spec("Day", kind="text")] = ""
    profile: Annotated[
        str,
        Spec(
            "Plan for",
            kind="choice",
            choices={
                "weekday": "An average weekday",
                "chosen": "An average of the days chosen",
                "date": "One date",
                "busy": "A busy day",
                "week": "An average week",
            },
        ),
    ] = "weekday"
    percentile: Annotated[float, Spec("Busier than this share of days", kind="share")] = 0.9
    join: Annotated[
        str,
        _guessed(
            "Rows of one customer",
            "Legs share an id and follow at once, or continue the row above.",
            none="Each row is its own",
            legs="Legs, added up",
            last="Legs; only the last is work",
            case="All rows with one id",
            stamp="All rows with one time",
        ),
    ] = "guess"
    wide: Annotated[str, _guessed("A column for each hour or day", yes="Yes", no="No")] = "guess"
    includes_wait: Annotated[str, _guessed("Service includes the wait", yes="Yes", no="No")] = "guess"
    absent: Annotated[
        str,
        _guessed("Missing periods were", closed="Closed", empty="Open and empty", unrecorded="Not recorded"),
    ] = "guess"
    streams: Annotated[
        Rows,
        Spec(
            "Streams",
            "None chosen means all.",
            "table",
            high=200,
            columns={"name": Spec("Name", kind="text")},
        ),
    ] = ()

    filters: Annotated[Rows, _pairs("Rows that count", "column", "value")] = ()
    accepted: Annotated[
        Rows, Spec("Guesses confirmed", kind="table", high=200, columns={"about": Spec("About", kind="text")})
    ] = ()
    open_question: Annotated[
        str, Spec("Open question", "It goes with the file's figures until it is answered.", "text", high=600)
    ] = ""

    @property
    def rows_that_count(self) -> str:
        """A sentence, unless they all do."""
        only = [name for (name,) in self.streams]
        pairs = ((self.filter_column, self.filter_value), *self.filters)
        only += [f"{column} {value}" for column, value in pairs if column and value]
        return f"Only {listed(only, 3)}"[:_LONGEST_NOTE] + "." if only else ""

    def accepting(self, *questions: Question) -> dict[str, Any]:
        return {"accepted": (*self.accepted, *((question.about,) for question in questions))}

    def choosing(self, rival: Rival) -> dict[str, Any]:
        """The changes that make this reading."""
        changed = self
        for role, columns in rival.roles.items():
            changed = changed.model_copy(update=changed.with_pairs("roles", role, columns))
        changes = {"roles": changed.roles, "filters": (*self.filters, *rival.only)}
        changes["units"] = (*self.units, *(pair for pair in rival.units.items() if pair[0]))
        named = {"unit": rival.units.get(""), "join": rival.join, "kind": rival.kind, "sheet": rival.sheet}
        named["instant_leavers"] = "count" if rival.count_instant_leavers else None
        return {name: value for name, value in (changes | named).items() if value}

    @property
    def is_wide(self) -> bool | None:
        return _YES_OR_NO.get(self.wide)

    def choices(self, columns: Collection[str]) -> Choices:
        """Choices about columns that this sheet does not have are passed over."""

        def told(name: str) -> Any:
            return None if getattr(self, name) == "guess" else getattr(self, name)

        roles: dict[str, tuple[str, ...]] = {}
        for role, column in self.roles:
            if role in ROLE_LABELS and (column in columns or not column):
                roles[role] = roles.get(role, ()) + ((column,) if column else ())
        return Choices(
            kind=told("kind"),
            roles=roles,
            units={column: unit for column, unit in (*self.units, ("", self.unit)) if unit in UNITS},
            outcomes={value: meaning for value, meaning in self.outcomes if meaning in OUTCOMES},
            only=tuple(
                (column, value)
                for column, value in ((self.filter_column, self.filter_value), *self.filters)
                if column in columns and value
            ),
            accepted=tuple(about for (about,) in self.accepted),
            date_order=told("date_order"),
            decimal={"point": ".", "comma": ","}.get(self.decimal),
            zone=self.zone or None,
            stamp=told("stamp"),
            period_seconds=self.period_seconds,
            handle_seconds=self.handle_seconds,
            count_instant_leavers={"count": True, "skip": False}.get(self.instant_leavers),
            drop_outliers=self.drop_outliers,
            join=told("join"),
            includes_wait=_YES_OR_NO.get(self.includes_wait),
            absent=told("absent"),
            streams=tuple(name for (name,) in self.streams),
        )

    def with_pairs(self, table: str, key: str, values: Collection[str]) -> dict[str, Any]:
        others = [row for row in getattr(self, table) if row[:1] != (key,)]
        return {table: (*others, *((key, value) for value in values or [""]))}


@dataclass(frozen=True, eq=False)
class Sheets:
    """Files that have been read."""

    name: str
    grids: list[Grid]


@dataclass(frozen=True, eq=False)
class Export:
    """A visitor's files, or the `refusal` that says why they could not be read. They belong to the plan
    whose data has this `checksum`, and each of the `files` has its own.
    `asked` gathers the questions that have been put about them."""

    sheets: Sheets
    layout: str
    checksum: str
    refusal: InputError | None = None
    files: frozenset[str] = frozenset()
    asked: dict[str, Question] = field(default_factory=dict)


class DataInputs(NamedTuple):
    """The sections that this answer reads."""

    data: Importing
    target: Goals
    history: SavedHistory
    operation: Operation
    export: Export | None = None
