"""What is said where counting time off in whole people decides the answer."""

from collections.abc import Sequence

from queueing_core.day import Outcome, Rounding, rounding_in
from queueing_ui.kit.numbers import percent


def _how_it_is_counted(rounding: Rounding) -> str:
    return (
        "Time off is rounded up to whole people at all times, which is cautious for a small team: "
        f"{percent(rounding.taken_off)} of the hours on duty count as away, "
        f"not {percent(rounding.shrinkage)}."
    )


def about_the_need(outcomes: Sequence[Outcome]) -> list[str]:
    """For a staffing that we planned."""
    if not (rounding := rounding_in(outcomes)):
        return []
    return [
        f"{_how_it_is_counted(rounding)} If you can cover absences as they come, plan with no shrinkage and "
        f"add {percent(rounding.shrinkage / (1 - rounding.shrinkage))} to the paid hours."
    ]


def about_own_people(outcomes: Sequence[Outcome], level_unrounded: float | None) -> list[str]:
    """For the user's roster, rota or people."""
    if not (rounding := rounding_in(outcomes)):
        return []
    said = f"{_how_it_is_counted(rounding)} The figures and the shortages rest on that."
    if level_unrounded is not None:
        said += f" Without the rounding, about {percent(level_unrounded)} are served in time (approximate)."
    return [said]
