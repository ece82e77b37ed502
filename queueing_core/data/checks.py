"""A finished reading tested against itself. The stages make their own checks as they go."""

import numpy as np
import pandas as pd

from queueing_core.data import words
from queueing_core.data.columns import Column, lengths_among, sample_columns
from queueing_core.data.logs import Log
from queueing_core.data.moments import DAY
from queueing_core.data.periods import Periods
from queueing_core.data.reading import Reading
from queueing_core.data.report_roles import is_bucket

_HOUR = 3600.0


def check_reading(reading: Reading, periods: Periods, log: Log | None) -> None:
    _rate(reading, periods)
    _work_fits(reading, periods, log)
    _rests_on_most(reading, periods, log)
    columns = sample_columns(reading.table.cells)
    _one_kind_of_row(reading, columns, is_log=log is not None)
    if log:
        _unused_count(reading, periods, columns)
    _missing_service(reading, periods, columns)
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


def _unused(reading: Reading, columns: list[Column]) -> list[Column]:
    used = {name for names in reading.roles.values() for name in names}
    return [column for column in columns if column.name not in used]


def _one_kind_of_row(reading: Reading, columns: list[Column], is_log: bool) -> None:
    """Calls out are not arrivals, and a report with a row for each measure cannot be added up."""
    if reading.choices.only or reading.choices.streams:
        return
    rivals = ("outbound",) if is_log else ("outbound", "answered", "abandoned", "wait", "handle")
    for column in columns:
        if column.kind != "text" or (column.name,) == reading.roles.get("outcome"):
            continue
        values = column.texts.unique().tolist()
        if len(values) > 30:
            continue
        others = [value for value in values if words.says(value, *rivals)]
        wanted = [
            value for value in values if words.says(value, "inbound", "offered") and value not in others
        ]
        texts = reading.table.cells[column.name]
        if all(some and reading.kept[texts.isin(some)].any() for some in (wanted, others)):
            found = f"rows whose {column.name} is {others[0]} are counted along with {wanted[0]}"
            if (column.name,) == reading.roles.get("stream"):
                choice, question = "streams", f"Keep only {wanted[0]}?"
            else:
                choice, question = "roles", f"To keep only {wanted[0]}, make {column.name} the stream."
            reading.check("The rows are all arrivals", False, found, choice, question)
            return


def _unused_count(reading: Reading, periods: Periods, columns: list[Column]) -> None:
    """Times with nothing but a count beside them may be a report, however unevenly they are spaced."""
    if (
        reading.choices.kind
        or {"id", "wait", "end"} & reading.roles.keys()
        or periods.mean("work", "handled")
    ):
        return
    for column in _unused(reading, columns):
        is_count = column.kind == "number" and words.says(column.name, "count", "offered")
        if is_count and not column.is_label and column.known.sum() > 1.5 * len(column.known):
            found = f"each row is taken as one customer, but {column.name} looks like a count"
            reading.check("No unused column is the count", False, found, "kind", "Is each row a period?")
            return


def _missing_service(reading: Reading, periods: Periods, columns: list[Column]) -> None:
    if periods.mean("work", "handled") or reading.choices.handle_seconds:
        return
    if any(question.choice == "units" for question in reading.questions):
        return
    counts = [
        c
        for c in columns
        if c.name in reading.roles.get("count", ()) and words.says(c.name, "count", "offered", "total")
    ]
    likely = [
        c.name
        for c in lengths_among(_unused(reading, columns))
        if _looks_like_a_length(c) and not any(_is_part(c, count) for count in counts)
    ]
    if likely:
        found = f"no service or handle time was found, but {' or '.join(likely[:4])} could be one"
        reading.check(
            "No unused column is the missing figure", False, found, question="Is it the handle time?"
        )
    question = "The file has no service or handle time. How long does one customer take?"
    if {"arrival", "end"} <= reading.roles.keys() and "start" not in reading.roles:
        first, last = reading.roles["arrival"][0], reading.roles["end"][0]
        question += (
            f" The time from {first} to {last} is not used: if it is all waiting, make {last} the start; "
            f"if it is all service, make {first} the start."
        )
    reading.ask("handle_seconds", question)


def _is_part(column: Column, count: Column) -> bool:
    """Whether it counts some of the arrivals: it is never more than they are, and grows with them."""
    pairs = pd.DataFrame({"part": column.values, "whole": count.values}).dropna()
    if column.kind != "number" or len(pairs) < 12 or (pairs["part"] > pairs["whole"]).any():
        return False
    return bool(pairs.corr().iloc[0, 1] > 0.5)


def _looks_like_a_length(column: Column) -> bool:
    counts = words.says(column.name, "count", "offered", "answered", "abandoned", "staff", "compass")
    if counts or column.is_label or is_bucket(column.name) or words.says(column.name, "wait"):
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
