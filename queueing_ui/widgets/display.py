"""An answer on the page."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.jobs import Result
from queueing_ui.topics.line.measures import explain
from queueing_ui.topics.sensitivity.answer import with_sensitivity
from queueing_ui.widgets import controls, meeting, state, waiting, way_back
from queueing_ui.widgets.binding import css_classes
from queueing_ui.widgets.blocks import show_blocks
from queueing_ui.widgets.visit import this_visit

_DELTA_COLOURS = {"lower": "inverse", "higher": "normal", "neither": "off"}

_HIDE_CONFIRM = (
    ".st-key-confirm, [data-testid=stLayoutWrapper]:has(> * > .st-key-confirm:only-child) { display: none; }"
)
Extras = Mapping[str, Callable[[], None]]


def worked_out(name: str, key: object, make: Callable[[], Result]) -> Result:
    if state.problems():
        raise RefusedEntry
    return waiting.result_of(name, key, make)


class RefusedEntry(Exception):
    """A box on the page holds something that was refused."""


def answered(name: str, key: object, make: Callable[[], Answer]) -> Answer:
    """The answer or, while an entry is refused, the last one dimmed and marked as out of date."""
    return latest(name, lambda: worked_out(name, key, make))


def latest(name: str, work_out: Callable[[], Answer]) -> Answer:
    shown = this_visit().shown
    if this_visit().is_following_a_slider:
        shown.answers[name] = work_out()
        return shown.answers[name]
    notice = st.container(key="out-of-date")
    shown.is_out_of_date = False
    try:
        shown.answers[name] = work_out()
    except (RefusedEntry, InputError) as error:
        reasons = [explain(error)] if isinstance(error, InputError) else state.problems()
        if name not in shown.answers:
            with notice:
                st.error(markdown(" ".join(reasons)))
                way_back.button(name)
            st.stop()
        notice.error(f"**Out of date.** {markdown(' '.join(reasons))}", icon=":material/history:")
        with notice:
            way_back.button(name)
        shown.is_out_of_date = True
    return shown.answers[name]


def is_out_of_date() -> bool:
    """Whether the answer on the page is the last good one, and not that of its inputs."""
    return this_visit().shown.is_out_of_date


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


def show(answer: Answer) -> None:
    headline(answer)
    figures(answer)
    body(answer)


def first_look(answer: Answer) -> None:
    """What stands in while a better answer is worked out."""
    with st.container(key="first-look", gap="xsmall"):
        st.markdown(markdown(answer.sentence))
    st.caption(markdown(answer.method))
    show_blocks(answer.blocks, "first look")


def headline(answer: Answer) -> None:
    with st.container(key="answer", gap="xsmall"):
        st.markdown(markdown(answer.sentence))
    with st.container(gap="xsmall"):
        st.caption(_fine_print(answer))
        first_question(answer)
        for warning in answer.warnings:
            st.warning(markdown(warning))
        actions(answer)
        if style := marks(answer):
            st.html(f"<style>{style}</style>")


def _fine_print(answer: Answer) -> str:
    bold, rest = answer.lead_in()
    return (f"**{bold}** {markdown(rest)} " if bold else "") + markdown(answer.method)


def marks(answer: Answer) -> str:
    """Style that marks the controls of what is assumed, and dims an answer that is out of date."""
    assumed = [] if answer.is_example else answer.assumed
    names = [name for each in assumed for path in each.paths for name in css_classes(path)]
    style = _HIDE_CONFIRM if answer.is_example else ""
    if marked := ", ".join(f".{name}" for name in names):
        style = f':is({marked}) label p::after {{ content: " · assumed"; font-style: italic; opacity: 0.8; }}'
    if is_out_of_date():
        parts = (
            ".st-key-answer, .st-key-figures, [data-testid=stPlotlyChart], [data-testid=stTable], .live-block"
        )
        style += f"[data-testid=stMain] :is({parts}) {{ opacity: 0.4; }}"
    return style


def first_question(answer: Answer) -> None:
    if not answer.asks:
        return
    ask = answer.asks[0]
    with st.container(border=True, gap="xsmall"):
        st.markdown(f":material/help: **{markdown(ask.text)}**")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for label, changes in ask.answers.items():
                if st.button(markdown(label), key=f"answer.{ask.path}.{label}"):
                    state.answer(changes)
                    st.rerun()
            control = controls.control_for(ask.path, changes=ask.changes, key=f"ask.{ask.path}")
            if control.spec.kind == "choice" and ask.answers:
                return
            with st.container(width=200):
                hint = {"placeholder": "or type yours"} if ask.answers else {}
                replace(control, value=None).box(help=None, label_visibility="collapsed", **hint)
                control.complain()


def can_confirm(answer: Answer) -> bool:
    """For an example the button is there but hidden, so that a slider's first move need not add it."""
    return bool(answer.assumed_that_matter) and not any(ask.answers for ask in answer.asks)


def actions(answer: Answer) -> None:
    if is_out_of_date() or not (answer.offer or can_confirm(answer) or answer.check):
        return
    with st.container(horizontal=True, gap="xsmall"):
        if answer.offer and st.button(markdown(answer.offer), type="primary"):
            state.change("line", **answer.advised)
            st.rerun()
        if can_confirm(answer) and st.button(
            "Confirm what is assumed", icon=":material/check:", key="confirm"
        ):
            confirmed = state.workspace()
            for path in (path for each in answer.assumed_that_matter for path in each.paths):
                section, name = path.split(".")
                confirmed = confirmed.changed(section, **{name: confirmed.get(path)})
            state.move_to(confirmed)
            st.rerun()
        if answer.check and st.button("Check by simulation", icon=":material/casino:"):
            this_visit().shown.simulated_check = answer.check
    # It stays until the answer changes.
    if (check := answer.check) and check == this_visit().shown.simulated_check:
        with refusals(go_on=True):
            show_blocks(waiting.result_of("check", check, check, "Simulating"), "check")


def figures(answer: Answer) -> None:
    if not answer.figures:
        return
    with st.container(key="figures"):
        for figure in answer.figures:
            change = None if figure.change == "same" else figure.change
            st.metric(
                markdown(figure.label),
                markdown(figure.text()),
                delta=change and markdown(change).removeprefix("\\"),
                delta_color=_DELTA_COLOURS[figure.better],  # type: ignore[arg-type]
                delta_description=markdown(answer.remark_on(figure)) or None,
                help=figure.help or None,
            )


def body(answer: Answer, extras: Extras | None = None) -> None:
    """`extras` draw the controls that belong inside a detail."""
    show_blocks(answer.blocks, answer.title)
    details(answer, extras)


def details(answer: Answer, extras: Extras | None) -> None:
    for title, make in answer.details.items():
        with st.expander(title, key=f"{answer.title}.{title}", on_change="rerun") as detail:
            if detail.open:
                (extras or {}).get(title, lambda: None)()
                if not state.problems() and not is_out_of_date():
                    with refusals(go_on=True):
                        name = f"{answer.title}.{title}"
                        show_blocks(worked_out(name, make, make), name)


def with_questions(answer: Answer, inputs: Any) -> Answer:
    """A worked example asks nothing. Nor does a slider, unless a question is open: that keeps it quick."""
    visit = this_visit()
    if answer.advice is None:
        return answer
    must_be_quick = visit.is_following_a_slider and not visit.shown.has_a_question_open
    is_quiet = visit.story.is_of_an_example or must_be_quick
    key = (
        inputs,
        is_quiet,
        answer.advice and answer.advice.value,
        answer.sentence,
        len(answer.blocks),
        answer.method,
    )
    found = worked_out(
        f"questions.{answer.title}", key, lambda: with_sensitivity(answer, inputs, asking=not is_quiet)
    )
    visit.shown.has_a_question_open = any(ask.answers for ask in found.asks)
    return found


def answer_for(kind: type[Any], make: Callable[[Any], Answer]) -> Answer:
    """The answer for the workspace's inputs of this `kind`, beside the baseline's."""
    inputs, name = state.workspace().inputs(kind), kind.__name__
    return latest(
        name,
        lambda: meeting.against_baseline(
            with_questions(worked_out(name, inputs, lambda: make(inputs)), inputs), kind, make
        ),
    )
