"""A sheet's cells, and an account of those that are left out."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from queueing_core.base.errors import InputError
from queueing_core.data.files import Grid
from queueing_core.data.list_rows import MOST_ROWS, tidied
from queueing_core.data.rotas.phrases import quoted
from queueing_core.text.rota_cells import read_rota_cell
from queueing_core.text.scanner import could_be

MOST_CELLS = 300_000
LONGEST_CODE = 4  # characters
# What a program writes where a column had no heading, a rule, or the fence round a pasted table.
_NO_CONTENT = re.compile(r"Unnamed: \d+|[-=_]{4,}|```\w*")


class NotARota(Exception):
    """Why a sheet cannot be read as a rota."""


@dataclass(frozen=True)
class Sheet:
    """Its `rows` are all of one length. If it `is_turned`, they are the file's columns."""

    name: str
    rows: list[list[str]]
    is_turned: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def turned(self) -> "Sheet":
        return Sheet(self.name, [list(column) for column in zip(*self.rows, strict=True)], not self.is_turned)

    def line_of(self, row: int, column: int) -> int:
        """The number of the file's row that holds a cell."""
        return (column if self.is_turned else row) + 1


def sheet_of(grid: Grid) -> Sheet:
    if len(grid.cells) > MOST_ROWS or grid.cells.size > MOST_CELLS:
        limits = f"{MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
        raise InputError(grid.file, ..., f"it is past the limit of {limits} for a rota; keep fewer weeks")
    rows = [[_content_of(cell) for cell in row] for row in grid.cells.to_numpy().tolist()]
    by_number = dict(zip(grid.cells.index, rows, strict=True))
    for row, first, last in grid.merged:
        cells = by_number.get(row + 1, [])[first : last + 1]
        # A shift or leave holds for each day that it is merged across, as a title does not.
        if cells and cells[0] and could_be(read_rota_cell, cells[0]):
            by_number[row + 1][first : last + 1] = [cells[0]] * len(cells)
    return Sheet(grid.sheet, rows)


def _content_of(cell: str) -> str:
    cell = tidied(cell) if cell else ""
    return "" if _NO_CONTENT.fullmatch(cell) else cell


def filled(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell]


def most(texts: list[str], test: Callable[[str], object]) -> bool:
    """Whether over half of them pass."""
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


class LeftOut:
    """Texts by the reason for leaving them out, so that each reason takes one sentence."""

    def __init__(self) -> None:
        self._texts: dict[str, list[str]] = defaultdict(list)

    def add(self, what: str, *texts: str) -> None:
        self._texts[what] += filled(texts)

    def extend(self, other: "LeftOut") -> None:
        for what, texts in other._texts.items():
            self.add(what, *texts)

    def sentences(self) -> list[str]:
        return [f"{what} are left out: {quoted(texts)}." for what, texts in self._texts.items() if texts]
