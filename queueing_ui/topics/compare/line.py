"""Options for one steady line."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from queueing_core import InputError, Performance, Station, Target, UnstableError, solve
from queueing_core.base import offered_load
from queueing_core.staffing import Bill, bill, goals, headroom, missed_goals
from queueing_ui.kit.blocks import Figure
from queueing_ui.kit.numbers import HOUR, figure, listed, percent
from queueing_ui.kit.yardstick import Standing, Terms
from queueing_ui.topics.compare import terms as said
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.measures import against_target, as_sure_as, outside_figure
from queueing_ui.topics.staffing.charts import COST_PARTS, part_of
from queueing_ui.topics.staffing.choice import choice_for
from queueing_ui.topics.staffing.inputs import StaffingInputs

_A_FEW = 1e-4  # of the arrivals
_MOST_HEADROOM = 1.0


class LineCase(NamedTuple):
    """The `line` has the servers that are employed. There is no `result` if they cannot keep up."""

    line: Line
    station: Station
    result: Performance | None


def _advised(inputs: StaffingInputs) -> int | None:
    return choice_for(inputs).advice.servers


def _with_servers(inputs: StaffingInputs, servers: int | None) -> Line:
    line = inputs.line
    return line.assuming(**line.with_servers(servers, inputs.target.room_follows)) if servers else line


def has_own_people(line: Line) -> bool:
    """The example's demand keeps the example's servers."""
    return line.is_given("servers") or not line.is_given("arrival_rate")


def servers_in(inputs: StaffingInputs) -> int | None:
    """The user's own or, until they say, those that are advised."""
    return inputs.line.servers if has_own_people(inputs.line) else _advised(inputs)


def _employing(today: StaffingInputs, inputs: StaffingInputs, terms: Terms) -> Line:
    """Today's own people stay, unless the option says how many, or staffs for another target."""
    line = inputs.line
    is_as_today = line.servers == today.line.servers and line.is_given("servers") == today.line.is_given(
        "servers"
    )
    if is_as_today and said.OUTSOURCE.name in terms:
        return _with_servers(inputs, servers_in(today))
    is_to_be_advised = not has_own_people(line) or (
        today.line.is_given("servers") and not line.is_given("servers")
    )
    if is_to_be_advised or (is_as_today and inputs.target.own_target() != today.target.own_target()):
        return _with_servers(inputs, _advised(inputs))
    return line


def target_of(today: StaffingInputs) -> Target:
    """The example's counts only where it decides how many people Today has."""
    return today.target.own_target() if has_own_people(today.line) else choice_for(today).target


def _kept(station: Station, target: Target) -> Station:
    """With only as many arrivals as let the target hold."""
    if not goals(target) or station.population:
        raise InputError("Sending out", ..., "it needs a target, and arrivals that are not from a population")
    if headroom.meets(station, target):
        return station
    most = headroom.most_demand(station, target)
    if most is None:
        raise InputError("Sending out", ..., "the target is missed however few are kept")
    return replace(station, arrival_rate=most)


def _solved(station: Station) -> Performance | None:
    try:
        return solve(station)
    except UnstableError:
        return None


def _service(today: StaffingInputs, line: Line, result: Performance, target: Target) -> Figure:
    """By Today's measure: its target, or else what says best how well such a line serves."""
    if target.service_level is not None:
        member = "service_level"
    elif target.done_share is not None:
        member = "done"
    elif today.line.population:
        return outside_figure(line.in_plain_words(), result)
    elif target.max_p_block is not None or today.line.waiting_places == 0:
        member = "p_block"
    else:
        member = "Wq" if target.max_mean_wait is not None else "W"
    [found] = against_target(result, [member], target, today.line.in_plain_words())
    return replace(found, digits=max(found.digits, 3))


def over_the_span(today: StaffingInputs) -> str:
    span = today.costs.span_seconds
    return "an hour" if span == HOUR else f"in {figure(span / HOUR, 6)} h"


def _steps(of_an_hour: Bill, line: Line, sent_out: float, terms: Terms) -> Mapping[str, float]:
    steps = {line.term(label): part_of(of_an_hour, name) for name, label, _ in COST_PARTS}
    return steps | {
        "Sent out": sent_out * said.number_in(terms, said.OUTSOURCE),
        "Other costs": said.number_in(terms, said.OTHER_COST_AN_HOUR),
    }


def standing(today: StaffingInputs, inputs: StaffingInputs, terms: Terms) -> Standing:
    line, target, costs = _employing(today, inputs, terms), target_of(today), inputs.costs
    hours, span = today.costs.span_seconds / HOUR, over_the_span(today)
    whole = line.station()
    station = _kept(whole, target) if said.OUTSOURCE.name in terms else whole
    sent_out = whole.arrival_rate - station.arrival_rate
    result, remarks = _solved(station), []
    people = Figure(line.term("Servers"), line.servers or "unlimited", "number", basis="exact")
    if result is None:
        least = math.floor(offered_load(station)) + 1
        remarks = [f"needs at least {line.staff(least)}"]
        return Standing(
            figures=[people],
            price=people,
            fault="cannot keep up",
            remarks=remarks,
            case=LineCase(line, station, None),
        )
    known = costs.known_costs(inputs.target)
    steps = {
        label: hours * cost
        for label, cost in _steps(bill(station, result, known), line, sent_out, terms).items()
    }
    is_priced = costs.known_wage is not None
    cost = Figure(f"Cost {span}", sum(steps.values()), "money", basis=result.basis, currency=costs.currency)
    lost = bill(station, result, replace(known, lost=1.0)).lost
    service = _service(today, line, result, target)
    figures = [
        people,
        *([cost] if is_priced else []),
        service,
        Figure(f"Lost {span}", hours * lost, "number", basis=result.basis, digits=3),
    ]
    if line.population:  # whose output is not its demand
        served = hours * result.throughput
        figures.append(
            Figure(f"Served {span}", served, "number", basis=result.basis, better="higher", digits=3)
        )
    missed = missed_goals(result, target)
    if (
        missed
        and not sent_out
        and (needed := _advised(inputs._replace(target=today.target)))
        and needed != line.servers
    ):
        remarks.append(f"needs {line.staff(needed)}")
    if said.OUTSOURCE.name in terms:
        share = percent(sent_out / (whole.arrival_rate or 1))
        remarks.append(
            f"sends out {figure(hours * sent_out)} {span} ({share})"
            if sent_out
            else "meets the target without sending anybody out"
        )
    losses_are_free = share_lost(result) > _A_FEW and not known.prices_losses
    service_is_priced = is_priced and bool(known.waiting or known.prices_losses) and not losses_are_free
    return Standing(
        figures=as_sure_as(line, figures),
        price=cost if is_priced else people,
        service=service,
        fault=f"misses {listed([today.target.phrase(goal) for goal in missed])}" if missed else "",
        remarks=remarks,
        target=_called(today, target),
        prices_the_service=service_is_priced,
        shuts_out=service.kind == "time" and losses_are_free and _loses_more(today, result),
        steps=steps if is_priced else {},
        headroom=cache(lambda: None if missed or sent_out else _headroom(station, target)),
        case=LineCase(line, station, result),
    )


def share_lost(result: Performance | None) -> float:
    return result.p_block + result.p_abandon if result else 0.0


def _loses_more(today: StaffingInputs, result: Performance) -> bool:
    """A wait is that of those who enter, so turning more away can make it look better."""
    before = _solved(_employing(today, today, {}).station())
    return before is not None and share_lost(result) > share_lost(before) + _A_FEW


def _called(today: StaffingInputs, target: Target) -> str:
    if not goals(target):
        return ""
    return "the target" if target == today.target.own_target() else today.target.called


def _headroom(station: Station, target: Target) -> float | None:
    if not goals(target) or not station.arrival_rate:
        return None
    most = headroom.most_demand(station, target)
    return _MOST_HEADROOM if most is None else min(most / station.arrival_rate - 1, _MOST_HEADROOM)
