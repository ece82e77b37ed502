"""Controls that show how a file was read, and change it."""

import zoneinfo
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

import pandas as pd
import streamlit as st

from queueing_core.data import (
    DATE_ROLES,
    LOG_ROLES,
    REPORT_ROLES,
    SUMMED,
    FileTable,
    Question,
    Records,
    candidates,
)
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.spec import Spec
from queueing_ui.topics.data.answer import (
    WHAT_WAS_FOUND,
    confirmation,
    glimpse_in_words,
    is_about_the_service,
    reading_in_words,
    unused_in_words,
)
from queueing_ui.topics.data.inputs import OUTCOME_CHOICES, ROLE_LABELS, UNIT_CHOICES
from queueing_ui.widgets import controls, state, waiting
from queueing_ui.widgets.binding import Control
from queueing_ui.widgets.controls import control_for
from queueing_ui.widgets.uploads import Source

_PREVIEWED = 6

_IRRELEVANT = {"log": ("period_seconds",), "intervals": ("join", "includes_wait")}


@cache
def _zones() -> dict[str, str]:
    return {"": "As written"} | {name: name for name in sorted(zoneinfo.available_timezones())}


# The control that settles each kind of question. It stands beside the question once that has been asked.
_SETTLERS: dict[str, Callable[[], None]] = {
    "units": lambda: controls.show("data.unit"),
    "date_order": lambda: controls.show("data.date_order"),
    "decimal": lambda: controls.show("data.decimal"),
    "zone": lambda: controls.choose(control_for("data.zone"), _zones()),
    "period_seconds": lambda: controls.show("data.period_seconds"),
    "handle_seconds": lambda: controls.show("data.handle_seconds"),
    "join": lambda: controls.show("data.join"),
    "includes_wait": lambda: controls.show("data.includes_wait"),
    "absent": lambda: controls.show("data.absent"),
}


def questions(source: Source, open_now: list[Question]) -> set[str]:
    """Returns the choices whose controls it drew. A control stays once it has been asked for."""
    asked: dict[str, Question] = waiting.result_of("data.asked", source, dict)
    for question in open_now:
        if question.choice in _SETTLERS and (not question.rivals or question.choice == "handle_seconds"):
            asked[question.choice] = question
    for question in [*open_now, *(each for each in asked.values() if each not in open_now)]:
        with st.container(border=True, gap="xsmall"):
            icon = "help" if question in open_now else "check_circle"
            st.markdown(f":material/{icon}: {markdown(question.text)}")
            with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
                if question in open_now:
                    _answers(question)
                if asked.get(question.choice) is question:
                    with st.container(width=280):
                        _SETTLERS[question.choice]()
    return set(asked)


def confirm(records: Records) -> list[Question]:
    """Asked of every file, until the user says yes. Returns the questions that this does not settle."""
    settings = state.workspace().data
    if (WHAT_WAS_FOUND,) in settings.accepted:
        return records.questions
    question = confirmation(records)
    included = [each for each in records.questions if is_about_the_service(each)]
    with st.container(border=True, gap="xsmall"):
        st.markdown(f":material/help: **{markdown(question.text)}**")
        for each in included:
            st.caption(markdown(each.text))
        with st.container(horizontal=True, gap="xsmall"):
            _answers(question, keep=("Yes", settings.accepting(question, *included)))
    return [each for each in records.questions if each not in included]


def _answers(question: Question, keep: tuple[str, dict[str, Any]] | None = None) -> None:
    settings = state.workspace().data
    answers = [keep or ("Keep it as read", settings.accepting(question))] if question.has_guess else []
    answers += [(rival.label, settings.choosing(rival)) for rival in question.rivals]
    for place, (label, changes) in enumerate(answers):
        if st.button(markdown(label), key=f"answer {question.about} {place}"):
            state.change("data", **changes)
            st.rerun()


def four_things(table: FileTable, records: Records) -> set[str]:
    """What the reading settles, each with its control. Returns the roles whose controls it drew."""
    sentences = reading_in_words(records)
    customer, arrival, service = (
        ("id", "arrival", "service") if records.log else ("count", "interval", "handle_time")
    )
    if "total_handle_time" in records.roles:
        service = "total_handle_time"
    for sentence, role in zip(sentences, (customer, None, arrival, service), strict=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.markdown(markdown(sentence), width="stretch")
            with st.container(width=420, horizontal=True, vertical_alignment="bottom"):
                if role:
                    _role(role, list(table.cells), records.roles.get(role, ()))
                else:
                    _filter(table)
    return {customer, arrival, service, "filter"}


def panel(source: Source, table: FileTable | None, records: Records | None, drawn: set[str]) -> None:
    with st.grid(4, min_column_width=220):
        if sheets := {grid.sheet: grid.sheet for grid in source.grids if grid.sheet}:
            controls.choose(control_for("data.sheet"), {"": "All with the same columns"} | sheets)
        with st.container():
            controls.show("data.header_row")
        controls.show("data.kind", "data.wide")
    if table is None:
        return
    read = records or candidates(table, state.workspace().data.choices(table.cells.columns))[0]
    kind, roles = read.kind, read.roles
    st.markdown(
        "**Columns.** Where you choose several, they are added up. Columns with no role are not used."
    )
    with st.grid(4, min_column_width=220):
        for role in (*(LOG_ROLES if kind == "log" else REPORT_ROLES), *DATE_ROLES):
            if role not in drawn:
                _role(role, list(table.cells), roles.get(role, ()))
    if not records:
        st.dataframe(table.cells.iloc[:_PREVIEWED], hide_index=True, alt="The first rows")
    with st.grid(4, min_column_width=220):
        if records:
            _meanings(records)
        for choice, draw in _SETTLERS.items():
            if choice not in drawn and choice not in _IRRELEVANT[kind]:
                with st.container():
                    draw()
        controls.show("data.instant_leavers" if kind == "log" else "data.stamp")
        if "filter" not in drawn:
            _filter(table)


def _pair(table: str, key: str, label: str, value: object, many: bool = False) -> Control:
    settings = state.workspace().data
    return Control(
        f"data.{table}.{key}",
        Spec(label),
        label,
        value,
        "data",
        lambda new: settings.with_pairs(table, key, new if many else [new]),
    )


def _role(role: str, columns: list[str], chosen: tuple[str, ...]) -> None:
    if role in SUMMED:
        control = _pair("roles", role, ROLE_LABELS[role], chosen, many=True)
        arguments = control.widget(list(chosen))
        st.multiselect(options=columns, default=arguments.pop("value"), placeholder="None", **arguments)
    else:
        controls.choose(
            _pair("roles", role, ROLE_LABELS[role], chosen[0] if chosen else ""),
            {"": "None"} | dict(zip(columns, columns, strict=True)),
        )


def reading_beside_rows(table: FileTable, records: Records) -> None:
    """Only ever on this page: the rows hold columns that have no role."""
    places = [place for glimpse in records.glimpses for place in glimpse.places]
    readings = [
        "" if turn else glimpse_in_words(records, glimpse)
        for glimpse in records.glimpses
        for turn in range(len(glimpse.places))
    ]
    rows = table.cells.iloc[places, :40].reset_index(drop=True)
    shown = pd.concat([pd.DataFrame({"Read as ": readings, "Row ": table.row[places]}), rows], axis=1)
    taken_for = {name: ROLE_LABELS[role] for role, names in records.roles.items() for name in names}
    headings = {
        name: st.column_config.TextColumn(f"{name} → {taken_for.get(name, 'Not used')}") for name in rows
    }
    st.dataframe(
        shown.iloc[:9],
        column_config={"Read as ": st.column_config.TextColumn(width=440, pinned=True), **headings},
        hide_index=True,
        row_height=28,
        alt="The first rows, and what was made of them",
    )
    if records.unused:
        st.caption(markdown(unused_in_words(records)))


def streams(names: Collection[str]) -> None:
    chosen = [name for (name,) in state.workspace().data.streams]
    if len(names) > 1 or chosen:
        control = controls.control_for(
            "data.streams", changes=lambda picked: {"streams": [(name,) for name in picked]}
        )
        arguments = control.widget(chosen)
        st.multiselect(
            options=list(dict.fromkeys([*names, *chosen])),
            default=arguments.pop("value"),
            placeholder="All",
            **arguments,
        )


def _meanings(records: Records) -> None:
    told = dict(state.workspace().data.units)
    for name, unit in records.units.items():
        choices = UNIT_CHOICES | {
            "guess": f"Guess: {unit}" if unit and told.get(name, "guess") == "guess" else "Guess"
        }
        controls.choose(_pair("units", name, f"Unit of {name}", told.get(name, "guess")), choices)
    for value, meaning in list(records.outcomes.items())[:24]:
        controls.choose(
            _pair("outcomes", value, f"Outcome {value or '(empty)'} means", meaning), OUTCOME_CHOICES
        )


def _filter(table: FileTable) -> None:
    column = state.workspace().data.filter_column
    if state.workspace().data.filters and st.button("Count all rows again"):
        state.change("data", filters=())
        st.rerun()
    choice = control_for(
        "data.filter_column", changes=lambda name: {"filter_column": name, "filter_value": ""}
    )
    controls.choose(choice, {"": "No filter"} | {name: name for name in table.cells})
    if column in table.cells:
        values = waiting.result_of(
            "data.values", (table, column), lambda: table.cells[column].value_counts().index[:200].tolist()
        )
        controls.choose(
            control_for("data.filter_value", f"{column} is"),
            {"": "Anything"} | {value: value for value in values if 0 < len(value) <= 200},
        )
