"""Demand by month or week, from a table that is pasted or uploaded."""

import re
from functools import partial

from queueing_core import InputError
from queueing_core.data import ListColumn, ListKind, ListReading, Meaning, is_heading_of, is_number
from queueing_core.text import could_be, read_date, read_month, read_share
from queueing_ui.kit.entry import PASTED, Entered, TableEntry
from queueing_ui.topics.hiring.inputs import BY_PERIOD
from queueing_ui.topics.operation.columns import SERVICE_TIMES, service_times, with_units


def _names_a_period(cell: str) -> bool:
    is_a_week = re.fullmatch(r"(?i)(?:w|wk|week|kw) ?\d+", cell)
    return bool(is_a_week) or (
        not is_number(cell) and (could_be(read_month, cell) or could_be(read_date, cell))
    )


def _by_values(columns: list[ListColumn]) -> list[ListColumn]:
    """The first column of several names the periods, and the first of numbers after it is the demand."""
    for column in columns:
        taken = {each.meaning for each in columns}
        if column.meaning or column.remark or not column.filled or is_heading_of(column.heading, "total"):
            continue
        are_numbers = column.share_that(is_number) > 0.5
        if "period" not in taken and column.place == 0 and len(columns) > 1:
            columns[0] = column.taken_for(
                "period", "guess" if are_numbers else "sure", "it holds numbers" if are_numbers else ""
            )
        elif "arrivals" not in taken and are_numbers:
            is_clear = column.place == len(columns) - 1
            remark = "" if is_clear else "no heading says which column holds the demand"
            columns[column.place] = column.taken_for("arrivals", "sure" if is_clear else "guess", remark)
        elif not column.heading:
            columns[column.place] = column.taken_for("", "open", "it has no heading")
    return with_units(columns)


def _entered(reading: ListReading) -> Entered:
    if not reading.of("arrivals"):
        raise InputError(PASTED, ..., "no column is taken for the demand in each period; say which it is")
    columns = (
        reading.cells("period"),
        reading.cells("arrivals"),
        service_times(reading),
        reading.cells("shrinkage"),
    )
    return Entered(BY_PERIOD.check(list(zip(*columns, strict=True))))


PERIODS_ENTRY = TableEntry(
    ListKind(
        meanings=[
            Meaning("period", "Period", lambda _: True),
            Meaning("arrivals", "Demand", is_number, is_a_count=True),
            *SERVICE_TIMES,
            Meaning("shrinkage", "Shrinkage", partial(could_be, read_share)),
        ],
        by_values=_by_values,
        labels_a_row=_names_a_period,
        of_numbers=True,
    ),
    _entered,
    example="January\t27000\nFebruary\t25400",
)
