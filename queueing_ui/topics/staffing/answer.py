"""How many servers, and what is cheapest?"""

from dataclasses import dataclass, replace

import numpy as np

from queueing_core import InputError, Target, people_needed
from queueing_core.base import can_block
from queueing_core.staffing import (
    FIGURES,
    Bill,
    Costs,
    Headcount,
    Staffings,
    achieved,
    bill_for,
    cheapest,
    goals,
    headcount,
    missed_goals,
)
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Notes, Table, weakest, written
from queueing_ui.kit.numbers import HOUR, capital, counted, listed, money, percent
from queueing_ui.topics.line.checks import check_of
from queueing_ui.topics.line.formulas import assumptions
from queueing_ui.topics.line.measures import MEASURES, explain, figures_of, method_of, within_label
from queueing_ui.topics.staffing import charts, margins
from queueing_ui.topics.staffing.inputs import StaffingInputs

TITLE = "Staffing and cost"


@dataclass(frozen=True)
class _Choice:
    """The staffings under discussion. `needed` meets the target, if there is one that can be met."""

    inputs: StaffingInputs
    staffings: Staffings
    target: Target
    costs: Costs
    needed: int | None
    cheapest: int
    cheapest_meeting: int | None

    @property
    def chosen(self) -> int:
        return self.needed or self.cheapest

    def bill(self, servers: int) -> Bill:
        return bill_for(self.staffings, servers, self.costs)

    def cost(self, servers: int) -> float:
        return self.bill(servers).total + self.bill(servers).revenue_lost

    def price(self, servers: int) -> str:
        return money(self.cost(servers), self.inputs.costs.currency)

    def people(self, servers: int) -> int:
        aims = self.inputs.target
        return people_needed(-(-servers // aims.concurrency), aims.shrinkage)

    def feasible(self, servers: int | None) -> bool:
        return servers is not None and self.staffings.fewest <= servers <= self.staffings.most


def answer(inputs: StaffingInputs) -> Answer:
    line, aims = inputs.line, inputs.target
    station = line.model_copy(update={"servers": None}).station() if _too_small(inputs) else line.station()
    staffings, target = Staffings(station, aims.room_follows), aims.target()
    floor = min(aims.minimum * aims.concurrency, staffings.most)
    if not station.arrival_rate:
        people = people_needed(aims.minimum, aims.shrinkage)
        sentence = (
            f"No {line.customers_are} arrive, "
            f"so {line.staff(aims.minimum)} {'is' if aims.minimum == 1 else 'are'} needed"
        )
        figures = [Figure("People to schedule", people, "number", "exact")]
        return Answer(TITLE, sentence + (": your minimum." if aims.minimum else "."), figures=figures)
    staffings.required(Target())  # refuses a demand that no allowed staffing keeps up with
    path, warnings = None, []
    try:
        path = (
            headcount(staffings, target, aims.shrinkage, aims.concurrency, floor) if goals(target) else None
        )
    except InputError as error:
        warnings.append(explain(error))
    costs = inputs.costs.costs(aims)
    choice = _Choice(
        inputs,
        staffings,
        target,
        costs,
        path.servers if path else None,
        cheapest(staffings, costs, floor),
        cheapest(staffings, costs, path.servers) if path else None,
    )
    result, within = staffings[choice.chosen], target.within or 0.0
    if aims.shrinkage and aims.max_utilization is not None:
        warnings.append(
            "You set both shrinkage and a cap on utilization. Time spent waiting for work is already in the "
            "number at work, so leave it out of shrinkage or it is counted twice."
        )
    basis = weakest(result.basis, result.basis_of("service_level"))
    figures = [
        Figure(
            "People to schedule",
            choice.people(choice.chosen),
            "number",
            basis,
            help="Those at work, plus shrinkage.",
        ),
        Figure(
            f"{capital(line.servers_are)} at work", -(-choice.chosen // aims.concurrency), "number", basis
        ),
        *figures_of(result, ["service_level", "Wq", "utilization"], within),
        Figure(
            "Cost per hour",
            choice.cost(choice.chosen),
            "money",
            result.basis,
            currency=inputs.costs.currency,
            help="Servers, waiting and lost customers together.",
        ),
    ]
    there = staffings.with_servers(choice.chosen)
    return Answer(
        TITLE,
        _sentence(choice, path),
        f"{capital(line.model_copy(update={'servers': choice.chosen}).summary())}. {method_of(result)}",
        [*warnings, *result.warnings],
        _with_baseline(figures, choice),
        [*_charts(choice), _neighbours(choice), *([_steps(choice, path, basis)] if path else [])],
        {
            "Most demand, longest service, room needed": lambda: margins.turned_round(
                inputs, staffings, choice.chosen
            ),
            "Forecast risk": lambda: margins.forecast_risk(inputs, staffings, choice.needed),
            "Cost and profit against room and speed": lambda: margins.room_and_speed(inputs, there),
            "Assumptions": lambda: [assumptions(there, result), _cost_notes(inputs)],
        },
        servers=choice.chosen if choice.chosen != line.servers and (path or not goals(target)) else None,
        check=check_of(within, {"": there}),
    )


def _too_small(inputs: StaffingInputs) -> bool:
    """Today's servers do not matter here, so they need not fit the room."""
    return (inputs.line.capacity or np.inf) < (inputs.line.servers or 0)


def _with_baseline(figures: list[Figure], choice: _Choice) -> list[Figure]:
    try:
        base = choice.inputs.baseline
        if base is None or not base.line.servers:
            return figures
        costs = choice.inputs.costs.costs(choice.inputs.target, base.wage)
        then = replace(choice, staffings=Staffings(base.line.station()), costs=costs)
        servers = base.line.servers
        service = figures_of(
            then.staffings[servers], ["service_level", "Wq", "utilization"], choice.target.within or 0
        )
        at_work = -(-servers // choice.inputs.target.concurrency)
        before = [
            then.people(servers),
            at_work,
            *(f.value for f in service),
            then.cost(servers) + base.extra_cost,
        ]
    except InputError:  # Compare explains what is wrong with it
        return figures
    return [replace(f, baseline=value) for f, value in zip(figures, before, strict=True)]  # type: ignore[arg-type]


def _sentence(choice: _Choice, path: Headcount | None) -> str:
    line, aims = choice.inputs.line, choice.inputs.target
    low_cost = f"{line.staff(choice.cheapest)}, at {choice.price(choice.cheapest)} an hour"
    if path is None:
        if goals(choice.target):
            return f"No staffing meets the target. Setting it aside, the cheapest is {low_cost}."
        return f"The cheapest staffing is {low_cost}."

    def gives(servers: int, goal: str) -> str:
        measure = MEASURES[FIGURES[goal]]
        value = achieved(choice.staffings[servers], choice.target, FIGURES[goal])
        return written(value * HOUR if measure.kind == "time" else value, measure.kind)

    wanted = listed([aims.phrase(goal) for goal in goals(choice.target)])
    sentence = f"You need {line.staff(path.at_work)} for {wanted}"
    if aims.concurrency > 1:
        sentence += f" ({path.servers:,} chats at once)"
    if path.people != path.at_work:
        sentence += (
            f", which is {counted(path.people, 'person', 'people')} with {percent(aims.shrinkage)} shrinkage"
        )
    if path.binding:
        goal = path.binding[0]
        lead = (
            f"What binds is {aims.phrase(goal)}: that gives "
            if len(goals(choice.target)) > 1
            else "That gives "
        )
        sentence += (
            f". {lead}{gives(path.servers, goal)}, "
            f"where {path.servers - 1:,} would give {gives(path.servers - 1, goal)}"
        )
    elif path.servers > path.for_target:
        sentence += f". That is your minimum; {path.for_target:,} would do"
    elif path.servers > 1:
        sentence += f". With {path.servers - 1:,} the line would grow without end"
    if choice.cheapest == path.servers:
        return f"{sentence}. It is also the cheapest staffing, at {choice.price(path.servers)} an hour."
    misses = (
        ", but it misses the target" if missed_goals(choice.staffings[choice.cheapest], choice.target) else ""
    )
    return f"{sentence}. The cheapest overall is {low_cost}{misses}."


def _charts(choice: _Choice) -> list[Block]:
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
        f"at {choice.price(choice.cheapest)} an hour{'; ' * bool(around)}{listed(around)}. {basis}.",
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


def _neighbours(choice: _Choice) -> Table:
    staffings, within, line = choice.staffings, choice.target.within or 0.0, choice.inputs.line
    labels: dict[int, list[str]] = {
        c: [] for c in range(choice.chosen - 1, choice.chosen + 3) if 1 <= c <= staffings.most
    }
    for servers, label in (
        (choice.needed, "fewest on target"),
        (
            choice.cheapest_meeting if choice.cheapest_meeting != choice.cheapest else None,
            "cheapest on target",
        ),
        (choice.cheapest, "cheapest"),
        (line.servers, "today"),
    ):
        if servers and servers <= staffings.most:
            labels.setdefault(servers, []).append(label)
    loses = can_block(staffings.with_servers(1)) or bool(line.patience_seconds)
    columns: dict = {
        capital(line.servers_are) + " (c)": "number",
        "People": "number",
        within_label(within): "share",
        "Average wait": "time",
        "Utilization": "share",
    }
    columns |= {"Lost": "share"} if loses else {}
    columns |= {"Cost per hour": "money"} | ({"Profit per hour": "money"} if choice.costs.revenue else {})
    columns |= {"The last one buys": "text", "Note": "text"}
    rows: list[list[object]] = []
    for servers, notes in sorted(labels.items()):
        if not choice.feasible(servers):
            rows.append(
                [
                    servers,
                    choice.people(servers),
                    *[None] * (len(columns) - 3),
                    ", ".join(["cannot keep up", *notes]),
                ]
            )
            continue
        result, buys = staffings[servers], "a line that settles" if servers > 1 else "–"
        if choice.feasible(servers - 1):
            gain = result.service_level(within) - staffings[servers - 1].service_level(within)
            saved = (staffings[servers - 1].Wq - result.Wq) * HOUR
            buys = (
                f"{100 * gain:+.1f} pts, "
                f"{written(abs(saved), 'time')} {'less' if saved >= 0 else 'more'} wait"
            )
        row: list[object] = [
            servers,
            choice.people(servers),
            result.service_level(within),
            result.Wq * HOUR,
            result.utilization,
        ]
        row += [result.p_block + result.p_abandon] * loses + [choice.cost(servers)]
        row += [choice.bill(servers).profit] * bool(choice.costs.revenue)
        rows.append(
            [*row, buys, ", ".join(notes + ["misses the target"] * bool(missed_goals(result, choice.target)))]
        )
    note = (
        weakest(*(staffings[c].basis_of("service_level") for c in labels if choice.feasible(c))).capitalize()
        + "."
    )
    return Table("One fewer, one more", columns, rows, note, choice.inputs.costs.currency)


def _steps(choice: _Choice, path: Headcount, basis: str) -> Table:
    aims = choice.inputs.target
    steps: list[tuple[str, float, str]] = [
        (
            "Workload, in erlangs",
            path.load,
            "Arrivals times service time: how many would be busy on average.",
        ),
        (
            "To keep up",
            path.for_stability,
            "With fewer, the line grows without end." if path.for_stability > 1 else "The fewest possible.",
        ),
        ("To meet the target", path.for_service, "The slack that absorbs chance rushes."),
    ]
    if aims.max_utilization is not None:
        steps.append(
            (
                "Under the utilization cap",
                path.for_target,
                f"Busy at most {percent(aims.max_utilization)} of the time.",
            )
        )
    if path.servers > path.for_target:
        steps.append(("With your minimum", path.servers, "Never fewer than you set."))
    if aims.concurrency > 1:
        steps.append(
            (
                "People at work",
                path.at_work,
                f"Each holds {aims.concurrency} chats, none slowed by the others.",
            )
        )
    steps += [
        (
            "With shrinkage",
            path.unrounded,
            f"Divided by {percent(1 - aims.shrinkage)}, the share of paid time at work."
            if aims.shrinkage
            else "You have allowed nothing for breaks, training or leave.",
        ),
        ("People to schedule", path.people, f"Rounding up adds {max(path.people - path.unrounded, 0):.2f}."),
    ]
    return Table(
        "From workload to people",
        {"Step": "text", "Number": "number", "Why": "text"},
        steps,
        f"{basis.capitalize()}.",
        digits=4,
    )


def _cost_notes(inputs: StaffingInputs) -> Notes:
    return Notes(
        "Costs",
        [
            "An hour of one server costs "
            f"{money(inputs.costs.costs(inputs.target).server, inputs.costs.currency)}: "
            "the pay, raised for shrinkage and shared between chats at once, "
            "without rounding to whole people.",
            "Revenue lost with a lost customer counts as a cost, "
            "so the cheapest staffing is also the most profitable.",
        ],
    )
