"""From a week's volume to full-time people, and from people back to service. Times are hours.

Each open interval is staffed as a steady line at the load that has built up by then. That takes only the most
work that each number of servers can carry, which is solved for a few numbers and interpolated between them.
Where services or the waits allowed are long, a line has no time to settle and that asks for too many. The
result is then scaled to weeks planned in full.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.base.limits import MAX_COUNT
from queueing_core.base.performance import Floats, Performance
from queueing_core.base.station import Station
from queueing_core.day.plans import DayProblem, Outcome, plan_staff
from queueing_core.hiring.weeks import Week
from queueing_core.models.solver import solve
from queueing_core.staffing.people import Crew
from queueing_core.staffing.target import AT_LEAST, FIGURES, Target, achieved, goals, perfection

_STAFFS = np.unique(np.append(np.arange(1, 7), np.geomspace(8, MAX_COUNT, 24).round())).astype(int)
_SHORT_SERVICE, _SHORT_WAIT = 10 / 60, 1.5 / 60
_MOST_PLANNED = 500  # servers; with more, the slack is too small a part to matter
_BANDS = 4  # of busy and quiet intervals, for the way back to service


class Need(NamedTuple):
    """The steps to full-time people, each for every period. All but the last are hours a week."""

    workload: Floats
    for_target: Floats
    in_shifts: Floats
    paid: Floats
    people: Floats


class Service(NamedTuple):
    """Averages over a period. Where the line grows without end the wait is infinite."""

    service_level: float
    wait: float
    utilization: float
    p_abandon: float


class _Calibration(NamedTuple):
    """By period: a full plan's hours over the quick ones, and the same for the log of the service level."""

    hours: Floats
    level_power: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Operation:
    """`volumes` are arrivals a week; they, `service_times` and `shrinkages` are by period. With a patience,
    service is taken as exponential, since its cv then matters little."""

    volumes: Floats
    service_times: Floats
    shrinkages: Floats
    week: Week
    target: Target
    contract_hours: float
    shift_fit: float = 0.0
    minimum: int = 0
    concurrency: int = 1
    service_cv: float = 1.0
    mean_patience: float | None = None

    def _line(self, service_time: float) -> "_Line":
        cv = 1.0 if self.mean_patience else self.service_cv
        return _Line(service_time, cv, self.mean_patience, self.target)

    @cached_property
    def _loads(self) -> tuple[Floats, Floats]:
        """[period, open interval], and each period's hours of work after closing."""
        by_time = {time: self.week.loads(time) for time in set(self.service_times.tolist())}
        loads, after_closing = zip(*(by_time[time] for time in self.service_times.tolist()), strict=True)
        return np.array(loads) * self.volumes[:, None], np.array(after_closing) * self.volumes

    @cached_property
    def _servers(self) -> Floats:
        """[period, open interval]."""
        if goal := perfection(self.target, impatient=bool(self.mean_patience)):
            raise InputError(goal, ..., "no staffing is enough for every chance rush; allow a small miss")
        loads, times = self._loads[0], np.unique(self.service_times)
        if loads.max() > MAX_COUNT / 4:
            raise InputError(
                "Demand",
                ...,
                f"it is past the limit of {MAX_COUNT // 4:,} busy at once; lower it or its growth",
            )
        if len(times) > 4:
            times = np.geomspace(times[0], times[-1], 4)
        found = np.array([self._line(time).servers_for(loads) for time in times.tolist()])
        places = np.interp(np.log(self.service_times), np.log(times), np.arange(len(times)))
        weights = np.maximum(1 - np.abs(places - np.arange(len(times))[:, None]), 0)
        servers = np.ceil((weights[:, :, None] * found).sum(axis=0) - 1e-9)
        return np.maximum(np.ceil(servers / self.concurrency), self.minimum) * self.concurrency

    @property
    def _server_hours(self) -> Floats:
        return self._servers.sum(axis=1) * self.week.interval + self._loads[1]

    @cached_property
    def _calibration(self) -> _Calibration:
        """Found at up to three volumes that are powers of 2, which a change of growth mostly reuses."""
        time = float(f"{np.median(self.service_times):.2g}")
        allowed = max(
            (self.target.within or 0) * bool(self.target.service_level), 2 * (self.target.max_mean_wait or 0)
        )
        if (
            (time <= _SHORT_SERVICE and allowed <= _SHORT_WAIT)
            or not 0 < self._servers.max() <= _MOST_PLANNED
            or time > 24
        ):
            return _Calibration(np.ones(len(self.volumes)), np.ones(len(self.volumes)))
        powers = np.log2(np.maximum(self.volumes, self.volumes.max() / 64))
        knots = np.unique(np.quantile(powers, [0.1, 0.5, 0.9]).round())
        ratios = [
            _planned_over_quick(
                2.0**knot,
                self.week,
                _Line(time, 1.0, self.mean_patience, self.target),
                self.minimum * self.concurrency,
            )
            for knot in work.steps(knots, 0.8)
        ]
        return _Calibration(*(np.interp(powers, knots, each) for each in np.transpose(ratios)))

    @cached_property
    def need(self) -> Need:
        on_duty = self._server_hours * self._calibration.hours / self.concurrency
        in_shifts = on_duty * (1 + self.shift_fit)
        paid = in_shifts / (1 - self.shrinkages)
        workload = self.volumes * self.service_times / self.concurrency
        return Need(workload, on_duty, in_shifts, paid, paid / self.contract_hours)

    def service(self, period: int, people: float) -> Service:
        """With more or fewer people than the period needs, every interval's slack moves in proportion."""
        if not self.volumes[period]:
            return Service(1.0, 0.0, 0.0, 0.0)
        share, hours = people / self.need.people[period], float(self._calibration.hours[period])
        found = self._service_at(period, share)
        used = found.utilization / hours
        if used >= 1 and not self.mean_patience:
            return Service(0.0, math.inf, 1.0, 0.0)
        return found._replace(
            service_level=found.service_level ** self._calibration.level_power[period],
            utilization=min(used, 1.0),
        )

    def _service_at(self, period: int, share: float) -> Service:
        work.check()
        loads, servers = self._loads[0][period], self._servers[period]
        total, slack = servers.sum() * share, np.maximum(servers - loads, 0)
        if self.mean_patience:
            servers = servers * share
        elif total <= loads.sum() * (1 + 1e-6):
            return Service(0.0, math.inf, 1.0, 0.0)
        else:
            servers = loads + slack * (total - loads.sum()) / slack.sum()
        line, order = self._line(float(self.service_times[period])), np.argsort(loads)
        bands = [band for band in np.array_split(order, _BANDS) if len(band)]
        found = [line.figures(loads[band].mean(), servers[band].mean()) for band in bands]
        level, wait, p_abandon = np.average(
            found, axis=0, weights=[loads[band].sum() for band in bands]
        ).tolist()
        return Service(level, wait, min(loads.sum() * (1 - p_abandon) / max(total, 1e-9), 1.0), p_abandon)


@dataclass(frozen=True)
class _Line:
    service_time: float
    service_cv: float
    mean_patience: float | None
    target: Target

    def _solved(self, load: float, servers: int) -> Performance:
        return solve(
            Station(
                arrival_rate=load / self.service_time,
                service_rate=1 / self.service_time,
                servers=servers,
                service_cv=self.service_cv,
                mean_patience=self.mean_patience,
            )
        )

    def excess(self, load: float, servers: int) -> float:
        """Above zero where the target is missed."""
        result, excesses = self._solved(load, servers), [-1.0]
        for goal, bound in goals(self.target).items():
            over = achieved(result, self.target, FIGURES[goal]) - bound
            if bound or over:
                excesses.append(-over if goal in AT_LEAST else over / (over + 2 * bound))
        return max(excesses)

    def servers_for(self, loads: Floats) -> Floats:
        """Not yet rounded up."""
        staffs, carried = [0], [0.0]
        for servers in _STAFFS.tolist():
            if carried[-1] > loads.max():
                break
            staffs.append(servers)
            carried.append(_most_load(self, servers))
        # The slack grows with the square root of the load, so against that it is nearly straight.
        between = loads + np.interp(np.sqrt(loads), np.sqrt(carried), np.subtract(staffs, carried))
        return np.where(loads < carried[:7][-1], np.interp(loads, carried, staffs), between)

    def figures(self, load: float, servers: float) -> Floats:
        """The service level, wait and share who give up, as if a server could be divided."""
        whole = max(round(servers), 1)
        # A whole number of servers, with the same slack for their size.
        spare = (servers - load) * math.sqrt(whole / max(servers, 0.01))
        result = self._solved(min(max(whole - spare, min(0.3 * load, 0.5)), 50 * whole), whole)
        return np.array([result.service_level(self.target.within or 0.0), result.Wq, result.p_abandon])


@lru_cache(maxsize=1024)
def _most_load(line: _Line, servers: int) -> float:
    from scipy.optimize import brentq

    work.check()
    low, high = 1e-12 * servers, servers * (20 if line.mean_patience else 1 - 1e-6)
    if line.excess(high, servers) <= 0:
        return high
    if line.excess(low, servers) >= 0:
        return low
    return float(brentq(line.excess, low, high, args=(servers,), xtol=1e-9, rtol=2e-3 / servers))


@lru_cache(maxsize=256)
def _planned_over_quick(volume: float, week: Week, line: _Line, minimum: int) -> tuple[float, float]:
    quick = Operation(
        volumes=np.array([volume]),
        service_times=np.array([line.service_time]),
        shrinkages=np.zeros(1),
        week=week,
        target=line.target,
        contract_hours=1,
        minimum=minimum,
        mean_patience=line.mean_patience,
    )
    plan = planned_in_full(quick, 0)
    levels = np.clip([plan.overall() or 1, quick._service_at(0, 1).service_level], 0.01, 0.99)
    return (plan.hours + plan.overtime) / float(quick._server_hours[0]), math.log(*levels)


def planned_in_full(operation: Operation, period: int) -> Outcome:
    """That period's week, as Day plan would staff it with exponential service."""
    week = operation.week
    return plan_staff(
        DayProblem(
            arrival_rates=tuple(np.array(week.shares) * operation.volumes[period] / week.interval),
            service_rates=(1 / operation.service_times[period],) * len(week.shares),
            interval=week.interval,
            target=operation.target,
            crew=Crew(),
            minimum=operation.minimum,
            mean_patience=operation.mean_patience,
            cyclic=True,
            hand_back=False,
        )
    )
