"""Appointments."""

from dataclasses import replace
from functools import partial

from queueing_core import InputError
from queueing_core.text import Context, could_be, read_number
from queueing_ui.kit.blocks import Changes
from queueing_ui.kit.forms import Fold, Form, Row, Step, control
from queueing_ui.kit.levers import of_an_input
from queueing_ui.kit.numbers import HOUR
from queueing_ui.kit.section import specs
from queueing_ui.kit.spec import Spec
from queueing_ui.kit.starts import Start, StartQuestion, ask
from queueing_ui.kit.topic import (
    FOR_MANAGERS,
    Example,
    Forms,
    Report,
    Stage,
    Topic,
    pinned_for,
)
from queueing_ui.kit.workspace import Workspace
from queueing_ui.kit.yardstick import (
    CASE,
    CHOICE,
    Preset,
    Standing,
    Yardstick,
    by_its_own,
    comparing_by,
)
from queueing_ui.topics.appointments import answer
from queueing_ui.topics.appointments.factors import factors
from queueing_ui.topics.appointments.inputs import Appointments, AppointmentsInputs, session_between

_ask = partial(ask, AppointmentsInputs)
_EXAMPLES = (
    Example(
        "Health",
        "A fully booked day",
        "One doctor sees 32 patients, booked 15 minutes apart. Each takes 15 minutes on average.",
        {
            "appointments": {
                "length_seconds": 28800,
                "service_seconds": 900,
                "service_cv": 0.385,
                "slot_seconds": 900,
            }
        },
    ),
)


def _session(text: str) -> Changes:
    spec = replace(specs(Appointments)["length_seconds"], symbol="")
    return session_between(text) or {"appointments.length_seconds": spec.read(text, Context(HOUR))}


def _spread(text: str) -> Changes:
    """A bare number is the cv, and a time is the standard deviation."""
    label = "How much the time varies"
    words = text.strip().lower().removeprefix("cv").strip()
    if not could_be(read_number, words):
        return {"deviation": Spec(label, kind="time").read(words)}
    spec = replace(specs(Appointments)["service_cv"], label=label, symbol="", high=2)
    try:
        return {"appointments.service_cv": spec.read(words)}
    except InputError:
        raise InputError(
            label, text, "give a standard deviation with its unit, such as 5 min, or a cv up to 2"
        ) from None


def _plan(workspace: Workspace, answers: Changes) -> Workspace:
    if "deviation" in answers:
        spread = answers.pop("deviation") / answers["appointments.service_seconds"]
        answers["appointments.service_cv"] = round(spread, 4)
    return workspace.with_changes(answers)


_START = Start(
    name="appointments",
    place=60,
    goal="Book a clinic",
    trade="Booked appointments",
    questions=(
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
    plan=_plan,
)


def _as_start_and_end(workspace: Workspace, text: str) -> Step | None:
    changes = session_between(text)
    return Step(workspace.with_changes(changes)) if changes else None


_SIDEBAR: Form = (
    lambda now: [control(now, "appointments.length_seconds", other_wording=_as_start_and_end)],
    "appointments.service_seconds",
    "appointments.clinicians",
    "appointments.no_show",
    Row("appointments.slot_seconds", "appointments.booked"),
    Row("appointments.max_wait_seconds", "appointments.max_overrun_seconds"),
    Fold(
        "Variation, pattern, walk-ins, lateness",
        (
            "appointments.service_cv",
            "appointments.pattern",
            "appointments.walk_ins",
            "appointments.late_seconds",
        ),
    ),
)


def _standing(inputs: AppointmentsInputs) -> Standing:
    figures, keeps_to_limits = answer.key_figures(inputs.appointments)
    wait = figures[1] if len(figures) > 1 else None
    return Standing(
        figures=figures,
        price=figures[0],
        service=wait,
        fault="" if keeps_to_limits else "misses its limits",
        premises=answer.premises_of(inputs.appointments),
    )


_BY_THE_SESSION = Yardstick(
    name="appointments",
    title="A booked session",
    inputs=AppointmentsInputs,
    standing=by_its_own(_standing),
    usual=(
        of_an_input(
            "appointments.service_seconds",
            specs(Appointments)["service_seconds"],
            name="service",
            example="+10%",
            is_work=True,
        ),
    ),
    offered=("appointments",),
    aims=("appointments.max_wait_seconds", "appointments.max_overrun_seconds"),
    presets=(
        Preset("Longer visits", ("service",), CASE),
        Preset("Other slots", ("appointments.slot_seconds",), CHOICE),
        Preset("Other staffing", ("appointments.clinicians",), CHOICE),
    ),
    is_worked_on=lambda inputs: inputs.appointments.given(),
)


APPOINTMENTS = Topic(
    name="appointments",
    title=answer.TITLE,
    address="appointments",
    group=FOR_MANAGERS,
    inputs=AppointmentsInputs,
    first_looks=[Stage(answer.first_look)],
    answer=answer.answer,
    doing="Searching for the best booking",
    follows_a_drag=True,
    shows_changes=True,
    forms=Forms(
        sidebar=_SIDEBAR,
        in_details={"Times to book": ["appointments.starts_seconds"]},
        ending=[comparing_by("compare your options", _BY_THE_SESSION.name)],
    ),
    factors=factors,
    pins=pinned_for(_BY_THE_SESSION.name),
    yardsticks=[_BY_THE_SESSION],
    report=Report(lambda inputs: inputs.appointments.given()),
    examples=_EXAMPLES,
    starts=[_START],
)
