"""Whether a file that nobody has described is a rota."""

import re
from dataclasses import replace
from functools import partial

from queueing_core.base.errors import InputError
from queueing_core.data.lists import ListReading, is_heading_of, read_list
from queueing_core.data.rotas import times
from queueing_core.data.rotas.columns import ROTA_LIST
from queueing_core.data.rotas.entries import ReadRota, rota_in
from queueing_core.data.rotas.phrases import SHIFT_NAME, Phrases
from queueing_core.data.rotas.unfolding import unfold
from queueing_core.data.words import as_flag, plain

_MOST_BYTES = 400_000
_AT_A_GLANCE = replace(ROTA_LIST, make_rows=partial(unfold, first_rows=120))
_SHORTEST_USUAL_SHIFT = 2  # hours. A call or a visit is shorter
_LONGEST_CODE = 3  # characters
_OF_CUSTOMERS = Phrases(r"wait\w*|arriv\w+|calls?|caller|customers?|patients?|tickets?|talk|handle|offered")
_OF_AVAILABILITY = Phrases(
    r"(?:un|not )?availab\w+|any ?(?:time)?|all day|preferences?|(?:after|before) \d.*"
)


def _is_a_shift(text: str) -> bool:
    if meaning := times.meaning_of(text):
        return (
            bool(meaning.away) or max(part.stretch.length for part in meaning.parts) >= _SHORTEST_USUAL_SHIFT
        )
    is_a_code = len(text) <= _LONGEST_CODE and text[0].isalpha() and as_flag(text) is None
    return is_a_code or times.is_readable(text) or SHIFT_NAME.are_all_of(text)


def _says_when_they_could_work(name: str, reading: ListReading, rota: ReadRota) -> bool:
    headings = [column.heading for column in reading.columns]
    texts = [re.sub(r"[_\W]", " ", name), *headings, *reading.left_out]
    if any(map(_OF_AVAILABILITY.are_in, texts)):
        return True
    if rota.first_date:
        return False
    has_contracts = any(is_heading_of(heading, "fte", "most_hours", "least_hours") for heading in headings)
    return has_contracts or any(_OF_AVAILABILITY.are_all_of(entry.text) for entry in rota.entries)


def looks_like_a_rota(name: str, content: bytes) -> bool:
    """False for a large file, and for lists of calls, of demand, of staff or of when they are available."""
    if len(content) > _MOST_BYTES:
        return False
    try:
        reading = read_list(_AT_A_GLANCE, name, content)
        if any(column.certainty == "open" for column in reading.of("name")):
            return False
        if any(_OF_CUSTOMERS.are_in(plain(column.heading)) for column in reading.unused):
            return False
        rota = rota_in(reading)
    except InputError:
        return False
    verdicts = {text: _is_a_shift(text) for text in {entry.text for entry in rota.entries}}
    shifts = sum(verdicts[entry.text] for entry in rota.entries)
    return 2 * shifts > len(rota.entries) and not _says_when_they_could_work(name, reading, rota)
