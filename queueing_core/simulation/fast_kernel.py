"""The event loop for one first-come station whose customers never give up."""

import math

from queueing_core.base.compiled import kernel
from queueing_core.simulation import layout as k
from queueing_core.simulation.layout import Array, State
from queueing_core.simulation.structures import rise, sink, wait_bin


@kernel(_nrt=False)
def run_arrivals(state: State, ends: Array, line: Array, count: int) -> int:
    """Admit arrivals until `count`, keeping the same tallies as the general loop.

    `line` is a ring of (arrival time, service time) whose length is a power of two; its head is the
    number who have left the line so far, kept in the queue's `serving` field.
    """
    clock, stop, tally, queue = state.clock[0], state.stops[0], state.tallies[0], state.queues[0]
    arrivals, services = state.draws[0, k.ARRIVALS], state.draws[0, k.SERVICES]
    occupancy, waits, mask = state.occupancy, state.waits[0], len(line) - 1
    servers, capacity, first_bin = stop.servers, stop.capacity, clock.first_bin
    now, busy, waiting, head, done = clock.now, stop.busy, stop.waiting, queue.serving, clock.count
    first = cursor = state.cursors[0, k.ARRIVALS]
    low, high = clock.low, clock.high
    busy_area = waiting_area = 0.0
    served = waited = refused = 0
    reason = k.REACHED
    while done < count:
        if cursor == len(arrivals):
            reason = k.NEEDS_DRAWS
            break
        if busy + waiting >= mask:
            reason = k.NEEDS_ROOM
            break
        arrival = arrivals[cursor]
        if arrival == math.inf:
            reason = k.NO_EVENTS
            break
        high = max(high, busy + waiting)
        while True:
            departs = ends[0] <= arrival * k.ARRIVAL_NUDGE
            span = max((ends[0] if departs else arrival) - now, 0.0)
            now = max(now, ends[0] if departs else arrival)
            occupancy[busy + waiting] += span
            busy_area += span * busy
            waiting_area += span * waiting
            if not departs:
                break
            served += 1
            if waiting:
                waits[wait_bin(now - line[head & mask, 0], first_bin)] += 1
                sink(ends, busy, now + line[head & mask, 1])
                head, waiting = head + 1, waiting - 1
            else:
                busy -= 1
                last, ends[busy] = ends[busy], math.inf
                if busy:
                    sink(ends, busy, last)
        low = min(low, busy + waiting)
        if busy + waiting >= capacity:
            refused += 1
        elif busy < servers:
            waits[0] += 1
            rise(ends, busy, now + services[cursor])
            busy += 1
        else:
            line[(head + waiting) & mask, 0], line[(head + waiting) & mask, 1] = now, services[cursor]
            waiting, waited = waiting + 1, waited + 1
        cursor += 1
        done += now > 0

    tally.elapsed += now - clock.now
    tally.staffed += (now - clock.now) * servers
    tally.present += busy_area + waiting_area
    tally.busy += busy_area
    tally.waiting += waiting_area
    tally.attempts += cursor - first
    tally.turned_away += refused
    tally.waited += waited
    tally.served += served
    tally.started += served + busy - stop.busy
    clock.now, clock.count, clock.low, clock.high = now, done, low, high
    stop.busy, stop.waiting, stop.present, queue.serving = busy, waiting, busy + waiting, head
    state.cursors[0, k.ARRIVALS] = state.cursors[0, k.SERVICES] = cursor
    return reason
