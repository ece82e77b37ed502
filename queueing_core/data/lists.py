"""Short tables whose rows become the rows of an input: demand by interval, staff, demand by month.

A heading is matched as a whole, by `headings.toml`, and then checked against the values beneath it. Every
column ends up used, named as not used, or asked about.
"""

import datetime
import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from itertools import pairwise
from typing import Literal, NamedTuple

from queueing_core.data import words
from queueing_core.data.list_rows import ListRows, is_number, rows_in

_HEADINGS = {
    name: re.compile("|".join(patterns))
    for name, patterns in tomllib.loads(files(__package__).joinpath("headings.toml").read_text("utf-8"))[
        "headings"
    ].items()
}
_UNIT = re.compile(
    r"\s*[(\[](?:[^\w()\[\]]*|h|hrs|hours|paid|[a-z]{3}|h*:?mm(?::ss)?|\W? ?/ ?h(?:ou)?r?)[)\]]", re.I
)
_LARGEST_COUNT = 999  # a larger whole number under a vague heading is a staff number
_SERIAL_ZERO, _SERIAL_DAYS = datetime.date(1899, 12, 30), range(40_000, 60_000)

NOT_USED = ""
# "guess" is safe to go on with where nobody can be asked, and "open" is not.
Certainty = Literal["sure", "guess", "open"]


def is_heading_of(heading: str, *names: str) -> bool:
    """Whether the whole heading is one of those listed under any of these names.

    >>> is_heading_of("AHT (sec)", "service"), is_heading_of("Holiday hours", "hours")
    (True, False)
    """
    said = words.plain(_UNIT.sub("", heading)).split()
    without_unit = said[:-1] if len(said) > 1 and words.unit_in(heading) and "service" in names else said
    if without_unit[-1:] == ["in"] and without_unit != said:
        without_unit = without_unit[:-1]
    return any(_HEADINGS[name].fullmatch(" ".join(each)) for name in names for each in (said, without_unit))


@dataclass(frozen=True)
class Meaning:
    """What a column may be taken for. `fits` says whether a cell could be that. It is known by the headings
    listed under its `name`, unless it has `is_named` to say so. One that `repeats` may have many columns."""

    name: str
    label: str
    fits: Callable[[str], bool]
    repeats: bool = False
    is_a_count: bool = False
    is_named: Callable[[str], bool] | None = None

    def heads(self, heading: str) -> bool:
        if self.is_named:
            return self.is_named(heading)
        return self.name in _HEADINGS and is_heading_of(heading, self.name)

    def is_hinted_by(self, heading: str) -> bool:
        hints = _HEADINGS.get(f"{self.name}_words")
        return bool(hints and any(map(hints.fullmatch, words.plain(heading).split())))


class ListColumn(NamedTuple):
    """`remark` says why it is not used, or what is in doubt."""

    place: int
    heading: str
    cells: tuple[str, ...]
    meaning: str = NOT_USED
    certainty: Certainty = "sure"
    remark: str = ""

    @property
    def title(self) -> str:
        return self.heading or f"Column {self.place + 1}"

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def share_that(self, fits: Callable[[str], bool]) -> float:
        """Of the cells that are filled."""
        return sum(map(fits, self.filled)) / len(self.filled) if self.filled else 1.0

    def taken_for(self, meaning: str, certainty: Certainty = "sure", remark: str = "") -> "ListColumn":
        return self._replace(meaning=meaning, certainty=certainty, remark=remark)


@dataclass(frozen=True)
class ListKind:
    """`by_values` settles what the headings left open. Where its rows may run across, `labels_a_row` says
    whether a cell could be the first of a row. A kind `of_numbers` may have only spaces between its cells.
    One with layouts of its own has `make_rows`, which is given the file's name and content."""

    meanings: Sequence[Meaning]
    by_values: Callable[[list[ListColumn]], list[ListColumn]]
    labels_a_row: Callable[[str], bool] | None = None
    of_numbers: bool = False
    make_rows: Callable[[str, bytes], ListRows] | None = None

    def label_of(self, meaning: str) -> str:
        return next((each.label for each in self.meanings if each.name == meaning), "Not used")


@dataclass(frozen=True)
class ListReading:
    """`lines` has each row's number in the file, and `left_out` a sentence for each that holds no data.
    `key` has the codes that the file explains, each with its meaning."""

    kind: ListKind
    columns: tuple[ListColumn, ...]
    lines: tuple[int, ...]
    left_out: tuple[str, ...]
    key: tuple[tuple[str, str], ...] = ()

    def of(self, *meanings: str) -> list[ListColumn]:
        return [column for column in self.columns if column.meaning in meanings]

    def cells(self, meaning: str) -> tuple[str, ...]:
        """Of the first column with that meaning, or empty ones."""
        columns = self.of(meaning)
        return columns[0].cells if columns else ("",) * len(self.lines)

    @property
    def doubtful(self) -> list[ListColumn]:
        return [column for column in self.columns if column.certainty != "sure"]

    @property
    def unused(self) -> list[ListColumn]:
        return [column for column in self.of(NOT_USED) if column.certainty == "sure"]

    def told(self, meanings: Mapping[int, str]) -> "ListReading":
        """With what the user says that the columns at these places are."""
        columns = [
            column.taken_for(meanings[column.place]) if column.place in meanings else column
            for column in self.columns
        ]
        return replace(self, columns=tuple(columns))

    def clash(self) -> str:
        """A sentence, if two columns are taken for what only one can be."""
        for meaning in self.kind.meanings:
            if not meaning.repeats and len(columns := self.of(meaning.name)) > 1:
                titles = " and ".join(column.title for column in columns)
                return f"{titles} are each taken for “{meaning.label}”, which only one can be"
        return ""


def _is_an_identifier(column: ListColumn) -> bool:
    if not all(cell.isdecimal() for cell in column.filled) or len(set(column.filled)) < len(column.filled):
        return False
    numbers = [int(cell[:18]) for cell in column.filled]
    counts_up = len(numbers) > 1 and all(later == number + 1 for number, later in pairwise(numbers))
    return counts_up or min(numbers, default=0) > _LARGEST_COUNT


def _as_a_date(cell: str) -> str:
    """A spreadsheet's number for a day, where a date has lost its format."""
    is_serial = len(cell) == 5 and cell.isdecimal() and int(cell) in _SERIAL_DAYS
    return (_SERIAL_ZERO + datetime.timedelta(int(cell))).isoformat() if is_serial else cell


def _by_heading(column: ListColumn, meanings: Sequence[Meaning]) -> ListColumn:
    named = [meaning for meaning in meanings if meaning.heads(column.heading)]
    if not named:
        return column
    if not any(column.share_that(meaning.fits) for meaning in named):
        as_dates = column._replace(cells=tuple(map(_as_a_date, column.cells)))
        if any(as_dates.share_that(meaning.fits) for meaning in named):
            column = as_dates
    best = max(named, key=lambda meaning: column.share_that(meaning.fits))
    if column.share_that(best.fits):
        return column.taken_for(best.name)
    remark = f"its values, such as “{column.filled[0][:30]}”, do not suit “{best.label}”"
    is_an_amount = column.share_that(is_number) == 1 and not best.fits("1")  # such as days of leave a year
    return column.taken_for(NOT_USED, "sure" if is_an_amount else "open", remark)


def _by_a_word(column: ListColumn, meanings: Sequence[Meaning]) -> ListColumn:
    for meaning in meanings:
        suits = column.filled and column.share_that(meaning.fits) == 1 and not _is_an_identifier(column)
        if suits and meaning.is_hinted_by(column.heading):
            return column.taken_for(meaning.name, "open", f"it may be “{meaning.label}”, or something else")
    return column


def _matched(rows: ListRows, kind: ListKind) -> list[ListColumn]:
    columns = [
        _by_heading(ListColumn(place, heading, cells), () if place in rows.set_aside else kind.meanings)
        for place, (heading, cells) in enumerate(zip(rows.headings, rows.columns, strict=True))
    ]
    for meaning in kind.meanings:
        same = [column for column in columns if column.meaning == meaning.name]
        if len(same) > 1 and not meaning.repeats:
            remark = f"{' and '.join(column.title for column in same)} could each be “{meaning.label}”"
            columns[same[0].place] = same[0].taken_for(meaning.name, "guess", remark)
            for column in same[1:]:
                columns[column.place] = column.taken_for(NOT_USED, "guess", remark)
    for column in columns:
        if not column.meaning and not column.remark and column.place not in rows.set_aside:
            taken = {each.meaning for each in columns}
            free = [meaning for meaning in kind.meanings if meaning.repeats or meaning.name not in taken]
            columns[column.place] = _by_a_word(column, free)
    return columns


def _without_thousands(column: ListColumn) -> ListColumn:
    """A count with a full stop before three figures, and never before more or fewer, is in thousands."""
    dotted = [cell for cell in column.filled if "." in cell]
    if not dotted or not all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell) for cell in dotted):
        return column
    cells = tuple(cell.replace(".", "") for cell in column.cells)
    return column._replace(cells=cells).taken_for(
        column.meaning, "guess", f"{dotted[0]} is read as thousands"
    )


def read_list(kind: ListKind, name: str, content: bytes) -> ListReading:
    """What each column of a file, or of pasted cells, is taken for."""

    def is_heading(cell: str) -> bool:
        return any(meaning.heads(cell) for meaning in kind.meanings)

    if kind.make_rows:
        rows = kind.make_rows(name, content)
    else:
        rows = rows_in(name, content, is_heading, kind.labels_a_row, kind.of_numbers)
    columns = kind.by_values(_matched(rows, kind))
    counts = {meaning.name for meaning in kind.meanings if meaning.is_a_count}
    columns = [_without_thousands(column) if column.meaning in counts else column for column in columns]
    return ListReading(kind, tuple(columns), rows.lines, rows.left_out, rows.key)
