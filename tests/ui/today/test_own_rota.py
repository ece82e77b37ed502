"""A rota that is brought, judged, changed, mended and handed out, step by step."""

import datetime
import heapq
import io
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import time_machine
import vobject
from pytest import approx
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from queueing_ui.commands.main import main
from queueing_ui.kit import forms
from queueing_ui.server import deliver_every_download
from queueing_ui.topics.rota import keeping
from queueing_ui.workspace import address, files
from queueing_ui.workspace.sections import DEFAULT
from tests.ui.today import files as exports
from tests.ui.today.visitor import Visitor

EXPORTS = Path(__file__).parents[2] / "core/data/faults"
CALLS = (14, 26, 26, 14, 14, 14, 14, 8)  # an hour, from 9:00
DESK = DEFAULT.with_changes(
    {
        "demand.table": [(f"{hour}:00", calls) for hour, calls in enumerate(CALLS, 9)],
        "operation.hours": "Mon-Fri 9-17",
        "line.service_seconds": 240,
        "target.service_level": 0.8,
        "target.within_seconds": 60,
        "rota.lunch_seconds": 0,
    }
)
ROTA = """Week commencing 4 January 2027
Name,Mon,Tue,Wed,Thu,Fri
Agent 1,9-5,9-5,9-5,9-5,9-5
Agent 2,9-5,9-5,9-5,9-5,9-5
Agent 3,11-5,9-1,9-1,9-1,9-1
Agent 4,OFF,A/L,10-12,"10-12, 3-5",10-12
"""
NIGHTS = "Date,Nurse 1,नर्स २,พยาบาล\n27.03.2027,N,E,X\n28.03.2027,N,E,E\n29.03.2027,,E,E\nN,22:00-06:00\n"


@pytest.fixture(autouse=True)
def before_the_rota():
    with time_machine.travel("2026-12-20 12:00", tick=True):
        yield


def with_the_rota(text=ROTA, workspace=DESK):
    return Visitor("rota", workspace).paste("own rota", text)


def case_of(visitor):
    return visitor.answer().case.case


def week(visitor):
    [grid] = visitor.items(forms.Cells)
    return {row.name: [cell.text for cell in row.cells] for row in grid.rows}


def broken(visitor):
    return [
        line for block in visitor.answer().blocks if block.title == "Rules broken" for line in block.lines
    ]


def offers(visitor):
    return [each.text for each in visitor.items(forms.Text) if "%" in each.text]


def typing(visitor, name, day, text):
    return visitor.type_in(visitor.cell(name, day), text)


def reopened(visitor):
    workspace, problems = address.from_parameters(address.to_parameters(visitor.workspace)[0])
    assert not problems and workspace == files.load(files.save(visitor.workspace).encode(), "saved")
    return Visitor("rota", workspace)


def simulated_level(on_duty, days, seed):
    """Whoever is due to leave takes no new caller. `on_duty` is by hour, and the last stay to finish."""
    rng, in_time, callers = np.random.default_rng(seed), 0, 0
    for _ in range(days):
        arrivals = np.concatenate(
            [hour + np.sort(rng.random(rng.poisson(calls))) for hour, calls in enumerate(CALLS)]
        )
        ends = []
        start = 0.0
        for arrival in arrivals.tolist():
            start = max(start, arrival)
            while True:
                while ends and ends[0] <= start:
                    heapq.heappop(ends)
                hour = min(int(start), len(on_duty) - 1)
                if len(ends) < on_duty[hour]:
                    break
                start = min(ends[0], hour + 1) if hour + 1 < len(on_duty) else ends[0]
            heapq.heappush(ends, start + rng.exponential(4 / 60))
            in_time += start - arrival <= 1 / 60
        callers += len(arrivals)
    return in_time / callers


def test_the_verdict_agrees_with_a_separate_simulation():
    visitor = with_the_rota()
    by_day = [
        (2, 2, 3, 3, 3, 3, 3, 3),
        (3, 3, 3, 3, 2, 2, 2, 2),
        *[(3, 4, 4, 3, 2, 2, 2, 2)] * 2,
        (3, 4, 4, 3, 2, 2, 3, 3),
    ]
    level = np.mean([simulated_level(day, 600, seed) for seed, day in enumerate(by_day)])
    figures = visitor.figures()
    # The simulation is good to about 0.002, and it differs a little in who finishes at a shift's end.
    assert figures["Served within 60 s"] == approx(level, abs=0.01)
    assert (figures["People"], figures["Paid hours a week"]) == (4, 110)
    assert re.fullmatch(
        r"Your rota answers \d\d% in 60 s \(target 80%\)\. "
        r"It is worst on Monday from 10:00 to 12:00, up to two short, "
        r"and has [\d.]+ spare hours, (mostly .*|many .*|spread out)\.",
        visitor.answer().sentence,
    )
    [grid] = visitor.items(forms.Cells)
    assert [float(row.total) for row in grid.rows] == [40, 40, 22, 8] and grid.sums == [("In all", "110")]
    assert not broken(visitor)


def test_judging_plans_no_rota(monkeypatch):
    visitor = with_the_rota()
    monkeypatch.setattr("queueing_core.rota.planner._planned", None)
    monkeypatch.setattr("queueing_core.rota.mending.best_days", None)
    first_look = visitor.topic.first_looks[0].answer(visitor.workspace.inputs(visitor.topic.inputs))
    assert first_look.sentence.startswith("Your rota answers")


def test_each_change_gives_what_it_says_and_can_be_left():
    visitor = with_the_rota()
    said = next(text for text in offers(visitor) if not text.startswith("With"))
    before, after = map(float, re.search(r"([\d.]+)% becomes ([\d.]+)%", said).groups())
    assert "at no cost" in said and 100 * visitor.figures()["Served within 60 s"] == approx(before, abs=0.5)
    taken = visitor.copy().press("Take")
    assert 100 * taken.figures()["Served within 60 s"] == approx(after, abs=0.5)
    assert taken.figures()["Paid hours a week"] == 110 and week(taken) != week(visitor)
    left = visitor.copy().press("Leave")
    assert week(left) == week(visitor) and said not in offers(left)
    mended = visitor.press("Mend it")
    only_tuesday = set(np.flatnonzero(case_of(mended).rota.short) // 48) == {1}  # which needs all four
    assert only_tuesday and not broken(mended) and mended.cell("Agent 4", "Tue").text == "leave"


def test_sickness_and_shifts_stay_through_names_lists_questions_and_dates():
    visitor = typing(with_the_rota(), "Agent 2", "Tue", "sick").press("Mend it")
    before = week(visitor)
    visitor.edit("rota.people", 1, name="Agent Two")
    assert week(visitor) == {
        "Agent Two" if name == "Agent 2" else name: days for name, days in before.items()
    }
    visitor.paste("people", "Name,Pay\nAgent 4,15\nAgent 3,15\nAgent Two,16\nAgent 1,17")
    assert week(visitor)["Agent Two"] == before["Agent 2"] and week(visitor)["Agent 4"] == before["Agent 4"]
    assert not broken(visitor)
    before = week(visitor)
    for question in ("need", "people"):
        visitor.choose(visitor.control("rota.question"), question).answer()
    assert week(visitor) == before
    visitor.type("rota.first_date", "2027-01-11")
    assert "sick" not in str(week(visitor)) and not case_of(visitor).is_stored
    assert week(visitor.copy().press("Use its shifts"))["Agent 1"] == before["Agent 1"]
    assert week(visitor.press("Show it")) == before == week(reopened(visitor))
    assert visitor.press("Plan afresh").cell("Agent Two", "Tue").text == "sick"


def test_contracted_hours_are_rules_and_training_is_asked_about():
    text = "Name,Contract hrs,Mon,Tue,Wed\nAgent 1,12,9-5,9-5,off\nAgent 2,8,9-5,9-5 training,off"
    visitor = with_the_rota(text)
    assert visitor.answer().sentence == "What does “9-5 training” mean in your rota?"
    assert [line[:20] for line in broken(visitor.press("Off"))] == ["Agent 1 has 16 hours"]


def test_terms_for_some_people_leave_the_others_on_the_rota():
    visitor = with_the_rota()
    before = week(visitor)
    assert week(visitor.paste("people", "Name,Hours\nAgent 3,20")) == before and "Agent 4" in str(
        visitor.told
    )
    assert broken(visitor) == ["Agent 3 has 22 hours in the week, over their 20."]


def test_new_times_get_the_usual_lunch_and_the_same_times_keep_their_own():
    visitor = typing(
        with_the_rota(workspace=DESK.changed("rota", lunch_seconds=1800)), "Agent 1", "Mon", "9-5 no lunch"
    )
    assert typing(visitor, "Agent 1", "Mon", "9-5").cell("Agent 1", "Mon").note == ""
    assert typing(visitor, "Agent 1", "Mon", "8-6").cell("Agent 1", "Mon").note.startswith("lunch")


def test_undo_does_not_forget_the_calendars_that_were_sent():
    visitor, diaries = with_the_rota(workspace=DESK.changed("rota", zone="UTC")), {}
    before = week(visitor)
    imported(diaries, visitor.press("Mend it").download("A calendar"))
    assert week(visitor.undo()) == before
    again = visitor.download("A calendar")
    assert imported(diaries, again) == imported({}, again)


def test_leave_that_is_merged_across_days_holds_for_each():
    book = openpyxl.Workbook()
    for row in (
        ["Name", "Mon", "Tue", "Wed", "Thu", "Fri"],
        ["Agent 1", *["9-5"] * 5],
        ["Agent 2", "9-5", "A/L"],
    ):
        book.active.append(row)
    book.active.merge_cells("C3:E3")
    book.save(file := io.BytesIO())
    assert week(with_the_rota(file.getvalue()))["Agent 2"] == ["09:00-17:00", *["leave"] * 3, "off"]


def test_a_download_that_is_ready_outlasts_a_new_run():
    deliver_every_download()
    queue, ready = ForwardMsgQueue(), ForwardMsg()
    ready.backend_operation_response.request_id = "1"
    queue.enqueue(ready)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [ready]


def test_reset_takes_back_a_what_if_and_leaves_the_rota():
    visitor = typing(with_the_rota().ask("10% more demand"), "Agent 2", "Tue", "sick").press("Mend it")
    mended = week(visitor)
    assert week(visitor.reset()) == mended and visitor.workspace.demand == DESK.demand


def test_the_shifts_of_a_group_that_has_shrunk_are_not_left_out_in_silence():
    visitor = Visitor("rota", DESK.changed("rota", question="people", people=[("Agents", "4")]))
    visitor.download("CSV")
    assert "1 person no longer listed" in str(visitor.edit("rota.people", 0, count="3").answer().warnings)


def test_a_link_without_names_keeps_everybodys_shifts():
    visitor = typing(with_the_rota(), "Agent 2", "Tue", "sick")
    visitor.download("A calendar")
    nameless = visitor.workspace.without_names()
    assert "Agent" not in files.save(nameless)
    assert list(week(Visitor("rota", nameless)).values()) == list(week(visitor).values())


def test_sickness_on_a_day_off_breaks_no_rule():
    listed = Visitor("rota", DESK.changed("rota", question="people")).paste(
        "people", "Name,Hours,Days\nAgent 4,8,3"
    )
    visitor = typing(listed.paste("own rota", ROTA.replace("A/L", "")), "Agent 4", "Mon", "sick")
    assert not broken(visitor) and visitor.figures()["Paid hours a week"] == 110


def test_a_second_sickness_changes_no_day_that_was_worked():
    visitor = typing(with_the_rota(), "Agent 2", "Tue", "sick").press("Mend it")
    assert [days[0] for days in week(visitor).values()] == [
        days[0] for days in week(with_the_rota()).values()
    ]
    worked = [days[:3] for days in week(visitor).values()]
    typing(visitor, "Agent 1", "Thu", "sick").press("Mend it")
    assert [days[:3] for days in week(visitor).values()] == worked and "changed" in str(visitor.told)


def test_nothing_before_today_is_mended():
    workspace = with_the_rota().workspace
    with time_machine.travel("2027-01-06 12:00"):
        visitor = Visitor("rota", workspace)
        assert keeping.first_day_to_change(visitor.workspace.rota) == datetime.date(2027, 1, 6)
        assert not any("Monday" in text or "Tuesday" in text for text in offers(visitor))


def test_a_shift_that_is_not_among_theirs_is_named_and_a_slip_is_refused():
    listed = Visitor("rota", DESK.changed("rota", question="people")).paste(
        "people", "Name,Shifts\nAgent 1,9-5"
    )
    visitor = typing(listed.paste("own rota", ROTA), "Agent 1", "Wed", "10-6")
    assert broken(visitor) == ["Agent 1 has a shift on Wed 6 Jan that is not among theirs."]
    before = visitor.workspace
    assert typing(visitor, "Agent 1", "Thu", "4-8").workspace == before
    assert "16:00-20:00" in str(visitor.visit.drafts)
    assert not broken(typing(visitor, "Agent 1", "Wed", "unlock").press("Mend it"))


def test_a_code_is_asked_once_and_can_be_corrected():
    visitor = with_the_rota(NIGHTS, DESK.changed("operation", hours="24/7"))
    assert visitor.answer().sentence == "What do “E” and “X” mean in your rota?"
    visitor.type("code.E", "7-15").press("Off")
    assert visitor.figures()["Paid hours a week"] == 2 * 8 + 5 * 8
    visitor.edit("rota.codes", [row.code for row in visitor.workspace.rota.codes].index("E"), means="7-14")
    assert visitor.figures()["Paid hours a week"] == 2 * 8 + 5 * 7
    visitor.paste("own rota", NIGHTS.replace("03.2027", "04.2027"))
    assert visitor.figures()["Paid hours a week"] == 2 * 8 + 5 * 7


def test_a_night_that_a_file_cuts_at_midnight_is_one_shift():
    text = "Name,4 Jan 2027,5 Jan 2027,6 Jan 2027\nNurse 1,20:00-24:00,00:00-08:00,off\nNurse 2,9-5,9-5,9-5"
    visitor = with_the_rota(text, DESK.changed("operation", hours="24/7"))
    assert week(visitor)["Nurse 1"] == ["20:00-08:00", "off", "off"] and not broken(visitor)


def test_a_rota_that_was_printed_is_in_its_link_on_a_later_day_and_reads_back():
    visitor = Visitor("rota", DESK.changed("rota", lunch_seconds=1800))
    planned, level = week(visitor), visitor.figures()["Served within 60 s"]
    book = openpyxl.load_workbook(io.BytesIO(visitor.download("Workbook")))
    with time_machine.travel("2027-02-09 12:00"):
        later = reopened(visitor)
        assert week(later) == planned and case_of(later).dates.first == datetime.date(2026, 12, 21)
        assert (
            later.figures()["Served within 60 s"] == level and week(later.ask("10% more demand")) == planned
        )

    days = book["Day by day"]
    assert len(days.row_breaks.brk) == 4 and not (
        days.sheet_properties.pageSetUpPr and days.sheet_properties.pageSetUpPr.fitToPage
    )
    sheet = book.worksheets[0]
    sheet["B3"] = "10-2"
    book.save(edited := io.BytesIO())
    planned[sheet["A3"].value][0] = "10:00-14:00"
    assert week(visitor.paste("own rota", edited.getvalue())) == planned


def test_a_newer_file_leaves_sickness_on_its_date():
    visitor = Visitor("forecast").upload(exports.report("march.csv", days=42)).open("rota")
    name, first = next(iter(week(visitor))), case_of(visitor).dates.first
    typing(visitor, name, f"{first:%a}", "sick")
    visitor.open("forecast").upload(exports.report("april.csv", days=49)).open("rota")
    assert case_of(visitor).dates.first == first + datetime.timedelta(7) and "sick" not in str(week(visitor))
    assert visitor.press("Show it").cell(name, f"{first:%a}").text == "sick"


def test_a_rota_that_is_uploaded_as_the_demand_replaces_none():
    visitor = Visitor("forecast").upload(exports.report("march.csv", days=42)).open("data")
    before = visitor.workspace
    visitor.upload(forms.File("rota.csv", ROTA.encode()))
    assert visitor.workspace == before and visitor.page == "rota"
    assert visitor.visit.controls.tables_handed_over["own rota"].name == "rota.csv"


def imported(diaries, archive):
    """As RFC 5546 has it: an entry replaces that of its UID if its SEQUENCE is higher."""
    with zipfile.ZipFile(io.BytesIO(archive)) as found:
        for name in found.namelist():
            diary = diaries.setdefault(name.partition("-")[2], {})
            for event in vobject.readOne(found.read(name).decode()).vevent_list:
                known = diary.get(event.uid.value)
                if known is None or int(event.sequence.value) > int(known.sequence.value):
                    diary[event.uid.value] = event
    return {
        name: sorted(
            (each.dtstart.value.astimezone(datetime.UTC), each.dtend.value.astimezone(datetime.UTC))
            for each in diary.values()
            if each.status.value != "CANCELLED"
        )
        for name, diary in diaries.items()
    }


def utc(day, hour):
    return datetime.datetime(2027, 3, day, hour, tzinfo=datetime.UTC)


def test_a_second_calendar_goes_over_the_first():
    ward = DESK.changed("operation", hours="24/7").changed(
        "rota", zone="Europe/London", codes=[("E", "7-15"), ("X", "off")]
    )
    visitor, diaries = with_the_rota(NIGHTS, ward), {}
    first = imported(diaries, visitor.download("A calendar"))
    assert list(first) == ["Nurse-1.ics", "नर्स-२.ics", "พยาบาล.ics"]
    assert first["Nurse-1.ics"] == [
        (utc(27, 22), utc(28, 5)),
        (utc(28, 21), utc(29, 5)),
    ]  # the clocks go forward

    typing(visitor, "Nurse 1", "Sun", "21-5")
    for day in ("Sun", "Mon"):
        typing(visitor, "พยาบาล", day, "off")
    second = imported(diaries, reopened(visitor).download("A calendar"))
    assert second == first | {
        "Nurse-1.ics": [first["Nurse-1.ics"][0], (utc(28, 20), utc(29, 4))],
        "พยาบาล.ics": [],
    }
    assert {each.sequence.value for each in diaries["नर्स-२.ics"].values()} == {"0"}

    elsewhere = {}
    imported(elsewhere, with_the_rota(NIGHTS, ward.changed("demand", scale=2)).download("A calendar"))
    assert elsewhere["Nurse-1.ics"].keys().isdisjoint(diaries["Nurse-1.ics"])


def run(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("number", "found"), [(57, (4, 18, 101)), (58, (4, 17, 151)), (59, (3, 11, 73.5)), (60, (3, 5, 42))]
)
def test_the_command_reads_the_usual_layouts(capsys, number, found):
    read = run(capsys, "inspect", next(EXPORTS.glob(f"{number}_*")), "--as", "rota")
    assert (read["people"], read["shifts"], read["hours"], read["questions"]) == (*found, [])


def test_the_command_names_short_rests_and_keeps_given_breaks(capsys, tmp_path):
    saved = tmp_path / "plan.json"
    saved.write_text(files.save(DESK.changed("operation", hours="24/7")), encoding="utf-8")
    nurses, servers = (
        run(capsys, "rota", "--workspace", saved, "--check", next(EXPORTS.glob(each)))
        for each in ("58_*", "60_*")
    )
    assert ["9.5 hours of rest" in sentence for sentence in nurses["broken"]] == [True, True]
    assert servers["paid_hours"] == 39


@pytest.mark.parametrize("written", ["mended.csv", "mended.xlsx"])
def test_the_command_mends_a_rota_and_reads_back_what_it_wrote(capsys, tmp_path, written):
    saved, rota, calendars, diaries = tmp_path / "plan.json", tmp_path / "rota.csv", tmp_path / "sent.zip", {}
    saved.write_text(files.save(DESK.changed("rota", lunch_seconds=1800)), encoding="utf-8")
    rota.write_text(ROTA, encoding="utf-8")
    check = ("rota", "--workspace", saved, "--time-zone", "Asia/Kolkata", "--calendars", calendars, "--check")
    before = run(capsys, *check, rota)
    imported(diaries, calendars.read_bytes())
    mended = run(capsys, *check, rota, "--mend", "-o", tmp_path / written)
    assert mended["hours_short"] < before["hours_short"] and mended["service_level"] > before["service_level"]
    assert imported(diaries, calendars.read_bytes()) == imported({}, calendars.read_bytes())
    assert run(capsys, *check, tmp_path / written) | {"changes": mended["changes"]} == mended
