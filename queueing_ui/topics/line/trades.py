"""Each trade's own words."""

from collections.abc import Mapping
from typing import NamedTuple

from queueing_ui.kit.numbers import HOUR


class Trade(NamedTuple):
    """`terms` replace the general wording. Where servers are not `people`, nothing is said of leave."""

    title: str
    customers: str = "customers"
    server: str = "server"
    servers: str = "servers"
    terms: Mapping[str, str] = {}
    people: bool = True
    shows_theory: bool = False


PLAIN = Trade("Anything, without symbols")  # for a line that has no trade
TRADES = {
    "general": Trade("Anything", shows_theory=True),
    "calls": Trade(
        "Calls or chats",
        "calls",
        "agent",
        "agents",
        {
            "Service time": "Handle time",
            "Served": "Answered",
            "Give up": "Hang up",
            "Giving up": "Hanging up",
            "Giving up at most": "Hanging up at most",
            "Utilization": "Occupancy",
            "Utilization at most": "Occupancy at most",
            "Room": "Lines",
            "Time-out": "Overflows after",
            "Turned away": "Blocked",
            "Turned away at most": "Blocked at most",
            "Cost per lost customer": "Cost per lost call",
            "Revenue per customer": "Revenue per call",
        },
    ),
    "shop": Trade(
        "A counter or shop",
        "customers",
        "counter",
        "counters",
        {
            "Service time": "Time at the counter",
            "Give up": "Walk out",
            "Giving up": "Walking out",
            "Giving up at most": "Walking out at most",
            "Utilization": "Time busy",
        },
    ),
    "clinic": Trade(
        "A clinic",
        "patients",
        "clinician",
        "clinicians",
        {
            "Service time": "Time with each",
            "Served": "Seen",
            "Give up": "Leave unseen",
            "Giving up": "Leaving unseen",
            "Giving up at most": "Leaving unseen at most",
            "Utilization": "Time busy",
            "Cost per lost customer": "Cost per lost patient",
            "Revenue per customer": "Revenue per patient",
        },
    ),
    "beds": Trade(
        "Beds, lines or places with no waiting",
        "arrivals",
        "bed",
        "beds",
        {
            "Service time": "Length of stay",
            "Served": "Admitted",
            "Utilization": "Occupancy",
            "Utilization at most": "Occupancy at most",
            "In the system": "In use",
            "Pay per hour": "Cost of one for an hour",
            "Cost per lost customer": "Cost of turning one away",
            "Revenue per customer": "Revenue per stay",
        },
        people=False,
    ),
    "machines": Trade(
        "Machines that break down",
        "machines",
        "repairer",
        "repairers",
        {
            "Arrivals": "Breakdowns",
            "Member": "Machine",
            "Population": "Machines",
            "Service time": "Repair time",
            "Service variability": "Repair variability",
            "Served": "Started",
            "Utilization": "Time busy",
            "In the system": "Machines down",
            "Total time": "Time down",
            "Outside": "Machines running",
            "Cost per hour waited": "Cost of an hour down",
        },
    ),
    "computer": Trade(
        "A computer service",
        "requests",
        "worker",
        "workers",
        {
            "Service time": "Processing time",
            "Served": "Started",
            "Give up": "Time out",
            "Giving up": "Timing out",
            "Giving up at most": "Timing out at most",
            "Turned away": "Rejected",
            "Turned away at most": "Rejected at most",
            "Total time": "Response time",
            "In the system": "In flight",
            "Pay per hour": "Cost per worker-hour",
            "Cost per lost customer": "Cost per lost request",
            "Revenue per customer": "Revenue per request",
            "Minimum at work": "Fewest workers",
        },
        people=False,
    ),
    "class": Trade("A class", shows_theory=True),
}

VISITS = (60, 3 * HOUR)
