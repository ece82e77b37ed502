"""The history that a visitor's forecast rests on, and their own forecast if they bring one."""

from contextlib import suppress

import pandas as pd
import streamlit as st

from queueing_core import InputError
from queueing_core.data import Choices, interpret, make_table, read_file
from queueing_core.forecasting import Outlook, arrivals_of
from queueing_ui.kit.escape import markdown
from queueing_ui.topics.forecast.case import ForecastCase, cover_for, outlook_for, past_from, service_for
from queueing_ui.topics.forecast.inputs import ForecastInputs, Past
from queueing_ui.topics.forecast.keeping import kept
from queueing_ui.topics.forecast.sample import synthetic_year
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.widgets import display, state, uploads, waiting
from queueing_ui.widgets.visit import File, this_visit


def past() -> Past | None:
    """None if there is no file, but a forecast was kept from one."""
    if not uploads.has_own_file():
        coming = state.workspace().coming
        return None if coming.days and coming.history != synthetic_year().name else synthetic_year()
    source, interval = uploads.source(), state.workspace().operation.interval_seconds
    records = uploads.records(uploads.table(source))
    if records.failed:
        raise InputError(
            source.name, ..., "its reading fails its own checks; answer the question on Your data"
        )
    return waiting.result_of(
        "history", (records, interval), lambda: past_from(records, source.name, interval)
    )


def own_forecast_picker() -> None:
    files = this_visit().uploads

    def keep() -> None:
        file = st.session_state["own forecast.file"]
        files.own_forecast = File(file.name, file.getvalue()) if file else None

    def drop() -> None:
        files.own_forecast = None

    hint = "Laid out like the history. Include your past forecasts, so that its error can be measured."
    st.file_uploader(
        "Your own forecast, in place of ours", key="own forecast.file", on_change=keep, help=hint
    )
    if files.own_forecast:
        st.button(markdown(f"Stop using {files.own_forecast.name}"), on_click=drop)


def own_forecast() -> pd.Series | None:
    if not (held := this_visit().uploads.own_forecast):
        return None
    interval = state.workspace().operation.interval_seconds
    return waiting.result_of(
        "own forecast",
        (held, interval),
        lambda: arrivals_of(interpret(make_table(read_file(*held)), Choices(kind="intervals")), interval),
    )


def forecast_of(past: Past) -> tuple[Outlook, Coming]:
    """The coming days, in full and as they are kept."""
    settings, own = state.workspace().forecast, own_forecast()
    asked = (
        past,
        id(own),
        settings.days,
        settings.is_given("days"),
        settings.known(),
        settings.change_is,
        settings.change_began,
    )
    outlook = waiting.result_of("forecast outlook", asked, lambda: outlook_for(settings, past, own))
    return outlook, waiting.result_of("forecast kept", outlook, lambda: kept(past, outlook))


def case_for(past: Past) -> ForecastCase:
    """In steps, so that another confidence or target does not forecast again. The workspace keeps it."""
    inputs, own = state.workspace().inputs(ForecastInputs), own_forecast()
    outlook, coming = forecast_of(past)
    service = service_for(inputs, past, coming)
    cover = display.worked_out("forecast cover", (outlook, service), lambda: cover_for(outlook, service))
    case = ForecastCase(inputs, past, outlook, coming, cover, own)
    with_margins = display.worked_out(
        "forecast margins", (coming, cover, inputs.target.confidence), lambda: case.coming
    )
    if not past.is_sample or inputs.coming.days:
        state.keep_forecast(with_margins, case.measured_error)
    return case


def follow_the_forecast() -> None:
    """Bring the forecast up to date with the inputs, if it is the demand and its history is still here."""
    workspace = state.workspace()
    if workspace.operation.demand_from != "forecast" or state.problems():
        return
    if uploads.has_own_file() or workspace.coming.history == synthetic_year().name:
        with suppress(InputError):  # a file that cannot be forecast, as Forecast explains
            if history := past():
                case_for(history)
