"""Write the synthetic samples that the Your data page opens on: `python -m scripts.make_samples`."""

import heapq
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parents[1] / "queueing_ui" / "assets"
CALLS_AN_HOUR = np.array([18, 34, 44, 40, 28, 30, 36, 30, 20])  # from 08:00
DAYS = pd.bdate_range("2026-03-02", periods=10)


def call_log(rng: np.random.Generator) -> pd.DataFrame:
    """Three agents, lognormal calls of 4 minutes, and callers who would hold for 8 on average."""
    rows = []
    for day in DAYS[:5]:
        free = [0.0] * 3
        counts = rng.poisson(CALLS_AN_HOUR)
        for arrival in np.sort((np.repeat(np.arange(8, 17), counts) + rng.random(counts.sum())) * 3600):
            start, patience = max(arrival, free[0]), rng.exponential(480)
            if start - arrival > patience:
                times, outcome = (arrival, np.nan, arrival + patience), "Abandoned"
            else:
                end = start + rng.lognormal(np.log(240) - 0.245, 0.7)
                heapq.heapreplace(free, end)
                times, outcome = (arrival, start, end), "Served"
            rows.append([*(day + pd.to_timedelta(np.round(time), "s") for time in times), outcome])
    return pd.DataFrame(rows, columns=["Arrived", "Service started", "Ended", "Outcome"])


def interval_report(rng: np.random.Generator) -> pd.DataFrame:
    starts = [day + pd.Timedelta(minutes=480 + 30 * half) for day in DAYS for half in range(18)]
    offered = rng.poisson(
        np.outer(np.tile([1.25, 1, 0.95, 0.95, 0.85], 2), np.repeat(CALLS_AN_HOUR, 2) * 2).ravel()
    )
    handle = np.round(rng.normal(240, 190 / np.sqrt(offered))).astype(int)
    return pd.DataFrame(
        {
            "Interval start": starts,
            "Offered": offered,
            "Abandoned": rng.binomial(offered, 0.04),
            "Average handle time (s)": handle,
        }
    )


if __name__ == "__main__":
    for name, make in (("log", call_log), ("intervals", interval_report)):
        table = make(np.random.default_rng(1))
        table.to_csv(FOLDER / f"synthetic-{name}.csv", index=False)
        table.head(4).to_csv(FOLDER / f"template-{name}.csv", index=False)
