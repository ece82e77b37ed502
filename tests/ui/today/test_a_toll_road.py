"""A meeting tries other opening hours for a week that is given by weekday and hour."""

import pytest

from queueing_core import InputError
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.test_a_budget_meeting import a_year
from tests.ui.today.visitor import Visitor

_TUESDAY = (70, 125, 140, 120, 100, 105, 110, 95, 80, 50)
_DAYS = {"Mon": 1.2, "Tue": 1.0, "Wed": 0.95, "Thu": 0.9, "Fri": 0.85}
ROAD = DEFAULT.with_changes(
    {
        "demand.table": [
            (f"{day} {8 + hour}:00", str(round(share * calls)))
            for day, share in _DAYS.items()
            for hour, calls in enumerate(_TUESDAY)
        ],
        "operation.hours": "Mon-Fri 8-18",
        "line.service_seconds": 330,
        "target.service_level": 0.8,
        "target.within_seconds": 30,
        "target.shrinkage": 0.28,
        "costs.wage": 16.4,
    }
)


@pytest.mark.parametrize("hours", ["Sat 9-13", "Mon-Fri 18:00-08:00"])
def test_hours_in_which_nobody_comes_are_refused_and_are_no_saving(hours):
    slip = ROAD.changed("operation", hours=hours)
    with pytest.raises(InputError, match="nobody in your demand comes then"):
        a_year(ROAD, slip)
    assert Visitor("hiring", slip).answer() is None


@pytest.mark.parametrize(
    ("hours", "cut"),
    [
        ("Mon-Thu 8-18, Fri 8-16", 0.5),
        ("Mon-Thu 8-18, Fri 8-12", 4),
        ("Mon-Tue 8-18, Wed 8-13, Thu-Fri 8-18", 3),
    ],
)
def test_closing_early_on_one_day_saves_only_the_hours_cut_from_that_days_shift(hours, cut):
    """Monday's peak sets the headcount, and Monday is as it was."""
    today, early = a_year(ROAD, ROAD), a_year(ROAD, ROAD.changed("operation", hours=hours))
    assert early.is_judged and early.case.year.people == today.case.year.people
    saved = today.case.year.paid_hours - early.case.year.paid_hours
    assert saved == pytest.approx(cut * today.case.year.people * 52.18, rel=0.03)


@pytest.mark.parametrize("hours", ["Mon-Fri 8-17", "Mon-Fri 8-16", "Mon-Fri 10-14"])
def test_closing_early_every_day_is_judged(hours):
    assert a_year(ROAD, ROAD.changed("operation", hours=hours)).is_judged


def test_a_saving_that_comes_with_the_shifts_of_an_added_day_is_not_put_down_to_that_day():
    saturday = [(f"Sat {hour}:00", "20") for hour in range(9, 13)]
    road = ROAD.with_changes({"demand.table": [*ROAD.demand.table, *saturday]})
    visitor = Visitor("day", road).pin().type("operation.hours", "Mon-Fri 8-18, Sat 9-13").pin("Saturdays")
    answer = Visitor("compare", visitor.workspace.changed("compare", showing="year")).answer()
    assert "not priced on the same terms" in answer.sentence
    assert "whose better fit saves about" in answer.case.shown[1].note
