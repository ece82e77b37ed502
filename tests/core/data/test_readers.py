"""Dates and durations, written out and read back."""

import csv
import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from queueing_core.data.files import read_file
from queueing_core.text.columns import read_length_column, read_number_column
from queueing_core.text.stamps import read_moments
from queueing_core.text.vocabulary import DAY
from tests.core.data.exports import hms, ms

few = settings(max_examples=20)
DATES = {
    "%Y-%m-%d": None, "%Y/%m/%d": None, "%Y%m%d": None, "%d %b %Y": None, "%A, %B %d, %Y": None,
    "%d-%b-%y": None, "%d/%m/%Y": "dmy", "%d.%m.%y": "dmy", "%m/%d/%Y": "mdy", "%m-%d-%y": "mdy",
}  # fmt: skip
CLOCKS = (" %H:%M:%S", "T%H:%M:%S", " %I:%M:%S %p", " %I:%M:%S%p", " %H.%M.%S", " %H:%M:%S.000")
DURATIONS = (
    hms,
    ms,
    lambda seconds: str(dt.timedelta(seconds=seconds)),
    lambda seconds: f"{hms(seconds)},000",
    lambda seconds: f"{seconds // 60}m {seconds % 60}s",
    lambda seconds: f"PT{seconds // 3600}H{seconds % 3600}S",
    lambda seconds: f"{seconds * 1000} ms",
)
stamps = st.lists(
    st.integers(0, 2**31).map(lambda seconds: dt.datetime(1970, 1, 1) + dt.timedelta(seconds=seconds)),
    min_size=1,
    max_size=20,
)


def column(texts):
    return pd.Series(list(texts), dtype="str")


def since_1970(moments):
    return [(moment - dt.datetime(1970, 1, 1)).total_seconds() for moment in moments]


@settings(max_examples=40)
@given(stamps, st.sampled_from(list(DATES)), st.sampled_from(CLOCKS))
def test_a_stamp_reads_back(moments, date, clock):
    found = read_moments(column(moment.strftime(date + clock) for moment in moments), DATES[date])
    assert (found.days * DAY + found.seconds).tolist() == since_1970(moments)


@few
@given(stamps, st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_a_date_is_right_or_in_doubt(moments, date):
    found = read_moments(column(moment.strftime(date) for moment in moments))
    assert bool(found.doubtful) == (
        all(m.day <= 12 for m in moments) and any(m.day != m.month for m in moments)
    )
    assert found.doubtful or found.days.tolist() == [seconds // DAY for seconds in since_1970(moments)]


@few
@given(st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(DURATIONS)), min_size=1, max_size=30))
def test_durations_read_back_even_when_mixed(pairs):
    found = read_length_column(column(spelling(seconds) for seconds, spelling in pairs))
    assert found.tolist() == pytest.approx([seconds for seconds, _ in pairs])


@few
@given(st.lists(st.integers(0, 10**10), min_size=1), st.sampled_from([",.", ".,", " ,", "'."]))
def test_grouped_numbers_read_back(cents, marks):
    texts = (f"{each / 100:,.2f}".translate(str.maketrans(",.", marks)) for each in cents)
    assert read_number_column(column(texts), marks[1]).tolist() == [each / 100 for each in cents]


@few
@given(st.lists(st.text("0123456789:/.,-+ TZapmhse٣²", max_size=22) | st.text(max_size=8), min_size=1))
def test_any_text_is_a_value_or_unknown(texts):
    found = read_moments(column(texts))
    for values in (
        found.days,
        found.seconds,
        read_length_column(column(texts)),
        read_number_column(column(texts)),
    ):
        assert len(values) == len(texts) and not np.isinf(values).any()


@few
@given(st.lists(st.lists(st.text('ab1 ,"é', max_size=4), min_size=3, max_size=3), min_size=1, max_size=8))
def test_cells_read_back_whether_or_not_the_rows_are_even(rows):
    rows = [["x", "y", "z"], *rows, ["7", "8", "9"]]
    for title in ([], [["Title"]]):
        text = io.StringIO()
        csv.writer(text).writerows(title + rows)
        cells = read_file("log.csv", text.getvalue().encode())[0].cells.iloc[len(title) :, :3]
        assert [[cell.strip() for cell in row] for row in cells.to_numpy()] == [
            [cell.strip() for cell in row] for row in rows
        ]
