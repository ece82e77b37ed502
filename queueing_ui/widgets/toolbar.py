"""The row at the top of every page: examples, pinning, sharing and the glossary."""

from collections.abc import Callable

import streamlit as st

from queueing_core import InputError
from queueing_ui import navigation
from queueing_ui.kit.escape import markdown
from queueing_ui.reports import contents, page, spreadsheets
from queueing_ui.topics.line import glossary
from queueing_ui.widgets import classroom, display, pinning, starting, state, waiting
from queueing_ui.widgets.blocks import show_blocks
from queueing_ui.widgets.classroom import link
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace import address
from queueing_ui.workspace import files as saved
from queueing_ui.workspace.examples import EXAMPLES
from queueing_ui.workspace.sections import Workspace

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(current: navigation.Entry, left_out: list[str]) -> None:
    invites = current.script == "what_if" and state.workspace().line.is_example
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        st.title(current.title, anchor=False, width="content")
        st.space("stretch")
        if not invites and current.group != navigation.TEACHING:
            starting.menu()
        _examples(current)
        if current.script in pinning.PINNED_ON:
            with st.popover("Pin", icon=":material/keep:", key="pin", on_change="rerun") as panel:
                if panel.open:
                    pinning.panel(current.script)
        with st.popover("Share", icon=":material/share:", key="share", on_change="rerun") as panel:
            if panel.open:
                _share(current)
        with st.popover("Glossary", icon=":material/menu_book:", key="glossary", on_change="rerun") as panel:
            if panel.open:
                show_blocks(glossary.tables(), "glossary")
    with st.container(gap="xsmall"):
        if invites:
            starting.invitation()
        notices()
        if left_out:
            st.warning(f"Too long for the address: {', '.join(left_out)}. Use Share, then Save, to keep it.")
        if state.has_just_replaced_a_plan():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.caption(
                    "This is a new plan. The last one is put away, and your pins are kept.", width="content"
                )
                if st.button("Bring it back", icon=":material/undo:", type="tertiary"):
                    navigation.go_to(state.bring_back())
        if current.script != "data" and current.group != navigation.TEACHING:
            _open_question()
        if story := this_visit().story.text:
            st.caption(f":material/lightbulb: {markdown(story)}")


def _open_question() -> None:
    if question := state.workspace().data.open_question:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.warning(f"**Your file has an open question.** {markdown(question)}", width="stretch")
            if st.button("Answer it"):
                navigation.go_to("data")


def notices() -> None:
    for notice in this_visit().notices:
        st.warning(markdown(notice))


def _examples(current: navigation.Entry) -> None:
    chosen = st.menu_button(
        "Examples",
        list(EXAMPLES),
        icon=":material/lightbulb:",
        format_func=lambda title: f"**{EXAMPLES[title].trade}** · {title}",
    )
    if chosen:
        example = EXAMPLES[chosen]
        story = Story(f"Example: {example.story}", is_of_an_example=True)
        state.begin_plan(example.applied_to(state.workspace()), story)
        if example.page == current.script:
            st.rerun()
        navigation.go_to(example.page)


def _share(current: navigation.Entry) -> None:
    now = state.workspace()
    st.markdown("**Link**")
    st.code(link(), language=None)
    if now.rota.people:
        st.caption(
            "That link holds your people's names and pay. This one does not, and leaves out your pins:"
        )
        st.code(link(parameters=address.to_parameters(now.without_names())[0]), language=None)
    if current.script in ("what_if", "staffing") or current.group == navigation.TEACHING:
        with st.expander("For a slide, and for phones"):
            classroom.panel()
    reports = st.container()
    download("Save workspace", lambda: saved.save(now), "workspace.json", "application/json")
    st.file_uploader(
        "Open a saved workspace", key="saved", on_change=_open, max_upload_size=saved.MOST_BYTES // 2**20
    )
    with reports, display.refusals(go_on=True):  # last, since it may take a while
        _reports(now, current, link())


def _reports(now: Workspace, current: navigation.Entry, link: str) -> None:
    suggested = contents.suggested(now, current.title)
    titles = [*suggested, *(title for title in contents.TOPICS if title not in suggested)]
    picked = st.pills("**Report on**", titles, selection_mode="multi", default=suggested) or suggested
    chosen = [title for title in titles if title in picked]
    ready = {}
    if shown := this_visit().shown.forecast:
        made_from, forecast = shown
        if made_from == now.inputs(type(made_from)):
            ready[forecast.title] = forecast
    answers = waiting.result_of(
        "report", (now, chosen), lambda: contents.answers(now, chosen, ready), "Preparing the report"
    )
    with st.container(horizontal=True):
        download("Report", lambda: page.report(answers, link), "report.html", "text/html")
        download("Workbook", lambda: spreadsheets.workbook(answers), "workbook.xlsx", XLSX)


def download(label: str, make: Callable[[], str | bytes], name: str, kind: str) -> None:
    st.download_button(
        label, make, f"queue-planner-{name}", kind, icon=":material/download:", on_click="ignore"
    )


def _open() -> None:
    if file := st.session_state["saved"]:
        st.session_state["share"] = False
        try:
            state.adopt(saved.load(file.getvalue(), file.name), story=Story(f"Opened {file.name}."))
        except InputError as error:
            state.notify(f"{error} Your current work is unchanged.")
