"""Whole columns of a file read as numbers and as lengths of time. What cannot be read becomes NaN.

A column may have two million cells, so these work on all of them at once. A test holds them to the same
results as the readers of single texts.
"""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from queueing_core.base.performance import Floats
from queueing_core.text.lengths import WITH_COLONS, read_worded
from queueing_core.text.scanner import if_readable

NO_DATA = ["", "-", "--", "—", "–", ".", "?", "n/a", "na", "n.a.", "nan", "nat", "null", "none", "#n/a"]
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?"
_GROUP_OR_DECIMAL = r"[+-]?[1-9]\d{0,2}[.,]\d{3}"


def tidy(column: pd.Series) -> pd.Series:
    """Trimmed, with full-width digits and odd spaces made plain."""
    if not column.str.isascii().all():
        column = (
            column.str.normalize("NFKC")
            .str.replace("[\u200b\u200e\u200f\ufeff]", "", regex=True)
            .str.replace("−", "-")
        )
    return column.str.strip(" \t\r\n'\"")


def is_blank(column: pd.Series) -> np.ndarray:
    return column.str.lower().isin(NO_DATA).to_numpy()


def by_distinct(column: pd.Series, read: Callable[[pd.Series], Floats]) -> Floats:
    """Read each distinct text once."""
    codes, distinct = pd.factorize(column)
    return read(pd.Series(distinct, dtype="str"))[codes]


def parts(column: pd.Series, pattern: str) -> pd.DataFrame:
    """The named groups of a pattern as columns of text, empty where it does not match."""
    found = pc.extract_regex(pa.array(column, pa.large_string()), pattern)
    groups = {field.name: pc.fill_null(pc.struct_field(found, field.name), "") for field in found.type}
    return pd.DataFrame({name: pd.array(group, dtype="str") for name, group in groups.items()})


def floats(column: pd.Series, otherwise: float = np.nan) -> Floats:
    """Plain numbers with a decimal point."""
    texts = pa.array(column, pa.large_string())
    plain = pc.if_else(pc.match_substring_regex(texts, f"^{_NUMBER}$"), texts, None)
    values = pc.cast(plain, pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.abs(values) < 1e18, values, otherwise)


def decimal_mark(column: pd.Series, whole: bool = False) -> str | None:
    """Which mark is the decimal one; None where "1.234" or "1,234" could be read either way."""
    marked = column[column.str.contains(r"^[+-]?[\d ']*[.,][\d.,]*\d(?:[eE][+-]?\d+)?$")]
    if marked.empty:
        return "."
    doubtful = marked.str.fullmatch(_GROUP_OR_DECIMAL)
    if not doubtful.all():
        sure = marked[~doubtful]
        comma = sure.str.contains(r"^[^,]*,[^.,]*$|^[^,]*\.\d{3}\.\d{3}$").mean()
        return "," if comma > 0.5 else "."
    mark, other = (",", ".") if "," in marked.iloc[0] else (".", ",")
    if column.str.fullmatch(r"\d{4,}").any() or (len(marked) > 2 and marked.str.endswith("000").all()):
        return mark
    if (
        whole or column.str.fullmatch(r"[1-9]\d{0,2}").mean() > 0.1
    ):  # a column of whole numbers, some of them large
        return other
    return mark if marked.str.contains(r"^\d{2,3}[.,]").any() and mark == "." else None


def read_number_column(column: pd.Series, mark: str = ".") -> Floats:
    """
    >>> read_number_column(pd.Series(["1.234,5", "12", "-"]), mark=",")
    array([1234.5,   12. ,    nan])
    """
    group = "[, ']" if mark == "." else "[. ']"

    def read(texts: pd.Series) -> Floats:
        if texts.str.isdecimal().all():
            return floats(texts)
        grouped = texts.str.fullmatch(
            rf"[+-]?\d{{1,3}}(?:{group}\d{{2,3}})*{group}\d{{3}}(?:{re.escape(mark)}\d*)?"
        )
        texts = texts.where(~grouped, texts.str.replace(group, "", regex=True))
        return floats(texts.str.replace(mark, "."))

    return by_distinct(column, read)


def read_length_column(column: pd.Series, pair_is_hours: bool = False) -> Floats:
    """Seconds, from texts that carry their own unit. A bare number is left to `read_number_column`.

    >>> read_length_column(pd.Series(["1:02:03", "75:10", ":07", "3m 25s", "1 day, 0:00:05", "12"]))
    array([3.7230e+03, 4.5100e+03, 7.0000e+00, 2.0500e+02, 8.6405e+04,
                  nan])
    """

    def read(texts: pd.Series) -> Floats:
        if not texts[texts != ""].str.match("1900-01-01").all():
            # A spreadsheet shows 30 hours as 06:00 on the first day of 1900.
            texts = texts.str.replace(r"^1900-01-(\d\d)$", r"\1 d 0:00:00", regex=True)
            texts = texts.str.replace(r"^1900-01-(\d\d)[ T]", r"\1 d ", regex=True)
        found = parts(
            texts,
            r"^(?P<sign>-)?(?:(?P<days>\d+)(?: ?d(?:ays?)?,? ?|\.)|(?:1899-12-3[01]|1900-01-0[01])[ T])??"
            rf"{WITH_COLONS}$",
        )
        seconds = floats(found["seconds"].str.replace(",", ".")) + 60 * floats(found["minutes"], 0)
        if pair_is_hours:
            seconds = np.where(found["hours"] == "", 60 * seconds, seconds)
        seconds += 3600 * floats(found["hours"], 0) + 86400 * floats(found["days"], 0)
        seconds[(found["sign"] == "-").to_numpy()] *= -1
        worded = np.isnan(seconds) & texts.str.contains(r"\d ?[^\d\s.,:+-]").to_numpy()
        seconds[worded] = np.array([if_readable(read_worded, text) for text in texts[worded]], dtype=float)
        return np.where(np.abs(seconds) < 1e18, seconds, np.nan)

    return by_distinct(column, read)
