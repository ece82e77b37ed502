"""Numbers written for reading."""

import math

HOUR = 3600.0  # the core is given rates per hour and times in hours
_TIME_UNITS = (("s", 1.0, 100), ("min", 60.0, 100), ("h", HOUR, 48), ("days", 86400.0, 730))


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


def amount(value: float, digits: int = 3) -> str:
    """A mean count, where a vanishing one is of no interest."""
    return "under 0.001" if 0 < value < 0.001 and digits <= 3 else figure(value, digits)


def percent(share: float, digits: int = 3) -> str:
    """Never rounds to a certainty.

    >>> percent(0.88835), percent(0.9996), percent(1 - 1e-9), percent(1e-9)
    ('88.8%', '99.96%', 'over 99.99%', 'under 0.01%')
    """
    if 0 < share < 1e-4 and digits <= 3:
        return "under 0.01%"
    if 0.995 <= share < 1 - 1e-12 and digits <= 3:
        return "over 99.99%" if share > 0.9999 else figure(100 * share, 4) + "%"
    return figure(100 * share, digits) + "%"


def time_unit(seconds: float) -> tuple[str, float]:
    """The name and the seconds of the unit in which this time reads best."""
    for name, size, most in _TIME_UNITS:
        if abs(seconds) < most * size:
            return name, size
    return "years", 365 * 86400.0


def duration(seconds: float, digits: int = 3) -> str:
    """
    >>> duration(42.13), duration(491.1), duration(7.836), duration(3 * HOUR)
    ('42 s', '8.19 min', '7.8 s', '3 h')
    """
    if 0 < seconds < 0.001 and digits <= 3:
        return "under 0.001 s"
    name, size = time_unit(seconds)
    return f"{figure(seconds / size, 2 if digits == 3 and size == 1 else digits)} {name}"


def money(value: float, currency: str) -> str:
    """
    >>> money(33.091, "$"), money(-12345.6, "CHF")
    ('$33.09', '-12,346 CHF')
    """
    size = abs(value)
    digits = f"{size:,.2f}" if size < 1000 else figure(size)
    sign = "-" if value <= -0.005 else ""
    return f"{sign}{currency}{digits}" if len(currency) < 2 else f"{sign}{digits} {currency}"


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


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
