"""The rules of a rota, read off its table. Nothing here comes from the solver."""

from itertools import pairwise, product

import numpy as np

WEEK, SLACK = 168, 1e-6


def intervals_worked(start, end, stops, interval, count):
    found = []
    for place in range(int(start / interval), int(end / interval + 1)):
        begins, ends = place * interval, (place + 1) * interval
        on_break = any(begins < until - SLACK and ends > since + SLACK for since, until in stops)
        if begins >= start - SLACK and ends <= end + SLACK and not on_break:
            found.append(place % count)
    return found


def faults_of_line(shifts, contract, rest, cyclic, weeks=1):
    """`shifts` are pairs of a start and a kind, in order."""
    days = [int(start // 24) for start, _ in shifts]
    line = "".join("W" if day in days else "." for day in range(7 * weeks))
    again = [(start + WEEK * weeks, kind) for start, kind in shifts[:1] if cyclic]
    paid = [
        sum(kind.length - kind.pause for at, kind in shifts if at // WEEK == week) for week in range(weeks)
    ]
    with_neighbours = line[-1] + line + line[0] if cyclic or weeks == 1 else f"?{line}?"
    endless = line * 15 if cyclic else line
    weekends = "".join("." if endless[day : day + 2] == ".." else "W" for day in range(5, len(endless), 7))
    holds = {
        "one a day": len(set(days)) == len(days),
        "days": all(line[7 * week : 7 * week + 7].count("W") <= contract.max_days for week in range(weeks)),
        "off": not {day % 7 for day in days} & set(contract.off),
        "hours": all(contract.min_hours - SLACK <= each <= contract.max_hours + SLACK for each in paid),
        "together": not contract.together
        or all(".." in with_neighbours[7 * week : 7 * week + 9] for week in range(weeks)),
        "run": not contract.max_run or "W" * (contract.max_run + 1) not in endless,
        "weekends": not contract.weekend_every or "W" * contract.weekend_every not in weekends,
        "rest": all(b - a - kind.length >= rest - SLACK for (a, kind), (b, _) in pairwise(shifts + again)),
        "edge": cyclic or all(start + kind.length <= WEEK * weeks + SLACK for start, kind in shifts),
        "window": all(
            (start - kind.earliest + SLACK) % 24
            <= ((kind.latest - kind.earliest) % 24 if kind.latest < 24 or kind.earliest else 24) + 2 * SLACK
            for start, kind in shifts
        ),
    }
    return [rule for rule, held in holds.items() if not held]


def stops_of(row, kind, breaks):
    """Its pause and its paid breaks, which are checked."""
    paid = sorted((start, end) for start, end in breaks if row.start <= start < row.end)
    assert sorted(round(end - start, 6) for start, end in paid) == sorted(kind.breaks)
    pause = [(row.break_start, row.break_end)] if kind.pause else []
    if kind.pause:
        assert abs(row.break_end - row.break_start - kind.pause) < SLACK and row.break_end <= row.end
        earliest, latest = kind.pause_earliest or 0, kind.pause_latest or kind.length
        assert earliest - SLACK <= row.break_start - row.start <= latest + SLACK
    for first, second in pairwise(sorted([(row.start, row.start), *paid, *pause, (row.end, row.end)])):
        assert (first not in paid and second not in paid) or second[0] - first[1] >= 1 - SLACK
    return paid + pause


def check(rota, needed, interval, contracts, rest=11, cyclic=False, roles=None, **_):
    """Returns the people-intervals that are short, of the need and of the roles."""
    by_name, table, breaks = {contract.name: contract for contract in contracts}, rota.table, rota.breaks
    needs, weeks = {None: needed, **(roles or {})}, round(len(needed) * interval / WEEK)
    at_work = {role: np.zeros(len(needed), int) for role in needs}
    cost, employed, started = 0.0, dict.fromkeys(by_name, 0), {}
    breaks_of = {
        person: rows[["start", "end"]].to_numpy().tolist() for person, rows in breaks.groupby("person")
    }
    for person, rows in table.groupby("person"):
        [name] = set(rows["contract"])
        kinds, shifts = {kind.name: kind for kind in by_name[name].shifts}, []
        for row in rows.sort_values("start").itertuples():
            kind = kinds[row.shift]
            assert abs(row.end - row.start - kind.length) < SLACK
            stops = stops_of(row, kind, breaks_of.get(person, []))
            for role in {None, *by_name[name].roles} & at_work.keys():
                at_work[role][intervals_worked(row.start, row.end, stops, interval, len(needed))] += 1
            cost += kind.cost
            started[kind, row.start // 24] = started.get((kind, row.start // 24), 0) + 1
            shifts.append((row.start, kind))
        assert faults_of_line(shifts, by_name[name], rest, cyclic, weeks) == []
        employed[name] += 1
    assert all(kind.most is None or count <= kind.most for (kind, _), count in started.items())
    for name, contract in by_name.items():
        assert contract.most is None or employed[name] <= contract.most
        if contract.people is not None:
            assert employed[name] == contract.people or (
                employed[name] < contract.people and not contract.min_hours
            )
            employed[name] = contract.people
    assert rota.people == sum(employed.values()) and abs(rota.cost - cost) < 1e-6 * (1 + cost)
    assert rota.at_work.tolist() == at_work[None].tolist()
    short = np.array([np.maximum(np.array(needs[role]) - at_work[role], 0) for role in needs])
    assert rota.short.tolist() == short.max(axis=0).tolist()
    return int(short.sum())


def every_week(contract, interval, rest, cyclic):
    """The cover and the cost of each week that the contract allows, for shifts without a break."""
    count, found = round(WEEK / interval), []
    days = [
        [None]
        + [
            (24 * day + at, kind)
            for kind in contract.shifts
            for at in np.arange(kind.earliest, kind.latest + SLACK, interval)
            if day not in contract.off
        ]
        for day in range(7)
    ]
    for week in product(*days):
        shifts = [shift for shift in week if shift]
        if not faults_of_line(shifts, contract, rest, cyclic):
            cover = np.zeros(count, int)
            for start, kind in shifts:
                cover[intervals_worked(start, start + kind.length, [], interval, count)] += 1
            found.append((cover, sum(kind.cost for _, kind in shifts)))
    return found
