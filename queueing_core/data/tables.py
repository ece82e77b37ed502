"""From grids to one table: the sheets that hold data, their header, and the rows that are only layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_ROWS
from queueing_core.data import words
from queueing_core.data.cells import is_blank, tidy
from queueing_core.data.files import Grid

_VALUE = re.compile(
    r"[-+:.(]?\d[\d\s.,:/%+TZE-]*(?:[ap]\.?m\.?|[a-z]{1,3})?|.*\d:\d\d.*|.*\d.*\b\d{4}|"
    r"(?:\d+ ?[a-z]{1,3} ?)+",
    re.I,
)
_LISTED = 12


@dataclass(frozen=True)
class Note:
    """Something done to `count` rows, of which the first few are listed."""

    action: str  # "skipped", "mended", "layout" or "flagged"
    reason: str
    count: int
    rows: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """`cells` is indexed 0, 1, ...; `source` and `row` say where each row came from."""

    cells: pd.DataFrame
    source: np.ndarray
    row: np.ndarray
    sources: list[str]
    titles: list[str]
    header_row: int
    sheets: list[str]
    separator: str
    notes: list[Note] = field(default_factory=list)

    def note(self, action: str, reason: str, places: np.ndarray) -> Note:
        names = [
            f"{self.sources[self.source[at]]} row {self.row[at]}"
            if len(self.sources) > 1
            else str(self.row[at])
            for at in places[:_LISTED]
        ]
        return Note(action, reason, len(places), tuple(names))


def _header_place(cells: pd.DataFrame) -> int | None:
    """The place of the fullest row of words just above the first run of rows with values; -1 if none."""
    head = [[cell.strip() for cell in row] for row in cells.iloc[:200].to_numpy().tolist()]
    filled = np.array([sum(map(bool, row)) for row in head])
    values = np.array([sum(bool(_VALUE.fullmatch(cell[:60])) for cell in row) for row in head])
    if not values.any():
        return None
    usual_filled, usual_values = np.median(filled[values > 0][-100:]), np.median(values[values > 0][-100:])
    named = filled - values
    data = (values >= 0.5 * usual_values) & (filled >= 0.6 * usual_filled)
    headers = [
        at for at in range(len(head)) if named[at] > values[at] and not data[at] and data[at + 1 :].any()
    ]
    # A header is followed by data; rows of words further down are repeats or labels of groups.
    for at in headers:
        block = [other for other in headers if at <= other < at + int(np.argmax(data[at:]))]
        best = max(block, key=lambda other: (len(set(head[other]) - {""}), -other))
        if filled[best] >= 0.6 * usual_filled:
            return best
    return -1


def _names(cells: pd.DataFrame, place: int) -> list[str]:
    names = (
        [" ".join(cell.split()) for cell in tidy(cells.iloc[place])] if place >= 0 else [""] * cells.shape[1]
    )
    if 0 <= place < len(cells) - 1:
        for column, below in enumerate(tidy(cells.iloc[place + 1])):  # a row of units
            if names[column] and re.fullmatch(r"\D{1,14}", below) and words.unit_in(f"in {below}"):
                names[column] += f" ({below.strip('()[]')})"
    if place > 0:  # the upper half of a header in two rows, where the lower does not tell columns apart
        above = tidy(cells.iloc[place - 1])
        if (above != "").sum() > 1:
            groups = above.where(above != "").ffill().fillna("").tolist()
            names = [
                f"{groups[at]} {name}".strip()
                if (name and names.count(name) > 1) or (not name and above.iloc[at])
                else name
                for at, name in enumerate(names)
            ]
    unique: list[str] = []
    for column, name in enumerate(names, 1):
        name = name[:120] or f"Column {column}"
        unique.append(f"{name} ({column})" if name in unique else name)
    return unique


def _body(grid: Grid, header_row: int | None) -> Table | None:
    place = _header_place(grid.cells) if header_row is None else header_row - 1
    if place is None or place + 1 >= len(grid.cells):
        return None
    cells = grid.cells.iloc[place + 1 :].set_axis(_names(grid.cells, place), axis=1)
    used = [name for name in cells if (cells[name] != "").any() or not name.startswith("Column ")]
    rows = cells.index.to_numpy()
    cells = pd.DataFrame({name: tidy(cells[name]) for name in used}).reset_index(drop=True)
    title = " ".join(grid.cells.iloc[: max(place, 0)].to_numpy().ravel().tolist())
    label = grid.sheet or grid.file
    table = Table(
        cells,
        np.zeros(len(rows), int),
        rows,
        [label],
        [f"{title} {grid.sheet} {grid.file}"],
        place + 1,
        [grid.sheet],
        grid.separator,
    )
    digits, anything, totals = (np.zeros(len(cells), bool) for _ in range(3))
    for column in used:
        anything |= (cells[column] != "").to_numpy()
        if not digits.all():
            digits |= cells[column].str.contains("[0-9]").to_numpy()
    for column in used[:4]:
        labelled = (
            cells[column].str.fullmatch(words.TOTALS, case=False).to_numpy()
            if cells[column].str.contains("^[^0-9]").any()
            else False
        )
        totals |= labelled & (np.mean(labelled) < 0.6)
    repeats = np.logical_and.reduce([(cells[name] == name).to_numpy() for name in used[:3]], initial=True)
    wordy = anything & ~totals & (~digits | repeats)
    if wordy.any():  # a customer whose times are all missing is a row of data, to be skipped as one
        filled = sum((~is_blank(cells.loc[wordy, name])).astype(int) for name in used)
        wordy[wordy] = (
            (filled <= 1)
            | repeats[wordy]
            | (np.flatnonzero(wordy) < 2)
            | cells.loc[wordy, used[0]].str.fullmatch("[-=_ ]+").to_numpy()
        )
    layout = {"a totals row": totals, "a heading or remark, not data": wordy, "an empty row": ~anything}
    notes = [
        table.note("layout", reason, np.flatnonzero(mask)) for reason, mask in layout.items() if mask.any()
    ]
    if place > 0:
        notes.insert(
            0, Note("layout", "above the header", place, tuple(map(str, range(1, min(place, _LISTED) + 1))))
        )
    kept = anything & ~totals & ~wordy
    if not kept.any():
        return None
    cells = cells if kept.all() else cells[kept].reset_index(drop=True)
    return Table(
        cells,
        table.source[kept],
        rows[kept],
        [label],
        table.titles,
        place + 1,
        [grid.sheet],
        grid.separator,
        notes,
    )


def make_table(grids: Sequence[Grid], sheet: str = "", header_row: int | None = None) -> Table:
    """The named sheet, or else the largest together with all that have the same columns."""
    chosen = [
        grid for grid in grids if not sheet or grid.sheet.strip().casefold() == sheet.strip().casefold()
    ]
    if not chosen:
        names = ", ".join(grid.sheet for grid in grids if grid.sheet)
        raise InputError("Sheet", sheet, f"choose one of {names}" if names else "this file has no sheets")
    bodies = {grid: body for grid in chosen if (body := _body(grid, header_row))}
    if not bodies:
        raise InputError(
            chosen[0].file,
            ...,
            "it has no rows of times or numbers under a header; check the file, sheet and header row",
        )

    def named(body: Table) -> dict[str, str]:
        found = {words.plain(name): name for name in body.cells}
        return {key: name for key, name in found.items() if not name.startswith("Column ")} or found

    best = max(bodies.values(), key=lambda body: body.cells.size)
    columns = named(best)
    alike = {
        grid: body
        for grid, body in bodies.items()
        if len(named(body).keys() & columns.keys()) >= 0.75 * len(columns)
    }
    several_files = len({grid.file for grid in chosen}) > 1

    def label(grid: Grid) -> str:
        return " ".join(filter(None, [grid.file * several_files, grid.sheet])) or grid.file

    notes = [
        Note(
            note.action,
            note.reason,
            note.count,
            tuple(f"{label(grid)} row {row}" for row in note.rows) if len(alike) > 1 else note.rows,
        )
        for grid, body in alike.items()
        for note in body.notes
    ]
    for grid in chosen:
        if grid not in alike:
            action = "layout" if grid.file in {other.file for other in alike} else "skipped"
            count = len(bodies[grid].cells) if grid in bodies else len(grid.cells)
            notes.append(Note(action, f"{label(grid)} has other columns and is left out", count, ()))
    frames = [
        body.cells.rename(columns={name: columns[key] for key, name in named(body).items() if key in columns})
        for body in alike.values()
    ]
    if sum(map(len, frames)) > MAX_ROWS:
        raise InputError(
            "The data", ..., f"it is past the limit of {MAX_ROWS:,} rows; choose fewer files or one sheet"
        )
    return Table(
        pd.concat(frames, ignore_index=True).fillna("").astype("str") if len(frames) > 1 else frames[0],
        np.repeat(np.arange(len(frames)), [len(frame) for frame in frames]),
        np.concatenate([body.row for body in alike.values()]),
        [label(grid) for grid in alike],
        [body.titles[0] for body in alike.values()],
        best.header_row,
        [grid.sheet for grid in alike if grid.sheet],
        best.separator,
        notes,
    )
