"""The command `compare`."""

import json

import openpyxl
import pytest
from pytest import approx

from queueing_ui.commands.main import main
from queueing_ui.workspace.files import save
from tests.ui.options import with_options
from tests.ui.today import files
from tests.ui.topics.test_compare import CENTRE

WEEKS = 365.25 / 7


@pytest.fixture
def history(tmp_path):
    report = files.report(saturdays=True, handle_time="300", size=3)
    (tmp_path / report.name).write_bytes(report.content)
    return tmp_path / report.name


def run(capsys, *arguments):
    status = main(["compare", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_the_figures_are_those_of_the_file_for_a_year(history, capsys):
    rows = [line.split(",") for line in history.read_text().splitlines()[1:]]
    a_week = sum(int(row[1]) for row in rows) / 4
    on_saturday = sum(int(row[1]) for row in rows if int(row[0][8:10]) % 7 == 0) / 4
    options = {
        "Busier": ["demand=+20%"],
        "Closed": ["hours=Mon-Fri 9-17", "moved=50%"],
        "Licence": ["service=-30", "other_cost=12000", "pay=+4%"],
        "Fewer": ["people=-2"],
    }
    flags = [part for name, changes in options.items() for part in ("--option", name, *changes)]
    status, printed, _ = run(capsys, history, "--pay", "17", *flags, "--json")
    today, busier, closed, licence, fewer = found = json.loads(printed)
    assert status == 0 and [each["name"] for each in found] == ["Today", *options]
    assert [each["arrivals"] for each in found] == approx(
        [a_week * WEEKS * each for each in (1, 1.2, 1, 1, 1)], rel=1e-3
    )
    assert (today["lost"], closed["lost"]) == (0, approx(on_saturday * WEEKS / 2, rel=1e-2))
    assert today["cost"] == approx(17 * today["paid_hours"]) and busier["people"] > today["people"]
    assert licence["cost"] == approx(1.04 * 17 * licence["paid_hours"] + 12000)
    assert fewer["people"] == today["people"] - 2 and fewer["service_level"] < today["service_level"]


def test_it_asks_who_comes_back_and_gives_no_cost_without_a_pay(history, capsys):
    status, printed, said = run(capsys, history, "--option", "Closed", "hours=Mon-Fri 9-17", "--json")
    assert status == 0 and "moved=" in said and json.loads(printed)[1]["cost"] is None


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        (["A"], "then its changes"),
        (["A", "speed=2"], "the change is one of demand"),
        (["A", "demand=+5%", "demand=+6%"], "twice"),
        (["Today", "demand=+5%"], "a name of its own"),
        (["A", "people=few"], "People"),
        (["A", "network.scale=2"], "the change is one of"),
    ],
)
def test_a_bad_option_is_refused_by_name(history, capsys, option, cause):
    status, printed, said = run(capsys, history, "--option", *option)
    assert (status, printed) == (2, "") and cause in said


def test_a_saved_meeting_is_written_to_a_workbook(tmp_path, capsys):
    (tmp_path / "saved.json").write_text(
        save(with_options(CENTRE, {"=1+1": {"people": "-1"}})), encoding="utf-8"
    )
    assert run(capsys, "--workspace", tmp_path / "saved.json", "-o", tmp_path / "out.xlsx")[0] == 0
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Compare"]
    today, fewer = (row for row in sheet.values if row[1] == "Expected")
    assert (fewer[0], fewer[2], fewer[3]) == ("=1+1", today[2] - 1, -1)
