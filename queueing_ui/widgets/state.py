"""One visitor's workspace. Controls are views of it; nothing here is shared between visitors."""

from typing import Any, NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from queueing_ui.kit.spec import Section
from queueing_ui.topics.operation.coming import Coming
from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT, Workspace

_MOST_UNDONE = 100


class PutAway(NamedTuple):
    plan: Workspace
    page: str


class Draft(NamedTuple):
    """What was typed and refused. If it had several meanings, the `readings` are a text for each."""

    text: str
    reason: str
    readings: tuple[str, ...] = ()


def workspace() -> Workspace:
    return st.session_state["workspace"]


def change(section: str, **values: Any) -> None:
    move_to(workspace().changed(section, **values))


def answer(changes: dict[str, Any]) -> None:
    """An answer completes the plan, and is no what-if to be set against where it started."""
    was_at_baseline = baseline() == workspace()
    move_to(workspace().with_changes(changes))
    if was_at_baseline:
        mark_baseline(again=True)


def keep_forecast(coming: Coming, error: float | None) -> None:
    assume(coming=coming, target=workspace().target.assuming(measured_error=error))


def assume(**sections: Section) -> None:
    """They follow from what the user said and are no step of theirs, so there is nothing to undo."""
    new = workspace().model_copy(update=sections)
    if new != workspace():
        if baseline() == workspace():
            st.session_state["baseline"] = new
        st.session_state["workspace"] = new
        write_address()


def move_to(new: Workspace) -> None:
    """One step that can be undone."""
    if new != workspace():
        st.session_state["history"] = [*st.session_state["history"][-_MOST_UNDONE:], workspace()]
    st.session_state.update(workspace=new, notices=[], story="")


def undo() -> None:
    """Takes back a refused entry, or else the last change."""
    if drafts():
        drafts().clear()
    elif history := st.session_state["history"]:
        if has_just_replaced_a_plan():
            st.session_state.update(baseline=None, advised=None, last_answers={})
        st.session_state.update(workspace=history.pop(), notices=[], story="")


def can_undo() -> bool:
    return bool(st.session_state.get("drafts") or st.session_state.get("history"))


def baseline() -> Workspace | None:
    """What changes are shown against: where the plan started, or stood before the first what-if."""
    return st.session_state["baseline"]


def mark_baseline(again: bool = False) -> None:
    if again or baseline() is None:
        st.session_state["baseline"] = workspace()


def reset() -> None:
    """Back to the baseline, keeping what has been pinned."""
    drafts().clear()
    move_to((baseline() or DEFAULT).model_copy(update={"compare": workspace().compare}))


def with_advice() -> Workspace:
    """Until the user says how many they have, the staffing that they would be advised stands in for the
    sample's."""
    now = workspace()
    if now.line.is_given("servers") or not now.line.is_given("arrival_rate"):
        return now
    advised = st.session_state.get("advised") or {}
    return now.assuming(
        "line", **{name: value for name, value in advised.items() if not now.line.is_given(name)}
    )


def notify(text: str) -> None:
    """Say something above the answer, until the next change."""
    st.session_state["notices"] = [text]


def adopt(new: Workspace, notices: list[str] | None = None, story: str = "") -> None:
    """Take a whole workspace from an example, a file or an address."""
    state = st.session_state
    history = [*state["history"][-_MOST_UNDONE:], workspace()] if "workspace" in state else []
    state.update(workspace=new, history=history, baseline=None if new == DEFAULT else new)
    state.update(drafts={}, notices=notices or [], story=story, advised=None, last_answers={})


def begin_plan(new: Workspace, story: str = "", notices: list[str] | None = None) -> None:
    """From a start or an example. If that puts any work away, the page says so and offers it back."""
    put_away = PutAway(workspace(), st.session_state["page"])
    adopt(new, notices, story)
    st.session_state["put away"] = put_away if put_away.plan != put_away.plan.afresh() else None


def has_just_replaced_a_plan() -> bool:
    put_away, history = st.session_state.get("put away"), st.session_state["history"]
    return bool(put_away and history and history[-1] is put_away.plan)


def bring_back() -> str:
    """Returns the page on which the plan was left."""
    drafts().clear()
    undo()
    return st.session_state["put away"].page


def drafts() -> dict[str, Draft]:
    """By control. Each stays until it is corrected."""
    return st.session_state["drafts"]


def problems() -> list[str]:
    """The reasons of the drafts that are on the page now."""
    return st.session_state["problems"]


def is_fragment_run() -> bool:
    return bool(getattr(get_script_run_ctx(), "fragment_ids_this_run", None))


def can_redraw_answer() -> bool:
    """Whether only a fragment was asked for, and nothing outside the answer is waiting to be cleared."""
    state = st.session_state
    return is_fragment_run() and not (
        state["drafts"] or state["notices"] or state["story"] or has_just_replaced_a_plan()
    )


def write_address() -> list[str]:
    """Returns the inputs that did not fit."""
    parameters, left_out = address.to_parameters(workspace())
    if st.query_params.to_dict() != parameters:
        st.query_params.from_dict(parameters)
    st.session_state["address"] = parameters
    return left_out


def begin_page(page: str) -> list[str]:
    """The address is read on arrival. After that it follows the workspace, from page to page and Back."""
    state = st.session_state
    state.update(problems=[], live=None)
    if "workspace" not in state:
        adopt(*address.from_parameters(st.query_params.to_dict()))
    if page != state.get("page"):
        at_baseline = baseline() == workspace()
        state.update(workspace=with_advice(), advised=None, page=page)
        if at_baseline:
            mark_baseline(again=True)
    return write_address()
