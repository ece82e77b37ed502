"""How to forecast."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple

import pandas as pd

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.forecasting import Change, Event, Known
from queueing_core.operation import OpeningHours
from queueing_core.text import items_in
from queueing_ui.kit.forms import File
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.topics.data.inputs import DataInputs, Export, Importing
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.changes import as_measured
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.forecast import DATE
from queueing_ui.topics.operation.inputs import Operation, date_in
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.staffing.inputs import Prices

SPECIAL_DAYS = Spec(
    "Events, closed days and overrides",
    "Past and coming. An event with no change is learnt from the past ones of its name.",
    "table",
    high=400,
    columns={
        "name": Spec("What", kind="text", high=80),
        "first": replace(DATE, label="From"),
        "last": replace(DATE, label="To", blank="that day only"),
        "change": Spec(
            "Change", "+20% or -10%; closed; or a number of arrivals for each day.", "text", high=20
        ),
    },
)
CHANGE_IS = Spec(
    "The new level is",
    "Until you say, the band and the staff cover both levels.",
    "choice",
    choices={"unknown": "Not known", "lasting": "Lasting", "one-off": "A one-off"},
)
_SAME_CHANGE_DAYS = 7  # by which a longer history may move its first day
_CHANGE = Spec("Change", kind="share", low=-0.99, high=100)


@dataclass(frozen=True, eq=False)
class Past:
    """A history, which is never saved. `service` holds what its file measured of the service, and `hours`
    run from the file's earliest time of day to its latest."""

    name: str
    counts: pd.Series
    is_sample: bool = False
    service: Mapping[str, Any] = field(default_factory=dict)
    by_hour: tuple[float, ...] = (1.0,) * 24
    hours: OpeningHours = field(default_factory=lambda: OpeningHours.daily(0, 24))
    note: str = ""


@dataclass(frozen=True, eq=False)
class OwnForecast:
    """The user's own, to stand in for ours."""

    file: File


class Forecasting(Section):
    days: Annotated[
        int, Spec("Days ahead", "Up to 78 weeks.", "whole", low=1, high=limits.MAX_DAYS_AHEAD, slider=(1, 28))
    ] = 7
    country: Annotated[
        str, Spec("Public holidays of", "A code such as US, DE or GB-ENG.", "text", high=60)
    ] = ""
    special_days: Annotated[Rows, SPECIAL_DAYS] = ()
    keep_odd_days: Annotated[
        bool, Spec("Learn from the odd days too", "Otherwise outages and freak days are left out.", "flag")
    ] = False
    so_far: Annotated[
        str, Spec("Arrivals so far", "For each period of the first day, from opening: 31 40 52.", "text")
    ] = ""

    change_is: Annotated[str, CHANGE_IS] = "unknown"
    change_began: Annotated[str, Spec("The change that was asked about began", kind="text", high=10)] = ""

    def lasts(self, change: Change) -> bool | None:
        """What the user said of a change. An answer about another change does not count."""
        began = pd.Timestamp(change.first).date()
        asked = date_in(self.change_began, "The change") if self.change_began else began
        if self.change_is == "unknown" or abs((asked - began).days) > _SAME_CHANGE_DAYS:
            return None
        return self.change_is == "lasting"

    def known(self) -> Known:
        closed: list[datetime.date] = []
        events: list[Event] = []
        totals: dict[datetime.date, float] = {}
        for place, row in enumerate(self.rows("special_days"), 1):
            where, change = f"{SPECIAL_DAYS.label}, row {place}", row["change"]
            first = date_in(row["first"], f"{where}: From")
            last = date_in(row["last"], f"{where}: To") if row["last"] else first
            if not 0 <= (last - first).days <= limits.MAX_HISTORY_DAYS:
                raise InputError(
                    f"{where}: To", row["last"], "give a date from the first up to ten years later"
                )
            dates = [first + datetime.timedelta(days) for days in range((last - first).days + 1)]
            if "closed" in (change.lower(), change or row["name"].lower()) or change == "-100%":
                closed += dates
            elif change and change[0] not in "+-" and not change.endswith("%"):
                totals |= dict.fromkeys(dates, Spec(f"{where}: Change").read(change))
            else:
                size = (
                    replace(_CHANGE, label=f"{where}: Change").read(change.removeprefix("+"))
                    if change
                    else None
                )
                events.append(Event(name=row["name"].casefold(), first=first, last=last, change=size))
        return Known(
            closed=tuple(closed),
            country=self.country.strip(),
            events=tuple(events),
            totals=totals,
            keeps_odd_days=self.keep_odd_days,
        )

    def counts_so_far(self) -> list[float]:
        return [Spec("Arrivals so far").read(part) for part in items_in(self.so_far)]


class ForecastInputs(NamedTuple):
    """The sections that this answer reads, and the visitor's files."""

    forecast: Forecasting
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices
    data: Importing
    export: Export | None = None
    own_forecast: OwnForecast | None = None

    @property
    def of_the_file(self) -> DataInputs:
        return DataInputs(self.data, self.target, self.export)

    def is_forecast_from(self, past: Past) -> bool:
        """Whether the one demand is."""
        return bool(self.demand.days) and self.demand.file == past.name

    def setup_for(self, past: Past, kept: Mapping[str, Any]) -> Setup:
        """With the forecast that is `kept` as the demand, and the service that its history measured where
        the user has typed none. If it is the demand already, the user's changes to it hold."""
        demand = self.demand if self.is_forecast_from(past) else SavedDemand()
        measured = {name: value for name, value in past.service.items() if not self.line.was_typed(name)}
        line = self.line.changed(**as_measured(self.line, measured, past.name))
        return Setup(self.operation, demand.changed(**kept), line, self.target)
