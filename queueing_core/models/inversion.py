"""From a Laplace transform back to its function."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import special

Complexes = NDArray[np.complex128]
_DAMPING, _TERMS, _AVERAGED = 20.0, 40, 14


def inverted(transform: Callable[[Complexes], Complexes], t: float, more_terms: int = 0) -> float:
    """By Euler summation (Abate and Whitt), to about 1e-8 for a smooth function.

    >>> round(inverted(lambda s: 1 / (s + 1), 2.0), 7)
    0.1353353
    """
    k = np.arange(_TERMS + _AVERAGED + more_terms)
    terms = transform(np.asarray((_DAMPING / 2 + 1j * math.pi * k) / t, complex)).real * (-1.0) ** k
    terms[0] /= 2
    binomial = special.comb(_AVERAGED, np.arange(_AVERAGED + 1)) / 2**_AVERAGED
    return math.exp(_DAMPING / 2) / t * float(np.cumsum(terms)[-_AVERAGED - 1 :] @ binomial)
