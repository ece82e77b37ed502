"""Desks that leave cross-training a choice: one for each stream alone, and one with every skill."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from queueing_core.base.errors import InputError
from queueing_core.teams.centre import Centre, DetailedTeam


class Desks(NamedTuple):
    """Places among a centre's teams. `alone` is by stream."""

    alone: tuple[int, ...]
    trained: int


def desks_of(centre: Centre) -> Desks | None:
    """None unless the teams are just such desks."""
    names = [stream.name for stream in centre.streams]
    places = {frozenset(team.skills): at for at, team in enumerate(centre.teams)}
    wanted = [*(frozenset([name]) for name in names), frozenset(names)]
    if len(centre.teams) != len(wanted) or len(names) < 2 or places.keys() != set(wanted):
        return None
    *alone, trained = (places[skills] for skills in wanted)
    return Desks(tuple(alone), trained)


def plain_desks(streams: Sequence[str]) -> tuple[DetailedTeam, ...]:
    """With nobody at them yet. The cross-trained are tried last, and favour no stream."""
    alone = tuple(_desk_for(stream) for stream in streams)
    if len(streams) < 2:
        return alone
    return (*alone, DetailedTeam(name="Cross-trained", servers=0, skills=streams))


def _desk_for(stream: str) -> DetailedTeam:
    return DetailedTeam(name=f"{stream} only", servers=0, skills=[stream], own=stream)


def missing_desks(centre: Centre) -> tuple[DetailedTeam, ...]:
    """An empty desk for each stream that has no team to itself, at the lowest pay of any team."""
    served_alone = {team.skills[0] for team in centre.teams if len(team.skills) == 1}
    pay, taken = min(team.pay for team in centre.teams), {team.name for team in centre.teams}
    desks = []
    for stream in centre.streams:
        if stream.name not in served_alone:
            desk = replace(_desk_for(stream.name), pay=pay)
            while desk.name in taken:
                desk = replace(desk, name=f"{desk.name} (new)")
            desks.append(desk)
    return tuple(desks)


def with_every_desk(centre: Centre) -> Centre:
    """The missing ones come first, so that arrivals try them before anyone who is cross-trained."""
    return replace(centre, teams=(*missing_desks(centre), *centre.teams))


def as_desks(centre: Centre) -> tuple[Centre, Desks]:
    """The centre's own teams, with their speeds and rules, if adding the missing desks is all that it takes.
    Otherwise plain desks."""
    for teams in (with_every_desk(centre).teams, plain_desks([stream.name for stream in centre.streams])):
        if desks := desks_of(option := replace(centre, teams=teams)):
            return option, desks
    raise InputError("Streams", ..., "cross-training takes at least two")
