"""Plans that were saved in Day plan's modes for work that can wait and for shifts of its own."""

import json
from urllib.parse import parse_qsl

import pytest

from queueing_ui.topics.rota.case import case_of
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.workspace import retired
from queueing_ui.workspace.files import load, save
from queueing_ui.workspace.sections import DEFAULT
from tests.support import ROOT
from tests.ui.fuzz import random_workspace
from tests.ui.options import compared, rows_of
from tests.ui.pages import opened, pressed, ran, text_of, unfolded, visit_of, workspace_of

RECORDED = json.loads((ROOT / "tests/release/recorded-3/examples.json").read_text(encoding="utf-8"))
DAY = DEFAULT.changed("demand", table=[(f"{hour}:00", "30") for hour in range(9, 17)]).changed(
    "line", service_seconds=600
)
WAITING = DAY.changed("day", can_wait=True, backlog=300, deadline_in="open").changed(
    "target", service_level=0.95, within_seconds=16 * 3600
)


@pytest.mark.parametrize(
    ("title", "page"), [("Work that can wait", "backlog"), ("Shifts of the day's own", "rota")]
)
def test_a_released_link_and_file_open_on_the_page_that_answers_them(title, page):
    app = opened("day", **dict(parse_qsl(RECORDED[title]["link"].partition("?")[2])))
    assert visit_of(app).page == page and "was saved on Day plan" in text_of(app) and not app.error
    other = unfolded(opened("little"), "share")
    other.file_uploader(key="saved").upload("plan.json", json.dumps(RECORDED[title]["file"]).encode())
    other.session_state["share"] = True
    assert workspace_of(ran(other)) == workspace_of(app) and visit_of(other).page == page


def test_work_that_can_wait_keeps_its_pile_its_pace_and_its_deadline():
    backlog = retired.rehoused(WAITING.changed("operation", hours="Mon-Fri 9-17")).workspace.backlog
    assert (backlog.waiting, backlog.service_seconds) == (300, 600)
    assert (backlog.deadline, backlog.on_time) == ("16 working hours", 0.95)
    assert (backlog.arrivals, backlog.per) == (5 * 8 * 30, "week")


def test_a_plan_that_backlog_has_already_stays_and_the_other_is_pinned():
    workspace = retired.rehoused(WAITING.changed("backlog", waiting=7)).workspace
    pinned = rows_of(compared(workspace))["From Day plan"].row.tried.workspace
    assert (workspace.backlog.waiting, pinned.backlog.waiting) == (7, 300)


def test_shifts_keep_their_lengths_their_starts_and_their_price():
    shifts = [("Early", "4 h", "", "09:00", "10:00", "1 h", "100"), ("Late", "4 h", "", "13:00", "13:00")]
    moved = retired.rehoused(DAY.changed("day", shifts=shifts)).workspace
    assert moved.rota.rows("kinds")[0]["pay"] == 25
    duties = case_of(moved.inputs(RotaInputs)).rota.duties
    assert duties and {(duty.start % 24, duty.end - duty.start) for duty in duties} <= {
        (9, 4),
        (10, 4),
        (13, 4),
    }


def test_shifts_set_by_hand_become_the_headcounts():
    worked = [("Half day", "1", "09:00", "", "7"), ("Half day", "1", "12:00", "", "2")]
    moved = retired.rehoused(DAY.changed("day", worked=worked)).workspace
    assert [row["people"] for row in moved.rota.rows("headcounts")] == [7, 7, 7, 9, 2, 2, 2, 0]


def test_day_plan_says_what_it_does_not_use_and_plans_without_it():
    app = opened("day", WAITING)
    assert "holds work that can wait" in text_of(app) and "You need" in text_of(app)
    assert workspace_of(pressed(app, "Take that out")).day == DEFAULT.day


@pytest.mark.parametrize("seed", range(40))
def test_any_such_plan_is_moved_or_says_why_not_and_keeps_all_that_it_held(seed):
    saved = random_workspace(seed, ("operation", "demand", "day", "target", "costs")).changed(
        "day", can_wait=seed % 2 == 1
    )
    opened = retired.rehoused(saved)
    assert opened.notice or not saved.day.only_for_the_command
    assert opened.workspace.day == saved.day and opened.workspace.demand.table == saved.demand.table
    assert load(save(opened.workspace).encode(), "again") == opened.workspace


def test_the_examples_demand_is_still_assumed_on_backlog():
    backlog = retired.rehoused(DEFAULT.changed("day", can_wait=True, backlog=50)).workspace.backlog
    assert backlog.given() == {"waiting": 50, "per": "week"}
