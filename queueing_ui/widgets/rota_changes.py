"""What a manager does with a rota: takes it away, changes a shift, and has it mended."""

from dataclasses import replace

import streamlit as st

from queueing_core import InputError
from queueing_core.operation import DAY
from queueing_core.rota import Person, Rota, changed_shifts, mended, off_sick, with_best_lunch, with_duty
from queueing_core.text import read_stretch
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.escape import markdown
from queueing_ui.kit.numbers import counted
from queueing_ui.kit.spec import Assumed, called
from queueing_ui.reports import spreadsheets
from queueing_ui.topics.rota import grid, kept
from queueing_ui.topics.rota.calendars import calendars
from queueing_ui.topics.rota.case import SECONDS, RotaCase
from queueing_ui.widgets import controls, state, toolbar, waiting
from queueing_ui.widgets.visit import this_visit

_MOST_TOLD = 30  # changes


def _keep(case: RotaCase, rota: Rota) -> None:
    """With its dates, so that it is still the same week when the link is opened later."""
    state.change("rota", kept=kept.rows_of(rota), first_date=case.planned.first_day.isoformat())


def _ask_to_mend(case: RotaCase) -> None:
    this_visit().shown.rota_to_mend = case.inputs


def _mend_button(case: RotaCase, key: str) -> None:
    if case.is_changed and (case.breaches or case.rota.short.any()):
        st.button(
            "Mend it",
            key,
            "Changes as few other shifts as it can.",
            type="primary",
            icon=":material/build:",
            on_click=_ask_to_mend,
            args=(case,),
        )


def actions(case: RotaCase, answer: Answer) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        _mend_button(case, "mend.above")
        toolbar.download(
            "Workbook to print", lambda: spreadsheets.workbook([answer]), "rota.xlsx", toolbar.XLSX
        )
        toolbar.download(
            "A calendar for each person", lambda: calendars(case), "calendars.zip", "application/zip"
        )
        if case.inputs.rota.kept:
            st.button(
                "Plan afresh",
                icon=":material/restart_alt:",
                type="tertiary",
                on_click=lambda: state.change("rota", kept=Assumed(())),
            )
    if this_visit().shown.rota_to_mend == case.inputs:
        after = waiting.result_of("mend", case.inputs, lambda: mended(case.rota, SECONDS), "Mending the rota")
        this_visit().shown.rota_to_mend = None
        _keep(case, after)
        state.notify(_what_changed(case, after))
        st.rerun()


def _what_changed(case: RotaCase, after: Rota) -> str:
    changes = []
    for person, day in changed_shifts(case.rota, after):
        now = ", ".join(grid.cell_of(case, person, day, for_the_wall=True).splitlines())
        changes.append(f"{case.name_of(person)} on {case.calendar.day_name(day)}: {now}")
    if not changes:
        return "No change within everybody's hours would help. Ask someone to work more, or unlock a shift."
    return (
        f"{counted(len(changes), 'shift')} changed. "
        f"{'; '.join(changes[:_MOST_TOLD])}{'; and more' if len(changes) > _MOST_TOLD else ''}."
    )


def form(case: RotaCase) -> None:
    with controls.fold(
        "Change a shift, lock it, or mark someone sick", ":material/edit_calendar:"
    ) as is_open:
        if not is_open or not case.rota.lines:
            return
        lines = case.rota.lines
        with st.container(horizontal=True, vertical_alignment="bottom"):
            place = st.selectbox(
                "Who",
                options=range(len(lines)),
                format_func=lambda at: case.name_of(lines[at]),
                key="change.who",
            )
            day = st.selectbox("On", options=case.days, format_func=case.calendar.day_name, key="change.day")
            now = grid.cell_of(case, lines[place], day)
            text = st.text_input("New times", placeholder="e.g. 09:00-17:30", autocomplete="off")
        st.caption(f"Now: {markdown(now)}. What you change is locked, so mending leaves it alone.")
        try:
            with st.container(horizontal=True, gap="xsmall"):
                person = _changed(case, lines[place], day, text)
                _mend_button(case, "mend.below")
        except InputError as error:
            st.error(markdown(str(error)))
            return
        if person:
            _keep(case, replace(case.rota, lines=(*lines[:place], person, *lines[place + 1 :])))
            st.rerun()


def _changed(case: RotaCase, person: Person, day: int, text: str) -> Person | None:
    is_locked = day in person.locked
    times, off, sick, lock = (
        st.button(label)
        for label in ("Set these times", "Day off", "Sick", "Unlock" if is_locked else "Lock")
    )
    if times:
        with called("New times"):
            stretch = read_stretch(text)
        shift = case.planned.staff[person.group].workplace.shift_at(stretch.begins, stretch.length)
        return with_duty(person, day, with_best_lunch(case.rota, shift, DAY * day + stretch.begins))
    if off:
        return with_duty(person, day, None)
    if sick:
        return off_sick(person, day)
    if lock:
        return person._replace(
            locked=person.locked ^ {day}, sick=person.sick - {day} if is_locked else person.sick
        )
    return None
