"""Jobs from start to finish, done as a new user would do them."""

import json
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image

from queueing_ui.workspace.reading import FORMAT
from tests.support import ROOT, public_data


@pytest.mark.quick
def test_staff_a_call_centre_and_send_the_link(visit):
    manager = visit().go_to("Staffing and cost").choose("Count rates per", "half hour")
    manager.type("Arrivals per half hour", "100").type("Service time", "3 min").type("Shrinkage", "30%")
    assert (
        "You need 14 servers for the example target of 80% within 20 s, which is 20 people" in manager.answer
    )
    assert "The first pin fixes Today" in manager.click("Pin").page.get_by_role("dialog").inner_text()
    manager.page.keyboard.press("Escape")
    link = manager.settle().click("Share").page.locator("pre code").inner_text()
    assert link == manager.page.url and visit(link).answer == manager.answer


@pytest.mark.parametrize(
    "name", ["synthetic-intervals.csv", "interval_uk_emergency_hourly.csv", "interval_us_bank_5min.csv"]
)
def test_upload_an_export_and_download_the_rota(visit, tmp_path, name):
    synthetic = name.startswith("synthetic")
    planner = visit("/data").upload(
        ROOT / "queueing_ui" / "assets" / name if synthetic else public_data(name)
    )
    assert name in planner.text
    if "emergency" in name:
        planner.choose("Time zone", "Europe/London")
    if not synthetic:
        planner.type("Service time", "1 h" if "emergency" in name else "4 min")
    planner.click("Send to Day plan").click("Plan this")
    planner.go_to("Rota").type("Within", "1 h" if "emergency" in name else "20 s").type("Shrinkage", "30%")
    week = openpyxl.load_workbook(
        planner.click("Download the rota").download("Workbook to print", tmp_path)
    ).worksheets[0]
    title, header, *lines = week.values
    assert title[0].startswith("Week of") and header[0] == "Name"
    assert f"People\n\n{len(lines):,}\n" in planner.text
    assert all(sum("lunch" in (cell or "") for cell in line) == 5 for line in lines)


def test_a_counter_pastes_its_customers_and_its_people_and_mends_a_sick_day(visit):
    days = ("Mon", "Tue", "Wed", "Thu", "Fri")
    grid = ["\t".join(("Hour", *days)), *("\t".join((f"{hour}:00", *["12"] * 5)) for hour in range(9, 17))]
    manager = visit("/rota").unfold("Change the demand").click("Pasted cells", "tab")
    manager.page.get_by_role("textbox", name="Times and arrivals").fill("\n".join(grid))
    manager.click("Fill the table from these cells").type("Service time", "4 min").type("Within", "3 min")
    manager.page.get_by_text("What can my people do?").click()
    people = ["Name\tHours", *(f"Person {number}\t20-37.5" for number in range(1, 5))]
    manager.settle().page.get_by_role("textbox", name="Paste a list").fill("\n".join(people))
    assert manager.click("Use this list").answer.startswith("Your 4 people cover the week")
    manager.page.get_by_role("textbox", name="Person 1, Mon").click()
    manager.page.keyboard.type("18-22\nsick\n")
    assert "Person 1 works while it is closed" in manager.settle().text
    assert manager.page.get_by_role("textbox", name="Person 2, Mon").input_value() == "sick"
    assert visit(manager.page.url).answer == manager.answer


def test_a_second_repairer_or_faster_repairs_and_print_the_report(visit, tmp_path):
    def pin(name):
        owner.click("Pin").page.get_by_role("textbox", name="Name", exact=True).fill(name)
        owner.click("Pin this scenario")

    owner = visit().example("Ten machines")
    pin("Second repairer")
    owner.type("Repairers", "1").type("Repair time", "2.5 min")
    assert "Changes are against Second repairer" in owner.text and "You are trying" in owner.text
    pin("Faster <b>$5 or $6</b> :smile: 窓口")
    assert "This is Today" in owner.text
    assert "“Faster <b>$5 or $6</b> :smile: 窓口” is the cheapest" in owner.go_to("Compare").answer
    assert (
        "Faster <b>$5 or $6</b> :smile: 窓口"
        in owner.page.locator(".js-plotly-plot text").all_text_contents()
    )
    owner.click("Share").page.get_by_text("With an appendix").click()
    report = owner.settle().download("Report", tmp_path)
    owner.page.goto(report.as_uri())
    assert "“Faster <b>$5 or $6</b>" in owner.page.locator(".answer").first.inner_text()
    assert owner.page.locator(".js-plotly-plot").count() == owner.page.locator("figure").count() == 3
    assert owner.page.pdf().startswith(b"%PDF")


def test_find_the_licence_offices_bottleneck(visit):
    analyst = visit("/").example("Licence office")
    assert "/network" in analyst.page.url and analyst.answer.startswith("Photo is the bottleneck")
    assert "The bottleneck is then Check-in" in analyst.unfold("Before and after").text


def test_show_a_class_three_servers_against_one_fast_one(visit):
    teacher = visit("/", width=1280, height=720).go_to("One line or many")
    assert "One line to 3 servers wins on waiting (42 s against 50 s)" in teacher.answer
    chart = teacher.page.locator(".live-large .live-plot").bounding_box()
    assert chart["y"] + chart["height"] <= 720
    teacher.page.get_by_text("Watch it happen").click()
    film = teacher.settle().page.locator("figcaption").first
    assert teacher.page.locator("figcaption").count() == 3
    playing = film.inner_text()
    teacher.settle().click("Pause")
    stopped = film.inner_text()
    assert playing != stopped == teacher.settle().page.locator("figcaption").first.inner_text()


@pytest.mark.parametrize(
    ("address", "title", "setting"),
    [
        ("/pooling", "against utilization", "λ = 5 and μ = 2"),
        ("/?servers=4", "How many are present", "Servers: 4"),
    ],
)
def test_a_chart_is_saved_for_a_slide(visit, tmp_path, address, title, setting):
    teacher = visit(address)
    teacher.page.locator(".live-plot").first.hover()
    words = " ".join(ElementTree.parse(teacher.download("Save as SVG", tmp_path)).getroot().itertext())
    assert title in words and setting in words
    with Image.open(teacher.download("Save as PNG", tmp_path)) as picture:
        assert picture.size == (2880, 1620) and len(picture.convert("L").getcolors()) > 2


def test_a_workspace_is_saved_and_a_newer_one_refused(visit, tmp_path):
    saved = visit("/?servers=7").click("Share").download("Save workspace", tmp_path)
    other = visit().click("Share").upload(saved)
    assert "With 7 servers" in other.answer
    newer = tmp_path / "newer.json"
    newer.write_text(json.dumps({"format": FORMAT + 1}))
    other.click("Share").upload(newer)
    assert "newer.json: not opened" in other.text and "With 7 servers" in other.answer


def test_a_forecast_keeps_its_need_through_a_reload_and_on_the_next_pages(visit):
    def hours_on_duty(user):
        table = user.unfold("From arrivals to people").page.locator("tr", has_text="Hours on duty")
        return table.first.locator("td").nth(1).inner_text()

    planner = visit("/forecast").upload(public_data("interval_us_bank_5min.csv"))
    planner.type("Service time", "4 min").type("Shrinkage", "30%")
    answer, hours = planner.answer, hours_on_duty(planner)
    assert f"staff {hours} hours" in answer
    planner.page.reload()
    assert f"staff {hours} hours" in planner.open(planner.page.url).answer
    assert (
        hours_on_duty(planner.go_to("Day plan"))
        == hours
        == hours_on_duty(visit(planner.page.url).go_to("Hiring"))
    )
