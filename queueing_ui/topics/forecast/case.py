"""A forecast and the cover for it, as the page and the command use them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from queueing_core.data import Records, estimate
from queueing_core.forecasting import (
    Cover,
    History,
    Outlook,
    arrivals_of,
    history_of,
    look_ahead,
    service_by_hour,
    with_own_forecast,
)
from queueing_ui.kit.numbers import HOUR, counted, percent
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.data.handover import service_from
from queueing_ui.topics.forecast.inputs import Forecasting, ForecastInputs, Past

_TITLES = {
    "history": "The history",
    "country": "Public holidays of",
    "arrival_rates": "Demand",
    "target": "The target",
}


def past_from(records: Records, name: str, interval: float) -> Past:
    found = estimate(records)
    return Past(
        name,
        arrivals_of(records, interval),
        service=service_from(found) if found.rate and found.service else {},
        by_hour=service_by_hour(records),
    )


def outlook_from(history: History, days: int, settings: Forecasting, own: pd.Series | None) -> Outlook:
    with fields_called(_TITLES):
        outlook = look_ahead(history, days, settings.known())
    return outlook if own is None else with_own_forecast(outlook, own)


def outlook_for(settings: Forecasting, past: Past, own: pd.Series | None = None) -> Outlook:
    with fields_called(_TITLES):
        history = history_of(past.counts)
    days = settings.days
    if history.unit != "day" and not settings.is_given("days"):
        days = 91 if history.unit == "week" else 364
    return outlook_from(history, days, settings, own)


def cover_for(inputs: ForecastInputs, past: Past, outlook: Outlook) -> Cover | None:
    """None where staff cannot be planned: without times of day, or a service time that is somebody's."""
    knows_service = past.is_sample or inputs.day_for(past).is_given("service_seconds")
    if not outlook.history.period or not outlook.mean.any() or not knows_service:
        return None
    with fields_called(_TITLES):
        return Cover(outlook, inputs.service(past))


@dataclass(frozen=True, eq=False)
class ForecastCase:
    """`own` is the user's own forecast, if it stands in for ours."""

    inputs: ForecastInputs
    past: Past
    outlook: Outlook
    cover: Cover | None
    own: pd.Series | None = None

    @cached_property
    def by_day(self) -> pd.DataFrame:
        return self.outlook.table(by_day=True)

    def people(self, servers: np.ndarray) -> np.ndarray:
        return np.vectorize(self.inputs.target.crew.people, otypes=[int])(servers)

    def hours(self, servers: np.ndarray) -> float:
        return float(self.people(servers).sum()) * (self.outlook.history.period or 0) / HOUR

    def servers(self, confidence: float | None = None) -> np.ndarray:
        assert self.cover
        with fields_called(_TITLES):
            return self.cover.servers(confidence or self.inputs.target.confidence)

    def name_of(self, date: np.datetime64) -> str:
        day = pd.Timestamp(date)
        if self.outlook.history.unit == "month":
            return f"{day:%b %Y}"
        return f"{day:%a} {day.day} {day:%b}" + (
            f" {day.year}" if len(self.outlook.dates) > 40 or self.outlook.history.unit == "week" else ""
        )


def case_of(inputs: ForecastInputs, past: Past, own: pd.Series | None = None) -> ForecastCase:
    outlook = outlook_for(inputs.forecast, past, own)
    return ForecastCase(inputs, past, outlook, cover_for(inputs, past, outlook), own)


def in_ten(confidence: float) -> str:
    """
    >>> in_ten(0.9), in_ten(0.95), in_ten(0.875)
    ('9 days in 10', '19 days in 20', '87.5% of days')
    """
    for out_of in (10, 20):
        if abs(confidence * out_of - round(confidence * out_of)) < 1e-9:
            return f"{counted(round(confidence * out_of), 'day')} in {out_of}"
    return f"{percent(confidence, 4)} of days"
