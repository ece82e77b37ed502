"""“What are you planning?”"""

from collections.abc import Iterator
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from queueing_core import InputError
from queueing_ui import navigation
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.entry import unused_in_words
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.spec import called
from queueing_ui.topics.line.trades import TRADES
from queueing_ui.topics.network.editing import BLANK
from queueing_ui.widgets import display, state, table_entry
from queueing_ui.widgets.visit import File, Story
from queueing_ui.workspace.starts import (
    BY_TRADE,
    GOALS,
    STARTS,
    TableQuestion,
    notices_in,
    page_after,
    read_answer,
    started,
)

_MOST_IN_A_COLUMN = 5


def invitation() -> None:
    with st.container(key="start", border=True, horizontal=True, gap="xsmall", vertical_alignment="center"):
        chosen = [goal for goal, title in GOALS.items() if st.button(title, key=f"start.{goal}")]
    if chosen:
        _open(chosen[0])


def menu() -> None:
    goal = st.menu_button("New plan", list(GOALS), icon=":material/add:", format_func=GOALS.__getitem__)
    if goal:
        _open(goal)


def _open(goal: str) -> None:
    if goal == "file":
        navigation.go_to("data")
    if goal == "bottleneck":
        state.begin_plan(state.workspace().afresh().changed("network", **BLANK))
        navigation.go_to("network")
    st.session_state["start.trade"] = None
    st.dialog(GOALS[goal], width="medium")(_for_a_trade if goal == "how many" else lambda: _questions(goal))()


def _for_a_trade() -> None:
    titles = {name: TRADES[name].title for name in BY_TRADE}
    titles |= {"backlog": "Email, a waiting list or calls to make", "appointments": "Booked appointments"}
    trade = st.pills(
        "What is it?", list(titles), format_func=titles.__getitem__, key="start.trade", wrap=True
    )
    if trade:
        _questions(trade)


def _places(count: int) -> Iterator[DeltaGenerator]:
    """Many questions stand two to a row, so that the button stays on a small screen."""
    while True:
        if count > _MOST_IN_A_COLUMN:
            yield from st.columns(2, vertical_alignment="bottom")
        else:
            yield st.container()


class _Table(NamedTuple):
    """What was made of one table. There are no `changes` while it is refused, or a guess has not been
    seen."""

    changes: Changes | None
    notices: tuple[str, ...] = ()


def _table(question: TableQuestion, key: str, table: File | None) -> _Table:
    if table is None:
        return _Table({} if question.optional else None)
    try:
        with called(question.label):
            if changes := question.instead(table.content.decode(errors="replace")):
                return _Table(changes)
    except InputError as error:
        st.error(markdown(str(error)))
        return _Table(None)
    reading, entered = shown = table_entry.preview(key, question.entry, table)
    if not table_entry.is_agreed(key, shown) or not reading or not entered:
        return _Table(None)
    return _Table(question.changes(entered), tuple(unused_in_words(reading)))


def _questions(name: str) -> None:
    start, boxes, tables = STARTS[name], [], []
    for number, asked in enumerate(start.tables):
        key, label = f"start.{name}.{number}", f"{asked.label} (optional)" if asked.optional else asked.label
        tables.append(_table(asked, key, table_entry.given(key, label, asked.entry)))
    with st.form(f"start.{name}.form", border=False):
        for question, place in zip(start.questions, _places(len(start.questions)), strict=False):
            label = f"{question.label} (optional)" if question.optional else question.label
            text = place.text_input(label, placeholder=f"e.g. {question.example}", autocomplete="off")
            boxes.append((question, text, place.empty()))
        submitted = st.form_submit_button("Show the answer", type="primary")
    if not submitted:
        return
    answers: Changes = {}
    refused = False
    for asked, table in zip(start.tables, tables, strict=True):
        answers |= table.changes or {}
        if table.changes is None:
            st.error(
                markdown(f"“{asked.label}” is missing or needs a look. Check it above, and then press again.")
            )
            refused = True
    for question, text, place in boxes:
        try:
            answers |= read_answer(question, text)
        except InputError as error:
            place.caption(f":red[{markdown(str(error))}]")
            refused = True
    if not refused:
        notices = [*notices_in(answers), *(" ".join(table.notices) for table in tables if table.notices)]
        with display.refusals():
            state.begin_plan(started(state.workspace(), name, answers), Story(start.story), notices)
        navigation.go_to(page_after(name, answers))
