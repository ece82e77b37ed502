"""Whether a rota is on the 24-hour clock or on a dial, which one cell alone may not show."""

import re
from collections.abc import Collection, Mapping

from queueing_core.text import Stretch
from queueing_core.text.clock import NOON

_HOURS = re.compile(r"(?<![\d:.])(\d\d?)(?:[:.h]?\d\d)? ?[-–] ?(\d\d?)(?:[:.h]?\d\d)?(?![\d:.])")
_NAMES_ITS_HALF = re.compile(r"(?i)\d ?[ap]\.?m?\b")
_SMALL_HOURS = re.compile(r"[1-5][:.]\d\d ?[-–] ?\d\d?[:.]\d\d")
_ON_A_DIAL = re.compile(r"[1-9](?:[:.]\d\d)? ?[-–] ?\d\d?(?:[:.]\d\d)?")
_LEADING_ZERO = re.compile(r"(?<![\d:.])0(?=[1-9]:)")


def on_one_clock(texts: Collection[str]) -> dict[str, str]:
    """Those texts that the others show to mean something else than they would alone, each as it is meant.

    A spreadsheet keeps 5:00 as 05:00, even where the afternoon was meant.

    >>> on_one_clock(["09:00-05:00", "01:00-09:00"])
    {'09:00-05:00': '9:00-5:00', '01:00-09:00': '1:00-9:00'}
    >>> on_one_clock(["2:00-6:00", "14:00-22:00"])
    {'2:00-6:00': '02:00-6:00'}
    """
    if any(map(_NAMES_ITS_HALF.search, texts)):
        return {}
    hours = [(int(start), int(end)) for text in texts for start, end in _HOURS.findall(text)]
    passes_twelve = any(max(pair) > NOON for pair in hours)
    goes_round_the_dial = any(0 < end < start <= NOON for start, end in hours)
    if passes_twelve and not goes_round_the_dial:
        return {text: f"0{text}" for text in texts if _SMALL_HOURS.fullmatch(text)}
    if goes_round_the_dial and not passes_twelve:
        return {text: _LEADING_ZERO.sub("", text) for text in texts if _LEADING_ZERO.search(text)}
    return {}


def could_be_evenings(meanings: Mapping[str, Stretch]) -> list[str]:
    """The texts that are read as mornings, in a rota whose other shifts show that twelve hours later is
    worked too, and is written on a dial.

    >>> could_be_evenings({"7-11": Stretch(7, 11), "2.30-11": Stretch(14.5, 23), "8-12": Stretch(8, 12)})
    ['7-11']
    """
    bare = {text: times for text, times in meanings.items() if _ON_A_DIAL.fullmatch(text)}
    latest = max((times.ends for times in bare.values() if times.ends <= 2 * NOON), default=0)
    return [text for text, times in bare.items() if times.begins < NOON and times.ends + NOON <= latest]
