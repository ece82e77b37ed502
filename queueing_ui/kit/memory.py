"""Results that are kept for one visitor, so that a change repeats only the work that it has to.

A function marked `@remembered` is called as usual. Inside `Memory.in_use` its latest results are looked up by
their arguments, which must be all that it reads. Outside, it is simply worked out.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar

from queueing_core import InputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_NOW_AND_THE_BASELINE = 2


class _Call(NamedTuple):
    arguments: object
    result: Any = None
    refusal: InputError | None = None


class Memory:
    """It can read what the memory `behind` it holds, and never displaces that."""

    def __init__(self, behind: "Memory | None" = None) -> None:
        self._behind = behind
        self._calls: dict[Callable[..., Any], list[_Call]] = {}
        self._lock = threading.Lock()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _IN_USE.set(self)
        try:
            yield
        finally:
            _IN_USE.reset(token)

    def find(self, function: Callable[..., Any], arguments: object) -> _Call | None:
        with self._lock:
            calls = list(self._calls.get(function, ()))
        found = next((call for call in calls if call.arguments == arguments), None)
        if found is None and self._behind:
            return self._behind.find(function, arguments)
        return found

    def keep(self, function: Callable[..., Any], call: _Call, most: int) -> None:
        """As the latest."""
        with self._lock:
            others = [each for each in self._calls.get(function, ()) if each is not call]
            self._calls[function] = [call, *others][:most]


_IN_USE: ContextVar[Memory | None] = ContextVar("memory", default=None)


class remembered(Generic[Arguments, Result]):
    """So many results are kept at `most`. A refusal is kept as a result is."""

    def __init__(self, function: Callable[Arguments, Result], most: int = _NOW_AND_THE_BASELINE) -> None:
        update_wrapper(self, function)
        self._function = function
        self._most = most

    def __call__(self, *positional: Arguments.args, **named: Arguments.kwargs) -> Result:
        memory = _IN_USE.get()
        if memory is None:
            return self._function(*positional, **named)
        arguments = (positional, named)
        call = memory.find(self._function, arguments)
        if call is None:
            try:
                call = _Call(arguments, result=self._function(*positional, **named))
            except InputError as error:
                call = _Call(arguments, refusal=error)
        memory.keep(self._function, call, self._most)
        if call.refusal:
            raise call.refusal.with_traceback(None)  # whose frames would keep their arrays alive
        return call.result

    def _known(self, arguments: object) -> _Call | None:
        memory = _IN_USE.get()
        return memory.find(self._function, arguments) if memory else None

    def is_known(self, *positional: Arguments.args, **named: Arguments.kwargs) -> bool:
        """Whether calling it would take no work."""
        return self._known((positional, named)) is not None


def remembered_once(function: Callable[Arguments, Result]) -> remembered[Arguments, Result]:
    """For a result as large as a file."""
    return remembered(function, most=1)
