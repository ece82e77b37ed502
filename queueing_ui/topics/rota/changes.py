"""What a manager does with a rota: takes it away, changes a shift, and has it mended."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from queueing_core.operation import DAY
from queueing_core.rota import Person, Rota, changed_shifts, mended, off_sick, with_best_lunch, with_duty
from queueing_core.text import read_stretch
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import Box, Boxes, Button, Buttons, Download, Fold, Form, Step, Text, setting
from queueing_ui.kit.numbers import counted
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import called
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import grid, kept
from queueing_ui.topics.rota.calendars import calendars
from queueing_ui.topics.rota.case import SECONDS, RotaCase
from queueing_ui.topics.rota.charts import day_timeline

_MOST_TOLD = 30  # changes
_THE_ROTA = ("rota.kept", "rota.first_date")


def _keeping(workspace: Workspace, case: RotaCase, rota: Rota) -> Workspace:
    """With its dates, so that it is still the same week when the link is opened later."""
    return workspace.changed("rota", kept=kept.rows_of(rota), first_date=case.planned.first_day.isoformat())


def _mend_button(case: RotaCase, key: str) -> Form:
    def mend(workspace: Workspace) -> Step:
        after = mended(case.rota, SECONDS)
        return Step(_keeping(workspace, case, after), _what_changed(case, after))

    if case.is_changed and (case.breaches or case.rota.short.any()):
        help = "Changes as few other shifts as it can."
        yield Button(
            "Mend it", mend, "primary", "build", help, key, doing="Mending the rota", names=_THE_ROTA
        )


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


def actions(_: Workspace, answer: Answer) -> Form:
    if not (case := answer.case):
        return
    afresh = Button("Plan afresh", setting("rota", kept=Assumed(())), "tertiary", "restart_alt")
    yield Buttons(
        *_mend_button(case, "mend above"),
        Download("Workbook to print", "queue-planner-rota.xlsx", answer),
        Download("A calendar for each person", "queue-planner-calendars.zip", lambda: calendars(case)),
        *([afresh] if case.inputs.rota.kept else []),
    )


def _days_of(case: RotaCase) -> dict[int, str]:
    return {day: case.calendar.day_name(day) for day in case.days}


def by_hand(_: Workspace, answer: Answer) -> Form:
    if not (case := answer.case) or not case.rota.lines:
        return
    boxes = (
        Box("change.who", "Who", choices=dict(enumerate(map(case.name_of, case.rota.lines)))),
        Box("change.day", "On", choices=_days_of(case)),
        Box("change.times", "New times", placeholder="e.g. 09:00-17:30"),
    )
    yield Fold(
        "Change a shift, lock it, or mark someone sick",
        [Boxes(boxes, partial(_ways_to_change, case))],
        "edit_calendar",
    )


def _ways_to_change(case: RotaCase, place: int, day: int, times: str) -> Form:
    lines = case.rota.lines
    person = lines[place]
    is_locked = day in lines[place].locked

    def button(label: str, changed: Callable[[], Person]) -> Button:
        def press(workspace: Workspace) -> Workspace:
            rota = replace(case.rota, lines=(*lines[:place], changed(), *lines[place + 1 :]))
            return _keeping(workspace, case, rota)

        return Button(label, press, names=_THE_ROTA)

    def at_those_times() -> Person:
        with called("New times"):
            stretch = read_stretch(times)
        shift = case.planned.staff[person.group].workplace.shift_at(stretch.begins, stretch.length)
        return with_duty(person, day, with_best_lunch(case.rota, shift, DAY * day + stretch.begins))

    unlock = button("Unlock", lambda: person._replace(locked=person.locked - {day}, sick=person.sick - {day}))
    lock = button("Lock", lambda: person._replace(locked=person.locked | {day}))
    yield Text(
        f"Now: {grid.cell_of(case, person, day)}. What you change is locked, so mending leaves it alone."
    )
    yield Buttons(
        button("Set these times", at_those_times),
        button("Day off", lambda: with_duty(person, day, None)),
        button("Sick", lambda: off_sick(person, day)),
        unlock if is_locked else lock,
        *_mend_button(case, "mend below"),
    )


def one_day(_: Workspace, answer: Answer) -> Form:
    if case := answer.case:
        which = Box("day", "Day", case.busiest_day, choices=_days_of(case), look="side by side")
        yield Boxes([which], lambda day: [day_timeline(case, day)])
