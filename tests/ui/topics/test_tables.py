"""Tables that are pasted or uploaded: what each column is taken for, however the table was saved."""

import csv
import datetime
import io
import itertools

import pytest
import xlsxwriter

from queueing_core import InputError
from queueing_core.data import read_list
from queueing_ui.commands.main import main
from queueing_ui.topics.operation.entry import demand_entry, headcounts_entry
from queueing_ui.topics.operation.setup import setup_of
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.rota.planning import first_planned
from queueing_ui.workspace import files
from queueing_ui.workspace.sections import DEFAULT
from tests.core.data.test_faults import fault
from tests.ui.pages import day_in, entered, opened, pressed, ran, text_of, workspace_of

DEMAND = demand_entry("08:00")
CALLS = (20, 35, 55, 80, 100, 110, 105, 95, 80, 70, 75, 85, 90, 85, 70, 55, 40, 30)
ROSTER = (8, 8, 12, 12, 16, 16, 16, 16, 12, 12, 12, 16, 16, 16, 16, 12, 12, 8)
STARTS = [datetime.datetime(2027, 1, 14, 8) + datetime.timedelta(minutes=30 * step) for step in range(18)]
TIMES = [f"{start:%H:%M}" for start in STARTS]
CENTRE = DEFAULT.with_changes(
    {"line.service_seconds": 240, "target.service_level": 0.8, "target.within_seconds": 20}
)
WEEK = DEFAULT.changed(
    "rota",
    headcounts=[
        (f"{day} {hour}:00", 1) for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat") for hour in range(8, 21)
    ],
    first_date="2027-01-04",
    question="people",
)


def pasted(header, *columns):
    return "\n".join(
        "\t".join(map(str, row)) for row in [*([header] if header else []), *zip(*columns, strict=True)]
    )


def reading_of(entry, text):
    return read_list(entry.kind, "The pasted cells", text.encode())


def day_of(text, **told):
    return day_in(entered(DEMAND, text, **told))


@pytest.mark.parametrize(
    "heading", ["Roster", "Rota", "On duty", "Scheduled", "People", "Nurses", "Your roster", "Besetzung"]
)
def test_people_beside_the_calls_are_the_roster(heading):
    day = day_of(pasted(["Time", "Calls", heading], TIMES, CALLS, ROSTER))
    assert (day.demand.arrivals, day.roster, day.demand.service_times) == (CALLS, ROSTER, ())


def test_the_agents_may_come_before_the_calls():
    day = day_of(pasted(["Time", "Agents", "Calls"], TIMES, ROSTER, CALLS))
    assert (day.demand.arrivals, day.roster) == (CALLS, ROSTER)


def test_a_third_column_without_a_heading_is_a_question():
    text = pasted(None, TIMES, CALLS, ROSTER)
    assert [column.certainty for column in reading_of(DEMAND, text).columns] == ["sure", "guess", "open"]
    assert day_of(text, roster=3).roster == ROSTER
    assert day_of(text, service_minutes=3).demand.service_times[0] == pytest.approx(8 / 60)


def test_a_column_that_is_not_known_is_named_and_not_used():
    reading = reading_of(DEMAND, pasted(["Time", "Calls", "Abandoned calls"], TIMES, CALLS, ROSTER))
    assert [column.title for column in reading.unused] == ["Abandoned calls"]


def test_thousands_and_dates_that_have_lost_their_format():
    text = "```\nDatum;Zeit;Anrufe\n46401;08:00;1.234\n46401;09:00;980\n```"
    assert day_of(text).demand.arrivals == (1234, 980) and entered(DEMAND, text).first_date == "2027-01-14"


def test_calls_answered_and_missed_are_added():
    assert day_of("Hour\tAnswered\tMissed\n9\t10\t5\n10\t12\t").demand.arrivals == (15, 12)


def test_hours_on_a_dial_run_on_past_noon():
    demand = day_of("Hour\tCalls\n11-12\t1\n12-1\t2\n1-2\t3\n2-3\t4").demand
    assert (demand.first, demand.interval, demand.arrivals) == (11, 1, (1, 2, 3, 4))


def test_half_a_person_on_the_roster_is_refused():
    with pytest.raises(InputError, match=r"row 1 .*Your roster is 8\.5: give a whole number"):
        day_of(pasted(["Time", "Calls", "Roster"], TIMES, CALLS, (8.5, *ROSTER[1:])))


def test_several_weeks_are_averaged_and_that_is_said():
    rows = [
        (f"2027-01-{day:02}", time, calls, seconds)
        for day, calls, seconds in ((4, 10, 100), (11, 30, 200))
        for time in ("9:00", "10:00")
    ]
    found = entered(DEMAND, pasted(["Date", "Time", "Calls", "AHT (s)"], *zip(*rows, strict=True)))
    assert [row[:3] for row in found.rows] == [("Mon 9:00", "20", "175 s"), ("Mon 10:00", "20", "175 s")]
    assert "averaged into one week" in found.remarks[0]


def test_headcounts_are_the_people_and_not_the_calls_beside_them():
    rows = entered(headcounts_entry("09:00"), pasted(["Time", "Calls", "Needed"], TIMES, CALLS, ROSTER)).rows
    assert tuple(int(row.arrivals) for row in rows) == ROSTER


def saved(rows, separator, case, title):
    """As CSV with that separator, or as a workbook if there is none."""
    rows = [*([[title], []] if title else []), [case(cell) for cell in rows[0]], *rows[1:]]
    if separator:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(rows)
        return text.getvalue().encode("utf-8-sig" if separator == ";" else "utf-8")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        formats = {datetime.date: "dd/mm/yyyy", datetime.time: "hh:mm"}
        for (row, cells), column in itertools.product(enumerate(rows), range(9)):
            for cell in cells[column : column + 1]:
                sheet.write(
                    row, column, cell, book.add_format({"num_format": formats.get(type(cell), "General")})
                )
    return content.getvalue()


WAYS = list(itertools.product([",", ";", "\t", "|", None], [str, str.upper, str.lower], ["", "Week 2, 2027"]))
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%A, %B %d, %Y")
CLOCKS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M", "%H%M", "%H.%M")


@pytest.mark.parametrize(("way", "separator", "case", "title"), [(at, *way) for at, way in enumerate(WAYS)])
def test_a_day_reads_the_same_however_it_was_saved(way, separator, case, title):
    def stamp(start):
        if separator is None:
            return start.date(), start.time()
        return start.strftime(DATES[way % 6]), start.strftime(CLOCKS[way // 4 % 6]).removeprefix("0")

    rows = [
        (*stamp(start), calls, 240, people)
        for start, calls, people in zip(STARTS, CALLS, ROSTER, strict=True)
    ]
    content = saved(
        [("Date", "Time", "Calls", "AHT", "Agents"), *rows, ("Total", "", sum(CALLS))], separator, case, title
    )
    found = DEMAND.entered(read_list(DEMAND.kind, "day", content))
    day = day_in(found)
    assert (day.demand.arrivals, day.roster, found.first_date) == (CALLS, ROSTER, "2027-01-14")
    assert (day.demand.first, day.demand.interval, day.demand.weekday) == (8, 0.5, 3)
    assert day.demand.service_times == pytest.approx([4 / 60] * 18)


def staff_of(rows):
    return first_planned(WEEK.changed("rota", people=rows).inputs(RotaInputs)).staff


def terms_of(person):
    """Hours, most days, weekdays off from 0, leave in days from Monday 4 January, and pay."""
    contract = person.group.contract
    return {
        "hours": (contract.min_hours, contract.max_hours),
        "days": contract.max_days,
        "off": sorted(set(contract.off) - {6}),
        "away": sorted(span for span in person.group.away if 0 <= span[0] < 168 and span[1] - span[0] < 24),
        "leave": sorted(person.group.leave),
        "pay": person.workplace.wage,
        "people": contract.people,
        "name": contract.name,
        "lengths": sorted({shift.length - shift.pause for shift in contract.shifts}),
    }


@pytest.mark.parametrize(("way", "separator", "case", "title"), [(at, *way) for at, way in enumerate(WAYS)])
def test_a_staff_list_reads_the_same_however_it_was_saved(way, separator, case, title):
    def date(day):
        return (
            datetime.date(2027, 1, day).strftime(DATES[way % 6]) if separator else datetime.date(2027, 1, day)
        )

    hours = "37,5" if separator == ";" else 37.5
    rows = [
        ("Name", "Payroll number", "Hours", "Non-working days", "Leave from", "Leave to", "Hourly rate"),
        ("Clerk 1", 40417, hours, "Wed", date(5), date(7), "£12.50"),
        ("Clerk 2", 40422, 20, "Mon, Fri", date(13), date(13), 14),
    ]
    found = STAFF_ENTRY.entered(read_list(STAFF_ENTRY.kind, "staff", saved(rows, separator, case, title)))
    terms = [terms_of(person) for person in staff_of(found.rows)]
    assert [(each["hours"], each["off"], each["leave"], each["pay"]) for each in terms] == [
        ((37.5, 37.5), [2], [1, 2, 3], 12.5),
        ((20, 20), [0, 4], [9], 14),
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Non-working days", "Wed", {"off": [2]}),
        ("Days not working", "Wed", {"off": [2]}),
        ("Rest days", "Mon/Wed", {"off": [0, 2]}),
        ("Working days", "Mon-Wed", {"off": [3, 4, 5]}),
        ("Time off", "Wed", {"off": [2], "leave": []}),
        ("Time off", "5-6 Jan", {"off": [], "leave": [1, 2]}),
        ("Away", "2027-01-08", {"leave": [4]}),
        ("Max hours", "30", {"hours": (0, 30)}),
        ("Min hours;Max hours", "16;24", {"hours": (16, 24)}),
        ("FTE", "0.6", {"hours": (24, 24)}),
        ("Pensum", "80", {"hours": (32, 32)}),
        ("Wochenstunden;Urlaub", "38,5;05.01.2027", {"hours": (38.5, 38.5), "leave": [1]}),
        ("Wochenstunden;Urlaub", "20;30", {"hours": (20, 20), "leave": []}),
        ("Hours per day;Days", "6;4", {"hours": (24, 24), "lengths": [6], "days": 4}),
        ("Hours;Shifts per week", "24;3", {"days": 3, "lengths": [8]}),
        ("Manager name;Hours", "Manager 1;20", {"name": "Clerk 1"}),
        ("Payroll number;Hours", "40417;20", {"pay": 20, "people": 1}),
        ("Country;Holiday entitlement;Hours", "UK;25;20", {"hours": (20, 20), "leave": [], "people": 1}),
        ("Pay;Hours", "31000;20", {"pay": 20}),
        ("Hours;Availability", "20;Mon-Fri 9-15", {"off": [5]}),
        ("Hours;Cannot work", "20;Tue 2-4 and Fri after 7", {"away": [(38, 40), (115, 120)]}),
        ("Hours;Cannot work", "20;none", {"away": [], "off": []}),
        ("Hours;Cannot work", "20;-", {"away": [], "off": []}),
    ],
)
def test_a_heading_means_what_it_says(headings, cells, expected):
    reading = reading_of(STAFF_ENTRY, f"Name;{headings}\nClerk 1;{cells}")
    [person] = staff_of(STAFF_ENTRY.entered(reading).rows)
    assert not reading.doubtful and {name: terms_of(person)[name] for name in expected} == expected


def test_staff_numbers_are_no_count():
    reading = reading_of(STAFF_ENTRY, "Number,Name\n1,Clerk 1\n2,Clerk 2\n3,Clerk 3")
    assert [column.title for column in reading.unused] == ["Number"] and not reading.doubtful


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Clerk 1, 40, Wed", "Column 3"),
        ("Name,Overtime hours\nClerk 1,10", "Overtime hours"),
        ("Name,Hours\nClerk 1,7.5\nClerk 2,6", "Hours"),
        ("Name,Hours\nClerk 1,lots", "Hours"),
        ("Name,Hours,Tue,Wed\nClerk 1,30,,X", "Wed"),
    ],
)
def test_a_column_in_doubt_is_a_question(text, asked):
    assert [each.title for each in reading_of(STAFF_ENTRY, text).columns if each.certainty == "open"] == [
        asked
    ]


def test_a_mark_may_be_a_day_off_and_every_slip_is_named_before_the_list_is_used():
    text = "Name,Hours,Wed,Leave\nClerk 1,30,X,soon\nClerk 2,lots,,5 Jan"
    found = entered(STAFF_ENTRY, text, off_by_day=3)
    assert [row.cannot for row in found.rows] == ["Wed", ""]
    assert [remark.partition(":")[0] for remark in found.remarks] == [
        "Hours a week is 'lots'",
        "Leave is 'soon'",
    ]


def test_other_numbers_and_availability_by_day():
    first, second = (
        [
            terms_of(each)
            for each in staff_of(entered(STAFF_ENTRY, fault(number).read_text(encoding="utf-8")).rows)
        ]
        for number in (61, 62)
    )
    assert [(each["hours"][1], each["pay"]) for each in first] == [(40, 20), (30, 20), (20, 20)]
    assert [each["off"] for each in second] == [[5], [0, 3], [1, 3, 5]]
    assert second[2]["away"][:2] == [(0, 9), (13, 24)]


def test_hours_that_are_merged_down_hold_for_each_row():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Name", "Clerk 1", "Clerk 2", "Clerk 3"])
        sheet.write(0, 1, "Hours")
        sheet.merge_range(1, 1, 3, 1, 20)
    rows = STAFF_ENTRY.entered(read_list(STAFF_ENTRY.kind, "staff.xlsx", content.getvalue())).rows
    assert [row.hours for row in rows] == ["20"] * 3


def rota_command(tmp_path, capsys, staff, *flags):
    (tmp_path / "plan.json").write_text(files.save(WEEK), encoding="utf-8")
    (tmp_path / "staff.csv").write_text(staff, encoding="utf-8")
    status = main(
        ["rota", "--workspace", str(tmp_path / "plan.json"), "--people", str(tmp_path / "staff.csv"), *flags]
    )
    printed = capsys.readouterr()
    return status, {row[1] for row in csv.reader(printed.out.splitlines()[1:])}, printed.err


def test_the_command_prints_its_reading(tmp_path, capsys):
    status, _, said = rota_command(tmp_path, capsys, "Name,Team,Hours\nClerk 1,A,40")
    assert status == 0 and "Hours as “Hours a week”" in said and "Not used: Team." in said


def test_the_command_asks_and_a_flag_answers(tmp_path, capsys):
    status, _, said = rota_command(tmp_path, capsys, "Clerk 1, 40, Wed")
    assert status == 2 and "what is Column 3?" in said
    status, dates, _ = rota_command(tmp_path, capsys, "Clerk 1, 40, Wed", "--people-column", "cannot=3")
    assert status == 0 and len(dates) == 5 and "2027-01-06" not in dates
    status, _, said = rota_command(tmp_path, capsys, "Name,Hours,Shifts\nClerk 1,20,8-12")
    assert status == 2 and "“8-12 h” or “08:00-12:00”" in said


def day_plan(text):
    app = opened("day", CENTRE)
    app.text_area("demand.pasted").set_value(text)
    return ran(app)


def test_the_page_shows_the_reading_and_changes_nothing_until_it_is_used():
    app = day_plan(pasted(["Time", "Calls", "Roster", "Notes"], TIMES, CALLS, ROSTER, ["x y"] * 18))
    assert workspace_of(app) == CENTRE and "Not used: Notes." in text_of(app)
    assert [box.value for box in app.selectbox if box.key.startswith("demand.")] == [
        "start",
        "arrivals",
        "roster",
        "",
    ]
    shown = text_of(pressed(app, "Fill the table from these cells"))
    assert "You need 19" in shown and "3 short at 10:30, and misses during 09:30–13:30" in shown


def test_the_page_applies_nothing_while_a_column_is_in_question():
    app = pressed(day_plan(pasted(None, TIMES, CALLS, ROSTER)), "Fill the table from these cells")
    assert workspace_of(app) == CENTRE and "What is Column 3?" in text_of(app)
    next(box for box in app.selectbox if box.label == "Column 3").set_value("roster")
    workspace = workspace_of(pressed(ran(app), "Fill the table from these cells"))
    assert tuple(setup_of(workspace).roster()) == ROSTER


def test_a_cell_in_doubt_is_settled_by_one_press():
    app = opened("rota", WEEK.changed("rota", people=[{"name": "Clerk 1", "hours": "20", "shifts": "8-12"}]))
    assert "do you mean “8-12 h” or “08:00-12:00”" in text_of(app)
    assert workspace_of(pressed(app, "08:00-12:00")).rota.people[0].shifts == "08:00-12:00"


def test_a_rate_an_hour_is_not_the_count_of_a_half_hour():
    rates = [2 * calls for calls in CALLS]
    assert day_of(pasted(["Time", "Calls per hour"], TIMES, rates)).demand.arrivals == CALLS
    assert day_of(pasted(["Time", "Calls/hr", "Calls"], TIMES, rates, CALLS)).demand.arrivals == CALLS
    with pytest.raises(InputError, match="how long an interval is"):
        day_of(pasted(["Calls an hour"], rates))


def test_intervals_that_are_named_by_their_ends_begin_one_interval_earlier():
    ends = [*TIMES[1:], "17:00"]
    by_starts = day_of(pasted(["Time", "Calls", "Roster"], TIMES, CALLS, ROSTER))
    assert day_of(pasted(["Interval ending", "Calls", "Roster"], ends, CALLS, ROSTER)) == by_starts
    over_midnight = entered(DEMAND, pasted(["Hour ending", "Calls"], ["Tue 00:00", "Tue 01:00"], [5, 6]))
    assert [row[0] for row in over_midnight.rows] == ["Mon 23:00", "Tue 00:00"]


def test_leave_ends_on_the_day_before_the_return():
    text = pasted(["Name", "Leave start", "Return date"], ["Clerk 1"], ["2027-01-05"], ["2027-01-11"])
    assert entered(STAFF_ENTRY, text).rows[0].leave == "5 Jan 2027 to 10 Jan 2027"


@pytest.mark.parametrize(("heading", "cell"), [("Leave from", "2027-01-05"), ("Pay", "480")])
def test_leave_without_an_end_and_a_weeks_pay_are_asked_about(heading, cell):
    reading = reading_of(STAFF_ENTRY, pasted(["Name", heading], ["Clerk 1"], [cell]))
    assert [(column.heading, column.certainty) for column in reading.doubtful] == [(heading, "open")]


def test_a_name_on_two_rows_is_remarked_on():
    text = pasted(["Name", "Leave"], ["Clerk 1", "Clerk 1"], ["2027-01-05", "2027-01-08"])
    assert "several rows for “Clerk 1”" in entered(STAFF_ENTRY, text).remarks[0]
