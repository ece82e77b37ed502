"""The desk that is to be staffed: its rule from demand to servers, and a real day replayed against it."""

import math
from dataclasses import dataclass

import numpy as np

from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_DAY_SERVERS
from queueing_core.base.performance import Floats
from queueing_core.day.day import Staff, make_day
from queueing_core.day.intervals import staff_alone, too_many_servers
from queueing_core.day.planner import usable
from queueing_core.day.rules import DayRules
from queueing_core.forecasting.history import DAY, History
from queueing_core.staffing.target import Target, shortfalls

MOST_ARRIVALS = 3_000_000  # in one day
_GRID = np.geomspace(1e-3, 3 * MAX_DAY_SERVERS, 700)  # erlangs


@dataclass(frozen=True, kw_only=True)
class Service:
    """Times are seconds. `by_hour` holds each hour's service time as a multiple of the mean."""

    seconds: float
    target: Target
    mean_patience: float | None = None
    cv: float = 1.0
    minimum: int = 0
    by_hour: tuple[float, ...] = (1.0,) * 24


class Desk:
    """Its days are laid out over all periods from the first time of day to the last."""

    def __init__(self, history: History, service: Service, busiest: float) -> None:
        if history.period is None:
            remedy = f"it is by the {history.unit}, and staffing needs times of day; give half-hours or hours"
            raise InputError("history", ..., remedy)
        self.service, self.period = service, history.period
        self.places = (history.clocks - history.clocks[0]) // self.period
        clocks = history.clocks[0] + self.period * np.arange(self.places[-1] + 1)
        self.times = service.seconds * np.array(service.by_hour)[clocks // 3600] / self.period
        self.is_round_the_clock = len(clocks) * self.period == DAY
        self.warm_up = min(math.ceil(4 * self.times.mean()), len(clocks)) if self.is_round_the_clock else 0
        self._lag = self._lag_matrix()
        most = busiest * self.times.max()
        if most > 1.2 * MAX_DAY_SERVERS:
            raise too_many_servers()
        loads = _GRID[: np.searchsorted(_GRID, 4 * most) + 2]
        loads = loads[::3] if service.mean_patience else loads  # each of those is a search of its own
        day = make_day(
            arrival_rates=loads / service.seconds,
            service_rate=1 / service.seconds,
            interval=self.period,
            within=0,
            mean_patience=service.mean_patience,
            service_cv=service.cv,
        )
        self.target = usable(day, DayRules(target=service.target)).target
        servers = staff_alone(day, self.target)
        is_full = np.append(np.diff(servers) > 0, True)  # the most load that each number can take
        self._loads, self._servers = np.append(0, loads[is_full]), np.append(0, servers[is_full])

    def _lag_matrix(self) -> Floats:
        """From each period's arrivals to each one's mean number in service, if nobody waited."""
        count, times = len(self.times), self.times
        later_by = np.arange(count)[:, None] - np.arange(count)
        ending = -np.expm1(-1 / times)
        carried = (times * ending) ** 2 * np.exp(-((later_by - 1) % count) / times)
        if self.is_round_the_clock:
            carried /= -np.expm1(-count / times)
        else:
            carried *= later_by > 0
        return carried + np.diag(times * (1 - times * ending))

    def _laid_out(self, values: np.ndarray) -> np.ndarray:
        full = np.zeros(len(self.times), values.dtype)
        full[self.places] = values
        return full

    def _unrounded(self, demand: Floats) -> Floats:
        """Erlang's staffing for the number that would be in service, which lags behind the arrivals."""
        loads = (self._lag @ self._laid_out(demand))[self.places]
        servers = np.interp(loads, self._loads, self._servers) + np.maximum(loads - self._loads[-1], 0)
        return np.where(demand > 1e-6, np.maximum(servers, max(self.service.minimum, 1)), 0)

    def staff_each_period(self, demand: Floats) -> Staff:
        return np.ceil(self._unrounded(demand) - 1e-9).astype(np.int64)

    def staff_for(self, demand: Floats) -> Staff:
        """Only the periods nearest to needing one more get it, so that a small team's hours rise smoothly
        with demand, and a margin means the same at any level."""
        parts, whole = np.modf(self._unrounded(demand))
        whole[np.argsort(-parts, kind="stable")[: math.ceil(parts.sum() - 1e-9)]] += 1
        return whole.astype(np.int64)

    def real_day(self, counts: Floats, seed: int) -> "RealDay":
        """Each period's count arrives at random within it."""
        if counts.sum() > MOST_ARRIVALS:
            raise InputError(
                "history", ..., f"a day has more than the limit of {MOST_ARRIVALS:,} arrivals to simulate"
            )
        rng, service = np.random.default_rng(abs(seed)), self.service
        whole = np.floor(self._laid_out(counts) + rng.random(len(self.times))).astype(int)
        periods = np.arange(-self.warm_up, len(whole))
        periods = np.repeat(periods, whole[periods])
        arrivals = np.sort(periods + rng.random(len(periods)))
        lengths = rng.gamma(service.cv**-2, service.cv**2, len(periods)) if service.cv > 1e-3 else 1.0
        leaves = np.full(len(periods), np.inf)
        if service.mean_patience:
            leaves = arrivals + rng.exponential(service.mean_patience / self.period, len(periods))
        first = float(-self.warm_up)
        return RealDay(
            self,
            np.append(first, arrivals),
            np.append(0, lengths * self.times[periods]),
            np.append(0, leaves),
        )

    def worked(self, staff: Staff) -> Staff:
        """The periods of a replay, up to the last in which anyone is on."""
        full = self._laid_out(staff)[np.arange(-self.warm_up, len(self.times))]
        return full[: np.flatnonzero(full).max(initial=0) + 1]


@dataclass(frozen=True, eq=False)
class RealDay:
    desk: Desk
    arrivals: Floats
    services: Floats
    leaves: Floats

    def figures(self, staff: Staff) -> dict[str, float]:
        """For the day as a whole."""
        from queueing_core.forecasting import replay_kernel as k

        desk = self.desk
        within = (desk.target.within or 0.0) / desk.period
        sums = k.serve(self.arrivals, self.services, self.leaves, desk.worked(staff), within)
        came = max(sums[k.CAME], 1)
        return {
            "service_level": sums[k.IN_TIME] / came if sums[k.CAME] else 1.0,
            "p_wait": sums[k.WAITED] / came,
            "p_abandon": sums[k.GAVE_UP] / came,
            "Wq": sums[k.WAIT] / came * desk.period,
            "utilization": sums[k.WORK] / max(staff.sum(), 1),
        }

    def is_met_by(self, staff: Staff) -> bool:
        return not shortfalls(self.desk.target, self.figures(staff).__getitem__)
