"""The one table that shows the demand and the roster, and what an edit in it changes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.operation import write_hours
from queueing_core.text import write_number
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.scaled_cells import ScaledCells
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.operation.calendar import Calendar
from queueing_ui.topics.operation.forecast import Interval, intervals_of
from queueing_ui.topics.operation.setup import Setup
from queueing_ui.topics.operation.table import ARRIVALS, DEMAND, ROSTER, grid_of, without_roster

_DIGITS = 4  # of arrivals that nobody typed


class _Row(NamedTuple):
    """`starts` is as the table shows it, and `on_the_roster` as a roster is kept, which has no dates."""

    starts: str
    arrivals: str
    service_seconds: str
    on_the_roster: str


def _level(setup: Setup) -> float:
    try:
        return setup.level
    except InputError:  # the answer explains it
        return setup.saved.scale


def _open_places(setup: Setup) -> list[int]:
    shape = setup.shape
    is_open = np.array(shape.arrivals) > 0
    return np.flatnonzero(is_open | (shape.share_open > 0) if shape.hours else is_open).tolist()


def _corrections(setup: Setup) -> dict[Interval, Any]:
    return {Interval(row.date, row.starts, row.ends): row for row in setup.saved.corrections}


def _rows(setup: Setup) -> list[_Row]:
    cells = ScaledCells(_level(setup))
    if setup.table is not None:
        return [
            _Row(row.starts, cells.shown(row.arrivals), row.service_seconds, row.starts)
            for row in setup.table
        ]
    uncorrected = _uncorrected(setup)
    shape = uncorrected.shape
    dated, undated = Calendar(shape), Calendar(replace(shape, date=None))
    corrections = _corrections(setup)
    intervals = intervals_of(shape) if corrections and shape.date else []
    rows = []
    for place in _open_places(uncorrected):
        count = write_number(round(shape.arrivals[place] * cells.factor, 4), _DIGITS)
        row = _Row(dated.label(place), count, "", undated.label(place))
        if intervals and (own := corrections.get(intervals[place])):
            row = row._replace(
                arrivals=cells.shown(own.arrivals) or count, service_seconds=own.service_seconds
            )
        rows.append(row)
    return rows


def _uncorrected(setup: Setup) -> Setup:
    """So that a correction that cannot be read is still shown, to be put right."""
    return replace(setup, saved=setup.saved.assuming(corrections=()))


def _is_on_the_rosters_grid(setup: Setup, rows: Sequence[_Row]) -> bool:
    return [row.starts for row in setup.operation.roster] == [row.on_the_roster for row in rows]


def _people(setup: Setup, rows: Sequence[_Row]) -> list[str]:
    """Beside each row. A roster that was typed for other intervals is read off at each one's start."""
    roster = setup.operation.roster
    if _is_on_the_rosters_grid(setup, rows):
        return [row.people for row in roster]
    with suppress(InputError):  # the answer explains it
        uncorrected = _uncorrected(setup)
        if (people := setup.roster_during(uncorrected.shape)) is not None:
            return ["" if place is None else str(people[place] or "") for place in _places(uncorrected)]
    by_start = {row.starts: row.people for row in roster if row.starts}
    return [by_start.get(row.on_the_roster, "") for row in rows]


def _places(setup: Setup) -> Sequence[int | None]:
    """The interval of the demand that each row stands for. An empty row stands for none."""
    if setup.table is None:
        return _open_places(setup)
    operation = setup.operation
    grid = grid_of(ARRIVALS.read_rows(setup.table), operation.interval_seconds, operation.opens)
    slots = iter(grid.slots)
    return [next(slots) if any(cell.strip() for cell in row) else None for row in setup.table]


def shown_rows(setup: Setup) -> Rows:
    rows = _rows(setup)
    return DEMAND.check(
        [
            (row.starts, row.arrivals, row.service_seconds, people)
            for row, people in zip(rows, _people(setup, rows), strict=True)
        ]
    )


def names(setup: Setup) -> tuple[str, ...]:
    """What an edit plainly changes. If the table shows only part of the roster, an edit there drops the rest,
    which the page has to say."""
    of_the_demand = ("demand.corrections", "demand.a_month")
    with suppress(InputError):  # the answer explains it
        if setup.roster_left_out(setup.shape):
            return of_the_demand
    return (*of_the_demand, "operation.roster")


def with_edits(setup: Setup, edited: Rows) -> Changes:
    """An edit of the roster leaves the demand alone, and the other way round."""
    shown = shown_rows(setup)
    changes = _with_roster(setup, shown, edited)
    if without_roster(edited) == without_roster(shown):
        return changes
    return changes | (
        _with_corrections(setup, shown, edited) if setup.saved.has_times else _with_table(setup, edited)
    )


def _with_roster(setup: Setup, shown: Rows, edited: Rows) -> Changes:
    rows = _rows(setup)
    undated = {row.starts: row.on_the_roster for row in rows}
    before, after = (
        [(undated.get(row.starts, row.starts), row.roster) for row in each] for each in (shown, edited)
    )
    if not _is_on_the_rosters_grid(setup, rows):  # rows that are added or deleted then say nothing of it
        if [pair for pair in before if pair[1]] == [pair for pair in after if pair[1]]:
            return {}
    elif before == after:
        return {}
    has_anybody = any(row.roster.strip() for row in edited)
    return {"operation.roster": ROSTER.check(after) if has_anybody else Assumed(())}


def _with_corrections(setup: Setup, shown: Rows, edited: Rows) -> Changes:
    """The forecast stays as it is, with its margins. Each change is kept with its date."""
    cells, corrections = ScaledCells(_level(setup)), _corrections(setup)
    uncorrected = _uncorrected(setup)
    intervals = intervals_of(uncorrected.shape)
    for place, old, new in zip(_open_places(uncorrected), shown, edited, strict=True):
        if (old.arrivals, old.service_seconds) == (new.arrivals, new.service_seconds):
            continue
        earlier = corrections.pop(intervals[place], None)
        arrivals = earlier.arrivals if earlier else ""
        if new.arrivals != old.arrivals:
            arrivals = cells.kept(new.arrivals)
        if arrivals.strip() or new.service_seconds.strip():
            corrections[intervals[place]] = (*intervals[place], arrivals, new.service_seconds)
    rows = sorted(tuple(row) for row in corrections.values())
    return {"demand.corrections": rows or Assumed(())}


def _with_table(setup: Setup, edited: Rows) -> Changes:
    """The table becomes the user's own. Its cells take up any volume, since an edit changes the total."""
    saved = setup.saved
    changes: Changes = {"demand.a_month": Assumed(None)}
    cells = ScaledCells(saved.scale)
    kept_as = {}
    if saved.a_month is None and saved.scale and setup.table is not None:
        kept_as = {(row.starts, cells.shown(row.arrivals)): row.arrivals for row in setup.table}
    if not saved.scale:  # no cell could count
        changes["demand.scale"] = Assumed(1.0)
    if setup.follows_the_line:
        changes["demand.began_as_the_line"] = Assumed(True)
    if setup.table is None:
        changes["demand.cyclic"] = Assumed(True)
        changes["demand.hours"] = Assumed(write_hours(setup.hours))
    rows = [
        (row.starts, kept_as.get((row.starts, row.arrivals), cells.kept(row.arrivals)), row.service_seconds)
        for row in edited
    ]
    return changes | {"demand.table": ARRIVALS.check(rows)}
