"""What the user and the calendar know about particular days."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.forecasting.history import DAYS_IN, Dates, Unit

# The nations of the United Kingdom share so few holidays that the common list is right for none of them.
_MOST_POPULOUS = dict.fromkeys(("GB", "GBR", "UK"), "ENG")


@dataclass(frozen=True, kw_only=True)
class Event:
    """Demand is higher by the share `change`; if that is None, as in past events of this name."""

    name: str
    first: datetime.date
    last: datetime.date
    change: float | None = None

    def share_of(self, dates: Dates, unit: Unit) -> Floats:
        """How much of each row it covers."""
        length = DAYS_IN[unit]
        begins, ends = ((np.datetime64(day) - dates).astype(float) for day in (self.first, self.last))
        return (np.clip(ends + 1, 0, length) - np.clip(begins, 0, length)) / length


@dataclass(frozen=True, kw_only=True)
class Known:
    """`totals` override a day's forecast. The odd days that are found are left out, unless
    `keeps_odd_days`. A new level of demand either `lasts` or was a one-off, if the user has said which.
    The days from `ordinary_from` on have no holiday, and are not shut for having been in other years."""

    closed: tuple[datetime.date, ...] = ()
    country: str = ""
    events: tuple[Event, ...] = ()
    totals: Mapping[datetime.date, float] = field(default_factory=dict)
    keeps_odd_days: bool = False
    lasts: bool | None = None
    ordinary_from: datetime.date = datetime.date.max

    def only_before(self, date: datetime.date) -> "Known":
        """With nothing special about the days from this one on."""
        eve = date - datetime.timedelta(1)
        return replace(
            self,
            closed=tuple(day for day in self.closed if day < date),
            events=tuple(
                replace(each, last=min(each.last, eve)) for each in self.events if each.first < date
            ),
            totals={},
            ordinary_from=date,
        )

    def is_closed(self, dates: Dates) -> np.ndarray:
        return np.isin(dates, np.array(self.closed, "datetime64[D]"))

    def factors(self, dates: Dates, unit: Unit) -> Floats:
        """What the events of a stated size multiply each row by."""
        factors = np.ones(len(dates))
        for event in self.events:
            factors *= 1 + (event.change or 0) * event.share_of(dates, unit)
        return factors

    @property
    def lacks_a_nation(self) -> bool:
        """Whether the holidays are those of a part of the country that nobody named."""
        return self.country.strip().upper() in _MOST_POPULOUS

    def holiday_names(self, dates: Dates) -> np.ndarray:
        """Empty on other days."""
        if not self.country:
            return np.full(len(dates), "")
        days = dates.tolist()
        named = _holidays(self.country.strip().upper(), days[0].year, days[-1].year)
        return np.array([named.get(day, "") if day < self.ordinary_from else "" for day in days])


@cache
def _holidays(country: str, first_year: int, last_year: int) -> dict[datetime.date, str]:
    import holidays

    code, _, typed = country.partition("-")
    regions = holidays.list_supported_countries().get(code)
    if regions is None:
        raise InputError("country", country, "give a code such as US, DE or GB-ENG")
    region = {name.upper(): name for name in regions}.get(typed or _MOST_POPULOUS.get(code, ""))
    if typed and region is None:
        raise InputError("country", country, f"give one of {', '.join(regions) or 'no region'} after {code}-")
    return dict(holidays.country_holidays(code, subdiv=region, years=range(first_year, last_year + 1)))


def checked_dates(name: str, values: object) -> tuple[datetime.date, ...]:
    is_list = isinstance(values, Iterable) and not isinstance(values, str)
    found = []
    for value in values if is_list else [values]:  # type: ignore[attr-defined]
        try:
            if not isinstance(value, str | datetime.date | np.datetime64) or pd.isna(pd.Timestamp(value)):
                raise ValueError
            found.append(pd.Timestamp(value).date())
        except ValueError:
            raise InputError(name, value, "give dates such as 2027-01-04") from None
    return tuple(found)
