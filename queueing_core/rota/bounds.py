"""What any rota must cost, by simple reckoning."""

import math
from collections.abc import Sequence

import numpy as np

from queueing_core.base.performance import Floats
from queueing_core.rota.pools import Pool
from queueing_core.rota.slots import EVERYONE
from queueing_core.rota.task import Task


def lowest_prices(task: Task, pools: Sequence[Pool]) -> Floats:
    """Of one person, by layer and interval, where a shift's cost is spread evenly over the intervals that it
    covers. It is infinite where no shift reaches."""
    prices, lap = np.full(task.layers.shape, math.inf), task.lap
    for ways in {pool.ways for pool in pools}:
        for choice in ways.choices:
            if not choice or choice.slot.at_work <= 0:
                continue
            slot = choice.slot
            begins, ends = slot.starts[0], slot.starts[-1] + slot.length
            counted_twice = min(ends, task.count) - lap if task.laps(slot) else 0
            price = choice.shift.cost / (slot.at_work + counted_twice)
            spans = [slice(begins, ends), slice(ends - lap)] if task.laps(slot) else [slice(begins, ends)]
            for reached in (prices[layer, span] for layer in slot.layers for span in spans):
                np.minimum(reached, price, out=reached)
    return prices


def least_cost(task: Task, prices: Floats, short: int) -> float:
    """Of a rota that leaves at most so many person-intervals `short`, besides those that no shift reaches. In
    each interval, the dearest role is filled, and the rest of the need at the lowest price."""
    is_reached = np.isfinite(prices)
    needed, prices = task.missing.clip(0) * is_reached, np.where(is_reached, prices, 0.0)
    by_role = needed * prices + (needed[EVERYONE] - needed).clip(0) * prices[EVERYONE]
    return max(float(by_role.max(axis=0).sum()) - short * prices.max(), 0.0)
