"""Which day a row belongs to, where its own cells do not say, or say it wrongly."""

import re

import numpy as np
import pandas as pd

from queueing_core.base.performance import Floats
from queueing_core.data.words import says
from queueing_core.text.stamps import day_number
from queueing_core.text.vocabulary import DAY

_SWAP_FAR, _SWAP_NEAR, _FEWEST_SWAPPED = 20, 3, 3  # days from the neighbours, before and after; and rows


def date_in(title: str) -> str:
    """The first date in a title or a name, other than the day that it was printed.

    >>> date_in("Printed on 2024-04-30 Date: 3/18/2024")
    '3/18/2024'
    """
    spellings = (
        r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?\.? [^\W\d]{3,}\.? \d{4}|"
        r"[^\W\d]{3,}\.? \d\d?, \d{4}"
    )
    pieces = re.split(f"({spellings})", title[:2000])
    for before, date in zip(pieces[::2], pieces[1::2], strict=False):
        real = np.isfinite([day_number(date, "dmy"), day_number(date, "mdy")]).any()
        if real and not says(" ".join(before.split()[-2:]), "printed"):
            return date
    return ""


def days_passed(clocks: Floats) -> Floats:
    """In rows that run in order, either way, a clock that jumps back by hours has started a new day."""
    steps = np.diff(pd.Series(clocks).ffill().to_numpy(), prepend=np.nan)
    way = -1 if (steps < 0).sum() > 2 * (steps > 0).sum() + 1 else 1
    back = way * steps < -1800
    in_order = back.mean() < 0.15 or (back.sum() == 1 and (way * steps < -DAY / 2).any())
    passed = way * np.cumsum((way * steps < -4 * 3600) & in_order)
    return (passed - passed.min()).astype(float)


def swapped_back(days: Floats) -> Floats | None:
    """In rows that run in order of date, a spreadsheet may have swapped day and month wherever it could.
    The dates with that undone, judged by the neighbours whose day is past the 12th; None if it has not."""
    distinct, places = np.unique(np.nan_to_num(days), return_inverse=True)
    dates = pd.DatetimeIndex(distinct.astype(int).astype("datetime64[D]"))
    is_sure = np.asarray(dates.day > 12)[places]
    steps = np.diff(days[is_sure])
    if not steps.any() or min(np.mean(steps < -_SWAP_NEAR), np.mean(steps > _SWAP_NEAR)) > 0.01:
        return None
    months = (np.asarray(dates.year) - 1970) * 12 + np.asarray(dates.day) - 1
    other = (
        months.astype("datetime64[M]").astype("datetime64[D]").astype(float) + np.asarray(dates.month) - 1
    )[places]
    sure = pd.Series(np.where(is_sure, days, np.nan))
    before, after = (
        sure.ffill().fillna(sure.bfill() - 31).to_numpy(),
        sure.bfill().fillna(sure.ffill() + 31).to_numpy(),
    )

    def distance(values: Floats) -> Floats:
        return np.maximum(np.minimum(before, after) - values, values - np.maximum(before, after))

    is_swapped = ~is_sure & (distance(days) > _SWAP_NEAR) & (distance(other) <= _SWAP_NEAR)
    is_plain = (is_swapped & (distance(days) > _SWAP_FAR)).sum() >= _FEWEST_SWAPPED
    return np.where(is_swapped, other, days) if is_plain else None
