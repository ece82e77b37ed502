"""Simulated customers for the animation. Times are in mean service times."""

from typing import Any

import numpy as np

from queueing_core import Station
from queueing_core.models import own_lines
from queueing_core.simulation import Lines, follow

MOST_SERVERS = 8
_SERVICES = 150  # how long a film is


def _film(
    title: str, load: float, servers: int, service_cv: float, arrival_cv: float, lines: Lines = "shared"
) -> dict[str, Any]:
    servers = min(servers, MOST_SERVERS)
    station = Station(
        arrival_rate=load * servers,
        service_rate=1,
        servers=servers,
        service_cv=service_cv,
        arrival_cv=arrival_cv,
    )
    trace = follow(own_lines(station, lines), max(round(_SERVICES * station.arrival_rate), 10), seed=3)
    times = np.nan_to_num(
        np.column_stack([trace[name] for name in ("arrival", "start", "end", "line")]), nan=1e9
    )
    return {
        "title": title,
        "servers": servers,
        "lines": 1 if lines == "shared" else servers,
        "customers": times.round(3).tolist(),
    }


def timing(load: float, servers: int, service_cv: float) -> list[dict[str, Any]]:
    return [_film("Clockwork", load, servers, 0, 0), _film("Random timing", load, servers, service_cv, 1)]


def lines(load: float, servers: int, rule: Lines) -> list[dict[str, Any]]:
    """One seed gives both films the very same arrivals and service times."""
    return [_film("One shared line", load, servers, 1, 1), _film("A line each", load, servers, 1, 1, rule)]
