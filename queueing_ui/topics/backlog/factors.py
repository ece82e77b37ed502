"""What the people that a backlog takes may turn on."""

from collections.abc import Iterator

from queueing_ui.kit.blocks import Advice
from queueing_ui.kit.factor import Factor, tenth_of
from queueing_ui.kit.numbers import counted, duration, figure
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.inputs import BacklogInputs
from queueing_ui.topics.line.factors import time_off


def factors(inputs: BacklogInputs, _: Advice) -> Iterator[Factor]:
    backlog = inputs.backlog
    case = BacklogCase(inputs)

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
