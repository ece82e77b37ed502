"""“How many do I need?”, in the words of each trade."""

from functools import partial

from queueing_core.text import (
    DAY,
    MINUTE,
    WEEKDAYS,
)
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.questions import in_the_words_of, promise_question, rate_question
from queueing_ui.topics.line.trades import TRADES, VISITS
from queueing_ui.topics.operation.table import ARRIVALS
from queueing_ui.topics.staffing.inputs import StaffingInputs

_ask = partial(ask, StaffingInputs)
_USUAL_TIME_OUTS = 0.001  # what "three nines" of availability leave


def _today(label: str, example: str) -> StartQuestion:
    return _ask(label, example, "line.servers", optional=True)


def _called(text: str) -> Changes:
    several = specs(Line)["servers_are"].read(text).lower()
    one = several.removesuffix("s")
    return {"line.server_is": one, "line.servers_are": several if several != one else one + "s"}


def _weekend(text: str) -> Changes:
    return {"weekend": Spec("How many a day at weekends").read(text)}


def _by_weekday(workspace: Workspace, at_weekends: float) -> Workspace:
    """The line's rate is that of Monday to Friday. It becomes the week's mean, and Day plan gets
    the pattern.
    """
    on_weekdays = workspace.line.arrival_rate * DAY / PERIODS[workspace.line.period]
    counts = [on_weekdays] * 5 + [at_weekends] * 2
    rows = [
        ARRIVALS.write_row(starts=f"{day[:3]} 00:00", arrivals=count)
        for day, count in zip(WEEKDAYS, counts, strict=True)
    ]
    workspace = workspace.changed("line", period="day", arrival_rate=float(f"{sum(counts) / 7:.6g}"))
    return workspace.changed("demand", table=rows, cyclic=True)


def _beds(workspace: Workspace, answers: Changes) -> Workspace:
    at_weekends = answers.pop("weekend", None)
    workspace = in_the_words_of("beds", workspace, {"line.waiting_places": 0, **answers})
    return workspace if at_weekends is None else _by_weekday(workspace, at_weekends)


def _computer(workspace: Workspace, answers: Changes) -> Workspace:
    if "line.timeout_seconds" in answers and not any(path.startswith("target.") for path in answers):
        answers["target.max_p_abandon"] = _USUAL_TIME_OUTS
    return in_the_words_of("computer", workspace, answers)


STARTS = (
    Start(
        name="calls",
        place=1,
        trade=TRADES["calls"].title,
        questions=(
            rate_question("Calls or chats per hour", "340", "hour", ever_closes=True),
            _ask("Average handle time", "4:30 or 4.5 min", "line.service_seconds"),
            promise_question("Target", "80% in 30 s", 1.0),
            _ask(
                "Shrinkage: paid time on breaks, training and leave", "30%", "target.shrinkage", optional=True
            ),
            _ask("Patience: how long before they hang up", "2 min", "line.patience_seconds", optional=True),
        ),
        plan=partial(in_the_words_of, "calls"),
    ),
    Start(
        name="shop",
        place=2,
        trade=TRADES["shop"].title,
        questions=(
            rate_question("Customers per hour, when busy", "90", "hour", ever_closes=True),
            _ask("Time at the counter", "2 min", "line.service_seconds"),
            promise_question("Longest average wait, or a target", "3 min, or 90% in 5 min", MINUTE),
            _today("Counters open today", "3"),
        ),
        plan=partial(in_the_words_of, "shop"),
    ),
    Start(
        name="clinic",
        place=3,
        trade=TRADES["clinic"].title,
        questions=(
            rate_question("Patients per hour", "12", "hour", ever_closes=True),
            _ask("Time with each", "15 min", "line.service_seconds", plausible=VISITS),
            promise_question("Target", "80% in 20 min", MINUTE),
            _today("Clinicians today", "4"),
        ),
        plan=partial(in_the_words_of, "clinic"),
    ),
    Start(
        name="beds",
        place=4,
        trade=TRADES["beds"].title,
        questions=(
            rate_question("Arrivals per day", "4.2, or 120 an hour", "day"),
            _ask("Length of stay", "6.5 days", "line.service_seconds", DAY),
            _ask("Turned away at most", "2%", "target.max_p_block"),
            _today("How many you have today", "30"),
            StartQuestion("What they are, if not beds", "lines, places, rooms", _called, optional=True),
            StartQuestion("How many a day at weekends, if that differs", "2", _weekend, optional=True),
        ),
        plan=_beds,
        page_for=lambda answers: "day" if "weekend" in answers else "",
    ),
    Start(
        name="computer",
        place=6,
        trade=TRADES["computer"].title,
        questions=(
            rate_question("Requests per second", "1,200", "second"),
            _ask("Processing time", "40 ms", "line.service_seconds", 0.001),
            promise_question(
                "Target for the response time", "99% done within 250 ms", 0.001, is_total=True
            )._replace(optional=True),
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
        plan=_computer,
    ),
)
