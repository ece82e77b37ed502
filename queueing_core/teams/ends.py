"""How many people the targets take apart, and in one pool."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_TEAM_SERVERS
from queueing_core.base.performance import Basis
from queueing_core.base.search import smallest
from queueing_core.base.station import Station
from queueing_core.staffing.servers import required_servers
from queueing_core.staffing.target import Target
from queueing_core.teams.centre import Centre, station_of
from queueing_core.teams.trials import FRESH_SEED, Sizes, Trials


class Ends(NamedTuple):
    """The people for each stream on its own, and for one pool with every skill."""

    separate: Sizes
    pooled: int
    basis: Basis


def separate_sizes(centre: Centre, targets: Sequence[Target]) -> Sizes:
    sizes = []
    for stream, target in zip(centre.streams, targets, strict=True):
        try:
            sizes.append(required_servers(station_of(stream, 1), target))
        except InputError as error:
            raise InputError(f"The target for {stream.name}", ..., error.remedy) from None
    if sum(sizes) > MAX_TEAM_SERVERS:
        raise InputError(
            "Streams", ..., f"they would need more than the limit of {MAX_TEAM_SERVERS:,} people"
        )
    return tuple(sizes)


def two_ends(centre: Centre, targets: Sequence[Target], customers: int) -> Ends:
    separate, load = separate_sizes(centre, targets), float(centre.loads.sum())
    trials = Trials(centre.pooled(0), targets, customers, FRESH_SEED)
    most = min(2 * sum(separate) + 5, MAX_TEAM_SERVERS)
    pooled = smallest(
        lambda people: trials.meets((people,)), int(load > 0), most, math.ceil(load + 0.8 * load**0.5)
    )
    if pooled is None:
        raise InputError("Targets", ..., f"not even {most:,} people in one pool meet them; ease them")
    return Ends(separate, pooled, trials.sizing((pooled,)).result.basis)


def rough_pool(centre: Centre, targets: Sequence[Target]) -> int:
    """The people for all the work as one exponential line, at the busiest stream's target. It is for
    comparing one demand or target with another."""
    arrivals, load = sum(stream.arrival_rate for stream in centre.streams), float(centre.loads.sum())
    if not load:
        return 0
    station = Station(arrival_rate=arrivals, service_rate=arrivals / load)
    return required_servers(station, replace(targets[int(centre.loads.argmax())], max_p_abandon=None))
