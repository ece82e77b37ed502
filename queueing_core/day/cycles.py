"""Finding the distribution that a repeating day hands on to itself, in few repeats."""

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.models.transient import Spread, span_of


def heading(start: Spread, end: Spread, low: int, births: float, deaths: Floats) -> Spread:
    """Where the repeats are heading, judged from one of them.

    Near overload a long line changes little in one repeat. Such slow changes follow the day's average
    rates, so what remains of them is the solution of one tridiagonal system. It may dip below zero.
    """
    from scipy.linalg import solve_banded

    p = end.over(low, low + len(deaths))
    if len(p) < 3 or not deaths[1] or not births:
        return end
    up, down = np.append(np.full(len(p) - 1, births), 0.0), np.append(0.0, deaths[1:])
    bands, change = np.array([-down, up + down, -up]), p - start.over(low, low + len(p))
    # The equations fix all but a multiple of the steady state, so one state is tied down.
    bands[1, np.searchsorted(deaths[1:], births)] += births
    rest = solve_banded((1, 1), bands, change)
    return Spread(low, p + rest - rest.sum() * p)


def extrapolated(laps: list[tuple[Spread, Spread]]) -> Spread:
    """Anderson's acceleration: the mix of recent (start, heading) pairs that comes closest to agreeing."""
    low, high = span_of([spread for lap in laps for spread in lap])
    starts, ends = (np.array([lap[side].over(low, high) for lap in laps]) for side in (0, 1))
    changes = ends - starts
    mix = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
    p = np.maximum(ends[-1] - mix @ np.diff(ends, axis=0), 0)
    return Spread(low, p / p.sum())
