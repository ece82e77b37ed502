"""What are my numbers, and does the model fit them?"""

import math
from typing import Any, NamedTuple

import numpy as np

from queueing_core.data import (
    DATE_ROLES,
    DAY,
    MONTH,
    Estimate,
    Estimates,
    Glimpse,
    Question,
    Records,
    Window,
    demand,
    estimate,
    fit,
    fitted_shapes,
)
from queueing_core.text import WEEKDAYS, write_clock
from queueing_ui.kit.blocks import Answer, Block, Chart, Figure, Kind, Table, figure_table
from queueing_ui.kit.clock import week_map
from queueing_ui.kit.numbers import HOUR, capital, counted, duration, figure, listed, percent
from queueing_ui.topics.data import charts, observed
from queueing_ui.topics.data.inputs import DAY_SETS, ROLE_LABELS, DataInputs, Importing
from queueing_ui.topics.simulate import charts as histories

TITLE = "Your data"
WHAT_WAS_FOUND = "what was found"  # what the question after every upload is about
_MOST_NAMED = 40  # columns
_ACTIONS = {
    "skipped": "Skipped",
    "mended": "Mended",
    "flagged": "Outlier",
    "filtered": "Filtered out",
    "layout": "Layout",
    "joined": "Joined",
    "remark": "Note",
}


def chosen_part(records: Records, settings: Importing) -> Records:
    return records.during(Window(DAY_SETS[settings.days], settings.from_seconds, settings.to_seconds))


def answer(inputs: DataInputs, records: Records, name: str) -> Answer:
    if records.failed:
        return Answer(
            TITLE,
            "This reading of the file fails its own checks, so it gives no figures yet.",
            method=(
                f"{name}: {counted(records.rows, 'row')}. Answer the question below, or change how it is "
                "read."
            ),
            blocks=[_checks(records), *notes_table(records)],
        )
    settings, part = inputs.data, chosen_part(records, inputs.data)
    found = estimate(part)
    servers = settings.servers or found.servers
    match = fit.compare(part, found, servers) if servers else None
    within = inputs.target.within_seconds
    details: dict[str, Any] = {"All figures": lambda: [figure_table("All figures", all_figures(found), 4)]}
    details["Checks of the reading"] = lambda: [_checks(records)]
    if part.log and found.services:
        details["What really happened"] = lambda: observed.history(
            part, found, settings.date, servers, within
        )
        if servers:
            details["Replay with one more or one fewer"] = lambda: observed.replay(
                part, found, servers, within
            )
    kind = "a log" if part.log else "an interval report"
    kind = records.layout or kind
    counts = [
        f"{counted(records.count(action), 'row')} {action}"
        for action in ("joined", "skipped", "mended")
        if records.count(action)
    ]
    touched = listed(counts) or "none skipped or mended"
    return Answer(
        TITLE,
        _sentence(found, None if part.log else part.periods.length)
        + (f" {observed.verdict(found, match, servers or 1)}" if match else ""),
        method=f"{name}: {kind}, {counted(records.rows, 'row')}; {touched}. "
        "Measured while open; ± is a 95% interval.",
        warnings=[
            f"Outlier in {_rows_named(note.rows)}: {note.reason}."
            for note in records.notes
            if note.action == "flagged"
        ]
        + [f"{capital(note.reason)}." for note in records.notes if note.action == "remark"],
        figures=key_figures(found),
        is_example=not settings.layout,
        blocks=[
            *_arrival_charts(part, found),
            *_service_chart(part),
            *([observed.fit_table(part, found, match, servers or 1, within)] if match else []),
            *notes_table(records),
        ],
        details=details,
    )


def _sentence(found: Estimates, period: float | None) -> str:
    sentence = f"{figure(found.arrivals, 1)} arrived"
    if found.rate and period and period >= DAY:
        sentence += f", {figure(found.rate.value * DAY)} a day"
    elif found.rate:
        sentence += f", {figure(found.rate.value * HOUR)} an hour while open"
    if found.service:
        sentence += f", and service takes {duration(found.service.value)} on average"
    return sentence + "."


def key_figures(found: Estimates) -> list[Figure]:
    left_for_the_table = ("Variability", "Patience")
    return [each for each in all_figures(found) if each.label not in left_for_the_table][:4]


def all_figures(found: Estimates) -> list[Figure]:
    def measured(
        label: str, value: Estimate | None, kind: Kind, help: str, scale: float = 1.0
    ) -> list[Figure]:
        return (
            [
                Figure(
                    label,
                    value.value * scale,
                    kind,
                    basis="measured",
                    half_width=value.half_width * scale,
                    help=help,
                )
            ]
            if value
            else []
        )

    gave_up = None if found.abandoned is None else Estimate(found.abandoned / max(found.arrivals, 1))
    return [
        *measured("Arrivals per hour", found.rate, "number", "Over the hours that were open.", HOUR),
        *measured("Service time", found.service, "time", "The average over those served."),
        *measured(
            "Variability",
            found.service_cv,
            "number",
            "The standard deviation of service times over their mean.",
        ),
        *measured("Average wait", found.wait, "time", "Over everyone whose wait is known."),
        *measured("Give up", gave_up, "share", "Of all who arrived."),
        *measured(
            "Patience",
            found.patience,
            "time",
            "All waiting over the number who gave up: those served had patience to spare.",
        ),
        *measured(
            "Servers at work",
            Estimate(found.servers) if found.servers else None,
            "number",
            "The number typically busy while someone waited.",
        ),
    ]


def _arrival_charts(part: Records, found: Estimates) -> list[Block]:
    periods = part.periods
    if not (periods.timed and periods.length and periods.length < DAY and found.rate and found.arrivals):
        return []
    by_time = demand.by_time_of_day(periods, periods.length)
    peak = by_time["rate"].idxmax()
    reading = f"The busiest time is {write_clock(peak)}, at {figure(by_time['rate'][peak] * HOUR)} an hour."
    if found.dispersion:
        spread = math.sqrt(found.dispersion)
        judgement = "about as variable as"
        if spread > 1.2:
            judgement = "more variable than"
        elif spread < 0.8:
            judgement = "steadier than"
        reading += f" Counts are {judgement} random (Poisson) arrivals: {spread:.1f} times the deviation."
    drawn = charts.arrival_profile(
        by_time.index.to_numpy() / HOUR,
        periods.length / HOUR,
        by_time["rate"].to_numpy() * HOUR,
        found.rate.value * HOUR,
    )
    blocks: list[Block] = [Chart("Arrivals through the day", drawn, f"{reading}")]
    week = demand.by_weekday_and_hour(periods) * HOUR
    if part.dated and len(week) > 1:
        day, hour = week.stack().idxmax()
        drawn = week_map(
            [f"{h:02}:00" for h in week.columns],
            [WEEKDAYS[d][:3] for d in week.index],
            week.to_numpy(),
            "Arrivals per hour",
        )
        blocks.append(
            Chart(
                "Arrivals through the week",
                drawn,
                f"The busiest hour is {WEEKDAYS[day]} at {hour:02}:00.",
            )
        )
    return blocks


def _service_chart(part: Records) -> list[Block]:
    times = part.log.service[part.log.service > 0] / HOUR if part.log else np.empty(0)
    if len(times) < 5:
        return []
    edges = np.linspace(0, np.quantile(times, 0.98) * 1.1, int(min(max(len(times) ** 0.5, 8), 40)) + 1)
    shapes = fitted_shapes(times, edges)
    drawn = histories.histogram(
        edges,
        np.histogram(times, edges)[0] / len(times),
        "Yours",
        {name: shape[0] for name, shape in shapes.items()},
        "Service time",
        "Share of services",
    )
    gaps = listed([f"{name.lower()} {percent(gap, 2)}" for name, (_, gap) in shapes.items()])
    reading = (
        f"The closest shape is {next(iter(shapes)).lower()}. Largest gap from your cumulative curve: {gaps}."
        if shapes
        else "Service times are constant."
    )
    return [Chart("Service times", drawn, reading)]


class Settled(NamedTuple):
    """The four things that a reading settles, as sentences."""

    customer: str
    rows: str
    arrival: str
    service: str


def reading_in_words(records: Records) -> Settled:
    named = {role: " + ".join(names) for role, names in records.roles.items()}
    customer = "Each row is one customer."
    if not records.log:
        counted_in = named.get("count") or f"{named.get('answered')} and those who gave up"
        customer = f"Each row is a period, and its customers are counted in {counted_in}."
    elif records.count("joined"):
        same = f"with the same {named['id']}" if "id" in named else "that belong together"
        customer = f"Rows {same} are one customer."
    rows = f"All {records.rows:,} rows count."
    if left_out := [note for note in records.notes if note.action in ("skipped", "filtered") and note.rows]:
        most = max(left_out, key=lambda note: note.count)
        why = "because" if len(left_out) == 1 else "most because"
        rows = (
            f"{sum(note.count for note in left_out):,} of {records.rows:,} rows do not count, {why} "
            f"{most.reason}."
        )
    stamp = next((named[role] for role in ("arrival", "interval", "start", "end") if role in named), None)
    times = [named[role] for role in DATE_ROLES if role in named] + ([stamp] if stamp else [])
    arrival = f"When they came is in {listed(times)}." if times else "The file does not say when they came."
    return Settled(customer, rows, arrival, _service_in_words(records, named))


def _service_in_words(records: Records, named: dict[str, str]) -> str:
    if records.given_handle_time:
        return f"Each takes {duration(records.given_handle_time)}, as you said."
    if not records.periods.mean("work", "handled"):
        return "How long each took is not known."
    if "total_handle_time" in named:
        return f"How long each took is {named['total_handle_time']}, divided by those served."
    if column := named.get("service") or named.get("handle_time"):
        return f"How long each took is in {column}."
    if "start" in named and "end" in named:
        return f"Each took from {named['start']} to {named['end']}."
    return "How long each took is worked out from the other times."


def found_in_words(records: Records) -> str:
    """What a user can check against what they know."""
    customers = counted(round(records.periods.rows["count"].sum()), "customer")
    service = records.given_handle_time or records.periods.mean("work", "handled")
    if service:
        return f"{customers}; each took about {duration(service)}."
    return f"{customers}; how long each took is not known."


def confirmation(records: Records) -> Question:
    return Question(
        "roles", f"{found_in_words(records)} Is that right?", WHAT_WAS_FOUND, records.other_readings
    )


def is_about_the_service(question: Question) -> bool:
    """Whether to confirm the service time is to answer it, and to reject that offers its other answers."""
    return question.about in ("pairs", "stamps of the service")


def unused_in_words(records: Records) -> str:
    return f"Not used: {listed(list(records.unused), most=_MOST_NAMED)}." if records.unused else ""


def roles_in_words(records: Records) -> str:
    return "; ".join(
        f"{ROLE_LABELS[role].lower()} from {' + '.join(names)}" for role, names in records.roles.items()
    )


def notes_table(records: Records) -> list[Table]:
    rows = [
        (
            _ACTIONS[note.action],
            note.count or None,
            note.reason,
            ", ".join(note.rows) + (", ..." if note.count > len(note.rows) > 0 else ""),
        )
        for note in records.notes
    ]
    columns: dict = {"What": "text", "Rows": "number", "Why": "text", "Which": "text"}
    return [Table("Rows skipped or mended", columns, rows)] if rows else []


def _rows_named(rows: tuple[str, ...]) -> str:
    names = listed(list(rows))
    return f"row {names}" if rows[0].isdigit() else names


def _checks(records: Records) -> Table:
    rows = [
        (check.name, "holds" if check.passed else "fails", capital(check.found)) for check in records.checks
    ]
    return Table("Checks of the reading", {"Check": "text", "Result": "text", "Found": "text"}, rows)


def glimpse_in_words(records: Records, glimpse: Glimpse) -> str:
    when = write_clock(glimpse.time % DAY // 60 * 60)
    if records.dated:
        date = str(np.datetime64(int(glimpse.time // DAY), "D"))
        when = date if (records.periods.length or 0) >= DAY else f"{date} {when}"
    facts = []
    if not math.isnan(glimpse.wait):
        facts.append(f"waited {duration(glimpse.wait)}")
    if glimpse.gave_up:
        facts.append("gave up")
    elif not math.isnan(glimpse.service):
        facts.append(f"served {duration(glimpse.service)}")
    if glimpse.arrivals is None:
        rows = (
            "One customer"
            if len(glimpse.places) == 1
            else f"These {len(glimpse.places)} rows are one customer"
        )
        return f"{rows}: " + ", ".join([f"came {when}", *facts])
    length = records.periods.length
    span = "the month" if length == MONTH else duration(length or 0, 4)
    period = f" in {span} from {when}" if length and records.periods.timed else ""
    return ", ".join([f"{figure(glimpse.arrivals)} came{period}", *facts])
