"""Several rows that are one customer: legs of a call, continuation rows, and the events of a case."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.choices import Rival
from queueing_core.data.reading import Reading
from queueing_core.text.columns import is_blank

_AT_ONCE = 120.0  # seconds from one leg's end within which the next is the same contact


@dataclass(eq=False)
class Visits:
    """What each row says, in seconds. Unknown is NaN."""

    arrival: Floats
    wait: Floats
    service: Floats
    gave_up: np.ndarray


def _rows_saying(texts: pd.Series, meaning: str) -> np.ndarray:
    return texts.isin([value for value in texts.unique() if words.says(value, meaning)]).to_numpy()


def paired_events(reading: Reading, times: Floats) -> Visits:
    """Each row that ends an activity, with the one that started it and any that asked for it."""
    events, kept = reading.texts("event"), reading.kept
    sides = {side: _rows_saying(events, side) for side in ("arrival", "start", "end")}
    leaves = events.isin(
        [value for value in events.unique() if words.says_gave_up(value) or words.says(value, "turned_out")]
    ).to_numpy()
    sides["end"] = sides["end"] | leaves | _rows_saying(events, "handed_on")
    keys: dict[str, np.ndarray] = {
        role: pd.factorize(reading.texts(role))[0] for role in ("id", "stream") if role in reading.roles
    }
    keys = keys or {"id": np.zeros(len(times), int)}
    rows = pd.DataFrame({"time": times, "place": np.arange(len(times)), **keys})[
        kept & ~np.isnan(times)
    ].sort_values("time", kind="stable")

    def numbered(side: str) -> pd.DataFrame:
        own = rows[sides[side][rows["place"]]]
        return own.assign(turn=own.groupby(list(keys)).cumcount())

    ends = numbered("end")
    found = {}
    for side in ("start", "arrival"):
        matched = ends.merge(numbered(side), "left", on=[*keys, "turn"], suffixes=("", "_before"))
        found[side] = reading.blank()
        found[side][ends["place"]] = matched["time_before"].where(matched["time_before"] <= matched["time"])
        known = matched.dropna(subset="place_before")
        reading.owner[known["place_before"].astype(int)] = known["place"]
    reading.record(
        "joined", "it starts or schedules what a later row ends", reading.owner != np.arange(len(times))
    )
    reading.record(
        "skipped",
        "it is an event that neither starts nor ends a finished activity",
        ~sides["end"],
    )
    arrival = np.fmin(np.fmin(found["arrival"], found["start"]), times)
    gave_up = leaves & np.isnan(found["start"])
    wait = np.where(gave_up, times, found["start"]) - found["arrival"]
    return Visits(arrival, wait, times - found["start"], gave_up)


def continuation_rows(reading: Reading, has_time: np.ndarray, visits: Visits) -> np.ndarray:
    """Rows with lengths but no time of their own, if they are too many to be slips."""
    rows = ~has_time & ~np.isnan(np.fmin(visits.wait, visits.service)) & (np.cumsum(has_time) > 0)
    wanted = reading.choices.join
    if wanted == "none" or (wanted is None and rows.sum() < max(0.1 * has_time.sum(), 2)):
        return np.zeros(len(rows), bool)
    return rows


def join(reading: Reading, visits: Visits, continuing: np.ndarray) -> None:
    """Put each customer's figures on its first row, and take the others out of play."""
    if continuing.any():
        groups, why = np.cumsum(~continuing), "it continues the row above"
    elif reading.choices.join == "stamp":
        groups, why = pd.factorize(visits.arrival)[0], "it has the same time as an earlier row"
    elif "id" in reading.roles and (by_id := _groups_by_id(reading, visits)) is not None:
        groups, why = by_id, f"it shares its {reading.roles['id'][0]} with an earlier row"
    else:
        return
    legs = pd.DataFrame({"group": groups, **vars(visits), "is_menu": _menu_rows(reading)})[reading.kept]
    legs = legs if continuing.any() else legs.sort_values("arrival", kind="stable")
    first = legs.index.to_series().groupby(legs["group"]).transform("first")
    customers = _customers(
        legs,
        last_only=reading.choices.join == "last",
        in_turn=bool(continuing.any()),
        at_once=not continuing.any() and reading.choices.join is None and not _is_a_case(reading),
    )
    places = first.groupby(legs["group"]).first()[customers.index]
    for name in vars(visits):
        getattr(visits, name)[places] = customers[name]
    owners = np.arange(len(groups))
    owners[first.index] = first
    reading.owner = owners[reading.owner]
    reading.record("joined", why, owners != np.arange(len(groups)))
    reading.record(
        "skipped", "it never left the menu", np.isin(np.arange(len(groups)), places[customers["only_menu"]])
    )
    if reading.choices.join is None and continuing.any() and (customers["pieces"] > 1).mean() > 0.5:
        reading.ask(
            "join",
            "Most customers have several rows with a service time, and "
            "these are added. Is only the last one work?",
        )


def _menu_rows(reading: Reading) -> np.ndarray:
    """Time in a recorded menu is nobody's work."""
    found = np.zeros(len(reading.kept), bool)
    for role in ("stream", "server", "outcome"):
        if role in reading.roles and reading.texts(role).nunique() < 5000:
            found |= _rows_saying(reading.texts(role), "menu")
    return found


def _is_a_case(reading: Reading) -> bool:
    """Whether an id's rows are steps, which may lie days apart, and not the legs of one contact."""
    name, stream = (reading.roles.get(role, ("",))[0] for role in ("id", "stream"))
    is_ticket = bool(reading.table.layout and reading.table.layout.is_tickets)
    return is_ticket or "event" in reading.roles or words.says(stream, "activity") or words.says(name, "case")


def _groups_by_id(reading: Reading, visits: Visits) -> np.ndarray | None:
    name, wanted, texts = reading.roles["id"][0], reading.choices.join, reading.texts("id")
    ids = pd.factorize(texts)[0]
    unnamed, zero = is_blank(texts), (texts == "0").to_numpy()
    if zero.any() and zero.sum() > np.bincount(ids[~zero & ~unnamed], minlength=1).max():
        unnamed = unnamed | zero  # 0 stands for no id, unless it is as rare as any other
    ids = np.where(unnamed, len(ids) + np.arange(len(ids)), ids)
    repeats = int(reading.kept.sum()) - len(pd.unique(ids[reading.kept]))
    check = "Each id is one customer"
    if not repeats or wanted == "none":
        reading.check(
            check, True, f"no {name} repeats" if not repeats else "rows are kept apart, as you chose"
        )
        return None
    ends = visits.arrival + np.nan_to_num(visits.wait) + np.nan_to_num(visits.service)
    rows = pd.DataFrame({"id": ids, "arrival": visits.arrival, "end": ends})[reading.kept].sort_values(
        ["id", "arrival"]
    )
    gaps = rows["arrival"] - rows.groupby("id")["end"].cummax().groupby(rows["id"]).shift()
    at_once = gaps <= _AT_ONCE
    each_row = Rival(f"Each row is a customer ({len(rows):,})", join="none")
    if wanted == "case" or (wanted is None and _is_a_case(reading)):
        steps = pd.Series(visits.service > 0)[reading.kept].groupby(ids[reading.kept]).sum().mean()
        found = f"each {name} has {steps:.1f} timed steps, and is one customer whose service is their sum"
        if not steps:
            found = f"{name} repeats in {repeats:,} rows, and each is one customer who came at its first row"
        question = "To plan for one desk, choose its stream. Or is each row a customer?"
        is_clear = wanted or reading.choices.streams or (steps < 1.2 and at_once.sum() > 0.8 * repeats)
        if not is_clear and reading.is_guessed("id"):
            reading.ask("join", f"{found[0].upper()}{found[1:]}. {question}", rivals=[each_row])
        return ids
    apart = repeats - int(at_once.sum())
    if not wanted and apart >= 0.1 * len(rows):
        count = len(rows) - repeats
        rivals = [Rival(f"Each {name} is a customer ({count:,})", join="case")]
        if at_once.any():
            rivals.append(each_row)
        text = (
            f"The same {name} comes back later in {apart:,} rows. Is each of those a new customer, or the "
            f"same one ({count:,} in all)? They are taken as new."
        )
        reading.ask("join", text, rivals=rivals)
    groups = np.zeros(len(ids), int)
    groups[rows.index] = (~at_once).cumsum()
    return groups


def _customers(legs: pd.DataFrame, last_only: bool, in_turn: bool, at_once: bool) -> pd.DataFrame:
    """One row a group. Legs that come `in_turn` have no times, so the wait is theirs added up."""
    groups = legs["group"]
    works = (legs["service"] > 0) & ~legs["gave_up"] & ~legs["is_menu"]
    if not in_turn:
        works &= ~legs.duplicated(["group", "arrival", "wait", "service"])
    pieces = works.groupby(groups).sum()
    if last_only:
        works &= works.groupby(groups).cumsum() == works.groupby(groups).transform("sum")
    arrival = legs["arrival"].groupby(groups).min()
    if in_turn:
        waited = legs["wait"].where(~legs["is_menu"]).groupby(groups).cumsum()
    else:
        waited = legs["arrival"] + legs["wait"] - groups.map(arrival)
    served, service = pieces > 0, legs["service"].where(works).groupby(groups).sum(min_count=1)
    if at_once:  # two phones that are on the same call are one piece of work
        starts = (legs["arrival"] + legs["wait"].fillna(0)).where(works)
        service = np.minimum(
            service, (starts + legs["service"]).groupby(groups).max() - starts.groupby(groups).min()
        )
    return pd.DataFrame(
        {
            "arrival": arrival,
            "wait": waited.where(works).groupby(groups).first().where(served, waited.groupby(groups).max()),
            "service": service,
            "gave_up": ~served & legs["gave_up"].groupby(groups).any() & ~_answered(legs),
            "only_menu": legs["is_menu"].groupby(groups).all(),
            "pieces": pieces,
        }
    )


def _answered(legs: pd.DataFrame) -> pd.Series:
    """Whether any leg was answered, in a file that gives no service times."""
    return (~legs["gave_up"] & ~legs["is_menu"] & legs["service"].isna().all()).groupby(legs["group"]).any()
