"""Compare."""

from functools import partial

from queueing_core.text import Context, write_length
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.numbers import HOUR, duration
from queueing_ui.kit.option import Option
from queueing_ui.kit.spec import SMALLEST, Spec
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.topic import FOR_EVERYONE, Example, Report, Stage, Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CHOICE
from queueing_ui.topics.compare import answer
from queueing_ui.topics.compare.by_a_line import BY_A_LINE
from queueing_ui.topics.compare.by_a_year import BY_A_YEAR
from queueing_ui.topics.compare.forms import FORMS
from queueing_ui.topics.compare.inputs import CompareInputs
from queueing_ui.topics.line.inputs import PERIODS, Line
from queueing_ui.topics.line.questions import in_the_words_of
from queueing_ui.topics.line.trades import TRADES
from queueing_ui.topics.operation.changes import only_a_volume, serving_in
from queueing_ui.topics.staffing.inputs import StaffingInputs

_ask = partial(ask, StaffingInputs)
_DOING = "Working out the options"
_MOST_BATCHES = 24  # of rows that are shown as they are ready; any others come together


def _the_steady_one(workspace: Workspace) -> Changes:
    said = (("service", "25 min"), ("line.service_cv", "0.08"))
    compare = workspace.compare.adding(Option(0, BY_A_LINE.name, "Steady", CHOICE, said))
    return compare.changed(today_name="Fast", showing=BY_A_LINE.name).as_changes()


def _a_meetings_options(workspace: Workspace) -> Changes:
    options = {
        "More calls": (("demand", "+20%"),),
        "Chatbot": (("demand", "-15%"), ("service", "+5%"), ("other_cost", "12,000")),
        "No Saturdays": (("hours", "Mon-Fri 09:00-17:00"), ("moved", "50%")),
    }
    compare = workspace.compare.changed(showing=BY_A_YEAR.name)
    for name, said in options.items():
        compare = compare.adding(Option(0, BY_A_YEAR.name, name, said=said))
    return compare.as_changes()


_EXAMPLES = (
    Example(
        "Call centres",
        "A what-if meeting",
        "12,000 calls a month. Is a chatbot or closing on Saturdays the better saving, if calls may rise?",
        {
            "demand": only_a_volume(12_000),
            "operation": {"hours": "Mon-Sat 9-17"},
            "line": serving_in(300),
            "target": {"service_level": 0.8, "within_seconds": 20, "shrinkage": 0.25},
            "costs": {"wage": 17},
            "compare": _a_meetings_options,
        },
    ),
    Example(
        "Workshops",
        "Fast or steady worker",
        "Two jobs an hour. One applicant takes 24 minutes, give or take 20; the other 25, give or take 2.",
        {
            "line": {
                "period": "hour",
                "arrival_rate": 2,
                "service_seconds": 1440,
                "servers": 1,
                "service_cv": 0.833333333333,
            },
            "compare": _the_steady_one,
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
    line: Line = workspace.line
    options = {
        f"{line.term('Service time')} {duration(faster, 4)}": ("service", write_length(faster)),
        f"One more {line.server_is}": ("people", "+1"),
    }
    compare = workspace.compare.changed(showing=BY_A_LINE.name)
    for name, change in options.items():
        compare = compare.adding(Option(0, BY_A_LINE.name, name, CHOICE, (change,)))
    return workspace.with_sections(compare=compare)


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


COMPARE = Topic(
    name="compare",
    title=answer.TITLE,
    address="compare",
    group=FOR_EVERYONE,
    inputs=CompareInputs,
    first_looks=[Stage(partial(answer.so_far, batches), _DOING) for batches in range(_MOST_BATCHES)],
    answer=answer.answer,
    doing=_DOING,
    forms=FORMS,
    yardsticks=[BY_A_YEAR, BY_A_LINE],
    corrects_today=True,
    report=Report(lambda inputs: inputs.compare.options, "Staffing options"),
    resumes=lambda workspace: bool(workspace.compare.options) and workspace.compare.showing != "line",
    examples=_EXAMPLES,
    starts=[_MACHINES],
)
