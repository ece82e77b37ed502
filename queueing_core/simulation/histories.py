"""Runs that are followed customer by customer."""

import math
from dataclasses import replace

import numpy as np

from queueing_core.base.errors import InputError, whole
from queueing_core.base.performance import Floats
from queueing_core.simulation import layout as k
from queueing_core.simulation.arrivals import Recorded
from queueing_core.simulation.run import Run
from queueing_core.simulation.shapes import Shape
from queueing_core.simulation.system import Stop, System


def follow(system: System, customers: int, seed: int, until: float = math.inf) -> k.Array:
    """The first customers of the first stop, as TRACE records; a time that never came is NaN."""
    run = Run(system, seed, traced=customers)
    run.advance(customers, until, events=20 * customers + 2_000_000)
    for _ in range(16):  # let the last of them finish, but not for ever
        if run.now >= until or (run.state.trace["outcome"] != k.UNFINISHED).all():
            break
        run.advance(run.count + customers // 4 + 10, until, events=10 * customers)
    return run.state.trace[~np.isnan(run.state.trace["arrival"])]


def replay(arrivals: Floats, services: Floats, servers: int, patience: Floats | None = None) -> k.Array:
    """Serve recorded customers first come, first served; TRACE records in the order given.

    >>> trace = replay(np.arange(5) * 10.0, np.array([9, 12, 9, 9, 9.0]), servers=1)
    >>> (trace["start"] - trace["arrival"]).tolist()
    [0.0, 0.0, 2.0, 1.0, 0.0]
    """
    if len(arrivals) != len(services) or not np.isfinite(arrivals).all() or (np.diff(arrivals) < 0).any():
        raise InputError("arrivals", ..., "give ascending times, each with a service time")
    stop = Stop(
        service=Shape(kind="replay", values=tuple(services.tolist())),
        arrivals=Recorded(arrivals - arrivals[0]),
        servers=whole("servers", servers),
    )
    if patience is not None:
        stop = replace(stop, patience=Shape(kind="replay", values=tuple(patience.tolist())))
    run = Run(System(stops=(stop,)), 0, traced=len(arrivals))
    run.advance()
    for moment in ("arrival", "start", "end"):
        run.state.trace[moment] += arrivals[0]
    return run.state.trace


def entered(trace: k.Array) -> k.Array:
    """The records of those who were not turned away."""
    return trace[trace["outcome"] != k.TURNED_AWAY]
