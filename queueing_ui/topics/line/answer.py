"""How does this line behave?"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from queueing_core import InputError, Performance, Station, UnstableError, solve
from queueing_core.base import Floats, can_block, can_wait, is_unbounded, limits, occupancy_of
from queueing_core.models import rough_settling_time
from queueing_core.staffing import load_curve, load_of
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Table, figure_table
from queueing_ui.kit.numbers import HOUR, amount, capital, duration, figure, listed, percent
from queueing_ui.topics.line import charts, kendall
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.formulas import assumptions, formulas
from queueing_ui.topics.line.inputs import Line, Scenario
from queueing_ui.topics.line.measures import MEASURES, figures_of, method_of
from queueing_ui.topics.line.target import Goals

TITLE = "What if"
_WORKING_DAY = 8.0
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth")


class LineInputs(NamedTuple):
    """The sections that this answer reads."""

    line: Line
    target: Goals
    baseline: Scenario | None = None


def answer(inputs: LineInputs) -> Answer:
    line, within = inputs.line, inputs.target.within_seconds / HOUR
    station = line.station()
    model = f"{kendall.name_of(station)}: {kendall.in_words(station)}."
    try:
        result = solve(station)
    except UnstableError as error:
        return _overloaded(line, station, error, model)
    name, baseline = _baseline(inputs)
    shown = ["p_wait", "Wq", "service_level", "Lq"] if can_wait(station) else ["W"]
    shown += (
        ["L"] + (["utilization"] if station.servers else []) + (["p_block"] if can_block(station) else [])
    )
    shown += ["p_abandon"] if station.mean_patience and can_wait(station) else []
    figures = figures_of(result, shown, within, baseline)
    if station.population:
        meaning = "Members of the population who are not waiting or being served: machines running, say."
        figures.append(
            Figure(
                "Outside (K − L)",
                station.population - result.L,
                "number",
                result.basis,
                result.half_width.get("L", 0),
                meaning,
            )
        )
    blocks = [occupancy_chart(line, result), _load_chart(line, station, result)]
    if can_wait(station):
        blocks.append(_wait_chart(inputs, result))
    return Answer(
        TITLE,
        _sentence(line, station, result),
        f"{model} {method_of(result)}" + (f" Changes are against {name}." if baseline else ""),
        [*result.warnings, *_slow_start(station)],
        figures,
        blocks,
        {
            "All figures": lambda: _all_figures(result, within),
            "Number present": lambda: [_state_table(station, result)],
            "Formulas": lambda: formulas(line, station, result),
            "Assumptions": lambda: [assumptions(station, result)],
        },
        check=check_of(within, {"": station}),
    )


def _baseline(inputs: LineInputs) -> tuple[str, Performance | None]:
    try:
        base = inputs.baseline
        return (base.name, solve(base.line.station())) if base else ("", None)
    except InputError:  # Compare explains what is wrong with it
        return "", None


def _sentence(line: Line, station: Station, result: Performance) -> str:
    customers, staff = line.customers_are, line.staff(station.servers)
    if not station.arrival_rate:
        return "Nobody arrives, so the system is empty and nobody waits."
    parts = []
    if result.p_wait >= 1e-4:
        parts.append(
            f"{percent(result.p_wait, 2)} of {customers} wait, "
            f"and the average wait is {duration(result.Wq * HOUR)}"
        )
    else:
        parts.append(
            f"{'hardly any' if result.p_wait else 'no'} {customers} wait, "
            f"and {amount(result.L)} are present on average"
        )
    losses = [
        f"{percent(share, 2)} {what}"
        for share, what in ((result.p_block, "are turned away"), (result.p_abandon, "give up"))
        if share >= 1e-4
    ]
    sentence = f"With {staff}, " + "; ".join(parts + ([listed(losses)] if losses else [])) + "."
    if not station.servers:
        return (
            sentence + f" No more than {occupancy_of(result).quantile(0.95):,} are present 95% of the time."
        )
    if station.servers == limits.MAX_COUNT or max(result.p_wait, result.p_block) < 0.001:
        return sentence
    room = station.capacity and max(station.capacity, station.servers + 1)
    better = solve(replace(station, servers=station.servers + 1, capacity=room))
    another = f"A {_ORDINALS[station.servers - 1]}" if station.servers <= len(_ORDINALS) else "One more"
    if result.p_wait < 1e-4:
        return f"{sentence} {another} cuts those turned away to {percent(better.p_block, 2)}."
    return (
        f"{sentence} {another} {'cuts' if better.Wq < result.Wq else 'takes'} the wait to "
        f"{duration(better.Wq * HOUR)}."
    )


def growth_sentence(line: Line, error: UnstableError) -> str:
    station = line.station()
    most = (station.servers or 0) * station.service_rate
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
            "Load (ρ)", load_of(station), "share", "exact", help="Work arriving over work that can be done."
        ),
        Figure("Line grows per hour by", error.growth_rate, "number", "exact"),
        Figure("Fewest that keep up", error.min_servers, "number", "exact"),
    ]
    curve = load_curve(station)
    drawn = charts.load_curves(
        {"In the system (L)": (curve.loads, curve.figures["L"])},
        f"{capital(line.customers_are)} present (L)",
        None,
        top=2 * (station.servers or 1) + 40,
    )
    reading = (
        f"The curve ends at 100%, and you are at {percent(load_of(station))}. {curve.basis.capitalize()}."
    )
    offer = error.min_servers if error.min_servers <= limits.MAX_COUNT else None
    blocks = [Chart("Crowding against load", drawn, reading)]
    return Answer(TITLE, growth_sentence(line, error), model, figures=figures, blocks=blocks, servers=offer)


def _slow_start(station: Station) -> list[str]:
    hours = rough_settling_time(station)
    if hours <= _WORKING_DAY or not station.arrival_rate:
        return []
    return [
        f"Opening empty, this line takes roughly {duration(hours * HOUR, 2)} to reach these figures "
        "(approximate), "
        "longer than a working day. If it closes overnight you will see less crowding: "
        "see Warm-up or Day plan."
    ]


def occupancy_chart(line: Line, result: Performance) -> Chart:
    occupancy = occupancy_of(result)
    k = occupancy.quantile(0.95)
    reading = (
        f"More than {k:,} are present {percent(float(occupancy.more_than(np.array([k]))[0]), 2)} of the time."
    )
    drawn = charts.occupancy_bars(occupancy, line.servers, capital(line.customers_are))
    return Chart("How many are present", drawn, f"{reading} {result.basis_of('probabilities').capitalize()}.")


def _load_chart(line: Line, station: Station, result: Performance) -> Chart:
    curve, load = load_curve(station), load_of(station)
    loads, values = curve.loads, curve.figures["L"]
    if curve.basis != "simulated":  # let the curve pass through the point itself
        place = int(np.searchsorted(loads, load))
        loads, values = np.insert(loads, place, load), np.insert(values, place, result.L)
    unbounded = is_unbounded(station)
    top = max(2 * result.L, float(np.interp(0.95, loads, values))) if unbounded else None
    x_title = "Work offered per server (ρ)" if station.servers else "Work offered (ρ)"
    if unbounded:
        x_title = "Utilization (ρ)"
    drawn = charts.load_curves(
        {"In the system (L)": (loads, values)},
        f"{capital(line.customers_are)} present (L)",
        (load, result.L),
        top=top,
        x_title=x_title,
    )
    reading = f"At a load of {percent(load)}, {amount(result.L)} are present on average."
    return Chart("Crowding against load", drawn, f"{reading} {curve.basis.capitalize()}.")


def wait_times(results: list[Performance], within: float) -> Floats:
    longest = max(result.wait_quantile(1 - min(0.03, result.p_wait / 10 + 1e-6)) for result in results)
    return np.linspace(0, max(longest, min(1.25 * within, 20 * longest)) or 1.25 * within or 1 / 60, 41)


def _wait_chart(inputs: LineInputs, result: Performance) -> Chart:
    target = inputs.target.target()
    times = wait_times([result], target.within or 0.0)
    goal = (target.within or 0.0, target.service_level) if target.service_level is not None else None
    drawn = charts.wait_curves(
        times, {"Service has started": np.array([result.service_level(t) for t in times])}, goal
    )
    reading = (
        f"Nine in ten of those who enter wait no more than {duration(result.wait_quantile(0.9) * HOUR)}."
    )
    return Chart("How long the wait is", drawn, f"{reading} {result.basis_of('service_level').capitalize()}.")


def _all_figures(result: Performance, within: float) -> list[Block]:
    figures = figures_of(result, MEASURES, within)
    for p in (0.5, 0.9, 0.99):
        wait, half_width = result.wait_quantile(p) * HOUR, result.half_width_at("wait_quantile", p) * HOUR
        figures.append(
            Figure(
                f"{percent(p)} wait no more than", wait, "time", result.basis_of("wait_quantile"), half_width
            )
        )
    return [figure_table("All figures", figures, digits=7 if result.basis == "exact" else 4)]


def _state_table(station: Station, result: Performance) -> Table:
    occupancy = occupancy_of(result)
    firsts, width = charts.state_bins(occupancy, station.servers)
    beyond = occupancy.more_than(firsts + width - 1)
    chances = (
        occupancy.between(firsts[0], firsts[-1]) if width == 1 else occupancy.more_than(firsts - 1) - beyond
    )
    names = [int(n) if width == 1 else f"{max(n, 0):,} to {n + width - 1:,}" for n in firsts]
    basis = result.basis_of("probabilities")
    return Table(
        "Chance of each number present",
        {"Present (n)": "number", "Share of time (Pₙ)": "share", "More than that": "share"},
        list(zip(names, chances.tolist(), beyond.tolist(), strict=True)),
        f"{basis.capitalize()}.",
        digits=6 if basis == "exact" else 3,
    )
