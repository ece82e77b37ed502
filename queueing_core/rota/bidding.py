"""A quick search for a small team: each need bids for people, and bids more while it stays short.

People take turns to choose the line that earns most beyond its cost. Noise, from a fixed seed, lets
them drift among lines that earn the same. It proves nothing, but it is many times quicker than an integer
program at finding a rota that is known to exist.
"""

from collections.abc import Callable

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.rota.draft import Draft, Standing
from queueing_core.rota.gains import Gains

# Each is a share of the lowest price that any shift has for the interval.
_FIRST_BID = 1.5
_RAISE = 0.3  # after each round in which it is short
_LOWER = 0.3  # after each round in which it has more people than it needs
_NOISE = 0.6
_HIGHEST = 1e4

_COMPOUNDED = 1.2  # so that even one interval soon outbids a whole shift
_STILL_HELD = 0.8  # of what a bid has been raised or lowered by, after any other round


def bid_for_people(
    draft: Draft,
    prices: Floats,
    rounds: int,
    random: np.random.Generator,
    is_enough: Callable[[Standing], bool],
) -> Draft:
    """The best draft that is met. It ends after so many `rounds` without one that is less short or cheaper.
    `is_enough` is asked before each turn. The draft has no caps on starts."""
    task = draft.task
    prices = np.where(np.isfinite(prices), prices, 0.0)
    prices = draft.cost_weight * np.where(prices > 0, prices, prices.max() or 1.0)
    lines, missing, raised = list(draft.lines), task.missing - draft.at_work, np.zeros(prices.shape)
    lowered = np.zeros(prices.shape)
    covers = [draft.cover_of(line) for line in lines]
    best, best_standing, rounds_left = list(lines), draft.standing(), rounds
    while rounds_left and lines:
        rounds_left -= 1
        for turn in random.permutation(len(lines)).tolist():
            if is_enough(best_standing):
                rounds_left = 0
                break
            is_wanted = missing + covers[turn] > 0
            bids = np.where(is_wanted, _FIRST_BID + raised, -lowered)
            bids += random.uniform(-_NOISE, _NOISE, prices.shape)
            gains = Gains(prices * bids, task.lap)
            offer = draft.best_offer(lines[turn].pool, gains)
            if offer is None or (line := offer.line(gains)).worked == lines[turn].worked:
                continue
            missing += covers[turn]
            lines[turn], covers[turn] = line, draft.cover_of(line)
            missing -= covers[turn]
            standing = Standing.of(lines, int(missing[missing > 0].sum()))
            if (standing.short, standing.cost) < (best_standing.short, best_standing.cost):
                best, best_standing, rounds_left = list(lines), standing, rounds
        raised = np.where(
            missing > 0, np.minimum(_COMPOUNDED * raised + _RAISE, _HIGHEST), _STILL_HELD * raised
        )
        lowered = _STILL_HELD * lowered + _LOWER * (missing < 0)
    return Draft(task, draft.pools, [line.copy() for line in best])
