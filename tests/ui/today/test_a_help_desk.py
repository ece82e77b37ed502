"""A manager's rota has two long lunches, and one day without any."""

from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.visitor import Visitor

DESK = DEFAULT.with_changes(
    {
        "operation.hours": "Mon-Thu 10-17, Fri 10-16",
        "line.service_seconds": 420,
        "target.service_level": 0.8,
        "target.within_seconds": 300,
        "rota.question": "people",
        "rota.first_date": "2027-10-18",
    }
)
DEMAND = """Hour,Mon,Tue,Wed,Thu,Fri
10:00,8,7,6,7,5
11:00,12,11,10,10,8
12:00,20,18,16,17,12
13:00,22,19,15,18,11
14:00,13,12,6,11,7
15:00,9,9,4,8,4
16:00,6,5,3,5,"""
PEOPLE = """Name;Hours;Cannot work
Clerk 1;35;
Clerk 2;21;Fri
Clerk 3;8-12;Wed pm
Clerk 4;8-12;Mon, Thu
Clerk 5;6-15;Tue before 1pm"""
ROTA = """Name,Mon,Tue,Wed,Thu,Fri
Clerk 1,{}
Clerk 2,10-3,10-3,10-3,10-4,off
Clerk 3,12-4,12-4,off,off,10-2
Clerk 4,off,off,11-3,off,12-4
Clerk 5,1-5,1-5,off,12-5,off"""


USUAL = ",".join([*["10-5 lunch 1pm"] * 4, "10-4"])


def with_the_rota(first_line=USUAL):
    visitor = Visitor("rota", DESK).paste("demand", DEMAND).paste("people", PEOPLE)
    return visitor.paste("own rota", ROTA.format(first_line))


def test_monday_is_worst_though_thursday_has_the_worst_half_hour():
    # By a separate simulation, 9.5 wait too long on Monday from 12:00 to 13:30, and 7.1 on Thursday.
    assert "worst on Monday" in with_the_rota().answer().sentence


def test_mending_takes_nobodys_lunch_away():
    visitor = with_the_rota("10-5 lunch 1-2,10-5 lunch 12.30-1.30,10-5 no lunch,10-5,10-4 lunch 1pm")
    mend = visitor.answer().case.mend
    long_days = [duty for duty in mend.after.rota.duties if duty.shift.length > 6]
    assert mend.changes and len(long_days) >= 4
    assert {duty.day for duty in long_days if not duty.shift.pause} <= {2}


def test_compares_sentence_says_that_today_is_not_the_rota_that_was_brought():
    assert (
        with_the_rota()
        .pin()
        .answer("compare")
        .sentence.startswith("Planned afresh, not on your shifts: Today")
    )


def test_opening_half_an_hour_later_says_what_becomes_of_that_hours_arrivals():
    visitor = with_the_rota()
    assert "part that is open" not in visitor.answer().lead_in()[1]
    answer = visitor.type("operation.hours", "Mon-Thu 10:30-17, Fri 10-16").answer("day")
    assert "all who come during Mon 10:00–11:00, Tue 10:00–11:00 and 2 more" in answer.lead_in()[1]
