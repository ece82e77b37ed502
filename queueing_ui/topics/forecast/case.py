"""A forecast and the cover for it, as the page and the command use them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from queueing_core import InputError
from queueing_core.base import cached_property
from queueing_core.data import Records, daily_hours, estimate
from queueing_core.forecasting import (
    History,
    Outlook,
    PastDay,
    PastNeeds,
    arrivals_of,
    history_of,
    look_ahead,
    service_by_hour,
    track_record,
    with_own_forecast,
)
from queueing_core.operation import Need, Service, steady_need
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.data.handover import service_from
from queueing_ui.topics.forecast.inputs import Forecasting, ForecastInputs, Past
from queueing_ui.topics.forecast.keeping import kept, with_margins
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.topics.operation.setup import Setup

TITLES = {
    "history": "The history",
    "country": "Public holidays of",
    "arrival_rates": "Demand",
    "target": "The target",
}


def past_from(records: Records, name: str, interval: float) -> Past:
    if records.is_a_typical_week:
        raise InputError(
            name,
            ...,
            "it is a typical week with no dates, so there is nothing to forecast; send it to Day "
            "plan from Your data",
        )
    found = estimate(records)
    return Past(
        name,
        arrivals_of(records, interval),
        service=service_from(found) if found.rate and found.service else {},
        by_hour=service_by_hour(records),
        hours=daily_hours(records),
    )


def outlook_from(history: History, days: int, settings: Forecasting, own: pd.Series | None) -> Outlook:
    with fields_called(TITLES):
        outlook = look_ahead(history, days, settings.known())
        if outlook.change and (lasts := settings.lasts(outlook.change)) is not None:
            outlook = look_ahead(history, days, replace(settings.known(), lasts=lasts))
    return outlook if own is None else with_own_forecast(outlook, own)


def outlook_for(settings: Forecasting, past: Past, own: pd.Series | None = None) -> Outlook:
    with fields_called(TITLES):
        history = history_of(past.counts)
    days = settings.days
    if history.unit != "day" and not settings.is_given("days"):
        days = 91 if history.unit in ("week", "fortnight") else 364
    return outlook_from(history, days, settings, own)


def service_for(inputs: ForecastInputs, past: Past, coming: Coming) -> Service | None:
    """None where staff cannot be planned: without times of day, or a service time that is somebody's."""
    setup = inputs.setup_for(coming)
    knows_service = past.is_sample or setup.served.is_given("service_seconds")
    return setup.service if coming.has_times and knows_service else None


def cover_for(outlook: Outlook, service: Service | None) -> PastNeeds | None:
    with fields_called(TITLES):
        return PastNeeds(outlook, service) if service else None


def need_of(setup: Setup) -> Need:
    """For all the days of a kept forecast, where Day plan takes as many as it can hold."""
    demand = setup.coming.demand()
    with fields_called(TITLES):
        return steady_need(replace(demand, hours=setup.hours).while_open(), setup.service)


@dataclass(frozen=True, eq=False)
class ForecastCase:
    """`own` is the user's own forecast, if it stands in for ours."""

    inputs: ForecastInputs
    past: Past
    outlook: Outlook
    without_margins: Coming
    cover: PastNeeds | None
    own: pd.Series | None = None

    @property
    def days_ahead(self) -> int:
        return min(len(self.outlook.dates), 7)

    @cached_property
    def record(self) -> list[PastDay]:
        """How the last days would have gone, each planned as far ahead as the last one here."""
        return past_days(self, self.days_ahead)

    @cached_property
    def by_day(self) -> pd.DataFrame:
        return self.outlook.table(by_day=True)

    def kept_at(self, confidence: float) -> Coming:
        if not self.cover:
            return self.without_margins
        with fields_called(TITLES):
            return with_margins(self.without_margins, self.cover.margins(confidence), confidence)

    @cached_property
    def coming(self) -> Coming:
        """What the workspace keeps. The staff here are worked out from it, as they are on other pages."""
        return self.kept_at(self.inputs.target.confidence)

    @cached_property
    def setup(self) -> Setup:
        return self.inputs.setup_for(self.coming)

    @cached_property
    def need(self) -> Need:
        return need_of(self.setup)

    def hours_at(self, confidence: float) -> float:
        return need_of(self.inputs.setup_for(self.kept_at(confidence))).ladder().on_duty

    @property
    def measured_error(self) -> float | None:
        error = self.outlook.errors.rate_error()
        return error and round(min(error, 0.9), 3)

    def name_of(self, date: np.datetime64) -> str:
        day = pd.Timestamp(date)
        if self.outlook.history.unit == "month":
            return f"{day:%b %Y}"
        return f"{day:%a} {day.day} {day:%b}" + (
            f" {day.year}" if len(self.outlook.dates) > 40 or self.outlook.history.unit != "day" else ""
        )


def case_of(inputs: ForecastInputs, past: Past, own: pd.Series | None = None) -> ForecastCase:
    outlook = outlook_for(inputs.forecast, past, own)
    coming = kept(past, outlook)
    return ForecastCase(
        inputs, past, outlook, coming, cover_for(outlook, service_for(inputs, past, coming)), own
    )


def _roster(case: ForecastCase) -> np.ndarray | None:
    """Day plan's roster as servers, by weekday and the history's times."""
    try:
        typed = case.inputs.operation.typed()
    except InputError:  # Day plan explains it
        return None
    if not typed.roster:
        return None
    people = typed.roster_at(24 * np.arange(7)[:, None] + case.outlook.history.clocks / HOUR)
    return np.vectorize(case.inputs.target.crew.servers)(people)


def past_days(case: ForecastCase, ahead: int) -> list[PastDay]:
    settings = case.inputs.forecast
    with fields_called({"history": "The history"}):
        return track_record(
            case.outlook.history,
            lambda history, days: outlook_from(history, days, settings, case.own),
            case.setup.service,
            confidence=case.inputs.target.confidence,
            ahead=ahead,
            roster=_roster(case),
            known=settings.known(),
        )
