"""From grids to one table: the sheets that hold data, their header, and the rows that are only layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from queueing_core.base.caching import cached_property
from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_ROWS
from queueing_core.data import words
from queueing_core.data.columns import Column, sample_columns
from queueing_core.data.files import Grid
from queueing_core.data.layouts import Layout, header_for, layout_of
from queueing_core.data.wide import as_rows, spread_in, with_measures_as_rows
from queueing_core.text.columns import by_distinct, floats, is_blank, tidy

_VALUE = re.compile(
    r"[-+:.(]?\d[\d\s.,:/%+TZE-]*(?:[ap]\.?m\.?|[a-z]{1,3})?|.*\d:\d\d.*|.*\d.*\b\d{4}|"
    r"(?:\d+ ?[a-z]{1,3} ?)+",
    re.I,
)
_LISTED = 12

_FILLER = re.compile(r"(?i)^(?:unnamed|column|spalte|colonne|field)[:_ ]*\d+$")


@dataclass(frozen=True)
class Note:
    """Something done to `count` rows, of which the first few are listed."""

    action: str  # "skipped", "filtered", "joined", "mended", "layout", "flagged" or "remark"
    reason: str
    count: int
    rows: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class FileTable:
    """`cells` is indexed 0, 1, ...; `source` and `row` say where each row came from.

    `lines` counts the rows of the sheets that were read, and `layout_lines` those that hold no data.
    `others` are sheets with other columns, which were left out.
    """

    cells: pd.DataFrame
    source: np.ndarray
    row: np.ndarray
    sources: list[str]
    titles: list[str]
    header_row: int
    sheets: list[str]
    separator: str
    lines: int
    layout_lines: int
    notes: list[Note] = field(default_factory=list)
    others: tuple["FileTable", ...] = ()

    @cached_property
    def columns(self) -> list[Column]:
        return sample_columns(self.cells)

    @cached_property
    def layout(self) -> Layout | None:
        return layout_of(self.cells)

    def first(self, count: int) -> "FileTable":
        """It is judged by the same sample of the whole."""
        part = replace(self, cells=self.cells.iloc[:count], source=self.source[:count], row=self.row[:count])
        vars(part).update(columns=self.columns, layout=self.layout)
        return part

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
    head = [[_FILLER.sub("", cell.strip()) for cell in row] for row in cells.iloc[:200].to_numpy().tolist()]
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


def _wide_header_place(cells: pd.DataFrame) -> int | None:
    """A header of hours or dates looks like data, and is known by the numbers beneath it."""

    def has_label(names: list[str]) -> bool:
        last = next(filter(None, reversed(names)))
        return not _VALUE.fullmatch(names[0][:60]) or not _VALUE.fullmatch(last[:60])

    for place in range(min(len(cells) - 1, 12)):
        names = [cell.strip() for cell in cells.iloc[place]]
        if sum(map(bool, names)) >= 3 and has_label(names) and spread_in(names, cells.iloc[place + 1 :]):
            return place
    return None


def _body(grid: Grid, header_row: int | None, wide: bool | None) -> FileTable | None:
    published = header_for(grid.cells) if not header_row else []
    place = _header_place(grid.cells) if header_row is None else header_row - 1
    if published and not header_for(grid.cells.iloc[:1]):  # its first row is a header after all
        published = []
    if published:
        place = -1
    elif header_row is None and wide is not False:
        across = _wide_header_place(grid.cells.iloc[:70])
        if across is not None and (place is None or place < 0 or across <= place or wide):
            place = across
    if header_row is None and len(grid.cells) == 1:  # a header alone, even if its hours look like data
        return None
    if place is None or place + 1 >= len(grid.cells):
        return None
    names = _names(grid.cells, place)
    names = [*published, *names[len(published) :]][: len(names)]
    cells = grid.cells.iloc[place + 1 :].set_axis(names, axis=1)
    used = [name for name in cells if (cells[name] != "").any() or not name.startswith("Column ")]
    rows = cells.index.to_numpy()
    cells = pd.DataFrame({name: tidy(cells[name]) for name in used}).reset_index(drop=True)
    layout = _layout_rows(cells)
    kept = ~np.logical_or.reduce(list(layout.values()))
    if not kept.any():
        return None
    notes = [Note("remark", remark, 0, ()) for remark in grid.remarks]
    if place > 0:
        notes.append(
            Note("layout", "above the header", place, tuple(map(str, range(1, min(place, _LISTED) + 1))))
        )
    notes += [
        Note("layout", reason, int(mask.sum()), tuple(map(str, rows[mask][:_LISTED])))
        for reason, mask in layout.items()
        if mask.any()
    ]
    if not kept.all():
        cells, rows = cells[kept].reset_index(drop=True), rows[kept]
    if wide is not False and (spread := spread_in(list(cells), cells)):
        notes.append(
            Note("remark", f"it has a column for each {spread.over}, so each cell is read as a row", 0, ())
        )
        cells, places = as_rows(cells, spread)
        rows = rows[places]
    elif wide is not False and (stacked := with_measures_as_rows(cells)):
        notes.append(
            Note("remark", "it has columns for each weekday, so each day's are read as a row", 0, ())
        )
        cells, rows = stacked[0], rows[stacked[1]]
    title = " ".join(grid.cells.iloc[: max(place, 0)].to_numpy().ravel().tolist())
    return FileTable(
        cells=cells,
        source=np.zeros(len(rows), int),
        row=rows,
        sources=[grid.sheet or grid.file],
        titles=[f"{title} {grid.sheet} {grid.file}"],
        header_row=place + 1,
        sheets=[grid.sheet],
        separator=grid.separator,
        lines=len(grid.cells),
        layout_lines=len(grid.cells) - int(np.count_nonzero(np.diff(rows, prepend=-1))),
        notes=notes,
    )


def _layout_rows(cells: pd.DataFrame) -> dict[str, np.ndarray]:
    """The rows that hold no data, by the reason."""
    used = list(cells)
    digits, anything, totals = (np.zeros(len(cells), bool) for _ in range(3))
    for column in used:
        anything |= (cells[column] != "").to_numpy()
        if not digits.all():
            digits |= cells[column].str.contains("[0-9]").to_numpy()
    for column in used[:4]:
        labelled = (
            by_distinct(cells[column], _says_total)
            if cells[column].str.contains("^[^0-9]").any()
            else np.zeros(len(cells), bool)
        )
        if labelled.mean() < 0.6:
            totals |= labelled.astype(bool)
    repeats = np.logical_and.reduce([(cells[name] == name).to_numpy() for name in used[:3]], initial=True)
    comments = cells[used[0]].str.startswith("# ").to_numpy() if len(used) > 1 else False
    wordy = anything & ~totals & (~digits | repeats | comments)
    if wordy.any():  # a customer whose times are all missing is a row of data, to be skipped as one
        filled = sum((~is_blank(cells.loc[wordy, name])).astype(int) for name in used)
        is_rule = cells.loc[wordy, used[0]].str.fullmatch("[-=_ ]+").to_numpy()
        is_title = filled <= 1
        is_repeated_header = repeats[wordy]
        is_under_the_header = np.flatnonzero(wordy) < 2  # a row of units, say
        wordy[wordy] = is_title | is_repeated_header | is_under_the_header | is_rule
    return {"a totals row": totals, "a heading or remark, not data": wordy, "an empty row": ~anything}


def _says_total(texts: pd.Series) -> np.ndarray:
    return texts.str.fullmatch(words.TOTAL + ".*", case=False).to_numpy()


def _shown_or_needed(bodies: dict[Grid, FileTable]) -> dict[Grid, FileTable]:
    """Hidden sheets count only if the visible ones hold next to nothing."""
    visible = {grid: body for grid, body in bodies.items() if not grid.hidden}
    most = max((len(body.cells) for body in visible.values()), default=0)
    return bodies if most < 5 and max(len(body.cells) for body in bodies.values()) > 2 * most else visible


def _measurements(body: FileTable) -> int:
    """Its cells, but for those of columns that only count up in even steps, as the bins of a chart do."""
    steps = [np.diff(floats(body.cells[name].iloc[:50])) for name in body.cells]
    return len(body.cells) * sum(len(step) < 3 or not (step == step[0]).all() for step in steps)


def make_table(
    grids: Sequence[Grid], sheet: str = "", header_row: int | None = None, wide: bool | None = None
) -> FileTable:
    """The named sheet, or else the largest together with all that have the same columns."""
    chosen = [
        grid for grid in grids if not sheet or grid.sheet.strip().casefold() == sheet.strip().casefold()
    ]
    if not chosen:
        names = ", ".join(grid.sheet for grid in grids if grid.sheet)
        raise InputError("Sheet", sheet, f"choose one of {names}" if names else "this file has no sheets")
    bodies = {grid: body for grid in chosen if (body := _body(grid, header_row, wide))}
    if not bodies:
        raise InputError(
            chosen[0].file,
            ...,
            "; ".join(
                [
                    "it has no rows of times or numbers under a header",
                    *chosen[0].remarks,
                    "check the file, sheet and header row",
                ]
            ),
        )

    def named(body: FileTable) -> dict[str, str]:
        found = {words.plain(name): name for name in body.cells}
        return {key: name for key, name in found.items() if not name.startswith("Column ")} or found

    usable = _shown_or_needed(bodies)
    best = max(usable.values(), key=_measurements) if len(usable) > 1 else next(iter(usable.values()))
    columns = named(best)
    alike = {
        grid: body
        for grid, body in usable.items()
        if len(named(body).keys() & columns.keys()) >= 0.75 * len(columns)
    }
    several_files = len({grid.file for grid in chosen}) > 1

    def label(grid: Grid) -> str:
        return " ".join(filter(None, [grid.file if several_files else "", grid.sheet])) or grid.file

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
        if grid.hidden:
            what = "is read" if grid in alike else "is left out; choose it by name to read it"
            notes.append(Note("remark", f"the hidden sheet {grid.sheet} {what}", 0, ()))
        elif grid not in alike:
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
    return FileTable(
        cells=pd.concat(frames, ignore_index=True).fillna("").astype("str") if len(frames) > 1 else frames[0],
        source=np.repeat(np.arange(len(frames)), [len(frame) for frame in frames]),
        row=np.concatenate([body.row for body in alike.values()]),
        sources=[label(grid) for grid in alike],
        titles=[body.titles[0] for body in alike.values()],
        header_row=best.header_row,
        sheets=[grid.sheet for grid in alike if grid.sheet],
        separator=best.separator,
        lines=sum(body.lines for body in alike.values()),
        layout_lines=sum(body.layout_lines for body in alike.values()),
        notes=list(dict.fromkeys(notes)),
        others=tuple(
            body for grid, body in usable.items() if grid not in alike and grid.sheet and _measurements(body)
        ),
    )


def column_named(table: pd.DataFrame, name: str) -> str:
    matches = [column for column in table if column == name] or [
        c for c in table if words.plain(c) == words.plain(name)
    ]
    if not matches:
        raise InputError("Column", name, f"the file has no such column; it has {', '.join(list(table)[:40])}")
    return matches[0]
