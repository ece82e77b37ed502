"""What a manager does with a rota as a whole: hands it out, plans it afresh, or turns to other days."""

import datetime
from contextlib import suppress
from functools import partial

from queueing_core import InputError
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import (
    Box,
    Boxes,
    Button,
    Buttons,
    Download,
    Form,
    InTheBrowsersZone,
    Popover,
    Step,
    Text,
    going_to,
)
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import calendars, cover, grid, keeping, stored
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.charts import day_timeline
from queueing_ui.topics.rota.inputs import ZONE, RotaInputs, RotaPlan
from queueing_ui.topics.rota.planning import context_of
from queueing_ui.topics.rota.stored import Run

_ZONE_HIDDEN = "UTC"  # what a browser says that keeps its place private; times are then on the local clock


def shared(workspace: Workspace, answer: Answer) -> Workspace:
    """A fresh rota is stored, so that a link opens on the same one. One that is stored stays as it is."""
    if not answer.case:
        return workspace
    case: RotaCase = answer.case.case
    settings = keeping.kept(workspace.rota, case)
    return workspace.with_sections(
        rota=settings, history=cover.with_the_plan(workspace.history, settings, case)
    )


def handed_out(workspace: Workspace, answer: Answer) -> Workspace:
    """To the people on it."""
    if answer.case and not answer.case.case.lacks_a_demand:
        workspace = workspace.with_sections(rota=keeping.as_handed_out(workspace.rota, answer.case.case))
    return shared(workspace, answer)


def _with_calendars_sent(workspace: Workspace, answer: Answer, zone: str) -> RotaPlan:
    settings: RotaPlan = handed_out(workspace, answer).rota
    if not settings.site:
        site = calendars.site_of(dict(workspace.demand), workspace.operation.hours, dict(settings))
        settings = settings.assuming(site=site)
    if settings.zone is None and not settings.is_given("zone") and zone != _ZONE_HIDDEN:
        with suppress(InputError):  # a zone that we do not know
            settings = settings.assuming(zone=ZONE.read(zone))
    return calendars.as_sent(settings, answer.case.case)


def _downloads(workspace: Workspace, answer: Answer, zone: str) -> Form:
    case: RotaCase = answer.case.case
    keeps = partial(handed_out, answer=answer)
    if any(duty.lunch_is_free or duty.breaks_are_free for duty in case.rota.duties):
        yield Text("A download fixes the times that have a question mark, since people are then told them.")
    yield Download("Workbook to print", "queue-planner-rota.xlsx", answer, keeps)
    yield Download(
        "A calendar for each person",
        "queue-planner-calendars.zip",
        lambda: calendars.calendars(_with_calendars_sent(workspace, answer, zone), case),
        lambda now: keeps(now).with_sections(rota=_with_calendars_sent(now, answer, zone)),
    )
    is_anybody_away = any(
        day.cell and day.cell.away and case.dates.holds(date) for (_, date), day in case.stored_days.items()
    )
    label = "CSV, without leave or sickness" if is_anybody_away else "CSV"
    yield Download(label, "queue-planner-rota.csv", lambda: grid.shifts(case), keeps)


def _from(date: datetime.date) -> str:
    return f"from {date.day} {date:%b %Y}"


def _other_days(workspace: Workspace, case: RotaCase) -> Form:
    def showing(first_date: object, now: Workspace) -> Workspace:
        return now.changed("rota", first_date=first_date)

    def repeating(earlier: Run, now: Workspace) -> Step:
        notice = ""
        if away := keeping.away_during(now.rota, earlier):
            notice = (
                f"No shift was copied to the days on which these were away: {listed(away)}. Fill those in."
            )
        return Step(now.with_sections(rota=keeping.repeated(now.rota, earlier, case.dates)), notice)

    def afresh(now: Workspace) -> Workspace:
        return now.with_sections(rota=keeping.planned_afresh(now.rota, case))

    if case.is_stored:
        help = "Plans new shifts for the same people. Leave and sickness stay on their dates."
        yield Button("Plan afresh", afresh, "tertiary", "restart_alt", help)
        if case.is_for_other_dates:
            coming = context_of(workspace.inputs(RotaInputs)).day
            yield Button(
                f"Plan the days {_from(coming)}",
                partial(showing, Assumed(None)),
                "tertiary",
                names=keeping.THE_ROTA,
            )
    elif runs := stored.runs_in(workspace.rota):
        last = runs[-1]
        yield Text(f"Your rota {_from(last.first)} is kept.")
        yield Button("Show it", partial(showing, last.first.isoformat()), "tertiary", names=keeping.THE_ROTA)
        yield Button(
            "Use its shifts for these days", partial(repeating, last), "tertiary", names=keeping.THE_ROTA
        )


def actions(workspace: Workspace, answer: Answer) -> Form:
    if not answer.case:
        return
    case: RotaCase = answer.case.case
    demand = (
        [Button("Upload your demand", going_to("data"), "primary", "upload")] if case.lacks_a_demand else []
    )
    files = InTheBrowsersZone(partial(_downloads, workspace, answer))
    downloads = Popover("Download the rota", [files], is_primary=not (demand or answer.is_example))
    yield Buttons(*demand, downloads, *_other_days(workspace, case))


def one_day(_: Workspace, answer: Answer) -> Form:
    if answer.case and not answer.case.case.lacks_a_demand:
        case: RotaCase = answer.case.case
        days = {day: case.calendar.day_name(day) for day in case.days}
        which = Box("day", "Day", case.busiest_day, choices=days, look="side by side")
        yield Boxes([which], lambda day: [day_timeline(case, day)])
