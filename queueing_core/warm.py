"""Compile every kernel, or load it from the cache: `python -m queueing_core.warm`."""

import os
import sys

import numpy as np

from queueing_core import Station, evaluate_day, simulate
from queueing_core.forecasting.replay_kernel import serve


def warm() -> None:
    simulate(Station(arrival_rate=1, service_rate=2), customers=100)
    evaluate_day(arrival_rates=[1, 1], service_rate=2, servers=[1, 2], interval=1, within=0.5)
    evaluate_day(arrival_rates=[1, 1], service_rate=2, servers=[1, 2], interval=1, within=0.5, service_cv=0.5)
    evaluate_day(arrival_rates=[9e4], service_rate=100, servers=1000, interval=1, within=0.001)
    serve(np.zeros(1), np.zeros(1), np.zeros(1), np.ones(1, np.int64), 0.0)
    simulate(Station(arrival_rate=1, service_rate=2, mean_patience=1), customers=100)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # pages that are being served come first
    warm()
