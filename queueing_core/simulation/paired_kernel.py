"""The quickest loop for one first-come line with patience and limited room: one step for each customer."""

import math

import numpy as np

from queueing_core.base.compiled import kernel
from queueing_core.base.performance import Floats
from queueing_core.simulation.structures import rise, sink


@kernel()
def pass_through(
    arrivals: Floats, services: Floats, patiences: Floats, servers: int, places: int
) -> tuple[Floats, Floats, Floats]:
    """For each arrival: the wait, negative if they gave up and NaN if turned away; the idle time of a server
    that they end; and the same for the whole system.

    Services are taken in the order in which they start, so that two runs stay in step whoever is lost. The
    first on each server is part-way through.
    """
    count = len(arrivals)
    waits, idle, empty = np.full(count, np.nan), np.zeros(count), np.zeros(count)
    free, leaving = np.zeros(servers + 1), np.full(min(places, count) + 2, math.inf)
    free[servers] = math.inf
    started, waiting, last_end = 0, 0, 0.0
    for who in range(count):
        now = arrivals[who]
        wait = free[0] - now
        if wait <= 1e-9:  # on a tie the departure comes first
            idle[who], empty[who], wait = max(-wait, 0.0), max(now - last_end, 0.0), 0.0
        elif places < count:
            while leaving[0] <= now + 1e-9:
                waiting -= 1
                latest, leaving[waiting] = leaving[waiting], math.inf
                if waiting:
                    sink(leaving, waiting, latest)
            if waiting >= places:
                continue
            rise(leaving, waiting, now + min(wait, patiences[who]))
            waiting += 1
        if wait > patiences[who]:
            waits[who] = -patiences[who]
            continue
        end = now + wait + services[started] * min((started + 0.5) / servers, 1.0)
        sink(free, servers, end)
        waits[who], started, last_end = wait, started + 1, max(last_end, end)
    return waits, idle, empty
