"""How much could change before a staffing fails: demand, speed, room and the forecast."""

import math

from queueing_core import InputError, Station, UnstableError
from queueing_core.staffing import Sweep, against_room, against_speed, headroom
from queueing_ui.kit.blocks import Block, Cell, Chart, Notes, Table, if_other
from queueing_ui.kit.limits import rounded_down
from queueing_ui.kit.numbers import HOUR, capital, money, percent, time_unit
from queueing_ui.topics.line.measures import explain, within_label
from queueing_ui.topics.staffing import charts
from queueing_ui.topics.staffing.choice import Choice
from queueing_ui.topics.staffing.inputs import StaffingInputs

_INPUTS = {
    "arrival_rate": "Demand",
    "service_rate": "Service time",
    "servers": "Servers",
    "capacity": "Room",
    "population": "Population",
    "service_cv": "Service variability",
    "mean_patience": "Patience",
    "max_wait": "Time-out",
    "mean_uptime": "Work between breakdowns",
    "mean_repair": "Time to mend a server",
}
_DIGITS = 4


def _time_rounded_down(seconds: float) -> float:
    """In the unit in which it is shown."""
    _, unit = time_unit(seconds)
    return unit * rounded_down(seconds / unit, _DIGITS)


def turned_round(choice: Choice, advised: int) -> list[Block]:
    inputs, staffings, target = choice.inputs, choice.staffings, choice.target
    line = inputs.line
    teams = {f"{advised:,}, as advised": staffings.with_servers(advised)}
    if choice.today and choice.today != advised and choice.today <= staffings.most:
        teams[f"{choice.today:,}, as today"] = staffings.with_servers(choice.today)
    room_share, most_blocked = inputs.target.room_share, target.max_p_block or 0.01

    def column(station: Station) -> list[Cell | str]:
        demand, service = headroom.most_demand(station, target), headroom.longest_service(station, target)
        no_bound = "no limit found" if headroom.meets(station, target) else "none is low enough"
        try:
            room: Cell | str = Cell(headroom.room_for_share_of_time(station, room_share), "number")
        except UnstableError:
            room = "cannot keep up"
        return [
            Cell(rounded_down(line.per_period(demand), _DIGITS), "number") if demand else no_bound,
            Cell(_time_rounded_down(service * HOUR), "time") if service else no_bound,
            room,
            Cell(headroom.room_for_blocking(station, most_blocked) or "cannot keep up", "number"),
        ]

    questions = [
        f"Most {line.arrivals_label.lower()} that meet the target",
        f"Longest {line.term('Service time').lower()} that meets it",
        f"Room that holds everyone {percent(room_share, 5)} of the time",
        f"Room that turns away at most {percent(most_blocked)}",
    ]
    rows = list(zip(questions, *(column(station) for station in teams.values()), strict=True))
    note = "Each changes one input and keeps the rest." + if_other(
        staffings[advised].basis_of("service_level"), staffings[advised].basis
    )
    return [
        Table(
            "What this staffing can take",
            {capital(line.servers_are): "text", **dict.fromkeys(teams, "number")},
            rows,
            note=note,
            digits=_DIGITS,
        )
    ]


def forecast_risk(choice: Choice, needed: int) -> list[Block]:
    line, aims, staffings, target = choice.inputs.line, choice.inputs.target, choice.staffings, choice.target
    error, within = aims.demand_error, target.within or 0.0
    try:
        safe = max(headroom.servers_for_confidence(staffings, target, error, aims.confidence), 1)
    except InputError as refusal:
        return [Notes("", [f"At that confidence demand is out of reach. {explain(refusal)}"])]
    basis = staffings[needed].basis_of("service_level")
    low, high = max(min(needed, safe) - 1, 1), min(max(needed, safe) + 1, staffings.most)
    stride = math.ceil((high - low + 1) / (4 if basis == "simulated" else 12))
    counts = range(needed - (needed - low) // stride * stride, high + stride, stride)
    counts = range(counts.start, min(counts.stop, staffings.most + 1), stride)
    chances = {c: headroom.chance_of_meeting(staffings.with_servers(c), target, error) for c in counts}
    x_title = choice.servers_title
    reading = (
        "If demand may be off by "
        f"±{percent(error)}{', as measured on Forecast' if aims.error_is_measured else ''}, "
        f"{line.staff(needed)} would meet the target with a chance of "
        f"{percent(chances[needed], 2)}. For {percent(aims.confidence)} confidence, plan {safe:,}. "
        f"{basis.capitalize()}, for a normally distributed forecast error."
    )
    drawn = charts.figure_by_staff(
        chances,
        x_title=x_title,
        y_title="Chance",
        is_share=True,
        goal=(aims.confidence, "Confidence wanted"),
        advised=needed,
        today=choice.today,
    )
    change = error or 0.1
    swings = {
        line.term(_INPUTS[name]): pair
        for name, pair in headroom.swings(staffings.with_servers(needed), within, change).items()
    }
    tornado = charts.tornado(
        swings, staffings[needed].service_level(within), percent(change), within_label(within, line)
    )
    widest = (
        f"With {needed:,}, the widest swing comes from: {next(iter(swings)).lower()}. "
        f"The bar for variability is approximate; the rest are {basis}."
    )
    return [
        Chart("Chance of meeting the target", drawn, reading),
        Chart("Which input matters most", tornado, widest),
        Table(
            "Chance at each staffing",
            {x_title: "number", "Chance of meeting the target": "share"},
            list(chances.items()),
            note=f"{basis.capitalize()}.",
        ),
    ]


def room_and_speed(inputs: StaffingInputs, station: Station) -> list[Block]:
    prices, servers = inputs.costs, station.servers or 1
    rates = prices.known_costs(inputs.target)
    by_speed = against_speed(station, rates, prices.speed_premium)
    blocks: list[Block] = []
    sweeps: list[tuple[str, Sweep, str, float | None, str]] = [
        ("speed", by_speed, "Service speed against today", 1.0, "share")
    ]
    if rates.prices_losses:
        by_room = against_room(station, rates)
        sweeps.append(("room", by_room, inputs.line.term("Room"), station.capacity, "number"))
    else:
        blocks.append(
            Notes("", ["To weigh room too, say what a lost customer costs: turning one away is not free."])
        )
    for name, (bills, best, basis), x_title, here, kind in sweeps:
        cost = money(bills[best].with_revenue_lost, prices.currency)
        shown = f"{best:,}" if name == "room" else percent(best)
        reading = (
            f"With {inputs.line.staff(servers)}, the cheapest {name} shown is {shown}, "
            f"at {cost} an hour. {basis.capitalize()}."
        )
        drawn = charts.cost_curves(
            bills, x_title, prices.currency, here, best, inputs.line.term("Servers"), whole=name == "room"
        )
        blocks.append(Chart(f"Cost against {name}", drawn, reading))
        columns: dict = {x_title: kind, "Costs": "money"}
        rows: list[tuple[float, ...]] = [(x, b.total) for x, b in bills.items()]
        if rates.revenue:
            columns |= dict.fromkeys(("Revenue won", "Revenue lost", "Profit"), "money")
            rows = [(x, b.total, b.revenue, b.revenue_lost, b.profit) for x, b in bills.items()]
        blocks.append(Table(f"Per hour against {name}", columns, rows, currency=prices.currency, half=True))
    return blocks
