"""Which column is what, from names and from values."""

from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

import numpy as np
import pandas as pd

from queueing_core.data import cells, words
from queueing_core.data.choices import LOG_ROLES, REPORT_ROLES, ROLES, SUMMED, Choices, Kind, Roles
from queueing_core.data.moments import DAY, read_moments
from queueing_core.data.words import says
from queueing_core.errors import InputError
from queueing_core.performance import Floats


@dataclass(frozen=True, eq=False)
class _Column:
    """A sample of one column. `kind` is "date", "time", "length", "number" or "text"."""

    name: str
    kind: str
    values: Floats
    texts: pd.Series

    @property
    def known(self) -> Floats:
        return self.values[~np.isnan(self.values)]

    @property
    def counts_rows(self) -> bool:
        steps = np.abs(np.diff(self.known))
        return says(self.name, "id") or (len(steps) > 3 and np.mean(steps == 1) > 0.9)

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


def _is_length_name(name: str) -> bool:
    if says(name, "average", "duration", "total", "piece") or (
        words.unit_in(name) and not says(name, "interval")
    ):
        return not says(name, "date") or says(name, "average")
    return says(name, "wait", "handle") and not says(name, "start", "end", "arrival")


def _sample(name: str, texts: pd.Series) -> _Column:
    filled = ~cells.is_blank(texts)

    def reads(values: Floats) -> bool:
        return bool(filled.any() and np.mean(~np.isnan(values[filled])) > 0.6)

    numbers = cells.read_numbers(texts, cells.decimal_mark(texts) or ".")
    timely = says(name, "date", "arrival", "start", "end", "interval") and not _is_length_name(name)
    if (
        reads(numbers)
        and not timely
        and (says(name, "id", "count") or not 30_000 < np.nanmedian(numbers) < 60_000)
    ):
        return _Column(name, "number", numbers, texts)
    moments, lengths = read_moments(texts), cells.read_durations(texts)
    if reads(moments.days) and np.nanmax(moments.days) - np.nanmin(moments.days) < 20_000:
        kind = "time" if np.nansum(moments.seconds) else "date"
        return _Column(name, kind, moments.days * DAY + np.nan_to_num(moments.seconds), texts)
    if reads(numbers) and not (reads(moments.seconds) and texts[filled].str.match(r"0\d\.\d\d$").any()):
        return _Column(name, "number", numbers, texts)
    if reads(moments.seconds) and not _is_length_name(name):
        clocks = moments.seconds[moments.seconds > 0]
        if not reads(lengths) or (
            len(clocks)
            and (np.median(clocks) > 7200 or np.mean(np.diff(clocks) >= 0 if len(clocks) > 1 else 1) > 0.8)
        ):
            return _Column(
                name,
                "time",
                np.where(
                    np.mean(moments.seconds == 0) > 0.1 and moments.seconds == 0, np.nan, moments.seconds
                ),
                texts,
            )
    either = np.where(np.isnan(lengths), numbers, lengths)
    return _Column(name, "length" if reads(either) else "text", either, texts)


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
        if not len(column.known) and cells.is_blank(column.texts).all():
            filled = table[column.name][table[column.name] != ""]
            if (
                len(filled)
                and _sample(column.name, filled.iloc[:400].reset_index(drop=True)).kind == "number"
            ):
                columns[columns.index(column)] = _Column(
                    column.name, "number", np.zeros(len(sample)), column.texts
                )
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


def _first(columns: list[_Column]) -> tuple[str, ...]:
    return tuple(column.name for column in columns[:1])


def _date_roles(columns: list[_Column]) -> Roles:
    pieces = {
        role: _first([c for c in columns if set(words.plain(c.name).split()[-1:]) & set(names.split()) and len(words.plain(c.name).split()) <= 2
                      and not says(c.name, "wait", "handle", "piece", "duration", "count")
                      and (c.kind == "number" or role == "month")])
        for role, names in words.PIECES.items()
    }  # fmt: skip
    dated = sorted((c for c in columns if c.kind == "date"), key=lambda c: not says(c.name, "date"))
    roles = {"date": _first(dated)}
    if not dated and all(pieces[role] for role in ("year", "month", "day")):
        roles = {role: pieces[role] for role in ("year", "month", "day")}
    if not any(c.kind == "time" for c in columns) and pieces["hour"]:
        roles |= {"hour": pieces["hour"], "minute": pieces["minute"]}
    return {role: names for role, names in roles.items() if names}


def _kind(columns: list[_Column], dates: Roles, given: set[str]) -> Kind:
    if given & (set(LOG_ROLES) - {"wait"}):
        return "log"
    if given & (set(REPORT_ROLES) - {"wait"}):
        return "intervals"
    times = [c for c in columns if c.kind == "time"]
    amounts = [c for c in columns if c.kind == "number" and not c.counts_rows and not _is_length_name(c.name)]
    named = [
        c for c in amounts if says(c.name, "offered", "count", "answered") and not says(c.name, "length")
    ]
    if not times:
        moving = [c for c in amounts if says(c.name, "arrival") and np.mean(np.diff(c.known) >= 0) > 0.9]
        return "intervals" if not moving and (named or (dates and amounts)) else "log"
    on_grid = all(c.step or len(np.unique(c.known)) == 1 for c in times)
    nearly = all(np.mean(c.known % 300 == 0) > 0.9 for c in times)
    spans = (
        len(times) == 1
        or (len(times) == 2 and np.nanstd((times[1].values - times[0].values) % DAY) < 1)
        or on_grid
    )
    return "intervals" if spans and ((on_grid and amounts) or (nearly and named)) else "log"


def _in_order(chain: tuple[_Column, ...]) -> bool:
    """Whether each time comes at or soon after the one before, on nearly every row that has both."""
    for before, after in pairwise(chain):
        gaps = after.values - before.values
        gaps = gaps[~np.isnan(gaps)]
        if before.kind == "time" and len(gaps) and np.abs(np.median(gaps)) > 100 * DAY:
            gaps = (gaps + DAY / 2) % DAY - DAY / 2  # only one of the two has a date
        if not len(gaps) or np.mean(gaps >= (-5 if before.kind == "time" else 0)) < 0.9 or gaps.mean() < -5:
            return False
    return True


def _event_times(columns: list[_Column], given: Roles) -> Roles:
    times = [c for c in columns if c.kind == "time"] or [
        c for c in columns
        if c.kind == "number" and not c.counts_rows and len(c.known) > 1 and np.mean(np.diff(c.known) >= 0) > 0.6
        and np.ptp(c.known) and not says(c.name, "wait", "duration", "piece")
    ]  # fmt: skip
    times = times[:8]

    def merit(role: str, column: _Column) -> float:
        if given.get(role):
            return 100 * (column.name in given[role])
        filled = len(column.known) / len(column.values)
        return (
            2 * says(column.name, role)
            + 2 * filled
            + (role != "arrival") * (says(column.name, "served") - says(column.name, "queue"))
        )

    def score(option: tuple[tuple[str, ...], tuple[_Column, ...]]) -> tuple[float, float]:
        roles, chain = option
        gaps = [np.nanmean(np.sign(b.values - a.values)) for a, b in pairwise(chain)]
        return round(sum(map(merit, roles, chain)), 1), sum(gaps)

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


def _lengths(columns: list[_Column]) -> list[_Column]:
    return [
        c for c in columns
        if c.kind in ("length", "number") and len(c.known) and not says(c.name, "rate") and (c.kind == "length" or not says(c.name, "id") or words.unit_in(c.name))
    ]  # fmt: skip


def _work(lengths: list[_Column]) -> list[_Column]:
    """A handle time if there is one, else its pieces, else anything called a duration."""
    lengths = [c for c in lengths if not says(c.name, "wait") and not says(c.name, "abandoned")]
    if whole := [c for c in lengths if says(c.name, "handle") and not says(c.name, "piece")]:
        return sorted(whole, key=lambda c: (says(c.name, "total"), not says(c.name, "length")))[:1]
    pieces = [c for c in lengths if says(c.name, "piece")]
    return (
        [c for c in pieces if says(c.name, "average")]
        or pieces
        or [c for c in lengths if says(c.name, "duration")][:1]
    )


def _log_roles(columns: list[_Column], given: Roles) -> Roles:
    roles = _event_times(columns, given)
    rest = [c for c in columns if (c.name,) not in roles.values()]
    lengths = [c for c in _lengths(rest) if not says(c.name, "server") or says(c.name, "length")]
    work = _work(lengths)
    if "start" in roles and "end" in roles:  # the stamps say it better than a vaguely named column
        work = [
            c
            for c in work
            if says(c.name, "handle", "piece")
            and not (c.kind == "number" and c.texts.nunique() < 8 < len(c.known) / 4)
        ]
    roles |= {
        "wait": _first([c for c in lengths if says(c.name, "wait")]),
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
    outcomes = [c for c in few if any(says(value, "abandoned") for value in c.texts.unique())]
    outcomes += [
        c
        for c in few
        if says(c.name, "abandoned", "outcome") or (says(c.name, "answered") and c.texts.nunique() <= 3)
    ]
    servers = [c for c in rest if says(c.name, "server") and not says(c.name, "length") and c not in outcomes]
    return roles | {"outcome": _first(outcomes), "server": _first(servers)}


def _report_roles(columns: list[_Column], dates: Roles) -> Roles:
    times = sorted((c for c in columns if c.kind == "time"), key=lambda c: says(c.name, "end"))
    if not times and "hour" not in dates:
        times = [
            c
            for c in columns
            if c.kind == "number"
            and says(c.name, "interval")
            and not _is_length_name(c.name)
            and not says(c.name, "count", "offered")
        ]
    rest = [c for c in columns if c not in times]
    lengths = [c for c in _lengths(rest) if c.kind == "length" or says(c.name, "length", "wait")]
    amounts = [
        c
        for c in rest
        if c.kind == "number"
        and c not in lengths
        and not says(c.name, "rate")
        and (not c.counts_rows or says(c.name, "count", "offered"))
    ]
    named: dict[str, list[_Column]] = {}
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
        or [c for c in lengths if c.kind == "length" and not says(c.name, "wait", "abandoned")][:1]
    )
    waits = sorted(
        (c for c in lengths if says(c.name, "wait") and not says(c.name, "total")),
        key=lambda c: not says(c.name, "speed"),
    )
    volume = (named["answered"] or counts)[:1]
    summed = bool(work) and (
        says(work[0].name, "total") or (not says(work[0].name, "average") and _grows_with(work[0], volume))
    )
    return {
        "interval": _first(times),
        "count": tuple(c.name for c in counts),
        "total_handle_time" if summed else "handle_time": tuple(c.name for c in work),
        "wait": _first(waits),
        **{role: _first(named[role]) for role in ("answered", "abandoned", "staff")},
    }


def _grows_with(column: _Column, volume: list[_Column]) -> bool:
    """A total is in proportion to the calls; an average is not."""
    both = (column.values > 0) & (volume[0].values > 0) if volume else np.zeros(0, bool)
    if both.sum() < 4:
        return False
    lengths, calls = np.log(column.values[both]), np.log(volume[0].values[both])
    return bool(np.std(lengths - calls) < 0.7 * np.std(lengths))
