"""Worked cases for What if."""

from typing import Any

from queueing_ui.kit.topic import Example


def a_line(per_hour: float, minutes: float, servers: int | None, nouns: str, **more: Any) -> dict[str, Any]:
    words = dict(zip(("customers_are", "server_is", "servers_are"), nouns.split("/"), strict=True))
    line = {"period": "hour", "arrival_rate": per_hour, "service_seconds": minutes * 60, "servers": servers}
    return {"line": line | words | more}


_SALON = "clients/stylist/stylists"
CRIB = "mechanics/attendant/attendants"
EXAMPLES = (
    Example(
        "Call centres",
        "Village phone lines",
        "A village's calls would keep 8.108 lines busy. It has 15, and a call that finds none free is lost.",
        a_line(162.16, 3, 15, "calls/line/lines", waiting_places=0)
        | {"target": {"service_level": None, "max_p_block": 0.011}},
    ),
    Example(
        "Shops",
        "Hair salon",
        "Two clients an hour walk in, and the one stylist takes 20 minutes over each.",
        a_line(2, 20, 1, _SALON),
    ),
    Example(
        "Shops",
        "Salon with room for 3",
        "The same salon has two waiting chairs. Whoever finds them taken goes elsewhere.",
        a_line(2, 20, 1, _SALON, capacity=3),
    ),
    Example(
        "Shops",
        "Shoe repair",
        "Three pairs come in every two hours. A repair takes 30 minutes, with a standard deviation of 20.",
        a_line(1.5, 30, 1, "pairs/cobbler/cobblers", service_cv=2 / 3),
    ),
    Example(
        "Workshops",
        "Tool crib",
        "Two mechanics a minute come for tools, and each of two attendants needs 40 seconds for one. "
        "Try one attendant.",
        a_line(2, 2 / 3, 2, CRIB, period="minute"),
    ),
    Example(
        "Workshops",
        "Ten machines",
        "Each of ten machines runs 20 minutes between faults, and one of two repairers mends it in 5. "
        "A repairer costs 20 an hour, and a stopped machine 60.",
        a_line(3, 5, 2, "machines/repairer/repairers", population=10, trade="machines")
        | {"costs": {"wage": 20, "waiting": 60, "charged": "system"}},
    ),
    Example(
        "Public services",
        "Licence bureau",
        "50 applicants an hour need 12 minutes each. Twenty clerks are idle half the time: how few would do?",
        a_line(50, 12, 20, "applicants/clerk/clerks"),
    ),
    Example(
        "Computing",
        "Online service",
        "500 users an hour sign in and stay for 3 hours. How many must the service hold at once?",
        a_line(500, 180, None, "users/connection/connections"),
    ),
    Example(
        "Health",
        "A day of appointments",
        "A patient comes every 10 minutes, on time. Visits take 9.3 minutes, with a standard deviation "
        "of 0.9.",
        a_line(6, 9.3, 1, "patients/doctor/doctors", arrival_cv=0, service_cv=0.9 / 9.3),
    ),
)
