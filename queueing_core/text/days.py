"""Days of the week, from 0 for Monday."""

from collections.abc import Collection, Iterable

from queueing_core.text.scanner import AND, TO, Scanner, read_whole
from queueing_core.text.vocabulary import WEEKDAY_NUMBERS, WEEKDAYS

EVERY_DAY: tuple[int, ...] = (0, 1, 2, 3, 4, 5, 6)
_GROUPS = {
    r"week ?days?|work(?:ing)? ?days?": EVERY_DAY[:5],
    r"week ?ends?": EVERY_DAY[5:],
    r"daily|every ?day|all week|(?:7|seven) days(?: a week)?": EVERY_DAY,
}
_SHORTEST_RUN = 3  # Mon-Wed, but Mon, Tue


def take_weekday(scanner: Scanner) -> int | None:
    day = scanner.word_in(WEEKDAY_NUMBERS)
    if day is not None:
        scanner.take(r"-feira\b|\.")
    return day


def take_run_of_days(scanner: Scanner) -> tuple[int, ...] | None:
    """One day, a range of them, or a word such as "weekends"."""
    for words, days in _GROUPS.items():
        if scanner.word(words):
            return days
    needs_an_end = scanner.word("from")
    scanner.word("on", "every")
    first = take_weekday(scanner)
    if first is None:
        return None
    last = scanner.after(TO, take_weekday)
    if last is None:
        return None if needs_an_end else (first,)
    if (third := scanner.after("-", take_weekday)) is not None:  # Mon-Wed-Fri is a list
        return (first, last, third)
    return tuple((first + later) % 7 for later in range((last - first) % 7 + 1))


def take_days(scanner: Scanner, between: str = rf",? ?(?:{AND})?") -> tuple[int, ...] | None:
    """A list of them, less any that follow "except"."""
    runs = scanner.several(take_run_of_days, between)
    return less_exceptions(scanner, {day for run in runs for day in run}) if runs else None


def less_exceptions(scanner: Scanner, days: Collection[int]) -> tuple[int, ...] | None:
    """None if what follows "except" is not among the days, or is all of them."""
    left_out = scanner.after(r",? ?(?:except(?: for)?|but not|but|not|excluding)\b", take_days) or ()
    return tuple(sorted(set(days) - set(left_out))) if set(left_out) < set(days) else None


def read_days(text: str) -> tuple[int, ...]:
    """
    >>> read_days("Mon-Wed, Sat"), read_days("weekdays except Tue"), read_days("Sonntag")
    ((0, 1, 2, 5), (0, 2, 3, 4), (6,))
    """
    return read_whole(text, lambda scanner: take_days(scanner, rf"[,;]? ?(?:{AND})?"), "days such as Mon-Wed")


def write_days(days: Iterable[int], between: str = ", ") -> str:
    """
    >>> write_days([0, 1, 2, 5, 6])
    'Mon-Wed, Sat, Sun'
    """
    runs: list[list[int]] = []
    for day in sorted(days):
        if runs and runs[-1][-1] == day - 1:
            runs[-1].append(day)
        else:
            runs.append([day])
    parts = []
    for run in runs:
        names = [WEEKDAYS[day][:3] for day in run]
        parts += [f"{names[0]}-{names[-1]}"] if len(run) >= _SHORTEST_RUN else names
    return between.join(parts)
