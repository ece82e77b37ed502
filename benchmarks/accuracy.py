"""How far the approximations are from long simulations. The ratio is formula over simulation."""

from dataclasses import replace

from benchmarks.measuring import Row
from queueing_core import Station, solve
from queueing_core.networks.open import solve_open
from queueing_core.networks.simulated import simulate_network
from queueing_core.simulation.experiment import Experiment
from queueing_core.simulation.system import System, stop_for
from queueing_ui.workspace.sections import DEFAULT


def _row(what, formula, truth):
    return Row(
        what,
        f"{formula.Wq:.3g}",
        f"simulated {truth.Wq:.3g} ± {truth.half_width['Wq']:.2g}",
        formula.Wq / truth.Wq,
        at_most=True,
    )


def accuracy():
    for servers, load, arrival_cv, cv, kind in (
        (2, 0.9, 1, 0.5, "gamma"),
        (10, 0.7, 1, 0, "gamma"),
        (20, 0.8, 1, 2, "gamma"),
        (20, 0.8, 1, 2, "lognormal"),
        (1, 0.9, 0.5, 0.5, "gamma"),
        (5, 0.6, 0.5, 0.5, "gamma"),
        (5, 0.8, 2, 1, "gamma"),
    ):
        station = Station(
            arrival_rate=load * servers, service_rate=1, servers=servers, service_cv=cv, arrival_cv=arrival_cv
        )
        stop = stop_for(station)
        truth = (
            Experiment(
                System(stops=(replace(stop, service=replace(stop.service, kind=kind)),)), 30_000_000, 1
            )
            .finish()
            .performance()
        )
        yield _row(
            f"Wq, c = {servers}, ρ = {load}, ca = {arrival_cv}, cv = {cv} ({kind})", solve(station), truth
        )
    network, rules = DEFAULT.network.read()
    truth = simulate_network(network, rules, 50_000_000)
    for name, carry in (("independent", False), ("QNA", True)):
        yield _row(f"Licence office, hours waiting, {name}", solve_open(network, carry), truth)
