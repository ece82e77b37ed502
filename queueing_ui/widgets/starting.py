"""“What are you planning?”"""

from collections.abc import Iterator
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from queueing_core import InputError
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.entry import unused_in_words
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import File
from queueing_ui.kit.spec import called
from queueing_ui.kit.starts import Start, TableQuestion, notices_in, read_answer
from queueing_ui.widgets import display, state, table_entry
from queueing_ui.widgets.visit import Story
from queueing_ui.workspace.topics import STARTS

_MOST_IN_A_COLUMN = 5
_GOALS_IN_VIEW = 3
_HOW_MANY = "How many do I need?"
_BY_GOAL = {start.goal: start for start in STARTS.values() if start.goal}
_BY_TRADE = {start.trade: start for start in STARTS.values() if start.trade}
_GOALS = [_HOW_MANY, *_BY_GOAL]


def invitation() -> None:
    with st.container(key="start", border=True, horizontal=True, gap="xsmall", vertical_alignment="center"):
        st.markdown("**What are you planning?**", width="content")
        chosen = [goal for goal in _GOALS[:_GOALS_IN_VIEW] if st.button(goal, key=f"start.{goal}")]
        other = st.menu_button("Something else", _GOALS[_GOALS_IN_VIEW:])
    if goal := other or next(iter(chosen), None):
        _open(goal)


def menu() -> None:
    if goal := st.menu_button("New plan", _GOALS, icon=":material/add:"):
        _open(goal)


def _open(goal: str) -> None:
    dialog = st.dialog(goal, width="medium")
    if goal == _HOW_MANY:
        st.session_state["start.trade"] = None
        dialog(_for_a_trade)()
        return
    start = _BY_GOAL[goal]
    if start.questions:
        dialog(_questions)(start)
        return
    if start.plan:
        state.begin_plan(start.started(state.workspace(), {}))
    state.show_page(start.page)


def _for_a_trade() -> None:
    if trade := st.pills("What is it?", list(_BY_TRADE), key="start.trade", wrap=True):
        _questions(_BY_TRADE[trade])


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


def _questions(start: Start) -> None:
    name = start.name
    boxes = []
    tables = []
    for number, asked in enumerate(start.tables):
        key = f"start.{name}.{number}"
        label = f"{asked.label} (optional)" if asked.optional else asked.label
        with st.container():  # or one table's preview would replace the next one's box, and empty it
            tables.append(_table(asked, key, table_entry.given(key, label, asked.entry)))
    questions = [
        question._replace(optional=True)
        if any(question.is_answered_by(table.changes or {}) for table in tables)
        else question
        for question in start.questions
    ]
    with st.form(f"start.{name}.form", border=False):
        for question, place in zip(questions, _places(len(questions)), strict=False):
            label = f"{question.label} (optional)" if question.optional else question.label
            text = place.text_input(
                label,
                key=f"start.{name}.{question.label}",
                placeholder=f"e.g. {question.example}",
                autocomplete="off",
            )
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
            state.begin_plan(start.started(state.workspace(), answers), Story(start.story), notices)
        state.show_page(start.page_for(answers) or start.page)
