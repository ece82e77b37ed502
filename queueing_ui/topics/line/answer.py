"""How does this line behave?"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from queueing_core import Performance, Station, Target, UnstableError, solve
from queueing_core.base import (
    Floats,
    Occupancy,
    can_block,
    can_wait,
    is_unbounded,
    limits,
    occupancy_of,
    pace_of,
    patience_of,
    retry_share,
)
from queueing_core.models import rough_occupancy, rough_settling_time
from queueing_core.staffing import load_curve, load_of
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Notes, Span, if_other
from queueing_ui.kit.numbers import HOUR, amount, capital, duration, figure, listed, percent
from queueing_ui.kit.style import Drawing
from queueing_ui.topics.line import charts, kendall
from queueing_ui.topics.line.chances import more_than
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.details import attempts_table, textbook_note
from queueing_ui.topics.line.inputs import WORKING_DAY, Line
from queueing_ui.topics.line.measures import (
    against_target,
    as_sure_as,
    basis_in_words,
    outside_figure,
)
from queueing_ui.topics.line.overload import growth_chart
from queueing_ui.topics.line.target import Goals

TITLE = "What if"
_WORTH_TWO_BASES = 0.01  # turned away; below it, all who come and those let in are much the same
_WAITS_DRAWN = 41
_WORTH_A_WORD = 0.005  # of those who come
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth")


class LineInputs(NamedTuple):
    """The sections that this answer reads."""

    line: Line
    target: Goals


def first_look(inputs: LineInputs) -> Answer | None:
    """Where only the number present needs a simulation: the whole answer, with an approximation of that."""
    with suppress(UnstableError):
        station = inputs.line.station()
        if occupancy := rough_occupancy(station):
            return answer(inputs, occupancy)
    return None


def answer(inputs: LineInputs, roughly: Occupancy | None = None) -> Answer:
    line, target = inputs.line, inputs.target.own_target()
    station, within = line.station(), target.within or 0.0
    model = f"{kendall.name_of(station)}: {kendall.in_words(station)}. " if line.words.shows_theory else ""
    try:
        result = solve(station)
    except UnstableError as error:
        return _overloaded(line, station, error, model)
    blocks: list[Block] = [occupancy_chart(line, result, roughly), _load_chart(line, station, result)]
    if can_wait(station):
        blocks.append(_wait_chart(line, target, result))
    blocks += attempts_table(line, station, within)
    if line.words.shows_theory and (note := textbook_note(station, result)):
        blocks.append(Notes("", [note]))
    return Answer(
        TITLE,
        _sentence(line, station, result),
        method=model + basis_in_words(line, result),
        warnings=[
            *result.warnings,
            *idle_caps(station, target),
            *idle_retries(line, station),
            *_slow_start(line, station),
        ],
        asks=line.open_questions(),
        premises=line.premises(),
        is_example=line.is_example,
        figures=as_sure_as(line, key_figures(line, target, result)),
        blocks=blocks,
        check=check_of(within, {"": station}),
        case=result,
    )


def key_figures(line: Line, target: Target, result: Performance) -> list[Figure]:
    """The four that matter most for this kind of line."""
    station, members = line.station(), []
    if can_wait(station):
        members += ["Wq", "p_wait" if target.service_level is None else "service_level"]
    if target.done_share is not None:
        members.append("done")
    if can_block(station):
        members.append("p_block")
    if patience_of(station) and can_wait(station):
        members.append("p_abandon")
    if station.population and not can_block(station):
        members = ["W", "Wq"]
    elif len(members) < 3:
        members.append("L")
    members.append("utilization" if station.servers else "W")
    figures = against_target(result, dict.fromkeys(members), target, line)
    if station.population:
        figures.insert(0, outside_figure(line, result))
    return figures[:4]


def idle_caps(station: Station, target: Target) -> list[str]:
    """A cap that cannot bite is never met in silence."""
    found = []
    if target.max_p_block is not None and not can_block(station):
        found.append(
            "Room is unlimited, so nobody is turned away and your cap on that says nothing. Limit the room."
        )
    if target.max_p_abandon is not None and can_wait(station) and not patience_of(station):
        found.append("No patience is set, so nobody gives up and your cap on that says nothing. Set one.")
    return found


def idle_retries(line: Line, station: Station) -> list[str]:
    if line.retry_share and not retry_share(station):
        return [
            "Nobody is turned away or gives up, so nobody tries again. Limit the room, or set a patience."
        ]
    return []


def _sentence(line: Line, station: Station, result: Performance) -> str:
    if not station.arrival_rate:
        return "Nobody arrives, so the system is empty and nobody waits."
    sentence = f"With {line.staff(station.servers)}, {_what_happens(line, station, result)}."
    if not station.servers:
        return f"{sentence} No more than {occupancy_of(result).quantile(0.95):,} are present 95% of the time."
    if station.servers == limits.MAX_COUNT or max(result.p_wait, result.p_block) < 0.001:
        return sentence
    better = solve(line.model_copy(update=line.with_servers(station.servers + 1)).station())
    another = f"A {_ORDINALS[station.servers - 1]}" if station.servers <= len(_ORDINALS) else "One more"
    if result.p_wait < 1e-4:
        return f"{sentence} {another} cuts that to {percent(better.p_block)}."
    verb = "cuts" if better.Wq < result.Wq else "takes"
    return f"{sentence} {another} {verb} the wait to {duration(better.Wq * HOUR)}."


def _what_happens(line: Line, station: Station, result: Performance) -> str:
    customers, turned_away = line.customers_are, line.term("Turned away").lower()
    if not can_wait(station) and result.p_block >= 1e-4:
        return f"{percent(result.p_block)} of {customers} are {turned_away}"
    if result.p_wait < 1e-4:
        few = "hardly any" if result.p_wait else "no"
        return f"{few} {customers} wait, and {amount(result.L)} are present on average"
    who = line.term("Arrivals").lower() if line.trade == "machines" else customers
    wait = f"the average wait is {duration(result.Wq * HOUR)}"
    if result.p_block >= _WORTH_TWO_BASES:
        who, wait = f"all {who}", f"those let in wait {duration(result.Wq * HOUR)} on average"
    waiting = f"{percent(result.p_wait)} of {who} wait, and {wait}"
    losses = [
        f"{percent(share)} {what}"
        for share, what in (
            (result.p_block, f"are {turned_away}"),
            (result.p_abandon, line.term("Give up").lower()),
        )
        if share >= 1e-4
    ]
    return f"{waiting}; {listed(losses)}" if losses else waiting


def growth_sentence(line: Line, error: UnstableError) -> str:
    station = line.station()
    most = (station.servers or 0) * pace_of(station)
    growth = f"grows by about {line.rate(error.growth_rate)}, without end"
    if error.growth_rate <= 1e-12 * most:
        growth = "never settles: with no slack, it drifts ever longer"
    return (
        f"{capital(line.staff(station.servers))} cannot keep up: "
        f"{line.rate(station.arrival_rate)} arrive and at most "
        f"{figure(line.per_period(most))} can be served, so the line {growth}. "
        f"It takes at least {line.staff(error.min_servers)}."
    )


def _overloaded(line: Line, station: Station, error: UnstableError, model: str) -> Answer:
    figures = [
        Figure(
            line.label("Load", "ρ"),
            load_of(station),
            "share",
            basis="exact",
            help="Work arriving over work that can be done.",
        ),
        Figure("Line grows per hour by", error.growth_rate, "number", basis="exact"),
        Figure("Fewest that keep up", error.min_servers, "number", basis="exact"),
    ]
    curve = load_curve(station)
    drawn = charts.load_curves(
        {"In the system (L)": (curve.loads, curve.figures["L"])},
        _present(line, "L"),
        None,
        top=2 * (station.servers or 1) + 40,
        x_title=line.label("Utilization", "ρ"),
    )
    reading = (
        f"The curve ends at 100%, and you are at {percent(load_of(station))}.{if_other(curve.basis, 'exact')}"
    )
    can_offer = error.min_servers <= limits.MAX_COUNT
    return Answer(
        TITLE,
        growth_sentence(line, error),
        method=f"{model}Exact.",
        asks=line.open_questions(),
        premises=line.premises(),
        is_example=line.is_example,
        figures=figures,
        blocks=[
            growth_chart({"The line, on average": (station, 1)}),
            Chart("Crowding against load", drawn, reading),
        ],
        advised={"servers": error.min_servers} if can_offer else {},
        offer=f"Use {line.staff(error.min_servers)}" if can_offer else "",
    )


def _slow_start(line: Line, station: Station) -> list[str]:
    hours = rough_settling_time(station)
    if hours <= WORKING_DAY or not line.may_close or station.population or not station.arrival_rate:
        return []
    return [
        f"Opening empty, this line takes roughly {duration(hours * HOUR, 2)} to reach these figures "
        "(approximate), "
        "longer than a working day. If it closes overnight you will see less crowding: "
        "see Warm-up or Day plan."
    ]


def _present(line: Line, symbol: str) -> str:
    return line.words.terms.get("In the system") or line.label(
        f"{capital(line.customers_are)} present", symbol
    )


def occupancy_chart(line: Line, result: Performance, roughly: Occupancy | None = None) -> Chart:
    occupancy = roughly or occupancy_of(result)
    most = occupancy.quantile(0.95)
    crowded = more_than(occupancy, most)
    if crowded or not most:
        reading = f"The number present is over {most:,} for {percent(crowded, 2)} of the time."
    else:
        full = float(occupancy.between(most, most)[0])
        reading = f"It is full, with {most:,} present, {percent(full, 2)} of the time."
    titles, span = (_present(line, "n"), line.label("Share of time", "Pₙ")), charts.likely_states(occupancy)

    def over(states: Span) -> Drawing:
        return charts.occupancy_bars(occupancy, states, line.servers, *titles)

    reading += " Approximate." if roughly else if_other(result.basis_of("probabilities"), result.basis)
    return Chart("How many are present", over(span), reading, span=span, over=over)


def _load_chart(line: Line, station: Station, result: Performance) -> Chart:
    curve, load = load_curve(station), load_of(station)
    loads, values = curve.loads, curve.figures["L"]
    if curve.basis != "simulated":  # let the curve pass through the point itself
        place = int(np.searchsorted(loads, load))
        loads, values = np.insert(loads, place, load), np.insert(values, place, result.L)
    unbounded = is_unbounded(station)
    top = max(2 * result.L, float(np.interp(0.95, loads, values))) if unbounded else None
    offered = f"Work offered per {line.server_is}" if station.servers else "Work offered"
    x_title = line.label("Utilization" if unbounded else offered, "ρ")
    drawn = charts.load_curves(
        {"In the system (L)": (loads, values)},
        _present(line, "L"),
        (load, result.L),
        top=top,
        x_title=x_title,
    )
    if unbounded and station.servers:
        at_this_load = f"At a load of {percent(load)}"
    elif station.servers:
        at_this_load = f"Offered {percent(load)} of the work that can be done"
    else:
        at_this_load = "With this much work"
    reading = f"{at_this_load}, the average number present is {amount(result.L)}."
    return Chart("Crowding against load", drawn, reading + if_other(curve.basis, result.basis))


def wait_times(results: list[Performance], within: float) -> Floats:
    longest = max(result.wait_quantile(1 - min(0.03, result.p_wait / 10 + 1e-6)) for result in results)
    return np.linspace(
        0, max(longest, min(1.25 * within, 20 * longest)) or 1.25 * within or 1 / 60, _WAITS_DRAWN
    )


def _wait_chart(line: Line, target: Target, result: Performance) -> Chart:
    span = 0.0, float(wait_times([result], target.within or 0.0)[-1])
    goal = (target.within or 0.0, target.service_level) if target.service_level is not None else None

    def over(waits: Span) -> Drawing:
        times = np.linspace(*waits, _WAITS_DRAWN)
        started = np.array([result.service_level(t) for t in times])
        return charts.wait_curves(times, {"Service has started": started}, goal, line.term("Served"))

    reading = (
        f"Nine in ten of those who enter wait no more than {duration(result.wait_quantile(0.9) * HOUR)}."
    )
    if result.p_block + result.p_abandon >= _WORTH_A_WORD:
        reading += " The curve is of all who come, so it leaves room for those who are never served."
    reading += if_other(result.basis_of("service_level"), result.basis)
    return Chart("How long the wait is", over(span), reading, span=span, over=over)
