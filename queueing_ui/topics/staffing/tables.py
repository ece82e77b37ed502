"""The staffings next to the one advised, and the steps that lead to it."""

from queueing_core.base import can_block
from queueing_core.staffing import Headcount, missed_goals
from queueing_ui.kit.blocks import Notes, Table, weakest, written
from queueing_ui.kit.numbers import HOUR, capital, money, percent
from queueing_ui.topics.line.measures import within_label
from queueing_ui.topics.staffing.choice import Choice
from queueing_ui.topics.staffing.inputs import StaffingInputs


def neighbours(choice: Choice) -> Table:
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
        row += ([result.p_block + result.p_abandon] if loses else []) + [choice.cost(servers)]
        row += [choice.bill(servers).profit] if choice.costs.revenue else []
        rows.append(
            [
                *row,
                buys,
                ", ".join(notes + (["misses the target"] if missed_goals(result, choice.target) else [])),
            ]
        )
    note = (
        weakest(*(staffings[c].basis_of("service_level") for c in labels if choice.feasible(c))).capitalize()
        + "."
    )
    return Table("One fewer, one more", columns, rows, note, choice.inputs.costs.currency)


def steps_to_people(choice: Choice, path: Headcount, basis: str) -> Table:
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


def cost_notes(inputs: StaffingInputs) -> Notes:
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
