"""The texts of a rota's cells in the form that `read_rota_cell` reads, as far as the file settles them."""

import re
from collections.abc import Iterable, Mapping
from functools import partial

from queueing_core.data.rotas import times
from queueing_core.data.rotas.dials import could_be_evenings, on_one_clock
from queueing_core.data.rotas.phrases import AWAY_FROM_CUSTOMERS, quoted
from queueing_core.data.rotas.sheets import LONGEST_CODE
from queueing_core.text.absence import IsOpen
from queueing_core.text.rota_cells import RotaCell, read_rota_cell, write_rota_cell
from queueing_core.text.scanner import Ambiguous, Unreadable, if_readable

_LEEWAY = 1.0  # hours by which a shift may reach past all the others, and still be like them
_FEWEST_TO_GO_BY = 2  # different shifts
_BETWEEN_CODES = re.compile(r" ?[,;+/&] ?")


class ShiftTexts:
    """`settled` has each text as it should be read: empty for a day off, or as written if it is unclear."""

    def __init__(self, texts: Iterable[str], key: Mapping[str, str], is_open: IsOpen | None = None) -> None:
        self._key = key
        self._other_words: list[str] = []
        self._by_the_others: list[str] = []
        self._by_the_hours: list[str] = []
        distinct = dict.fromkeys([*texts, *key.values()])
        without_times = [text.split(", ") for text in distinct if not times.has_times(text)]
        self._codes = {code for codes in without_times if codes[0] not in key for code in codes}
        bare = {text: self._bare(text) for text in distinct}
        meant = on_one_clock(dict.fromkeys(bare.values()))
        for text, each in meant.items():
            if (meaning := times.meaning_of(each)) and meaning != times.meaning_of(text):
                self._by_the_others.append(f"{text} is {write_rota_cell(meaning)}")
        bare = {text: self._while_open(meant.get(each, each), is_open) for text, each in bare.items()}
        meanings = filter(None, map(times.meaning_of, set(bare.values())))
        self._stretches = {part.stretch for meaning in meanings for part in meaning.parts}
        self.settled = {text: self._written(each) for text, each in bare.items()}
        cells = {each: times.meaning_of(self.settled[text]) for text, each in bare.items()}
        self._either = could_be_evenings(
            {text: cell.parts[0].stretch for text, cell in cells.items() if cell and cell.parts}
        )

    def remarks(self) -> list[str]:
        remarks = []
        if self._other_words:
            remarks.append(f"Words beside the times are set aside: {quoted(self._other_words)}.")
        if self._by_the_hours:
            remarks.append(f"The opening hours settle whether it is am or pm: {quoted(self._by_the_hours)}.")
        if self._by_the_others:
            remarks.append(f"The other shifts settle whether it is am or pm: {quoted(self._by_the_others)}.")
        if self._either:
            remarks.append(f"Taken as mornings: {quoted(self._either)}. For an evening, write pm.")
        return remarks

    def _looked_up(self, code: str) -> str | None:
        if code in self._key:
            return self._key[code]
        alike = [meaning for each, meaning in self._key.items() if each.casefold() == code.casefold()]
        return alike[0] if len(alike) == 1 else None

    def _bare(self, text: str) -> str:
        """With the key applied, and without other words."""
        if meaning := self._looked_up(text):
            return meaning
        meanings = [self._looked_up(code) for code in _BETWEEN_CODES.split(text)]
        if all(meanings):
            return ", ".join(filter(None, meanings))
        code, comma, beneath = text.partition(", ")
        found = times.times_among_words(f"{self._looked_up(code) or code}{comma}{beneath}")
        if not found or any(map(self._may_be_an_absence, found.other_words)):
            return text
        self._other_words += found.other_words
        return found.text

    def _may_be_an_absence(self, words: str) -> bool:
        """A code that stands without times elsewhere is more than a role or a place, and so is training."""
        if AWAY_FROM_CUSTOMERS.are_in(words):
            return True
        if meaning := self._looked_up(words):
            return not times.has_times(meaning)
        return words in self._codes and len(words) <= LONGEST_CODE

    def _while_open(self, text: str, is_open: IsOpen | None) -> str:
        """As it is, unless the opening hours give it another meaning than it has alone."""
        meaning = is_open and if_readable(partial(read_rota_cell, is_open=is_open), text)
        if not meaning or meaning == times.meaning_of(text):
            return text
        self._by_the_hours.append(f"{text} is {write_rota_cell(meaning)}")
        return write_rota_cell(meaning)

    def _written(self, text: str) -> str:
        try:
            return write_rota_cell(read_rota_cell(text))
        except Ambiguous as doubt:
            likely = [each for each in doubt.readings if self._is_like_the_others(times.meaning_of(each))]
            if len(likely) != 1:
                return text
            self._by_the_others.append(f"{text} is {likely[0]}")
            return likely[0]
        except Unreadable:
            return text

    def _is_like_the_others(self, cell: RotaCell | None) -> bool:
        if cell is None or len(self._stretches) < _FEWEST_TO_GO_BY:
            return False
        earliest = min(stretch.begins for stretch in self._stretches) - _LEEWAY
        latest = max(stretch.ends for stretch in self._stretches) + _LEEWAY
        return all(earliest <= part.stretch.begins and part.stretch.ends <= latest for part in cell.parts)


def joined(texts: Iterable[str]) -> str:
    """The settled texts of one person's day, as one."""
    text = ", ".join(dict.fromkeys(filter(None, texts)))
    meaning = times.meaning_of(text) if ", " in text else None
    return write_rota_cell(meaning) if meaning else text
