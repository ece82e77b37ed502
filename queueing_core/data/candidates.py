"""The ways in which a table could be read, each scored by its headers and its values."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.data.choices import LOG_ROLES, REPORT_ROLES, ROLES, SUMMED, Choices, Kind, Roles
from queueing_core.data.columns import Column, is_length_name
from queueing_core.data.evidence import Option, Slot, best_of, date_roles
from queueing_core.data.log_roles import log_slots
from queueing_core.data.report_roles import report_slots
from queueing_core.data.tables import FileTable, column_named
from queueing_core.data.words import says
from queueing_core.text.vocabulary import DAY

_WORTH_TRYING = 1.3  # how far behind the best a reading may be, and still win by making more sense
_MOST = 6


class Candidate(NamedTuple):
    score: float
    kind: Kind
    roles: Roles


def candidates(table: FileTable, choices: Choices) -> list[Candidate]:
    """The best first, then those that differ from it in one role or in kind. The user's roles are kept."""
    given = _given_roles(table.cells, choices)
    if table.layout and choices.kind != "intervals" and not given.get("count"):
        chosen = {name for names in given.values() for name in names}
        given = {
            role: names for role, names in table.layout.roles.items() if chosen.isdisjoint(names)
        } | given
    columns = [column for column in table.columns if not says(column.name, "birth")]
    dates = date_roles(columns)
    free = [column for column in columns if (column.name,) not in dates.values()]
    taken = {name for names in given.values() for name in names}
    kinds = _kinds(columns, dates, choices.kind, {role for role, names in given.items() if names})
    found = []
    for kind, kind_score in kinds.items():
        slots = (
            log_slots(free, given, dated="date" in dates)
            if kind == "log"
            else report_slots([c for c in free if c.name not in taken], dates)
        )
        slots = [slot for slot in slots if not _is_settled(slot, given)]
        best = [best_of(slot) for slot in slots]
        found.append(Candidate(kind_score, kind, _merged(dates, best, given)))
        for place, slot in enumerate(slots if kind_score == max(kinds.values()) else []):
            for rival in slot:
                if rival is not best[place] and (behind := best[place].score - rival.score) < _WORTH_TRYING:
                    swapped = [*best[:place], rival, *best[place + 1 :]]
                    found.append(Candidate(kind_score - behind, kind, _merged(dates, swapped, given)))
    return sorted(found, key=lambda each: -each.score)[:_MOST]


def _given_roles(table: pd.DataFrame, choices: Choices) -> Roles:
    given = {
        role: tuple(column_named(table, name) for name in names) for role, names in choices.roles.items()
    }
    for role, names in given.items():
        if role not in ROLES:
            raise InputError("Role", role, f"choose one of {', '.join(ROLES)}")
        if len(names) > 1 and role not in SUMMED:
            raise InputError(
                "Role", role, "it takes one column; only counts and lengths of time can be added up"
            )
    return given


def _is_settled(slot: Slot, given: Roles) -> bool:
    """The two kinds of handle time exclude each other, so naming one settles both."""
    named = given.get("handle_time") or given.get("total_handle_time")
    return bool(named) and any({"handle_time", "total_handle_time"} & each.roles.keys() for each in slot)


def _merged(dates: Roles, options: list[Option], given: Roles) -> Roles:
    """No column has two roles: the user's come first, then the earlier slots'."""
    roles, taken = dict(given), {name for names in given.values() for name in names}
    for part in (dates, *(each.roles for each in options)):
        for role, names in part.items():
            if role not in roles and taken.isdisjoint(names):
                roles[role] = names
                taken.update(names)
    return {role: roles[role] for role in ROLES if roles.get(role)}


def _kinds(columns: list[Column], dates: Roles, told: Kind | None, given: set[str]) -> dict[Kind, float]:
    if told:
        return {told: 0.0}
    if given & (set(LOG_ROLES) - set(REPORT_ROLES)):
        return {"log": 0.0}
    if given & (set(REPORT_ROLES) - set(LOG_ROLES)):
        return {"intervals": 0.0}
    evidence = _evidence_for_a_report(columns, dates)
    if abs(evidence) > 3:
        return {"intervals" if evidence > 0 else "log": 0.0}
    return {"intervals": evidence, "log": 0.0}


class _Sign:
    """How far each speaks for a report of periods or, below 0, for a log of customers."""

    NOTHING_SEEN_YET = -1.0
    NO_AMOUNTS = -4.0
    A_COUNT_BY_NAME = 2.0
    DATES_WITHOUT_TIMES = 2.5
    ARRIVALS_COUNT_UP = -5.0
    REGULAR_TIMES = 3.0
    TIMES_ARE_NOT_ROUND = -6.0
    UNEVEN_SPANS = -3.0  # between two times, which are then not the ends of a period
    UNEVEN_SPANS_BY_THE_MINUTE = -8.0
    TIMES_REPEAT = -5.0


def _evidence_for_a_report(columns: list[Column], dates: Roles) -> float:
    """Times on a grid, and a count beside them, speak for a report; below 0 it is likelier a log."""
    dated = [c for c in columns if (c.name,) in dates.values()]
    times = [c for c in columns if c.kind == "time"]
    numbers = [c for c in columns if c.kind == "number" and not c.is_label and c not in dated]
    named = [
        c
        for c in numbers
        if says(c.name, "offered", "count", "answered", "channel") and not says(c.name, "length")
    ]
    amounts = [c for c in numbers if c in named or not is_length_name(c.name)]
    if not amounts:
        return _Sign.NO_AMOUNTS
    evidence = _Sign.NOTHING_SEEN_YET
    if named:
        evidence += _Sign.A_COUNT_BY_NAME
    if not times:
        counts_up = any(
            says(c.name, "arrival") and len(c.known) > 1 and np.mean(np.diff(c.known) >= 0) > 0.9
            for c in amounts
        )
        if dates:
            evidence += _Sign.DATES_WITHOUT_TIMES
        elif counts_up:
            evidence += _Sign.ARRIVALS_COUNT_UP
    elif all(c.step or len(np.unique(c.known)) == 1 or (named and c.is_nearly_regular) for c in times):
        evidence += _Sign.REGULAR_TIMES
    elif not all(np.mean(c.known % 300 == 0) > 0.9 for c in times):
        evidence += _Sign.TIMES_ARE_NOT_ROUND
    if len(times) >= 2 and np.nanstd((times[1].values - times[0].values) % DAY) >= 1:
        is_by_the_minute = times[0].step == 60
        evidence += _Sign.UNEVEN_SPANS_BY_THE_MINUTE if is_by_the_minute else _Sign.UNEVEN_SPANS
    if not named and _times_repeat(dated + times, columns):
        evidence += _Sign.TIMES_REPEAT
    return evidence


def _times_repeat(times: list[Column], columns: list[Column]) -> bool:
    """Whether rows share a time that no label tells apart, as customers stamped to the minute or day do."""
    if not times:
        return False
    labels = [
        c
        for c in columns
        if c not in times and c.texts.nunique() <= 60 and (c.kind == "text" or says(c.name, "stream", "id"))
    ]
    labels.sort(key=lambda c: not says(c.name, "stream", "place"))
    finely = any(0 < c.step < 300 for c in times)
    keys = pd.DataFrame({c.name: c.texts for c in (times if finely else times + labels[:3])})
    return bool(keys.duplicated().mean() > (0 if finely else 0.2))
