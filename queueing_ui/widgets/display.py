"""The parts of an answer that Streamlit draws: its question, its buttons, its details and its refusals."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer, Ask, Premise
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import Button, Form, control, setting
from queueing_ui.kit.workspace import Workspace
from queueing_ui.widgets import controls, forms, pieces, state, waiting, way_back
from queueing_ui.widgets.binding import css_classes
from queueing_ui.widgets.visit import this_visit
from queueing_ui.workspace.topics import explain

_HIDE_CONFIRM = (
    ".st-key-button-confirm, [data-testid=stLayoutWrapper]:has(> * > .st-key-button-confirm:only-child)"
    " { display: none; }"
)
_SHOW_UNDO = ".st-key-meeting .st-key-going-back { visibility: visible; }"
_DIM_THE_ANSWER = "[data-testid=stMain] :is(.st-key-answer, .live-figures, .live-blocks) { opacity: 0.4; }"


@contextmanager
def refusals(go_on: bool = False) -> Iterator[None]:
    """Explain bad input where the answer would have been, and by default go no further."""
    try:
        yield
    except InputError as error:
        st.error(markdown(explain(error)))
        if not go_on:
            way_back.button("refusal")
            st.stop()
    except waiting.Stopped:
        if not go_on:
            st.stop()


def _marked(premises: Sequence[Premise], mark: str) -> str:
    selectors = [f".{name}" for each in premises for path in each.paths for name in css_classes(path)]
    look = f'{{ content: " · {mark}"; font-style: italic; opacity: 0.8; }}'
    return f":is({', '.join(selectors)}) label p::after {look}" if selectors else ""


def marks(answer: Answer) -> str:
    """Style that marks the controls of what is assumed or measured, shows Undo once there is something to
    undo, and dims an answer that is out of date."""
    style = _HIDE_CONFIRM if answer.is_example else _marked(answer.assumed, "assumed")
    style += _marked([each for each in answer.premises if each.file], "from your file")
    if state.can_undo():
        style += _SHOW_UNDO
    return style + _DIM_THE_ANSWER if this_visit().run.is_out_of_date else style


def outline(answer: Answer) -> object:
    """All of an answer that decides what is drawn here."""
    asked = [(ask.text, ask.path, list(ask.answers)) for ask in answer.asks[:1]]
    return asked, answer.offer, _can_confirm(answer), bool(answer.check), list(answer.details)


def has_more_open(answer: Answer) -> bool:
    """Whether the page shows anything that was worked out from the answer."""
    is_checked = answer.check is not None and answer.check == this_visit().shown.simulated_check
    return is_checked or bool(st.session_state.get(_details_key(answer)))


def buttons(answer: Answer) -> None:
    with st.container(key="live-buttons", gap="xsmall"):
        if answer.asks:
            _question(answer.asks[0])
        else:
            st.empty()  # in its place, or its buttons would linger among the next ones while work goes on
        if not this_visit().run.is_out_of_date:
            _actions(answer)


def _question(ask: Ask) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(f":material/help: **{markdown(ask.text)}**")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for label, changes in ask.answers.items():
                if st.button(markdown(label), f"answer.{ask.path}.{label}"):
                    state.answer(changes)
                    state.show_page()
            if ask.answers and state.workspace().spec(ask.path).kind in ("choice", "table"):
                return
            box = control(state.workspace(), ask.path, key=f"ask.{ask.path}", value=None, is_an_answer=True)
            box = replace(box, other_wording=ask.other_wording)
            if changes_for := ask.changes:
                box = replace(box, changes=lambda _, value: changes_for(value))
            with st.container(width=200):
                hint = {"placeholder": "or type yours"} if ask.answers else {}
                controls.box(box, help=None, label_visibility="collapsed", **hint)


def _can_confirm(answer: Answer) -> bool:
    """For an example the button is there but hidden, so that a slider's first move need not add it."""
    has_inputs = any(each.paths or each.confirming for each in answer.assumed_that_matter)
    return has_inputs and not any(ask.answers for ask in answer.asks)


def _confirmed(workspace: Workspace, answer: Answer) -> Workspace:
    changes: dict[str, Any] = {}
    for each in answer.assumed_that_matter:
        changes |= each.confirming or {path: workspace.get(path) for path in each.paths}
    return workspace.with_changes(changes)


def offers(answer: Answer) -> Iterator[Button]:
    if answer.offer:
        yield Button(answer.offer, setting("line", **answer.advised), "primary", names=("line.servers",))
    if _can_confirm(answer):
        yield Button(
            "Confirm what is assumed", lambda now: _confirmed(now, answer), icon="check", key="confirm"
        )


def _actions(answer: Answer) -> None:
    shown = this_visit().shown
    offered = list(offers(answer))
    if not (offered or answer.check):
        return
    with st.container(horizontal=True, gap="xsmall"):
        forms.draw(offered)
        if answer.check and st.button("Check by simulation", icon=":material/casino:"):
            shown.simulated_check = answer.check
    # It stays until the answer changes.
    if (check := answer.check) and check == shown.simulated_check:
        with refusals(go_on=True):
            pieces.blocks(waiting.result_of("check", check, check, "Simulating"), "check")


def _details_key(answer: Answer) -> str:
    return f"details.{answer.title}"


def details(answer: Answer, forms_inside: Mapping[str, Form]) -> None:
    """A row of buttons. The detail that was asked for last stands first, right under them."""
    if not answer.details:
        return
    opened = st.pills(
        "More on this answer",
        list(answer.details),
        selection_mode="multi",
        key=_details_key(answer),
        format_func=markdown,
        wrap=True,
    )
    for title in reversed(opened):
        key = f"detail.{answer.title}.{title}"
        with st.container(border=True, key=key):
            heading = st.empty()
            heading.markdown(f"**{markdown(title)}**")
            forms.draw(forms_inside.get(title, ()))
            if state.problems() or this_visit().run.is_out_of_date:
                continue
            with refusals(go_on=True):
                make = answer.details[title]
                blocks = waiting.result_of(key, make, make)
                if blocks and getattr(blocks[0], "title", "") == title and title not in forms_inside:
                    heading.empty()  # or it would be said twice
                pieces.blocks(blocks, key)
