"""Forecast's answer, which is drawn first and checked on past days afterwards."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from queueing_ui import navigation
from queueing_ui.kit.blocks import Answer
from queueing_ui.topics.forecast import answer as forecast
from queueing_ui.topics.forecast.case import ForecastCase
from queueing_ui.topics.forecast.inputs import ForecastInputs, Past
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.widgets import display, history, state, waiting
from queueing_ui.widgets.visit import this_visit


@dataclass
class ForecastInSteps:
    """Without the `past`, it shows the forecast that was kept, and has no `case`."""

    inputs: ForecastInputs
    past: Past | None
    case: ForecastCase | None = None
    _check: Callable[[], Answer] | None = None

    def answer(self) -> Answer:
        if self.past is None:
            return forecast.answer(self.inputs)
        case = self.case = history.case_for(self.past)
        shown = (case.outlook, case.cover, self.inputs._replace(coming=Coming()))
        found = display.worked_out("forecast", shown, lambda: forecast.answer_to(case, with_record=False))

        def checked() -> Answer:
            return waiting.result_of(
                "forecast checked", shown, lambda: forecast.answer_to(case), "Checking it on past days"
            )

        if case.cover and not self.past.is_sample:
            if waiting.is_ready("forecast checked", shown):
                found = checked()
            else:
                self._check = checked
        this_visit().shown.forecast = (state.workspace().inputs(ForecastInputs), found)
        return found

    def check_on_past_days(self) -> None:
        """Once the page is drawn, which is then drawn again."""
        if self._check and not state.problems():
            self._check()
            st.rerun()

    def go_on_to(self, page: str) -> None:
        """With this forecast as the demand."""
        if self.case:
            state.keep_forecast(self.case.coming, self.case.measured_error)
        state.move_to(state.workspace().assuming("operation", demand_from="forecast"))
        navigation.go_to(page)
