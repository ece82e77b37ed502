"""From one week's need to that of busier and quieter weeks, and from people back to service.

The week that was planned in full is the anchor. Another week's slack for the target is that of steady lines,
corrected by the factor that makes them right for the anchor. The later steps keep the anchor's proportions.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from queueing_core.base import work
from queueing_core.base.caching import cached_property
from queueing_core.base.performance import Floats
from queueing_core.day.plans import Plan
from queueing_core.operation.need import Ladder
from queueing_core.operation.steady import SteadyLine, loads_of

_BANDS = 4  # of busy and quiet intervals, for the way back to service
_MOST_TIMES = 4  # service times that are solved for; more are interpolated between them


class Experience(NamedTuple):
    """What customers meet, on average over a period. A line that grows without end has an infinite wait."""

    service_level: float
    wait: float
    utilization: float
    p_abandon: float


ENDLESS = Experience(service_level=0.0, wait=math.inf, utilization=1.0, p_abandon=0.0)


class Cover(NamedTuple):
    """What the anchor's rota gives. Its hours at work are a multiple, the `surplus`, of those needed. The
    spare ones save a share of those who would wait too long, and of the wait. `with_so_many` full-time
    people, it is planned again and followed through the week."""

    surplus: float
    saves_of_the_late: float
    saves_of_the_wait: float
    with_so_many: Callable[[float], Experience]

    def helping(self, bare: Experience) -> Experience:
        """`bare` is without the spare hours."""
        of_the_wait = 1 - self.saves_of_the_wait
        return bare._replace(
            service_level=1 - (1 - bare.service_level) * (1 - self.saves_of_the_late),
            wait=bare.wait * of_the_wait,
            p_abandon=bare.p_abandon * of_the_wait,
        )


class _Weeks(NamedTuple):
    """Steady lines by [week, open interval]. `hours` are people's hours in each week."""

    loads: Floats
    servers: Floats
    hours: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Year:
    """`plan` is the anchor, for which `paid` hours are paid. By period: the arrivals a week, and the service
    time and shrinkage, where NaN is the anchor's own. Without the `cover` of its rota, no hour is spare."""

    plan: Plan
    paid: float
    volumes: Floats
    service_times: Floats
    shrinkages: Floats
    contract_hours: float
    cover: Cover | None = None

    @cached_property
    def anchor(self) -> Ladder:
        return self.plan.need.a_week(self.paid)

    @property
    def _anchor_time(self) -> float:
        return self.anchor.workload * self.plan.need.service.crew.concurrency / self.anchor.arrivals

    @cached_property
    def _times(self) -> Floats:
        return np.where(np.isnan(self.service_times), self._anchor_time, self.service_times)

    def _line(self, service_time: float) -> SteadyLine:
        return SteadyLine.of(self.plan.need.service, service_time)

    def _steady(self, volumes: Floats, times: Floats) -> _Weeks:
        demand, service = self.plan.need.demand, self.plan.need.service
        is_open, at_once = demand.rates > 0, service.crew.concurrency
        usual = loads_of(demand, service)[is_open] / self.anchor.arrivals / self._anchor_time
        loads = np.outer(volumes * times, usual)

        solved = np.unique(times)
        if len(solved) > _MOST_TIMES:
            solved = np.geomspace(solved[0], solved[-1], _MOST_TIMES)
        places = np.interp(np.log(times), np.log(solved), np.arange(len(solved)))
        servers = np.zeros_like(loads)
        for place, time in enumerate(solved.tolist()):
            weights = np.maximum(1 - np.abs(places - place), 0)
            servers += weights[:, None] * self._line(time).servers_for(loads)
        people = np.maximum(np.ceil(servers / at_once - 1e-9), service.minimum)
        return _Weeks(loads, people * at_once, people @ demand.lengths[is_open] / demand.weeks)

    @cached_property
    def _of_anchor(self) -> _Weeks:
        return self._steady(np.array([self.anchor.arrivals]), np.array([self._anchor_time]))

    @cached_property
    def _of_periods(self) -> _Weeks:
        return self._steady(self.volumes, self._times)

    @cached_property
    def ladders(self) -> list[Ladder]:
        """A week of each period."""
        anchor, crew = self.anchor, self.plan.need.service.crew
        workloads = self.volumes * self._times / crew.concurrency
        shrinkages = np.where(np.isnan(self.shrinkages), crew.shrinkage, self.shrinkages)
        found = []
        for volume, workload, steady, shrinkage in zip(
            self.volumes, workloads, self._of_periods.hours, shrinkages, strict=True
        ):
            for_target = self._corrected(float(workload), float(steady))
            like_anchor = anchor.times(for_target / anchor.for_target)
            more_away = (1 - crew.shrinkage) / (1 - float(shrinkage))
            found.append(
                like_anchor._replace(
                    arrivals=float(volume),
                    workload=float(workload),
                    on_duty=like_anchor.on_duty * more_away,
                    paid=like_anchor.paid * more_away,
                )
            )
        return found

    def _corrected(self, workload: float, steady: float) -> float:
        """A week's hours for the target, from those that steady lines would take."""
        anchor, anchor_steady = self.anchor, float(self._of_anchor.hours[0])
        if min(anchor.for_target, anchor_steady) <= anchor.workload or steady <= workload:
            return steady * anchor.for_target / anchor_steady  # many give up, so there is no slack to scale
        return workload + (steady - workload) * (anchor.for_target - anchor.workload) / (
            anchor_steady - anchor.workload
        )

    @cached_property
    def people(self) -> Floats:
        """Full-time people, in each period."""
        return np.array([ladder.paid for ladder in self.ladders]) / self.contract_hours

    def with_volumes(self, volumes: Floats) -> "Year":
        return replace(self, volumes=volumes)

    def experience(self, period: int, people: float) -> Experience:
        """A period that is short meets what the anchor does on a rota that is as short."""
        if not self.volumes[period]:
            return Experience(service_level=1.0, wait=0.0, utilization=0.0, p_abandon=0.0)
        ladder, share_employed = self.ladders[period], people / float(self.people[period])
        present = ladder.serving * share_employed * (self.cover.surplus if self.cover else 1.0)
        if present <= ladder.workload and not self.plan.need.service.patience:
            return ENDLESS
        if self.cover and share_employed < 1:
            found = self.cover.with_so_many(self._as_in_the_anchor(ladder, people))
        else:
            found = self._in_proportion(period, share_employed)
            found = self.cover.helping(found) if self.cover else found
        used = ladder.workload * (1 - found.p_abandon) / max(present, 1e-9)
        return found._replace(utilization=min(used, 1.0))

    def _as_in_the_anchor(self, ladder: Ladder, people: float) -> float:
        """The people who leave the anchor the same share of its slack or, where customers give up, of its
        need."""
        anchor, hours = self.anchor, people * self.contract_hours
        if self.plan.need.service.patience:
            return people * anchor.paid / ladder.paid
        flat_out, anchor_flat_out = (each.workload * each.on_duty / each.serving for each in (ladder, anchor))
        share_of_the_slack = (hours - flat_out) / max(ladder.paid - flat_out, 1e-9)
        return (anchor_flat_out + share_of_the_slack * (anchor.paid - anchor_flat_out)) / self.contract_hours

    def _in_proportion(self, period: int, share_employed: float) -> Experience:
        """With no hour spare, and every interval's slack moved in proportion to the people."""
        ladder, weeks = self.ladders[period], self._of_periods
        serving = ladder.serving * share_employed
        share = serving / ladder.for_target
        if ladder.for_target > ladder.workload and not self.plan.need.service.patience:
            share = (serving - ladder.workload) / (ladder.for_target - ladder.workload)
        found = self._steady_experience(
            weeks.loads[period], weeks.servers[period], self._times[period], share
        )
        return found._replace(service_level=found.service_level**self._level_power)

    @cached_property
    def _level_power(self) -> float:
        """The power that takes the steady lines' service level to the anchor's own."""
        anchor, week = self.anchor, self._of_anchor
        if self.plan.need.demand.margins:  # its need is that of steady lines already
            return 1.0
        steady = self._steady_experience(week.loads[0], week.servers[0], self._anchor_time, 1.0)
        planned = self.plan.outcome.overall() if anchor.arrivals else None
        return math.log(*np.clip([planned or 1.0, steady.service_level], 0.01, 0.99))

    def _steady_experience(self, loads: Floats, servers: Floats, time: float, share: float) -> Experience:
        """With this share of the slack or, where customers give up, of the servers."""
        work.check()
        line = self._line(float(time))
        servers = servers * share if line.patience else loads + np.maximum(servers - loads, 1e-6) * share
        bands = [band for band in np.array_split(np.argsort(loads), _BANDS) if len(band)]
        found = [_figures(line, loads[band].mean(), servers[band].mean()) for band in bands]
        level, wait, p_abandon = np.average(found, axis=0, weights=[loads[band].sum() for band in bands])
        return Experience(float(level), float(wait), math.nan, float(p_abandon))


def _figures(line: SteadyLine, load: float, servers: float) -> Floats:
    """The service level, wait and share who give up, as if a server could be divided."""
    whole = max(round(servers), 1)
    # A whole number of servers, with the same slack for their size.
    spare = (servers - load) * math.sqrt(whole / max(servers, 0.01))
    most = 50 * whole if line.patience else whole * (1 - 1e-9)
    result = line.solved(min(max(whole - spare, min(0.3 * load, 0.5)), most), whole)
    return np.array([result.service_level(line.target.within or 0.0), result.Wq, result.p_abandon])
