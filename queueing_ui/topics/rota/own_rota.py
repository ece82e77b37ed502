"""A rota that the user pastes or uploads, and the codes in it."""

import datetime
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from queueing_core import InputError
from queueing_core.data import ROTA_LIST, ListReading, ReadRota, rota_in
from queueing_core.operation import DAY
from queueing_core.rota import MAX_CONTRACTS, MAX_WEEKS
from queueing_core.text import (
    Ambiguous,
    IsOpen,
    Part,
    RotaCell,
    Stretch,
    could_be,
    if_readable,
    read_rota_cell,
)
from queueing_ui.kit.entry import Entered, TableEntry
from queueing_ui.kit.forms import Button, Buttons, Control, Form, Panel, Step, Text
from queueing_ui.kit.numbers import counted, figure, listed
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.rota import keeping, people, stored
from queueing_ui.topics.rota.inputs import CODES, PEOPLE, RotaInputs, RotaPlan, key_of, row_key_in
from queueing_ui.topics.rota.planning import context_of, stored_days_shown
from queueing_ui.topics.rota.stored import Place, Run, StoredDay

_NEARLY_A_WEEK = 5  # days: a last week that has so many is whole, and nobody works on the others
_MOST_CODES_ASKED, _MOST_REMARKS, _MOST_NAMED = 6, 8, 40
_LONGEST_SHIFT = 16.0  # hours
_MEANS = CODES.columns["means"]
_PAID_TIME_AWAY = "Training and other paid time away count as leave."
KEY = "own rota"
NAMES = ("rota.codes", "rota.question", "rota.first_date", "rota.weeks", "rota.people")


def shifts_and_hours(rota: ReadRota) -> tuple[int, float]:
    """On the clock. Each part of a split shift is one."""
    cells = (if_readable(read_rota_cell, entry.text) for entry in rota.entries)
    lengths = [part.stretch.length for cell in cells if cell for part in cell.parts]
    return len(lengths), sum(lengths)


def in_words(rota: ReadRota) -> str:
    shifts, hours = shifts_and_hours(rota)
    first = (
        f" from {rota.first_date:%a} {rota.first_date.day} {rota.first_date:%b %Y}" if rota.first_date else ""
    )
    unclear = sum(if_readable(read_rota_cell, entry.text) is None for entry in rota.entries)
    besides = f", besides {counted(unclear, 'day')} still to be asked about" if unclear else ""
    return (
        f"{counted(len(rota.people), 'person', 'people')} and {counted(shifts, 'shift')} in "
        f"{counted(rota.days, 'day')}{first}: {figure(hours, 6)} hours on the clock{besides}."
    )


def _entered(reading: ListReading, is_open: IsOpen | None = None) -> Entered:
    rota = rota_in(reading, is_open)
    if len(rota.people) > MAX_CONTRACTS:
        remedy = f"its {len(rota.people):,} people are past the limit of {MAX_CONTRACTS} by name"
        raise InputError("The rota", ..., remedy)
    return Entered(
        (),
        rota.remarks,
        whole=rota,
        summary=f"{in_words(rota)} They are {listed(list(rota.people), _MOST_NAMED)}.",
    )


ROTA_ENTRY = TableEntry(
    ROTA_LIST, _entered, example="Name\tMon\tTue\tWed\nClerk 1\t9-5\t9-5\tOFF\nClerk 2\tA/L\t9-12, 2-5\t9-1"
)


def known_hours(workspace: Workspace) -> IsOpen | None:
    """Hours that are only assumed say nothing of what the user means."""
    try:
        setup = setup_of(workspace)
        return setup.hours.is_open_during if setup.knows_its_hours else None
    except InputError:  # the answer explains it
        return None


def entry_for(workspace: Workspace) -> TableEntry:
    return ROTA_ENTRY._replace(convert=partial(_entered, is_open=known_hours(workspace)))


def _dates_of(rota: ReadRota, inputs: RotaInputs) -> Run:
    """One without dates is for the days that the page shows, or would plan."""
    first = rota.first_date
    if first is None:
        shown = stored_days_shown(inputs)
        near = shown.first if shown else context_of(inputs).day
        first = near + datetime.timedelta((rota.first_weekday - near.weekday() + 3) % 7 - 3)
    days = rota.days + (-rota.days % 7 if rota.days % 7 >= _NEARLY_A_WEEK else 0)
    return Run(first, first + datetime.timedelta(days - 1))


def is_only_from_a_rota(row: Any) -> bool:
    """Nothing was said of this person but their name."""
    bare = row._replace(name="", key="", assumed="", **dict.fromkeys(row.assumed.split(), ""))
    return bool(row.assumed) and bare == PEOPLE.write_row(name="")


def _left_by_an_earlier_rota(settings: RotaPlan, rows: Iterable[Any]) -> list[Any]:
    """Those who came only with a rota, and are no longer on any."""
    on_a_rota = {row_key_in(row.person) for row in (*settings.shifts, *settings.absences)}
    return [
        row
        for row in rows
        if is_only_from_a_rota(row) and key_of("people", row.name, row.key) not in on_a_rota
    ]


def _with_its_people(settings: RotaPlan, rota: ReadRota) -> RotaPlan:
    """Those who are listed keep what was said of them, and where that includes their hours, nothing more is
    assumed. A list that has none of these names is replaced. A name that only came with the rota which this
    one replaces goes with that."""
    names = rota.people
    listed_now = {people.plain_name(row.name): row for row in settings.people if row.name.strip()}
    complete = {name for name, row in listed_now.items() if row.hours and not row.assumed}
    rows = [listed_now.pop(people.plain_name(name), PEOPLE.write_row(name=name[:80])) for name in names]
    for place, name in enumerate(names):
        if hours := rota.contracted.get(name):
            rows[place] = rows[place]._replace(hours=hours)
    if len(listed_now) == len(settings.people):
        settings = people.with_table(settings, "people", ())
    else:
        gone = _left_by_an_earlier_rota(settings, listed_now.values())
        staying = tuple(row for row in settings.people if row not in gone)
        settings = people.with_table(settings, "people", staying)
        rows += [row for row in listed_now.values() if row not in gone]
    settings = people.with_table(settings, "people", PEOPLE.check(rows))

    def marked(row: Any) -> Any:
        if people.plain_name(row.name) in complete:
            return row
        assumed = [
            name for name in people.FROM_A_ROTA if name in row.assumed.split() or not getattr(row, name)
        ]
        return row._replace(assumed=" ".join(assumed))

    return settings.changed(
        people=[*map(marked, settings.people[: len(names)]), *settings.people[len(names) :]]
    )


def _about_the_people(before: RotaPlan, after: RotaPlan, rota: ReadRota) -> list[str]:
    """What a rota did to a list of people that was there already."""
    if not (before.is_given("people") and before.people):
        return []
    old, new = ({people.plain_name(row.name): row for row in each.people} for each in (before, after))
    on_it = set(map(people.plain_name, rota.people))
    kept = [name for name in new if name in old]
    if not kept:
        return [f"No longer used: your people ({counted(len(old), 'row')})."]
    with_contracts = set(map(people.plain_name, rota.contracted))
    names = {
        "Not on your list, so added": [row.name for name, row in new.items() if name not in old],
        "On your list, but not on this rota": [new[name].name for name in kept if name not in on_it],
        "No longer listed": [row.name for name, row in old.items() if name not in new],
        "With the contracted hours that this rota gives": [
            new[name].name for name in kept if name in with_contracts and new[name].hours != old[name].hours
        ],
    }
    return [f"{what}: {listed(who, _MOST_REMARKS)}." for what, who in names.items() if who]


def _join_the_pieces(days: dict[Place, StoredDay]) -> None:
    """Some systems cut a shift at midnight, or wherever its task changes."""
    for place in sorted(days, reverse=True):
        if not (cell := days[place].cell) or not cell.parts:
            continue
        pieces, morrow = list(cell.parts), place._replace(date=place.date + datetime.timedelta(1))
        following = days.get(morrow, StoredDay()).cell
        if following and following.parts and _runs_on(pieces[-1], following.parts[0], later=DAY):
            rest_of_the_night, *others = following.parts
            pieces.append(Part(Stretch(DAY, DAY + rest_of_the_night.stretch.ends), rest_of_the_night.lunch))
            days[morrow] = StoredDay(RotaCell(tuple(others)))
        parts = pieces[:1]
        for piece in pieces[1:]:
            if _runs_on(parts[-1], piece):
                last = parts.pop()
                lunch = (
                    None
                    if last.lunch is None and piece.lunch is None
                    else (last.lunch or 0) + (piece.lunch or 0)
                )
                piece = Part(Stretch(last.stretch.begins, piece.stretch.ends), lunch)
            parts.append(piece)
        days[place] = StoredDay(RotaCell(tuple(parts)))


def _runs_on(first: Part, second: Part, later: float = 0.0) -> bool:
    is_one_shift = first.stretch.length + second.stretch.length <= _LONGEST_SHIFT
    has_a_set_stop = any(part.lunch_at is not None or part.breaks_at for part in (first, second))
    return first.stretch.ends == later + second.stretch.begins and is_one_shift and not has_a_set_stop


def with_the_rota(workspace: Workspace, rota: ReadRota) -> Workspace:
    """In place of whatever was stored for its days."""
    inputs = workspace.changed("rota", question="people").inputs(RotaInputs)
    run = _dates_of(rota, inputs)
    settings = _with_its_people(stored.without_the_shifts(inputs.rota, run, still_away=()), rota)
    keys = {
        name: key_of("people", row.name, row.key)
        for name, row in zip(rota.people, settings.people, strict=False)
    }
    days = {}
    for name, day, text in rota.entries:
        cell = if_readable(read_rota_cell, text)
        days[Place(keys[name], run.first + datetime.timedelta(day))] = StoredDay(
            cell, code="" if cell else text[:200]
        )
    _join_the_pieces(days)
    known = stored.meanings(settings)
    settings = _with_codes(
        settings, {code: text for code, text in rota.key.items() if stored.plain_code(code) not in known}
    )
    settings = people.with_terms_from_the_rota(stored.with_days(settings, days, run))
    if (worked := keeping.first_day_to_change(settings)) and worked > run.last:
        settings = settings.assuming(changes_from=None)
    first_date = _first_shown(run, inputs).isoformat()
    return workspace.with_sections(rota=settings.changed(first_date=first_date).assuming(weeks=None))


def _first_shown(run: Run, inputs: RotaInputs) -> datetime.date:
    """Of a rota too long to show whole, the week that would be planned, if it has that."""
    wanted = context_of(inputs).day
    if run.days > 7 * MAX_WEEKS and run.holds(wanted):
        return run.first + (wanted - run.first) // stored.A_WEEK * stored.A_WEEK
    return run.first


def used(workspace: Workspace, entered: Entered) -> Step:
    """What was said of its reading stays in view until the next step."""
    after = with_the_rota(workspace, entered.whole)
    remarks = [
        *_about_the_people(workspace.rota, after.rota, entered.whole),
        *entered.remarks[:_MOST_REMARKS],
    ]
    return Step(after, " ".join(remarks), is_a_start=True)


def _with_codes(settings: RotaPlan, meanings: Mapping[str, str]) -> RotaPlan:
    if not meanings:
        return settings
    new = set(map(stored.plain_code, meanings))
    others = [row for row in settings.codes if stored.plain_code(row.code) not in new]
    return settings.changed(codes=[*others, *meanings.items()])


def knowing(settings: RotaPlan, meanings: Mapping[str, str]) -> RotaPlan:
    """With what these codes mean."""
    understood = {code: _MEANS.read(text) or "off" for code, text in meanings.items()}
    return people.with_terms_from_the_rota(_with_codes(settings, understood))


def question_about(codes: Mapping[str, int]) -> str:
    quoted = listed([f"“{code[:30]}”" for code in codes], 4)
    return f"What {'does' if len(codes) == 1 else 'do'} {quoted} mean in your rota?"


def _usual_answers(code: str) -> tuple[str, ...]:
    try:
        read_rota_cell(code)
    except Ambiguous as doubt:
        return doubt.readings
    except InputError:
        pass
    return ("Off", "Leave", "Sick")


def _answering(code: str, text: str, workspace: Workspace) -> Workspace:
    return workspace.with_sections(rota=knowing(workspace.rota, {code: text}))


def questions(workspace: Workspace) -> Form:
    """Each is asked once. The answers are kept for the next rota."""
    for code, days in list(stored.unknown_codes(workspace.rota).items())[:_MOST_CODES_ASKED]:
        box = Control(
            key=f"code.{code}",
            spec=_MEANS,
            label=f"“{code[:80]}”, on {counted(days, 'day')}",
            value=None,
            section="rota",
            changes=lambda now, text, code=code: knowing(now.rota, {code: text}).as_changes(),  # type: ignore[misc]
            names=("rota.people",),
            placeholder="Its times, e.g. 7-15",
            is_an_answer=True,
        )
        buttons = [
            Button(text, partial(_answering, code, text), key=f"code {code} {text}", names=("rota.people",))
            for text in _usual_answers(code)
        ]
        about_leave = [] if could_be(read_rota_cell, code) else [Text(_PAID_TIME_AWAY)]
        yield Panel(box, Buttons(Text("Or it is:"), *buttons, *about_leave))
