"""The row at the top of every page: examples, pinning, sharing and the glossary."""

import streamlit as st

from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import Download, File
from queueing_ui.kit.topic import FOR_TEACHERS, Example, Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.reports import contents, page, spreadsheets
from queueing_ui.widgets import classroom, display, forms, pieces, pinning, starting, state, waiting
from queueing_ui.widgets.classroom import link
from queueing_ui.widgets.opening import open_saved
from queueing_ui.widgets.visit import Story, this_visit
from queueing_ui.workspace import address
from queueing_ui.workspace import files as saved
from queueing_ui.workspace.topics import EXAMPLES, TOPICS


def show(current: Topic, left_out: list[str]) -> None:
    invites = not current.address and state.workspace().line.is_example
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        st.title(current.title, anchor=False, width="content")
        st.space("stretch")
        if not invites and current.group != FOR_TEACHERS:
            starting.menu()
        _examples()
        if current.pins:
            with st.popover("Pin", icon=":material/keep:", key="pin", on_change="rerun") as panel:
                if panel.open:
                    pinning.panel(current)
        with st.popover(
            "Share", icon=":material/share:", key="share", on_change=_opened, args=(current,)
        ) as panel:
            if panel.open:
                _share(current)
        with st.popover("Glossary", icon=":material/menu_book:", key="glossary", on_change="rerun") as panel:
            if panel.open:
                pieces.blocks([block for each in TOPICS.values() for block in each.glossary()], "glossary")
    with st.container(gap="xsmall", key="said"):
        if invites:
            starting.invitation()
        notices()
        if left_out:
            st.warning(f"Too long for the address: {', '.join(left_out)}. Use Share, then Save, to keep it.")
        if state.has_just_replaced_a_plan():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.caption("This is a new plan. The last one is put away, with any options.", width="content")
                if st.button("Bring it back", icon=":material/undo:", type="tertiary"):
                    state.show_page(state.bring_back())
        if current.group != FOR_TEACHERS:
            _doubts(current)
        pinning.what_is_edited(current)
        if story := this_visit().story.text:
            st.caption(f":material/lightbulb: {markdown(story)}")


def _opened(topic: Topic) -> None:
    """What the page shows is what is shared."""
    answer = this_visit().shown.answers.get(topic.name)
    if st.session_state["share"] and topic.handing_out and answer and not this_visit().run.is_out_of_date:
        handing_out = topic.handing_out
        state.keep(lambda now: handing_out(now, answer))


def _doubts(current: Topic) -> None:
    """Those of other topics."""
    for topic in TOPICS.values():
        if topic is not current and (doubt := topic.doubt(state.workspace())):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.warning(f"**Your file has an open question.** {markdown(doubt)}", width="stretch")
                if st.button("Answer it", key=f"doubt.{topic.name}"):
                    state.show_page(topic.name)


def notices() -> None:
    for notice in this_visit().notices:
        st.warning(markdown(notice))
    if replaced := this_visit().replaced:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.info(markdown(replaced), width="stretch")
            st.button("Take that back", icon=":material/undo:", on_click=state.undo)
        if not this_visit().is_told_what_was_replaced:  # who may be far down the page
            st.toast(markdown(replaced), duration="long")
            this_visit().is_told_what_was_replaced = True


def _examples() -> None:
    chosen = st.menu_button(
        "Examples",
        list(EXAMPLES),
        icon=":material/lightbulb:",
        format_func=lambda title: f"**{EXAMPLES[title].trade}** · {title}",
    )
    if chosen:
        load_example(EXAMPLES[chosen])


def load_example(example: Example) -> None:
    story = Story(f"Example: {example.story}", is_of_an_example=True)
    state.begin_plan(example.applied_to(state.workspace()), story)
    state.show_page(example.page)


def _share(current: Topic) -> None:
    now = state.workspace()
    st.markdown("**Link**")
    st.code(link(), language=None)
    if classroom.is_for_this_computer(link()):
        st.caption("It opens only on this computer. To others, send the report or the saved workspace.")
    if any(section.holds_names for _, section in now):
        st.caption("That link holds your people's names and pay. This one does not:")
        st.code(link(parameters=address.to_parameters(now.without_names())[0]), language=None)
        for words in filter(None, (section.lost_with_the_names() for _, section in now)):
            st.caption(words)
    if current.is_for_a_slide or current.group == FOR_TEACHERS:
        with st.expander("For a slide, and for phones"):
            classroom.panel()
    reports = st.container()
    forms.download(Download("Save workspace", "queue-planner-workspace.json", lambda: saved.save(now)))
    for words in filter(None, (section.kept_only_in_a_file() for _, section in now)):
        st.caption(markdown(words))
    st.file_uploader(
        "Open a saved workspace", key="saved", on_change=_open, max_upload_size=saved.MOST_BYTES // 2**20
    )
    with reports, display.refusals(go_on=True):  # last, since it may take a while
        _reports(now, current, link())


def _reports(now: Workspace, current: Topic, link: str) -> None:
    st.markdown("**One page to send round**")
    forms.draw(("compare.title", "compare.note", "compare.has_an_appendix"))
    suggested = contents.suggested(now, current.title)
    titles = [*suggested, *(title for title in contents.ON_EVERY_PAGE if title not in suggested)]
    picked = st.pills("Report on", titles, selection_mode="multi", default=suggested) or suggested
    st.caption("The page is about the first. The appendix and the workbook hold them all.")
    chosen = [title for title in titles if title in picked]
    files, words = dict(this_visit().uploads.read), now.compare
    plan = now.assuming("compare", title="", note="", has_an_appendix=False)  # which change no figure
    answers = waiting.result_of(
        "report", (plan, chosen), lambda: contents.answers(plan, chosen, files), "Preparing the report"
    )
    cover = page.Cover(
        words.title or contents.usual_title(chosen),
        words.note,
        "" if classroom.is_for_this_computer(link) else link,
    )
    with st.container(horizontal=True):
        forms.download(
            Download(
                "Report",
                "queue-planner-report.html",
                lambda: page.report(answers, cover, words.has_an_appendix),
            )
        )
        forms.download(
            Download(
                "Workbook",
                "queue-planner-workbook.xlsx",
                lambda: spreadsheets.workbook(answers, (words.title, words.note)),
            )
        )


def _open() -> None:
    if file := st.session_state["saved"]:
        st.session_state["share"] = False
        is_on_the_first_page = not TOPICS[this_visit().page].address
        if next_page := open_saved(File(file.name, file.getvalue()), may_move=is_on_the_first_page):
            state.show_page(next_page)
