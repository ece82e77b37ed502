"""What headers and values say. The words themselves are in `words.toml`.

Nothing here remembers what it was given: that is a visitor's data, and must go when they do.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files

from queueing_core.text.scanner import simplified
from queueing_core.text.vocabulary import MONTH_NUMBERS, SECONDS_IN

_LANGUAGES = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
_WILDCARDS = {"*": r"\w*", "?": r"\w", "#": r"\d\w*", "$": r"(?= $)"}
_GLUED = re.compile("|".join(sorted(_LANGUAGES["english"]["glued"].split(), key=len, reverse=True)))
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")
DATE_PIECES = ("year", "month", "week", "day", "hour", "minute")


@cache
def _entries(meaning: str) -> list[str]:
    return [
        entry.strip()
        for words in _LANGUAGES.values()
        if meaning in words
        for entry in words[meaning].split(",")
    ]


def _as_pattern(meaning: str) -> str:
    return "|".join("".join(_WILDCARDS.get(sign, sign) for sign in entry) for entry in _entries(meaning))


@cache
def _pattern(meaning: str) -> re.Pattern[str]:
    return re.compile(f" (?:{_as_pattern(meaning)}) ")


TOTAL = rf"(?:grand |sub ?|overall |daily |day )?(?:{_as_pattern('totals')})\b"


def plain(name: str) -> str:
    """
    >>> plain("AvgHandleTime_(Sec)"), plain("Gesprächsdauer"), plain("INCOMINGCALLS"), plain("Obsługa")
    ('avg handle time sec', 'gesprachsdauer', 'incoming calls', 'obsluga')
    """
    name = _BETWEEN_WORDS.sub(" ", name[:200]).replace("%", " pct ").replace("Ø", " avg ")
    return " ".join(map(_unglued, _WORD.findall(simplified(name))))


def _unglued(word: str) -> str:
    parts = _GLUED.findall(word)
    return " ".join(parts) if "".join(parts) == word else word


def says(name: str, *meanings: str) -> bool:
    said = f" {plain(name)} "
    return any(_pattern(meaning).search(said) for meaning in meanings)


def channel_in(name: str) -> str:
    found = _pattern("channel").search(f" {plain(name)} ")
    return found[0].strip() if found else ""


def says_gave_up(value: str) -> bool:
    """
    >>> [says_gave_up(value) for value in ("Abandoned", "Não atendida", "Atendida", "not abandoned")]
    [True, True, False, False]
    """
    if says(value, "negation"):
        return says(value, "answered", "walked_out")
    return says(value, "abandoned", "walked_out")


def as_flag(value: str) -> bool | None:
    """Yes or no; None if it is neither."""
    word = plain(value) if value.isalpha() else value
    if word in _entries("yes"):
        return True
    return False if not word or word in _entries("no") else None


def names_piece(name: str, piece: str) -> bool:
    """Whether a header is that of one part of a date, such as the month."""
    said = plain(name).split()
    known = [
        each.strip()
        for words in _LANGUAGES.values()
        for each in words.get("pieces", {}).get(piece, "").split(",")
    ]
    if said and said[-1] in ("m", "mm", "d"):  # after another word, these are units
        return len(said) == 1 and said[0] in known
    return 0 < len(said) <= 2 and said[-1] in known


def month_number(word: str) -> int | None:
    """From 1."""
    return MONTH_NUMBERS.get(plain(word).partition(" ")[0])


def unit_in(name: str) -> float | None:
    """The seconds in the unit that a header names.

    >>> unit_in("AHT (ms)"), unit_in("wait_min"), unit_in("Min wait")
    (0.001, 60.0, None)
    """
    said = plain(name).split()
    for word in said[1:]:
        if word in SECONDS_IN and word not in ("day", "d"):
            return SECONDS_IN[word]
    if said == ["billsec"]:
        return 1.0
    return SECONDS_IN.get(plain(name)) if len(name) > 3 else None
