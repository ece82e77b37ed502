"""The groups of streams and teams that reduce to a formula."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from queueing_core.base.performance import Floats, Waits, waits_of
from queueing_core.base.service import CONSTANT
from queueing_core.base.station import Station, offered_load
from queueing_core.models.exponential import solve_exponential
from queueing_core.models.inversion import Complexes, inverted
from queueing_core.models.solver import solve_by_formula
from queueing_core.teams.centre import Centre, Stream, StreamPerformance, TeamPerformance, station_of


class Solved(NamedTuple):
    streams: dict[str, StreamPerformance]
    teams: dict[str, TeamPerformance]


def by_formula(centre: Centre) -> Solved:
    """Those that have one. Groups that share no team do not affect each other, unless they share the room."""
    found = Solved({}, {})
    for group in _groups(centre) if centre.room is None else ():
        if solved := _one_pool(group):
            found.streams.update(solved.streams)
            found.teams.update(solved.teams)
    return found


def _groups(centre: Centre) -> Iterator[Centre]:
    serves = (centre.speeds > 0) & (np.array(centre.sizes) > 0)[:, None]
    linked = np.linalg.matrix_power(1.0 * (serves.T @ serves), len(centre.streams)) > 0
    for members in np.unique(linked[linked.any(axis=1)], axis=0):
        streams = tuple(stream for stream, is_in in zip(centre.streams, members, strict=True) if is_in)
        teams = tuple(team for team, row in zip(centre.teams, serves, strict=True) if row[members].any())
        yield Centre(streams=streams, teams=teams)


def _one_pool(group: Centre) -> Solved | None:
    speed = float(group.speeds[0, 0])
    alike = (group.speeds == speed).all() and not group.delays.any()
    if not alike or (len(group.streams) > 1 and group.owns.any() and len(group.teams) > 1):
        return None
    if len(group.streams) > 1 and np.isinf(group.ranks).any():
        return None
    streams = [replace(stream, service_rate=stream.service_rate * speed) for stream in group.streams]
    stations = {replace(station_of(stream, group.people), arrival_rate=0) for stream in streams}
    station = replace(
        station_of(streams[0], group.people), arrival_rate=sum(each.arrival_rate for each in streams)
    )
    is_exponential, patient = station.service_cv == 1, not any(each.mean_patience for each in streams)
    if len(group.teams) > 1 and not is_exponential:
        return None
    if len(stations) == len({stream.priority for stream in streams}) == 1:
        if (result := solve_by_formula(station)) is None:
            return None
        alike_for_all = StreamPerformance(
            Wq=result.Wq,
            p_wait=result.p_wait,
            p_abandon=result.p_abandon,
            basis=result.basis,
            _waits=waits_of(result),
        )
        found = dict.fromkeys((stream.name for stream in streams), alike_for_all)
    elif patient and (group.people == 1 or (len(stations) == 1 and is_exponential)):
        found = _by_priority(streams, station)
    else:
        return None
    loads = {
        each.name: each.arrival_rate / each.service_rate * (1 - found[each.name].p_abandon)
        for each in streams
    }
    return Solved(found, _teams_in_turn(group, station, loads))


def _by_priority(streams: list[Stream], station: Station) -> dict[str, StreamPerformance]:
    """Cobham's formula. While all c are busy, exponential servers behave as one that is c times as fast."""
    servers = station.servers or 1
    rates, means, cvs, priorities = np.array(
        [
            (each.arrival_rate, 1 / each.service_rate / servers, each.service_cv, each.priority)
            for each in streams
        ]
    ).T
    load = float(rates @ means)
    p_wait = load if servers == 1 else solve_exponential(station).p_wait
    found = {}
    for stream in streams:
        ahead, level = priorities > stream.priority, priorities == stream.priority
        spare = 1 - (rates * means)[ahead].sum(), 1 - (rates * means)[ahead | level].sum()
        factor = p_wait / load if load else 0.0
        wait = factor * float(rates @ (means**2 * (1 + cvs**2)) / 2 / spare[0] / spare[1])
        waits = _PriorityWaits(rates, means, cvs, ahead, level, factor)
        found[stream.name] = StreamPerformance(
            Wq=wait, p_wait=p_wait, p_abandon=0.0, basis="exact", _waits=waits
        )
    return found


@dataclass(frozen=True, eq=False)
class _PriorityWaits(Waits):
    """At one server, times `factor`. The work found is stretched by all that arrives `ahead` meanwhile."""

    rates: Floats
    means: Floats
    cvs: Floats
    ahead: np.ndarray
    level: np.ndarray
    factor: float

    def _interrupting(self, s: Complexes) -> tuple[Complexes, Complexes]:
        """λ (1 - E exp(-s × service)) and its slope: [s, stream]."""
        variance, x = np.maximum(self.cvs, CONSTANT) ** 2, s[:, None] * self.means
        rest = -special.expm1(-special.log1p(variance * x) / variance)
        return self.rates * rest, self.rates * self.means * (1 - rest) / (1 + variance * x)

    def _transform(self, s: Complexes) -> Complexes:
        stretched = s + self.rates[self.ahead].sum()
        for _ in range(60):  # Newton's method on the busy period's equation
            values, slopes = self._interrupting(stretched)
            step = (stretched - s - values @ self.ahead) / (1 - slopes @ self.ahead)
            stretched = stretched - step
            if np.abs(step / stretched).max() < 1e-14:
                break
        values, _ = self._interrupting(stretched)
        top = (1 - self.rates @ self.means) * stretched + values @ ~(self.ahead | self.level)
        return (1 - top / (s - values @ self.level)) / s

    def longer_than(self, t: float) -> float:
        load = float(self.rates @ self.means)
        if t < 1e-12 * self.means.min():
            return self.factor * load
        more_terms = int(40 / max(self.cvs.min(), 0.02)) * (self.cvs.min() < 1)
        return self.factor * min(max(inverted(self._transform, t, more_terms), 0.0), load)


def _teams_in_turn(group: Centre, station: Station, loads: dict[str, float]) -> dict[str, TeamPerformance]:
    """While nobody waits, teams that are tried in turn fill up like the first lines of an Erlang B group."""
    total, teams = sum(loads.values()), sorted(group.teams, key=lambda team: team.own not in loads)
    reached = np.cumsum([team.servers for team in teams]).tolist()
    busy = [total]
    if len(teams) > 1:
        carried = [
            offered_load(station)
            * (1 - solve_exponential(replace(station, servers=count, capacity=count)).p_block)
            for count in reached
        ]
        with_a_line = (total - carried[-1]) / (group.people - carried[-1])
        busy = np.diff(
            with_a_line * np.array(reached) + (1 - with_a_line) * np.array(carried), prepend=0
        ).tolist()
    return {
        team.name: TeamPerformance(
            utilization=at_work / team.servers,
            busy={name: at_work * load / total for name, load in loads.items() if load},
        )
        for team, at_work in zip(teams, busy, strict=True)
    }
