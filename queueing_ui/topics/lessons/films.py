"""Simulated customers for the animation. Times are in mean service times."""

from dataclasses import replace
from typing import Any, cast

import numpy as np

from queueing_core import Station
from queueing_core.models import own_lines
from queueing_core.simulation import Lines, follow
from queueing_ui.kit.blocks import Film
from queueing_ui.topics.lessons.inputs import BlowUpInputs, PoolingInputs

_MOST_SERVERS = 8
_HIGHEST_LOAD = 2  # past which a film shows only a line that runs off the screen
_SERVICES = 150  # how long a film is
_KEY = f"Orange is waiting, blue is being served. Simulated, with at most {_MOST_SERVERS} servers."


def _film(title: str, station: Station, lines: Lines = "shared") -> dict[str, Any]:
    trace = follow(own_lines(station, lines), max(round(_SERVICES * station.arrival_rate), 10), seed=3)
    times = np.nan_to_num(
        np.column_stack([trace[name] for name in ("arrival", "start", "end", "line")]), nan=1e9
    )
    return {
        "title": title,
        "servers": station.servers,
        "lines": 1 if lines == "shared" else station.servers,
        "customers": times.round(3).tolist(),
    }


def _team(load: float, servers: int) -> Station:
    servers = min(servers, _MOST_SERVERS)
    return Station(arrival_rate=min(load, _HIGHEST_LOAD) * servers, service_rate=1, servers=servers)


def timing(inputs: BlowUpInputs) -> Film:
    now = inputs.lesson
    team = _team(now.load, now.servers)
    both = [
        _film("Clockwork", replace(team, service_cv=0, arrival_cv=0)),
        _film("Random timing", replace(team, service_cv=now.service_cv)),
    ]
    caption = f"The same average pace. Under Clockwork, both arrivals and service are regular. {_KEY}"
    return Film(both, now.service_seconds, caption)


def lines(inputs: PoolingInputs) -> Film:
    """One seed gives all three the very same arrivals and the same work."""
    now = inputs.lesson
    team = _team(now.load, now.servers)
    speed = team.servers or 1
    films = [
        _film("One shared line", team),
        _film(f"One server, {speed}× as fast", replace(team, servers=1, service_rate=speed)),
        _film("A line each", team, cast(Lines, now.rule)),
    ]
    return Film(
        films, now.service_seconds, f"The very same customers, with the same work, in all three. {_KEY}"
    )
