"""A short table that is named to the command, read as the pages read it."""

import sys
from collections.abc import Sequence
from pathlib import Path

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.data import NOT_USED, ListReading, read_list
from queueing_ui.kit.entry import Entered, TableEntry, columns_in_words

_UNUSED = "unused"


def meanings_of(entry: TableEntry) -> list[str]:
    return [*(meaning.name for meaning in entry.kind.meanings), _UNUSED]


def _told(
    reading: ListReading, entry: TableEntry, pairs: Sequence[tuple[str, str]], flag: str
) -> ListReading:
    places = {str(column.place + 1): column.place for column in reading.columns}
    places |= {column.title.casefold(): column.place for column in reading.columns}
    for meaning, name in pairs:
        if meaning not in meanings_of(entry):
            raise InputError(flag, meaning, f"choose one of {', '.join(meanings_of(entry))}")
        if name.casefold() not in places:
            raise InputError(flag, name, f"choose one of {', '.join(each.title for each in reading.columns)}")
    return reading.told(
        {places[name.casefold()]: NOT_USED if meaning == _UNUSED else meaning for meaning, name in pairs}
    )


def reading_of(path: Path, entry: TableEntry, told: Sequence[tuple[str, str]], flag: str) -> ListReading:
    """`told` pairs a meaning with a column, as the `flag` gives them."""
    with path.open("rb") as file:
        reading = read_list(entry.kind, str(path), file.read(limits.MAX_FILE_BYTES + 1))
    return _told(reading, entry, told, flag)


def doubts_in(reading: ListReading) -> list[str]:
    return [f"{column.title} is a guess: {column.remark}." for column in reading.doubtful]


def entered_from(
    path: Path, entry: TableEntry, told: Sequence[tuple[str, str]], flag: str, accepts_all: bool
) -> Entered:
    """It prints the reading on standard error."""
    reading = reading_of(path, entry, told, flag)
    for column in reading.columns:
        if column.certainty == "open" and not accepts_all:
            guess = entry.kind.label_of(column.meaning)
            remedy = (
                f"what is {column.title}? It is in doubt, since {column.remark}. Say with {flag} "
                f"MEANING={column.place + 1}, or take it as “{guess}” with --accept"
            )
            raise InputError(str(path), ..., remedy)
    entered = entry.entered(reading, str(path))
    said = (*columns_in_words(reading), *doubts_in(reading), *reading.left_out, *entered.remarks)
    for sentence in dict.fromkeys(said):
        print(f"{path.name}: {sentence}", file=sys.stderr)
    return entered
