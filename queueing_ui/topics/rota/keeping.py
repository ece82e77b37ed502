"""A fresh rota is stored once it is changed or handed out, and stays until it is planned afresh."""

import datetime

from queueing_ui.kit.section import Assumed
from queueing_ui.topics.operation.inputs import date_in
from queueing_ui.topics.rota import lines, stored
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import CHANGES_FROM, RotaPlan, key_of, row_key_in
from queueing_ui.topics.rota.stored import Run, StoredDay

THE_ROTA = ("rota.shifts", "rota.absences", "rota.first_date")


def kept(settings: RotaPlan, case: RotaCase) -> RotaPlan:
    """With its dates, so that it is still the same week when the link is opened later."""
    if case.is_stored or any(run.holds(case.dates.first) for run in stored.runs_in(settings)):
        return settings
    days = {}
    for person in case.rota.lines:
        workplace = case.planned.staff[person.group].workplace
        for day in {duty.day for duty in person.duties}:
            cell = lines.cell_of(person.on_day(day), workplace, fixes_stops=True)
            days[case.place_of(person, day)] = StoredDay(cell)
    first_date = case.dates.first.isoformat()
    is_typed = settings.is_given("first_date") and settings.first_date and not case.horizon.demand.date
    settings = settings.changed(first_date=first_date if is_typed else Assumed(first_date))
    return stored.with_days(settings, days, case.dates)


def as_handed_out(settings: RotaPlan, case: RotaCase) -> RotaPlan:
    """People are told when their lunches and breaks are, so those that were free are fixed."""
    settings, days = kept(settings, case), {}
    for person in case.rota.lines:
        workplace = case.planned.staff[person.group].workplace
        for day in {duty.day for duty in person.duties if duty.lunch_is_free or duty.breaks_are_free}:
            cell = lines.cell_of(person.on_day(day), workplace, fixes_stops=True)
            days[case.place_of(person, day)] = StoredDay(cell, day in person.locked)
    return stored.with_days(settings, days) if days else settings


def planned_afresh(settings: RotaPlan, case: RotaCase) -> RotaPlan:
    """Whoever has a row of their own is still away when they were."""
    by_name = {each.key for each in case.planned.staff if each.group.contract.people == 1}
    return stored.without_the_shifts(settings, case.dates, by_name).assuming(changes_from=None)


def repeated(settings: RotaPlan, earlier: Run, dates: Run) -> RotaPlan:
    """The shifts of an `earlier` rota on these dates too, each on its weekday. Absences keep their dates."""
    days, weeks = stored.days_in(settings), max(earlier.days // 7, 1)
    begins = earlier.first + datetime.timedelta((dates.first - earlier.first).days % 7)
    copies = {}
    for (person, date), day in days.items():
        if (
            earlier.holds(date)
            and not (day.cell and day.cell.away)
            and (date - earlier.first).days < 7 * weeks
        ):
            for offset in range((date - begins).days % (7 * weeks), dates.days, 7 * weeks):
                copies[stored.Place(person, dates.first + datetime.timedelta(offset))] = day._replace(
                    is_locked=False
                )
    return stored.with_days(
        settings, {place: day for place, day in copies.items() if place not in days}, dates
    )


def first_day_to_change(settings: RotaPlan) -> datetime.date | None:
    return date_in(settings.changes_from, CHANGES_FROM.label) if settings.changes_from else None


def worked_until(settings: RotaPlan, date: datetime.date) -> RotaPlan:
    """It never moves back, and a date that the user typed stays."""
    now = first_day_to_change(settings)
    if now and (now >= date or settings.is_given("changes_from")):
        return settings
    return settings.assuming(changes_from=date.isoformat())


def away_during(settings: RotaPlan, run: Run) -> list[str]:
    """The names of those who had leave or were sick, and so have days with no shift to repeat."""
    away = {
        row_key_in(person)
        for (person, date), day in stored.days_in(settings).items()
        if run.holds(date) and day.cell and day.cell.away
    }
    return [
        row.name
        for row in getattr(settings, settings.table)
        if key_of(settings.table, row.name, row.key) in away
    ]
