"""Searches that take a number of trials in proportion to the logarithm of the answer."""

from collections.abc import Callable

from queueing_core.base import work


def smallest(passes: Callable[[int], bool], low: int, high: int, guess: int) -> int | None:
    """The first whole number from `low` to `high` that passes, given that all later ones do.

    >>> smallest(lambda n: n * n >= 1000, 1, 10**6, guess=5)
    32
    """
    if low > high:
        return None
    good, bad, stride = high + 1, low - 1, 1
    trial = min(max(guess, low), high)
    while good - bad > 1:
        work.check()
        if passes(trial):
            good = trial
        else:
            bad = trial
        if good > high:
            trial = min(bad + stride, high)
        elif bad < low:
            trial = max(good - stride, low)
        else:
            trial = (good + bad) // 2
        stride *= 2
    return good if good <= high else None


def largest_factor(passes: Callable[[float], bool], halvings: int) -> float | None:
    """The largest factor that passes, given that all smaller ones do; None if it is not within 2^±20."""
    found = smallest(lambda n: not passes(2.0**n), -20, 20, 0)
    if found is None or found == -20:
        return None
    low, high = 2.0 ** (found - 1), 2.0**found
    for _ in range(halvings):
        work.check()
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low
