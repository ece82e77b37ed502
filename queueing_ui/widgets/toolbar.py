"""The row at the top of every page: examples, pinning, sharing and the glossary."""

from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlencode

import streamlit as st

from queueing_core import InputError
from queueing_ui import navigation
from queueing_ui.kit.escape import markdown
from queueing_ui.reports import contents, page, spreadsheets
from queueing_ui.topics.line import glossary
from queueing_ui.topics.staffing import answer as staffing
from queueing_ui.topics.staffing.inputs import StaffingInputs
from queueing_ui.widgets import display, state, waiting
from queueing_ui.workspace import files as saved
from queueing_ui.workspace.examples import EXAMPLES
from queueing_ui.workspace.sections import Workspace

_OWN_INPUTS = ("day", "network", "data")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(current: navigation.Entry, left_out: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title(current.title, anchor=False, width="content")
        st.space("stretch")
        _examples(current)
        if current.group == "Plan":
            with st.popover("Pin", icon=":material/keep:", key="pin", on_change="rerun") as panel:
                if panel.open:
                    _pin(current)
        with st.popover("Share", icon=":material/share:", key="share", on_change="rerun") as panel:
            if panel.open:
                _share(current)
        with st.popover("Glossary", icon=":material/menu_book:", key="glossary", on_change="rerun") as panel:
            if panel.open:
                display.blocks(glossary.tables(), "glossary")
    with st.container(gap="xsmall"):
        for notice in st.session_state["notices"]:
            st.warning(markdown(notice))
        if left_out:
            st.warning(f"Too long for the address: {', '.join(left_out)}. Use Share, then Save, to keep it.")
        if st.session_state["story"]:
            st.caption(f":material/lightbulb: {markdown(st.session_state['story'])}")


def _examples(current: navigation.Entry) -> None:
    chosen = st.menu_button(
        "Examples",
        list(EXAMPLES),
        icon=":material/lightbulb:",
        format_func=lambda title: f"**{EXAMPLES[title].trade}** · {title}",
    )
    if chosen:
        example = EXAMPLES[chosen]
        state.adopt(example.applied_to(state.workspace()), story=example.story)
        if example.page == current.script:
            st.rerun()
        navigation.go_to(example.page)


def _pin(current: navigation.Entry) -> None:
    now = state.workspace()
    line, whose = now.line, "the line from What if" if current.script in _OWN_INPUTS else "the current line"
    if current.title == staffing.TITLE:
        with suppress(InputError, waiting.Stopped):  # the page explains it
            inputs = now.inputs(StaffingInputs)
            if servers := waiting.result_of("pin", inputs, lambda: staffing.answer(inputs)).servers:
                line = line.model_copy(update=line.with_servers(servers, now.target.room_follows))
                whose = "the staffing recommended here"

    def keep() -> None:
        try:
            state.change("compare", **now.compare.pinning(st.session_state["pin.name"], line, now.costs.wage))
        except InputError as error:
            state.notify(str(error))
        else:
            name = state.workspace().compare.scenarios[-1][0]
            st.session_state.update(
                pin=False, story=f"Pinned as “{name}”. Compare lists all that are pinned."
            )

    st.caption(markdown(f"Keep {whose} ({line.summary()}) to compare with others."))
    with st.form("pinning", border=False):
        st.text_input("Name", key="pin.name", max_chars=80, placeholder="Today")
        st.form_submit_button("Pin this scenario", on_click=keep, type="primary")
    if state.workspace().compare.scenarios:
        st.button(
            "Unpin all", on_click=state.change, args=("compare",), kwargs={"scenarios": (), "baseline": ""}
        )


def _share(current: navigation.Entry) -> None:
    now = state.workspace()
    st.markdown("**Link**")
    query = urlencode(st.session_state["address"])
    st.code((st.context.url or "") + ("?" if query else "") + query, language=None)
    reports = st.container()
    _download("Save workspace", lambda: saved.save(now), "workspace.json", "application/json")
    st.file_uploader(
        "Open a saved workspace", key="saved", on_change=_open, max_upload_size=saved.MOST_BYTES // 2**20
    )
    with reports, display.refusals(go_on=True):  # last, since it may take a while
        _reports(now, current)


def _reports(now: Workspace, current: navigation.Entry) -> None:
    suggested = contents.suggested(now, current.title)
    titles = [*suggested, *(title for title in contents.TOPICS if title not in suggested)]
    picked = st.pills("**Report on**", titles, selection_mode="multi", default=suggested) or suggested
    chosen = [title for title in titles if title in picked]
    answers = waiting.result_of(
        "report", (now, chosen), lambda: contents.answers(now, chosen), "Preparing the report"
    )
    with st.container(horizontal=True):
        _download("Report", lambda: page.report(answers), "report.html", "text/html")
        _download("Workbook", lambda: spreadsheets.workbook(answers), "workbook.xlsx", _XLSX)


def _download(label: str, make: Callable[[], str | bytes], name: str, kind: str) -> None:
    st.download_button(
        label, make, f"queue-planner-{name}", kind, icon=":material/download:", on_click="ignore"
    )


def _open() -> None:
    if file := st.session_state["saved"]:
        st.session_state["share"] = False
        try:
            state.adopt(saved.load(file.getvalue(), file.name), story=f"Opened {file.name}.")
        except InputError as error:
            state.notify(f"{error} Your current work is unchanged.")
