"""Answers that hold more than one thing: "120 calls an hour", "80% in 20 s"."""

import re
from typing import Literal, NamedTuple

from queueing_core.text.lengths import only_length, take_length, take_worded
from queueing_core.text.numbers import (
    PERCENT,
    USUAL_SHARES,
    Range,
    rounded,
    take_amount,
    take_digits,
    take_share,
)
from queueing_core.text.scanner import Scanner, Unreadable, could_be, one_of, read_whole
from queueing_core.text.vocabulary import DAY, HOUR, MINUTE, MONTH, SECOND, SECONDS_AFTER_A_NUMBER, WEEK, YEAR

_THINGS = (
    "calls|chats|contacts|customers|clients|patients|people|visits|visitors|arrivals|admissions|referrals|"
    "e-?mails|tickets|cases|claims|orders|jobs|requests|items|cars"
)
_OF_A_PERIOD = r"(?i)\d|/|\b(?:an?|per|each|every|in|over)\b"
_EVERY = {"hourly": HOUR, "daily": DAY, "weekly": WEEK, "monthly": MONTH, "yearly": YEAR}


class Rate(NamedTuple):
    """So many in so many `seconds`, which is None if no period was named. One that `is_named_by_its_unit`,
    as in "150 a day", may mean only the open part of that period."""

    number: float
    seconds: float | None
    is_named_by_its_unit: bool = True


def _take_unit(scanner: Scanner) -> float | None:
    if scanner.word("half[- ]?(?:an )?hour"):
        return HOUR / 2
    scanner.word("working", "business")
    return scanner.word_in(SECONDS_AFTER_A_NUMBER)


def _take_period(scanner: Scanner) -> float | None:
    return scanner.word_in(_EVERY) or scanner.after(r"(?:an?|per|each|every)\b|/", _take_unit)


def take_rate(scanner: Scanner) -> Rate | None:
    count = take_amount(scanner)
    if count is None:
        return None
    scanner.word(_THINGS)
    if unit := _take_period(scanner):
        return Rate(count, unit)
    if seconds := scanner.after(r"(?:per|each|every|in|over)\b|/", take_worded):
        return Rate(count, seconds, is_named_by_its_unit=False)
    return Rate(count, None)


def read_rate(text: str) -> Rate:
    """
    >>> read_rate("120 calls an hour")[:2], read_rate("100 in 30 min")[:2], read_rate("12k")[:2]
    ((120.0, 3600.0), (100.0, 1800.0), (12000.0, None))
    """
    return read_whole(text, take_rate, "a number, with its period if you like: 50 an hour")


def read_named_rate(text: str) -> tuple[str, Rate]:
    """The name may stand before or after the rate, or be left out.

    >>> name, rate = read_named_rate("Tier 2: 150 a day")
    >>> name, rate.number, rate.seconds
    ('Tier 2', 150.0, 86400.0)
    """
    name, *after_a_mark = re.split(r"[:=]|,(?!\d)|(?<!\d),| - ", text, maxsplit=1)
    words = text.split()
    if after_a_mark:
        cuts = [(name, after_a_mark[0])]
    else:
        cuts = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(len(words))]
    cuts = [(name.strip(), rate.strip()) for name, rate in cuts if could_be(read_rate, rate)]
    if not cuts:  # a name that comes last could hide a period that is not known
        cuts = [(" ".join(words[cut:]), " ".join(words[:cut])) for cut in range(len(words) - 1, 0, -1)]
        cuts = [cut for cut in cuts if could_be(read_rate, cut[1]) and not re.search(_OF_A_PERIOD, cut[0])][
            :1
        ]
    if not cuts:
        raise Unreadable("The text", text, "give a name and a number, such as Sales 150 an hour")
    return one_of(text, {f"{name}: {rate}": (name, read_rate(rate)) for name, rate in cuts}, has_guess=False)


def read_share_of_a_period(text: str, plausible: Range) -> tuple[float, float | None]:
    """The share, and the seconds in the period if one is named.

    >>> read_share_of_a_period("10% a week", (0.001, 0.2))
    (0.1, 604800.0)
    """

    def take(scanner: Scanner) -> tuple[dict[str, float], float | None] | None:
        has_sign = scanner.sees(f".*(?:{PERCENT})")
        readings = take_share(scanner, plausible)
        return (readings, _take_period(scanner) if has_sign else None) if readings else None

    readings, period = read_whole(text, take, "a percentage, such as 3% or 30% a year")
    return one_of(text, readings), period


class Promise(NamedTuple):
    """A `share` within so many `seconds`, or without one an average. `of` is None if it was not said."""

    share: float | None
    seconds: float
    of: Literal["wait", "total"] | None = None


_KINDS_OF_PROMISE: dict[str, Literal["wait", "total"]] = {
    r"waits?|waiting|start(?:s|ed)?|answered|seen|served|picked up": "wait",
    r"done|finish(?:ed)?|completed?|(?:in )?total|respon(?:d|ded|ses?)": "total",
}


def read_promise(text: str, unit: float | None) -> Promise:
    """A bare time is in the `unit`. It is asked about if there is none, and so is 80/20 unless that is
    seconds.

    >>> read_promise("80/20", 1), read_promise("p99 done in 250 ms", 1)
    (Promise(share=0.8, seconds=20.0, of=None), Promise(share=0.99, seconds=0.25, of='total'))
    >>> read_promise("9 out of 10 seen in 5 min", 1)
    Promise(share=0.9, seconds=300.0, of='wait')
    """

    def take_time(scanner: Scanner, is_in_doubt: bool) -> list[float] | None:
        if is_in_doubt and scanner.sees(r"[\d.,]+$"):
            raise scanner.doubt([f"{text.strip()} s", f"{text.strip()} min"], has_guess=False)
        return take_length(scanner, unit or MINUTE, None)

    def take_share_in_time(scanner: Scanner) -> Promise | None:
        is_percentile = scanner.take(r"p(?=\d)")
        number = take_digits(scanner)
        whole = scanner.after(r"out of\b", lambda rest: take_digits(rest) or None)
        if number is not None and whole:
            number = 100 * number / whole
        has_sign = bool(scanner.take(PERCENT) or is_percentile or whole)
        scanner.word(rf"(?:of )?(?:{_THINGS})")
        scanner.word("are", "to be")
        kind = next((kind for words, kind in _KINDS_OF_PROMISE.items() if scanner.word(words)), None)
        joined = scanner.take(r"[/<,]=?|(?:within|in under|in less than|in|under|less than|at most)\b")
        if number is None or not (has_sign or joined):
            return None
        is_shorthand = bool(joined and joined[0] == "/")
        times = take_time(scanner, is_in_doubt=unit is None or (is_shorthand and unit != SECOND))
        if not times:
            return None
        is_fraction = not has_sign and number <= USUAL_SHARES[1]
        return Promise(number if is_fraction else rounded(number / 100), only_length(text, times), kind)

    def take_average(scanner: Scanner) -> Promise | None:
        scanner.word("average(?: wait)?")
        times = take_time(scanner, is_in_doubt=unit is None)
        scanner.word("(?:on )?average")
        return Promise(None, only_length(text, times), "wait") if times else None

    wanted = "a share and a time, such as 80% in 20 s"
    return read_whole(
        text, lambda scanner: scanner.attempt(take_share_in_time) or take_average(scanner), wanted
    )
