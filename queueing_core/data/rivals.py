"""Other readings that the values support, whatever the headers say.

A reading settles what one customer is, which rows count, when they came and how long they took. Where another
would move the count or the service time by over a tenth, the user is asked, with both results.
"""

from collections.abc import Iterator
from itertools import permutations

import numpy as np
import pandas as pd

from queueing_core.data import words
from queueing_core.data.choices import NO_SERVICE, UNITS, Rival, Roles
from queueing_core.data.columns import Column, lengths_among
from queueing_core.data.lengths import PAIRS
from queueing_core.data.logs import INSTANT_LEAVER, Log
from queueing_core.data.periods import Periods
from queueing_core.data.reading import Reading
from queueing_core.text.columns import read_number_column
from queueing_core.text.lengths import length_in_words
from queueing_core.text.vocabulary import DAY

MATTERS = 0.1
_BOLD_GUESS = 0.2  # of the rows, joined by an id that its header names
_MOST_KINDS, _MOST_NAMED_KINDS = 6, 30  # values of a column that splits the rows
_UNLIKE, _DEVIATIONS, _FEWEST_OF_A_KIND = 2.0, 3, 5  # the ratio of two kinds' mean service, and its evidence
_MOST_OFFERED = 4
_BEYOND_CHANCE = 5
_LENGTH_ROLES = ("service", "handle_time", "total_handle_time", "wrap_up", "wait")
_NOT_ARRIVALS = ("outbound", "answered", "abandoned", "wait", "handle")  # as the label of a report's row


def result_in_words(count: float, service: float | None) -> str:
    return f"{count:,.0f}" + (f" of {length_in_words(service)} each" if service else "")


def ask_about_rivals(reading: Reading, periods: Periods, log: Log | None) -> None:
    count, service = periods.rows["count"].sum(), periods.mean("work", "handled")
    if log:
        _one_customer(reading, count)
        _shared_stamps(reading, log)
        _unused_count(reading, count, service)
        _other_stamps(reading, log, count, service)
    _dropped_rows(reading)
    _kinds_of_row(reading, log, result_in_words(count, service))
    if not service and not reading.choices.handle_seconds:
        _missing_service(reading, log is not None)


def _one_customer(reading: Reading, count: float) -> None:
    joined = sum(note.count for note in reading.notes if note.action == "joined")
    name = reading.roles["id"][0] if "id" in reading.roles else ""
    is_told = reading.choices.join or (name and not reading.is_guessed("id"))
    bold = _BOLD_GUESS if words.says(name, "customer_id") else MATTERS
    if joined > bold * (count + joined) and not is_told and "event" not in reading.roles:
        whole = f"each {name}" if name else "each row with those that continue it"
        text = (
            f"Is each row a customer ({count + joined:,.0f}), or {whole} ({count:,.0f})? It is taken as the "
            "second."
        )
        reading.ask("join", text, rivals=[Rival(f"Each row ({count + joined:,.0f})", join="none")])


def _shared_stamps(reading: Reading, log: Log) -> None:
    """By chance, two rows share a stamp about as often as they lie one tick apart. A till's items do far
    more.
    """
    gaps = np.diff(log.arrival)
    if (
        reading.choices.join
        or "id" in reading.roles
        or reading.table.layout
        or len(gaps) < 20
        or not gaps.any()
    ):
        return
    tick, shared = gaps[gaps > 0].min(), int((gaps == 0).sum())
    neighbours = int(((gaps > 0) & (gaps < 1.5 * tick)).sum())
    is_sparse = tick <= 60 and neighbours < 0.5 * (len(gaps) - shared)
    if is_sparse and shared > max(MATTERS * len(gaps), _BEYOND_CHANCE * neighbours):
        rows, stamps = len(log.arrival), len(log.arrival) - shared
        text = (
            f"Is each row a customer ({rows:,}), or all rows with one time ({stamps:,})? It is taken as the "
            "first."
        )
        reading.ask("join", text, rivals=[Rival(f"All rows with one time ({stamps:,})", join="stamp")])


def _dropped_rows(reading: Reading) -> None:
    """Rows with no time or count have a check of their own, and events that are no customer's
    move nothing.
    """
    choices = reading.choices
    certain = ("it has no", "it is an event", "it is a step", *(["its outcome"] if choices.outcomes else []))
    notes = [
        note
        for note in reading.notes[len(reading.table.notes) :]
        if note.action == "skipped" and not note.reason.startswith(certain)
    ]
    if choices.count_instant_leavers is False:
        notes = [note for note in notes if note.reason != INSTANT_LEAVER]
    if (dropped := sum(note.count for note in notes)) > MATTERS * len(reading.kept):
        most = max(notes, key=lambda note: note.count)
        rivals = [Rival("Count them as giving up", count_instant_leavers=True)] * (
            most.reason == INSTANT_LEAVER
        )
        text = (
            f"{dropped:,} of {len(reading.kept):,} rows are left out, most because {most.reason}. Is that "
            "right?"
        )
        reading.ask("roles", text, "rows left out", rivals)


def _unused_count(reading: Reading, count: float, service: float | None) -> None:
    """Times with nothing but a count beside them may be a report, however unevenly they are spaced."""
    if reading.choices.kind or {"id", "wait", "end"} & reading.roles.keys() or service:
        return
    for column in reading.unused:
        is_count = column.kind == "number" and words.says(column.name, "count", "offered")
        if is_count and not column.is_label and column.known.sum() > 1.5 * len(column.known):
            total = np.nansum(read_number_column(reading.table.cells[column.name]))
            text = (
                f"Is each row one customer ({count:,.0f}), or a period with {column.name} as its count "
                f"({total:,.0f})?"
            )
            reading.ask(
                "kind", text, rivals=[Rival("A period", roles={"count": (column.name,)}, kind="intervals")]
            )


def _kinds_of_row(reading: Reading, log: Log | None, result: str) -> None:
    """Calls out are not arrivals, and a report with a row for each measure cannot be added up."""
    settled = {words.plain(name) for name, _ in reading.choices.only}
    roles = {names[0]: role for role, names in reading.roles.items()}
    has_services = log is not None and bool((log.service > 0).any())
    best: tuple[float, str, pd.DataFrame] | None = None
    for column in reading.table.columns:
        role, values = roles.get(column.name), column.texts.unique().tolist()
        is_settled = words.plain(column.name) in settled or (role == "stream" and reading.choices.streams)
        is_label = column.kind == "text" or (column.kind == "number" and len(values) <= 3)
        if (
            role not in (None, "stream")
            or is_settled
            or not is_label
            or not 1 < len(values) <= _MOST_NAMED_KINDS
        ):
            continue
        wanted = _named_arrivals(values, is_log=log is not None)
        if not wanted and (
            role or not has_services or len(values) > _MOST_KINDS or words.says(column.name, "server")
        ):
            continue
        kinds = _by_kind(reading, column.name, log)
        if wanted:
            if kinds.index.isin(wanted).any() and not kinds.index.isin(wanted).all():
                best = (np.inf, column.name, kinds[kinds.index.isin(wanted)])
                break
        elif (ratio := _how_unlike(kinds)) >= _UNLIKE and (best is None or ratio > best[0]):
            best = (ratio, column.name, kinds[kinds.index != ""])
    if best:
        _, name, kinds = best
        rivals = [
            Rival(
                f"Only {value}"
                + (f" ({result_in_words(kind['size'], np.nan_to_num(kind['mean']))})" if log else ""),
                only=((name, str(value)),),
            )
            for value, kind in kinds.iloc[:_MOST_OFFERED].iterrows()
        ]
        others = ", or ".join(_lower_first(rival.label) for rival in rivals)
        text = f"{name} shows unlike kinds of row. Do all count ({result}), or {others}?"
        reading.ask("only", text, f"kinds of {name}", rivals)


def _named_arrivals(values: list[str], is_log: bool) -> list[str]:
    """The values that say that a row came in, if others say that theirs did not."""
    inward, outward = (
        ("inbound", "offered", "short_in"),
        ("outbound", "short_out") if is_log else _NOT_ARRIVALS,
    )
    others = [value for value in values if words.says(value, *outward)]
    return [value for value in values if others and words.says(value, *inward) and value not in others]


def _by_kind(reading: Reading, name: str, log: Log | None) -> pd.DataFrame:
    """The commonest first, each with its rows and what is known of its service times."""
    places = log.place if log else np.flatnonzero(reading.kept)
    services = pd.Series(
        np.where(log.service > 0, log.service, np.nan) if log else np.full(len(places), np.nan)
    )
    texts = reading.table.cells[name].iloc[places].reset_index(drop=True)
    return services.groupby(texts).agg(["size", "count", "mean", "sem"]).sort_values("size", ascending=False)


def _how_unlike(kinds: pd.DataFrame) -> float:
    """The largest ratio between the mean service of the commonest kind and another's that cannot
    be chance.
    """
    kinds = kinds[(kinds["count"] >= _FEWEST_OF_A_KIND) & (kinds["size"] > MATTERS * kinds["size"].sum())]
    if len(kinds) < 2:
        return 1.0
    first, means = kinds.iloc[0], kinds["mean"]
    is_real = (means - first["mean"]).abs() > _DEVIATIONS * np.hypot(kinds["sem"], first["sem"])
    return float(np.exp(np.abs(np.log(means / first["mean"]))[is_real].to_numpy().max(initial=0)))


def _pairs_of_stamps(columns: list[Column]) -> Iterator[tuple[Column, Column, np.ndarray]]:
    """Those of which the second comes after the first, with the sampled times between them."""
    stamps = [
        c for c in columns if c.kind in ("time", "date") and not words.says(c.name, "clerical", "birth")
    ]
    if sum(c.kind == "time" for c in stamps) > 1:  # nothing began at the midnight of a date beside them
        stamps = [c for c in stamps if c.kind == "time"]
    for first, last in permutations(stamps[:8], 2):
        gaps = last.values - first.values
        gaps = gaps[~np.isnan(gaps)]
        if len(gaps) > 0.5 * len(first.values) and np.mean(gaps >= 0) > 0.9 and 0 < gaps.mean() < 100 * DAY:
            yield first, last, gaps[gaps >= 0]


def _as_service(reading: Reading, first: Column, last: Column) -> Roles:
    """The roles that make the time between two stamps the service."""
    roles: Roles = {"start": (first.name,), "end": (last.name,), "service": ()}
    arrival = next((c for c in reading.table.columns if (c.name,) == reading.roles.get("arrival")), None)
    if arrival is None or arrival in (first, last) or len(arrival.known) < len(first.known):
        roles["arrival"] = ()
    return roles | ({"date": ()} if reading.roles.get("date") in ((first.name,), (last.name,)) else {})


def _from_other_stamps(reading: Reading, service: float | None, served: float) -> list[Rival]:
    """The pairs that give another service time, or give one for more than the share `served`. The fullest
    come first, and then the longest."""
    pairs = sorted(_pairs_of_stamps(reading.table.columns), key=lambda pair: (-len(pair[2]), -pair[2].mean()))
    return [
        Rival(
            f"From {first.name} to {last.name} ({length_in_words(gaps.mean())})",
            _as_service(reading, first, last),
        )
        for first, last, gaps in pairs
        if not service
        or abs(gaps.mean() / service - 1) > MATTERS
        or len(gaps) > served * (1 + MATTERS) * len(first.values)
    ][:_MOST_OFFERED]


def _from_other_columns(reading: Reading, is_log: bool) -> list[Rival]:
    likely = [column for column in lengths_among(reading.unused) if _looks_like_a_length(column, reading)]
    role = "service" if is_log else "handle_time"
    instead: Roles = {"total_handle_time": ()} if "total_handle_time" in reading.roles else {}
    return [
        Rival(f"It is {column.name}", {role: (column.name,), **instead}) for column in likely[:_MOST_OFFERED]
    ]


def _in_other_units(reading: Reading, service: float) -> list[Rival]:
    """The next larger and smaller, for the service and for the waits that are written like it."""
    names = [
        name for role in _LENGTH_ROLES for name in reading.roles.get(role, ()) if reading.units.get(name)
    ]
    if not names or names[0] in reading.roles.get("wait", ()):
        return []
    unit = reading.units[names[0]]
    alike = [name for name in names if reading.units[name] == unit]
    labels = PAIRS if names[0] in reading.in_pairs else {each: each for each in UNITS}
    place = list(labels).index(unit)
    return [
        Rival(
            f"It is in {labels[other]} ({length_in_words(service * UNITS[other] / UNITS[unit])})",
            units=dict.fromkeys(alike, other),
        )
        for other in list(labels)[max(place - 1, 0) : place + 2]
        if other != unit
    ]


def _share_served(log: Log) -> float:
    return float(np.mean(log.service > 0))


def other_readings(reading: Reading, periods: Periods, log: Log | None) -> tuple[Rival, ...]:
    """For a user who says that the count or the service time is wrong."""
    sheets = reading.table.sheets if len(set(reading.table.sheets)) > 1 else []
    one_sheet = [Rival(f"Only the sheet {sheet}", sheet=sheet) for sheet in sheets[:_MOST_OFFERED]]
    service = periods.mean("work", "handled")
    if not service or reading.choices.handle_seconds:
        return tuple(one_sheet)
    from_stamps = _from_other_stamps(reading, service, _share_served(log)) if log else []
    others = [*_from_other_columns(reading, log is not None), *from_stamps][:_MOST_OFFERED]
    return (*_in_other_units(reading, service), *others, *one_sheet)


def _other_stamps(reading: Reading, log: Log, count: float, service: float | None) -> None:
    """Unless a column of lengths or the stamp's header vouches for the service."""
    start = reading.roles.get("start", ("",))[0]
    is_vouched_for = (
        "service" in reading.roles or not reading.is_guessed("end") or words.says(start, "served")
    )
    has_spare_stamps = any(c.kind == "time" and not words.says(c.name, "clerical") for c in reading.unused)
    if not service or is_vouched_for or not has_spare_stamps:
        return
    if rivals := _from_other_stamps(reading, service, _share_served(log)):
        ours = f"from {start or reading.roles['arrival'][0]} to {reading.roles['end'][0]}"
        theirs = _lower_first(rivals[0].label)
        text = f"Does service run {ours} ({result_in_words(count, service)}), or {theirs}?"
        reading.ask("roles", text, "stamps of the service", rivals)


def _lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]


def _missing_service(reading: Reading, is_log: bool) -> None:
    if any(question.choice == "units" and not question.has_guess for question in reading.questions):
        return
    rivals, layout = [], reading.table.layout
    is_tickets = (
        layout.is_tickets if layout else words.says(reading.roles.get("end", ("",))[0], "ticket_closed")
    )
    if not layout:
        rivals = _from_other_columns(reading, is_log)
        if is_log and not is_tickets:
            rivals += _from_other_stamps(reading, service=None, served=0.0)
    text = "The file has no service or handle time. How long does one customer take?"
    if is_tickets:
        text += " The time that a ticket was open is not work."
    elif rivals:
        text = "No service or handle time was recognised. How long does one customer take?"
    reading.ask("handle_seconds", text, NO_SERVICE, rivals, has_guess=False)


def _looks_like_a_length(column: Column, reading: Reading) -> bool:
    """Service times vary from row to row, unlike prices and codes, and do not count up as numbers do."""
    known = column.known
    if column.is_label or words.says(
        column.name, "count", "offered", "answered", "abandoned", "staff", "compass", "wait", "passed"
    ):
        return False
    if column.kind == "length":
        return True
    counts = [c.values for c in reading.table.columns if c.name in reading.roles.get("count", ())]
    is_a_part = bool(counts) and len(known) >= 12 and not (column.values > counts[0]).any()
    counts_up = not (known % 1).any() and len(known) > 1 and np.mean(np.diff(known) >= 0) > 0.9
    varies = len(np.unique(known)) >= min(0.3 * len(known), 15) and not counts_up
    return len(known) > 1 and known.min() >= 0 and bool(varies) and not is_a_part
