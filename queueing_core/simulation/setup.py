"""Lay a system out in the kernels' arrays."""

import math
from typing import get_args

import numpy as np

from queueing_core.simulation import layout as k
from queueing_core.simulation.arrivals import Members, NeverDry
from queueing_core.simulation.layout import NOBODY, Array, State
from queueing_core.simulation.shapes import BLOCK
from queueing_core.simulation.system import Lines, Order, Stop, System


def initial_state(system: System, seed: int, traced: int, periods: int, within: float) -> State:
    """Everything but the people, the drawn times and the first events, which a run adds."""
    count = len(system.stops)
    stops, lines = np.zeros(count, k.STOP), 0
    for row, stop in zip(stops, system.stops, strict=True):
        row["servers"] = stop.staff[0] if stop.staff else stop.servers or k.UNLIMITED
        row["capacity"] = stop.capacity or k.UNLIMITED
        row["source"], row["members"] = _source(stop)
        row["impatient"], row["staff_periods"] = stop.patience is not None, len(stop.staff)
        row["order"], row["lines"] = get_args(Order).index(stop.order), get_args(Lines).index(stop.lines)
        row["first_line"], row["first_blocked"] = lines, NOBODY
        row["batch"], row["least_batch"] = stop.batch, stop.least_batch
        lines += 1 if stop.lines == "shared" else row["servers"]
    queues = np.zeros(lines, k.QUEUE)
    queues["root"] = queues["last"] = NOBODY

    shares = np.zeros((count, count + 1))
    for source, target, share in system.routing:
        shares[source, target] += share
    way_out = 1 - shares.sum(axis=1)
    shares[:, count] = np.where(way_out > 1e-9, way_out, 0)

    clock = np.zeros(1, k.CLOCK)
    octave = math.floor(math.log2(system.stops[0].service.mean)) - k.BIN_OCTAVES_BELOW
    clock["first_bin"] = np.float64(2.0**octave).view(np.int64) >> k.BIN_SHIFT
    clock["interval"], clock["within"], clock["low"] = system.interval, within, k.UNLIMITED
    clock["counts_services"] = count > 1 or bool(system.routing or system.routes)
    clock["by_route"] = bool(system.routes)
    for name in ("blocking", "in_turn", "cyclic", "hand_back", "retry_share", "retry_delay"):
        clock[name] = getattr(system, name)

    # The first five purposes keep their places in the sequence, so that a seed gives what it always has.
    dice = np.random.SeedSequence(seed).generate_state(7 * count, np.uint64)
    trace = np.zeros(traced, k.TRACE)
    trace["arrival"] = trace["start"] = trace["end"] = math.nan
    return State(
        clock=clock,
        people=np.zeros(0, k.PERSON),
        events=np.zeros(0, k.EVENT),
        stops=stops,
        queues=queues,
        tallies=np.zeros(count, k.TALLY),
        draws=np.empty((count, 3, BLOCK)),
        cursors=np.full((count, 3), BLOCK, dtype=np.int64),
        dice=np.hstack([dice[: 5 * count].reshape(count, 5), dice[5 * count :].reshape(count, 2)]),
        shares=shares,
        credit=np.zeros_like(shares),
        class_shares=np.divide(system.classes, sum(system.classes)),
        routes=_padded([(*route, NOBODY) for route in system.routes], np.int64),
        balking=_padded([stop.balking for stop in system.stops], np.float64),
        staff=_padded([stop.staff for stop in system.stops], np.int64),
        needs=_padded([_cumulative(stop.needs or (1.0,)) for stop in system.stops], np.float64),
        allowances=np.array(system.allowances or [0.0] * len(system.classes), np.float64),
        occupancy=np.zeros(0),
        waits=np.zeros((2, k.BIN_COUNT)),
        classes=np.zeros(len(system.classes), k.GROUP),
        periods=np.zeros(periods + 1, k.GROUP),  # the last collects whatever comes later
        trace=trace,
    )


def _source(stop: Stop) -> tuple[int, int]:
    if isinstance(stop.arrivals, Members):
        return k.MEMBERS, stop.arrivals.size
    if isinstance(stop.arrivals, NeverDry):
        return k.NEVER_DRY, 0
    return k.STREAM if stop.arrivals or stop.present else k.NO_SOURCE, 0


def _cumulative(chances: tuple[float, ...]) -> tuple[float, ...]:
    sums = np.cumsum(chances)
    return tuple(sums / sums[-1])


def _padded(rows: list[tuple[float, ...]], dtype: type) -> Array:
    """Rows of one length, each continued with its own last value."""
    table: Array = np.zeros((len(rows), max(map(len, rows), default=0)), dtype)
    for line, row in zip(table, rows, strict=True):
        if row:
            line[: len(row)], line[len(row) :] = row, row[-1]
    return table
