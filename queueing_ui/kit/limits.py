"""A limit is written so that whoever types it in is still within it."""

import math
from collections.abc import Callable

_HALVINGS = 30
_A_HAIR = 1e-6  # of a limit that a search has found


def rounded_down(limit: float, digits: int) -> float:
    """
    >>> rounded_down(44.956, 4), rounded_down(44.999999999, 4)
    (44.95, 45.0)
    """
    places = max(digits - 1 - math.floor(math.log10(limit)), 0)
    return math.floor(limit * (1 + _A_HAIR) * 10**places) / 10**places


def on_the_safe_side(limit: float, safe: float, write: Callable[[float], str]) -> str:
    """In words that round towards the `safe` value, whatever their unit and their digits.

    >>> [on_the_safe_side(limit, safe, "{:.1f} an hour".format) for limit, safe in ((44.96, 42), (44.94, 50))]
    ['44.9 an hour', '45.0 an hour']
    """
    words, inward = write(limit), math.copysign(limit / 2, safe - limit)

    def reach(step: float) -> float:
        """The share of that step at which the words change."""
        same, other = 0.0, 1.0
        for _ in range(_HALVINGS):
            middle = (same + other) / 2
            if write(limit + middle * step) == words:
                same = middle
            else:
                other = middle
        return other

    # The words stand for the middle of the values that share them.
    is_rounded_outward = reach(-inward) > reach(inward) + _A_HAIR
    return write(limit + reach(inward) * inward) if is_rounded_outward else words
