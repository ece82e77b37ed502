"""The options for each role of a log, with their evidence."""

from itertools import combinations, pairwise, permutations

import numpy as np
import pandas as pd

from queueing_core.data import words
from queueing_core.data.choices import Roles
from queueing_core.data.columns import Column, lengths_among
from queueing_core.data.evidence import Option, Slot, best_of, option, stream_slot, weigh, work_options
from queueing_core.data.outcomes import FEW_OUTCOMES, MOST_OUTCOMES, reads_as_giving_up
from queueing_core.data.words import says
from queueing_core.text.columns import is_blank
from queueing_core.text.vocabulary import DAY

_AT_ONCE = 120  # seconds
_MOST_ROWS_EACH = 8  # on average, for an id that is known only by its values
_FEWEST_DEADLINES = 6
_STAMPS = ("arrival", "start", "end")


def log_slots(columns: list[Column], given: Roles, dated: bool) -> list[Slot]:
    stamps = _stamps(_times(columns, given, dated), given)
    rest = [c for c in columns if (c.name,) not in stamps.values()]
    lengths = [c for c in lengths_among(rest) if not _names_a_server_or_flag(c)]
    waits = [option(2 + weigh(c.name, ring=-0.8), "wait", c) for c in lengths if says(c.name, "wait")]
    if "arrival" not in stamps and "start" in stamps and "start" not in given:
        begins_service = says(stamps["start"][0], "served", "answered", "piece")
        if not begins_service and ("end" not in stamps or waits):
            stamps["arrival"] = stamps.pop("start")  # "Call start" is when it came in
    services = _services(lengths, stamped="start" in stamps and "end" in stamps)
    if not waits and stamps.keys() == {"arrival"}:
        stamps |= _whole_stay(lengths, best_of(services).roles.get("service", ()))
    timed = {name for slot in (waits, services) for names in best_of(slot).roles.values() for name in names}
    labels = [c for c in rest if c.name not in timed]
    unserved = _unserved(columns, stamps | best_of(services).roles)
    events = [option(2, "event", c) for c in labels if len(stamps) == 1 and _is_lifecycle(c)]
    labels = [c for c in labels if (c.name,) != best_of(events).roles.get("event")]
    servers = [
        option(1, "server", c)
        for c in labels
        if says(c.name, "server") and not says(c.name, "length", "outcome")
    ]
    arrival = next((c for c in columns if (c.name,) == stamps.get("arrival")), None)
    return [
        [Option(1, stamps)],
        services,
        waits,
        _outcomes(labels, unserved),
        events,
        _ids(
            labels, arrival, next((c for c in rest if (c.name,) == best_of(events).roles.get("event")), None)
        ),
        servers[:1],
        stream_slot(labels),
    ]


def _names_a_server_or_flag(column: Column) -> bool:
    if says(column.name, "server") and not says(column.name, "length"):
        return True
    return says(column.name, "answered") and bool(column.texts.isin(("0", "1")).all())


def _whole_stay(lengths: list[Column], service: tuple[str, ...]) -> Roles:
    """A duration that is never less than the talk beside it runs from the arrival to the end."""
    talk = [c for c in lengths if (c.name,) == service and says(c.name, "talk")]
    for column in lengths if talk else []:
        if says(column.name, "duration") and not says(column.name, "piece", "handle", "menu"):
            rest = column.values - talk[0].values
            if np.mean(rest >= 0) > 0.98 and np.mean(rest > 0) > 0.3:
                return {"end": (column.name,)}
    return {}


def _ids(columns: list[Column], arrival: Column | None, event: Column | None) -> Slot:
    """By the header, and by whether the rows that share a value came together or tell one story."""
    found = []
    for column in columns:
        if _could_be_id(column):
            score = weigh(column.name, customer_id=2, case=1)
            if arrival and _repeats_at_once(column, arrival):
                score += 1.4 + 0.1 * np.mean(
                    column.texts.duplicated() & ~is_blank(column.texts)
                )  # of two such, the one for the whole call
            if event and not score and _ends_once(column, event):
                score = 1.0
            if score:
                found.append(option(score, "id", column))
    return sorted(found, key=lambda each: -each.score)[:3]


def _ends_once(column: Column, event: Column) -> bool:
    """Whether each value has one event that ends it, and others before."""
    ending = column.texts[event.texts.isin([value for value in event.texts.unique() if says(value, "end")])]
    return len(ending) > 2 and ending.is_unique and column.texts.value_counts()[ending].min() > 1


def _repeats_at_once(column: Column, arrival: Column) -> bool:
    """Whether a value stands for one arrival: it repeats, but hardly ever at another time."""
    filled = ~is_blank(column.texts)
    is_named, repeats = says(column.name, "customer_id", "id"), column.texts[filled].duplicated().sum()
    if repeats < 3 or (
        not is_named and (filled.mean() < 0.5 or repeats > (1 - 1 / _MOST_ROWS_EACH) * filled.sum())
    ):
        return False
    times = pd.Series(arrival.values)[filled].groupby(column.texts)
    spans = (times.max() - times.min())[times.size() > 1]
    has_seconds = bool((arrival.known % 60).any())
    if not is_named and not has_seconds and column.texts.groupby(arrival.values).nunique().max() == 1:
        return False  # it may only be the time again, and customers do share a minute
    steps = np.diff(column.known)
    if not is_named and column.kind == "number" and max(np.mean(steps >= 0), np.mean(steps <= 0)) < 0.8:
        return False  # numbers that name things are given out in order, and measurements are not
    near = _AT_ONCE if says(column.name, "customer_id") or has_seconds else 0
    return len(spans) >= max(3, 0.05 * times.ngroups) and bool((spans <= near).mean() > 0.9)


def _could_be_id(column: Column) -> bool:
    is_attribute = says(column.name, "outcome", "length", "date", "server") or (
        says(column.name, "stream") and not says(column.name, "case")
    )
    return (
        column.kind in ("text", "number")
        and not is_attribute
        and column.texts.nunique() > max(len(column.texts) / 200, 1)
    )


def _is_lifecycle(column: Column) -> bool:
    """Its values start and end things, about as often as each other."""
    counts = column.texts.value_counts()
    if len(counts) > 40:
        return False
    starts, ends = (
        sum(count for value, count in counts.items() if says(value, side) and len(value.split()) == 1)
        for side in ("start", "end")
    )
    return min(starts, ends) > 0.3 * max(starts, ends) and starts + ends > 0.15 * len(column.texts)


def _services(lengths: list[Column], stamped: bool) -> Slot:
    """Stamps say it better than a column that is vaguely named, or that holds a few codes."""
    found = []
    for score, columns in work_options(lengths):
        is_code = columns[0].kind == "number" and columns[0].texts.nunique() < 8 < len(columns[0].known) / 4
        found.append(option(score - (3 if stamped and is_code else 0), "service", *columns))
    wrap_up = [c for c in lengths if says(c.name, "wrap_up")][:1]
    if stamped:
        found.append(option(1.75, "wrap_up", *wrap_up))
    return found


def _unserved(columns: list[Column], roles: Roles) -> np.ndarray | None:
    """The rows that show no sign of service; None if the file has no such sign."""
    by_name = {column.name: column for column in columns}
    if "start" in roles and np.isnan(by_name[roles["start"][0]].values).any():
        return np.isnan(by_name[roles["start"][0]].values)
    if "service" in roles:
        return ~(by_name[roles["service"][0]].values > 0)
    return None


def _outcomes(columns: list[Column], unserved: np.ndarray | None) -> Slot:
    """By the header, by the values' words, and by whether those who seem to give up were indeed not
    served."""
    found = []
    for column in columns:
        values = column.texts.unique().tolist()
        most = MOST_OUTCOMES if says(column.name, "outcome") else FEW_OUTCOMES
        if len(values) > most or column.kind in ("length", "time", "date"):
            continue
        if len(values) > FEW_OUTCOMES and not any(map(words.says_gave_up, values)):
            continue
        is_flag = all(words.as_flag(value) is not None for value in values)
        score = weigh(
            column.name, outcome=1, abandoned=4 if is_flag else 1, answered=1 if len(values) <= 3 else 0
        )
        score += 2 if any(map(words.says_gave_up, values)) else 0
        if unserved is not None and unserved.any() and not unserved.all():
            leaves = column.texts.isin(
                [value for value in values if reads_as_giving_up(value, column.name, is_flag)]
            ).to_numpy()
            if score and leaves.any():
                score += (
                    3 * (leaves & unserved).sum() / (leaves | unserved).sum()
                    - 2 * (leaves & ~unserved).sum() / leaves.sum()
                )
            elif (
                unserved.sum() >= 3
                and not says(column.name, "server", "stream")
                and _tells_apart(column, unserved)
            ):
                score += 1.5
        if score > 0:
            found.append(option(score, "outcome", column))
    return found


def _tells_apart(column: Column, unserved: np.ndarray) -> bool:
    """Whether its values, in whatever language, part the served from the rest."""
    groups = pd.Series(unserved).groupby(column.texts)
    shares = groups.mean()
    parts_them = (
        groups.size().min() >= 3 and ((shares < 0.05) | (shares > 0.95)).all() and shares.max() > 0.95
    )
    return column.kind == "text" and not is_blank(column.texts).any() and bool(parts_them)


def _in_order(chain: tuple[Column, ...]) -> bool:
    """Whether each time comes at or soon after the one before, on nearly every row that has both."""
    for before, after in pairwise(chain):
        gaps = after.values - before.values
        gaps = gaps[~np.isnan(gaps)]
        if before.kind == "time" and len(gaps) and np.abs(np.median(gaps)) > 100 * DAY:
            gaps = (gaps + DAY / 2) % DAY - DAY / 2  # only one of the two has a date
        elif before.kind == "time" and before.known.max(initial=0) <= DAY:
            gaps = np.where(gaps < -0.75 * DAY, gaps + DAY, gaps)  # past midnight
        if not len(gaps) or np.mean(gaps >= (-5 if before.kind == "time" else 0)) < 0.9 or gaps.mean() < -5:
            return False
    return True


def _times(columns: list[Column], given: Roles, dated: bool) -> list[Column]:
    """The columns that could say when a customer came, was served or left."""
    times = [c for c in columns if c.kind == "time"]
    if not times:  # beside a date, a number must say that it is a time
        gaps = [c for c in columns if c.kind == "number" and says(c.name, "between")]
        rising = [c for c in columns if c not in gaps and _counts_up(c)]
        return [c for c in rising if not dated or says(c.name, *_STAMPS, "interval")] or gaps[:1]
    if any(given.get(role) for role in _STAMPS):
        named = {name for role in _STAMPS for name in given.get(role, ())}
        return [c for c in times if c.name in named or not says(c.name, "clerical")]
    times = [c for c in times if not says(c.name, "clerical")] or times
    times = [c for c in times if not any(_is_a_deadline(c, other) for other in times)]
    if not any(says(c.name, "start", "end") for c in times) and any(map(_is_lifecycle, columns)):
        return [max(times, key=lambda c: len(np.unique(c.known)))]  # the others belong to the case
    return times


def _is_a_deadline(column: Column, earlier: Column) -> bool:
    """What really happens does not keep to the very minute past the hour at which somebody came."""
    gaps = column.values - earlier.values
    gaps = gaps[gaps > 0]
    if len(gaps) < max(_FEWEST_DEADLINES, 0.5 * len(column.known)) or np.mean(earlier.known % 300 == 0) > 0.5:
        return False
    return bool(np.mean(gaps % 3600 == 0) > 0.6)


def _names_an_end(column: Column) -> bool:
    """The end of the wait is the start of service, but "Resolved" is not."""
    return says(column.name, "end") and not says(column.name, "start", "queue", "menu")


def _stamps(times: list[Column], given: Roles) -> Roles:
    """The longest chain of times that run in order, with the roles that their headers suit best."""

    def merit(role: str, column: Column) -> float:
        if given.get(role):
            return 100 if column.name in given[role] else 0
        score = 2 * len(column.known) / len(column.values) + weigh(column.name, **{role: 2})
        return score if role == "arrival" else score + weigh(column.name, served=1, queue=-1)

    def evidence(reading: tuple[tuple[str, ...], tuple[Column, ...]]) -> tuple[float, float]:
        roles, chain = reading
        later = sum(np.nanmean(np.sign(after.values - before.values)) for before, after in pairwise(chain))
        return round(sum(map(merit, roles, chain)), 1), float(later)

    for size in (3, 2, 1):
        # Of two times that say nothing, the second is the end.
        namings = sorted(combinations(_STAMPS, size), key=lambda roles: "end" not in roles)
        readings = [
            (roles, chain)
            for chain in permutations(times[:8], size)
            if _in_order(chain)
            for roles in namings
            if roles != ("end",)
            and ("start" not in roles or given.get("start") or not _names_an_end(chain[roles.index("start")]))
        ]
        if readings:
            roles, chain = max(readings, key=evidence)
            return {role: (column.name,) for role, column in zip(roles, chain, strict=True)}
    return {}


def _counts_up(column: Column) -> bool:
    """Plain numbers that could be times since the start."""
    if column.kind != "number" or column.is_label or says(column.name, "wait", "duration", "piece"):
        return False
    return bool(len(column.known) > 1 and np.ptp(column.known) and np.mean(np.diff(column.known) >= 0) > 0.6)
