"""How much of pooling's gain a few skills bring."""

from queueing_core.base import work
from queueing_core.base.station import Station
from queueing_core.teams.centre import Centre, DetailedTeam, Stream
from queueing_core.teams.solver import FULL, evaluate


def waits_by_skills(station: Station, teams: int, skills: list[int]) -> dict[int, float]:
    """The mean wait in so many copies of a line, when each team also learns the next few teams' work."""
    names = [f"line {at}" for at in range(teams)]
    streams = tuple(
        Stream(name=name, arrival_rate=station.arrival_rate, service_rate=station.service_rate)
        for name in names
    )
    found = {}
    for count in work.steps(skills):
        chain = tuple(
            DetailedTeam(
                name=name, servers=station.servers or 1, skills=(names * 2)[at : at + count], own=name
            )
            for at, name in enumerate(names)
        )
        result = evaluate(Centre(streams=streams, teams=chain), FULL // 3)
        found[count] = sum(own.Wq for own in result.streams.values()) / teams
    return found
