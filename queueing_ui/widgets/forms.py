"""Draws the items of a form, which `kit/forms.py` defines."""

import html
import mimetypes
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from queueing_core import InputError
from queueing_ui.kit import forms
from queueing_ui.kit.blocks import Answer, Chart, Table
from queueing_ui.kit.entry import Entered
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.forms import Control, Form, Item, Press
from queueing_ui.kit.workspace import Workspace
from queueing_ui.reports import spreadsheets
from queueing_ui.widgets import (
    binding,
    cells,
    controls,
    editors,
    pieces,
    state,
    table_entry,
    uploads,
    waiting,
)
from queueing_ui.widgets.visit import Pressed, this_visit
from queueing_ui.workspace.topics import explain

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_GRID_COLUMNS = 4
_NARROWEST_IN_A_GRID = 220  # pixels


def items_of(form: Form) -> Iterator[Item]:
    """With its paths made controls, and its functions called."""
    for item in form:
        if isinstance(item, str):
            yield forms.control(state.workspace(), item)
        elif isinstance(item, forms.InTheBrowsersZone):
            yield from items_of(item.then(st.context.timezone or ""))
        elif callable(item):
            yield from items_of(item(state.workspace()))
        else:
            yield item


def draw(form: Form) -> None:
    for item in items_of(form):
        _draw(item)


def outline(form: Form) -> Iterator[object]:
    """What it would show now, for telling whether it has to be drawn again. A slider shows its own moves."""
    for item in items_of(form):
        match item:
            case Control():
                yield item.key, item.label, None if item.spec.slider else (item.value, item.placeholder)
            case forms.Group():
                yield from outline(item.items)
            case forms.Fold():
                yield from outline(item.inside if st.session_state.get(_fold_key(item)) else item.otherwise)
            case forms.Text():
                yield item.text
            case forms.Button():
                yield item.label
            case _:
                yield type(item)


def _draw(item: Item) -> None:
    match item:
        case Control():
            controls.draw(item)
        case forms.Button():
            button(item)
        case forms.Menu():
            if chosen := st.menu_button(
                item.label, list(item.presses), key=item.key or None, format_func=markdown
            ):
                _press(item.presses[chosen])
        case forms.Download():
            download(item)
        case forms.Text():
            _text(item)
        case forms.Sheet():
            editors.draw(item)
        case forms.Paste():
            if entered := table_entry.taken(item):
                _press(lambda workspace: _used(item, entered, workspace), item.names)
        case forms.Preview():
            table_entry.first_rows(item)
        case forms.Cells():
            cells.draw(item)
        case forms.Ticks():
            _ticks(item)
        case forms.Upload():
            uploads.picker(item)
        case forms.Forget():
            uploads.forget_button(item)
        case forms.Boxes():
            with st.container(horizontal=True, vertical_alignment="bottom"):
                values = [_box(box) for box in item.boxes]
            draw(item.then(*values))
        case forms.Awaited():
            _awaited(item)
        case forms.Reading():
            st.html(_reading(item))
        case Chart():
            pieces.blocks([item], "in a form")
        case _:
            _lay_out(item)


def _used(item: forms.Paste, entered: Entered, workspace: Workspace) -> Workspace | forms.Step:
    outcome = item.use(workspace, entered)
    this_visit().controls.tables_handed_over.pop(item.key, None)
    if isinstance(outcome, forms.Step) and outcome.is_a_start:  # so that its answer is in view
        this_visit().controls.closes_folds = True
    return outcome


def _lay_out(item: Item) -> None:
    match item:
        case forms.Fold():
            _fold(item)
        case forms.Row():
            with st.container(horizontal=True, vertical_alignment="bottom"):
                _each_apart(item.items)
        case forms.Buttons():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                draw(item.items)
        case forms.Grid():
            with st.grid(_GRID_COLUMNS, min_column_width=_NARROWEST_IN_A_GRID):
                _each_apart(item.items)
        case forms.Panel():
            with st.container(border=True, gap="xsmall"):
                draw(item.items)
        case forms.Columns():
            for column, form in zip(st.columns([3, 2]), item, strict=True):
                with column:
                    draw(form)
        case forms.Lines():
            _lines(item)
        case forms.Tabs():
            for tab, form in zip(st.tabs(list(item.forms), key=item.key), item.forms.values(), strict=True):
                with tab:
                    draw(form)
        case forms.Popover():
            with st.popover(item.label, type="primary" if item.is_primary else "secondary"):
                draw(item.inside)


def _lines(table: forms.Lines) -> None:
    with st.container(key="lines", gap="xsmall"):
        with st.container(key="lines-headings"):
            for column, heading in zip(st.columns(table.widths, gap="small"), table.headings, strict=True):
                column.markdown(f"**{markdown(heading)}**")
        for row in table.rows:
            for column, cell in zip(st.columns(table.widths, gap="small"), row, strict=True):
                with column.container(gap="xxsmall"):
                    draw(cell)


def _reading(cell: forms.Reading) -> str:
    """Its label is for a phone, where the headings are not shown, and for a screen reader."""
    label, value, difference = map(html.escape, (cell.label, cell.value, cell.difference))
    return (
        f'<p class="reading"><span class="reading-label">{label} </span><b>{value}</b> '
        f'<span class="reading-{cell.mood}">{difference}</span></p>'
    )


def _each_apart(form: Form) -> None:
    """So that a refusal stays under its box."""
    for item in items_of(form):
        with st.container():
            _draw(item)


def _icon(name: str) -> str | None:
    return f":material/{name}:" if name else None


def _fold_key(fold: forms.Fold) -> str:
    return f"fold.{fold.title}"


def close_the_folds() -> None:
    """Before any is drawn, if that has been asked for."""
    if this_visit().controls.closes_folds:
        this_visit().controls.closes_folds = False
        st.session_state.update({key: False for key in st.session_state if str(key).startswith("fold.")})


def _fold(fold: forms.Fold) -> None:
    with st.expander(fold.title, icon=_icon(fold.icon), key=_fold_key(fold), on_change="rerun") as expander:
        if expander.open:
            draw(fold.inside)
    if not expander.open:
        draw(fold.otherwise)


def _text(item: forms.Text) -> None:
    text = f"**{markdown(item.text)}**" if item.look == "bold" else markdown(item.text)
    write = st.caption if item.look == "small" else st.markdown
    write(f"{_icon(item.icon)} {text}" if item.icon else text)


def button(item: forms.Button) -> None:
    key = f"button.{item.key or item.label}"
    held = this_visit().controls
    is_pressed = st.button(
        markdown(item.label),
        key,
        item.help or None,
        type=item.kind,
        icon=_icon(item.icon),
        icon_position="right" if item.icon == forms.NEXT_ICON else "left",
    )
    if is_pressed and not item.doing:
        _press(item.press, item.names)
    elif is_pressed:
        held.pressed = Pressed(key, state.workspace())
    if held.pressed and held.pressed == Pressed(key, state.workspace()):
        with suppress(waiting.Stopped):
            _press(lambda workspace: _at_length(item, workspace), item.names)


def _at_length(item: forms.Button, workspace: Any) -> Any:
    held = this_visit().controls
    try:
        outcome = waiting.result_of("press", held.pressed, lambda: item.press(workspace), item.doing)
    except InputError:
        held.pressed = None
        raise
    held.pressed = None
    return outcome


def _press(press: Press, names: tuple[str, ...] = ()) -> None:
    """One that is refused says why where it was made."""
    try:
        outcome = press(state.workspace())
    except InputError as error:
        st.error(markdown(explain(error)))
    else:
        if isinstance(outcome, forms.Step) and outcome.is_far_from_its_notice:
            st.toast(markdown(outcome.notice), duration="long")
        state.take(outcome, names)


def download(item: forms.Download) -> None:
    def make() -> str | bytes:
        if isinstance(item.content, Answer):
            return spreadsheets.workbook([item.content])
        made = item.content()
        return spreadsheets.table_csv(made) if isinstance(made, Table) else made

    kind = _XLSX if item.file_name.endswith(".xlsx") else mimetypes.guess_type(item.file_name)[0]
    this_visit().run.has_a_download = True
    on_click: Any = partial(state.keep, item.kept) if item.kept else "ignore"
    st.download_button(item.label, make, item.file_name, kind, icon=_icon("download"), on_click=on_click)


def _box(box: forms.Box) -> Any:
    if box.choices is None:
        if box.look == "lines":
            return st.text_area(box.label, box.first, key=box.key, placeholder=box.placeholder)
        return st.text_input(
            box.label, box.first, key=box.key, placeholder=box.placeholder, autocomplete="off"
        )
    offered: dict[str, Any] = {"options": list(box.choices), "format_func": box.choices.__getitem__}
    if box.look == "side by side":  # without a key, so that it starts again when the choices change
        return st.segmented_control(
            box.label, default=box.first, required=True, label_visibility="collapsed", **offered
        )
    return st.selectbox(box.label, key=box.key, **offered)


def _ticks(grid: forms.Ticks) -> None:
    with st.container(key="ticks", gap="xxsmall"):
        st.html(f"<style>.st-key-ticks {{ --columns: {len(grid.columns)}; }}</style>")
        st.markdown(f"**{markdown(grid.title)}**")
        for column in grid.columns:
            st.caption(markdown(column))
        for name, ticks in grid.rows.items():
            st.markdown(markdown(name))
            for tick in ticks:
                st.checkbox(**binding.widget(tick, tick.value), label_visibility="collapsed")


def _awaited(item: forms.Awaited) -> None:
    inputs = state.inputs(item.kind)
    with suppress(waiting.Stopped):
        result = waiting.result_of(f"for {item.then.__qualname__}", inputs, lambda: item.work(inputs))
        draw(item.then(state.workspace(), result))
