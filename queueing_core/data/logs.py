"""A log: one row for each customer."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.moments import DAY
from queueing_core.data.reading import Reading, Times

_CLOCK_SLACK = 5.0  # two systems' clocks may differ by a few seconds


@dataclass(frozen=True, eq=False)
class Log:
    """Customers in order of arrival, in seconds; what is unknown is NaN. `server` is a code, or -1."""

    arrival: Floats
    wait: Floats
    service: Floats
    gave_up: np.ndarray
    server: np.ndarray
    knows_outcomes: bool

    def where(self, chosen: np.ndarray) -> "Log":
        columns = (self.arrival, self.wait, self.service, self.gave_up, self.server)
        return Log(*(column[chosen] for column in columns), self.knows_outcomes)  # type: ignore[call-arg]


def outcome_meanings(reading: Reading) -> dict[str, str]:
    """What each value of the outcome column means: as the user says, or else as it reads."""
    if "outcome" not in reading.roles:
        return {}
    header, values = reading.roles["outcome"][0], reading.texts("outcome").value_counts().index.tolist()
    if len(values) > 200:
        raise InputError(
            header,
            ...,
            f"it has {len(values):,} different values, too many for an outcome; choose another column",
        )
    if values == [""]:
        return {}
    told = {value.casefold(): meaning for value, meaning in reading.choices.outcomes.items()}
    is_flag = all(value.casefold() in words.YES + words.NO for value in values)

    def reads_as(value: str) -> str:
        if is_flag:
            return (
                "abandoned"
                if (value.casefold() in words.YES) == words.says(header, "abandoned")
                else "served"
            )
        return (
            "abandoned"
            if words.says(value, "abandoned")
            else "ignored"
            if words.says(value, "ignored")
            else "served"
        )

    meanings = {value: told.get(value.casefold()) or reads_as(value) for value in values}
    unclear = [value for value in values if value.casefold() not in told and meanings[value] == "served"]
    if len({value.casefold() for value in unclear}) > 1:
        reading.ask(
            "outcomes",
            f"In {header}, these all count as served: "
            f"{', '.join(v or '(empty)' for v in unclear[:6])}. Is that right?",
        )
    return meanings


def _between(before: Times | None, after: Times | None, blank: Floats) -> Floats:
    if before is None or after is None:
        return blank
    if before.own_date and after.own_date:
        return after.steady - before.steady
    return (after.local - before.local + DAY / 4) % DAY - DAY / 4  # a time of day may be past midnight


def _stamps(reading: Reading, role: str) -> Times | None:
    times = reading.times(role)
    if times is not None and not times.own_date:
        # Far more midnights than chance would give: 0:00:00 is how this file says "did not happen".
        midnight = times.local % DAY == 0
        nearby = (np.abs((times.local + 600) % DAY - 600) <= 600).sum() - midnight.sum()
        if midnight.sum() > nearby and (role != "arrival" or midnight.sum() > 2):
            times.local[midnight] = times.steady[midnight] = np.nan
    return times


def _is_whole_stay(reading: Reading, duration: Floats, stay: Floats) -> bool:
    """Whether a column that only says "duration" is the time from arriving to leaving."""
    names, both = reading.roles.get("service", ()), (duration > 0) & (stay > 0)
    if len(names) != 1 or words.says(names[0], "handle", "piece") or not both.any():
        return False
    return bool(np.mean(np.abs(duration - stay)[both] <= 1.5) > 0.95)


def _doubt_unit(reading: Reading, role: str, given: Floats, stamped: Floats) -> None:
    both = np.flatnonzero((given > 0) & (stamped > 0))[:1000]
    if len(both) and not 0.05 < (ratio := float(np.median(given[both] / stamped[both]))) < 20:
        reading.ask(
            "roles",
            f"{' + '.join(reading.roles[role])} is {ratio:,.3g} times what the timestamps say. "
            "Is its unit right?",
        )


def read_log(reading: Reading) -> Log:
    arrived, started, ended = (_stamps(reading, role) for role in ("arrival", "start", "end"))
    if not (arrived or started or ended):
        columns = ", ".join(list(reading.table.cells)[:20])
        raise InputError(
            "Arrival",
            ...,
            f"no column holds arrival times, and none holds a count for each period; choose among {columns}",
        )
    blank = reading.blank()
    stamped_wait, stamped_service, stay = (
        _between(arrived, started, blank),
        _between(started, ended, blank),
        _between(arrived, ended, blank),
    )
    service = reading.lengths("service", stamped_service if started else stay)
    wait = reading.lengths("wait", stamped_wait)
    _doubt_unit(reading, "service", service, stamped_service)
    _doubt_unit(reading, "wait", wait, stamped_wait)
    service, wait = (
        np.where(np.isnan(given), stamped, given)
        for given, stamped in ((service, stamped_service), (wait, stamped_wait))
    )

    meanings = outcome_meanings(reading)
    if meanings:
        outcomes = reading.texts("outcome")
        gave_up, ignored = (
            outcomes.isin([v for v in meanings if meanings[v] == m]).to_numpy()
            for m in ("abandoned", "ignored")
        )
        reading.record("skipped", "its outcome is not a customer's", ignored)
    else:
        gave_up = (
            np.isnan(started.local) & ~np.isnan(stay) & ~(service > 0)
            if started
            else np.zeros(len(blank), bool)
        )
        reading.record("mended", "it has an end but no start, so it counts as giving up", gave_up)
    if meanings and (gave_up & (service > wait + _CLOCK_SLACK)).sum() > 0.5 * gave_up.sum():
        reading.ask(
            "outcomes",
            f"Most who seem to give up in {reading.roles['outcome'][0]} have a service time. Did "
            "they give up?",
        )
    if started is None and _is_whole_stay(reading, service, np.where(gave_up, np.fmin(stay, wait), stay)):
        if np.isnan(wait).all():
            stay = blank
            reading.ask(
                "roles", "The duration runs from arrival to end, so it may include waiting. Is there a wait?"
            )
        else:
            reading.record("layout", "its duration includes the wait, which is taken off", wait > 0)
            service = service - np.nan_to_num(wait)
    if started is None:
        service = np.where(np.isnan(service), stay - wait, service)
        wait = np.where(np.isnan(wait), stay - service, wait)
    wait = np.where(gave_up & np.isnan(wait), stay, wait)
    # A system that records outcomes writes 0 where there was no service; elsewhere a few are rounding.
    zeros = (service == 0) & ~gave_up
    unexplained = (
        not meanings and zeros.sum() > 2 + 2 * (service == service[service > 0].min(initial=np.inf)).sum()
    )
    if unexplained:
        reading.ask("roles", f"{zeros.sum():,} rows have a service time of 0. Does a column say who gave up?")
    never_started = bool(meanings or unexplained) or (started is not None and np.isnan(started.local))
    service = np.where(gave_up | ((service == 0) & never_started), np.nan, service)

    arrival = arrived.local if arrived else blank
    later = started.local if started else (ended.local - service if ended else blank)
    if arrived:
        reading.record(
            "mended",
            "it has no arrival time, so that is taken from the start of service",
            np.isnan(arrival) & ~np.isnan(later),
        )
    elif np.isnan(wait).all():
        reading.ask(
            "roles",
            "No column gives arrival times or waits, so starts of service stand in for arrivals. "
            "Is there one?",
        )
    arrival = np.where(np.isnan(arrival), later - np.nan_to_num(wait), arrival)
    reading.record("skipped", "it has no usable arrival time", np.isnan(arrival))
    reading.skip_overlap(arrival)
    _skip_instant_leavers(reading, gave_up, wait)
    _skip_stray_dates(reading, arrival)

    reading.record(
        "mended",
        "service starts just before the arrival, so the wait is taken as 0",
        (wait < 0) & (wait >= -_CLOCK_SLACK),
    )
    reading.record("mended", "the wait is negative, and is taken as unknown", wait < -_CLOCK_SLACK)
    reading.record("mended", "service ends before it starts, and its length is taken as unknown", service < 0)
    wait, service = (
        np.where(wait < -_CLOCK_SLACK, np.nan, np.maximum(wait, 0)),
        np.where(service < 0, np.nan, service),
    )
    if not np.isnan(service).all():
        reading.record(
            "mended", "it has no service time, so it counts as an arrival only", np.isnan(service) & ~gave_up
        )
    _treat_outliers(reading, "service time", service)
    _treat_outliers(reading, "wait", wait)

    server = np.full(len(blank), -1)
    if "server" in reading.roles:
        server = np.where(
            service > 0, pd.factorize(reading.texts("server").where(reading.texts("server") != ""))[0], -1
        )
    kept = np.flatnonzero(reading.kept)
    log = Log(arrival, wait, service, gave_up, server, bool(meanings) or bool(gave_up.any()))
    return log.where(kept[np.argsort(arrival[kept], kind="stable")])


def _skip_instant_leavers(reading: Reading, gave_up: np.ndarray, wait: Floats) -> None:
    """A few who give up after 0 s are rounding; many are hanging up in a menu, before any line."""
    instant, wanted = gave_up & (wait == 0) & reading.kept, reading.choices.count_instant_leavers
    many = instant.sum() > max(0.2 * (gave_up & reading.kept).sum(), 5) and (gave_up & (wait > 0)).any()
    if wanted is False or (wanted is None and many):
        reading.record("skipped", "it left without ever waiting in the line", instant)


def _skip_stray_dates(reading: Reading, arrival: Floats) -> None:
    if reading.kept.any():
        middle = np.median(arrival[reading.kept][:: reading.kept.sum() // 10_000 + 1])
        reading.record(
            "skipped", "its date is over 25 years from the others", np.abs(arrival - middle) > 25 * 365 * DAY
        )


def _treat_outliers(reading: Reading, what: str, values: Floats) -> None:
    """Times far beyond the rest that also move the mean or the cv. Dropping one keeps the arrival."""
    known = values[reading.kept & (values > 0)]
    if len(known) < 8:
        return
    limit = (6 if what != "wait" else 10) * np.quantile(known, 0.9, method="lower")
    usual = known[known <= limit]
    if known.mean() < 1.05 * usual.mean() and known.std() < 1.25 * usual.std() + 1e-9:
        return
    far = values > limit
    lengths = ", ".join(f"{value:,.0f} s" for value in values[far & reading.kept][:4])
    effect = (
        f"the {what} ({lengths}) is far above the rest; without such rows the mean is "
        f"{usual.mean():,.1f} s instead of {known.mean():,.1f} s"
    )
    reading.record(
        "mended" if reading.choices.drop_outliers else "flagged",
        effect + ", so it is left out" * reading.choices.drop_outliers,
        far,
    )
    if reading.choices.drop_outliers:
        values[far] = np.nan
