"""Numbers as they are typed, and written so that typing them back changes nothing."""

import re
import unicodedata

from queueing_core.base import spelled_seconds


def read_number(text: str) -> float | None:
    """
    >>> [read_number(text) for text in ("1,500", "1,5", "2/3", "1 000", "many")]
    [1500.0, 1.5, 0.6666666666666666, 1000.0, None]
    """
    text = unicodedata.normalize("NFKC", text).replace(" ", "").replace("−", "-")
    grouped = re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    top, slash, bottom = text.replace(",", "" if grouped else ".").partition("/")
    try:
        return float(top) / float(bottom) if slash else float(top)
    except (ValueError, ZeroDivisionError):
        return None


def read_seconds(text: str, bare_unit: float) -> float | None:
    """A number without a unit is taken in `bare_unit` seconds.

    >>> [read_seconds(text, 60) for text in ("3 min", "2:30", "4", "-5 s", "soon")]
    [180.0, 150.0, 240.0, -5.0, None]
    """
    if text.startswith("-") and (size := read_seconds(text[1:].lstrip("-"), bare_unit)) is not None:
        return -size
    if clock := re.fullmatch(r"(?:(\d{1,9}):)?(\d{1,9}):([0-5]\d(?:\.\d+)?)", text):
        return float(clock[1] or 0) * 3600 + float(clock[2]) * 60 + float(clock[3])
    number = read_number(text)
    return spelled_seconds(text) if number is None else number * bare_unit


def read_clock(text: str) -> float | None:
    """Seconds after midnight.

    >>> read_clock("8:30"), read_clock("5 pm"), read_clock("24:00"), read_clock("25:00")
    (30600.0, 61200.0, 86400.0, None)
    """
    clock = re.fullmatch(r"(\d{1,2})(?:[:.h]([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?", text.lower())
    if not clock or (clock[4] and int(clock[1]) > 12):
        return None
    hours = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
    seconds = hours * 3600.0 + int(clock[2] or 0) * 60 + int(clock[3] or 0)
    return seconds if seconds <= 86400 else None


def write_number(value: float, digits: int = 12) -> str:
    return f"{value:.{max(digits, len(f'{value:.0f}')) if abs(value) < 1e15 else digits}g}"


def typed_unit(seconds: float) -> tuple[str, float]:
    """The largest unit that gives a short number."""
    for name, size in (("days", 86400.0), ("h", 3600.0), ("min", 60.0)):
        count = seconds / size
        if count >= (2 if name == "days" else 1) and (abs(count * 2 - round(count * 2)) < 1e-9 or count > 20):
            return name, size
    return ("ms", 0.001) if 0 < seconds < 1 else ("s", 1.0)


def write_seconds(seconds: float, digits: int = 12) -> str:
    name, size = typed_unit(seconds)
    return f"{write_number(seconds / size, digits)} {name}"


def write_clock(seconds: float) -> str:
    minutes = round(seconds / 60)
    return f"{minutes // 60:02}:{minutes % 60:02}"
