"""Service and cost against the number of servers."""

import math

from queueing_core.staffing import bill_for, cheapest_worth_having, goals
from queueing_ui.kit.blocks import Chart, if_other
from queueing_ui.kit.numbers import HOUR, listed, money
from queueing_ui.kit.section import specs
from queueing_ui.kit.style import hours_in
from queueing_ui.topics.staffing import charts
from queueing_ui.topics.staffing.choice import Choice
from queueing_ui.topics.staffing.inputs import Prices


def _counts_around(choice: Choice, servers: int) -> list[int]:
    """Evenly spaced, so that bars leave no gaps, and few where each takes a simulation."""
    staffings = choice.staffings
    each_side = 3 if staffings[servers].basis_of("service_level") == "simulated" else 6
    stride = math.ceil(0.75 * servers**0.5 / each_side)
    counts = range(servers - each_side * stride, servers + each_side * stride + 1, stride)
    return [count for count in counts if choice.feasible(count) and count <= 2 * servers + 3]


def service_chart(choice: Choice, servers: int) -> Chart:
    figures = {count: choice.achieved(count) for count in _counts_around(choice, servers)}
    shown, bound = figures[servers], goals(choice.target).get(choice.goal)
    values = {count: float(each.value or 0) for count, each in figures.items()}
    y_title, factor = shown.label, 1.0
    if shown.kind == "time":
        unit, factor = hours_in(max(values.values()) / HOUR)
        y_title, values = f"{y_title}, {unit}", {count: value / HOUR for count, value in values.items()}
    drawn = charts.figure_by_staff(
        {count: value * factor for count, value in values.items()},
        x_title=choice.servers_title,
        y_title=y_title,
        is_share=shown.kind == "share",
        goal=None
        if bound is None
        else (
            bound * factor,
            "Example target"
            if choice.goal == "service_level" and choice.inputs.target.level_is_example
            else "Target",
        ),
        advised=servers,
        today=choice.today,
    )
    reading = f"The dark bar is the {servers:,} advised, which gives {shown.text()}."
    return Chart(
        "Service against staffing",
        drawn,
        reading + if_other(shown.basis, choice.staffings[servers].basis),
        focus=servers,
    )


def cost_chart(choice: Choice, servers: int) -> Chart:
    """With the example prices until the user's own can pick a cheapest."""
    inputs, staffings = choice.inputs, choice.staffings
    is_example, currency = not inputs.costs.can_choose, inputs.costs.currency
    costs = inputs.costs.costs(inputs.target) if is_example else choice.costs
    cheapest = (
        choice.advice.cheapest or cheapest_worth_having(staffings, costs, choice.advice.needed) or servers
    )
    near = [count for count in (cheapest - 1, cheapest + 1) if choice.feasible(count)]
    bills = {
        count: bill_for(staffings, count, costs)
        for count in sorted({*_counts_around(choice, servers), cheapest, *near})
    }
    prices = {count: money(bill.with_revenue_lost, currency) for count, bill in bills.items()}
    on_target = staffings.loses_customers and not costs.prices_losses
    reading = (
        f"The cheapest {'on target ' if on_target else ''}is {cheapest:,}, at {prices[cheapest]} an hour"
    )
    if near:
        reading += "; " + listed([f"{count:,} cost {prices[count]}" for count in near])
    title = "Cost against staffing"
    if is_example:
        title += ", with example prices"
        examples = [
            f"{inputs.line.term(specs(Prices)[name].label).lower()} "
            f"{money(getattr(inputs.costs, name), currency)}"
            for name in ("wage", "waiting")
            if not inputs.costs.is_known(name)
        ]
        reading = f"Example prices: {listed(examples) or 'pay alone'}. Set your own under Costs"
    drawn = charts.cost_curves(
        bills, choice.servers_title, currency, choice.today, cheapest, inputs.line.term("Servers")
    )
    return Chart(title, drawn, f"{reading}.", wide=True, is_example=is_example, focus=cheapest)
