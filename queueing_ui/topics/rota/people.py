"""Changes to the people and the contracts, which leave everybody's shifts with them."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from queueing_core.operation import OpeningHours
from queueing_core.rota import LONGEST_WITHOUT_LUNCH, Workplace
from queueing_core.text import (
    Lengths,
    RotaCell,
    Split,
    Stretch,
    WeekHours,
    if_readable,
    read_shifts,
    read_week_hours,
    read_working_days,
    write_shifts,
    write_week_hours,
)
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.row_changes import renames
from queueing_ui.kit.section import in_section, specs
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.rota import lines, stored
from queueing_ui.topics.rota.inputs import PEOPLE, RotaPlan, key_of, row_key_in
from queueing_ui.topics.rota.staff import USUAL_DAYS

FROM_A_ROTA = ("hours", "days", "shifts")
_MOST_USUAL_SHIFTS = 6
_SHORTEST_USUAL_SHIFT = 1.5  # hours


def plain_name(name: str) -> str:
    return " ".join(name.split()).casefold()


def _corrected(table: str, before: Rows, rows: Rows) -> dict[str, str]:
    """New names by old. Where most names are new, they are those of other people."""
    found = renames(specs(RotaPlan)[table], before, rows)
    return found if len(found) <= max(len(rows) // 2, 1) else {}


def with_table(settings: RotaPlan, table: str, rows: Rows) -> RotaPlan:
    """A row is who it was if it has the same key or name, or a new name in the same place. The shifts of
    those who are gone go with them."""
    before = getattr(settings, table)
    by_key = {key_of(table, row.name, row.key): row for row in before}
    by_name = {plain_name(row.name): key for key, row in by_key.items()}
    by_name |= {
        plain_name(new): by_name[plain_name(old)] for old, new in _corrected(table, before, rows).items()
    }
    keys, found = set[str](), []
    for row in rows:
        key = row.key or by_name.get(plain_name(row.name)) or _unused_key(table, row.name, {*by_key, *keys})
        if key in keys:
            key = _unused_key(table, row.name, {*by_key, *keys})
        keys.add(key)
        row = row._replace(key="" if key == key_of(table, row.name) else key)
        found.append(_with_what_is_assumed(row, by_key.get(key)) if table == "people" else row)
    return stored.without_the_rows_of(settings.changed(**{table: found}), by_key.keys() - keys)


def with_a_list(settings: RotaPlan, rows: Rows) -> tuple[RotaPlan, list[str]]:
    """And the names of those whom it leaves out, but who stay because they are on the stored rota. A list
    that has none of their names is of other people."""
    listed = {plain_name(row.name) for row in rows}
    listed |= set(map(plain_name, _corrected("people", settings.people, rows)))
    on_the_rota = {row_key_in(row.person) for row in settings.shifts}
    missing = [row for row in settings.people if plain_name(row.name) not in listed]
    staying = [row for row in missing if key_of("people", row.name, row.key) in on_the_rota]
    if len(missing) == len(settings.people):
        staying = []
    stated = {plain_name(row.name): row for row in rows}
    settings = with_table(settings, "people", PEOPLE.check([*rows, *staying]))
    people = [_as_stated(row, stated.get(plain_name(row.name))) for row in settings.people]
    return settings.changed(people=people), [row.name for row in staying]


def _as_stated(row: Any, stated: Any) -> Any:
    """What a list says is given, even where it is just what was taken from the rota."""
    if stated is None:
        return row
    return row._replace(assumed=" ".join(name for name in row.assumed.split() if not getattr(stated, name)))


def _unused_key(table: str, name: str, taken: set[str]) -> str:
    while (key := key_of(table, name)) in taken:
        name += "+"
    return key


def _with_what_is_assumed(row: Any, before: Any) -> Any:
    """A term that was taken from a rota stays so until it is typed over. An empty cell does not do that."""
    if before is None:
        return row
    still = [
        name
        for name in before.assumed.split()
        if name in FROM_A_ROTA and getattr(row, name) in ("", getattr(before, name))
    ]
    return row._replace(assumed=" ".join(still), **{name: getattr(before, name) for name in still})


def with_terms_from_the_rota(settings: RotaPlan) -> RotaPlan:
    """The hours, days and shifts that are assumed become those that each works on the stored rota."""
    runs = stored.runs_in(settings)
    weeks: dict[str, dict[datetime.date, list[RotaCell]]] = defaultdict(lambda: defaultdict(list))
    for (person, date), day in stored.days_in(settings).items():
        run = next((run for run in runs if run.holds(date)), None)
        if run and day.cell:
            begins = run.first + (date - run.first) // stored.A_WEEK * stored.A_WEEK
            is_a_stub = begins > run.first and not run.holds(begins + datetime.timedelta(USUAL_DAYS))
            if not is_a_stub:
                weeks[person][begins].append(day.cell)
    workplace = _with_a_lunch_of(settings.lunch_seconds)
    people = []
    for row in settings.people:
        terms = _terms(list(weeks[key_of("people", row.name, row.key)].values()), workplace)
        people.append(row._replace(**{name: terms[name] for name in row.assumed.split() if name in terms}))
    return settings.changed(people=people)


def with_lunch(settings: RotaPlan, seconds: float) -> Changes:
    """Its changes, by name. The paid hours that were taken from a rota follow, or else the same shifts would
    no longer fit them."""
    before, after = (_with_a_lunch_of(each) for each in (settings.lunch_seconds, seconds))
    people = [_with_hours_following(row, before, after) for row in settings.people]
    return {"lunch_seconds": seconds} | ({"people": people} if people != list(settings.people) else {})


def _with_a_lunch_of(seconds: float) -> Workplace:
    return Workplace(OpeningHours.daily(0, 24), seconds / HOUR, wage=0.0)


def _with_hours_following(row: Any, before: Workplace, after: Workplace) -> Any:
    if "hours" not in row.assumed.split():
        return row
    hours = if_readable(lambda text: read_week_hours(text, full_week=0.0), row.hours)
    days = if_readable(read_working_days, row.days)
    shifts = [
        [part.length for part in (shift.parts if isinstance(shift, Split) else [shift])]
        for shift in if_readable(read_shifts, row.shifts) or []
        if not isinstance(shift, Lengths)
    ]
    with_one = [sum(map(before.paid_for, each)) for each in shifts if max(each) > LONGEST_WITHOUT_LUNCH]
    without = [sum(each) for each in shifts if max(each) <= LONGEST_WITHOUT_LUNCH]
    if not (hours and with_one):
        return row

    def lunches_in(week: float) -> int:
        """As many long days as make up that week, with short ones on the others."""
        long_day, short_day = fmean(with_one), fmean(without or [0.0])
        count = days.most if days and days.most else USUAL_DAYS
        found = round((week - count * short_day) / (long_day - short_day)) if long_day > short_day else count
        return min(max(found, 1), count)

    least, most = (round(week + lunches_in(week) * (before.lunch - after.lunch), 2) for week in hours)
    return row._replace(hours=write_week_hours(WeekHours(max(least, 0.0), max(most, 0.0))))


def _terms(weeks: Sequence[Sequence[RotaCell]], workplace: Workplace) -> dict[str, str]:
    """A day away stands for one of that week's days of work. Weeks that have none are the better guide."""
    worked_weeks = [week for week in weeks if any(cell.parts for cell in week)]
    if not worked_weeks:
        return {
            "hours": "" if any(cell.away for week in weeks for cell in week) else "0",
            "days": "",
            "shifts": "",
        }
    whole_weeks = [week for week in worked_weeks if not any(cell.away for cell in week)]
    hours, days = [], []
    for week in whole_weeks or worked_weeks:
        worked, away = sum(bool(cell.parts) for cell in week), sum(bool(cell.away) for cell in week)
        days.append(min(worked + away, max(worked, USUAL_DAYS)))
        hours.append(round(sum(lines.paid_in(cell, workplace) for cell in week) * days[-1] / worked, 2))
    usual = Counter(_as_a_shift(cell) for week in worked_weeks for cell in week if cell.parts)
    shifts = [
        shift
        for shift, _ in usual.most_common(_MOST_USUAL_SHIFTS)
        if isinstance(shift, Split) or shift.length >= _SHORTEST_USUAL_SHIFT
    ]
    shifts.sort(key=lambda shift: shift.parts if isinstance(shift, Split) else (shift,))
    return {
        "hours": write_week_hours(WeekHours(min(hours), max(hours))),
        "days": str(max(days)),
        "shifts": write_shifts([*shifts]),
    }


def _as_a_shift(cell: RotaCell) -> Stretch | Split:
    """Parts that no contract can hold as a split shift are taken as one shift of the same hours."""
    split = Split(tuple(part.stretch for part in cell.parts))
    if if_readable(read_shifts, write_shifts([split])) == [split]:
        return split
    begins = cell.parts[0].stretch.begins
    return Stretch(begins, begins + min(sum(part.stretch.length for part in cell.parts), 24))


LUNCH = of_an_input(
    "rota.lunch_seconds",
    specs(RotaPlan)["lunch_seconds"],
    setting=lambda workspace, seconds: in_section("rota", with_lunch(workspace.rota, seconds)),
    moving=None,
)
