"""A table that is pasted or uploaded, on its way to becoming an input."""

from collections.abc import Callable
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.data import ListKind, ListReading
from queueing_ui.kit.numbers import listed
from queueing_ui.kit.spec import Rows

PASTED = "The pasted cells"


class Entered(NamedTuple):
    """The rows, a sentence for each thing done to them that could surprise, and their first date if any.
    One that `is_partial` fills only some of the table's columns, and leaves the others as they are. One that
    is more than rows is `whole`, and has a `summary` to check it by. A demand may show its `hours`."""

    rows: Rows
    remarks: tuple[str, ...] = ()
    first_date: str = ""
    is_partial: bool = False
    whole: Any = None
    summary: str = ""
    hours: str = ""


class TableEntry(NamedTuple):
    """`otherwise` says where a table that is refused may belong."""

    kind: ListKind
    convert: Callable[[ListReading], Entered]
    example: str
    otherwise: str = ""

    def entered(self, reading: ListReading, name: str = PASTED) -> Entered:
        if clash := reading.clash():
            raise InputError(name, ..., clash)
        return self.convert(reading)


def columns_in_words(reading: ListReading) -> list[str]:
    """What each column was taken for, and which were not used."""
    label_of = reading.kind.label_of
    used = [f"{each.title} as “{label_of(each.meaning)}”" for each in reading.columns if each.meaning]
    sentences = [f"Read {listed(used, most=len(used))}."] if used else []
    return sentences + unused_in_words(reading)


def unused_in_words(reading: ListReading) -> list[str]:
    unused = [f"{each.title} ({each.remark})" if each.remark else each.title for each in reading.unused]
    return [f"Not used: {listed(unused, most=len(unused))}."] if unused else []
