"""Which of these options is best?"""

from dataclasses import dataclass

import numpy as np

from queueing_core import InputError, Performance, UnstableError, solve
from queueing_core.base import limits
from queueing_core.staffing import Bill, bill, goals, load_curve, load_of, missed_goals
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Table, weakest
from queueing_ui.kit.numbers import HOUR, duration, listed, money, percent
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.compare import charts as cost_charts
from queueing_ui.topics.compare.inputs import SCENARIOS, CompareInputs, row_for
from queueing_ui.topics.line import charts
from queueing_ui.topics.line.answer import wait_times
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.inputs import Scenario
from queueing_ui.topics.line.measures import explain, figures_of

TITLE = "Compare"


@dataclass(frozen=True)
class _Option:
    scenario: Scenario
    result: Performance
    bill: Bill
    missed: list[str]

    @property
    def quoted(self) -> str:
        """A name such as "20% faster" would otherwise read as part of the sentence."""
        return f"“{self.scenario.name}”"

    @property
    def cost(self) -> float:
        return self.bill.total + self.bill.revenue_lost + self.scenario.extra_cost


def rows_of(inputs: CompareInputs) -> Rows:
    """The pinned scenarios or, until there are any, today's line beside two obvious changes."""
    if inputs.compare.scenarios:
        return inputs.compare.scenarios
    line = inputs.line
    options = {
        "Today": line,
        "20% faster": line.model_copy(update={"service_seconds": line.service_seconds / 1.2}),
    }
    if line.servers and line.servers < limits.MAX_COUNT:
        room = line.capacity and max(line.capacity, line.servers + 1)
        options[f"One more {line.server_is}"] = line.model_copy(
            update={"servers": line.servers + 1, "capacity": room}
        )
    return tuple(row_for(name, option) for name, option in options.items())


def answer(inputs: CompareInputs) -> Answer:
    compare = inputs.compare.model_copy(update={"scenarios": rows_of(inputs)})
    target, options, warnings, overloaded = inputs.target.target(), [], [], []
    for scenario in compare.read():
        try:
            station = scenario.line.station()
            result = solve(station)
        except UnstableError as error:
            overloaded.append(scenario.name)
            warnings.append(
                f"“{scenario.name}” cannot keep up: its line grows without end. "
                f"It takes at least {error.min_servers:,} servers."
            )
        except InputError as error:
            warnings.append(f"“{scenario.name}” is left out. {explain(error)}")
        else:
            costs = inputs.costs.costs(inputs.target, scenario.wage)
            options.append(
                _Option(scenario, result, bill(station, result, costs), missed_goals(result, target))
            )
    if not options:
        return Answer(
            TITLE,
            "There is no working scenario to compare yet. Fill in a row, or pin one from any Plan page.",
            warnings=warnings,
        )
    base = next((option for option in options if option.scenario.name == compare.baseline), options[0])
    ranked = sorted(options, key=lambda option: (bool(option.missed), option.cost, option.result.Wq))
    basis = weakest(*(option.result.basis_of("service_level") for option in options))
    typed = Table("Inputs", {spec.title: "text" for spec in SCENARIOS.columns.values()}, compare.scenarios)
    return Answer(
        TITLE,
        _verdict(inputs, ranked),
        "Every scenario faces the same target and the same cost of waiting. "
        f"Changes are against {base.quoted}."
        + (" The large figures are the winner's." if ranked[0] is not base else ""),
        warnings,
        _figures(inputs, ranked[0], base),
        [_table(inputs, options, base, overloaded), *_charts(inputs, options, basis)],
        {"Inputs": lambda: [typed]},
        check=check_of(target.within or 0.0, {o.scenario.name: o.scenario.line.station() for o in options}),
    )


def _verdict(inputs: CompareInputs, ranked: list[_Option]) -> str:
    best, currency = ranked[0], inputs.costs.currency
    price = f"{money(best.cost, currency)} an hour"
    meeting = sum(not option.missed for option in ranked)
    if len(ranked) == 1:
        return (
            f"{best.quoted} costs {price} and {'misses' if best.missed else 'meets'} the target. "
            "Add another to compare."
        )
    if not meeting or not goals(inputs.target.target()):
        why = f"it is the cheapest, at {price}"
    elif meeting == 1:
        why = f"it alone meets the target, at {price}"
    else:
        why = f"it is the cheapest that meets the target, at {price}"
    second = ranked[1]
    gap = second.cost - best.cost
    if (
        abs(gap) < 0.005
        and bool(best.missed) == bool(second.missed)
        and abs(best.result.Wq - second.result.Wq) < 1e-9
    ):
        return f"{best.quoted} and {second.quoted} tie, at {price}."
    lead = (
        f"{best.quoted} wins" if meeting else f"No option meets the target. On cost alone {best.quoted} wins"
    )
    sentence = (
        f"{lead}: {why}. Its average wait is {duration(best.result.Wq * HOUR)}, against "
        f"{duration(second.result.Wq * HOUR)} for {second.quoted}, which costs "
        f"{money(abs(gap), currency)} {'more' if gap >= 0 else 'less'}."
    )
    ours, theirs = best.scenario.line, second.scenario.line
    if (
        ours.service_seconds >= theirs.service_seconds
        and ours.service_cv < theirs.service_cv
        and best.result.Wq < second.result.Wq
    ):
        sentence += " It is no faster, but it is steadier, and variability is what builds a line."
    return sentence


def _row_figures(inputs: CompareInputs, option: _Option, base: _Option, members: list[str]) -> list[Figure]:
    found = figures_of(option.result, members, inputs.target.within_seconds / HOUR, base.result)
    cost = Figure(
        "Cost per hour",
        option.cost,
        "money",
        option.result.basis,
        currency=inputs.costs.currency,
        baseline=base.cost,
    )
    return [*found, cost]


def _figures(inputs: CompareInputs, best: _Option, base: _Option) -> list[Figure]:
    return [] if best is base else _row_figures(inputs, best, base, ["Wq", "service_level", "utilization"])


def _table(inputs: CompareInputs, options: list[_Option], base: _Option, overloaded: list[str]) -> Table:
    members = ["service_level", "Wq", "Lq", "L", "utilization"]
    members += [
        member for member in ("p_block", "p_abandon") if any(getattr(o.result, member) for o in options)
    ]
    rows = []
    for option in options:
        figures = _row_figures(inputs, option, base, members)
        changes = (
            ["baseline"] * 2
            if option is base
            else [(option.result.Wq - base.result.Wq) * HOUR, option.cost - base.cost]
        )
        target = (
            "misses " + listed([inputs.target.phrase(goal) for goal in option.missed])
            if option.missed
            else "met"
        )
        rows.append([option.scenario.name, *(f.value for f in figures), *changes, target, figures[1].trust])
    columns: dict = {"Scenario": "text"} | {f.label: f.kind for f in figures}
    columns |= {"Change in wait": "time", "Change in cost": "money", "Target": "text", "Basis": "text"}
    rows += [[name, *[None] * (len(columns) - 3), "cannot keep up", "exact"] for name in overloaded]
    return Table("Side by side", columns, rows, currency=inputs.costs.currency, digits=4)


def _charts(inputs: CompareInputs, options: list[_Option], basis: str) -> list[Block]:
    target, names = inputs.target.target(), [option.scenario.name for option in options]
    times = wait_times([option.result for option in options], target.within or 0.0)
    levels = {o.scenario.name: np.array([o.result.service_level(t) for t in times]) for o in options}
    goal = (target.within or 0.0, target.service_level) if target.service_level is not None else None
    curves = {}
    for option in options:
        station = option.scenario.line.station()
        curve, load = load_curve(station), load_of(station)
        if load:
            shown = curve.loads <= 1.5 * load
            curves[option.scenario.name] = (
                np.append(0, curve.loads[shown] / load),
                np.append(0, curve.figures["Wq"][shown]),
            )
    quickest = min(options, key=lambda option: option.result.Wq).quoted
    low = min(options, key=lambda option: option.cost)
    stacked = cost_charts.stacked_costs(
        names, [o.bill for o in options], [o.scenario.extra_cost for o in options], inputs.costs.currency
    )
    basis = basis.capitalize()
    blocks: list[Block] = [
        Chart(
            "How long the wait is",
            charts.wait_curves(times, levels, goal),
            f"Higher is better; {quickest} has the shortest average wait. {basis}.",
        ),
        Chart(
            "Where the cost goes",
            stacked,
            f"{low.quoted} costs least, {money(low.cost, inputs.costs.currency)} an hour. {basis}.",
        ),
    ]
    if curves:
        top = 4 * max(option.result.Wq for option in options)
        drawn = charts.load_curves(
            curves, "Average wait (Wq)", None, top=top, x_title="Demand against today", is_time=True
        )
        blocks.append(
            Chart(
                "If demand changes",
                drawn,
                f"Today is {percent(1)}. The later a curve turns up, "
                f"the more growth that option can take. {basis}.",
            )
        )
    return blocks
