"""The five lessons."""

import secrets
from collections.abc import Callable
from typing import Any

from queueing_ui.kit.forms import Button, Buttons, Fold, Form, Menu, Row, Sheet, control, next_step, setting
from queueing_ui.kit.topic import TEACHING, Example, Forms, Topic
from queueing_ui.kit.workspace import Workspace
from queueing_ui.topics.lessons import birth_death, blow_up, little, pooling, warm_up
from queueing_ui.topics.lessons.inputs import (
    DOCTOR,
    PRESETS,
    BirthDeathInputs,
    BlowUpInputs,
    Little,
    LittleInputs,
    PoolingInputs,
    WarmUpInputs,
    random_path,
)
from queueing_ui.topics.line import forms


def _as_in_force(kind: type[BlowUpInputs | PoolingInputs], path: str) -> Callable[[Workspace], Form]:
    """Its control shows the figure of the user's line, until the lesson is given its own."""

    def form(workspace: Workspace) -> Form:
        inputs: Any = workspace.inputs(kind)
        yield control(workspace, path, value=getattr(inputs.lesson, path.partition(".")[2]))

    return form


BLOW_UP = Topic(
    name="blow_up",
    title=blow_up.TITLE,
    address="blow-up",
    group=TEACHING,
    inputs=BlowUpInputs,
    answer=blow_up.answer,
    follows_a_drag=True,
    forms=Forms(
        sidebar=(
            _as_in_force(BlowUpInputs, "blow_up.service_cv"),
            _as_in_force(BlowUpInputs, "blow_up.servers"),
            "blow_up.measure",
            "blow_up.against",
            "blow_up.log",
            Fold(
                "More settings", (_as_in_force(BlowUpInputs, "blow_up.service_seconds"), "blow_up.first_load")
            ),
        ),
        above=[_as_in_force(BlowUpInputs, "blow_up.load")],
        ending=[next_step("one line or many?", "pooling")],
    ),
    examples=(
        Example(
            "Classroom",
            "The blow-up",
            "One server handles 10 an hour. Demand starts at 5 and grows by a fifth at a time.",
            {"blow_up": {"load": 0.864}},
        ),
    ),
)
POOLING = Topic(
    name="pooling",
    title=pooling.TITLE,
    address="pooling",
    group=TEACHING,
    inputs=PoolingInputs,
    answer=pooling.answer,
    follows_a_drag=True,
    forms=Forms(
        sidebar=(
            _as_in_force(PoolingInputs, "pooling.servers"),
            _as_in_force(PoolingInputs, "pooling.service_seconds"),
            "pooling.measure",
            "pooling.rule",
        ),
        above=[_as_in_force(PoolingInputs, "pooling.load")],
        ending=[next_step("Little's law", "little")],
    ),
    examples=(
        Example(
            "Classroom",
            "Three servers or one fast one",
            "Five customers a minute meet three servers who handle two each, or one who handles six.",
            {"pooling": {}},
        ),
    ),
)
_PATHS = Buttons(
    Button("Sample path", setting("little", **dict(Little()))),
    Button("Doctor's appointments", setting("little", servers=1, **DOCTOR)),
    Button("A random path", lambda now: now.changed("little", **random_path(secrets.randbits(32)))),
)
LITTLE = Topic(
    name="little",
    title=little.TITLE,
    address="little",
    group=TEACHING,
    inputs=LittleInputs,
    answer=little.answer,
    forms=Forms(
        sidebar=("little.until", "little.servers", Sheet("little.customers"), _PATHS),
        ending=[next_step("how long until steady state?", "warm_up")],
    ),
    examples=(
        Example(
            "Health",
            "Doctor's appointments",
            "A patient is due every 10 minutes. Most take 9 and one in ten takes 12, "
            "so the doctor is 93% busy in the long run. Here are five of them.",
            {"little": DOCTOR},
        ),
        Example(
            "Classroom",
            "A sample path",
            "Five customers and one server, watched for 20 minutes.",
            {"little": {}},
        ),
    ),
)
WARM_UP = Topic(
    name="warm_up",
    title=warm_up.TITLE,
    address="warm-up",
    group=TEACHING,
    inputs=WarmUpInputs,
    answer=warm_up.answer,
    follows_a_drag=True,
    forms=Forms(
        sidebar=(
            "warm_up.present",
            forms.demand,
            "line.servers",
            Row("warm_up.at_seconds", "warm_up.until_seconds"),
            Fold(
                "More settings",
                ("warm_up.paths", forms.room, forms.population, "line.patience_seconds", "line.service_as"),
            ),
        ),
        ending=[next_step("build your own chain", "birth_death")],
    ),
)
_PRESETS = {name: setting("birth_death", rates=rates, scale=1.0) for name, rates in PRESETS.items()}
BIRTH_DEATH = Topic(
    name="birth_death",
    title=birth_death.TITLE,
    address="birth-death",
    group=TEACHING,
    inputs=BirthDeathInputs,
    answer=birth_death.answer,
    forms=Forms(
        sidebar=(Menu("Start from a preset", _PRESETS), Sheet("birth_death.rates"), "birth_death.scale"),
        ending=[next_step("try a line of your own", "what_if")],
    ),
    examples=(
        Example(
            "Classroom",
            "Balking",
            "Half are put off by one person inside, three quarters by two, and everyone by three.",
            {"birth_death": {}},
        ),
    ),
)
