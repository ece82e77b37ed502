"""Compare."""

from functools import partial

from queueing_core.text import Context
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.forms import EDIT, Fold, Form, Menu, Row, Sheet, control, next_step
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import Assumed
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.topic import HOW_MANY, Example, Forms, Report, Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.compare import answer
from queueing_ui.topics.compare.inputs import Compare, CompareInputs, row_for
from queueing_ui.topics.compare.lines import obvious_options, rows_of
from queueing_ui.topics.line import forms
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.questions import in_the_words_of
from queueing_ui.topics.line.trades import TRADES

_ask = partial(ask, CompareInputs)


def _worker(name: str, minutes: float, deviation: float) -> tuple[str, ...]:
    line = Line(
        period="hour", arrival_rate=2, service_seconds=minutes * 60, servers=1, service_cv=deviation / minutes
    )
    return row_for(name, line)


def _the_applicants(workspace: Workspace) -> Changes:
    rows = (_worker("Fast", 24, 20), _worker("Steady", 25, 2))
    return workspace.compare.with_first(rows) | {"of_the_example": Assumed([("Fast",), ("Steady",)])}


_EXAMPLES = (
    Example(
        "Workshops",
        "Fast or steady worker",
        "Two jobs an hour. One applicant takes 24 minutes, give or take 20; the other 25, give or take 2.",
        {
            "compare": _the_applicants,
            "target": {"service_level": None, "within_seconds": 1800},
        },
    ),
)


def _run_time(text: str) -> Changes:
    seconds = Spec("Running time between breakdowns", kind="time", low=SMALLEST).read(text, Context(HOUR))
    period = "day" if seconds >= 4 * HOUR else "hour"
    return {"line.period": period, "line.arrival_rate": PERIODS[period] / seconds}


def _faster(text: str) -> Changes:
    return {"faster": Spec("A faster repair", kind="time", low=SMALLEST).read(text, Context(HOUR))}


def _machines(workspace: Workspace, answers: Changes) -> Workspace:
    faster = answers.pop("faster", None)
    workspace = in_the_words_of("machines", workspace, {"costs.charged": "system", **answers})
    if not faster:
        return workspace
    return workspace.changed(
        "compare", **workspace.compare.with_first(obvious_options(workspace.line, faster))
    )


_MACHINES = Start(
    name="machines",
    place=5,
    trade=TRADES["machines"].title,
    questions=(
        _ask("Machines", "10", "line.population"),
        StartQuestion("Running time between breakdowns", "20 h", _run_time),
        _ask("Repair time", "3 h", "line.service_seconds", HOUR),
        _ask("Repairers today", "1", "line.servers"),
        StartQuestion("What a faster repair would take", "2 h", _faster, optional=True),
    ),
    plan=_machines,
)


def _without_the_pin(name: str, workspace: Workspace) -> Workspace:
    settings: Compare = workspace.compare
    others = [row for row in settings.plans if (row.topic, row.name) != (settings.showing, name)]
    return workspace.changed("compare", plans=others)


def _sidebar(workspace: Workspace) -> Form:
    inputs = workspace.inputs(CompareInputs)
    settings = inputs.compare
    of_lines = inputs.compare.showing == "line"
    names = [row.name for row in rows_of(inputs)] if of_lines else settings.names_pinned(settings.showing)
    if settings.plans or not of_lines:
        kinds = {topic.name: topic.pins.plural for topic in inputs.pinnable if topic.pins}
        yield control(workspace, "compare.showing", choices={"line": "Lines"} | kinds)
    if choices := {name.strip(): name for name in names if name.strip()}:
        yield control(workspace, "compare.baseline", choices=choices)
    if of_lines:
        yield Row("costs.wage", "costs.waiting")
        yield Fold("Targets", (forms.TARGET, *forms.more_targets(but=["target.minimum"])))
        yield Fold("More costs", [forms.more_costs])
    elif names:
        yield Menu("Unpin", {name: partial(_without_the_pin, name) for name in names})


def _options(workspace: Workspace) -> Form:
    if workspace.compare.showing == "line":
        rows = rows_of(workspace.inputs(CompareInputs))
        yield Fold("Change the options", [Sheet("compare.scenarios", rows)], EDIT)


COMPARE = Topic(
    name="compare",
    title=answer.TITLE,
    address="compare",
    group=HOW_MANY,
    inputs=CompareInputs,
    answer=answer.answer,
    forms=Forms(sidebar=[_sidebar], editors=[_options], ending=[next_step("plan a whole day", "day")]),
    report=Report(lambda inputs: inputs.compare.scenarios or inputs.compare.plans, lists_inputs=False),
    examples=_EXAMPLES,
    starts=[_MACHINES],
)
