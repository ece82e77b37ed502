"""One visitor's workspace. Controls are views of it; nothing here is shared between visitors."""

from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from queueing_ui.workspace import address
from queueing_ui.workspace.sections import DEFAULT, Workspace
from queueing_ui.workspace.shared import in_step

_MOST_UNDONE = 100


def workspace() -> Workspace:
    return st.session_state["workspace"]


def change(section: str, **values: Any) -> None:
    move_to(in_step(workspace(), workspace().changed(section, **values)))


def note(section: str, **values: Any) -> None:
    """Keep a result among the inputs. It is no step of the user's, so there is nothing to undo."""
    if (new := workspace().changed(section, **values)) != workspace():
        st.session_state["workspace"] = new
        write_address()


def move_to(new: Workspace) -> None:
    """One step that can be undone."""
    if new != workspace():
        st.session_state["history"] = [*st.session_state["history"][-_MOST_UNDONE:], workspace()]
    st.session_state.update(workspace=new, notices=[], story="")


def undo() -> None:
    """Takes back a slip, or else the last change."""
    if drafts():
        drafts().clear()
    elif history := st.session_state["history"]:
        st.session_state.update(workspace=history.pop(), notices=[], story="")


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
    """Until the user says how many they have, the staffing last advised stands in for the sample's."""
    advised = st.session_state.get("advised")
    if not advised or workspace().line.is_given("servers") or workspace().line.is_example:
        return workspace()
    return workspace().assuming(
        "line", **{name: value for name, value in advised.items() if not workspace().line.is_given(name)}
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


def drafts() -> dict[str, tuple[str, str]]:
    """What was typed and refused, with the reason, by control. It stays until it is corrected."""
    return st.session_state["drafts"]


def problems() -> list[str]:
    """The reasons of the drafts that are on the page now."""
    return st.session_state["problems"]


def can_redraw_answer() -> bool:
    """Whether only a fragment was asked for, and nothing outside the answer is waiting to be cleared."""
    state, partial = st.session_state, getattr(get_script_run_ctx(), "fragment_ids_this_run", None)
    return bool(partial) and not (state["drafts"] or state["notices"] or state["story"])


def write_address() -> list[str]:
    """Returns the inputs that did not fit."""
    parameters, left_out = address.to_parameters(workspace())
    if st.query_params.to_dict() != parameters:
        st.query_params.from_dict(parameters)
    st.session_state["address"] = parameters
    return left_out


def begin_page(page: str) -> list[str]:
    """Read the address on arrival or after Back, then write it."""
    state, given = st.session_state, st.query_params.to_dict()
    state.update(problems=[], live=[])
    # A link between pages leaves a bare address in the history. Only on these does that mean the defaults.
    entered_bare = state.setdefault("entered_bare", {})
    went_back = getattr(get_script_run_ctx(), "is_history_navigation", False)
    if "workspace" not in state or (
        went_back and (given or entered_bare.get(page)) and "without" not in given | state["address"]
    ):
        adopt(*address.from_parameters(given))
    if page != state.get("page"):
        at_baseline = baseline() == workspace()
        state.update(workspace=with_advice(), advised=None)
        if at_baseline:
            mark_baseline(again=True)
    left_out = write_address()
    if page != state.get("page") and not went_back:
        entered_bare[page] = not state["address"]
    state["page"] = page
    return left_out
