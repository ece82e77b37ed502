"""One person's day on a rota: "9-5", "9-12, 2-5", "09:00-17:30 lunch 13:00", "OFF" or "A/L"."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from queueing_core.text.absence import IsOpen
from queueing_core.text.clock import (
    MIDNIGHT,
    Readings,
    Stretch,
    take_clock,
    take_stretch,
    write_clock,
    write_stretch,
)
from queueing_core.text.days import EVERY_DAY
from queueing_core.text.lengths import take_worded, write_length
from queueing_core.text.scanner import TO, Scanner, one_of, read_whole
from queueing_core.text.vocabulary import HOUR

Away = Literal["", "leave", "sick"]

# English first. Single letters are left out, as each workplace gives them its own meaning.
_OFF = (
    r"off(?: day| duty)?", r"day off", r"rest(?: day)?", r"r/?d", r"rdo", r"d/o", r"closed", r"free",
    r"not working", r"libre", r"descanso", r"folga", r"repos", r"frei", r"riposo", r"vrij", r"wolne",
    r"libur", r"ledig", r"vapaa", r"休息?", r"휴무",
)  # fmt: skip
_AWAY: dict[Away, tuple[str, ...]] = {
    "leave": (
        r"a[/.]l\.?", r"al", r"(?:annual |on |paid |unpaid |maternity |paternity |parental |study )?leave",
        r"hols?", r"holidays?", r"vacation", r"vac", r"pto", r"time off", r"away", r"vacaciones", r"ferias",
        r"conges?", r"urlaub", r"ferie", r"verlof", r"vakantie", r"urlop", r"cuti", r"年假",
    ),
    "sick": (
        r"(?:off )?sick(?:ness| leave| day)?", r"ill", r"enferm[oa]", r"baja", r"incapacidad",
        r"doente", r"atestado",
        r"maladie", r"malade", r"krank", r"malattia", r"ziek", r"chorobowe", r"sakit", r"sjuk", r"病假",
    ),
}  # fmt: skip
_LUNCH = (r"lunch", r"break")
_BETWEEN_PARTS = r"[,;&+/]|and\b|(?=\d)"
_SETTING_UP = 1.0  # hours by which a shift may reach past the opening hours
_WANTED = "times such as 9-5 or 9-12, 2-5, or off, leave or sick"


class Part(NamedTuple):
    """Hours from the midnight that begins its day. The unpaid `lunch` lasts so many hours from `lunch_at`,
    and each is None unless it was said. Its paid breaks begin at `breaks_at`."""

    stretch: Stretch
    lunch: float | None = None
    lunch_at: float | None = None
    breaks_at: tuple[float, ...] = ()


class RotaCell(NamedTuple):
    """With neither `parts` nor a reason for being `away`, it is a day off."""

    parts: tuple[Part, ...] = ()
    away: Away = ""


class _Written(NamedTuple):
    """A part, before it is settled which of its `readings` is meant."""

    readings: Readings = Readings([], [])
    lunch: float | None = None
    lunch_starts: list[float] | None = None
    break_starts: Sequence[list[float]] = ()


def _take_lunch(scanner: Scanner) -> _Written | None:
    scanner.take(r"[,(]")
    found: _Written | None
    if scanner.after(r"no\b", lambda rest: rest.word(*_LUNCH) or None):
        found = _Written(lunch=0.0)
    else:
        found = scanner.after(rf"(?:{'|'.join(_LUNCH)})\b:? ?(?:at\b)?", _take_lunch_times)
    scanner.take(r"\)")
    return found


def _take_lunch_times(scanner: Scanner) -> _Written | None:
    if (seconds := scanner.attempt(take_worded)) is not None:
        return _Written(lunch=seconds / HOUR)
    if not (begins := take_clock(scanner)):
        return None
    ends = scanner.after(TO, take_clock)
    length = min((each - begins.hours) % (MIDNIGHT / 2) for each in ends.readings) if ends else None
    return _Written(lunch=length, lunch_starts=begins.readings)


def _take_part(scanner: Scanner) -> _Written | None:
    readings = take_stretch(scanner)
    if not readings:
        return None
    lunch = scanner.attempt(_take_lunch) or _Written()
    breaks = scanner.after(r",? ?(?:paid breaks?|breaks)\b:? ?(?:at\b)?", _take_break_starts)
    return lunch._replace(readings=readings, break_starts=breaks or ())


def _take_break_starts(scanner: Scanner) -> list[list[float]] | None:
    """A time that has an end begins the next part of the day."""

    def take_start(rest: Scanner) -> list[float] | None:
        begins = take_clock(rest)
        return begins.readings if begins and not rest.sees(TO) else None

    return scanner.several(take_start, r"[,&]|and\b")


def _take_cell(scanner: Scanner) -> list[_Written] | RotaCell | None:
    for away, words in _AWAY.items():
        if scanner.word(*words):
            return RotaCell(away=away)
    if scanner.is_at_end or scanner.word(*_OFF) or scanner.take(r"[-/.]+$|\(/\)$"):
        return RotaCell()
    return scanner.several(_take_part, _BETWEEN_PARTS)


def _likely(readings: Readings, is_open: IsOpen | None) -> list[Stretch]:
    """The opening hours settle it where only one reading comes near them, and that one lies within them."""
    if is_open is None:
        return readings.usual

    def is_near(begins: float, ends: float) -> bool:
        return any(is_open(day, Stretch(begins - _SETTING_UP, ends + _SETTING_UP)) for day in EVERY_DAY)

    near = [stretch for stretch in readings.possible if is_near(*stretch)]
    if len(near) != 1 or near == readings.usual:
        return readings.usual
    return near if all(is_near(hour, hour) for hour in near[0]) else readings.possible


def _parts_at(written: _Written, is_open: IsOpen | None) -> list[Part]:
    """Those in which its lunch and its breaks fit."""
    found = []
    for stretch in _likely(written.readings, is_open):
        latest = stretch.ends - (written.lunch or 0.0)
        lunch_at = _first_inside(written.lunch_starts or [], Stretch(stretch.begins, latest))
        breaks_at = [at for each in written.break_starts if (at := _first_inside(each, stretch)) is not None]
        has_its_lunch = latest > stretch.begins and (lunch_at is not None or not written.lunch_starts)
        if has_its_lunch and len(breaks_at) == len(written.break_starts):
            found.append(Part(stretch, written.lunch, lunch_at, tuple(sorted(breaks_at))))
    return found


def _first_inside(readings: list[float], stretch: Stretch) -> float | None:
    hours = (stretch.begins + (each - stretch.begins) % MIDNIGHT for each in readings)
    return next((hour for hour in hours if stretch.begins < hour < stretch.ends), None)


def read_rota_cell(text: str, is_open: IsOpen | None = None) -> RotaCell:
    """
    >>> texts = ("9-12, 4-8", "900-1730 (lunch 1-1:30)", "A/L", "-")
    >>> [write_rota_cell(read_rota_cell(text)) for text in texts]
    ['09:00-12:00, 16:00-20:00', '09:00-17:30 lunch 13:00-13:30', 'leave', '']
    """
    found = read_whole(text, _take_cell, _WANTED)
    if isinstance(found, RotaCell):
        return found
    days: list[tuple[Part, ...]] = [()]
    for written in found:
        days = [(*day, part) for day in days for part in _parts_at(written, is_open)]
    in_order = [day for day in days if _do_not_overlap(day)]
    days = in_order or [day for day in map(_sorted, days) if _do_not_overlap(day)]
    if not days:
        raise Scanner(text).refusal("its parts overlap, or a lunch or break is not inside its shift")
    return one_of(text, {write_rota_cell(RotaCell(day)): RotaCell(day) for day in days}, has_guess=False)


def _sorted(parts: tuple[Part, ...]) -> tuple[Part, ...]:
    return tuple(sorted(parts, key=lambda part: part.stretch))


def _do_not_overlap(parts: tuple[Part, ...]) -> bool:
    return all(first.stretch.ends <= second.stretch.begins for first, second in pairwise(parts))


def _write_part(part: Part) -> str:
    if not part.breaks_at:
        return _write_times_and_lunch(part)
    starts = " and ".join(write_clock(hour % MIDNIGHT * HOUR) for hour in part.breaks_at)
    return f"{_write_times_and_lunch(part)} {'breaks' if len(part.breaks_at) > 1 else 'paid break'} {starts}"


def _write_times_and_lunch(part: Part) -> str:
    times = write_stretch(part.stretch)
    if part.lunch == 0:
        return f"{times} no lunch"
    if part.lunch_at is None:
        return times if part.lunch is None else f"{times} lunch {write_length(part.lunch * HOUR)}"
    lunch = [part.lunch_at] if part.lunch is None else [part.lunch_at, part.lunch_at + part.lunch]
    return f"{times} lunch {'-'.join(write_clock(hour % MIDNIGHT * HOUR) for hour in lunch)}"


def write_rota_cell(cell: RotaCell) -> str:
    return cell.away or ", ".join(map(_write_part, cell.parts))
