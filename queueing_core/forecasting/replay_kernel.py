"""One day's customers served first come, first served, by staff who finish the customer in hand."""

import numpy as np

from queueing_core.base.compiled import kernel
from queueing_core.base.performance import Floats
from queueing_core.day.sampled_kernel import change_staff, sink

CAME, WAITED, IN_TIME, GAVE_UP, WAIT, WORK = range(6)


@kernel()
def serve(arrivals: Floats, services: Floats, leaves: Floats, staff: np.ndarray, within: float) -> Floats:
    """Times are in periods. The last staff stay on. Those who arrive before 0 are a warm-up, in the first
    periods of `staff`; `arrivals[0]` is when that begins, and is nobody."""
    sums, period, first = np.zeros(6), 0, arrivals[0]
    free, busy = np.full(staff[0], first), np.empty(staff.max())
    for i in range(1, len(arrivals)):
        start = max(arrivals[i], free[0]) if len(free) else np.inf
        while period + 1 < len(staff) and min(start, leaves[i]) >= first + period + 1:
            period += 1
            before, free = free, np.empty(staff[period])
            change_staff(before, busy, free, first + period, np.uint64(period))
            start = max(arrivals[i], free[0]) if len(free) else np.inf
        is_served = start <= leaves[i] and start < np.inf
        if is_served:
            sink(free, 0, start + services[i])
        if arrivals[i] >= 0:
            wait = min(start, leaves[i]) - arrivals[i]
            sums[CAME] += 1
            sums[WAITED] += wait > 0
            sums[IN_TIME] += is_served and wait <= within
            sums[GAVE_UP] += not is_served
            sums[WAIT] += wait
            sums[WORK] += services[i] if is_served else 0.0
    return sums
