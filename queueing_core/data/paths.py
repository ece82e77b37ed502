"""Files on disk, read from start to finish."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from queueing_core.base import work
from queueing_core.base.errors import InputError, names_of, positive, whole
from queueing_core.base.limits import MAX_FILE_BYTES
from queueing_core.data.choices import Choices
from queueing_core.data.files import read_file
from queueing_core.data.interpreting import interpret
from queueing_core.data.records import Records
from queueing_core.data.tables import make_table
from queueing_core.text.dates import Order
from queueing_core.text.vocabulary import DAY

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

    `zone` moves the times to that zone's clock. Times that name no zone are taken as UTC, with a warning:
    leave `zone` out if they are local already. The hour that the clocks repeat in autumn holds both.
    """
    given = [path] if isinstance(path, (str, os.PathLike)) or not isinstance(path, Iterable) else list(path)
    if not given or not all(isinstance(each, (str, os.PathLike)) for each in given):
        raise InputError("path", path, "give the path of a file, or a list of them")
    if date_order not in (None, "dmy", "mdy", "ymd"):
        raise InputError("date_order", date_order, "give 'dmy', 'mdy' or 'ymd'")
    if header_row is not None:
        header_row = whole("header_row", header_row, 0)
    if not isinstance(sheet, str | None):
        raise InputError("sheet", sheet, "give the name of a sheet")
    if not isinstance(zone, str | None):
        raise InputError("zone", zone, "give a name such as Europe/London")
    if not isinstance(columns, Mapping | None):
        raise InputError("columns", columns, "give a dictionary from roles to the names of columns")
    if only is not None and not (isinstance(only, tuple | list) and len(only) == 2):
        raise InputError("only", only, "give the name of a column and a value")
    roles = {role: _one_or_more(f"columns[{role!r}]", names) for role, names in (columns or {}).items()}
    choices = Choices(
        roles=roles,
        only=((only[0], only[1]),) if only else (),
        date_order=date_order,
        zone=zone,
        streams=_one_or_more("streams", streams),
    )
    records = read_paths([Path(each) for each in given], choices, sheet, header_row)
    for question in records.questions:
        if question.choice not in ("handle_seconds", "units", "includes_wait", "outcomes"):
            warnings.warn(question.text, stacklevel=2)
    return arrivals_by_period(records, interval)


def _one_or_more(field: str, names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else names_of(field, names, "give a name, or a list of names")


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
