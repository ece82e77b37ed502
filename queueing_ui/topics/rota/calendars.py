"""An iCalendar file for each person, which can be imported over the last one (RFC 5545 and 5546)."""

import datetime
import hashlib
import io
import re
import unicodedata
import zipfile
import zoneinfo
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.operation import DAY
from queueing_core.text import read_clock
from queueing_ui.kit.numbers import HOUR
from queueing_ui.topics.rota import grid, stored
from queueing_ui.topics.rota.case import RotaCase
from queueing_ui.topics.rota.inputs import SENT, ZONE, RotaPlan

_DOMAIN = "queue-planner.invalid"
_REMEMBERED_FOR = 8 * stored.A_WEEK
_CANCELLED = "yes"
_LUNCH, _BREAKS = "Lunch", "Paid breaks"
_JOINERS = "\u200c\u200d"  # which some scripts need within a word
_LONGEST_FILE_NAME = 200  # bytes


class _Slot(NamedTuple):
    """What makes a shift the same one: whose it is, its date, and which part of that day's work."""

    person: str
    date: str
    part: str


def _shifts(case: RotaCase, zone: str) -> Iterator[Any]:
    """As rows of what is sent, without their versions."""
    for person in case.rota.lines:
        for day in sorted({duty.day for duty in person.duties}):
            whose, date = case.place_of(person, day)
            for part, duty in enumerate(person.on_day(day), 1):
                yield SENT.write_row(
                    person=whose,
                    date=date.isoformat(),
                    part=str(part),
                    name=case.name_of(person),
                    starts=stored.clock(duty.start),
                    ends=stored.clock(duty.end),
                    lunch=grid.lunch_of(duty),
                    zone=zone,
                    breaks=grid.breaks_of(duty),
                )


def _version(row: Any) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", row.version):
        raise InputError(SENT.label, ..., "they are damaged; open the saved file again")
    return int(row.version)


def as_sent(settings: RotaPlan, case: RotaCase, first_version: int = 0) -> RotaPlan:
    """With a record of these calendars. Each shift that has changed or gone has its version raised."""
    earliest = case.dates.first - _REMEMBERED_FOR
    sent = {_Slot(*row[:3]): row for row in settings.sent if stored.date_of(row.date) >= earliest}
    now = {_Slot(*row[:3]): row for row in _shifts(case, settings.zone or "")}
    for slot, row in sent.items():
        if slot not in now and case.dates.holds(stored.date_of(slot.date)):
            now[slot] = row._replace(cancelled=_CANCELLED, version="")
    for slot, row in now.items():
        if slot not in sent:
            sent[slot] = row._replace(version=str(first_version))
        elif row != sent[slot]._replace(version=""):
            sent[slot] = row._replace(version=str(_version(sent[slot]) + 1))
    return settings.changed(sent=sorted(sent.values()))


def site_of(*what_tells_it_apart: object) -> str:
    return hashlib.sha256(repr(what_tells_it_apart).encode(errors="replace")).hexdigest()[:16]


def _times(row: Any) -> tuple[datetime.datetime, datetime.datetime]:
    """Both are on the local clock, so a night in which that changes has its true length."""
    zone = zoneinfo.ZoneInfo(ZONE.read(row.zone)) if row.zone else None
    midnight = datetime.datetime.combine(stored.date_of(row.date), datetime.time(), zone)
    starts, ends = (read_clock(text) / HOUR for text in (row.starts, row.ends))
    begins = midnight + datetime.timedelta(minutes=round(60 * starts))
    return begins, begins + datetime.timedelta(minutes=round(60 * ((ends - starts) % DAY or DAY)))


def _calendar(site: str, name: str, rows: list[Any]) -> bytes:
    import icalendar

    calendar = icalendar.Calendar(prodid="-//Queue Planner//Rota//EN", version="2.0", method="PUBLISH")
    for row in rows:
        event, (begins, ends) = icalendar.Event(), _times(row)
        event.add("uid", f"{site}_{row.person}_{row.date}_{row.part}@{_DOMAIN}")
        event.add("sequence", _version(row))
        event.add("status", "CANCELLED" if row.cancelled else "CONFIRMED")
        event.add("organizer", f"mailto:rota@{_DOMAIN}")
        event.add("dtstamp", datetime.datetime.now(datetime.UTC))
        event.add("dtstart", begins)
        event.add("dtend", ends)
        what = "Cancelled shift" if row.cancelled else "Shift"
        event.add("summary", f"{what}: " + re.sub(r"[\x00-\x1f\x7f]+", " ", name))
        if stops := [
            f"{label} {times}." for label, times in ((_LUNCH, row.lunch), (_BREAKS, row.breaks)) if times
        ]:
            event.add("description", " ".join(stops))
        calendar.add_component(event)
    years = [stored.date_of(row.date).year for row in rows]
    calendar.add_missing_timezones(datetime.date(min(years) - 1, 1, 1), datetime.date(max(years) + 2, 1, 1))
    return calendar.to_ical()


def _file_name(place: int, name: str) -> str:
    """They are numbered, since two names may differ only in what a file's name cannot hold."""
    kept = (
        sign if unicodedata.category(sign)[0] in "LMN" or sign in f"_{_JOINERS}" else " " for sign in name
    )
    plain = "-".join("".join(kept).split()).encode()[:_LONGEST_FILE_NAME].decode(errors="ignore")
    return f"{place:02}-{plain}.ics"


def calendars(settings: RotaPlan, case: RotaCase) -> bytes:
    """A zip archive of what is recorded as sent for its days. Those who have left the rota come last."""
    rows_of: dict[str, list[Any]] = defaultdict(list)
    for row in settings.sent:
        if case.dates.holds(stored.date_of(row.date)):
            rows_of[row.person].append(row)
    names = {case.place_of(person, 0).person: case.name_of(person) for person in case.rota.lines}
    names |= {person: rows[0].name for person, rows in rows_of.items() if person not in names}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for place, (person, name) in enumerate(names.items(), 1):
            if person in rows_of:
                archive.writestr(_file_name(place, name), _calendar(settings.site, name, rows_of[person]))
    return file.getvalue()


def record_in(archive: bytes) -> Mapping[str, Any]:
    """The `site` and what was `sent`, by an archive that `calendars` wrote. Nothing, by any other file."""
    import icalendar

    site, rows = "", []
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            events = [
                each
                for name in files.namelist()
                for each in icalendar.Calendar.from_ical(files.read(name)).events
            ]
        for event in events:
            site, person, date, part = str(event["uid"]).removesuffix(f"@{_DOMAIN}").split("_")
            stops = dict(re.findall(rf"({_LUNCH}|{_BREAKS}) ([^.]*)\.", str(event.get("description", ""))))
            row = SENT.write_row(
                person=person,
                date=date,
                part=part,
                name=str(event["summary"]).partition(": ")[2],
                starts=f"{event.start:%H:%M}",
                ends=f"{event.end:%H:%M}",
                lunch=stops.get(_LUNCH, ""),
                breaks=stops.get(_BREAKS, ""),
                zone=str(getattr(event.start, "tzinfo", None) or ""),
                version=str(event.sequence),
                cancelled=_CANCELLED if event["status"] == "CANCELLED" else "",
            )
            rows.append(row)
    except (zipfile.BadZipFile, ValueError, KeyError):
        return {}
    return {"site": site, "sent": rows} if rows else {}
