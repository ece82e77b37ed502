"""A year of ordinary weeks, and the steps that its cost is made of."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from queueing_core.operation.need import Ladder
from queueing_core.options.staffing import Staffing

WEEKS_A_YEAR = 365.25 / 7


class CostSteps(NamedTuple):
    """They add up to the cost. Those from `work` to `beside_the_need` are hours at Today's pay, so that a
    change of `pay` is a step of its own. `beside_the_need` is for employing more or fewer than are needed."""

    work: float
    slack: float
    margin: float
    time_off: float
    fit_of_shifts: float
    beside_the_need: float
    pay: float
    sent_out: float
    other: float


@dataclass(frozen=True, kw_only=True)
class Year:
    """`arrivals` include those who are lost or sent out. The `ladder` ends with the paid hours that are
    needed. Service is among those who come while it is open and stay with us, and `wait` is in hours."""

    arrivals: float
    shut_out: float
    gave_up: float
    sent_out: float
    people: int
    people_needed: int
    paid_hours: float
    ladder: Ladder
    service_level: float
    wait: float
    meets_target: bool

    @property
    def lost(self) -> float:
        return self.shut_out + self.gave_up

    def cost_steps(self, pay: float, todays_pay: float, price_sent_out: float, other: float) -> CostSteps:
        ladder = self.ladder
        return CostSteps(
            work=todays_pay * ladder.workload,
            slack=todays_pay * (ladder.for_target - ladder.workload),
            margin=todays_pay * (ladder.serving - ladder.for_target),
            time_off=todays_pay * (ladder.on_duty - ladder.serving),
            fit_of_shifts=todays_pay * (ladder.paid - ladder.on_duty),
            beside_the_need=todays_pay * (self.paid_hours - ladder.paid),
            pay=(pay - todays_pay) * self.paid_hours,
            sent_out=price_sent_out * self.sent_out,
            other=other,
        )


def year_of(all_arrivals: float, week: Ladder, needed: Staffing, employed: Staffing) -> Year:
    """From one `week`. `all_arrivals` are its own and those who come while it is closed."""
    stay = week.arrivals * (1 - employed.sent_out)
    keeps_up = employed.keeps_up
    shut_out = 0.0 if math.isclose(all_arrivals, week.arrivals) else all_arrivals - week.arrivals
    return Year(
        arrivals=WEEKS_A_YEAR * all_arrivals,
        shut_out=WEEKS_A_YEAR * shut_out,
        gave_up=WEEKS_A_YEAR * stay * employed.overall("p_abandon") if keeps_up else 0.0,
        sent_out=WEEKS_A_YEAR * week.arrivals * employed.sent_out,
        people=employed.people,
        people_needed=needed.people,
        paid_hours=WEEKS_A_YEAR * employed.paid_hours,
        ladder=week._replace(paid=needed.paid_hours).times(WEEKS_A_YEAR),
        service_level=employed.overall("service_level") if keeps_up else 0.0,
        wait=employed.overall("Wq") if keeps_up else math.inf,
        meets_target=employed.distance <= 0,
    )
