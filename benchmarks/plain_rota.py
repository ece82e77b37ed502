"""The peer for rotas over several weeks: an integer program with a variable for each person, day and shift.

It takes `plan_rota`'s arguments, where every shift has one start and no pause, and the people are given.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def plain_cost(needed, interval, contracts, roles=None, rest=11):
    """Of the cheapest rota that leaves nobody short, to within 1%."""
    days, costs, rows = round(len(needed) * interval / 24), [], []
    needs = {None: needed, **(roles or {})}
    cover = {role: [{} for _ in needed] for role in needs}

    def variable(cost=0.0):
        costs.append(cost)
        return len(costs) - 1

    for contract in [each for each in contracts for _ in range(each.people)]:
        shifts = contract.shifts
        works = [[variable(shift.cost) for shift in shifts] for _ in range(days)]

        def on(some_days, works=works):
            return {column: 1 for day in some_days for column in works[day]}

        def one_of_them_off(pairs, on=on, rows=rows):
            both_off = [variable() for _ in pairs]
            rows.append((dict.fromkeys(both_off, 1), 1, np.inf))
            for column, pair in zip(both_off, pairs, strict=True):
                rows.extend((on([day]) | {column: 1}, 0, 1) for day in pair)

        for day in range(days):
            rows.append((on([day]), 0, 1))
            for shift, column in zip(shifts, works[day], strict=True):
                start = 24 * day + shift.earliest
                for place in range(round(start / interval), round((start + shift.length) / interval)):
                    if place >= len(needed):
                        rows.append(({column: 1}, 0, 0))
                        break
                    for role in (None, *contract.roles):
                        cover[role][place][column] = 1
                for later, other in zip(shifts, works[day + 1] if day + 1 < days else (), strict=False):
                    if 24 + later.earliest < shift.earliest + shift.length + rest:
                        rows.append(({column: 1, other: 1}, 0, 1))
        for first in range(0, days, 7):
            week = range(first, first + 7)
            hours = {works[day][kind]: shift.length for day in week for kind, shift in enumerate(shifts)}
            rows += [(hours, contract.min_hours, contract.max_hours), (on(week), 0, contract.max_days)]
            if contract.together:
                one_of_them_off(
                    [(day, day + 1) for day in range(max(first - 1, 0), min(first + 7, days - 1))]
                )
            if contract.weekend_every and (end := first + 7 * contract.weekend_every) <= days:
                one_of_them_off([(day, day + 1) for day in range(first + 5, end, 7)])
        if run := contract.max_run:
            rows += [(on(range(day, day + run + 1)), 0, run) for day in range(days - run)]
    for role, least in needs.items():
        rows += [
            (weights, people, np.inf) for weights, people in zip(cover[role], least, strict=True) if people
        ]

    weights, low, high = zip(*rows, strict=True)
    places = [(row, column, weight) for row, own in enumerate(weights) for column, weight in own.items()]
    row, column, weight = np.array(places).T
    matrix = sparse.csr_array((weight, (row.astype(int), column.astype(int))), (len(rows), len(costs)))
    found = milp(
        costs,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(matrix, low, high),
        options={"mip_rel_gap": 0.01, "time_limit": 120},
    )
    return found.fun
