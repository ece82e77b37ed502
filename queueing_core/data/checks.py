"""A finished reading tested against itself. The stages make their own checks as they go."""

import numpy as np
import pandas as pd

from queueing_core.data import words
from queueing_core.data.columns import Column, lengths_among, sample_columns
from queueing_core.data.logs import Log
from queueing_core.data.moments import DAY
from queueing_core.data.periods import Periods
from queueing_core.data.reading import Reading

_HOUR = 3600.0


def check_reading(reading: Reading, periods: Periods, log: Log | None) -> None:
    _rate(reading, periods)
    _work_fits(reading, periods, log)
    _rests_on_most(reading, periods, log)
    _missing_service(reading, periods)
    _every_line(reading)


def _rate(reading: Reading, periods: Periods) -> None:
    rows, rate = periods.rows, periods.rate
    if not rate or not periods.timed or (periods.length or DAY) > _HOUR:
        return
    most = rows["count"].groupby(rows["start"] // _HOUR).sum().max()
    hours = rows["open"].sum() / _HOUR
    is_brief = (
        min(np.ptp(rows["start"]), np.ptp(rows["start"] % DAY)) < 2 * _HOUR
    )  # a short watch, on one day or several
    found = (
        f"{rows['count'].sum():,.0f} in {hours:,.3g} open hours is {rate * _HOUR:,.3g} "
        f"an hour; the busiest hour had {most:,.0f}"
    )
    holds = rate * _HOUR <= 5 * most or is_brief or reading.choices.absent
    reading.check("The rate fits the counts", holds, found, "absent", "Was it open, and empty, in the lulls?")


def _work_fits(reading: Reading, periods: Periods, log: Log | None) -> None:
    rows, service = periods.rows, periods.mean("work", "handled")
    if not service or reading.choices.handle_seconds:
        return
    work, name = rows["work"].sum() / _HOUR, "The work fits the servers and the hours"
    question = (
        "Is that time of work, or time that passed? Give the service time, or choose its column or unit."
    )
    most = (rows["staff"] * rows["open"]).sum() / _HOUR
    if log and (log.server >= 0).any():
        most = len(np.unique(log.server[log.server >= 0])) * (rows["open"].sum() + service) / _HOUR
    is_told = any(
        role in reading.choices.roles for role in ("service", "end", "handle_time", "total_handle_time")
    )
    if most > 0:  # three times over allows for chats held at once
        found = f"service adds up to {work:,.0f} hours, and those at work were there for at most {most:,.0f}"
        reading.check(name, work <= 3 * most or is_told, found, "handle_seconds", question)
    elif service > 4 * _HOUR and not is_told and not reading.choices.units:
        reading.check(
            name, False, f"a service would take {service / _HOUR:,.1f} hours", "handle_seconds", question
        )


def _rests_on_most(reading: Reading, periods: Periods, log: Log | None) -> None:
    totals = periods.rows.sum()
    served = totals["count"] - totals["abandoned"]
    for what, known in (("service time", totals["handled"]), ("wait", totals["waiters"])):
        if known and served > 0 and (log or "answered" not in reading.roles):
            found = (
                f"the {what} is known for {known:,.0f} of the {max(served, known):,.0f} who did not give up"
            )
            question = "Does another column give it, or say that the rest gave up?"
            reading.check("A figure rests on most rows", known >= 0.5 * served, found, question=question)


def _missing_service(reading: Reading, periods: Periods) -> None:
    if periods.mean("work", "handled") or reading.choices.handle_seconds:
        return
    if any(question.choice == "units" for question in reading.questions):
        return
    used = {name for names in reading.roles.values() for name in names}
    unused = lengths_among(
        sample_columns(reading.table.cells[[name for name in reading.table.cells if name not in used]])
    )
    likely = [c.name for c in unused if _looks_like_a_length(c)]
    if likely:
        found = f"no service or handle time was found, but {' or '.join(likely[:4])} could be one"
        reading.check(
            "No unused column is the missing figure", False, found, question="Is it the handle time?"
        )
    reading.ask("handle_seconds", "The file has no service or handle time. How long does one customer take?")


def _looks_like_a_length(column: Column) -> bool:
    if column.is_label or words.says(
        column.name, "wait", "count", "offered", "answered", "abandoned", "staff"
    ):
        return False
    known = column.known
    return column.kind == "length" or bool(
        known.min() >= 0 and np.ptp(known) and (known.mean() > 20 or (known % 1).any())
    )


def _every_line(reading: Reading) -> None:
    """A row spread over several of the table's counts as used if any part of it is."""
    table = reading.table
    line = np.cumsum((np.diff(table.row, prepend=-1) != 0) | (np.diff(table.source, prepend=-1) != 0))
    joined = reading.owner != np.arange(len(line))
    fate = pd.Series(np.select([reading.kept, joined], [0, 1], 2))
    if line[-1] < len(line):
        fate = fate.groupby(line).min()
    used, joined_lines, skipped = np.bincount(fate, minlength=3)
    found = (
        f"{table.lines:,} lines: {used:,} used, {joined_lines:,} joined, {table.layout_lines:,} "
        f"layout, {skipped:,} skipped or filtered"
    )
    unusable = sum(
        note.count for note in reading.notes if note.action == "skipped" and "it has no" in note.reason
    )
    question = "Many have no usable time or count. Are the columns and the order of dates right?"
    reading.check("Every line is accounted for", unusable <= 0.2 * len(line), found, question=question)
