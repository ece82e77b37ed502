"""A simulation that outlives a rerun, so that it can be stopped and still give its figures so far."""

from time import monotonic

import streamlit as st

from queueing_core.simulation import Experiment
from queueing_ui.widgets import display


class Stoppable:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment, self.stopped, self.finished = experiment, False, False
        self._slices = iter(experiment)

    def go_on(self, text: str) -> None:
        """Pressing Stop interrupts this run of the script, and the next one finds `stopped` set."""
        if self.stopped:
            st.button("Go on simulating", on_click=setattr, args=(self, "stopped", False))
        if self.finished or self.stopped:
            return
        place, due = st.empty(), monotonic() + 0.3
        with display.progress(text) as update:
            for share in self._slices:
                if monotonic() > due:
                    place.button("Stop", icon=":material/stop:", on_click=self._stop)
                    due = float("inf")
                update(share)
        self.finished = True
        place.empty()

    def _stop(self) -> None:
        self.stopped = not self.finished
