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


def test_a_saving_that_comes_from_other_shifts_is_not_put_down_to_closing_early():
    visitor = Visitor("day", ROAD).pin().type("operation.hours", "Mon-Thu 8-18, Fri 8-16").pin("Early")
    answer = Visitor("compare", visitor.workspace.changed("compare", showing="year")).answer()
    assert "not priced on the same terms" in answer.sentence
    assert "whose better fit saves about" in answer.case.shown[1].note


def test_closing_early_on_todays_shifts_is_judged():
    assert a_year(ROAD, ROAD.changed("operation", hours="Mon-Fri 8-17")).is_judged
