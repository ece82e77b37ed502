"""Does the formula hold for my case?"""

from dataclasses import replace

import numpy as np

from queueing_core import InputError, Performance, Station
from queueing_core.base.performance import waits_of
from queueing_core.base.station import require_stable
from queueing_core.models.sample_path import SamplePath
from queueing_core.models.simulated import settled_start
from queueing_core.models.solver import solve_by_formula
from queueing_core.simulation import layout
from queueing_core.simulation.arrivals import NeverDry
from queueing_core.simulation.experiment import Experiment, Summary
from queueing_core.simulation.histories import follow
from queueing_core.simulation.system import System
from queueing_ui.answers.blocks import Answer, Block, Chart, Notes, Table
from queueing_ui.answers.measures import figures_of, method_of
from queueing_ui.answers.what_if import against_simulation, occupancy_chart
from queueing_ui.charts import histories as charts
from queueing_ui.inputs.workspace import Workspace
from queueing_ui.text.numbers import HOUR, capital, duration, percent

TITLE = "Simulate"


def _nearest_station(workspace: Workspace, system: System) -> Station:
    """The station with the same means and cv as the times that are really drawn."""
    stop = system.stops[0]
    gap = getattr(stop.arrivals, "gap", None) or getattr(stop.arrivals, "away", None)
    profile = getattr(stop.arrivals, "profile", ()) or (1.0,)
    station = workspace.line.station()
    return replace(
        station,
        arrival_rate=station.arrival_rate * float(np.mean(profile)),
        arrival_cv=gap.cv if gap else 1.0,
        service_rate=1 / stop.service.mean,
        service_cv=min(stop.service.cv, 25),
    )


def experiment(workspace: Workspace) -> Experiment:
    """Not yet run. A system that cannot settle is refused."""
    settings = workspace.simulate
    system = settings.system(workspace.line)
    stop, station = system.stops[0], _nearest_station(workspace, system)
    if stop.staff:
        most = float(np.mean(stop.staff)) * station.service_rate
        if not most or (
            most <= station.arrival_rate and not (stop.capacity or stop.patience or stop.balking)
        ):
            raise InputError(
                "Periods", ..., "over a whole cycle more work arrives than the staff can do; add servers"
            )
    elif not stop.balking and not isinstance(stop.arrivals, NeverDry):
        require_stable(station)
        system = replace(system, stops=(settled_start(stop, station),))
    return Experiment(system, settings.customers, settings.seed, settings.precision)


def answer(workspace: Workspace, run: Experiment, stopped: bool = False) -> Answer:
    summary, within = run.summary(), workspace.target.within_seconds / HOUR
    result, formula = summary.performance(), _formula(workspace, run.system)
    sentence = (
        f"In the simulation the average wait is {duration(result.Wq * HOUR)}, "
        f"give or take {duration(result.half_width['Wq'] * HOUR)}."
    )
    if formula is None:
        sentence += " No formula covers this case."
    elif abs(formula.Wq - result.Wq) <= result.half_width["Wq"] + 1e-12:
        sentence += f" The formula's {duration(formula.Wq * HOUR)} agrees with that."
    elif result.Wq:
        side = "too high" if formula.Wq > result.Wq else "too low"
        sentence += (
            f" The formula's {duration(formula.Wq * HOUR)} is "
            f"{percent(abs(formula.Wq / result.Wq - 1), 2)} {side}."
        )
    shown = ["Wq", "p_wait", "service_level", "L", "utilization"] + [
        m for m in ("p_block", "p_abandon") if getattr(result, m)
    ]
    blocks: list[Block] = [_history(workspace, run.system)]
    customers, waits, half_widths = run.convergence()
    if len(customers) > 1:
        drawn = charts.convergence(customers, waits, half_widths, formula.Wq if formula else None)
        blocks.append(
            Chart(
                "The estimate converging",
                drawn,
                "Halving the margin takes four times the customers. Simulated.",
            )
        )
    blocks += [
        *_histogram(result, formula),
        occupancy_chart(workspace.line, result),
        against_simulation(formula, result, within),
    ]
    if len(run.system.classes) > 1:
        blocks.append(_classes(workspace, summary))
    notes = [
        f"The first {percent(summary.dropped_share, 2)} of the run was dropped as warm-up; "
        f"intervals come from {len(summary.batches)} batches of the rest.",
        "The formula knows only the averages and cv of one shared first-come line. "
        "It ignores the shape of times, "
        "groups, punctuality, changes through the day, the order of service and balking; "
        "the gap is what those do.",
        "One interval in twenty misses the truth by chance. "
        "Try another seed before trusting a small difference.",
    ]
    return Answer(
        TITLE,
        sentence,
        f"{capital(workspace.line.summary())}. {method_of(result)}",
        ["You stopped the run; these are the figures so far."] * stopped
        + list(result.warnings)
        + _imprecise(workspace, result, stopped),
        figures_of(result, shown, within),
        blocks,
        {"Method": lambda: [Notes("Method", notes)]},
    )


def _imprecise(workspace: Workspace, result: Performance, stopped: bool) -> list[str]:
    wanted = workspace.simulate.precision
    if stopped or wanted is None or result.half_width["Wq"] <= wanted * result.Wq:
        return []
    return [f"The run reached its limit before the wait was known to ±{percent(wanted)}."]


def _formula(workspace: Workspace, system: System) -> Performance | None:
    try:
        return (
            None
            if isinstance(system.stops[0].arrivals, NeverDry)
            else solve_by_formula(_nearest_station(workspace, system))
        )
    except InputError:  # overloaded on paper, and held down only by what the formula ignores
        return None


def _history(workspace: Workspace, system: System) -> Chart:
    empty = replace(system, stops=(replace(system.stops[0], present=0),))
    periods = len(system.stops[0].staff) or len(getattr(system.stops[0].arrivals, "profile", ()))
    cycle = workspace.line.station().arrival_rate * system.interval * periods
    trace = follow(
        empty,
        int(min(max(400, 8 * (workspace.line.servers or 0), 1.5 * cycle), 3000)),
        workspace.simulate.seed,
    )
    trace = trace[trace["outcome"] != layout.TURNED_AWAY]
    horizon = float(trace["arrival"].max(initial=0)) or system.stops[0].service.mean
    path = SamplePath(trace["arrival"], trace["start"], trace["end"], horizon)
    drawn = charts.steps(
        {"Present": path.present(), "Waiting": path.waiting()}, capital(workspace.line.customers_are)
    )
    peak = int(path.waiting()[1].max())
    return Chart(
        "The line over time",
        drawn,
        f"The first {len(trace):,} from an empty start; "
        f"at the worst moment {peak:,} were waiting. Simulated.",
    )


def _histogram(result: Performance, formula: Performance | None) -> list[Block]:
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
        {"Formula": shares(formula)} if formula else {},
        "Wait",
        "Share of those who enter",
    )
    at_once = percent(1 - waits_of(result).longer_than(0.0), 2)
    return [
        Chart("How waits are spread", drawn, f"{at_once} do not wait at all and are not drawn. Simulated.")
    ]


def _classes(workspace: Workspace, summary: Summary) -> Table:
    rows = [
        (
            row["name"],
            row["share"],
            *np.multiply(found["Wq"], HOUR).tolist(),
            found["p_wait"][0],
            found["p_abandon"][0],
        )
        for row, found in zip(workspace.simulate.rows("classes"), summary.by_class(), strict=True)
    ]
    columns: dict = {
        "Class": "text",
        "Share": "share",
        "Average wait": "time",
        "± (95%)": "time",
        "Share who wait": "share",
        "Give up": "share",
    }
    return Table("By class", columns, rows, "Simulated. Service in progress is never interrupted.")
