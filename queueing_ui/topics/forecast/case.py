"""A forecast and the cover for it, as the page and the command use them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from queueing_core import InputError
from queueing_core.base import cached_property
from queueing_core.data import Choices, Records, daily_hours, estimate, interpret, make_table, read_file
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
from queueing_ui.kit.memory import remembered_once
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Section, fields_called
from queueing_ui.topics.data.handover import service_from
from queueing_ui.topics.data.reading import own_export, records_of
from queueing_ui.topics.forecast.inputs import Forecasting, ForecastInputs, OwnForecast, Past
from queueing_ui.topics.forecast.keeping import kept, with_margins
from queueing_ui.topics.forecast.sample import synthetic_year
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.topics.operation.setup import Setup

TITLES = {
    "history": "The history",
    "country": "Public holidays of",
    "arrival_rates": "Demand",
    "target": "The target",
}


@remembered_once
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


def past_of(inputs: ForecastInputs) -> Past | None:
    """None if there is no file, but a forecast was kept from one."""
    if not (export := own_export(inputs.of_the_file)):
        is_kept = inputs.coming.days and inputs.coming.history != synthetic_year().name
        return None if is_kept else synthetic_year()
    records, name = records_of(inputs.of_the_file), export.sheets.name
    if records.failed:
        raise InputError(name, ..., "its reading fails its own checks; answer the question on Your data")
    return past_from(records, name, inputs.operation.interval_seconds)


@remembered_once
def _own_arrivals(own: OwnForecast | None, interval: float) -> pd.Series | None:
    if own is None:
        return None
    return arrivals_of(interpret(make_table(read_file(*own.file)), Choices(kind="intervals")), interval)


def outlook_from(history: History, days: int, settings: Forecasting, own: pd.Series | None) -> Outlook:
    with fields_called(TITLES):
        outlook = look_ahead(history, days, settings.known())
        if outlook.change and (lasts := settings.lasts(outlook.change)) is not None:
            outlook = look_ahead(history, days, replace(settings.known(), lasts=lasts))
    return outlook if own is None else with_own_forecast(outlook, own)


@remembered_once
def _outlook(
    settings: Forecasting, past: Past, own: OwnForecast | None, interval: float
) -> tuple[Outlook, Coming]:
    with fields_called(TITLES):
        history = history_of(past.counts)
    days = settings.days
    if history.unit != "day" and not settings.is_given("days"):
        days = 91 if history.unit in ("week", "fortnight") else 364
    outlook = outlook_from(history, days, settings, _own_arrivals(own, interval))
    return outlook, kept(past, outlook)


def outlook_of(inputs: ForecastInputs, past: Past) -> tuple[Outlook, Coming]:
    """The coming days, in full and as they are kept."""
    settings = inputs.forecast.assuming(so_far="")  # which the outlook does not read
    return _outlook(settings, past, inputs.own_forecast, inputs.operation.interval_seconds)


def service_for(inputs: ForecastInputs, past: Past, coming: Coming) -> Service | None:
    """None where staff cannot be planned: without times of day, or a service time that is somebody's."""
    setup = inputs.setup_for(coming)
    knows_service = past.is_sample or setup.served.is_given("service_seconds")
    return setup.service if coming.has_times and knows_service else None


@remembered_once
def cover_for(outlook: Outlook, service: Service | None) -> PastNeeds | None:
    with fields_called(TITLES):
        return PastNeeds(outlook, service) if service else None


def _with_its_margins(coming: Coming, cover: PastNeeds | None, confidence: float) -> Coming:
    if not cover:
        return coming
    with fields_called(TITLES):
        return with_margins(coming, cover.margins(confidence), confidence)


@remembered_once
def _as_kept(coming: Coming, cover: PastNeeds | None, confidence: float) -> Coming:
    return _with_its_margins(coming, cover, confidence)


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
        return _with_its_margins(self.without_margins, self.cover, confidence)

    @cached_property
    def coming(self) -> Coming:
        """What the workspace keeps. The staff here are worked out from it, as they are on other pages."""
        return _as_kept(self.without_margins, self.cover, self.inputs.target.confidence)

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


def case_of(inputs: ForecastInputs, past: Past, staffed: bool = True) -> ForecastCase:
    outlook, coming = outlook_of(inputs, past)
    cover = cover_for(outlook, service_for(inputs, past, coming)) if staffed else None
    own = _own_arrivals(inputs.own_forecast, inputs.operation.interval_seconds)
    return ForecastCase(inputs, past, outlook, coming, cover, own)


def to_keep(inputs: ForecastInputs, even_of_the_sample: bool = False) -> dict[str, Section]:
    """The forecast and its error, for the workspace. The sample's are kept only once they are asked for."""
    past = past_of(inputs)
    if past is None:
        return {}
    case = case_of(inputs, past)
    if past.is_sample and not (even_of_the_sample or inputs.coming.days):
        return {}
    return {"coming": case.coming, "target": inputs.target.assuming(measured_error=case.measured_error)}


def is_the_demand(inputs: ForecastInputs) -> bool:
    """And its history is still here."""
    has_a_history = own_export(inputs.of_the_file) or inputs.coming.history == synthetic_year().name
    return bool(has_a_history) and inputs.operation.demand_from == "forecast"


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
