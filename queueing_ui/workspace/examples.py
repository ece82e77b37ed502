"""Worked cases that a user can load, by trade."""

from dataclasses import dataclass
from typing import Any

from queueing_core.text import WEEKDAYS
from queueing_ui.topics.compare.inputs import row_for
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.lessons.inputs import DOCTOR
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.operation.table import shaped_rows
from queueing_ui.workspace.sections import Workspace


@dataclass(frozen=True)
class Example:
    """It replaces everything but the currency and what is pinned, to which it may add."""

    trade: str
    title: str
    page: str
    story: str
    sections: dict[str, dict[str, Any]]

    def applied_to(self, workspace: Workspace) -> Workspace:
        workspace = workspace.afresh()
        for section, values in self.sections.items():
            if section == "compare":
                values = workspace.compare.with_first(values["scenarios"])
            elif section == "service":
                section, values = "line", workspace.inputs(DayInputs).setup.with_service(**values)
            workspace = workspace.changed(section, **values)
        return workspace


def _line(per_hour: float, minutes: float, servers: int | None, nouns: str, **more: Any) -> dict[str, Any]:
    words = dict(zip(("customers_are", "server_is", "servers_are"), nouns.split("/"), strict=True))
    line = {"period": "hour", "arrival_rate": per_hour, "service_seconds": minutes * 60, "servers": servers}
    return {"line": line | words | more}


def _worker(name: str, minutes: float, deviation: float) -> tuple[str, ...]:
    line = Line(
        period="hour", arrival_rate=2, service_seconds=minutes * 60, servers=1, service_cv=deviation / minutes
    )
    return row_for(name, line)


def _network(stations: list[tuple[str, ...]], routes: list[tuple[str, ...]], **more: Any) -> dict[str, Any]:
    return {"network": {"stations": stations, "routes": routes, "classes": (), **more}}


def _teams(
    streams: list[tuple[str, ...]], teams: list[tuple[str, ...]], skills: list[tuple[str, str]]
) -> dict[str, Any]:
    return {"teams": {"streams": streams, "teams": teams, "skills": skills}}


_PATIENTS = (7, 6, 5, 4, 4, 4, 5, 7, 11, 17, 21, 22, 21, 20, 19, 19, 19, 20, 21, 20, 17, 14, 11, 9)
_CALLS = _line(100, 3, 14, "calls/agent/agents", period="half hour", trade="calls")
_SALON, _CRIB = "clients/stylist/stylists", "mechanics/attendant/attendants"

_ALL = [
    Example(
        "Call centres",
        "100 calls in half an hour",
        "staffing",
        "100 calls a half hour take 3 minutes each; 80% should be answered in 20 seconds, "
        "with 30% shrinkage.",
        _CALLS | {"target": {"service_level": 0.8, "within_seconds": 20, "shrinkage": 0.3}},
    ),
    Example(
        "Call centres",
        "Village phone lines",
        "what_if",
        "A village's calls would keep 8.108 lines busy. It has 15, and a call that finds none free is lost.",
        _line(162.16, 3, 15, "calls/line/lines", waiting_places=0)
        | {"target": {"service_level": None, "max_p_block": 0.011}},
    ),
    Example(
        "Shops",
        "Hair salon",
        "what_if",
        "Two clients an hour walk in, and the one stylist takes 20 minutes over each.",
        _line(2, 20, 1, _SALON),
    ),
    Example(
        "Shops",
        "Salon with room for 3",
        "what_if",
        "The same salon has two waiting chairs. Whoever finds them taken goes elsewhere.",
        _line(2, 20, 1, _SALON, capacity=3),
    ),
    Example(
        "Shops",
        "Shoe repair",
        "what_if",
        "Three pairs come in every two hours. A repair takes 30 minutes, with a standard deviation of 20.",
        _line(1.5, 30, 1, "pairs/cobbler/cobblers", service_cv=2 / 3),
    ),
    Example(
        "Workshops",
        "Tool crib",
        "what_if",
        "Two mechanics a minute come for tools, and each of two attendants needs 40 seconds for one. "
        "Try one attendant.",
        _line(2, 2 / 3, 2, _CRIB, period="minute"),
    ),
    Example(
        "Workshops",
        "A second attendant?",
        "staffing",
        "An attendant costs 10 an hour, and every mechanic at the counter costs 15 an hour in lost work.",
        _line(15, 3, 1, _CRIB)
        | {
            "target": {"service_level": None, "within_seconds": 120},
            "costs": {"wage": 10, "waiting": 15, "charged": "system"},
        },
    ),
    Example(
        "Workshops",
        "Ten machines",
        "what_if",
        "Each of ten machines runs 20 minutes between faults, and one of two repairers mends it in 5. "
        "A repairer costs 20 an hour, and a stopped machine 60.",
        _line(3, 5, 2, "machines/repairer/repairers", population=10, trade="machines")
        | {"costs": {"wage": 20, "waiting": 60, "charged": "system"}},
    ),
    Example(
        "Workshops",
        "Fast or steady worker",
        "compare",
        "Two jobs an hour. One applicant takes 24 minutes, give or take 20; the other 25, give or take 2.",
        {
            "compare": {"scenarios": (_worker("Fast", 24, 20), _worker("Steady", 25, 2))},
            "target": {"service_level": None, "within_seconds": 1800},
        },
    ),
    Example(
        "Public services",
        "Licence bureau",
        "what_if",
        "50 applicants an hour need 12 minutes each. Twenty clerks are idle half the time: how few would do?",
        _line(50, 12, 20, "applicants/clerk/clerks"),
    ),
    Example(
        "Computing",
        "Online service",
        "what_if",
        "500 users an hour sign in and stay for 3 hours. How many must the service hold at once?",
        _line(500, 180, None, "users/connection/connections"),
    ),
    Example(
        "Classroom",
        "The blow-up",
        "blow_up",
        "One server handles 10 an hour. Demand starts at 5 and grows by a fifth at a time.",
        {"blow_up": {"load": 0.864}},
    ),
    Example(
        "Classroom",
        "Three servers or one fast one",
        "pooling",
        "Five customers a minute meet three servers who handle two each, or one who handles six.",
        {"pooling": {}},
    ),
    Example(
        "Shops",
        "Discount store",
        "network",
        "Of 80 shoppers an hour, 40% help themselves and 60% ask one of three clerks. All pay at one till.",
        _network(
            [
                ("Self-service", "32", "10 min", "unlimited"),
                ("Clerks", "48", "3 min", "3"),
                ("Cashier", "", "40 s", "1"),
            ],
            [("Self-service", "Cashier", "100%"), ("Clerks", "Cashier", "100%")],
        ),
    ),
    Example(
        "Public services",
        "Licence office",
        "network",
        "58 drivers an hour check in; 15% sit a written test; everyone is photographed.",
        {"network": {}},
    ),
    Example(
        "Factories",
        "Candy line",
        "network",
        "Three machines in a row, with room for 1,000 pieces before the second and the third. "
        "The first never runs out, and the last packs 50 pieces to a box.",
        _network(
            [
                ("Making", "endless", "10 s", "1", "0.5"),
                ("Wrapping", "", "12 s", "1", "0.5", "1001"),
                ("Boxing", "", "550 s", "1", "0.5", "1001", "", "50"),
            ],
            [("Making", "Wrapping", "100%"), ("Wrapping", "Boxing", "100%")],
        ),
    ),
    Example(
        "Factories",
        "Trucks between shovel and crusher",
        "network",
        "Nine trucks are loaded by two shovels, drive 20 minutes, and unload at one crusher.",
        _network(
            [
                ("Shovel", "", "5 min", "2"),
                ("Road", "", "20 min", "unlimited"),
                ("Crusher", "", "3 min", "1"),
            ],
            [("Shovel", "Road", "100%"), ("Road", "Crusher", "100%"), ("Crusher", "Shovel", "100%")],
            population=9,
        ),
    ),
    Example(
        "Call centres",
        "A day of calls",
        "day",
        "1,200 calls of 8 minutes come in two peaks between 08:00 and 20:00.",
        {"day": {}},
    ),
    Example(
        "Health",
        "An emergency room round the clock",
        "day",
        "Made-up arrivals, an hour with each patient, and 80% to be seen within 15 minutes.",
        {
            "operation": {
                "demand": [(f"{hour:02}:00", count) for hour, count in enumerate(_PATIENTS)],
                "cyclic": True,
            },
            "service": {"service_seconds": 3600},
            "target": {"service_level": 0.8, "within_seconds": 900},
        },
    ),
    Example(
        "Shops",
        "Seven people at a counter",
        "rota",
        "Made-up customers of 5 minutes each, 80% to be served within 3, and seven staff with their "
        "own hours.",
        {
            "operation": {
                "demand": shaped_rows(170, "lunch", 9 * 3600, 18 * 3600, 3600),
                "hours": "Mon-Sat 9-18",
            },
            "service": {"service_seconds": 300},
            "target": {"service_level": 0.8, "within_seconds": 180},
            "rota": {
                "question": "people",
                "people": [
                    {"name": "Full-timer 1"},
                    {"name": "Full-timer 2", "cannot": "Wed"},
                    {"name": "Full-timer 3", "hours": "30-36"},
                    {"name": "Part-timer 1", "hours": "22-30", "cannot": "Sat"},
                    {"name": "Part-timer 2", "hours": "16-20", "cannot": "Sat; after 15:00"},
                    {"name": "Part-timer 3", "hours": "12-20", "days": "Wed-Sat"},
                    {"name": "Student", "hours": "8-16", "days": "Fri-Sat"},
                ],
            },
        },
    ),
    Example(
        "Health",
        "Doctor's appointments",
        "little",
        "A patient is due every 10 minutes. Most take 9 and one in ten takes 12, "
        "so the doctor is 93% busy in the long run. Here are five of them.",
        {"little": DOCTOR},
    ),
    Example(
        "Health",
        "A day of appointments",
        "what_if",
        "A patient comes every 10 minutes, on time. Visits take 9.3 minutes, with a standard deviation "
        "of 0.9.",
        _line(6, 9.3, 1, "patients/doctor/doctors", arrival_cv=0, service_cv=0.9 / 9.3),
    ),
    Example(
        "Call centres",
        "Next year's hires",
        "hiring",
        "27,000 calls a month grow by 3% a month and peak in November. Of 52 people, 4% leave each month.",
        {
            "hiring": {
                "growth": 0.03,
                "attrition": 0.04,
                "staff": 52,
                "season": 0.1,
                "peak_month": "November",
                "lead": 1,
                "ramp": "0%, 60%, 90%",
                "max_class": 10,
                "hiring_cost": 2500,
                "max_overtime": 0.05,
                "by_period": [("August", "", "", "38%")],
            },
            "operation": {"volume": 27_000, "hours": "Mon-Sun 8-20", "week_hours": 40},
            "service": {"service_seconds": 480},
            "target": {"service_level": 0.8, "within_seconds": 20, "shrinkage": 0.3},
            "costs": {"wage": 22},
        },
    ),
    Example(
        "Health",
        "Nurses for a growing clinic",
        "hiring",
        "3,000 visits a month take 20 minutes each, with more in winter. A nurse takes three months to find.",
        {
            "hiring": {
                "growth": 0.015,
                "attrition": 0.015,
                "staff": 13,
                "season": 0.12,
                "peak_month": "January",
                "first_month": "April",
                "lead": 3,
                "ramp": "50%",
                "hiring_cost": 6000,
                "max_overtime": 0.05,
            },
            "operation": {"volume": 3000, "hours": "Mon-Fri 8-18", "week_hours": 37.5},
            "service": {"service_seconds": 1200},
            "target": {"service_level": 0.8, "within_seconds": 900, "shrinkage": 0.22},
            "costs": {"wage": 42},
        },
    ),
    Example(
        "Call centres",
        "Support in two languages",
        "teams",
        "Those who speak Spanish cost more, and take English calls when none of their own are waiting.",
        _teams(
            [("English", "240", "5 min"), ("Spanish", "60", "5 min")],
            [
                ("English desk", "23", "English", "", "", "", "20"),
                ("Bilingual desk", "8", "Spanish", "yes", "", "", "23"),
            ],
            [("Bilingual desk", "English")],
        )
        | {"target": {"service_level": 0.8, "within_seconds": 20}},
    ),
    Example(
        "Public services",
        "Airline check-in",
        "teams",
        "One business desk and three economy. The business desk takes economy passengers when it is idle.",
        _teams(
            [
                ("Business", "6", "3 min", "", "", "", "80%", "3 min"),
                ("Economy", "54", "3 min", "", "", "", "80%", "10 min"),
            ],
            [("Business desk", "1", "Business", "yes"), ("Economy desks", "3", "Economy")],
            [("Business desk", "Economy")],
        ),
    ),
    Example(
        "Health",
        "Triage at a clinic",
        "teams",
        "Five clinicians see everyone, the urgent first. Clear the priorities to see what that does to "
        "the rest.",
        _teams(
            [
                ("Urgent", "2", "20 min", "", "", "2", "90%", "10 min"),
                ("Soon", "4", "20 min", "", "", "1", "80%", "15 min"),
                ("Routine", "6.5", "20 min", "", "", "", "80%", "1 h"),
            ],
            [("Clinicians", "5")],
            [("Clinicians", "Urgent"), ("Clinicians", "Soon"), ("Clinicians", "Routine")],
        ),
    ),
    Example(
        "Call centres",
        "A pile of emails",
        "backlog",
        (
            "900 emails are waiting and 400 come each working day. Each takes 12 minutes, and is due in 24 "
            "hours."
        ),
        {
            "backlog": {
                "waiting": 900,
                "arrivals": 400,
                "service_seconds": 720,
                "deadline": "24 h",
                "by": "2 weeks",
            },
            "operation": {"hours": "Mon-Fri 9-17"},
        },
    ),
    Example(
        "Health",
        "A waiting list",
        "backlog",
        "1,200 are on the list and 30 join a week. It has to be down to 390 in 26 weeks.",
        {
            "backlog": {
                "waiting": 1200,
                "arrivals": 30,
                "per": "week",
                "plan_in": "count",
                "size": 390,
                "by": "26 weeks",
            }
        },
    ),
    Example(
        "Health",
        "A fully booked day",
        "appointments",
        "One doctor sees 32 patients, booked 15 minutes apart. Each takes 15 minutes on average.",
        {
            "appointments": {
                "length_seconds": 28800,
                "service_seconds": 900,
                "service_cv": 0.385,
                "slot_seconds": 900,
            }
        },
    ),
    Example(
        "Health",
        "Beds through the week",
        "day",
        "A ward admits 7.2 on weekdays and 3 at weekends, for 4 days each, and may turn 5% away.",
        {
            "line": _line(0.25, 5760, 30, "patients/bed/beds", trade="beds", waiting_places=0)["line"],
            "target": {"max_p_block": 0.05},
            "operation": {
                "demand": [(f"{day[:3]} 00:00", "3" if day.startswith("S") else "7.2") for day in WEEKDAYS],
                "cyclic": True,
            },
        },
    ),
    Example(
        "Computing",
        "A pool with a time-out",
        "staffing",
        (
            "360 requests a second each hold one of 40 connections for 100 ms, and time out after waiting "
            "250 ms."
        ),
        _line(
            360,
            0.1 / 60,
            40,
            "requests/connection/connections",
            period="second",
            trade="computer",
            timeout_seconds=0.25,
        )
        | {"target": {"max_p_abandon": 0.001}},
    ),
    Example(
        "Classroom",
        "A sample path",
        "little",
        "Five customers and one server, watched for 20 minutes.",
        {"little": {}},
    ),
    Example(
        "Classroom",
        "Balking",
        "birth_death",
        "Half are put off by one person inside, three quarters by two, and everyone by three.",
        {"birth_death": {}},
    ),
]
_TRADES = (
    "Call centres",
    "Shops",
    "Health",
    "Public services",
    "Workshops",
    "Factories",
    "Computing",
    "Classroom",
)
EXAMPLES = {
    example.title: example for example in sorted(_ALL, key=lambda example: _TRADES.index(example.trade))
}
