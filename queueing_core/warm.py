"""Compile every kernel, or load it from the cache: `python -m queueing_core.warm`."""

import os
import sys

from queueing_core import Station, simulate


def warm() -> None:
    simulate(Station(arrival_rate=1, service_rate=2), customers=100)
    simulate(Station(arrival_rate=1, service_rate=2, mean_patience=1), customers=100)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # pages that are being served come first
    warm()
