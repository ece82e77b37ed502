"""A day whose demand and staff change by interval, with the line carried over from one to the next.

The number present is a birth-death chain whose rates are constant within an interval. When staff drop,
customers in service go back to the head of the line. After closing, the last staffing stays on.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from queueing_core.base import work
from queueing_core.base.errors import InputError, UnstableError, number, positive, whole
from queueing_core.base.limits import MAX_COUNT, MAX_DAY_SERVERS, MAX_INTERVALS
from queueing_core.base.performance import Floats, occupancy_of
from queueing_core.base.station import Station, servers_for_stability
from queueing_core.day import cycles
from queueing_core.models.exponential import solve_exponential
from queueing_core.models.transient import EMPTY, Spread, move, span_of, too_much_work

if TYPE_CHECKING:
    import pandas as pd

Staff = NDArray[np.int64]
_MOST_LAPS = 400
SAME = 1e-9  # distributions this close have forgotten whatever made them differ


def evaluate_day(
    *,
    arrival_rates: Iterable[float],
    service_rate: float | Iterable[float],
    servers: int | Iterable[int],
    interval: float,
    within: float,
    cyclic: bool = False,
    mean_patience: float | None = None,
) -> "pd.DataFrame":
    """What a staffing gives, exactly, with a row for each interval. The day opens empty unless `cyclic`.

    `L`, `Lq` and `utilization` are averages over the interval. `p_wait`, `service_level`, `Wq` and
    `p_abandon` concern those who arrive in it, up to their first start of service; with no arrivals,
    someone who did. `waiting_at_end` is the mean line as the interval ends.

    >>> day = evaluate_day(arrival_rates=[2] * 400, service_rate=3, servers=1, interval=1, within=0)
    >>> round(float(day["L"].iloc[-1]), 6)
    2.0
    """
    day = make_day(arrival_rates, service_rate, interval, within, cyclic, mean_patience)
    return day.evaluate(day.checked_staff(servers))


def listed(field: str, values: Any, count: int | None, check: Callable[[str, Any], float]) -> Floats:
    values = values.item() if getattr(values, "ndim", None) == 0 else values
    if count and not isinstance(values, Iterable):
        return np.full(count, check(field, values))
    if (
        not isinstance(values, Iterable)
        or isinstance(values, (str, bytes, dict, set))
        or getattr(values, "ndim", 1) > 1
    ):
        raise InputError(field, values, "give a list with a number for each interval")
    items = [value for value, _ in zip(values, range(MAX_INTERVALS + 1), strict=False)]
    if not 0 < len(items) <= MAX_INTERVALS:
        raise InputError(field, ..., f"give from 1 up to the limit of {MAX_INTERVALS:,} intervals")
    if count and len(items) != count:
        raise InputError(
            field, ..., f"it has {len(items):,} values for {count:,} intervals; give one for each"
        )
    return np.array([check(f"{field}[{place}]", value) for place, value in enumerate(items)])


def make_day(
    arrival_rates: Any,
    service_rate: Any,
    interval: float,
    within: float,
    cyclic: bool,
    mean_patience: float | None,
    closes_after: float = math.inf,
) -> "Day":
    """A stretch of `closes_after` or more without arrivals is closed, and what follows opens empty."""
    rates = listed("arrival_rates", arrival_rates, None, number)
    if not isinstance(cyclic, (bool, np.bool_)):
        raise InputError("cyclic", cyclic, "give True or False")
    interval = positive("interval", interval)
    lulls = np.cumsum(rates > 0)
    lulls = lulls % max(lulls[-1], 1) if cyclic else lulls
    lengths = np.bincount(lulls, rates == 0)[lulls] * interval
    return Day(
        rates,
        listed("service_rate", service_rate, len(rates), positive),
        interval,
        number("within", within),
        bool(cyclic),
        0.0 if mean_patience is None else 1 / positive("mean_patience", mean_patience),
        (rates == 0) & (lengths >= closes_after),
    )


@dataclass(frozen=True, eq=False)
class Passage:
    """One interval under one staffing. `middle` is the moment from which an arrival's deadline falls in
    a later interval; `in_time` is the service level's part from before that, where it is already known."""

    start: Spread
    middle: Spread
    end: Spread
    L: float
    Lq: float
    p_wait: float
    in_time: float | None
    waited: float
    still_waiting: Sequence[Spread]


@dataclass(frozen=True, eq=False)
class Day:
    arrival_rates: Floats
    service_rates: Floats
    interval: float
    within: float
    cyclic: bool
    leaving: float
    closed: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.arrival_rates)

    @cached_property
    def lookahead(self) -> int:
        """How many later intervals can hold the deadline of someone who arrives in this one."""
        return int(min(math.ceil(self.within / self.interval - 1e-9), 20 * MAX_INTERVALS))

    @cached_property
    def _middle(self) -> float:
        return (
            min(max(self.lookahead * self.interval - self.within, 0.0), self.interval)
            if self.lookahead
            else self.interval
        )

    def checked_staff(self, servers: Any) -> Staff:
        return listed(
            "servers", servers, len(self), lambda field, count: whole(field, count, 0, MAX_DAY_SERVERS)
        ).astype(np.int64)

    def _rates(self, i: int, servers: int) -> tuple[float, float, float, float, float, float]:
        return (
            float(self.arrival_rates[i]),
            float(self.service_rates[i]),
            float(servers),
            self.leaving,
            0.0,
            math.inf,
        )

    def cross(self, i: int, start: Spread, servers: int, waits: bool) -> Passage:
        """Interval i from a given start. Following the waits of its arrivals costs about as much again."""
        from queueing_core.models.transient_kernel import follow

        if self.closed[i]:
            return Passage(start, EMPTY, EMPTY, 0.0, 0.0, 0.0, 1.0, 0.0, ())
        rates, middle = self._rates(i, servers), self._middle
        early = move(start, rates, middle, waits)
        late = move(early.end, rates, self.interval - middle, waits)
        in_time = None
        if self.lookahead <= 1:
            steady = np.array([[math.inf, rates[1], rates[2]]])
            in_time = follow(
                early.integral.first,
                early.integral.p / self.interval,
                steady,
                self.leaving,
                self.within,
                work.current().stop_flag,
            )[0]
        parts, shares = (early, late), (middle / self.interval, 1 - middle / self.interval)
        return Passage(
            start,
            early.end,
            late.end,
            L=sum(part.integral.mean for part in parts) / self.interval,
            Lq=sum(part.integral.beyond(servers) for part in parts) / self.interval,
            p_wait=sum(
                float(part.integral.p[max(servers - part.integral.first, 0) :].sum()) for part in parts
            )
            / self.interval,
            in_time=in_time,
            waited=sum(part.waited * share for part, share in zip(parts, shares, strict=True)),
            still_waiting=[
                Spread(part.still_waiting.first, part.still_waiting.p * share)
                for part, share in zip(parts, shares, strict=True)
            ],
        )

    def _future(self, i: int, staff: Staff, count: int) -> Floats:
        """Interval i and up to `count` after it, as the kernel's stretches. The last goes on for ever."""
        places = np.arange(i, i + count + 1)
        places = places % len(self) if self.cyclic else places[places < len(self)]
        if len(closing := np.flatnonzero(self.closed[places[1:]])):
            places = places[: closing[0] + 1]
        future = np.column_stack(
            [np.full(len(places), self.interval), self.service_rates[places], staff[places]]
        )
        future[-1, 0] = math.inf
        return future

    def service_level(self, i: int, passage: Passage, staff: Staff) -> float:
        """Where the deadline falls under other staff, Gauss-Legendre over the moment of arrival."""
        from queueing_core.models.transient_kernel import served_in_time

        if self.closed[i]:
            return 1.0
        future, rates, level = (
            self._future(i, staff, self.lookahead),
            self._rates(i, staff[i]),
            passage.in_time or 0.0,
        )
        pieces = [(passage.middle, self._middle, self.interval)] + [(passage.start, 0.0, self._middle)] * (
            passage.in_time is None
        )
        for spread, begin, end in pieces:
            if end > begin:
                events = (rates[0] + (future[:, 1] * future[:, 2]).max() + self.leaving) * (end - begin)
                nodes, weights = _legendre(int(min(5 + 1.5 * math.sqrt(events), 64)))
                ahead = future.copy()
                ahead[0, 0] -= begin
                span = end - begin
                level += served_in_time(
                    spread.first,
                    spread.p,
                    rates,
                    ahead,
                    self.within,
                    nodes * span,
                    weights * span / self.interval,
                    work.current().stop_flag,
                )
        work.check()
        if math.isnan(level):
            raise too_much_work()
        return min(level, 1.0)

    def mean_wait(self, i: int, passage: Passage, staff: Staff) -> float:
        """If the day ends unstaffed, those left are served from then on by its last staffing of anyone."""
        from queueing_core.models.transient_kernel import follow

        wait, count, clearing = passage.waited, len(self), float(np.mean(staff * self.service_rates))
        if self.cyclic and clearing:  # enough repeats for the longest line to be served
            longest = passage.end.first + len(passage.end.p) + 10
            count += int(min((longest + 8 * longest**0.5) / clearing / self.interval, 20_000))
        future = self._future(i, staff, count)
        after = future[-1].copy()
        if len(future) > len(self) and clearing:
            after[1:] = clearing / math.ceil(staff.mean()), math.ceil(staff.mean())
        elif not after[2] and len(staffed := np.flatnonzero(staff[: i + len(future)])):
            after[1:] = self.service_rates[staffed[-1]], staff[staffed[-1]]
        future[-1, 0] = self.interval
        future = np.vstack([future, after])
        for spread, rest in zip(passage.still_waiting, (self.interval - self._middle, 0.0), strict=False):
            future[0, 0] = rest
            wait += follow(spread.first, spread.p, future, self.leaving, math.inf, work.current().stop_flag)[
                1
            ]
        work.check()
        if math.isnan(wait):
            raise too_much_work()
        return wait

    def figure(self, name: str, i: int, passage: Passage, staff: Staff) -> float:
        match name:
            case "service_level":
                return self.service_level(i, passage, staff)
            case "Wq":
                return self.mean_wait(i, passage, staff)
            case "p_abandon":
                return min(self.leaving * self.mean_wait(i, passage, staff), 1.0) if self.leaving else 0.0
            case "utilization":
                return min((passage.L - passage.Lq) / staff[i], 1.0) if staff[i] else 0.0
            case "waiting_at_end":
                return passage.end.beyond(staff[i])
            case "p_wait":
                return min(passage.p_wait, 1.0)
        return getattr(passage, name)

    def keeps_up(self, staff: Staff) -> bool:
        repeats = self.cyclic and not self.leaving and not self.closed.any() and self.arrival_rates.any()
        return not repeats or float(staff @ self.service_rates) > float(self.arrival_rates.sum()) * (
            1 + 1e-12
        )

    def passages(self, staff: Staff, waits: bool, start: Spread | None = None) -> list[Passage]:
        """Every interval; for a cyclic day, in the state that the day hands on to itself unchanged."""
        if not self.keeps_up(staff):
            growth = max(float(np.mean(self.arrival_rates - staff * self.service_rates)), 0.0)
            raise UnstableError(
                "servers",
                ...,
                growth,
                servers_for_stability(self.arrival_rates.sum() / self.service_rates.sum()),
            )
        found: list[Passage] = []
        laps: list[tuple[Spread, Spread]] = []
        start = (start or self._typical(staff)) if self.cyclic else EMPTY
        for _ in range(_MOST_LAPS):
            now = start
            for i in work.steps(range(len(self)), 0.5):
                if i < len(found) and now.distance(found[i].start) < SAME / 1000:
                    break
                found[i : i + 1] = [self.cross(i, now, staff[i], waits)]
                now = found[i].end
            if not self.cyclic:
                return found
            end = found[-1].end
            goal = (
                end if self.closed.any() else cycles.heading(start, end, *self._mean_rates(staff, start, end))
            )
            if end.distance(start) < SAME and goal.distance(start) < 30 * SAME:
                return found
            laps = [*laps[-24:], (start, goal)]
            start = cycles.extrapolated(laps) if len(laps) > 1 else end
        remedy = (
            f"the day is so close to overload that it does not settle in {_MOST_LAPS} repeats; add a server"
        )
        raise InputError("servers", ..., remedy)

    def _mean_rates(self, staff: Staff, *spreads: Spread) -> tuple[int, float, Floats]:
        """A first state, the arrivals in one repeat, and each state's departures were it held all day."""
        low, high = span_of(spreads)
        states, deaths = np.arange(low, high + 0.0), np.zeros(high - low)
        for servers in np.unique(staff):
            busy, speeds = np.minimum(states, servers), self.service_rates[staff == servers]
            deaths += busy * speeds.sum() + (states - busy) * self.leaving * len(speeds)
        return low, float(self.arrival_rates.sum()) * self.interval, deaths * self.interval

    def _typical(self, staff: Staff) -> Spread:
        """The steady state of the day's averages: a start from which a slow cycle has little way to go."""
        if self.closed.any() or not staff.any() or not self.arrival_rates.any():
            return EMPTY
        servers = math.ceil(staff.mean())
        speed = float(np.mean(staff * self.service_rates)) / servers
        station = Station(
            arrival_rate=self.arrival_rates.mean(),
            service_rate=speed,
            servers=servers,
            mean_patience=(self.leaving and 1 / self.leaving) or None,
        )
        occupancy = occupancy_of(solve_exponential(station))
        low, high = occupancy.quantile(1e-13), occupancy.quantile(1 - 1e-12)
        if high > MAX_COUNT:
            raise too_much_work()
        return Spread(low, occupancy.between(low, high))

    def evaluate(self, staff: Staff) -> "pd.DataFrame":
        import pandas as pd

        found = self.passages(staff, True)
        names = ("L", "Lq", "p_wait", "service_level", "Wq", "utilization", "waiting_at_end")
        table = pd.DataFrame(
            {
                "start": np.arange(len(self)) * self.interval,
                "arrival_rate": self.arrival_rates,
                "servers": staff,
            }
        )
        for name in names:
            table[name] = [float(self.figure(name, i, passage, staff)) for i, passage in enumerate(found)]
        table.insert(8, "p_abandon", np.minimum(table["Wq"] * self.leaving, 1.0))
        return table

    def overall(self, name: str, values: Floats, staff: Staff) -> float:
        """A figure for the whole day: by arrivals, or for utilization by staff."""
        weights = staff if name == "utilization" else self.arrival_rates
        return float(values @ weights / weights.sum()) if weights.any() else float(name == "service_level")


@cache
def _legendre(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
