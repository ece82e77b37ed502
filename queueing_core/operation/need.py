"""The people that an operation needs, and the steps from its arrivals to its payroll."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from queueing_core.base.caching import cached_property
from queueing_core.operation.demand import Demand
from queueing_core.operation.service import Service

Staff = NDArray[np.int64]


class Ladder(NamedTuple):
    """The steps from arrivals to paid time. Each after the first is people's hours, and adds to the last.

    `workload` is arrivals times service time. `for_target` adds the slack that the target takes, and any
    overtime to finish a customer. `serving` adds a forecast's margin, `on_duty` adds shrinkage, and `paid`
    adds what whole shifts cannot fit.
    """

    arrivals: float
    workload: float
    for_target: float
    serving: float
    on_duty: float
    paid: float

    def times(self, factor: float) -> "Ladder":
        return Ladder(*(factor * step for step in self))


@dataclass(frozen=True, eq=False, kw_only=True)
class Need:
    """By interval: the servers that the target takes if demand is as expected, and the `servers` with a
    forecast's margin too. `overtime` is people's hours in all."""

    demand: Demand
    service: Service
    for_target: Staff
    servers: Staff
    overtime: float = 0.0

    @cached_property
    def on_duty(self) -> Staff:
        """The people to schedule, so that the servers are there whoever is away."""
        return self.service.crew.people_for_each(self.servers)

    def hours_of(self, staff: np.ndarray) -> float:
        return float(staff @ self.demand.lengths)

    def ladder(self, paid: float | None = None) -> Ladder:
        """For the whole of the demand. Until shifts say what is `paid`, that is the time on duty."""
        demand, at_once = self.demand, self.service.crew.concurrency
        on_duty = self.hours_of(self.on_duty) + self.overtime
        return Ladder(
            arrivals=sum(demand.arrivals),
            workload=float(np.array(demand.arrivals) @ demand.times(self.service)) / at_once,
            for_target=self.hours_of(np.ceil(self.for_target / at_once)) + self.overtime,
            serving=self.hours_of(np.ceil(self.servers / at_once)) + self.overtime,
            on_duty=on_duty,
            paid=on_duty if paid is None else paid,
        )

    def a_week(self, paid: float | None = None) -> Ladder:
        return self.ladder(paid).times(1 / self.demand.weeks)
