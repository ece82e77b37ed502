"""Long work: how far it has come, and whether anybody still wants it.

Whoever starts the work wraps it in `doing`. Loops anywhere below call `check` or go through `steps`, and
need to be handed nothing. Outside `doing`, all of this does nothing.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from queueing_core.base.limits import MAX_PRESENT, MAX_STATES

Item = TypeVar("Item")


class Cancelled(BaseException):
    """Like KeyboardInterrupt, it passes through every handler of errors."""


@dataclass(eq=False)
class Work:
    """`share` runs from 0 to 1. Work for a shared server is given lower limits on its memory."""

    text: str = ""
    most_states: int = MAX_STATES
    most_present: int = MAX_PRESENT
    share: float = 0.0
    stage_begins: float = 0.0
    stage_ends: float = 1.0
    # An array, so that a compiled kernel can watch it while it runs.
    stop_flag: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(1, np.bool_))

    def cancel(self) -> None:
        self.stop_flag[0] = True

    @property
    def cancelled(self) -> bool:
        return bool(self.stop_flag[0])


_CURRENT: ContextVar[Work | None] = ContextVar("work", default=None)


def current() -> Work:
    return _CURRENT.get() or Work()


@contextmanager
def doing(work: Work) -> Iterator[None]:
    token = _CURRENT.set(work)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def check() -> None:
    work = _CURRENT.get()
    if work and work.cancelled:
        raise Cancelled


def report(share: float) -> None:
    """Say how much of the present stage is done. Progress never runs backwards."""
    check()
    if work := _CURRENT.get():
        reached = work.stage_begins + min(share, 1.0) * (work.stage_ends - work.stage_begins)
        work.share = max(work.share, reached)


@contextmanager
def stage(share: float, text: str = "") -> Iterator[None]:
    """A part that takes about this share of what is left of the present stage.

    >>> with doing(work := Work()), stage(0.5):
    ...     report(0.5)
    ...     work.share
    0.25
    """
    check()
    work = current()
    outer = work.stage_begins, work.stage_ends, work.text
    work.stage_begins = work.share
    work.stage_ends = work.share + share * (work.stage_ends - work.share)
    work.text = text or work.text
    try:
        yield
    finally:
        work.share = work.stage_ends
        work.stage_begins, work.stage_ends, work.text = outer


def steps(items: Collection[Item], share: float = 1.0) -> Iterator[Item]:
    """The items, each as an equal stage of that share of what is left."""
    with stage(share):
        for place, item in enumerate(items):
            with stage(1 / (len(items) - place)):
                yield item
