"""A board that never closes, with one operator at night."""

import pytest

from queueing_ui.topics.rota import own_rota
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, with_options
from tests.ui.today.visitor import Visitor

_CALLS = (*[30] * 7, 60, 150, 150, 150, 120, 100, 100, 100, 100, 80, 60, 50, 40, 40, 30, 30, 30)
BOARD = DEFAULT.with_changes(
    {
        "demand.table": [(f"{hour:02}:00", str(calls)) for hour, calls in enumerate(_CALLS)],
        "operation.hours": "24/7",
        "line.service_seconds": 50,
        "target.service_level": 0.9,
        "target.within_seconds": 20,
        "target.shrinkage": 0.0,
        "rota.first_date": "2027-10-18",
    }
)
EARLY, DAY, LATE, NIGHT = "07:00-15:00", "09:00-17:00", "14:00-22:00", "22:00-07:00"
WEEKS = (
    [EARLY] * 5 + ["off"] * 2,
    [DAY] * 3 + ["09:00-13:00"] * 2 + ["off"] * 2,
    [LATE] * 5 + ["off"] * 2,
    ["off"] * 3 + [DAY] * 2 + [EARLY] * 2,
    ["off"] * 4 + [LATE] * 3,
    [NIGHT] * 4 + ["off"] * 3,
    ["off"] * 4 + [NIGHT] * 3,
)
ROTA = "\n".join(
    [
        "Name\tMon\tTue\tWed\tThu\tFri\tSat\tSun",
        *("\t".join([f"Operator {number}", *week]) for number, week in enumerate(WEEKS, 1)),
    ]
)


def with_the_rota(workspace=BOARD):
    return Visitor("rota", workspace).paste(own_rota.KEY, ROTA)


@pytest.mark.parametrize("lunch", [0, 20, 60])
def test_the_lunch_may_be_given_before_or_after_the_rota(lunch):
    before = with_the_rota(BOARD.changed("rota", lunch_seconds=60 * lunch))
    after = with_the_rota().type("rota.lunch_seconds", f"{lunch} min")
    assert after.workspace.rota.people == before.workspace.rota.people


def test_an_option_without_lunch_pays_for_the_same_shifts():
    workspace = with_options(with_the_rota().workspace, {"No lunch": {"rota.lunch_seconds": "0"}})
    today, option = (each.standing.case.year.paid_hours for each in compared(workspace).case.shown)
    assert option > today


def test_the_fresh_rota_that_is_promised_is_the_one_that_the_button_gives():
    visitor = with_the_rota()
    promised = visitor.answer().case.fresh
    given = visitor.press("Plan afresh").answer().case.case
    assert not given.is_stored and given.rota.lines == promised.rota.lines


def test_mending_does_not_count_the_last_nights_operator_twice_on_the_first_morning():
    mended = with_the_rota(BOARD.changed("rota", lunch_seconds=0)).answer().case.mend.after.rota
    on_the_last_night = [person for person in mended.lines if person.duties[-1].end > 168]
    assert on_the_last_night
    for person in on_the_last_night:
        assert person.duties[0].start >= person.duties[-1].end - 168 + 11


def test_a_time_with_nobody_there_is_said_plainly():
    assert any(
        each.startswith("Nobody is there to serve during Mon") for each in with_the_rota().answer().warnings
    )
