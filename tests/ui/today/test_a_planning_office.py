"""A lecturer gives Backlog work that takes days."""

import pytest

from queueing_ui.widgets import state
from tests.ui.today.visitor import Visitor


@pytest.mark.parametrize(
    ("text", "readings"),
    [("1 day", ("24 h", "8 h")), ("half a day", ("12 h", "4 h")), ("2 weeks", ("336 h", "80 h"))],
)
def test_days_of_work_are_asked_about(text, readings):
    visitor = Visitor("backlog").type("backlog.service_seconds", text)
    assert not visitor.workspace.is_given("backlog.service_seconds")
    with visitor.here():
        assert state.drafts()["backlog.service_seconds"].readings == readings


def test_working_days_are_of_eight_hours_and_are_shown_in_hours():
    visitor = Visitor("backlog").type("backlog.service_seconds", "6 working days")
    assert visitor.shown_in("backlog.service_seconds") == "48 h"
