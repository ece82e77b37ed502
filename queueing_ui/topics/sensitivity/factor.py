"""An input that advice may turn on, with its usual range and the reason for that range."""

from collections.abc import Callable
from typing import Any, NamedTuple

from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import percent
from queueing_ui.topics.line.target import Goals


class Factor(NamedTuple):
    """`at` gives the changes that set it to a value, and `write` that value in words. It is `value` now.

    One with a `question` is assumed. Its `usual` values are offered as answers, and span its range. Whoever
    does not know gets the `guess`, or keeps the value.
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

    def at(self, value: Any) -> Changes:
        return self.changes(value) if self.changes else {self.path: value}


def tenth_of(label: str, path: str, value: float, write: Callable[[Any], str]) -> Factor:
    return Factor(label, path, value, (0.9 * value, 1.1 * value), write, "A tenth either way.")


def time_off(aims: Goals, has_leave_apart: bool = False) -> Factor:
    def write(share: float) -> str:
        return f"{percent(share)} time off" if share else "no time off"

    now = aims.shrinkage
    if aims.is_given("shrinkage"):
        near = max(now - 0.05, 0.0), min(now + 0.05, 0.99)
        return Factor("time off", "target.shrinkage", now, near, write, "Five points either way.")
    if has_leave_apart:
        question = "Apart from lunch and leave, how much paid time is spent away from customers?"
        why = "Breaks, training and other duties take up to 15%."
        return Factor("time off", "target.shrinkage", now, (0.0, 0.1, 0.15), write, why, question, 0.1)
    question = "How much paid time is time off: breaks, training, leave and sickness?"
    why = "Leave and sickness take about 15%. With breaks and training, 30% is usual."
    return Factor("time off", "target.shrinkage", now, (0.0, 0.15, 0.3, 0.35), write, why, question, 0.3)
