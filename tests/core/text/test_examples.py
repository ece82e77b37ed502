"""Texts as people write them, each with what a person would take it to mean."""

import datetime

import pytest

from queueing_core.operation import read_hours, write_hours
from queueing_core.text import (
    Ambiguous,
    Unreadable,
    read_absences,
    read_date,
    read_length,
    read_named_rate,
    read_number,
    read_periods,
    read_promise,
    read_share,
    read_shifts,
    read_span,
    read_week_hours,
    read_working_days,
    write_absences,
    write_periods,
    write_shifts,
    write_span,
    write_week_hours,
    write_working_days,
)

MONDAY = datetime.date(2027, 1, 4)
MINUTE, HOUR, DAY = 60, 3600, 86400
SHOP, ALWAYS = (read_hours(hours).is_open_during for hours in ("Mon-Sat 8-21", "24/7"))


def hours(text):
    return write_hours(read_hours(text))


def cannot(text, is_open=SHOP):
    return write_absences(read_absences(text, is_open))


def shifts(text):
    return write_shifts(read_shifts(text))


def week(text):
    return write_week_hours(read_week_hours(text, full_week=40))


def days(text):
    return write_working_days(read_working_days(text))


def leave(text):
    return write_periods(read_periods(text, MONDAY))


def span(text):
    return write_span(read_span(text, datetime.date(2028, 2, 1)))


def date(text):
    return read_date(text, MONDAY).isoformat()


def price(text):
    return read_number(text, is_price=True)


def rest(text):
    return read_length(text, HOUR, plausible=(HOUR, 48 * HOUR))


def lunch(text):
    return read_length(text, MINUTE, plausible=(5 * MINUTE, 3 * HOUR))


def loss(text):
    return read_share(text, plausible=(0.0005, 0.3))


def promise(text):
    return tuple(read_promise(text, 1))


def stream(text):
    name, rate = read_named_rate(text)
    return name, rate.number, rate.seconds


def cannot_at_night(text):
    return cannot(text, ALWAYS)


UNDERSTOOD = {
    hours: {
        "Mon-Fri 9-12, 1-5": "Mon-Fri 09:00-12:00 13:00-17:00",
        "Tue-Sat 12-3 and 6-11": "Tue-Sat 12:00-15:00 18:00-23:00",
        "Tue-Sun 11:30-2:30, 7-10": "Tue-Sun 11:30-14:30 19:00-22:00",
        "Fri 6-10pm": "Fri 18:00-22:00",
        "Sat 6-2am": "Sat 18:00-02:00",
        "Sun 2-6": "Sun 14:00-18:00",
        "weekdays 9am-5pm, closed Wed": "Mon-Tue 09:00-17:00, Thu-Fri 09:00-17:00",
        "Mon 9-17, Sun 10-10:30": "Mon 09:00-17:00, Sun 10:00-10:30",
        "closed Wed, Mon-Fri 9-5": "Mon-Tue 09:00-17:00, Thu-Fri 09:00-17:00",
        "Mon-Sat 9-5 except Wed": "Mon-Tue 09:00-17:00, Thu-Sat 09:00-17:00",
        "Mon-Sat except Wed 9-5": "Mon-Tue 09:00-17:00, Thu-Sat 09:00-17:00",
        "Wed 9-1, Mon-Fri 9-5": "Mon-Tue 09:00-17:00, Wed 09:00-13:00, Thu-Fri 09:00-17:00",
        "Mon 9-12, Mon 14-18": "Mon 09:00-12:00 14:00-18:00",
        "Mon-Fri 9-5, closed 12-1": "Mon-Fri 09:00-12:00 13:00-17:00",
        "Mon-Fri 9-5, closed for lunch 1-2, Sat 9-1": "Mon-Fri 09:00-13:00 14:00-17:00, Sat 09:00-13:00",
        "8:30-5:30 weekdays, closed 1-2 for lunch": "Mon-Fri 08:30-13:00 14:00-17:30",
        "Mon-Wed 9-5 except Wed 9-1": "Mon-Tue 09:00-17:00, Wed 09:00-13:00",
        "9-5 Mon-Fri, Sat closed": "Mon-Fri 09:00-17:00",
        "Mo-Fr 8.30-17 Uhr": "Mon-Fri 08:30-17:00",
        "Mon - Fri: 8 a.m. to 6 p.m.": "Mon-Fri 08:00-18:00",
        "24/7, closed Sun": "Mon-Sat 00:00-24:00",
    },
    cannot: {
        "Tue 2-4": "Tue 14:00-16:00",
        "Tue 4-6": "Tue 16:00-18:00",
        "Fri after 7": "Fri 19:00-24:00",
        "Fri after 10": "Fri 10:00-24:00",
        "before 10": "00:00-10:00",
        "before 2 on Mondays": "Mon 00:00-14:00",
        "Tue and Thu mornings": "Tue and Thu 00:00-12:00",
        "Mon, Tue and Thu mornings": "Mon and Tue and Thu 00:00-12:00",
        "Mon/Wed evenings": "Mon and Wed 18:00-24:00",
        "Wed pm": "Wed 12:00-24:00",
        "Mon am, Fri pm": "Mon 00:00-12:00; Fri 12:00-24:00",
        "Wed mornings and evenings": "Wed 00:00-12:00; Wed 18:00-24:00",
        "Sat, Sun": "Sat; Sun",
        "weekends, nights": "Sat and Sun; 01:00-05:00",
        "Mon 9-11 and Fri after 3": "Mon 09:00-11:00; Fri 15:00-24:00",
    },
    shifts: {
        "4, 6, 8": "4 h, 6 h, 8 h",
        "4,6,8": "4 h, 6 h, 8 h",
        "7,5": "7.5 h",
        "7:30": "7.5 h",
        "4-6": "4-6 h",
        "8-12 h": "8-12 h",
        "9-5": "09:00-17:00",
        "8am-12": "08:00-12:00",
        "8:00-12:00 or 22-6": "08:00-12:00, 22:00-06:00",
        "0700-1500": "07:00-15:00",
    },
    week: {
        "37:30": "37.5",
        "37,5 h": "37.5",
        "37h30": "37.5",
        "0.6 FTE": "24",
        "80%": "32",
        "full time": "40",
        "16 to 20 hours a week": "16-20",
        "max. 30": "0-30",
        "at least 16": "16-40",
    },
    days: {
        "4 days a week": "4",
        "Mon Tue Wed": "Mon-Wed",
        "not Fri": "Mon-Thu, Sat, Sun",
        "3 of Mon-Fri": "3 of Mon-Fri",
    },
    leave: {
        "Tuesday, 5 January 2027": "5 Jan 2027",
        "29, 30 Dec": "29 Dec 2026; 30 Dec 2026",
        "5th and 6th of January": "5 Jan 2027; 6 Jan 2027",
        "from 5 to 6 Jan": "5 Jan 2027 to 6 Jan 2027",
        "Jan 5, 6": "5 Jan 2027; 6 Jan 2027",
        "Jan 5, 2027": "5 Jan 2027",
        "Jan 11-15": "11 Jan 2027 to 15 Jan 2027",
        "11-15 Jan, 2 Feb": "11 Jan 2027 to 15 Jan 2027; 2 Feb 2027",
        "28 Dec - 5 Jan": "28 Dec 2026 to 5 Jan 2027",
        "5 Jan - 12 Jan": "5 Jan 2027 to 12 Jan 2027",
        "5 Jan-12 Jan": "5 Jan 2027 to 12 Jan 2027",
        "Tue 5 - Thu 7 Jan": "5 Jan 2027 to 7 Jan 2027",
        "2027-01-05 - 2027-01-08": "5 Jan 2027 to 8 Jan 2027",
        "11/01/2027-15/01/2027": "11 Jan 2027 to 15 Jan 2027",
        "11.01.-15.01.2027": "11 Jan 2027 to 15 Jan 2027",
        "5-Jan-27": "5 Jan 2027",
        "2027-01-05 00:00:00": "5 Jan 2027",
        "Tue, Wed": "5 Jan 2027; 6 Jan 2027",
    },
    date: {
        "5. März 2027": "2027-03-05",
        "13/1/27": "2027-01-13",
        "1/13/2027": "2027-01-13",
        "Tue 5/1/2027": "2027-01-05",
    },
    span: {
        "31st March": "31 Mar 2028",
        "31 January": "31 Jan 2029",
        "end of February": "29 Feb 2028",
        "six weeks": "6 weeks",
        "within 3 business days": "3 working days",
        "24 hours": "24 h",
        "1h30": "1.5 h",
    },
    read_length: {
        "1h30": 5400,
        "six weeks": 42 * DAY,
        "4 min 30": 270,
        "1 hour and 15 minutes": 4500,
        "an hour and a half": 5400,
        "1½ h": 5400,
        "4:30": 270,
        "1:30 h": 5400,
        "PT3M25S": 205,
    },
    rest: {"11:00": 11 * HOUR, "11": 11 * HOUR, "660": 11 * HOUR, "0": 0},
    lunch: {"0:30": 1800, "30": 1800, "1": HOUR, "0.5": 1800, "1:00": HOUR, "45:00": 2700},
    price: {
        "$1,200.50": 1200.5,
        "1.200,50": 1200.5,
        "12k": 12_000,
        "£1.2m": 1_200_000,
        "17,50 €": 17.5,
        "CHF 1'200": 1200,
    },
    read_share: {
        "0.8": 0.8,
        "80": 0.8,
        "80 per cent": 0.8,
        "1 in 8": 0.125,
        "0.8%": 0.008,
        "0,3": 0.3,
        "1": 0.01,
    },
    loss: {"2": 0.02, "0.5": 0.005},
    promise: {
        "80% in 20 s": (0.8, 20, None),
        "80/20": (0.8, 20, None),
        "90% of calls answered within 1 min": (0.9, 60, "wait"),
        "0.95 done in 2 h": (0.95, 7200, "total"),
        "3 min": (None, 180, "wait"),
        "4,5 min": (None, 270, "wait"),
    },
    stream: {
        "Sales 150 a day": ("Sales", 150, DAY),
        "Sales, 1,200 calls/week": ("Sales", 1200, 7 * DAY),
        "60 Spanish": ("Spanish", 60, None),
        "Tier 2 40 an hour": ("Tier 2", 40, HOUR),
    },
}
ASKED = [
    (shifts, "8-12", ["8-12 h", "08:00-12:00"]),
    (hours, "Thu-Sat 6-11", ["Thu-Sat 06:00-11:00", "Thu-Sat 18:00-23:00"]),
    (hours, "Mon 8-8:30", ["Mon 08:00-08:30", "Mon 08:00-20:30"]),
    (lambda text: read_promise(text, MINUTE), "80/20", ["80/20 s", "80/20 min"]),
    (lambda text: read_promise(text, None), "80% in 20", ["80% in 20 s", "80% in 20 min"]),
    (hours, "Mon 8-9pm", ["Mon 08:00-21:00", "Mon 20:00-21:00"]),
    (hours, "Mon 09:00-05:00", ["Mon 9:00am-5:00am", "Mon 09:00-17:00"]),
    (
        hours,
        "Mon-Tue 9-17, Tue 18-20",
        ["Mon 09:00-17:00, Tue 18:00-20:00", "Mon 09:00-17:00, Tue 09:00-17:00 18:00-20:00"],
    ),
    (cannot, "Tue, Thu mornings", ["Tue; Thu 00:00-12:00", "Tue and Thu 00:00-12:00"]),
    (cannot, "Wed, after 3", ["Wed; 15:00-24:00", "Wed 15:00-24:00"]),
    (cannot_at_night, "Tue 2-4", ["Tue 02:00-04:00", "Tue 14:00-16:00"]),
    (leave, "1/2/2027", ["1 Feb 2027", "2 Jan 2027"]),
    (week, "4/5", ["0.8 FTE", "0.8 h"]),
    (week, "0.6", ["0.6 FTE", "0.6 h"]),
    (loss, "0.2", ["0.2%", "20%"]),
    (read_number, "27.000", ["27", "27000"]),
    (stream, "Tier 2 150", ["Tier: 2 150", "Tier 2: 150"]),
]
REFUSED = [
    (read_length, "4 min, 8 min", "give a time"),
    (read_length, "4 min or so", "“or” is not understood"),
    (read_number, "5²", "a number"),
    (read_number, "$5", "a number"),
    (hours, "Mon-Fri 9-17 in summer", "“in” is not understood"),
    (hours, "Mon-Fri 9-17, Sat", "both the days and their times"),
    (cannot, "every other Wed", "“other” is not understood"),
    (leave, "Wednesday, 5 January 2027", "5 Jan 2027 is a Tuesday"),
    (leave, "from 5 Jan", "give dates such as"),
    (cannot, "from Wed", "give days or times"),
    (leave, "30 Feb", "no such date"),
    (leave, "15-11 Jan", "runs forwards"),
    (week, "8 a day", "“a” is not understood"),
    (span, "10", "with its unit"),
    (stream, "150 a shift", "a name and a number"),
    (promise, "80% in 20 s on weekdays", "“on” is not understood"),
]


@pytest.mark.parametrize(
    ("read", "text", "meant"), [(read, *case) for read, cases in UNDERSTOOD.items() for case in cases.items()]
)
def test_it_is_understood(read, text, meant):
    assert read(text) == meant


@pytest.mark.parametrize(("read", "text", "readings"), ASKED)
def test_it_is_asked_about_and_each_answer_settles_it(read, text, readings):
    with pytest.raises(Ambiguous) as asked:
        read(text)
    assert list(asked.value.readings) == readings
    assert len({str(read(reading)) for reading in readings}) == len(readings)


@pytest.mark.parametrize(("read", "text", "cause"), REFUSED)
def test_it_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text)
