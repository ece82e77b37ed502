"""Pinning, trying and correcting, step by step."""

import json

import pytest
from pytest import approx

from queueing_core import InputError, Station, Target, required_servers, solve
from queueing_ui.kit import forms
from queueing_ui.workspace import address
from queueing_ui.workspace.files import load, save
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.options import compared, figures_of, rows_of, with_options
from tests.ui.pages import opened, pressed, text_of, workspace_of
from tests.ui.today import files
from tests.ui.today.visitor import Visitor

CALLS = DEFAULT.changed("line", period="hour", arrival_rate=200, service_seconds=240).changed(
    "target", service_level=0.8
)


def needed(rate, patience=None):
    station = Station(arrival_rate=rate, service_rate=15, mean_patience=patience)
    return required_servers(station, Target(service_level=0.8, within=20 / 3600))


def servers(visitor):
    return {name: each["Servers"] for name, each in figures_of(visitor.answer("compare")).items()}


def said(visitor):
    return [dict(each.said) for each in visitor.workspace.compare.read()]


def test_an_answer_after_the_first_pin_corrects_today_and_every_option_follows():
    visitor = Visitor("staffing", CALLS).pin().type("line.arrival_rate", "+15%").pin("Busier")
    assert visitor.workspace.line.arrival_rate == 200 and said(visitor) == [{"demand": "+15%"}]
    assert servers(visitor) == {"Today": needed(200), "Busier": needed(230)}
    visitor.reply({"line.patience_seconds": 60.0})
    assert servers(visitor) == {"Today": needed(200, 1 / 60), "Busier": needed(230, 1 / 60)}
    visitor.open("compare").type("line.arrival_rate", "400")
    assert servers(visitor) == {"Today": needed(400, 1 / 60), "Busier": needed(460, 1 / 60)}


def test_today_has_its_own_people_and_one_more_is_one_more_than_those():
    visitor = Visitor("staffing", CALLS).type("line.servers", "15").pin().ask("One more").pin("More")
    assert needed(200) == 17 and servers(visitor) == {"Today": 15, "More": 16}
    visitor.type("line.servers", "18").pin("Eighteen").open("compare").type("line.servers", "14")
    assert servers(visitor) == {"Today": 14, "More": 15, "Eighteen": 18}


def test_a_trial_can_be_dropped_made_today_or_undone():
    pinned = Visitor("staffing", CALLS).pin()
    trying = pinned.copy().type("line.service_seconds", "3 min")
    assert trying.today == pinned.workspace and "Changes are against Today" in trying.answer().method
    assert trying.copy().reset().workspace == trying.copy().undo().workspace == pinned.workspace
    assert trying.copy().type("line.service_seconds", "4 min").workspace == pinned.workspace
    assert trying.make_it_today().today.line.service_seconds == 180


def test_giving_what_was_assumed_corrects_today_unless_it_was_only_to_be_tried():
    visitor = Visitor("staffing", CALLS).pin().ask("10% more demand").type("target.shrinkage", "30%")
    assert (visitor.today.target.shrinkage, visitor.today.line.arrival_rate) == (0.3, 200)
    assert visitor.copy().only_try_it().today.target.shrinkage == 0
    assert said(visitor.reset().type("line.patience_seconds", "1 min").pin("Impatient")) == [
        {"line.patience_seconds": "1 min"}
    ]
    assert visitor.today.line.patience_seconds is None


def test_another_unit_or_currency_is_no_trial():
    visitor = Visitor("staffing", CALLS).pin()
    visitor.choose(visitor.control("line.period"), "half hour").type("costs.currency", "€")
    assert not visitor.workspace.compare.held and visitor.today.line.arrival_rate == 100
    assert "nothing differs from Today" in visitor.pin("").told


def test_a_trial_is_a_row_on_compare_and_is_in_hand_again_after_it():
    visitor = Visitor("day").paste("demand", files.DAY).type("line.service_seconds", "10 min").pin()
    trying = visitor.ask("10% more demand").type("line.service_seconds", "9 min").workspace
    row = rows_of(visitor.open("compare").answer())["Not pinned yet"]
    assert (
        row.changes == "Demand 10% higher and service time 9 min (-10%)"
        and visitor.shown_in("line.service_seconds") == "10 min"
    )
    assert visitor.copy().open("day").workspace == trying
    for way in (
        load(save(visitor.workspace).encode(), "saved"),
        address.from_parameters(visitor.visit.address)[0],
    ):
        assert Visitor("day", way).workspace == trying
    visitor.type("costs.wage", "17").type("option.1.name", "Growth").open("day")
    assert not visitor.workspace.compare.held and visitor.workspace.costs.wage == 17


def test_a_new_file_corrects_today_and_the_trial_is_made_from_that():
    visitor = Visitor("forecast").upload(files.log()).press("Next").pin().ask("10% more demand")
    visitor.open("forecast").upload(files.report()).open("day")
    assert (visitor.today.demand.file, visitor.today.demand.scale, visitor.workspace.demand.scale) == (
        "second.csv",
        1,
        1.1,
    )


def test_closing_a_day_has_one_answer_whichever_page_it_was_pinned_on():
    visitor = Visitor("day").paste("demand", files.DAY).type("operation.hours", "Mon-Sat 9-16").pin()
    for page in ("day", "rota", "hiring"):
        visitor.open(page).type("operation.hours", "Mon-Fri 9-16").pin(page)
    figures = figures_of(visitor.open("compare").answer())
    assert figures["day"] == figures["rota"] == figures["hiring"] != figures["Today"]
    assert figures["day"]["Lost a year"] == round(123 * 365.25 / 7)


def test_a_cell_of_a_table_is_a_change_of_its_own():
    visitor = Visitor().load("Licence office").pin()
    name, before = visitor.workspace.network.stations[0].name, visitor.workspace.network.stations[0].servers
    visitor.edit("network.stations", 0, servers=str(int(before) + 1)).pin("More")
    assert said(visitor) == [{f"network.stations/{name}/servers": str(int(before) + 1)}]
    visitor.edit("network.stations", 1, service_seconds="7 s").make_it_today()
    stations = rows_of(visitor.open("compare").answer())["More"].row.tried.workspace.network.stations
    assert (stations[0].servers, stations[1].service_seconds) == (str(int(before) + 1), "7 s")


def test_a_rate_that_was_given_by_the_month_is_not_taken_by_the_week():
    visitor = Visitor().load("Next year's hires").pin().type("hiring.attrition", "6%").pin("Leavers")
    visitor.choose(visitor.control("hiring.unit"), "week")
    assert "given by the month" in rows_of(visitor.open("compare").answer())["Leavers"].note


def test_an_option_is_added_filled_in_renamed_and_removed_in_the_table():
    visitor = Visitor("compare", CALLS).press("Quicker service").type("option.1.service", "3")
    assert visitor.shown_in("option.1.service") == "3 min" and list(servers(visitor)) == [
        "Today",
        "Quicker service",
    ]
    visitor.choose(visitor.control("option.1.add"), "line.patience_seconds").type(
        "option.1.line.patience_seconds", "90 s"
    )
    assert said(visitor) == [{"service": "3 min", "other_cost": "", "line.patience_seconds": "1.5 min"}]
    assert visitor.type("option.1.name", "Today").visit.drafts and visitor.undo()
    visitor.type("option.1.name", "<b>Faster</b>").type("option.1.service", "")
    assert "service" not in said(visitor)[0]
    [remove] = [each for each in visitor.items(forms.Button) if each.label.endswith("Remove it")]
    assert (
        "the option “<b>Faster</b>”" in visitor.press(remove).told
        and len(visitor.undo().workspace.compare.options) == 1
    )


def test_the_page_says_which_is_being_edited():
    app = opened("staffing", Visitor("staffing", CALLS).pin().workspace)
    assert "This is Today" in text_of(app)
    assert "You are trying:** demand 10% higher" in text_of(pressed(app, "10% more demand")).replace("\\", "")
    assert workspace_of(pressed(app, "Pin it")).compare.options[0].name == "Option 1"


def test_damaged_options_are_refused_by_name_and_the_rest_opens():
    saved = json.loads(save(with_options(CALLS, {"A": {"people": "3"}}, "line")))
    saved["compare"]["options"][0]["said"] = "[[1"
    with pytest.raises(InputError, match=r"compare\.options"):
        load(json.dumps(saved).encode(), "saved")


OLD_LINES = [
    ["Three", "5", "minute", "30 s", "3", "", "", "", "", "", "20"],
    ["Four", "330", "hour", "30 s", "4", "9", "", "", "", "2 min", "", "7"],
    ["Half done", "lots", "minute", "20 s"],
]


@pytest.mark.parametrize("baseline", ["", "Three", "Four"])
def test_lines_that_were_pinned_in_format_3_open_as_options_with_their_figures(baseline):
    saved = {
        "format": 3,
        "line": {"servers": 9},
        "costs": {"wage": 10},
        "compare": {"scenarios": OLD_LINES, "baseline": baseline},
    }
    workspace = load(json.dumps(saved).encode(), "old")
    rows, four = (
        rows_of(compared(workspace)),
        solve(Station(arrival_rate=330, service_rate=120, servers=4, capacity=9, mean_patience=1 / 30)),
    )
    assert workspace.line.servers == 9 and rows["Not pinned yet"].figures["Servers"].value == 9
    assert [rows[name].figures["Cost an hour"].value for name in ("Three", "Four")] == approx([60, 47])
    assert rows["Four"].figures["Total time"].value == approx(3600 * four.W)
    assert rows["Three"].figures["Total time"].value == approx(72.1348, abs=1e-3)
    assert "lots" in rows["Half done"].note


DESKS = DEFAULT.with_changes(
    {
        "teams.streams": [("Repairs", "66", "5.5 min"), ("Rents", "30", "7 min")],
        "teams.teams": [("Repairs only", "9", "Repairs"), ("Rents only", "5", "Rents")],
        "teams.skills": [],
        "target.service_level": 0.8,
        "target.within_seconds": 60,
        "target.shrinkage": 0.3,
        "costs.wage": 21,
    }
)


def test_options_that_change_a_table_follow_its_corrected_cells_and_names():
    visitor = Visitor("teams", DESKS).pin()
    visitor.edit("teams.teams", 2, name="Agency", people="2", own="Repairs").pin("Temps")
    visitor.edit("teams.teams", 1, people="7").pin("Hires")
    assert rows_of(visitor.answer("compare"))["Temps"].changes == "Teams with “Agency”"
    assert rows_of(visitor.answer("compare"))["Today"].note == "It misses the target for Rents."

    visitor.edit("teams.teams", 1, people="6").make_it_today()
    visitor.edit("teams.teams", 1, name="Lettings").make_it_today()
    visitor.edit("teams.streams", 0, name="Faults").make_it_today()
    found = figures_of(visitor.answer("compare"))
    assert {name: each["People at work"] for name, each in found.items()} == {
        "Today": 15,
        "Temps": 17,
        "Hires": 16,
    }
    assert found["Temps"]["Pay per hour"] == approx(17 * 21 / 0.7)
    rents = solve(Station(arrival_rate=30, service_rate=60 / 7, servers=6))
    assert found["Temps"]["Lowest share in time"] == approx(rents.service_level(1 / 60), abs=0.01)


def test_a_share_of_the_demand_without_a_sign_is_asked_about():
    visitor = Visitor("teams", DESKS).pin().open("compare").press("More demand").type("option.1.demand", "5%")
    assert (
        said(visitor) == [{"demand": ""}] and "+5% is more" in visitor.visit.drafts["option.1.demand"].reason
    )
