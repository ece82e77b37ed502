"""Forecasts and plans on the public series, which lie beside the project and are not part of it."""

import heapq
import warnings

import numpy as np
import pandas as pd

from benchmarks.measuring import ROOT, Row, peer, seconds, timed
from queueing_core import Target, forecast, plan_ahead, plan_day, read_demand
from queueing_core.forecasting import Known, history_of, look_ahead

DATA = ROOT.parent / "shared" / "data"
TARGET = Target(service_level=0.8, within=20)
# The best published or prototype error of each series, a day and a week ahead.
BEST = {"Bank": (4.90, 5.49), "Emergency": (19.95, 19.92), "Airport": (18.07, 19.76)}


def _read(name, **choices):
    with warnings.catch_warnings(action="ignore"):
        return read_demand(DATA / name, **choices)


def bank_by_five_minutes():
    return _read("interval_us_bank_5min.csv").between_time("07:00", "20:55")


def series():
    bank = bank_by_five_minutes()
    return {
        "Bank": bank.groupby(bank.index.floor("30min")).sum(),
        "Emergency": _read("interval_uk_emergency_hourly.csv", zone="Europe/London"),
        "Airport": _read("interval_tsa_boise_hourly.csv").between_time("04:00", "19:00"),
    }


def last_days(counts, ahead, days=40):
    """Each of the last days, with the history known so long before it, and the days to go from that."""
    dates = counts.index.normalize()
    for date in dates.unique()[-days:]:
        known = counts[dates <= date - pd.Timedelta(days=ahead)]
        between = pd.bdate_range(known.index[-1].normalize(), date)
        closed = between.difference(dates.unique())  # a planner knows the holidays
        yield (
            counts[dates == date],
            known,
            {"days": (date - known.index[-1].normalize()).days, "closed": closed},
        )


def forecast_errors():
    for name, counts in series().items():
        for ahead, best in zip((1, 7), BEST[name], strict=True):
            found = pd.concat(
                forecast(known, **asked).reindex(came.index).fillna(0).assign(came=came)
                for came, known, asked in last_days(counts, ahead)
            )
            error = 100 * (found["mean"] - found["came"]).abs().sum() / found["came"].sum()
            held = found["came"].between(found["low"], found["high"]).mean()
            yield Row(
                f"{name}, {ahead} ahead",
                f"{error:.2f}%; band holds {held:.0%}",
                f"{best:.2f}%",
                error / best,
                1,
                at_most=True,
            )


def pinball():
    counts, levels, losses = series()["Emergency"], np.arange(1, 20) / 20, []
    history = history_of(counts)
    for row in np.flatnonzero(
        (history.dates >= np.datetime64("2018-03-01")) & (history.dates < np.datetime64("2019-02-28"))
    ):
        quantiles = np.round(look_ahead(history.first(row), 2, Known(country="GB-WLS")).quantiles(levels))
        errors = history.counts[row : row + 2] - quantiles
        losses.append(
            np.nanmean(np.maximum(levels[:, None, None] * errors, (levels[:, None, None] - 1) * errors))
        )
    yield Row(
        "Emergency, pinball loss to 48 hours",
        f"{np.mean(losses):.4f}",
        "published 1.1881",
        np.mean(losses) / 1.188,
        1,
        at_most=True,
    )


def service_level(counts, servers, service, within, rng):
    """A simulator of its own, in plain Python. The idle leave first; the last staff stay on."""
    starts, changes = (
        (each.index - counts.index[0]).total_seconds().to_numpy() for each in (counts, servers)
    )
    whole = counts.round().astype(int)
    arrivals = np.sort(np.repeat(starts, whole) + np.diff(starts).min() * rng.random(whole.sum()))
    steps, free, in_time = list(zip(changes, servers, strict=True))[::-1], [], 0
    for arrival, length in zip(
        arrivals.tolist(), rng.exponential(service, len(arrivals)).tolist(), strict=True
    ):
        while steps and (not free or max(arrival, free[0]) >= steps[-1][0]):
            now, count = steps.pop()
            busy = rng.permutation([end for end in free if end > now])[:count].tolist()
            free = sorted(busy + [now] * (count - len(busy)))
        if free:
            start = max(arrival, free[0])
            heapq.heapreplace(free, start + length)
            in_time += start - arrival <= within
    return in_time / len(arrivals)


def real_days():
    bank, fine, rng = series()["Bank"], bank_by_five_minutes(), np.random.default_rng(0)
    met = hours = 0
    for came, known, asked in last_days(bank, 1):
        servers = plan_ahead(known, **asked, service_seconds=240, target=TARGET)["servers"][came.index]
        met += service_level(fine[str(came.index[0].date())], servers, 240, 20, rng) >= 0.8
        hours += servers.sum() / 2 / 40
    yield Row("Bank at 90%, a day ahead: days met", f"{met} of 40", "wanted 36", 36 / met, 1, at_most=True)
    yield Row("Its staff-hours a day", f"{hours:,.0f}", "wanted 2,450", hours / 2450, 1, at_most=True)


def forecast_speed():
    times = pd.date_range("2026-01-05", periods=364 * 48, freq="30min")
    rates = 200 * (1.1 - np.cos(np.arange(len(times)) * np.pi / 24)) * (1 - 0.08 * times.day_of_week)
    year = pd.Series(np.random.default_rng(0).poisson(rates), times)
    ours, week = timed(lambda: forecast(year, days=7))
    theirs = peer("mstl", counts=year.tolist())[0]
    yield Row(
        "A week's forecast from a year of half-hours",
        seconds(ours),
        f"MSTL {seconds(theirs)}",
        ours / theirs,
        1,
        at_most=True,
    )
    ahead = timed(lambda: plan_ahead(year, days=7, service_seconds=240, target=TARGET), 3)[0]
    day = timed(
        lambda: plan_day(
            arrival_rates=week["mean"] / 1800, service_rate=1 / 240, interval=1800, target=TARGET
        ),
        3,
    )[0]
    yield Row(
        "plan_ahead for that week, less the forecast",
        seconds(ahead - ours),
        f"plan_day {seconds(day)}",
        (ahead - ours) / day,
        3,
        at_most=True,
    )
