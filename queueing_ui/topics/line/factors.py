"""What advice on any line may turn on."""

from collections.abc import Callable, Iterator

from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.factor import Factor, tenth_of
from queueing_ui.kit.numbers import duration, figure, percent
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.target import Goals

_USUAL_CV = {"calls": (0.7, 1.3), "clinic": (0.4, 1.0), "shop": (0.5, 1.2), "computer": (0.5, 2.0)}
_USUAL_SECONDS = {"clinic": (600.0, 900.0, 1800.0), "shop": (60.0, 180.0, 300.0)}


def of_the_target(aims: Goals, service_seconds: float) -> Iterator[Factor]:
    def write(seconds: float) -> str:
        return f"{percent(aims.level or 0, 4)} within {duration(seconds)}"

    if aims.level_is_example:
        usual = (10.0, 20.0, 60.0) if service_seconds < 600 else (20.0, 300.0, 900.0, 3600.0)
        if service_seconds < 5:
            usual = (service_seconds / 10, service_seconds, 20.0)
        why = "From a call centre's promise to a waiting room's."
        question = f"How soon should {percent(aims.level or 0)} be served?"
        yield Factor(
            "your target",
            "target.within_seconds",
            aims.within_seconds,
            usual,
            write,
            why,
            question,
            whose="the example target of ",
        )
    elif aims.level is not None and aims.within_seconds:
        now = aims.within_seconds
        yield Factor(
            "your target", "target.within_seconds", now, (now / 2, now * 2), write, "Half or double."
        )
    for name, write_cap in (("max_mean_wait_seconds", duration), ("max_p_block", percent)):
        if cap := getattr(aims, name):
            ends = cap / 2, cap * 2 if write_cap is duration else min(cap * 2, 1.0)
            yield Factor("your limit", f"target.{name}", cap, ends, write_cap, "Half or double.")


def service_time(line: Line, changes: Callable[[float], Changes] | None = None) -> Factor:
    label = line.term("Service time").lower()
    factor = tenth_of(label, "line.service_seconds", line.service_seconds, duration)._replace(changes=changes)
    if line.is_given("service_seconds"):
        return factor
    usual = _USUAL_SECONDS.get(line.trade, (120.0, 240.0, 480.0, 900.0))
    return factor._replace(usual=usual, why="Only you can know it.", question="How long does each one take?")


def spread_and_patience(line: Line, changes: Callable[..., Changes]) -> Iterator[Factor]:
    """`changes` sets things of the service by name."""
    # Where customers leave or are turned away, the spread hardly matters, and would take a simulation.
    loses_some = (
        line.patience_seconds or line.timeout_seconds or line.capacity or line.waiting_places is not None
    )
    if line.service_shape == "gamma" and not loses_some:
        low, high = _USUAL_CV.get(line.trade, (0.5, 1.5))
        spread = Factor(
            "how much the times vary",
            "line.service_cv",
            line.service_cv,
            (low, 1.0, high) if high > 1 else (low, 0.7, high),
            lambda cv: f"variability {figure(cv, 2)}",
            "Standard deviation over mean: 0.5 for routine work, 1 for calls, more for a mix of "
            "quick and slow.",
            "How much do the times vary? Routine work is 0.5, calls are about 1, and a mix of quick "
            "and slow is more.",
            changes=lambda cv: changes(service_cv=cv),
        )
        if line.is_given("service_cv"):
            spread = spread._replace(
                usual=(0.8 * line.service_cv, min(1.2 * line.service_cv, 25.0)),
                question="",
                why="A fifth either way.",
            )
        yield spread
    if line.patience_seconds or (line.trade == "calls" and not line.timeout_seconds):
        patience = Factor(
            "patience",
            "line.patience_seconds",
            line.patience_seconds,
            (60.0, 180.0, 600.0),
            lambda seconds: f"{duration(seconds)} of patience" if seconds else "nobody giving up",
            "Callers wait from one to ten minutes on average.",
            "How long do callers wait, on average, before they hang up?",
            changes=lambda seconds: changes(patience_seconds=seconds),
        )
        if now := line.patience_seconds:
            patience = patience._replace(usual=(now / 2, now * 2), question="", why="Half or double.")
        yield patience


def scaled_demand(path: str, scale: float, total: float, what: str) -> Factor:
    return tenth_of("demand", path, scale, lambda factor: f"{figure(total * factor / (scale or 1))} {what}")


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
