"""Who is needed when, and on which shifts?"""

from itertools import groupby

import numpy as np

from queueing_core import InputError
from queueing_core.day import Schedule, rehearse
from queueing_core.staffing import goals, unrounded_people
from queueing_ui.kit.blocks import Answer, Block, Cell, Chart, Figure, Notes, Progress, Table, quiet
from queueing_ui.kit.clock import week_map
from queueing_ui.kit.numbers import HOUR, counted, duration, figure, listed, money, percent
from queueing_ui.kit.typed import write_clock
from queueing_ui.topics.day import charts
from queueing_ui.topics.day import work as day_work
from queueing_ui.topics.day.charts import ALONE, PLAN, ROSTER, SHIFTS
from queueing_ui.topics.day.inputs import CLOSED_AFTER, DayInputs, Demand
from queueing_ui.topics.day.work import Outcome, Planned
from queueing_ui.topics.line.measures import explain, within_label

TITLE = "Day plan"


def answer(inputs: DayInputs, work: Planned | None = None, progress: Progress = quiet) -> Answer:
    work = work or day_work.planned(day_work.problem_of(inputs))
    demand, outcomes = inputs.day.read(), {PLAN: work.plan, ALONE: work.alone}
    warnings, schedule = [], None
    if bare := inputs.day.doubtful_time():
        warnings.append(f"The table's service time {bare} is read as minutes. For seconds, type {bare} s.")
    try:
        if found := day_work.scheduled(inputs, work, progress):
            schedule, outcomes[SHIFTS] = found
    except InputError as error:
        warnings.append(f"No shifts were planned. {explain(error)}")
    if schedule and schedule.short.any():
        warnings.append(
            "The shifts cannot cover everything. "
            f"The best schedule is up to {schedule.short.max():,} short during "
            f"{_stretches(demand, np.flatnonzero(schedule.short).tolist())}. Allow more people, "
            "other starts or longer opening hours."
        )
    if demand.roster:
        outcomes[ROSTER] = work.problem.with_people(np.array(demand.roster), progress)
    warnings += [
        f"{name}: over a whole repeat more work arrives than is done, so the line grows without end."
        for name, outcome in outcomes.items()
        if outcome.table is None
    ]
    blocks = _charts(inputs, work, outcomes) + (
        _shift_blocks(inputs, demand, schedule) if schedule and schedule.shifts else []
    )
    opening = "repeating round the clock" if inputs.day.cyclic else "with nobody waiting at the start"
    return Answer(
        TITLE,
        _sentence(work, outcomes),
        f"{figure(sum(demand.arrivals))} arrivals in intervals of {duration(demand.step)}, {opening}. "
        "Exact: the line is followed through time as a birth-death chain.",
        warnings,
        _figures(inputs, work, outcomes, schedule),
        [*blocks, _totals(inputs, work, outcomes, schedule)],
        {
            "Interval by interval": lambda: [interval_table(work, outcomes)],
            "From one day to the next (simulated)": lambda: _rehearsal(inputs, work, outcomes),
            "Assumptions": lambda: [_assumptions(inputs)],
        },
    )


def _stretches(demand: Demand, places: list[int]) -> str:
    runs = [
        [place for _, place in run] for _, run in groupby(enumerate(places), lambda item: item[1] - item[0])
    ]
    return listed([f"{demand.label(run[0])}–{demand.label(run[-1] + 1)[-5:]}" for run in runs], most=14)


def _hours(work: Planned, counts: np.ndarray) -> float:
    return float(counts.sum()) * work.problem.demand.step / HOUR


def _overall(work: Planned, outcome: Outcome, name: str = "service_level") -> float | None:
    return (
        None
        if outcome.table is None
        else work.problem.day().overall(name, outcome.table[name].to_numpy(), outcome.staff)
    )


def _worst(work: Planned, outcome: Outcome) -> float | None:
    busy = np.array(work.problem.demand.arrivals) > 0
    return (
        None if outcome.table is None or not busy.any() else float(outcome.table["service_level"][busy].min())
    )


def _sentence(work: Planned, outcomes: dict[str, Outcome]) -> str:
    problem, alone = work.problem, work.alone
    count = sum(map(bool, problem.demand.arrivals))
    if not count:
        return "Nobody arrives, so no staff are needed beyond your minimum."
    wanted = listed([problem.goals.phrase(goal) for goal in goals(problem.target)])
    where = (
        "over the day as a whole"
        if problem.whole_day
        else f"in all {count:,} intervals" + " with arrivals" * (count < len(problem.demand.arrivals))
        if count > 1
        else "in the one interval"
    )
    sentence = f"{figure(_hours(work, work.plan.people), 4)} staff-hours meet {wanted} {where}. "
    if (shifts := outcomes.get(SHIFTS)) and shifts.missed and (shifts.people < work.plan.people).any():
        sentence += (
            f"The shifts allowed cannot deliver that, and miss in {counted(len(shifts.missed), 'interval')}. "
        )
    sentence += (
        f"Staffing each interval alone (Erlang {'A' if problem.patience_seconds else 'C'}), as if no line "
        f"carried over, would take {figure(_hours(work, alone.people), 4)} staff-hours"
    )
    if alone.missed:
        worst = _worst(work, alone)
        sentence += f" and miss in {counted(len(alone.missed), 'interval')}" + (
            f", falling to {percent(worst, 2)}."
            if worst is not None and problem.target.service_level
            else "."
        )
    else:
        sentence += " and meet it too."
    if roster := outcomes.get(ROSTER):
        sentence += (
            f" Your roster misses during {_stretches(problem.demand, roster.missed)}."
            if roster.missed
            else " Your roster meets it throughout."
        )
    return sentence


def _figures(
    inputs: DayInputs, work: Planned, outcomes: dict[str, Outcome], schedule: Schedule | None
) -> list[Figure]:
    final, currency = outcomes.get(SHIFTS, work.plan), inputs.costs.currency
    needed, span = _hours(work, work.plan.people), len(work.plan.staff) * work.problem.demand.step / HOUR
    paid = _paid_hours(schedule) if schedule else needed
    week = inputs.day.week_hours * (0.2 if span <= 24 else max(round(span / 168), 1))
    figures = [
        Figure(
            "Staff-hours needed",
            needed,
            "number",
            "exact",
            help="Interval by interval, with shrinkage.",
            digits=4,
        ),
        Figure("Most at once", int(work.plan.people.max()), "number", "exact"),
        Figure(
            "Full-time equivalents",
            paid / week,
            "number",
            "exact",
            help="Paid hours over a full-time week's, or for one day over a fifth of that.",
        ),
    ]
    if schedule:
        basis = (
            "cheapest possible"
            if schedule.gap < 1e-4
            else f"within {percent(schedule.gap, 2)} of the cheapest"
        )
        figures += [
            Figure("Shifts", sum(schedule.shifts.values()), "number", "exact"),
            Figure("Cost of shifts", schedule.cost, "money", basis, currency=currency),
        ]
    else:
        figures.append(Figure("Cost", needed * inputs.costs.wage, "money", "exact", currency=currency))
    if final.table is not None:
        which = "With the shifts." if schedule else "With the plan."
        figures.append(
            Figure(
                within_label(inputs.target.within_seconds / HOUR) + ", on shifts" * bool(schedule),
                _overall(work, final),
                "share",
                "exact",
                help=f"Over the whole day. {which}",
            )
        )
        if not inputs.day.cyclic:
            figures.append(
                Figure(
                    "Waiting at closing",
                    float(final.table["waiting_at_end"].iloc[-1]),
                    "number",
                    "exact",
                    help=f"On average. {which}",
                )
            )
    return figures


def _paid_hours(schedule: Schedule) -> float:
    return sum(count * (shift.type.length - shift.type.pause) for shift, count in schedule.shifts.items())


def _edges(inputs: DayInputs, demand: Demand) -> np.ndarray:
    return inputs.day.timeline(demand).edges + 24 * (demand.weekday or 0)


def _charts(inputs: DayInputs, work: Planned, outcomes: dict[str, Outcome]) -> list[Block]:
    demand, day = work.problem.demand, work.problem.day()
    edges, busy = _edges(inputs, demand), day.arrival_rates > 0
    peak = int(work.plan.people.argmax())
    people = charts.staffing(
        edges,
        day.arrival_rates / day.service_rates,
        {name: outcome.people for name, outcome in outcomes.items()},
        "People",
    )
    levels = {
        name: np.where(busy, outcome.table["service_level"], np.nan)
        for name, outcome in outcomes.items()
        if outcome.table is not None
    }
    service = charts.service_levels(edges, levels, within_label(day.within), inputs.target.service_level)
    worst = listed(
        [
            f"{name.lower()} {percent(low, 2)}"
            for name, outcome in outcomes.items()
            if (low := _worst(work, outcome)) is not None
        ]
    )
    wide = edges[-1] - edges[0] > 36
    blocks: list[Block] = [
        Chart(
            "Demand and staff",
            people,
            f"The most are needed at {demand.label(peak)}: {work.plan.people[peak]:,}. Exact.",
            wide,
        ),
        Chart("Service level by interval", service, f"Worst interval: {worst or 'none'}. Exact.", wide),
    ]
    if wide:
        days, times = np.divmod(np.round(demand.first + demand.step * np.arange(len(day))), 86400)
        (day_numbers, rows), (clocks, columns) = (
            np.unique(days, return_inverse=True),
            np.unique(times, return_inverse=True),
        )
        grid = np.full((len(day_numbers), len(clocks)), np.nan)
        grid[rows, columns] = np.where(day.closed, np.nan, work.plan.people)
        names = [
            demand.label(int(np.argmax(rows == row)))[:3]
            + (f" {row // 7 + 1}" if len(day_numbers) > 7 else "")
            for row in range(len(day_numbers))
        ]
        drawn = week_map([write_clock(clock) for clock in clocks], names, grid, "People needed")
        blocks.append(
            Chart(
                "People needed through the week",
                drawn,
                f"Darker is more; the peak is {demand.label(peak)}. Exact.",
                wide=True,
            )
        )
    return blocks


def _shift_blocks(inputs: DayInputs, demand: Demand, schedule: Schedule) -> list[Block]:
    first, step = _edges(inputs, demand)[0], demand.step / HOUR
    ordered = sorted(schedule.shifts.items(), key=lambda item: item[0].spans)
    rows, labels = [], []
    for shift, count in ordered:
        start = shift.spans[0][0]
        pause = demand.label(shift.spans[0][1])[-5:] if len(shift.spans) > 1 else "–"
        ends = write_clock((demand.first + start * demand.step + shift.type.length * HOUR) % 86400)
        rows.append((shift.type.name, demand.label(start), ends, pause, count, count * shift.type.cost))
        labels.append(f"{shift.type.name} {demand.label(start)}" + f", break {pause}" * (pause != "–"))
    shown = slice(0, 64)
    spans = [[(first + a * step, first + b * step) for a, b in shift.spans] for shift, _ in ordered[shown]]
    drawn = charts.shift_bars(
        labels[shown], spans, [count for _, count in ordered[shown]], spans[-1][-1][1] - first
    )
    cut = f" The first 64 of {len(rows):,} starts are drawn." * (len(rows) > 64)
    note = (
        f"{money(schedule.cost, inputs.costs.currency)} in all; "
        f"optimality gap {percent(max(schedule.gap, 0), 2)}."
    )
    columns: dict = {
        "Shift": "text",
        "Starts": "text",
        "Ends": "text",
        "Break at": "text",
        "People": "number",
        "Cost": "money",
    }
    return [
        Chart(
            "Shifts", drawn, f"Each bar shows how many work it; a gap is the break.{cut}", wide=len(rows) > 30
        ),
        Table("Schedule", columns, rows, note, inputs.costs.currency, half=len(rows) <= 30, own_sheet=True),
    ]


def _totals(
    inputs: DayInputs, work: Planned, outcomes: dict[str, Outcome], schedule: Schedule | None
) -> Table:
    rows = []
    for name, outcome in outcomes.items():
        hours, wait = _hours(work, outcome.people), _overall(work, outcome, "Wq")
        cost = schedule.cost if schedule and name == SHIFTS else hours * inputs.costs.wage
        rows.append(
            (
                name,
                hours,
                cost,
                _overall(work, outcome),
                _worst(work, outcome),
                len(outcome.missed),
                wait and wait * HOUR,
                _overall(work, outcome, "p_abandon"),
            )
        )
    columns: dict = {
        "Staffing": "text",
        "Staff-hours": "number",
        "Cost": "money",
        "Service level, whole day": "share",
        "Worst interval": "share",
        "Intervals missed": "number",
        "Average wait": "time",
        "Give up": "share",
    }
    aims = inputs.target
    unrounded = unrounded_people(_hours(work, work.plan.staff) / aims.concurrency, aims.shrinkage)
    added = _hours(work, work.plan.people) - unrounded
    rounding = (
        f" Before rounding people up in each interval the plan is {figure(unrounded, 4)} staff-hours; "
        f"rounding adds {figure(added)}."
        if added > 1e-6
        else ""
    )
    if schedule and abs(_paid_hours(schedule) - _hours(work, outcomes[SHIFTS].people)) > 1e-6:
        rounding += (
            f" The shifts pay for {figure(_paid_hours(schedule), 4)} hours; "
            "only intervals worked whole are counted."
        )
    return Table("Totals", columns, rows, f"Exact.{rounding}", inputs.costs.currency, digits=4)


def interval_table(work: Planned, outcomes: dict[str, Outcome]) -> Table:
    demand, plan = work.problem.demand, work.plan.table
    assert plan is not None
    busy = np.array(demand.arrivals) > 0
    columns: dict = {
        ("Starts", "text"): [demand.label(place) for place in range(len(plan))],
        ("Arrivals", "number"): demand.arrivals,
        ("Servers", "number"): work.plan.staff.tolist(),
        ("People needed", "number"): work.plan.people.tolist(),
        ("Service level", "share"): plan["service_level"].where(busy),
        ("Average wait", "time"): plan["Wq"].where(busy) * HOUR,
        ("Give up", "share"): plan["p_abandon"].where(busy),
        ("Utilization", "share"): plan["utilization"],
        ("Waiting at its end", "number"): plan["waiting_at_end"],
    }
    for name, outcome in list(outcomes.items())[1:]:
        columns[f"{name}: people", "number"] = outcome.people.tolist()
        if outcome.table is not None:
            columns[f"{name}: service level", "share"] = outcome.table["service_level"].where(busy)
    return Table(
        "Intervals", dict(columns.keys()), list(zip(*columns.values(), strict=True)), "Exact.", own_sheet=True
    )


def _rehearsal(inputs: DayInputs, work: Planned, outcomes: dict[str, Outcome]) -> list[Block]:
    name = SHIFTS if SHIFTS in outcomes else PLAN
    day, settings, outcome = work.problem.day(), inputs.day, outcomes[name]
    total = sum(work.problem.demand.arrivals)
    if outcome.table is None or total < 1:
        return [Notes("", ["There is no steady day to simulate."])]
    repeats = int(min(max(1e6 / total, 8), 300, max(20_000 / len(day), 30)))
    arrivals, in_time = rehearse(day, outcome.staff, settings.service_cv, repeats, settings.hand_back)
    levels = np.sort(in_time.sum(axis=1)[arrivals.any(axis=1)] / arrivals.sum(axis=1)[arrivals.any(axis=1)])
    if len(levels) < 2:
        return [Notes("", ["Too few arrive to simulate."])]
    low, high = np.quantile(levels, [0.1, 0.9])
    goal, unit = inputs.target.service_level, "days" if len(day) * day.interval <= 24 else "repeats"
    rows = [
        ("Average over all who arrived", Cell(in_time.sum() / arrivals.sum(), "share")),
        ("± (95%)", Cell(1.96 * levels.std(ddof=1) / len(levels) ** 0.5, "share")),
        ("One in ten is below", Cell(low, "share")),
        ("One in ten is above", Cell(high, "share")),
        ("Exact, for random service times", Cell(_overall(work, outcome), "share")),
    ]
    if goal is not None:
        rows.append((f"Share of {unit} below the target", Cell(float(np.mean(levels < goal)), "share")))
    reading = (
        f"{name}, simulated on {repeats:,} {unit} with cv {figure(settings.service_cv)}: "
        f"eight in ten fall between {percent(low)} and {percent(high)}."
    )
    return [
        Chart(
            "Service level, day by day",
            charts.spread_of_days(levels, within_label(day.within), goal),
            reading,
        ),
        Table(
            "Spread from day to day",
            {"Service level": "text", "Value": "number"},
            rows,
            "Simulated, with the forecast taken as right.",
            half=True,
        ),
    ]


def _assumptions(inputs: DayInputs) -> Notes:
    lines = [
        "Arrivals are random at each interval's rate, service times are exponential, "
        "and the line carries over between intervals.",
        "When staff drop, a customer in service goes back to the head of the line. "
        "Real staff usually finish first, so real service is a little better.",
        "An interval's service time applies to everyone being served during it, whenever they arrived.",
        "After closing, the last interval's staff stay until the line is empty. "
        f"{CLOSED_AFTER:g} hours or more without arrivals count as closed.",
        "A shift counts only in intervals that it works whole, so a short break takes a whole interval. "
        "Shifts are headcounts, not named people: rest rules are not checked.",
    ]
    if not inputs.day.whole_day:
        lines.append("No interval can spare a server, but another plan could be slightly smaller.")
    return Notes("Assumptions", lines)
