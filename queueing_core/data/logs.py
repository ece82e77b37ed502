"""A log: a row, or a few, for each customer."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.joins import Visits, continuation_rows, join, paired_events
from queueing_core.data.lengths import read_lengths, share_unit_of
from queueing_core.data.outcomes import outcome_meanings
from queueing_core.data.reading import GLIMPSES, Glimpse, Reading, Times
from queueing_core.text.vocabulary import DAY

INSTANT_LEAVER = "it left without ever waiting in the line"
_STRAY_YEARS, _BOLD_SHARE = 25, 0.2
_CLOCK_SLACK = 5.0  # two systems' clocks may differ by a few seconds


@dataclass(frozen=True, eq=False)
class Log:
    """Customers in order of arrival, in seconds; what is unknown is NaN. `server` is a code, or -1,
    and `place` is the row of the table that stands for each.

    `resolution` is that of the stamps, if times were taken from stamps in whole minutes or days.
    """

    arrival: Floats
    wait: Floats
    service: Floats
    gave_up: np.ndarray
    server: np.ndarray
    place: np.ndarray
    knows_outcomes: bool
    resolution: float = 0.0

    def where(self, chosen: np.ndarray) -> "Log":
        columns = ("arrival", "wait", "service", "gave_up", "server", "place")
        return replace(self, **{name: getattr(self, name)[chosen] for name in columns})


def _between(before: Times | None, after: Times | None, blank: Floats) -> Floats:
    if before is None or after is None:
        return blank
    if before.own_date and after.own_date:
        return after.steady - before.steady
    return (after.local - before.local + DAY / 4) % DAY - DAY / 4  # a time of day may be past midnight


def _stamps(reading: Reading, role: str) -> Times | None:
    times = reading.times(role)
    if times is not None and not times.own_date and role in reading.roles:
        # Far more midnights than chance would give: 0:00:00 is how this file says "did not happen".
        midnight = times.local % DAY == 0
        nearby = (np.abs((times.local + 600) % DAY - 600) <= 600).sum() - midnight.sum()
        if midnight.sum() > nearby and (role != "arrival" or midnight.sum() > 2):
            times.local[midnight] = times.steady[midnight] = np.nan
    return times


def _ends(reading: Reading, arrived: Times | None) -> Times | None:
    """A duration in the role of the end is counted from the arrival."""
    if not arrived or "end" not in reading.roles or not words.says(reading.roles["end"][0], "duration"):
        return _stamps(reading, "end")
    share_unit_of(reading, "service")
    stay = read_lengths(reading, "end")
    return Times(arrived.local + stay, arrived.steady + stay, arrived.own_date)


def read_log(reading: Reading) -> Log:
    arrived, started = _stamps(reading, "arrival"), _stamps(reading, "start")
    ended = _ends(reading, arrived)
    first = arrived or started or ended
    if not first:
        columns = ", ".join(list(reading.table.cells)[:20])
        remedy = (
            f"no column holds arrival times, and none holds a count for each period; choose among {columns}"
        )
        raise InputError("Arrival", ..., remedy)
    resolution = _resolution(first, started, ended)
    if resolution == 60:
        gaps = np.diff(np.sort(first.local[~np.isnan(first.local)]))
        reading.gap_beside_minutes = float(gaps[gaps <= np.quantile(gaps, 0.9)].mean()) if len(gaps) else None
    if "event" in reading.roles and not ended:
        visits = paired_events(reading, first.local)
    else:
        visits = _visits(reading, arrived, started, ended, resolution)
    continuing = continuation_rows(reading, ~np.isnan(visits.arrival), visits)
    reading.record("skipped", "it has no usable arrival time", np.isnan(visits.arrival) & ~continuing)
    reading.skip_overlap(visits.arrival, is_log=True)
    reading.keep_streams(np.ones(len(continuing)))
    join(reading, visits, continuing)
    if not resolution or "wait" in reading.roles or reading.choices.count_instant_leavers is False:
        _skip_instant_leavers(reading, visits.gave_up, visits.wait)
    _skip_stray_dates(reading, visits.arrival)
    _mend(reading, visits)
    server = np.full(len(continuing), -1)
    if "server" in reading.roles:
        names = reading.texts("server")
        server = np.where(visits.service > 0, pd.factorize(names.where(names != ""))[0], -1)
    kept = np.flatnonzero(reading.kept)
    reading.glimpses = [
        Glimpse(
            places=tuple(np.flatnonzero(reading.owner == place)[:20].tolist()),
            time=visits.arrival[place],
            arrivals=None,
            wait=visits.wait[place],
            service=visits.service[place],
            gave_up=bool(visits.gave_up[place]),
        )
        for place in kept[:GLIMPSES]
    ]
    log = Log(
        **vars(visits),
        server=server,
        place=np.arange(len(server)),
        knows_outcomes=bool(reading.outcomes) or bool(visits.gave_up.any()),
        resolution=resolution if resolution == DAY or "service" not in reading.roles else 0.0,
    )
    return log.where(kept[np.argsort(visits.arrival[kept], kind="stable")])


def _resolution(*stamps: Times | None) -> float:
    known = np.concatenate([times.local[:5000] for times in stamps if times])
    known = known[~np.isnan(known)]
    return next((size for size in (DAY, 60.0) if len(known) > 5 and not (known % size).any()), 0.0)


def _visits(
    reading: Reading, arrived: Times | None, started: Times | None, ended: Times | None, resolution: float
) -> Visits:
    """A column of lengths wins over stamps, and whichever of the wait and service is missing is the rest."""
    blank = reading.blank()
    stay, stamped_wait, stamped_service = (
        _between(*pair, blank) for pair in ((arrived, ended), (arrived, started), (started, ended))
    )
    service = read_lengths(reading, "service", stamped_service if started else stay)
    wait = read_lengths(reading, "wait", stamped_wait)
    service = _agreed(reading, "service", service, stamped_service)
    wait = _agreed(reading, "wait", wait, stamped_wait)
    never_started = np.isnan(started.local) if started else np.zeros(len(blank), bool)
    gave_up = _who_gave_up(reading, service, wait, never_started & ~np.isnan(stay), resolution)
    if "wait" in reading.roles and not started and np.isnan(wait).mean() > 0.2 and not (wait == 0).any():
        reading.record(
            "mended",
            "its wait is empty, and no row has a wait of 0, so it is taken as 0",
            np.isnan(wait) & ~gave_up,
        )
        wait = np.where(np.isnan(wait) & ~gave_up, 0.0, wait)
    if not started:
        service, stay = _less_any_wait(reading, service, wait, stay, gave_up)
        service = np.where(np.isnan(service), stay - wait, service)
        wait = np.where(np.isnan(wait), stay - service, wait)
    wait = np.where(gave_up & np.isnan(wait), stay, wait)
    is_rounded = bool(resolution) and "service" not in reading.roles
    no_service = gave_up | (
        (service == 0) & (never_started | (not is_rounded and _zero_is_no_service(reading, service, gave_up)))
    )
    service = np.where(no_service, np.nan, service)
    if "wrap_up" in reading.roles:
        service = service + np.nan_to_num(read_lengths(reading, "wrap_up"))
        if reading.is_guessed("wrap_up"):
            reading.ask(
                "roles",
                f"{reading.roles['wrap_up'][0]} is added to the time between the stamps, "
                "as wrap-up. Is it part of that time already?",
                about="wrap-up",
            )
    return Visits(_arrivals(reading, arrived, started, ended, wait, service), wait, service, gave_up)


def _agreed(reading: Reading, role: str, given: Floats, stamped: Floats) -> Floats:
    both = np.flatnonzero((given > 0) & (stamped > 0))[:1000]
    if len(both):
        ratio = float(np.median(given[both] / stamped[both]))
        found = f"{' + '.join(reading.roles[role])} is {ratio:,.3g} times what the timestamps say"
        reading.check(
            "Stamps agree with lengths",
            0.2 < ratio < 5,
            found,
            question="Is it the right column, in the right unit?",
        )
    return np.where(np.isnan(given), stamped, given)


def _who_gave_up(
    reading: Reading, service: Floats, wait: Floats, left_unstarted: np.ndarray, resolution: float
) -> np.ndarray:
    reading.outcomes = outcome_meanings(reading, served=service >= 0 if resolution else service > 0)
    if not reading.outcomes:
        gave_up = left_unstarted & ~(service > 0)
        reading.record("mended", "it has an end but no start, so it counts as giving up", gave_up)
        return gave_up

    def rows_that_mean(meaning: str) -> np.ndarray:
        return (
            reading.texts("outcome")
            .isin([value for value, own in reading.outcomes.items() if own == meaning])
            .to_numpy()
        )

    gave_up = rows_that_mean("abandoned").copy()
    reading.record("skipped", "its outcome is not a customer's", rows_that_mean("ignored"))
    served_anyway = int((gave_up & (service > np.nan_to_num(wait) + _CLOCK_SLACK) & ~np.isnan(wait)).sum())
    found = (
        f"{served_anyway:,} of the {gave_up.sum():,} who seem to give up in "
        f"{reading.roles['outcome'][0]} have a service time"
    )
    reading.check(
        "Those who give up are not served",
        served_anyway <= 0.5 * gave_up.sum(),
        found,
        "outcomes",
        "Did they give up?",
    )
    return gave_up


def _less_any_wait(
    reading: Reading, duration: Floats, wait: Floats, stay: Floats, gave_up: np.ndarray
) -> tuple[Floats, Floats]:
    """The service and the stay, where a column that only says "duration" may hold the wait too."""
    names, includes = reading.roles.get("service", ()), reading.choices.includes_wait
    if includes is None and (len(names) != 1 or words.says(names[0], "handle", "piece")):
        return duration, stay
    whole = np.where(gave_up, np.fmin(stay, wait), stay)
    telling = (duration > 0) & (whole > 0) & ((wait > 1.5) | np.isnan(wait).all())
    if includes is None and telling.any():
        includes = bool(np.mean(np.abs(duration - whole)[telling] <= 1.5) > 0.95)
        if includes and np.isnan(wait).all():
            reading.ask(
                "roles",
                "The duration runs from arrival to end, so it may include waiting. Is there a wait?",
                about="wait in the duration",
            )
            return duration, reading.blank()
    elif includes is None and np.isnan(wait).all() and (duration[gave_up] > 0).sum() > 0.5 * gave_up.sum():
        reading.ask(
            "roles",
            f"Those who gave up have a {names[0]} too, so it may include waiting. Is there a wait?",
            about="wait in the duration",
        )
    elif includes is None and (wait > 0).any() and not (duration < wait).any():
        reading.ask("includes_wait", f"{names[0]} is taken as service alone. Does it include the wait?")
    if not includes:
        return duration, stay
    reading.record("mended", "its duration includes the wait, which is taken off", wait > 0)
    return duration - np.nan_to_num(wait), stay


def _zero_is_no_service(reading: Reading, service: Floats, gave_up: np.ndarray) -> bool:
    """A system that records outcomes writes 0 where there was no service; elsewhere a few are rounding."""
    if reading.outcomes:
        return True
    zeros = int(((service == 0) & ~gave_up).sum())
    if zeros <= 2 + 2 * (service == service[service > 0].min(initial=np.inf)).sum():
        return False
    if "id" not in reading.roles or reading.texts("id").is_unique:  # or else they mark a case's start and end
        reading.ask(
            "roles",
            f"{zeros:,} rows have a service time of 0. Does a column say who gave up?",
            about="no service",
        )
    return True


def _arrivals(
    reading: Reading,
    arrived: Times | None,
    started: Times | None,
    ended: Times | None,
    wait: Floats,
    service: Floats,
) -> Floats:
    begun = ended.local - np.nan_to_num(service) if ended else reading.blank()
    begun = started.local if started else begun
    if arrived:
        reading.record(
            "mended",
            "it has no arrival time, so that is taken from the start of service",
            np.isnan(arrived.local) & ~np.isnan(begun),
        )
        return np.where(np.isnan(arrived.local), begun - np.nan_to_num(wait), arrived.local)
    if np.isnan(wait).all():
        reading.ask(
            "roles",
            "No column gives arrival times or waits, so starts of service "
            "stand in for arrivals. Is there one?",
            about="no arrivals",
        )
    return begun - np.nan_to_num(wait)


def _mend(reading: Reading, visits: Visits) -> None:
    wait, service = visits.wait, visits.service
    reading.record(
        "mended",
        "service starts just before the arrival, so the wait is taken as 0",
        (wait < 0) & (wait >= -_CLOCK_SLACK),
    )
    reading.record("mended", "the wait is negative, and is taken as unknown", wait < -_CLOCK_SLACK)
    reading.record("mended", "service ends before it starts, and its length is taken as unknown", service < 0)
    visits.wait = np.where(wait < -_CLOCK_SLACK, np.nan, np.maximum(wait, 0))
    visits.service = np.where(service < 0, np.nan, service)
    if not np.isnan(visits.service).all():
        lacking = np.isnan(visits.service) & ~visits.gave_up
        reading.record("mended", "it has no service time, so it counts as an arrival only", lacking)
    _treat_outliers(reading, "service time", visits.service)
    _treat_outliers(reading, "wait", visits.wait)


def _skip_instant_leavers(reading: Reading, gave_up: np.ndarray, wait: Floats) -> None:
    """A few who give up after 0 s are rounding; many are hanging up in a menu, before any line."""
    instant, wanted = gave_up & (wait == 0) & reading.kept, reading.choices.count_instant_leavers
    many = instant.sum() > max(0.2 * (gave_up & reading.kept).sum(), 5) and (gave_up & (wait > 0)).any()
    if wanted is False or (wanted is None and many):
        reading.record("skipped", INSTANT_LEAVER, instant)


def _skip_stray_dates(reading: Reading, arrival: Floats) -> None:
    if reading.kept.any():
        middle = np.median(arrival[reading.kept][:: reading.kept.sum() // 10_000 + 1])
        is_far = np.abs(arrival - middle) > _STRAY_YEARS * 365 * DAY
        if is_far[reading.kept].mean() < _BOLD_SHARE:  # or else the years were shifted, to hide who came
            reading.record("skipped", f"its date is over {_STRAY_YEARS} years from the others", is_far)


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
        f"{effect}, so it is left out" if reading.choices.drop_outliers else effect,
        far,
    )
    if reading.choices.drop_outliers:
        values[far] = np.nan
