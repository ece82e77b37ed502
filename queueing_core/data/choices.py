"""What a user can say about a file. Whatever is left unsaid is guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from queueing_core.data.moments import Order

Roles = dict[str, tuple[str, ...]]
Kind = Literal["log", "intervals"]

DATE_ROLES = ("date", "year", "month", "week", "day", "hour", "minute")
LOG_ROLES = (
    "arrival",
    "start",
    "end",
    "wait",
    "service",
    "wrap_up",
    "outcome",
    "server",
    "id",
    "event",
    "stream",
)
REPORT_ROLES = (
    "interval",
    "count",
    "answered",
    "abandoned",
    "handle_time",
    "total_handle_time",
    "wait",
    "staff",
    "stream",
)
ROLES = tuple(dict.fromkeys(DATE_ROLES + LOG_ROLES + REPORT_ROLES))
SUMMED = ("wait", "service", "count", "answered", "abandoned", "handle_time", "total_handle_time")
UNITS = {"milliseconds": 0.001, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
OUTCOMES = ("served", "abandoned", "ignored")

JOINS = ("none", "legs", "case", "last")
ABSENCES = ("closed", "empty", "unrecorded")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """A role given no columns is switched off; one given several adds them up.

    `units` is by column, with "" standing for every column whose unit is in doubt. Without a `zone`,
    times are taken as written. `stamp` is the part of a period that its time marks.

    `join` makes one customer of several rows: "legs" that share an id and follow at once, or that continue
    the row above; every row of a "case"; or legs of which only the "last" is work. `absent` says what a
    period missing from the opening hours was. No `streams` means all of them.
    """

    kind: Kind | None = None
    roles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    outcomes: Mapping[str, str] = field(default_factory=dict)
    only: tuple[str, str] | None = None
    date_order: Order | None = None
    decimal: str | None = None
    zone: str | None = None
    stamp: Literal["start", "middle", "end"] | None = None
    period_seconds: float | None = None
    handle_seconds: float | None = None
    count_instant_leavers: bool | None = None
    drop_outliers: bool = False
    join: str | None = None
    includes_wait: bool | None = None
    absent: str | None = None
    streams: tuple[str, ...] = ()


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open. `choice` is the field of `Choices` that settles it."""

    choice: str
    text: str


@dataclass(frozen=True)
class Check:
    """A test of a reading against itself. One that fails comes with a question."""

    name: str
    passed: bool
    found: str
