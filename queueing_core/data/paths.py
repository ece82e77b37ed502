"""Files on disk, read from start to finish."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from queueing_core.base import work
from queueing_core.base.errors import InputError, positive, whole
from queueing_core.base.limits import MAX_FILE_BYTES
from queueing_core.data.choices import Choices
from queueing_core.data.files import read_file
from queueing_core.data.interpreting import interpret
from queueing_core.data.moments import DAY, Order
from queueing_core.data.records import Records
from queueing_core.data.tables import make_table

AnyPath = str | os.PathLike[str]


def read_paths(
    paths: Sequence[Path],
    choices: Choices,
    sheet: str = "",
    header_row: int | None = None,
    wide: bool | None = None,
) -> Records:
    grids = []
    for path in work.steps(paths, 0.5):
        with path.open("rb") as file:
            size = path.stat().st_size or MAX_FILE_BYTES  # a pipe has no size
            grids += read_file(path.name, file.read(min(size, MAX_FILE_BYTES) + 1))
    return interpret(make_table(grids, sheet, header_row, wide), choices)


def read_demand(
    path: AnyPath | Iterable[AnyPath],
    *,
    sheet: str = "",
    header_row: int | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    only: tuple[str, str] | None = None,
    date_order: Order | None = None,
    zone: str | None = None,
    interval: float | None = None,
    streams: Iterable[str] = (),
) -> pd.Series:
    """The arrivals in each period of a log or an interval report, indexed by the period's start.

    What is not given is guessed, and a doubt that bears on the counts is a warning. `columns` names the
    column, or the columns to add up, for a role. `only` keeps the rows where a column has a value.
    `interval` is in seconds, and gathers the file's periods into longer ones. `streams` keeps some of
    the queues, channels or activities.
    """
    given = [path] if isinstance(path, (str, os.PathLike)) or not isinstance(path, Iterable) else list(path)
    if not given or not all(isinstance(each, (str, os.PathLike)) for each in given):
        raise InputError("path", path, "give the path of a file, or a list of them")
    if date_order not in (None, "dmy", "mdy", "ymd"):
        raise InputError("date_order", date_order, "give 'dmy', 'mdy' or 'ymd'")
    if header_row is not None:
        header_row = whole("header_row", header_row, 0)
    roles = {
        role: (names,) if isinstance(names, str) else tuple(names) for role, names in (columns or {}).items()
    }
    choices = Choices(
        roles=roles,
        only=only,
        date_order=date_order,
        zone=zone,
        streams=(streams,) if isinstance(streams, str) else tuple(streams),
    )
    records = read_paths([Path(each) for each in given], choices, sheet, header_row)
    for question in records.questions:
        if question.choice not in ("handle_seconds", "units", "includes_wait", "outcomes"):
            warnings.warn(question.text, stacklevel=2)
    return arrivals_by_period(records, interval)


def arrivals_by_period(records: Records, interval: float | None = None) -> pd.Series:
    periods = records.periods
    if not (records.dated and periods.timed):
        raise InputError("path", ..., "the file has no dates; name the column that holds them in `columns`")
    starts = periods.rows["start"]
    if interval is not None:
        length = periods.length or DAY
        if positive("interval", interval) % length:
            raise InputError(
                "interval", interval, f"give a multiple of the file's periods of {length:g} seconds"
            )
        starts = starts // interval * interval
    counts = periods.rows["count"].groupby(starts).sum()
    return pd.Series(
        counts.to_numpy(), pd.to_datetime(counts.index, unit="s").rename("start"), name="arrivals"
    )
