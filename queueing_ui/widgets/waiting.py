"""Long work on a page: a bar, a Stop button, and the result kept for the next run."""

from collections.abc import Callable

import streamlit as st

from queueing_core.base import limits, work
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.jobs import COMPILING, Job, Result
from queueing_ui.kit.topic import WORKING
from queueing_ui.widgets.visit import this_visit

_QUIET_SECONDS = 0.4
_TICK_SECONDS = 0.1


class Stopped(Exception):
    """The visitor pressed Stop. The page already says so, and offers to go on."""


def result_of(name: str, key: object, make: Callable[[], Result], text: str = WORKING) -> Result:
    """What `make` gives, worked out once for each `key`. It runs on another thread, out of reach of `st`."""
    visit = this_visit()
    progress = work.Work(text, limits.MAX_PAGE_STATES, limits.MAX_PAGE_PRESENT)
    with visit.memory.in_use():
        job = visit.jobs.job_for(name, key, make, progress)
    if visit.run.is_following:
        with job.waited_for():
            if not job.ends_within(_QUIET_SECONDS) or job.progress.cancelled:
                st.rerun()  # only a run of the whole page can show a bar, and be stopped
        return job.result()
    place = st.empty()  # whether needed or not, so that what follows keeps its place on the page
    with job.waited_for():
        if not job.ends_within(_QUIET_SECONDS if text == WORKING else _TICK_SECONDS):
            with place.container(horizontal=True, vertical_alignment="bottom"):
                _show_progress(name, job)
            place.empty()
    try:
        return job.result()
    except work.Cancelled:
        if job.is_abandoned:  # by a run that overlapped this one
            st.rerun()
        with place.container(horizontal=True, vertical_alignment="center"):
            st.markdown("Stopped.", width="content")
            st.button("Go on", key=f"go on.{name}", icon=":material/play_arrow:", on_click=job.resume)
        raise Stopped from None


def _show_progress(name: str, job: Job[Result]) -> None:
    bar = st.progress(0.0, markdown(job.progress.text))
    st.button("Stop", key=f"stop.{name}", icon=":material/stop:", on_click=job.stop)
    while not job.ends_within(_TICK_SECONDS):
        # Drawing is also Streamlit's chance to end this run, when inputs change or the visitor leaves.
        share, text = job.progress.share, job.progress.text
        if COMPILING.text:
            share, text = max(share, COMPILING.share), f"{text}. {COMPILING.text}"
        bar.progress(min(share, 1.0), markdown(text))
