"""What the number to book may turn on."""

from collections.abc import Callable, Iterator
from typing import Any

from queueing_ui.kit.blocks import Advice
from queueing_ui.kit.factor import Factor, tenth_of
from queueing_ui.kit.numbers import HOUR, duration, figure, percent
from queueing_ui.topics.appointments.inputs import AppointmentsInputs


def factors(inputs: AppointmentsInputs, _: Advice) -> Iterator[Factor]:
    plan = inputs.appointments

    def factor(
        name: str, label: str, write: Callable[[Any], str], usual: tuple[float, ...], why: str, question: str
    ) -> Factor:
        path = f"appointments.{name}"
        now = getattr(plan, name)
        if plan.is_given(name):
            return tenth_of(label, path, now, write)
        return Factor(label, path, now, usual, write, why, question)

    only_you = "Only you can know it."
    yield factor(
        "length_seconds",
        "the session's length",
        duration,
        (3 * HOUR, 4 * HOUR, 8 * HOUR),
        only_you,
        "How long is the session?",
    )
    yield factor(
        "service_seconds",
        "the time with each",
        duration,
        (600.0, 900.0, 1800.0),
        only_you,
        "How long does each patient take?",
    )
    yield factor(
        "service_cv",
        "how much the times vary",
        lambda cv: f"variability {figure(cv, 2)}",
        (0.3, 0.5, 0.8),
        "Standard deviation over mean: 0.3 for routine visits, 0.8 for a wide mix.",
        "How much do the times vary? Routine visits are 0.3, most are 0.5, and a wide mix is 0.8.",
    )
    yield factor(
        "no_show",
        "no-shows",
        lambda share: f"{percent(share)} no-shows",
        (0.0, 0.1, 0.2),
        "From none to one in five.",
        "How many of those booked do not come?",
    )
    if plan.max_wait_seconds is not None:
        yield factor(
            "max_wait_seconds",
            "the wait that you accept",
            lambda limit: f"a wait of {duration(limit)}",
            (300.0, 900.0, 1800.0),
            only_you,
            "What average wait do you accept?",
        )
    if plan.max_overrun_seconds is not None:
        yield factor(
            "max_overrun_seconds",
            "how late it may end",
            lambda limit: f"ending {duration(limit)} late",
            (300.0, 900.0, 1800.0),
            only_you,
            "How late may the session end, on average?",
        )
