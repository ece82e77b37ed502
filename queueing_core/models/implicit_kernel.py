"""A birth-death chain moved through a long time in a few implicit steps.

Uniformization takes a step for every event, which is tens of thousands an interval in a large centre. Here
exp(hQ) is its (5, 6) Padé approximant, a sum of three tridiagonal solves that damps whatever is too fast to
matter. The steps are halved until the result stops changing.
"""

import math

import numpy as np
from numpy.polynomial import Polynomial

from queueing_core.base.compiled import kernel
from queueing_core.base.performance import Floats

_AGREED = 1e-8  # between two runs, of which the finer is then some thousand times closer


def _partial_fractions(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """exp(z) is nearly the real part of Σ weight / (pole - z), over the poles above the real axis."""
    order = 2 * degree - 1
    top, bottom = (
        Polynomial([sign**k * math.comb(size, k) / math.perm(order, k) for k in range(size + 1)])
        for size, sign in ((degree - 1, 1), (degree, -1))
    )
    poles = bottom.roots()
    poles = poles[poles.imag > 0]
    poles = poles - bottom(poles) / bottom.deriv()(poles)
    weights = -2 * top(poles) / bottom.deriv()(poles)
    return poles, weights / (weights / poles).real.sum()


POLES, WEIGHTS = _partial_fractions(6)


@kernel(fastmath=True)
def _stepped(
    start: Floats, up: Floats, down: Floats, leaving: float, line: int, time: float, steps: int
) -> Floats:
    """The four rows of `advance`. Those who wait are followed from the state `line`, if that is inside."""
    size, h = len(start), time / steps
    found = np.zeros((4, size))
    pivots = np.zeros((2, 3, size), np.complex128)  # reciprocals, for the chain and for those waiting
    for k in range(3):
        for n in range(1, size - 1):
            filled = h * h * up[n - 1] * down[n] * pivots[0, k, n - 1]
            pivots[0, k, n] = 1 / (POLES[k] + h * (up[n] + down[n]) - filled)
        for n in range(line, size - 1):
            pivots[1, k, n] = 1 / (POLES[k] + h * (down[n] + leaving))
    for n in range(size):
        found[0, n] = start[n]
    x, y = np.zeros((3, size), np.complex128), np.zeros((3, size), np.complex128)
    for _ in range(steps):
        for n in range(1, size - 1):
            for k in range(3):
                x[k, n] = (found[0, n] + h * up[n - 1] * x[k, n - 1]) * pivots[0, k, n]
        for n in range(size - 2, 0, -1):
            chance = spent = waiting = waited = 0.0
            for k in range(3):
                x[k, n] += h * down[n + 1] * pivots[0, k, n] * x[k, n + 1]
                chance += (WEIGHTS[k] * x[k, n]).real
                spent += (WEIGHTS[k] / POLES[k] * x[k, n]).real
                if n >= line:
                    y[k, n] = (found[2, n] + h * (x[k, n] + down[n + 1] * y[k, n + 1])) * pivots[1, k, n]
                    waiting += (WEIGHTS[k] * y[k, n]).real
                    waited += (WEIGHTS[k] / POLES[k] * y[k, n]).real
            found[0, n], found[2, n] = chance, waiting
            found[1, n] += h * spent
            found[3, n] += h * waited
    return found


@kernel()
def advance_implicitly(
    start: Floats,
    up: Floats,
    down: Floats,
    leaving: float,
    line: int,
    time: float,
    most_steps: float,
    stop: np.ndarray,
) -> Floats:
    """The four rows of `advance`, or no rows if that would take over `most_steps`. The arrays have an empty
    state at each end."""
    steps = 4
    coarse = _stepped(start, up, down, leaving, line, time, steps)
    while 2 * steps <= most_steps and not stop[0]:
        steps *= 2
        fine, change = _stepped(start, up, down, leaving, line, time, steps), 0.0
        for n in range(len(start)):
            change += abs(fine[0, n] - coarse[0, n]) + abs(fine[2, n] - coarse[2, n]) / time
        if change < _AGREED:
            for row in range(4):
                for n in range(len(start)):
                    fine[row, n] = max(fine[row, n], 0.0)
            return fine
        coarse = fine
    return np.zeros((0, 0))
