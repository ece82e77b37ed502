"""Backlog."""

from dataclasses import replace
from functools import partial

from queueing_core.text import DAY, MONTH, WEEK, Unreadable, read_rate
from queueing_ui.kit.blocks import Changes, Figure
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.section import specs
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.topic import FOR_MANAGERS, Example, Report, Topic, Upkeep, pinned_for
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Preset, Standing, Terms, Yardstick
from queueing_ui.topics.backlog import answer
from queueing_ui.topics.backlog.case import BacklogCase
from queueing_ui.topics.backlog.factors import factors
from queueing_ui.topics.backlog.forms import FORMS
from queueing_ui.topics.backlog.inputs import Backlog, BacklogInputs
from queueing_ui.topics.line.levers import SHRINKAGE
from queueing_ui.topics.operation.inputs import dated

_ask = partial(ask, BacklogInputs)
_EXAMPLES = (
    Example(
        "Call centres",
        "A pile of emails",
        "900 emails are waiting and 400 come each working day. Each takes 12 minutes, and is due in 24 "
        "hours.",
        {
            "backlog": {
                "waiting": 900,
                "arrivals": 400,
                "service_seconds": 720,
                "deadline": "24 h",
                "by": "2 weeks",
            },
            "operation": {"hours": "Mon-Fri 9-17"},
        },
    ),
    Example(
        "Health",
        "A waiting list",
        "1,200 are on the list and 30 join a week. It has to be down to 390 in 26 weeks.",
        {
            "backlog": {
                "waiting": 1200,
                "arrivals": 30,
                "per": "week",
                "plan_in": "count",
                "size": 390,
                "by": "26 weeks",
            }
        },
    ),
)


def _inflow(text: str) -> Changes:
    """A count, and what it is counted per."""
    rate = read_rate(text)
    count = rate.number
    seconds = rate.seconds or DAY
    if seconds < DAY:
        raise Unreadable("The text", text, "give it for a day, a week or a month, such as 400 a day")
    if seconds == DAY:
        per = "working day"
    elif seconds < MONTH * 0.99:
        per, count = "week", count * WEEK / seconds
    else:
        per, count = "month", float(f"{count * MONTH / seconds:.12g}")
    return {"backlog.arrivals": specs(Backlog)["arrivals"].check(count), "backlog.per": per}


def _plan(workspace: Workspace, answers: Changes) -> Workspace:
    if "backlog.service_seconds" not in answers:
        answers["backlog.plan_in"] = "count"
    return workspace.with_changes(answers)


_START = Start(
    name="backlog",
    place=50,
    goal="Clear a backlog",
    trade="Email, a waiting list or calls to make",
    questions=(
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
    plan=_plan,
)


def _standing(today: BacklogInputs, inputs: BacklogInputs, _: Terms) -> Standing:
    case = BacklogCase(inputs)
    people, *others = answer.key_figures(case)
    figures = [people, answer.date_figure(case), *others]
    if (cost := case.cost_beyond(BacklogCase(today))) is not None:
        currency = inputs.costs.currency
        figures.insert(0, Figure("Cost to catch up", cost, "money", basis=people.basis, currency=currency))
    fault = "misses its goal" if case.planned < case.sizing.catches_up else ""
    return Standing(
        figures=figures, price=figures[0], fault=fault, target="its goal", premises=answer.premises_of(case)
    )


_OWN = specs(Backlog)
_BY_THE_PILE = Yardstick(
    name="backlog",
    title="A backlog",
    inputs=BacklogInputs,
    standing=_standing,
    usual=(
        of_an_input(
            "backlog.arrivals",
            replace(_OWN["arrivals"], label="Demand"),
            name="demand",
            example="+20%",
            is_work=True,
            is_the_demand=True,
        ),
        of_an_input(
            "backlog.service_seconds", _OWN["service_seconds"], name="service", example="-10%", is_work=True
        ),
        SHRINKAGE,
    ),
    offered=("backlog", "operation.hours"),
    aims=tuple(f"backlog.{name}" for name in ("deadline", "on_time", "size", "by")),
    presets=(
        Preset("More demand", ("demand",), CASE),
        Preset("Temporary help", ("backlog.extra", "backlog.extra_for"), CHOICE),
        Preset("Another date", ("backlog.by",), CHOICE),
    ),
    is_worked_on=lambda inputs: inputs.backlog.given(),
    is_quick=True,
)
BACKLOG = Topic(
    name="backlog",
    title=answer.TITLE,
    address="backlog",
    group=FOR_MANAGERS,
    inputs=BacklogInputs,
    answer=answer.answer,
    follows_a_drag=True,
    shows_changes=True,
    upkeep=Upkeep("backlog", lambda inputs: {} if inputs.is_example else {"backlog": dated(inputs.backlog)}),
    forms=FORMS,
    factors=factors,
    pins=pinned_for(_BY_THE_PILE.name),
    yardsticks=[_BY_THE_PILE],
    report=Report(lambda inputs: inputs.backlog.given()),
    examples=_EXAMPLES,
    starts=[_START],
)
