"""What the hires may turn on."""

from collections.abc import Iterator
from functools import partial

from queueing_ui.kit.blocks import Advice
from queueing_ui.kit.factor import Factor, tenth_of
from queueing_ui.kit.numbers import figure, percent
from queueing_ui.topics.hiring.forms import rate_of_a_period
from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.hiring.periods import DAYS_IN
from queueing_ui.topics.line.factors import scaled_demand
from queueing_ui.topics.operation.factors import of_an_operation


def factors(inputs: HiringInputs, advice: Advice) -> Iterator[Factor]:
    staff = advice.people_today
    hiring = inputs.hiring
    setup = inputs.week.setup
    months = DAYS_IN[hiring.unit] / DAYS_IN["month"]

    def rate(name: str, usual: tuple[float, ...], why: str, question: str) -> Factor:
        def write(share: float) -> str:
            return f"{percent(share)} {name} a {hiring.unit}"

        now = getattr(hiring, name)
        if hiring.is_given(name):
            near = (
                max(now - 0.01 * months, 0.0 if name == "attrition" else -0.9),
                min(now + 0.01 * months, 1.0),
            )
            return Factor(name, f"hiring.{name}", now, near, write, "One point a month either way.")
        return Factor(
            name,
            f"hiring.{name}",
            now,
            tuple(round(each * months, 4) for each in usual),
            write,
            why,
            question,
            other_wording=partial(rate_of_a_period, f"hiring.{name}"),
        )

    demand, *others = of_an_operation(setup.on_ordinary_days)
    if hiring.source == "table":
        periods = hiring.read_periods(setup)[1]
        a_week = 7 * sum(each.volume for each in periods) / sum(each.days for each in periods)
        demand = scaled_demand("demand.scale", setup.saved.scale, a_week, "a week on average")
    yield from (demand, *others)
    why = "From 12% a year in a settled team to 45% in a call centre."
    yield rate("attrition", (0.01, 0.03, 0.05), why, f"What share of your people leave each {hiring.unit}?")
    if hiring.source_in(setup) == "level":
        why = "From steady to a quarter more in a year."
        yield rate("growth", (0.0, 0.01, 0.02), why, f"How fast does demand grow each {hiring.unit}?")
    today = tenth_of(
        "the people you have", "hiring.staff", staff, lambda people: f"{figure(people)} people today"
    )
    if inputs.staff_of(inputs.operation.week_hours) is None:
        usual = tuple(dict.fromkeys(float(round(staff * share)) for share in (0.8, 1.0, 1.2)))
        today = today._replace(
            usual=usual,
            why="A fifth either side of just enough.",
            question="How many people do you have today? Count two half-timers as one.",
        )
    yield today
