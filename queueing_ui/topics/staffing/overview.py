"""Service and cost against the number of servers."""

import numpy as np

from queueing_ui.kit.blocks import Block, Chart, weakest
from queueing_ui.kit.numbers import capital, listed, percent
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.staffing import charts
from queueing_ui.topics.staffing.choice import Choice


def overview(choice: Choice) -> list[Block]:
    line, staffings, within = choice.inputs.line, choice.staffings, choice.target.within or 0.0
    marked = [choice.chosen, choice.cheapest]
    reach = max(3, round(max(marked) ** 0.5 * 0.75))
    low, high = max(min(marked) - reach, staffings.fewest), min(max(marked) + reach + 1, staffings.most)
    points = 9 if staffings[choice.chosen].basis_of("service_level") == "simulated" else 25
    counts = {*np.linspace(low, high, points).round().astype(int).tolist(), *marked}
    counts = sorted(counts | ({line.servers} if line.servers and low <= line.servers <= high else set()))  # type: ignore[assignment]
    x_title = (
        f"{capital(line.servers_are)} (c)" if choice.inputs.target.concurrency == 1 else "Chats at once (c)"
    )
    around = [
        f"{c:,} cost {choice.price(c)}"
        for c in (choice.cheapest - 1, choice.cheapest + 1)
        if choice.feasible(c)
    ]
    basis = weakest(*(staffings[c].basis for c in counts)).capitalize()
    cost = Chart(
        "Cost against staffing",
        charts.cost_curves(
            {c: choice.bill(c) for c in counts}, x_title, choice.inputs.costs.currency, line.servers
        ),
        f"The cheapest is {choice.cheapest:,}, "
        f"at {choice.price(choice.cheapest)} an hour{('; ' if around else '')}{listed(around)}. {basis}.",
    )
    shares = {
        within_label(within): {c: staffings[c].service_level(within) for c in counts},
        "Utilization": {c: staffings[c].utilization for c in counts},
    }
    goal = (choice.target.service_level, "Target") if choice.target.service_level is not None else None
    reading = (
        f"Each extra one buys less than the last. With {choice.chosen:,}, "
        f"{percent(shares[within_label(within)][choice.chosen])} are served in time."
    )
    drawn = charts.shares_by_staff(shares, x_title, "Share", goal, line.servers)
    return [cost, Chart("Service against staffing", drawn, f"{reading} {basis}.")]
