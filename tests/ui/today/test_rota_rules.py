"""Runs of days, weekends, roles, breaks, split shifts and wishes on Rota, step by step.

What is checked is read off the grid and the downloads, as a manager would."""

import csv
import io
import json
import re
import zipfile
from itertools import pairwise

import pytest
import time_machine

from queueing_ui.commands.main import main
from queueing_ui.kit import forms
from queueing_ui.topics.rota import grid
from queueing_ui.workspace import files
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today.test_own_rota import broken, case_of, reopened, typing
from tests.ui.today.visitor import Visitor

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@pytest.fixture(autouse=True)
def before_the_rota():
    with time_machine.travel("2026-12-20 12:00", tick=True):
        yield


def shop(people, needed=2, hours=range(9, 17), **rota):
    """So many are `needed` in these hours of every day, from Monday 4 January."""
    headcounts = [(f"{day} {hour}:00", needed if hour in hours else 0) for day in DAYS for hour in range(24)]
    rows = [{"name": f"Staff {place}", "shifts": "9-5", **terms} for place, terms in enumerate(people, 1)]
    settings = {"headcounts": headcounts, "question": "people", "people": rows, "first_date": "2027-01-04"}
    return DEFAULT.changed("rota", **settings, lunch_seconds=0).changed("rota", **rota)


def lines(visitor):
    """By name, a W for each day of work and a dot for each day off."""
    case = case_of(visitor)
    weeks = [grid.week_grid(case, week).rows for week in range(case.horizon.weeks)]
    return {
        rows[0][0]: "".join("W" if cell[0].isdigit() else "." for row in rows for cell in row[1:])
        for rows in zip(*weeks, strict=True)
    }


def longest_run(line):
    return max(map(len, line.split(".")))


def table_called(visitor, title):
    [table] = [block for block in visitor.answer().blocks if block.title == title]
    return table


def hours_of(clock):
    return int(clock[:2]) + int(clock[3:]) / 60


def test_nobody_works_over_six_days_running_and_the_page_says_that_it_assumes_so():
    visitor = Visitor("rota", shop([{}] * 7, needed=5, weeks=6))
    assert max(map(longest_run, lines(visitor).values())) <= 6 and visitor.figures()["Hours short"] == 0
    assert ("Most days in a row", "6") in [(each.label, each.text) for each in visitor.answer().assumed]


def test_a_rule_on_weekends_brings_enough_weeks_and_the_table_shows_what_each_got():
    visitor = Visitor("rota", shop([{"hours": "32-40"}] * 4)).type("rota.weekend_every", "3")
    found = lines(visitor).values()
    weekends_off = [sum(line[day : day + 2] == ".." for day in (5, 12, 19)) for line in found]
    assert {len(line) for line in found} == {21} and min(weekends_off) >= 1
    table = table_called(visitor, "How it is shared")
    [row] = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    assert re.findall(r"\d+", row["Whole weekends off"])[0] == str(min(weekends_off))
    assert re.findall(r"\d+", row["Most days in a row"])[-1] == str(max(map(longest_run, found)))
    assert "is not checked" in " ".join(visitor.type("rota.weeks", "2").answer().warnings)


LAST_WEEK = """Week commencing 4 January 2027
Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun
Staff 1,OFF,OFF,9-5,9-5,9-5,9-5,9-5
Staff 2,9-5,9-5,9-5,9-5,9-5,OFF,OFF
"""


def test_the_days_already_worked_count_in_the_next_week_fresh_or_kept():
    visitor = Visitor("rota", shop([{"hours": "40", "cannot": "Sat"}, {"hours": "40"}], needed=1))
    visitor.paste("own rota", LAST_WEEK).type("rota.first_date", "2027-01-11")
    assert not case_of(visitor).is_stored and "." in lines(visitor)["Staff 1"][:2]
    typing(typing(visitor, "Staff 1", "Mon", "9-5"), "Staff 1", "Tue", "9-5")
    run = 5 + lines(visitor)["Staff 1"].index(".")
    assert f"Staff 1 works {run} days in a row from Wed 6 Jan, over an assumed 6." in broken(
        reopened(visitor)
    )


def test_days_before_that_leave_too_few_hours_are_said_and_stop_nothing():
    visitor = Visitor("rota", shop([{"hours": "40"}] * 2, needed=1, max_run=5)).paste("own rota", LAST_WEEK)
    visitor.type("rota.first_date", "2027-01-11").edit("rota.people", 0, days="Mon-Fri")
    assert lines(visitor)["Staff 1"] == ".WWWW.."
    assert broken(visitor) == ["Staff 1 has 32 hours in the week, under their 40."]


FORTNIGHT = """Name,4 Jan 2027,5 Jan 2027,6 Jan 2027,7 Jan 2027,8 Jan 2027,9 Jan 2027,10 Jan 2027,\
11 Jan 2027,12 Jan 2027,13 Jan 2027,14 Jan 2027,15 Jan 2027,16 Jan 2027,17 Jan 2027
Staff 1,OFF,OFF,9-5,9-5,9-5,9-5,9-5,9-5,9-5,9-5,9-5,9-5,OFF,OFF
Staff 2,9-5,9-5,9-5,OFF,OFF,9-5,9-5,OFF,9-5,9-5,9-5,9-5,9-5,OFF
Staff 3,9-5,9-5,9-5,9-5,9-5,OFF,OFF,9-5,OFF,OFF,9-5,9-5,9-5,9-5
"""


def test_a_rota_that_is_brought_has_its_rules_across_weeks_named_and_mended():
    people = [{"hours": "40"}, {"hours": "40", "together": "yes"}, {"hours": "40"}]
    visitor = Visitor("rota", shop(people, needed=1, weekend_every=2)).paste("own rota", FORTNIGHT)
    assert broken(visitor) == [
        "Staff 1 works 10 days in a row from Wed 6 Jan, over an assumed 6.",
        "Staff 2 works 2 weekends running from Sat 9 Jan, where one in 2 should be off.",
        "Staff 2 has no two days off together in the week of Mon 11 Jan.",
    ]
    after = lines(visitor.press("Mend it"))
    assert not broken(visitor) and visitor.figures()["Hours short"] == 0
    assert all(longest_run(line) <= 6 and ".." in (line[5:7], line[12:14]) for line in after.values())
    assert ".." in after["Staff 2"][6:]


def test_a_missing_role_is_named_until_enough_people_have_it():
    visitor = Visitor("rota", shop([{"hours": "24-40"}] * 4)).type("rota.roles", "a Key-holder at all times")
    assert visitor.shown_in("rota.roles") == "1 Key-holder whenever open"
    assert "short of “Key-holder” every day" in visitor.answer().sentence
    assert "Nobody has the role “Key-holder”" in visitor.answer().sentence
    visitor.edit("rota.people", 0, roles="first aid, keyholders")
    assert visitor.figures()["Hours short"] == 16 and "is short for 16 hours" in visitor.answer().warnings[0]
    found = lines(visitor.edit("rota.people", 3, roles="Keyholder"))
    assert all("W" in days for days in zip(found["Staff 1"], found["Staff 4"], strict=True))
    assert visitor.figures()["Hours short"] == 0


def test_a_rota_without_its_role_is_mended_by_somebody_who_has_it():
    people = [{"hours": "40", "roles": "keys"}, {"hours": "24-40"}, {"hours": "0-16", "roles": "keys"}]
    visitor = Visitor("rota", shop(people, needed=1, roles="1 keys"))
    visitor.paste("own rota", LAST_WEEK)
    assert visitor.answer().sentence.count("short of “keys”") == 1
    found = lines(visitor.press("Mend it"))
    assert all("W" in days for days in zip(found["Staff 1"], found["Staff 3"], strict=True))


def test_breaks_are_printed_kept_read_back_and_counted_once():
    workspace = shop([{"shifts": "09:00-17:30"}] * 7, hours=range(9, 18), lunch_seconds=1800)
    visitor = Visitor("rota", workspace.changed("target", shrinkage=0.25)).type("rota.breaks", "two 15")
    assert "20% of your 25% shrinkage is left" in visitor.answer().method  # 1 - 0.75 / (1 - 0.5 / 8)
    before = case_of(visitor).rota.at_work.tolist()
    shifts = visitor.download("CSV")
    for row in (dict(zip(shifts.columns, row, strict=True)) for row in shifts.rows):
        stops = [(hours_of(at), 0.25) for at in row["Paid breaks at"].split(" and ")]
        times = sorted([(9, 0), *stops, (hours_of(row["Lunch at"]), 0.5), (17.5, 0)])
        assert len(stops) == 2 and all(b - a - length >= 1 for (a, length), (b, _) in pairwise(times))
    assert case_of(reopened(visitor)).is_stored and case_of(reopened(visitor)).rota.at_work.tolist() == before

    sheet, text = grid.week_grid(case_of(visitor), 0), io.StringIO()
    csv.writer(text).writerows([["Name", *DAYS], *sheet.rows])
    assert "breaks" in text.getvalue()
    assert case_of(visitor.paste("own rota", text.getvalue())).rota.at_work.tolist() == before
    archive = zipfile.ZipFile(io.BytesIO(visitor.download("A calendar for each person")))
    assert b"Paid breaks" in archive.read(archive.namelist()[0])


def test_breaks_that_a_rota_does_not_give_are_placed_so_that_somebody_is_always_there():
    text = "Name,Mon,Tue,Wed\nStaff 1,9-5,9-5,OFF\nStaff 2,9-5,OFF,9-5\n"
    visitor = Visitor("rota", shop([{}] * 2, needed=1, breaks="2 x 15 min")).paste("own rota", text)
    monday = case_of(visitor).rota.at_work[36:68]
    assert sorted(monday.tolist()) == [1] * 4 + [2] * 28
    before = visitor.workspace
    assert typing(visitor, "Staff 1", "Mon", "9-11 breaks 9:30 and 10:15").workspace == before
    assert "The breaks of 09:00-11:00" in str(visitor.visit.drafts)


def test_a_split_shift_covers_both_peaks_and_keeps_its_rest():
    workspace = shop(
        [{"shifts": "9-12, 5-9", "hours": "21-35"}] * 2, needed=1, hours=[9, 10, 11, 17, 18, 19, 20]
    )
    visitor = Visitor("rota", workspace)
    [cells] = visitor.items(forms.Cells)
    worked = [cell.text for row in cells.rows for cell in row.cells if cell.text != "off"]
    assert worked == ["09:00-12:00, 17:00-21:00"] * 7 and visitor.figures()["Paid hours a week"] == 49
    visitor.download("CSV")
    assert case_of(visitor).is_stored and not broken(visitor) and visitor.figures()["Hours short"] == 0


def test_two_shifts_in_an_older_file_stay_two_shifts():
    saved = {"format": 3, "rota": {"people": [{"name": "A", "shifts": "09:00-12:00, 17:00-21:00"}]}}
    assert files.load(json.dumps(saved).encode(), "old").rota.people[0].shifts == "09:00-12:00 or 17:00-21:00"


def test_wishes_are_granted_where_they_cost_nothing_and_refused_evenly():
    people = [{"hours": "24-40", "rather_not": "Sun"}] * 3 + [{"hours": "8-16", "rather_not": "Wed; Fri pm"}]
    visitor = Visitor("rota", shop(people, weeks=3))
    found = lines(visitor)
    assert "W" not in found["Staff 4"][2::7] + found["Staff 4"][4::7] and found["Staff 4"][6::7] == "WWW"
    assert [found[f"Staff {place}"][6::7].count("W") for place in (1, 2, 3)] == [1, 1, 1]
    assert visitor.figures()["Paid hours a week"] == 112
    assert table_called(visitor, "How it is shared").note.startswith("12 of 15 wishes are granted")


def test_the_rule_that_leaves_it_short_is_named_with_the_least_that_frees_it():
    visitor = Visitor("rota", shop([{"hours": "0-40"}] * 3, weekend_every=2, weeks=6))
    assert "Your rules on days off may be why" in " ".join(visitor.answer().warnings)
    why, costs = visitor.answer().details["What each rule costs"]()
    assert "The need collides with weekends off: one weekend off in 3 leaves nobody short." in why.lines
    assert [row[0] for row in costs.rows][:3] == [
        "With every rule",
        "Without the limit on days in a row",
        "Without weekends off",
    ]


def test_the_command_takes_the_rules_and_a_list_with_roles(tmp_path, capsys):
    saved, staff = tmp_path / "shop.json", tmp_path / "staff.csv"
    saved.write_text(files.save(shop([{}])), encoding="utf-8")
    rows = [f"Staff {place},24-40,9-5,{'Supervisor' if place < 3 else ''},Tue" for place in range(1, 6)]
    staff.write_text("\n".join(["Name,Hours,Shifts,Role,Would rather not", *rows]), encoding="utf-8")
    rules = [
        "--max-run",
        "3",
        "--weekend-every",
        "2",
        "--roles",
        "1 supervisor",
        "-o",
        str(tmp_path / "rota.csv"),
    ]
    assert not main(["rota", "--workspace", str(saved), "--people", str(staff), "--json", *rules])
    assert json.loads(capsys.readouterr().out)["hours_short"] == 0
    with (tmp_path / "rota.csv").open(encoding="utf-8-sig") as file:
        worked = {(row["Name"], int(row["Date"][-2:])) for row in csv.DictReader(file)}
    found = [
        "".join("W" if (f"Staff {place}", day) in worked else "." for day in range(4, 18))
        for place in range(1, 6)
    ]
    assert all(longest_run(line) <= 3 and ".." in (line[5:7], line[12:]) for line in found)
    assert all("W" in days for days in zip(*found[:2], strict=True))


def test_the_list_of_shifts_reads_back_with_its_breaks():
    workspace = shop([{"shifts": "09:00-17:30"}] * 5, hours=range(9, 18), lunch_seconds=1800, breaks="2 x 15")
    visitor = Visitor("rota", workspace)
    shifts, text = visitor.download("CSV"), io.StringIO()
    csv.writer(text).writerows([list(shifts.columns), *shifts.rows])
    moved = text.getvalue().replace(shifts.rows[0][-1], "10:00 and 16:15")
    after = visitor.paste("own rota", moved).download("CSV")
    assert [list(map(str, row)) for row in after.rows] == list(csv.reader(io.StringIO(moved)))[1:]


@pytest.mark.parametrize("hours", [37.5, 22.5])
def test_a_range_of_lengths_makes_up_a_week_with_half_an_hour(hours):
    workspace = shop([{"shifts": "6-10 h", "hours": f"{hours}"}], needed=1, hours=range(8, 20))
    assert Visitor("rota", workspace).figures()["Paid hours a week"] == pytest.approx(hours)


def test_shifts_that_nobody_gave_make_up_a_week_with_a_short_day_in_it():
    people = [{"hours": "37.5", "shifts": "", "cannot": "Wed", "together": "yes"}]
    workspace = shop(people, needed=1, hours=range(10, 16), lunch_seconds=1800)
    visitor = Visitor("rota", workspace.changed("operation", hours="Mon-Fri 8-20, Sat 9-18, Sun 10-16"))
    assert visitor.figures()["Paid hours a week"] == 37.5


def test_a_slip_in_a_name_is_pointed_out_and_goes_when_it_is_corrected():
    people = [{"hours": "16", "shifts": ""}, {"hours": "8", "shifts": ""}]
    visitor, text = Visitor("rota", shop(people, needed=1)), "Name,Mon,Tue\nStaff 1,9-5,9-5\nStaf 2,9-5,OFF\n"
    listed = visitor.workspace.rota.people
    told = visitor.paste("own rota", text).told
    assert (
        "so added: Staf 2." in told and "not on this rota: Staff 2." in told and "No longer used" not in told
    )
    assert "No longer listed: Staf 2." in visitor.paste("own rota", text.replace("Staf ", "Staff ")).told
    assert visitor.workspace.rota.people == listed


def test_a_long_day_without_lunch_and_a_shift_long_after_closing_are_pointed_out():
    workspace = shop([{}] * 2, needed=1, lunch_seconds=1800).changed("operation", hours="Mon-Sun 9-17")
    text = "Name,Mon,Tue\nStaff 1,9-5 no lunch,8.30-5.30\nStaff 2,9-3 no lunch,2-10\n"
    warnings = Visitor("rota", workspace).paste("own rota", text).answer().warnings
    assert "Over 6 hours without a lunch: Staff 1 on Monday." in warnings
    assert "Over an hour outside the opening hours: Staff 2 on Tuesday (14:00–22:00)." in warnings
