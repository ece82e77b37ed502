"""An answer on the page."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Formula, Notes, Prompt, Table
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.jobs import Result
from queueing_ui.kit.style import Drawing
from queueing_ui.reports.spreadsheets import table_csv
from queueing_ui.topics.line.measures import explain
from queueing_ui.widgets import state, waiting

_CHART_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]]}
_DELTA_COLOURS = {"lower": "inverse", "higher": "normal", "neither": "off"}
_LONG_TABLE = 30


class _AsItIs(go.Figure):
    """Streamlit validates and copies a dictionary, but only asks a figure for its dictionary."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing

    def to_dict(self) -> Drawing:
        return self._drawing


def stop_if_refused() -> None:
    """No result is shown beside an input that it was not worked out from."""
    for problem in state.problems():
        st.error(markdown(problem))
    if state.problems():
        st.stop()


@contextmanager
def refusals(go_on: bool = False) -> Iterator[None]:
    """Explain bad input where the answer would have been, and by default go no further."""
    try:
        yield
    except InputError as error:
        st.error(markdown(explain(error)))
        if not go_on:
            st.stop()
    except waiting.Stopped:
        if not go_on:
            st.stop()


def worked_out(name: str, key: object, make: Callable[[], Result]) -> Result:
    stop_if_refused()
    return waiting.result_of(name, key, make)


def live(sidebar: Callable[[], None], draw: Callable[[], None]) -> None:
    """A page on which a slider redraws only itself and the answer, so no control may depend on a slider."""
    st.session_state["live"] = True
    with st.sidebar:
        sidebar()
    outside = len(state.problems())

    @st.fragment(key=state.ANSWER)
    def answer() -> None:
        del state.problems()[outside:]
        with refusals():
            draw()

    answer()


def show(answer: Answer, extras: Mapping[str, Callable[[], None]] | None = None) -> None:
    headline(answer)
    body(answer, extras)


def lesson(answer: Answer) -> DeltaGenerator:
    """Leaves a place under the first row for something slower to fill."""
    headline(answer)
    blocks(answer.blocks[:2], f"{answer.title}.first")
    place = st.container(gap="xsmall")
    body(replace(answer, blocks=answer.blocks[2:]))
    return place


def headline(answer: Answer) -> None:
    with st.container(key="answer", gap="xsmall"):
        st.markdown(markdown(answer.sentence))
    with st.container(gap="xsmall"):
        st.caption(markdown(answer.method))
        for warning in answer.warnings:
            st.warning(markdown(warning))
        _offer_servers(answer)
        if answer.check:
            _offer_check(answer.check)


def _offer_check(check: Callable[[], Sequence[Block]]) -> None:
    """Once asked for, the check stays until the answer changes."""
    if st.button("Check by simulation", icon=":material/casino:"):
        st.session_state["checked"] = check
    if st.session_state.get("checked") is check:
        with refusals(go_on=True):
            blocks(waiting.result_of("check", check, check, "Simulating"), "check")


def _offer_servers(answer: Answer) -> None:
    """One click to the staffing that the answer names."""
    line, target = state.workspace().line, state.workspace().target
    if answer.servers:
        label = markdown(f"Use {line.staff(answer.servers)}")
        changes = line.with_servers(answer.servers, target.room_follows)
        if st.button(label, type="primary"):
            state.change("line", **changes)
            st.rerun()


def body(answer: Answer, extras: Mapping[str, Callable[[], None]] | None = None) -> None:
    """`extras` draw the controls that belong inside a detail."""
    figures(answer.figures)
    blocks(answer.blocks, answer.title)
    for title, make in answer.details.items():
        with st.expander(title, key=f"{answer.title}.{title}", on_change="rerun") as detail:
            if detail.open:
                (extras or {}).get(title, lambda: None)()
                if not state.problems():
                    with refusals(go_on=True):
                        name = f"{answer.title}.{title}"
                        blocks(worked_out(name, make, make), name)


def figures(shown: Sequence[Figure]) -> None:
    if not shown:
        return
    with st.container(key="figures"):
        for figure in shown:
            same = figure.change == "same"
            st.metric(
                markdown(figure.label),
                markdown(figure.text()),
                figure.change and markdown(figure.change).removeprefix("\\"),
                "off" if same else _DELTA_COLOURS[figure.better],  # type: ignore[arg-type]
                delta_arrow="off" if same else "auto",
                delta_description=markdown(figure.trust),
                help=figure.help or None,
            )


def _is_tile(block: Block) -> bool:
    return (isinstance(block, Chart) and not block.wide) or (isinstance(block, Table) and block.half)


def blocks(shown: Sequence[Block], name: str) -> None:
    runs = groupby(enumerate(shown), lambda item: "tiles" if _is_tile(item[1]) else type(item[1]))
    for kind, run in runs:
        items = list(run)
        if kind == "tiles":
            # Laid out in CSS: st.grid sets its columns late, and can leave a chart drawn at the full width.
            with st.container(key=f"{'thirds' if len(items) == 3 else 'halves'}-{name}.{items[0][0]}"):
                for place, block in items:
                    with st.container(gap="xsmall"):
                        _block(block, f"{name}.{place}")
            continue
        if kind is Prompt:
            st.markdown("**Predict, then try**")
        for place, block in items:
            with st.container(gap="xsmall"):
                _block(block, f"{name}.{place}")


def _block(block: Block, key: str) -> None:
    match block:
        case Chart():
            st.markdown(f"**{markdown(block.title)}**")
            st.plotly_chart(
                _AsItIs(block.figure), key=key, config=_CHART_CONFIG, alt=f"{block.title}. {block.reading}"
            )
            st.caption(markdown(block.reading))
        case Table():
            _table(block, key)
        case Notes():
            title = f"**{markdown(block.title)}**\n\n" if block.title else ""
            st.markdown(
                title
                + "\n".join(("- " if len(block.lines) > 1 else "") + markdown(line) for line in block.lines)
            )
        case Formula():
            st.caption(block.title)
            st.latex(block.tex, width="content")
        case Prompt():
            st.expander(markdown(block.question), icon=":material/help:").markdown(markdown(block.answer))


def _table(table: Table, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{markdown(table.title)}**", width="stretch")
        name = "-".join(table.title.lower().split()) + ".csv"
        st.download_button(
            "CSV",
            lambda: table_csv(table),
            name,
            "text/csv",
            key=key,
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )
    if len(table.rows) > _LONG_TABLE:
        st.dataframe(
            pd.DataFrame(table.texts(), columns=list(table.columns)), hide_index=True, alt=table.title
        )
    else:
        cells = [[markdown(cell) for cell in row] for row in table.texts()]
        frame = pd.DataFrame(cells, columns=[markdown(column) for column in table.columns])
        st.table(frame, border="horizontal", hide_index=True, alt=table.title)
    if table.note:
        st.caption(markdown(table.note))
