"""Demand period by period: what an interval report holds, and what a log is counted into."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.guess import is_total
from queueing_core.data.logs import Log
from queueing_core.data.moments import DAY
from queueing_core.data.reading import Reading


@dataclass(frozen=True, eq=False)
class Periods:
    """`rows` has a period's `start`, the seconds of it that were `open`, and its `count`; then, where
    known, `abandoned`, `staff`, the seconds of `work` on those `handled`, and of `waiting` by `waiters`.
    Without `length` there are no rates, and unless `timed` the starts only keep the rows apart."""

    rows: pd.DataFrame
    length: float | None
    timed: bool = True

    def mean(self, total: str, over: str) -> float | None:
        totals, counts = self.rows[total].to_numpy(float), self.rows[over].to_numpy(float)
        both = ~np.isnan(totals + counts)
        return float(totals[both].sum() / counts[both].sum()) if counts[both].sum() > 0 else None

    @property
    def rate(self) -> float | None:
        """Arrivals per open second."""
        return self.mean("count", "open")


def read_report(reading: Reading) -> Periods:
    roles = reading.roles
    if "count" not in roles and "answered" not in roles:
        raise InputError(
            "Count",
            ...,
            "no column holds the arrivals in each period; choose among "
            f"{', '.join(list(reading.table.cells)[:20])}",
        )
    times = reading.times("interval")
    timed = times is not None and not np.isnan(times.local).all()
    if times and timed:
        reading.record("skipped", "it has no usable date or time", np.isnan(times.local))
    answered, abandoned = reading.counts("answered"), reading.counts("abandoned")
    count = reading.counts("count")
    if "count" in roles and "abandoned" in roles:
        reading.record(
            "mended",
            "it has no count, so answered and abandoned are added",
            np.isnan(count) & ~np.isnan(answered + abandoned),
        )
    count = np.where(
        np.isnan(count), answered + (abandoned if "count" in roles else np.nan_to_num(abandoned)), count
    )
    reading.record("skipped", "it has no count", np.isnan(count))
    reading.record("skipped", "its count is negative", count < 0)
    if times and timed:
        reading.skip_overlap(times.steady)
        _skip_subtotals(reading, times.steady, count)
    handled = np.where(np.isnan(answered), np.maximum(count - np.nan_to_num(abandoned), 0), answered)
    if "total_handle_time" in roles:
        work = reading.lengths("total_handle_time", per=np.where(handled > 0, handled, np.nan))
    else:
        work = reading.lengths("handle_time") * handled
    reading.record("mended", "its handle time is negative, and is taken as unknown", work < 0)
    work, waiting = np.where(work > 0, work, np.nan), _total_waits(reading, handled)
    _ask_about_vague_columns(reading, work, handled)

    length = reading.choices.period_seconds or (
        _spacing(times.steady[reading.kept]) if times and timed else None
    )
    if not length:
        reading.ask("period_seconds", "The file does not say how long each row's period is. How long is it?")
    start, key = (
        (times.local, times.steady) if times and timed else (np.arange(len(count)) * (length or DAY),) * 2
    )
    header = roles.get("interval", ("",))[0]
    stamp = reading.choices.stamp or (
        "end" if words.says(header, "end") and not words.says(header, "start") else "start"
    )
    rows = pd.DataFrame(
        {
            "start": np.round(start - (length or 0) * {"start": 0, "middle": 0.5, "end": 1}[stamp] * timed),
            "count": count,
            "abandoned": abandoned,
            "staff": reading.counts("staff"),
            "work": work,
            "handled": np.where(np.isnan(work), np.nan, handled),
            "waiting": waiting,
            "waiters": np.where(np.isnan(waiting), np.nan, handled),
        }
    )[reading.kept]
    groups = rows.groupby(np.round(key[reading.kept]))
    shared = np.zeros(len(count), bool)
    shared[reading.kept] = groups.cumcount() > 0
    reading.record(
        "layout",
        "it shares its period with another row, so the two are added (filter to see one queue)",
        shared,
    )
    merged = groups.sum(min_count=1).assign(start=groups["start"].first(), open=length or np.nan)
    return Periods(merged.reset_index(drop=True), length, timed)


def _skip_subtotals(reading: Reading, times: Floats, count: Floats) -> None:
    """Whatever its label, a row that equals the rest of its period, period after period, is their total."""
    counts = pd.Series(count)[reading.kept][::-1]
    groups = counts.groupby(times[counts.index])
    if groups.ngroups == len(counts):
        return
    found = groups.agg(["size", "sum", "max", "idxmax"])
    found = found[(found["size"] > 1) & (found["sum"] > 0)]
    doubled = found[found["sum"] == 2 * found["max"]]
    if len(doubled) >= max(0.9 * len(found), 3) and doubled["max"].max() > 3:
        totals = np.isin(np.arange(len(count)), doubled["idxmax"])
        reading.record("skipped", "it is the total of the other rows of its period", totals)


def _total_waits(reading: Reading, handled: Floats) -> Floats:
    if "wait" not in reading.roles:
        return reading.blank()
    name, work = reading.roles["wait"][0], reading.roles.get("total_handle_time", ())
    # Waits vary too much to show their growth with the calls, but headers in one file follow one habit.
    habit = bool(work) and not words.says(work[0], "total") and not words.says(name, "average", "speed")
    waits = reading.lengths("wait")
    if habit or is_total(name, waits, handled):
        return np.where(handled > 0, waits, np.nan)
    return waits * handled


def _ask_about_vague_columns(reading: Reading, work: Floats, handled: Floats) -> None:
    guessed = {role: names[0] for role, names in reading.roles.items() if role not in reading.choices.roles}
    if "count" in guessed and not words.says(guessed["count"], "offered", "count"):
        used = {name for names in reading.roles.values() for name in names}
        if any(
            name not in used and not words.says(name, "id", "rate") and column.str.isdecimal().mean() > 0.6
            for name, column in reading.table.cells.iloc[:200].items()
        ):
            reading.ask("roles", f"Several columns could hold the arrivals. Is {guessed['count']} the one?")
    name = guessed.get("handle_time")
    if name and not words.says(name, "average") and np.nansum(work) > 1200 * handled[work > 0].sum():
        reading.ask("roles", f"{name} is taken as each customer's time, and is long. Is it a period's total?")


def _spacing(times: Floats) -> float | None:
    gaps = np.diff(np.unique(np.round(times)))
    if not len(gaps):
        return None
    # Where quiet periods are left out, the commonest gap may span several.
    sizes, counts = np.unique(gaps, return_counts=True)
    return float(sizes[(sizes[counts.argmax()] % sizes == 0) & (counts >= 0.2 * counts.max())][0])


def opening_times(arrival: Floats) -> tuple[Floats, Floats]:
    """When each spell of being open began and ended.

    A lull counts as closed if it is far longer than chance would give, or spans hours of the day in
    which nobody ever comes. A spell reaches to the nearest half hour if that is only a few gaps away.
    """
    gaps = np.diff(arrival)
    short = gaps[gaps <= np.quantile(gaps, 0.8)] if len(gaps) else gaps
    # The mean of an exponential, from the part below its 80th percentile; rounded stamps give gaps of 0.
    typical = (float(short.mean()) / 0.598 if len(short) else 0.0) or (
        float(gaps.mean()) if gaps.any() else 60.0
    )
    unused = np.bincount((arrival % DAY // 3600).astype(int), minlength=24) == 0
    dead = np.append(0, np.cumsum(unused))
    passed = arrival // DAY * dead[-1] + dead[(arrival % DAY // 3600).astype(int)]
    closed = (gaps > max(3600, 30 * typical)) | ((np.diff(passed) >= 3) & (len(arrival) >= 20))
    first, last = arrival[np.append(True, closed)], arrival[np.append(closed, True)]
    before, after = first % 1800, 1800 - last % 1800
    return first - np.where(before < 5 * typical, before, typical / 2), last + np.where(
        after < 5 * typical, after, typical / 2
    )


def count_log(log: Log) -> Periods:
    opened, closed = opening_times(log.arrival)
    span = closed[-1] - opened[0]
    length = 300.0 if span <= 3 * 3600 else 900.0 if span <= 400 * DAY else 3600.0
    first = opened[0] // length * length
    edges = first + length * np.arange((closed[-1] - first) // length + 2)
    corners = np.maximum.accumulate(np.column_stack([opened, closed]).ravel())
    open_so_far = np.append(0, np.cumsum(np.diff(corners) * (np.arange(len(corners) - 1) % 2 == 0)))
    slot = ((log.arrival - first) // length).astype(int)

    def total(values: Floats | np.ndarray | None) -> Floats:
        return np.bincount(slot, None if values is None else np.nan_to_num(values), len(edges) - 1).astype(
            float
        )

    rows = pd.DataFrame(
        {
            "start": edges[:-1],
            "open": np.diff(np.interp(edges, corners, open_so_far)),
            "count": total(None),
            "abandoned": total(log.gave_up) if log.knows_outcomes else np.nan,
            "staff": np.nan,
            "work": total(log.service),
            "handled": total(~np.isnan(log.service)),
            "waiting": total(log.wait),
            "waiters": total(~np.isnan(log.wait)),
        }
    )
    return Periods(rows[(rows["open"] > 1e-3) | (rows["count"] > 0)].reset_index(drop=True), length)
