"""What was understood of a table's cells, which stay as they were typed, and what is still in doubt."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from queueing_core import InputError
from queueing_core.text import Ambiguous, Context, currency_in
from queueing_ui.kit.spec import Rows, Spec

_MOST_SHOWN, _MOST_ASKED = 8, 3


class CellQuestion(NamedTuple):
    """About every cell of a column that holds one text. `answers` has the table as each reading would leave
    it."""

    text: str
    answers: dict[str, Rows]


def _distinct_cells(table: Spec, rows: Rows) -> Iterator[tuple[int, Spec, str]]:
    for place, column in enumerate(table.columns.values()):
        if column.kind != "text" or column.understand:
            texts = dict.fromkeys(row[place].strip() for row in rows)
            yield from ((place, column, text) for text in texts if text and not column.is_blank(text))


def _spelling(text: str) -> str:
    return "".join(text.lower().split()).replace(",", "").replace("–", "-")


def understood_in(table: Spec, rows: Rows, context: Context) -> str:
    """A sentence on the cells that say something else than would be written for them. Empty if there are
    none."""
    found = []
    for _, column, text in _distinct_cells(table, rows):
        if column.kind in ("text", "time", "share", "clock"):
            try:
                written = column.write(column.read(text, context), 6)
            except InputError:  # the answer explains it, or it is asked about
                continue
            if _spelling(written) != _spelling(text) and (column.kind != "time" or text[-1].isdigit()):
                found.append(f"{column.label} “{text}” as {written}")
    more = f" And {len(found) - _MOST_SHOWN:,} more." if len(found) > _MOST_SHOWN else ""
    return f"Read: {'. '.join(found[:_MOST_SHOWN])}.{more}" if found else ""


def _doubts(table: Spec, rows: Rows, context: Context) -> Iterator[tuple[int, str, Ambiguous]]:
    for place, column, text in _distinct_cells(table, rows):
        try:
            column.read(text, context)
        except Ambiguous as doubt:
            yield place, text, doubt
        except InputError:  # the answer explains it
            continue


def currencies_in(table: Spec, rows: Rows) -> set[str]:
    return {currency_in(text) for _, column, text in _distinct_cells(table, rows) if column.is_price} - {""}


def refusals_in(table: Spec, rows: Rows) -> list[str]:
    """A sentence for each text that has no meaning."""
    found = []
    for _, column, text in _distinct_cells(table, rows):
        try:
            column.read(text)
        except Ambiguous:  # it is asked about
            continue
        except InputError as error:
            found.append(str(error))
    return found


def questions_in(table: Spec, rows: Rows, context: Context) -> list[CellQuestion]:
    """The first few."""
    return [
        CellQuestion(
            f"{doubt.field} “{text}”: which do you mean?",
            {reading: _with_cells(table, rows, place, text, reading) for reading in doubt.readings},
        )
        for place, text, doubt in islice(_doubts(table, rows, context), _MOST_ASKED)
    ]


def with_guesses(
    table: Spec, rows: Rows, context: Context, even_unsafe: bool = False
) -> tuple[Rows, list[Ambiguous]]:
    """Where nobody can be asked: the rows with each doubt settled that has a safe guess, and those doubts."""
    settled = []
    for place, text, doubt in list(_doubts(table, rows, context)):
        if doubt.has_guess or even_unsafe:
            rows = _with_cells(table, rows, place, text, doubt.readings[0])
            settled.append(doubt)
    return rows, settled


def _with_cells(table: Spec, rows: Rows, place: int, old: str, new: str) -> Rows:
    return table.check(
        [(*row[:place], new, *row[place + 1 :]) if row[place].strip() == old else row for row in rows]
    )
