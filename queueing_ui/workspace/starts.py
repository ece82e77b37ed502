"""“What are you planning?”: a few plain questions for each trade, and the plan that their answers make."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from queueing_core import InputError
from queueing_core.text import (
    USUAL_SHARES,
    WEEKDAYS,
    Context,
    Range,
    Rate,
    Unreadable,
    could_be,
    read_lengths,
    read_named_rate,
    read_number,
    read_promise,
    read_rate,
    read_share_of_a_period,
)
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.entry import Entered, TableEntry
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import SMALLEST, Assumed, Spec, called
from queueing_ui.topics.appointments.inputs import VISITS, session_between
from queueing_ui.topics.compare.lines import obvious_options
from queueing_ui.topics.day.inputs import DayInputs
from queueing_ui.topics.line.inputs import PERIODS
from queueing_ui.topics.line.trades import TRADES
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.setup import WEEKS_A_MONTH
from queueing_ui.topics.operation.table import DEMAND
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.teams.inputs import STREAMS, TEAMS
from queueing_ui.workspace.sections import DEFAULT, SPECS, Workspace

_MINUTE, _HOUR, _DAY = 60.0, 3600.0, 86400.0
_WEEK, _MONTH = 7 * _DAY, WEEKS_A_MONTH * 7 * _DAY
# Where "150 a day" is not said of something that never closes.
_OPEN_HOURS_IN = {_DAY: 8.0, _WEEK: 40.0, _MONTH: 40 * WEEKS_A_MONTH}
_NOTICE = "notice"  # begins the key of an answer that is something to tell the user
_USUAL_TIME_OUTS = 0.001  # what "three nines" of availability leave


class StartQuestion(NamedTuple):
    label: str
    example: str
    read: Callable[[str], Changes]
    optional: bool = False


class TableQuestion(NamedTuple):
    """One whose answer is pasted or uploaded. `instead` reads a short text that stands for the whole table,
    and gives None for any other."""

    label: str
    entry: TableEntry
    changes: Callable[[Entered], Changes]
    optional: bool = False
    instead: Callable[[str], Changes | None] = lambda _: None


class Start(NamedTuple):
    """`settings` are what choosing the trade says already."""

    page: str
    questions: tuple[StartQuestion, ...]
    settings: Mapping[str, Any] = {}
    story: str = ""
    tables: tuple[TableQuestion, ...] = ()


def _ask(
    label: str,
    example: str,
    path: str,
    bare_unit: float = _MINUTE,
    optional: bool = False,
    plausible: Range | None = None,
) -> StartQuestion:
    spec = replace(SPECS[path], label=label, symbol="", plausible=plausible or SPECS[path].plausible)
    return StartQuestion(label, example, lambda text: {path: spec.read(text, Context(bare_unit))}, optional)


def _while_open(rate: Rate, what: str) -> tuple[Rate, Changes]:
    """A day's customers come in the hours that are open. Those are assumed, and the user is told."""
    hours = next(
        (hours for period, hours in _OPEN_HOURS_IN.items() if math.isclose(period, rate.seconds or 0)), None
    )
    if hours is None or not rate.is_named_by_its_unit:
        return rate, {}
    notice = (
        f"{what}: {figure(rate.number)} are taken to come evenly over {figure(hours)} open hours, which is "
        f"{figure(rate.number / hours)} an hour. If that is not your busy hour, change it."
    )
    return Rate(float(f"{rate.number / hours:.6g}"), _HOUR), {f"{_NOTICE} {what}": notice}


def _rate(label: str, example: str, period: str, ever_closes: bool = False) -> StartQuestion:
    """The answer may name another period: "120 an hour"."""
    periods = {float(seconds): name for name, seconds in PERIODS.items()}

    def read(text: str) -> Changes:
        rate, notice = _while_open(read_rate(text), "Your arrivals") if ever_closes else (read_rate(text), {})
        count, seconds = Spec(label, low=SMALLEST).check(rate.number), rate.seconds or float(PERIODS[period])
        if seconds not in periods:
            count, seconds = count * PERIODS[period] / seconds, PERIODS[period]
        return {"line.arrival_rate": count, "line.period": periods[seconds], **notice}

    return StartQuestion(label, example, read)


def _promise(label: str, example: str, bare_unit: float | None, is_total: bool = False) -> StartQuestion:
    """A share that waits, or is done, within a time; or a time alone for an average wait."""

    def read(text: str) -> Changes:
        promise = read_promise(text, bare_unit)
        seconds = Spec(label, kind="time").check(promise.seconds)
        if promise.share is None:
            return {"target.max_mean_wait_seconds": seconds}
        share = Spec(label, kind="share").check(promise.share)
        if promise.of == "total" or (is_total and promise.of is None):
            return {"target.done_share": share, "target.done_seconds": seconds}
        return {"target.service_level": share, "target.within_seconds": seconds}

    return StartQuestion(label, example, read)


def _each_month(label: str, example: str, path: str, sign: int) -> StartQuestion:
    """A share that is gained, or with a `sign` of -1 lost. One for another period is compounded to a
    month."""
    spec = replace(SPECS[path], label=label)

    def read(text: str) -> Changes:
        share, period = read_share_of_a_period(text, spec.plausible or USUAL_SHARES)
        if period and not math.isclose(period, _MONTH) and sign * share > -1:
            share = round(sign * ((1 + sign * share) ** (_MONTH / max(period, _DAY)) - 1), 5)
        return {path: spec.check(share)}

    return StartQuestion(label, example, read)


def _today(label: str, example: str) -> StartQuestion:
    return _ask(label, example, "line.servers", optional=True)


def _run_time(text: str) -> Changes:
    seconds = Spec("Running time between breakdowns", kind="time", low=SMALLEST).read(text, Context(_HOUR))
    period = "day" if seconds >= 4 * _HOUR else "hour"
    return {"line.period": period, "line.arrival_rate": PERIODS[period] / seconds}


def _faster(text: str) -> Changes:
    return {"faster": Spec("A faster repair", kind="time", low=SMALLEST).read(text, Context(_HOUR))}


def _called(text: str) -> Changes:
    several = SPECS["line.servers_are"].read(text).lower()
    one = several.removesuffix("s")
    return {"line.server_is": one, "line.servers_are": several if several != one else one + "s"}


def _a_month(text: str, unless_said: float) -> float:
    rate = read_rate(text)
    if rate.seconds and rate.seconds < _WEEK:
        raise Unreadable(
            "The text", text, "give the total for a week or a month, since that depends on your hours"
        )
    return float(f"{rate.number * _MONTH / (rate.seconds or unless_said):.15g}")


def _weeks_total(text: str) -> Changes | None:
    is_a_total = "\n" not in text.strip() and could_be(read_rate, text)
    return {"operation.volume": _a_month(text, unless_said=_WEEK)} if is_a_total else None


def _demand(entered: Entered) -> Changes:
    changes = DEFAULT.operation.with_entered(entered)
    return {path if "." in path else f"operation.{path}": value for path, value in changes.items()}


def _stream(place: int, example: str) -> StartQuestion:
    label = f"{('One', 'The other')[place]} kind of customer, and how many an hour"

    def read(text: str) -> Changes:
        name, rate = read_named_rate(text)
        name = name[:60] or f"Kind {place + 1}"
        rate, notice = _while_open(rate, name)
        an_hour = Spec(label, low=SMALLEST).check(rate.number * _HOUR / (rate.seconds or _HOUR))
        return {f"stream {place}": (name, an_hour), **notice}

    return StartQuestion(label, example, read)


def _time_for_each_stream(text: str) -> Changes:
    times = [Spec("Time for each", kind="time", low=SMALLEST).check(each) for each in read_lengths(text)]
    if len(times) > 2:
        raise Unreadable("The text", text, "give one time for both kinds, or one for each")
    return {"stream times": (times[0], times[-1])}


def _inflow(text: str) -> Changes:
    """A count, and what it is counted per."""
    rate = read_rate(text)
    count, seconds = rate.number, rate.seconds or _DAY
    if seconds < _DAY:
        raise Unreadable("The text", text, "give it for a day, a week or a month, such as 400 a day")
    if seconds == _DAY:
        per = "working day"
    elif seconds < _MONTH * 0.99:
        per, count = "week", count * _WEEK / seconds
    else:
        per, count = "month", float(f"{count * _MONTH / seconds:.12g}")
    return {"backlog.arrivals": SPECS["backlog.arrivals"].check(count), "backlog.per": per}


def _session(text: str) -> Changes:
    spec = replace(SPECS["appointments.length_seconds"], symbol="")
    return session_between(text) or {"appointments.length_seconds": spec.read(text, Context(_HOUR))}


def _spread(text: str) -> Changes:
    """A bare number is the cv, and a time is the standard deviation."""
    label, words = "How much the time varies", text.strip().lower().removeprefix("cv").strip()
    if not could_be(read_number, words):
        return {"deviation": Spec(label, kind="time").read(words)}
    spec = replace(SPECS["appointments.service_cv"], label=label, symbol="", high=2)
    try:
        return {"appointments.service_cv": spec.read(words)}
    except InputError:
        raise InputError(
            label, text, "give a standard deviation with its unit, such as 5 min, or a cv up to 2"
        ) from None


def _weekend(text: str) -> Changes:
    return {"weekend": Spec("How many a day at weekends").read(text)}


GOALS = {
    "how many": "How many do I need?",
    "rota": "Next week's rota",
    "file": "I have a file",
    "hiring": "Next year's hires",
    "backlog": "Clear a backlog",
    "appointments": "Book a clinic",
    "teams": "Cross-train?",
    "bottleneck": "Find a bottleneck",
    "class": "Teach a class",
}
BY_TRADE = ("calls", "shop", "clinic", "beds", "machines", "computer")
STARTS = {
    "calls": Start(
        "staffing",
        (
            _rate("Calls or chats per hour", "340", "hour", ever_closes=True),
            _ask("Average handle time", "4:30 or 4.5 min", "line.service_seconds"),
            _promise("Target", "80% in 30 s", 1.0),
            _ask(
                "Shrinkage: paid time on breaks, training and leave", "30%", "target.shrinkage", optional=True
            ),
            _ask("Patience: how long before they hang up", "2 min", "line.patience_seconds", optional=True),
        ),
    ),
    "shop": Start(
        "staffing",
        (
            _rate("Customers per hour, when busy", "90", "hour", ever_closes=True),
            _ask("Time at the counter", "2 min", "line.service_seconds"),
            _promise("Longest average wait, or a target", "3 min, or 90% in 5 min", _MINUTE),
            _today("Counters open today", "3"),
        ),
    ),
    "clinic": Start(
        "staffing",
        (
            _rate("Patients per hour", "12", "hour", ever_closes=True),
            _ask("Time with each", "15 min", "line.service_seconds", plausible=VISITS),
            _promise("Target", "80% in 20 min", _MINUTE),
            _today("Clinicians today", "4"),
        ),
    ),
    "beds": Start(
        "staffing",
        (
            _rate("Arrivals per day", "4.2, or 120 an hour", "day"),
            _ask("Length of stay", "6.5 days", "line.service_seconds", _DAY),
            _ask("Turned away at most", "2%", "target.max_p_block"),
            _today("How many you have today", "30"),
            StartQuestion("What they are, if not beds", "lines, places, rooms", _called, optional=True),
            StartQuestion("How many a day at weekends, if that differs", "2", _weekend, optional=True),
        ),
        {"line.waiting_places": 0},
    ),
    "machines": Start(
        "compare",
        (
            _ask("Machines", "10", "line.population"),
            StartQuestion("Running time between breakdowns", "20 h", _run_time),
            _ask("Repair time", "3 h", "line.service_seconds", _HOUR),
            _ask("Repairers today", "1", "line.servers"),
            StartQuestion("What a faster repair would take", "2 h", _faster, optional=True),
        ),
        {"costs.charged": "system"},
    ),
    "computer": Start(
        "staffing",
        (
            _rate("Requests per second", "1,200", "second"),
            _ask("Processing time", "40 ms", "line.service_seconds", 0.001),
            _promise("Target for the response time", "99% done within 250 ms", 0.001, is_total=True)._replace(
                optional=True
            ),
            _today("Workers or connections today", "50"),
            _ask(
                "Time-out: the longest that a request waits",
                "500 ms",
                "line.timeout_seconds",
                0.001,
                optional=True,
            ),
            _ask("Timing out at most", "0.1%", "target.max_p_abandon", optional=True),
        ),
    ),
    "hiring": Start(
        "hiring",
        (
            StartQuestion(
                "Calls, visits or cases per month",
                "27,000",
                lambda text: {"operation.volume": _a_month(text, unless_said=_MONTH)},
            ),
            _ask("Time for each", "8 min", "line.service_seconds"),
            _ask("Opening hours", "Mon-Fri 8-20", "operation.hours"),
            _ask(
                "Paid time on breaks, training, leave and sickness", "30%", "target.shrinkage", optional=True
            ),
            _ask("Full-time people today", "52", "hiring.staff"),
            _each_month("Growth per month", "3%", "hiring.growth", sign=1),
            _each_month("Share of people who leave per month", "4%", "hiring.attrition", sign=-1),
        ),
    ),
    "rota": Start(
        "rota",
        (
            _ask("Time for each", "4 min", "line.service_seconds"),
            _promise("Target", "80% in 3 min", None),
            _ask("Opening hours", "Mon-Fri 9-18", "operation.hours", optional=True),
        ),
        tables=(
            TableQuestion(
                "Customers: paste them by hour and weekday, or type a week's total",
                demand_entry("09:00")._replace(example="Hour\tMon\tTue\n9:00\t12\t15\n10:00\t20\t18"),
                _demand,
                instead=_weeks_total,
            ),
            TableQuestion(
                "Your people, to plan for them by name",
                STAFF_ENTRY,
                lambda entered: {"rota.question": "people", "rota.people": entered.rows},
                optional=True,
            ),
        ),
    ),
    "backlog": Start(
        "backlog",
        (
            _ask("Waiting now: emails, cases, patients, calls to make", "900", "backlog.waiting"),
            StartQuestion("Coming in", "400 a day, or 30 a week, or 0", _inflow),
            _ask("Time for each, to plan in people", "12 min", "backlog.service_seconds", optional=True),
            _ask("Deadline for each", "24 h, or 18 weeks", "backlog.deadline", optional=True),
            _ask("Bring the pile down to", "0", "backlog.size", optional=True),
            _ask("By when", "2 weeks, or 31 March, or 1 day", "backlog.by", optional=True),
            _ask("Opening hours", "Mon-Fri 9-17", "operation.hours", optional=True),
            _ask("Paid time on breaks, training and leave", "20%", "target.shrinkage", optional=True),
            _ask("People today", "12", "backlog.people", optional=True),
        ),
    ),
    "appointments": Start(
        "appointments",
        (
            StartQuestion("Length of the session", "4 h, or 09:00 to 13:00", _session),
            _ask("Time with each", "15 min", "appointments.service_seconds"),
            _ask("Clinicians", "1", "appointments.clinicians"),
            _ask("How far apart you book today", "15 min", "appointments.slot_seconds", optional=True),
            StartQuestion(
                "How much that varies: a standard deviation, or a cv", "5 min, or 0.4", _spread, optional=True
            ),
            _ask("No-shows", "10%", "appointments.no_show", optional=True),
            _ask("Average wait at most", "15 min", "appointments.max_wait_seconds", optional=True),
        ),
    ),
    "teams": Start(
        "teams",
        (
            _stream(0, "English 240"),
            _stream(1, "Spanish 60"),
            StartQuestion("Time for each", "5 min, or one for each: 4 min, 8 min", _time_for_each_stream),
            _promise("Target", "80% in 20 s", 1.0),
        ),
    ),
    "class": Start(
        "what_if",
        (
            _rate("Arrivals per minute", "5", "minute"),
            _ask("Service time", "30 s", "line.service_seconds"),
            _ask("Servers", "3", "line.servers"),
        ),
        story="Drag the sliders. Share has a view for a slide, and the Teaching menu has five lessons.",
    ),
}


def read_answer(question: StartQuestion, text: str) -> Changes:
    if text.strip():
        with called(question.label):
            return question.read(text)
    if question.optional:
        return {}
    raise InputError(question.label, ..., f"this one is needed; for example {question.example}")


def _two_teams(answers: Changes) -> Changes:
    """One desk for the larger stream, and one for the smaller that helps it. Their sizes are left to find."""
    streams = [
        (*answers.pop(f"stream {place}"), seconds)
        for place, seconds in enumerate(answers.pop("stream times"))
    ]
    small, large = sorted(streams, key=lambda stream: stream[1])
    if small[0] == large[0]:
        raise InputError("The other kind of customer", small[0], "give it a name of its own")
    teams = [
        TEAMS.write_row(
            name=desk, own=own, people=min(round(1.3 * rate * seconds / _HOUR) + 2, 2500), own_first="yes"
        )
        for desk, (own, rate, seconds) in ((f"{large[0]} only", large), ("Cross-trained", small))
    ]
    return answers | {
        "teams.streams": [
            STREAMS.write_row(name=name, arrivals=rate, service_seconds=seconds)
            for name, rate, seconds in (large, small)
        ],
        "teams.teams": Assumed(teams),
        "teams.skills": Assumed([("Cross-trained", large[0])]),
    }


def _by_weekday(workspace: Workspace, at_weekends: float) -> Workspace:
    """The line's rate is that of Monday to Friday. It becomes the week's mean, and Day plan gets
    the pattern.
    """
    on_weekdays = workspace.line.arrival_rate * _DAY / PERIODS[workspace.line.period]
    counts = [on_weekdays] * 5 + [at_weekends] * 2
    rows = [
        DEMAND.write_row(starts=f"{day[:3]} 00:00", arrivals=count)
        for day, count in zip(WEEKDAYS, counts, strict=True)
    ]
    workspace = workspace.changed("line", period="day", arrival_rate=float(f"{sum(counts) / 7:.6g}"))
    return workspace.changed("operation", demand=rows, cyclic=True)


def page_after(name: str, answers: Changes) -> str:
    return "day" if "weekend" in answers else STARTS[name].page


def notices_in(answers: Changes) -> list[str]:
    return [text for key, text in answers.items() if key.startswith(_NOTICE)]


def started(workspace: Workspace, trade: str, answers: Changes) -> Workspace:
    """A new plan, beside whatever is pinned."""
    workspace = workspace.afresh()
    answers = {key: value for key, value in answers.items() if not key.startswith(_NOTICE)}
    if trade == "teams":
        return workspace.with_changes(_two_teams(answers))
    if trade == "backlog" and "backlog.service_seconds" not in answers:
        answers["backlog.plan_in"] = "count"
    if "deviation" in answers:
        answers["appointments.service_cv"] = round(
            answers.pop("deviation") / answers["appointments.service_seconds"], 4
        )
    if trade in ("backlog", "appointments"):
        return workspace.with_changes(answers)
    if "line.timeout_seconds" in answers and not any(path.startswith("target.") for path in answers):
        answers["target.max_p_abandon"] = _USUAL_TIME_OUTS
    if trade not in TRADES:
        service = workspace.inputs(DayInputs).setup.with_service(
            service_seconds=answers["line.service_seconds"]
        )
        return workspace.with_changes(service | answers)
    words, faster, at_weekends = TRADES[trade], answers.pop("faster", None), answers.pop("weekend", None)
    wording = {
        "trade": trade,
        "customers_are": words.customers,
        "server_is": words.server,
        "servers_are": words.servers,
    }
    workspace = workspace.changed("line", **wording, **STARTS[trade].settings, **answers)
    if at_weekends is not None:
        return _by_weekday(workspace, at_weekends)
    if faster:
        options = obvious_options(workspace.line, faster)
        workspace = workspace.changed("compare", **workspace.compare.with_first(options))
    return workspace
