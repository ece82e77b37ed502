"""How kernels are compiled. Importing this module imports numba, so only kernel modules do."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[Function], Function]:
    """An entry point: releases the GIL, and is cached on disk wherever a folder can be written."""

    def compile_lazily(function: Function) -> Function:
        try:
            return cast(Function, njit(nogil=True, cache=True, error_model="numpy", **options)(function))
        except RuntimeError:
            return cast(Function, njit(nogil=True, error_model="numpy", **options)(function))

    return compile_lazily


def step(function: Function) -> Function:
    """A part of an event loop. It allocates nothing, so reference counting, which would cost more
    than the work itself, is switched off."""
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, njit(error_model="numpy", **options)(function))
