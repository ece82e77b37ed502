"""What a user can say about a file. Whatever is left unsaid is guessed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from queueing_core.data.moments import Order

Roles = dict[str, tuple[str, ...]]
Kind = Literal["log", "intervals"]

DATE_ROLES = ("date", "year", "month", "day", "hour", "minute")
LOG_ROLES = ("arrival", "start", "end", "wait", "service", "outcome", "server")
REPORT_ROLES = (
    "interval",
    "count",
    "answered",
    "abandoned",
    "handle_time",
    "total_handle_time",
    "wait",
    "staff",
)
ROLES = tuple(dict.fromkeys(DATE_ROLES + LOG_ROLES + REPORT_ROLES))
SUMMED = ("wait", "service", "count", "answered", "abandoned", "handle_time", "total_handle_time")
UNITS = {"milliseconds": 0.001, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
OUTCOMES = ("served", "abandoned", "ignored")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """A role given no columns is switched off; one given several adds them up.

    `units` is by column, with "" standing for every column whose unit is in doubt. Without a `zone`,
    times are taken as written. `stamp` is the part of a period that its time marks.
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


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open. `choice` is the field of `Choices` that settles it."""

    choice: str
    text: str
