"""The table of demand, and the evenly spaced intervals that it stands for."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from queueing_core import InputError
from queueing_core.base import limits
from queueing_core.operation import Demand
from queueing_core.text import Clock, read_start, write_clock, write_number
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Rows, Spec, called
from queueing_ui.topics.line.inputs import SERVICE_TIME

DAY = 86400


_NOON = DAY // 2
_FEWEST_ALIKE = 3  # steps from row to row, to show how long a row usually lasts
_LONGEST_STEP_PAST_NOON = 3 * HOUR
_LONGEST_STEP_PAST_MIDNIGHT = 12 * HOUR
_LONGEST_SLIP = 3 * HOUR  # by which a row may be earlier than the last, and not begin another day

# Peaks as (place in the opening hours, width, height), on a base of 1.
SHAPES = {
    "two_peaks": ("Two peaks", [(0.25, 0.11, 3.0), (0.68, 0.12, 2.0)]),
    "morning": ("Morning peak", [(0.2, 0.15, 3.0)]),
    "lunch": ("Midday rush", [(0.48, 0.08, 3.5)]),
    "evening": ("Late peak", [(0.8, 0.13, 3.0)]),
    "flat": ("Even", []),
}


DEMAND = Spec(
    "Demand and your roster",
    "A row for each interval, which lasts as long as most rows do. Times that you skip have no arrivals.",
    "table",
    high=limits.MAX_INTERVALS,
    is_listed=False,
    columns={
        "starts": Spec("Starts", "Such as 08:30, or Tue 08:30 in a week. Empty: the next interval.", "text"),
        "arrivals": Spec("Arrivals", "In the whole interval.", blank="none"),
        "service_seconds": replace(SERVICE_TIME, symbol="", help="", blank="the usual"),
        "roster": Spec(
            "Your roster",
            "People scheduled today, to see where that fails.",
            "whole",
            high=limits.MAX_COUNT,
            blank="nobody",
        ),
    },
)
# The two are shown and pasted as one table, and kept apart.
ARRIVALS = replace(
    DEMAND,
    label="Demand",
    columns={name: DEMAND.columns[name] for name in ("starts", "arrivals", "service_seconds")},
)
ROSTER = replace(
    DEMAND,
    label="Your roster",
    columns={"starts": DEMAND.columns["starts"], "people": replace(DEMAND.columns["roster"], label="People")},
)


def without_roster(rows: Rows) -> Rows:
    return ARRIVALS.check([(row.starts, row.arrivals, row.service_seconds) for row in rows])


def roster_in(rows: Rows) -> Rows:
    """With every interval, so that their length can be told. It is empty if nobody is on it."""
    if not any(row.roster.strip() for row in rows):
        return ()
    return ROSTER.check([(row.starts, row.roster) for row in rows])


def shaped_rows(total: float, shape: str, opens: float, closes: float, step: float) -> Rows:
    count = max(round(((closes - opens) % DAY or DAY) / step), 1)
    places = (np.arange(count) + 0.5) / count
    weights = 1 + sum(
        (height * np.exp(-0.5 * ((places - at) / width) ** 2) for at, width, height in SHAPES[shape][1]),
        0 * places,
    )
    counts = np.diff(
        np.round(np.append(0, np.cumsum(weights)) * total / weights.sum(), 1 if total > 10 * count else 4)
    )
    return ARRIVALS.check(
        [(write_clock((opens + at * step) % DAY), write_number(round(n, 4))) for at, n in enumerate(counts)]
    )


class StatedTimes(NamedTuple):
    """The first `weekday` named, and the ascending `seconds` of the rows that state a time, by their place.
    Rows that are ranges state the `step` too."""

    weekday: int | None
    seconds: dict[int, int]
    step: float | None


def _has_passed_noon(clock: Clock, time: int, last: int, opened: int) -> bool:
    """As 1:00 after 12:30. After a longer gap, only a bare time that does not begin the day again."""
    if clock.names_its_half or not time < last < time + _NOON:
        return False
    return time + _NOON - last <= _LONGEST_STEP_PAST_NOON or (not clock.is_certain and time < opened - HOUR)


def _days_on(time: int, last: int, opened: int, names_its_day: bool) -> int | None:
    """For a row whose `time` is before the `last` one's, on a day that `opened` at that time. None if it is
    merely out of order. Under a weekday's name, the hours after midnight are those of its night.

    >>> [_days_on(hour * HOUR, 23 * HOUR, 16 * HOUR, names_its_day=True) for hour in (0, 16, 22)]
    [1, 7, None]
    """
    if not names_its_day:
        return None if opened < time and last - time < _LONGEST_SLIP else 1
    if time == opened:
        return 7
    return 1 if time < opened and time + DAY - last <= _LONGEST_STEP_PAST_MIDNIGHT else None


def stated_times(texts: list[str]) -> StatedTimes:
    field = f"{DEMAND.label}: Starts"
    with called(field):
        starts = {place: read_start(text) for place, text in enumerate(texts) if text}
    is_of_12_hours = all(start.clock.hours < 13 or start.clock.names_its_half for start in starts.values())
    stated: dict[int, int] = {}
    weekday, day, last = None, 0, -1
    named, opened = None, 0  # the weekday that was named last, and when its rows began
    for place, start in starts.items():
        if start.date:
            raise InputError(field, texts[place], "give its weekday in place of its date, as in Tue 08:30")
        names_another_day = start.weekday is not None and start.weekday != named
        if start.weekday is not None and names_another_day:
            weekday = (start.weekday - day) % 7 if weekday is None else weekday
            day += (start.weekday - weekday - day) % 7
            named = start.weekday
        seconds = day * DAY + round(start.clock.hours * HOUR)
        if is_of_12_hours and _has_passed_noon(start.clock, seconds, last, opened):
            seconds += _NOON
        if seconds == last:
            raise InputError(field, texts[place], "two rows in a row start then; add them together")
        if seconds < last:
            days_on = _days_on(seconds, last, opened, start.weekday is not None)
            if days_on is None:
                raise InputError(
                    field, texts[place], "it is earlier than the row before it; put them in order"
                )
            day, seconds = day + days_on, seconds + days_on * DAY
        if names_another_day or not stated or seconds - opened >= DAY:
            opened = seconds
        stated[place] = last = seconds
    # A range may end a minute before the next begins, as 08:00-08:29 does.
    lengths = {math.ceil(round(start.length * 12, 6)) * 300.0 for start in starts.values() if start.length}
    return StatedTimes(weekday, stated, lengths.pop() if len(lengths) == 1 else None)


def read_people(rows: list[dict[str, Any]], usual_step: float, opens: float = 0.0) -> Demand:
    """A table of people by interval, with them in place of the arrivals."""
    counts = [{"starts": row["starts"], "arrivals": row["people"], "service_seconds": None} for row in rows]
    return read_table(counts, usual_step, opens, cyclic=False, can_wait=False, are_totals=False)


def places_in(roster: Demand, hours: np.ndarray) -> np.ndarray:
    """Which of its intervals holds each of these hours, or its length for none. They are from a Monday's
    midnight, or from the first one if the roster names no weekday. A single day stands for every day."""
    lap = 24 if roster.is_one_day else 168 * math.ceil(len(roster) * roster.interval / 168)
    places = (hours - roster.times_of_week[0] + 1e-9) % lap // roster.interval
    return np.minimum(places.astype(int), len(roster))


def people_at(roster: Demand, hours: np.ndarray) -> np.ndarray:
    return np.append(roster.arrivals, 0).astype(int)[places_in(roster, hours)]


class Grid(NamedTuple):
    """Intervals of `step` seconds from the `first`, and the `slots` among them at which a table's rows begin.
    Each row fills as many as its entry in `spans`."""

    weekday: int | None
    first: float
    step: float
    slots: list[int]
    spans: list[int]


def _spans(slots: list[int]) -> list[int]:
    """Where most rows are an hour apart and one is half an hour from the next, the hours stay whole.

    >>> _spans([0, 1, 3, 5, 7, 48, 50, 52, 53]), _spans([0, 1, 2, 5, 6])
    ([1, 2, 2, 2, 2, 2, 2, 1, 1], [1, 1, 1, 1, 1])
    """
    gaps = np.diff(slots).tolist()
    usual, alike = next(iter(Counter(gaps).most_common(1)), (1, 0))
    if alike < _FEWEST_ALIKE or alike <= len(gaps) / 2:
        return [1] * len(slots)
    spans: list[int] = []
    for gap, gap_before in zip([*gaps, math.inf], [usual, *gaps], strict=True):
        is_before_a_closure = gap > usual
        spans.append(min(usual, gap_before) if is_before_a_closure else int(gap))
    return spans


def grid_of(rows: list[dict[str, Any]], usual_step: float, opens: float) -> Grid:
    """Rows that state no times are `usual_step` seconds apart, from `opens`."""
    if not rows:
        raise InputError(DEMAND.label, ..., "it is empty; fill in the arrivals for at least one interval")
    weekday, stated, stated_step = stated_times([row["starts"] for row in rows])
    places, known = list(stated), list(stated.values())
    gaps = np.diff(known) / np.diff(places)
    step = float(min([*gaps, stated_step or math.inf])) if len(gaps) else stated_step or usual_step
    first = known[0] - places[0] * step if known else opens

    slots: list[int] = []
    for place, row in enumerate(rows):
        following = slots[-1] + 1 if slots else 0
        slot = (stated[place] - first) / step if place in stated else following
        if abs(slot - round(slot)) > 1e-6 or step < 1:
            remedy = f"it is out of step with intervals of {step / 60:.4g} min; correct it"
            raise InputError(f"{DEMAND.label}: Starts", row["starts"], remedy)
        slots.append(round(slot))
    return Grid(weekday, first, step, slots, [1] * len(slots) if stated_step else _spans(slots))


def read_table(
    rows: list[dict[str, Any]],
    usual_step: float,
    opens: float,
    cyclic: bool,
    can_wait: bool,
    are_totals: bool = True,
) -> Demand:
    """A row that fills several intervals is shared between them, if its numbers `are_totals`."""
    weekday, first, step, slots, spans = grid_of(rows, usual_step, opens)
    states_times = any(row["starts"] for row in rows)
    count, lap = slots[-1] + spans[-1], DAY * (1 if weekday is None else 7)
    if (
        (can_wait or (cyclic and states_times)) and count * step < lap and not lap % step
    ):  # the rest is closed
        count = round(lap / step)
    if count > limits.MAX_INTERVALS:
        remedy = f"it spans {count:,} intervals, past the limit of {limits.MAX_INTERVALS:,}; check its times"
        raise InputError(DEMAND.label, ..., remedy)

    arrivals, own_times = np.zeros(count), np.zeros(count)
    for row, slot, span in zip(rows, slots, spans, strict=True):
        arrivals[slot : slot + span] = (row["arrivals"] or 0) / (span if are_totals else 1)
        own_times[slot : slot + span] = (row["service_seconds"] or 0) / HOUR
    return Demand(
        arrivals=tuple(arrivals.tolist()),
        interval=step / HOUR,
        first=first % DAY / HOUR,
        weekday=weekday,
        cyclic=cyclic or can_wait,
        service_times=tuple(own_times.tolist()) if own_times.any() else (),
    )
