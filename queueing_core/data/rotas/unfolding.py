"""Any layout of rota as a table with a row for each person and day, or for each shift."""

import re
from collections.abc import Mapping
from dataclasses import replace
from operator import itemgetter

from queueing_core.base.errors import InputError
from queueing_core.data.files import read_file
from queueing_core.data.list_rows import ListRows
from queueing_core.data.lists import is_heading_of
from queueing_core.data.rotas.dates import is_a_date, undated_day
from queueing_core.data.rotas.grids import PersonDay, Weeks, unfold_grid
from queueing_core.data.rotas.keys import take_key
from queueing_core.data.rotas.phrases import KEY, TOTAL, quoted
from queueing_core.data.rotas.sheets import LeftOut, NotARota, Sheet, filled, sheet_of
from queueing_core.data.rotas.times import has_times

EXPECTED = (
    "A rota has names down the side and days across the top, or the other way round, with times such as 9-5 "
    "or codes in its cells. Or it has a row for each shift, headed Name, Date, Start and End"
)
_HEADINGS = ("Name", "Date", "Shift")
_MOST_PARTS = 2  # of a split shift
_LATEST_HEADER = 15  # rows from the top
_OUR_OWN_WEEK = re.compile(r"Week of \w{3} \d\d? \w{3} \d{4}")


def _heads_a_list_of_shifts(cells: list[str]) -> bool:
    def count(*names: str) -> int:
        return sum(is_heading_of(cell, *names) for cell in filled(cells))

    if len(filled(cells)) < len(_HEADINGS) or any(map(is_a_date, cells)):
        return False
    has_a_day = count("shift_date", "shift_weekday") > 0
    if count("shift_start") and count("shift_end"):
        if count("name"):
            return count("shift_end") <= _MOST_PARTS
        return has_a_day and count("shift_end") == 1  # more would be a pair for each person
    return has_a_day and count("shift_text") > 0 and count("name") > 0


def _header_of_a_list(sheet: Sheet) -> int | None:
    for row, cells in enumerate(sheet.rows[:_LATEST_HEADER]):
        if sum(len(cell) > 2 and undated_day(cell) is not None for cell in set(cells)) > 1:
            return None
        if _heads_a_list_of_shifts(cells):
            return row
    return None


def _list_of_shifts(lists: list[tuple[Sheet, int]], left_out: LeftOut) -> ListRows:
    """From every sheet that has the headings of the first."""
    headings = _without_empty_end(lists[0][0].rows[lists[0][1]])
    width = max(sheet.width for sheet, _ in lists)
    rows, lines = [], []
    for sheet, header in lists:
        if _without_empty_end(sheet.rows[header]) != headings:
            left_out.add("Sheets with other headings", sheet.name)
            continue
        left_out.add("Titles", *(" ".join(filled(cells)) for cells in sheet.rows[:header]))
        for line, cells in enumerate(sheet.rows[header + 1 :], header + 2):
            texts = filled(cells)
            if texts and TOTAL.are_all_of(texts[0]):
                left_out.add("Totals and counts", texts[0])
            elif texts and cells != sheet.rows[header]:
                rows.append(cells + [""] * (width - len(cells)))
                lines.append(line)
    if not rows:
        raise NotARota("it has headings but no rows")
    headings += [""] * (width - len(headings))
    columns = [
        pair for pair in zip(headings, zip(*rows, strict=True), strict=True) if pair[0] or any(pair[1])
    ]
    return ListRows(
        tuple(heading for heading, _ in columns), tuple(cells for _, cells in columns), tuple(lines), ()
    )


def _without_empty_end(cells: list[str]) -> list[str]:
    last = max(place for place, cell in enumerate(cells) if cell)
    return cells[: last + 1]


def _why_not_with(rows: list[PersonDay], earlier: list[PersonDay]) -> str:
    """Why a sheet's rows cannot be added to those of the sheets before it."""
    if earlier and is_a_date(rows[0].date) != is_a_date(earlier[0].date):
        return "only one of it and the sheets before it has dates"
    taken = {(row.name, row.date) for row in earlier if row.text}
    shifts = [(row.name, row.date) for row in rows if row.text]
    is_a_copy = 2 * sum(shift in taken for shift in shifts) > len(shifts)
    return "it has the same people and days as a sheet before it" if is_a_copy else ""


def _cells_with_times(sheet: Sheet) -> int:
    return sum(has_times(cell) for cells in sheet.rows for cell in filled(cells))


def _unfolded_grids(sheets: list[Sheet], key: Mapping[str, str], left_out: LeftOut) -> ListRows:
    weeks = Weeks()
    rows: list[PersonDay] = []
    refusals: list[tuple[int, NotARota]] = []  # each with the number of its sheet's cells that hold times
    for sheet in sheets:
        of_this_sheet = LeftOut()
        try:
            found = unfold_grid(sheet, key, weeks, of_this_sheet)
            if why := _why_not_with(found, rows):
                raise NotARota(why)
        except NotARota as refusal:
            cause = NotARota(f"in the sheet {sheet.name}, {refusal}") if len(sheets) > 1 else refusal
            refusals.append((_cells_with_times(sheet), cause))
            left_out.add(f"Sheets that are not used ({refusal})", sheet.name)
        else:
            rows += found
            left_out.extend(of_this_sheet)
    unread, cause = max(refusals, key=itemgetter(0), default=(0, NotARota("it is empty")))
    if not rows or unread > sum(bool(row.text) for row in rows):  # what was read is then hardly the rota
        raise cause
    others = list(dict.fromkeys(heading for row in rows for heading in row.facts))
    table = [(row.name, row.date, row.text, *(row.facts.get(each, "") for each in others)) for row in rows]
    return ListRows(
        headings=(*_HEADINGS, *others),
        columns=tuple(zip(*table, strict=True)),
        lines=tuple(row.line for row in rows),
        left_out=tuple(dict.fromkeys(weeks.remarks)),
        set_aside=tuple(
            place
            for place, heading in enumerate(others, len(_HEADINGS))
            if not is_heading_of(heading, "contracted")
        ),
    )


def unfold(name: str, content: bytes, first_rows: int | None = None) -> ListRows:
    """Its `left_out` also says what was assumed about the days. A glance needs only the `first_rows`."""
    grids = [grid for grid in read_file(name, content) if grid.cells.size] if content.strip() else []
    shown = [grid for grid in grids if not grid.hidden]
    our_own = [grid for grid in shown if _OUR_OWN_WEEK.fullmatch(grid.sheet)]
    wanted = [grid for grid in shown if not our_own or grid in our_own or KEY.are_all_of(grid.sheet)]
    left_out = LeftOut()
    sheets = [sheet_of(replace(grid, cells=grid.cells.iloc[:first_rows])) for grid in wanted]
    key = take_key(sheets, left_out)
    sheets = [sheet for sheet in sheets if any(map(any, sheet.rows))]
    lists = [(sheet, header) for sheet in sheets if (header := _header_of_a_list(sheet)) is not None]
    try:
        if lists and lists[0][0] is sheets[0]:
            listed = [sheet.name for sheet, _ in lists]
            left_out.add(
                "Sheets with other headings", *(each.name for each in sheets if each.name not in listed)
            )
            rows = _list_of_shifts(lists, left_out)
        else:
            rows = _grids_or_else_lists(sheets, lists, key, left_out)
    except NotARota as refusal:
        raise InputError(name, ..., f"{refusal}. {EXPECTED}") from None
    sentences = [*rows.left_out, *left_out.sentences()]
    if others := [grid.sheet for grid in grids if grid not in wanted]:
        sentences.append(f"{'Other' if our_own else 'Hidden'} sheets are left out: {quoted(others)}.")
    sentences += [f"{remark[0].upper()}{remark[1:]}." for remark in grids[0].remarks]
    return rows._replace(left_out=tuple(sentences), key=tuple(key.items()))


def _grids_or_else_lists(
    sheets: list[Sheet], lists: list[tuple[Sheet, int]], key: Mapping[str, str], left_out: LeftOut
) -> ListRows:
    listed = [sheet.name for sheet, _ in lists]
    try:
        rows = _unfolded_grids([sheet for sheet in sheets if sheet.name not in listed], key, left_out)
    except NotARota:
        if not lists:
            raise
        return _list_of_shifts(lists, left_out)
    left_out.add("Sheets with other headings", *listed)
    return rows
