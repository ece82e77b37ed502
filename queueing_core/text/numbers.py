"""Numbers, prices and shares."""

import math
import re

from queueing_core.text.scanner import WORD_END, Scanner, one_of, read_whole
from queueing_core.text.vocabulary import SMALL_NUMBERS, TENS

Range = tuple[float, float]

USUAL_SHARES = (0.01, 0.99)
PERCENT = rf"%|(?:per ?cent|pct){WORD_END}"

_CURRENCY_WORDS = "usd|gbp|eur|chf|cad|aud|inr|kr|zl|rs|euros?|dollars?|pounds?"
_SIGNS = {"euro": "€", "dollar": "$", "pound": "£"}
_CURRENCY = rf"(?:us|ca?|au?|nz|r)?\$|[£€¥₹₩]|(?:{_CURRENCY_WORDS}){WORD_END}"
_MULTIPLES = {"hundred": 100, "k": 1000, "thousand": 1000, "m": 10**6, "mn": 10**6, "million": 10**6}
_DIGITS_END = r"(?![.,]?\d)"
# Ways to write thousands, and the sign that each has between them.
_GROUPED = (
    (rf"[1-9]\d{{0,2}}(?:,\d{{2,3}})*,\d{{3}}(?:\.\d*)?{_DIGITS_END}", ","),
    (rf"[1-9]\d{{0,2}}(?:(?:\.\d{{3}})+,\d+|(?:\.\d{{3}}){{2,}}){_DIGITS_END}", "."),
    (rf"[1-9]\d{{0,2}}(?: \d{{3}})+(?:[.,]\d+)?{_DIGITS_END}", " "),
    (rf"[1-9]\d{{0,2}}(?:'\d{{3}})+(?:[.,]\d+)?{_DIGITS_END}", "'"),
)
_PLAIN = r"(?:\d+(?:,\d+|\.\d*)?|[.,]\d+)(?:e[+-]?\d+)?"
_POINT_OR_THOUSANDS = r"([-+]?[1-9]\d{0,2})\.(\d\d0)"  # nobody writes 1.2 as 1.200, but a machine may


def take_digits(scanner: Scanner) -> float | None:
    """A number in figures, without a sign."""
    for pattern, separator in _GROUPED:
        if found := scanner.take(pattern):
            return float(found[0].replace(separator, "").replace(",", "."))
    found = scanner.take(_PLAIN)
    return float(found[0].replace(",", ".")) if found else None


def _take_fraction(scanner: Scanner) -> float | None:
    whole = scanner.take(r"\d{1,9}(?= \d+/\d)")
    top = take_digits(scanner)
    bottom = scanner.after("/", take_digits)
    if top is None or not bottom:
        return None
    return (float(whole[0]) if whole else 0.0) + top / bottom


def _take_words(scanner: Scanner) -> float | None:
    tens = scanner.word_in(TENS)
    if tens is None:
        return scanner.word_in(SMALL_NUMBERS)
    units = {word: number for word, number in SMALL_NUMBERS.items() if 0 < number < 10}
    return tens + (scanner.after("-?", lambda rest: rest.word_in(units)) or 0)


def take_number(scanner: Scanner) -> float | None:
    """In figures, as a fraction or in words, without a sign."""
    found = scanner.longest(take_digits, _take_fraction, _take_words)
    if found is not None and not math.isfinite(found):
        raise scanner.refusal("give a finite number")
    return None if found is None else float(found)


def take_amount(scanner: Scanner) -> float | None:
    """A number, which may be in thousands or millions."""
    number = take_number(scanner)
    if number is None:
        return None
    multiple = scanner.word_in(_MULTIPLES)
    return rounded(number * multiple) if multiple else number


def take_sign(scanner: Scanner) -> int:
    sign = scanner.take("[-+]")
    return -1 if sign and sign[0] == "-" else 1


def rounded(value: float) -> float:
    """Without the dust that arithmetic leaves: 0.07 and not 0.07000000000000001."""
    return float(f"{value:.15g}")


def read_number(text: str, is_price: bool = False) -> float:
    """
    >>> [read_number(text) for text in ("1,500", "1,5", "1 1/2", "1.200,50", "12k", "forty-five")]
    [1500.0, 1.5, 1.5, 1200.5, 12000.0, 45.0]
    """
    if text.isascii() and text.isdigit() and len(text) < 16:  # most cells, and much the quickest
        return float(text)

    def take(scanner: Scanner) -> float | None:
        sign = take_sign(scanner)
        has_currency = is_price and scanner.take(_CURRENCY)
        doubtful = scanner.sees(_POINT_OR_THOUSANDS + r"(?: ?\D*)$") and not scanner.sees(r".*\d ?[km]")
        amount = take_amount(scanner)
        if is_price and not has_currency:
            scanner.take(_CURRENCY)
        if amount is not None and doubtful and scanner.is_at_end:
            raise scanner.doubt([write_number(sign * amount), write_number(rounded(sign * amount * 1000))])
        return None if amount is None else sign * amount

    return read_whole(text, take, "a price such as 1,200.50" if is_price else "a number")


def read_numbers(text: str) -> list[float]:
    """Several, with spaces between them. Commas will do too, where they cannot be part of a number.

    >>> read_numbers("31 40, 1,200; 2,5"), read_numbers("31,40,52")
    ([31.0, 40.0, 1200.0, 2.5], [31.0, 40.0, 52.0])
    """
    return [read_number(part) for part in items_in(text)]


def items_in(text: str) -> list[str]:
    parts = re.split(r"(?:[;\s]|,(?!\d)|(?<=%),)+", re.sub(r"\s+%", "%", text))
    if len(parts) == 1 and text.count(",") > 1:
        parts = text.split(",")
    return [part for part in parts if part]


def take_share(scanner: Scanner, plausible: Range = USUAL_SHARES) -> dict[str, float] | None:
    """Its readings. Without its sign a number may be a percentage or a fraction, whichever is plausible."""
    if scanner.word("half"):
        return {write_share(0.5): 0.5}
    sign = take_sign(scanner)
    number = take_number(scanner)
    if number is None:
        return None
    if whole := scanner.after(r"(?:in|out of)\b", lambda rest: take_number(rest) or None):
        return {write_share(sign * number / whole): sign * number / whole}
    as_percentage = rounded(number / 100)
    if scanner.take(PERCENT) or not number:
        shares = [as_percentage]
    else:
        least, most = plausible
        shares = [share for share in (as_percentage, number) if least <= share <= most]
        shares = shares or [number if number < 1 else as_percentage]
    return {write_share(sign * share): sign * share for share in shares}


def read_share(text: str, plausible: Range = USUAL_SHARES) -> float:
    """
    >>> read_share("80%"), read_share("80"), read_share("0.8"), read_share("1.2", plausible=(0.2, 5))
    (0.8, 0.8, 0.8, 1.2)
    """
    readings = read_whole(text, lambda scanner: take_share(scanner, plausible), "a percentage such as 80%")
    return one_of(text, readings)


def currency_in(price: str) -> str:
    """Its sign, or its code. Empty if it names none.

    >>> [currency_in(price) for price in ("£14.50", "17 euros", "chf 30", "17")]
    ['£', '€', 'CHF', '']
    """
    found = re.search(_CURRENCY, price.lower())
    return _SIGNS.get(found[0].removesuffix("s"), found[0].upper()) if found else ""


def write_number(value: float, digits: int = 12) -> str:
    """Never fewer digits than its whole part has."""
    if abs(value) < 1e15:
        digits = max(digits, len(f"{value:.0f}"))
    return f"{value:.{digits}g}"


def write_share(share: float, digits: int = 12) -> str:
    return write_number(100 * share, digits) + "%"
