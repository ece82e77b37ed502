"""Which column is what, from names and from values."""

from itertools import combinations, pairwise, permutations

import numpy as np
import pandas as pd

from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.choices import LOG_ROLES, REPORT_ROLES, ROLES, SUMMED, Choices, Kind, Roles
from queueing_core.data.columns import Column, is_length_name, sample_columns
from queueing_core.data.moments import DAY
from queueing_core.data.words import says


def guess(table: pd.DataFrame, choices: Choices) -> tuple[Kind, Roles]:
    """The kind of file and its roles: the user's where given, guessed for the rest."""
    given = {
        role: tuple(column_named(table, name) for name in names) for role, names in choices.roles.items()
    }
    for role, names in given.items():
        if role not in ROLES:
            raise InputError("Role", role, f"choose one of {', '.join(ROLES)}")
        if len(names) > 1 and role not in SUMMED:
            raise InputError(
                "Role", role, "it takes one column; only counts and lengths of time can be added up"
            )
    columns = [column for column in sample_columns(table) if not says(column.name, "birth")]
    dates = _date_roles(columns)
    free = [column for column in columns if (column.name,) not in dates.values()]
    kind = choices.kind or _kind(free, dates, {role for role, names in given.items() if names})
    taken = {name for names in given.values() for name in names}
    found = dates | (
        _log_roles(free, given)
        if kind == "log"
        else _report_roles([c for c in free if c.name not in taken], dates)
    )
    if given.get("handle_time") or given.get("total_handle_time"):
        found |= {"handle_time": (), "total_handle_time": ()}
    roles = {role: names for role, names in found.items() if not taken & set(names)} | given
    return kind, {role: names for role, names in roles.items() if names}


def column_named(table: pd.DataFrame, name: str) -> str:
    matches = [column for column in table if column == name] or [
        c for c in table if words.plain(c) == words.plain(name)
    ]
    if not matches:
        raise InputError("Column", name, f"the file has no such column; it has {', '.join(list(table)[:40])}")
    return matches[0]


def _first(columns: list[Column]) -> tuple[str, ...]:
    return tuple(column.name for column in columns[:1])


def _date_roles(columns: list[Column]) -> Roles:
    def is_piece(column: Column, role: str) -> bool:
        said = words.plain(column.name).split()
        return (
            0 < len(said) <= 2
            and said[-1] in words.PIECES[role].split()
            and not says(column.name, "wait", "handle", "piece", "duration", "count")
            and (column.kind == "number" or role == "month")
        )

    pieces = {role: _first([c for c in columns if is_piece(c, role)]) for role in words.PIECES}
    dated = sorted((c for c in columns if c.kind == "date"), key=lambda c: not says(c.name, "date"))
    roles = {"date": _first(dated)}
    if not dated and all(pieces[role] for role in ("year", "month", "day")):
        roles = {role: pieces[role] for role in ("year", "month", "day")}
    if not any(c.kind == "time" for c in columns) and pieces["hour"]:
        roles |= {"hour": pieces["hour"], "minute": pieces["minute"]}
    return {role: names for role, names in roles.items() if names}


def _kind(columns: list[Column], dates: Roles, given: set[str]) -> Kind:
    if given & (set(LOG_ROLES) - {"wait"}):
        return "log"
    if given & (set(REPORT_ROLES) - {"wait"}):
        return "intervals"
    times = [c for c in columns if c.kind == "time"]
    numbers = [c for c in columns if c.kind == "number" and not c.is_label]
    named = [
        c for c in numbers if says(c.name, "offered", "count", "answered") and not says(c.name, "length")
    ]
    amounts = [c for c in numbers if c in named or not is_length_name(c.name)]
    if not times:
        moving = [
            c
            for c in amounts
            if says(c.name, "arrival") and len(c.known) > 1 and np.mean(np.diff(c.known) >= 0) > 0.9
        ]
        return "intervals" if not moving and (named or (dates and amounts)) else "log"
    on_grid = all(c.step or len(np.unique(c.known)) == 1 for c in times)
    nearly = all(np.mean(c.known % 300 == 0) > 0.9 for c in times)
    spans = (
        len(times) == 1
        or (len(times) == 2 and np.nanstd((times[1].values - times[0].values) % DAY) < 1)
        or on_grid
    )
    if not named and any(0 < c.step < 300 and len(np.unique(c.known)) < len(c.known) for c in times):
        return "log"  # busy, and stamped to the minute
    return "intervals" if spans and ((on_grid and amounts) or (nearly and named)) else "log"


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


def _event_times(columns: list[Column], given: Roles) -> Roles:
    times = [c for c in columns if c.kind == "time"] or [
        c for c in columns
        if c.kind == "number" and not c.is_label and len(c.known) > 1
        and np.mean(np.diff(c.known) >= 0) > 0.6
        and np.ptp(c.known) and not says(c.name, "wait", "duration", "piece")
    ]  # fmt: skip
    times = times[:8]

    def merit(role: str, column: Column) -> float:
        if given.get(role):
            return 100 * (column.name in given[role])
        filled = len(column.known) / len(column.values)
        return (
            2 * says(column.name, role)
            + 2 * filled
            + (role != "arrival") * (says(column.name, "served") - says(column.name, "queue"))
        )

    def score(option: tuple[tuple[str, ...], tuple[Column, ...]]) -> tuple[float, float]:
        roles, chain = option
        gaps = [np.nanmean(np.sign(b.values - a.values)) for a, b in pairwise(chain)]
        return round(sum(map(merit, roles, chain)), 1), float(np.sum(gaps))

    for size in (3, 2, 1):
        options = [
            (roles, chain)
            for chain in permutations(times, size)
            if _in_order(chain)
            for roles in sorted(
                combinations(("arrival", "start", "end"), size),
                key=lambda roles: "end" not in roles or size == 1,
            )
            if size > 1 or roles != ("end",)
        ]
        if options:
            roles, chain = max(options, key=score)
            return {role: (column.name,) for role, column in zip(roles, chain, strict=True)}
    return {}


def _lengths(columns: list[Column]) -> list[Column]:
    return [
        c for c in columns
        if c.kind in ("length", "number") and len(c.known) and not says(c.name, "rate")
        and (c.kind == "length" or not says(c.name, "id", "phone", "tally") or words.unit_in(c.name))
    ]  # fmt: skip


def _work(lengths: list[Column]) -> list[Column]:
    """A handle time if there is one, else its pieces, else anything called a duration."""
    lengths = [c for c in lengths if not says(c.name, "wait") and not says(c.name, "abandoned")]
    if whole := [c for c in lengths if says(c.name, "handle") and not says(c.name, "piece")]:
        return sorted(whole, key=lambda c: (says(c.name, "total"), not says(c.name, "length")))[:1]
    pieces = [c for c in lengths if says(c.name, "piece")]
    pieces = [
        c for c in pieces if c.kind == "length" or says(c.name, "length")
    ] or pieces  # "Hold" may be a count
    averages = [c for c in pieces if says(c.name, "average")]
    # Hold or wrap-up without talk is no customer's whole time.
    sets = [
        each
        for each in (averages, [c for c in pieces if c not in averages])
        if any(says(c.name, "talk") for c in each)
    ]
    return (
        max(sets, key=len)
        if sets
        else [c for c in lengths if says(c.name, "duration") and c not in pieces][:1]
    )


def _log_roles(columns: list[Column], given: Roles) -> Roles:
    roles = _event_times(columns, given)
    rest = [c for c in columns if (c.name,) not in roles.values()]
    lengths = [c for c in _lengths(rest) if not says(c.name, "server") or says(c.name, "length")]
    lengths = [c for c in lengths if not (says(c.name, "answered") and c.texts.isin(("0", "1")).all())]
    work = _work(lengths)
    if "start" in roles and "end" in roles:  # the stamps say it better than a vaguely named column
        work = [
            c
            for c in work
            if says(c.name, "handle", "piece")
            and not (c.kind == "number" and c.texts.nunique() < 8 < len(c.known) / 4)
        ]
    roles |= {
        "wait": _first(
            sorted((c for c in lengths if says(c.name, "wait")), key=lambda c: says(c.name, "ring"))
        ),
        "service": tuple(c.name for c in work),
    }
    if (
        "arrival" not in roles
        and "start" in roles
        and ("end" not in roles or roles["wait"])
        and not says(roles["start"][0], "served", "answered")
    ):
        roles["arrival"] = roles.pop("start")  # "Call start" is when it came in
    few = [c for c in rest if c.texts.nunique() <= 12 and c not in work and (c.name,) != roles["wait"]]
    worded = [c for c in few if any(says(value, "abandoned") for value in c.texts.unique())]
    flags = [
        c for c in few if says(c.name, "abandoned") and c.texts.str.lower().isin(words.YES + words.NO).all()
    ]
    outcomes = [*flags, *sorted(worded, key=lambda c: not says(c.name, "outcome"))]
    outcomes += [
        c
        for c in few
        if c.kind != "length"
        and (says(c.name, "abandoned", "outcome") or (says(c.name, "answered") and c.texts.nunique() <= 3))
    ]
    servers = [c for c in rest if says(c.name, "server") and not says(c.name, "length") and c not in outcomes]
    return roles | {"outcome": _first(outcomes), "server": _first(servers)}


def _report_roles(columns: list[Column], dates: Roles) -> Roles:
    times = sorted((c for c in columns if c.kind == "time"), key=lambda c: says(c.name, "end"))
    if not times and "hour" not in dates:
        times = [
            c
            for c in columns
            if c.kind == "number"
            and says(c.name, "interval")
            and not is_length_name(c.name)
            and not says(c.name, "count", "offered")
        ]
    rest = [c for c in columns if c not in times]
    lengths = [c for c in _lengths(rest) if c.kind == "length" or says(c.name, "length", "wait")]
    lengths += _bare_lengths([c for c in _lengths(rest) if c not in lengths])
    amounts = [
        c
        for c in rest
        if c.kind == "number"
        and c not in lengths
        and not says(c.name, "rate", "aside")
        and (not c.is_label or says(c.name, "count", "offered"))
    ]
    named: dict[str, list[Column]] = {}
    for meaning in ("staff", "abandoned", "answered", "offered", "count"):
        named[meaning] = [c for c in amounts if says(c.name, meaning)]
        amounts = [c for c in amounts if c not in named[meaning]]
    counts = named["offered"][:1] or named["count"][:1]
    if not counts and not named["answered"]:
        # A count that moves to another column: no row has both.
        apart = (
            len(amounts) > 1
            and np.mean(sum(~np.isnan(c.values) & (c.values != 0) for c in amounts) <= 1) > 0.98
        )
        counts = amounts if apart else amounts[:1]
    work = (
        _work(lengths)
        or [
            c
            for c in lengths
            if c.kind == "length" and not says(c.name, "wait", "abandoned", "piece", "staff")
        ][:1]
    )
    waits = sorted(
        (c for c in lengths if says(c.name, "wait") and not says(c.name, "abandoned")),
        key=lambda c: (says(c.name, "total"), not says(c.name, "speed")),
    )
    volume = (named["answered"] or counts)[:1]
    summed = bool(work and volume) and is_total(work[0].name, work[0].values, volume[0].values)
    return {
        "interval": _first(times),
        "count": tuple(c.name for c in counts),
        "total_handle_time" if summed else "handle_time": tuple(c.name for c in work),
        "wait": _first(waits),
        **{role: _first(named[role]) for role in ("answered", "abandoned", "staff")},
    }


def _bare_lengths(numbers: list[Column]) -> list[Column]:
    """ "Handle" or "Talk" over plain numbers is a count, unless the numbers are far above the calls."""
    calls = [c for c in numbers if says(c.name, "offered")][:1] or [
        c for c in numbers if says(c.name, "answered", "count") and not says(c.name, "abandoned", "aside")
    ]
    usual = min((c.known.mean() for c in calls), default=np.inf)
    bare = [c for c in numbers if says(c.name, "handle", "piece") and not says(c.name, "count", "handled")]
    large = [c for c in bare if c.known.mean() > 3 * usual]
    talks = any(says(c.name, "piece") for c in large)
    return [c for c in bare if c in large or (talks and says(c.name, "piece"))]


def is_total(name: str, lengths: Floats, calls: Floats) -> bool:
    """Where the header does not say: a total is in proportion to the calls, and an average is not."""
    if says(name, "total", "average"):
        return not says(name, "average")
    both = (lengths > 0) & (calls > 0)
    if both.sum() < 3:
        return False
    lengths, calls = np.log(lengths[both]), np.log(calls[both])
    return bool(np.std(lengths - calls) < 0.7 * np.std(lengths))
