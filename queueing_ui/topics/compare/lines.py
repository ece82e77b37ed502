"""Lines side by side."""

from dataclasses import dataclass, replace

import numpy as np

from queueing_core import InputError, Performance, Target, UnstableError, solve
from queueing_core.base import limits
from queueing_core.staffing import Bill, bill, goals, load_curve, load_of, missed_goals
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Kind, Premise, Table, if_other, weakest
from queueing_ui.kit.numbers import capital, duration, listed, money
from queueing_ui.kit.spec import Rows
from queueing_ui.topics.compare import charts as compare_charts
from queueing_ui.topics.compare.differences import differences
from queueing_ui.topics.compare.inputs import SCENARIOS, CompareInputs, row_for
from queueing_ui.topics.line import charts
from queueing_ui.topics.line.answer import idle_caps, key_figures, wait_times
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.inputs import Line
from queueing_ui.topics.line.measures import basis_in_words, explain, figures_of, outside_figure

_WORDING = ("customers_are", "server_is", "servers_are", "trade")


@dataclass(frozen=True)
class _Option:
    """`line` is in the user's words. `bill` holds only the prices that were given."""

    name: str
    line: Line
    wage: float | None
    extra_cost: float
    result: Performance
    bill: Bill
    missed: list[str]

    @property
    def quoted(self) -> str:
        """A name such as "20% faster" would otherwise read as part of the sentence."""
        return f"“{self.name}”"

    @property
    def cost(self) -> float:
        return self.bill.with_revenue_lost + self.extra_cost

    @property
    def lost(self) -> float:
        return self.result.p_block + self.result.p_abandon


@dataclass(frozen=True)
class _Field:
    """The options, and what they can be judged by."""

    inputs: CompareInputs
    options: list[_Option]

    @property
    def target(self) -> Target:
        return self.inputs.target.own_target()

    @property
    def is_priced(self) -> bool:
        return all(option.wage is not None for option in self.options)

    @property
    def by_cost(self) -> bool:
        """Pay alone would always pick the fewest, unless a target or another price holds it back."""
        costs = self.inputs.costs.known_costs(self.inputs.target)
        losses_are_free = any(option.lost for option in self.options) and not costs.prices_losses
        held_back = bool(costs.waiting or costs.prices_losses) and not losses_are_free
        on_target = bool(goals(self.target)) and any(not option.missed for option in self.options)
        return self.is_priced and (held_back or on_target)

    def service(self, option: _Option) -> Figure:
        """The figure that says best how well an option serves, where cost cannot decide."""
        if all(each.line.population for each in self.options):
            return replace(outside_figure(option.line, option.result), digits=3)
        if any(each.lost > 1e-4 for each in self.options):
            return Figure("Lost", option.lost, "share", basis=option.result.basis)
        same_speed = len({each.line.service_seconds for each in self.options}) == 1
        return figures_of(option.result, ["Wq" if same_speed else "W"], line=option.line)[0]

    def rank(self, option: _Option) -> tuple[float, ...]:
        service = self.service(option)
        worse = float(service.value or 0) * (-1 if service.better == "higher" else 1)
        if self.by_cost:
            return bool(option.missed), option.cost, worse
        if goals(self.target) and not option.missed:
            return False, option.line.servers or limits.MAX_COUNT, worse
        return bool(option.missed), 0, worse

    def figures(self, option: _Option) -> list[Figure]:
        found = {each.label: each for each in key_figures(option.line, self.target, option.result)}
        service = self.service(option)
        figures = [service, *(each for label, each in found.items() if label != service.label)]
        if not self.is_priced:
            return figures[:4]
        currency = self.inputs.costs.currency
        return [
            *figures[:3],
            Figure("Cost per hour", option.cost, "money", basis=option.result.basis, currency=currency),
        ]


def rows_of(inputs: CompareInputs) -> Rows:
    """The pinned scenarios or, until there are any, the line on What if beside two obvious changes."""
    return inputs.compare.scenarios or obvious_options(inputs.line)


def obvious_options(line: Line, faster_seconds: float | None = None) -> Rows:
    faster = f"{line.term('Service time')} {duration(faster_seconds, 4)}" if faster_seconds else "20% faster"
    options = {
        "Today" if line.is_given("servers") else capital(line.staff(line.servers)): line,
        faster: line.model_copy(update={"service_seconds": faster_seconds or line.service_seconds / 1.2}),
    }
    if line.servers and line.servers < limits.MAX_COUNT:
        options[f"One more {line.server_is}"] = line.model_copy(update=line.with_servers(line.servers + 1))
    return tuple(row_for(name, option) for name, option in options.items())


def compare_lines(title: str, inputs: CompareInputs) -> Answer:
    options, overloaded, warnings = _solved(inputs)
    if not options:
        return Answer(
            title,
            "There is no working scenario to compare yet. Fill in a row, or pin one.",
            warnings=warnings,
        )
    field = _Field(inputs, options)
    base = next((option for option in options if option.name == inputs.compare.baseline), options[0])
    best, *others = sorted(options, key=field.rank)
    rival = base if best is not base else next(iter(others), None)
    basis = weakest(*(option.result.basis for option in options))
    method = basis_in_words(best.line, best.result) if basis == "exact" else f"{basis.capitalize()}."
    stations = {option.name: option.line.station() for option in options}
    typed = Table("Inputs", {spec.title: "text" for spec in SCENARIOS.columns.values()}, rows_of(inputs))
    answer = Answer(
        title,
        _verdict(field, best, others) if others or not overloaded else f"Only {best.quoted} keeps up.",
        method=f"{method} The figures are for {best.quoted}"
        + (f", against {rival.quoted}." if rival else "."),
        warnings=[
            *warnings,
            *dict.fromkeys(text for each in stations.values() for text in idle_caps(each, field.target)),
        ],
        premises=[
            *_demand_premises(inputs, base),
            *inputs.target.premises(field.target),
            *inputs.costs.premises(inputs.line),
        ],
        is_example=not inputs.compare.scenarios and inputs.line.is_example,
        figures=field.figures(best),
        blocks=[_table(field, base, overloaded), *_charts(field, best)],
        details={"Inputs": lambda: [typed.without_empty_columns()]},
        check=check_of(field.target.within or 0.0, stations),
        risk=lambda: _risk(field),
    )
    return answer.against(Answer(title, "", figures=field.figures(rival))) if rival else answer


def _solved(inputs: CompareInputs) -> tuple[list[_Option], list[str], list[str]]:
    """The options that work, the names of those that cannot keep up, and what to say of the rest."""
    wording = {name: getattr(inputs.line, name) for name in _WORDING}
    options, overloaded, warnings = [], [], []
    for scenario in inputs.compare.model_copy(update={"scenarios": rows_of(inputs)}).read():
        line = scenario.line.model_copy(update=wording)
        try:
            result = solve(line.station())
        except UnstableError as error:
            overloaded.append(scenario.name)
            warnings.append(
                f"“{scenario.name}” cannot keep up. It takes at least {line.staff(error.min_servers)}."
            )
        except InputError as error:
            warnings.append(f"“{scenario.name}” is left out. {explain(error)}")
        else:
            wage = inputs.costs.known_wage if scenario.wage is None else scenario.wage
            options.append(
                _Option(
                    name=scenario.name,
                    line=line,
                    wage=wage,
                    extra_cost=scenario.extra_cost,
                    result=result,
                    bill=bill(line.station(), result, inputs.costs.known_costs(inputs.target, wage)),
                    missed=missed_goals(result, inputs.target.own_target()),
                )
            )
    return options, overloaded, warnings


def _demand_premises(inputs: CompareInputs, base: _Option) -> list[Premise]:
    if not inputs.compare.scenarios:
        return inputs.line.premises()
    return [Premise(base.name, base.line.summary(), True, ())]


def _in_words(service: Figure) -> str:
    what = service.label.partition(" (")[0].lower()
    if service.kind == "time":
        return f"{'an' if what[0] in 'aeiou' else 'a'} {what} of {service.text()}"
    return f"{service.text()} {what}"


def _verdict(field: _Field, best: _Option, others: list[_Option]) -> str:
    service, has_target = field.service(best), bool(goals(field.target))
    if not others:
        return f"{best.quoted}: {_in_words(service)}. Add another to compare."
    second = others[0]
    if np.allclose(field.rank(best), field.rank(second), rtol=1e-9, atol=0):
        return f"{best.quoted} and {second.quoted} tie."
    against = f"{_in_words(service)}, against {field.service(second).text()} for {second.quoted}"
    if has_target and best.missed:
        return f"No option meets the target. {best.quoted} is the best of them: {against}."
    if field.by_cost:
        currency = field.inputs.costs.currency
        why = "it is the cheapest that meets the target" if has_target else "it is the cheapest"
        if second.missed:
            why = "it alone meets the target"
        return f"{best.quoted} wins: {why}, at {money(best.cost, currency)} an hour. It has {against}."
    if has_target:
        why = (
            "it alone meets the target"
            if second.missed
            else f"no other meets the target with fewer {best.line.servers_are}"
        )
        return f"{best.quoted} wins: {why}. It has {against}."
    return f"{best.quoted} does best: {against}. Give your costs to see whether it pays."


def _risk(field: _Field) -> str:
    if field.by_cost:
        return "The ranking moves with demand and with the prices. Check it at the demand that you fear most."
    return "The options are ranked without their cost, so the best may not be worth its price."


def _what_differs(base: _Option, option: _Option, currency: str) -> str:
    if option is base:
        return "the baseline"
    found = differences(base.line, option.line, option.line.term)
    for label, before, now in (
        ("pay", base.wage, option.wage),
        ("other cost", base.extra_cost, option.extra_cost),
    ):
        if before != now and now is not None:
            found.append(f"{label} {money(now, currency)}")
    return listed(found) or "nothing"


def _table(field: _Field, base: _Option, overloaded: list[str]) -> Table:
    currency = field.inputs.costs.currency
    figures = {option.name: field.figures(option) for option in field.options}
    shown: dict[str, Kind] = {each.label: each.kind for own in figures.values() for each in own}
    rows: list[list[object]] = []
    for option in field.options:
        values = {each.label: each.value for each in figures[option.name]}
        note = "meets the target" if goals(field.target) else ""
        if option.missed:
            note = "misses " + listed([field.inputs.target.phrase(goal) for goal in option.missed])
        rows.append([option.name, _what_differs(base, option, currency), *map(values.get, shown), note])
    rows += [[name, "", *[None] * len(shown), "cannot keep up"] for name in overloaded]
    columns: dict[str, Kind] = {"Scenario": "text", "What differs": "text", **shown, "Note": "text"}
    return Table("Side by side", columns, rows, currency=currency).without_empty_columns()


def _charts(field: _Field, best: _Option) -> list[Block]:
    options, target, line = field.options, field.target, best.line
    service, currency = field.service(best), field.inputs.costs.currency
    values = {option.name: float(field.service(option).value or 0) for option in options}
    blocks: list[Block] = [
        Chart(
            service.label,
            compare_charts.ranking(values, service.label, service.kind, best.name),
            f"{service.better.capitalize()} is better.",
        )
    ]
    if field.is_priced:
        low = min(options, key=lambda option: option.cost)
        stacked = compare_charts.stacked_costs(
            list(values),
            [o.bill for o in options],
            [o.extra_cost for o in options],
            currency,
            line.term("Servers"),
        )
        blocks.append(
            Chart(
                "Where the cost goes",
                stacked,
                f"{low.quoted} costs least, {money(low.cost, currency)} an hour.",
            )
        )
    if not any(option.result.p_wait for option in options):
        return blocks
    times = wait_times([option.result for option in options], target.within or 0.0)
    levels = {o.name: np.array([o.result.service_level(t) for t in times]) for o in options}
    goal = None if target.service_level is None else (target.within or 0.0, target.service_level)
    other_basis = if_other(weakest(*(o.result.basis_of("service_level") for o in options)), best.result.basis)
    waits = charts.wait_curves(times, levels, goal, line.term("Served"))
    blocks.append(Chart("How long the wait is", waits, f"Higher is better.{other_basis}"))
    return blocks + _growth_chart(options)


def _growth_chart(options: list[_Option]) -> list[Block]:
    curves = {}
    for option in options:
        station = option.line.station()
        if load := load_of(station):
            curve = load_curve(station)
            shown = curve.loads <= 1.5 * load
            curves[option.name] = (
                np.append(0, curve.loads[shown] / load),
                np.append(0, curve.figures["Wq"][shown]),
            )
    if not curves:
        return []
    top = 4 * max(option.result.Wq for option in options)
    drawn = charts.load_curves(
        curves, "Average wait", None, top=top, x_title="Demand against now", is_time=True
    )
    return [
        Chart("If demand changes", drawn, "The later a curve turns up, the more growth that option can take.")
    ]
