"""Format 3 kept a rota that was changed by hand as a text for each person, with no dates."""

import datetime
import re
from typing import Annotated

from queueing_core import InputError
from queueing_core.operation import DAY
from queueing_core.rota import MAX_PEOPLE, MAX_WEEKS
from queueing_core.text import Part, RotaCell, Stretch, if_readable, read_clock
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Section
from queueing_ui.kit.spec import Rows, Spec
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.rota import stored
from queueing_ui.topics.rota.inputs import RotaInputs, key_of
from queueing_ui.topics.rota.planning import context_of
from queueing_ui.topics.rota.stored import Place, Run, StoredDay

KEPT = Spec(
    "The rota as changed",
    kind="table",
    high=MAX_PEOPLE,
    columns={
        "name": Spec("Name", kind="text", high=80),
        "number": Spec("Number in the group", kind="whole", low=1, high=MAX_PEOPLE),
        "days": Spec("Each day's shift", kind="text", high=2000),
    },
)
# "09:00-17:30/13:00" with its lunch, "sick" or nothing, and then "!" if it is locked.
_DAY = re.compile(
    r"(?:(?P<sick>sick)|(?P<start>[\d:]+)-(?P<end>[\d:]+)(?:/(?P<lunch>[\d:]+))?)?(?P<locked>!)?"
)


class OldRota(Section):
    kept: Annotated[Rows, KEPT] = ()


def _day(text: str) -> StoredDay:
    """A text that is no day becomes a code, which the page asks about."""
    found = _DAY.fullmatch(text)
    times = (
        [if_readable(read_clock, found[name] or "0") for name in ("start", "end", "lunch")] if found else []
    )
    if not found or None in times:
        return StoredDay(None, code=text[:200])
    if found["sick"]:
        return StoredDay(RotaCell(away="sick"))
    start, end, lunch = ((seconds or 0.0) / HOUR % DAY for seconds in times)
    part = Part(
        Stretch(start, start + ((end - start) % DAY or DAY)),
        lunch_at=start + (lunch - start) % DAY if found["lunch"] else None,
    )
    return StoredDay(RotaCell((part,) if found["start"] else ()), is_locked=bool(found["locked"]))


def with_dated_rows(workspace: Workspace, old: OldRota) -> Workspace:
    """On the days that the page showed it for."""
    settings = workspace.rota
    try:
        rows = KEPT.read_rows(old.kept)
        if not rows:
            return workspace
        first = context_of(workspace.inputs(RotaInputs)).first_day or settings.first_day(0)
    except InputError:  # it had no rota to show
        return workspace
    names = {row.name.strip() for row in getattr(settings, settings.table)}
    if names.isdisjoint(row["name"] for row in rows):  # it was made for the other question
        other = "need" if settings.question == "people" else "people"
        settings = settings.assuming(question=other)
    days: dict[Place, StoredDay] = {}
    count = 0
    for row in rows:
        key = key_of(settings.table, row["name"]) + (f".{row['number']}" if row["number"] > 1 else "")
        texts = row["days"].split(";")[: 7 * MAX_WEEKS]
        count = max(count, len(texts))
        days |= {Place(key, first + datetime.timedelta(day)): _day(text) for day, text in enumerate(texts)}
    run = Run(first, first + datetime.timedelta(count + -count % 7 - 1))
    dated = stored.with_days(settings, days, run)
    return workspace.changed("rota", **{name: dated.as_changes()[name] for name in ("shifts", "absences")})
