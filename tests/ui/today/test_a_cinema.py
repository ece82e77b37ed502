"""A kiosk that is open only from the afternoon, whose rota is written without am or pm."""

import pytest

from queueing_ui.topics.rota import own_rota
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.pages import entered
from tests.ui.today.visitor import Visitor

UNSAID = DEFAULT.with_changes({"line.service_seconds": 90, "rota.first_date": "2027-10-18"})
KIOSK = UNSAID.with_changes({"operation.hours": "Mon-Fri 16-23, Sat-Sun 13-23", "demand.a_month": 6000})
ROTA = """Name\tMon\tTue\tWed\tThu\tFri\tSat\tSun
Seller 1\toff\t4-10\t4-10\t4-10\t4-11\t1-9\toff
Seller 2\t4-10\t4-10\toff\toff\t5-11\t3-11\t1-7
Seller 3\t7-10\toff\toff\toff\toff\toff\toff"""


def test_the_opening_hours_settle_a_pasted_rota_and_say_so():
    found = entered(own_rota.entry_for(KIOSK), ROTA)
    assert "11 shifts in 7 days: 68 hours on the clock." in found.summary
    assert "7-10 is 19:00-22:00" in " ".join(found.remarks)


def test_hours_that_nobody_gave_settle_nothing_and_the_summary_says_what_it_leaves_out():
    found = entered(own_rota.entry_for(UNSAID), ROTA)
    assert "8 shifts in 7 days: 47 hours on the clock, besides 3 days still to be asked" in found.summary


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("7-10", "19:00-22:00"), ("6-11", "18:00-23:00"), ("7am-10am", "07:00-10:00"), ("10-1", "10:00-13:00")],
)
def test_a_typed_shift_is_in_the_half_of_the_day_that_is_open(typed, shown):
    visitor = Visitor("rota", KIOSK).paste(own_rota.KEY, ROTA)
    visitor.type_in(visitor.cell("Seller 3", "Fri"), typed)
    assert visitor.cell("Seller 3", "Fri").text == shown


def test_a_typed_shift_that_fits_neither_half_is_asked_about():
    visitor = Visitor("rota", KIOSK.changed("operation", hours="Mon-Sun 16-23")).paste(own_rota.KEY, ROTA)
    visitor.type_in(visitor.cell("Seller 3", "Fri"), "8-2")
    [draft] = visitor.visit.drafts.values()
    assert "08:00-14:00" in draft.reason and "20:00-02:00" in draft.reason


def test_more_demand_does_not_change_what_the_rate_is_said_to_make():
    visitor = Visitor("day", DEFAULT.changed("line", period="hour", arrival_rate=84, service_seconds=270))

    def of_the_rate():
        return next(each.text for each in visitor.answer().premises if each.label == "Your rate is")

    before = of_the_rate()
    visitor.ask("10% more demand")
    assert of_the_rate() == before
