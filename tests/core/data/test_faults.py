"""Small invented exports, each with one kind of fault."""

import csv
import datetime
import io
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from queueing_core import read_demand
from queueing_core.data import Choices, estimate, fit, interpret, make_table, read_file
from queueing_ui.commands.main import main
from tests.core.data.exports import inspected, run

FAULTS = Path(__file__).with_name("faults")
SERVICE, RATE = "mean_service_seconds", "arrivals_per_hour"
RIGHT = {
    1: {"arrivals": 10, "abandoned": 0, SERVICE: 165, "rows_joined": 20},
    2: {"arrivals": 12, SERVICE: 180},
    3: {"arrivals": 12, SERVICE: 180},
    4: {"period_seconds": 3600, RATE: 62.5},
    5: {"arrivals": 750},
    6: {"arrivals": 3240, "period_seconds": 3600},
    7: {SERVICE: 180, "served_with_time": 12},
    8: {SERVICE: 300},
    9: {RATE: pytest.approx(3.5, abs=0.49)},
    10: {"arrivals": 10, SERVICE: 165},
    11: {"kind": "log", "arrivals": 12},
    12: {"arrivals": 750},
    13: {SERVICE: 180, "mean_wait_seconds": 10},
    14: {"abandoned": 4, SERVICE: 176.25},
    15: {"abandoned": 4, "questions": []},
    16: {
        "period_seconds": pytest.approx(30.44 * 86400, rel=1e-3),
        "streams": {"Email": 75_000, "Phone": 30_000},
    },
    17: {"arrivals": 12, SERVICE: 180},
    18: {RATE: pytest.approx(120, rel=0.05)},
    19: {"kind": "intervals", "arrivals": 3678},
    20: {SERVICE: None},
    21: {SERVICE: 100.2},
    22: {"abandoned": 137, "mean_patience_seconds": pytest.approx(180, rel=0.1)},
    23: {SERVICE: 225},
    24: {SERVICE: 180},
    25: {"arrivals": 40},
    50: {SERVICE: 207},
    51: {SERVICE: 2946},
    52: {"arrivals": 150, SERVICE: pytest.approx(23.74, abs=0.005)},
    53: {SERVICE: 488.25, "service_cv": pytest.approx(0.534 * (79 / 80) ** 0.5, abs=5e-4), "servers": None},
    54: {"arrivals": 36, SERVICE: None, "mean_wait_seconds": None},
    55: {"arrivals": 21, RATE: pytest.approx(0.08, abs=0.005)},
}
MENTIONS = {
    12: "hidden sheet",
    17: "working copy",
    20: "TPC",
    23: "wrap-up",
    25: "never closed",
    50: "Are they minutes and seconds?",
    51: "from Into Bay to Out Of Bay (4,964 s)",
}


def fault(number):
    return next(FAULTS.glob(f"{number:02}_*"))


@pytest.mark.parametrize("number", RIGHT)
def test_a_fault_is_read_rightly(number):
    found = inspected(fault(number))
    assert {key: found[key] for key in RIGHT[number]} == RIGHT[number]
    assert MENTIONS.get(number, "Every line is accounted for") in run(fault(number))[1]


@pytest.mark.parametrize(
    ("number", "options", "expected"),
    [
        (1, ["--join", "none"], {"arrivals": 30}),
        (6, ["--no-wide", "--column", "count=Column 2"], {"arrivals": 750}),
        (12, ["--sheet", "Data"], {"arrivals": 750}),
        (16, ["--stream", "phone"], {"arrivals": 30_000}),
        (20, ["--column", "handle_time=TPC", "--unit", "seconds"], {"questions": []}),
        (23, ["--column", "wrap_up="], {SERVICE: 180, "questions": []}),
    ],
)
def test_a_flag_answers_the_question(number, options, expected):
    found = inspected(fault(number), *options)
    assert {key: found[key] for key in expected} == expected


def test_a_period_that_was_partly_observed_is_planned_at_its_rate(capsys):
    assert main(["plan", str(fault(18))]) == 0
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert [float(row["Arrivals"]) for row in rows] == pytest.approx([60, 60], rel=0.1)


def written(tmp_path, text):
    (path := tmp_path / "export.csv").write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("text", "starts"),
    [
        ("Week,Calls\n2026-W10,5\n2026-W11,7\n2026-W12,6", ["2026-03-02", "2026-03-09"]),
        ("Year,Week,Calls\n2026,10,5\n2026,11,7\n2026,12,6", ["2026-03-02", "2026-03-09"]),
        ("Month,Calls\nJan 2026,5\nFeb 2026,7\nMar 2026,6", ["2026-01-01", "2026-02-01"]),
        ("Jahr,Monat,Anrufe\n2026,Februar,5\n2026,März,7\n2026,April,6", ["2026-02-01", "2026-03-01"]),
        ("Year,Jan,Feb,Mar,Apr,May,Jun,Total\n2026,5,7,6,1,2,3,24", ["2026-01-01", "2026-02-01"]),
        ("Date,8,9,10,11\n2026-03-02,5,7,6,1\n2026-03-03,4,4,4,4", ["2026-03-02 08:00", "2026-03-02 09:00"]),
        (
            "Time,2026-03-02,2026-03-03,2026-03-04\n08:00,5,1,1\n09:00,7,1,1\n10:00,6,1,1",
            ["2026-03-02 08:00", "2026-03-02 09:00"],
        ),
        (
            "Week of,Mon,Tue,Wed,Thu,Fri\n2026-03-02,5,7,6,1,1\n2026-03-09,1,1,1,1,1",
            ["2026-03-02", "2026-03-03"],
        ),
        (
            "Date,Hour,Calls\n2026-03-02,11-12PM,5\n2026-03-02,12-1PM,7\n2026-03-02,1-2PM,6",
            ["2026-03-02 11:00", "2026-03-02 12:00"],
        ),
    ],
)
def test_periods_in_many_spellings(tmp_path, text, starts):
    demand = read_demand(written(tmp_path, text)).iloc[:3]
    assert demand.tolist() == [5, 7, 6] and demand.index[:2].tolist() == list(map(np.datetime64, starts))


@pytest.mark.parametrize(("absent", "rate"), [("empty", 15), ("closed", 20), ("unrecorded", 20)])
def test_absent_periods_are_asked_about(tmp_path, absent, rate):
    path = written(
        tmp_path, "Start,Calls\n" + "".join(f"2026-03-02 {hour}:00,20\n" for hour in (8, 9, 10, 12, 14, 15))
    )
    assert "--absent" in str(inspected(path)["questions"])
    assert inspected(path, "--absent", absent)[RATE] == rate


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp1250", "Obsługa;Liczba połączeń"),
        ("cp1250", "Příchod;Počet hovorů"),
        ("cp1254", "Çağrı başlangıcı;Görüşme sayısı"),
        ("cp1253", "Ώρα άφιξης;Κλήσεις"),
        ("cp1251", "Время;Звонки"),
        ("mac_roman", "Période;Appels reçus"),
        ("mac_roman", "Gesprächsbeginn;Schlüssel"),
        ("cp1252", "Duração;Não atendidas"),
        ("cp932", "受付時間;着信件数"),
    ],
)
def test_a_code_page_is_told_by_its_words(encoding, header):
    (grid,) = read_file("export.csv", f"{header}\n08:00;5\n".encode(encoding))
    assert grid.cells.iloc[0, :2].tolist() == header.split(";")


def test_a_stray_cell_far_from_the_rest_is_left_out():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([("Time", "Calls"), ("08:00", 5), ("09:00", 7)]):
            sheet.write_row(row, 0, cells)
        sheet.write("BD1048576", "x")
    (grid,) = read_file("export.xlsx", file.getvalue())
    assert len(grid.cells) == 3 and "BD1048576" in grid.remarks[0]


def simulated_log(seed, servers, patience=np.inf, grain=1, extra_help=False):
    """Ten calls a minute of 100 s, first come, first served, with stamps cut to `grain` seconds."""
    rng, free, lines, now = (
        np.random.default_rng(seed),
        np.zeros(servers + 3),
        ["Arrived,Start,End,Outcome"],
        0.0,
    )
    for _ in range(6000):
        now += rng.exponential(6)
        on_duty = free if extra_help and free[:servers].min() > now + 10 else free[:servers]
        start, leaves = max(now, on_duty.min()), now + rng.exponential(patience)
        times, outcome = (now, None, leaves), "abandoned"
        if start <= leaves:
            on_duty[on_duty.argmin()] = end = start + rng.exponential(100)
            times, outcome = (now, start, end), "answered"
        stamps = [
            "" if time is None else str(np.datetime64(1_775_462_400 + int(time // grain * grain), "s"))
            for time in times
        ]
        lines.append(",".join([*stamps, outcome]))
    return interpret(make_table(read_file("log.csv", "\n".join(lines).encode())), Choices())


def test_stamps_in_whole_minutes_bias_nothing():
    fine, coarse = (estimate(simulated_log(1, 16, patience=180, grain=grain)) for grain in (1, 60))
    for name in ("service", "service_cv", "patience"):
        assert getattr(coarse, name).value == pytest.approx(getattr(fine, name).value, rel=0.04), name
    assert (coarse.abandoned, coarse.servers) == (fine.abandoned, 16)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("extra_help", "shown"), [(False, "constant"), (True, "more")])
def test_extra_help_is_diagnosed_only_where_there_was_some(seed, extra_help, shown):
    records = simulated_log(seed, 18, extra_help=extra_help)
    assert fit.compare(records, estimate(records), 18).staffing == shown


def workbook(rows, merged=(), **options):
    """Lengths of time are shown as h:mm:ss, which does not count past 24 hours."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "h:mm:ss"})
        for first, last in merged:
            sheet.merge_range(first, 0, last, 0, "")
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell, clock if isinstance(cell, float) else None)
    return interpret(make_table(read_file("report.xlsx", content.getvalue())), Choices())


def test_a_queues_name_holds_for_the_block_that_it_is_merged_down():
    rows = [
        (queue if hour == 8 else "", f"2026-03-02 {hour:02}:00", calls + hour)
        for queue, calls in (("Sales", 100), ("Support", 40))
        for hour in range(8, 16)
    ]
    records = workbook([("Queue", "Interval", "Calls"), *rows], merged=[(1, 8), (9, 16)])
    assert records.streams == {"Sales": 892, "Support": 412}


@pytest.mark.parametrize("date_1904", [False, True])
def test_totals_of_over_a_day_are_read_in_either_date_system(date_1904):
    rows = [
        (f"2026-03-{day:02}", 100 * day + 7, (100 * day + 7) * 200 / 86400) for day in (2, 9, 3, 6, 8, 4, 5)
    ]
    records = workbook([("Date", "Calls", "Total handle time"), *sorted(rows)], date_1904=date_1904)
    assert estimate(records).service.value == pytest.approx(200)


@pytest.mark.parametrize(
    ("header", "row", "seconds", "is_asked"),
    [
        ("Arrival,Service time", "{came:%H:%M},0:{length}", 60, True),
        ("Arrival,Service time", "{came:%H:%M},{length}:00", 60, True),
        ("Arrival,Service time", "{came:%H:%M}:07,0:{length}", 1, False),
        ("Arrival,Service time (h:mm)", "{came:%H:%M},0:{length}", 60, False),
        ("Start,End,Duration", "{came:%H:%M},{left:%H:%M},0:{length}", 60, False),
    ],
)
def test_a_length_like_0_25_is_checked_against_the_stamps_beside_it(header, row, seconds, is_asked):
    lengths = [20 + 7 * visit % 25 for visit in range(16)]
    lines = []
    for visit, length in enumerate(lengths):
        came = datetime.datetime(2026, 3, 2, 8) + datetime.timedelta(minutes=37 * visit)
        lines.append(row.format(came=came, left=came + datetime.timedelta(minutes=length), length=length))
    records = interpret(make_table(read_file("visits.csv", "\n".join([header, *lines]).encode())), Choices())
    assert estimate(records).service.value == pytest.approx(seconds * np.mean(lengths))
    assert any(question.about == "pairs" for question in records.questions) == is_asked


def test_a_unit_that_would_keep_most_customers_in_service_at_once_is_a_question():
    lines = [
        f"2026-03-02 09:{call // 2:02}:{17 * call % 30 + 30 * (call % 2):02},{900 + 37 * call % 400}"
        for call in range(100)
    ]
    table = make_table(read_file("calls.csv", "\n".join(["Arrived,Talk time (min)", *lines]).encode()))
    assert [check.name for check in interpret(table, Choices()).failed] == [
        "The servers implied are plausible"
    ]


def test_an_afternoon_without_am_or_pm_is_no_night():
    def dial(minute):
        return f"{(minute // 60 - 1) % 12 + 1}:{minute % 60:02}"

    lines = [
        f"2026-03-{day:02},{dial(came)},{dial(came + 2 + came % 3)},{dial(came + 9 + came % 3)}"
        for day in (2, 3, 4)
        for came in range(9 * 60 + day, 17 * 60, 13)
    ]
    text = "\n".join(["Visit date,Checked in,Called,Finished", *lines])
    log = interpret(make_table(read_file("visits.csv", text.encode())), Choices()).log
    hours = log.arrival % 86400 / 3600
    assert (
        9 < hours.min() < hours.max() < 17 and set(log.service) == {420} and set(log.wait) == {120, 180, 240}
    )


@pytest.mark.parametrize(("heading", "an_hour"), [("Calls", 120), ("Calls per hour", 60), ("Calls/hr", 60)])
def test_a_rate_an_hour_is_not_the_count_of_a_half_hour(heading, an_hour):
    lines = [f"2026-03-02 {hour:02}:{minute:02},60" for hour in range(8, 17) for minute in (0, 30)]
    table = make_table(read_file("calls.csv", "\n".join([f"Interval,{heading}", *lines]).encode()))
    assert estimate(interpret(table, Choices())).rate.value * 3600 == pytest.approx(an_hour)
