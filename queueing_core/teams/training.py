"""The choices in cross-training that the teams as they are leave out."""

from collections.abc import Sequence
from typing import NamedTuple

from queueing_core.base import work
from queueing_core.base.limits import MAX_TEAMS
from queueing_core.staffing.target import Target
from queueing_core.teams.centre import Centre, DetailedTeam
from queueing_core.teams.desks import missing_desks, with_every_desk
from queueing_core.teams.frontier import Frontier, training_frontier
from queueing_core.teams.sizing import cheapest_sizes
from queueing_core.teams.trials import Sizing


class MoreDesks(NamedTuple):
    """Desks for the streams that have none to themselves, and the `best` sizes once they are added. If
    those are no better than without them, `best` is None and the `desks` are all that were tried."""

    desks: tuple[DetailedTeam, ...]
    best: Sizing | None


class Training(NamedTuple):
    frontier: Frontier
    more_desks: MoreDesks | None


def training_choices(centre: Centre, targets: Sequence[Target], best: Sizing) -> Training | None:
    """`best` has the cheapest sizes of the teams as they are. With one stream there is nothing to choose."""
    if len(centre.streams) < 2:
        return None
    missing = missing_desks(centre)
    if not missing or len(missing) + len(centre.teams) > MAX_TEAMS:
        return Training(training_frontier(centre, targets, best.chosen_from), None)
    with work.stage(0.5):
        with_them = cheapest_sizes(with_every_desk(centre), targets)
    sizes = {team.name: team.servers for team in with_them.centre.teams}
    used = tuple(desk for desk in missing if sizes[desk.name])
    saves = used and with_them.centre.outlay < best.centre.outlay
    more_desks = MoreDesks(used, with_them) if saves else MoreDesks(missing, None)
    return Training(training_frontier(centre, targets, with_them.chosen_from), more_desks)
