"""The times of the week at which somebody cannot work."""

from collections.abc import Callable, Iterator
from itertools import islice, product
from typing import NamedTuple

from queueing_core.text.clock import (
    MIDNIGHT,
    NOON,
    Readings,
    Stretch,
    take_clock,
    take_stretch,
    write_stretch,
)
from queueing_core.text.days import EVERY_DAY, take_days, write_days
from queueing_core.text.opening import ALL_DAY
from queueing_core.text.scanner import AND, Scanner, one_of, read_whole

# Whether the service is open at any time of a stretch, on a weekday.
IsOpen = Callable[[int, Stretch], bool]

_WANTED = "days or times, such as Wed; Fri after 15:00; before 9:00; nights"
NIGHT = Stretch(1, 5)  # which every night shift holds, and no early or late one
_PARTS_OF_THE_DAY = {
    r"mornings?|a\.?m\.?": Stretch(0, NOON),
    "afternoons?": Stretch(NOON, 18),
    "evenings?|eves?": Stretch(18, MIDNIGHT),
    r"p\.?m\.?": Stretch(NOON, MIDNIGHT),
    "nights?": NIGHT,
    "all day": ALL_DAY,
}
_EVENING_UNTIL = 9  # "after 8" is in the evening, and "after 9" could be either
_MORNING_FROM = 7  # "before 7" is in the morning, and "before 6" in the afternoon
_NIGHT_UNTIL = 6
_A_MOMENT = 1 / 60
_MOST_TRIED = 64  # readings of one text


class Absence(NamedTuple):
    days: tuple[int, ...]
    stretch: Stretch


class _Time(NamedTuple):
    """`telling` has, for each reading that is possible, the stretch that shows whether it would matter."""

    readings: Readings
    telling: list[Stretch]
    has_a_clock: bool = True


class _Item(NamedTuple):
    """Either may be empty. A comma before it may have been meant to join it to the last."""

    days: tuple[int, ...]
    times: list[_Time]
    follows_a_comma: bool = False


def _take_bound(scanner: Scanner) -> _Time | None:
    is_after = bool(scanner.word("after", "from", "past"))
    if not is_after and not scanner.word("before", "until", "till"):
        return None
    clock = take_clock(scanner)
    if clock is None:
        return None
    hours = [each for each in clock.readings if 0 < each < MIDNIGHT]
    stretches = [Stretch(each, MIDNIGHT) if is_after else Stretch(0, each) for each in hours]
    if len(hours) < 2 or clock.hours >= NOON:
        usual = stretches[:1]
    elif is_after:
        usual = stretches[1:] if clock.hours < _EVENING_UNTIL else stretches
    else:
        usual = stretches[:1] if clock.hours >= _MORNING_FROM else stretches[1:]
    if not is_after or clock.hours < _EVENING_UNTIL:
        return _Time(Readings(usual, usual), usual) if usual else None
    return _Time(Readings(stretches, usual), [Stretch(each, each + _A_MOMENT) for each in hours])


def _take_time(scanner: Scanner) -> _Time | None:
    if readings := scanner.attempt(take_stretch):
        return _Time(readings, readings.possible)
    if bound := scanner.attempt(_take_bound):
        return bound
    scanner.word("in the", "at")
    for words, part in _PARTS_OF_THE_DAY.items():
        if scanner.word(words):
            return _Time(Readings([part], [part]), [part], has_a_clock=False)
    return None


def _take_days(scanner: Scanner) -> tuple[int, ...] | None:
    """Commas join days only in a list that ends in "and": "Mon, Tue and Thu mornings"."""
    if scanner.sees(r"(?:[a-z.-]+, )+[a-z.-]+,? (?:and|or|&) "):
        return take_days(scanner)
    return take_days(scanner, between=rf"(?:{AND})?")


def _take_item(scanner: Scanner) -> _Item | None:
    scanner.word("not", "no", "never")
    days = scanner.attempt(_take_days)
    times = scanner.after(":?", lambda rest: rest.several(_take_time, between=AND))
    if times and not days:
        days = scanner.attempt(_take_days)
    return _Item(days or (), times or []) if days or times else None


def _take_items(scanner: Scanner) -> list[_Item] | None:
    items = []
    item = scanner.attempt(_take_item)
    while item:
        items.append(item)
        item = scanner.after(",", _take_item)
        item = (
            item._replace(follows_a_comma=True) if item else scanner.after(rf"[,;]? ?(?:{AND})|;", _take_item)
        )
    return items or None


def _groupings(items: list[_Item]) -> Iterator[list[_Item]]:
    """ "Tue, Thu mornings" may be all of Tuesday, or two mornings. "Wed, after 3" may be on Wednesday
    only."""
    if len(items) < 2:
        yield items
        return
    first, second, *rest = items
    for grouped in _groupings([second, *rest]):
        yield [first, *grouped]
        following = grouped[0]
        shares_times = not first.times and following.days and following.times
        shares_days = not following.days and following.times[0].has_a_clock
        if second.follows_a_comma and first.days and (shares_times or shares_days):
            days = tuple(sorted({*first.days, *following.days}))
            yield [_Item(days, first.times + following.times), *grouped[1:]]


def _likely(time: _Time, days: tuple[int, ...], is_open: IsOpen | None) -> list[Stretch]:
    """Nobody says that they cannot work while it is shut."""
    possible, usual = time.readings
    if is_open is None or len(possible) == 1:
        return usual
    while_open = [
        stretch
        for stretch, telling in zip(possible, time.telling, strict=True)
        if any(is_open(day, telling) for day in days)
    ]
    if len(while_open) == 1 or (while_open and 1 <= while_open[0].begins < _NIGHT_UNTIL):
        return while_open
    return usual if while_open else usual[-1:]


def _days_after(days: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted((day + 1) % len(EVERY_DAY) for day in days))


def read_absences(text: str, is_open: IsOpen | None = None, keeps_the_day: bool = False) -> list[Absence]:
    """Friday night is the small hours of Saturday, unless the caller `keeps_the_day` that was named.

    >>> write_absences(read_absences("Fri night"))
    'Sat 01:00-05:00'
    >>> write_absences(read_absences("Tue and Thu mornings; Wed 2-4; after 7"))
    'Tue and Thu 00:00-12:00; Wed 14:00-16:00; 19:00-24:00'
    """
    readings = {}
    for items in islice(_groupings(read_whole(text, _take_items, _WANTED)), _MOST_TRIED):
        choices = []
        for item in items:
            days = item.days or EVERY_DAY
            times = [_likely(time, days, is_open) for time in item.times] or [[ALL_DAY]]
            nights = days if keeps_the_day else _days_after(days)
            choices += [
                [Absence(nights if stretch is NIGHT else days, stretch) for stretch in stretches]
                for stretches in times
            ]
        for absences in islice(product(*choices), _MOST_TRIED):
            readings[write_absences(list(absences))] = list(absences)
    return one_of(text, readings)


def write_absences(absences: list[Absence]) -> str:
    parts = []
    for days, stretch in absences:
        named = write_days(days, between=" and ")
        if stretch == ALL_DAY:
            parts.append(named)
        else:
            parts.append(write_stretch(stretch) if days == EVERY_DAY else f"{named} {write_stretch(stretch)}")
    return "; ".join(parts)
