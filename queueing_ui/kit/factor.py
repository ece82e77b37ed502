"""An input that advice may turn on, with its usual range and the reason for that range."""

from collections.abc import Callable
from typing import Any, NamedTuple

from queueing_ui.kit.blocks import Changes


class Factor(NamedTuple):
    """`at` gives the changes that set it to a value, and `write` that value in words. It is `value` now.

    One with a `question` is assumed. Its `usual` values are offered as answers, and span its range. Whoever
    does not know gets the `guess`, or keeps the value. A sentence says `whose` an assumed value is.
    """

    label: str
    path: str
    value: float | None
    usual: tuple[float, ...]
    write: Callable[[Any], str]
    why: str
    question: str = ""
    guess: float | None = None
    changes: Callable[[Any], Changes] | None = None
    whose: str = ""
    other_wording: Callable[[Any, str], Any] | None = None  # for the question's box

    def at(self, value: Any) -> Changes:
        return self.changes(value) if self.changes else {self.path: value}


def tenth_of(label: str, path: str, value: float, write: Callable[[Any], str]) -> Factor:
    return Factor(label, path, value, (0.9 * value, 1.1 * value), write, "A tenth either way.")
