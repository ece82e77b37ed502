"""What the advice on Backlog and on Appointments may turn on."""

from collections.abc import Callable, Iterator
from typing import Any

from queueing_ui.kit.numbers import HOUR, counted, duration, figure, percent
from queueing_ui.topics.appointments.inputs import Appointments
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.sensitivity.factor import Factor, tenth_of, time_off


def of_a_backlog(inputs: BacklogInputs) -> Iterator[Factor]:
    backlog, case = inputs.backlog, BacklogCase(inputs)

    def amount(name: str, label: str, unit: str, question: str) -> Factor:
        now = getattr(backlog, name)
        factor = tenth_of(label, f"backlog.{name}", now, lambda count: f"{figure(count)} {unit}")
        if backlog.is_given(name):
            return factor
        return factor._replace(usual=(0.0, now, 2 * now), why="This is the example's.", question=question)

    yield amount("waiting", "what is waiting", "waiting", "How many are waiting now?")
    if not inputs.follows_the_forecast:
        yield amount("arrivals", "what comes in", f"a {backlog.per}", f"How many come in a {backlog.per}?")
    if backlog.counts_people:
        time = tenth_of("the time for each", "backlog.service_seconds", inputs.service_seconds, duration)
        if not backlog.is_given("service_seconds") and not inputs.borrowed_seconds:
            time = time._replace(
                usual=(300.0, 720.0, 1800.0),
                why="Only you can know it.",
                question="How long does each one take?",
            )
        yield time
        yield time_off(inputs.target)

    def span(weeks: float | str) -> str:
        return (
            weeks if isinstance(weeks, str) else counted(float(figure(weeks, 2).replace(",", "")), "week")
        )  # text is as it was typed

    now = case.by / case.time.hours.hours_a_week
    by = Factor(
        "your date",
        "backlog.by",
        now,
        (now / 2, now * 2),
        span,
        "Half or double.",
        changes=lambda weeks: {"backlog.by": span(weeks)},
    )
    if backlog.by or case.usual_by == backlog.deadline:
        if now >= 1:
            yield by
    else:
        usual = (1.0, 2.0, 4.0, 13.0) if backlog.counts_people else (13.0, 26.0, 52.0)
        yield by._replace(
            usual=usual, why="Only you can know it.", question="How soon should the pile be down?"
        )


def of_a_session(plan: Appointments) -> Iterator[Factor]:
    def factor(
        name: str, label: str, write: Callable[[Any], str], usual: tuple[float, ...], why: str, question: str
    ) -> Factor:
        path, now = f"appointments.{name}", getattr(plan, name)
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
