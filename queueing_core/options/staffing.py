"""People on duty through ordinary weeks, and what customers meet with them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from queueing_core.base import work
from queueing_core.base.errors import InputError
from queueing_core.base.performance import Floats
from queueing_core.day.plans import Outcome
from queueing_core.staffing.target import distances, for_a_day

_WORST = 1.0  # the distance from its target of a line that has no end
_MOST_HEADROOM = 1.0
_HEADROOM_TO_WITHIN = 0.004
_SLACK_TO_WITHIN = 0.01  # square roots of the servers


@dataclass(frozen=True, eq=False, kw_only=True)
class Staffing:
    """`paid_hours` are those of one week. `employed` and `shares` of the paid hours are by contract. The
    `outcomes` are judged by Today's target, and leave out the share of the arrivals that is `sent_out`."""

    people: int
    paid_hours: float
    outcomes: Sequence[Outcome]
    employed: Sequence[int] = ()
    shares: Sequence[float] = ()
    sent_out: float = 0.0

    @property
    def keeps_up(self) -> bool:
        return all(outcome.table is not None for outcome in self.outcomes)

    @property
    def arrivals(self) -> list[float]:
        return [sum(outcome.problem.demand.arrivals) for outcome in self.outcomes]

    def overall(self, figure: str) -> float:
        """Over all who arrive. Only where it `keeps_up`."""
        values = np.array([outcome.overall(figure) for outcome in self.outcomes], float)
        return float(np.average(values, weights=self.arrivals if any(self.arrivals) else None))

    @property
    def distance(self) -> float:
        """Above zero where the weeks as a whole miss the target."""
        if not self.keeps_up:
            return _WORST
        service = self.outcomes[0].problem.service
        target = for_a_day(service.target, impatient=bool(service.patience))
        return max(distances(target, self.overall).values())

    def hourly_pay(self, by_contract: Sequence[float]) -> float:
        return float(np.dot(self.shares, by_contract))

    def with_arrivals(self, arrivals_in: Callable[[Outcome], Floats]) -> "Staffing":
        """The same people on duty, for other arrivals."""
        outcomes = []
        for outcome in self.outcomes:
            work.check()
            demand = replace(outcome.problem.demand, arrivals=tuple(arrivals_in(outcome).tolist()))
            outcomes.append(replace(outcome.problem, demand=demand).with_people(outcome.people))
        return replace(self, outcomes=outcomes)


def or_as_today(own: Staffing, todays: Staffing, pay_by_contract: Sequence[float]) -> Staffing:
    """For an option that needs no more hours than Today. The search for its rota stops near the cheapest,
    and may end above Today's. Today's rota is then kept, if it serves the option as well."""

    def cost(staffing: Staffing) -> float:
        return staffing.paid_hours * staffing.hourly_pay(pay_by_contract)

    def missed(staffing: Staffing) -> int:
        return sum(len(outcome.missed) for outcome in staffing.outcomes)

    kept = _on_the_rota_of(todays, own) if cost(own) > cost(todays) else None
    if kept is None:
        return own
    serves_as_well = kept.distance <= max(own.distance, 0.0)
    return kept if serves_as_well and missed(kept) <= max(missed(own), missed(todays)) else own


def or_as_usual(own: Staffing, usual: Staffing, more_staying_on: float) -> Staffing:
    """For the same people under another demand. Their new rota leaves the fewest hours short, and may serve
    worse than their `usual` one, by which `headroom` is found. They keep that where it comes nearer to a
    target that is missed."""
    kept = _on_the_rota_of(usual, own) if own.distance > 0 and own.people == usual.people else None
    if kept is None or kept.distance >= own.distance:
        return own
    return replace(kept, paid_hours=kept.paid_hours + more_staying_on)


def _on_the_rota_of(other: Staffing, own: Staffing) -> Staffing | None:
    """The customers of `own`, served by the people of the `other`. None unless their days are the same."""

    def calendar(staffing: Staffing) -> list[object]:
        demands = [outcome.problem.demand for outcome in staffing.outcomes]
        return [(each.weekday, each.first, each.interval, len(each)) for each in demands]

    if calendar(own) != calendar(other):
        return None
    outcomes = [
        new.problem.with_people(np.where(new.problem.demand.share_open > 0, old.people, 0))
        for new, old in zip(own.outcomes, other.outcomes, strict=True)
    ]
    return replace(other, outcomes=outcomes)


def with_overflow_sent_out(staffing: Staffing) -> Staffing:
    """With as few sent out as let the target hold for those who stay.

    Each interval keeps what its servers can carry with the same slack, counted in square roots of the
    servers. That gives about the same service in all of them, so the fullest give up their customers first.
    """
    if staffing.distance <= 0:
        return staffing
    if staffing.outcomes[0].problem.can_wait:
        raise InputError("Sending out", ..., "it is planned only for customers who wait to be served")

    def keeping(slack: float) -> Staffing:
        def arrivals_in(outcome: Outcome) -> Floats:
            demand, servers = outcome.problem.demand, outcome.servers
            carried = np.maximum(servers - slack * np.sqrt(servers), 0)
            return np.minimum(
                demand.arrivals, carried * demand.lengths / demand.times(outcome.problem.service)
            )

        return staffing.with_arrivals(arrivals_in)

    most_servers = max(int(outcome.servers.max()) for outcome in staffing.outcomes)
    all_go, none_go = np.sqrt(most_servers), min(map(_least_slack, staffing.outcomes))
    kept = keeping(none_go)  # but for those who come while nobody is there
    if kept.distance > 0:
        kept = _last_that_holds(keeping, float(all_go), none_go, _SLACK_TO_WITHIN)[1]
    return replace(kept, sent_out=1 - sum(kept.arrivals) / sum(staffing.arrivals))


def _least_slack(outcome: Outcome) -> float:
    demand, servers = outcome.problem.demand, outcome.servers
    loads = demand.rates * demand.times(outcome.problem.service)
    is_staffed = servers > 0
    return float(((servers - loads)[is_staffed] / np.sqrt(servers[is_staffed])).min(initial=0.0))


def headroom(staffing: Staffing) -> float:
    """The share by which all demand can rise before these people miss the target, up to a doubling."""

    def with_more(share: float) -> Staffing:
        return staffing.with_arrivals(lambda outcome: (1 + share) * np.array(outcome.problem.demand.arrivals))

    # An overloaded week is slow to follow, so the share is raised by steps.
    holds, fails = 0.0, _MOST_HEADROOM / 8
    while with_more(fails).distance <= 0:
        if fails >= _MOST_HEADROOM:
            return _MOST_HEADROOM
        holds, fails = fails, 2 * fails
    return _last_that_holds(with_more, holds, fails, _HEADROOM_TO_WITHIN)[0]


def _last_that_holds(
    staffing_at: Callable[[float], Staffing], holds: float, fails: float, within: float
) -> tuple[float, Staffing]:
    """Between a value at which the target `holds` and one at which it `fails`."""
    from scipy.optimize import brentq

    found: dict[float, Staffing] = {}

    def distance(value: float) -> float:
        found[value] = staffing_at(value)
        return found[value].distance

    brentq(distance, holds, fails, xtol=within)
    last = min((value for value, each in found.items() if each.distance <= 0), key=lambda at: abs(at - fails))
    return last, found[last]
