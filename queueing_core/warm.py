"""Compile every kernel, or load it from the cache: `python -m queueing_core.warm`."""

import os
import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from queueing_core import Station, Stream, evaluate_day, simulate, solve
from queueing_core.forecasting.replay_kernel import serve
from queueing_core.teams.centre import Centre
from queueing_core.teams.simulated import simulate_teams

_DAY = partial(evaluate_day, arrival_rates=[1, 1], service_rate=2, servers=[1, 2], interval=1, within=0.5)
_ONE_STREAM = Centre(streams=(Stream(name="calls", arrival_rate=1, service_rate=2),), teams=())
# In the order in which a newcomer is likely to need them.
KERNELS: dict[str, Callable[[], object]] = {
    "the first-come simulator": lambda: simulate(Station(arrival_rate=1, service_rate=2), customers=100),
    "the day plan": _DAY,
    "the simulated day": lambda: _DAY(service_cv=0.5),
    "large days": lambda: _DAY(arrival_rates=[9e4], service_rate=100, servers=1000, within=0.001),
    "the track record": lambda: serve(np.zeros(1), np.zeros(1), np.zeros(1), np.ones(1, np.int64), 0.0),
    "patience with general times": lambda: solve(
        Station(arrival_rate=1, service_rate=2, mean_patience=1, service_cv=0.5)
    ),
    "teams": lambda: simulate_teams(_ONE_STREAM.pooled(1), 130, seed=0),
    "the general simulator": lambda: simulate(
        Station(arrival_rate=1, service_rate=2, mean_patience=1), customers=100
    ),
}


def warm(says_how_far: bool = False) -> None:
    for place, (name, run) in enumerate(KERNELS.items(), 1):
        if says_how_far:
            print(f"Compiling {place} of {len(KERNELS)}: {name}", flush=True)
        run()


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # pages that are being served come first
    warm(says_how_far="--progress" in sys.argv)
