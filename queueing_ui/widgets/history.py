"""The history that a visitor's forecast rests on, and their own forecast if they bring one."""

import pandas as pd
import streamlit as st

from queueing_core.data import Choices, interpret, make_table, read_file
from queueing_core.forecasting import arrivals_of
from queueing_ui import navigation
from queueing_ui.kit.escape import markdown
from queueing_ui.topics.forecast.case import past_from
from queueing_ui.topics.forecast.inputs import Past
from queueing_ui.topics.forecast.sample import synthetic_year
from queueing_ui.widgets import state, uploads, waiting

_SETTLED_ELSEWHERE = ("handle_seconds", "outcomes", "includes_wait")


def past() -> Past | None:
    """None if there is no file, but a forecast was kept from one."""
    if not uploads.has_own_file():
        return None if state.workspace().forecast.coming else synthetic_year()
    source, interval = uploads.source(), state.workspace().day.interval_seconds
    records = uploads.records(uploads.table(source))
    doubts = [question.text for question in records.questions if question.choice not in _SETTLED_ELSEWHERE]
    if doubts:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f":material/help: {markdown(doubts[0])}", width="stretch")
            if st.button("Answer on Your data", type="tertiary"):
                navigation.go_to("data")
    return waiting.result_of(
        "history", (records, interval), lambda: past_from(records, source.name, interval)
    )


def own_forecast_picker() -> None:
    def keep() -> None:
        file = st.session_state["own forecast.file"]
        st.session_state["own forecast"] = file and (file.name, file.getvalue())

    hint = "Laid out like the history. Include your past forecasts, so that its error can be measured."
    st.file_uploader(
        "Your own forecast, in place of ours", key="own forecast.file", on_change=keep, help=hint
    )
    if held := st.session_state.get("own forecast"):
        st.button(markdown(f"Stop using {held[0]}"), on_click=st.session_state.pop, args=("own forecast",))


def own_forecast() -> pd.Series | None:
    if not (held := st.session_state.get("own forecast")):
        return None
    interval = state.workspace().day.interval_seconds
    return waiting.result_of(
        "own forecast",
        (held, interval),
        lambda: arrivals_of(interpret(make_table(read_file(*held)), Choices(kind="intervals")), interval),
    )
