"""What a column holds, judged from a sample of its values."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.words import says
from queueing_core.text.columns import decimal_mark, is_blank, read_length_column, read_number_column
from queueing_core.text.stamps import read_moments
from queueing_core.text.vocabulary import DAY

_LONGEST_VALUE = 60
_VALUE = re.compile(r"\W{0,3}\d|(?:[^\W\d]{2,10}[ ,.'/-]{1,2}){1,3}\d|(?:PT?|W|KW)\d")


@dataclass(frozen=True, eq=False)
class Column:
    """A sample of one column. `kind` is "date", "time", "length", "number" or "text"."""

    name: str
    kind: str
    values: Floats
    texts: pd.Series

    @property
    def known(self) -> Floats:
        return self.values[~np.isnan(self.values)]

    @property
    def is_label(self) -> bool:
        """A row number, a code or a phone number: digits that measure nothing."""
        steps = np.diff(self.known)
        if says(self.name, "id", "phone") and not (
            says(self.name, "channel") and self.known.max(initial=0) < 1e6
        ):
            return True
        if says(self.name, "offered", "count", "answered", "abandoned"):
            return False  # however its values happen to run
        if len(steps) and self.known.min() > 1e7 and np.mean(steps > 0) < 0.6:  # Unix times would ascend
            return True
        return bool(len(steps) > 3 and np.mean(np.abs(steps) == 1) > 0.9)

    @property
    def is_nearly_regular(self) -> bool:
        """Like the times of a counter that is read every few minutes, give or take."""
        gaps = np.abs(np.diff(self.known))
        gaps = gaps[gaps > 0]
        return len(gaps) >= 10 and bool(np.mean(np.abs(gaps / np.median(gaps) - 1) < 0.15) > 0.85)

    @property
    def step(self) -> float:
        """The spacing of the grid that the times keep to, or 0."""
        gaps = np.diff(np.unique(np.round(self.known)))
        gaps = np.where((gaps > 100) & (gaps % 60 == 59), gaps + 1, gaps)
        usual = float(pd.Series(gaps).mode()[0]) if len(gaps) else 0.0
        return (
            usual
            if usual >= 60 and np.mean(gaps == usual) >= 0.5 and np.mean(gaps % usual == 0) > 0.9
            else 0.0
        )


def is_length_name(name: str) -> bool:
    if says(name, "start", "end") and not says(name, "average", "duration", "total", "answered"):
        return bool(words.unit_in(name)) and not says(name, "interval")
    if says(name, "average", "duration", "total", "piece") or (
        words.unit_in(name) and not says(name, "interval")
    ):
        return not says(name, "date") or says(name, "average")
    return says(name, "wait", "handle") and not says(name, "start", "end", "arrival")


def _are_clocks(seconds: Floats) -> bool:
    """Just after midnight, times of day are as small as durations, but they move on with the rows."""
    if len(seconds) and np.quantile(seconds, 0.5, method="higher") > 7200:
        return True
    if len(seconds) < 2 or not np.ptp(seconds):
        return len(seconds) == 1
    if np.mean(np.diff(seconds) >= 0) > 0.8 and np.mean(np.diff(seconds) > 0) > 2 * np.mean(
        np.diff(seconds) < 0
    ):
        return True
    drift = np.corrcoef(np.unwrap(seconds, period=DAY), np.arange(len(seconds)))[0, 1]
    return bool(np.ptp(seconds) > 0.9 * DAY or (len(seconds) > 6 and abs(drift) > 0.9))


def _may_be_values(texts: list[str]) -> bool:
    """A quick look, since reading prose as dates is slow. Numbers, times and lengths are short, and have a
    digit near their start."""
    some = texts[:: len(texts) // 40 + 1]
    return sum(bool(len(text) <= _LONGEST_VALUE and _VALUE.match(text)) for text in some) > 0.5 * len(some)


def _sample(name: str, texts: pd.Series) -> Column:
    filled = ~is_blank(texts)
    if not _may_be_values(texts[filled].tolist()):
        return Column(name, "text", np.full(len(texts), np.nan), texts)

    def reads(values: Floats) -> bool:
        return bool(filled.any() and np.mean(~np.isnan(values[filled])) > 0.6)

    numbers = read_number_column(texts, decimal_mark(texts) or ".")
    timely = says(name, "date", "arrival", "start", "end", "interval") and not is_length_name(name)
    if reads(numbers) and says(name, "phone"):  # ten digits would pass for a Unix time
        return Column(name, "number", numbers, texts)
    if (
        reads(numbers)
        and not timely
        and (says(name, "id", "count", "channel") or not 30_000 < np.nanmedian(numbers) < 60_000)
    ):
        return Column(name, "number", numbers, texts)
    if is_length_name(name) and reads(lengths := read_length_column(texts)):
        return Column(name, "length", np.where(np.isnan(lengths), numbers, lengths), texts)
    moments = read_moments(texts)
    if reads(moments.days) and (
        not reads(numbers) or np.nanmax(moments.days) - np.nanmin(moments.days) < 20_000
    ):
        kind = "time" if np.nansum(moments.seconds) else "date"
        return Column(name, kind, moments.days * DAY + np.nan_to_num(moments.seconds), texts)
    if reads(numbers) and not (reads(moments.seconds) and texts[filled].str.match(r"0\d\.\d\d$").any()):
        return Column(name, "number", numbers, texts)
    lengths = read_length_column(texts)
    if reads(moments.seconds) and not is_length_name(name):
        clocks = moments.seconds[moments.seconds > 0]
        if not reads(lengths) or _are_clocks(clocks):
            return Column(
                name,
                "time",
                np.where(
                    np.mean(moments.seconds == 0) > 0.1 and moments.seconds == 0, np.nan, moments.seconds
                ),
                texts,
            )
    either = np.where(np.isnan(lengths), numbers, lengths)
    return Column(name, "length" if reads(either) else "text", either, texts)


def sample_columns(table: pd.DataFrame) -> list[Column]:
    rows = np.unique(
        np.concatenate(
            [
                np.arange(start, start + 400)
                for start in np.linspace(0, max(len(table) - 400, 0), 4).astype(int)
            ]
        )
    )
    sample = table.iloc[rows[rows < len(table)]].reset_index(drop=True)
    columns = [_sample(name, sample[name]) for name in table]
    for column in columns:  # one that is filled only for part of the file
        if not len(column.known) and is_blank(column.texts).all():
            filled = table[column.name][table[column.name] != ""] if len(table) > len(sample) else ()
            if (
                len(filled)
                and _sample(column.name, pd.Series(filled).iloc[:400].reset_index(drop=True)).kind == "number"
            ):
                columns[columns.index(column)] = Column(
                    column.name, "number", np.zeros(len(sample)), column.texts
                )
    return columns


def lengths_among(columns: list[Column]) -> list[Column]:
    """Those that could be lengths of time."""

    def could_be(column: Column) -> bool:
        is_code = says(column.name, "id", "phone", "tally", "measure") and not words.unit_in(column.name)
        return column.kind == "length" or (column.kind == "number" and not is_code)

    return [
        column
        for column in columns
        if could_be(column) and len(column.known) and not says(column.name, "rate")
    ]
