"""Numbers written for reading."""

import math

HOUR = 3600.0  # the core is given rates per hour and times in hours
_TIME_UNITS = (
    ("ms", 0.001, 1000),
    ("s", 1.0, 100),
    ("min", 60.0, 100),
    ("h", HOUR, 48),
    ("days", 86400.0, 730),
)


def figure(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, without trailing zeros.

    >>> figure(3.511236), figure(1500.4), figure(0.00001234), figure(2.0)
    ('3.51', '1,500', '0.0000123', '2')
    """
    if value == 0:
        return "0"
    if not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    places = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def amount(value: float, digits: int = 2) -> str:
    """A mean count, where a vanishing one is of no interest."""
    return "under 0.001" if 0 < value < 0.001 and digits <= 3 else figure(value, digits)


def percent(share: float, digits: int = 2) -> str:
    """Never rounds to a certainty.

    >>> percent(0.88835), percent(0.9996), percent(1 - 1e-9), percent(1e-9)
    ('89%', '99.96%', 'over 99.99%', 'under 0.01%')
    >>> percent(7.607e-10, 4)
    'under 0.000001%'
    """
    if 0 < share < 1e-4 and digits <= 3:
        return "under 0.01%"
    if 0 < share < 1e-8:
        return "under 0.000001%"
    if 0.995 <= share < 1 - 1e-12 and digits <= 3:
        return "over 99.99%" if share > 0.9999 else figure(100 * share, 4) + "%"
    return figure(100 * share, digits) + "%"


def digits_against(value: float, bound: float | None) -> int:
    """Enough digits that a near miss does not read as the bound itself.

    >>> percent(0.796, digits_against(0.796, 0.8)), percent(0.832, digits_against(0.832, 0.8))
    ('79.6%', '83%')
    """
    digits = 2
    while bound and digits < 6 and value != bound and figure(value, digits) == figure(bound, digits):
        digits += 1
    return digits


def time_unit(seconds: float) -> tuple[str, float]:
    """The name and the seconds of the unit in which this time reads best."""
    for name, size, most in _TIME_UNITS:
        if abs(seconds) < most * size:
            return name, size
    return "years", 365 * 86400.0


def duration(seconds: float, digits: int = 0) -> str:
    """As a person would say it or, given `digits`, in one unit.

    >>> [duration(seconds) for seconds in (0.00142, 7.836, 42.13, 117.2, 491.1, 1500, 7500, 561600)]
    ['1.4 ms', '7.8 s', '42 s', '1 min 57 s', '8 min 11 s', '25 min', '2 h 5 min', '6.5 days']
    >>> duration(491.1, 3)
    '8.19 min'
    """
    if 0 < seconds < 1e-5 and digits <= 3:
        return "under 0.01 ms"
    if not digits:
        for large, small, size in (("min", "s", 1.0), ("h", "min", 60.0)):
            whole, rest = divmod(round(seconds / size), 60)
            if 1 <= whole < 10:
                return f"{whole} {large} {rest} {small}" if rest else f"{whole} {large}"
    name, size = time_unit(seconds) if seconds else ("s", 1.0)
    return f"{figure(seconds / size, digits or 2)} {name}"


def money(value: float, currency: str, cents_below: float = 100) -> str:
    """
    >>> money(33.091, "$"), money(-12345.6, "CHF")
    ('$33.09', '-12,346 CHF')
    """
    size = abs(value)
    digits = f"{size:,.2f}" if size < cents_below else figure(size)
    sign = "-" if value <= -0.005 else ""
    return f"{sign}{currency}{digits}" if len(currency) < 2 else f"{sign}{digits} {currency}"


def large_money(value: float, currency: str) -> str:
    """
    >>> large_money(4_189_797, "$"), large_money(224_666, "CHF")
    ('$4.19 million', '225,000 CHF')
    """
    if not 1e6 <= value < 1e12:
        return money(float(f"{value:.3g}"), currency)
    digits = f"{figure(value / 1e6)} million"
    return f"{currency}{digits}" if len(currency) < 2 else f"{digits} {currency}"


def listed(parts: list[str], most: int = 8) -> str:
    """
    >>> listed(["a", "b", "c"]), listed(["a", "b", "c"], most=2)
    ('a, b and c', 'a, b and 1 more')
    """
    if len(parts) > most:
        parts = [*parts[:most], f"{len(parts) - most:,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def counted(count: float, one: str, many: str = "") -> str:
    return f"{figure(count)} {one if count == 1 else many or one + 's'}"


def lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
