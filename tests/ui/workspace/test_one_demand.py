"""Files and links of earlier formats that hold two demands, or two services."""

import json

import pytest
from pytest import approx

from queueing_ui.topics.hiring.inputs import HiringInputs
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.workspace import files
from tests.support import ROOT
from tests.ui.pages import opened, pressed, text_of, workspace_of

RECORDED = json.loads((ROOT / "tests/release/recorded-3/examples.json").read_text(encoding="utf-8"))
DAY = [["09:00", "70"], ["10:00", "70"]]


def loaded(page, version=3, **sections):
    return files.opened_on(page, json.dumps({"format": version, **sections}).encode(), "old.json")


def taken_up(page, workspace):
    app = opened(page, workspace)
    assert "This plan also holds another" in text_of(app)
    return workspace_of(pressed(app, "Use it"))


def volumes(workspace):
    inputs = workspace.inputs(HiringInputs)
    return [period.volume for period in inputs.hiring.read_periods(inputs.week.setup)[1]]


def test_the_page_keeps_the_service_that_it_had_and_the_other_can_be_taken_up():
    two = {"line": {"arrival_rate": 2, "service_seconds": 60}, "day": {"service_seconds": 600}}
    for page, own, other in (("what_if", 60, 600), ("day", 600, 60)):
        workspace = loaded(page, 2, **two)
        assert workspace.line.service_seconds == own
        assert taken_up(page, workspace).line.service_seconds == other


def test_a_ward_does_not_become_the_days_demand_by_taking_its_service():
    ward = {"arrival_rate": 0.5, "service_seconds": 90_000, "patience_seconds": 120}
    setup = setup_of(loaded("day", line=ward, operation={"own_service_seconds": 600}))
    assert (sum(setup.demand.arrivals), setup.service.time, setup.service.patience) == (
        approx(1200),
        1 / 6,
        None,
    )


def test_a_forecast_beside_a_typed_day_can_be_taken_up_with_its_service():
    saved = RECORDED["A forecast beside a typed day"]["file"]
    workspace = files.load(json.dumps(saved).encode(), "old.json")
    assert len(workspace.demand.table) == 18 and not workspace.demand.days
    forecast = taken_up("day", workspace)
    assert [row.mean for row in forecast.demand.days] == [row["mean"] for row in saved["coming"]["days"]]
    assert not forecast.demand.table and not forecast.operation.put_aside


def test_what_a_history_measured_is_marked_as_that_files():
    workspace = files.load(json.dumps(RECORDED["A forecast handed on"]["file"]).encode(), "old.json")
    assert (workspace.line.service_seconds, workspace.line.file_of("service_seconds")) == (240, "weeks.csv")


def test_hirings_own_volume_and_hours_are_in_use_on_hiring_and_put_aside_on_day_plan():
    two = {
        "operation": {"demand": DAY},
        "hiring": {"own_volume": 9000, "own_hours": "daily 8-20", "scale": 1.1},
    }
    on_hiring, on_day_plan = loaded("hiring", **two), loaded("day", **two)
    for workspace in (on_hiring, taken_up("day", on_day_plan)):
        assert volumes(workspace)[0] == approx(9900) and setup_of(workspace).hours.hours_a_week == 84
    for workspace in (on_day_plan, taken_up("hiring", on_hiring)):
        assert setup_of(workspace).demand.arrivals == (70, 70)


@pytest.mark.parametrize("page", ["what_if", "day", "hiring"])
@pytest.mark.parametrize("source", ["table", "level"])
def test_demand_by_period_is_what_it_was_whichever_percentage_scaled_it(page, source):
    hiring = {"source": source, "scale": 1.2, "by_period": [["January", "1000"], ["February", "2000"]]}
    workspace = loaded(page, operation={"demand": DAY, "scale": 1.5}, hiring=hiring)
    assert volumes(workspace)[:2] == approx([1200, 2400])


def test_a_volume_with_a_percentage_on_hiring_opens_whole_from_the_first_page():
    workspace = loaded("what_if", operation={"volume": 9000}, hiring={"scale": 1.1})
    assert volumes(workspace)[0] == approx(9900)


def test_what_is_put_aside_can_be_dropped_and_is_refused_if_it_is_damaged():
    workspace = loaded("day", operation={"demand": DAY}).changed(
        "operation", put_aside=[("more", '{"values": 3}')]
    )
    app = pressed(opened("day", workspace), "Use it")
    assert "it is damaged" in text_of(app)
    assert workspace_of(pressed(app, "Drop it")).demand == workspace.demand
    assert not workspace_of(app).operation.put_aside
