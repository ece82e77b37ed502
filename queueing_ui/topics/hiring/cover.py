"""What the first week's rota gives customers, with all its people and with fewer."""

import math
from functools import cache

import numpy as np

from queueing_core.base import work
from queueing_core.hiring import ENDLESS, Cover, Experience
from queueing_ui.topics.day.case import DayCase
from queueing_ui.topics.rota.case import RotaCase

_STEP = 0.04  # of the people, between two headcounts that get a rota of their own


def cover_of(week: DayCase, planned: RotaCase) -> Cover:
    needed = planned.rota.problem.needed
    at_work = np.maximum(planned.rota.at_work, needed)  # what is short is paid for too
    bare, with_the_spare = week.plan.overall("Wq"), planned.overall("Wq")
    late, still_late = (
        1 - (level or 0.0) for level in (week.plan.overall(), planned.overall("service_level"))
    )
    return Cover(
        surplus=float(at_work.sum() / needed.sum()),
        saves_of_the_late=max(1 - still_late / late, 0.0) if late else 0.0,
        saves_of_the_wait=max(1 - with_the_spare / bare, 0.0) if bare and with_the_spare is not None else 0.0,
        with_so_many=_Headcounts(planned).with_so_many,
    )


class _Headcounts:
    """Rotas for the same week, each planned once, and as Compare plans one for so many people."""

    def __init__(self, case: RotaCase) -> None:
        self._case = case
        self._with_people = cache(self._followed)

    def with_so_many(self, full_time_people: float) -> Experience:
        """Between the two nearest headcounts."""
        case, people = self._case, self._case.rota.people
        on_the_rota = case.rota.paid_hours / case.horizon.weeks * case.to_a_full_week / case.full_time
        step = max(round(_STEP * people), 1)
        steps, toward_more = divmod(round((full_time_people - on_the_rota) / step, 6), 1)
        fewer = people + int(steps) * step
        if not toward_more:
            return self._with_people(fewer)
        low, high = self._with_people(fewer), self._with_people(fewer + step)
        return Experience(*np.average([low, high], axis=0, weights=[1 - toward_more, toward_more]).tolist())

    def _followed(self, people: int) -> Experience:
        case = self._case
        if people < 1:
            return ENDLESS
        if people != case.rota.people:
            with work.stage(1.0, "Planning the weeks that are short"):
                case = RotaCase(
                    case.inputs, case.planned.unplanned.with_so_many(case.planned.employed, people)
                )
        level, wait, p_abandon = (case.overall(name) for name in ("service_level", "Wq", "p_abandon"))
        if level is None or wait is None or p_abandon is None:
            return ENDLESS
        return Experience(level, wait, math.nan, p_abandon)
