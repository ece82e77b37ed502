"""A sheet with days along one side and people along the other, as a row for each person and day."""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from queueing_core.data.lists import is_heading_of
from queueing_core.data.rotas.blocks import Block, blocks_in, check_for_days_not_understood
from queueing_core.data.rotas.dates import DAYS_A_WEEK
from queueing_core.data.rotas.day_headings import DayHeading, Header, headers_in
from queueing_core.data.rotas.people import Person, people_in
from queueing_core.data.rotas.phrases import WEEK, quoted
from queueing_core.data.rotas.sheets import LeftOut, NotARota, Sheet, filled, most
from queueing_core.data.rotas.titles import Run, dated_labels, run_of


class PersonDay(NamedTuple):
    line: int
    name: str
    date: str
    text: str
    facts: Mapping[str, str]


@dataclass
class Weeks:
    """Gives dates to one block after another. A block without dates is the week after the one before it,
    unless it has other people and the same title, as another team's would."""

    remarks: list[str] = field(default_factory=list)
    _before: Run | None = None
    _days: list[DayHeading] = field(default_factory=list)
    _week: int = 0
    _names: set[str] = field(default_factory=set)
    _week_titles: list[str] = field(default_factory=list)

    def labels_for(self, block: Block, names: set[str], sheet_titles: list[str]) -> list[str]:
        days = [day.heading for day in block.days]
        titles = [*block.titles, block.sheet.name]
        if all(day.date for day in days):
            return dated_labels(days, titles + sheet_titles)
        before = self._before
        if not before or days[0].number:  # the week in the sheet's title is only that of its first block
            titles += sheet_titles
        run = run_of(days, titles, before)
        week_titles = [title for title in titles if WEEK.are_in(title)]
        has_a_new_title = bool(week_titles) and not set(week_titles) <= set(self._week_titles)
        if before and not run.start:
            is_later = bool(names & self._names) or has_a_new_title
            run = self._following(run, before, is_later and not (days[0].number and days == self._days))
        else:
            self._names = set()
        self._before = run
        self._days = days
        self._names |= names
        self._week_titles = week_titles or self._week_titles
        self.remarks += filled([run.remark])
        return run.labels(self._week)

    def _following(self, run: Run, before: Run, is_later: bool) -> Run:
        weeks = before.offsets[-1] // DAYS_A_WEEK + 1 if is_later else 0
        if is_later:
            self._names = set()
            self.remarks.append("Blocks or sheets without dates are taken as one week after another.")
        else:
            self.remarks.append("Blocks or sheets without dates are taken as other people on the same days.")
        self._week += weeks
        if not before.start:
            return run
        days_later = weeks * DAYS_A_WEEK + run.first_weekday - before.first_weekday
        return run._replace(start=before.start + datetime.timedelta(days_later))


def _upright(sheet: Sheet) -> tuple[Sheet, list[Header]]:
    """With the days running across."""

    def most_days(headers: list[Header]) -> int:
        return max((len(header.days) for header in headers), default=0)

    turned = sheet.turned()
    across, down = headers_in(sheet), headers_in(turned)
    if not across and not down:
        raise NotARota("no row or column of days is found")
    if most_days(across) < most_days(down):
        return turned, down
    if _has_lost_its_corner(sheet, across[0]):
        rows = [
            ["", *cells] if row == across[0].rows.start else [*cells, ""]
            for row, cells in enumerate(sheet.rows)
        ]
        sheet = Sheet(sheet.name, rows)
        return sheet, headers_in(sheet)
    return sheet, across


def _has_lost_its_corner(sheet: Sheet, header: Header) -> bool:
    """In pasting, the empty cell above the names may be dropped, so that the first day stands there."""
    below = sheet.rows[header.rows.stop :]
    first_column = filled(cells[0] for cells in below)
    has_names = most(first_column, lambda cell: cell[0].isalpha()) and len(set(first_column)) == len(
        first_column
    )
    return 0 in header.days and has_names


def _titles_among_the_headings(block: Block, people: list[Person]) -> list[str]:
    """What stands beside the days, or before the first where they run down, and heads no column in use."""
    rows = block.sheet.rows
    cells = filled(rows[row][column] for row in block.heading_rows for column in block.labels)
    headings = {heading for person in people for heading in person.facts}
    return [cell for cell in cells if cell not in headings and not is_heading_of(cell, "name", "date")]


def unfold_grid(sheet: Sheet, key: Mapping[str, str], weeks: Weeks, left_out: LeftOut) -> list[PersonDay]:
    sheet, headers = _upright(sheet)
    above = [" ".join(filled(cells)) for cells in sheet.rows[: headers[0].rows.start]]
    sheet_titles = filled(above)
    if sheet.is_turned:  # the file's titles stand before the first day
        first_day = min(headers[0].days)
        sheet_titles += [cell for cells in sheet.rows for cell in filled(cells[: max(first_day - 1, 0)])]
    left_out.add("Titles", *above)
    rows: list[PersonDay] = []
    refusals = []
    for block in blocks_in(sheet, headers):
        try:
            check_for_days_not_understood(block)
            people = people_in(block, key, left_out)
            if not any(any(person.days) for person in people):
                raise NotARota("it has days, but no shifts")
            labels = weeks.labels_for(block, {person.name for person in people}, sheet_titles)
        except NotARota as refusal:
            refusals.append(refusal)
            cells = filled(cell for row in block.rows for cell in sheet.rows[row])
            left_out.add(f"Blocks that are not used ({refusal})", " ".join(cells))
            continue
        left_out.add("Titles", *_titles_among_the_headings(block, people))
        for person in people:
            for day, label, text in zip(block.days, labels, person.days, strict=True):
                line = sheet.line_of(person.rows[0], day.columns.start)
                facts = person.facts if day is block.days[0] else _without_totals(person.facts)
                rows.append(PersonDay(line, person.name, label, text, facts))
        weeks.remarks += _shared_names([person.name for person in people])
    if not rows:
        raise refusals[0] if refusals else NotARota("it has days, but no rows beneath them")
    return rows


def _without_totals(facts: Mapping[str, str]) -> dict[str, str]:
    """A total stands once, on the first of its days, so that its column adds up."""
    return {heading: fact for heading, fact in facts.items() if not is_heading_of(heading, "hours_worked")}


def _shared_names(names: list[str]) -> list[str]:
    repeated = [name for name, rows in Counter(names).items() if rows > 1]
    return [f"Rows with the same name are taken as one person: {quoted(repeated)}."] if repeated else []
