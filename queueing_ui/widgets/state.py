"""One visitor's workspace. Controls are views of it; nothing here is shared between visitors."""

from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from queueing_ui.workspace import address
from queueing_ui.workspace.sections import Workspace

ANSWER = "answer"  # the key of the fragment


def workspace() -> Workspace:
    return st.session_state["workspace"]


def change(section: str, **values: Any) -> None:
    st.session_state["workspace"] = workspace().changed(section, **values)
    st.session_state["notices"], st.session_state["story"] = [], ""


def notify(text: str) -> None:
    """Say something above the answer, until the next change."""
    st.session_state["notices"] = [text]


def adopt(new: Workspace, notices: list[str] | None = None, story: str = "") -> None:
    """Take a whole workspace from an example, a file or an address."""
    st.session_state.update(workspace=new, drafts={}, notices=notices or [], story=story)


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
    state.update(problems=[], live=False)
    # A link between pages leaves a bare address in the history. Only on these does that mean the defaults.
    entered_bare = state.setdefault("entered_bare", {})
    went_back = getattr(get_script_run_ctx(), "is_history_navigation", False)
    if "workspace" not in state or (
        went_back and (given or entered_bare.get(page)) and "without" not in given | state["address"]
    ):
        adopt(*address.from_parameters(given))
    left_out = write_address()
    if page != state.get("page") and not went_back:
        entered_bare[page] = not state["address"]
    state["page"] = page
    return left_out
