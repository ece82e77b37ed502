"""Texts of formats 1 to 3 that would now be read another way, or asked about, written so that they are not.

Only what those formats read plausibly is kept. "9-12, 1-5" was never meant to open at one in the morning.
"""

import json
import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from queueing_core.operation import DAY, read_hours
from queueing_core.text import Ambiguous, Context, Stretch, Unreadable, if_readable, read_clock, write_stretch
from queueing_ui.kit.cells import with_guesses
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.spec import Spec

_HOURS = ("operation.hours", "coming.hours", "hiring.own_hours")
_RANGE = r"(\d\d?(?::\d\d)?)-(\d\d?(?::\d\d)?(?:[ap]m)?)"
_AS_WRITTEN_BY_US = re.compile(rf"(?:[A-Z][a-z]{{2}}(?:-[A-Z][a-z]{{2}})?(?: {_RANGE})+(?:, |$))+")
_BARE_SMALL_NUMBER = r"(?<![\d.,])(?:\d(?:[.,]\d*)?|[.,]\d+)(?![\d.,]| ?%)"
# Whether "Tue 3-5" is in the afternoon is left to the opening hours, which a cell alone does not know.
_NEVER_OPEN = Context(is_open=lambda _day, _stretch: False)


def reworded(path: str, value: Any, spec_of: Callable[[str], Spec | None]) -> Any:
    """`path` is as it was saved."""
    spec = spec_of(path)
    if spec is None:
        return value
    if path == "compare.plans":
        return [row._replace(inputs=_pin(row.inputs, spec_of)) for row in spec.check(value)]
    if spec.kind == "table":
        rows = spec.check([list(map(_cell, spec.columns.values(), row)) for row in spec.check(value)])
        return with_guesses(spec, rows, _NEVER_OPEN, even_unsafe=True)[0]
    if path in _HOURS and isinstance(value, str):
        return _hours(value)
    if path == "hiring.ramp" and isinstance(value, str):
        return re.sub(_BARE_SMALL_NUMBER, r"\g<0>%", value)
    return value


def _cell(column: Spec, text: str) -> str:
    """A share was a percentage, with or without its sign."""
    is_bare_share = column.kind == "share" and re.fullmatch(_BARE_SMALL_NUMBER, text.strip())
    return f"{text.strip()}%" if is_bare_share else text


def _on_the_24_hour_clock(found: re.Match[str]) -> Stretch:
    """We wrote the end of a night in four figures. Any other end that comes before its start was not ours."""
    begins, ends = (read_clock(time) / HOUR for time in found.groups())
    is_a_night = ends <= begins and re.fullmatch(r"\d\d:\d\d-\d\d:\d\d(?:[ap]m)?", found[0])
    return Stretch(begins, ends + DAY if is_a_night else ends)


def _is_ours(text: str) -> bool:
    if not _AS_WRITTEN_BY_US.fullmatch(text):
        return False
    for day in text.split(","):
        times = [time for found in re.finditer(_RANGE, day) for time in _on_the_24_hour_clock(found)]
        if any(later <= time for time, later in pairwise(times)):
            return False
    return True


def _hours(text: str) -> str:
    """Those that we wrote ourselves were on the 24-hour clock, without a leading zero."""
    if if_readable(_is_ours, text):
        in_full = re.sub(_RANGE, lambda found: write_stretch(_on_the_24_hour_clock(found)), text)
        if if_readable(read_hours, text) != if_readable(read_hours, in_full):
            text = in_full
    try:
        read_hours(text)
    except Ambiguous as doubt:
        return doubt.readings[0]
    except Unreadable:  # it is refused, by name, when it is checked
        pass
    return text


def _pin(text: str, spec_of: Callable[[str], Spec | None]) -> str:
    """One that is damaged stays as it is, for Compare to say so."""

    def of_sections(sections: dict[str, Any]) -> dict[str, Any]:
        return {
            section: of_sections(values)
            if section == "assumed"
            else {name: reworded(f"{section}.{name}", value, spec_of) for name, value in values.items()}
            for section, values in sections.items()
        }

    try:
        return json.dumps(of_sections(json.loads(text)), separators=(",", ":"), ensure_ascii=False)
    except (ValueError, TypeError, AttributeError, RecursionError):
        return text
