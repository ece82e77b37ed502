"""A grid that is edited in place, which `assets/cells.js` draws."""

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit.forms import Cells
from queueing_ui.widgets import pieces, state
from queueing_ui.widgets.visit import Draft, this_visit
from queueing_ui.workspace.topics import explain
from queueing_ui.workspace.trial import How


def _key_of(grid: Cells, cell: str = "") -> str:
    return f"cells.{grid.key}.{cell}"


def draw(grid: Cells) -> None:
    """What was refused stays in its cell, with the reason. The answer is for the grid without it."""
    drafts = state.drafts()
    refused = {
        cell.key: draft._asdict()
        for row in grid.rows
        for cell in row.cells
        if (draft := drafts.get(_key_of(grid, cell.key)))
    }
    shown = {
        "key": grid.key,
        "title": grid.title,
        "headings": list(grid.headings),
        "rows": [row._asdict() | {"cells": [cell._asdict() for cell in row.cells]} for row in grid.rows],
        "sums": list(grid.sums),
        "help": grid.help,
        "refused": refused,
        "heard": this_visit().controls.cells_heard.get(grid.key, 0),
    }
    pieces.mount("cells", _key_of(grid), shown, on_entries_change=lambda: _hear(grid))


def _hear(grid: Cells) -> None:
    """The browser sends each entry again and again, until it is told that we have heard it."""
    heard = this_visit().controls.cells_heard
    for entry in st.session_state.get(_key_of(grid), {}).get("entries") or ():
        if entry["number"] > heard.get(grid.key, 0):
            heard[grid.key] = entry["number"]
            enter(grid, str(entry["cell"]), str(entry["text"]))


def enter(grid: Cells, cell: str, text: str) -> None:
    try:
        changed = grid.enter(state.workspace(), cell, text)
    except InputError as error:
        state.refuse(_key_of(grid, cell), Draft(text, explain(error)))
        return
    state.drafts().pop(_key_of(grid, cell), None)
    if changed != state.workspace():
        state.move_to(changed, grid.names, How.ANSWER)
