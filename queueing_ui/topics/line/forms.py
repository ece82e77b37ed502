"""The groups of controls for one line, its target and its costs, which several pages share."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from queueing_core.text import if_readable, read_rate, read_worded, write_length
from queueing_ui.kit.blocks import Answer
from queueing_ui.kit.forms import Control, Form, Row, Step, WhatIf, control, scaling
from queueing_ui.kit.numbers import figure
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.starts import Changes
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.line.inputs import PERIODS, SERVERS, SERVICE_RATE, Line
from queueing_ui.topics.line.questions import while_open
from queueing_ui.topics.line.target import CAPS

_NAME = Spec(
    "Set from a model name",
    "Kendall's notation: arrivals/service/servers/room/population.",
    "text",
    blank="none",
)
_A_WHOLE_DAY = "A day here is all 24 hours. For a working day, type its hours with the arrivals: 90 in 8 h."
TARGET = Row("target.service_level", "target.within_seconds")
TOTAL_TIME = Row("target.done_share", "target.done_seconds")
PAY = Row("costs.wage", "costs.currency")
MODEL_NAME = Control(
    key="line.name",
    spec=_NAME,
    label=_NAME.label,
    value=None,
    placeholder="e.g. M/M/2/5",
    section="line",
    changes=lambda now, name: now.line.with_name(name) if name else {},
    remark=lambda now, name: now.line.left_open_by(name) if name else "",
)


def _period(workspace: Workspace) -> Form:
    yield control(
        workspace,
        "line.period",
        changes=lambda now, period: now.line.with_period(period),
        remark=lambda now, period: _A_WHOLE_DAY if period == "day" and now.line.may_close else "",
        names=("line.period", "line.arrival_rate"),
    )


def _seconds_in(text: str, lead: str) -> float | None:
    """Of a time that names its unit, after any of the words of the pattern `lead`."""
    return if_readable(read_worded, re.sub(rf"^\s*(?:{lead})\s*", "", text, flags=re.IGNORECASE))


def _as_a_gap(workspace: Workspace, text: str) -> Step | None:
    """For "every 6 min", or a bare "6 min"."""
    seconds, line = _seconds_in(text, "(?:one |1 )?every"), workspace.line
    if not seconds:
        return None
    rate = float(f"{PERIODS[line.period] / seconds:.15g}")
    notice = f"One every {write_length(seconds, 6)} is {figure(rate, 6)} per {line.period}."
    return Step(workspace.changed("line", arrival_rate=rate), notice)


def _of_another_period(workspace: Workspace, text: str) -> Step | None:
    """For "900 an hour", in a box that counts per minute."""
    typed, line = if_readable(read_rate, text), workspace.line
    if typed is None or not typed.seconds:
        return None
    notices: Changes = {}
    if line.may_close and typed.seconds != PERIODS[line.period]:
        typed, notices = while_open(typed, line.term("Arrivals"))
    assert typed.seconds
    rate = float(f"{typed.number * PERIODS[line.period] / typed.seconds:.15g}")
    notice = " ".join(notices.values()) or f"{text.strip()} is {figure(rate, 6)} per {line.period}."
    return Step(workspace.changed("line", arrival_rate=rate), notice)


def _arrivals_in_other_words(workspace: Workspace, text: str) -> Step | None:
    return _as_a_gap(workspace, text) or _of_another_period(workspace, text)


def _as_a_deviation(workspace: Workspace, text: str) -> Step | None:
    seconds, mean = _seconds_in(text, r"(?:sd|σ|standard deviation)\s*=?"), workspace.line.service_seconds
    if seconds is None:
        return None
    notice = (
        f"A standard deviation of {write_length(seconds, 6)}, over the service time of "
        f"{write_length(mean, 6)}, is a cv of {figure(seconds / mean, 6)}. If you change the service time, "
        "it is the cv that stays."
    )
    return Step(workspace.changed("line", service_cv=seconds / mean), notice)


def _rates(workspace: Workspace) -> Form:
    line: Line = workspace.line
    yield control(
        workspace,
        "line.arrival_rate",
        line.arrivals_label,
        symbol=line.symbol("λ"),
        other_wording=_arrivals_in_other_words,
    )
    if line.service_as == "time":
        yield "line.service_seconds"
        return
    period = PERIODS[line.period]
    yield Control(
        key="line.service_rate",
        spec=SERVICE_RATE,
        label=f"Served per {line.period} by one",
        symbol="μ",
        value=float(f"{period / line.service_seconds:.12g}"),
        section="line",
        changes=lambda _, rate: {"service_seconds": period / rate},
        names=("line.service_seconds",),
    )


def demand(_: Workspace) -> Form:
    yield from (_period, _rates)


def demand_with_both_units(workspace: Workspace) -> Form:
    """For a page that a class uses, whose problems give service as a time or as a rate."""
    service_as = control(workspace, "line.service_as", look="list")
    yield from (Row(_period, service_as), _rates)


def servers_today(workspace: Workspace) -> Form:
    """Empty until it is given: the sample's three servers are nobody's today."""
    line: Line = workspace.line
    yield control(
        workspace,
        "line.servers",
        f"{line.term('Servers')} today",
        spec=replace(SERVERS, help="To set beside the advice.", blank="not given", slider=None),
        value=line.servers if line.is_given("servers") else None,
    )


def room(workspace: Workspace) -> Form:
    yield "line.capacity" if workspace.line.waiting_places is None else "line.waiting_places"


def population(workspace: Workspace) -> Form:
    yield control(
        workspace,
        "line.population",
        changes=lambda now, size: now.line.with_population(size),
        remark=lambda now, size: now.line.rescaling(size),
        names=("line.population", "line.arrival_rate"),
    )


def variability(workspace: Workspace) -> Form:
    name = workspace.line.shape_input
    yield control(workspace, f"line.{name}", other_wording=_as_a_deviation if name == "service_cv" else None)


def retries(workspace: Workspace) -> Form:
    yield "line.retry_share"
    if workspace.line.retry_share:
        yield "line.retry_seconds"


def groups(workspace: Workspace) -> Form:
    yield "line.group_size"
    if workspace.line.group_size > 1:
        yield "line.group_varies"


def breakdowns(workspace: Workspace) -> Form:
    yield "line.uptime_seconds"
    if workspace.line.uptime_seconds:
        yield "line.repair_seconds"


def more_targets(but: Collection[str] = ()) -> list[str]:
    paths = [f"target.{name}" for name in (*CAPS, "max_utilization", "minimum")]
    return [path for path in paths if path not in but]


def chats_at_once(workspace: Workspace) -> Form:
    if workspace.line.trade in ("calls", "general") or workspace.target.concurrency > 1:
        yield "target.concurrency"


def _has_waiting(workspace: Workspace) -> bool:
    return workspace.line.waiting_places != 0 or workspace.costs.is_given("waiting", "charged", "place")


def costs(workspace: Workspace) -> Form:
    yield Row("costs.wage", "costs.waiting") if _has_waiting(workspace) else "costs.wage"
    yield more_costs


def more_costs(workspace: Workspace) -> Form:
    yield from ("costs.lost", "costs.revenue", "costs.currency", "costs.paid")
    if _has_waiting(workspace):
        yield from ("costs.charged", "costs.place")
    yield "costs.use_assumed"


def _with_more_servers(workspace: Workspace, more: int) -> Workspace:
    line: Line = workspace.line
    if line.servers is None:
        return workspace
    return workspace.changed("line", **line.with_servers(line.servers + more, workspace.target.room_follows))


def what_ifs(_: Workspace, __: Answer) -> dict[str, WhatIf]:
    return {
        "10% more demand": scaling("line.arrival_rate", 1.1),
        "One fewer": partial(_with_more_servers, more=-1),
        "One more": partial(_with_more_servers, more=1),
        "10% quicker": scaling("line.service_seconds", 0.9),
    }
