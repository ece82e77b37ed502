"""Opening hours."""

import re
from collections.abc import Sequence
from itertools import groupby, islice, pairwise, product
from typing import NamedTuple

from queueing_core.text.clock import MIDNIGHT, NOON, Readings, Stretch, take_stretch, write_stretch
from queueing_core.text.days import EVERY_DAY, less_exceptions, take_days, take_run_of_days
from queueing_core.text.scanner import AND, Scanner, Unreadable, one_of, read_whole
from queueing_core.text.vocabulary import WEEKDAYS

Day = tuple[Stretch, ...]
Week = tuple[Day, ...]  # from Monday

ALL_DAY = Stretch(0, MIDNIGHT)
_WANTED = "both the days and their times, such as Mon-Fri 8-20, Sat 9-13"
_BETWEEN = rf"(?:[,;:.|] ?)*(?:{AND})?"
_WITHIN_A_LIST = rf",? ?(?:{AND})?(?! ?[a-z]+ (?:closed|shut)(?:$|[,;.]))"  # as in "9-5 Mon-Fri, Sat closed"
_PAUSE = r",? ?(?:(?:closed|shut)(?: for lunch)?|lunch)(?= (?:from )?\d)"
_EXCEPT = r",? ?(?:except|but)\b"
_AN_HOUR_PAST_TWELVE = re.compile(r"(?<![\d:.])(?:1[3-9]|2[0-3])(?!\d)")  # shows the 24-hour clock
_SHORTEST_DAY = 1.5  # hours
_MOST_TRIED = 256  # readings of one text


class _Clause(NamedTuple):
    """Some days, and each thing that their times may mean. Days that are closed have no stretches."""

    days: tuple[int, ...]
    readings: list[Day]


def _take_times(scanner: Scanner) -> list[Day] | None:
    if scanner.word("closed", "shut"):
        return [()]
    scanner.word("open")
    if scanner.word(r"a?round the clock", "all day", r"24 ?h(?:ours|rs)?(?! ?[\d-])"):
        return [(ALL_DAY,)]
    is_on_a_dial = scanner.sees(r"[1-9]\d?(?![\d:.])|[1-9][:.]")  # and not written in full, as 10:00 is
    stretches = scanner.several(take_stretch, _BETWEEN)
    if not stretches:
        return None
    days = _in_order(stretches)
    if is_on_a_dial and len(stretches) == 1 and not _AN_HOUR_PAST_TWELVE.search(scanner.original):
        days = [day for [times] in days for day in _or_twelve_hours_longer(times)]
    return _less_any_pause(scanner, days)


def _or_twelve_hours_longer(times: Stretch) -> list[Day]:
    """Few open from 8 to 8:30 in the morning."""
    is_brief = times.length < _SHORTEST_DAY and times.ends <= NOON
    return [(times,), (Stretch(times.begins, times.ends + NOON),)] if is_brief else [(times,)]


def _less_any_pause(scanner: Scanner, days: list[Day]) -> list[Day] | None:
    pause = scanner.after(_PAUSE, take_stretch)
    if not pause:
        return days
    scanner.word("for lunch")
    return [rest for day in days for each in pause.possible if (rest := _without(day, each))] or None


def _without(day: Day, pause: Stretch) -> Day:
    """Empty unless the pause lies inside one of its stretches."""
    for place, (begins, ends) in enumerate(day):
        if begins < pause.begins and pause.ends < ends:
            halves = (Stretch(begins, pause.begins), Stretch(pause.ends, ends))
            return (*day[:place], *halves, *day[place + 1 :])
    return ()


def _in_order(stretches: list[Readings]) -> list[Day]:
    """People write a day's times in order, so in "12-3 and 6-11" the second is in the evening."""

    def follow_on(day: Day) -> bool:
        is_one_day = day[-1].ends <= day[0].begins + MIDNIGHT
        return is_one_day and all(first.ends <= second.begins for first, second in pairwise(day))

    def oddness(day: Day) -> int:
        return sum(stretch not in each.usual for stretch, each in zip(day, stretches, strict=True))

    possible = list(islice(product(*(each.possible for each in stretches)), _MOST_TRIED))
    days = [day for day in possible if follow_on(day)] or possible
    least = min(map(oddness, days))
    return [day for day in days if oddness(day) == least]


def _take_days_first(scanner: Scanner) -> _Clause | None:
    scanner.word("open")
    days = take_days(scanner, _BETWEEN)
    times = scanner.after(r"[,:-]?", _take_times)
    if not days or not times:
        return None

    def sees_an_exception(rest: Scanner) -> bool | None:
        """One with times of its own, which is then the next clause: "Mon-Fri 9-5 except Wed 9-1"."""
        following = rest.looking_ahead(_take_days_first)
        return True if following and set(following.days) < set(days) else None

    usual_days = days if scanner.after(_EXCEPT, sees_an_exception) else less_exceptions(scanner, days)
    return _Clause(usual_days, times) if usual_days else None


def _take_times_first(scanner: Scanner) -> _Clause | None:
    times = _take_times(scanner)
    days = scanner.after(r"[,:]? ?(?:open\b)?", lambda rest: take_days(rest, _WITHIN_A_LIST))
    times = times and _less_any_pause(scanner, times)
    return _Clause(days, times) if days and times else None


def _take_closed(scanner: Scanner) -> _Clause | None:
    """A day that has times of its own ends the list, as in "closed Wed, Sat 9-13"."""

    def take_closed_days(rest: Scanner) -> tuple[int, ...] | None:
        days = take_run_of_days(rest)
        return None if rest.sees(r"[:-]? ?(?:\d|open|from|all day|noon)") else days

    runs = scanner.after(r"(?:closed|shut)\b:?", lambda rest: rest.several(take_closed_days, _BETWEEN))
    return _Clause(tuple(sorted({day for run in runs for day in run})), [()]) if runs else None


def _take_clause(scanner: Scanner) -> _Clause | None:
    if scanner.take(r"(?:open )?24 ?[/x] ?7\b") or scanner.word("always(?: open)?", "never closes"):
        return _Clause(EVERY_DAY, [(ALL_DAY,)])
    for rule in (_take_closed, _take_days_first, _take_times_first):
        if clause := scanner.attempt(rule):
            return clause
    is_all_day = _take_times(scanner) == [(ALL_DAY,)]
    return _Clause(EVERY_DAY, [(ALL_DAY,)]) if is_all_day and scanner.is_at_end else None


def _take_clauses(scanner: Scanner) -> list[_Clause] | None:
    clauses = scanner.several(_take_clause, _BETWEEN)
    scanner.take(r"[.,;]$")
    return clauses


def _overlap(first: Day, second: Day) -> bool:
    return any(one.begins < other.ends and other.begins < one.ends for one in first for other in second)


def _weeks(clauses: Sequence[tuple[tuple[int, ...], Day]]) -> list[Week]:
    """Times given for fewer days are an exception to those given for more. If the two do not overlap, they
    may also be meant as an addition: "Mon-Fri 9-17, Thu 18-20"."""
    replacing: list[Day] = [()] * 7
    adding: list[Day] = [()] * 7
    named_by: dict[int, tuple[int, ...]] = {}
    for days, times in sorted(clauses, key=lambda clause: -len(clause[0])):
        for day in days:
            is_apart = bool(times) and not _overlap(times, adding[day])
            is_said_twice = named_by.get(day) == days
            adding[day] = tuple(sorted(adding[day] + times)) if is_apart or is_said_twice else times
            replacing[day] = adding[day] if is_apart and is_said_twice else times
            named_by[day] = days
    return [tuple(replacing), tuple(adding)]


def read_week(text: str) -> Week:
    """
    >>> write_week(read_week("weekdays 9-12, 1-5:30; Sat 9 to 1, closed Wed"))
    'Mon-Tue 09:00-12:00 13:00-17:30, Thu-Fri 09:00-12:00 13:00-17:30, Sat 09:00-13:00'
    """
    clauses = read_whole(text, _take_clauses, _WANTED)
    weeks = [
        week
        for times in islice(product(*(clause.readings for clause in clauses)), _MOST_TRIED)
        for week in _weeks([(clause.days, each) for clause, each in zip(clauses, times, strict=True)])
        if any(week)
    ]
    if not weeks:
        raise Unreadable("The text", text, f"it is never open; give {_WANTED}")
    return one_of(text, {write_week(week): week for week in weeks})


def write_week(week: Week) -> str:
    if all(day == (ALL_DAY,) for day in week):
        return "24/7"
    parts = []
    for times, run in groupby(EVERY_DAY, key=week.__getitem__):
        names = [WEEKDAYS[day][:3] for day in run]
        days = names[0] if len(names) == 1 else f"{names[0]}-{names[-1]}"
        if times:
            parts.append(" ".join([days, *map(write_stretch, times)]))
    return ", ".join(parts)
