"""The next best move: one more person, or one more skill."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.limits import MAX_TEAM_SERVERS
from queueing_core.staffing.target import Target
from queueing_core.teams.centre import Centre, TeamsPerformance
from queueing_core.teams.solver import TRIAL, evaluate
from queueing_core.teams.trials import misses

_MOST_OF_A_KIND = 10


class Move(NamedTuple):
    """One more in `team` or, with a `skill`, one of it learning that. Neither is staying as we are.
    `shortfall` adds up how far the streams miss their targets, and `wait` is everyone's average."""

    team: str
    skill: str
    on_target: int
    shortfall: float
    wait: float


def next_moves(centre: Centre, targets: Sequence[Target]) -> list[Move]:
    """Best first, all on the same customers."""
    rates = np.array([stream.arrival_rate for stream in centre.streams])

    def move(team: str, skill: str, result: TeamsPerformance) -> Move:
        missed, waits = misses(result, targets), [own.Wq for own in result.streams.values()]
        wait = float(rates @ np.nan_to_num(waits) / (rates.sum() or 1))
        return Move(team, skill, int((missed <= 0).sum()), float(np.maximum(missed, 0).sum()), wait)

    now = evaluate(centre, TRIAL)
    options = work.steps(list(_options(centre, now, misses(now, targets))))
    moves = [
        move("", "", now),
        *(move(team, skill, evaluate(option, TRIAL)) for team, skill, option in options),
    ]
    return sorted(moves, key=lambda each: (round(each.shortfall, 3), each.wait))


def _options(centre: Centre, now: TeamsPerformance, missed: np.ndarray) -> Iterator[tuple[str, str, Centre]]:
    """For the streams that do worst: another of those who serve them, or help from the least busy."""
    teams, serves = centre.teams, centre.speeds > 0
    for at in np.argsort(-np.where(serves, missed, -2).max(axis=1), kind="stable")[:_MOST_OF_A_KIND]:
        if teams[at].servers < MAX_TEAM_SERVERS:
            yield teams[at].name, "", centre.with_sizes(team.servers + (team is teams[at]) for team in teams)
    used = np.array([now.teams[team.name].utilization for team in teams])
    learners = sorted(
        np.argwhere(~serves & (np.array(centre.sizes) > 0)[:, None]).tolist(),
        key=lambda pair: used[pair[0]] - missed[pair[1]],
    )
    for at, stream in learners[:_MOST_OF_A_KIND]:
        team, skill = teams[at], centre.streams[stream].name
        trained = replace(team, name=f"{team.name} + {skill}", servers=1, skills=[*team.skills, skill])
        rest = replace(team, servers=team.servers - 1)
        yield team.name, skill, replace(centre, teams=(*teams[:at], rest, *teams[at + 1 :], trained))
