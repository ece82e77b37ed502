"""Simulated customers for the animation. Times are in mean service times."""

from typing import Any, cast

import numpy as np

from queueing_core import Station
from queueing_core.models import own_lines
from queueing_core.simulation import Lines, follow
from queueing_ui.kit.blocks import Film
from queueing_ui.topics.lessons.inputs import BlowUpInputs, PoolingInputs

_MOST_SERVERS = 8
_SERVICES = 150  # how long a film is
_KEY = f"Orange is waiting, blue is being served. Simulated, with at most {_MOST_SERVERS} servers."


def _film(
    title: str, load: float, servers: int, service_cv: float, arrival_cv: float, lines: Lines = "shared"
) -> dict[str, Any]:
    servers = min(servers, _MOST_SERVERS)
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


def timing(inputs: BlowUpInputs) -> Film:
    now = inputs.lesson
    both = [
        _film("Clockwork", now.load, now.servers, 0, 0),
        _film("Random timing", now.load, now.servers, now.service_cv, 1),
    ]
    caption = f"The same customers at the same average pace; only the timing differs. {_KEY}"
    return Film(both, now.service_seconds, caption)


def lines(inputs: PoolingInputs) -> Film:
    """One seed gives both lines the very same arrivals and service times."""
    now = inputs.lesson
    both = [
        _film("One shared line", now.load, now.servers, 1, 1),
        _film("A line each", now.load, now.servers, 1, 1, cast(Lines, now.rule)),
    ]
    return Film(both, now.service_seconds, f"The very same customers and service times on both sides. {_KEY}")
