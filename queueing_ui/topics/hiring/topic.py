"""Hiring."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from queueing_core.text import (
    MONTH,
)
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import counted, percent
from queueing_ui.kit.section import specs
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.topic import (
    FOR_MANAGERS,
    Pins,
    Report,
    Stage,
    Topic,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import CASE, CHOICE, Background, Preset, Standing, Terms, Yardstick
from queueing_ui.topics.hiring import answer
from queueing_ui.topics.hiring.case import HiringCase, case_of
from queueing_ui.topics.hiring.examples import EXAMPLES
from queueing_ui.topics.hiring.factors import factors
from queueing_ui.topics.hiring.forms import FORMS, period_names
from queueing_ui.topics.hiring.inputs import Hiring, HiringInputs
from queueing_ui.topics.line.levers import AIMS, SERVICE_LEVEL, SHRINKAGE, WITHIN
from queueing_ui.topics.line.questions import a_month
from queueing_ui.topics.operation import levers, wording
from queueing_ui.topics.operation.changes import only_a_volume, with_answers
from queueing_ui.topics.staffing.inputs import PAY

_A_TRIFLE = 0.001  # of the arrivals
_ask = partial(ask, HiringInputs)


def _each_month(label: str, example: str, name: str) -> StartQuestion:
    spec = replace(specs(Hiring)[name], label=label)
    return StartQuestion(
        label, example, lambda text: {f"hiring.{name}": spec.check(Hiring().rate_in(name, text))}
    )


_START = Start(
    name="hiring",
    place=40,
    goal="Next year's hires",
    questions=(
        StartQuestion(
            "Calls, visits or cases per month",
            "27,000",
            lambda text: only_a_volume(a_month(text, unless_said=MONTH)),
        ),
        _ask("Time for each", "8 min", "line.service_seconds"),
        _ask("Opening hours", "Mon-Fri 8-20", "operation.hours"),
        _ask("Paid time on breaks, training, leave and sickness", "30%", "target.shrinkage", optional=True),
        _ask("Full-time people today", "52", "hiring.staff"),
        _each_month("Growth per month", "3%", "growth"),
        _each_month("Share of people who leave per month", "4%", "attrition"),
    ),
    plan=with_answers,
)


def _fewer_for_its_hours(today: HiringInputs, case: HiringCase) -> float:
    """The share of the arrivals in Today's opening hours that its own leave out."""
    inputs = case.inputs
    if inputs.operation.hours == today.operation.hours:
        return 0.0
    as_open = inputs._replace(operation=inputs.operation.assuming(hours=today.operation.hours))
    everyone = sum(period.volume for period in inputs.hiring.read_periods(as_open.week.setup)[1])
    own = sum(period.volume for period in case.periods)
    return 1 - own / everyone if own < everyone * (1 - _A_TRIFLE) else 0.0


def _standing(today: HiringInputs, inputs: HiringInputs, _: Terms) -> Standing:
    """The user's own plan or freeze, where there is one, since that is what was being tried."""
    case = case_of(inputs)
    plan = case.other or case.best
    figures = answer.key_figures(case, plan)
    short = np.flatnonzero(plan.roster.short).tolist()
    wanted = case.week.need.service.target.service_level or 1.0
    is_short = f"is short in {counted(len(short), case.unit)}"
    remarks = wording.about_added_hours(inputs.week.setup.demand, today.week.setup.demand)
    if fewer := _fewer_for_its_hours(today, case):
        remarks.append(f"plans for {percent(fewer)} fewer arrivals, who come while it is closed")
    fault = ""
    if missed := [period for period in short if plan.service[period].service_level < wanted]:
        fault = f"misses the target in {counted(len(missed), case.unit)}"
        remarks.append(is_short)
    elif short:
        remarks.append(f"{is_short}, though a usual day still meets the target")
    return Standing(
        figures=figures,
        price=figures[0],
        service=figures[-1],
        fault=fault,
        remarks=remarks,
        shuts_out=bool(fewer),
        premises=answer.premises_of(case),
    )


def _freeze_in_words(_today: Workspace, tried: Workspace) -> str:
    """It is stored as a number of periods, so its end moves with the plan's start."""
    periods, names = tried.hiring.freeze, period_names(tried)
    if not 0 < periods < len(names):
        return "no hiring at all" if periods else "no freeze"
    return f"a freeze until {names[periods]}"


_FREEZE = of_an_input("hiring.freeze", specs(Hiring)["freeze"], words=_freeze_in_words)
_MAY_BEFALL = [
    of_an_input(f"hiring.{name}", specs(Hiring)[name], is_work=True) for name in ("growth", "attrition")
]


_BY_THE_HIRES = Yardstick(
    name="hiring",
    title="Hiring's plan",
    inputs=HiringInputs,
    standing=_standing,
    also_judges=("year",),
    usual=(
        levers.DEMAND,
        levers.SERVICE,
        levers.HOURS,
        SERVICE_LEVEL,
        WITHIN,
        SHRINKAGE,
        PAY,
        _FREEZE,
        *_MAY_BEFALL,
    ),
    offered=("hiring",),
    aims=(*AIMS, "operation.hours"),
    presets=(
        Preset("More demand", ("demand",), CASE),
        Preset("More leavers", ("hiring.attrition",), CASE),
        Preset("A freeze", ("hiring.freeze",), CHOICE),
        Preset("Overtime", ("hiring.max_overtime",), CHOICE),
    ),
    background=lambda inputs: Background(
        "Any cost is Hiring's budget: pay, overtime and recruiting over the whole plan. Growth and "
        f"attrition are per {inputs.hiring.unit}."
    ),
)


def _yardstick(inputs: HiringInputs, tried: Collection[str]) -> str:
    """A change to the operation has one answer, whichever page it was tried on."""
    is_about_hires = any(path.startswith("hiring.") for path in tried) or inputs.hiring.source == "table"
    return _BY_THE_HIRES.name if is_about_hires else "year"


HIRING = Topic(
    name="hiring",
    title=answer.TITLE,
    address="hiring",
    group=FOR_MANAGERS,
    inputs=HiringInputs,
    first_looks=[Stage(answer.first_look)],
    answer=answer.answer,
    follows_a_drag=True,
    shows_changes=True,
    forms=FORMS,
    factors=factors,
    pins=Pins(_yardstick),
    yardsticks=[_BY_THE_HIRES],
    report=Report(lambda inputs: inputs.hiring.given() or inputs.demand.is_given("a_month")),
    examples=EXAMPLES,
    starts=[_START],
)
