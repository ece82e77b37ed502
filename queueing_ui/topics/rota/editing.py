"""The rota as a grid that is edited where it stands."""

import datetime
from functools import partial

from queueing_core import InputError
from queueing_core.rota import Person, is_late, is_night, paid_for
from queueing_core.text import IsOpen, Part, RotaCell, read_rota_cell, write_rota_cell
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import LOCK, UNLOCK, Box, Boxes, Cells, Form, GridCell, GridRow
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import called
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import grid, keeping, lines, stored
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import RotaPlan
from queueing_ui.topics.rota.own_rota import known_hours
from queueing_ui.topics.rota.stored import Place, StoredDay

_LINES_A_PAGE = 40
_SICK = RotaCell(away="sick")
_HELP = (
    "Type in a cell: 9-5, or 9-12, 2-5, or 9-5 lunch 1pm, or off, leave or sick. What you type is locked, "
    f"so mending leaves it alone. Type {LOCK} or {UNLOCK} to change that."
)


def _typed(settings: RotaPlan, text: str, before: StoredDay, is_open: IsOpen | None) -> StoredDay:
    word = stored.plain_code(text)
    if word in (LOCK, UNLOCK):
        return before._replace(is_locked=word == LOCK)
    if (meaning := stored.meanings(settings).get(word)) is not None:
        return StoredDay(meaning, is_locked=True, code=text.strip())
    cell, now = read_rota_cell(text, is_open), before.cell or RotaCell()
    as_shown = now._replace(parts=tuple(Part(part.stretch) for part in now.parts))
    return before if cell in (now, as_shown) else StoredDay(cell, is_locked=True)


def _after_a_sickness(settings: RotaPlan, place: Place) -> RotaPlan:
    """It is known only on its first day, so the days before that have been worked."""
    days, first = stored.days_in(settings), place.date
    for _ in range(len(days)):
        earlier = (Place(place.person, first - datetime.timedelta(back)) for back in (1, 2, 3))
        sick = [each.date for each in earlier if each in days and days[each].cell == _SICK]
        if not sick:
            break
        first = sick[0]
    return keeping.worked_until(settings, first)


def _without_that_sickness(settings: RotaPlan) -> RotaPlan:
    """It no longer shows that any day has been worked, though others may."""
    if settings.is_given("changes_from"):
        return settings
    settings = settings.assuming(changes_from=None)
    for place, day in stored.days_in(settings).items():
        if day.cell == _SICK:
            settings = _after_a_sickness(settings, place)
    return settings


def entered(case: RotaCase, workspace: Workspace, cell: str, text: str) -> Workspace:
    """A fresh rota is stored with the first change to it."""
    person, _, date = cell.partition(" ")
    place = Place(person, stored.date_of(date))
    names = {case.place_of(each, 0).person: case.name_of(each) for each in case.rota.lines}
    if person not in names:
        raise InputError("The rota", ..., "that person is no longer on it")
    settings = keeping.kept(workspace.rota, case)
    before = stored.days_in(settings).get(place, StoredDay())
    with called(f"{names[person]} on {place.date:%A}"):
        after = _typed(settings, text, before, known_hours(workspace))
    lines.check_the_breaks(after.cell or RotaCell(), case.planned.workplace)
    if after == before:
        return workspace
    settings = stored.with_days(settings, {place: after})
    if after.cell == _SICK:
        settings = _after_a_sickness(settings, place)
    elif before.cell == _SICK:
        settings = _without_that_sickness(settings)
    return workspace.with_sections(rota=settings)


def _cell(case: RotaCase, person: Person, day: int) -> GridCell:
    duties, place = person.on_day(day), case.place_of(person, day)
    key, is_locked = f"{place.person} {place.date}", day in person.locked
    if not duties:
        text = grid.why_not_at_work(case, person, day)
        return GridCell(key, text, tone="away" if text in ("leave", "sick") else "off", is_locked=is_locked)
    times = RotaCell(tuple(Part(grid.stretch_of(duty)) for duty in duties))
    tone = "night" if is_night(duties[0]) else "late" if is_late(duties[-1]) else "day"
    stops = []
    for duty in duties:
        if duty.shift.pause:
            stops.append(f"lunch {grid.lunch_of(duty)}{'?' if duty.lunch_is_free else ''}")
        if duty.paid_breaks:
            stops.append(f"{grid.breaks_in_words(duty)}{'?' if duty.breaks_are_free else ''}")
    return GridCell(key, write_rota_cell(times), ", ".join(stops), tone, is_locked)


def _week(case: RotaCase, week: int = 0, first_line: int = 0) -> Form:
    days, people = [day for day in case.days if day // 7 == week], case.rota.lines
    shown = people[first_line : first_line + _LINES_A_PAGE]
    rows = [
        GridRow(
            case.name_of(person),
            [_cell(case, person, day) for day in days],
            figure(paid_for(person.in_week(week)), 5),
        )
        for person in shown
    ]
    paid, on_this_page = (sum(paid_for(each.in_week(week)) for each in some) for some in (people, shown))
    staying_on = round(case.staying_on, 1)
    sums = {"Everybody else": paid - on_this_page, "Staying on to finish": staying_on}
    has_a_free_stop = any(
        duty.lunch_is_free or duty.breaks_are_free for person in shown for duty in person.in_week(week)
    )
    yield Cells(
        key="rota",
        title=grid.title_of(case, week),
        headings=["Name", *map(case.calendar.day_name, days), "Paid hours"],
        rows=rows,
        sums=[
            *((label, figure(hours, 5)) for label, hours in sums.items() if hours > 1e-6),
            ("In all", figure(paid + staying_on, 6)),
        ],
        help=f"{_HELP} A time with a question mark is assumed." if has_a_free_stop else _HELP,
        enter=partial(entered, case),
        names=keeping.THE_ROTA,
    )


def the_grid(_: Workspace, answer: Answer) -> Form:
    if not answer.case or not answer.case.case.rota.lines:
        return
    case: RotaCase = answer.case.case
    weeks = {week: f"Week of {case.calendar.day_name(7 * week)}" for week in range(case.horizon.weeks)}
    people = case.rota.people
    pages = {
        first: f"{first + 1:,} to {min(first + _LINES_A_PAGE, people):,}"
        for first in range(0, people, _LINES_A_PAGE)
    }
    boxes = {
        "week": Box("week", "Week", 0, choices=weeks, look="side by side"),
        "first_line": Box("lines", "People", choices=pages),
    }
    boxes = {name: box for name, box in boxes.items() if box.choices and len(box.choices) > 1}
    yield Boxes(list(boxes.values()), lambda *chosen: _week(case, **dict(zip(boxes, chosen, strict=True))))
