"""Rota."""

import datetime
from functools import partial

from queueing_core.data import looks_like_a_rota
from queueing_core.text import WEEK, could_be, read_rate
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.section import Section
from queueing_ui.kit.starts import Start, TableQuestion, ask
from queueing_ui.kit.topic import FOR_MANAGERS, Claim, Example, Pins, Report, Stage, Topic, Upkeep
from queueing_ui.kit.yardstick import Background, Standing, Yardstick, by_its_own
from queueing_ui.topics.line.levers import AIMS, SERVICE_LEVEL, SHRINKAGE, WITHIN
from queueing_ui.topics.line.questions import a_month, promise_question
from queueing_ui.topics.operation import levers
from queueing_ui.topics.operation.changes import (
    has_service_times,
    only_a_volume,
    serving_in,
    with_answers,
    with_entered,
)
from queueing_ui.topics.operation.demand import SavedDemand
from queueing_ui.topics.operation.entry import demand_entry
from queueing_ui.topics.operation.factors import of_an_operation
from queueing_ui.topics.operation.inputs import dated
from queueing_ui.topics.operation.table import shaped_rows
from queueing_ui.topics.rota import answer, keeping, own_rota
from queueing_ui.topics.rota.case import case_of
from queueing_ui.topics.rota.changes import shared
from queueing_ui.topics.rota.entry import STAFF_ENTRY
from queueing_ui.topics.rota.forms import FORMS
from queueing_ui.topics.rota.inputs import RotaInputs
from queueing_ui.topics.rota.people import LUNCH
from queueing_ui.topics.rota.planning import stored_days_shown
from queueing_ui.topics.staffing.inputs import PAY

_ask = partial(ask, RotaInputs)
_EXAMPLES = (
    Example(
        "Shops",
        "Seven people at a counter",
        "Made-up customers of 5 minutes each, 80% to be served within 3, and seven staff with their "
        "own hours.",
        {
            "demand": {"table": shaped_rows(170, "lunch", 9 * 3600, 18 * 3600, 3600)},
            "operation": {"hours": "Mon-Sat 9-18"},
            "line": serving_in(300),
            "target": {"service_level": 0.8, "within_seconds": 180},
            "rota": {
                "question": "people",
                "people": [
                    {"name": "Full-timer 1"},
                    {"name": "Full-timer 2", "cannot": "Wed"},
                    {"name": "Full-timer 3", "hours": "30-36"},
                    {"name": "Part-timer 1", "hours": "22-30", "cannot": "Sat"},
                    {"name": "Part-timer 2", "hours": "16-20", "cannot": "Sat; after 15:00"},
                    {"name": "Part-timer 3", "hours": "12-20", "days": "Wed-Sat"},
                    {"name": "Student", "hours": "8-16", "days": "Fri-Sat"},
                ],
            },
        },
    ),
)


def _weeks_total(text: str) -> Changes | None:
    is_a_total = "\n" not in text.strip() and could_be(read_rate, text)
    return only_a_volume(a_month(text, unless_said=WEEK)) if is_a_total else None


_START = Start(
    name="rota",
    place=20,
    goal="Next week's rota",
    questions=(
        _ask("Time for each", "4 min", "line.service_seconds")._replace(is_answered_by=has_service_times),
        promise_question("Target", "80% in 3 min", None),
        _ask("Opening hours", "Mon-Fri 9-18", "operation.hours", optional=True),
    ),
    tables=(
        TableQuestion(
            "Customers: paste them by hour and weekday, or type a week's total",
            demand_entry("09:00")._replace(example="Hour\tMon\tTue\n9:00\t12\t15\n10:00\t20\t18"),
            partial(with_entered, SavedDemand()),
            instead=_weeks_total,
        ),
        TableQuestion(
            "Your people, to plan for them by name",
            STAFF_ENTRY,
            lambda entered: {"rota.question": "people", "rota.people": entered.rows},
            optional=True,
        ),
    ),
    plan=with_answers,
)


def _standing(inputs: RotaInputs) -> Standing:
    case = case_of(inputs)
    people, hours, *others = answer.key_figures(case)
    return Standing(
        figures=[people, hours, *others],
        price=hours,
        fault="falls short" if case.rota.short.any() else "",
        premises=answer.premises_of(case),
    )


_BY_THE_ROTA = Yardstick(
    name="rota",
    title="Rota's weeks",
    inputs=RotaInputs,
    standing=by_its_own(_standing),
    usual=(levers.DEMAND, levers.SERVICE, levers.HOURS, SERVICE_LEVEL, WITHIN, SHRINKAGE, PAY, LUNCH),
    offered=(
        "rota.rest_seconds",
        "rota.max_run",
        "rota.weekend_every",
        "rota.kinds",
        "rota.people",
    ),
    aims=(*AIMS, "operation.hours", "rota.headcounts"),
    background=lambda _: Background("Any cost is the pay for the shifts of one week."),
)


def _dated(inputs: RotaInputs) -> dict[str, Section]:
    """With the day on which it was planned, and with today if that is one of the stored rota's."""
    if not inputs.rota.given() and inputs.week.setup.is_example:
        return {}
    settings, today, shown = inputs.rota, datetime.date.today(), stored_days_shown(inputs)
    if shown and shown.holds(today):
        settings = keeping.worked_until(settings, today)
    return {"rota": dated(settings)}


ROTA = Topic(
    name="rota",
    title=answer.TITLE,
    address="rota",
    group=FOR_MANAGERS,
    inputs=RotaInputs,
    first_looks=[Stage(answer.first_look), Stage(answer.with_the_mend, "Looking for the fewest changes")],
    answer=answer.answer,
    upkeep=Upkeep("rota", _dated, is_in_use=lambda _: False),
    forms=FORMS,
    factors=lambda inputs, _: of_an_operation(
        inputs.week.setup, has_leave_apart=inputs.rota.question == "people"
    ),
    pins=Pins(
        lambda inputs, _: _BY_THE_ROTA.name if inputs.rota.headcounts else "year",
        leaves_out=lambda now: ["your own shifts, since Compare plans afresh"] if now.rota.shifts else [],
    ),
    yardsticks=[_BY_THE_ROTA],
    report=Report(lambda inputs: inputs.rota.given()),
    examples=_EXAMPLES,
    starts=[_START],
    handing_out=shared,
    resumes=lambda workspace: bool(workspace.rota.shifts or workspace.rota.people),
    claims=Claim(own_rota.KEY, "a rota", looks_like_a_rota),
)
