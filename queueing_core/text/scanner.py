"""The place reached in a text, and the two ways in which reading it can fail.

A rule is a function that takes something from a `Scanner` and returns it, or returns None. Rules are only
ever run through `read_whole`, which refuses a text unless all of it was taken. So no word is skipped.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from queueing_core.base.errors import InputError

Found = TypeVar("Found")
Rule = Callable[["Scanner"], Found | None]

WORD_END = r"(?![^\W\d_])"
TO = rf"-|(?:to|until|till|til|through|thru|bis){WORD_END}"
AND = rf"[&+/]|(?:and|or|und){WORD_END}"

_LONGEST_TEXT = 2000
_MOST_READINGS = 4
_WORD = re.compile(r"[^\W\d_]+")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_ACCENTS = dict.fromkeys(range(0x300, 0x370))
_OTHER_SIGNS = {ord("’"): "'", ord("⁄"): "/", ord("ł"): "l", ord("×"): "x"}
# Unicode would make 1½ into 11/2, and 5² into 52.
_KEPT_APART = {ord(sign): f" {sign}" for sign in "½⅓⅔¼¾"} | dict.fromkeys(map(ord, "¹²³"), "^")


class Unreadable(InputError):
    """A text that is not understood. Whoever knows its field names it, with `of`."""

    def of(self, field: str) -> "Unreadable":
        return Unreadable(field, self.value, self.remedy)


class Ambiguous(Unreadable):
    """A text with several meanings. Each of the `readings` is a way to write one of them that leaves no
    doubt. With `has_guess`, the first is safe to go on with where nobody can be asked."""

    def __init__(self, field: str, value: object, readings: Iterable[str], has_guess: bool = True) -> None:
        self.readings = tuple(readings)[:_MOST_READINGS]
        self.has_guess = has_guess
        choices = " or ".join(f"“{reading}”" for reading in self.readings)
        super().__init__(field, value, f"do you mean {choices}? Write one of those")
        self.args = (field, value, self.readings, has_guess)

    def of(self, field: str) -> "Ambiguous":
        return Ambiguous(field, self.value, self.readings, self.has_guess)


def simplified(text: str) -> str:
    """In lower case, without accents, and with one kind of space and dash.

    >>> simplified(" Août\u00a0 9–５ ")
    'aout 9-5'
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.translate(_KEPT_APART)).casefold()
        text = unicodedata.normalize("NFC", text.translate(_DASHES | _INVISIBLE | _ACCENTS | _OTHER_SIGNS))
    return " ".join(text.lower().split())


class Scanner:
    def __init__(self, text: str) -> None:
        self.original = text
        self._text = simplified(text)
        self._place = 0
        self._furthest = 0

    def take(self, pattern: str) -> re.Match[str] | None:
        """What the pattern matches here, if anything."""
        found = re.compile(pattern).match(self._text, self._place)
        if found:
            self._move_to(found.end())
        return found

    def sees(self, pattern: str) -> bool:
        return bool(re.compile(pattern).match(self._text, self._place))

    def word(self, *words: str) -> str:
        """One of these words or phrases, whole. Empty if none of them comes next."""
        found = self.take(f"(?:{'|'.join(words)}){WORD_END}")
        return found[0] if found else ""

    def word_in(self, meanings: Mapping[str, Found]) -> Found | None:
        """What the next word means, if it is one of these."""
        found = _WORD.match(self._text, self._place)
        if not found or found[0] not in meanings:
            return None
        self._move_to(found.end())
        return meanings[found[0]]

    def attempt(self, rule: Rule[Found]) -> Found | None:
        """Nothing is taken unless the rule succeeds."""
        place = self._place
        found = rule(self)
        if found is None:
            self._place = place
        return found

    def looking_ahead(self, rule: Rule[Found]) -> Found | None:
        """What the rule would find. Nothing is taken."""
        place = self._place
        found = rule(self)
        self._place = place
        return found

    def after(self, pattern: str, rule: Rule[Found]) -> Found | None:
        """The rule, where it follows the pattern. Both are taken, or neither."""
        return self.attempt(lambda scanner: rule(scanner) if scanner.take(pattern) else None)

    def longest(self, *rules: Rule[Found]) -> Found | None:
        """By the rule that takes the most, or the first of those."""
        start = end = self._place
        best = None
        for rule in rules:
            self._place = start
            found = self.attempt(rule)
            if found is not None and self._place > end:
                best, end = found, self._place
        self._place = end
        return best

    def several(self, rule: Rule[Found], between: str) -> list[Found] | None:
        """One or more, with the pattern `between` each and the next."""
        found = []
        item = self.attempt(rule)
        while item is not None:
            found.append(item)
            item = self.after(between, rule)
        return found or None

    @property
    def is_at_end(self) -> bool:
        return self._place == len(self._text)

    def refusal(self, remedy: str) -> Unreadable:
        return Unreadable("The text", self.original, remedy)

    def doubt(self, readings: Iterable[str], has_guess: bool = True) -> Ambiguous:
        return Ambiguous("The text", self.original, readings, has_guess)

    def first_word_not_understood(self) -> str:
        """Empty if the text stops short, or if not even its first word was understood."""
        word_start = self._text.rfind(" ", 0, self._furthest) + 1
        if not word_start or self._furthest == len(self._text):
            return ""
        return self._text[word_start:].partition(" ")[0][:30]

    def _move_to(self, place: int) -> None:
        self._place = place + 1 if self._text[place : place + 1] == " " else place
        self._furthest = max(self._furthest, self._place)


def read_whole(text: str, rule: Rule[Found], wanted: str) -> Found:
    """What the rule makes of all of the text. `wanted` describes a text that would do."""
    scanner = Scanner(text)
    found = rule(scanner) if len(text) <= _LONGEST_TEXT else None
    if found is not None and scanner.is_at_end:
        return found
    if word := scanner.first_word_not_understood():
        raise scanner.refusal(f"“{word}” is not understood; give {wanted}")
    raise scanner.refusal(f"give {wanted}")


def if_readable(read: Callable[[str], Found], text: str) -> Found | None:
    """None unless the text has exactly one meaning."""
    try:
        return read(text)
    except Unreadable:
        return None


def could_be(read: Callable[[str], object], text: str) -> bool:
    """Whether the text has a meaning, or several."""
    try:
        read(text)
    except Unreadable as error:
        return isinstance(error, Ambiguous)
    return True


def one_of(text: str, readings: Mapping[str, Found], has_guess: bool = True) -> Found:
    """The meaning, if there is only one. `readings` has each by the way in which it is written."""
    if len(readings) > 1:
        raise Ambiguous("The text", text, readings, has_guess)
    return next(iter(readings.values()))
