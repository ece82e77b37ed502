"""Lengths of time as people write them out."""

import re

_UNITS = {
    0.001: "ms msec msecs millis millisecond milliseconds",
    1.0: (
        "s sec secs second seconds sek sekunde sekunden seg segundo segundos seconde "
        "secondes seconden secondi sekund sekundy detik 秒"
    ),
    60.0: "m min mins minute minutes minuten minuto minutos minuti minut minuty menit mn 分",
    3600.0: "h hr hrs hour hours std stunde stunden hora horas heure heures jam 時間",
    86400.0: "d day days tag tage jour jours",
    604800.0: "week weeks",
}
SECONDS_IN = {word: seconds for seconds, words in _UNITS.items() for word in words.split()}
_PART = re.compile(r"\s*(\d+(?:[.,]\d*)?(?:e[+-]?\d+)?|[.,]\d+)\s*([^\W\d_]+)\.?,?\s*")


def spelled_seconds(text: str) -> float | None:
    """The seconds in a text that names its units; None for anything else.

    >>> spelled_seconds("1 h 30 min"), spelled_seconds("PT3M25S"), spelled_seconds("30")
    (5400.0, 205.0, None)
    """
    text = text.strip().lower().removeprefix("pt")
    total, place = 0.0, 0
    while place < len(text) <= 100 and (part := _PART.match(text, place)) and part[2] in SECONDS_IN:
        digits = part[1].replace(",", "" if re.fullmatch(r"[1-9]\d{0,2},\d{3}", part[1]) else ".")
        total, place = total + float(digits) * SECONDS_IN[part[2]], part.end()
    return total if text and place == len(text) else None
