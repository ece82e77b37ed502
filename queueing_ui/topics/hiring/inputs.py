"""What the Hiring page is told."""

import math
import re
from dataclasses import replace
from typing import Annotated, Any, ClassVar, NamedTuple

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.operation import WEEK
from queueing_core.text import DAY, MONTHS, items_in, read_share_of_a_period
from queueing_ui.kit.section import Section, specs
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.topics.day.inputs import DayInputs, DayPlan
from queueing_ui.topics.hiring.periods import (
    DAYS_IN,
    MOST,
    Period,
    from_forecast,
    month_in,
    named,
    numbered,
)
from queueing_ui.topics.line.inputs import SERVICE_TIME, Line
from queueing_ui.topics.line.target import Goals
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.inputs import Operation
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.rota.inputs import RotaPlan
from queueing_ui.topics.staffing.inputs import Prices

_PERIOD = Spec("Period", "Such as August, 2027-08, or week 12.", "text", high=40)
_MONTH = {name: name for name in MONTHS}
BY_PERIOD = Spec(
    "By period",
    "With demand from this table, a row for every period. Otherwise only the exceptions, such as August.",
    "table",
    high=2 * limits.MAX_HIRING_PERIODS,
    columns={
        "name": _PERIOD,
        "volume": Spec("Demand", blank="as on Rota"),
        "service_seconds": replace(SERVICE_TIME, symbol="", blank="the usual"),
        "shrinkage": replace(specs(Goals)["shrinkage"], help="", blank="the usual"),
    },
)
OWN_HIRES = Spec(
    "Your own hires",
    "By the period in which they join.",
    "table",
    high=limits.MAX_HIRING_PERIODS,
    columns={"name": _PERIOD, "hires": Spec("Hires", kind="whole", high=limits.MAX_COUNT, blank="0")},
    is_an_addition=True,
)
_RAMP = Spec("Work done while learning", "A share for each period after joining: 0%, 60%, 90%.", "text")
_SMALL_RATES = (0.001, 0.2)
_DAYS_TO_HIRE_BY = 84  # a shorter forecast gives only the level of demand


class Hiring(Section):
    counted_in: ClassVar = {"unit": ("growth", "attrition", "ramp", "max_class", "periods", "lead", "freeze")}

    source: Annotated[
        str,
        Spec(
            "Demand comes from",
            kind="choice",
            choices={"level": "A level and growth", "table": "A table", "forecast": "Forecast"},
        ),
    ] = "level"
    unit: Annotated[
        str, Spec("Plan by", kind="choice", choices={"month": "month", "week": "week"}, is_never_tried=True)
    ] = "month"
    growth: Annotated[
        float,
        Spec(
            "Growth",
            "From each period to the next.",
            "share",
            low=-0.9,
            high=1,
            slider=(-0.05, 0.1),
            plausible=_SMALL_RATES,
        ),
    ] = 0.0
    season: Annotated[
        float, Spec("The peak is higher by", "And half a year away, as much lower.", "share")
    ] = 0.0
    peak_month: Annotated[str, Spec("Peak month", kind="choice", choices=_MONTH)] = "December"
    first_month: Annotated[str, Spec("The plan starts in", kind="choice", choices=_MONTH)] = "January"
    periods: Annotated[int, Spec("Periods to plan", kind="whole", low=1, high=limits.MAX_HIRING_PERIODS)] = 12
    by_period: Annotated[Rows, BY_PERIOD] = ()
    shift_fit: Annotated[
        float | None,
        Spec(
            "Shifts add",
            "Whole shifts cannot follow demand exactly, and so overshoot the hours needed.",
            "share",
            high=5,
            blank="as on Rota",
        ),
    ] = None
    staff: Annotated[
        float | None, Spec("People today", "Full-time equivalents.", high=limits.MAX_COUNT, blank="not given")
    ] = None
    attrition: Annotated[
        float,
        Spec(
            "Attrition",
            "The share of everyone who leaves in each period.",
            "share",
            slider=(0, 0.1),
            plausible=_SMALL_RATES,
        ),
    ] = 0.04
    lead: Annotated[
        int,
        Spec(
            "Periods to recruit",
            "From starting to look until they join.",
            "whole",
            high=limits.MAX_HIRING_PERIODS,
        ),
    ] = 1
    ramp: Annotated[str, _RAMP] = "0%, 60%, 90%"
    max_class: Annotated[
        int | None,
        Spec(
            "Largest class",
            "Those who can join in one period.",
            "whole",
            high=limits.MAX_COUNT,
            blank="any size",
        ),
    ] = None
    hiring_cost: Annotated[
        float, Spec("Cost of a hire", "Recruiting and training, apart from their pay.", is_price=True)
    ] = 0.0
    max_overtime: Annotated[
        float, Spec("Overtime at most", "A share of the usual hours.", "share", is_an_addition=True)
    ] = 0.0
    freeze: Annotated[
        int,
        Spec(
            "Periods of hiring freeze",
            "Recruiting starts again after it.",
            "whole",
            high=limits.MAX_HIRING_PERIODS,
            is_an_addition=True,
        ),
    ] = 0
    own_hires: Annotated[Rows, OWN_HIRES] = ()

    def shares_while_learning(self) -> tuple[float, ...]:
        return tuple(
            Spec(_RAMP.label, kind="share", plausible=(0.02, 1)).read(part) for part in items_in(self.ramp)
        )

    def rate_in(self, name: str, text: str) -> float:
        """Growth or attrition. One may name another period, as "20% a year" does. Growth is then compounded.
        Attrition is divided, as turnover is: those who leave are replaced, and their successors leave too."""
        share, period = read_share_of_a_period(text, _SMALL_RATES)
        ours = DAYS_IN[self.unit] * DAY
        if not period or math.isclose(period, ours) or share <= -1:
            return share
        part = ours / max(period, DAY)
        return round((1 + share) ** part - 1 if name == "growth" else share * part, 5)

    def with_unit(self, unit: str) -> dict[str, Any]:
        """The changes that count the same plan in weeks or months."""
        longer = DAYS_IN[unit] / DAYS_IN[self.unit]
        if longer == 1:
            return {"unit": unit}
        shares = self.shares_while_learning()
        ramp = [
            shares[min(int((at + 0.5) * longer), len(shares) - 1)]
            for at in range(round(len(shares) / longer))
        ]
        changes = {
            "growth": min(max(round((1 + self.growth) ** longer - 1, 4), -0.9), 1),
            "attrition": round(1 - (1 - self.attrition) ** longer, 4),
            "ramp": ", ".join(f"{share:.0%}" for share in ramp[:30]),
            "max_class": self.max_class and min(math.ceil(self.max_class * longer), limits.MAX_COUNT),
            "periods": min(max(round(self.periods / longer), 1), MOST[unit]),
            **{name: min(round(getattr(self, name) / longer), MOST[unit]) for name in ("lead", "freeze")},
        }
        return {"unit": unit} | {name: self.as_said(name, value) for name, value in changes.items()}

    def source_in(self, setup: Setup) -> str:
        """A long forecast stands in for a level and growth, unless the user has chosen those."""
        if not setup.saved.days or self.is_given("source", "growth"):
            return self.source
        days = sum(each.days for each in setup.stretches())
        return "forecast" if days >= _DAYS_TO_HIRE_BY else self.source

    def read_periods(self, setup: Setup) -> tuple[str, list[Period]]:
        """The unit, and the periods with their demand. A level starts from an ordinary week."""
        rows, first = self.rows("by_period"), MONTHS.index(self.first_month)
        for row in rows:
            row["volume"] = row["volume"] and row["volume"] * setup.saved.scale
        if self.source == "table":
            return self._from_table(rows, first)
        if self.source_in(setup) == "forecast":
            periods = from_forecast(setup.stretches(), self.unit)
        elif self.periods > MOST[self.unit]:
            raise InputError("Periods to plan", self.periods, f"the limit is {MOST[self.unit]} {self.unit}s")
        else:
            volume = setup.on_ordinary_days.demand.a_week * DAYS_IN[self.unit] / 7
            periods = [
                period._replace(volume=volume * self._rise(at, period))
                for at, period in enumerate(numbered(self.unit, self.periods, first))
            ]
        for place, row in enumerate(rows, 1):
            own = {name: value for name, value in row.items() if name != "name" and value is not None}
            for at in places_called(row["name"], periods, f"{BY_PERIOD.label}, row {place}"):
                periods[at] = periods[at]._replace(band=None if "volume" in own else periods[at].band, **own)
        return self.unit, periods

    def _rise(self, at: int, period: Period) -> float:
        season = 1 + self.season * math.cos((period.month - MONTHS.index(self.peak_month)) * math.pi / 6)
        return (1 + self.growth) ** at * season

    def _from_table(self, rows: list[dict[str, Any]], first: int) -> tuple[str, list[Period]]:
        if not rows:
            raise InputError(BY_PERIOD.label, ..., "it is empty; paste or type each period's demand")
        for place, row in enumerate(rows, 1):
            if row["volume"] is None:
                raise InputError(
                    f"{BY_PERIOD.label}, row {place} ({row['name']}): Demand",
                    ...,
                    "it is empty; give a number",
                )
        unit, periods = named([row.pop("name") for row in rows], self.unit, first, BY_PERIOD.label)
        return unit, [period._replace(**row) for period, row in zip(periods, rows, strict=True)]

    def hires_by_period(self, periods: list[Period]) -> list[int] | None:
        hires, rows = [0] * len(periods), self.rows("own_hires")
        for place, row in enumerate(rows, 1):
            hires[places_called(row["name"], periods, f"{OWN_HIRES.label}, row {place}")[0]] += (
                row["hires"] or 0
            )
        return hires if rows else None


def places_called(name: str, periods: list[Period], where: str) -> list[int]:
    """By a period's own name, its number, or its month in any year."""
    found = [at for at, period in enumerate(periods) if period.name.casefold() == name.casefold()]
    if not found and (number := re.fullmatch(r"(?i)(?:w[a-z]*|month)?\s*(\d{1,3})", name)):
        found = [at for at in range(len(periods)) if at + 1 == int(number[1])]
    if not found and (month := month_in(name)) is not None:
        found = [at for at, period in enumerate(periods) if period.calendar_month == month]
    if not found:
        raise InputError(
            f"{where}: Period", name, f"give one from {periods[0].name} to {periods[-1].name}, or its number"
        )
    return found


class HiringInputs(NamedTuple):
    """The sections that this answer reads."""

    hiring: Hiring
    rota: RotaPlan
    day: DayPlan
    operation: Operation
    demand: SavedDemand
    line: Line
    target: Goals
    costs: Prices

    @property
    def is_example(self) -> bool:
        return self.hiring.source == "level" and self.week.setup.is_example

    def staff_of(self, full_week: float) -> float | None:
        """People today, in weeks of so many hours: as typed, or else those who are listed on Rota."""
        if self.hiring.staff is not None or not self.rota.people:
            return self.hiring.staff
        is_all_that_fits = full_week < self.operation.week_hours and not self.rota.is_given("kinds")
        try:
            return self.rota.full_time_equivalents(full_week, full_week if is_all_that_fits else WEEK)
        except InputError:  # Rota explains it
            return None

    @property
    def week(self) -> DayInputs:
        """What Day plan plans."""
        return DayInputs(self.day, self.operation, self.demand, self.line, self.target, self.costs)
