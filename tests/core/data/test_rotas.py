"""Rotas as managers lay them out. Each expected reading is written out, or is what the file was made from."""

import csv
import datetime
import io
import random
from pathlib import Path

import openpyxl
import pytest

from queueing_core import InputError
from queueing_core.data import ROTA_LIST, looks_like_a_rota, read_list, rota_in
from queueing_core.text import read_rota_cell

FILES = Path(__file__).with_name("faults")
MONDAY = datetime.date(2025, 3, 3)
DAY, EARLY, LATE, NIGHT = "09:00-17:00", "07:00-15:00", "14:00-22:00", "22:00-06:00"


def reading_of(content):
    return read_list(ROTA_LIST, "rota", content.encode() if isinstance(content, str) else content)


def read(content):
    return rota_in(reading_of(content))


def cells_of(rota):
    return {(entry.name, entry.day): entry.text for entry in rota.entries}


def said(rota):
    return " ".join(rota.remarks)


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def as_workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("number", "people", "shifts", "hours", "first_date", "remarked"),
    [
        (57, 4, 18, 101, MONDAY, "Front desk rota"),
        (58, 4, 17, 151, MONDAY, ""),
        (59, 3, 11, 73.5, None, "“TILLS”, “FLOOR”"),
        (60, 3, 5, 42, datetime.date(2025, 3, 17), "Open shifts"),
    ],
)
def test_the_usual_layouts(number, people, shifts, hours, first_date, remarked):
    rota = read(next(FILES.glob(f"{number}_*")).read_bytes())
    parts = [part for entry in rota.entries for part in read_rota_cell(entry.text).parts]
    assert (len(rota.people), len(parts), rota.first_date) == (people, shifts, first_date)
    assert sum(part.stretch.length for part in parts) == hours
    assert remarked in said(rota)
    assert bool(rota.key) == (number == 58)


@pytest.mark.parametrize("path", sorted(FILES.glob("*.csv")), ids=lambda path: path.stem)
def test_only_a_rota_looks_like_one(path):
    assert looks_like_a_rota("file.csv", path.read_bytes()) == ("_rota_" in path.name)


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"PK\x03\x04 damaged",
        b"Hour,Mon,Tue,Wed\n08:00,3,4,2\n09:00,12,14,11",
        b"Hour,Mon,Tue,Wed\n8,3,4,2\n9,1,2,1",
        b"Name,Mon,Tue,Wed\nClerk 1,yes,no,yes\nClerk 2,no,yes,yes",
        b"Availability\nName,Mon,Tue,Wed\nClerk 1,9-5,9-5,9-1",
        b"Agent,Date,Start,End\nAgent 1,2025-03-03,09:00,09:04\nAgent 1,2025-03-03,09:05,09:11",
    ],
)
def test_other_tables_do_not_look_like_a_rota(content):
    assert not looks_like_a_rota("file.csv", content)


# One random rota, in many layouts

CODES = {"E": (7, 15), "L": (14, 22), "N": (22, 6), "D": (9, 17)}
KEY = [[code, f"{start:02}:00-{end:02}:00"] for code, (start, end) in CODES.items()]


class RandomRota:
    """Two weeks, in which everybody works on the first day and on the last."""

    def __init__(self, seed):
        chance = random.Random(seed)
        first = MONDAY + datetime.timedelta(chance.randrange(700))
        self.dates = [first + datetime.timedelta(day) for day in range(14)]
        self.weeks = [self.dates[:7], self.dates[7:]]
        self.names = [f"Clerk {number + 1}" for number in range(chance.randint(2, 8))]
        self.codes = {
            (name, date): chance.choice([*CODES] if date in (first, self.dates[-1]) else [*CODES, "", ""])
            for name in self.names
            for date in self.dates
        }

    def code(self, name, date):
        return self.codes[name, date]

    def times(self, name, date):
        return dict(KEY).get(self.code(name, date), "")

    def on_a_dial(self, name, date):
        hours = CODES.get(self.code(name, date), ())
        return " - ".join(f"{hour % 12}{'am' if hour < 12 else 'pm'}" for hour in hours) or "OFF"

    def clocks(self, name, date):
        return [datetime.time(hour) for hour in CODES.get(self.code(name, date), ())] or [None, None]

    def grid(self, dates, heading, cell):
        rows = [[name, *(cell(name, date) for date in dates)] for name in self.names]
        return [["Name", *(f"{date:{heading}}" for date in dates)], *rows]


def dates_across(rota):
    return as_csv(rota.grid(rota.dates, "%m/%d/%Y", rota.on_a_dial))


def dates_down_with_a_key_below(rota):
    return as_csv([*zip(*rota.grid(rota.dates, "%d/%m/%y", rota.code), strict=True), [], ["Key"], *KEY])


def weekdays_over_dates_with_a_key_beside(rota):
    rows = [["", *(f"{date:%a}" for date in rota.dates)], *rota.grid(rota.dates, "%d.%m.%Y", rota.code)]
    return as_csv([*row, "", *line] for row, line in zip(rows, KEY + [[]] * len(rows), strict=False))


def stacked_weeks(rota):
    rows = []
    for week in rota.weeks:
        rows += [[f"Week commencing {week[0]:%d %B %Y}"], *rota.grid(week, "%A", rota.times), []]
    return as_csv(rows)


def weeks_side_by_side(rota):
    left, right = (rota.grid(week, "%a %d %b %Y", rota.times) for week in rota.weeks)
    right[1:] = reversed(right[1:])
    return as_csv([*first, "", *second] for first, second in zip(left, right, strict=True))


def day_numbers_under_a_month(rota):
    initials = ["", *(f"{date:%a}"[0] for date in rota.dates)]
    return as_csv([[f"{rota.dates[0]:%B %Y}"], initials, *rota.grid(rota.dates, "%d", rota.times)])


def a_sheet_a_week_and_one_for_the_key(rota):
    weeks = {f"Week ending {week[-1]}": rota.grid(week, "%a", rota.code) for week in rota.weeks}
    return as_workbook(weeks | {"Key": [["Code", "Times"], *KEY]})


def start_and_finish_columns(rota):
    rows = [[name, *(cell for date in rota.dates for cell in rota.clocks(name, date))] for name in rota.names]
    days = [None, *(cell for date in rota.dates for cell in (date, None))]
    return as_workbook({"Rota": [days, ["Name", *["In", "Out"] * len(rota.dates)], *rows]})


def start_and_finish_rows(rota):
    rows = [["Name", None, *rota.dates]]
    for name in rota.names:
        starts, ends = zip(*(rota.clocks(name, date) for date in rota.dates), strict=True)
        rows += [[name, "Start", *starts], [None, "Finish", *ends]]
    return as_workbook({"Rota": rows})


def a_row_for_each_shift(rota):
    rows = [[*name.split(), date, *rota.clocks(name, date)] for name, date in rota.codes]
    return as_workbook({"Shifts": [["First name", "Last name", "Date", "Start", "End"], *rows]})


def names_in_the_cells(rota):
    def who(code, date):
        return ", ".join(name for name in rota.names if rota.code(name, date) == code)

    rows = [[times, *(who(code, date) for date in rota.dates)] for code, times in KEY]
    return as_csv([["Shift", *rota.dates], *rows])


@pytest.mark.parametrize(
    "layout",
    [
        dates_across,
        dates_down_with_a_key_below,
        weekdays_over_dates_with_a_key_beside,
        stacked_weeks,
        weeks_side_by_side,
        day_numbers_under_a_month,
        a_sheet_a_week_and_one_for_the_key,
        start_and_finish_columns,
        start_and_finish_rows,
        a_row_for_each_shift,
        names_in_the_cells,
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_random_rota_reads_back_from_any_layout(layout, seed):
    made = RandomRota(seed)
    reading = reading_of(layout(made))
    rota = rota_in(reading)
    assert not reading.doubtful
    assert sorted(rota.people) == made.names
    assert (rota.first_date, rota.first_weekday, rota.days) == (made.dates[0], made.dates[0].weekday(), 14)
    assert cells_of(rota) == {
        (name, made.dates.index(date)): made.times(name, date)
        for (name, date), code in made.codes.items()
        if code
    }


# Dates


def test_a_date_that_could_be_in_either_order_is_asked_about():
    reading = reading_of("Name,Date,Shift\nClerk 1,03/04/2025,9-5")
    assert [(column.title, column.certainty) for column in reading.doubtful] == [("Date", "open")]
    assert rota_in(reading.told({1: "date"})).first_date == datetime.date(2025, 4, 3)
    assert rota_in(reading.told({1: "date_month_first"})).first_date == datetime.date(2025, 3, 4)


def test_a_date_without_a_year_takes_one_in_which_its_weekday_fits():
    rota = read("Name,Wed 31 Dec,Thu 1 Jan\nClerk 1,9-5,9-5")
    assert (rota.first_date.month, rota.first_date.day, rota.first_weekday, rota.days) == (12, 31, 2, 2)
    assert "No year is given" in said(rota)


@pytest.mark.parametrize(
    "title",
    ["w/c 03/03/2025", "3 - 9 March 2025", "Week ending 9 March 2025", "Rota 09/25 03.03.25-09.03.25"],
)
def test_a_title_dates_the_weekdays(title):
    assert read(f"{title}\nName,Mon,Tue,Wed\nClerk 1,9-5,9-5,9-5").first_date == MONDAY


def test_the_day_it_was_printed_does_not():
    assert read("Printed 3 March 2025\nName,Mon,Tue\nClerk 1,9-5,9-5").first_date is None


def test_undated_blocks_are_later_weeks_unless_they_are_other_teams():
    block = "Name,Sun,Mon\n{},9-5,\n\n"
    weeks = read(block.format("Clerk 1") + block.format("Clerk 1"))
    assert (weeks.first_weekday, cells_of(weeks)) == (6, {("Clerk 1", 0): DAY, ("Clerk 1", 7): DAY})
    teams = read(block.format("Clerk 1") + block.format("Cook 1"))
    assert cells_of(teams) == {("Clerk 1", 0): DAY, ("Cook 1", 0): DAY}


@pytest.mark.parametrize("days", ["Mo,Di,Mi,Do,Fr", "L,M,X,J,V", "Mån,Tis,Ons,Tor,Fre", "一,二,三,四,五"])
def test_weekdays_in_other_languages(days):
    rota = read(f",{days}\nClerk 1,,,,,9-5")
    assert (rota.first_weekday, cells_of(rota)) == (0, {("Clerk 1", 4): DAY})


# Cells


@pytest.mark.parametrize(
    ("cell", "text", "remarked"),
    [
        ("9a - 5p\nBar", DAY, "“Bar”"),
        ("Desk 2 (9-5)", DAY, "“Desk 2”"),
        ("9:00~17:00", DAY, ""),
        ("4-8", "16:00-20:00", "am or pm"),
        ("9-5 sick", "9-5 sick", ""),
        ("9-5?", "9-5?", ""),
        ("9-5 on call", "9-5 on call", ""),
        ("TRN", "TRN", ""),
    ],
)
def test_a_cell_is_settled_or_left_to_be_asked_about(cell, text, remarked):
    rota = read(as_csv([["Name", "Mon", "Tue", "Wed"], ["Clerk 1", cell, "9-5", "2-10"]]))
    assert rota.entries[0].text == text
    assert remarked in said(rota)


def test_am_or_pm_stays_open_where_both_are_worked():
    assert read("Name,Mon,Tue,Wed\nClerk 1,5-9,5am-1pm,2-10").entries[0].text == "5-9"


@pytest.mark.parametrize(
    "key", ["E = 7-3; N = 22-6", "Key: E 7-3 | N 22-6", "E,Early,07:00,15:00,8\nN,Night,22:00,06:00,8"]
)
def test_the_ways_to_write_a_key(key):
    rota = read(f"Name,Mon,Tue,Wed,Thu\nClerk 1,E,n,,\nClerk 2,9-5,,,\n\n{key}")
    assert rota.key == {"E": EARLY, "N": NIGHT}
    assert cells_of(rota) == {("Clerk 1", 0): EARLY, ("Clerk 1", 1): NIGHT, ("Clerk 2", 0): DAY}


@pytest.mark.parametrize(
    ("headings", "cells", "lunch"),
    [
        ("Unpaid break", "0.5", " lunch 30 min"),
        ("Break (min)", "45", " lunch 45 min"),
        ("Break", "0", " no lunch"),
        ("Lunch at", "13:00", " lunch 13:00"),
        ("Lunch at,Lunch (min)", "13:00,30", " lunch 13:00-13:30"),
        ("Lunch at,Lunch (min)", ",0", " no lunch"),
        ("Lunch at,Lunch (min)", ",", ""),
        ("Lunch start,Lunch end", "12:00,13:00", " lunch 12:00-13:00"),
    ],
)
def test_a_break_is_kept(headings, cells, lunch):
    rota = read(f"Name,Date,Starts,Ends,{headings}\nClerk 1,2025-03-03,09:00,17:00,{cells}")
    assert rota.entries[0].text == DAY + lunch


def test_starts_and_ends_with_their_dates():
    rota = read("Employee,Start,End\nNurse 1,2025-03-03 22:00,2025-03-04 06:00")
    assert (rota.first_date, cells_of(rota)) == (MONDAY, {("Nurse 1", 0): NIGHT})


def test_a_status_may_take_a_shift_away():
    rows = [
        f"Clerk 1,2025-03-0{day},9-5,{status}" for day, status in enumerate(["Sick", "Cancelled", "Draft"], 3)
    ]
    rota = read("\n".join(["Name,Date,Shift,Status", *rows]))
    assert cells_of(rota) == {("Clerk 1", 0): "sick", ("Clerk 1", 2): DAY}
    assert "called off" in said(rota) and "“Draft”" in said(rota)


# Rows, columns and sheets


def test_every_row_is_used_or_named():
    rota = read(
        "Name,Mon,Tue,Total\nKitchen\nCook 1,9-12,9-5,14\n,2-5,,\nCook 2,,,\nCook 3,9-5,,30\n"
        "Open shift,2-10,,\nOn duty,2,1,\n\nAsk before you swap"
    )
    assert rota.people == ("Cook 1", "Cook 2", "Cook 3")
    assert cells_of(rota) == {
        ("Cook 1", 0): "09:00-12:00, 14:00-17:00",
        ("Cook 1", 1): DAY,
        ("Cook 3", 0): DAY,
    }
    for text in ("Kitchen", "Open shift", "On duty", "Ask before you swap", "Cook 3: 30, not 8"):
        assert f"“{text}”" in said(rota)


@pytest.mark.parametrize(
    ("content", "days"),
    [
        ("Name,Mon,Tue\nWeek 1\nClerk 1,9-5,\nWeek 2\nClerk 1,,9-5", [0, 8]),
        ("Week,Name,Mon,Tue\n1,Clerk 1,9-5,\n2,Clerk 1,,9-5", [0, 8]),
        ("Week,Name,Day,Shift\n1,Clerk 1,Mon,9-5\n2,Clerk 1,Tue,9-5", [0, 8]),
        ("Name,Day,Shift\nClerk 1,Sun,9-5\nClerk 1,Mon,9-5", [0, 1]),
        ("Mon,Tue,Wed\nClerk 1,9-5,,9-5", [0, 2]),
        ("```\nName,Mon 3.3,Tue 4.3\nClerk 1,,9-5\n```", [1]),
    ],
)
def test_each_shift_keeps_its_day(content, days):
    rota = read(content)
    assert (rota.people, cells_of(rota)) == (("Clerk 1",), {("Clerk 1", day): DAY for day in days})


def test_a_date_in_the_corner_is_a_title():
    rota = read("2025-03-03,\nDay,Clerk 1\n2025-03-03,9-5\n2025-03-04,7-3")
    assert cells_of(rota) == {("Clerk 1", 0): DAY, ("Clerk 1", 1): EARLY}


def test_a_later_block_may_have_other_people():
    rota = read(",Clerk 1\n2025-03-03,9-5\n2025-03-04,\n\n,Clerk 2\n2025-03-10,7-3\n2025-03-11,")
    assert cells_of(rota) == {("Clerk 1", 0): DAY, ("Clerk 2", 7): EARLY}


@pytest.mark.parametrize(
    ("rows", "texts"),
    [
        ("Clerk 1,F1,S1,F2", ["F1", "S1", "F2"]),  # no Friday the 1st
        ("Clerk 1,2025-09-05,2025-10-06,9-5", ["2025-09-05", "2025-10-06", DAY]),  # a spreadsheet's doing
        ("Clerk 1,9-5,,\nBreak,12-1,,", [f"{DAY} lunch 12:00-13:00"]),
        ("Clerk 1,2:00-6:00,14:00-22:00,", ["02:00-06:00", LATE]),
        ("Clerk 1,09:00-05:00,02:00-10:00,", [DAY, LATE]),
        ("Clerk 1,9-5 U,U,9-5 Bar", ["9-5 U", "U", DAY]),
        ("Clerk 1,E,,\n,Bar,,\nClerk 2,,E,\n\nE,7-3", [EARLY, EARLY]),
    ],
)
def test_cells_that_are_easily_mistaken(rows, texts):
    assert [entry.text for entry in read(f"Name,Mon,Tue,Wed\n{rows}").entries] == texts


def test_a_shift_of_several_days_is_not_taken_for_one():
    rota = read("Name,Start,End\nClerk 1,2025-03-03 09:00,2025-03-05 17:00")
    assert rota.entries[0].text == "2025-03-03 09:00 until 2025-03-05 17:00"


def test_namesakes_are_two_people():
    rota = read("Name,Mon,Tue\nClerk,9-5,9-5\nCook,9-5,\nClerk,7-3,2-10")
    assert rota.people == ("Clerk", "Cook", "Clerk (2)")


def test_another_column_can_be_taken_for_the_name():
    reading = reading_of("Name,Employee,Mon,Tue\nClerk 1,A17,9-5,\nClerk 2,B20,,9-5")
    assert [column.title for column in reading.unused] == ["Employee"]
    assert rota_in(reading.told({0: "", 3: "name"})).people == ("A17", "B20")


def test_our_own_workbook_after_editing():
    week = [
        ["Week of Mon 3 Mar 2025"],
        ["Name", "Mon 3 Mar", "Tue 4 Mar", "Wed 5 Mar", "Thu 6 Mar"],
        ["Clerk 1", "09:00–17:30\nlunch 13:00–13:30", "away", "closed", "2-10"],
        ["Clerk 2", "off", "09:00–17:30\nlunch 13:00", "closed", None],
    ]
    before_editing = [["Name", "Date", "Starts", "Ends"], ["Clerk 2", MONDAY, "09:00", "17:00"]]
    rota = read(as_workbook({"Rota": before_editing, "Week of Mon 3 Mar 2025": week}))
    assert (rota.first_date, rota.days) == (MONDAY, 4)
    assert cells_of(rota) == {
        ("Clerk 1", 0): "09:00-17:30 lunch 13:00-13:30",
        ("Clerk 1", 1): "leave",
        ("Clerk 1", 3): LATE,
        ("Clerk 2", 1): "09:00-17:30 lunch 13:00",
    }


def test_a_second_version_of_a_week_is_left_out():
    sheets = {
        name: [["Name", "3 Mar 2025", "4 Mar 2025"], ["Clerk 1", shift]]
        for name, shift in (("Final", DAY), ("Draft", LATE))
    }
    rota = read(as_workbook(sheets))
    assert cells_of(rota) == {("Clerk 1", 0): DAY}
    assert "“Draft”" in said(rota)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it is empty"),
        ("Name,Hours\nClerk 1,40", "no row or column of days"),
        ("Name,Mon,Tue\nClerk 1,8,7.5", "hold numbers"),
        ("Week,Mon,Tue\n1,9-5,9-5\n2,9-5,", "weeks, not people"),
        ("Name,Mon,Tue,Wensday,Thu\nClerk 1,E,E,L,L", "“Wensday” is not understood"),
        ("Name,Mon-Fri,Sat,Sun\nClerk 1,9-5,9-1,", "“Mon-Fri” is not understood"),
        ("Wed,Tue,Mon,Name\n9-5,9-5,,Clerk 1", "run backwards"),
        ("Name,1,2,3,4,5\nClerk 1,E,E,L,L,N", "no month"),
        ("Post,Mon,Tue\nGate,Porter 1,Porter 2\nDesk,Porter 2,Porter 1", "neither times nor short codes"),
        ("Name,Date,Shift\nClerk 1,2025-03-03,9-5\nClerk 1,soon,9-5", "row 3 has a shift but no date"),
        ("Name,Date,Shift\nClerk 1,2025-03-03,9-5\nClerk 1,2052-03-04,9-5", "check its dates"),
    ],
)
def test_a_refusal_gives_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
