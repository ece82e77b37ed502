"""Histories whose true rates are known."""

import numpy as np
import pandas as pd

WEEK = np.array([1.3, 1.1, 1.0, 1.0, 0.9, 0.4, 0.0])
HOURS = np.arange(8, 18)
SHAPE = np.array([4, 9, 14, 13, 10, 11, 13, 12, 9, 5]) / 100


def calls(days, level=600, wobble=0.0, seed=0, growth=0.0):
    """The counts by open hour from Monday 5 January 2026, and the rates without each day's wobble."""
    rng, dates = np.random.default_rng(seed), pd.date_range("2026-01-05", periods=days)
    rates = np.outer(level * WEEK[dates.day_of_week] * np.exp(growth * np.arange(days)), SHAPE)
    counts = rng.poisson(rates * np.exp(rng.normal(-(wobble**2) / 2, wobble, (days, 1))))
    index = pd.DatetimeIndex((dates.to_numpy()[:, None] + HOURS * np.timedelta64(1, "h")).ravel())
    is_open = rates.ravel() > 0
    return pd.Series(counts.ravel().astype(float), index)[is_open], pd.Series(rates.ravel(), index)[is_open]


def before(series, date):
    return series[series.index < pd.Timestamp(date)]
