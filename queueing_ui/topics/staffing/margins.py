"""How much could change before a staffing fails: demand, speed, room and the forecast."""

import numpy as np

from queueing_core import InputError, Station, UnstableError, solve
from queueing_core.base import limits, occupancy_of
from queueing_core.staffing import Staffings, against_room, against_speed, goals, headroom
from queueing_ui.kit.blocks import Block, Cell, Chart, Notes, Table
from queueing_ui.kit.numbers import HOUR, capital, figure, money, percent
from queueing_ui.topics.line.measures import explain, within_label
from queueing_ui.topics.staffing import charts
from queueing_ui.topics.staffing.inputs import StaffingInputs

_INPUTS = {
    "arrival_rate": "Demand",
    "service_rate": "Service time",
    "servers": "Servers (rounded out)",
    "capacity": "Room",
    "population": "Population",
    "service_cv": "Service variability",
    "mean_patience": "Patience",
}


def turned_round(inputs: StaffingInputs, staffings: Staffings, chosen: int) -> list[Block]:
    line, target = inputs.line, inputs.target.target()
    teams = {f"{chosen:,}, as recommended": staffings.with_servers(chosen)}
    if line.servers != chosen:
        teams = {
            f"{figure(line.servers) if line.servers else 'Unlimited'}, as today": staffings.station
        } | teams
    room_share, most_blocked = inputs.target.room_share, target.max_p_block or 0.01

    def column(station: Station) -> list[Cell | str]:
        demand, service = headroom.most_demand(station, target), headroom.longest_service(station, target)
        no_bound = "no limit found" if headroom.meets(station, target) else "none is low enough"
        try:
            room: Cell | str = Cell(headroom.room_for_share_of_time(station, room_share), "number")
        except UnstableError:
            room = "cannot keep up"
        return [
            Cell(line.per_period(demand), "number") if demand else no_bound,
            Cell(service * HOUR, "time") if service else no_bound,
            room,
            Cell(headroom.room_for_blocking(station, most_blocked) or "cannot keep up", "number"),
        ]

    questions = [
        f"Most arrivals per {line.period} that meet the target",
        "Longest service time that meets it",
        f"Room that holds everyone {percent(room_share, 5)} of the time",
        f"Room that turns away at most {percent(most_blocked)}",
    ]
    rows = list(zip(questions, *(column(station) for station in teams.values()), strict=True))
    note = (
        "Each changes one input and keeps the rest. "
        f"{staffings[chosen].basis_of('service_level').capitalize()}."
    )
    return [
        Table(
            "What this team can take",
            {capital(line.servers_are): "text", **dict.fromkeys(teams, "number")},
            rows,
            note,
            digits=4,
        )
    ]


def forecast_risk(inputs: StaffingInputs, staffings: Staffings, needed: int | None) -> list[Block]:
    line, aims, target = inputs.line, inputs.target, inputs.target.target()
    if not needed or not goals(target):
        return [Notes("", ["Set a target that can be met to see the risk of missing it."])]
    error, within = aims.forecast_error, target.within or 0.0
    try:
        safe = max(headroom.servers_for_confidence(staffings, target, error, aims.confidence), 1)
    except InputError as refusal:
        return [Notes("", [f"At that confidence demand is out of reach. {explain(refusal)}"])]
    basis = staffings[needed].basis_of("service_level")
    low, high = max(min(needed, safe) - 1, 1), min(max(needed, safe) + 1, staffings.most)
    counts = {
        *np.linspace(low, high, 3 if basis == "simulated" else 12).round().astype(int).tolist(),
        needed,
        safe,
    }
    chances = {
        c: headroom.chance_of_meeting(staffings.with_servers(c), target, error) for c in sorted(counts)
    }
    x_title = f"{capital(line.servers_are)} (c)"
    reading = (
        f"If demand may be off by ±{percent(error)}, "
        f"{line.staff(needed)} would meet the target with a chance of "
        f"{percent(chances[needed], 2)}. For {percent(aims.confidence)} confidence, plan {safe:,}. "
        f"{basis.capitalize()}, for a normally distributed forecast error."
    )
    drawn = charts.shares_by_staff(
        {"Chance of meeting the target": chances},
        x_title,
        "Chance",
        (aims.confidence, "Confidence wanted"),
        line.servers,
    )
    change = error or 0.1
    swings = {
        _INPUTS[name]: pair
        for name, pair in headroom.swings(staffings.with_servers(needed), within, change).items()
    }
    tornado = charts.tornado(
        swings, staffings[needed].service_level(within), percent(change), within_label(within)
    )
    widest = (
        f"With {needed:,}, the widest swing comes from: {next(iter(swings)).lower()}. "
        f"Changing the variability makes the bar approximate; the rest are {basis}."
    )
    return [
        Chart("Chance of meeting the target", drawn, reading),
        Chart("Which input matters most", tornado, widest),
        Table(
            "Chance at each staffing",
            {x_title: "number", "Chance of meeting the target": "share"},
            list(chances.items()),
            f"{basis.capitalize()}.",
        ),
    ]


def room_and_speed(inputs: StaffingInputs, station: Station) -> list[Block]:
    prices, servers = inputs.costs, station.servers or 1
    rates, result = prices.costs(inputs.target), solve(station)
    points = 6 if result.basis == "simulated" or (station.service_cv, station.arrival_cv) != (1, 1) else 21
    top = min(
        max(occupancy_of(result).quantile(0.995), (station.capacity or 0) + 3, servers + 5), limits.MAX_COUNT
    )
    rooms = sorted(
        {*np.linspace(servers, top, points).round().astype(int).tolist(), station.capacity or servers}
    )
    by_room = against_room(station, rates, rooms)
    by_speed = against_speed(
        station, rates, sorted({*np.linspace(0.7, 1.7, points).round(3).tolist(), 1.0}), prices.speed_premium
    )
    blocks: list[Block] = []
    free_loss = (
        ""
        if prices.lost or prices.revenue
        else " Turning people away costs nothing yet: set a cost or revenue per customer."
    )
    for name, bills, x_title, here, kind in (
        ("room", by_room, "Room (N)", station.capacity, "number"),
        ("speed", by_speed, "Service speed against today", 1.0, "share"),
    ):
        least, best = min((bill.total + bill.revenue_lost, x) for x, bill in bills.items())
        basis = "Exact" if points == 21 else "Approximate or simulated"
        cost = money(least, prices.currency)
        shown = f"{best:,}" if name == "room" else percent(best)
        reading = (
            f"With {inputs.line.staff(servers)}, the cheapest {name} shown is {shown}, "
            f"at {cost} an hour.{free_loss * (name == 'room')} {basis}."
        )
        drawn = charts.cost_curves(bills, x_title, prices.currency, here, whole=name == "room")
        blocks.insert(len(blocks) // 2, Chart(f"Cost against {name}", drawn, reading))
        columns: dict = {x_title: kind} | dict.fromkeys(
            ("Costs", "Revenue won", "Revenue lost", "Profit"), "money"
        )
        rows = [(x, b.total, b.revenue, b.revenue_lost, b.profit) for x, b in bills.items()]
        blocks.append(Table(f"Profit per hour against {name}", columns, rows, f"{basis}.", prices.currency))
    return blocks
