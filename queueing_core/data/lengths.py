"""The columns of a role read as lengths of time, in the unit that the rest of the file bears out."""

import re
from collections.abc import Iterable

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.data import words
from queueing_core.data.choices import UNITS, Rival
from queueing_core.data.reading import FEW_FOR_SECONDS, Reading
from queueing_core.text.columns import read_length_column
from queueing_core.text.lengths import length_in_words
from queueing_core.text.vocabulary import DAY, HOUR, MINUTE

PAIRS = {"minutes": "minutes and seconds", "hours": "hours and minutes"}
_LENGTHS_LOOKED_AT = 2000
_SELDOM_BUSY = 0.2  # of the time between arrivals
_MANY_FOR_SECONDS = 20_000  # as a mean length that names no unit
_PLAUSIBLE_SECONDS = (0.01, 100 * DAY)


def read_lengths(
    reading: Reading, role: str, from_stamps: Floats | None = None, per: Floats | None = None
) -> Floats:
    """Seconds. A bare number's unit comes from the user, the header, the stamps or, last, its size."""
    found = []
    for name in reading.roles.get(role, ()):
        numbers, column = reading.numbers(name), reading.table.cells[name]
        chosen = reading.chosen_unit(name)
        spelled, rest = reading.blank(), np.isnan(numbers)
        if rest.any():
            spelled[rest] = read_length_column(column[rest])
            spelled *= _size_of_pairs(reading, name, spelled, from_stamps)
        reading.checked(name, np.fmin(numbers, spelled), "a length of time")
        unit: float | None = 1.0
        if (numbers > 0).any():
            hint = 1.0 if (spelled > 0).any() else None
            unit = (
                chosen
                or words.unit_in(name)
                or _matching(numbers, from_stamps)
                or hint
                or _assumed_unit(reading, name, numbers / (1 if per is None else per))
            )
            reading.shared_unit = reading.shared_unit or unit
            reading.units[name] = next((label for label, size in UNITS.items() if size == unit), "")
        if unit is None:
            return reading.blank()
        found.append(np.where(rest, spelled, numbers * unit))
    return reading.added(found)


def _size_of_pairs(reading: Reading, name: str, seconds: Floats, from_stamps: Floats | None) -> float:
    """The factor that corrects a column like 3:25, which has been read as minutes and seconds.

    A spreadsheet turns 3:25 into 3:25:00 by itself, so whole minutes may be such a column too.
    """
    texts = reading.table.cells[name][seconds > 0].iloc[:_LENGTHS_LOOKED_AT]
    if len(texts) and texts.str.fullmatch(r"\d+:\d\d").all():
        as_written = "minutes"
    elif len(texts) > 2 and texts.str.fullmatch(r"\d+:\d\d:00(?:\.0+)?").all():
        as_written = "hours"
    else:
        return 1.0
    typical = float(np.median(seconds[seconds > 0]))
    other = "hours" if as_written == "minutes" else "minutes"
    factor = UNITS[other] / UNITS[as_written]
    if said := reading.chosen_unit(name):
        is_other = (said >= HOUR) == (other == "hours")
    elif by_stamps := _matching(seconds, from_stamps, (1.0, factor)):
        is_other = by_stamps == factor
    elif words.unit_in(name) == HOUR or re.search(r"\bh+:mm(?!:)", name.lower()):
        is_other = other == "hours"
    elif (
        as_written == "minutes" and reading.gap_beside_minutes and not re.search(r"m:ss|\bmin", name.lower())
    ):
        if reading.pairs_are_hours is None:  # the service decides for the wait too
            reading.pairs_are_hours = typical < min(MINUTE, _SELDOM_BUSY * reading.gap_beside_minutes)
        is_other = reading.pairs_are_hours
        _ask_about_pairs(reading, name, texts.iloc[0], "hours" if is_other else "minutes")
    else:
        is_other = False
        if as_written == "hours" and typical >= HOUR:
            _ask_about_pairs(reading, name, texts.iloc[0], as_written)
    reading.in_pairs.add(name)
    reading.units[name] = other if is_other else as_written
    return factor if is_other else 1.0


def _ask_about_pairs(reading: Reading, name: str, example: str, taken: str) -> None:
    other = "hours" if taken == "minutes" else "minutes"
    names = [each for role in ("wait", "service", "wrap_up") for each in reading.roles.get(role, ())]
    reading.ask(
        "units",
        f"{name} holds times like {example}, which are taken as {PAIRS[taken]}. Are they {PAIRS[other]}?",
        about="pairs",
        rivals=[Rival(PAIRS[other].capitalize(), units=dict.fromkeys([name, *names], other))],
    )


def share_unit_of(reading: Reading, role: str) -> None:
    """Let the unit that a role's header names stand for columns that name none."""
    for name in reading.roles.get(role, ()):
        reading.shared_unit = reading.shared_unit or reading.chosen_unit(name) or words.unit_in(name)


def _assumed_unit(reading: Reading, name: str, numbers: Floats) -> float | None:
    """None when a person could not tell either."""
    if "" in reading.choices.units:
        return UNITS[reading.choices.units[""]]
    if reading.shared_unit:
        if reading.shared_unit != 1:  # minutes in one column often stand beside seconds in another
            label = next(
                label for label, size in (UNITS | {"weeks": 7 * DAY}).items() if size == reading.shared_unit
            )
            reading.ask(
                "units", f"{name} names no unit. It is taken as {label}, like the others; is that right?"
            )
        return reading.shared_unit
    typical = float(np.mean(numbers[numbers > 0])) if (numbers > 0).any() else 0.0
    rivals = [
        Rival(f"{unit.capitalize()} ({length_in_words(typical * size)})", units={name: unit})
        for unit, size in UNITS.items()
        if _PLAUSIBLE_SECONDS[0] <= typical * size <= _PLAUSIBLE_SECONDS[1]
    ]
    if typical < FEW_FOR_SECONDS:
        text = (
            f"{name} averages {typical:.3g} and names no unit. Is that seconds, minutes, hours or days? "
            "It is not used until you say."
        )
        reading.ask("units", text, rivals=rivals, has_guess=False)
        return None
    unit = "seconds" if typical < _MANY_FOR_SECONDS else "milliseconds"
    reading.ask(
        "units",
        f"{name} averages {typical:,.0f} and names no unit. It is taken as {unit}; is that right?",
        rivals=[rival for rival in rivals if rival.units[name] != unit],
    )
    return UNITS[unit]


def _matching(
    numbers: Floats, seconds: Floats | None, sizes: Iterable[float] = UNITS.values()
) -> float | None:
    """The unit in which the numbers agree with the same lengths taken from stamps."""
    both = (numbers > 0) & (seconds > 0) if seconds is not None else np.zeros(0, bool)
    if seconds is None or not both.any():
        return None
    ratios = seconds[both][:5000] / numbers[both][:5000]
    return next((size for size in sizes if np.mean(np.abs(np.log2(ratios / size)) < 1) > 0.55), None)
