"""A finished reading tested against itself. The stages make their own checks as they go."""

import numpy as np
import pandas as pd

from queueing_core.data.logs import Log
from queueing_core.data.periods import Periods
from queueing_core.data.reading import Reading
from queueing_core.text.lengths import length_in_words
from queueing_core.text.vocabulary import DAY

_HOUR = 3600.0
_LONG_SERVICE = 4 * _HOUR
_SERVICE_ROLES = ("service", "end", "handle_time", "total_handle_time")
_MANY_AT_ONCE, _MOST_AT_ONCE = 30, 0.5  # customers, and their share of all
_MOST_UNUSABLE = 0.2  # of the lines


def check_reading(reading: Reading, periods: Periods, log: Log | None) -> None:
    _rate(reading, periods)
    _work_fits(reading, periods, log)
    _servers_implied(reading, periods)
    _rests_on_most(reading, periods, log)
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
    holds = rate * _HOUR <= 5 * most or is_brief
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
    if most > 0:
        found = f"service adds up to {work:,.0f} hours, and those at work were there for at most {most:,.0f}"
        reading.check(
            name, work <= most, found, "handle_seconds", f"{question} Or do they serve several at once?"
        )
    elif (
        service > _LONG_SERVICE and not reading.choices.units and any(map(reading.is_guessed, _SERVICE_ROLES))
    ):
        reading.ask(
            "handle_seconds",
            f"A service would take {length_in_words(service)}. {question}",
            about="long service",
        )


def _servers_implied(reading: Reading, periods: Periods) -> None:
    """A unit that is far too large keeps much of the whole file in service at one time."""
    service, count = periods.mean("work", "handled"), periods.rows["count"].sum()
    if not service or not periods.rate or reading.choices.handle_seconds or reading.choices.units:
        return
    at_once = periods.rate * service
    if reading.units and at_once > max(_MANY_AT_ONCE, _MOST_AT_ONCE * count):
        found = (
            f"at {length_in_words(service)} each, {at_once:,.0f} of the {count:,.0f} would be served at once"
        )
        reading.check("The servers implied are plausible", False, found, "units", "Is the unit right?")


def _rests_on_most(reading: Reading, periods: Periods, log: Log | None) -> None:
    totals = periods.rows.sum()
    served = totals["count"] - totals["abandoned"]
    for what, known in (("service time", totals["handled"]), ("wait", totals["waiters"])):
        if known and served > 0 and (log or "answered" not in reading.roles):
            found = (
                f"the {what} is known for {known:,.0f} of the {max(served, known):,.0f} who did not give up"
            )
            question = "Does another column give it, or say that the rest gave up?"
            holds = known >= 0.5 * served
            if what == "wait" and not holds:  # no plan rests on the wait, so this need not stop one
                reading.ask("roles", f"T{found[1:]}. {question}", about="few waits")
            else:
                reading.check("A figure rests on most rows", holds, found, question=question)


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
    reading.check(
        "Every line is accounted for", unusable <= _MOST_UNUSABLE * len(line), found, question=question
    )
