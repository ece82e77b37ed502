"""Does the formula hold for my case?"""

from dataclasses import replace

import numpy as np

from queueing_core import InputError, Performance, Station
from queueing_core.base import DetailedStation, pace_of, quick_or_slow, require_stable, waits_of
from queueing_core.models import SamplePath, settled_start, solve_by_formula
from queueing_core.simulation import Experiment, NeverDry, Summary, System, entered, follow
from queueing_ui.kit.blocks import Answer, Block, Chart, Notes, Table
from queueing_ui.kit.memory import remembered_once
from queueing_ui.kit.numbers import HOUR, capital, duration, percent
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import fields_called
from queueing_ui.topics.line.answer import occupancy_chart
from queueing_ui.topics.line.checks import FOR_A_SIMPLER_LINE, against_simulation
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.measures import figures_of, method_of
from queueing_ui.topics.simulate import charts
from queueing_ui.topics.simulate.inputs import SimulateInputs, Simulation

TITLE = "Simulate"
_FEWEST_SLICES = 2  # for any figure to have a margin
_TITLES = {name: spec.title for name, spec in specs(Simulation).items()}
_TITLES |= dict.fromkeys(("values", "weights", "mean"), _TITLES["service_times"])
_TITLES["deviation"] = _TITLES["deviation_seconds"]
_TITLES |= {"needs": _TITLES["servers_each"], "least_batch": _TITLES["least_together"]}


def _nearest_station(line: Line, system: System) -> Station:
    """The station with the same means and cv as the times that are really drawn."""
    stop = system.stops[0]
    gap = getattr(stop.arrivals, "gap", None) or getattr(stop.arrivals, "away", None)
    profile = getattr(stop.arrivals, "profile", ()) or (1.0,)
    station = line.station()
    assert isinstance(station, DetailedStation)
    is_a_mix = stop.service.kind == "hyperexponential" and stop.service.cv > 1
    return replace(
        station,
        arrival_rate=station.arrival_rate * float(np.mean(profile)),
        arrival_cv=gap.cv if gap else 1.0,
        service_rate=1 / stop.service.mean,
        service_cv=min(stop.service.cv, 25),
        phases=quick_or_slow(stop.service.cv) if is_a_mix else stop.service.phases,
    )


@remembered_once
def experiment(settings: Simulation, line: Line) -> Experiment:
    """It is run where it is kept, so one that was stopped goes on. A system that cannot settle is refused."""
    with fields_called(_TITLES):
        system = settings.system(line)
    stop, station = system.stops[0], _nearest_station(line, system)
    if stop.staff:
        most = float(np.mean(stop.staff)) * pace_of(station)
        if not most or (
            most <= station.arrival_rate and not (stop.capacity or stop.patience or stop.balking)
        ):
            raise InputError(
                "Periods", ..., "over a whole cycle more work arrives than the staff can do; add servers"
            )
    elif stop.batch > 1 or stop.needs:
        each = sum(count * share for count, share in enumerate(stop.needs, 1)) or 1 / stop.batch
        if not stop.balking:
            require_stable(replace(station, service_rate=station.service_rate / each))
    elif not stop.balking and not isinstance(stop.arrivals, NeverDry):
        require_stable(station)
        system = replace(system, stops=(settled_start(stop, station),))
    return Experiment(system, settings.customers, settings.seed, settings.precision)


def answer(inputs: SimulateInputs) -> Answer:
    run = experiment(inputs.simulate, inputs.line)
    run.finish()
    return _answer_to(inputs, run, stopped=False)


def so_far(inputs: SimulateInputs) -> Answer | None:
    run = experiment(inputs.simulate, inputs.line)
    return _answer_to(inputs, run, stopped=True) if len(run.slices) >= _FEWEST_SLICES else None


def _answer_to(inputs: SimulateInputs, run: Experiment, stopped: bool) -> Answer:
    summary, within = run.summary(), inputs.target.within_seconds / HOUR
    result, formula = summary.performance(), _formula(inputs, run.system)
    left_out = inputs.simulate.beyond_a_formula()
    sentence = (
        f"In the simulation the average wait is {duration(result.Wq * HOUR)}, "
        f"give or take {duration(result.half_width['Wq'] * HOUR)}."
    )
    if formula is None:
        sentence += " No formula covers this case."
    elif abs(formula.Wq - result.Wq) <= result.half_width["Wq"] + 1e-12:
        sentence += f" The formula's {duration(formula.Wq * HOUR)} agrees with that."
    elif formula.basis == "exact" and not left_out:
        sentence += (
            f" The exact figure is {duration(formula.Wq * HOUR)}: this run missed it, so try a longer one."
        )
    elif result.Wq:
        side = "too high" if formula.Wq > result.Wq else "too low"
        sentence += (
            f" The formula's {duration(formula.Wq * HOUR)} is "
            f"{percent(abs(formula.Wq / result.Wq - 1), 2)} {side}."
        )
    losses = [member for member in ("p_block", "p_abandon") if getattr(result, member)]
    shown = ["Wq", "service_level" if inputs.target.has_own_level else "p_wait", *losses, "L", "utilization"][
        :4
    ]
    blocks: list[Block] = [_history(inputs, run.system)]
    customers, waits, half_widths = run.convergence()
    if len(customers) > 1:
        drawn = charts.convergence(customers, waits, half_widths, formula.Wq if formula else None)
        blocks.append(
            Chart(
                "The estimate converging",
                drawn,
                "Halving the margin takes four times the customers.",
            )
        )
    blocks += [
        *_histogram(result, formula, FOR_A_SIMPLER_LINE if left_out else "Formula"),
        occupancy_chart(inputs.line, result),
        against_simulation(formula, result, within, left_out),
    ]
    if len(run.system.classes) > 1:
        blocks.append(_classes(inputs, summary))
    notes = [
        f"The first {percent(summary.dropped_share, 2)} of the run was dropped as warm-up; "
        f"intervals come from {len(summary.batches)} batches of the rest.",
        "The formula knows only the averages and cv of one shared first-come line. "
        "It ignores the shape of times, "
        "punctuality, changes through the day, the order of service and balking; "
        "the gap is what those do.",
        "One interval in twenty misses the truth by chance. "
        "Try another seed before trusting a small difference.",
    ]
    return Answer(
        TITLE,
        sentence,
        method=method_of(result),
        warnings=(["You stopped the run; these are the figures so far."] if stopped else [])
        + list(result.warnings)
        + _imprecise(inputs, result, stopped),
        figures=figures_of(result, shown, within, inputs.line),
        asks=inputs.line.open_questions(),
        premises=inputs.line.premises(),
        is_example=inputs.line.is_example,
        blocks=blocks,
        details={"Method": lambda: [Notes("Method", notes)]},
    )


def _imprecise(inputs: SimulateInputs, result: Performance, stopped: bool) -> list[str]:
    wanted = inputs.simulate.precision
    if stopped or wanted is None or result.half_width["Wq"] <= wanted * result.Wq:
        return []
    return [f"The run reached its limit before the wait was known to ±{percent(wanted)}."]


def _formula(inputs: SimulateInputs, system: System) -> Performance | None:
    stop = system.stops[0]
    if isinstance(stop.arrivals, NeverDry) or stop.batch > 1 or stop.needs:
        return None
    try:
        return solve_by_formula(_nearest_station(inputs.line, system))
    except InputError:  # overloaded on paper, and held down only by what the formula ignores
        return None


def _history(inputs: SimulateInputs, system: System) -> Chart:
    empty = replace(system, stops=(replace(system.stops[0], present=0),))
    periods = len(system.stops[0].staff) or len(getattr(system.stops[0].arrivals, "profile", ()))
    cycle = inputs.line.station().arrival_rate * system.interval * periods
    trace = follow(
        empty,
        int(min(max(400, 8 * (inputs.line.servers or 0), 1.5 * cycle), 3000)),
        inputs.simulate.seed,
    )
    trace = entered(trace)
    horizon = float(trace["arrival"].max(initial=0)) or system.stops[0].service.mean
    path = SamplePath(trace["arrival"], trace["start"], trace["end"], horizon)
    drawn = charts.steps(
        {"Present": path.present(), "Waiting": path.waiting()}, capital(inputs.line.customers_are)
    )
    peak = int(path.waiting()[1].max())
    return Chart(
        "The line over time",
        drawn,
        f"The first {len(trace):,} from an empty start; at the worst moment {peak:,} were waiting.",
    )


def _histogram(result: Performance, formula: Performance | None, name: str) -> list[Block]:
    longest = result.wait_quantile(1 - max(result.p_wait, 1e-9) * 0.02)
    if not longest:
        return []
    edges = np.linspace(0, longest, 31)

    def shares(performance: Performance) -> np.ndarray:
        return -np.diff([waits_of(performance).longer_than(t) for t in edges])

    drawn = charts.histogram(
        edges,
        shares(result),
        "Simulated",
        {name: shares(formula)} if formula else {},
        "Wait",
        "Share of those who enter",
    )
    at_once = percent(1 - waits_of(result).longer_than(0.0), 2)
    return [Chart("How waits are spread", drawn, f"{at_once} do not wait at all and are not drawn.")]


def _classes(inputs: SimulateInputs, summary: Summary) -> Table:
    rows = [
        (
            row["name"],
            row["share"],
            *np.multiply(found["Wq"], HOUR).tolist(),
            found["p_wait"][0],
            found["p_abandon"][0],
            found["in_time"][0],
        )
        for row, found in zip(
            inputs.simulate.rows(inputs.simulate.class_table), summary.by_class(), strict=True
        )
    ]
    columns: dict = {
        "Class": "text",
        "Share": "share",
        "Average wait": "time",
        "± (95%)": "time",
        "Share who wait": "share",
        "Give up": "share",
        "Started in time": "share",
    }
    note = (
        "Simulated. Service in progress is never interrupted. Teams has exact priorities, and interruption."
    )
    table = Table("By class", columns, rows, note=note)
    return table if summary.system.allowances else table.without("Started in time")
