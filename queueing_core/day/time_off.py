"""What it does to a small team that time off is counted in whole people."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from queueing_core.day.plans import Outcome

_WORTH_SAYING = 0.08  # of the hours on duty, beyond the shrinkage itself


class Rounding(NamedTuple):
    """A share `taken_off` of the hours on duty is counted as away, for a `shrinkage` that is smaller."""

    shrinkage: float
    taken_off: float


def rounding_in(outcomes: Sequence[Outcome]) -> Rounding | None:
    """None where it makes little difference, as in any large team."""
    on_duty = sum(outcome.hours for outcome in outcomes)
    if not on_duty:
        return None
    crew = outcomes[0].problem.service.crew
    present = sum(
        float(np.array([crew.present(count) for count in each.people.tolist()]) @ each.problem.demand.lengths)
        for each in outcomes
    )
    taken_off = 1 - present / on_duty
    return Rounding(crew.shrinkage, taken_off) if taken_off - crew.shrinkage >= _WORTH_SAYING else None


def level_without_rounding(outcomes: Sequence[Outcome]) -> float | None:
    """The service level if no more than the shrinkage is away, at times that nobody chooses. Approximate:
    with 1.8 people present, an interval is taken to have two for 80% of its arrivals, and one for the rest.
    None if the line has no end even so."""
    served, arrivals = 0.0, 0.0
    for outcome in outcomes:
        crew, counts = outcome.problem.service.crew, np.array(outcome.problem.demand.arrivals)
        fewer = np.array([crew.present(count) for count in outcome.people.tolist()])
        with_one_more = np.maximum(outcome.people * (1 - crew.shrinkage) - fewer, 0)  # a share of the time
        more = np.array([crew.held_by(count) for count in (fewer + (with_one_more > 0)).tolist()])
        fuller = outcome.problem.with_servers(more)
        if fuller.table is None:
            return None
        levels = with_one_more * np.nan_to_num(fuller.levels)
        levels += (1 - with_one_more) * np.nan_to_num(outcome.levels)
        served += float(levels @ counts)
        arrivals += float(counts.sum())
    return served / arrivals if arrivals else None
