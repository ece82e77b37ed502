"""How many people the targets take with the skills as they are."""

import math
from collections.abc import Sequence

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_TEAM_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.base.search import smallest
from queueing_core.staffing.target import Target
from queueing_core.teams.centre import Centre
from queueing_core.teams.desks import desks_of
from queueing_core.teams.ends import separate_sizes
from queueing_core.teams.frontier import leanest, training_frontier
from queueing_core.teams.solver import FULL, TRIAL
from queueing_core.teams.trials import FRESH_SEED, SEARCH_SEED, Sizes, Sizing, Trials, changed

_MOST_TRIALS = 90
_A_SKILL = 1e-4  # of a person's pay: enough to prefer, at equal pay, the team with less training


def cheapest_sizes(centre: Centre, targets: Sequence[Target]) -> Sizing:
    """The lowest pay that meets every target, then the fewest people, then the least training.

    A desk for each stream and one cross-trained desk are searched by headcount and number trained, which
    is enough where pay depends only on being trained. Any other teams or pay get a local search.
    """
    if (desks := desks_of(centre)) is None:
        return _by_local_search(centre, targets)
    pays_alone, pay_trained = {centre.teams[at].pay for at in desks.alone}, centre.teams[desks.trained].pay
    if pays_alone == {pay_trained}:
        best = leanest(centre, targets)
        return best._replace(chosen_from=(best,))
    with work.stage(0.7):
        frontier = training_frontier(centre, targets)
    options = list(frontier.options)
    if frontier.has_gaps or len(pays_alone) > 1 or pay_trained < min(pays_alone):
        options.append(_by_local_search(centre, targets))
    return min(options, key=lambda option: option.centre.outlay)._replace(chosen_from=frontier.options)


def _by_local_search(centre: Centre, targets: Sequence[Target]) -> Sizing:
    """On short runs, and then a long run on fresh numbers in which no one person can be spared."""
    search, fresh = Trials(centre, targets, TRIAL, SEARCH_SEED), Trials(centre, targets, FULL, FRESH_SEED)
    separate = np.array(separate_sizes(centre, targets))
    steady = np.clip(centre.loads - 0.2 * np.sqrt(centre.loads), 0, separate)
    # All in the cheapest teams, all in the most skilled, or only the steady work in the cheapest.
    starts = {
        _start(centre, cheap, separate - cheap) for cheap in (separate, np.zeros(len(separate)), steady)
    }
    trimmed = sorted({_trimmed(search, _raised(search, start)) for start in sorted(starts)}, key=search.cost)
    found = min((_exchanged(search, sizes) for sizes in trimmed), key=search.cost)
    return fresh.sizing(_pruned(fresh, _raised(fresh, found), range(len(found))))


def _worth(centre: Centre) -> Floats:
    """Work done for the pay: [team, stream]. A team that helps only after a wait comes last."""
    pays = np.array([[max(team.pay, 1e-9) * (1 + _A_SKILL * len(team.skills))] for team in centre.teams])
    return centre.speeds / pays * np.where(centre.delays > 0, 1e-3, 1)


def _start(centre: Centre, for_cheapest: Floats, for_most_skilled: Floats) -> Sizes:
    """The people for each stream, shared evenly among the teams that are best by each measure."""
    worth, people = _worth(centre) * (1 + 1e-6 * centre.owns), np.zeros(len(centre.teams))
    skills = (centre.speeds > 0).sum(axis=1, keepdims=True)
    for score, needed in ((worth, for_cheapest), (worth * skills, for_most_skilled)):
        best = (score >= score.max(axis=0) * (1 - 1e-9)) & (centre.speeds > 0)
        people += (best / np.maximum(best.sum(axis=0), 1) * needed / np.maximum(centre.speeds, 1e-9)).sum(
            axis=1
        )
    return tuple(np.minimum(np.ceil(people - 1e-9), MAX_TEAM_SERVERS).astype(int).tolist())


def _helper(trials: Trials, sizes: Sizes) -> int:
    """The team to add to, for the stream that does worst."""
    worst = int(trials.misses(sizes).argmax())
    return int((_worth(trials.centre) * (1 + 0.25 * trials.centre.owns))[:, worst].argmax())


def _raised(trials: Trials, sizes: Sizes) -> Sizes:
    for attempt in range(40):
        if trials.meets(sizes):
            return sizes
        team = _helper(trials, sizes)
        sizes = changed(sizes, team, 1 + int(sizes[team] * 0.02 * attempt))
    worst = trials.centre.streams[int(trials.misses(sizes).argmax())]
    remedy = "no team sizes were found that meet it; ease it, or let a team serve it without a delay"
    raise InputError(f"The target for {worst.name}", ..., remedy)


def _trimmed(trials: Trials, sizes: Sizes) -> Sizes:
    """Shrink every team's slack in step, so that none is starved, and then one person at a time."""
    start, spare = np.array(sizes), max(sum(sizes) - int(trials.centre.loads.sum()), 0)
    # Whoever goes next is of the team with the most left for its square root.
    turns = sorted(
        (place / math.sqrt(size), team) for team, size in enumerate(sizes) for place in range(1, size + 1)
    )

    def without(count: int) -> Sizes:
        gone = np.bincount([team for _, team in turns[:count]], minlength=len(start))
        return tuple((start - gone).tolist())

    too_many = smallest(lambda count: not trials.meets(without(count)), 1, spare, spare // 2) or spare + 1
    return _pruned(trials, without(too_many - 1), range(len(sizes)))


def _pruned(trials: Trials, sizes: Sizes, teams: Sequence[int]) -> Sizes:
    """Take from each team in turn, the dearest and then the most skilled first, until none can give."""
    worth_saving = [(team.pay, len(team.skills)) for team in trials.centre.teams]
    giving = sorted(teams, key=worth_saving.__getitem__, reverse=True)
    while giving:
        team = giving.pop(0)
        if trials.meets(fewer := changed(sizes, team, -1)):
            sizes = fewer
            giving.append(team)
    return sizes


def _exchanged(trials: Trials, sizes: Sizes) -> Sizes:
    """Add one to a team and see what its neighbours can then spare, while that saves and trials remain."""
    serves = trials.centre.speeds > 0
    neighbours = (serves @ serves.T) & ~np.eye(len(sizes), dtype=bool)
    order, failures = np.argsort(-serves.sum(axis=1), kind="stable").tolist(), 0
    while failures < len(sizes) and len(trials.tried) < _MOST_TRIALS:
        team = order[0]
        option = _pruned(trials, changed(sizes, team, 1), np.flatnonzero(neighbours[team]).tolist())
        is_cheaper = trials.cost(option) < trials.cost(sizes)
        is_easier = (
            trials.cost(option) == trials.cost(sizes)
            and trials.misses(option).max() < trials.misses(sizes).max()
        )
        if (is_cheaper or is_easier) and trials.meets(option):
            sizes, failures = _pruned(trials, option, [team]), 0
        else:
            order, failures = [*order[1:], team], failures + 1
    return sizes
