"""The opening questions that several topics ask, about arrivals and the target."""

import math

from queueing_core.text import (
    DAY,
    MONTH,
    WEEK,
    Rate,
    Unreadable,
    read_promise,
    read_rate,
)
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR, figure
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.kit.starts import NOTICE, StartQuestion
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import PERIODS, WORKING_DAY
from queueing_ui.topics.line.trades import TRADES

# Where "150 a day" is not said of something that never closes.
_OPEN_HOURS_IN = {DAY: WORKING_DAY, WEEK: 40.0, MONTH: 40 * MONTH / WEEK}


def while_open(rate: Rate, what: str) -> tuple[Rate, Changes]:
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
    return Rate(float(f"{rate.number / hours:.6g}"), HOUR), {f"{NOTICE} {what}": notice}


def rate_question(label: str, example: str, period: str, ever_closes: bool = False) -> StartQuestion:
    """The answer may name another period: "120 an hour"."""
    periods = {float(seconds): name for name, seconds in PERIODS.items()}

    def read(text: str) -> Changes:
        rate, notice = while_open(read_rate(text), "Your arrivals") if ever_closes else (read_rate(text), {})
        count = Spec(label, low=SMALLEST).check(rate.number)
        seconds = rate.seconds or float(PERIODS[period])
        if seconds not in periods:
            count, seconds = count * PERIODS[period] / seconds, PERIODS[period]
        return {"line.arrival_rate": count, "line.period": periods[seconds], **notice}

    return StartQuestion(label, example, read)


def promise_question(
    label: str, example: str, bare_unit: float | None, is_total: bool = False
) -> StartQuestion:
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


def a_month(text: str, unless_said: float) -> float:
    rate = read_rate(text)
    if rate.seconds and rate.seconds < WEEK:
        raise Unreadable(
            "The text", text, "give the total for a week or a month, since that depends on your hours"
        )
    return float(f"{rate.number * MONTH / (rate.seconds or unless_said):.15g}")


def in_the_words_of(trade: str, workspace: Workspace, answers: Changes) -> Workspace:
    words = TRADES[trade]
    wording = {"customers_are": words.customers, "server_is": words.server, "servers_are": words.servers}
    return workspace.changed("line", trade=trade, **wording).with_changes(answers)
